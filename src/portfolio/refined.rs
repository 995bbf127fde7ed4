//! Satisfiability with lemmas on demand, for theories that live outside the engines.

use super::race::{Job, Race, Turns, lazily};
use super::satisfy::Answer;
use super::{Context, Engine, Technique};
use crate::budget::{Limited, Stop};
use crate::formula::{Assignment, Formula};
use crate::linear::Linearisation;
use crate::mcsat::Mcsat;
use rustc_hash::FxHashSet;

/// Looks at an assignment, and returns formulas that must hold and that it violates; none if it is a solution.
pub type Judge<'j> = &'j dyn Fn(&Assignment) -> Limited<Vec<Formula>>;

/// A search may be refined without end, as branching on an unbounded integer is. It gives up after
/// so many lemmas, which is fewer for one that starts afresh with each.
const RESTARTING_LEMMAS: usize = 2_000;
const INCREMENTAL_LEMMAS: usize = 50_000;

/// The lemmas that one search has got.
struct Lemmas<'j> {
    judge: Judge<'j>,
    given: FxHashSet<Formula>,
    limit: usize,
}

impl<'j> Lemmas<'j> {
    fn new(judge: Judge<'j>, limit: usize) -> Lemmas<'j> {
        Lemmas { judge, given: FxHashSet::default(), limit }
    }

    /// A search that abstracts products can seem to violate a lemma that it has, so those are left out.
    fn against(&mut self, assignment: &Assignment) -> Limited<Vec<Formula>> {
        if self.given.len() > self.limit {
            return Err(Stop::GaveUp);
        }
        let mut lemmas = (self.judge)(assignment)?;
        lemmas.retain(|&lemma| self.given.insert(lemma));
        Ok(lemmas)
    }
}

impl<'c> Context<'c> {
    /// A solution that the judge accepts, if there is one. Each candidate comes from the whole portfolio.
    pub fn solve_with_few_lemmas(self, formula: Formula, judge: Judge<'c>) -> Limited<Answer> {
        self.restarting(formula, judge)()
    }

    /// The same, where many lemmas are expected. Searches that keep what they have learned join in.
    pub fn solve_with_lemmas(self, formula: Formula, judge: Judge<'c>) -> Limited<Answer> {
        let mut race = Race::default();
        race.enter(Turns { share: 4.0, first_round: 0 }, self.restarting(formula, judge));
        if self.settings.engine == Engine::Auto && !self.is_literal() && self.graph.is_plain(formula) {
            if self.settings.uses(Technique::Linearisation) {
                race.enter(Turns { share: 4.0, first_round: 0 }, self.linearising(formula, judge));
            }
            if self.settings.uses(Technique::Mcsat) {
                race.enter(Turns { share: 2.0, first_round: 0 }, self.constructing(formula, judge));
            }
        }
        race.winner()
    }

    fn restarting(self, mut formula: Formula, judge: Judge<'c>) -> Job<'c, Answer> {
        let mut lemmas = Lemmas::new(judge, RESTARTING_LEMMAS);
        let mut search = self.job(formula);
        let mut candidate = None;
        Box::new(move || {
            loop {
                if candidate.is_none() {
                    candidate = search()?;
                }
                let Some(assignment) = &candidate else { return Ok(None) };
                let violated = lemmas.against(assignment)?;
                if violated.is_empty() {
                    return Ok(candidate.take());
                }
                formula = self.graph.and(violated.into_iter().chain(self.graph.conjuncts(formula)));
                search = self.job(formula);
                candidate = None;
            }
        })
    }

    fn linearising(self, formula: Formula, judge: Judge<'c>) -> impl FnMut() -> Limited<Answer> + 'c {
        let mut lemmas = Lemmas::new(judge, INCREMENTAL_LEMMAS);
        lazily(
            move || Ok(Linearisation::new(self.graph, formula)),
            move |search| {
                self.statistics.attribute("linearisation", || search.solve_with(&mut |values| lemmas.against(values)))
            },
        )
    }

    fn constructing(self, formula: Formula, judge: Judge<'c>) -> impl FnMut() -> Limited<Answer> + 'c {
        let graph = self.graph;
        let mut lemmas = Lemmas::new(judge, INCREMENTAL_LEMMAS);
        let mut run = move |search: &mut Mcsat<'c>| {
            while let Some(assignment) = search.solve()? {
                let lemma = graph.and(lemmas.against(&assignment)?);
                if lemma == Formula::TRUE {
                    return Ok(Some(assignment));
                }
                // This search takes no new variables.
                if !graph.free_vars(lemma).iter().all(|&var| graph.mentions(formula, var)) {
                    return Err(Stop::GaveUp);
                }
                search.assert(lemma);
            }
            Ok(None)
        };
        lazily(
            move || Ok(self.dynamic_mcsat(formula)),
            move |search| self.statistics.attribute("mcsat", || run(search)),
        )
    }
}
