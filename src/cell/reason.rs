//! What a cell must keep invariant for a result to hold on all of it.
//!
//! The rules that project a reason to the levels below are in `delineation.rs`, and the terms and
//! lemmas in `docs/soundness.md`.

use super::Point;
use crate::algebra::PolyId;
use crate::budget::Limited;

/// What must stay the same about a polynomial. The first implies the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Invariant {
    /// It is zero, with a simple root in its main variable, so that its order is 1.
    SimpleRoot,
    /// The sign.
    Sign,
}

/// An irreducible polynomial that must be invariant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Demand<P = PolyId> {
    /// The polynomial.
    pub poly: P,
    /// What must stay the same.
    pub invariant: Invariant,
}

/// A result holds on every cell around the sample point on which these polynomials are invariant.
#[derive(Clone, Debug, Default)]
pub struct Reason {
    /// The polynomials.
    pub demands: Vec<Demand>,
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

    /// Those that must stay zero, with a simple root.
    pub fn simple_roots(&self) -> impl Iterator<Item = PolyId> + '_ {
        self.demands.iter().filter(|demand| demand.invariant == Invariant::SimpleRoot).map(|demand| demand.poly)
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
            let factors = point.factors(poly)?.iter().filter(|(factor, _)| point.varies(*factor, None));
            self.demands.extend(factors.map(|&(poly, _)| Demand { poly, invariant: Invariant::Sign }));
        }
        Ok(())
    }

    /// Keeps the sign of a polynomial whose variables are assigned. If it is zero, one factor will do (Lemma 1).
    pub fn keep_sign(&mut self, point: &mut Point<'_>, poly: PolyId) -> Limited<()> {
        if !point.varies(poly, None) {
            return Ok(());
        }
        let factors = point.factors(poly)?;
        if factors.len() <= 1 {
            return self.keep_factors(point, poly);
        }
        let mut zero = None;
        for &(factor, _) in factors {
            // A factor that is kept anyway costs nothing, and one of a high level leaves the others free.
            let worth = |factor: PolyId| (self.polys().any(|kept| kept == factor), point.poly_level(factor));
            if zero.is_none_or(|zero| worth(factor) > worth(zero)) && point.vanishes(factor)? {
                zero = Some(factor);
            }
        }
        self.keep_factors(point, zero.unwrap_or(poly))
    }
}
