//! Covering one region, and completing a decomposition from regions that are covered.

use super::{Courier, PackedCylinder, Parcel, Region, Sample};
use crate::algebra::{Real, Var};
use crate::budget::{self, Limited, Stop};
use crate::caf::Tree;
use crate::cell::{Cell, Cover, Demand, Gap, Reason, Span};
use crate::formula::Formula;
use crate::lpcad::covering::Cylinder;
use crate::lpcad::{Goal, Lpcad, Outcome, Room, Task};

/// Cylinders, and the sample point that they lie over.
pub struct Covered {
    /// The base of their region.
    pub base: Vec<Sample>,
    /// The cylinders.
    pub parcel: Parcel,
}

impl<'g> Lpcad<'g> {
    /// A recursion with the same settings, at the empty point.
    pub(super) fn sibling(&self) -> Lpcad<'g> {
        Lpcad {
            detail: self.detail,
            self_check: self.self_check,
            ranks: self.ranks.clone(),
            crew: self.crew,
            ..Lpcad::new(self.graph, self.projection)
        }
    }

    /// Assigns a sample, and returns a gap that it could have come from.
    pub(super) fn enter(&mut self, var: Var, sample: &Sample, courier: &Courier<'_>) -> Limited<Gap> {
        match sample {
            Sample::Inside(value) => {
                self.assign(var, &value.clone().into(), Room::Interval)?;
                self.sections.insert(var, None);
                Gap::new(Span::LINE)
            }
            Sample::Section(root) => {
                let bound = courier.import_root(root, &mut self.point, var)?;
                self.assign(var, &bound.value, Room::Point)?;
                self.sections.insert(var, Some(bound.root));
                Gap::new(Span::section(bound))
            }
        }
    }

    /// A sibling at a sample point for the first of `vars`.
    pub(super) fn sibling_at(&self, base: &[Sample], vars: &[Var], courier: &Courier<'_>) -> Limited<Lpcad<'g>> {
        let mut sibling = self.sibling();
        for (&var, sample) in vars.iter().zip(base) {
            sibling.enter(var, sample, courier)?;
        }
        Ok(sibling)
    }

    /// The cylinders over a region, for the decomposition of a formula in `vars`.
    pub fn cover(&self, formula: Formula, vars: &[Var], region: &Region, courier: &Courier<'_>) -> Limited<Parcel> {
        let var = vars[region.base.len()];
        let above = Task { formula, vars: &vars[region.base.len() + 1..], goal: Goal::Set };
        let mut worker = self.sibling_at(&region.base, vars, courier)?;
        worker.start_nogoods(Goal::Set);
        let found = if self.graph.is_bool(var) {
            let Outcome { tree, reason, .. } = worker.descend(Task { vars: &vars[region.base.len()..], ..above })?;
            vec![(Span::LINE, Cylinder { cell: Cell::projected(var, Span::LINE, reason), tree, traced: None })]
        } else {
            let gap = Gap::new(courier.import_span(&region.ends, &mut worker.point, var)?)?;
            worker.fill(var, above, vec![gap])?
        };
        let pack = |(extent, cylinder)| worker.pack(extent, cylinder, courier);
        let cylinders = found.into_iter().map(pack).collect::<Limited<_>>()?;
        let skipped = worker.skipped.iter().map(|&poly| courier.export(poly)).collect();
        Ok(Parcel { cylinders, cells: worker.cells, skipped })
    }

    fn pack(&mut self, extent: Span, cylinder: Cylinder, courier: &Courier<'_>) -> Limited<PackedCylinder> {
        let mut reason = Reason::closed();
        // Over a pinned base there is nothing to project, and the cell of a section may be wider than its extent.
        let span = if self.point.is_pinned() {
            reason.is_closed = false;
            extent
        } else {
            cylinder.cell.project(&mut self.point, &mut reason)?;
            reason.deduplicate();
            cylinder.cell.span
        };
        let export = |demand: &Demand| Demand { poly: courier.export(demand.poly), invariant: demand.invariant };
        Ok(PackedCylinder {
            ends: courier.export_span(&span),
            is_closed: reason.is_closed,
            demands: reason.demands.iter().map(export).collect(),
            tree: cylinder.tree.map(&mut |&poly| courier.export(poly)),
        })
    }

    /// The cylinders of a parcel whose base is the present point, with their extents.
    pub(super) fn unpack(
        &mut self,
        var: Var,
        parcel: &Parcel,
        courier: &Courier<'_>,
    ) -> Limited<Vec<(Span, Cylinder)>> {
        self.cells += parcel.cells;
        self.curved_cells += 1;
        self.skipped.extend(parcel.skipped.iter().map(|poly| courier.import(poly)));
        let import = |demand: &Demand<_>| Demand { poly: courier.import(&demand.poly), invariant: demand.invariant };
        let mut cylinders = Vec::new();
        for packed in &parcel.cylinders {
            budget::check()?;
            let reason = Reason { demands: packed.demands.iter().map(import).collect(), is_closed: packed.is_closed };
            let cell = Cell::projected(var, courier.import_span(&packed.ends, &mut self.point, var)?, reason);
            let tree = packed.tree.map(&mut |poly| courier.import(poly));
            cylinders.push((cell.extent(), Cylinder { cell, tree, traced: None }));
        }
        Ok(cylinders)
    }

    /// Like [`Lpcad::decompose`] at the empty point, with some regions done already.
    pub fn complete(&mut self, formula: Formula, vars: &[Var], done: &[&Covered]) -> Limited<Tree> {
        let courier = Courier::new(self.graph.store());
        self.start_nogoods(Goal::Set);
        Ok(self.resume(Task { formula, vars, goal: Goal::Set }, done, &courier)?.tree)
    }

    /// Solves a task, given regions whose bases all start with the present point.
    fn resume(&mut self, task: Task<'_>, done: &[&Covered], courier: &Courier<'_>) -> Limited<Outcome> {
        if done.is_empty() {
            return self.descend(task);
        }
        let depth = self.point.depth();
        let (&var, vars) = task.vars.split_first().ok_or_else(|| Stop::impossible("a region lacks its variable"))?;
        let above = Task { vars, ..task };
        let resume_over = |lpcad: &mut Self, sample: &Sample| {
            let over: Vec<&Covered> = done.iter().copied().filter(|own| own.base.get(depth) == Some(sample)).collect();
            budget::deep(|| lpcad.resume(above, &over, courier))
        };
        if self.graph.is_bool(var) {
            if let Some(whole) = done.iter().find(|own| own.base.len() == depth)
                && let Some((_, Cylinder { cell, tree, .. })) = self.unpack(var, &whole.parcel, courier)?.pop()
            {
                let mut reason = Reason::closed();
                cell.project(&mut self.point, &mut reason)?;
                return Ok(Outcome::new(tree, reason));
            }
            return self.split_boolean(var, above, |lpcad| resume_over(lpcad, &lpcad.sample_of(var, courier)?));
        }
        let mut cover = Cover::default();
        let mut entered: Vec<&Sample> = Vec::new();
        for Covered { base, parcel } in done {
            match base.get(depth) {
                None => {
                    for (span, cylinder) in self.unpack(var, parcel, courier)? {
                        cover.insert(span, cylinder)?;
                    }
                }
                Some(sample) if entered.contains(&sample) => {}
                Some(sample) => {
                    entered.push(sample);
                    let gap = self.enter(var, sample, courier)?;
                    let outcome = resume_over(self, sample)?;
                    let (span, cylinder) = self.cylinder(var, &gap, above, outcome)?;
                    cover.insert(span, cylinder)?;
                }
            }
        }
        budget::log(2, format_args!("the parts leave {} gaps at depth {depth}", cover.gaps().len()));
        self.split_by_covering(var, above, cover)
    }

    /// The present value of a variable.
    pub(super) fn sample_of(&self, var: Var, courier: &Courier<'_>) -> Limited<Sample> {
        match (self.sections.get(&var), self.point.value(var)) {
            (Some(&Some(root)), _) => Ok(Sample::Section(courier.export_root(root))),
            (_, Some(Real::Rational(value))) => Ok(Sample::Inside(value.clone())),
            _ => Err(Stop::impossible("a sample is neither rational nor a section")),
        }
    }
}
