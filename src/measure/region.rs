//! The open cells of a set, and the polynomials at whose roots an integral over one is not analytic.

use crate::algebra::{PolyId, Real, Store, Var};
use crate::budget::{self, Limited, Stop};
use crate::caf::Tree;
use crate::cell::{IndexedRoot, Point};
use std::collections::BTreeSet;

/// The interval of one variable, as a function of the earlier ones. A missing bound is infinite.
#[derive(Clone, Copy)]
pub struct Axis {
    pub var: Var,
    pub lower: Option<IndexedRoot>,
    pub upper: Option<IndexedRoot>,
}

/// An open cell, from its outermost variable to its innermost.
pub type Region = Vec<Axis>;

impl Axis {
    /// The finite bounds.
    pub fn bounds(&self) -> impl Iterator<Item = IndexedRoot> {
        self.lower.into_iter().chain(self.upper)
    }

    /// Whether both bounds are finite.
    pub fn is_finite(&self) -> bool {
        self.lower.is_some() && self.upper.is_some()
    }

    /// Whether both bounds stay bounded while the earlier variables do, since their leading coefficients are constants.
    pub fn has_no_pole(&self, store: &Store) -> Limited<bool> {
        for bound in self.bounds() {
            if !store.is_constant(store.leading_coefficient(bound.poly, self.var)?) {
                return Ok(false);
            }
        }
        Ok(self.is_finite())
    }

    /// Whether both bounds are polynomials in the earlier variables.
    pub fn is_polynomial(&self, store: &Store) -> Limited<bool> {
        Ok(self.bounds().all(|bound| store.degree(bound.poly, self.var) == 1) && self.has_no_pole(store)?)
    }

    /// The lower and the upper bound over a point of the earlier axes.
    pub fn ends(&self, point: &mut Point<'_>) -> Limited<[Option<Real>; 2]> {
        let mut locate = |bound: IndexedRoot| {
            bound.value(point, self.var)?.ok_or_else(|| Stop::impossible("a bound does not exist over its cell"))
        };
        Ok([self.lower.map(&mut locate).transpose()?, self.upper.map(&mut locate).transpose()?])
    }
}

/// The cells of full dimension of a set in `vars`.
pub fn open_cells(tree: &Tree, vars: &[Var]) -> Limited<Vec<Region>> {
    let mut found = Vec::new();
    collect(tree, vars, &mut Vec::new(), &mut found)?;
    Ok(found)
}

fn collect(tree: &Tree, vars: &[Var], path: &mut Region, found: &mut Vec<Region>) -> Limited<()> {
    budget::step(20 + 5 * path.len())?;
    if tree.truth() == Some(false) {
        return Ok(());
    }
    let Some((&var, inner)) = vars.split_first() else {
        found.push(path.clone());
        return Ok(());
    };
    let mut descend = |axis: Axis, above: &Tree| {
        path.push(axis);
        let result = budget::deep(|| collect(above, inner, path, found));
        path.pop();
        result
    };
    match tree {
        Tree::Stack(stack) if stack.var == var => {
            for piece in stack.pieces.iter().filter(|piece| piece.section().is_none()) {
                let axis = Axis { var, lower: piece.lower.bound().copied(), upper: piece.upper.bound().copied() };
                descend(axis, &piece.tree)?;
            }
            Ok(())
        }
        // The tree skips a variable whose whole line is one interval.
        _ => descend(Axis { var, lower: None, upper: None }, tree),
    }
}

/// For each axis, the irreducible polynomials that end with its variable, in the projection of the
/// bounds and of `others` by leading coefficients, discriminants and resultants.
///
/// Where none of the earlier ones vanishes, the complex roots of an axis' polynomials are finite and
/// distinct, so they move analytically, and a path of integration between two of them can follow.
/// Hence the integral over the later axes is analytic in an axis' variable but at the complex roots
/// of its polynomials.
pub fn singularities(store: &Store, axes: &[Axis], others: &[PolyId]) -> Limited<Vec<Vec<PolyId>>> {
    let mut pending = others.to_vec();
    pending.extend(axes.iter().flat_map(Axis::bounds).map(|bound| bound.poly));
    let mut factors = BTreeSet::new();
    let mut levels = vec![Vec::new(); axes.len()];
    for (level, axis) in axes.iter().enumerate().rev() {
        for poly in pending.drain(..) {
            factors.extend(store.factors(poly)?.iter().map(|&(factor, _)| factor));
        }
        let own: Vec<PolyId> = factors.iter().copied().filter(|&poly| store.degree(poly, axis.var) > 0).collect();
        factors.retain(|&poly| store.degree(poly, axis.var) == 0);
        if level > 0 {
            for (index, &poly) in own.iter().enumerate() {
                pending.push(store.leading_coefficient(poly, axis.var)?);
                pending.push(store.discriminant(poly, axis.var)?);
                for &other in &own[..index] {
                    budget::step(50)?;
                    pending.push(store.resultant(poly, other, axis.var)?);
                }
            }
        }
        levels[level] = own;
    }
    Ok(levels)
}
