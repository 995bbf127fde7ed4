//! The default projection: what the lower levels must keep for roots to stay as they are.
//!
//! Two operators are mixed, pair by pair. Hong's needs only constant signs, and always applies.
//! McCallum's needs fewer polynomials, but of constant order: it is used where that is had for
//! nothing, because each factor that vanishes at the sample has a simple root there. So no
//! polynomial has to be well-oriented. The lemmas that are named here are proved in `docs/soundness.md`.

use super::reason::{Demand, Invariant};
use super::{Point, Reason};
use crate::algebra::{PolyId, Var};
use crate::budget::Limited;

impl Reason {
    /// Keeps every coefficient of `var` zero.
    pub(super) fn keep_nullified(&mut self, point: &mut Point<'_>, poly: PolyId, var: Var) -> Limited<()> {
        point.store().coefficients(poly, var)?.iter().try_for_each(|&coefficient| self.keep_sign(point, coefficient))
    }

    /// Keeps the order of a non-zero polynomial, if each factor that vanishes has a simple root (Lemma 2).
    fn try_to_keep_order(&mut self, point: &mut Point<'_>, poly: PolyId) -> Limited<bool> {
        let store = point.store();
        let mut demands = Vec::new();
        for &(factor, _) in point.factors(poly)? {
            if !point.varies(factor, None) {
                continue;
            }
            let Some(main) = store.vars(factor).max_by_key(|&var| point.level(var)) else { continue };
            // An irreducible polynomial in one variable has only simple roots, so its sign tells its order.
            let invariant = if !point.vanishes(factor)? || store.degrees(factor).len() == 1 {
                Invariant::Sign
            } else if point.vanishes(store.derivative(factor, main)?)? {
                return Ok(false);
            } else {
                Invariant::SimpleRoot
            };
            demands.push(Demand { poly: factor, invariant });
        }
        self.demands.append(&mut demands);
        Ok(!store.is_zero(poly))
    }

    /// Keeps the degree in `var`, and returns the polynomial without the leading terms that vanish (Lemma 3).
    fn keep_degree(&mut self, point: &mut Point<'_>, mut poly: PolyId, var: Var) -> Limited<PolyId> {
        let store = point.store();
        loop {
            let leading = store.leading_coefficient(poly, var)?;
            self.keep_sign(point, leading)?;
            if store.degree(poly, var) == 0 || !point.vanishes(leading)? {
                return Ok(poly);
            }
            poly = store.reductum(poly, var)?;
        }
    }

    /// Keeps which real roots of `first`, whose degree is kept, are roots of `second`. `resultant` is
    /// theirs, up to factors that do not vanish.
    ///
    /// Either the order of the resultant is kept, as McCallum does, or else the degree of the greatest
    /// common divisor, as Hong does (Lemma 4).
    fn keep_common_roots(
        &mut self,
        point: &mut Point<'_>,
        [first, second]: [PolyId; 2],
        resultant: PolyId,
        var: Var,
    ) -> Limited<()> {
        let store = point.store();
        let is_zero = point.vanishes(resultant)?;
        // With a linear polynomial, the resultant is the only principal subresultant coefficient.
        let has_chain = store.degree(first, var) > 1 && store.degree(second, var) > 1;
        if is_zero && has_chain && self.try_to_keep_order(point, resultant)? {
            return Ok(());
        }
        self.keep_sign(point, resultant)?;
        if !is_zero {
            return Ok(());
        }
        let chain = if has_chain { store.principal_coefficients(first, second, var)? } else { &[] };
        // The chain lacks the coefficients that are the zero polynomial. Otherwise it starts with the resultant.
        for &coefficient in chain.iter().skip(usize::from(!store.is_zero(resultant))) {
            self.keep_sign(point, coefficient)?;
            if !point.vanishes(coefficient)? {
                return Ok(());
            }
        }
        // One divides the other. If that is `second`, it must not come to vanish altogether.
        if store.degree(second, var) < store.degree(first, var) {
            self.keep_degree(point, second, var)?;
        }
        Ok(())
    }

    /// Keeps a polynomial delineable in `var`: its real roots keep their number, order and multiplicities (Lemma 5).
    pub(super) fn keep_delineable(&mut self, point: &mut Point<'_>, poly: PolyId, var: Var) -> Limited<()> {
        if !point.varies(poly, Some(var)) {
            return Ok(());
        }
        let store = point.store();
        let poly = self.keep_degree(point, poly, var)?;
        match store.degree(poly, var) {
            0 | 1 => Ok(()),
            2 => self.keep_sign(point, store.discriminant(poly, var)?),
            _ => {
                self.keep_common_roots(point, [poly, store.derivative(poly, var)?], store.discriminant(poly, var)?, var)
            }
        }
    }

    /// Keeps the sign of `other` on each section of a delineable polynomial, whatever it does elsewhere (Lemma 6).
    pub(super) fn keep_on_sections(
        &mut self,
        point: &mut Point<'_>,
        delineable: PolyId,
        mut other: PolyId,
        var: Var,
    ) -> Limited<()> {
        if delineable == other || !(point.varies(delineable, Some(var)) || point.varies(other, Some(var))) {
            return Ok(());
        }
        let store = point.store();
        let delineable = self.keep_degree(point, delineable, var)?;
        // With and without its vanishing terms, a polynomial would give two resultants that then meet.
        if point.vanishes(store.leading_coefficient(other, var)?)? {
            other = self.keep_degree(point, other, var)?;
        }
        if store.degree(delineable, var) == 0 || store.degree(other, var) == 0 {
            return Ok(());
        }
        self.keep_common_roots(point, [delineable, other], store.resultant(delineable, other, var)?, var)
    }

    /// Keeps the sections of two delineable polynomials from crossing (Lemma 7).
    pub fn keep_apart(&mut self, point: &mut Point<'_>, first: PolyId, second: PolyId, var: Var) -> Limited<()> {
        if first == second {
            return Ok(());
        }
        let second = self.keep_degree(point, second, var)?;
        self.keep_on_sections(point, first, second, var)
    }

    /// Keeps the place of `var` among the numbered roots of any polynomial, in any variable order (Lemma 9).
    ///
    /// The roots are continuous and keep their multiplicities. On a connected set where no factor
    /// changes its sign, `var` can neither reach a root nor leave one.
    pub fn keep_root_order(&mut self, point: &mut Point<'_>, poly: PolyId, var: Var) -> Limited<()> {
        self.is_closed = false;
        let mut earlier = Vec::new();
        for &(factor, _) in point.store().factors(poly)? {
            if point.nullifies(factor, var)? {
                return self.keep_nullified(point, factor, var);
            }
            self.keep_factors(point, factor)?;
            if point.store().degree(factor, var) > 0 {
                self.keep_delineable(point, factor, var)?;
                earlier.iter().try_for_each(|&other| self.keep_apart(point, factor, other, var))?;
                earlier.push(factor);
            }
        }
        Ok(())
    }
}
