//! From a tree of roots to a formula of terms.

use super::{Branch, Caf, Limit};
use crate::algebra::{Integer, Poly, Rational, Sign, Signs, Var};
use crate::budget::{self, Limited};
use crate::caf::{Piece, Stack, Tree};
use crate::cell::{Cut, IndexedRoot};
use crate::formula::{Formula, Graph};
use crate::lpcad::{Lpcad, Projection};
use crate::term::{BoolTerm, Names, Op, RealTerm, Sort, Term};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The work of one proof about a branch.
const PROOF_WORK: u64 = 5_000_000;
/// The work of all proofs that a point may join its neighbour.
const JOINING_WORK: u64 = 300_000_000;

/// Squares of numbers below this are taken out of a square root. Larger ones would need factoring, and are rare.
const TRIAL_DIVISORS: i64 = 1000;

/// Turns a tree's roots into terms.
pub(super) struct CafBuilder<'g> {
    names: Names,
    graph: &'g Graph,
    /// If set, the result is for people: points join their neighbours, and quadratic bounds become square roots.
    prover: Option<Lpcad<'g>>,
    /// The work that was done before the builder was made.
    start: u64,
    path: Vec<Formula>,
    terms: FxHashMap<(IndexedRoot, Var, Option<Sign>), Term>,
}

