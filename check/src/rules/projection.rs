//! What the demands of a tree keep constant on each of its regions.
//!
//! Each function `keeps_…` refuses unless its property follows from the demands. The lemmas are
//! those of `docs/soundness.md`. None needs a factor to be irreducible.

use super::tree::{Demand, Tree};
use crate::algebra::Var;
use crate::fault::{Checked, require};
use crate::logic::{Point, PolyId, Polys};

/// A sample point, of which the first so many coordinates are the same on the whole region.
#[derive(Clone, Default)]
pub struct Site {
    pub point: Point,
    pub pinned: usize,
}

/// The regions around a sample that meet the demands of a tree.
pub struct Region<'a> {
    pub polys: &'a mut Polys,
    pub site: &'a Site,
    pub tree: &'a Tree,
}

impl Region<'_> {
    /// Whether all variables of a polynomial but `except` are pinned.
    fn is_fixed(&self, poly: PolyId, except: Option<Var>) -> bool {
        let others = self.polys.vars(poly).iter().copied().filter(|&var| Some(var) != except);
        self.site.point.last_place(others).is_some_and(|place| place <= self.site.pinned)
    }

    pub fn vanishes(&self, poly: PolyId) -> Checked<bool> {
        self.site.point.vanishes(self.polys, poly)
    }

    /// Whether the region meets a demand.
    pub fn meets(&self, poly: PolyId, demand: Demand) -> bool {
        self.tree.demands.get(&poly).is_some_and(|&own| own >= demand) || self.is_fixed(poly, None)
    }

    /// Whether the polynomial has a factor that is zero on the whole region.
    pub fn stays_zero(&self, poly: PolyId) -> Checked<bool> {
        for &factor in self.polys.factors(poly).iter() {
            if self.meets(factor, Demand::Sign) && self.vanishes(factor)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Lemma 1.
    pub fn keeps_sign(&self, poly: PolyId) -> Checked<()> {
        let keeps_all = self.polys.factors(poly).iter().all(|&factor| self.meets(factor, Demand::Sign));
        require(keeps_all || self.meets(poly, Demand::Sign) || self.stays_zero(poly)?, "a sign is not kept")
    }

    /// Lemma 2. A factor in one variable that stays zero fixes that variable, and so its own order.
    fn keeps_order(&self, poly: PolyId) -> Checked<bool> {
        for &factor in self.polys.factors(poly).iter() {
            let is_plain = self.polys.vars(factor).len() == 1 || !self.vanishes(factor)?;
            if !self.meets(factor, if is_plain { Demand::Sign } else { Demand::Simple }) {
                return Ok(false);
            }
        }
        Ok(!self.polys.get(poly).is_zero())
    }

    /// Lemma 3. Returns the polynomial without the leading terms that vanish.
    fn keeps_degree(&mut self, mut poly: PolyId, var: Var) -> Checked<PolyId> {
        loop {
            let leading = self.polys.leading(poly, var);
            self.keeps_sign(leading).map_err(|fault| fault.at("a leading coefficient"))?;
            if self.polys.degree(poly, var) == 0 || !self.vanishes(leading)? {
                return Ok(poly);
            }
            poly = self.polys.reductum(poly, var);
        }
    }

    /// Every coefficient keeps its sign.
    pub fn keeps_coefficients(&mut self, poly: PolyId, var: Var) -> Checked<()> {
        let coefficients = self.polys.coefficients(poly, var);
        coefficients.iter().try_for_each(|&own| self.keeps_sign(own).map_err(|fault| fault.at("a coefficient")))
    }

    /// Lemma 4: which real roots of `first`, whose degree is kept, are roots of `second`.
    fn keeps_common_roots(&mut self, [first, second]: [PolyId; 2], resultant: PolyId, var: Var) -> Checked<()> {
        if self.keeps_order(resultant)? {
            return Ok(());
        }
        self.keeps_sign(resultant).map_err(|fault| fault.at("a resultant or discriminant"))?;
        if !self.vanishes(resultant)? {
            return Ok(());
        }
        for &principal in self.polys.principal_coefficients(first, second, var).iter() {
            self.keeps_sign(principal).map_err(|fault| fault.at("a subresultant"))?;
            if !self.vanishes(principal)? {
                return Ok(());
            }
        }
        // One divides the other. If that is `second`, it must not come to vanish altogether.
        let degree = self.polys.degree(second, var);
        if degree < self.polys.degree(first, var) {
            self.keeps_degree(second, var)?;
        }
        Ok(())
    }

    /// Lemma 5, for a polynomial that does not vanish on the whole line.
    pub fn keeps_delineable(&mut self, poly: PolyId, var: Var) -> Checked<()> {
        if self.is_fixed(poly, Some(var)) {
            return Ok(());
        }
        let poly = self.keeps_degree(poly, var)?;
        let degree = self.polys.degree(poly, var);
        if degree < 2 {
            return Ok(());
        }
        let discriminant = self.polys.discriminant(poly, var);
        if degree == 2 {
            return self.keeps_sign(discriminant).map_err(|fault| fault.at("a discriminant"));
        }
        let derivative = self.polys.derivative(poly, var);
        self.keeps_common_roots([poly, derivative], discriminant, var)
    }

    /// Lemma 6: the sign of `other` on each section of a delineable polynomial. If both are delineable,
    /// their sections then keep their order (Lemma 7).
    pub fn keeps_on_sections(&mut self, delineable: PolyId, mut other: PolyId, var: Var) -> Checked<()> {
        if delineable == other || (self.is_fixed(delineable, Some(var)) && self.is_fixed(other, Some(var))) {
            return Ok(());
        }
        let delineable = self.keeps_degree(delineable, var)?;
        let leading = self.polys.leading(other, var);
        if self.vanishes(leading)? {
            other = self.keeps_degree(other, var)?;
        }
        if delineable == other || self.polys.degree(delineable, var) == 0 || self.polys.degree(other, var) == 0 {
            return Ok(());
        }
        let resultant = self.polys.resultant(delineable, other, var);
        self.keeps_common_roots([delineable, other], resultant, var)
    }
}
