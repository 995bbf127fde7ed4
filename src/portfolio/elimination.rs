//! Quantifier elimination: the first plain formula that any way finds, which is then shortened.

use super::Context;
use super::race::{Job, Race, Turns, lazily};
use super::shortening::{WORK_PER_ATOM, optional};
use crate::algebra::Var;
use crate::budget::{self, Limited, Stop};
use crate::caf::Tree;
use crate::formula::{Formula, Node};
use crate::lpcad::Detail;
use crate::qe::{Synthesis, atom_count, is_polyhedral};
use crate::simplify::{Facts, in_context};
use std::cell::RefCell;
use std::rc::Rc;

/// The most work for further guesses, once one has been fitted to cells.
const REFITTING_WORK: u64 = 500_000_000;
/// A projected polyhedron with more atoms has too many pieces for any fitting, and the other forms are hopeless.
const POLYHEDRAL_ATOMS: u64 = 300;
/// Formulas past this many atoms are of no use to anyone, so the search goes on instead.
pub(super) const ATOM_LIMIT: u64 = 200_000;

/// A plain formula, and whether it was already fitted to cells.
pub(super) struct Plain {
    pub formula: Formula,
    pub is_fitted: bool,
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
        let best = if graph.is_plain(formula) && atom_count(graph, formula) < atom_count(graph, first.formula) {
            formula
        } else {
            first.formula
        };
        let atoms = atom_count(graph, best);
        if first.is_fitted || atoms <= 1 || (atoms > POLYHEDRAL_ATOMS && is_polyhedral(graph, formula)) {
            return Ok(best);
        }
        self.shortened(formula, best, race)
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
    pub(super) fn fittings(self, original: Formula, form: Formula) -> Race<'c, Plain> {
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
