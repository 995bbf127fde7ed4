//! Narrowing isolating intervals in ball arithmetic, and the precisions at which that is done.

use super::algebraic::{Algebraic, Definition};
use super::leap::{Pace, Part, cuts};
use crate::algebra::flint::Ball;
use crate::algebra::{Integer, Poly, Rational, Sign};
use crate::budget::{self, Limited, Stop};
use std::rc::Rc;

/// The accuracy at which numbers that still look equal are tested exactly. With the guard bits it fits two words.
pub const EXACT_TEST_BITS: u32 = 90;
/// The accuracy of a new root, at which its floating-point enclosure decides most signs.
pub const FIRST_BITS: u32 = EXACT_TEST_BITS / 2;
/// Arithmetic has this much more precision than the accuracy that it aims at, to cover rounding and cancellation.
const GUARD_BITS: u32 = 32;
/// No precision doubles beyond this, since one operation would then overrun a time limit.
const PRECISION_LIMIT: u32 = 1 << 24;

/// The next precision to try.
pub fn doubled(bits: u32) -> Limited<u32> {
    budget::check()?;
    if bits < PRECISION_LIMIT { Ok(2 * bits) } else { Err(Stop::TooLarge) }
}

/// Enclosures of the values of polynomials, in which `Var(i)` stands for the `i`-th number.
pub fn balls(numbers: &[Rc<Algebraic>], polys: &[Poly], precision: u32) -> Limited<Vec<Ball>> {
    let mut powers: Vec<Vec<Ball>> = vec![Vec::new(); numbers.len()];
    let mut values = Vec::with_capacity(polys.len());
    for poly in polys {
        let mut sum = Ball::zero();
        for term in poly.terms() {
            budget::check()?;
            let mut product = Ball::integer(&term.coefficient, precision);
            for power in term.monomial.powers() {
                let known = &mut powers[power.var.index()];
                if known.is_empty() {
                    known.push(numbers[power.var.index()].ball(precision)?);
                }
                if power.exponent > TABLED_POWERS {
                    product = product.mul(&known[0].pow(power.exponent, precision), precision);
                    continue;
                }
                while known.len() < power.exponent as usize {
                    known.push(known[known.len() - 1].mul(&known[0], precision));
                }
                product = product.mul(&known[power.exponent as usize - 1], precision);
            }
            sum = sum.add(&product, precision);
        }
        values.push(sum);
    }
    Ok(values)
}

/// Powers up to this one are kept in a table. Higher ones mostly come from sparse polynomials.
const TABLED_POWERS: u32 = 256;

impl Algebraic {
    /// An enclosure of about `bits` correct bits.
    fn ball(&self, bits: u32) -> Limited<Ball> {
        self.refine(bits)?;
        let [lower, upper] = self.ends();
        Ok(Ball::spanning(&lower, &upper, bits + GUARD_BITS / 2))
    }

    /// Shrinks the interval to 2^-`bits` of the size of its ends, or of 2^-`bits` if they are smaller.
    pub fn refine(&self, bits: u32) -> Limited<()> {
        if self.accuracy.get() >= bits {
            return Ok(());
        }
        let mut precision = bits + GUARD_BITS;
        while !budget::deep(|| self.refine_with(bits, precision))? {
            precision = doubled(precision)?;
        }
        self.accuracy.set(bits);
        Ok(())
    }

    /// Interval Newton steps, and leaps or bisection where they gain little. False if `precision` is too low.
    fn refine_with(&self, bits: u32, precision: u32) -> Limited<bool> {
        let definition = Enclosed::new(&self.definition(), precision)?;
        let tolerance = Rational::dyadic(&Integer::ONE, -i64::from(bits));
        let mut pace = Pace::START;
        loop {
            budget::check()?;
            let ends = self.ends();
            let size = ends[0].abs().max(ends[1].abs()).max(tolerance.clone());
            if &ends[1] - &ends[0] <= &size * &tolerance {
                return Ok(true);
            }
            if let Some(inner) = definition.newton_step(&ends) {
                self.narrow(inner);
            } else if let Some(inner) = pace.due_leap().and_then(|bits| definition.leap(&ends, bits)) {
                self.narrow(inner);
                pace = pace.after_leap();
            } else if let Some(inner) = definition.bisect(ends) {
                self.narrow(inner);
                pace = pace.after_bisection();
            } else {
                return Ok(false);
            }
        }
    }
}

/// A definition at one precision. Each step takes an isolating interval, and may return a narrower one.
struct Enclosed {
    coefficients: Vec<Ball>,
    slope: Vec<Ball>,
    precision: u32,
}

impl Enclosed {
    fn new(definition: &Definition, precision: u32) -> Limited<Enclosed> {
        let coefficients = match definition {
            Definition::Integral { poly, .. } => {
                Ball::admit(poly.coefficients().len(), precision)?;
                poly.coefficients().iter().map(|exact| Ball::integer(exact, precision)).collect()
            }
            Definition::Relative { base, coefficients } => {
                Ball::admit(coefficients.len(), precision)?;
                balls(base, coefficients, precision)?
            }
        };
        let slope = Ball::derivative(&coefficients, precision);
        Ok(Enclosed { coefficients, slope, precision })
    }

    fn sign_at(&self, point: &Rational) -> Option<Sign> {
        Ball::horner(&self.coefficients, &Ball::rational(point, self.precision), self.precision).sign()
    }

    /// By the mean value theorem the root is `centre - p(centre) / p'(t)` for some `t` in the interval.
    fn newton_step(&self, [lower, upper]: &[Rational; 2]) -> Option<[Rational; 2]> {
        let precision = self.precision;
        let half = Rational::dyadic(&Integer::ONE, -1);
        let centre = Ball::rational(&(&(lower + upper) * &half), precision);
        let steepness = Ball::horner(&self.slope, &Ball::spanning(lower, upper, precision), precision);
        let step = Ball::horner(&self.coefficients, &centre, precision).div(&steepness, precision);
        let [from, to] = centre.sub(&step, precision).ends(precision)?;
        let inner = [from.max(lower.clone()), to.min(upper.clone())];
        (&inner[1] - &inner[0] <= &(upper - lower) * &half).then_some(inner)
    }

    /// Other roots close by keep zero in the enclosure of the slope. A change of sign needs no slope.
    fn leap(&self, ends: &[Rational; 2], bits: u32) -> Option<[Rational; 2]> {
        let inner = Part::guess(&self.coefficients, ends, bits, self.precision)?.with_neighbours(ends);
        (self.sign_at(&inner[0])? != self.sign_at(&inner[1])?).then_some(inner)
    }

    fn bisect(&self, ends: [Rational; 2]) -> Option<[Rational; 2]> {
        let (cut, sign) = cuts(&ends).find_map(|cut| self.sign_at(&cut).map(|sign| (cut, sign)))?;
        let [lower, upper] = ends;
        let sign_below = match self.sign_at(&lower) {
            Some(sign) => sign,
            None => -self.sign_at(&upper)?,
        };
        Some(if sign == sign_below { [cut, upper] } else { [lower, cut] })
    }
}
