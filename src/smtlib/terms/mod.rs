//! Reading terms: names are resolved, sorts checked, and definitions expanded.

mod application;
mod binders;
mod indexed;
mod overloads;
mod polymorphism;
mod roots;

use super::command::{inside, name, rest, sort, term, whole};
use super::fault::{Fault, Outcome};
use super::labels::Mark;
use super::lexer::{Items, Sexp};
use super::symbols::Symbols;
pub use overloads::unclear_overload;

use crate::budget::{self, Limited};
use crate::term::{Op, Sort, Term};
use rustc_hash::FxHashMap;

/// The work that one command may spend on expanding definitions: some five million terms.
const EXPANSION_WORK: u64 = 500_000_000;

/// The work of a look at one subterm.
const VISIT_WORK: usize = 100;

/// A term that `:named` gave a name.
pub struct Label<'t> {
    pub name: &'t str,
    pub term: Term,
}

/// A formula, and its name if it has one.
pub struct Assertion<'t> {
    pub name: Option<&'t str>,
    pub term: Term,
}

/// Reads the terms of one command.
pub struct TermReader<'s, 't> {
    symbols: &'s Symbols,
    /// What `let`, quantifiers and parameter lists have bound. The innermost binding hides the others.
    locals: FxHashMap<&'t str, Term>,
    /// The variables of the quantifiers and parameter lists around the current term.
    bound: Vec<Term>,
    /// The place of each name among the labels.
    label_places: FxHashMap<&'t str, usize>,
    /// By the arguments, followed by the definition's first parameter.
    expansions: FxHashMap<Vec<Term>, Term>,
    work_left: u64,
    /// The terms that got a name.
    pub labels: Vec<Label<'t>>,
    /// The formulas that were marked for `(labels)`.
    pub marks: Vec<Mark>,
}

impl<'s, 't> TermReader<'s, 't> {
    /// A reader that knows these symbols.
    pub fn new(symbols: &'s Symbols) -> Self {
        TermReader {
            symbols,
            locals: FxHashMap::default(),
            bound: Vec::new(),
            label_places: FxHashMap::default(),
            expansions: FxHashMap::default(),
            work_left: EXPANSION_WORK,
            labels: Vec::new(),
            marks: Vec::new(),
        }
    }

    /// Reads a term of a given sort.
    pub fn sorted(&mut self, item: Sexp<'t>, sort: Sort) -> Outcome<Term> {
        let term = self.term(item)?;
        as_sort(item, term, sort)
    }

