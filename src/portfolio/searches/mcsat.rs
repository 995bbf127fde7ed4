//! Conflict-driven model construction.

use super::{Answer, Search, Started, Task};
use crate::budget::Limited;
use crate::mcsat::Mcsat;
use crate::portfolio::{Context, Statistics};

struct Counted<'c> {
    search: Mcsat<'c>,
    statistics: &'c Statistics,
}

/// The search whose variable order follows the conflicts.
pub fn start_dynamic<'c>(task: &Task<'c>) -> Started<'c> {
    counted(task.context, task.context.dynamic_mcsat(task.formula))
}

/// The search that keeps one variable order.
pub fn start_static<'c>(task: &Task<'c>) -> Started<'c> {
    let context = task.context;
    let order = context.lane_order(task.formula, 1);
    counted(context, Mcsat::new(context.graph, task.formula, &order, false, context.lemmas))
}

fn counted<'c>(context: Context<'c>, mut search: Mcsat<'c>) -> Started<'c> {
    search.self_check = context.settings.self_check;
    Ok(Box::new(Counted { search, statistics: context.statistics }))
}

impl Search for Counted<'_> {
    fn resume(&mut self) -> Limited<Answer> {
        let answer = self.search.solve();
        self.statistics.conflicts.update(|count| count + std::mem::take(&mut self.search.conflicts));
        answer
    }
}
