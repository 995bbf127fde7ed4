//! Polymorphic functions of other theories. At other sorts each is another function, though 1 equals 1.0 here.

use crate::term::{Declaration, Function, Op, Sort, Term};
use std::sync::Arc;

/// The built-in functions whose arguments decide the sort of their value.
pub const CONSTRUCTORS: [&str; 4] = ["seq.unit", "set.singleton", "bag.make", "insert"];

/// A use of a function, whose name gains the sorts of the arguments that are known and not `Int`.
pub fn instance(name: &str, args: Vec<Term>) -> Term {
    let mut name = name.to_string();
    for (place, arg) in args.iter().enumerate() {
        if !matches!(arg.sort(), Sort::Foreign | Sort::Int | Sort::Numeral) {
            name += &format!("@{place}.{:?}", arg.sort());
        }
    }
    Term::new(Op::Apply(Function::Foreign(name.into(), Sort::Foreign)), args)
}

/// A use of a constructor. If an argument's sort is not known, it is a function of its own.
pub fn constructed(name: &str, args: Vec<Term>) -> Term {
    let parameters: Vec<Sort> = args.iter().map(Term::sort).collect();
    if !parameters.contains(&Sort::Foreign) {
        return instance(name, args);
    }
    let declaration = Declaration { name: name.into(), parameters, result: Sort::Foreign };
    Term::new(Op::Apply(Function::Declared(Arc::new(declaration))), args)
}
