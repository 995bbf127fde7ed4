//! A second line-up, on a bolder simplification in which degrees may rise.

use super::{Answer, Search, Stage, Started, Task};
use crate::budget::{Limited, Stop};
use crate::portfolio::race::Job;
use crate::simplify::Boldness;

struct Resimplified<'c>(Job<'c, Answer>);

pub fn start<'c>(task: &Task<'c>) -> Started<'c> {
    let context = task.context;
    let reduced = context.simplified(task.formula, Boldness::Bold)?;
    if reduced.formula == task.formula {
        return Err(Stop::Duplicate);
    }
    Ok(Box::new(Resimplified(context.through(reduced, move |part| context.line_up(part, Stage::Resimplified)))))
}

impl Search for Resimplified<'_> {
    fn resume(&mut self) -> Limited<Answer> {
        (self.0)()
    }
}
