//! Products of the inequalities, as linear constraints on monomials. They can only refute.

use super::{Answer, Search, Started, Task};
use crate::budget::{Limited, Stop};
use crate::linear::LinearSearch;
use crate::templates::{Depth, consequences};

struct Products<'c> {
    task: Task<'c>,
    /// The depths that have not failed yet.
    depths: &'static [Depth],
    /// The search for the first of them.
    search: Option<LinearSearch<'c>>,
}

pub fn start<'c>(task: &Task<'c>) -> Started<'c> {
    Ok(Box::new(Products { task: task.clone(), depths: &[Depth::Pairs, Depth::Full], search: None }))
}

impl Search for Products<'_> {
    fn resume(&mut self) -> Limited<Answer> {
        let graph = self.task.context.graph;
        while let [depth, rest @ ..] = self.depths {
            let search = match &mut self.search {
                Some(search) => search,
                None => self.search.insert(LinearSearch::new(graph, consequences(graph, self.task.formula, *depth)?)),
            };
            if !search.solve()? {
                return Ok(None);
            }
            self.depths = rest;
            self.search = None;
        }
        Err(Stop::GaveUp)
    }
}
