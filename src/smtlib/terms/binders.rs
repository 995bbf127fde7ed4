//! `let`, quantifiers and parameter lists.

use super::{TermReader, as_sort};
use crate::smtlib::command::{Name, inside, list, name, sort, term, whole};
use crate::smtlib::fault::Outcome;
use crate::smtlib::lexer::{Items, Sexp};
use crate::term::{Op, Sort, Term};

/// A name with what it stands for.
pub type Binding<'t> = (Name<'t>, Term);

impl<'t> TermReader<'_, 't> {
    /// Reads a term in which some names are bound.
    pub(super) fn scoped(&mut self, bindings: Vec<Binding<'t>>, body: Sexp<'t>) -> Outcome<Term> {
        let names: Vec<&str> = bindings.iter().map(|(name, _)| name.text).collect();
        for (name, value) in bindings {
            self.locals.entry(name.text).or_default().push(value);
        }
        let body = self.term(body);
        for name in names {
            self.locals.get_mut(name).and_then(Vec::pop);
        }
        body
    }

    pub(super) fn with_bindings(&mut self, items: Items<'t>) -> Outcome<Term> {
        let (bindings, body) = whole(items, (list, term))?;
        let read = |binding| inside(binding, (name, term)).and_then(|(name, value)| Ok((name, self.term(value)?)));
        let bindings = bindings.map(read).collect::<Outcome<_>>()?;
        self.scoped(bindings, body)
    }

    /// A new symbol for each of some sorted variables.
    pub fn variables(&self, variables: Option<Items<'t>>) -> Outcome<Vec<Binding<'t>>> {
        let read = |variable| {
            let (name, written) = inside(variable, (name, sort))?;
            Ok((name, Term::symbol(name.text, self.symbols.sorts.read(written)?)))
        };
        variables.into_iter().flatten().map(read).collect()
    }

    /// Reads a term over some variables.
    pub fn over(&mut self, variables: &[Binding<'t>], body: Sexp<'t>) -> Outcome<Term> {
        self.bound.extend(variables.iter().map(|(_, symbol)| symbol.clone()));
        let body = self.scoped(variables.to_vec(), body);
        self.bound.truncate(self.bound.len() - variables.len());
        body
    }

    /// An existential quantifier over the body as `change` leaves it.
    pub(super) fn exists(&mut self, items: Items<'t>, change: fn(Term) -> Term) -> Outcome<Term> {
        let (variables, item) = whole(items, (list, term))?;
        let variables = self.variables(Some(variables))?;
        let body = change(as_sort(item, self.over(&variables, item)?, Sort::Bool)?);
        Ok(Term::new(Op::Exists, variables.into_iter().map(|(_, symbol)| symbol).chain([body]).collect::<Vec<_>>()))
    }
}
