//! A stack of constraints, judged by the simplex alone.
//!
//! Each product of variables counts as an unknown of its own. So the answers are exact for linear constraints other
//! than `!=`. For the rest, "empty" and "implied" are still proved, but may be missed.

use super::bounds::Side;
use super::delta::Delta;
use super::simplex::Simplex;
use super::tableau::{Column, Entry};
use crate::algebra::{Monomial, PolyId, Rational, Sign, Signs, Store};
use crate::budget::{self, Limited};
use crate::formula::Constraint;
use crate::sat::Lit;
use crate::sorting::Arrange;
use rustc_hash::FxHashMap;

/// A polynomial is a positive multiple of an unknown minus a number.
#[derive(Clone)]
struct Offset {
    column: Column,
    root: Rational,
}

/// The points that satisfy the constraints so far.
pub struct Polyhedron<'s> {
    store: &'s Store,
    simplex: Simplex,
    monomials: FxHashMap<Monomial, Column>,
    offsets: FxHashMap<PolyId, Offset>,
    depth: usize,
    /// The depth from which two bounds on one unknown contradict each other.
    clash: Option<usize>,
}

impl<'s> Polyhedron<'s> {
    /// The whole space.
    pub fn new(store: &'s Store) -> Polyhedron<'s> {
        Polyhedron {
            store,
            simplex: Simplex::default(),
            monomials: FxHashMap::default(),
            offsets: FxHashMap::default(),
            depth: 0,
            clash: None,
        }
    }

    fn offset(&mut self, poly: PolyId) -> Offset {
        if let Some(known) = self.offsets.get(&poly) {
            return known.clone();
        }
        let (shape, root) = self.store.poly(poly).shape_and_value();
        budget::spend(300 + 150 * shape.terms().len());
        let mut parts = Vec::new();
        for term in shape.into_terms() {
            let column = *self.monomials.entry(term.monomial).or_insert_with(|| self.simplex.new_column(Vec::new()));
            parts.push(Entry { column, coefficient: term.coefficient });
        }
        parts.arrange_by_key(|part| part.column);
        // The first coefficient of a stored polynomial is positive, so that of a single term is 1.
        let column = if let [only] = &parts[..] { only.column } else { self.simplex.new_column(parts) };
        self.offsets.insert(poly, Offset { column, root: root.clone() });
        Offset { column, root }
    }

    /// How many constraints there are.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Adds a constraint on a polynomial that is not constant.
    pub fn assume(&mut self, Constraint { poly, signs }: Constraint) {
        self.depth += 1;
        let Offset { column, root } = self.offset(poly);
        for (side, beyond, inwards) in [(Side::Lower, Sign::Negative, 1), (Side::Upper, Sign::Positive, -1)] {
            if self.clash.is_none() && !signs.contains(beyond) {
                let delta = if signs.contains(Sign::Zero) { Rational::ZERO } else { inwards.into() };
                let bound = Delta { real: root.clone(), delta };
                if self.simplex.restrict(column, side, &bound, Lit::UNNAMED, self.depth).is_some() {
                    self.clash = Some(self.depth);
                }
            }
        }
    }

    /// Takes back all but the first `depth` constraints.
    pub fn retract(&mut self, depth: usize) {
        self.depth = depth;
        self.simplex.backtrack(depth);
        self.clash = self.clash.filter(|&from| from <= depth);
    }

    /// Whether there is no point.
    pub fn is_empty(&mut self) -> Limited<bool> {
        budget::step(50)?;
        Ok(self.clash.is_some() || self.simplex.check()?.is_some())
    }

    /// Whether no point satisfies these constraints too.
    pub fn excludes(&mut self, constraints: impl IntoIterator<Item = Constraint>) -> Limited<bool> {
        let depth = self.depth;
        for constraint in constraints {
            self.assume(constraint);
        }
        let is_empty = self.is_empty();
        self.retract(depth);
        is_empty
    }

    /// Whether every point satisfies a constraint.
    pub fn implies(&mut self, Constraint { poly, signs }: Constraint) -> Limited<bool> {
        if signs == Signs::EQ {
            return Ok(self.excludes([Constraint { poly, signs: Signs::LT }])?
                && self.excludes([Constraint { poly, signs: Signs::GT }])?);
        }
        self.excludes([Constraint { poly, signs: !signs }])
    }

    /// The constraints without those that follow from this polyhedron and the others. Earlier ones go first.
    pub fn irredundant(&mut self, constraints: &[Constraint]) -> Limited<Vec<Constraint>> {
        let [first, rest @ ..] = constraints else { return Ok(Vec::new()) };
        if rest.is_empty() {
            return Ok(if self.implies(*first)? { Vec::new() } else { vec![*first] });
        }
        // Halving assumes each constraint once for each level, rather than once for each other constraint.
        let (early, late) = constraints.split_at(constraints.len() / 2);
        let mut kept = self.irredundant_given(early, late)?;
        kept.extend(self.irredundant_given(late, &kept)?);
        Ok(kept)
    }

    fn irredundant_given(&mut self, constraints: &[Constraint], given: &[Constraint]) -> Limited<Vec<Constraint>> {
        let depth = self.depth;
        for &constraint in given {
            self.assume(constraint);
        }
        let kept = self.irredundant(constraints);
        self.retract(depth);
        kept
    }

    /// Roughly how far a polynomial is from zero, at the point that [`Polyhedron::is_empty`] has just found.
    pub fn distance(&mut self, poly: PolyId) -> f64 {
        let Offset { column, root } = self.offset(poly);
        (&self.simplex.value(column).real - &root).approximate().abs()
    }
}
