//! Remembering why a formula had no solution over a point, for other points.
//!
//! A reason holds on a connected cell, and it is costly to tell whether a point lies in one. But if all cells of a
//! refutation have linear bounds, then signs alone decide: the signs of two linear polynomials' leading coefficients and
//! resultant give the order of their roots, and the sign of any polynomial at such a root. So over each point where the
//! reason's polynomials have the same signs, the same cells cover the line, level by level, with the same signs in them.
//! If the refutation used closedness, it holds at the limits of all those points, by the same argument as for one cell.

use super::{Detail, Goal, Lpcad, Outcome, Projection, Task};
use crate::algebra::{PolyId, Sign, Var};
use crate::budget::{self, Limited};
use crate::caf::Tree;
use crate::cell::Reason;
use crate::formula::Formula;
use crate::sorting::Arrange;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// A nogood with fewer leaves is found again about as fast as it is looked up.
const LEAST_LEAVES: u64 = 6;
/// The nogoods that are kept for each formula and variable. Each is tried at each sample.
const KEPT: usize = 64;

/// Signs under which a formula is false, whatever the values of its other variables.
struct Nogood {
    /// From the lowest level up, since those signs are mostly known.
    signs: Vec<(PolyId, Sign)>,
    reason: Reason,
    /// The reason leaves out what depends on the pinned coordinates alone, so they must still be these.
    pinned: usize,
    epoch: Option<u64>,
}

/// The nogoods of one decomposition.
#[derive(Default)]
pub(super) struct Nogoods {
    /// By the last variable of their polynomials. The latest to be of use come first.
    lists: FxHashMap<(Formula, Var), VecDeque<Nogood>>,
    is_plain: FxHashMap<Formula, bool>,
}

impl Lpcad<'_> {
    /// Forgets all nogoods, and keeps new ones if they can serve a goal. With other details a false tree is no
    /// nogood, and a search for one solution is better left to `mcsat`.
    pub(super) fn start_nogoods(&mut self, goal: Goal) {
        let are_wanted = goal == Goal::Set && self.detail == Detail::Merged && self.projection == Projection::Auto;
        self.nogoods = are_wanted.then(Nogoods::default);
    }

    /// Like [`Lpcad::split`], unless an earlier nogood applies at the point.
    pub(super) fn split_unless_refuted(&mut self, task: Task<'_>) -> Limited<Outcome> {
        let Some(&var) = self.point.vars().last() else { return self.split(task) };
        if let Some(reason) = self.recall_nogood(task.formula, var)? {
            self.cells += 1;
            return Ok(Outcome::new(Tree::Leaf(false), reason));
        }
        let cells = self.cells;
        let curved_cells = self.curved_cells;
        let outcome = self.split(task)?;
        let is_by_signs = outcome.tree.truth() == Some(false) && self.curved_cells == curved_cells;
        if is_by_signs && self.cells - cells >= LEAST_LEAVES {
            self.keep_nogood(task.formula, var, &outcome.reason)?;
        }
        Ok(outcome)
    }

    fn recall_nogood(&mut self, formula: Formula, var: Var) -> Limited<Option<Reason>> {
        let Some(list) = self.nogoods.as_mut().and_then(|all| all.lists.get_mut(&(formula, var))) else {
            return Ok(None);
        };
        let point = &mut self.point;
        'candidates: for (place, nogood) in list.iter().enumerate() {
            budget::spend(10);
            if point.epoch(nogood.pinned) != nogood.epoch {
                continue;
            }
            for &(poly, sign) in &nogood.signs {
                if point.poly_level(poly).is_none() || point.sign(poly)? != sign {
                    continue 'candidates;
                }
            }
            let reason = nogood.reason.clone();
            list.make_contiguous()[..=place].rotate_right(1);
            return Ok(Some(reason));
        }
        Ok(None)
    }

    fn keep_nogood(&mut self, formula: Formula, var: Var, reason: &Reason) -> Limited<()> {
        let graph = self.graph;
        let Some(all) = &mut self.nogoods else { return Ok(()) };
        // Without the last variable, the level below finds the same reason. Signs do not settle a root's comparison.
        if reason.polys().all(|poly| graph.store().degree(poly, var) == 0)
            || !*all.is_plain.entry(formula).or_insert_with(|| graph.is_plain(formula))
        {
            return Ok(());
        }
        let mut reason = reason.clone();
        reason.deduplicate();
        let mut signs = reason.polys().map(|poly| Ok((poly, self.point.sign(poly)?))).collect::<Limited<Vec<_>>>()?;
        signs.arrange_by_key(|&(poly, _)| self.point.poly_level(poly));
        let pinned = self.point.pinned();
        let list = all.lists.entry((formula, var)).or_default();
        list.truncate(KEPT - 1);
        list.push_front(Nogood { signs, reason, pinned, epoch: self.point.epoch(pinned) });
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{Poly, Signs};
    use crate::formula::Graph;

    /// The work for one formula. Those that need more are passed over.
    const WORK: u64 = 30_000_000;

    /// Sparse constraints with small coefficients and a few products, so that roots often meet or vanish.
    fn system(graph: &Graph, vars: &[Var], random: &mut fastrand::Rng) -> Formula {
        let mut constraint = || {
            let mut poly = Poly::constant(random.i64(-1..=1));
            for _ in 0..3 {
                let mut term = Poly::var(vars[random.usize(..vars.len())]).scaled(&random.i64(-2..=2).into());
                if random.u8(..6) == 0 {
                    term = term.mul(&Poly::var(vars[random.usize(..vars.len())])).unwrap();
                }
                poly = &poly + &term;
            }
            graph.compare(poly, [Signs::GE, Signs::GT, Signs::LE, Signs::EQ][random.usize(..4)])
        };
        graph.and((0..7).map(|_| constraint()))
    }

    #[test]
    fn nogoods_save_leaves_and_lose_no_solution() {
        let mut savings = 0;
        for seed in 0..300 {
            let graph = Graph::default();
            let vars: Vec<Var> = (0..5).map(|_| graph.fresh_var(false)).collect();
            let body = system(&graph, &vars, &mut fastrand::Rng::with_seed(seed));
            let (free, bound) = vars.split_at(if seed % 2 == 0 { 5 } else { 2 });
            let formula = graph.exists(bound, body);
            let compare = || {
                let mut learner = Lpcad::new(&graph, Projection::Auto);
                let tree = learner.decompose(formula, free)?;
                let mut plain = Lpcad::new(&graph, Projection::Auto);
                let expected = plain.descend(Task { formula, vars: free, goal: Goal::Set })?.tree;
                let differs = tree != expected
                    && Lpcad::new(&graph, Projection::Auto)
                        .solve(!graph.iff(tree.to_formula(&graph), expected.to_formula(&graph)))?;
                assert!(!differs, "seed {seed}");
                Ok(learner.cells < plain.cells)
            };
            savings += usize::from(budget::slice(WORK, compare).unwrap() == Some(true));
        }
        assert!(savings > 30, "{savings}");
    }
}
