//! The line-up for a formula with quantifiers.
//!
//! The recursion needs no full decomposition: it proposes values, looks for a counterexample under
//! the inner quantifier, and widens that to a cell. Beside it run forms of the formula from which
//! virtual substitution has removed variables.

use super::Context;
use super::race::{Race, Turns, lazily};
use super::satisfy::Answer;
use super::searches::Stage;
use crate::budget::Stop;
use crate::formula::Formula;
use crate::qe::without_outer_existentials;
use crate::simplify::Boldness;

/// The most alternatives of a disjunction that are solved apart.
const CASE_LIMIT: usize = 8;

impl<'c> Context<'c> {
    /// All searches that suit the formula.
    pub(super) fn quantified_engines(self, formula: Formula) -> Race<'c, Answer> {
        let cases = self.graph.disjuncts(formula);
        if (2..=CASE_LIMIT).contains(&cases.len()) {
            let (mut open, mut race) = (Race::default(), Race::default());
            cases.into_iter().for_each(|case| open.enter(Turns::LINE_UP, self.search(case)));
            race.enter(Turns::LINE_UP, move || {
                while let Some(answer) = open.next_finisher()? {
                    if answer.is_some() {
                        return Ok(answer);
                    }
                }
                if open.has_dropouts() { Err(Stop::GaveUp) } else { Ok(None) }
            });
            return race;
        }
        self.over_forms(formula, move |form| {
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
        })
    }
}
