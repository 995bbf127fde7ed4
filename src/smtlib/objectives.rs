//! The commands about objectives.

use super::fault::{Fault, Outcome, shortened};
use super::lexer::{Items, Sexp};
use super::session::{Entry, Heading, Session};
use crate::algebra::Rational;
use crate::optimise::Direction;
use crate::solver::{Error, Optimum, Range};
use crate::term::{BoolTerm, Quoted, RealTerm, Sort, Term, Value};

const PLUS_INFINITY: &str = "oo";
const MINUS_INFINITY: &str = "(* (- 1) oo)";

/// The value of each of the `known` attributes. Any other could change the meaning, so it is an error.
fn attributes<'t, const N: usize>(mut items: Items<'t>, known: [&str; N]) -> Outcome<[Option<Sexp<'t>>; N]> {
    let mut values = [None; N];
    while let Some(key) = items.next() {
        let place = known.iter().position(|name| key.keyword() == Some(name));
        let place = place.ok_or_else(|| {
            Fault::new(key.offset(), format!("the attribute '{}' is not supported", shortened(key.text())))
        })?;
        values[place] = Some(items.next().ok_or_else(|| items.lacks("a value"))?);
    }
    Ok(values)
}

impl Session {
    pub(super) fn add_objective(&mut self, direction: Direction, item: Sexp<'_>, rest: Items<'_>) -> Outcome<()> {
        attributes(rest, ["id"])?;
        let term = self.read(item, None)?;
        if !term.sort().fits(Sort::Real) {
            return Err(Fault::new(item.offset(), format!("this term is {}, not Real", term.sort())));
        }
        let heading = Heading { text: item.compact(), sort: term.sort(), is_group: false };
        match direction {
            Direction::Minimise => self.solver.minimize(RealTerm(term))?,
            Direction::Maximise => self.solver.maximize(RealTerm(term))?,
        }
        self.record(Entry::Objective(heading));
        Ok(())
    }

    pub(super) fn assert_soft(&mut self, item: Sexp<'_>, rest: Items<'_>) -> Outcome<()> {
        let [weight, decimal_weight, id] = attributes(rest, ["weight", "dweight", "id"])?;
        let weight = match weight.or(decimal_weight) {
            Some(item) => {
                self.read(item, Some(Sort::Real))?.as_number().cloned().ok_or_else(|| item.instead_of("a number"))?
            }
            None => Rational::ONE,
        };
        let formula: Term = self.read(item, Some(Sort::Bool))?;
        let group = id.map_or(String::new(), |id| Quoted(&id.unquoted()).to_string());
        self.solver.assert_soft(BoolTerm(formula), &(&weight).into(), &group)?;
        if !self.headings().any(|heading| heading.is_group && heading.text == group) {
            // As in z3, a whole sum of weights is written as an integer.
            self.record(Entry::Objective(Heading { text: group, sort: Sort::Int, is_group: true }));
        }
        Ok(())
    }

    fn headings(&self) -> impl Iterator<Item = &Heading> {
        self.entries
            .iter()
            .filter_map(|(_, entry)| if let Entry::Objective(heading) = entry { Some(heading) } else { None })
    }

    pub(super) fn objectives(&mut self) -> Result<String, Error> {
        let ranges = self.complete_solver()?.ranges()?;
        let row = |(heading, range): (&Heading, &Range)| {
            let number = |value: &Value| self.preferences.notation.value(value, heading.sort);
            let value = match range {
                Range::Exact(Optimum::Attained(value)) => number(value),
                Range::Exact(Optimum::JustAbove(value)) => format!("(+ {} epsilon)", number(value)),
                Range::Exact(Optimum::JustBelow(value)) => format!("(+ {} (* (- 1) epsilon))", number(value)),
                Range::Exact(Optimum::PlusInfinity) => PLUS_INFINITY.into(),
                Range::Exact(Optimum::MinusInfinity) => MINUS_INFINITY.into(),
                Range::Exact(Optimum::Undefined) => "undefined".into(),
                Range::Between(lower, upper) => {
                    let lower = lower.as_ref().map_or(MINUS_INFINITY.into(), number);
                    format!("(interval {lower} {})", upper.as_ref().map_or(PLUS_INFINITY.into(), number))
                }
            };
            format!(" ({} {value})\n", heading.text)
        };
        Ok(format!("(objectives\n{})", self.headings().zip(&ranges).map(row).collect::<String>()))
    }
}
