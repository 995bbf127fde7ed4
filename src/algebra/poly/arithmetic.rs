//! Sums, products, substitution and pseudo-division of polynomials.

use super::{Monomial, Poly, Power, Summand, Var};
use crate::algebra::flint::Ring;
use crate::algebra::{Integer, Rational};
use crate::budget::{self, Limited, Stop};
use smallvec::SmallVec;
use std::cmp::Ordering;
use std::ops::{Add, Neg, Sub};

/// From this many pairs of terms on, FLINT's product repays the conversion.
const PAIRS_FOR_FLINT: usize = 100;
/// With this many variables, FLINT's exponent vectors are longer than our sparse ones by too much.
const VARS_FOR_FLINT: usize = 32;
/// No degree may pass this, which keeps exponents from overflowing and dense forms in memory.
const DEGREE_LIMIT: u32 = 1 << 22;

/// The most bits of a power of a value. One gcd of longer numbers would overrun a time limit.
const BIT_LIMIT: usize = 1 << 22;
/// Up to this degree, all powers of a value are computed ahead.
const TABLE_DEGREE: u32 = 100;

impl Poly {
    fn merged(&self, other: &Poly, map: impl Fn(&Integer) -> Integer) -> Poly {
        budget::spend(30 + 20 * (self.terms.len() + other.terms.len()));
        let mut a = self.terms();
        let mut b = other.terms();
        let mapped = |term: &Summand| Summand { monomial: term.monomial.clone(), coefficient: map(&term.coefficient) };
        let mut terms = Vec::with_capacity(a.len() + b.len());
        while let (Some(x), Some(y)) = (a.first(), b.first()) {
            let order = x.monomial.cmp(&y.monomial);
            let mut term = if order == Ordering::Greater { x.clone() } else { mapped(y) };
            if order == Ordering::Equal {
                term.coefficient += &x.coefficient;
            }
            if !term.coefficient.is_zero() {
                terms.push(term);
            }
            a = &a[usize::from(order.is_ge())..];
            b = &b[usize::from(order.is_le())..];
        }
        terms.extend_from_slice(a);
        terms.extend(b.iter().map(mapped));
        Poly { terms }
    }

    /// The product with an integer.
    pub fn scaled(&self, factor: &Integer) -> Poly {
        self.times_term(factor, &Monomial::default())
    }

    /// The product with an integer, in the same memory.
    pub fn into_scaled(mut self, factor: &Integer) -> Poly {
        if factor.is_zero() {
            return Poly::ZERO;
        }
        if !factor.is_one() {
            budget::spend(5 * self.terms.len());
            for term in &mut self.terms {
                term.coefficient *= factor;
            }
        }
        self
    }

    /// The product with one term.
    pub fn times_term(&self, coefficient: &Integer, monomial: &Monomial) -> Poly {
        if coefficient.is_zero() {
            return Poly::ZERO;
        }
        budget::spend(30 + 25 * self.terms.len());
        let times =
            |t: &Summand| Summand { monomial: t.monomial.times(monomial), coefficient: &t.coefficient * coefficient };
        Poly { terms: self.terms.iter().map(times).collect() }
    }

    /// The product.
    pub fn mul(&self, other: &Poly) -> Limited<Poly> {
        budget::check()?;
        if self.total_degree() + other.total_degree() > DEGREE_LIMIT {
            return Err(Stop::TooLarge);
        }
        let (short, long) = if self.terms.len() <= other.terms.len() { (self, other) } else { (other, self) };
        let pairs = short.terms.len() * long.terms.len();
        let bits = short.bits() + long.bits();
        Integer::admit(bits)?;
        // The terms of the product before like ones are summed, and the sort's copy of them.
        let bytes = pairs.saturating_mul(2 * size_of::<Summand>() + bits / 8);
        if let [term] = short.terms() {
            budget::reserve(bytes)?;
            return Ok(long.times_term(&term.coefficient, &term.monomial));
        }
        if pairs >= PAIRS_FOR_FLINT && short.terms.len() > 2 && long.degrees().len() < VARS_FOR_FLINT {
            let ring = Ring::of([short, long]);
            return ring.import(short).mul(&ring.import(long))?.export();
        }
        budget::reserve(bytes)?;
        let mut terms = Vec::new();
        for term in short.terms() {
            budget::check()?;
            terms.extend(long.times_term(&term.coefficient, &term.monomial).terms);
        }
        Ok(Poly::from_terms(terms))
    }

    /// A power.
    pub fn pow(&self, exponent: u32) -> Limited<Poly> {
        match exponent {
            0 => Ok(Poly::constant(1)),
            1 => Ok(self.clone()),
            _ => {
                let half = self.pow(exponent / 2)?;
                let square = half.mul(&half)?;
                if exponent % 2 == 1 { square.mul(self) } else { Ok(square) }
            }
        }
    }

    /// The value at `var = numerator / denominator`, times the denominator to the degree in `var`.
    pub fn substitute(&self, var: Var, numerator: &Poly, denominator: &Poly) -> Limited<Poly> {
        self.admit_dense(var)?;
        let mut coefficients = self.coefficients(var);
        let mut value = coefficients.pop().unwrap_or_default();
        let mut scale = Poly::constant(1);
        for coefficient in coefficients.iter().rev() {
            scale = scale.mul(denominator)?;
            value = &value.mul(numerator)? + &coefficient.mul(&scale)?;
        }
        Ok(value)
    }

