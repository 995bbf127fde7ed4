//! Quantifier elimination: the first plain formula that any way finds, and then a shorter one if
//! that takes little more work.

use super::Context;
use super::race::{Job, Race, Turns, lazily};
use crate::algebra::Var;
use crate::budget::{self, Limited, Stop};
use crate::caf::Tree;
use crate::formula::{Assignment, Formula, Node};
use crate::lpcad::Detail;
use crate::qe::{Synthesis, atom_count, is_polyhedral, normal_positions};
use crate::simplify::{Facts, in_context};
use std::cell::RefCell;
use std::rc::Rc;

/// The work that shortening gets for each atom of the formula at hand, and at most. A fitting that needs more seldom
/// finishes at all.
const WORK_PER_ATOM: u64 = 15_000_000;
const SHORTENING_WORK: u64 = 800_000_000;
/// The most work for further guesses, once one has been fitted to cells.
const REFITTING_WORK: u64 = 500_000_000;
/// Fitting to the formula itself comes before the cells, and gets this part of the work.
const ORACLE_DIVISOR: u64 = 3;
/// Past this many atoms, that fitting has too many candidates to finish.
const ORACLE_ATOMS: u64 = 1000;
/// The most normal positions in which one guess is tested side by side. A turn in space has three.
const POSITIONS: usize = 3;
/// A projected polyhedron with more atoms has too many pieces for any fitting, and the other forms are hopeless.
const POLYHEDRAL_ATOMS: u64 = 300;
/// A formula that came without quantifiers is expected back at once, so shortening it gets no more than this.
const PLAIN_INPUT_WORK: u64 = 20_000_000;
/// Formulas past this many atoms are of no use to anyone, so the search goes on instead.
pub(super) const ATOM_LIMIT: u64 = 200_000;

/// A plain formula, and whether it was already fitted to cells.
struct Plain {
    formula: Formula,
    is_fitted: bool,
}

impl<'c> Context<'c> {
    /// An equivalent formula without quantifiers or roots.
    pub fn eliminate(self, formula: Formula) -> Limited<Formula> {
        let graph = self.graph;
        if graph.free_vars(formula).is_empty() {
            return Ok(self.solve(formula)?.is_some().into());
        }
        if self.is_literal() {
            return self.fitted(formula, formula, &self.order(formula, 0))();
        }
        let mut race = self.over_set_forms(formula, move |form| self.ways(formula, form));
        let first = race.winner()?;
        budget::log(2, format_args!("the first formula has {} atoms", atom_count(graph, first.formula)));
        let mut best = if graph.is_plain(formula) && atom_count(graph, formula) < atom_count(graph, first.formula) {
            formula
        } else {
            first.formula
        };
        if atom_count(graph, best) > POLYHEDRAL_ATOMS && is_polyhedral(graph, formula) {
            return Ok(best);
        }
        if !first.is_fitted && atom_count(graph, best) > 1 {
            let most = if graph.is_plain(formula) { PLAIN_INPUT_WORK } else { SHORTENING_WORK };
            let allowance = |formula: Formula| atom_count(graph, formula).saturating_mul(WORK_PER_ATOM).min(most);
            let start = budget::spent();
            if atom_count(graph, best) <= ORACLE_ATOMS {
                optional(allowance(best) / ORACLE_DIVISOR, || self.refit(formula, &mut best))?;
                budget::log(2, format_args!("after fitting to it, {} atoms are left", atom_count(graph, best)));
            }
            let form = best;
            let mut fitting = self.fittings(formula, form);
            race.enter(Turns::LINE_UP, move || fitting.winner());
            let work = allowance(best).min(most.saturating_sub(budget::spent() - start));
            let shorten = || {
                while let Some(found) = race.next_finisher()? {
                    best =
                        [best, found.formula].into_iter().min_by_key(|&plain| atom_count(graph, plain)).unwrap_or(best);
                    if found.is_fitted {
                        break;
                    }
                }
                Ok(())
            };
            optional(work, shorten)?;
        }
        Ok(best)
    }

    /// Replaces a plain form of the original by shorter ones that are fitted to it, as long as the guesses get shorter.
    fn refit(self, original: Formula, best: &mut Formula) -> Limited<()> {
        let long = *best;
        let mut synthesis = Synthesis::of_plain(self.graph, long)?;
        let refute = |guess: Formula| match self.solve_beside(guess, !long, !original)? {
            None => self.solve_beside(!guess, long, original),
            mistake => Ok(mistake),
        };
        while let Some(shorter) = synthesis.next_by_search(atom_count(self.graph, *best), &refute)? {
            *best = shorter;
        }
        Ok(())
    }

    /// A solution of a guess and a plain formula. Substitution hides symmetries, so they are read from its original.
    fn solve_beside(self, guess: Formula, plain: Formula, original: Formula) -> Limited<Option<Assignment>> {
        let graph = self.graph;
        let doubt = graph.and([guess, original]);
        let positions = normal_positions(graph, graph.free_vars(doubt), doubt)?;
        if positions.is_empty() {
            return self.search(graph.and([guess, plain]))();
        }
        // The long formula may be far simpler in one position than in another.
        let mut race = Race::default();
        for position in positions.iter().rev().take(POSITIONS) {
            race.enter(Turns::LINE_UP, self.search(graph.and([guess, plain, position.condition(graph)])));
        }
        race.winner()
    }

