//! Whether an integral converges absolutely.
//!
//! Most cells are settled by the form of their bounds. For the others, take a piece of the mesh on
//! each axis in turn, with the integrand's factors among the singularities. On the box that they
//! form, the widths and the integrand are algebraic functions with no zero or pole nearby, so the
//! integral over it is its *mass*, their product, up to a factor that the degrees bound.
//!
//! Only a tail has infinitely many boxes. No other singularity is near it, so as a point moves down
//! it the singularities of the later axes keep their arrangement, and the extreme masses over the
//! point are powers of its share: finitely many, with rational exponents. The integral converges if
//! and only if all those exponents are positive. A power that is small at first cannot hide behind
//! a larger one, because the largest mass far down is compared with the *smallest* at the start.

use super::clearance::log_size;
use super::integrand::{along_line, horner};
use super::mesh::{Tail, mesh, whole_axis};
use super::region::{Axis, Region, singularities};
use crate::algebra::{Integer, Poly, PolyId, Rational, Store};
use crate::budget::{self, Limited, Stop};
use crate::cell::Point;

/// The binary digits by which a mass may stray from its power, whatever the degrees.
const BASE_NOISE: f64 = 8.0;
/// The digits more for each degree: across a piece of the mesh, the distance to a root changes by up to a factor of 4.
const NOISE_PER_DEGREE: f64 = 2.0;
/// A mass counts as level once the slowest possible decay would have lowered it by this many times the noise.
const LEVEL_MARGIN: f64 = 4.0;
/// The depth of the box that stands for a tail. Depths are binary digits of the share.
const TOP_DEPTH: i64 = 1;
/// The first look down a tail. From here on, other singularities change a mass by a thousandth for each degree.
const START_DEPTH: i64 = 10;
/// The second look. Later ones double.
const FIRST_DEPTH: i64 = 32;
/// Beyond this depth, numbers are too long to work with.
const LAST_DEPTH: i64 = 1 << 20;

