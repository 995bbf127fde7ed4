//! Splitting a line by a covering (Ábrahám, Davenport, England and Kremer, 2021).
//!
//! Each cell is as wide as its reason allows, even over its neighbours, and only the cells that the
//! cover needs in the end are projected. The theorem in `docs/soundness.md` follows this recursion.

use super::{Detail, Goal, Lpcad, Outcome, Room, Task};
use crate::algebra::{Real, Var};
use crate::budget::Limited;
use crate::caf::Tree;
use crate::cell::{Cell, Cover, Cut, Gap, Reason, Span, project_cover};
use crate::formula::Formula;

/// A cell, and the interval on which its outcome holds over the present point.
struct Widened {
    span: Span,
    cell: Cell,
}

impl Lpcad<'_> {
    /// Samples gaps until their cells cover the line of `var`, or one of them settles the task.
    pub(super) fn split_by_covering(&mut self, var: Var, above: Task<'_>) -> Limited<Outcome> {
        let mut cover = Cover::default();
        while let Some(gap) = cover.cheapest_gap() {
            let outcome = self.sample(var, &gap, above)?;
            let is_settled = outcome.settles(above);
            if is_settled && above.goal == Goal::Model {
                return Ok(outcome);
            }
            let Widened { span, cell } = self.widen(var, &gap, outcome.reason)?;
            if self.self_check && self.detail == Detail::Merged {
                self.verify_cell(var, &span, &outcome.tree, above)?;
            }
            if is_settled {
                // A projection of a closed set need not be closed.
                let mut reason = Reason::default();
                cell.project(&mut self.point, &mut reason)?;
                return Ok(Outcome { tree: outcome.tree, reason });
            }
            // Joining open cells across a section would hide a kink in their bounds.
            let is_skipped = self.detail == Detail::OpenCells && above.goal == Goal::Set && span.is_point()?;
            let mut tree = outcome.tree;
            if is_skipped {
                self.skipped.extend(span.lower.bound().map(|bound| bound.root.poly));
                tree = Tree::Leaf(false);
            }
            cover.insert(span, (cell, tree))?;
        }
        let cells = cover.into_minimal()?;
        let mut reason = project_cover(&mut self.point, cells.iter().map(|(_, (cell, _))| cell))?;
        let parts = partition(cells.into_iter().map(|(span, (_, tree))| (span, tree)));
        let parts = if self.keeps_cells(above) { parts } else { Tree::merge(parts) };
        // The pieces must stay in their order.
        for (span, _) in &parts {
            if let Some((lower, upper)) = span.lower.bound().zip(span.upper.bound()) {
                reason.keep_apart(&mut self.point, lower.root.poly, upper.root.poly, var)?;
            }
        }
        let tree = Tree::stack(var, parts, self.keeps_cells(above))?;
        reason.is_closed &= tree.truth().is_some();
        Ok(Outcome { tree, reason })
    }

    /// One cell of the first of `vars` that meets the gap, with the solution set over it.
    pub fn cylinder(&mut self, formula: Formula, vars: &[Var], gap: &Gap) -> Limited<(Span, Tree)> {
        let outcome = self.sample(vars[0], gap, Task { formula, vars: &vars[1..], goal: Goal::Set })?;
        Ok((self.widen(vars[0], gap, outcome.reason)?.span, outcome.tree))
    }

    /// The solution set from cylinders that cover the line of the first variable.
    pub fn assemble(var: Var, cylinders: Cover<Tree>) -> Limited<Tree> {
        Tree::stack(var, partition(cylinders.into_minimal()?), false)
    }

    /// The lower end of the solution set of a formula in one variable. Cells are visited from
    /// below, and only until one is true.
    pub fn lower_end(&mut self, formula: Formula, var: Var) -> Limited<Option<Cut<Real>>> {
        let mut cover = Cover::default();
        let task = Task { formula, vars: &[], goal: Goal::Truth };
        let mut best: Option<Cut> = None;
        while let Some(gap) = cover.gaps().first().cloned() {
            // A true cell gives the end once no gap reaches below it.
            if let Some(best) = &best
                && gap.span.lower.compare(best)?.is_ge()
            {
                break;
            }
            let outcome = self.sample(var, &gap, task)?;
            let span = self.widen(var, &gap, outcome.reason)?.span;
            if outcome.tree.truth() == Some(true) {
                best = Some(span.lower.clone());
            }
            cover.insert(span, ())?;
        }
        Ok(best.map(|cut| cut.map(|bound| bound.value.clone())))
    }

    /// Solves the task over a point of the gap, which stays assigned.
    fn sample(&mut self, var: Var, gap: &Gap, above: Task<'_>) -> Limited<Outcome> {
        let store = self.graph.store();
        let section = gap.section(store, var);
        let sample = if above.goal == Goal::Model { gap.sample(store, var)? } else { gap.generic_sample(store, var)? };
        let room = if section.is_some() { Room::Point } else { Room::Interval };
        self.assign(var, &sample, room)?;
        if self.detail == Detail::OpenCells
            && above.goal == Goal::Set
            && let Some(section) = section
        {
            let mut reason = Reason::default();
            reason.keep_factors(&self.point, section.root.poly)?;
            self.skipped.insert(section.root.poly);
            return Ok(Outcome { tree: Tree::Leaf(false), reason });
        }
        self.descend(above)
    }

    /// Takes back the sample, and returns the cell around it with its extent.
    fn widen(&mut self, var: Var, gap: &Gap, reason: Reason) -> Limited<Widened> {
        let section = gap.section(self.graph.store(), var);
        let cell = Cell::around(&mut self.point, var, reason, section)?;
        // The reason says nothing about a pinned coordinate, so it holds on that point alone.
        let span = if self.point.is_pinned() { gap.span.clone() } else { cell.extent() };
        self.point.pop();
        Ok(Widened { span, cell })
    }
}

/// Cuts the overlaps out of a minimal cover. Where the truth is constant, a span keeps its extent.
///
/// Each cut is an end of one of the two spans that overlap there. `project_cover` keeps those two ends
/// in their order, so each part stays inside its cell.
fn partition(cover: impl IntoIterator<Item = (Span, Tree)>) -> Vec<(Span, Tree)> {
    let mut parts: Vec<(Span, Tree)> = Vec::new();
    for (mut span, tree) in cover {
        match parts.last_mut() {
            Some((last, over)) if over.truth().is_none() && tree.truth().is_some() => last.upper = span.lower.clone(),
            Some((last, _)) => span.lower = last.upper.clone(),
            None => span.lower = Cut::Bottom,
        }
        parts.push((span, tree));
    }
    parts
}
