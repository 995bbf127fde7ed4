//! The least value of a variable, by cells, under whichever form and order is done first.

use super::Context;
use super::race::Job;
use crate::algebra::{Real, Var};
use crate::budget::Limited;
use crate::cell::Cut;
use crate::formula::Formula;
use crate::lpcad::{Lpcad, Projection};

impl<'c> Context<'c> {
    /// The search for the lower end of the values that `var` has in the solutions of a formula.
    pub fn lower_end(self, formula: Formula, var: Var) -> Limited<Job<'c, Option<Cut<Real>>>> {
        let graph = self.graph;
        let others: Vec<Var> = graph.free_vars(formula).iter().copied().filter(|&other| other != var).collect();
        let (body, bound) = graph.with_fresh_vars(formula, &others)?;
        let mut race = self.over_forms(graph.exists(&bound, body), move |form| {
            let search = move |order: &[Var]| {
                let mut lpcad = Lpcad::new(graph, Projection::Auto);
                lpcad.prefer(order);
                lpcad.lower_end(form, var)
            };
            let mut race = self.over_orders(form, move |order| self.by_blocks(form, order), search);
            move || race.winner()
        });
        Ok(Box::new(move || race.winner()))
    }
}
