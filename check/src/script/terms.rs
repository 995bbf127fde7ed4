//! Reading terms: binders, names and numbers.

use super::Script;
use super::symbols::{Declaration, Definition, Sort, Symbol, pairs};
use super::value::Value;
use crate::algebra::{Fraction, Poly, Signs, Var};
use crate::fault::{Checked, Fault, require};
use crate::logic::{Formula, Head, Meaning};
use crate::text::{DEPTH_LIMIT, Sexp};
use num_bigint::BigInt;
use std::collections::HashMap;

/// The most digits of a number, counting those that its exponent adds.
const DIGIT_LIMIT: u64 = 1_000_000;

/// Reads one term, or the body of a definition.
pub struct Reader<'a, 't> {
    pub script: &'a mut Script<'t>,
    /// The definition, which has its own view of the script's names.
    within: Option<&'a Definition<'t>>,
    /// What binders have bound, the innermost last. A term that cannot be read does harm only where it is used.
    locals: HashMap<&'t str, Vec<Checked<Value>>>,
    depth: usize,
}

impl<'t> Script<'t> {
    pub(super) fn read(&mut self, item: &'t Sexp<'t>) -> Checked<Value> {
        Reader { script: self, within: None, locals: HashMap::new(), depth: 0 }.term(item)
    }
}

/// A number such as `12`, `1.5`, `-3`, `.5` or `1e-3`.
fn number(word: &str) -> Option<Fraction> {
    let (mantissa, exponent) = word.split_once(['e', 'E']).unwrap_or((word, "0"));
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = i64::from(exponent.parse::<i32>().ok()?);
    let mut digits = whole.strip_prefix(['-', '+']).unwrap_or(whole).bytes().chain(places.bytes());
    if mantissa.len() as u64 + exponent.unsigned_abs() > DIGIT_LIMIT + 1 || !digits.all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let digits = Poly::constant([whole, places].concat().parse::<BigInt>().ok()?);
    let shift = exponent - places.len() as i64;
    let scale = BigInt::from(10).pow(shift.unsigned_abs() as u32);
    Some(if shift < 0 { Fraction::new(digits, &scale) } else { digits.scaled(&scale).into() })
}

