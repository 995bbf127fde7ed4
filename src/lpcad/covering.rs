//! Splitting a line by a covering (Ábrahám, Davenport, England and Kremer, 2021).
//!
//! Each cell is as wide as its reason allows, even over its neighbours, and only the cells that the
//! cover needs in the end are projected. The theorem in `docs/soundness.md` follows this recursion.

use super::{Course, Detail, Goal, Lpcad, Outcome, Room, Sample, Shape, Task, Trace, TracedCell};
use crate::algebra::{Real, Var};
use crate::budget::{self, Limited};
use crate::caf::Tree;
use crate::cell::{Cell, Cover, Cut, Gap, Reason, Span, project_cover};
use crate::formula::Formula;
use std::rc::Rc;

/// The work on one line after which its gaps are offered to other threads. Handing one over takes about a tenth of that.
const SHARED_WORK: u64 = 300_000;

/// A cell, and the interval on which its outcome holds over the present point.
struct Widened {
    span: Span,
    cell: Cell,
    traced: Option<TracedCell>,
}

/// A cell with the set over it.
pub(super) struct Cylinder {
    pub cell: Cell,
    pub tree: Tree,
    /// The same for a proof, while one is recorded.
    pub traced: Option<TracedCell>,
}

impl Lpcad<'_> {
    /// Samples the gaps of a cover until cells fill the line of `var`, or one of them settles the task.
    pub(super) fn split_by_covering(
        &mut self,
        var: Var,
        above: Task<'_>,
        mut cover: Cover<Cylinder>,
    ) -> Limited<Outcome> {
        let start = budget::spent();
        while let Some(gap) = cover.cheapest_gap() {
            if self.crew.is_some() && above.goal == Goal::Set && budget::spent() - start > SHARED_WORK {
                for (span, cylinder) in self.fill(var, above, cover.gaps().to_vec())? {
                    cover.insert(span, cylinder)?;
                }
                break;
            }
            let outcome = self.sample(var, &gap, above)?;
            let is_settled = outcome.settles(above);
            if is_settled && above.goal == Goal::Model {
                return Ok(outcome);
            }
            let (span, cylinder) = self.cylinder(var, &gap, above, outcome)?;
            if is_settled {
                // A projection of a closed set need not be closed.
                let mut reason = Reason::default();
                cylinder.cell.project(&mut self.point, &mut reason)?;
                let course = cylinder.traced.map(|traced| Course::Split(var, vec![traced]));
                return Ok(Outcome { tree: cylinder.tree, reason, course });
            }
            cover.insert(span, cylinder)?;
            if budget::spent() > self.hurries_after {
                break;
            }
        }
        let mut cells = cover.into_minimal()?;
        let traced = cells.iter_mut().filter_map(|(_, cylinder)| cylinder.traced.take());
        let course = self.is_recording().then(|| Course::Split(var, traced.collect()));
        if self.nogoods.is_some() && !cells.iter().all(|(_, own)| own.cell.has_linear_bounds(self.graph.store())) {
            self.curved_cells += 1;
        }
        let mut reason = project_cover(&mut self.point, cells.iter().map(|(_, cylinder)| &cylinder.cell))?;
        let parts = partition(cells.into_iter().map(|(span, cylinder)| (span, cylinder.tree)));
        let parts = if self.keeps_cells(above) { parts } else { Tree::merge(parts) };
        // The pieces must stay in their order.
        for (span, _) in &parts {
            if let Some((lower, upper)) = span.lower.bound().zip(span.upper.bound()) {
                reason.keep_apart(&mut self.point, lower.root.poly, upper.root.poly, var)?;
            }
        }
        let tree = Tree::stack(var, parts, self.keeps_cells(above))?;
        reason.is_closed &= tree.truth().is_some();
        Ok(Outcome { tree, reason, course })
    }

    /// Takes back the sample of a gap, and returns the cylinder on which its outcome holds, with its extent.
    pub(super) fn cylinder(
        &mut self,
        var: Var,
        gap: &Gap,
        above: Task<'_>,
        mut outcome: Outcome,
    ) -> Limited<(Span, Cylinder)> {
        let trace = outcome.take_trace();
        let Outcome { mut tree, reason, .. } = outcome;
        let Widened { span, cell, traced } = self.widen(var, gap, reason, trace)?;
        if self.self_check && self.detail == Detail::Merged {
            self.verify_cell(var, &span, &tree, above)?;
        }
        // Joining open cells across a section would hide a kink in their bounds.
        if self.detail == Detail::OpenCells && above.goal == Goal::Set && span.is_point()? {
            self.skipped.extend(span.lower.bound().map(|bound| bound.root.poly));
            tree = Tree::Leaf(false);
        }
        Ok((span, Cylinder { cell, tree, traced }))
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
            let span = self.widen(var, &gap, outcome.reason, None)?.span;
            if outcome.tree.truth() == Some(true) {
                best = Some(span.lower.clone());
            }
            cover.insert(span, ())?;
        }
        Ok(best.map(|cut| cut.map(|bound| bound.value.clone())))
    }

    /// Solves the task over a point of the gap, which stays assigned.
    pub(super) fn sample(&mut self, var: Var, gap: &Gap, above: Task<'_>) -> Limited<Outcome> {
        let store = self.graph.store();
        let section = gap.section(store, var);
        let sample = if above.goal == Goal::Model { gap.sample(store, var)? } else { gap.generic_sample(store, var)? };
        let room = if section.is_some() { Room::Point } else { Room::Interval };
        self.assign(var, &sample, room)?;
        if self.crew.is_some() {
            self.sections.insert(var, section.map(|bound| bound.root));
        }
        if self.detail == Detail::OpenCells
            && above.goal == Goal::Set
            && let Some(section) = section
        {
            let mut reason = Reason::default();
            reason.keep_factors(&self.point, section.root.poly)?;
            self.skipped.insert(section.root.poly);
            return Ok(Outcome::new(Tree::Leaf(false), reason));
        }
        self.descend(above)
    }

    /// Takes back the sample, and returns the cell around it with its extent.
    fn widen(&mut self, var: Var, gap: &Gap, reason: Reason, trace: Option<Rc<Trace>>) -> Limited<Widened> {
        let section = gap.section(self.graph.store(), var);
        let cell = Cell::around(&mut self.point, var, reason, section)?;
        // The reason says nothing about a pinned coordinate, so it holds on that point alone.
        let span = if self.point.is_pinned() { gap.span.clone() } else { cell.extent() };
        let mut traced = None;
        if let Some(above) = trace {
            let shape = match section {
                Some(section) if self.point.is_pinned() => Shape::Section(section.root.poly),
                _ => Shape::of(&cell.span),
            };
            traced = Some(TracedCell { shape, sample: Sample::of(&mut self.point, var, section)?, above });
        }
        self.point.pop();
        Ok(Widened { span, cell, traced })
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
