//! The race of the searches that can explain themselves.

use super::claim::{Claim, Rule, Steps};
use super::lemmas::Lemmas;
use super::variables::Variables;
use super::{boxes, quantifiers, simplify};
use crate::algebra::Var;
use crate::budget::{self, Limited, Stop};
use crate::formula::{Formula, Graph, Heuristic};
use crate::linear::Linearisation;
use crate::lpcad::Lpcad;
use crate::mcsat::{self, Mcsat};
use crate::portfolio::{Job, LARGE, Race, SMALL, Taken, Turns, lazily};
use crate::sat::{Journal, Origin};
use crate::simplify::{Boldness, independent_parts};
use std::rc::Rc;

/// The proof that a formula is false, or `None` if it has a solution.
type Outcome = Option<Steps>;

/// A disjunction of at most so many formulas is refuted one by one, since each simplifies in its own way.
const SPLIT_CASES: usize = 8;
/// At most so many are split inside one another, since the cases multiply.
const NESTED_SPLITS: usize = 6;
/// The variable orders that the recursion tries on a small formula.
const ORDERS: usize = 8;

/// What the searches for one proof share.
#[derive(Clone, Copy)]
pub struct Prover<'c> {
    pub graph: &'c Graph,
    pub variables: &'c Variables<'c>,
    pub lemmas: &'c Lemmas<'c>,
    /// The disjunctions that have been split on the way here.
    pub splits: usize,
    /// It stays empty, since a search with a journal keeps no lemmas for later ones.
    pub cells: &'c mcsat::Lemmas,
}

fn claims_of(journal: Option<&Journal>) -> Vec<Claim> {
    let claim = |(clause, origin): &(Vec<Formula>, Origin)| match origin {
        Origin::Given => Claim::new(clause.clone(), Rule::Either),
        Origin::Learned => Claim::follows(clause.clone()),
        Origin::Lemma(order) => Claim::new(clause.clone(), Rule::Theorem(order.clone())),
    };
    journal.iter().flat_map(|journal| &journal.entries).map(claim).collect()
}

