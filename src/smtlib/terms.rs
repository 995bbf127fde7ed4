//! Reading terms: names are resolved, sorts checked, and definitions expanded.

use super::builtins::{self, BUILTINS};
use super::command::{self, Name, count, inside, list, name, rest, sort, term, whole};
use super::fault::{Fault, Outcome, shortened};
use super::lexer::{Items, Kind, Sexp};
use super::symbols::{Meaning, Symbols};
use crate::algebra::{Integer, Poly, UniPoly, Var};
use crate::budget::{self, Limited};
use crate::formula::Graph;
use crate::term::{Lowering, Names, Op, Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// The work that one command may spend on expanding definitions: some five million terms.
const EXPANSION_WORK: u64 = 500_000_000;

/// Reads the terms of one command.
pub struct TermReader<'s, 't> {
    symbols: &'s Symbols,
    locals: FxHashMap<&'t str, Vec<Term>>,
    /// The variables of the quantifiers and parameter lists around the current term.
    bound: Vec<Term>,
    names: FxHashSet<&'t str>,
    expansions: FxHashMap<Vec<Term>, Term>,
    work_left: u64,
    /// The terms that got a name.
    pub named: Vec<(&'t str, Term)>,
}

impl<'s, 't> TermReader<'s, 't> {
    /// A reader that knows these symbols.
    pub fn new(symbols: &'s Symbols) -> Self {
        let (locals, bound, names, expansions, named) = Default::default();
        TermReader { symbols, locals, bound, names, expansions, work_left: EXPANSION_WORK, named }
    }

    /// Reads a term of a given sort.
    pub fn sorted(&mut self, item: Sexp<'t>, sort: Sort) -> Outcome<Term> {
        let term = self.term(item)?;
        if term.sort() == sort {
            Ok(term)
        } else {
            Err(Fault::new(item.offset(), format!("this term is {}, not {sort}", term.sort())))
        }
    }

    /// Reads a term.
    pub fn term(&mut self, item: Sexp<'t>) -> Outcome<Term> {
        let term = match item.list() {
            Some(items) => budget::deep(|| self.compound(item, items))?,
            None => self.application(item, Vec::new())?,
        };
        term.excess().map_or(Ok(term), |excess| Err(Fault::foreign(item.offset(), excess)))
    }

    fn compound(&mut self, item: Sexp<'t>, mut items: Items<'t>) -> Outcome<Term> {
        let head = items.next().ok_or_else(|| item.instead_of("a term"))?;
        match head.text() {
            "let" => self.with_bindings(items),
            "exists" | "forall" => self.quantifier(head.text() == "forall", items),
            "!" => self.annotated(items),
            "as" => {
                let (inner, written) = whole(items, (term, sort))?;
                self.sorted(inner, self.symbols.sort(written, &[])?.own(true).map_err(|_| outside(item))?)
            }
            "root-of" | "root-obj" | "root-of-with-ordering" => self.root(head, items),
            "_" | "match" | "lambda" => Err(outside(item)),
            _ if head.kind() == Kind::List && head.compact().starts_with("(_ ") => Err(outside(head)),
            _ if head.kind() == Kind::List && head.compact().starts_with("(as ") => Err(outside(head)),
            _ => {
                // An unknown or foreign function is a better report than a fault in its arguments.
                if head.symbol().is_none_or(|name| !builtins::is_builtin(name) && !self.is_function(name)) {
                    // Other theories have more functions than any list here, so the name may be no mistake.
                    return Err(Fault { is_foreign: head.symbol().is_some(), ..self.unknown(head, "function") });
                }
                let args = items.map(|arg| self.term(arg)).collect::<Outcome<Vec<Term>>>()?;
                self.application(head, args)
            }
        }
    }

    fn is_function(&self, name: &str) -> bool {
        matches!(self.symbols.get(name), Some(Meaning::Function(..)))
    }

    fn application(&mut self, head: Sexp<'t>, args: Vec<Term>) -> Outcome<Term> {
        let offset = head.offset();
        if let Some(name) = head.symbol() {
            if let Some(local) = self.locals.get(name).and_then(|shadowed| shadowed.last()).filter(|_| args.is_empty())
            {
                return Ok(local.clone());
            }
            match (self.symbols.get(name), builtins::find(name)) {
                // A constant may share its name with a function such as `max`.
                (Some(Meaning::Function(parameters, body)), builtin)
                    if builtin.is_none() || parameters.len() == args.len() =>
                {
                    return self.expand(Name { text: name, offset }, parameters, body, args);
                }
                (None | Some(Meaning::Function(..)), Some(builtin)) => return builtin.apply(offset, args),
                _ => {}
            }
        }
        match builtins::number(head.text()) {
            Some(Some(number)) => Ok(Term::number(number)),
            Some(None) => {
                Err(Fault::foreign(offset, format!("a number is past the limit of {} digits", Term::DIGIT_LIMIT)))
            }
            None => Err(self.unknown(head, "constant")),
        }
    }

    fn unknown(&self, item: Sexp<'t>, kind: &str) -> Fault {
        let text = item.text();
        match item.symbol().map(|name| (name, self.symbols.get(name))) {
            Some((_, Some(Meaning::Foreign(reason)))) => {
                Fault::foreign(item.offset(), format!("{reason}, which is outside nonlinear real arithmetic"))
            }
            Some((name, Some(Meaning::Integer))) => Fault::foreign(
                item.offset(),
                format!("'{name}' has sort Int, which is outside nonlinear real arithmetic"),
            ),
            Some((name, _)) if builtins::is_foreign(name) => outside(item),
            Some((name, _)) if name.strip_prefix('-').is_some_and(|rest| self.is_function(rest)) => {
                Fault::new(item.offset(), format!("unknown {kind} '{name}'; write (- {})", &name[1..]))
            }
            Some((name, _)) => {
                let known = self
                    .symbols
                    .names()
                    .chain(self.locals.keys().copied())
                    .chain(BUILTINS.iter().map(|builtin| builtin.0));
                Fault::unknown(
                    item.offset(),
                    kind,
                    name,
                    known.chain(["exists", "forall", "let"]).filter(|known| *known != name),
                )
            }
            None if item.kind() == Kind::String || text.starts_with('#') => outside(item),
            None if item.kind() == Kind::Word && text.contains(['/', ',']) => Fault::new(
                item.offset(),
                format!("'{}' is no number; write fractions as (/ 3 2) or 1.5", shortened(text)),
            ),
            None => item.instead_of(&format!("a {kind}")),
        }
    }

    /// Runs a step that builds terms, within the command's allowance.
    fn metered<T>(&mut self, offset: usize, build: impl FnOnce() -> Limited<T>) -> Outcome<T> {
        let start = budget::spent();
        let result = budget::slice(self.work_left, build).ok().flatten();
        self.work_left = self.work_left.saturating_sub(budget::spent() - start);
        result.ok_or_else(|| Fault::foreign(offset, "this expands past the limit of five million terms"))
    }

    fn expand(&mut self, name: Name<'_>, parameters: &[Term], body: &Term, mut args: Vec<Term>) -> Outcome<Term> {
        if parameters.len() != args.len() {
            // It may be a use of an overloaded name, whose other declaration was refused.
            return Err(Fault::foreign(
                name.offset,
                format!("'{}' takes {} arguments, not {}", name.text, parameters.len(), args.len()),
            ));
        }
        if args.is_empty() {
            return Ok(body.clone());
        }
        builtins::check_sorts(name.offset, name.text, &args, |place| parameters[place].sort())?;
        args.push(parameters[0].clone());
        if let Some(known) = self.expansions.get(&args) {
            return Ok(known.clone());
        }
        let expansion = self.metered(name.offset, || body.substitute(parameters, &args))?;
        self.expansions.insert(args, expansion.clone());
        Ok(expansion)
    }

    fn scoped(&mut self, bindings: Vec<(&'t str, Term)>, body: Sexp<'t>) -> Outcome<Term> {
        let names: Vec<&str> = bindings.iter().map(|(name, _)| *name).collect();
        bindings.into_iter().for_each(|(name, value)| self.locals.entry(name).or_default().push(value));
        let body = self.term(body);
        names.iter().for_each(|name| drop(self.locals.get_mut(name).and_then(Vec::pop)));
        body
    }

    fn with_bindings(&mut self, items: Items<'t>) -> Outcome<Term> {
        let (bindings, body) = whole(items, (list, term))?;
        let read = |binding| inside(binding, (name, term)).and_then(|(name, value)| Ok((name.text, self.term(value)?)));
        let bindings = bindings.map(read).collect::<Outcome<_>>()?;
        self.scoped(bindings, body)
    }

    /// Reads sorted variables and a term over them.
    pub fn abstraction(
        &mut self,
        variables: Option<Items<'t>>,
        body: Sexp<'t>,
        is_definition: bool,
    ) -> Outcome<(Vec<Term>, Term)> {
        let mut bindings = Vec::new();
        for variable in variables.into_iter().flatten() {
            let (name, written) = inside(variable, (name, sort))?;
            let sort = self.symbols.sort(written, &[])?.own(is_definition).map_err(|sort| {
                Fault::foreign(
                    name.offset,
                    format!("'{}' has sort {sort}, which is outside nonlinear real arithmetic", name.text),
                )
            })?;
            bindings.push((name.text, Term::symbol(name.text, sort)));
        }
        let symbols: Vec<Term> = bindings.iter().map(|(_, symbol)| symbol.clone()).collect();
        self.bound.extend(symbols.iter().cloned());
        let body = self.scoped(bindings, body);
        self.bound.truncate(self.bound.len() - symbols.len());
        Ok((symbols, body?))
    }

    fn quantifier(&mut self, is_universal: bool, items: Items<'t>) -> Outcome<Term> {
        let (variables, item) = whole(items, (list, term))?;
        let (mut args, body) = self.abstraction(Some(variables), item, false)?;
        builtins::check_sorts(item.offset(), "the quantifier", std::slice::from_ref(&body), |_| Sort::Bool)?;
        let negated_if_universal = |term: Term| if is_universal { term.negated() } else { term };
        args.push(negated_if_universal(body));
        Ok(negated_if_universal(Term::new(Op::Exists, args)))
    }

    fn annotated(&mut self, items: Items<'t>) -> Outcome<Term> {
        let (inner, mut attributes) = whole(items, (term, rest))?;
        let inner = self.term(inner)?;
        while let Some(attribute) = attributes.next() {
            // The name of an open term could not be used.
            let is_closed =
                || self.bound.is_empty() || inner.free_symbols().iter().all(|symbol| !self.bound.contains(symbol));
            if attribute.keyword() == Some("named") && is_closed() {
                let (name, _) = whole(attributes.clone(), (name, rest))?;
                self.symbols.check_free(name)?;
                if !self.names.insert(name.text) {
                    return Err(Fault::new(name.offset, format!("'{}' is already declared", name.text)));
                }
                self.named.push((name.text, inner.clone()));
            }
        }
        Ok(inner)
    }

    fn root(&mut self, head: Sexp<'t>, items: Items<'t>) -> Outcome<Term> {
        let (offset, x) = (head.offset(), Term::symbol("x", Sort::Real));
        let (variable, poly, index) = match head.text() {
            "root-of" => {
                let (poly, variable, index) = whole(items, (term, term, count))?;
                match variable.symbol().filter(|_| self.term(variable).is_err()) {
                    Some(unknown) => (x.clone(), self.scoped(vec![(unknown, x)], poly)?, index),
                    None => (self.sorted(variable, Sort::Real)?, self.term(poly)?, index),
                }
            }
            "root-obj" => {
                let (poly, index) = whole(items, (term, count))?;
                (x.clone(), self.scoped(vec![("x", x)], poly)?, index)
            }
            _ => {
                let (coefficients, index) = whole(items, (command::term, count))?;
                let mut parts = Vec::new();
                for (exponent, coefficient) in (0..).zip(inside(coefficients, (name, rest))?.1) {
                    parts.push(Term::new(
                        Op::Mul,
                        [self.sorted(coefficient, Sort::Real)?, Term::new(Op::Pow(exponent), [x.clone()])],
                    ));
                }
                (x, Term::new(Op::Add, parts), index.saturating_add(1))
            }
        };
        if poly.sort() != Sort::Real || !poly.is_polynomial() || variable.name().is_none() || index == 0 {
            return Err(Fault::new(offset, "a root needs a polynomial, a variable, and a place that counts from 1"));
        }
        poly.excess().map_or(Ok(()), |excess| Err(Fault::foreign(offset, excess)))?;
        let poly = match head.text() {
            "root-of" => poly,
            _ => self
                .metered(offset, || squarefree(&poly, &variable))?
                .ok_or_else(|| Fault::new(offset, "the coefficients must be numbers"))?,
        };
        self.metered(offset, || Term::binding(Op::Root(index), &[variable], &poly))
    }
}

/// A polynomial in `x` alone with each root once, since the notations of models count distinct roots.
fn squarefree(poly: &Term, x: &Term) -> Limited<Option<Term>> {
    let (graph, mut lowering) = (Graph::default(), Lowering::default());
    let var: Var = lowering.var(&graph, x);
    let scaled =
        lowering.polynomial(&graph, poly)?.filter(|scaled| scaled.poly.vars().iter().all(|&other| other == var));
    let Some(dense): Option<UniPoly> = scaled.and_then(|scaled| scaled.poly.to_univariate()) else { return Ok(None) };
    let multiply = |product: Poly, (factor, _): &(UniPoly, u32)| product.mul(&Poly::from_univariate(factor, var));
    let product = dense.squarefree_factors()?.iter().try_fold(Poly::constant(1), multiply)?;
    Ok(Some(Names::from_iter([(var, x.clone())]).polynomial(&product, &Integer::ONE)))
}

fn outside(item: Sexp<'_>) -> Fault {
    Fault::foreign(item.offset(), format!("'{}' is outside nonlinear real arithmetic", shortened(item.text())))
}
