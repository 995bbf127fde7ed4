//! Solution sets and their extremes, under whichever form and order is done first.

use super::threads::SOLO_WORK;
use super::{Context, Technique};
use crate::algebra::Var;
use crate::budget::{self, Limited};
use crate::caf::Tree;

use crate::formula::Formula;
use crate::lpcad::Detail;
use crate::qe::{Definitions, Reach};

/// The work after which a set without quantifiers is worth simplifying by linear methods.
const DIRECT_WORK: u64 = 10_000_000;
/// The most work that those may take.
const PREPARATION_WORK: u64 = 200_000_000;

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
    pub fn decompose(self, formula: Formula, vars: &[Var], detail: Detail) -> Limited<Tree> {
        let by_cells =
            |formula| self.with_best_binding(formula, |form, order| self.decompose_as(form, vars, order, detail));
        let may_prepare = detail == Detail::Merged && !self.is_literal() && self.settings.uses(Technique::Simplify);
        if !may_prepare || !self.graph.is_plain(formula) {
            return by_cells(formula);
        }
        if let Some(tree) = budget::slice(DIRECT_WORK, || by_cells(formula))? {
            return Ok(tree);
        }
        match budget::attempt(PREPARATION_WORK, || Definitions::of(self.graph, vars, formula))? {
            Some(definitions) => definitions.graft(&by_cells(definitions.rest)?),
            None => by_cells(formula),
        }
    }

    /// Like [`Context::decompose`], with this order for the bound variables.
    pub(super) fn decompose_as(self, formula: Formula, vars: &[Var], order: &[Var], detail: Detail) -> Limited<Tree> {
        let used: Vec<Var> =
            vars.iter().copied().filter(|&var| self.is_literal() || self.graph.mentions(formula, var)).collect();
        let mut lpcad = self.lpcad(order);
        lpcad.detail = detail;
        let is_shared = self.settings.threads > 1 && !self.is_literal() && detail == Detail::Merged;
        let tree = if is_shared && used.first().is_some_and(|&first| !self.graph.is_bool(first)) {
            let alone = budget::slice(SOLO_WORK, || lpcad.decompose(formula, &used))?;
            let Some(tree) = alone else { return self.decompose_in_parallel(formula, &used, order) };
            tree
        } else {
            lpcad.decompose(formula, &used)?
        };
        self.statistics.cells.set(lpcad.cells);
        Ok(tree)
    }
}