impl<'c> Prover<'c> {
    /// The search for any formula.
    pub fn refuter(self, formula: Formula) -> Job<'c, Outcome> {
        if let Some(cases) = self.cases(formula) {
            return Prover { splits: self.splits + 1, ..self }.by_cases(formula, cases);
        }
        let mut race = Race::default();
        let forms = Taken::new();
        for (boldness, share) in [(Boldness::Careful, 8.0), (Boldness::Bold, 4.0)] {
            let forms = forms.clone();
            let reduce = move |claims: &mut Vec<Claim>| {
                let mut reduced = formula;
                if self.graph.is_quantified(formula) {
                    reduced = quantifiers::with_witnesses(self.variables, formula, claims)?;
                }
                forms.claim(simplify::simplified(self.graph, reduced, boldness, claims)?)
            };
            race.enter(
                Turns { share, first_round: 0 },
                self.through(formula, reduce, move |reduced| self.by_parts(reduced)),
            );
        }
        Box::new(move || race.winner())
    }

    /// The search that first derives another formula, and has `search` refute that.
    fn through(
        self,
        formula: Formula,
        derive: impl Fn(&mut Vec<Claim>) -> Limited<Formula> + 'c,
        search: impl Fn(Formula) -> Job<'c, Outcome> + 'c,
    ) -> Job<'c, Outcome> {
        let start = move || {
            let mut claims = Vec::new();
            let derived = derive(&mut claims)?;
            Ok((claims, derived, (derived != Formula::FALSE).then(|| search(derived))))
        };
        Box::new(lazily(start, move |(claims, derived, search)| {
            if let Some(job) = search {
                let Some(steps) = job()? else { return Ok(None) };
                claims.push(Claim::new([!*derived], Rule::Proved(steps)));
                *search = None;
            }
            self.lemmas.conclude(&[!formula], claims).map(Some)
        }))
    }

    /// The alternatives of a disjunction that is worth splitting.
    fn cases(self, formula: Formula) -> Option<Vec<Formula>> {
        let cases = self.graph.disjuncts(formula);
        (self.splits < NESTED_SPLITS && (2..=SPLIT_CASES).contains(&cases.len())).then_some(cases)
    }

    fn by_cases(self, formula: Formula, mut cases: Vec<Formula>) -> Job<'c, Outcome> {
        let mut claims = Vec::new();
        let mut current = None;
        Box::new(move || {
            while let Some(&case) = cases.last() {
                let Some(steps) = current.get_or_insert_with(|| self.refuter(case))()? else {
                    return Ok(None);
                };
                claims.push(Claim::new([!case], Rule::Proved(steps)));
                current = None;
                cases.pop();
            }
            self.lemmas.conclude(&[!formula], &claims).map(Some)
        })
    }

    /// Any one of the independent parts may be the one without a solution.
    fn by_parts(self, formula: Formula) -> Job<'c, Outcome> {
        let mut race = Race::default();
        for part in independent_parts(self.graph, formula, &|_| true) {
            race.enter(Turns::LINE_UP, self.through(formula, move |_| Ok(part), move |part| self.line_up(part)));
        }
        Box::new(move || {
            while let Some(outcome) = race.next_finisher()? {
                if outcome.is_some() {
                    return Ok(outcome);
                }
            }
            if race.has_dropouts() { Err(Stop::GaveUp) } else { Ok(None) }
        })
    }

    /// A search that starts on its first turn. `run` gives the claims that refute the formula, or `None` for a solution.
    fn engine<S: 'c>(
        self,
        name: &'static str,
        formula: Formula,
        start: impl FnMut() -> Limited<S> + 'c,
        run: impl FnMut(&mut S) -> Limited<Option<Vec<Claim>>> + 'c,
    ) -> impl FnMut() -> Limited<Outcome> + 'c {
        let mut search = lazily(start, run);
        let mut claims = None;
        move || {
            if claims.is_none() {
                claims = search()?;
                budget::log(2, format_args!("{name} has ended its search for a proof"));
            }
            claims.as_ref().map(|claims| self.lemmas.conclude(&[!formula], claims)).transpose()
        }
    }

    fn order(self, formula: Formula, attempt: usize) -> Vec<Var> {
        self.graph.order(formula, Heuristic::nth(attempt, 0))
    }

    fn line_up(self, formula: Formula) -> Job<'c, Outcome> {
        let graph = self.graph;
        let mut race = Race::default();
        let vars = graph.free_vars(formula).len();
        let is_linear = graph.polys(formula).iter().all(|&poly| graph.store().total_degree(poly) == 1);
        let is_quantified = graph.is_quantified(formula);
        if self.cases(formula).is_some() {
            race.enter(Turns { share: 3.0, first_round: 1 }, self.refuter(formula));
        }
        if is_quantified {
            let mut ground = self.through(
                formula,
                move |claims| quantifiers::at_origin(graph, formula, claims),
                move |own| self.refuter(own),
            );
            // A solution of the weaker formula says nothing.
            race.enter(Turns { share: 2.0, first_round: 0 }, move || ground()?.map(Some).ok_or(Stop::GaveUp));
        }
        if is_quantified || (vars <= LARGE && !is_linear) {
            self.enter_recursions(&mut race, formula);
        }
        if !is_quantified {
            let start = move || Ok(Linearisation::with_journal(graph, formula, Some(Journal::default())));
            let run = |own: &mut Linearisation<'_>| Ok(own.solve()?.is_none().then(|| claims_of(own.search.journal())));
            let turns = Turns { share: if vars > SMALL { 1.0 } else { 0.3 }, first_round: 0 };
            race.enter(turns, self.engine("linearisation", formula, start, run));
        }
        if !is_quantified && !is_linear {
            for (is_dynamic, turns) in
                [(true, Turns { share: 2.0, first_round: 0 }), (false, Turns { share: 0.5, first_round: 2 })]
            {
                let order = move || self.order(formula, usize::from(!is_dynamic));
                let start = move || Ok(Mcsat::recording(graph, formula, &order(), is_dynamic, self.cells));
                let run = |own: &mut Mcsat<'_>| Ok(own.solve()?.is_none().then(|| claims_of(own.journal())));
                race.enter(turns, self.engine("mcsat", formula, start, run));
            }
            let run = move |(): &mut ()| boxes::refute(graph, formula).map(Some);
            race.enter(Turns { share: 0.5, first_round: 1 }, self.engine("intervals", formula, || Ok(()), run));
        }
        Box::new(move || race.winner())
    }

    fn enter_recursions(self, race: &mut Race<'c, Outcome>, formula: Formula) {
        let is_small = self.graph.free_vars(formula).len() <= SMALL;
        let orders = Taken::new();
        for attempt in 0..if is_small { ORDERS } else { 2 } {
            let turns = match attempt {
                _ if !is_small => Turns { share: 0.3, first_round: 1 },
                0 | 1 => Turns { share: 2.0, first_round: 0 },
                _ => Turns { share: 0.5, first_round: 3 },
            };
            let orders = orders.clone();
            let run = move |order: &mut Vec<Var>| {
                let refutation = Lpcad::refute(self.graph, formula, order)?;
                Ok(refutation.map(|cells| vec![Claim::new([!formula], Rule::Cells(Rc::new(cells)))]))
            };
            race.enter(turns, self.engine("lpcad", formula, move || orders.claim(self.order(formula, attempt)), run));
        }
    }
}
