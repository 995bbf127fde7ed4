//! Removing variables by virtual substitution. That leaves no way back to a model, so it can only refute.

use super::{Answer, Search, Stage, Started, Task};
use crate::budget::{Limited, Stop};
use crate::formula::Formula;
use crate::portfolio::Context;
use crate::portfolio::race::{Job, Race};
use crate::qe::{Reach, without_outer_existentials};

struct Refutation<'c> {
    context: Context<'c>,
    substitute: Job<'c, Formula>,
    /// The searches on what substitution has left.
    rest: Option<Race<'c, Answer>>,
}

pub fn start<'c>(task: &Task<'c>) -> Started<'c> {
    let context = task.context;
    let sentence = context.graph.exists(context.graph.free_vars(task.formula), task.formula);
    Ok(Box::new(Refutation { context, substitute: Box::new(context.form(sentence, Reach::Quadratic)), rest: None }))
}

impl Search for Refutation<'_> {
    fn resume(&mut self) -> Limited<Answer> {
        let rest = match &mut self.rest {
            Some(rest) => rest,
            None => match (self.substitute)()? {
                Formula::FALSE => return Ok(None),
                Formula::TRUE => return Err(Stop::GaveUp),
                sentence => {
                    let opened = without_outer_existentials(self.context.graph, sentence)?;
                    self.rest.insert(self.context.line_up(opened, Stage::Substituted))
                }
            },
        };
        if rest.winner()?.is_some() { Err(Stop::GaveUp) } else { Ok(None) }
    }
}
