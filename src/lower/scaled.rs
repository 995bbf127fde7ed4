//! The value of a real term in one case.

use crate::algebra::{Integer, Poly, Var};
use crate::budget::Limited;

/// A polynomial over a positive integer.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Scaled {
    /// The numerator.
    pub poly: Poly,
    /// The denominator.
    pub scale: Integer,
    /// The variables of the roots that must exist for the value to, even if they have cancelled.
    pub roots: Vec<Var>,
}

impl Scaled {
    /// A value that needs no root.
    pub fn new(poly: Poly, scale: Integer) -> Scaled {
        Scaled { poly, scale, roots: Vec::new() }
    }

    /// A variable.
    pub fn var(var: Var) -> Scaled {
        Scaled::new(Poly::var(var), Integer::ONE)
    }

    /// The sum.
    pub fn sum(parts: Vec<Scaled>) -> Scaled {
        let scale = parts.iter().fold(Integer::ONE, |scale, part| scale.lcm(&part.scale));
        let mut terms = Vec::with_capacity(parts.iter().map(|part| part.poly.terms().len()).sum());
        for part in parts {
            terms.append(&mut part.poly.into_scaled(&scale.div_exact(&part.scale)).into_terms());
        }
        Scaled::new(Poly::from_terms(terms), scale)
    }

    /// The product.
    pub fn times(&self, other: &Scaled) -> Limited<Scaled> {
        Ok(Scaled::new(self.poly.mul(&other.poly)?, &self.scale * &other.scale))
    }

    /// The same value, which exists only where these do.
    pub(super) fn needing_roots_of(mut self, inputs: &[&Scaled]) -> Scaled {
        self.roots.extend(inputs.iter().flat_map(|input| &input.roots));
        self.roots.sort_unstable();
        self.roots.dedup();
        self
    }

    /// The variables that the value depends on.
    pub fn vars(&self) -> Vec<Var> {
        [&self.poly.vars()[..], &self.roots].concat()
    }

    /// A positive multiple of the difference.
    pub fn minus(&self, other: &Scaled) -> Poly {
        if self.scale.is_one() && other.scale.is_one() {
            return &self.poly - &other.poly;
        }
        &self.poly.scaled(&other.scale) - &other.poly.scaled(&self.scale)
    }
}
