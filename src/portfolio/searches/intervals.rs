//! Branch and prune with intervals.

use super::{Answer, Search, Started, Task};
use crate::budget::Limited;
use crate::numeric::BoxSearch;

pub fn start<'c>(task: &Task<'c>) -> Started<'c> {
    Ok(Box::new(BoxSearch::new(task.context.graph, task.formula)))
}

impl Search for BoxSearch<'_> {
    fn resume(&mut self) -> Limited<Answer> {
        self.solve()
    }
}
