//! Polynomials in interval arithmetic.

use super::{Monomial, Poly, Power};
use crate::algebra::Interval;

impl Monomial {
    /// Encloses the product with a coefficient, given an enclosure of each power of a variable.
    #[inline]
    pub fn enclose(&self, coefficient: Interval, power: impl Fn(Power) -> Interval) -> Interval {
        self.powers().iter().fold(coefficient, |product, &own| product * power(own))
    }
}

impl Poly {
    /// Encloses the value, given enclosures of the coefficients and of each power of a variable.
    #[inline]
    pub fn enclose(&self, coefficients: impl Iterator<Item = Interval>, power: impl Fn(Power) -> Interval) -> Interval {
        let mut sum = Interval::ZERO;
        for (term, coefficient) in self.terms().iter().zip(coefficients) {
            sum = sum + term.monomial.enclose(coefficient, &power);
            if sum == Interval::ALL {
                break;
            }
        }
        sum
    }
}
