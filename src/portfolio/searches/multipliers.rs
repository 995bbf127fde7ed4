//! Multipliers for the entailments of a template. They can only find solutions.

use super::{Answer, Search, Started, Task};
use crate::budget::{self, Limited, Stop};
use crate::formula::Formula;
use crate::linear::LinearSearch;
use crate::portfolio::race::Job;
use crate::templates::{Depth, Template, Weights, sufficient_condition};

/// The kinds of multiplier that each copy tries, cheapest first. A hard kind holds up only its own copy.
pub const PLANS: [&[(Depth, Weights)]; 2] = [
    &[(Depth::Single, Weights::Conclusions), (Depth::Pairs, Weights::Conclusions), (Depth::Full, Weights::Conclusions)],
    &[(Depth::Single, Weights::Choice), (Depth::Pairs, Weights::Choice)],
];

struct Multipliers<'c> {
    task: Task<'c>,
    template: Template<'c>,
    /// The kinds that have not failed yet.
    plan: &'static [(Depth, Weights)],
    /// The search for the first of them.
    search: Option<Job<'c, Answer>>,
}

pub fn start<'c>(task: &Task<'c>, copy: usize) -> Started<'c> {
    let graph = task.context.graph;
    let template = Template::read(graph, task.formula).ok_or(Stop::GaveUp)?;
    if copy > 0 && !template.has_open_hypotheses(graph)? {
        return Err(Stop::Duplicate);
    }
    Ok(Box::new(Multipliers { task: task.clone(), template, plan: PLANS[copy], search: None }))
}

impl<'c> Multipliers<'c> {
    fn search_for(&self, condition: Formula) -> Job<'c, Answer> {
        let graph = self.task.context.graph;
        if graph.polys(condition).iter().any(|&poly| graph.store().total_degree(poly) > 1) {
            return self.task.context.search(condition);
        }
        let mut search = LinearSearch::new(graph, condition);
        // Once the weights are chosen the rest is a linear programme. A guess at any other atom only causes conflicts.
        // Most entailments need no invariant, so the weight 0 goes first.
        let choices = graph.free_vars(condition).iter().filter(|&&var| graph.is_bool(var));
        search.wish(&choices.map(|&var| !graph.boolean(var)).collect::<Vec<_>>());
        Box::new(move || Ok(search.solve()?.then(|| search.assignment())))
    }
}

impl Search for Multipliers<'_> {
    fn resume(&mut self) -> Limited<Answer> {
        let graph = self.task.context.graph;
        while let [(depth, weights), rest @ ..] = self.plan {
            let search = match &mut self.search {
                Some(search) => search,
                None => {
                    let condition = sufficient_condition(graph, &self.template, *depth, *weights)?;
                    budget::log(2, format_args!("multipliers tries {depth:?} with {weights:?}"));
                    self.search.insert(self.search_for(condition))
                }
            };
            if let Some(mut solution) = search()? {
                solution.retain(|&var, _| graph.mentions(self.task.formula, var));
                return Ok(Some(solution));
            }
            self.plan = rest;
            self.search = None;
        }
        Err(Stop::GaveUp)
    }
}
