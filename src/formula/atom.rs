//! The leaves of a formula.

use crate::algebra::{Poly, PolyId, Sign, Signs, Store, Var};
use crate::budget::Limited;
use crate::cell::{IndexedRoot, Point, Reason};
use std::ops::Not;

/// A polynomial has one of some signs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    /// The polynomial.
    pub poly: PolyId,
    /// Its relation to zero.
    pub signs: Signs,
}

impl Constraint {
    /// The condition for some value of `var` to satisfy this and `other`. Either this is a linear
    /// equation in `var`, or both are linear bounds on opposite sides. The condition is exact
    /// where each leading coefficient that `sign_of` is asked about has that sign, and is not zero.
    pub fn eliminated_with(
        self,
        other: Constraint,
        var: Var,
        store: &Store,
        mut sign_of: impl FnMut(&Poly) -> Limited<Sign>,
    ) -> Limited<(Poly, Signs)> {
        let own = store.poly(self.poly).coefficients(var);
        let poly = store.poly(other.poly);
        // This is `poly` at the root, times the slope to the power of its degree.
        let value = poly.substitute(var, &-&own[0], &own[1])?;
        // `other` must hold at the root of this constraint, and strictly so if this one excludes its root.
        let signs = if self.signs.contains(Sign::Zero) { other.signs } else { other.signs & Signs::NE };
        let is_flipped = sign_of(&own[1])?.pow(poly.degree(var)) == Sign::Negative;
        if self.signs != Signs::EQ {
            sign_of(&poly.coefficients(var)[1])?;
        }
        Ok((value, if is_flipped { -signs } else { signs }))
    }
}

impl Not for Constraint {
    type Output = Constraint;
    fn not(self) -> Constraint {
        Constraint { signs: !self.signs, ..self }
    }
}

/// A root exists, and a variable minus that root has one of some signs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RootConstraint {
    /// The variable, in which the root is taken too.
    pub var: Var,
    /// The relation of the variable to the root.
    pub signs: Signs,
    /// The root.
    pub root: IndexedRoot,
}

/// A formula without parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// A polynomial against zero.
    Sign(Constraint),
    /// A variable against a root.
    Root(RootConstraint),
}

impl Atom {
    /// The polynomial, which has all the variables of the atom.
    pub fn poly(self) -> PolyId {
        match self {
            Atom::Sign(constraint) => constraint.poly,
            Atom::Root(constraint) => constraint.root.poly,
        }
    }

    /// The truth at a point that assigns all its variables.
    pub fn holds(self, point: &mut Point<'_>) -> Limited<bool> {
        match self {
            Atom::Sign(Constraint { poly, signs }) => Ok(signs.contains(point.sign(poly)?)),
            Atom::Root(RootConstraint { var, signs, root }) => match (root.value(point, var)?, point.value(var)) {
                (Some(root), Some(value)) => Ok(signs.contains(value.compare(&root)?.into())),
                _ => Ok(false),
            },
        }
    }

    /// Adds what keeps the atom at `truth`, its value at the point.
    pub fn explain(self, truth: bool, point: &mut Point<'_>, reason: &mut Reason) -> Limited<()> {
        match self {
            Atom::Sign(Constraint { poly, signs }) => {
                // A set of signs is closed exactly if it has zero (Lemma 10 of `docs/soundness.md`).
                reason.is_closed &= Signs::EQ.implies(signs) == truth;
                reason.keep_sign(point, poly)
            }
            Atom::Root(RootConstraint { var, root, .. }) => reason.keep_root_order(point, root.poly, var),
        }
    }
}
