//! The integral over one cell, where it is known to converge.
//!
//! The innermost axis is integrated exactly between close rational ends. Each other axis gets a
//! Gauss rule on every piece of its mesh, and a piece is halved until the rule resolves the function
//! on it. Nodes are exact rational numbers, so that they can come as near an end as needed. Their
//! weights are handed inwards, so that floating point sees only contributions to the whole.

use super::Integrand;
use super::amount::{Amount, Method, RANGE, ROUNDING};
use super::gauss::{NODES, ORDER};
use super::integrand::{along_line, horner};
use super::mesh::{Panel, Tail, mesh, whole_axis};
use super::region::{Axis, singularities};
use crate::algebra::{Integer, PolyId, Rational, Store};
use crate::budget::{self, Limited, Stop};
use crate::cell::Point;
use std::f64::consts::LN_2;

/// A function is resolved once its last Legendre coefficients are this small beside it. They are
/// reported as the error, though the rule is exact up to twice their degree.
const TOLERANCE: f64 = 1e-10;
/// A tail ends where the rest of it is this small beside the whole.
const NEGLIGIBLE: f64 = 1e-12;
/// Contributions below this are lost in underflow, and are far below any result in range.
const UNDERFLOW: f64 = 1e-250;
/// Covers all that is lost so.
const UNDERFLOW_ERROR: f64 = 1e-200;
/// How often a piece is halved at most. The mesh leaves only high degrees to be resolved.
const HALVINGS: u32 = 24;
/// The binary digits of the share at which a tail is given up.
const LAST_DEPTH: f64 = 1e6;
/// The least work for one innermost integral with an irrational end.
const NODE_WORK: f64 = 5000.0;

/// An integral, with roughly that of the absolute value as its size.
#[derive(Clone, Copy, Default)]
struct Sum {
    value: f64,
    size: f64,
    error: f64,
}

impl Sum {
    fn add(&mut self, weight: f64, other: Sum) {
        self.value += weight * other.value;
        self.size += weight * other.size;
        self.error += weight * other.error;
    }
}

/// One application of the rule.
struct Trial {
    sum: Sum,
    /// The size of the last Legendre coefficients.
    residue: f64,
    /// The size of the function at the last nodes.
    last_size: f64,
}

impl Trial {
    /// The result, if it is accurate beside itself, or beside a sum of this size that it is a part of.
    fn accepted(&self, whole_size: f64) -> Option<Sum> {
        let allowed = TOLERANCE * self.sum.size + NEGLIGIBLE * whole_size + UNDERFLOW;
        (self.residue <= allowed).then_some(Sum { error: self.sum.error + self.residue, ..self.sum })
    }
}