/// Whether the integral of a polynomial that is not zero converges absolutely over all these cells.
pub fn converges(store: &Store, regions: &[Region], integrand: &Poly) -> Limited<bool> {
    let mut doubtful = Vec::new();
    for region in regions {
        match by_form(store, region)? {
            Some(true) => {}
            Some(false) => return Ok(false),
            None => doubtful.push(region),
        }
    }
    for axes in doubtful {
        let levels = singularities(store, axes, &[store.intern(integrand.clone())])?;
        if !(Probe { point: Point::new(store), axes, levels: &levels, integrand }).converges()? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The answer, if the form of the bounds gives it.
fn by_form(store: &Store, axes: &[Axis]) -> Limited<Option<bool>> {
    // Between bounds that are polynomials, the integral of |f| is at least a polynomial that is not
    // zero, in absolute value. No such polynomial can be integrated to infinity.
    for axis in axes.iter().rev() {
        if !axis.is_finite() {
            return Ok(Some(false));
        }
        if !axis.is_polynomial(store)? {
            break;
        }
    }
    for axis in axes {
        if !axis.has_no_pole(store)? {
            return Ok(None);
        }
    }
    Ok(Some(true))
}

/// The logarithms of the least and the greatest mass of some boxes.
#[derive(Clone, Copy)]
struct Masses {
    least: f64,
    greatest: f64,
}

impl Masses {
    const NONE: Masses = Masses { least: f64::INFINITY, greatest: f64::NEG_INFINITY };

    fn join(self, other: Masses) -> Masses {
        Masses { least: self.least.min(other.least), greatest: self.greatest.max(other.greatest) }
    }

    fn times(self, width: &Rational) -> Masses {
        let log = log_size(width);
        Masses { least: self.least + log, greatest: self.greatest + log }
    }
}

/// A walk through one cell. The next axis is the one after the coordinates of the point.
struct Probe<'p> {
    point: Point<'p>,
    axes: &'p [Axis],
    levels: &'p [Vec<PolyId>],
    integrand: &'p Poly,
}

impl Probe<'_> {
    fn at<T>(&mut self, value: Rational, task: impl FnOnce(&mut Self) -> Limited<T>) -> Limited<T> {
        self.point.push(self.axes[self.point.depth()].var, &value.into())?;
        let result = budget::deep(|| task(self));
        self.point.pop();
        result
    }

    /// Whether the integral over the remaining axes converges.
    fn converges(&mut self) -> Limited<bool> {
        let level = self.point.depth();
        // The innermost axis is finite, or the form would have told.
        if level + 1 == self.axes.len() {
            return Ok(true);
        }
        for stretch in mesh(&mut self.point, &self.axes[level], &self.levels[level])? {
            // The exponents on later axes are the same all along a stretch.
            let sample = stretch.tails[0].at(&share(TOP_DEPTH))?.value;
            if !self.at(sample, Self::converges)? {
                return Ok(false);
            }
            for tail in &stretch.tails {
                if !self.decays(tail)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Whether every mass tends to zero down a tail of the next axis.
    fn decays(&mut self, tail: &Tail) -> Limited<bool> {
        let start = self.masses_down(tail, START_DEPTH)?;
        let noise = self.noise();
        let level_depth = LEVEL_MARGIN * noise * self.ramification();
        let mut previous = start;
        let mut depth = FIRST_DEPTH;
        while depth <= LAST_DEPTH {
            let masses = self.masses_down(tail, depth)?;
            if masses.greatest < start.least - noise {
                return Ok(true);
            }
            // The greatest of some linear functions is convex: once it stops falling, it never falls again.
            let growth = masses.greatest - previous.greatest;
            if growth > noise || (growth > -noise && (depth / 2) as f64 >= level_depth) {
                return Ok(false);
            }
            previous = masses;
            depth *= 2;
        }
        Err(Stop::GaveUp)
    }

    /// The binary digits by which the masses over the next axis may stray from their powers.
    fn noise(&self) -> f64 {
        if self.is_one_box(self.point.depth() + 1) {
            return BASE_NOISE;
        }
        let store = self.point.store();
        let bounds = self.axes.iter().flat_map(Axis::bounds).map(|bound| f64::from(store.total_degree(bound.poly)));
        BASE_NOISE + NOISE_PER_DEGREE * (f64::from(self.integrand.total_degree()) + bounds.sum::<f64>())
    }

    /// Whether an axis needs no mesh, since it is the last and the integrand is constant along it.
    fn is_one_box(&self, level: usize) -> bool {
        level + 1 == self.axes.len() && self.integrand.degree(self.axes[level].var) == 0
    }

    /// A bound on the denominators of the exponents on the next axis: each later one takes a root of at most its degree.
    fn ramification(&self) -> f64 {
        let store = self.point.store();
        let mut product = 1.0;
        for (axis, polys) in self.axes.iter().zip(self.levels).skip(self.point.depth() + 1) {
            product *= f64::from(polys.iter().map(|&poly| store.degree(poly, axis.var)).max().unwrap_or(1));
        }
        product
    }

    fn masses_down(&mut self, tail: &Tail, depth: i64) -> Limited<Masses> {
        let place = tail.at(&share(depth))?;
        Ok(self.at(place.value, Self::masses)?.times(&place.distance))
    }

    /// The masses on the remaining axes. Their tails are known to decay, so only the start of each counts.
    fn masses(&mut self) -> Limited<Masses> {
        let level = self.point.depth();
        let Some(axis) = self.axes.get(level) else { return self.height() };
        if self.is_one_box(level) {
            return match whole_axis(&mut self.point, axis)? {
                Some(whole) => Ok(self.at(whole.start, Self::masses)?.times(&whole.width)),
                None => Ok(Masses::NONE),
            };
        }
        let mut masses = Masses::NONE;
        for stretch in mesh(&mut self.point, axis, &self.levels[level])? {
            for tail in &stretch.tails {
                masses = masses.join(self.masses_down(tail, TOP_DEPTH)?);
            }
            for panel in &stretch.panels {
                masses = masses.join(self.at(panel.at(0.5), Self::masses)?.times(&panel.width));
            }
        }
        Ok(masses)
    }

    /// The size of the integrand at a full point.
    fn height(&self) -> Limited<Masses> {
        let var = self.axes[self.axes.len() - 1].var;
        let last = self.point.value(var).and_then(|value| value.rational());
        let last = last.ok_or_else(|| Stop::impossible("a node is not rational"))?;
        let log = log_size(&horner(&along_line(self.integrand, var, &self.point)?, last)?);
        Ok(Masses { least: log, greatest: log })
    }
}

fn share(depth: i64) -> Rational {
    Rational::dyadic(&Integer::ONE, -depth)
}
