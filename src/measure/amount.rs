//! Numbers with errors.

use crate::algebra::Rational;
use crate::budget::{Limited, Stop};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use std::ops::Range;

/// The sizes of results that floating point can be trusted with: their squares are in its range too.
pub(super) const RANGE: Range<f64> = 1e-150..1e150;
/// The least relative error of a result that is not exact. It covers the rounding of long sums, and
/// keeps the noise of binary fractions out of the printed digits.
pub(super) const ROUNDING: f64 = 1e-13;

/// A numerical result.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The result.
    pub value: f64,
    /// How far it may be from the truth.
    pub error: f64,
    /// How it was found, which says how far the error can be trusted.
    pub method: Method,
}

impl Estimate {
    /// The least probability that a [`Method::Statistical`] result is within its error.
    pub const CONFIDENCE: f64 = 0.999999;
}

/// How an [`Estimate`] was found, from the surest way to the least sure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Method {
    /// In exact arithmetic. The error is proved, and comes from rounding the result.
    Exact,
    /// By numerical integration. The error is a cautious estimate, not a proof.
    Quadrature,
    /// From random points. The error holds with the probability [`Estimate::CONFIDENCE`].
    Statistical,
}

/// An [`Estimate`] before it is rounded.
pub(super) struct Amount {
    pub value: Rational,
    pub error: Rational,
    pub method: Method,
}

impl Amount {
    pub fn exact(value: Rational) -> Amount {
        Amount { value, error: Rational::ZERO, method: Method::Exact }
    }

    pub fn plus(&self, other: &Amount) -> Amount {
        Amount {
            value: &self.value + &other.value,
            error: &self.error + &other.error,
            method: self.method.max(other.method),
        }
    }

    pub fn times(&self, other: &Amount) -> Amount {
        let value = &self.value * &other.value;
        let largest = &(&self.value.abs() + &self.error) * &(&other.value.abs() + &other.error);
        Amount { error: &largest - &value.abs(), value, method: self.method.max(other.method) }
    }

    /// The same in floating point, if it is in range.
    pub fn estimate(&self) -> Limited<Estimate> {
        let size = &self.value.abs() + &self.error;
        if !size.is_zero() && !RANGE.contains(&size.approximate()) {
            return Err(Stop::TooLarge);
        }
        let nearest = |number: &Rational| BigRational::from(number).to_f64().ok_or(Stop::TooLarge);
        let value = nearest(&self.value)?;
        let is_exact = self.error.is_zero() && Rational::from_float(value) == self.value;
        let error = if is_exact { 0.0 } else { nearest(&self.error)? + ROUNDING * nearest(&size)? };
        Ok(Estimate { value, error, method: self.method })
    }
}
