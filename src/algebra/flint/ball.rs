//! Balls: midpoints of any precision with rigorous radii (Arb).

use super::{Integer, Rational};
use crate::algebra::Sign;
use crate::budget::{self, Limited};
use flint3_sys as c;
use std::mem::MaybeUninit;

/// An enclosure of a real number. Operations take the precision of their result in bits.
pub struct Ball(c::arb_struct);

/// A ball has exact ends only within 2^-this and 2^this, since they are written out in full.
const EXPONENT_LIMIT: u64 = 1 << 26;
/// Work on a polynomial of balls holds about this many copies of it: itself, its derivative, and a shifted one.
const WORKING_COPIES: usize = 3;

type Binary = unsafe extern "C" fn(*mut c::arb_struct, *const c::arb_struct, *const c::arb_struct, i64);

impl Ball {
    /// Exactly zero.
    pub fn zero() -> Ball {
        let mut raw = MaybeUninit::zeroed();
        // SAFETY: `arb_init` makes the zeroed memory a valid ball.
        unsafe {
            c::arb_init(raw.as_mut_ptr());
            Ball(raw.assume_init())
        }
    }

    /// Encloses an integer.
    pub fn integer(value: &Integer, precision: u32) -> Ball {
        let mut result = Ball::zero();
        // SAFETY: both are initialised.
        unsafe { c::arb_set_round_fmpz(&mut result.0, value.raw(), precision.into()) };
        result
    }

    /// Encloses a rational number.
    pub fn rational(value: &Rational, precision: u32) -> Ball {
        Ball::spend(precision);
        let mut result = Ball::zero();
        // SAFETY: both are initialised.
        unsafe { c::arb_set_fmpq(&mut result.0, value.raw(), precision.into()) };
        result
    }

    /// Encloses an interval.
    pub fn spanning(lower: &Rational, upper: &Rational, precision: u32) -> Ball {
        Ball::rational(lower, precision).apply(c::arb_union, &Ball::rational(upper, precision), precision)
    }

    /// Fails if there is no room to work on a polynomial of `length` balls.
    pub fn admit(length: usize, precision: u32) -> Limited<()> {
        budget::reserve(WORKING_COPIES * length * (size_of::<Ball>() + precision as usize / 8))
    }

    /// The value of ascending coefficients at a point.
    pub fn horner(coefficients: &[Ball], point: &Ball, precision: u32) -> Ball {
        let step = |value: Ball, coefficient: &Ball| value.mul(point, precision).add(coefficient, precision);
        coefficients.iter().rev().fold(Ball::zero(), step)
    }

    /// The ascending coefficients of the derivative.
    pub fn derivative(coefficients: &[Ball], precision: u32) -> Vec<Ball> {
        let scale = |(exponent, coefficient): (i64, &Ball)| {
            coefficient.mul(&Ball::integer(&exponent.into(), precision), precision)
        };
        (0..).zip(coefficients).skip(1).map(scale).collect()
    }

    fn spend(precision: u32) {
        let words = precision as usize / 64;
        budget::spend(50 + words * words.min(100));
    }

    fn apply(&self, operation: Binary, other: &Ball, precision: u32) -> Ball {
        Ball::spend(precision);
        let mut result = Ball::zero();
        // SAFETY: all three are initialised. Division by a ball around zero gives an infinite ball.
        unsafe { operation(&mut result.0, &self.0, &other.0, precision.into()) };
        result
    }

    /// Encloses the sum.
    pub fn add(&self, other: &Ball, precision: u32) -> Ball {
        self.apply(c::arb_add, other, precision)
    }

    /// Encloses the difference.
    pub fn sub(&self, other: &Ball, precision: u32) -> Ball {
        self.apply(c::arb_sub, other, precision)
    }

    /// Encloses the product.
    pub fn mul(&self, other: &Ball, precision: u32) -> Ball {
        self.apply(c::arb_mul, other, precision)
    }

    /// Encloses the quotient.
    pub fn div(&self, other: &Ball, precision: u32) -> Ball {
        self.apply(c::arb_div, other, precision)
    }

    /// Encloses a power.
    pub fn pow(&self, exponent: u32, precision: u32) -> Ball {
        Ball::spend(precision);
        let mut result = Ball::zero();
        // SAFETY: both are initialised.
        unsafe { c::arb_pow_ui(&mut result.0, &self.0, exponent.into(), precision.into()) };
        result
    }

    /// Adds `a * b`.
    pub fn add_product(&mut self, a: &Ball, b: &Ball, precision: u32) {
        Ball::spend(precision);
        // SAFETY: all three are initialised.
        unsafe { c::arb_addmul(&mut self.0, &a.0, &b.0, precision.into()) };
    }

    /// The sign, if the ball lies wholly on one side of zero.
    pub fn sign(&self) -> Option<Sign> {
        // SAFETY: `self` is initialised.
        if unsafe { c::arb_is_positive(&self.0) } != 0 {
            return Some(Sign::Positive);
        }
        // SAFETY: as above.
        (unsafe { c::arb_is_negative(&self.0) } != 0).then_some(Sign::Negative)
    }

    /// Ends of about `precision` bits that lie strictly outside the ball; `None` if it is infinite or extreme.
    pub fn ends(&self, precision: u32) -> Option<[Rational; 2]> {
        // An inexact 1 keeps the radius from being far finer than the midpoint.
        let mut one = Ball::integer(&Integer::ONE, precision);
        // SAFETY: `one` is initialised.
        unsafe { c::arb_add_error_2exp_si(&mut one.0, -i64::from(precision)) };
        let wider = self.mul(&one, precision);
        let mut lower = Integer::ZERO;
        let mut upper = Integer::ZERO;
        let mut exponent = Integer::ZERO;
        // An exponent that is a pointer reads as a huge number.
        if wider.0.mid.exp.unsigned_abs().max(wider.0.rad.exp.unsigned_abs()) > EXPONENT_LIMIT {
            return None;
        }
        // SAFETY: everything is initialised, and the ends are read only from a finite ball.
        unsafe {
            if c::arb_is_finite(&wider.0) == 0 {
                return None;
            }
            c::arb_get_interval_fmpz_2exp(lower.raw_mut(), upper.raw_mut(), exponent.raw_mut(), &wider.0);
        }
        let exponent = if lower == upper { -i64::from(precision) } else { exponent.small()? };
        Some([&lower - &Integer::ONE, &upper + &Integer::ONE].map(|end| Rational::dyadic(&end, exponent)))
    }
}

impl Clone for Ball {
    fn clone(&self) -> Ball {
        let mut result = Ball::zero();
        // SAFETY: both are initialised.
        unsafe { c::arb_set(&mut result.0, &self.0) };
        result
    }
}

impl Drop for Ball {
    fn drop(&mut self) {
        // SAFETY: `self` owns the value and is not used again.
        unsafe { c::arb_clear(&mut self.0) };
        super::caches::free_with_thread();
    }
}
