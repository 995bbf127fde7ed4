//! Integrals over the open cells of a set.
//!
//! The innermost variable is integrated exactly. The others use the double exponential rule of
//! Takahasi and Mori, which copes with algebraic singularities at the ends of a cell and with
//! infinite ends. Nodes are exact rational numbers, so that they can come as near an end as needed.

use super::Tree;
use crate::algebra::{Integer, Poly, Rational, Real, Store, Var};
use crate::budget::{self, Limited, Stop};
use crate::cell::Point;
use std::f64::consts::FRAC_PI_2;
use std::ops::Range;

/// A numerical result.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The result.
    pub value: f64,
    /// An estimate, not a proof, of how far it is from the truth.
    pub error: f64,
}

/// The relative change between two step sizes at which the rule stops. The error is far smaller.
const TOLERANCE: f64 = 2e-10;
/// The relative error of one innermost integral, from the accuracy of its ends.
const ROUNDING: f64 = 2e-13;
/// The sizes of results and of cells that floating point can be trusted with.
const RANGE: Range<f64> = 1e-150..1e150;
/// How often the step is halved at most.
const HALVINGS: u32 = 8;
/// The last node, where the distance to an end is about 10^-137 or 10^137.
const REACH: u32 = 6;

/// An integral, with that of the absolute value as a measure of its size.
#[derive(Clone, Copy, Default)]
struct Sum {
    value: f64,
    size: f64,
    error: f64,
}

impl Sum {
    const DIVERGENT: Sum = Sum { value: 0.0, size: f64::INFINITY, error: 0.0 };

    fn plus(self, weight: f64, other: Sum) -> Sum {
        Sum {
            value: self.value + weight * other.value,
            size: self.size + weight * other.size,
            error: self.error + weight * other.error,
        }
    }
}

struct Integrator<'s> {
    point: Point<'s>,
    integrand: &'s Poly,
    scale: Rational,
}

/// The integral of `integrand / scale` over a set in `vars`; `None` if it does not converge absolutely.
pub fn integrate(
    store: &Store,
    tree: &Tree,
    vars: &[Var],
    integrand: &Poly,
    scale: &Integer,
) -> Limited<Option<Estimate>> {
    let mut integrator = Integrator { point: Point::new(store), integrand, scale: scale.clone().into() };
    let sum = if integrand.is_zero() { Sum::default() } else { integrator.over(tree, vars)? };
    if sum.size.is_finite() && sum.size != 0.0 && !RANGE.contains(&sum.size) {
        return Err(Stop::TooLarge);
    }
    Ok(sum.size.is_finite().then_some(Estimate { value: sum.value, error: sum.error + ROUNDING * sum.size }))
}