impl<'g> CafBuilder<'g> {
    /// Square roots are used if the variable order is given.
    pub fn new(names: Names, graph: &'g Graph, order: Option<&Vec<Var>>) -> CafBuilder<'g> {
        let prover = order.map(|order| {
            let mut prover = Lpcad::new(graph, Projection::Auto);
            prover.prefer(order);
            prover
        });
        CafBuilder { names, graph, prover, start: budget::spent(), path: Vec::new(), terms: FxHashMap::default() }
    }

    pub fn build(mut self, tree: &Tree) -> Limited<Caf> {
        let tree = if self.prover.is_some() { self.with_points_joined(tree)? } else { tree.clone() };
        self.convert(&tree)
    }

    fn convert(&mut self, tree: &Tree) -> Limited<Caf> {
        budget::step(300)?;
        let stack = match tree {
            Tree::Leaf(truth) => return Ok(Caf::Constant(*truth)),
            Tree::Stack(stack) => stack,
        };
        let symbol = self.names.symbol(stack.var).clone();
        if symbol.sort() == Sort::Bool {
            let mut cases = [Caf::Constant(false), Caf::Constant(false)];
            for piece in &stack.pieces {
                cases[usize::from(piece.lower.bound().is_some())] = self.over(stack.var, piece)?;
            }
            return Ok(Caf::Bool { variable: BoolTerm(symbol), cases: Box::new(cases) });
        }
        let mut branches = Vec::new();
        for piece in &stack.pieces {
            let lower = match piece.lower {
                Cut::Below(root) => Limit::Closed(self.bound(root, stack.var)?),
                Cut::Above(root) => Limit::Open(self.bound(root, stack.var)?),
                _ => Limit::Unbounded,
            };
            let upper = match piece.upper {
                Cut::Below(root) => Limit::Open(self.bound(root, stack.var)?),
                Cut::Above(root) => Limit::Closed(self.bound(root, stack.var)?),
                _ => Limit::Unbounded,
            };
            branches.push(Branch { lower, upper, rest: self.over(stack.var, piece)? });
        }
        Ok(Caf::Real { variable: RealTerm(symbol), branches })
    }

    fn over(&mut self, var: Var, piece: &Piece) -> Limited<Caf> {
        let depth = self.path.len();
        if self.prover.is_some() {
            self.path.push(piece.condition(self.graph, var));
        }
        let caf = budget::deep(|| self.convert(&piece.tree));
        self.path.truncate(depth);
        caf
    }

    fn bound(&mut self, root: IndexedRoot, var: Var) -> Limited<RealTerm> {
        let leading = if self.graph.store().degree(root.poly, var) == 2 { self.leading_sign(root, var)? } else { None };
        if let Some(known) = self.terms.get(&(root, var, leading)) {
            return Ok(RealTerm(known.clone()));
        }
        let poly = self.graph.store().poly(root.poly);
        let term = match (leading, &poly.coefficients(var)[..]) {
            (Some(Sign::Positive), [c, b, a]) => self.radical([a, b, c], root)?,
            (Some(Sign::Negative), [c, b, a]) => self.radical([&-a, &-b, &-c], root)?,
            (Some(Sign::Zero), [c, b, _]) => {
                self.names.root(&Poly::from_coefficients(&[c.clone(), b.clone()], var), var, 1)?
            }
            _ => self.names.root(poly, var, root.index)?,
        };
        self.terms.insert((root, var, leading), term.clone());
        Ok(RealTerm(term))
    }

    /// The sign of the leading coefficient, if square roots are wanted and it is one on the whole branch.
    fn leading_sign(&mut self, root: IndexedRoot, var: Var) -> Limited<Option<Sign>> {
        let leading = self.graph.store().poly(root.poly).coefficients(var).pop().unwrap_or_default();
        for sign in Sign::ALL {
            if self.is_impossible(self.graph.compare(leading.clone(), !Signs::from(sign)))? {
                return Ok(Some(sign));
            }
        }
        Ok(None)
    }

    /// Whether there is a prover, and it soon shows that the formula holds nowhere on this branch.
    fn is_impossible(&mut self, formula: Formula) -> Limited<bool> {
        let Some(prover) = self.prover.as_mut().filter(|_| formula != Formula::TRUE) else { return Ok(false) };
        let exception = self.graph.and(self.path.iter().copied().chain([formula]));
        prover.clear();
        Ok(budget::attempt(PROOF_WORK, || prover.solve(exception))? == Some(false))
    }

    /// Joins each point to an interval beside it whose set, taken at the point, is the point's own.
    fn with_points_joined(&mut self, tree: &Tree) -> Limited<Tree> {
        let Tree::Stack(stack) = tree else { return Ok(tree.clone()) };
        let var = stack.var;
        let mut pieces = Vec::<Piece>::new();
        for piece in &stack.pieces {
            // Later variables go first: once a point is joined, their intervals may be empty over it.
            self.path.push(piece.condition(self.graph, var));
            let piece = Piece { tree: budget::deep(|| self.with_points_joined(&piece.tree))?, ..piece.clone() };
            self.path.pop();
            if let Some(last) = pieces.last_mut().filter(|last| last.upper == piece.lower && !self.graph.is_bool(var)) {
                let (point, interval) = if piece.section().is_some() { (&piece, &*last) } else { (&*last, &piece) };
                let union =
                    Piece { lower: last.lower.clone(), upper: piece.upper.clone(), tree: interval.tree.clone() };
                if point.section().is_some() && self.takes_in(var, &union, point)? {
                    *last = union;
                    continue;
                }
            }
            pieces.push(piece);
        }
        Ok(Tree::Stack(Arc::new(Stack { var, pieces })))
    }

    /// Whether `union` has the point, and over it the same set, with bounds that all exist there.
    fn takes_in(&mut self, var: Var, union: &Piece, point: &Piece) -> Limited<bool> {
        if budget::spent() - self.start > JOINING_WORK {
            return Ok(false);
        }
        let graph = self.graph;
        let is_same = graph.iff(point.tree.to_formula(graph), union.tree.to_formula(graph));
        let fits = graph.and([union.condition(graph, var), union.tree.is_defined(graph), is_same]);
        self.is_impossible(graph.and([point.condition(graph, var), !fits]))
    }

    /// `(-b ± sqrt(b^2 - 4ac)) / 2a` for a positive `a`, with common factors taken out.
    fn radical(&self, [a, b, c]: [&Poly; 3], root: IndexedRoot) -> Limited<Term> {
        let mut radicand = &b.mul(b)? - &a.mul(c)?.scaled(&4.into());
        let mut content = radicand.content();
        let mut outside = Integer::ONE;
        for candidate in (2..TRIAL_DIVISORS).map(Integer::from).chain(radicand.content().exact_sqrt()).rev() {
            let square = &candidate * &candidate;
            while !content.is_zero() && content.gcd(&square) == square && !square.is_one() {
                (content, outside) = (content.div_exact(&square), &outside * &candidate);
            }
        }
        radicand = radicand.divided_by(&(&outside * &outside));
        let denominator = a.scaled(&2.into());
        let common = outside.gcd(&b.content()).gcd(&denominator.content());
        let whole = |poly: &Poly| self.names.polynomial(poly, &Integer::ONE);
        let t = Term::symbol("t", Sort::Real);
        let equation = Term::new(Op::Add, [Term::new(Op::Pow(2), [t.clone()]), Term::new(Op::Neg, [whole(&radicand)])]);
        let mut term = Term::new(Op::Root(2), [t, equation]);
        if outside != common {
            term = Term::new(Op::Mul, [Term::number(Rational::new(&outside, &common)), term]);
        }
        if root.index != 2 {
            term = Term::new(Op::Neg, [term]);
        }
        if !b.is_zero() {
            term = Term::new(Op::Add, [self.names.polynomial(&-b, &common), term]);
        }
        let denominator = denominator.divided_by(&common);
        Ok(if denominator == Poly::constant(1) { term } else { Term::new(Op::Div, [term, whole(&denominator)]) })
    }
}
