//! Rational numbers in lowest terms.

use super::integer::{Integer, power_of_two};
use crate::algebra::{Interval, Sign};
use crate::budget::{self, Limited};
use flint3_sys as c;
use num_rational::BigRational;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A fraction with a positive denominator and no common factor, laid out as FLINT's `fmpq`.
#[repr(C)]
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational {
    numerator: Integer,
    denominator: Integer,
}

type Binary = unsafe extern "C" fn(*mut c::fmpq, *const c::fmpq, *const c::fmpq);

impl Rational {
    /// Zero.
    pub const ZERO: Rational = Rational { numerator: Integer::ZERO, denominator: Integer::ONE };
    /// One.
    pub const ONE: Rational = Rational { numerator: Integer::ONE, denominator: Integer::ONE };

    pub(super) fn raw(&self) -> *const c::fmpq {
        std::ptr::from_ref(self).cast()
    }

    /// The quotient of two integers, the second not zero.
    pub fn new(numerator: &Integer, denominator: &Integer) -> Rational {
        assert!(!denominator.is_zero());
        let mut common = numerator.gcd(denominator);
        if denominator.sign() == Sign::Negative {
            common = -&common;
        }
        Rational { numerator: numerator.div_exact(&common), denominator: denominator.div_exact(&common) }
    }

    /// `mantissa * 2^exponent`.
    pub fn dyadic(mantissa: &Integer, exponent: i64) -> Rational {
        if exponent >= 0 {
            return mantissa.shifted(exponent as u64).into();
        }
        let mut result = Rational::ZERO;
        let whole = Rational::from(mantissa.clone());
        // SAFETY: both are valid `fmpq` values.
        unsafe { c::fmpq_div_2exp((&raw mut result).cast(), whole.raw(), exponent.unsigned_abs()) };
        result
    }

    /// The fraction that has this residue and whose parts are both below the root of half the modulus, if there is one.
    pub fn with_residue(residue: &Integer, modulus: &Integer) -> Option<Rational> {
        if modulus.bits() <= 2 {
            return None;
        }
        let least = residue - &(&residue.div_floor(&modulus.abs()) * &modulus.abs());
        budget::spend(500 + 20 * modulus.words().pow(2));
        let mut result = Rational::ZERO;
        // SAFETY: all are initialised, the modulus is above 2, and the residue lies from 0 to below it.
        let found = unsafe { c::fmpq_reconstruct_fmpz((&raw mut result).cast(), least.raw(), modulus.abs().raw()) };
        (found != 0).then_some(result)
    }

    /// The exact value of a finite floating-point number.
    pub fn from_float(value: f64) -> Rational {
        let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
        Rational::dyadic(&(mantissa as i64 * i64::from(sign)).into(), exponent.into())
    }

    /// The numerator, which carries the sign.
    pub fn numerator(&self) -> &Integer {
        &self.numerator
    }

    /// The positive denominator.
    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// Whether this is a whole number.
    pub fn is_integer(&self) -> bool {
        self.denominator.is_one()
    }

    /// The sign.
    pub fn sign(&self) -> Sign {
        self.numerator.sign()
    }

    /// The absolute value.
    pub fn abs(&self) -> Rational {
        Rational { numerator: self.numerator.abs(), denominator: self.denominator.clone() }
    }

    /// The binary digits of numerator and denominator together.
    pub fn bits(&self) -> usize {
        self.numerator.bits() + self.denominator.bits()
    }

    /// The greatest integer that is not greater.
    pub fn floor(&self) -> Integer {
        self.numerator.div_floor(&self.denominator)
    }

    /// A power, unless it is too long.
    pub fn checked_pow(&self, exponent: u32) -> Limited<Rational> {
        let numerator = self.numerator.checked_pow(exponent)?;
        let denominator = self.denominator.checked_pow(exponent)?;
        Ok(Rational { numerator, denominator })
    }

