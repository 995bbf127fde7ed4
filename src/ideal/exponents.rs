//! Monomials packed into words, in the graded reverse lexicographic order.

use std::cmp::Ordering;

/// The most variables: each has a byte, and so has the total degree.
pub const MAX_VARS: usize = 31;
/// The greatest total degree. The top bit of each byte stays free, so that one sum of two monomials never carries.
pub const MAX_DEGREE: u32 = 127;

/// The top bit of each byte.
const GUARDS: u128 = u128::MAX / 255 * 128;
/// The bytes of the high word below that of the degree.
const BELOW_DEGREE: u128 = u128::MAX >> 8;

/// A monomial. From the most significant byte: the total degree, and the exponents by descending variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Exponents {
    high: u128,
    low: u128,
}

impl Exponents {
    /// The empty product.
    pub const ONE: Exponents = Exponents { high: 0, low: 0 };

    /// A power of a variable, within [`MAX_VARS`] and [`MAX_DEGREE`].
    pub fn power(var: usize, exponent: u32) -> Exponents {
        let exponent = u128::from(exponent);
        let degree = exponent << 120;
        if var < 16 {
            Exponents { high: degree, low: exponent << (8 * var) }
        } else {
            Exponents { high: degree | exponent << (8 * (var - 16)), low: 0 }
        }
    }

    /// The exponent of a variable.
    pub fn of(self, var: usize) -> u32 {
        let word = if var < 16 { self.low } else { self.high };
        u32::from((word >> (8 * (var % 16))) as u8)
    }

    /// The total degree.
    pub fn degree(self) -> u32 {
        (self.high >> 120) as u32
    }

    /// The product.
    #[inline]
    pub fn times(self, other: Exponents) -> Exponents {
        Exponents { high: self.high + other.high, low: self.low + other.low }
    }

    /// The quotient by a divisor.
    #[inline]
    pub fn over(self, divisor: Exponents) -> Exponents {
        Exponents { high: self.high - divisor.high, low: self.low - divisor.low }
    }

    /// Whether `other` is a multiple. A byte that is too small in it borrows its guard.
    #[inline]
    pub fn divides(self, other: Exponents) -> bool {
        ((other.low | GUARDS) - self.low) & ((other.high | GUARDS) - self.high) & GUARDS == GUARDS
    }

    /// The least common multiple, whose degree may pass [`MAX_DEGREE`].
    pub fn lcm(self, other: Exponents) -> Exponents {
        let low = greater_bytes(self.low, other.low);
        let high = greater_bytes(self.high, other.high) & BELOW_DEGREE;
        let degree: u8 = (low + high).to_le_bytes().iter().sum();
        Exponents { high: high | u128::from(degree) << 120, low }
    }
}

fn greater_bytes(a: u128, b: u128) -> u128 {
    let from_a = ((((a | GUARDS) - b) & GUARDS) >> 7) * 255;
    a & from_a | b & !from_a
}

impl Ord for Exponents {
    #[inline]
    fn cmp(&self, other: &Exponents) -> Ordering {
        (self.high ^ BELOW_DEGREE, !self.low).cmp(&(other.high ^ BELOW_DEGREE, !other.low))
    }
}

impl PartialOrd for Exponents {
    #[inline]
    fn partial_cmp(&self, other: &Exponents) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
