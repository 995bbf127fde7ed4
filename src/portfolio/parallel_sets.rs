//! Solution sets on several threads, which share out the cylinders over the first variable.

use super::Context;
use crate::algebra::{Poly, Real, UniPoly, Var};
use crate::budget::{self, Limited};
use crate::caf::{Piece, Tree};
use crate::cell::{Bound, Cover, Gap, IndexedRoot, Point, Span};
use crate::formula::Formula;
use crate::lpcad::Lpcad;
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

/// An interval of the first variable with the set over it, in a form that threads can share.
type Cylinder = Piece<Arc<Poly>>;

/// The cylinders that are done, and the point at which each thread is working.
#[derive(Default)]
struct Board {
    done: Vec<Cylinder>,
    claims: FxHashMap<usize, Cylinder>,
    cells: u64,
}

impl Context<'_> {
    /// The threads share out the cylinders over the first of `vars`, which is real.
    pub(super) fn decompose_in_parallel(self, formula: Formula, vars: &[Var], order: &[Var]) -> Limited<Tree> {
        let shared = Mutex::new(Board::default());
        self.first_of_threads(formula, |context, formula| {
            let result = context.work_on(&shared, formula, vars, order);
            // The others would wait for ever for a cylinder that this thread has given up.
            shared.lock().unwrap_or_else(PoisonError::into_inner).claims.remove(&context.settings.lane);
            result
        })?;
        let board = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
        let mut point = Point::new(self.graph.store());
        let mut cover = Cover::default();
        for cylinder in &board.done {
            let piece = cylinder.map(&mut |poly| self.graph.store().intern(Poly::clone(poly)));
            cover.insert(piece.span(&mut point, vars[0])?, piece.tree)?;
        }
        self.statistics.cells.set(board.cells);
        Lpcad::assemble(vars[0], cover)
    }

    /// Adds cylinders to the board until they cover the line.
    fn work_on(self, shared: &Mutex<Board>, formula: Formula, vars: &[Var], order: &[Var]) -> Limited<()> {
        let store = self.graph.store();
        let var = vars[0];
        let mut lpcad = self.lpcad(order);
        let mut cover = Cover::default();
        let mut seen = 0;
        let mut copies = FxHashMap::default();
        let mut export = |span: &Span, tree: Tree| {
            let [lower, upper] = [&span.lower, &span.upper].map(|cut| cut.map(|bound| bound.root));
            Piece { lower, upper, tree }
                .map(&mut |&poly| Arc::clone(copies.entry(poly).or_insert_with(|| Arc::new(store.poly(poly).clone()))))
        };
        let mut ends = Point::new(store);
        let mut span_of = |cylinder: &Cylinder| {
            let bare = Piece { lower: cylinder.lower.clone(), upper: cylinder.upper.clone(), tree: Tree::Leaf(false) };
            bare.map(&mut |poly| store.intern(Poly::clone(poly))).span(&mut ends, var)
        };
        loop {
            let mut board = shared.lock().unwrap_or_else(PoisonError::into_inner);
            board.claims.remove(&self.settings.lane);
            board.done[seen..].iter().try_for_each(|cylinder| cover.insert(span_of(cylinder)?, ()))?;
            seen = board.done.len();
            if cover.gaps().is_empty() {
                return Ok(());
            }
            let claims = board.claims.values().map(&mut span_of).collect::<Limited<Vec<Span>>>()?;
            let Some(gap) = unclaimed_gap(&cover, &claims)? else {
                drop(board);
                std::thread::sleep(Duration::from_millis(2));
                budget::poll()?;
                continue;
            };
            let claim = match (gap.section(store, var), gap.generic_sample(store, var)?) {
                (None, Real::Rational(value)) => {
                    let poly = store.intern(Poly::from_univariate(&UniPoly::vanishing_at(&value), var));
                    Span::section(Bound { root: IndexedRoot { poly, index: 1 }, value: value.into() })
                }
                _ => gap.span.clone(),
            };
            board.claims.insert(self.settings.lane, export(&claim, Tree::Leaf(false)));
            drop(board);
            let (span, tree) = lpcad.cylinder(formula, vars, &gap)?;
            let cylinder = export(&span, tree);
            let mut board = shared.lock().unwrap_or_else(PoisonError::into_inner);
            board.done.push(cylinder);
            board.cells += std::mem::take(&mut lpcad.cells);
        }
    }
}

/// A gap in which no thread is working; or else the rest of one, at the risk of finding the same cell.
fn unclaimed_gap(cover: &Cover<()>, claims: &[Span]) -> Limited<Option<Gap>> {
    let mut rest = cover.clone();
    claims.iter().try_for_each(|claim| rest.insert(claim.clone(), ()))?;
    for gap in rest.gaps() {
        let touches = |claim: &Span| {
            Ok(claim.lower.compare(&gap.span.upper)?.is_eq() || claim.upper.compare(&gap.span.lower)?.is_eq())
        };
        if !gap.span.is_point()? && !claims.iter().map(touches).collect::<Limited<Vec<bool>>>()?.contains(&true) {
            return Ok(Some(gap.clone()));
        }
    }
    // A point of the first cover is certain to need work.
    let is_point = |gap: &&Gap| gap.span.is_point() == Ok(true);
    Ok(rest.gaps().iter().find(is_point).or(rest.gaps().first()).cloned())
}
