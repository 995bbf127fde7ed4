//! Sparse polynomials with integer coefficients.

use crate::fault::{Checked, require};
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg, Sub};

/// The greatest degree of a product that a script or a proof asks for.
const DEGREE_LIMIT: u32 = 100_000;
/// The most machine words that the terms of such a product have before they are collected.
const PRODUCT_LIMIT: u128 = 1 << 28;
/// The most bits of one of its coefficients.
const BIT_LIMIT: u64 = 1 << 23;

/// A real variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

/// A variable with a positive exponent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Power {
    /// The variable.
    pub var: Var,
    /// The exponent.
    pub exponent: u32,
}

/// Powers by descending variable. Compared as lists they are in lexicographic order, which products respect.
type Monomial = Vec<Power>;

/// A sum of distinct monomials in ascending order, each with a coefficient that is not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Poly(Vec<(Monomial, BigInt)>);

fn multiply_into(product: &mut Monomial, mut first: &[Power], second: &[Power]) {
    product.clear();
    for &Power { var, mut exponent } in second {
        while let Some(power) = first.first().filter(|power| power.var >= var) {
            if power.var == var {
                exponent = exponent.checked_add(power.exponent).expect("a degree is past 2^32");
            } else {
                product.push(*power);
            }
            first = &first[1..];
        }
        product.push(Power { var, exponent });
    }
    product.extend_from_slice(first);
}

fn divide(monomial: &[Power], divisor: &[Power]) -> Option<Monomial> {
    let mut quotient = monomial.to_vec();
    for power in divisor {
        let own = quotient.iter_mut().find(|own| own.var == power.var)?;
        own.exponent = own.exponent.checked_sub(power.exponent)?;
    }
    quotient.retain(|power| power.exponent > 0);
    Some(quotient)
}

/// Adds a term times a polynomial to a sum.
fn accumulate(sum: &mut BTreeMap<Monomial, BigInt>, monomial: &[Power], factor: &BigInt, terms: &[(Monomial, BigInt)]) {
    let mut product = Vec::new();
    for (other, coefficient) in terms {
        multiply_into(&mut product, monomial, other);
        match sum.get_mut(&product) {
            Some(known) => *known += factor * coefficient,
            None => drop(sum.insert(product.clone(), factor * coefficient)),
        }
    }
}

impl Poly {
    /// A constant.
    pub fn constant(value: impl Into<BigInt>) -> Poly {
        Poly::from_terms(vec![(Vec::new(), value.into())])
    }

    /// A variable.
    pub fn var(var: Var) -> Poly {
        Poly(vec![(vec![Power { var, exponent: 1 }], BigInt::one())])
    }

    /// A coefficient times some powers.
    pub fn term(coefficient: BigInt, mut powers: Vec<Power>) -> Checked<Poly> {
        powers.sort_by(|a, b| b.cmp(a));
        require(powers.windows(2).all(|pair| pair[0].var != pair[1].var), "a term has a variable twice")?;
        let is_in_range = |power: &Power| (1..=DEGREE_LIMIT).contains(&power.exponent);
        require(powers.iter().all(is_in_range), "an exponent is not between 1 and 100000")?;
        Ok(Poly::from_terms(vec![(powers, coefficient)]))
    }

    fn from_terms(mut terms: Vec<(Monomial, BigInt)>) -> Poly {
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        terms.dedup_by(|later, kept| {
            let is_alike = later.0 == kept.0;
            if is_alike {
                kept.1 += &later.1;
            }
            is_alike
        });
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        Poly(terms)
    }

    /// The sum of any number of polynomials.
    pub fn sum(parts: impl IntoIterator<Item = Poly>) -> Poly {
        Poly::from_terms(parts.into_iter().flat_map(|part| part.0).collect())
    }

