//! Polynomials with rational coefficients.

use super::{Poly, Var};
use crate::fault::Checked;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed};

/// A polynomial over a positive integer, in lowest terms, so that equal values are equal as data.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    numerator: Poly,
    denominator: BigInt,
}

impl From<Poly> for Fraction {
    fn from(numerator: Poly) -> Fraction {
        Fraction { numerator, denominator: BigInt::one() }
    }
}

impl From<Var> for Fraction {
    fn from(var: Var) -> Fraction {
        Poly::var(var).into()
    }
}

impl From<i32> for Fraction {
    fn from(value: i32) -> Fraction {
        Poly::constant(value).into()
    }
}

impl From<&BigRational> for Fraction {
    fn from(value: &BigRational) -> Fraction {
        Fraction::new(Poly::constant(value.numer().clone()), value.denom())
    }
}

impl Fraction {
    /// The quotient by an integer that is not zero.
    pub fn new(numerator: Poly, denominator: &BigInt) -> Fraction {
        let common = numerator.content_with(denominator) * denominator.signum();
        Fraction { numerator: numerator.divided_by(&common), denominator: denominator / common }
    }

    /// The numerator, which has the sign of the value.
    pub fn numerator(&self) -> &Poly {
        &self.numerator
    }

    /// The value, if there is no variable.
    pub fn as_constant(&self) -> Option<BigRational> {
        Some(BigRational::new_raw(self.numerator.as_constant()?.clone(), self.denominator.clone()))
    }

    /// The sum.
    pub fn sum(parts: &[&Fraction]) -> Fraction {
        let common = parts.iter().fold(BigInt::one(), |common, part| common.lcm(&part.denominator));
        Fraction::new(
            Poly::sum(parts.iter().map(|part| part.numerator.scaled(&(&common / &part.denominator)))),
            &common,
        )
    }

    /// The opposite.
    pub fn negated(&self) -> Fraction {
        Fraction { numerator: -self.numerator.clone(), denominator: self.denominator.clone() }
    }

    /// A positive multiple of the difference.
    pub fn minus(&self, other: &Fraction) -> Poly {
        Poly::sum([self.numerator.scaled(&other.denominator), other.numerator.scaled(&-&self.denominator)])
    }

    /// The product.
    pub fn times(&self, other: &Fraction) -> Checked<Fraction> {
        let denominator =
            Poly::constant(self.denominator.clone()).checked_mul(&Poly::constant(other.denominator.clone()))?;
        Ok(Fraction::new(self.numerator.checked_mul(&other.numerator)?, &denominator.terms()[0].1))
    }

    /// A power.
    pub fn pow(&self, exponent: u32) -> Checked<Fraction> {
        let denominator = Poly::constant(self.denominator.clone()).checked_pow(exponent)?;
        Ok(Fraction { numerator: self.numerator.checked_pow(exponent)?, denominator: denominator.terms()[0].1.clone() })
    }

    /// A positive multiple of `poly` with this in the place of `var`.
    pub fn put_into(&self, poly: &Poly, var: Var) -> Checked<Poly> {
        let mut coefficients = poly.coefficients(var);
        let mut value = coefficients.pop().unwrap_or_default();
        let mut scale = Poly::constant(1);
        for coefficient in coefficients.iter().rev() {
            scale = scale.checked_mul(&Poly::constant(self.denominator.clone()))?;
            value = Poly::sum([value.checked_mul(&self.numerator)?, coefficient * &scale]);
        }
        Ok(value)
    }
}
