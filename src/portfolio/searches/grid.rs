//! Local search on a grid of small numbers, which can only find solutions.

use super::{Answer, Search, Started, Task};
use crate::budget::Limited;
use crate::numeric::GridSearch;

pub fn start<'c>(task: &Task<'c>) -> Started<'c> {
    let settings = task.context.settings;
    let seed = settings.seed.wrapping_add(settings.lane as u64);
    Ok(Box::new(GridSearch::new(task.context.graph, task.formula, seed)?))
}

impl Search for GridSearch<'_> {
    fn resume(&mut self) -> Limited<Answer> {
        self.solve().map(Some)
    }
}