    /// The terms, ascending.
    pub fn terms(&self) -> &[(Vec<Power>, BigInt)] {
        &self.0
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The value, if there is no variable.
    pub fn as_constant(&self) -> Option<&BigInt> {
        static ZERO: BigInt = BigInt::ZERO;
        self.0.last().map_or(Some(&ZERO), |(monomial, coefficient)| monomial.is_empty().then_some(coefficient))
    }

    /// The sign of the greatest term.
    pub fn leading_sign(&self) -> Sign {
        self.0.last().map_or(Sign::NoSign, |(_, coefficient)| coefficient.sign())
    }

    fn powers(&self) -> impl Iterator<Item = &Power> {
        self.0.iter().flat_map(|(monomial, _)| monomial)
    }

    /// The variables, ascending.
    pub fn vars(&self) -> Vec<Var> {
        let mut vars: Vec<Var> = self.powers().map(|power| power.var).collect();
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    /// The degree in a variable, which is 0 for the zero polynomial too.
    pub fn degree(&self, var: Var) -> u32 {
        self.powers().filter(|power| power.var == var).map(|power| power.exponent).max().unwrap_or(0)
    }

    /// The coefficients of a variable, from the constant one up to the leading one.
    pub fn coefficients(&self, var: Var) -> Vec<Poly> {
        let mut coefficients = vec![Poly::default(); self.degree(var) as usize + 1];
        for (monomial, coefficient) in &self.0 {
            let exponent = monomial.iter().find(|power| power.var == var).map_or(0, |power| power.exponent);
            let others = monomial.iter().copied().filter(|power| power.var != var).collect();
            coefficients[exponent as usize].0.push((others, coefficient.clone()));
        }
        coefficients
    }

    /// The inverse of [`Poly::coefficients`].
    pub fn from_coefficients(coefficients: &[Poly], var: Var) -> Poly {
        Poly::sum((0..).zip(coefficients).map(|(exponent, coefficient)| {
            if exponent == 0 {
                coefficient.clone()
            } else {
                coefficient * &Poly(vec![(vec![Power { var, exponent }], BigInt::one())])
            }
        }))
    }

    /// The partial derivative.
    pub fn derivative(&self, var: Var) -> Poly {
        let coefficients = (0..).zip(self.coefficients(var)).skip(1);
        let scaled: Vec<Poly> = coefficients.map(|(exponent, poly)| poly.scaled(&BigInt::from(exponent))).collect();
        Poly::from_coefficients(&scaled, var)
    }

    /// The product with an integer.
    pub fn scaled(&self, factor: &BigInt) -> Poly {
        let terms = self.0.iter().filter(|_| !factor.is_zero());
        Poly(terms.map(|(monomial, coefficient)| (monomial.clone(), coefficient * factor)).collect())
    }

    /// The greatest common divisor of the coefficients and `start`.
    pub fn content_with(&self, start: &BigInt) -> BigInt {
        let mut content = start.abs();
        for (_, coefficient) in &self.0 {
            if content.is_one() {
                break;
            }
            // The library's algorithm is slow on numbers of very different size.
            content = if content.is_zero() { coefficient.abs() } else { content.gcd(&(coefficient % &content)) };
        }
        content
    }

    /// The quotient by a divisor of all coefficients.
    pub fn divided_by(mut self, divisor: &BigInt) -> Poly {
        if !divisor.is_one() {
            self.0.iter_mut().for_each(|(_, coefficient)| *coefficient /= divisor);
        }
        self
    }

    /// The positive multiple whose coefficients are coprime.
    pub fn primitive(self) -> Poly {
        let content = self.content_with(&BigInt::ZERO);
        self.divided_by(&content)
    }

    /// The quotient by a polynomial, if that leaves no remainder.
    pub fn exact_quotient(&self, divisor: &Poly) -> Option<Poly> {
        let ((top, leading), lower) = divisor.0.split_last()?;
        let mut rest: BTreeMap<Monomial, BigInt> = self.0.iter().cloned().collect();
        let mut quotient = Vec::new();
        while let Some((monomial, coefficient)) = rest.pop_last() {
            if coefficient.is_zero() {
                continue;
            }
            let (factor, remainder) = coefficient.div_rem(leading);
            let monomial = divide(&monomial, top).filter(|_| remainder.is_zero())?;
            accumulate(&mut rest, &monomial, &-&factor, lower);
            quotient.push((monomial, factor));
        }
        quotient.reverse();
        Some(Poly(quotient))
    }

    /// The value at `var = numerator / denominator`, times the denominator to the degree in `var`.
    pub fn at(&self, var: Var, numerator: &BigInt, denominator: &BigInt) -> Poly {
        let mut coefficients = self.coefficients(var);
        let mut value = coefficients.pop().unwrap_or_default();
        let mut scale = BigInt::one();
        for coefficient in coefficients.iter().rev() {
            scale *= denominator;
            value = Poly::sum([value.scaled(numerator), coefficient.scaled(&scale)]);
        }
        value
    }

    /// The product, unless it is past the limits on size.
    pub fn checked_mul(&self, other: &Poly) -> Checked<Poly> {
        let degree = |poly: &Poly| poly.powers().map(|power| power.exponent).max().unwrap_or(0);
        let bits = |poly: &Poly| poly.0.iter().map(|(_, coefficient)| coefficient.bits()).max().unwrap_or(0);
        let bits = bits(self) + bits(other);
        let words = self.0.len() as u128 * other.0.len() as u128 * u128::from(8 + bits / 64);
        let is_small = degree(self) + degree(other) <= DEGREE_LIMIT && bits <= BIT_LIMIT && words <= PRODUCT_LIMIT;
        require(is_small, "a product is past the limits on size")?;
        Ok(self * other)
    }

    /// A power, unless it is past the limits on size.
    pub fn checked_pow(&self, exponent: u32) -> Checked<Poly> {
        match exponent {
            0 => Ok(Poly::constant(1)),
            1 => Ok(self.clone()),
            _ if exponent % 2 == 1 => self.checked_pow(exponent - 1)?.checked_mul(self),
            _ => self.checked_pow(exponent / 2).and_then(|root| root.checked_mul(&root)),
        }
    }
}

impl Add for &Poly {
    type Output = Poly;
    fn add(self, other: &Poly) -> Poly {
        Poly::sum([self.clone(), other.clone()])
    }
}

impl Sub for &Poly {
    type Output = Poly;
    fn sub(self, other: &Poly) -> Poly {
        Poly::sum([self.clone(), -other.clone()])
    }
}

impl Neg for Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        Poly(self.0.into_iter().map(|(monomial, coefficient)| (monomial, -coefficient)).collect())
    }
}

impl Mul for &Poly {
    type Output = Poly;
    fn mul(self, other: &Poly) -> Poly {
        match (self.as_constant(), other.as_constant()) {
            (Some(factor), _) => return other.scaled(factor),
            (_, Some(factor)) => return self.scaled(factor),
            _ => {}
        }
        let mut sum = BTreeMap::new();
        for (monomial, factor) in &self.0 {
            accumulate(&mut sum, monomial, factor, &other.0);
        }
        Poly(sum.into_iter().filter(|(_, coefficient)| !coefficient.is_zero()).collect())
    }
}
