//! Solution sets up to a part of measure zero (Strzeboński, 2000).
//!
//! Every sample of a free variable is rational, since no section is lifted.

use super::Context;
use crate::algebra::{PolyId, Var};
use crate::budget::Limited;
use crate::caf::Tree;
use crate::formula::Formula;
use crate::lpcad::Detail;

/// A part of a solution set, and where the rest of it lies.
pub struct GenericSet {
    /// Solutions only.
    pub tree: Tree,
    /// One of these vanishes at each solution that the tree lacks.
    pub exceptions: Vec<PolyId>,
}

impl Context<'_> {
    /// The cells of full dimension of the solution set in `vars`, which are in order and include the free variables.
    pub fn decompose_generically(self, formula: Formula, vars: &[Var]) -> Limited<GenericSet> {
        self.with_best_binding(formula, |form, order| {
            let used: Vec<Var> = vars.iter().copied().filter(|&var| self.graph.mentions(form, var)).collect();
            let mut lpcad = self.lpcad(order);
            lpcad.detail = Detail::OpenCells;
            let tree = lpcad.decompose(form, &used)?;
            self.statistics.cells.set(lpcad.cells);
            Ok(GenericSet { tree, exceptions: lpcad.skipped.into_iter().collect() })
        })
    }
}
