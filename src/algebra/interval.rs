//! Floating-point intervals with outward rounding: the first and cheapest try at every sign.

use super::Sign;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A closed interval that encloses a real number. Its ends are never NaN, and are infinite only
/// on their own side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    /// At most the number.
    pub lower: f64,
    /// At least the number.
    pub upper: f64,
}

/// Covers the error of a result that underflowed.
const TINY: f64 = 1e-290;

impl Interval {
    /// Exactly zero. Sums and products keep it exact.
    pub const ZERO: Interval = Interval::exactly(0.0);
    /// The whole line.
    pub const ALL: Interval = Interval { lower: f64::NEG_INFINITY, upper: f64::INFINITY };

    /// A finite floating-point number.
    pub const fn exactly(value: f64) -> Interval {
        Interval { lower: value, upper: value }
    }

    /// Encloses ends that each carry the error of one rounding.
    #[inline]
    pub fn outward(lower: f64, upper: f64) -> Interval {
        let (lower, upper) = (lower.min(f64::MAX), upper.max(f64::MIN));
        Interval {
            lower: lower - (lower.abs() * f64::EPSILON + TINY),
            upper: upper + (upper.abs() * f64::EPSILON + TINY),
        }
    }

    /// The sign of the enclosed number, if the interval shows it.
    #[inline]
    pub fn sign(self) -> Option<Sign> {
        if self.lower > 0.0 {
            Some(Sign::Positive)
        } else if self.upper < 0.0 {
            Some(Sign::Negative)
        } else {
            (self == Interval::ZERO).then_some(Sign::Zero)
        }
    }

    /// A finite guess at the enclosed number.
    pub fn middle(self) -> f64 {
        self.lower.max(f64::MIN) / 2.0 + self.upper.min(f64::MAX) / 2.0
    }

    /// The numbers that lie in both, if there are any.
    pub fn intersection(self, other: Interval) -> Option<Interval> {
        let common = Interval { lower: self.lower.max(other.lower), upper: self.upper.min(other.upper) };
        (common.lower <= common.upper).then_some(common)
    }

    /// Whether both ends are finite.
    pub fn is_finite(self) -> bool {
        self.lower.is_finite() && self.upper.is_finite()
    }

    /// Encloses a power.
    #[inline]
    pub fn pow(self, exponent: u32) -> Interval {
        match exponent {
            0 => Interval::exactly(1.0),
            1 => self,
            _ => {
                let half = self.pow(exponent / 2);
                if exponent % 2 == 1 { half * half * self } else { half * half }
            }
        }
    }

    /// Encloses the powers of all numbers in an interval that may be wide.
    pub fn tight_pow(self, exponent: u32) -> Interval {
        let Interval { lower, upper } = self;
        let at = |end: f64| {
            if end.is_finite() { Interval::exactly(end).pow(exponent) } else { Interval { lower: end, upper: end } }
        };
        if exponent % 2 == 1 {
            return Interval { lower: at(lower).lower, upper: at(upper).upper };
        }
        Interval { lower: at(lower.max(-upper).max(0.0)).lower.max(0.0), upper: at(upper.max(-lower)).upper }
    }

    /// Encloses the square root of a number that is known not to be negative.
    pub fn sqrt(self) -> Interval {
        Interval::outward(self.lower.max(0.0).sqrt(), self.upper.max(0.0).sqrt())
    }

    /// Encloses the four results of an operation on the ends. `0 * inf` is NaN, which `min` and
    /// `max` pass over: an infinite end stands for a finite number, so another result covers it.
    #[inline]
    fn hull(a: f64, b: f64, c: f64, d: f64) -> Interval {
        Interval::outward(a.min(b).min(c.min(d)), a.max(b).max(c.max(d)))
    }
}

impl Neg for Interval {
    type Output = Interval;
    fn neg(self) -> Interval {
        Interval { lower: -self.upper, upper: -self.lower }
    }
}

impl Add for Interval {
    type Output = Interval;
    #[inline]
    fn add(self, other: Interval) -> Interval {
        if self == Interval::ZERO {
            other
        } else if other == Interval::ZERO {
            self
        } else {
            Interval::outward(self.lower + other.lower, self.upper + other.upper)
        }
    }
}

impl Sub for Interval {
    type Output = Interval;
    fn sub(self, other: Interval) -> Interval {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Interval;
    #[inline]
    fn mul(self, other: Interval) -> Interval {
        if self == Interval::ZERO || other == Interval::ZERO {
            return Interval::ZERO;
        }
        let (Interval { lower: a, upper: b }, Interval { lower: c, upper: d }) = (self, other);
        Interval::hull(a * c, a * d, b * c, b * d)
    }
}

impl Div for Interval {
    type Output = Interval;
    fn div(self, other: Interval) -> Interval {
        if !self.is_finite() || matches!(other.sign(), None | Some(Sign::Zero)) {
            return Interval::ALL;
        }
        let (Interval { lower: a, upper: b }, Interval { lower: c, upper: d }) = (self, other);
        Interval::hull(a / c, a / d, b / c, b / d)
    }
}
