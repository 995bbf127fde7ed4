//! The table of searches that read a formula as it was written, since simplification would blur the
//! structure that they need. They race against the simplifier and all that follows it.

use super::{
    Answer, Engine, MEDIUM, Row, SMALL, Shape, Stage, Task, Technique, counterexamples, criterion, multipliers,
};
use crate::formula::Formula;
use crate::numeric;
use crate::portfolio::Context;
use crate::portfolio::race::{Job, Race, Turns};

impl Shape {
    fn may_be_template(&self) -> bool {
        self.engine == Engine::Auto && !self.is_plain && self.reals > 0
    }

    /// Cells do well on few unknowns, and have no chance on many.
    fn template_share(&self) -> f64 {
        if self.reals <= SMALL { 1.0 } else { 12.0 }
    }
}

const TABLE: &[Row] = &[
    Row {
        name: "multipliers",
        needs: &[Technique::Multipliers],
        applies: Shape::may_be_template,
        share: Shape::template_share,
        first_round: 1,
        copies: multipliers::PLANS.len(),
        start: multipliers::start,
    },
    Row {
        name: "counterexamples",
        needs: &[Technique::Counterexamples],
        applies: Shape::may_be_template,
        share: Shape::template_share,
        first_round: 1,
        copies: 1,
        start: |task, _| counterexamples::start(task),
    },
    Row {
        name: "dominance",
        needs: &[Technique::Dominance],
        applies: |shape| shape.allows_others() && shape.reals > MEDIUM,
        share: |_| 4.0,
        first_round: 2,
        copies: 1,
        start: |task, _| criterion::start(task, numeric::is_refuted_by_dominance),
    },
];

impl<'c> Context<'c> {
    /// The race between the usual search for a formula and those of this table.
    pub(in crate::portfolio) fn written_line_up(self, formula: Formula, usual: Job<'c, Answer>) -> Race<'c, Answer> {
        let mut race = Race::default();
        race.enter(Turns::LINE_UP, usual);
        Task::new(self, formula).enter_rows(&mut race, TABLE, Stage::First);
        race
    }
}
