//! Minima of polynomial problems by branch and bound, with an exact finish.
//!
//! The strict inequalities are made weak, and the region is shown to be bounded, so it has a
//! minimum. Linear relaxations rule out the boxes in which every point costs more than a good one.
//! They cannot rule out those around the minimum itself. There the conditions for a local minimum
//! leave a few systems of equations, which are solved exactly.
//!
//! The good point is at first only a guess in floating point. The search counts once an exact
//! solution is no worse than every guess that has ruled something out, and otherwise starts again.

mod active;
mod finish;
mod lp;
mod node;
mod region;
mod relaxation;
mod tree;

use super::{Goal, Infimum, Minimum};
use crate::budget::{Limited, Stop};
use crate::formula::Formula;
use crate::simplify::{Facts, in_context};
use finish::Finisher;
use region::Fence;
use relaxation::Relaxation;
use tree::{Guessing, Tree};

/// The programmes are dense, so they are kept to this many columns.
const COLUMN_LIMIT: usize = 400;
/// Formulas are walked as trees, so they are kept to this many atoms.
const ATOM_LIMIT: u64 = 2000;

/// The search for one minimum. A limit may stop it anywhere, and it then goes on.
pub struct BoxMinimum<'c> {
    goal: Goal<'c>,
    closed: Formula,
    fence: Fence<'c>,
    tree: Option<Tree<'c>>,
}

impl<'c> BoxMinimum<'c> {
    /// The search, unless the formula has quantifiers, roots or Boolean variables.
    pub fn new(goal: Goal<'c>) -> Limited<BoxMinimum<'c>> {
        let graph = goal.context.graph;
        // Substituting equations would make products of sums, whose relaxations are weaker.
        let formula = in_context(&mut Facts::new(graph), goal.formula)?;
        let closed = region::closure(graph, formula);
        let is_suitable = graph.is_plain(formula)
            && graph.mentions(closed, goal.cost)
            && !graph.free_vars(formula).iter().any(|&var| graph.is_bool(var))
            && crate::qe::atom_count(graph, closed) <= ATOM_LIMIT;
        if !is_suitable {
            return Err(Stop::GaveUp);
        }
        Ok(BoxMinimum { goal, closed, fence: Fence::new(goal.context, closed), tree: None })
    }

    /// The minimum.
    pub fn solve(&mut self) -> Limited<Minimum> {
        let tree = match &mut self.tree {
            Some(tree) => tree,
            None => {
                let tree = self.plant()?;
                self.tree.insert(tree)
            }
        };
        while !tree.exhaust()? {
            tree.restart(Guessing::Off);
        }
        // The minimum of the closure is that of the formula, if it is attained there.
        let best = self.goal.standing.best();
        if best.value.compare(&tree.finisher.best.value)?.is_gt() {
            return Err(Stop::GaveUp);
        }
        Ok(Minimum { infimum: Infimum::Attained(best.value), assignment: Some(best.assignment) })
    }

    fn plant(&mut self) -> Limited<Tree<'c>> {
        let graph = self.goal.context.graph;
        let relaxation = Relaxation::new(graph.store(), graph.free_vars(self.closed), &graph.polys(self.closed));
        if relaxation.width() > COLUMN_LIMIT {
            return Err(Stop::GaveUp);
        }
        let known = self.goal.standing.best();
        let sides = self.fence.sides(self.goal.cost, &known)?;
        if !relaxation.sides(&sides).iter().all(|side| (side.lower * side.upper).is_finite()) {
            return Err(Stop::GaveUp);
        }
        Ok(Tree::new(self.goal, self.closed, relaxation, sides, Finisher::new(self.goal, self.closed, known)))
    }
}