/// How a parameter `t` runs through a piece of the mesh.
#[derive(Clone, Copy)]
enum Chart<'m> {
    /// The share is `t`.
    Linear(&'m Panel),
    /// The share is `t^2`, which makes a square root at the end analytic. Most singularities are those.
    Square(&'m Tail),
    /// The share is `t^4 / 4`, which also smooths a term like `x log x`, as a saddle of the boundary makes.
    Quartic(&'m Tail),
    /// The share is `2^-t`, which turns any power or logarithm at the end into a smooth decay.
    Exponential(&'m Tail),
}

/// A point of a chart.
struct Station {
    value: Rational,
    /// The absolute derivative of the value by the parameter.
    speed: Rational,
}

impl Chart<'_> {
    fn at(self, t: f64) -> Limited<Station> {
        let (tail, share, rate) = match self {
            Chart::Linear(panel) => return Ok(Station { value: panel.at(t), speed: panel.width.clone() }),
            Chart::Square(tail) => (tail, Rational::from_float(t * t), 2.0 / t),
            Chart::Quartic(tail) => (tail, Rational::from_float(t.powi(4) / 4.0), 4.0 / t),
            Chart::Exponential(tail) => {
                let octave = Rational::dyadic(&Integer::ONE, -(t as i64));
                (tail, &octave * &Rational::from_float((-t.fract()).exp2()), LN_2)
            }
        };
        let place = tail.at(&share)?;
        Ok(Station { value: place.value, speed: &place.distance * &Rational::from_float(rate) })
    }
}

/// The integral over the cell with these axes.
pub fn integrate(store: &Store, axes: &[Axis], integrand: &Integrand) -> Limited<Amount> {
    if axes.is_empty() || integrand.poly.is_zero() {
        return Ok(Amount::exact(&integrand.factor * &integrand.poly.constant_term().into()));
    }
    // Each outer axis has at least two tails. What cannot fit the slice is not started.
    let least_work = NODE_WORK * (2.0 * ORDER as f64).powi(axes.len() as i32 - 1);
    if least_work > budget::left() as f64 {
        return Err(Stop::GaveUp);
    }
    let levels = singularities(store, axes, &[])?;
    let sum = Integrator { point: Point::new(store), axes, levels: &levels, integrand }.over_axes(&integrand.factor)?;
    let error = sum.error + ROUNDING * sum.size;
    let underflow = if sum.size == 0.0 { 0.0 } else { UNDERFLOW_ERROR };
    Ok(Amount {
        value: Rational::from_float(sum.value),
        error: Rational::from_float(error + underflow),
        method: Method::Quadrature,
    })
}

/// A walk through one cell. The next axis is the one after the coordinates of the point.
struct Integrator<'i> {
    point: Point<'i>,
    axes: &'i [Axis],
    levels: &'i [Vec<PolyId>],
    integrand: &'i Integrand,
}

impl Integrator<'_> {
    /// The integral over the remaining axes, times a weight.
    fn over_axes(&mut self, weight: &Rational) -> Limited<Sum> {
        let level = self.point.depth();
        if level + 1 == self.axes.len() {
            return self.over_innermost(weight);
        }
        let mut total = Sum::default();
        for stretch in mesh(&mut self.point, &self.axes[level], &self.levels[level])? {
            for panel in &stretch.panels {
                self.add_interval(Chart::Linear(panel), [0.0, 1.0], weight, &mut total)?;
            }
            for tail in &stretch.tails {
                self.add_tail(tail, weight, &mut total)?;
            }
        }
        Ok(total)
    }

    fn over_innermost(&mut self, weight: &Rational) -> Limited<Sum> {
        let axis = &self.axes[self.point.depth()];
        let Some(Panel { start, width }) = whole_axis(&mut self.point, axis)? else { return Ok(Sum::default()) };
        let coefficients = along_line(&self.integrand.poly, axis.var, &self.point)?;
        let (integral, size) = if let [constant] = &coefficients[..] {
            let integral = constant * &width;
            (integral.clone(), integral)
        } else {
            let end = &start + &width;
            let mut antiderivative = vec![Rational::ZERO];
            antiderivative.extend((1..).zip(&coefficients).map(|(exponent, own)| own / &Rational::from(exponent)));
            let integral = &horner(&antiderivative, &end)? - &horner(&antiderivative, &start)?;
            // What the ends miss is small beside this, even if the integral cancels.
            let peak = horner(&coefficients, &start)?.abs().max(horner(&coefficients, &end)?.abs());
            let size = integral.abs().max(&peak * &width);
            (integral, size)
        };
        if size.is_zero() {
            return Ok(Sum::default());
        }
        let size = (&size * weight).approximate().abs().max(UNDERFLOW * f64::EPSILON);
        if size >= RANGE.end {
            return Err(Stop::TooLarge);
        }
        Ok(Sum { value: (&integral * weight).approximate(), size, error: 0.0 })
    }

    fn apply_rule(&mut self, chart: Chart<'_>, [from, to]: [f64; 2], weight: &Rational) -> Limited<Trial> {
        let var = self.axes[self.point.depth()].var;
        let length = to - from;
        let mut sum = Sum::default();
        let mut coefficients = [0.0; 2];
        let mut last_sizes = [0.0; 2];
        for node in NODES.iter() {
            let station = chart.at(from + length * node.place)?;
            self.point.push(var, &station.value.into())?;
            let inner = budget::deep(|| self.over_axes(&(weight * &station.speed)))?;
            self.point.pop();
            sum.add(length * node.weight, inner);
            for (coefficient, null_weight) in coefficients.iter_mut().zip(node.null_weights) {
                *coefficient += length * null_weight * inner.value;
            }
            last_sizes = [last_sizes[1], inner.size];
        }
        Ok(Trial {
            sum,
            residue: coefficients[0].abs() + coefficients[1].abs(),
            last_size: last_sizes[0].max(last_sizes[1]),
        })
    }

    /// Adds the integral over an interval of a chart, and returns the size of the function at its end.
    fn add_interval(&mut self, chart: Chart<'_>, ends: [f64; 2], weight: &Rational, total: &mut Sum) -> Limited<f64> {
        let shortest = (ends[1] - ends[0]) / 2f64.powi(HALVINGS as i32);
        let mut pending = vec![ends];
        let mut last_size = 0.0;
        while let Some([from, to]) = pending.pop() {
            let trial = self.apply_rule(chart, [from, to], weight)?;
            if let Some(sum) = trial.accepted(total.size) {
                total.add(1.0, sum);
                last_size = trial.last_size;
            } else if to - from > shortest {
                pending.extend([[from.midpoint(to), to], [from, from.midpoint(to)]]);
            } else {
                return Err(Stop::GaveUp);
            }
        }
        Ok(last_size)
    }

    fn add_tail(&mut self, tail: &Tail, weight: &Rational, total: &mut Sum) -> Limited<()> {
        let square = Chart::Square(tail);
        if let Some(sum) = self.apply_rule(square, [0.0, 1.0], weight)?.accepted(total.size) {
            total.add(1.0, sum);
            return Ok(());
        }
        // The next singularity may be to blame, so the quarter next to the end gets a try of its own.
        self.add_interval(square, [0.5, 1.0], weight, total)?;
        if let Some(sum) = self.apply_rule(Chart::Quartic(tail), [0.0, 1.0], weight)?.accepted(total.size) {
            total.add(1.0, sum);
            return Ok(());
        }
        // The quarter starts at this depth.
        let mut depth = 2.0;
        while depth < LAST_DEPTH {
            let deeper = 2.0 * depth + 2.0;
            let last_size = self.add_interval(Chart::Exponential(tail), [depth, deeper], weight, total)?;
            depth = deeper;
            // The function has fallen by many digits over this depth, so it falls by more than one over as much again.
            let rest = last_size * depth;
            if rest <= NEGLIGIBLE * total.size + UNDERFLOW {
                total.error += rest;
                return Ok(());
            }
        }
        Err(Stop::GaveUp)
    }
}
