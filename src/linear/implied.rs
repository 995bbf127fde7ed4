//! Atoms that follow from the bounds on a short sum and its parts.
//!
//! From `x - y <= 0` and `y <= 2` follows `x <= 2`. The simplex would notice only after the search
//! had decided otherwise, at the price of a conflict. Transition systems are full of such steps.

use super::bounds::{Bounds, Side};
use super::delta::Delta;
use super::tableau::{Column, Tableau};
use crate::algebra::Rational;
use crate::budget;
use crate::sat::Lit;
use smallvec::SmallVec;

/// Longer sums seldom have all parts but one bounded, and give long reasons.
const PART_LIMIT: usize = 3;

/// A bound that follows from others.
pub struct Implied {
    /// The unknown.
    pub column: Column,
    /// Which way the bound points.
    pub side: Side,
    /// The number.
    pub value: Delta,
    /// The negated literals of the bounds that it follows from.
    pub reasons: SmallVec<[Lit; 4]>,
}

/// Adds the bounds that follow from the one on a side of `source`, and are tighter than the known ones.
pub fn collect(tableau: &Tableau, bounds: &Bounds, source: Column, side: Side, found: &mut Vec<Implied>) {
    let minus_one = Rational::from(-1);
    if !tableau.parts(source).is_empty() {
        Equation { tableau, bounds, sum: source, minus_one: &minus_one }.follow(source, side.opposite(), found);
    }
    budget::spend(3 * tableau.sums(source).len());
    for sum in tableau.sums(source) {
        Equation { tableau, bounds, sum: sum.column, minus_one: &minus_one }.follow(
            source,
            side.times(sum.coefficient.sign()),
            found,
        );
    }
}

/// That the parts of a sum, less the sum itself, add up to zero.
struct Equation<'a> {
    tableau: &'a Tableau,
    bounds: &'a Bounds,
    sum: Column,
    minus_one: &'a Rational,
}

impl Equation<'_> {
    fn members(&self) -> impl Iterator<Item = (Column, &Rational)> {
        let parts = self.tableau.parts(self.sum).iter().map(|part| (part.column, &part.coefficient));
        parts.chain([(self.sum, self.minus_one)])
    }

    /// If all members but one are bounded on one side, that one is bounded on the other.
    fn follow(&self, source: Column, side: Side, found: &mut Vec<Implied>) {
        if self.tableau.parts(self.sum).len() > PART_LIMIT {
            return;
        }
        budget::spend(12);
        let bound =
            |(column, coefficient): (Column, &Rational)| self.bounds.get(column, side.times(coefficient.sign()));
        let mut unbounded = self.members().filter(|&member| bound(member).is_none());
        let only = unbounded.next();
        if unbounded.next().is_some() {
            return;
        }
        for (column, coefficient) in self.members() {
            if column == source || only.is_some_and(|only| only.0 != column) {
                continue;
            }
            budget::spend(50);
            let mut rest = Delta::default();
            let mut reasons = SmallVec::new();
            for other in self.members().filter(|other| other.0 != column) {
                let Some(bound) = bound(other) else { return };
                rest.add_multiple(other.1, &bound.value);
                reasons.push(!bound.lit);
            }
            let factor = if coefficient.abs() == Rational::ONE { -coefficient } else { self.minus_one / coefficient };
            let value = rest.times(&factor);
            let side = side.opposite().times(coefficient.sign());
            if self.bounds.get(column, side).is_none_or(|known| side.excludes(&value, &known.value)) {
                found.push(Implied { column, side, value, reasons });
            }
        }
    }
}
