//! The commands that add names.

use super::builtins;
use super::command::{Definition, Name};
use super::fault::{Fault, Outcome};
use super::lexer::{Items, Sexp};
use super::session::{Dormant, Entry, Session};
use super::sorts::Written;
use super::symbols::Meaning;
use super::table::Lifetime;
use super::termination::terminates;
use super::terms::{Label, TermReader, as_sort, unclear_overload};
use crate::algebra::Signs;
use crate::term::{Declaration, Features, Function, Op, Sort, Term};
use rustc_hash::FxHashSet;
use std::rc::Rc;
use std::sync::Arc;

/// A definition that has been read.
struct Equation {
    parameters: Vec<Term>,
    body: Term,
}

impl Session {
    pub(super) fn lifetime(&self) -> Lifetime {
        if self.preferences.keeps_declarations { Lifetime::Global } else { Lifetime::Scope(self.solver.depth()) }
    }

    fn add(&mut self, name: &str, meaning: Meaning) {
        self.symbols.add(self.lifetime(), name, meaning);
    }

    pub(super) fn add_labels(&mut self, labels: Vec<Label<'_>>) -> Outcome<()> {
        for Label { name, term } in labels {
            self.add(name, Meaning::Defined { parameters: [].into(), body: term.clone() });
            if term.sort() == Sort::Bool {
                // `get-assignment` asks for its value.
                self.wake_axioms(&term)?;
                self.record(Entry::Named(name.into(), term));
            }
        }
        Ok(())
    }

    /// Makes a name unusable if it gets a second meaning that no use could tell from the first.
    fn refuses_overload(&mut self, name: Name<'_>, parameters: &[Sort], result: Sort) -> bool {
        let is_blurred = match self.symbols.rival(name.text, parameters) {
            None => false,
            Some(_) if parameters.contains(&Sort::Foreign) => true,
            Some(Meaning::Function(known)) => known.result != result || result == Sort::Foreign,
            Some(_) => false,
        };
        if is_blurred {
            self.add(name.text, blurred(name.text));
        }
        is_blurred
    }

    pub(super) fn declare(&mut self, name: Name<'_>, parameters: Option<Items<'_>>, sort: Sexp<'_>) -> Outcome<()> {
        let sorts = &self.symbols.sorts;
        let parameters =
            parameters.into_iter().flatten().map(|item| sorts.read(item)).collect::<Outcome<Vec<Sort>>>()?;
        let result = sorts.read(sort)?;
        if self.refuses_overload(name, &parameters, result) {
            return Ok(());
        }
        match self.symbols.rival(name.text, &parameters) {
            Some(Meaning::Function(_)) => return Ok(()),
            _ => self.symbols.check_free(name, &parameters)?,
        }
        let meaning = match self.symbols.get(name.text) {
            // What was defined before a `reset-assertions` goes on meaning the same.
            [Meaning::Constant(stale)] if parameters.is_empty() && stale.sort() == result => {
                Meaning::Constant(stale.clone())
            }
            [Meaning::Function(stale)]
                if !parameters.contains(&Sort::Foreign)
                    && result != Sort::Foreign
                    && stale.parameters == parameters
                    && stale.result == result
                    && self.dormant.iter().all(|dormant| dormant.function != *stale) =>
            {
                Meaning::Function(stale.clone())
            }
            _ => unknown(name, parameters, result),
        };
        if let Meaning::Constant(symbol) = &meaning
            && matches!(result, Sort::Real | Sort::Bool)
            && !(self.carried_over.contains(symbol) && self.solver.constants().contains(symbol))
        {
            self.solver.declare(symbol.clone());
        }
        self.add(name.text, meaning);
        Ok(())
    }

    fn parameter_sorts(&self, definition: &Definition<'_>) -> Outcome<Vec<Sort>> {
        let variables = TermReader::new(&self.symbols).variables(definition.parameters.clone())?;
        Ok(variables.iter().map(|(_, symbol)| symbol.sort()).collect())
    }

