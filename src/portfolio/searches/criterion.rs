//! A test that either refutes a formula or says nothing. It starts afresh with each turn.

use super::{Answer, Search, Started, Task};
use crate::budget::{Limited, Stop};
use crate::formula::{Formula, Graph};

/// True only if the formula has no solution.
type Test = fn(&Graph, Formula) -> Limited<bool>;

struct Criterion<'c> {
    task: Task<'c>,
    refutes: Test,
}

pub fn start<'c>(task: &Task<'c>, refutes: Test) -> Started<'c> {
    Ok(Box::new(Criterion { task: task.clone(), refutes }))
}

impl Search for Criterion<'_> {
    fn resume(&mut self) -> Limited<Answer> {
        if (self.refutes)(self.task.context.graph, self.task.formula)? { Ok(None) } else { Err(Stop::GaveUp) }
    }
}
