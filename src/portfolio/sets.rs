//! Solution sets and their extremes, under whichever form and order is done first.

use super::Context;
use super::threads::SOLO_WORK;
use crate::algebra::Var;
use crate::budget::{self, Limited};
use crate::caf::Tree;

use crate::formula::Formula;
use crate::lpcad::Detail;
use crate::qe::Reach;

impl Context<'_> {
    /// Runs a search whose free variables have a fixed order.
    fn with_best_binding<T: 'static>(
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
        let mut race = self.over_forms(formula, move |form| {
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
        self.with_best_binding(formula, |form, order| self.decompose_as(form, vars, order, detail))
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
