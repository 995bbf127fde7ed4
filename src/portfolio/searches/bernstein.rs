//! Subdivision with Bernstein forms, for a formula whose variables are bounded, or can be removed.

use super::{Answer, Search, Started, Task};
use crate::budget::{Limited, Stop};
use crate::formula::Formula;
use crate::numeric::{Hull, Subdivision};
use crate::portfolio::race::Job;
use crate::qe::Reach;

/// The most unbounded variables that virtual substitution is asked to remove. They are mostly quotients.
const UNBOUNDED_LIMIT: usize = 3;
/// With fewer bounded variables than this, cells are quick.
const LEAST_BOUNDED: usize = 2;

enum Bernstein<'c> {
    /// Contraction has left nothing.
    Refuted,
    /// The unbounded variables are being removed.
    Projecting {
        task: Task<'c>,
        hull: Hull,
        shadow: Job<'c, Formula>,
    },
    Halving(Subdivision<'c>),
}

pub fn start<'c>(task: &Task<'c>) -> Started<'c> {
    let Task { context, formula, .. } = *task;
    let Some(hull) = Hull::of(context.graph, formula)? else { return Ok(Box::new(Bernstein::Refuted)) };
    if hull.bounded.len() < LEAST_BOUNDED || hull.unbounded.len() > UNBOUNDED_LIMIT {
        return Err(Stop::GaveUp);
    }
    let shadow = Box::new(context.form(context.graph.exists(&hull.unbounded, formula), Reach::Quadratic));
    Ok(Box::new(Bernstein::Projecting { task: task.clone(), hull, shadow }))
}

impl Search for Bernstein<'_> {
    fn resume(&mut self) -> Limited<Answer> {
        match self {
            Bernstein::Refuted => Ok(None),
            Bernstein::Projecting { task, hull, shadow } => {
                let graph = task.context.graph;
                let shadow = shadow()?;
                if !graph.is_plain(shadow) {
                    return Err(Stop::GaveUp);
                }
                *self = Bernstein::Halving(Subdivision::new(graph, task.formula, hull, shadow)?);
                self.resume()
            }
            Bernstein::Halving(search) => search.solve(),
        }
    }
}
