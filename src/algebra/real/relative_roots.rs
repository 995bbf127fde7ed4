//! The real roots of a polynomial whose coefficients lie in a tower.

use super::algebraic::{Algebraic, Irreducibility};
use super::descartes::{isolate, isolate_low_degree};
use super::refine::{EXACT_TEST_BITS, FIRST_BITS, doubled};
use super::tower::Tower;
use super::{Real, RealRoot, insert_sorted};
use crate::algebra::flint::Ball;
use crate::algebra::{Interval, Poly};
use crate::budget::Limited;

impl Tower {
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
            return dense.roots(Irreducibility::Unknown);
        }
        if let Some(roots) = self.simple_roots(coefficients, EXACT_TEST_BITS)? {
            return Ok(roots);
        }
        // A root is multiple, or two are close. The gcd with the derivative has each root once less.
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
        let coefficients = squarefree.coefficients(var);
        let mut precision = EXACT_TEST_BITS;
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
        let definition = self.definition(coefficients);
        let simple = |number| RealRoot { value: Real::Algebraic(number), multiplicity: 1 };
        if let Some(intervals) = isolate_low_degree(&enclosures) {
            let numbers = intervals.into_iter().map(|ends| Algebraic::new(definition.clone(), ends));
            return Ok(Some(numbers.map(simple).collect()));
        }
        Ball::admit(coefficients.len(), precision)?;
        let Some(intervals) = isolate(&self.balls(coefficients, precision)?, precision)? else { return Ok(None) };
        let mut roots = Vec::new();
        for ends in intervals {
            let number = Algebraic::new(definition.clone(), ends);
            number.refine(FIRST_BITS)?;
            roots.push(simple(number));
        }
        Ok(Some(roots))
    }
}
