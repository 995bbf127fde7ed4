//! The integral over a bounded set, from uniformly random points of a box around it.
//!
//! The error is the empirical Bernstein bound of Maurer and Pontil (2009). It assumes only that the
//! samples are independent and bounded, so it also holds if the points miss a thin part of the set.

use super::amount::{Amount, Method, RANGE};
use super::parts::Part;
use crate::algebra::{Interval, Power, Rational};
use crate::budget::{self, Limited};
use crate::formula::{Atom, Formula, Graph, Node};
use crate::lpcad::{Lpcad, Projection};
use rustc_hash::FxHashMap;

/// The most work for the samples. The error falls only with its square root.
const MOST_WORK: u64 = 2_000_000_000;
/// One part in this many of the work goes to a pilot run, which tells how many samples the rest affords.
const PILOT_SHARES: u64 = 50;
/// With fewer points in the set, the error would be about as large as the result.
const LEAST_HITS: u64 = 100;
/// A side must be this long beside its distance from zero, or floating point has too few points on it.
const LEAST_WIDTH: f64 = 1e-8;
/// Any fixed seed will do: it makes replies repeatable.
const SEED: u64 = 1;

/// The integral over a part that lies within `hull`, which is outside its error with a probability
/// of at most `risk`; `None` if sampling says too little.
pub fn integrate(graph: &Graph, part: &Part, hull: &[Interval], work: u64, risk: f64) -> Limited<Option<Amount>> {
    if hull.iter().any(|side| side.upper - side.lower <= LEAST_WIDTH * side.middle().abs()) {
        return Ok(None);
    }
    let mut sampler = Sampler::new(graph, part, hull);
    let heights = sampler.height();
    // Outside the set, a sample is zero.
    let range = heights.upper.max(0.0) - heights.lower.min(0.0);
    if !RANGE.contains(&range) {
        return Ok(None);
    }
    // The bound needs a count that does not depend on the samples, so those of the pilot are not used.
    let pilot_end = budget::spent() + work.min(MOST_WORK) / PILOT_SHARES;
    let mut count = 0;
    while count == 0 || budget::spent() < pilot_end {
        sampler.draw()?;
        count += PILOT_SHARES;
    }
    let mut hits = 0;
    let mut sum = 0.0;
    let mut sum_of_squares = 0.0;
    for _ in 0..count {
        if let Some(height) = sampler.draw()? {
            hits += 1;
            sum += height.middle();
            sum_of_squares += height.middle().powi(2);
        }
    }
    if hits < LEAST_HITS {
        return Ok(None);
    }
    let count = count as f64;
    let mean = sum / count;
    let variance = (sum_of_squares - sum * mean).max(0.0) / (count - 1.0);
    let log = (4.0 / risk).ln();
    let error = (2.0 * variance * log / count).sqrt() + 7.0 * range * log / (3.0 * (count - 1.0));
    let mut scale = part.integrand.factor.clone();
    for side in hull {
        scale = &scale * &(&Rational::from_float(side.upper) - &Rational::from_float(side.lower));
    }
    Ok(Some(Amount {
        value: &scale * &Rational::from_float(mean),
        error: &scale.abs() * &Rational::from_float(error),
        method: Method::Statistical,
    }))
}

struct Sampler<'s> {
    graph: &'s Graph,
    part: &'s Part,
    hull: &'s [Interval],
    random: fastrand::Rng,
    /// The point, by variable. Before the first draw it is the whole hull.
    coordinates: Vec<Interval>,
    /// The integrand's coefficients.
    coefficients: Vec<Interval>,
    /// The truths at the point of conjunctions within the formula, which may share them.
    truths: FxHashMap<Formula, Option<bool>>,
    /// Decides what intervals do not.
    exact: Lpcad<'s>,
}

impl<'s> Sampler<'s> {
    fn new(graph: &'s Graph, part: &'s Part, hull: &'s [Interval]) -> Sampler<'s> {
        let mut coordinates = vec![Interval::ALL; graph.var_count()];
        for (var, &side) in part.vars.iter().zip(hull) {
            coordinates[var.index()] = side;
        }
        Sampler {
            graph,
            part,
            hull,
            random: fastrand::Rng::with_seed(SEED + part.formula.index() as u64),
            coordinates,
            coefficients: part.integrand.poly.terms().iter().map(|term| term.coefficient.enclosure()).collect(),
            truths: FxHashMap::default(),
            exact: Lpcad::new(graph, Projection::Auto),
        }
    }

    fn power(&self, power: Power) -> Interval {
        self.coordinates[power.var.index()].pow(power.exponent)
    }

    /// Encloses the integrand's polynomial at the point.
    fn height(&self) -> Interval {
        budget::spend(25 * self.coefficients.len());
        self.part.integrand.poly.enclose(self.coefficients.iter().copied(), |power| self.power(power))
    }

    /// The height at a new point, if that is in the set.
    fn draw(&mut self) -> Limited<Option<Interval>> {
        budget::step(30 + 5 * self.hull.len())?;
        for (var, side) in self.part.vars.iter().zip(self.hull) {
            let value = side.lower + (side.upper - side.lower) * self.random.f64();
            self.coordinates[var.index()] = Interval::exactly(value);
        }
        self.truths.clear();
        let is_inside = match self.truth(self.part.formula) {
            Some(truth) => truth,
            None => self.exact_truth()?,
        };
        Ok(is_inside.then(|| self.height()))
    }

    /// The truth at the point, if intervals show it.
    fn truth(&mut self, formula: Formula) -> Option<bool> {
        let store = self.graph.store();
        let node = formula.positive();
        let truth = match self.graph.node(node) {
            Node::Atom(Atom::Sign(constraint)) => {
                budget::spend(20 + 20 * store.poly(constraint.poly).terms().len());
                let sign = store.enclose(constraint.poly, |power| self.power(power)).sign()?;
                constraint.signs.contains(sign)
            }
            Node::And(parts) => {
                if !self.truths.contains_key(&node) {
                    let truth = budget::deep(|| self.conjunction(parts));
                    self.truths.insert(node, truth);
                }
                self.truths[&node]?
            }
            Node::Atom(Atom::Root(_)) | Node::Exists(..) => return None,
        };
        Some(truth != formula.is_negated())
    }

    fn conjunction(&mut self, parts: &[Formula]) -> Option<bool> {
        let mut truth = Some(true);
        for &part in parts {
            budget::spend(10);
            match self.truth(part) {
                Some(false) => return Some(false),
                Some(true) => {}
                None => truth = None,
            }
        }
        truth
    }

    fn exact_truth(&mut self) -> Limited<bool> {
        self.exact.clear();
        for &var in &self.part.vars {
            self.exact.fix(var, &Rational::from_float(self.coordinates[var.index()].lower).into())?;
        }
        self.exact.solve(self.part.formula)
    }
}
