//! The line-up for a formula with quantifiers.
//!
//! The recursion needs no full decomposition: it proposes values, looks for a counterexample under
//! the inner quantifier, and widens that to a cell. Beside it run forms of the formula from which
//! virtual substitution has removed variables.

use super::race::{Race, lazily};
use super::satisfy::Answer;
use super::{Context, Engine, Technique};
use crate::algebra::Var;
use crate::budget::{Limited, Stop};
use crate::formula::{Formula, Node};
use crate::qe::{Reach, reduce_quantifiers, without_outer_existentials};
use crate::simplify::Boldness;
use std::cell::RefCell;
use std::rc::Rc;

/// The variable orders that are tried for each form of a formula.
pub(super) const ORDERS: usize = 6;
/// The most alternatives of a disjunction that are solved apart.
const CASE_LIMIT: usize = 8;

impl<'c> Context<'c> {
    /// A simpler equivalent formula.
    pub(super) fn form(self, formula: Formula, reach: Reach) -> Limited<Formula> {
        if self.settings.uses(Technique::Simplify) {
            reduce_quantifiers(self.graph, formula, reach)
        } else {
            Ok(formula)
        }
    }

    /// Runs `search` for each distinct equivalent form of the formula, some with fewer quantifiers.
    pub(super) fn over_forms<T: 'c, S>(
        self,
        formula: Formula,
        search: impl Fn(Formula) -> S + Clone + 'c,
    ) -> Race<'c, T>
    where
        S: FnMut() -> Limited<T> + 'c,
    {
        let (mut race, forms) = (Race::default(), Rc::new(RefCell::new(Vec::new())));
        let substitutes = self.settings.uses(Technique::Substitution)
            && self.settings.engine != Engine::Lpcad
            && self.graph.is_quantified(formula);
        for reach in [Reach::Quadratic, Reach::Nothing, Reach::Linear]
            .into_iter()
            .filter(|&reach| reach == Reach::Nothing || substitutes)
        {
            let (forms, search) = (forms.clone(), search.clone());
            let start = move || {
                let form = self.form(formula, reach)?;
                if forms.borrow().contains(&form) {
                    return Err(Stop::TooLarge);
                }
                forms.borrow_mut().push(form);
                Ok(search(form))
            };
            race.enter(8.0, 0, lazily(start, |search| search()));
        }
        race
    }

    /// Runs `search` under several variable orders.
    pub(super) fn over_orders<T: 'c>(
        self,
        formula: Formula,
        normalise: impl Fn(Vec<Var>) -> Vec<Var> + Clone + 'c,
        search: impl Fn(&[Var]) -> Limited<T> + Clone + 'c,
    ) -> Race<'c, T> {
        let (mut race, tried) = (Race::default(), Rc::new(RefCell::new(Vec::new())));
        for attempt in 0..if self.settings.uses(Technique::Orders) { ORDERS } else { 1 } {
            let (tried, search, normalise) = (tried.clone(), search.clone(), normalise.clone());
            let start = move || {
                let order = normalise(self.order(formula, attempt + self.settings.lane * 8));
                if tried.borrow().contains(&order) {
                    return Err(Stop::TooLarge);
                }
                tried.borrow_mut().push(order.clone());
                Ok(order)
            };
            race.enter(
                if attempt == 0 { 8.0 } else { 3.0 },
                if attempt == 0 { 0 } else { 1 },
                lazily(start, move |order| search(order)),
            );
        }
        race
    }

    /// All searches that suit the formula.
    pub(super) fn quantified_engines(self, formula: Formula) -> Race<'c, Answer> {
        let cases = self.graph.disjuncts(formula);
        if (2..=CASE_LIMIT).contains(&cases.len()) {
            let (mut open, mut race) = (Race::default(), Race::default());
            cases.into_iter().for_each(|case| open.enter(8.0, 0, self.search(case)));
            race.enter(1.0, 0, move || {
                while let Some(answer) = open.next_finisher()? {
                    if answer.is_some() {
                        return Ok(answer);
                    }
                }
                if open.has_dropouts { Err(Stop::TooLarge) } else { Ok(None) }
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
                        return self.engines(part);
                    }
                    self.over_orders(
                        part,
                        move |order| self.by_blocks(part, order),
                        move |order| self.by_recursion(part, order),
                    )
                }))
            };
            Box::new(lazily(start, |search| search()))
        })
    }

    /// The order with the free variables first and each block together, which is all that matters about it.
    pub(super) fn by_blocks(self, formula: Formula, mut order: Vec<Var>) -> Vec<Var> {
        let mut blocks = rustc_hash::FxHashMap::default();
        for occurrence in self.graph.occurrences(formula) {
            if let Node::Exists(vars, _) = self.graph.node(occurrence) {
                blocks.extend(vars.iter().map(|&var| (var, occurrence.index())));
            }
        }
        order.sort_by_key(|var| blocks.get(var).copied());
        order
    }
}
