//! Satisfiability on as many threads as the user allows.

use super::Context;
use super::race::Job;
use super::satisfy::Answer;
use super::threads::SOLO_WORK;
use crate::algebra::{UniPoly, Var};
use crate::budget::{self, Limited};
use crate::formula::Formula;

impl<'c> Context<'c> {
    /// [`Context::solve`] as a job, which on one thread goes on where its last turn ended.
    pub(super) fn job(self, formula: Formula) -> Job<'c, Answer> {
        if self.is_literal() || self.settings.threads > 1 {
            Box::new(move || self.solve(formula))
        } else {
            self.search(formula)
        }
    }

    /// A solution of any formula, if there is one.
    pub fn solve(self, formula: Formula) -> Limited<Answer> {
        if self.is_literal() {
            return self.statistics.attribute("lpcad", || self.by_recursion(formula, &self.order(formula, 0)));
        }
        if self.settings.threads > 1 {
            return budget::slice(SOLO_WORK, self.search(formula))?.map_or_else(|| self.solve_in_parallel(formula), Ok);
        }
        self.search(formula)()
    }

    /// Each thread runs the portfolio with other emphases and variable orders.
    fn solve_in_parallel(self, formula: Formula) -> Limited<Answer> {
        let portable = self.first_of_threads(formula, |context, formula| {
            let Some(solution) = context.search(formula)()? else { return Ok(None) };
            let forms = context.graph.free_vars(formula).iter().filter_map(|var| Some((*var, solution.get(var)?)));
            forms.map(|(var, value)| Ok((var, value.minimal_form()?))).collect::<Limited<Vec<_>>>().map(Some)
        })?;
        let value =
            |(var, (poly, index)): (Var, (UniPoly, usize))| Ok((var, poly.real_roots(true)?.swap_remove(index).value));
        portable.map(|values| values.into_iter().map(value).collect()).transpose()
    }
}
