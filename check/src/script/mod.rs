//! Reading a script: which formulas are asserted at each check.

mod builtins;
mod symbols;
mod terms;
mod value;

use crate::algebra::{Fraction, Poly};
use crate::fault::{Checked, Fault, require};
use crate::logic::{Formula, Graph, Head};
use crate::text::Sexp;
use std::collections::HashMap;
use std::rc::Rc;
use symbols::{Definition, Sort, Symbol, Table};
use value::Value;

/// The state of a script after some of its commands.
#[derive(Default)]
pub struct Script<'t> {
    /// The formulas that have been read.
    pub graph: Graph,
    symbols: Table<'t, Symbol<'t>>,
    sorts: Table<'t, Sort>,
    /// Each with the depth of its scope. One that cannot be read is kept as the reason for that.
    assertions: Vec<(u64, Checked<Formula>)>,
    depth: u64,
    keeps_declarations: bool,
    declarations: usize,
    /// If a model is checked, its definitions, which take the place of the declarations.
    model: Option<HashMap<&'t str, Rc<Definition<'t>>>>,
    /// That the values of integer sort which the model has given are whole, each with the name and number of its declaration.
    obligations: Vec<(&'t str, usize, Formula)>,
}

impl<'t> Script<'t> {
    /// The start of a script whose declared names have the values of a model.
    pub fn in_model(items: &'t [Sexp<'t>]) -> Checked<Script<'t>> {
        let mut elements = Script::default();
        let mut model = HashMap::new();
        for (number, item) in items.iter().enumerate() {
            match item.call()? {
                // The elements of declared sorts are distinct numbers.
                ("declare-fun", [name, _, _]) => {
                    let value = Fraction::from(Poly::constant(number)).into();
                    elements.symbols.add(name.name()?, 0, Symbol::Value(Ok(value)))?;
                }
                ("define-fun", [name, parameters, _, body]) => {
                    let definition = Rc::new(Definition::new(parameters, body, &elements)?);
                    require(model.insert(name.name()?, definition).is_none(), "a name has two values")?;
                }
                // z3 says in this way that a sort has no further elements.
                ("forall", _) => {}
                _ => return Err(item.instead_of("a definition")),
            }
        }
        Ok(Script { model: Some(model), ..Script::default() })
    }

    /// Runs a command. For a check, returns all that is asserted and assumed.
    pub fn run(&mut self, command: &'t Sexp<'t>) -> Checked<Option<Vec<Checked<Formula>>>> {
        self.reserve_labels(command);
        match command.call()? {
            ("check-sat", assumptions) => return Ok(Some(self.check(assumptions))),
            ("check-sat-assuming", [assumptions]) => return Ok(Some(self.check(assumptions.list()?))),
            ("check-sat-using", _) => return Ok(Some(self.check(&[]))),
            ("assert", [term]) => {
                let formula = self.read(term).and_then(Value::formula);
                self.assertions.push((self.depth, formula));
            }
            ("declare-const", [name, sort]) => self.declare(name.name()?, &[], sort)?,
            ("declare-fun", [name, parameters, sort]) => self.declare(name.name()?, parameters.list()?, sort)?,
            ("define-const", [name, _, body]) => self.define_constant(name.name()?, body)?,
            ("define-fun", [name, parameters, _, body]) => self.define(name.name()?, parameters, body)?,
            ("declare-sort", [name, ..]) => self.sorts.add(name.name()?, self.lifetime(), Sort::Declared)?,
            ("define-sort", [name, parameters, sort]) => {
                let sort = if parameters.list()?.is_empty() { self.sort(sort) } else { Sort::Other };
                self.sorts.add(name.name()?, self.lifetime(), sort)?;
            }
            ("push", count @ ([] | [_])) => self.depth += scopes(count)?,
            ("pop", count @ ([] | [_])) => self.pop(scopes(count)?)?,
            ("reset-assertions", []) => {
                self.assertions.clear();
                self.depth = 0;
                self.symbols.release();
                self.sorts.release();
            }
            ("reset", []) => {
                *self = Script {
                    graph: std::mem::take(&mut self.graph),
                    declarations: self.declarations,
                    model: self.model.take(),
                    ..Script::default()
                };
            }
            ("set-option", [Sexp::Word(":global-declarations" | ":global-decls"), value]) => {
                self.keeps_declarations = value.name()?.parse().map_err(|_| value.instead_of("true or false"))?;
            }
            (name, _) => require(is_passive(name), "this command is not known to the checker")
                .map_err(|fault| fault.at(command))?,
        }
        Ok(None)
    }

    /// The function or constant that a name is declared as.
    pub fn declared(&self, name: &str) -> Checked<Head> {
        match self.symbols.get(name) {
            Some(Symbol::Declared(declaration)) => Ok(Head::Declared(declaration.number)),
            _ => Err(Fault::new("the script declares no such name here")),
        }
    }

    fn check(&mut self, assumptions: &'t [Sexp<'t>]) -> Vec<Checked<Formula>> {
        let mut inputs: Vec<_> = assumptions.iter().map(|term| self.read(term).and_then(Value::formula)).collect();
        inputs.extend(self.assertions.iter().map(|(_, formula)| formula.clone()));
        for &(name, number, is_whole) in &self.obligations {
            // If the name has been declared anew, the model's value is for that.
            if !self.declared(name).is_ok_and(|head| head != Head::Declared(number)) {
                inputs.push(Ok(is_whole));
            }
        }
        inputs
    }

    fn pop(&mut self, count: u64) -> Checked<()> {
        self.depth = self.depth.checked_sub(count).ok_or_else(|| Fault::new("a scope is closed that is not open"))?;
        while self.assertions.pop_if(|(depth, _)| *depth > self.depth).is_some() {}
        self.symbols.close(self.depth);
        self.sorts.close(self.depth);
        Ok(())
    }
}

fn scopes(count: &[Sexp<'_>]) -> Checked<u64> {
    count.first().map_or(Ok(1), Sexp::number::<u32>).map(u64::from)
}

/// Whether a command leaves the assertions and the names as they are.
fn is_passive(name: &str) -> bool {
    const OTHERS: [&str; 9] =
        ["echo", "eval", "simplify", "labels", "apply", "minimize", "maximize", "assert-soft", "display"];
    name.starts_with("get-") || name.starts_with("set-") || OTHERS.contains(&name)
}
