//! The sorts that a script may write.

use super::command::Name;
use super::fault::{Fault, Outcome};
use super::lexer::Sexp;
use super::table::{Lifetime, Table};
use crate::term::Sort;

/// What a sort's name stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Written {
    Sort(Sort),
    /// The argument at this place, for a definition with parameters.
    Parameter(usize),
}

const FOREIGN: &str = "_ Array String RegLan Seq Set List RoundingMode Float16 Float32 Float64 Float128";

/// The sorts in scope.
#[derive(Default)]
pub struct Sorts {
    pub table: Table<Written>,
    /// The name of each declared sort, by its number.
    declared: Vec<String>,
}

impl Sorts {
    /// The name of a sort.
    pub fn name(&self, sort: Sort) -> String {
        match sort {
            Sort::Declared(number) => self.declared[number as usize].clone(),
            sort => sort.to_string(),
        }
    }

    /// Adds a name for a sort.
    pub fn define(&mut self, lifetime: Lifetime, name: Name<'_>, sort: Written) -> Outcome<()> {
        if self.table.taken(name.text).is_some() || matches!(name.text, "Real" | "Int" | "Bool") {
            return Err(Fault::new(name.offset, format!("the sort '{}' is already declared", name.text)));
        }
        self.table.add(lifetime, name.text, sort);
        Ok(())
    }

    /// Adds a new sort. One with parameters counts as another theory.
    pub fn declare(&mut self, lifetime: Lifetime, name: Name<'_>, arity: u32) -> Outcome<()> {
        let sort = if arity == 0 { Sort::Declared(self.declared.len() as u32) } else { Sort::Foreign };
        self.define(lifetime, name, Written::Sort(sort))?;
        self.declared.push(name.text.into());
        Ok(())
    }

    /// Reads a sort.
    pub fn read(&self, item: Sexp<'_>) -> Outcome<Sort> {
        match self.read_over(item, &[])? {
            Written::Sort(sort) => Ok(sort),
            Written::Parameter(_) => Err(item.instead_of("a sort")),
        }
    }

    /// Reads a sort in which `parameters` may occur.
    pub fn read_over(&self, mut item: Sexp<'_>, parameters: &[&str]) -> Outcome<Written> {
        loop {
            let mut arguments = item.list();
            let head = arguments.as_mut().map_or(Some(item), Iterator::next);
            let name = head.and_then(Sexp::symbol).ok_or_else(|| item.instead_of("a sort"))?;
            if let Some(index) = parameters.iter().position(|parameter| *parameter == name) {
                return Ok(Written::Parameter(index));
            }
            return Ok(Written::Sort(match (name, self.table.get(name)) {
                ("Real" | "Bool" | "Int", _) if arguments.is_some() => return Err(item.instead_of("a sort")),
                ("Real", _) => Sort::Real,
                ("Bool", _) => Sort::Bool,
                ("Int", _) => Sort::Int,
                (_, Some(&Written::Parameter(index))) => {
                    let argument = arguments.and_then(|mut arguments| arguments.nth(index));
                    item = argument.ok_or_else(|| item.instead_of("a sort with all its arguments"))?;
                    continue;
                }
                (_, Some(&Written::Sort(sort))) => sort,
                _ if item.list().is_some() || FOREIGN.split(' ').any(|known| known == name) => Sort::Foreign,
                _ => {
                    let known = self.table.iter().map(|(name, _)| name).chain(["Real", "Bool", "Int"]);
                    return Err(Fault::unknown(item.offset(), "sort", name, known));
                }
            }));
        }
    }
}
