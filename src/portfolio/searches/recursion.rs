//! The recursion over cells, under one variable order.

use super::{Answer, Search, Started, Task};
use crate::algebra::Var;
use crate::budget::Limited;

struct Recursion<'c> {
    task: Task<'c>,
    order: Vec<Var>,
}

/// The search with the order of this attempt, unless an earlier attempt has the same.
pub fn start<'c>(task: &Task<'c>, attempt: usize) -> Started<'c> {
    let order = task.orders.claim(task.context.lane_order(task.formula, attempt))?;
    Ok(Box::new(Recursion { task: task.clone(), order }))
}

impl Search for Recursion<'_> {
    fn resume(&mut self) -> Limited<Answer> {
        self.task.context.by_recursion(self.task.formula, &self.order)
    }
}