    /// Adds `a * b`.
    #[inline]
    pub fn add_product(&mut self, a: &Rational, b: &Rational) {
        if b.is_zero() {
            return;
        }
        if self.is_integer() && a.is_integer() && b.is_integer() {
            self.numerator.add_product(&a.numerator, &b.numerator);
        } else {
            *self = &*self + &(a * b);
        }
    }

    /// A power whose length the caller has bounded.
    pub fn pow(&self, exponent: u32) -> Rational {
        Rational { numerator: self.numerator.pow(exponent), denominator: self.denominator.pow(exponent) }
    }

    /// The fraction with the smallest denominator in the closed interval between the two.
    pub fn simplest_within(&self, other: &Rational) -> Rational {
        self.apply(c::fmpq_simplest_between, other)
    }

    /// A floating-point enclosure.
    pub fn enclosure(&self) -> Interval {
        if self.is_integer() {
            return self.numerator.enclosure();
        }
        if self.numerator.small().is_some() && self.denominator.small().is_some() {
            return self.numerator.enclosure() / self.denominator.enclosure();
        }
        let (above, up) = self.numerator.split();
        let (below, down) = self.denominator.split();
        above / below * power_of_two(up - down)
    }

    /// A floating-point number close by.
    pub fn approximate(&self) -> f64 {
        self.enclosure().middle()
    }

    fn apply(&self, operation: Binary, other: &Rational) -> Rational {
        // The gcd that keeps the result in lowest terms takes most of the time.
        let words = (self.bits() + other.bits()) / 128;
        budget::spend(40 + words * (150 + 8 * words.min(200)));
        let mut result = Rational::ZERO;
        // SAFETY: all three are valid `fmpq` values; `div` has checked its divisor.
        unsafe { operation((&raw mut result).cast(), self.raw(), other.raw()) };
        result
    }
}

impl Default for Rational {
    fn default() -> Rational {
        Rational::ZERO
    }
}

impl From<Integer> for Rational {
    fn from(numerator: Integer) -> Rational {
        Rational { numerator, denominator: Integer::ONE }
    }
}

impl From<i64> for Rational {
    fn from(value: i64) -> Rational {
        Integer::from(value).into()
    }
}

impl From<&Rational> for BigRational {
    fn from(value: &Rational) -> BigRational {
        BigRational::new_raw(value.numerator().into(), value.denominator().into())
    }
}

impl From<&BigRational> for Rational {
    fn from(value: &BigRational) -> Rational {
        Rational::new(&value.numer().into(), &value.denom().into())
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Rational) -> Ordering {
        if self.is_integer() && other.is_integer() {
            return self.numerator.cmp(&other.numerator);
        }
        let parts = [&self.numerator, &self.denominator, &other.numerator, &other.denominator];
        if let [Some(a), Some(b), Some(c), Some(d)] = parts.map(Integer::small) {
            return (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)));
        }
        // SAFETY: both are valid `fmpq` values.
        unsafe { c::fmpq_cmp(self.raw(), other.raw()) }.cmp(&0)
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Rational) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_integer() {
            write!(out, "{}", self.numerator)
        } else {
            write!(out, "{}/{}", self.numerator, self.denominator)
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl Neg for &Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        Rational { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

impl Div for &Rational {
    type Output = Rational;
    fn div(self, divisor: &Rational) -> Rational {
        assert!(!divisor.is_zero());
        self.apply(c::fmpq_div, divisor)
    }
}

macro_rules! arithmetic {
    ($Op:ident $op:ident $flint:ident) => {
        impl $Op for &Rational {
            type Output = Rational;
            #[inline]
            fn $op(self, other: &Rational) -> Rational {
                if self.is_integer() && other.is_integer() {
                    return $Op::$op(&self.numerator, &other.numerator).into();
                }
                self.apply(c::$flint, other)
            }
        }
    };
}

arithmetic!(Add add fmpq_add);
arithmetic!(Sub sub fmpq_sub);
arithmetic!(Mul mul fmpq_mul);
