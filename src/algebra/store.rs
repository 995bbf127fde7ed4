//! Interned polynomials, with everything that projection asks of them computed once.
//!
//! Nothing here depends on a variable order, so all engines and orders share one store.

use super::{Interval, Poly, Power, Var};
use crate::budget::{self, Limited};
use elsa::{FrozenMap, FrozenVec};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::cell::{Cell, OnceCell, RefCell};
use std::hash::BuildHasher;

/// A polynomial of a [`Store`]. Its coefficients are coprime, and the first is positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PolyId(u32);

impl PolyId {
    /// The place of the polynomial in a table.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Roughly the bytes of an entry without its terms, of a term without its digits, and of a derived list.
const ENTRY_BYTES: usize = 300;
const TERM_BYTES: usize = 64;
const DERIVATION_BYTES: usize = 80;

/// Distinct irreducible polynomials with their multiplicities in a product.
pub type Factors = [(PolyId, u32)];

struct Entry {
    poly: Poly,
    hash: u64,
    degrees: Box<[Power]>,
    total_degree: u32,
    enclosures: OnceCell<Box<[Interval]>>,
    factors: OnceCell<Box<Factors>>,
}

/// A list of polynomials that is computed from others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Derivation {
    Coefficients(PolyId, Var),
    Discriminant(PolyId, Var),
    Resultant(PolyId, PolyId, Var),
    PrincipalCoefficients(PolyId, PolyId, Var),
    Derivative(PolyId, Var),
    Reductum(PolyId, Var),
}

/// A growing set of polynomials.
#[derive(Default)]
pub struct Store {
    entries: FrozenVec<Box<Entry>>,
    table: RefCell<HashTable<PolyId>>,
    derived: FrozenMap<Derivation, Box<[PolyId]>, FxBuildHasher>,
    weight: Cell<usize>,
}

impl Store {
    /// The id of the normalised multiple of `poly`.
    pub fn intern(&self, poly: Poly) -> PolyId {
        budget::spend(150 + 30 * poly.terms().len());
        let poly = poly.normalised();
        let hash = FxBuildHasher.hash_one(&poly);
        let mut table = self.table.borrow_mut();
        if let Some(&id) = table.find(hash, |&id| *self.poly(id) == poly) {
            return id;
        }
        let id = PolyId(self.entries.len() as u32);
        self.weight.set(self.weight.get() + ENTRY_BYTES + poly.terms().len() * (TERM_BYTES + poly.bits() / 8));
        self.entries.push(Box::new(Entry {
            hash,
            degrees: poly.degrees().into(),
            total_degree: poly.total_degree(),
            enclosures: OnceCell::new(),
            factors: OnceCell::new(),
            poly,
        }));
        table.insert_unique(hash, id, |id| self.entries[id.index()].hash);
        id
    }

    /// Like [`Store::intern`], for a polynomial that another store has found to be irreducible.
    pub fn intern_irreducible(&self, poly: Poly) -> PolyId {
        let id = self.intern(poly);
        self.entries[id.index()].factors.get_or_init(|| [(id, 1)].into());
        id
    }

    /// Roughly how many bytes the store holds.
    pub fn weight(&self) -> usize {
        self.weight.get()
    }

    /// The polynomial.
    #[inline]
    pub fn poly(&self, id: PolyId) -> &Poly {
        &self.entries[id.index()].poly
    }

    /// Each variable with the degree in it, by ascending variable.
    #[inline]
    pub fn degrees(&self, id: PolyId) -> &[Power] {
        &self.entries[id.index()].degrees
    }

