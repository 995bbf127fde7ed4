//! A root in an isolating interval, and what is known of it so far.

use crate::algebra::{Interval, Poly, Rational, UniPoly};
use crate::budget;
use std::cell::{Cell, RefCell};
use std::fmt;
use std::rc::Rc;

/// Numbers by ascending serial, with all that they are defined over.
pub type Base = Rc<[Rc<Algebraic>]>;

/// What is known of the factors of a polynomial.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Irreducibility {
    /// It has no proper factor.
    Known,
    /// It may have some.
    Unknown,
}

/// A polynomial that has the number as a simple root.
#[derive(Clone)]
pub enum Definition {
    /// One with integer coefficients.
    Integral { poly: Rc<UniPoly>, irreducibility: Irreducibility },
    /// One whose coefficients are polynomials in the numbers of a base, the last not zero there.
    Relative { base: Base, coefficients: Rc<[Poly]> },
}

/// The only root of its definition between two rational ends. The ends are not roots.
pub struct Algebraic {
    /// Greater than that of every number in the base.
    pub(super) serial: u64,
    /// Shared with the numbers that were found equal, so that this is proved only once.
    pub(super) class: Cell<u64>,
    /// The `bits` of the best refinement so far.
    pub(super) accuracy: Cell<u32>,
    definition: RefCell<Definition>,
    ends: RefCell<[Rational; 2]>,
    enclosure: Cell<Interval>,
}

thread_local! {
    static NEXT_SERIAL: Cell<u64> = const { Cell::new(0) };
}

impl Algebraic {
    /// The root of `definition` between `ends`.
    pub fn new(definition: Definition, ends: [Rational; 2]) -> Rc<Algebraic> {
        budget::spend(150);
        let serial = NEXT_SERIAL.replace(NEXT_SERIAL.get() + 1);
        Rc::new(Algebraic {
            serial,
            class: Cell::new(serial),
            accuracy: Cell::new(0),
            definition: RefCell::new(definition),
            enclosure: Cell::new(enclose(&ends)),
            ends: RefCell::new(ends),
        })
    }

    /// The defining polynomial.
    pub fn definition(&self) -> Definition {
        self.definition.borrow().clone()
    }

    /// Replaces the definition by a factor of it that has the number as a root.
    pub(super) fn redefine(&self, factor: Definition) {
        self.definition.replace(factor);
    }

    /// The degree of the defining polynomial.
    pub fn degree(&self) -> usize {
        match &*self.definition.borrow() {
            Definition::Integral { poly, .. } => poly.degree(),
            Definition::Relative { coefficients, .. } => coefficients.len() - 1,
        }
    }

    /// The ends of the isolating interval.
    pub fn ends(&self) -> [Rational; 2] {
        self.ends.borrow().clone()
    }

    /// Replaces the interval by a part of it that has the number inside.
    pub(super) fn narrow(&self, ends: [Rational; 2]) {
        self.enclosure.set(enclose(&ends));
        self.ends.replace(ends);
    }

    /// A floating-point enclosure.
    pub fn enclosure(&self) -> Interval {
        self.enclosure.get()
    }
}

fn enclose([lower, upper]: &[Rational; 2]) -> Interval {
    Interval { lower: lower.enclosure().lower, upper: upper.enclosure().upper }
}

impl fmt::Debug for Algebraic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}?", self.enclosure().middle())
    }
}
