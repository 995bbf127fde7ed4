//! The tree of a cylindrical algebraic formula.

use crate::algebra::{PolyId, Signs, Var};
use crate::budget::{self, Limited, Stop};
use crate::cell::{Bound, Cut, IndexedRoot, Point, Span};
use crate::formula::{Formula, Graph, RootConstraint};
use std::sync::Arc;

/// A set of points over a cell, with polynomials of type `P`.
#[derive(Clone, Debug)]
pub enum Tree<P = PolyId> {
    /// All points, or none.
    Leaf(bool),
    /// The set depends on one more variable.
    Stack(Arc<Stack<P>>),
}

/// The parts of one variable's line over which the set is not empty, ascending and disjoint.
#[derive(Debug, PartialEq)]
pub struct Stack<P = PolyId> {
    /// The variable.
    pub var: Var,
    /// At least one piece.
    pub pieces: Vec<Piece<P>>,
}

/// An interval with the set over it. A single point has the same root at both ends.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece<P = PolyId> {
    /// Where it starts.
    pub lower: Cut<IndexedRoot<P>>,
    /// Where it ends.
    pub upper: Cut<IndexedRoot<P>>,
    /// The set over it.
    pub tree: Tree<P>,
}

impl<P: PartialEq> PartialEq for Tree<P> {
    fn eq(&self, other: &Tree<P>) -> bool {
        match (self, other) {
            (Tree::Leaf(a), Tree::Leaf(b)) => a == b,
            (Tree::Stack(a), Tree::Stack(b)) => Arc::ptr_eq(a, b) || budget::deep(|| a == b),
            _ => false,
        }
    }
}

impl<P> Drop for Stack<P> {
    fn drop(&mut self) {
        budget::deep(|| self.pieces.clear());
    }
}

impl<P: PartialEq> Piece<P> {
    /// The root, if the piece is a single point.
    pub fn section(&self) -> Option<&IndexedRoot<P>> {
        self.lower.bound().filter(|&root| Some(root) == self.upper.bound())
    }
}

impl<P> Tree<P> {
    /// The truth, if it is constant.
    pub fn truth(&self) -> Option<bool> {
        match self {
            Tree::Leaf(truth) => Some(*truth),
            Tree::Stack(_) => None,
        }
    }

    /// The same tree with its polynomials in another form.
    pub fn map<Q>(&self, convert: &mut impl FnMut(&P) -> Q) -> Tree<Q> {
        match self {
            Tree::Leaf(truth) => Tree::Leaf(*truth),
            Tree::Stack(stack) => {
                let pieces = budget::deep(|| stack.pieces.iter().map(|piece| piece.map(convert)).collect());
                Tree::Stack(Arc::new(Stack { var: stack.var, pieces }))
            }
        }
    }
}

impl<P> Piece<P> {
    /// The same piece with its polynomials in another form.
    fn map<Q>(&self, convert: &mut impl FnMut(&P) -> Q) -> Piece<Q> {
        let mut root = |root: &IndexedRoot<P>| IndexedRoot { poly: convert(&root.poly), index: root.index };
        let lower = self.lower.map(&mut root);
        let upper = self.upper.map(&mut root);
        Piece { lower, upper, tree: self.tree.map(convert) }
    }
}

impl Tree {
    /// Joins the neighbours that have the same tree, among ascending spans that partition the line.
    pub fn merge(mut parts: Vec<(Span, Tree)>) -> Vec<(Span, Tree)> {
        parts.dedup_by(|later, kept| {
            let same = later.1 == kept.1;
            if same {
                kept.0.upper = later.0.upper.clone();
            }
            same
        });
        parts
    }

    /// The tree of ascending spans that partition the line of `var`. If it `keeps_cells`, the
    /// spans are neither joined nor dropped where they are false.
    pub fn stack(var: Var, parts: Vec<(Span, Tree)>, keeps_cells: bool) -> Limited<Tree> {
        let mut parts = if keeps_cells { parts } else { Tree::merge(parts) };
        if parts.len() == 1 {
            return Ok(parts.swap_remove(0).1);
        }
        let mut pieces = Vec::new();
        for (span, tree) in parts.into_iter().filter(|(_, tree)| keeps_cells || tree.truth() != Some(false)) {
            let lower = span.lower.map(|bound| bound.root);
            let upper = match span.lower.bound() {
                Some(only) if span.is_point()? => Cut::Above(only.root),
                _ => span.upper.map(|bound| bound.root),
            };
            pieces.push(Piece { lower, upper, tree });
        }
        Ok(Tree::Stack(Arc::new(Stack { var, pieces })))
    }

    /// That each bound exists where a reader of the tree reaches it.
    pub fn is_defined(&self, graph: &Graph) -> Formula {
        let Tree::Stack(stack) = self else { return Formula::TRUE };
        let branch = |piece: &Piece| {
            let mut conditions = Vec::new();
            if !graph.is_bool(stack.var) {
                for &root in [&piece.lower, &piece.upper].into_iter().filter_map(Cut::bound) {
                    conditions.push(graph.compare_root(RootConstraint { var: stack.var, signs: Signs::ANY, root }));
                }
            }
            conditions.push(graph.or([!piece.condition(graph, stack.var), piece.tree.is_defined(graph)]));
            graph.and(conditions)
        };
        budget::deep(|| graph.and(stack.pieces.iter().map(branch)))
    }

    /// The set as a formula with roots.
    pub fn to_formula(&self, graph: &Graph) -> Formula {
        let stack = match self {
            Tree::Leaf(truth) => return (*truth).into(),
            Tree::Stack(stack) => stack,
        };
        let branch = |piece: &Piece| graph.and([piece.condition(graph, stack.var), piece.tree.to_formula(graph)]);
        budget::deep(|| graph.or(stack.pieces.iter().map(branch)))
    }
}

impl Piece {
    /// That `var` lies in the interval.
    pub fn condition(&self, graph: &Graph, var: Var) -> Formula {
        let is_above = |cut: &Cut<IndexedRoot>| match *cut {
            Cut::Bottom => Formula::TRUE,
            Cut::Top => Formula::FALSE,
            _ if graph.is_bool(var) => graph.boolean(var),
            Cut::Below(root) => graph.compare_root(RootConstraint { var, signs: Signs::GE, root }),
            Cut::Above(root) => graph.compare_root(RootConstraint { var, signs: Signs::GT, root }),
        };
        // This is not the negation of the above, since a comparison also says that its root exists.
        let is_below = |cut: &Cut<IndexedRoot>| match *cut {
            Cut::Bottom => Formula::FALSE,
            Cut::Top => Formula::TRUE,
            _ if graph.is_bool(var) => !graph.boolean(var),
            Cut::Below(root) => graph.compare_root(RootConstraint { var, signs: Signs::LT, root }),
            Cut::Above(root) => graph.compare_root(RootConstraint { var, signs: Signs::LE, root }),
        };
        graph.and([is_above(&self.lower), is_below(&self.upper)])
    }

    /// The interval over a point of the cell below.
    pub fn span(&self, point: &mut Point<'_>, var: Var) -> Limited<Span> {
        let mut locate = |cut: &Cut<IndexedRoot>| {
            cut.try_map(|&root| match root.value(point, var)? {
                Some(value) => Ok(Bound { root, value }),
                None => Err(Stop::impossible("a bound does not exist over its cell")),
            })
        };
        Ok(Span { lower: locate(&self.lower)?, upper: locate(&self.upper)? })
    }
}
