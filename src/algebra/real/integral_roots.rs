//! The real roots of a polynomial with integer coefficients.

use super::algebraic::{Algebraic, Definition, Irreducibility};
use super::descartes::isolate_low_degree;
use super::refine::FIRST_BITS;
use super::{Real, RealRoot, insert_sorted};
use crate::algebra::{Integer, Interval, Rational, Sign, UniPoly};
use crate::budget::{self, Limited, Stop};
use std::rc::Rc;

/// The most steps of Newton's method in floating point. Even bisection uses up a mantissa in fewer.
const POLISHING_STEPS: usize = 80;
/// The relative radii at which a polished root is tried: from a little above rounding noise, to the widest that
/// still decides most signs. A step below the first ends the polishing.
const POLISHED_RADII: [f64; 3] = [1e-14, 1e-12, 1e-9];

impl UniPoly {
    /// The real roots, ascending; none for a constant. `is_irreducible` saves work where it is known.
    pub fn real_roots(self, is_irreducible: bool) -> Limited<Vec<RealRoot>> {
        self.roots(if is_irreducible { Irreducibility::Known } else { Irreducibility::Unknown })
    }

    pub(super) fn roots(self, irreducibility: Irreducibility) -> Limited<Vec<RealRoot>> {
        let mut roots = Vec::new();
        if self.degree() <= 2 || irreducibility == Irreducibility::Known {
            add_roots(self, 1, irreducibility, &mut roots)?;
        } else {
            for (factor, multiplicity) in self.squarefree_factors()? {
                add_roots(factor, multiplicity, Irreducibility::Unknown, &mut roots)?;
            }
        }
        Ok(roots)
    }
}

/// Adds the roots of a factor that is squarefree, or else at most quadratic.
fn add_roots(factor: UniPoly, mut multiplicity: u32, known: Irreducibility, roots: &mut Vec<RealRoot>) -> Limited<()> {
    budget::step(100)?;
    let values = match factor.coefficients() {
        [] | [_] => Vec::new(),
        [constant, leading] => vec![Rational::new(&-constant, leading).into()],
        [c, b, a] => {
            let discriminant = &(b * b) - &(&(a * c) * &Integer::from(4));
            let root = |offset: &Integer| Real::from(Rational::new(&(offset - b), &(a + a)));
            match (discriminant.sign(), discriminant.exact_sqrt()) {
                (Sign::Negative, _) => Vec::new(),
                (Sign::Zero, _) => {
                    multiplicity *= 2;
                    vec![root(&Integer::ZERO)]
                }
                (_, Some(offset)) => vec![root(&-&offset), root(&offset)],
                (_, None) => simple_roots(factor, Irreducibility::Known)?,
            }
        }
        _ => simple_roots(factor, known)?,
    };
    for value in values {
        insert_sorted(roots, RealRoot { value, multiplicity })?;
    }
    Ok(())
}

fn enclose(poly: &UniPoly) -> Vec<Interval> {
    poly.coefficients().iter().map(Integer::enclosure).collect()
}

/// The real roots of a squarefree polynomial, in any order.
fn simple_roots(mut poly: UniPoly, irreducibility: Irreducibility) -> Limited<Vec<Real>> {
    if let Some(intervals) = isolate_low_degree(&enclose(&poly)) {
        let definition = Definition::Integral { poly: Rc::new(poly), irreducibility };
        let root = |ends| Real::Algebraic(Algebraic::new(definition.clone(), ends));
        return Ok(intervals.into_iter().map(root).collect());
    }
    let isolation = super::bisection::isolate(&poly)?;
    // An exact root may be the end of an interval, where the definition must not vanish.
    for root in &isolation.exact {
        let quotient = poly.quotient(&UniPoly::vanishing_at(root))?;
        poly = quotient.ok_or_else(|| Stop::impossible("an exact root gives no factor"))?;
    }
    let enclosures = enclose(&poly);
    let poly = Rc::new(poly);
    let mut roots: Vec<Real> = isolation.exact.into_iter().map(Real::from).collect();
    for ends in isolation.intervals {
        let definition = Definition::Integral { poly: poly.clone(), irreducibility };
        let number = match polish(&enclosures, &ends, poly.sign_at(&ends[0])?) {
            Some(tight) => Algebraic::new(definition, tight),
            None => {
                let number = Algebraic::new(definition, ends);
                number.refine(FIRST_BITS)?;
                number
            }
        };
        roots.push(Real::Algebraic(number));
    }
    Ok(roots)
}

/// Narrows an isolating interval in floating point, and proves the result by a change of sign in interval arithmetic.
fn polish(coefficients: &[Interval], ends: &[Rational; 2], sign_below: Sign) -> Option<[Rational; 2]> {
    let inside = Interval { lower: ends[0].enclosure().upper, upper: ends[1].enclosure().lower };
    let guess = guess_root(coefficients, inside, sign_below);
    let sign_at = |point: f64| {
        let step = |value: Interval, &coefficient: &Interval| value * Interval::exactly(point) + coefficient;
        coefficients.iter().rev().fold(Interval::ZERO, step).sign()
    };
    for radius in POLISHED_RADII {
        let from = guess - guess.abs() * radius;
        let to = guess + guess.abs() * radius;
        let is_inside = inside.lower < from && to < inside.upper;
        if is_inside && sign_at(from) == Some(sign_below) && sign_at(to) == Some(-sign_below) {
            return Some([from, to].map(Rational::from_float));
        }
    }
    None
}

/// Newton's method, which bisects whenever a step would leave the bracket.
fn guess_root(coefficients: &[Interval], mut bracket: Interval, sign_below: Sign) -> f64 {
    let mut guess = bracket.lower.midpoint(bracket.upper);
    for _ in 0..POLISHING_STEPS {
        budget::spend(20 + 4 * coefficients.len());
        let mut value = 0.0;
        let mut slope = 0.0;
        for coefficient in coefficients.iter().rev() {
            slope = slope * guess + value;
            value = value * guess + coefficient.lower;
        }
        if (value < 0.0) == (sign_below == Sign::Negative) {
            bracket.lower = guess;
        } else {
            bracket.upper = guess;
        }
        let next = guess - value / slope;
        if (next - guess).abs() <= guess.abs() * POLISHED_RADII[0] {
            return next;
        }
        let is_inside = bracket.lower < next && next < bracket.upper;
        guess = if is_inside { next } else { bracket.lower.midpoint(bracket.upper) };
    }
    guess
}
