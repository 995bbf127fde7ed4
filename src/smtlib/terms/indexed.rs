//! Operators with indices, and the forms of other theories that have no arguments to read.

use super::TermReader;
use crate::algebra::{Rational, Signs};
use crate::smtlib::builtins::wrong_sort;
use crate::smtlib::cardinality::{self, Weighted};
use crate::smtlib::command::{inside, name, rest};
use crate::smtlib::fault::{Fault, Outcome, shortened};
use crate::smtlib::lexer::Sexp;
use crate::term::{Declaration, Function, Op, Sort, Term};
use std::sync::Arc;

/// A function of another theory, which its text names.
pub fn foreign(head: Sexp<'_>, args: Vec<Term>) -> Term {
    super::polymorphism::instance(&head.compact(), args)
}

impl<'t> TermReader<'_, 't> {
    /// `(_ NAME INDEX ...)`, applied.
    pub(super) fn indexed(&mut self, head: Sexp<'t>, args: Vec<Term>) -> Outcome<Term> {
        let (_, operator, mut indices) = inside(head, (name, name, rest))?;
        if operator.text == "divisible" {
            let divisor = indices.next().map(|index| self.term(index)).transpose()?;
            return match (divisor, &args[..]) {
                (Some(divisor), [number])
                    if divisor.as_number().is_some_and(|n| *n > Rational::ZERO) && number.sort().fits(Sort::Real) =>
                {
                    Ok(number.remainder(&divisor).has_sign(Signs::EQ))
                }
                _ => Err(Fault::new(head.offset(), "'divisible' takes a positive index and one number")),
            };
        }
        let Some((signs, has_weights)) = cardinality::operator(operator.text) else {
            // The text names the function, so it must mean the same everywhere.
            let is_local = |index: &Sexp<'t>| index.symbol().is_some_and(|name| self.local(name).is_some());
            if let Some(index) = indices.find(is_local).filter(|_| operator.text != "is") {
                return Err(Fault::refusal(index.offset(), "an index cannot be a variable"));
            }
            return Ok(foreign(head, args));
        };
        let read = |index: Sexp<'t>| {
            index
                .text()
                .parse()
                .map_err(|_| Fault { is_refusal: true, ..index.instead_of("a whole number below 2^63") })
        };
        let numbers = indices.map(read).collect::<Outcome<Vec<i64>>>()?;
        let expected = if has_weights { args.len() + 1 } else { 1 };
        if numbers.len() != expected {
            return Err(Fault::new(head.offset(), format!("'{}' needs {expected} indices here", operator.text)));
        }
        let mut parts = Vec::new();
        for (place, arg) in args.into_iter().enumerate() {
            if !arg.sort().fits(Sort::Bool) {
                return Err(wrong_sort(head.offset(), operator.text, place, arg.sort(), Sort::Bool));
            }
            parts.push(Weighted {
                formula: arg.coerced(Sort::Bool),
                weight: numbers.get(place + 1).copied().unwrap_or(1),
            });
        }
        Ok(cardinality::constraint(&parts, signs, numbers[0]))
    }

    /// A `match` or a `lambda`: an unknown function of its own, of all the variables around it.
    pub(super) fn opaque(&self, item: Sexp<'t>) -> Term {
        let parameters = self.bound.iter().map(Term::sort).collect();
        let declaration = Declaration { name: shortened(&item.compact()).into(), parameters, result: Sort::Foreign };
        Term::new(Op::Apply(Function::Declared(Arc::new(declaration))), self.bound.clone())
    }
}
