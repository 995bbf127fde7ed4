//! A record of the cells that decided a formula, for a proof.

use crate::algebra::{PolyId, Rational, Real, Var};
use crate::budget::{Limited, Stop};
use crate::cell::{Bound, Cut, Point, Reason, Span};
use crate::formula::Formula;
use std::rc::Rc;

/// Why a formula has one truth value on each region of a reason.
pub struct Trace {
    /// The reason.
    pub reason: Reason,
    /// The argument.
    pub course: Course,
}

/// How a formula was decided at a point.
pub enum Course {
    /// By these atoms, and these quantifiers.
    Leaf(Vec<Formula>, Vec<(Formula, Rc<Trace>)>),
    /// By cells of this variable: a cover of false ones, or one that is true.
    Split(Var, Vec<TracedCell>),
}

/// A cell with what was found over it.
pub struct TracedCell {
    /// Its ends.
    pub shape: Shape,
    /// The point at which it was made.
    pub sample: Sample,
    /// What holds over it.
    pub above: Rc<Trace>,
}

/// The polynomials whose roots next to the sample bound a cell.
pub enum Shape {
    /// It is a root.
    Section(PolyId),
    /// It lies between two, of which a missing one is infinite.
    Sector(Option<PolyId>, Option<PolyId>),
}

/// A coordinate.
pub enum Sample {
    /// A fraction.
    Rational(Rational),
    /// This distinct real root, from 0.
    Root(PolyId, usize),
}

impl Shape {
    pub(super) fn of(span: &Span) -> Shape {
        let poly = |cut: &Cut| cut.bound().map(|bound| bound.root.poly);
        match &span.lower {
            Cut::Below(section) => Shape::Section(section.root.poly),
            _ => Shape::Sector(poly(&span.lower), poly(&span.upper)),
        }
    }
}

impl Sample {
    /// The last coordinate of a point. If it is irrational, it is the `section`.
    pub(super) fn of(point: &mut Point<'_>, var: Var, section: Option<&Bound>) -> Limited<Sample> {
        if let Some(value) = point.value(var).and_then(Real::rational) {
            return Ok(Sample::Rational(value.clone()));
        }
        let root = section.ok_or_else(|| Stop::impossible("the sample of an interval is irrational"))?.root;
        let mut count = 0;
        let roots = point.roots(root.poly, var)?.unwrap_or_default();
        let earlier = roots.iter().take_while(|earlier| {
            count += earlier.multiplicity;
            count < root.index
        });
        Ok(Sample::Root(root.poly, earlier.count()))
    }
}
