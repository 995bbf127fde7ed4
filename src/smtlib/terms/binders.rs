//! `let`, quantifiers and parameter lists.

use super::{TermReader, as_sort};
use crate::smtlib::command::{Name, inside, list, name, sort, term, whole};
use crate::smtlib::fault::Outcome;
use crate::smtlib::lexer::{Items, Sexp};
use crate::term::{Op, Sort, Term};

/// A name with what it stands for.
pub type Binding<'t> = (Name<'t>, Term);

/// What a name stood for before it was bound.
struct Hidden<'t> {
    name: &'t str,
    outer: Option<Term>,
}

impl<'t> TermReader<'_, 't> {
    /// Reads a term in which some names are bound.
    pub(super) fn scoped(&mut self, bindings: Vec<Binding<'t>>, body: Sexp<'t>) -> Outcome<Term> {
        let mut hidden = Vec::new();
        for (name, value) in bindings {
            hidden.push(self.bind(name, value));
        }
        let body = self.term(body);
        self.restore(hidden);
        body
    }

    fn bind(&mut self, name: Name<'t>, value: Term) -> Hidden<'t> {
        Hidden { name: name.text, outer: self.locals.insert(name.text, value) }
    }

    fn restore(&mut self, hidden: Vec<Hidden<'t>>) {
        for Hidden { name, outer } in hidden.into_iter().rev() {
            match outer {
                Some(value) => self.locals.insert(name, value),
                None => self.locals.remove(name),
            };
        }
    }

    pub(super) fn with_bindings(&mut self, items: Items<'t>) -> Outcome<Term> {
        let mut hidden = Vec::new();
        let body = self.bind_chain(items, &mut hidden).and_then(|body| self.term(body));
        self.restore(hidden);
        body
    }

    /// Makes the bindings of a `let` and of each that is directly its body, and gives the last body.
    /// Tools write chains of thousands, for which a recursion would touch megabytes of stack.
    fn bind_chain(&mut self, mut items: Items<'t>, hidden: &mut Vec<Hidden<'t>>) -> Outcome<Sexp<'t>> {
        let mut values = Vec::new();
        loop {
            let (bindings, body) = whole(items, (list, term))?;
            for binding in bindings {
                let (name, value) = inside(binding, (name, term))?;
                values.push((name, self.term(value)?));
            }
            for (name, value) in values.drain(..) {
                hidden.push(self.bind(name, value));
            }
            let Some(mut inner) = body.list() else { return Ok(body) };
            if inner.next().is_none_or(|head| head.text() != "let") {
                return Ok(body);
            }
            items = inner;
        }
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
