//! What a cell must keep invariant for a result to hold on all of it.
//!
//! Two operators are mixed, pair by pair. Hong's needs only constant signs, and always applies.
//! McCallum's needs fewer polynomials, but of constant order: it is used where that is had for
//! nothing, because each factor that vanishes at the sample has a simple root there. So no
//! polynomial has to be well-oriented. Sections have constant multiplicity under both, which
//! makes every cell a connected analytic submanifold, as McCallum's theorems require.

use super::Point;
use crate::algebra::{PolyId, Var};
use crate::budget::Limited;

/// What must stay the same about a polynomial. The first implies the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Invariant {
    /// It is zero, with a simple root in its main variable, so that its order is 1.
    SimpleRoot,
    /// The sign.
    Sign,
}

/// An irreducible polynomial that must be invariant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Demand {
    pub poly: PolyId,
    pub invariant: Invariant,
}

/// A result holds on every cell around the sample point on which these polynomials are invariant.
#[derive(Clone, Debug, Default)]
pub struct Reason {
    pub(super) demands: Vec<Demand>,
    /// Whether the result follows from weak inequalities and equations alone. It then holds on a
    /// closed set, and so on the boundary of the cell too (Bär, Nalbach, Ábrahám and Brown, 2023).
    pub is_closed: bool,
}

impl Reason {
    /// The reason for a result that holds everywhere.
    pub fn closed() -> Reason {
        Reason { demands: Vec::new(), is_closed: true }
    }

