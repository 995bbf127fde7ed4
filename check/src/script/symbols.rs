//! Names, and the commands that add them.

use super::value::Value;
use super::{Script, builtins};
use crate::fault::{Checked, Fault, require};
use crate::text::Sexp;
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

/// A sort. The elements of a declared one count as real numbers, since a model needs only countably many.
#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Bool,
    Real,
    Int,
    Declared,
    /// Of another theory.
    Other,
}

/// A declared function or constant.
#[derive(Clone)]
pub struct Declaration {
    pub number: usize,
    pub parameters: Vec<Sort>,
    pub result: Sort,
}

/// A function whose body is read anew for each list of arguments.
pub struct Definition<'t> {
    pub parameters: Vec<&'t str>,
    pub body: &'t Sexp<'t>,
    /// What the names in the body meant when it was defined.
    pub captured: HashMap<&'t str, Symbol<'t>>,
    pub sorts: HashMap<&'t str, Sort>,
    pub expansions: RefCell<HashMap<Vec<Checked<Value>>, Checked<Value>>>,
}

impl<'t> Definition<'t> {
    /// A definition whose names mean what they do in a script now.
    pub fn new(parameters: &'t Sexp<'t>, body: &'t Sexp<'t>, script: &Script<'t>) -> Checked<Self> {
        let mut captured = HashMap::new();
        let mut sorts = HashMap::new();
        for item in body.parts() {
            if let Sexp::Word(name) | Sexp::Quoted(name) = item {
                captured.extend(script.symbols.get(name).map(|symbol| (*name, symbol.clone())));
                sorts.insert(*name, script.sort(item));
            }
        }
        let parameters = pairs(parameters)?.into_iter().map(|(name, _)| name).collect();
        Ok(Definition { parameters, body, captured, sorts, expansions: RefCell::default() })
    }
}

/// A list such as `((x Real) (y Real))`, whose names differ.
pub fn pairs<'t>(list: &'t Sexp<'t>) -> Checked<Vec<(&'t str, &'t Sexp<'t>)>> {
    let pair = |item: &'t Sexp<'t>| match item.list()? {
        [name, other] => Ok((name.name()?, other)),
        _ => Err(item.instead_of("a name and one more item")),
    };
    let pairs = list.list()?.iter().map(pair).collect::<Checked<Vec<_>>>()?;
    require(pairs.iter().copied().collect::<HashMap<_, _>>().len() == pairs.len(), "a name is bound twice")?;
    Ok(pairs)
}

/// What a name stands for.
#[derive(Clone)]
pub enum Symbol<'t> {
    Declared(Declaration),
    Defined(Rc<Definition<'t>>),
    /// A term, or the reason why that cannot be read.
    Value(Checked<Value>),
}

struct Entry<T> {
    meaning: T,
    /// The depth of the scope that it goes with.
    depth: u64,
    /// Whether it may be declared anew, as after a `reset-assertions`. Until then it can be used.
    is_released: bool,
}

/// Names in scopes.
pub struct Table<'t, T>(HashMap<&'t str, Entry<T>>);

impl<T> Default for Table<'_, T> {
    fn default() -> Self {
        Table(HashMap::new())
    }
}

impl<'t, T> Table<'t, T> {
    pub fn get(&self, name: &str) -> Option<&T> {
        self.0.get(name).map(|entry| &entry.meaning)
    }

    fn is_free(&self, name: &str) -> bool {
        !builtins::is_reserved(name) && self.0.get(name).is_none_or(|entry| entry.is_released)
    }

    pub fn add(&mut self, name: &'t str, depth: u64, meaning: T) -> Checked<()> {
        require(self.is_free(name), "the name is taken").map_err(|fault| fault.at(Sexp::Word(name)))?;
        self.0.insert(name, Entry { meaning, depth, is_released: false });
        Ok(())
    }

    pub fn close(&mut self, depth: u64) {
        self.0.retain(|_, entry| entry.depth <= depth);
    }

    pub fn release(&mut self) {
        for entry in self.0.values_mut() {
            entry.depth = 0;
            entry.is_released = true;
        }
    }
}

impl<'t> Script<'t> {
    /// The depth of the scope that a new name goes with.
    pub(super) fn lifetime(&self) -> u64 {
        if self.keeps_declarations { 0 } else { self.depth }
    }

    /// Takes the old meanings from the names that a command gives to terms, since it may not come to read those.
    pub(super) fn reserve_labels(&mut self, command: &'t Sexp<'t>) {
        let depth = self.lifetime();
        for pair in command.parts().flat_map(|part| part.list().unwrap_or_default().windows(2)) {
            if let (Some(":named"), Ok(name)) = (pair[0].word(), pair[1].name())
                && self.symbols.is_free(name)
            {
                let meaning = Symbol::Value(Err(Fault::new("a named term cannot be read")));
                self.symbols.0.insert(name, Entry { meaning, depth, is_released: true });
            }
        }
    }

    pub(super) fn sort(&self, item: &Sexp<'_>) -> Sort {
        match item {
            Sexp::List(items) if items.len() > 1 && self.sort(&items[0]) == Sort::Declared => Sort::Declared,
            Sexp::Word(name) | Sexp::Quoted(name) => self.sorts.get(name).copied().unwrap_or(match *name {
                "Bool" => Sort::Bool,
                "Real" => Sort::Real,
                "Int" => Sort::Int,
                _ => Sort::Other,
            }),
            _ => Sort::Other,
        }
    }

    pub(super) fn declare(&mut self, name: &'t str, parameters: &[Sexp<'_>], result: &Sexp<'_>) -> Checked<()> {
        let parameters: Vec<Sort> = parameters.iter().map(|sort| self.sort(sort)).collect();
        let result = self.sort(result);
        self.declarations += 1;
        let number = match self.symbols.get(name) {
            // Definitions from before a `reset-assertions` go on meaning the same.
            Some(Symbol::Declared(old)) if old.parameters == parameters && old.result == result => old.number,
            _ => self.declarations,
        };
        self.symbols.add(name, self.lifetime(), Symbol::Declared(Declaration { number, parameters, result }))
    }

    pub(super) fn define_constant(&mut self, name: &'t str, body: &'t Sexp<'t>) -> Checked<()> {
        let value = self.read(body);
        self.symbols.add(name, self.lifetime(), Symbol::Value(value))
    }

    pub(super) fn define(&mut self, name: &'t str, parameters: &'t Sexp<'t>, body: &'t Sexp<'t>) -> Checked<()> {
        if parameters.list()?.is_empty() {
            return self.define_constant(name, body);
        }
        let definition = Definition::new(parameters, body, self)?;
        self.symbols.add(name, self.lifetime(), Symbol::Defined(Rc::new(definition)))
    }
}
