//! More polynomials, for when the signs of those at hand do not tell a true point from a false one.
//!
//! In a set that is closed under projection and under derivatives, each sign combination is one cell
//! (Thom's lemma), so this search always ends with a separating polynomial.

use crate::algebra::{PolyId, Store, Var};
use crate::budget::{self, Limited};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A way to get more polynomials.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    /// The polynomial itself.
    Itself(PolyId),
    /// Its derivative, leading coefficient and reductum.
    Parts(PolyId),
    /// The principal subresultant coefficients of a pair.
    Pair(PolyId, PolyId),
}

/// The closure of some polynomials, which is computed cheapest first and only as far as needed.
pub struct Reserve<'s> {
    store: &'s Store,
    order: Vec<Var>,
    /// The irreducible polynomials so far.
    pub polys: Vec<PolyId>,
    seen: FxHashSet<PolyId>,
    sources: BinaryHeap<Reverse<(u64, Source)>>,
}

impl<'s> Reserve<'s> {
    /// The closure of `polys` for variables in this order.
    pub fn new(store: &'s Store, order: &[Var], polys: &[PolyId]) -> Reserve<'s> {
        let sources = polys.iter().map(|&poly| Reverse((0, Source::Itself(poly)))).collect();
        Reserve { store, order: order.to_vec(), polys: Vec::new(), seen: FxHashSet::default(), sources }
    }

    fn main_var(&self, poly: PolyId) -> Option<Var> {
        self.order.iter().rev().copied().find(|&var| self.store.degree(poly, var) > 0)
    }

    /// Takes one more step; false if the closure is complete. A step that a limit ends is taken again.
    pub fn grow(&mut self) -> Limited<bool> {
        let store = self.store;
        let Some(Reverse((cost, source))) = self.sources.peek() else { return Ok(false) };
        let (Source::Itself(poly) | Source::Parts(poly) | Source::Pair(poly, _)) = *source;
        let found = match (source, self.main_var(poly)) {
            (Source::Parts(_), Some(var)) => {
                vec![store.derivative(poly, var)?, store.leading_coefficient(poly, var)?, store.reductum(poly, var)?]
            }
            (&Source::Pair(_, other), Some(var)) => store.principal_coefficients(poly, other, var)?.to_vec(),
            _ => vec![poly],
        };
        let factors = found.into_iter().map(|poly| store.factors(poly)).collect::<Limited<Vec<_>>>()?;
        let cost = *cost;
        self.sources.pop();
        let size = |poly: PolyId| u64::from(store.total_degree(poly)) * store.poly(poly).terms().len() as u64;
        for &(factor, _) in factors.into_iter().flatten() {
            if self.seen.insert(factor) {
                let var = self.main_var(factor);
                let partners: Vec<PolyId> =
                    self.polys.iter().copied().filter(|&other| self.main_var(other) == var).collect();
                budget::spend(50 * self.polys.len());
                let pairs = partners
                    .into_iter()
                    .filter(|_| store.degrees(factor).len() > 1 || var != self.order.first().copied());
                self.sources.extend(
                    pairs.map(|other| Reverse((cost + 4 * size(factor) * size(other), Source::Pair(factor, other)))),
                );
                self.sources.push(Reverse((cost + 1, Source::Parts(factor))));
                self.polys.push(factor);
            }
        }
        Ok(true)
    }
}
