//! The names that a script has declared, by scope.

use super::builtins;
use super::command::Name;
use super::fault::{Fault, Outcome};
use super::lexer::Sexp;
use crate::term::{Sort, Term};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A sort as a script may write it.
#[derive(Clone, PartialEq)]
pub enum Written {
    /// Bool or Real.
    Own(Sort),
    /// Int. Definitions may use it, since their numerals are read as reals.
    Int,
    /// Any other, by its name.
    Foreign(Rc<str>),
    /// A parameter of a sort definition.
    Parameter(usize),
}

/// What a name stands for.
#[derive(Clone)]
pub enum Meaning {
    /// A constant or a defined function: the symbols of its parameters, and its body.
    Function(Rc<[Term]>, Term),
    /// An Int constant. No assertion can use it, so it is 0 in every model.
    Integer,
    /// Something outside the theory, with the reason.
    Foreign(Rc<str>),
}

/// Names with the scope depth at which each was added.
struct Table<T> {
    entries: FxHashMap<Rc<str>, T>,
    /// Each with the entry that it hides.
    added: Vec<(u64, Rc<str>, Option<T>)>,
}

impl<T> Default for Table<T> {
    fn default() -> Table<T> {
        Table { entries: FxHashMap::default(), added: Vec::new() }
    }
}

impl<T> Table<T> {
    fn add(&mut self, depth: Option<u64>, name: &str, entry: T) {
        let name: Rc<str> = name.into();
        let hidden = self.entries.insert(name.clone(), entry);
        self.added.extend(depth.map(|depth| (depth, name, hidden)));
    }

    fn forget_from(&mut self, depth: u64) {
        while let Some((_, name, hidden)) = self.added.pop_if(|(added_at, ..)| *added_at >= depth) {
            self.entries.remove(&name);
            self.entries.extend(hidden.map(|entry| (name, entry)));
        }
    }
}

/// The functions and sorts in scope. A depth of `None` makes a name global.
#[derive(Default)]
pub struct Symbols {
    functions: Table<Meaning>,
    sorts: Table<Written>,
}

const FOREIGN_SORTS: [&str; 12] = [
    "_",
    "Array",
    "String",
    "RegLan",
    "Seq",
    "Set",
    "List",
    "RoundingMode",
    "Float16",
    "Float32",
    "Float64",
    "Float128",
];

impl Symbols {
    /// The meaning of a name.
    pub fn get(&self, name: &str) -> Option<&Meaning> {
        self.functions.entries.get(name)
    }

    /// All names of functions and constants.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.functions.entries.keys().map(|name| &**name)
    }

    /// The Int constants, sorted.
    pub fn integers(&self) -> Vec<&str> {
        let mut names: Vec<&str> =
            self.names().filter(|name| matches!(self.get(name), Some(Meaning::Integer))).collect();
        names.sort_unstable();
        names
    }

    /// Fails if a name is taken.
    pub fn check_free(&self, name: Name<'_>) -> Outcome<()> {
        match self.get(name.text) {
            _ if builtins::is_reserved(name.text) => {
                Err(Fault::new(name.offset, format!("'{}' is built in", name.text)))
            }
            Some(Meaning::Function(..) | Meaning::Integer) => {
                Err(Fault::new(name.offset, format!("'{}' is already declared", name.text)))
            }
            Some(Meaning::Foreign(_)) | None => Ok(()),
        }
    }

    /// Adds a function or a constant.
    pub fn add(&mut self, depth: Option<u64>, name: &str, meaning: Meaning) {
        self.functions.add(depth, name, meaning);
    }

    /// Adds a sort.
    pub fn add_sort(&mut self, depth: Option<u64>, name: &str, sort: Written) {
        self.sorts.add(depth, name, sort);
    }

    /// Marks every new name in a declaration as outside the theory, both as a sort and as a function.
    pub fn add_foreign(&mut self, depth: Option<u64>, kind: &str, mut pending: Vec<Sexp<'_>>) {
        while let Some(item) = pending.pop() {
            pending.extend(item.list().into_iter().flatten());
            let Some(name) = item.symbol().filter(|name| !builtins::is_reserved(name)) else { continue };
            if self.sort(item, &[]).is_err() {
                self.add_sort(depth, name, Written::Foreign(name.into()));
            }
            for name in [name.to_string(), format!("is-{name}")] {
                if self.get(&name).is_none() {
                    self.add(depth, &name, Meaning::Foreign(format!("'{name}' is {kind}").into()));
                }
            }
        }
    }

    /// Forgets the names that were added at this depth or deeper.
    pub fn forget_from(&mut self, depth: u64) {
        self.functions.forget_from(depth);
        self.sorts.forget_from(depth);
    }

    /// Reads a sort, in which `parameters` may occur.
    pub fn sort(&self, mut item: Sexp<'_>, parameters: &[&str]) -> Outcome<Written> {
        loop {
            let mut arguments = item.list();
            let head = arguments.as_mut().map_or(Some(item), Iterator::next);
            let name = head.and_then(Sexp::symbol).ok_or_else(|| item.instead_of("a sort"))?;
            if let Some(index) = parameters.iter().position(|parameter| *parameter == name) {
                return Ok(Written::Parameter(index));
            }
            return Ok(match (name, self.sorts.entries.get(name)) {
                ("Real" | "Bool" | "Int", _) if arguments.is_some() => return Err(item.instead_of("a sort")),
                ("Real", _) => Written::Own(Sort::Real),
                ("Bool", _) => Written::Own(Sort::Bool),
                ("Int", _) => Written::Int,
                (_, Some(&Written::Parameter(index))) => {
                    let argument = arguments.and_then(|mut arguments| arguments.nth(index));
                    item = argument.ok_or_else(|| item.instead_of("a sort with all its arguments"))?;
                    continue;
                }
                (_, Some(sort)) => sort.clone(),
                _ if FOREIGN_SORTS.contains(&name) || item.list().is_some() => {
                    Written::Foreign(super::fault::shortened(&item.compact()).into())
                }
                _ => {
                    let known = self.sorts.entries.keys().map(|name| &**name).chain(["Real", "Bool"]);
                    return Err(Fault::unknown(item.offset(), "sort", name, known));
                }
            });
        }
    }
}

impl Written {
    /// The sort, or else its name. Int counts as Real only in a definition.
    pub fn own(&self, is_definition: bool) -> Result<Sort, &str> {
        match self {
            Written::Own(sort) => Ok(*sort),
            Written::Int if is_definition => Ok(Sort::Real),
            Written::Int => Err("Int"),
            Written::Foreign(name) => Err(name),
            Written::Parameter(_) => Err("a parameter"),
        }
    }
}
