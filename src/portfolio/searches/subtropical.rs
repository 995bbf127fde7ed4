//! A direction in which one term of each polynomial dominates. It can only find solutions.

use super::{Answer, Search, Started, Task};
use crate::budget::{Limited, Stop};
use crate::numeric;

struct Subtropical<'c>(Task<'c>);

pub fn start<'c>(task: &Task<'c>) -> Started<'c> {
    Ok(Box::new(Subtropical(task.clone())))
}

impl Search for Subtropical<'_> {
    fn resume(&mut self) -> Limited<Answer> {
        let solution = numeric::subtropical(self.0.context.graph, self.0.formula)?;
        solution.map(Some).ok_or(Stop::GaveUp)
    }
}
