//! The table for a simplified formula that still has quantifiers.
//!
//! The recursion needs no full decomposition: it proposes values, looks for a counterexample under
//! the inner quantifier, and widens that to a cell. Beside it run forms of the formula from which
//! virtual substitution has removed variables.

use super::{Answer, Row, Search, Stage, Started, Task};
use crate::budget::{Limited, Stop};
use crate::formula::Formula;
use crate::portfolio::Context;
use crate::portfolio::race::{Job, Race, Turns, lazily};
use crate::qe::without_outer_existentials;
use crate::simplify::Boldness;
use std::ops::RangeInclusive;

/// How many alternatives a disjunction may have for them to be solved apart.
const FEW_CASES: RangeInclusive<usize> = 2..=8;

const TABLE: &[Row] = &[
    Row {
        name: "cases",
        needs: &[],
        applies: |shape| FEW_CASES.contains(&shape.cases),
        share: |_| Turns::LINE_UP.share,
        first_round: 0,
        copies: 1,
        start: |task, _| start_cases(task),
    },
    Row {
        name: "forms",
        needs: &[],
        applies: |shape| !FEW_CASES.contains(&shape.cases),
        share: |_| Turns::LINE_UP.share,
        first_round: 0,
        copies: 1,
        start: |task, _| start_forms(task),
    },
];

impl<'c> Context<'c> {
    /// The race of all searches that suit a formula with quantifiers.
    pub(in crate::portfolio) fn quantified_line_up(self, formula: Formula) -> Race<'c, Answer> {
        let mut race = Race::default();
        Task::new(self, formula).enter_rows(&mut race, TABLE, Stage::First);
        race
    }

    /// The search for one of the equivalent forms.
    fn search_form(self, form: Formula) -> Job<'c, Answer> {
        if !self.graph.is_quantified(form) {
            return self.search(form);
        }
        let start = move || {
            let reduced = self.simplified(without_outer_existentials(self.graph, form)?, Boldness::Bold)?;
            Ok(self.through(reduced, move |part| {
                if !self.graph.is_quantified(part) {
                    return self.line_up(part, Stage::First);
                }
                self.over_orders(
                    part,
                    move |order| self.by_blocks(part, order),
                    move |order| self.statistics.attribute("lpcad", || self.by_recursion(part, order)),
                )
            }))
        };
        Box::new(lazily(start, |search| search()))
    }
}

/// The searches for the alternatives that are not yet refuted.
struct Cases<'c>(Race<'c, Answer>);

fn start_cases<'c>(task: &Task<'c>) -> Started<'c> {
    let mut open = Race::default();
    for case in task.context.graph.disjuncts(task.formula) {
        open.enter(Turns::LINE_UP, task.context.search(case));
    }
    Ok(Box::new(Cases(open)))
}

impl Search for Cases<'_> {
    fn resume(&mut self) -> Limited<Answer> {
        while let Some(answer) = self.0.next_finisher()? {
            if answer.is_some() {
                return Ok(answer);
            }
        }
        if self.0.has_dropouts() { Err(Stop::GaveUp) } else { Ok(None) }
    }
}

/// The searches for equivalent forms, of which any may answer.
struct Forms<'c>(Race<'c, Answer>);

fn start_forms<'c>(task: &Task<'c>) -> Started<'c> {
    let context = task.context;
    Ok(Box::new(Forms(context.over_forms(task.formula, move |form| context.search_form(form)))))
}

impl Search for Forms<'_> {
    fn resume(&mut self) -> Limited<Answer> {
        self.0.winner()
    }
}
