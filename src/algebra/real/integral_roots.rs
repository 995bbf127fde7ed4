//! The real roots of a polynomial with integer coefficients.

use super::algebraic::{Algebraic, Definition, EXACT_TEST_BITS};
use super::descartes::isolate_low_degree;
use super::{Real, RealRoot, insert_sorted};
use crate::algebra::{Integer, Interval, Rational, Sign, UniPoly};
use crate::budget::{self, Limited};
use std::rc::Rc;

impl UniPoly {
    /// The real roots, ascending; none for a constant. `is_irreducible` saves work where it is known.
    pub fn real_roots(self, is_irreducible: bool) -> Limited<Vec<RealRoot>> {
        let mut roots = Vec::new();
        add_roots(self, 1, is_irreducible, &mut roots)?;
        Ok(roots)
    }
}

fn add_roots(poly: UniPoly, multiplicity: u32, is_irreducible: bool, roots: &mut Vec<RealRoot>) -> Limited<()> {
    budget::step(100)?;
    let mut add = |value: Real, multiplicity: u32| insert_sorted(roots, RealRoot { value, multiplicity });
    match poly.coefficients() {
        [] | [_] => Ok(()),
        [constant, leading] => add(Rational::new(&-constant, leading).into(), multiplicity),
        [c, b, a] => {
            let discriminant = &(b * b) - &(&(a * c) * &Integer::from(4));
            let root = |offset: &Integer| Real::from(Rational::new(&(offset - b), &(a + a)));
            match (discriminant.sign(), discriminant.exact_sqrt()) {
                (Sign::Negative, _) => Ok(()),
                (Sign::Zero, _) => add(root(&Integer::ZERO), 2 * multiplicity),
                (_, Some(offset)) => [-&offset, offset].iter().try_for_each(|offset| add(root(offset), multiplicity)),
                (_, None) => simple_roots(poly, true)?.into_iter().try_for_each(|root| add(root, multiplicity)),
            }
        }
        _ if is_irreducible => simple_roots(poly, true)?.into_iter().try_for_each(|root| add(root, multiplicity)),
        _ => {
            for (factor, count) in poly.squarefree_factors()? {
                if factor.degree() <= 2 {
                    add_roots(factor, count, false, roots)?;
                    continue;
                }
                for value in simple_roots(factor, false)? {
                    insert_sorted(roots, RealRoot { value, multiplicity: count })?;
                }
            }
            Ok(())
        }
    }
}

/// The real roots of a squarefree polynomial, in any order.
fn simple_roots(mut poly: UniPoly, is_irreducible: bool) -> Limited<Vec<Real>> {
    let enclose = |poly: &UniPoly| poly.coefficients().iter().map(Integer::enclosure).collect::<Vec<_>>();
    if let Some(intervals) = isolate_low_degree(&enclose(&poly)) {
        let definition = Definition::Integral { poly: Rc::new(poly), is_irreducible };
        return Ok(intervals
            .into_iter()
            .map(|ends| Real::Algebraic(Algebraic::new(definition.clone(), ends)))
            .collect());
    }
    let isolation = super::bisection::isolate(&poly)?;
    // An exact root may be the end of an interval, where the definition must not vanish.
    for root in &isolation.exact {
        poly = poly.quotient(&UniPoly::vanishing_at(root)).unwrap_or(poly);
    }
    let (enclosures, poly) = (enclose(&poly), Rc::new(poly));
    let mut roots: Vec<Real> = isolation.exact.into_iter().map(Real::from).collect();
    for ends in isolation.intervals {
        let definition = Definition::Integral { poly: poly.clone(), is_irreducible };
        let polished = polish(&enclosures, &ends, poly.sign_at(&ends[0]));
        let is_tight = polished.is_some();
        let number = Algebraic::new(definition, polished.unwrap_or(ends));
        if !is_tight {
            number.refine(EXACT_TEST_BITS / 2)?;
        }
        roots.push(Real::Algebraic(number));
    }
    Ok(roots)
}

/// Narrows an isolating interval by Newton's method in floating point, and proves the result by a
/// change of sign in interval arithmetic.
fn polish(coefficients: &[Interval], ends: &[Rational; 2], sign_below: Sign) -> Option<[Rational; 2]> {
    let inside = [ends[0].enclosure().upper, ends[1].enclosure().lower];
    let ([mut lower, mut upper], mut guess) = (inside, inside[0].midpoint(inside[1]));
    for _ in 0..80 {
        budget::spend(20 + 4 * coefficients.len());
        let step = |(value, slope): (f64, f64), c: &Interval| (value * guess + c.lower, slope * guess + value);
        let (value, slope) = coefficients.iter().rev().fold((0.0, 0.0), step);
        if (value < 0.0) == (sign_below == Sign::Negative) {
            lower = guess;
        } else {
            upper = guess;
        }
        let next = guess - value / slope;
        if (next - guess).abs() <= guess.abs() * 1e-14 {
            guess = next;
            break;
        }
        guess = if lower < next && next < upper { next } else { lower.midpoint(upper) };
    }
    let sign_at = |point: f64| {
        let step = |value: Interval, &c: &Interval| value * Interval::exactly(point) + c;
        coefficients.iter().rev().fold(Interval::ZERO, step).sign()
    };
    [1e-14, 1e-12, 1e-9].into_iter().find_map(|radius| {
        let [from, to] = [guess - guess.abs() * radius, guess + guess.abs() * radius];
        let is_proved =
            inside[0] < from && to < inside[1] && sign_at(from)? == sign_below && sign_at(to)? == -sign_below;
        is_proved.then(|| [from, to].map(Rational::from_float))
    })
}
