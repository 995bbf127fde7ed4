//! Cutting a decomposition into regions of similar cost, before it is done.
//!
//! The first variable's line is sliced, unless its chart shows a few cells for certain. Then the regions are sought
//! over the samples of those cells. All is measured in work, so each machine finds the same regions.

use super::chart::{Chart, FIRST_EFFORT, Stretch};
use super::{Courier, Region, Sample};
use crate::algebra::{Rational, Real, Var};
use crate::budget::{self, Limited};
use crate::cell::{Gap, Span};
use crate::formula::Formula;
use crate::lpcad::{Detail, Goal, Lpcad, Task};

/// More regions even out the parts, but the cell at each border is found twice.
const REGIONS_PER_PART: usize = 3;
/// The work of the survey for each part. Every part repeats all of it.
const WORK_PER_PART: u64 = 6_000_000;
/// A line gets one over this of the work, and the lines over it get the rest.
const LINE_DIVISOR: u64 = 2;

/// What a survey should find and may spend, over one sample point.
#[derive(Clone, Copy)]
struct Quota {
    regions: usize,
    work: u64,
}

struct Survey<'s, 'g> {
    /// Gives the settings.
    lpcad: &'s Lpcad<'g>,
    formula: Formula,
    vars: &'s [Var],
    courier: Courier<'g>,
    regions: Vec<Region>,
}

impl Lpcad<'_> {
    /// Regions that hold all the costly work of decomposing a formula in `vars`, to be dealt out in turn to so
    /// many parts. Neighbours in the list tend to cost the same.
    pub fn survey(&self, formula: Formula, vars: &[Var], parts: usize) -> Limited<Vec<Region>> {
        // The cells of a probe are wrong by design.
        let lpcad = &Lpcad { self_check: false, crew: None, ..self.sibling() };
        let mut survey =
            Survey { lpcad, formula, vars, courier: Courier::new(self.graph.store()), regions: Vec::new() };
        survey.divide(&[], Quota { regions: REGIONS_PER_PART * parts, work: WORK_PER_PART * parts as u64 })?;
        Ok(survey.regions)
    }
}

impl<'s> Survey<'s, '_> {
    fn task_over(&self, depth: usize) -> Task<'s> {
        Task { formula: self.formula, vars: &self.vars[depth..], goal: Goal::Set }
    }

    fn add(&mut self, base: &[Sample], span: &Span) {
        self.regions.push(Region { base: base.to_vec(), ends: self.courier.export_span(span) });
    }

    /// Adds the regions over a sample point.
    fn divide(&mut self, base: &[Sample], quota: Quota) -> Limited<()> {
        let graph = self.lpcad.graph;
        let Some(&var) = self.vars.get(base.len()) else { return Ok(()) };
        let is_last = base.len() + 1 == self.vars.len();
        if quota.regions < 2 || (graph.is_bool(var) && is_last) {
            self.add(base, &Span::LINE);
            return Ok(());
        }
        if graph.is_bool(var) {
            return self.divide_over(base, [Rational::ZERO, Rational::ONE].map(Sample::Inside).into(), quota);
        }
        let start = budget::spent();
        let mut prober = self.lpcad.sibling_at(base, self.vars, &self.courier)?;
        let above = self.task_over(base.len() + 1);
        let chart = Chart::new(&mut prober, var, above, quota.regions, quota.work / LINE_DIVISOR)?;
        if chart.is_complete() && !is_last {
            let samples = self.samples(&chart, var)?;
            if samples.len() <= quota.regions {
                let work = quota.work.saturating_sub(budget::spent() - start);
                return self.divide_over(base, samples, Quota { work, ..quota });
            }
        }
        // With few cells, most slices would only find their neighbour's again.
        let count = if chart.is_sparse() { quota.regions.div_ceil(REGIONS_PER_PART) } else { quota.regions };
        for span in chart.slices(graph.store(), count)? {
            self.add(base, &span);
        }
        Ok(())
    }

    /// The cuts of a chart, and a number in each costly stretch.
    fn samples(&self, chart: &Chart, var: Var) -> Limited<Vec<Sample>> {
        let mut samples = Vec::new();
        for stretch @ Stretch { span, .. } in &chart.stretches {
            if let Some(bound) = span.lower.bound()
                && self.lpcad.detail != Detail::OpenCells
            {
                samples.push(Sample::Section(self.courier.export_root(bound.root)));
            }
            if stretch.is_costly()
                && let Real::Rational(value) = Gap::new(span.clone())?.generic_sample(self.lpcad.graph.store(), var)?
            {
                samples.push(Sample::Inside(value));
            }
        }
        Ok(samples)
    }

    /// Shares a quota among those samples of the next variable over which the recursion does not finish soon.
    fn divide_over(&mut self, base: &[Sample], samples: Vec<Sample>, quota: Quota) -> Limited<()> {
        let effort = (quota.work / quota.regions as u64).max(FIRST_EFFORT);
        let task = self.task_over(base.len() + 1);
        let mut costly = Vec::new();
        for sample in samples {
            let point = [base, &[sample]].concat();
            let mut prober = self.lpcad.sibling_at(&point, self.vars, &self.courier)?;
            if budget::attempt(effort, || prober.descend(task))?.is_none() {
                costly.push(point);
            }
        }
        for point in &costly {
            let share = Quota { regions: quota.regions / costly.len(), work: quota.work / costly.len() as u64 };
            budget::deep(|| self.divide(point, share))?;
        }
        Ok(())
    }
}
