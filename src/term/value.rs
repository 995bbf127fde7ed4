//! Exact real numbers as users of the library get them.

use crate::algebra::{Integer, Rational, Real, UniPoly};
use crate::budget::{Limited, Stop};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::fmt;

/// An exact real number.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A rational number.
    Rational(BigRational),
    /// An irrational number.
    Algebraic(AlgebraicNumber),
}

/// An irrational root of a polynomial with integer coefficients.
#[derive(Clone, Debug)]
pub struct AlgebraicNumber {
    coefficients: Vec<BigInt>,
    index: usize,
    approximation: f64,
}

impl AlgebraicNumber {
    /// The coefficients of the minimal polynomial, from the constant up: coprime, the last positive.
    pub fn minimal_polynomial(&self) -> &[BigInt] {
        &self.coefficients
    }

    /// The place of the number among the real roots of that polynomial, ascending from 0.
    pub fn root_index(&self) -> usize {
        self.index
    }
}

impl PartialEq for AlgebraicNumber {
    fn eq(&self, other: &AlgebraicNumber) -> bool {
        self.coefficients == other.coefficients && self.index == other.index
    }
}

/// Displays as SMT-LIB writes it, so that it can be read back: `(- (/ 1.0 2.0))`, or a `root-obj`.
impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Rational(n) if n.is_negative() => write!(out, "(- {})", Value::Rational(-n)),
            Value::Rational(n) if n.is_integer() => write!(out, "{}.0", n.numer()),
            Value::Rational(n) => write!(out, "(/ {}.0 {}.0)", n.numer(), n.denom()),
            Value::Algebraic(number) => number.fmt(out),
        }
    }
}

impl fmt::Display for AlgebraicNumber {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("(root-obj (+")?;
        for (exponent, coefficient) in self.coefficients.iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            let power = if exponent == 1 { "x".to_string() } else { format!("(^ x {exponent})") };
            let factor =
                if coefficient.is_negative() { format!("(- {})", -coefficient) } else { coefficient.to_string() };
            match exponent {
                0 => write!(out, " {factor}")?,
                _ if coefficient.is_one() => write!(out, " {power}")?,
                _ => write!(out, " (* {factor} {power})")?,
            }
        }
        write!(out, ") {})", self.index + 1)
    }
}

impl Value {
    pub(crate) fn of(number: &Real) -> Limited<Value> {
        let (poly, index) = number.minimal_form()?;
        Ok(match poly.coefficients() {
            [constant, leading] => Value::Rational((&Rational::new(&-constant, leading)).into()),
            coefficients => Value::Algebraic(AlgebraicNumber {
                coefficients: coefficients.iter().map(BigInt::from).collect(),
                index,
                approximation: number.approximate()?,
            }),
        })
    }

    pub(crate) fn to_real(&self) -> Limited<Real> {
        match self {
            Value::Rational(value) => Ok(Rational::from(value).into()),
            Value::Algebraic(number) => {
                let roots = UniPoly::new(number.coefficients.iter().map(Integer::from).collect()).real_roots(true)?;
                roots
                    .into_iter()
                    .nth(number.index)
                    .map(|root| root.value)
                    .ok_or_else(|| Stop::impossible("a minimal polynomial lacks its root"))
            }
        }
    }

    /// The negative.
    pub(crate) fn negated(self) -> Limited<Value> {
        let AlgebraicNumber { mut coefficients, index, approximation } = match self {
            Value::Rational(number) => return Ok(Value::Rational(-number)),
            Value::Algebraic(number) => number,
        };
        let count = UniPoly::new(coefficients.iter().map(Integer::from).collect()).real_roots(true)?.len();
        // The leading coefficient stays positive, and every other one from there changes its sign.
        coefficients.iter_mut().rev().skip(1).step_by(2).for_each(|coefficient| *coefficient = -&*coefficient);
        Ok(Value::Algebraic(AlgebraicNumber { coefficients, index: count - 1 - index, approximation: -approximation }))
    }

    /// A floating-point number close by.
    pub fn to_f64(&self) -> f64 {
        match self {
            Value::Rational(value) => value.to_f64().unwrap_or(f64::NAN),
            Value::Algebraic(number) => number.approximation,
        }
    }
}