    /// The irreducible polynomials.
    pub fn polys(&self) -> impl Iterator<Item = PolyId> + '_ {
        self.demands.iter().map(|demand| demand.poly)
    }

    /// Adds the demands of another reason.
    pub fn join(&mut self, other: &Reason) {
        self.demands.extend_from_slice(&other.demands);
        self.is_closed &= other.is_closed;
    }

    /// Keeps the strongest demand on each polynomial.
    pub fn deduplicate(&mut self) {
        self.demands.sort_unstable();
        self.demands.dedup_by_key(|demand| demand.poly);
    }

    /// Drops the demands on a polynomial, and tells whether there were any.
    pub fn forget(&mut self, poly: PolyId) -> bool {
        let before = self.demands.len();
        self.demands.retain(|demand| demand.poly != poly);
        self.demands.len() < before
    }

    /// Keeps the sign of every factor.
    pub fn keep_factors(&mut self, point: &Point<'_>, poly: PolyId) -> Limited<()> {
        if point.varies(poly, None) {
            let factors = point.store().factors(poly)?.iter().filter(|(factor, _)| point.varies(*factor, None));
            self.demands.extend(factors.map(|&(poly, _)| Demand { poly, invariant: Invariant::Sign }));
        }
        Ok(())
    }

    /// Keeps the sign of a polynomial whose variables are assigned. If it is zero, one factor will do.
    pub fn keep_sign(&mut self, point: &mut Point<'_>, poly: PolyId) -> Limited<()> {
        if !point.varies(poly, None) {
            return Ok(());
        }
        let (factors, mut zero) = (point.store().factors(poly)?, None);
        for &(factor, _) in factors.iter().filter(|_| factors.len() > 1) {
            // A factor that is kept anyway costs nothing, and one of a high level leaves the others free.
            let worth = |factor: PolyId| (self.polys().any(|kept| kept == factor), point.poly_level(factor));
            if zero.is_none_or(|zero| worth(factor) > worth(zero)) && point.vanishes(factor)? {
                zero = Some(factor);
            }
        }
        self.keep_factors(point, zero.unwrap_or(poly))
    }

    /// Keeps every coefficient of `var` zero.
    pub(super) fn keep_nullified(&mut self, point: &mut Point<'_>, poly: PolyId, var: Var) -> Limited<()> {
        point.store().coefficients(poly, var)?.iter().try_for_each(|&coefficient| self.keep_sign(point, coefficient))
    }

    /// Keeps the order of a non-zero polynomial, if each factor that vanishes has a simple root.
    fn try_to_keep_order(&mut self, point: &mut Point<'_>, poly: PolyId) -> Limited<bool> {
        let (store, mut demands) = (point.store(), Vec::new());
        for &(poly, _) in store.factors(poly)? {
            let Some(main) = store.vars(poly).max_by_key(|&var| point.level(var)).filter(|_| point.varies(poly, None))
            else {
                continue;
            };
            let is_zero = point.vanishes(poly)?;
            if is_zero && store.degrees(poly).len() > 1 && point.vanishes(store.derivative(poly, main)?)? {
                return Ok(false);
            }
            // An irreducible polynomial in one variable has only simple roots.
            let invariant =
                if is_zero && store.degrees(poly).len() > 1 { Invariant::SimpleRoot } else { Invariant::Sign };
            demands.push(Demand { poly, invariant });
        }
        self.demands.append(&mut demands);
        Ok(!store.is_zero(poly))
    }

    /// Keeps the degree in `var`, and returns the polynomial without the leading terms that vanish.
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

    /// Keeps the number of common roots of `first`, whose degree is kept, and `second`. `resultant`
    /// is theirs, up to factors that do not vanish.
    ///
    /// Hong (1990): the signs of the principal subresultant coefficients suffice, up to the first
    /// that does not vanish. McCallum (1998, Theorem 2; 1999, Theorem 2.2): so does the order of the
    /// resultant, as far as the real roots of `first` go.
    fn keep_common_roots(
        &mut self,
        point: &mut Point<'_>,
        [first, second]: [PolyId; 2],
        resultant: PolyId,
        var: Var,
    ) -> Limited<()> {
        let store = point.store();
        let degrees = [first, second].map(|poly| store.degree(poly, var));
        let (is_zero, has_chain) = (point.vanishes(resultant)?, degrees[0] > 1 && degrees[1] > 1);
        if is_zero && has_chain && self.try_to_keep_order(point, resultant)? {
            return Ok(());
        }
        self.keep_sign(point, resultant)?;
        if !is_zero {
            return Ok(());
        }
        let chain = if has_chain { store.principal_coefficients(first, second, var)? } else { &[] };
        for &coefficient in chain.iter().skip(usize::from(!store.is_zero(resultant))) {
            self.keep_sign(point, coefficient)?;
            if !point.vanishes(coefficient)? {
                return Ok(());
            }
        }
        // One divides the other. If that is `second`, it must not come to vanish altogether.
        if degrees[1] < degrees[0] { self.keep_degree(point, second, var).map(drop) } else { Ok(()) }
    }

    /// Keeps a polynomial delineable in `var`: its real roots keep their number, order and multiplicities.
    pub(super) fn keep_delineable(&mut self, point: &mut Point<'_>, poly: PolyId, var: Var) -> Limited<()> {
        if !point.varies(poly, Some(var)) {
            return Ok(());
        }
        let (store, poly) = (point.store(), self.keep_degree(point, poly, var)?);
        match store.degree(poly, var) {
            0 | 1 => Ok(()),
            2 => self.keep_sign(point, store.discriminant(poly, var)?),
            _ => {
                self.keep_common_roots(point, [poly, store.derivative(poly, var)?], store.discriminant(poly, var)?, var)
            }
        }
    }

    /// Keeps the sign of `other` on each section of a delineable polynomial, whatever it does elsewhere.
    pub(super) fn keep_on_sections(
        &mut self,
        point: &mut Point<'_>,
        delineable: PolyId,
        other: PolyId,
        var: Var,
    ) -> Limited<()> {
        if delineable == other || !(point.varies(delineable, Some(var)) || point.varies(other, Some(var))) {
            return Ok(());
        }
        let (store, delineable) = (point.store(), self.keep_degree(point, delineable, var)?);
        // With and without its vanishing terms, a polynomial would give two resultants that then meet.
        let other = if point.vanishes(store.leading_coefficient(other, var)?)? {
            self.keep_degree(point, other, var)?
        } else {
            other
        };
        if store.degree(delineable, var) == 0 || store.degree(other, var) == 0 {
            return Ok(());
        }
        self.keep_common_roots(point, [delineable, other], store.resultant(delineable, other, var)?, var)
    }

    /// Keeps the sections of two delineable polynomials from crossing.
    pub fn keep_apart(&mut self, point: &mut Point<'_>, first: PolyId, second: PolyId, var: Var) -> Limited<()> {
        if first == second {
            return Ok(());
        }
        let second = self.keep_degree(point, second, var)?;
        self.keep_on_sections(point, first, second, var)
    }

    /// Keeps the place of `var` among the numbered roots of any polynomial, in any variable order.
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