    /// A positive multiple of the polynomial with rational values put in for some variables.
    /// `degrees` are those of [`Poly::degrees`].
    pub fn specialise<'v>(&self, degrees: &[Power], value: impl Fn(Var) -> Option<&'v Rational>) -> Limited<Poly> {
        let mut terms: Vec<Summand> = Vec::new();
        self.for_each_specialised(degrees, &value, |monomial, coefficient| {
            let rest = monomial.powers().iter().copied().filter(|power| value(power.var).is_none());
            let monomial = Monomial::from_descending(rest);
            match terms.last_mut() {
                Some(last) if last.monomial == monomial => last.coefficient += &coefficient,
                _ => terms.push(Summand { monomial, coefficient }),
            }
        })?;
        Ok(Poly::from_terms(terms))
    }

    /// Visits each term's monomial with its coefficient after the values are put in, all over one
    /// positive common denominator.
    pub fn for_each_specialised<'v>(
        &self,
        degrees: &[Power],
        value: impl Fn(Var) -> Option<&'v Rational>,
        mut visit: impl FnMut(&Monomial, Integer),
    ) -> Limited<()> {
        self.visit_specialised(degrees, &value, &mut visit)
    }

    /// This is long and has many callers, so it is not generic: one copy is quicker to compile and to load.
    fn visit_specialised<'v>(
        &self,
        degrees: &[Power],
        value: &dyn Fn(Var) -> Option<&'v Rational>,
        visit: &mut dyn FnMut(&Monomial, Integer),
    ) -> Limited<()> {
        // For each variable with a fractional value n/d, the products n^e d^(degree - e). For a
        // high degree their table would be huge, so each is computed when it is needed.
        let mut tables: SmallVec<[(Var, usize); 8]> = SmallVec::new();
        let mut products: SmallVec<[Integer; 24]> = SmallVec::new();
        let mut untabled = Vec::new();
        for power in degrees {
            if value(power.var).is_some_and(|value| value.bits().saturating_mul(power.exponent as usize) > BIT_LIMIT) {
                return Err(Stop::TooLarge);
            }
            if let Some(fraction) = value(power.var).filter(|value| !value.is_integer()) {
                if power.exponent > TABLE_DEGREE {
                    untabled.push((*power, fraction));
                    continue;
                }
                tables.push((power.var, products.len()));
                let mut product = fraction.denominator().pow(power.exponent);
                for _ in 0..power.exponent {
                    budget::check()?;
                    let next = &product.div_exact(fraction.denominator()) * fraction.numerator();
                    products.push(std::mem::replace(&mut product, next));
                }
                products.push(product);
            }
        }
        budget::spend(40 + self.terms.len() * (20 + 6 * tables.len()));
        for term in self.terms() {
            let mut coefficient = term.coefficient.clone();
            for power in term.monomial.powers() {
                match value(power.var).filter(|value| value.is_integer()) {
                    Some(whole) if power.exponent == 1 => coefficient *= whole.numerator(),
                    Some(whole) => coefficient *= &whole.numerator().pow(power.exponent),
                    None => {}
                }
            }
            if !coefficient.is_zero() {
                for &(var, start) in &tables {
                    coefficient *= &products[start + term.monomial.degree(var) as usize];
                }
                for (power, fraction) in &untabled {
                    let exponent = term.monomial.degree(power.var);
                    coefficient *=
                        &(&fraction.numerator().pow(exponent) * &fraction.denominator().pow(power.exponent - exponent));
                }
                visit(&term.monomial, coefficient);
            }
            budget::check()?;
        }
        Ok(())
    }

    /// Quotient and remainder by `divisor` as polynomials in `var`, of the dividend times a power
    /// of the divisor's leading coefficient.
    pub fn pseudo_divide(&self, divisor: &Poly, var: Var) -> Limited<PseudoDivision> {
        self.admit_dense(var)?;
        let mut rest = self.coefficients(var);
        let mut divisor = divisor.coefficients(var);
        let leading = divisor.pop().unwrap_or_default();
        let is_monic = leading == Poly::constant(1);
        let mut quotient = vec![Poly::ZERO; rest.len().saturating_sub(divisor.len())];
        for shift in (0..quotient.len()).rev() {
            let top = rest.pop().unwrap_or_default();
            if top.is_zero() {
                continue;
            }
            if !is_monic {
                for coefficient in rest.iter_mut().chain(&mut quotient).filter(|c| !c.is_zero()) {
                    *coefficient = coefficient.mul(&leading)?;
                }
            }
            for (target, coefficient) in rest[shift..].iter_mut().zip(&divisor) {
                *target = &*target - &coefficient.mul(&top)?;
            }
            quotient[shift] = top;
        }
        Ok(PseudoDivision {
            quotient: Poly::from_coefficients(&quotient, var),
            remainder: Poly::from_coefficients(&rest, var),
        })
    }
}

/// The result of [`Poly::pseudo_divide`].
pub struct PseudoDivision {
    /// The quotient.
    pub quotient: Poly,
    /// The remainder.
    pub remainder: Poly,
}

impl Add for &Poly {
    type Output = Poly;
    fn add(self, other: &Poly) -> Poly {
        self.merged(other, Integer::clone)
    }
}

impl Sub for &Poly {
    type Output = Poly;
    fn sub(self, other: &Poly) -> Poly {
        self.merged(other, |coefficient| -coefficient)
    }
}

impl Neg for &Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        &Poly::ZERO - self
    }
}
