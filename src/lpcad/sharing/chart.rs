//! Where on one line the cells of a decomposition lie, judged by probes.
//!
//! A probe is the recursion over one sample, hurried to its end after a little work. It sees only some of the
//! polynomials, so its cell is too wide, but the ends are mostly places where true cells end.

use crate::algebra::{Poly, PolyId, Rational, Real, Store, UniPoly, Var};
use crate::budget::{self, Limited};
use crate::cell::{Bound, Cut, Gap, IndexedRoot, Span};
use crate::lpcad::{Lpcad, Task};
use rustc_hash::FxHashSet;

/// The work of the first probes. It doubles whenever they find few cuts.
pub const FIRST_EFFORT: u64 = 50_000;
/// The rounds without news, after which none is expected.
const QUIET_ROUNDS: u32 = 3;
/// The part of a stretch's weight that its pieces get by their widths. They share the rest evenly, since cells crowd
/// where cuts do.
const WEIGHT_BY_WIDTH: f64 = 0.85;
/// The length that stands for an unbounded stretch, over the size of its end.
const REACH: f64 = 2.0;
/// Shifts even cuts by this part of a step, off the round numbers where cells tend to end.
const OFFSET: f64 = 0.0137;

/// An open interval between two neighbouring cuts.
pub struct Stretch {
    pub span: Span,
    /// A guess at its share of the work; 0 if a probe has finished there.
    weight: f64,
}

impl Stretch {
    /// Whether no probe has finished there.
    pub fn is_costly(&self) -> bool {
        self.weight > 0.0
    }
}

/// What probes have shown of a line.
pub struct Chart {
    var: Var,
    /// Ascending.
    pub stretches: Vec<Stretch>,
    /// The polynomials in the variable that probes have met.
    polys: FxHashSet<PolyId>,
    rounds_without_cuts: u32,
    rounds_without_polys: u32,
}

impl Chart {
    /// Probes the line of `var` over the prober's point, until it can be cut into `count` even parts or the work is spent.
    pub(super) fn new(prober: &mut Lpcad<'_>, var: Var, above: Task<'_>, count: usize, work: u64) -> Limited<Chart> {
        let end = budget::spent() + work;
        let stretches = vec![Stretch { span: Span::LINE, weight: 1.0 }];
        let mut chart =
            Chart { var, stretches, polys: FxHashSet::default(), rounds_without_cuts: 0, rounds_without_polys: 0 };
        let mut effort = FIRST_EFFORT;
        loop {
            let least_weight = chart.weight() / count as f64;
            let known_stretches = chart.stretches.len();
            let known_polys = chart.polys.len();
            let mut probes = 0;
            let mut is_spent = false;
            for stretch in std::mem::take(&mut chart.stretches) {
                if is_spent || stretch.weight <= least_weight {
                    chart.stretches.push(stretch);
                    continue;
                }
                probes += 1;
                prober.hurries_after = budget::spent().saturating_add(effort);
                let work = end.saturating_sub(budget::spent());
                match budget::attempt(work, || chart.probe(prober, above, &stretch))? {
                    Some(pieces) => chart.stretches.extend(pieces),
                    None => {
                        is_spent = true;
                        chart.stretches.push(stretch);
                    }
                }
            }
            let cuts = chart.stretches.len() - known_stretches;
            let is_whole_round = !is_spent && probes > 0;
            let quiet = |rounds: u32, news: usize| if news > 0 { 0 } else { rounds + u32::from(is_whole_round) };
            chart.rounds_without_cuts = quiet(chart.rounds_without_cuts, cuts);
            chart.rounds_without_polys = quiet(chart.rounds_without_polys, chart.polys.len() - known_polys);
            if !is_whole_round {
                return Ok(chart);
            }
            if cuts < probes {
                effort = effort.saturating_mul(2);
            }
        }
    }

    fn weight(&self) -> f64 {
        self.stretches.iter().map(|stretch| stretch.weight).sum()
    }

    /// Whether the stretches seem to be the true cells, because longer probes met no further polynomial.
    pub fn is_complete(&self) -> bool {
        self.rounds_without_polys >= QUIET_ROUNDS || !self.stretches.iter().any(Stretch::is_costly)
    }

    /// Whether the line seems to have few cells, because longer probes found no further cut.
    pub fn is_sparse(&self) -> bool {
        self.rounds_without_cuts >= QUIET_ROUNDS
    }