    /// The variables, ascending.
    #[inline]
    pub fn vars(&self, id: PolyId) -> impl Iterator<Item = Var> + Clone + '_ {
        self.degrees(id).iter().map(|power| power.var)
    }

    /// The degree in a variable.
    #[inline]
    pub fn degree(&self, id: PolyId, var: Var) -> u32 {
        let degrees = self.degrees(id);
        degrees.binary_search_by_key(&var, |power| power.var).map_or(0, |index| degrees[index].exponent)
    }

    /// The greatest total degree of a term.
    pub fn total_degree(&self, id: PolyId) -> u32 {
        self.entries[id.index()].total_degree
    }

    /// Whether no variable occurs.
    pub fn is_constant(&self, id: PolyId) -> bool {
        self.degrees(id).is_empty()
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self, id: PolyId) -> bool {
        self.poly(id).is_zero()
    }

    /// An enclosure of each term's coefficient.
    #[inline]
    pub fn enclosures(&self, id: PolyId) -> &[Interval] {
        let entry = &self.entries[id.index()];
        entry.enclosures.get_or_init(|| entry.poly.terms().iter().map(|term| term.coefficient.enclosure()).collect())
    }

    /// Encloses the value, given an enclosure of each power of a variable.
    #[inline]
    pub fn enclose(&self, id: PolyId, power: impl Fn(Power) -> Interval) -> Interval {
        self.poly(id).enclose(self.enclosures(id).iter().copied(), power)
    }

    /// The irreducible factors, whose product is the polynomial; none for a constant.
    pub fn factors(&self, id: PolyId) -> Limited<&Factors> {
        let entry = &self.entries[id.index()];
        if let Some(factors) = entry.factors.get() {
            return Ok(factors);
        }
        if entry.total_degree == 1 {
            return Ok(entry.factors.get_or_init(|| [(id, 1)].into()));
        }
        let mut factors: Vec<_> = entry.poly.factors()?.into_iter().map(|(f, count)| (self.intern(f), count)).collect();
        factors.sort_unstable();
        for &(factor, _) in &factors {
            self.entries[factor.index()].factors.get_or_init(|| [(factor, 1)].into());
        }
        Ok(entry.factors.get_or_init(|| factors.into()))
    }

    /// The factors, if they have been computed; none for a constant.
    pub fn known_factors(&self, id: PolyId) -> Option<&Factors> {
        self.entries[id.index()].factors.get().map(|factors| &**factors).filter(|factors| !factors.is_empty())
    }

    /// Orders polynomials by how costly it is to eliminate `var` with them.
    pub fn complexity(&self, id: PolyId, var: Var) -> impl Ord + use<> {
        (self.degree(id, var), self.total_degree(id), self.poly(id).terms().len())
    }

    /// Whether an earlier factorisation has shown the polynomial to be irreducible.
    pub fn is_known_irreducible(&self, id: PolyId) -> bool {
        self.entries[id.index()].factors.get().is_some_and(|factors| **factors == [(id, 1)])
    }

    fn derive(&self, key: Derivation, compute: impl FnOnce() -> Limited<Vec<Poly>>) -> Limited<&[PolyId]> {
        budget::spend(20);
        if let Some(known) = self.derived.get(&key) {
            return Ok(known);
        }
        let polys = compute()?.into_iter().map(|poly| self.intern(poly)).collect();
        self.weight.set(self.weight.get() + DERIVATION_BYTES);
        Ok(self.derived.insert(key, polys))
    }

    /// The ascending coefficients of `var`, each normalised.
    pub fn coefficients(&self, id: PolyId, var: Var) -> Limited<&[PolyId]> {
        self.derive(Derivation::Coefficients(id, var), || {
            self.poly(id).admit_dense(var)?;
            Ok(self.poly(id).coefficients(var))
        })
    }

    /// The leading coefficient in `var`, normalised.
    pub fn leading_coefficient(&self, id: PolyId, var: Var) -> Limited<PolyId> {
        Ok(self.coefficients(id, var)?[self.degree(id, var) as usize])
    }

    /// The partial derivative, normalised.
    pub fn derivative(&self, id: PolyId, var: Var) -> Limited<PolyId> {
        Ok(self.derive(Derivation::Derivative(id, var), || Ok(vec![self.poly(id).derivative(var)]))?[0])
    }

    /// The polynomial without its leading term in `var`, normalised.
    pub fn reductum(&self, id: PolyId, var: Var) -> Limited<PolyId> {
        let compute = || {
            let mut coefficients = self.poly(id).coefficients(var);
            coefficients.pop();
            Ok(vec![Poly::from_coefficients(&coefficients, var)])
        };
        Ok(self.derive(Derivation::Reductum(id, var), compute)?[0])
    }

    /// The discriminant in `var`, normalised.
    pub fn discriminant(&self, id: PolyId, var: Var) -> Limited<PolyId> {
        Ok(self.derive(Derivation::Discriminant(id, var), || Ok(vec![self.poly(id).discriminant(var)?]))?[0])
    }

    /// The resultant in `var` of two polynomials of positive degree in it, normalised.
    pub fn resultant(&self, a: PolyId, b: PolyId, var: Var) -> Limited<PolyId> {
        let compute = || Ok(vec![self.poly(a).resultant(self.poly(b), var)?]);
        Ok(self.derive(Derivation::Resultant(a.min(b), a.max(b), var), compute)?[0])
    }

    /// The principal subresultant coefficients in `var` that are not zero, by ascending index
    /// below the smaller degree, each normalised.
    pub fn principal_coefficients(&self, a: PolyId, b: PolyId, var: Var) -> Limited<&[PolyId]> {
        self.derive(Derivation::PrincipalCoefficients(a.min(b), a.max(b), var), || {
            if self.degree(a, var).min(self.degree(b, var)) == 0 {
                return Ok(Vec::new());
            }
            let chain = self.poly(a).subresultants(self.poly(b), var)?;
            Ok(chain.iter().filter_map(|regular| regular.coefficients(var).pop()).collect())
        })
    }
}
