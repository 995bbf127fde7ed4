//! A polynomial with real numbers put in for its variables.

use super::tower::Tower;
use super::{Real, RealRoot};
use crate::algebra::{Integer, Monomial, Poly, Power, Sign, UniPoly, Var};
use crate::budget::Limited;

/// A polynomial, its [`Poly::degrees`], and a lookup of the variables' values.
pub struct Specialised<'p, 'v> {
    /// The polynomial.
    pub poly: &'p Poly,
    /// Each variable with the degree in it.
    pub degrees: &'p [Power],
    /// The value of each variable, but for the one whose roots are asked for.
    pub value: &'p dyn Fn(Var) -> Option<&'v Real>,
}

impl Specialised<'_, '_> {
    fn is_rational(&self) -> bool {
        self.degrees.iter().all(|power| !matches!((self.value)(power.var), Some(Real::Algebraic(_))))
    }

    /// A positive multiple as a polynomial over a tower; a variable without value comes next to it.
    fn over_tower(&self) -> Limited<(Tower, Poly)> {
        let rest = self.poly.specialise(self.degrees, |var| (self.value)(var)?.rational())?;
        let number = |var: Var| match (self.value)(var) {
            Some(Real::Algebraic(number)) => Some(number),
            _ => None,
        };
        let tower = Tower::of(rest.vars().into_iter().filter_map(number));
        let rest = rest.renamed(|var| number(var).map_or(tower.next_var(), |number| tower.var_of(number)));
        Ok((tower, rest.primitive()))
    }

    /// The exact sign, where every variable has a value.
    pub fn sign(&self) -> Limited<Sign> {
        if self.is_rational() {
            let mut sum = Integer::ZERO;
            self.poly.for_each_specialised(
                self.degrees,
                |var| (self.value)(var)?.rational(),
                |_, term| sum += &term,
            )?;
            return Ok(sum.sign());
        }
        let (tower, poly) = self.over_tower()?;
        tower.sign(&poly)
    }

    /// The ascending real roots in `var`, the only variable without a value; `None` if the
    /// polynomial vanishes for every value of it. `is_irreducible` says so of `poly` itself.
    pub fn roots(&self, var: Var, is_irreducible: bool) -> Limited<Option<Vec<RealRoot>>> {
        self.poly.admit_dense(var)?;
        if !self.is_rational() {
            let (tower, poly) = self.over_tower()?;
            return tower.roots(poly);
        }
        let degree = self.degrees.iter().find(|power| power.var == var).map_or(0, |power| power.exponent);
        let mut coefficients = vec![Integer::ZERO; degree as usize + 1];
        let add = |monomial: &Monomial, term: Integer| coefficients[monomial.degree(var) as usize] += &term;
        self.poly.for_each_specialised(self.degrees, |var| (self.value)(var)?.rational(), add)?;
        let dense = UniPoly::new(coefficients);
        if dense.coefficients().is_empty() {
            return Ok(None);
        }
        let dense = if dense.degree() > 1 { dense.primitive() } else { dense };
        dense.real_roots(is_irreducible && self.degrees.len() == 1).map(Some)
    }
}
