//! Real algebraic numbers, kept as roots of polynomials over other such numbers.
//!
//! Every question is put to floating-point intervals first, then to balls, and to exact
//! arithmetic only while the answer may be zero.

mod algebraic;
mod between;
mod bisection;
mod compare;
mod descartes;
mod floor;
mod integral_roots;
mod leap;
mod minimal;
mod refine;
mod relative_roots;
mod specialised;
#[cfg(test)]
mod tests;
mod tower;

pub use between::simplest_between;
pub use specialised::Specialised;

use super::{Interval, Rational, Sign, UniPoly};
use crate::budget::{self, Limited};
use algebraic::Algebraic;
use std::cmp::Ordering;
use std::rc::Rc;

/// A little more than the 53 bits of a floating-point number.
const FLOAT_BITS: u32 = 56;

/// A real algebraic number.
#[derive(Clone, Debug)]
pub enum Real {
    /// A number known to be rational.
    Rational(Rational),
    /// A root in an isolating interval, which may yet turn out to be rational.
    Algebraic(Rc<Algebraic>),
}

/// A real root of a polynomial.
#[derive(Clone, Debug)]
pub struct RealRoot {
    /// Where it is.
    pub value: Real,
    /// How often it counts.
    pub multiplicity: u32,
}

impl Real {
    /// The value, if it is known to be rational.
    #[inline]
    pub fn rational(&self) -> Option<&Rational> {
        match self {
            Real::Rational(value) => Some(value),
            Real::Algebraic(_) => None,
        }
    }

    /// A floating-point enclosure.
    #[inline]
    pub fn enclosure(&self) -> Interval {
        match self {
            Real::Rational(value) => value.enclosure(),
            Real::Algebraic(number) => number.enclosure(),
        }
    }

    /// Rational ends that enclose the number and differ by about 2^-`bits` of its size.
    pub fn ends(&self, bits: u32) -> Limited<[Rational; 2]> {
        match self {
            Real::Rational(value) => Ok([value.clone(), value.clone()]),
            Real::Algebraic(number) => {
                number.refine(bits)?;
                Ok(number.ends())
            }
        }
    }

    /// A floating-point number close by.
    pub fn approximate(&self) -> Limited<f64> {
        Ok(self.ends(FLOAT_BITS)?[0].approximate())
    }

    /// Whether the two are equal at a glance. Equal numbers may fail this.
    pub fn is_identical(&self, other: &Real) -> bool {
        match (self, other) {
            (Real::Rational(a), Real::Rational(b)) => a == b,
            (Real::Algebraic(a), Real::Algebraic(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }

    /// The exact order of two numbers.
    #[inline]
    pub fn compare(&self, other: &Real) -> Limited<Ordering> {
        budget::spend(15);
        match (self, other) {
            (Real::Rational(a), Real::Rational(b)) => Ok(a.cmp(b)),
            (Real::Algebraic(a), Real::Rational(b)) => a.compare_rational(b),
            (Real::Rational(a), Real::Algebraic(b)) => Ok(b.compare_rational(a)?.reverse()),
            (Real::Algebraic(a), Real::Algebraic(b)) => a.compare(b),
        }
    }

    /// The sign.
    pub fn sign(&self) -> Limited<Sign> {
        Ok(self.compare(&Rational::ZERO.into())?.into())
    }

    /// The same number in the form that is cheapest as a coordinate of a point.
    pub fn simplified(&self) -> Limited<Real> {
        match self {
            Real::Rational(_) => Ok(self.clone()),
            Real::Algebraic(number) => Ok(number.simplify()?.map_or_else(|| self.clone(), Real::Rational)),
        }
    }

    /// The minimal polynomial, and the place of the number among its real roots, from 0.
    pub fn minimal_form(&self) -> Limited<(UniPoly, usize)> {
        match self {
            Real::Rational(value) => Ok((UniPoly::vanishing_at(value), 0)),
            Real::Algebraic(number) => minimal::minimal_form(number),
        }
    }
}

impl From<Rational> for Real {
    fn from(value: Rational) -> Real {
        Real::Rational(value)
    }
}

impl From<i64> for Real {
    fn from(value: i64) -> Real {
        Real::Rational(value.into())
    }
}

/// Inserts a root into an ascending list that does not hold its value yet.
fn insert_sorted(roots: &mut Vec<RealRoot>, root: RealRoot) -> Limited<()> {
    let mut place = roots.len();
    while place > 0 && roots[place - 1].value.compare(&root.value)?.is_gt() {
        place -= 1;
    }
    roots.insert(place, root);
    Ok(())
}
