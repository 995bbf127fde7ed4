//! Solution sets and their extremes, under whichever form and order is done first.

use super::threads::SOLO_WORK;
use super::{Context, Technique};
use crate::algebra::{PolyId, Var};
use crate::budget::{self, Limited};
use crate::caf::Tree;
use crate::formula::Formula;
use crate::lpcad::{Detail, Lpcad};
use crate::qe::{Definitions, Reach};

/// The work after which a set without quantifiers is worth simplifying by linear methods.
const DIRECT_WORK: u64 = 10_000_000;
/// The most work that those may take.
const PREPARATION_WORK: u64 = 200_000_000;

/// A solution set, or with [`Detail::OpenCells`] most of it.
pub struct Decomposition {
    /// The cells.
    pub tree: Tree,
    /// One of these vanishes at each solution that the tree lacks.
    pub skipped: Vec<PolyId>,
}

impl Decomposition {
    /// The set of a whole formula, if this is the set of what its definitions leave.
    pub(super) fn with(self, definitions: &Definitions<'_>) -> Limited<Decomposition> {
        Ok(Decomposition { tree: definitions.graft(&self.tree)?, ..self })
    }
}

/// What the recursion for a set is given.
pub(super) struct Recursion {
    pub formula: Formula,
    /// The free variables, in order.
    pub vars: Vec<Var>,
    /// The order of the bound variables.
    pub order: Vec<Var>,
    pub detail: Detail,
}

impl Recursion {
    /// A recursion with these settings, at the empty point.
    pub fn start<'c>(&self, context: Context<'c>) -> Lpcad<'c> {
        let mut lpcad = context.lpcad(&self.order);
        lpcad.detail = self.detail;
        lpcad
    }
}

impl Context<'_> {
    /// Runs a search whose free variables have a fixed order.
    pub(super) fn with_best_binding<T: 'static>(
        self,
        formula: Formula,
        search: impl Fn(Formula, &[Var]) -> Limited<T> + Copy,
    ) -> Limited<T> {
        if self.is_literal() {
            return search(formula, &self.order(formula, 0));
        }
        if !self.graph.is_quantified(formula) {
            return search(self.form(formula, Reach::Nothing)()?, &[]);
        }
        let mut race = self.over_set_forms(formula, move |form| {
            let bound_only = move |order: Vec<Var>| {
                self.by_blocks(form, order).into_iter().filter(|&var| !self.graph.mentions(form, var)).collect()
            };
            let mut race = self.over_orders(form, bound_only, move |order| search(form, order));
            move || race.winner()
        });
        race.winner()
    }

    /// The solution set in `vars`, which are in order and include the free variables.
    pub fn decompose(self, formula: Formula, vars: &[Var], detail: Detail) -> Limited<Decomposition> {
        let by_cells =
            |formula| self.with_best_binding(formula, |form, order| self.decompose_as(form, vars, order, detail));
        if !self.may_have_definitions(formula, detail) {
            return by_cells(formula);
        }
        if let Some(set) = budget::slice(DIRECT_WORK, || by_cells(formula))? {
            return Ok(set);
        }
        match self.definitions(formula, vars)? {
            Some(definitions) => by_cells(definitions.rest)?.with(&definitions),
            None => by_cells(formula),
        }
    }

    pub(super) fn may_have_definitions(self, formula: Formula, detail: Detail) -> bool {
        let may_prepare = detail == Detail::Merged && !self.is_literal() && self.settings.uses(Technique::Simplify);
        may_prepare && self.graph.is_plain(formula)
    }

    pub(super) fn definitions<'v>(self, formula: Formula, vars: &'v [Var]) -> Limited<Option<Definitions<'v>>> {
        budget::attempt(PREPARATION_WORK, || Definitions::of(self.graph, vars, formula))
    }

    /// Like [`Context::decompose`], with this order for the bound variables.
    pub(super) fn decompose_as(
        self,
        formula: Formula,
        vars: &[Var],
        order: &[Var],
        detail: Detail,
    ) -> Limited<Decomposition> {
        let recursion = Recursion { formula, vars: self.used(formula, vars), order: order.to_vec(), detail };
        let decompose = |lpcad: &mut Lpcad<'_>| {
            let tree = lpcad.decompose(formula, &recursion.vars)?;
            Ok(self.decomposition(tree, lpcad))
        };
        if self.settings.threads <= 1 || self.is_literal() {
            return decompose(&mut recursion.start(self));
        }
        match budget::slice(SOLO_WORK, || decompose(&mut recursion.start(self)))? {
            Some(set) => Ok(set),
            None => self.with_crew(&recursion, decompose),
        }
    }

    /// Those of `vars` that get a level of their own.
    pub(super) fn used(self, formula: Formula, vars: &[Var]) -> Vec<Var> {
        vars.iter().copied().filter(|&var| self.is_literal() || self.graph.mentions(formula, var)).collect()
    }

    /// The result of a recursion that has found a tree.
    pub(super) fn decomposition(self, tree: Tree, lpcad: &Lpcad<'_>) -> Decomposition {
        self.statistics.cells.set(lpcad.cells);
        Decomposition { tree, skipped: lpcad.skipped.iter().copied().collect() }
    }
}