    fn read_equation<'t>(&self, definition: &Definition<'t>, labels: &mut Vec<Label<'t>>) -> Outcome<Equation> {
        let sort = self.symbols.sorts.read(definition.sort)?;
        let mut reader = TermReader::new(&self.symbols);
        let variables = reader.variables(definition.parameters.clone())?;
        let body = reader.over(&variables, definition.body)?;
        let body = if body.sort().is_numeric() && sort.is_numeric() {
            body.coerced(sort)
        } else {
            as_sort(definition.body, body, sort)?
        };
        if let Some(label) =
            reader.labels.iter().find(|label| label.name == definition.name.text && variables.is_empty())
        {
            return Err(Fault::new(definition.name.offset, format!("'{}' is already declared", label.name)));
        }
        labels.append(&mut reader.labels);
        Ok(Equation { parameters: variables.into_iter().map(|(_, symbol)| symbol).collect(), body })
    }

    pub(super) fn define(&mut self, definition: Definition<'_>) -> Outcome<()> {
        let name = definition.name;
        if name.text == "/" {
            return self.define_division(definition);
        }
        let parameters = self.parameter_sorts(&definition)?;
        if self.refuses_overload(name, &parameters, self.symbols.sorts.read(definition.sort)?) {
            return Ok(());
        }
        self.symbols.check_free(name, &parameters)?;
        let mut labels = Vec::new();
        let meaning = match self.read_equation(&definition, &mut labels) {
            Ok(Equation { parameters, body }) => Meaning::Defined { parameters: parameters.into(), body },
            // Only a use of it is an error.
            Err(fault) if fault.is_refusal => {
                Meaning::Refused(format!("the definition of '{}' was refused: {}", name.text, fault.message).into())
            }
            Err(fault) => return Err(fault),
        };
        self.add_labels(labels)?;
        self.add(name.text, meaning);
        Ok(())
    }

    /// SMT-COMP's models define `/` anew, to say what it is at a zero divisor.
    fn define_division(&mut self, definition: Definition<'_>) -> Outcome<()> {
        let Equation { parameters, body } = self.read_equation(&definition, &mut Vec::new())?;
        let only_fills_the_gap = match (body.op(), body.args(), &parameters[..]) {
            (Op::Ite, [condition, _, quotient], [_, divisor]) => {
                *condition.op() == Op::Compare(Signs::EQ)
                    && condition.args()[0] == *divisor
                    && condition.args()[1].as_number().is_some_and(|number| number.is_zero())
                    && *quotient.op() == Op::Div
                    && quotient.args() == parameters
            }
            _ => false,
        };
        if !only_fills_the_gap {
            return Err(Fault::new(definition.name.offset, "'/' is built in"));
        }
        let defined = self.symbols.functions.iter().flat_map(|(_, meanings)| meanings.iter());
        let bodies =
            defined.filter_map(|meaning| if let Meaning::Defined { body, .. } = meaning { Some(body) } else { None });
        let objectives = self.solver.objective_terms();
        let axioms = self.dormant.iter().map(|dormant| &dormant.axiom);
        let earlier = bodies.chain(self.solver.assertions()).chain(objectives).chain(axioms);
        let earlier = Term::parts(earlier, |part| !part.is_polynomial());
        let may_divide = |part: &&Term| {
            part.completion() == Some(Function::DivisionByZero) || *part.op() == Op::Apply(Function::Power)
        };
        if earlier.iter().any(may_divide) {
            self.record(Entry::Refused);
            return Err(Fault::refusal(definition.name.offset, "'/' must be defined before it is used"));
        }
        self.add("/", Meaning::Defined { parameters: parameters.into(), body });
        Ok(())
    }

    /// Recursive definitions are declarations, with an assertion that the functions equal their bodies.
    pub(super) fn define_recursive(&mut self, definitions: Vec<Definition<'_>>) -> Outcome<()> {
        let mut meanings = Vec::new();
        for definition in &definitions {
            let parameters = self.parameter_sorts(definition)?;
            let result = self.symbols.sorts.read(definition.sort)?;
            if self.refuses_overload(definition.name, &parameters, result) {
                self.record(Entry::Refused);
            }
            self.symbols.check_free(definition.name, &parameters)?;
            meanings.push(unknown(definition.name, parameters, result));
        }
        // The bodies are read in a scope of their own, so that a fault leaves no name behind.
        for (definition, meaning) in definitions.iter().zip(&meanings) {
            self.symbols.add(Lifetime::Scope(u64::MAX), definition.name.text, meaning.clone());
        }
        let mut labels = Vec::new();
        let equations: Outcome<Vec<Equation>> =
            definitions.iter().map(|definition| self.read_equation(definition, &mut labels)).collect();
        self.symbols.forget_from(u64::MAX);
        let equations = self.noting_refusal(equations)?;

        let is_use = |part: &Term| {
            meanings.iter().any(|meaning| match (meaning, part.op()) {
                (Meaning::Constant(symbol), _) => symbol == part,
                (Meaning::Function(own), Op::Apply(Function::Declared(used))) => own == used,
                _ => false,
            })
        };
        // A term of another theory, such as `match`, may hide a call.
        let bodies = || equations.iter().map(|equation| &equation.body).chain(labels.iter().map(|label| &label.term));
        let is_recursive =
            bodies().any(|body| body.has(Features::FOREIGN)) || Term::parts(bodies(), |_| true).into_iter().any(is_use);
        let uses: Vec<Term> = bodies().filter(|_| is_recursive).cloned().collect();
        for ((definition, meaning), Equation { parameters, body }) in definitions.iter().zip(meanings).zip(equations) {
            if is_recursive {
                let axiom = axiom(&meaning, parameters.clone(), &body);
                match &meaning {
                    Meaning::Function(function)
                        if definitions.len() == 1 && terminates(function, &parameters, &body) =>
                    {
                        self.dormant.push(Dormant { function: function.clone(), axiom });
                    }
                    _ => self.assert_axiom(axiom)?,
                }
                if let Meaning::Constant(symbol) = &meaning
                    && matches!(symbol.sort(), Sort::Real | Sort::Bool)
                {
                    self.solver.declare(symbol.clone());
                }

                self.add(definition.name.text, meaning);
            } else {
                self.add(definition.name.text, Meaning::Defined { parameters: parameters.into(), body });
            }
        }
        uses.iter().for_each(|body| self.revive_constants(body));
        self.add_labels(labels)
    }

    /// Makes the datatypes sorts of another theory, and every name in the declaration one of its functions.
    pub(super) fn declare_datatypes(&mut self, items: Items<'_>) {
        let lifetime = self.lifetime();
        for name in datatype_names(items.clone()) {
            self.symbols.sorts.table.add(lifetime, name, Written::Sort(Sort::Foreign));
        }
        let mut pending: Vec<Sexp<'_>> = items.collect();
        // z3's older syntax starts with the parameters.
        let mut is_generic = pending.first().and_then(|first| first.list()?.next()?.symbol()).is_some();
        let mut names = Vec::new();
        let mut constructors = Vec::new();
        while let Some(item) = pending.pop() {
            pending.extend(item.list().into_iter().flatten());
            is_generic |= item.text() == "par";
            constructors.extend(constructor(item));
            if let Some(name) = item.symbol().filter(|name| !builtins::is_reserved(name)) {
                names.push(name);
            }
        }
        // Two constructors of one name would be taken for one function.
        let mut seen = FxHashSet::default();
        for &name in &constructors {
            let is_known = |meanings: &Rc<[Meaning]>| meanings.iter().any(|meaning| meaning.parameters().is_none());
            if !seen.insert(name) || self.symbols.functions.taken(name).is_some_and(is_known) {
                self.add(name, blurred(name));
            }
        }
        for name in names {
            let meaning = match is_generic {
                true if constructors.contains(&name) => Meaning::GenericConstructor,
                true => Meaning::GenericDatatype,
                false => Meaning::Datatype,
            };
            for name in [name.to_string(), format!("is-{name}")] {
                let known = self.symbols.functions.taken(&name);
                if known.is_none_or(|meanings| is_generic || meanings.iter().all(|known| known.parameters().is_some()))
                {
                    self.add(&name, meaning.clone());
                }
            }
        }
    }
}

