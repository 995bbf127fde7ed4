//! The simplex: alone for a linear formula, and with lemmas on products for any other.

use super::{Answer, Search, Started, Task};
use crate::budget::Limited;
use crate::linear::{LinearSearch, Linearisation, with_joined_gaps};
use crate::portfolio::Statistics;

struct Counted<'c, S> {
    search: S,
    statistics: &'c Statistics,
}

/// The search for a linear formula.
pub fn start_linear<'c>(task: &Task<'c>) -> Started<'c> {
    let search = LinearSearch::new(task.context.graph, with_joined_gaps(task.context.graph, task.formula));
    Ok(Box::new(Counted { search, statistics: task.context.statistics }))
}

pub fn start<'c>(task: &Task<'c>) -> Started<'c> {
    let mut search = Linearisation::new(task.context.graph, task.formula);
    search.self_check = task.context.settings.self_check;
    Ok(Box::new(Counted { search, statistics: task.context.statistics }))
}

impl Search for Counted<'_, LinearSearch<'_>> {
    fn resume(&mut self) -> Limited<Answer> {
        let is_sat = self.search.solve();
        self.statistics.count_linear(&mut self.search);
        Ok(is_sat?.then(|| self.search.assignment()))
    }
}

impl Search for Counted<'_, Linearisation<'_>> {
    fn resume(&mut self) -> Limited<Answer> {
        let answer = self.search.solve();
        self.statistics.count_linear(&mut self.search.search);
        answer
    }
}