impl Integrator<'_> {
    fn over(&mut self, tree: &Tree, vars: &[Var]) -> Limited<Sum> {
        let stack = match tree {
            Tree::Leaf(false) => return Ok(Sum::default()),
            Tree::Stack(stack) if vars.first() == Some(&stack.var) => stack,
            Tree::Leaf(true) if vars.is_empty() => {
                let value = (&Rational::from(self.integrand.constant_term()) / &self.scale).approximate();
                return Ok(Sum { value, size: value.abs(), error: 0.0 });
            }
            // The tree skips a variable whose whole line is one interval.
            Tree::Stack(_) if vars.len() > 1 => {
                return budget::deep(|| self.quadrature(vars[0], [None; 2], tree, &vars[1..]));
            }
            _ => return Ok(Sum::DIVERGENT),
        };
        let mut sum = Sum::default();
        for piece in stack.pieces.iter().filter(|piece| piece.section().is_none()) {
            let span = piece.span(&mut self.point, stack.var)?;
            let ends = [span.lower.value(), span.upper.value()];
            let part = match (ends, &vars[1..]) {
                _ if span.is_point()? || !sum.size.is_finite() => continue,
                ([Some(lower), Some(upper)], []) => self.innermost(stack.var, lower, upper)?,
                (_, []) => Sum::DIVERGENT,
                (ends, inner) => budget::deep(|| self.quadrature(stack.var, ends, &piece.tree, inner))?,
            };
            sum = sum.plus(1.0, part);
        }
        Ok(sum)
    }

    fn innermost(&mut self, var: Var, lower: &Real, upper: &Real) -> Limited<Sum> {
        let (start, width) = inner_interval(lower, upper)?;
        let mut coefficients = vec![Rational::ZERO; self.integrand.degree(var) as usize + 1];
        for term in self.integrand.terms() {
            let known = term
                .monomial
                .powers()
                .iter()
                .filter_map(|p| Some(self.point.value(p.var)?.rational()?.pow(p.exponent)));
            let product =
                known.fold(&Rational::from(term.coefficient.clone()) / &self.scale, |product, power| &product * &power);
            let target = &mut coefficients[term.monomial.degree(var) as usize];
            *target = &*target + &product;
        }
        let horner = |coefficients: &[Rational], x: &Rational| {
            coefficients.iter().rev().fold(Rational::ZERO, |v, c| &(&v * x) + c)
        };
        let end = &start + &width;
        let peak = [&start, &end].map(|x| (&horner(&coefficients, x) * &width).approximate().abs());
        let averaged: Vec<Rational> = (1..).zip(&coefficients).map(|(count, c)| c / &count.into()).collect();
        let value = (&(&horner(&averaged, &end) * &end) - &(&horner(&averaged, &start) * &start)).approximate();
        Ok(Sum { value, size: value.abs().max(peak[0]).max(peak[1]), error: 0.0 })
    }

    fn quadrature(&mut self, var: Var, ends: [Option<&Real>; 2], tree: &Tree, inner: &[Var]) -> Limited<Sum> {
        let width = if let [Some(lower), Some(upper)] = ends {
            Some(inner_interval(lower, upper)?.1.approximate())
        } else {
            None
        };
        let is_outermost = self.point.depth() == 0;
        if is_outermost && width.is_some_and(|width| !RANGE.contains(&width)) {
            return Err(Stop::TooLarge);
        }
        let mut term = |t: f64| {
            let (x, weight) = node(ends, width, t)?;
            self.point.push(var, &x.into())?;
            let sum = self.over(tree, inner);
            self.point.pop();
            Ok(Sum::default().plus(weight, sum?))
        };
        // The first pass finds how far the terms matter on each side.
        let (mut total, mut reach, mut tail) = (term(0.0)?, [0.0; 2], 0.0);
        for (reach, side) in reach.iter_mut().zip([-1.0, 1.0]) {
            let mut previous = f64::INFINITY;
            for step in 1..=REACH {
                let last = term(side * f64::from(step))?;
                (total, *reach) = (total.plus(1.0, last), f64::from(step));
                if step >= 3 && last.size <= 1e-18 * total.size && total.size.is_finite() {
                    break;
                }
                // Near an end the integrand is like a power. Its terms vanish fast if it is integrable.
                if !total.size.is_finite() || (step == REACH && last.size > previous / 2.0) {
                    return Ok(Sum::DIVERGENT);
                }
                tail += if step == REACH { last.size } else { 0.0 };
                previous = last.size;
            }
        }
        let mut change = 0.0;
        for halving in 1..=HALVINGS {
            let step = 0.5f64.powi(halving as i32);
            let mut finer = Sum::default().plus(0.5, total);
            for t in (0..).map(|index| f64::from(2 * index + 1) * step - reach[0]).take_while(|&t| t < reach[1]) {
                finer = finer.plus(step, term(t)?);
            }
            (change, total) = ((finer.value - total.value).abs(), finer);
            if halving >= 3 && change <= TOLERANCE * total.size {
                break;
            }
        }
        Ok(Sum { error: total.error + change + tail, ..total })
    }
}

/// The start and the width of an interval just inside two ascending numbers.
fn inner_interval(lower: &Real, upper: &Real) -> Limited<(Rational, Rational)> {
    let mut bits = 0;
    loop {
        budget::check()?;
        let ([outer_start, start], [end, outer_end]) = (lower.ends(bits)?, upper.ends(bits)?);
        let width = &end - &start;
        if &(&(&outer_end - &outer_start) - &width) * &Rational::dyadic(&Integer::ONE, 43) < width {
            return Ok((start, width));
        }
        bits = 2 * bits.max(32);
    }
}

/// The node for `t`, strictly between the ends, and its weight.
fn node(ends: [Option<&Real>; 2], width: Option<f64>, t: f64) -> Limited<(Rational, f64)> {
    let (stretch, speed) = (FRAC_PI_2 * t.sinh(), FRAC_PI_2 * t.cosh());
    let (side, distance, weight) = match (ends, width) {
        (_, Some(width)) => {
            // With half the usual stretch, the last node is as near the end as on a half-line.
            let share = 1.0 / (1.0 + stretch.abs().exp());
            (usize::from(t > 0.0), width * share, width * share * (1.0 - share) * speed)
        }
        ([None, None], _) => return Ok((Rational::from_float(stretch.sinh()), stretch.cosh() * speed)),
        ([lower, _], _) => (usize::from(lower.is_none()), stretch.exp(), stretch.exp() * speed),
    };
    let distance = distance.clamp(f64::MIN_POSITIVE, f64::MAX);
    let Some(end) = ends[side] else { return Ok((Rational::ZERO, 0.0)) };
    let lost_bits = (end.enclosure().middle().abs().log2() - distance.log2()).clamp(0.0, 4000.0) as u32;
    let (inner, distance) =
        (&end.ends((56 + lost_bits).next_multiple_of(64))?[1 - side], Rational::from_float(distance));
    Ok((if side == 0 { inner + &distance } else { inner - &distance }, weight))
}