    /// The pieces that a probe in its middle cuts a stretch into.
    fn probe(&mut self, prober: &mut Lpcad<'_>, above: Task<'_>, stretch: &Stretch) -> Limited<Vec<Stretch>> {
        budget::poll()?;
        let store = prober.graph.store();
        let gap = Gap::new(match &self.even_cuts(store, &stretch.span, 3)?[..] {
            [lower, upper] => Span { lower: lower.clone(), upper: upper.clone() },
            _ => stretch.span.clone(),
        })?;
        // What a hurried probe has found about a quantifier is wrong.
        prober.memory.clear();
        let outcome = prober.sample(self.var, &gap, above)?;
        self.polys.extend(outcome.reason.polys().filter(|&poly| store.degree(poly, self.var) > 0));
        let cell = prober.cylinder(self.var, &gap, above, outcome)?.1.cell.span;
        let is_finished = budget::spent() <= prober.hurries_after;
        let mut rest = stretch.span.clone();
        let mut spans = Vec::new();
        for bound in [&cell.lower, &cell.upper].into_iter().filter_map(Cut::bound) {
            let below = Cut::Below(bound.clone());
            let beyond = Cut::Above(bound.clone());
            if rest.lower.compare(&below)?.is_lt() && beyond.compare(&rest.upper)?.is_lt() {
                spans.push(Span { lower: std::mem::replace(&mut rest.lower, beyond), upper: below });
            }
        }
        spans.push(rest);
        let even = 1.0 / spans.len() as f64;
        let whole_width = spans.iter().map(width).sum::<Limited<f64>>()?;
        let mut pieces = Vec::new();
        for span in spans {
            let is_in_cell = cell.lower.compare(&span.lower)?.is_le() && span.upper.compare(&cell.upper)?.is_le();
            let by_width = if whole_width.is_normal() { width(&span)? / whole_width } else { even };
            let share = WEIGHT_BY_WIDTH * by_width + (1.0 - WEIGHT_BY_WIDTH) * even;
            pieces.push(Stretch { span, weight: if is_finished && is_in_cell { 0.0 } else { share * stretch.weight } });
        }
        Ok(pieces)
    }

    /// About `count` spans of similar weight that partition the line.
    pub fn slices(&self, store: &Store, count: usize) -> Limited<Vec<Span>> {
        let step = self.weight() / count as f64;
        let mut ends = vec![Cut::Bottom];
        let mut load = 0.0;
        for Stretch { span, weight } in &self.stretches {
            // If only sections are costly, the step is 0, and each starts a slice.
            if load + weight / 2.0 >= step {
                ends.extend(span.lower.bound().cloned().map(Cut::Below));
                load = 0.0;
            }
            let steps = if *weight > step { (weight / step).round() as usize } else { 1 };
            ends.extend(self.even_cuts(store, span, steps)?);
            load += weight / steps as f64;
        }
        ends.push(Cut::Top);
        Ok(ends.windows(2).map(|pair| Span { lower: pair[0].clone(), upper: pair[1].clone() }).collect())
    }

    /// Ascending cuts that divide a span into so many steps, or fewer if floating point is too coarse for it.
    /// Towards an infinite end the steps grow.
    fn even_cuts(&self, store: &Store, span: &Span, steps: usize) -> Limited<Vec<Cut>> {
        let lower = span.lower.value().map(Real::approximate).transpose()?;
        let upper = span.upper.value().map(Real::approximate).transpose()?;
        let place = |step: usize| {
            let share = (step as f64 + OFFSET) / steps as f64;
            match (lower, upper) {
                (Some(lower), Some(upper)) => lower + share * (upper - lower),
                (Some(lower), None) => lower + lower.abs().max(1.0) * share / (1.0 - share),
                (None, Some(upper)) => upper - upper.abs().max(1.0) * (1.0 - share) / share,
                (None, None) => (share - 0.5) / (share * (1.0 - share)),
            }
        };
        let mut cuts: Vec<Cut> = Vec::new();
        for value in (1..steps).map(place).filter(|value| value.is_finite()).map(Rational::from_float) {
            let poly = store.intern(Poly::from_univariate(&UniPoly::vanishing_at(&value), self.var));
            let cut = Cut::Below(Bound { root: IndexedRoot { poly, index: 1 }, value: value.into() });
            if cuts.last().unwrap_or(&span.lower).compare(&cut)?.is_lt() && cut.compare(&span.upper)?.is_lt() {
                cuts.push(cut);
            }
        }
        Ok(cuts)
    }
}

/// The length of a span. An unbounded one counts as far as its next probes will reach.
fn width(span: &Span) -> Limited<f64> {
    Ok(match (span.lower.value(), span.upper.value()) {
        (Some(lower), Some(upper)) => (upper.approximate()? - lower.approximate()?).max(0.0),
        (Some(end), None) | (None, Some(end)) => REACH * end.approximate()?.abs().max(1.0),
        (None, None) => REACH,
    })
}