impl<'t> Reader<'_, 't> {
    fn term(&mut self, item: &'t Sexp<'t>) -> Checked<Value> {
        require(self.depth < DEPTH_LIMIT, "a term is nested past the limit")?;
        self.depth += 1;
        let value = match item {
            Sexp::List(items) if !items.is_empty() => self.compound(&items[0], &items[1..]),
            _ => self.apply(item, Vec::new()),
        };
        self.depth -= 1;
        value
    }

    fn compound(&mut self, head: &'t Sexp<'t>, rest: &'t [Sexp<'t>]) -> Checked<Value> {
        match (head.word(), rest) {
            (Some("let"), [bindings, body]) => {
                let bound = pairs(bindings)?.into_iter().map(|(name, term)| (name, self.term(term))).collect();
                self.under(bound, body)
            }
            (Some("exists"), [variables, body]) => self.some_values(variables, body, true).map(Value::Truth),
            (Some("forall"), [variables, body]) => Ok(Value::Truth(!self.some_values(variables, body, false)?)),
            (Some("!"), [term, attributes @ ..]) => self.annotated(term, attributes),
            (Some("as"), [term, _]) => self.term(term),
            (Some("root-obj"), [poly, place]) if self.symbol("root-obj").is_none() => self.algebraic(poly, place),
            (Some("let" | "exists" | "forall" | "!" | "as" | "_" | "match"), _) => Err(head.instead_of("a known form")),
            _ => {
                let args = rest.iter().map(|arg| self.term(arg)).collect();
                self.apply(head, args)
            }
        }
    }

    fn under(&mut self, bound: Vec<(&'t str, Checked<Value>)>, body: &'t Sexp<'t>) -> Checked<Value> {
        let names: Vec<&str> = bound.iter().map(|(name, _)| *name).collect();
        bound.into_iter().for_each(|(name, value)| self.locals.entry(name).or_default().push(value));
        let value = self.term(body);
        names.into_iter().for_each(|name| drop(self.locals.entry(name).or_default().pop()));
        value
    }

    /// That some values give the body this truth. The variables get the numbers after those that the body binds.
    fn some_values(&mut self, variables: &'t Sexp<'t>, body: &'t Sexp<'t>, truth: bool) -> Checked<Formula> {
        let mut pending = Vec::new();
        let mut bound = Vec::new();
        let mut is_real = true;
        for (name, sort) in pairs(variables)? {
            let var = self.script.graph.pending_var()?;
            let sort = match (self.within, sort.name()) {
                (Some(definition), Ok(name)) => definition.sorts.get(name).copied().unwrap_or(Sort::Other),
                _ => self.script.sort(sort),
            };
            is_real &= matches!(sort, Sort::Real | Sort::Bool);
            pending.push(var);
            bound.push((name, self.of_sort(var, sort)));
        }
        let body = self.under(bound, body)?.formula()?.being(truth);
        require(is_real, "a quantifier is over neither reals nor Booleans")?;
        let graph = &mut self.script.graph;
        let after = |&var: &Var| if let Meaning::Bound(number) = *graph.meaning(var) { number + 1 } else { 0 };
        let first = graph.binds(body).iter().map(after).max().unwrap_or(0);
        let vars = (first..first + pending.len())
            .map(|number| graph.var(Meaning::Bound(number)))
            .collect::<Checked<Vec<Var>>>()?;
        let renaming: Vec<(Var, Fraction)> = pending.into_iter().zip(vars.iter().map(|&var| var.into())).collect();
        let body = graph.substitute(body, &renaming)?;
        graph.exists(&vars, body)
    }

    /// A truth value is a real variable, which counts as true where it is positive.
    fn of_sort(&mut self, var: Var, sort: Sort) -> Checked<Value> {
        if sort == Sort::Bool {
            self.script.graph.compare(Poly::var(var), Signs::GT).map(Value::Truth)
        } else {
            Ok(Fraction::from(var).into())
        }
    }

    fn annotated(&mut self, term: &'t Sexp<'t>, attributes: &'t [Sexp<'t>]) -> Checked<Value> {
        let value = self.term(term);
        let is_closed = self.within.is_none() && value.as_ref().is_ok_and(|value| value.is_ground(&self.script.graph));
        for pair in attributes.windows(2).filter(|pair| is_closed && pair[0].word() == Some(":named")) {
            self.script.symbols.add(pair[1].name()?, self.script.lifetime(), Symbol::Value(value.clone()))?;
        }
        value
    }

    /// z3's `(root-obj POLY K)`: the K-th distinct real root in `x`, from 1.
    fn algebraic(&mut self, poly: &'t Sexp<'t>, place: &Sexp<'_>) -> Checked<Value> {
        let var = self.script.graph.pending_var()?;
        let poly = self.under(vec![("x", Ok(Fraction::from(var).into()))], poly)?.single()?.numerator().clone();
        require(poly.vars() == [var], "a root-obj needs a polynomial in x alone")?;
        let place = place.number::<std::num::NonZeroUsize>()?.get() - 1;
        let coefficients = poly.coefficients(var);
        Ok(Fraction::from(self.script.graph.var(Meaning::Algebraic(coefficients, place))?).into())
    }

    fn symbol(&self, name: &str) -> Option<Symbol<'t>> {
        match (self.locals.get(name).and_then(|values| values.last()), self.within) {
            (Some(value), _) => Some(Symbol::Value(value.clone())),
            (None, Some(definition)) => definition.captured.get(name).cloned(),
            (None, None) => self.script.symbols.get(name).cloned(),
        }
    }

    fn apply(&mut self, head: &'t Sexp<'t>, args: Vec<Checked<Value>>) -> Checked<Value> {
        let name = head.name();
        match name.as_ref().ok().and_then(|name| self.symbol(name)) {
            Some(Symbol::Value(value)) if args.is_empty() => value,
            Some(Symbol::Value(_)) => Err(head.instead_of("a function")),
            Some(Symbol::Defined(definition)) => self.expand(&definition, args),
            Some(Symbol::Declared(declaration)) => {
                self.unknown(name?, &declaration, args.into_iter().collect::<Checked<_>>()?)
            }
            None => match head.word().filter(|_| args.is_empty()).and_then(number) {
                Some(number) => Ok(number.into()),
                None => self.builtin(name?, &args.into_iter().collect::<Checked<Vec<_>>>()?),
            },
        }
    }

    fn expand(&mut self, definition: &Definition<'t>, args: Vec<Checked<Value>>) -> Checked<Value> {
        require(args.len() == definition.parameters.len(), "a function gets the wrong number of arguments")?;
        if let Some(known) = definition.expansions.borrow().get(&args) {
            return known.clone();
        }
        let bound = definition.parameters.iter().copied().zip(args.iter().cloned()).collect();
        let mut inner =
            Reader { script: self.script, within: Some(definition), locals: HashMap::new(), depth: self.depth };
        let value = inner.under(bound, definition.body);
        definition.expansions.borrow_mut().insert(args, value.clone());
        value
    }

    /// The value that the model gives a function, if there is a model that has it.
    pub fn modelled(&mut self, name: &str, args: &[Value]) -> Option<Checked<Value>> {
        let definition = self.script.model.as_ref()?.get(name)?.clone();
        Some(self.expand(&definition, args.iter().cloned().map(Ok).collect()))
    }

    /// A declared function or constant.
    fn unknown(&mut self, name: &'t str, declaration: &Declaration, args: Vec<Value>) -> Checked<Value> {
        let Declaration { number, parameters, result } = declaration;
        require(args.len() == parameters.len(), "a function gets the wrong number of arguments")?;
        require(*result != Sort::Other && !parameters.contains(&Sort::Other), "a term is of another theory")?;
        if self.script.model.is_some() {
            let value = self
                .modelled(name, &args)
                .ok_or_else(|| Fault::new("the model has no value").at(Sexp::Word(name)))??;
            require(matches!(value, Value::Truth(_)) == (*result == Sort::Bool), "a value has the wrong sort")?;
            if *result == Sort::Int {
                let is_whole = self.builtin("is_int", std::slice::from_ref(&value))?.formula()?;
                self.script.obligations.push((name, *number, is_whole));
            }
            return Ok(value);
        }
        let graph = &mut self.script.graph;
        let mut numbers = Vec::new();
        for arg in args {
            let number = match arg {
                Value::Truth(formula) => {
                    Value::choose(formula, &Fraction::from(1).into(), &Fraction::from(0).into(), graph)?
                }
                number => number,
            };
            numbers.push(number.single()?.clone());
        }
        let var = graph.var(Meaning::Apply(Head::Declared(*number), numbers))?;
        self.of_sort(var, *result)
    }
}
