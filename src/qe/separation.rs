//! More polynomials, for when the signs of those at hand do not tell a true point from a false one.
//!
//! In a set that is closed under projection and under derivatives, each sign combination is one cell
//! (Thom's lemma), so this search always ends with a separating polynomial.

use crate::algebra::{PolyId, Store, Var};
use crate::budget::{self, Limited};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The cost of a pair for each unit of the product of its sizes. A derivative costs 1, so those go first.
const PAIR_COST: u64 = 4;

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
        for &(factor, _) in factors.into_iter().flatten() {
            if self.seen.insert(factor) {
                self.add(factor, cost);
            }
        }
        Ok(true)
    }

    /// Adds an irreducible polynomial that was reached at this cost, and the ways to go on from it.
    fn add(&mut self, poly: PolyId, cost: u64) {
        budget::spend(50 * self.polys.len());
        let store = self.store;
        let size = |poly: PolyId| u64::from(store.total_degree(poly)) * store.poly(poly).terms().len() as u64;
        let var = self.main_var(poly);
        // Pairs in the first variable alone give only numbers.
        if store.degrees(poly).len() > 1 || var != self.order.first().copied() {
            for &other in &self.polys {
                if self.main_var(other) == var {
                    self.sources
                        .push(Reverse((cost + PAIR_COST * size(poly) * size(other), Source::Pair(poly, other))));
                }
            }
        }
        self.sources.push(Reverse((cost + 1, Source::Parts(poly))));
        self.polys.push(poly);
    }
}
