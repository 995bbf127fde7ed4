//! Regions and cylinders apart from any store of polynomials.

use crate::algebra::{Poly, PolyId, Rational, Store, Var};
use crate::budget::{Limited, Stop};
use crate::caf::Tree;
use crate::cell::{Bound, Cut, Demand, IndexedRoot, Point, Span};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::sync::Arc;

/// A polynomial, with what would be costly to find out again.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct PortablePoly {
    /// The polynomial.
    pub poly: Poly,
    /// Whether it is known to have no proper factor.
    pub is_irreducible: bool,
}

/// A polynomial that any thread can read.
pub type Portable = Arc<PortablePoly>;

/// One coordinate of a sample point.
#[derive(Clone, Debug, PartialEq)]
pub enum Sample {
    /// A number from an interval, or the value of a Boolean.
    Inside(Rational),
    /// A root over the coordinates before it.
    Section(IndexedRoot<Portable>),
}

/// The ends of an interval over a sample point.
#[derive(Clone, Debug)]
pub struct Ends {
    /// Where it starts.
    pub lower: Cut<IndexedRoot<Portable>>,
    /// Where it ends.
    pub upper: Cut<IndexedRoot<Portable>>,
}

/// A part of one variable's line. That of a Boolean is always whole, and one cylinder covers it.
#[derive(Clone, Debug)]
pub struct Region {
    /// The values of the variables before it.
    pub base: Vec<Sample>,
    /// The part.
    pub ends: Ends,
}

/// A cell over the base of a region, with the set over it.
pub struct PackedCylinder {
    /// The cell.
    pub ends: Ends,
    /// Whether the set is the same over its ends.
    pub is_closed: bool,
    /// What the lower levels must keep for the cell.
    pub demands: Vec<Demand<Portable>>,
    /// The set.
    pub tree: Tree<Portable>,
}

/// What was found in a region.
pub struct Parcel {
    /// They cover the region, and may reach beyond it.
    pub cylinders: Vec<PackedCylinder>,
    /// The leaves that were visited.
    pub cells: u64,
    /// The polynomials of the sections that were left out.
    pub skipped: Vec<Portable>,
}

/// Carries polynomials out of one store and into it, and copies each only once.
pub struct Courier<'s> {
    store: &'s Store,
    exported: RefCell<FxHashMap<PolyId, Portable>>,
    /// By address. The entry holds on to the polynomial, so that no other gets that address.
    imported: RefCell<FxHashMap<*const PortablePoly, (Portable, PolyId)>>,
}

impl<'s> Courier<'s> {
    /// A courier that has carried nothing yet.
    pub fn new(store: &'s Store) -> Courier<'s> {
        Courier { store, exported: RefCell::default(), imported: RefCell::default() }
    }

    pub(super) fn export(&self, id: PolyId) -> Portable {
        let copy = || {
            let poly = self.store.poly(id).clone();
            Arc::new(PortablePoly { poly, is_irreducible: self.store.is_known_irreducible(id) })
        };
        self.exported.borrow_mut().entry(id).or_insert_with(copy).clone()
    }

    pub(super) fn import(&self, portable: &Portable) -> PolyId {
        let intern = || {
            let poly = portable.poly.clone();
            let id =
                if portable.is_irreducible { self.store.intern_irreducible(poly) } else { self.store.intern(poly) };
            self.exported.borrow_mut().entry(id).or_insert_with(|| portable.clone());
            (portable.clone(), id)
        };
        self.imported.borrow_mut().entry(Arc::as_ptr(portable)).or_insert_with(intern).1
    }

    pub(super) fn export_root(&self, root: IndexedRoot) -> IndexedRoot<Portable> {
        IndexedRoot { poly: self.export(root.poly), index: root.index }
    }

    /// A root in `var`, with its value over the point.
    pub(super) fn import_root(&self, root: &IndexedRoot<Portable>, point: &mut Point<'_>, var: Var) -> Limited<Bound> {
        let root = IndexedRoot { poly: self.import(&root.poly), index: root.index };
        let value = root.value(point, var)?.ok_or_else(|| Stop::impossible("a root does not exist over its base"))?;
        Ok(Bound { root, value })
    }

    pub(super) fn export_span(&self, span: &Span) -> Ends {
        let export = |bound: &Bound| self.export_root(bound.root);
        Ends { lower: span.lower.map(export), upper: span.upper.map(export) }
    }

    pub(super) fn import_span(&self, ends: &Ends, point: &mut Point<'_>, var: Var) -> Limited<Span> {
        let lower = ends.lower.try_map(|root| self.import_root(root, point, var))?;
        let upper = ends.upper.try_map(|root| self.import_root(root, point, var))?;
        Ok(Span { lower, upper })
    }
}