    /// The ways to a plain formula from one form of the original.
    fn ways(self, original: Formula, form: Formula) -> Job<'c, Plain> {
        let graph = self.graph;
        if graph.is_plain(form) {
            let is_usable = atom_count(graph, form) <= ATOM_LIMIT || graph.is_plain(original);
            return Box::new(move || {
                is_usable.then_some(Plain { formula: form, is_fitted: false }).ok_or(Stop::GaveUp)
            });
        }
        let mut race = Race::default();
        let mut whole = self.fittings(original, form);
        race.enter(Turns::LINE_UP, move || whole.winner());
        if matches!(graph.node(form), Node::And(_)) {
            race.enter(Turns { first_round: 1, ..Turns::LINE_UP }, self.by_parts(form));
        }
        Box::new(move || race.winner())
    }

    /// Eliminates each quantifier on its own, since each may have few of the variables.
    fn by_parts(self, form: Formula) -> Job<'c, Plain> {
        let graph = self.graph;
        let parts = if form.is_negated() { graph.disjuncts(form) } else { graph.conjuncts(form) };
        let (mut results, open): (Vec<Formula>, Vec<Formula>) =
            parts.into_iter().partition(|&part| graph.is_plain(part));
        let mut searches: Vec<Job<'c, Plain>> = Vec::new();
        for part in open {
            let start = move || {
                Ok(match graph.node(part) {
                    Node::And(_) => self.by_parts(part),
                    _ if graph.free_vars(part).is_empty() => {
                        let mut search = self.search(part.positive());
                        Box::new(move || {
                            Ok(Plain {
                                formula: Formula::from(search()?.is_some()).negated_if(part.is_negated()),
                                is_fitted: true,
                            })
                        })
                    }
                    _ => {
                        let mut race = self.fittings(part, part);
                        Box::new(move || race.winner())
                    }
                })
            };
            searches.push(Box::new(lazily(start, |search: &mut Job<'c, Plain>| budget::deep(search))));
        }
        Box::new(move || {
            while let Some(search) = searches.last_mut() {
                results.push(search()?.formula);
                searches.pop();
            }
            let joined = if form.is_negated() { graph.or(results.clone()) } else { graph.and(results.clone()) };
            let simplified = in_context(&mut Facts::new(graph), joined)?;
            Ok(Plain {
                formula: [joined, simplified]
                    .into_iter()
                    .min_by_key(|&plain| atom_count(graph, plain))
                    .unwrap_or(joined),
                is_fitted: false,
            })
        })
    }

    /// Decomposes under several orders, and fits a formula to the cells of the first that is done.
    fn fittings(self, original: Formula, form: Formula) -> Race<'c, Plain> {
        let searches = Rc::new(RefCell::new(rustc_hash::FxHashMap::default()));
        self.over_orders(
            form,
            move |order| self.by_blocks(form, order),
            move |order| {
                let mut searches = searches.borrow_mut();
                let search = searches.entry(order.to_vec()).or_insert_with(|| self.fitted(original, form, order));
                Ok(Plain { formula: search()?, is_fitted: true })
            },
        )
    }

    fn fitted(self, original: Formula, form: Formula, order: &[Var]) -> Job<'c, Formula> {
        let order = order.to_vec();
        let vars: Vec<Var> = order.iter().copied().filter(|&var| self.graph.mentions(form, var)).collect();
        let cells = move |vars: &[Var]| Ok(self.decompose_as(form, vars, &order, Detail::Merged)?.tree);
        self.fitted_to(original, vars, cells)
    }

    /// The search for a plain form of the original, whose solution set in `vars` is found by `cells`.
    pub(super) fn fitted_to(
        self,
        original: Formula,
        vars: Vec<Var>,
        cells: impl Fn(&[Var]) -> Limited<Tree> + 'c,
    ) -> Job<'c, Formula> {
        let graph = self.graph;
        let start = move || Synthesis::new(graph, &cells(&vars)?, &vars, &graph.polys(original));
        Box::new(lazily(start, move |synthesis| {
            // The cells are known, so the rest is worth finishing whatever the other searches do.
            let mut best = synthesis
                .next_formula(u64::MAX)?
                .ok_or_else(|| Stop::impossible("no formula is short enough for no limit"))?;
            let work = atom_count(graph, best).saturating_sub(1).saturating_mul(WORK_PER_ATOM).min(REFITTING_WORK);
            let improve = || {
                for extra in [0, 0, 8, 0, 24, 0] {
                    synthesis.widen_pool(extra)?;
                    best = synthesis.next_formula(atom_count(graph, best))?.unwrap_or(best);
                }
                Ok(())
            };
            budget::uncharged(|| optional(work, improve))?;
            Ok(best)
        }))
    }
}

/// Runs a task that only improves a result, so that no limit loses that result.
fn optional(work: u64, task: impl FnOnce() -> Limited<()>) -> Limited<()> {
    match budget::attempt(work, task) {
        Ok(_) | Err(Stop::Timeout | Stop::Memory | Stop::WorkLimit | Stop::Interrupted) => Ok(()),
        Err(stop) => Err(stop),
    }
}