/// The sorts that `declare-datatype` or `declare-datatypes` declares, in the standard's syntax or z3's older one.
fn datatype_names<'t>(mut items: Items<'t>) -> Vec<&'t str> {
    let heads = |item: Sexp<'t>| -> Vec<&'t str> {
        item.list().into_iter().flatten().filter_map(|part| part.list()?.next()?.symbol()).collect()
    };
    let Some(first) = items.next() else { return Vec::new() };
    let names = first.symbol().map_or_else(|| heads(first), |name| vec![name]);
    if names.is_empty() { items.next().map(heads).unwrap_or_default() } else { names }
}

/// The name of a constructor with fields, if the item has that shape.
fn constructor(item: Sexp<'_>) -> Option<&str> {
    let mut parts = item.list()?;
    let name = parts.next()?.symbol()?;
    let is_field = |part: Sexp<'_>| part.list().is_some_and(|field| field.count() == 2);
    (parts.clone().next().is_some() && parts.all(is_field)).then_some(name)
}

/// The meaning of a name that has several, which cannot be told apart.
fn blurred(name: &str) -> Meaning {
    Meaning::Refused(unclear_overload(name).into())
}

fn unknown(name: Name<'_>, parameters: Vec<Sort>, result: Sort) -> Meaning {
    if parameters.is_empty() {
        Meaning::Constant(Term::symbol(name.text, result))
    } else {
        Meaning::Function(Arc::new(Declaration { name: name.text.into(), parameters, result }))
    }
}

/// That a declared function equals a body, for all values of the parameters.
fn axiom(meaning: &Meaning, mut parameters: Vec<Term>, body: &Term) -> Term {
    match meaning {
        Meaning::Function(declaration) => {
            let value = Term::new(Op::Apply(Function::Declared(declaration.clone())), parameters.clone());
            parameters.push(value.equals(body).negated());
            Term::new(Op::Exists, parameters).negated()
        }
        Meaning::Constant(symbol) => symbol.equals(body),
        _ => Term::truth(true),
    }
}