    /// Reads a formula, and finds the name that `:named` gives to the whole of it.
    pub fn assertion(&mut self, item: Sexp<'t>) -> Outcome<Assertion<'t>> {
        let term = self.term(item)?;
        // A mark for `(labels)` wraps its formula in a conjunction of one.
        let unwrapped = std::iter::successors(Some(&term), |term| match (term.op(), term.args()) {
            (Op::And, [only]) => Some(only),
            _ => None,
        });
        let unwrapped: rustc_hash::FxHashSet<&Term> = unwrapped.filter(|_| !self.labels.is_empty()).collect();
        let label = self.labels.iter().rfind(|label| unwrapped.contains(&label.term));
        Ok(Assertion { name: label.map(|label| label.name), term: as_sort(item, term, Sort::Bool)? })
    }

    /// Reads a term.
    pub fn term(&mut self, item: Sexp<'t>) -> Outcome<Term> {
        let term = match item.list() {
            Some(items) => budget::deep(|| self.compound(item, items))?,
            None => self.leaf(item)?,
        };
        term.excess().map_or(Ok(term), |excess| Err(Fault::refusal(item.offset(), excess)))
    }

    fn terms(&mut self, items: Items<'t>) -> Outcome<Vec<Term>> {
        // A term keeps its arguments in a slice of just their size.
        let mut terms = Vec::with_capacity(items.clone().count());
        for item in items {
            terms.push(self.term(item)?);
        }
        Ok(terms)
    }

    fn compound(&mut self, item: Sexp<'t>, mut items: Items<'t>) -> Outcome<Term> {
        let head = items.next().ok_or_else(|| item.instead_of("a term"))?;
        let is_own = |name: &str| !self.symbols.get(name).is_empty();
        match head.text() {
            "let" => self.with_bindings(items),
            "exists" => self.exists(items, |body| body),
            "forall" => self.exists(items, Term::negated).map(Term::negated),
            "!" => self.annotated(items),
            "as" => self.qualified(item, Vec::new()),
            "_" => self.indexed(item, Vec::new()),
            "match" => Ok(self.opaque(item)),
            "lambda" if !is_own("lambda") => Ok(self.opaque(item)),
            name if roots::NAMES.contains(&name) && !self.takes(name, items.clone().count()) => self.root(head, items),
            _ => match head.list().and_then(|mut inner| inner.next()).map(Sexp::text) {
                Some("as") => self.terms(items).and_then(|args| self.qualified(head, args)),
                Some("_") => self.terms(items).and_then(|args| self.indexed(head, args)),
                _ => {
                    // An unknown function is a better report than a fault in its arguments.
                    self.check_function(head)?;
                    let args = self.terms(items)?;
                    self.application(head, args)
                }
            },
        }
    }

    /// `(as NAME SORT)`, applied.
    fn qualified(&mut self, item: Sexp<'t>, args: Vec<Term>) -> Outcome<Term> {
        let (_, inner, written) = inside(item, (name, term, sort))?;
        let sort = self.symbols.sorts.read(written)?;
        if sort == Sort::Foreign && inner.symbol().is_some_and(|name| !self.is_own_foreign(name)) {
            return Ok(indexed::foreign(item, args));
        }
        let term = if args.is_empty() { self.term(inner)? } else { self.application(inner, args)? };
        if term.sort().is_numeric() && sort.is_numeric() { Ok(term.coerced(sort)) } else { as_sort(inner, term, sort) }
    }

    /// Runs a step that builds terms, within the command's allowance.
    fn metered<T>(&mut self, offset: usize, build: impl FnOnce() -> Limited<T>) -> Outcome<T> {
        let start = budget::spent();
        let result = budget::slice(self.work_left, build).ok().flatten();
        self.work_left = self.work_left.saturating_sub(budget::spent() - start);
        result.ok_or_else(|| Fault::refusal(offset, "this expands past the limit of five million terms"))
    }

    /// Notes the `:lblpos` and `:lblneg` among the attributes of a term.
    fn marked(&mut self, mut term: Term, attributes: Items<'t>) -> Term {
        for (attribute, value) in attributes.clone().zip(attributes.skip(1)) {
            if let Some(key @ ("lblpos" | "lblneg")) = attribute.keyword()
                && let Some(name) = value.symbol()
                && term.sort() == Sort::Bool
            {
                // A term of its own, since the formula may occur elsewhere without the mark.
                term = Term::all([term]);
                self.marks.push(Mark { name: name.into(), term: term.clone(), truth: key == "lblpos" });
            }
        }
        term
    }

    /// Whether a term has none of the variables that are bound around it.
    fn is_closed(&mut self, offset: usize, term: &Term) -> Outcome<bool> {
        if self.bound.is_empty() {
            return Ok(true);
        }
        let parts = Term::parts([term], |_| true);
        self.metered(offset, || budget::step(VISIT_WORK * parts.len()))?;
        Ok(!parts.iter().any(|part| part.name().is_some() && self.bound.contains(part)))
    }

    fn annotated(&mut self, items: Items<'t>) -> Outcome<Term> {
        let (inner, mut attributes) = whole(items, (term, rest))?;
        check_attributes(attributes.clone())?;
        let inner = self.term(inner)?;
        let inner = self.marked(inner, attributes.clone());
        while let Some(attribute) = attributes.next() {
            // The name of an open term could not be used.
            if attribute.keyword() == Some("named") && self.is_closed(attribute.offset(), &inner)? {
                let (name, _) = whole(attributes.clone(), (name, rest))?;
                self.symbols.check_free(name, &[])?;
                if self.label_places.insert(name.text, self.labels.len()).is_some() {
                    return Err(Fault::new(name.offset, format!("'{}' is already declared", name.text)));
                }
                self.labels.push(Label { name: name.text, term: inner.clone() });
            }
        }
        Ok(inner)
    }
}

/// Fails unless each attribute is a keyword with at most one value. Anything else is a misplaced parenthesis.
fn check_attributes(attributes: Items<'_>) -> Outcome<()> {
    let mut may_be_value = false;
    for item in attributes {
        if item.keyword().is_none() && !may_be_value {
            return Err(item.instead_of("a keyword that starts with ':'"));
        }
        may_be_value = item.keyword().is_some();
    }
    Ok(())
}

/// The term that was read from `item`, as one of a sort.
pub fn as_sort(item: Sexp<'_>, term: Term, sort: Sort) -> Outcome<Term> {
    if term.sort().fits(sort) {
        Ok(term.coerced(sort))
    } else {
        Err(Fault::new(item.offset(), format!("this term is {}, not {sort}", term.sort())))
    }
}
