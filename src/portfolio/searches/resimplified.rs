//! A second line-up, on a bolder simplification in which degrees may rise.

use super::{Answer, Search, Stage, Started, Task};
use crate::budget::{Limited, Stop};
use crate::portfolio::race::{Job, lazily};
use crate::simplify::Boldness;

struct Resimplified<'c>(Job<'c, Answer>);

pub fn start<'c>(task: &Task<'c>) -> Started<'c> {
    let context = task.context;
    let formula = task.formula;
    let mut simplify = context.simplification(formula, Boldness::Bold);
    let start = move || {
        let reduced = simplify()?;
        if reduced.formula == formula {
            return Err(Stop::Duplicate);
        }
        Ok(context.through(reduced, move |part| context.line_up(part, Stage::Resimplified)))
    };
    Ok(Box::new(Resimplified(Box::new(lazily(start, |search| search())))))
}

impl Search for Resimplified<'_> {
    fn resume(&mut self) -> Limited<Answer> {
        (self.0)()
    }
}
