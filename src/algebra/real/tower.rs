//! Exact arithmetic over several algebraic numbers, each defined over earlier ones.
//!
//! No primitive element or minimal polynomial is computed. A polynomial vanishes at the top number
//! if its gcd with that number's definition, taken over the numbers below, has the root; the gcd
//! is the first subresultant whose leading coefficient does not vanish, a question one level down.

use super::algebraic::{Algebraic, Base, Definition, Irreducibility};
use super::refine::{EXACT_TEST_BITS, balls, doubled};
use crate::algebra::flint::Ball;
use crate::algebra::{Interval, Poly, Rational, Sign, Var};
use crate::budget::{self, Limited};
use crate::sorting::Arrange;
use std::rc::Rc;

/// Numbers by ascending serial, with all that they are defined over. Polynomials over a tower
/// use `Var(i)` for its `i`-th number.
#[derive(Clone)]
pub struct Tower(Base);

impl From<Base> for Tower {
    fn from(base: Base) -> Tower {
        Tower(base)
    }
}

impl Tower {
    /// The smallest tower that holds these numbers.
    pub fn of<'a>(numbers: impl IntoIterator<Item = &'a Rc<Algebraic>>) -> Tower {
        let mut all = Vec::new();
        for number in numbers {
            if let Definition::Relative { base, .. } = number.definition() {
                all.extend(base.iter().cloned());
            }
            all.push(number.clone());
        }
        all.arrange_by_key(|number| number.serial);
        all.dedup_by_key(|number| number.serial);
        Tower(all.into())
    }

    /// The variable that stands for a number of the tower.
    pub fn var_of(&self, number: &Algebraic) -> Var {
        Var(self.0.partition_point(|other| other.serial < number.serial) as u32)
    }

    /// The number that a variable stands for.
    pub fn number(&self, var: Var) -> &Rc<Algebraic> {
        &self.0[var.index()]
    }

    /// The first variable that stands for no number.
    pub fn next_var(&self) -> Var {
        Var(self.0.len() as u32)
    }

    /// The defining polynomial of the number that `var` stands for.
    pub fn defining_poly(&self, var: Var) -> Poly {
        match self.number(var).definition() {
            Definition::Integral { poly, .. } => Poly::from_univariate(&poly, var),
            Definition::Relative { base, coefficients } => {
                let name = |inner: Var| base.get(inner.index()).map_or(var, |number| self.var_of(number));
                Poly::from_coefficients(&coefficients, Var(base.len() as u32)).renamed(name)
            }
        }
    }

    /// The definition that has these coefficients over the tower.
    pub fn definition(&self, coefficients: &[Poly]) -> Definition {
        Definition::Relative { base: self.0.clone(), coefficients: coefficients.into() }
    }

    /// A floating-point enclosure of the value of a polynomial.
    pub fn enclosure(&self, poly: &Poly) -> Interval {
        budget::spend(25 * poly.terms().len());
        let coefficients = poly.terms().iter().map(|term| term.coefficient.enclosure());
        poly.enclose(coefficients, |power| self.number(power.var).enclosure().pow(power.exponent))
    }

    /// Enclosures of the values of polynomials.
    pub fn balls(&self, polys: &[Poly], precision: u32) -> Limited<Vec<Ball>> {
        balls(&self.0, polys, precision)
    }

    fn sign_with(&self, poly: &Poly, precision: u32) -> Limited<Option<Sign>> {
        Ok(self.balls(std::slice::from_ref(poly), precision)?[0].sign())
    }

    /// The exact sign of a polynomial.
    pub fn sign(&self, poly: &Poly) -> Limited<Sign> {
        if let Some(sign) = self.enclosure(poly).sign() {
            return Ok(sign);
        }
        if self.is_zero(poly)? {
            return Ok(Sign::Zero);
        }
        let mut precision = EXACT_TEST_BITS;
        loop {
            if let Some(sign) = self.sign_with(poly, precision)? {
                return Ok(sign);
            }
            precision = doubled(precision)?;
        }
    }

    /// The exact sign of a polynomial with a rational value for one further variable.
    pub fn sign_at(&self, poly: &Poly, var: Var, point: &Rational) -> Limited<Sign> {
        self.sign(&poly.specialise(&poly.degrees(), |other| (other == var).then_some(point))?)
    }

    /// Whether a polynomial vanishes.
    pub fn is_zero(&self, poly: &Poly) -> Limited<bool> {
        let Some(top) = poly.top_power() else { return Ok(poly.is_zero()) };
        if let Some(sign) = self.enclosure(poly).sign() {
            return Ok(sign == Sign::Zero);
        }
        let number = self.number(top.var);
        if let Definition::Integral { poly: minimal, irreducibility: Irreducibility::Known } = number.definition()
            && let Some(dense) = poly.to_univariate()
        {
            return dense.is_multiple_of(&minimal.primitive());
        }
        if self.sign_with(poly, EXACT_TEST_BITS)?.is_some() {
            return Ok(false);
        }
        budget::deep(|| {
            let rest = self.trimmed(self.reduced(poly)?, top.var)?;
            if rest.degree(top.var) == 0 {
                return Ok(rest.is_zero());
            }
            let common = self.gcd(&self.defining_poly(top.var), &rest, top.var)?;
            let [lower, upper] = number.ends();
            Ok(self.sign_at(&common, top.var, &lower)? != self.sign_at(&common, top.var, &upper)?)
        })
    }

    /// A polynomial of low degree in each number, whose value is a non-zero multiple of `poly`'s.
    pub fn reduced(&self, poly: &Poly) -> Limited<Poly> {
        let mut rest = poly.clone();
        for var in (0..self.next_var().0).rev().map(Var) {
            let degree = rest.degree(var);
            if degree > 0 && degree as usize >= self.number(var).degree() {
                rest = rest.pseudo_divide(&self.defining_poly(var), var)?.remainder.primitive();
            }
        }
        Ok(rest)
    }

    /// Drops the leading coefficients in `var` that vanish.
    fn trimmed(&self, poly: Poly, var: Var) -> Limited<Poly> {
        let mut coefficients = poly.coefficients(var);
        let length = coefficients.len();
        while let Some(leading) = coefficients.last()
            && self.is_zero(leading)?
        {
            coefficients.pop();
        }
        Ok(if coefficients.len() == length { poly } else { Poly::from_coefficients(&coefficients, var) })
    }

    /// A gcd over the numbers below `var` of two trimmed polynomials, the second of lower and
    /// positive degree.
    pub fn gcd(&self, high: &Poly, low: &Poly, var: Var) -> Limited<Poly> {
        for candidate in high.subresultants(low, var)? {
            if !self.is_zero(&candidate.coefficients(var).pop().unwrap_or_default())? {
                return Ok(candidate.primitive());
            }
        }
        Ok(low.clone())
    }
}
