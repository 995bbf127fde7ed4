//! The paper's Algorithm LPCAD, step by step.

use super::{Goal, Lpcad, Outcome, Room, Task};
use crate::algebra::{PolyId, Real, Var};
use crate::budget::Limited;
use crate::caf::Tree;
use crate::cell::{Cut, Operator, Reason, Span, local_projection};

impl Lpcad<'_> {
    pub(super) fn split_as_in_paper(&mut self, var: Var, above: Task<'_>, operator: Operator) -> Limited<Outcome> {
        // Step 2. The paper's A is `parts`, its Q is `bounds`, and its V is `below`.
        let mut unvisited = vec![Span::LINE];
        let mut parts: Vec<(Span, Tree)> = Vec::new();
        let mut bounds = Vec::new();
        let mut below = Reason::default();
        // Steps 3a and 3b.
        while let Some(interval) = unvisited.pop() {
            let sample = interval.sample()?;
            let room = Room::of(&interval)?;
            self.assign(var, &sample, room)?;
            // Steps 3c to 3e.
            let truth = self.evaluate_leaf(above)?;
            let outcome = match truth {
                Some(truth) => self.explain(above.formula, truth)?,
                None => self.split(above)?,
            };
            let is_settled = outcome.settles(above);
            if is_settled && above.goal == Goal::Model {
                return Ok(outcome);
            }
            self.point.pop();
            if is_settled {
                // One true cell decides an existential level, so the others' polynomials are dropped.
                below = Reason::default();
            }
            let store = self.graph.store();
            let is_projected = |poly: &PolyId| truth.is_some() || store.degree(*poly, var) > 0;
            let (mut polys, lower): (Vec<PolyId>, Vec<PolyId>) = outcome.reason.polys().partition(is_projected);
            lower.into_iter().try_for_each(|poly| below.keep_factors(&self.point, poly))?;
            if room == Room::Point
                && let Some(section) = interval.lower.bound()
            {
                polys.push(section.root.poly);
            }
            // Step 3f.
            let level = self.project_locally(&polys, var, operator, &mut below)?;
            if is_settled {
                return Ok(Outcome::new(outcome.tree, below));
            }
            // Step 3g.
            let mut span = interval.clone();
            if room == Room::Interval {
                // Steps 3h and 3i.
                let cell = self.between_roots(&level, var, &sample)?;
                bounds.extend([&cell.lower, &cell.upper].into_iter().filter_map(Cut::bound).map(|b| b.root.poly));
                // Steps 3j to 3m.
                if cell.upper.compare(&interval.upper)?.is_lt() {
                    unvisited.push(Span { lower: cell.upper.clone(), upper: interval.upper });
                    span.upper = cell.upper;
                }
                if interval.lower.compare(&cell.lower)?.is_lt() {
                    unvisited.push(Span { lower: interval.lower, upper: cell.lower.clone() });
                    span.lower = cell.lower;
                }
            }
            // Steps 3n and 4.
            let mut place = parts.len();
            while place > 0 && parts[place - 1].0.lower.compare(&span.lower)?.is_gt() {
                place -= 1;
            }
            parts.insert(place, (span, outcome.tree));
        }
        // Steps 5 to 7.
        self.project_locally(&bounds, var, operator, &mut below)?;
        below.deduplicate();
        Ok(Outcome::new(Tree::stack(var, parts, self.keeps_cells(above))?, below))
    }

    /// Adds the lower levels of a local projection to `below`, and returns the level of `var`.
    fn project_locally(
        &mut self,
        polys: &[PolyId],
        var: Var,
        operator: Operator,
        below: &mut Reason,
    ) -> Limited<Vec<PolyId>> {
        let mut levels = local_projection(&mut self.point, polys, var, operator)?;
        let top = levels.pop().unwrap_or_default();
        levels.into_iter().flatten().try_for_each(|poly| below.keep_factors(&self.point, poly))?;
        Ok(top)
    }

    /// Step 3h: the root at the sample, or the nearest roots on both sides.
    pub(super) fn between_roots(&mut self, polys: &[PolyId], var: Var, sample: &Real) -> Limited<Span> {
        let mut span = Span::LINE;
        for &poly in polys {
            let own = Span::around(sample, poly, &self.point.roots(poly, var)?.unwrap_or_default())?;
            if own.lower.compare(&span.lower)?.is_gt() {
                span.lower = own.lower;
            }
            if own.upper.compare(&span.upper)?.is_lt() {
                span.upper = own.upper;
            }
        }
        Ok(span)
    }
}
