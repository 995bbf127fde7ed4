//! The constants and functions that a script has declared.

use super::builtins;
use super::command::Name;
use super::fault::{Fault, Outcome};
use super::sorts::Sorts;
use super::table::{Lifetime, Table};
use crate::term::{Declaration, Sort, Term};
use std::rc::Rc;
use std::sync::Arc;

/// What a name stands for.
#[derive(Clone)]
pub enum Meaning {
    /// A declared constant.
    Constant(Term),
    /// A declared function.
    Function(Arc<Declaration>),
    /// A definition or a label, which is expanded at each use.
    Defined { parameters: Rc<[Term]>, body: Term },
    /// Part of a datatype.
    Datatype,
    /// Part of a datatype with parameters. Each use of such a constant may be of another sort.
    GenericDatatype,
    /// A constructor of such a datatype, whose arguments decide the sort of its value.
    GenericConstructor,
    /// It cannot be used, for this reason.
    Refused(Rc<str>),
}

impl Meaning {
    /// The sort of the value, if it is known.
    pub fn result(&self) -> Option<Sort> {
        match self {
            Meaning::Constant(term) | Meaning::Defined { body: term, .. } => Some(term.sort()),
            Meaning::Function(declaration) => Some(declaration.result),
            _ => None,
        }
    }

    /// The sorts of the arguments, if they are known.
    pub fn parameters(&self) -> Option<Vec<Sort>> {
        match self {
            Meaning::Constant(_) => Some(Vec::new()),
            Meaning::Function(declaration) => Some(declaration.parameters.clone()),
            Meaning::Defined { parameters, .. } => Some(parameters.iter().map(Term::sort).collect()),
            _ => None,
        }
    }
}

/// The names in scope.
#[derive(Default)]
pub struct Symbols {
    /// A name may have several meanings, for arguments of different sorts.
    pub functions: Table<Rc<[Meaning]>>,
    pub sorts: Sorts,
}

impl Symbols {
    /// The meanings of a name, the latest last.
    pub fn get(&self, name: &str) -> &[Meaning] {
        self.functions.get(name).map_or(&[], |meanings| meanings)
    }

    /// The meaning that a name has already for these parameters, unless it may be declared anew.
    pub fn rival(&self, name: &str, parameters: &[Sort]) -> Option<&Meaning> {
        self.functions.taken(name)?.iter().find(|meaning| meaning.parameters().is_some_and(|own| own == parameters))
    }

    /// Fails if a name is taken for these parameters.
    pub fn check_free(&self, name: Name<'_>, parameters: &[Sort]) -> Outcome<()> {
        if builtins::is_reserved(name.text) {
            return Err(Fault::new(name.offset, format!("'{}' is built in", name.text)));
        }
        match self.rival(name.text, parameters) {
            Some(_) => Err(Fault::new(name.offset, format!("'{}' is already declared", name.text))),
            None => Ok(()),
        }
    }

    /// Adds a meaning to a name.
    pub fn add(&mut self, lifetime: Lifetime, name: &str, meaning: Meaning) {
        let earlier = self.functions.taken(name).into_iter().flat_map(|meanings| meanings.iter().cloned());
        let meanings = earlier.chain([meaning]).collect();
        self.functions.add(lifetime, name, meanings);
    }

    /// Forgets the names that were added at this depth or deeper.
    pub fn forget_from(&mut self, depth: u64) {
        self.functions.forget_from(depth);
        self.sorts.table.forget_from(depth);
    }
}
