//! Polynomials with rational coefficients, and their exact integrals.

use super::region::Axis;
use crate::algebra::{Integer, Poly, Rational, Store, Var};
use crate::budget::{self, Limited};
use crate::cell::{IndexedRoot, Point};

/// A polynomial times a number.
#[derive(Clone)]
pub struct Integrand {
    /// The polynomial.
    pub poly: Poly,
    /// The number.
    pub factor: Rational,
}

impl Integrand {
    /// The polynomial itself.
    pub fn of(poly: Poly) -> Integrand {
        Integrand { poly, factor: Rational::ONE }
    }

    /// The integral along an axis, if its bounds are polynomials.
    pub(super) fn over_polynomial_bounds(&self, store: &Store, axis: &Axis) -> Limited<Option<Integrand>> {
        let (Some(lower), Some(upper)) = (axis.lower, axis.upper) else { return Ok(None) };
        if !axis.is_polynomial(store)? {
            return Ok(None);
        }
        let antiderivative = self.antiderivative(axis.var)?;
        let start = antiderivative.at_bound(store, axis.var, lower)?;
        let end = antiderivative.at_bound(store, axis.var, upper)?;
        let ratio = &start.factor / &end.factor;
        let poly = &end.poly.scaled(ratio.denominator()) - &start.poly.scaled(ratio.numerator());
        if poly.is_zero() {
            return Ok(Some(Integrand::of(poly)));
        }
        let content = poly.content();
        let factor = &end.factor * &Rational::new(&content, ratio.denominator());
        Ok(Some(Integrand { poly: poly.divided_by(&content), factor }))
    }

    fn antiderivative(&self, var: Var) -> Limited<Integrand> {
        let coefficients = self.poly.coefficients(var);
        let mut denominator = Integer::ONE;
        for (exponent, coefficient) in (1..).zip(&coefficients) {
            budget::check()?;
            if !coefficient.is_zero() {
                denominator = denominator.lcm(&Integer::from(exponent));
            }
        }
        let mut raised = vec![Poly::ZERO];
        for (exponent, coefficient) in (1..).zip(&coefficients) {
            if coefficient.is_zero() {
                raised.push(Poly::ZERO);
            } else {
                raised.push(coefficient.scaled(&denominator.div_exact(&Integer::from(exponent))));
            }
        }
        Ok(Integrand { poly: Poly::from_coefficients(&raised, var), factor: &self.factor / &denominator.into() })
    }

    /// The value where `var` is at a bound that is a polynomial.
    fn at_bound(&self, store: &Store, var: Var, bound: IndexedRoot) -> Limited<Integrand> {
        let line = store.poly(bound.poly).coefficients(var);
        let excess = Rational::from(line[1].constant_term()).pow(self.poly.degree(var));
        Ok(Integrand { poly: self.poly.substitute(var, &-&line[0], &line[1])?, factor: &self.factor / &excess })
    }
}

/// The ascending coefficients of `var`, where the other variables have the rational values of a point.
pub(super) fn along_line(poly: &Poly, var: Var, point: &Point<'_>) -> Limited<Vec<Rational>> {
    let mut coefficients = vec![Rational::ZERO; poly.degree(var) as usize + 1];
    for term in poly.terms() {
        budget::check()?;
        let mut product = Rational::from(term.coefficient.clone());
        for power in term.monomial.powers().iter().filter(|power| power.var != var) {
            if let Some(value) = point.value(power.var).and_then(|value| value.rational()) {
                product = &product * &value.pow(power.exponent);
            }
        }
        let sum = &mut coefficients[term.monomial.degree(var) as usize];
        *sum = &*sum + &product;
    }
    Ok(coefficients)
}

/// The value of the polynomial with these ascending coefficients.
pub(super) fn horner(coefficients: &[Rational], x: &Rational) -> Limited<Rational> {
    let mut value = Rational::ZERO;
    for coefficient in coefficients.iter().rev() {
        budget::check()?;
        value = &(&value * x) + coefficient;
    }
    Ok(value)
}
