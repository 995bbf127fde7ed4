//! Exact arithmetic over several algebraic numbers, each defined over earlier ones.
//!
//! No primitive element or minimal polynomial is computed. A polynomial vanishes at the top number
//! if its gcd with that number's definition, taken over the numbers below, has the root; the gcd
//! is the first subresultant whose leading coefficient does not vanish, a question one level down.

use super::algebraic::{Algebraic, Definition, EXACT_TEST_BITS, doubled};
use super::descartes::{isolate, isolate_low_degree};
use super::{Real, RealRoot, insert_sorted};
use crate::algebra::flint::Ball;
use crate::algebra::{Interval, Poly, Rational, Sign, Var};
use crate::budget::{self, Limited};
use std::rc::Rc;

/// Numbers by ascending serial, with all that they are defined over. Polynomials over a tower
/// use `Var(i)` for its `i`-th number.
#[derive(Clone)]
pub struct Tower(Rc<[Rc<Algebraic>]>);

impl Tower {
    /// The smallest tower that holds these numbers.
    pub fn of<'a>(numbers: impl IntoIterator<Item = &'a Rc<Algebraic>>) -> Tower {
        let mut all = Vec::new();
        for number in numbers {
            if let Definition::Relative { base, .. } = number.definition() {
                all.extend(base.0.iter().cloned());
            }
            all.push(number.clone());
        }
        all.sort_by_key(|number| number.serial);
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
        self.number(var).defining_poly(self, var)
    }

    fn enclosure(&self, poly: &Poly) -> Interval {
        budget::spend(25 * poly.terms().len());
        let coefficients = poly.terms().iter().map(|term| term.coefficient.enclosure());
        poly.enclose(coefficients, |power| self.number(power.var).enclosure().pow(power.exponent))
    }

    /// Enclosures of the values of polynomials.
    pub fn balls(&self, polys: &[Poly], precision: u32) -> Limited<Vec<Ball>> {
        let mut powers: Vec<Vec<Ball>> = vec![Vec::new(); self.0.len()];
        let mut evaluate = |poly: &Poly| {
            let mut sum = Ball::zero();
            for term in poly.terms() {
                let mut product = Ball::integer(&term.coefficient, precision);
                for power in term.monomial.powers() {
                    let known = &mut powers[power.var.index()];
                    if known.is_empty() {
                        known.push(self.number(power.var).ball(precision)?);
                    }
                    while known.len() < power.exponent as usize {
                        known.push(known[known.len() - 1].mul(&known[0], precision));
                    }
                    product = product.mul(&known[power.exponent as usize - 1], precision);
                }
                sum = sum.add(&product, precision);
            }
            Ok(sum)
        };
        polys.iter().map(&mut evaluate).collect()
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
        if let Definition::Integral { poly: minimal, is_irreducible: true } = number.definition()
            && let Some(dense) = poly.to_univariate()
        {
            return Ok(dense.quotient(&minimal.primitive()).is_some());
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
    fn reduced(&self, poly: &Poly) -> Limited<Poly> {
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
    fn gcd(&self, high: &Poly, low: &Poly, var: Var) -> Limited<Poly> {
        for candidate in high.subresultants(low, var)? {
            if !self.is_zero(&candidate.coefficients(var).pop().unwrap_or_default())? {
                return Ok(candidate.primitive());
            }
        }
        Ok(low.clone())
    }

    /// The ascending real roots in [`Tower::next_var`]; `None` if every coefficient vanishes.
    pub fn roots(&self, poly: Poly) -> Limited<Option<Vec<RealRoot>>> {
        let var = self.next_var();
        let mut coefficients = poly.coefficients(var);
        for coefficient in &mut coefficients {
            if self.is_zero(coefficient)? {
                *coefficient = Poly::ZERO;
            }
        }
        let Some(last) = coefficients.iter().rposition(|c| !c.is_zero()) else { return Ok(None) };
        let zeros = coefficients.iter().take_while(|c| c.is_zero()).count();
        let mut roots = self.nonzero_roots(&coefficients[zeros..=last])?;
        if zeros > 0 {
            insert_sorted(&mut roots, RealRoot { value: 0.into(), multiplicity: zeros as u32 })?;
        }
        Ok(Some(roots))
    }

    /// The roots of coefficients whose first and last do not vanish.
    fn nonzero_roots(&self, coefficients: &[Poly]) -> Limited<Vec<RealRoot>> {
        let var = self.next_var();
        if coefficients.len() == 1 {
            return Ok(Vec::new());
        }
        if coefficients.iter().all(Poly::is_constant) {
            let dense = Poly::from_coefficients(coefficients, var).to_univariate().unwrap_or_default();
            return dense.real_roots(false);
        }
        if let Some(roots) = self.simple_roots(coefficients, EXACT_TEST_BITS)? {
            return Ok(roots);
        }
        let poly = self.reduced(&Poly::from_coefficients(coefficients, var))?;
        let repeated =
            if coefficients.len() == 2 { Poly::constant(1) } else { self.gcd(&poly, &poly.derivative(var), var)? };
        let (squarefree, repeated_roots) = match repeated.degree(var) {
            0 => (poly, Vec::new()),
            _ => {
                let repeated = self.reduced(&repeated)?;
                let quotient = self.reduced(&poly.pseudo_divide(&repeated, var)?.quotient)?;
                (quotient, self.nonzero_roots(&repeated.coefficients(var))?)
            }
        };
        let (coefficients, mut precision) = (squarefree.coefficients(var), EXACT_TEST_BITS);
        let mut roots = loop {
            match self.simple_roots(&coefficients, precision)? {
                Some(roots) => break roots,
                None => precision = doubled(precision)?,
            }
        };
        let mut later = roots.iter_mut();
        for RealRoot { value, multiplicity } in repeated_roots {
            // It is one of `roots`, so the first whose upper end is above it. An entry that was
            // replaced isolates its root among fewer roots, and must not be looked at again.
            for root in later.by_ref() {
                if value.compare(&root.value.ends(0)?[1].clone().into())?.is_le() {
                    *root = RealRoot { value, multiplicity: multiplicity + 1 };
                    break;
                }
            }
        }
        Ok(roots)
    }

    /// The roots, if `precision` suffices to show that all are simple.
    fn simple_roots(&self, coefficients: &[Poly], precision: u32) -> Limited<Option<Vec<RealRoot>>> {
        let enclosures: Vec<Interval> = coefficients.iter().map(|c| self.enclosure(c)).collect();
        let (intervals, is_tight) = match isolate_low_degree(&enclosures) {
            Some(intervals) => (intervals, true),
            None => match isolate(&self.balls(coefficients, precision)?, precision)? {
                Some(intervals) => (intervals, false),
                None => return Ok(None),
            },
        };
        let definition = Definition::Relative { base: self.clone(), coefficients: coefficients.into() };
        let root = |ends| {
            let number = Algebraic::new(definition.clone(), ends);
            if !is_tight {
                number.refine(EXACT_TEST_BITS / 2)?;
            }
            Ok(RealRoot { value: Real::Algebraic(number), multiplicity: 1 })
        };
        intervals.into_iter().map(root).collect::<Limited<_>>().map(Some)
    }
}
