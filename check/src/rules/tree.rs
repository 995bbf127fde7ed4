//! Trees of cells, as a proof writes them.

use super::names::{Names, denominator, integer};
use crate::algebra::Var;
use crate::fault::{Checked, require};
use crate::logic::{Formula, PolyId};
use crate::text::{DEPTH_LIMIT, Sexp};
use num_rational::BigRational;
use std::collections::BTreeMap;
use std::rc::Rc;

/// What a polynomial must keep on a region. The second implies the first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Demand {
    /// Its sign.
    Sign,
    /// It stays zero, and its derivative in its last variable does not become zero.
    Simple,
}

/// Whether a tree speaks of a region, or of its closure too.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    Open,
    Closed,
}

/// A reason why a formula has one truth value on each region around a point that meets some demands.
pub struct Tree {
    pub reach: Reach,
    pub demands: BTreeMap<PolyId, Demand>,
    pub body: Body,
    depth: usize,
}

pub enum Body {
    /// These atoms, and these quantifiers with their trees, decide the formula.
    Leaf(Vec<Formula>, Vec<(Formula, Rc<Tree>)>),
    /// Cells on the line of one more variable: one where the formula is true, or a cover where it is false.
    Split(Var, Vec<Cell>),
}

pub struct Cell {
    pub sample: Sample,
    pub shape: Shape,
    pub tree: Rc<Tree>,
}

pub enum Sample {
    Rational(BigRational),
    /// This distinct real root, from 0.
    Root(PolyId, usize),
}

pub enum Shape {
    /// The root of this polynomial at the sample.
    Section(PolyId),
    /// From the nearest root of one polynomial below the sample to that of another above it.
    Sector(Option<PolyId>, Option<PolyId>),
}

impl Tree {
    /// Reads what follows a tree's name.
    pub fn read(names: &Names, items: &[Sexp<'_>]) -> Checked<Tree> {
        let [reach, signs, simple, body] = items else { return Err(crate::Fault::new("a tree has four parts")) };
        let reach = match reach.word() {
            Some("open") => Reach::Open,
            Some("closed") => Reach::Closed,
            _ => return Err(reach.instead_of("open or closed")),
        };
        let mut demands = BTreeMap::new();
        for (list, demand) in [(signs, Demand::Sign), (simple, Demand::Simple)] {
            for poly in list.list()? {
                demands.insert(names.polys.get(poly)?.id, demand);
            }
        }
        let search = |item: &Sexp<'_>| match item.list()? {
            [quantifier, tree] => Ok((names.literal(quantifier)?, names.trees.get(tree)?.clone())),
            _ => Err(item.instead_of("a quantifier and a tree")),
        };
        let body = match body.call()? {
            ("leaf", [atoms, searches @ ..]) => {
                Body::Leaf(names.literals(atoms.list()?)?, searches.iter().map(search).collect::<Checked<_>>()?)
            }
            ("split", [var, cells @ ..]) => Body::Split(
                *names.vars.get(var)?,
                cells.iter().map(|cell| Cell::read(names, cell)).collect::<Checked<_>>()?,
            ),
            _ => return Err(body.instead_of("a leaf or a split")),
        };
        let below = match &body {
            Body::Leaf(_, searches) => searches.iter().map(|(_, tree)| tree.depth).max(),
            Body::Split(_, cells) => cells.iter().map(|cell| cell.tree.depth).max(),
        };
        let depth = 1 + below.unwrap_or(0);
        require(depth <= DEPTH_LIMIT, "a tree is nested past the limit")?;
        Ok(Tree { reach, demands, body, depth })
    }
}

impl Cell {
    fn read(names: &Names, item: &Sexp<'_>) -> Checked<Cell> {
        let poly = |name: &Sexp<'_>| Ok(names.polys.get(name)?.id);
        let end = |name: &Sexp<'_>| if name.word() == Some("none") { Ok(None) } else { poly(name).map(Some) };
        let (shape, sample, tree) = match item.call()? {
            ("section", [own, sample, tree]) => (Shape::Section(poly(own)?), sample, tree),
            ("sector", [lower, upper, sample, tree]) => (Shape::Sector(end(lower)?, end(upper)?), sample, tree),
            _ => return Err(item.instead_of("a section or a sector")),
        };
        let sample = match sample.call()? {
            ("/", [above, below]) => Sample::Rational(BigRational::new(integer(above)?, denominator(below)?)),
            ("root", [own, place]) => Sample::Root(poly(own)?, place.number()?),
            _ => return Err(sample.instead_of("a sample")),
        };
        Ok(Cell { sample, shape, tree: names.trees.get(tree)?.clone() })
    }
}
