//! Functions of which the solver knows little more than that equal arguments give equal values.

use super::Sort;
use crate::algebra::Rational;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// The signature of a function that a user declared. Two declarations differ even if they read the same.
#[derive(Debug)]
pub struct Declaration {
    /// The name.
    pub name: Box<str>,
    /// The sorts of the arguments.
    pub parameters: Vec<Sort>,
    /// The sort of the value.
    pub result: Sort,
}

impl PartialEq for Declaration {
    fn eq(&self, other: &Declaration) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Declaration {}

impl Hash for Declaration {
    // Hashing the address would make the order of tables differ from run to run.
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

/// Such a function.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    /// A model may give it any meaning.
    Declared(Arc<Declaration>),
    /// It belongs to another theory, so no model may give it a meaning. It has this name and result.
    Foreign(Arc<str>, Sort),
    /// `(/ t 0)`.
    DivisionByZero,
    /// `(div t 0)`.
    QuotientByZero,
    /// `(mod t 0)`.
    RemainderByZero,
    /// A negative number to this power, whose denominator is even.
    PowerOfNegative(Rational),
    /// A base to an exponent that is not a number.
    Power,
}

impl Function {
    /// The sort of its values.
    pub fn result(&self) -> Sort {
        match self {
            Function::Declared(declaration) => declaration.result,
            Function::Foreign(_, sort) => *sort,
            Function::QuotientByZero | Function::RemainderByZero => Sort::Int,
            Function::DivisionByZero | Function::PowerOfNegative(_) | Function::Power => Sort::Real,
        }
    }

    /// What stands for the root of an even degree of a negative number.
    pub fn root_of_negative(degree: u32) -> Function {
        Function::PowerOfNegative(Rational::new(&1.into(), &i64::from(degree).into()))
    }

    /// Its name in terms and models.
    pub fn name(&self) -> String {
        match self {
            Function::Declared(declaration) => declaration.name.to_string(),
            Function::Foreign(name, _) => name.to_string(),
            Function::DivisionByZero => "/0".into(),
            Function::QuotientByZero => "div0".into(),
            Function::RemainderByZero => "mod0".into(),
            Function::PowerOfNegative(exponent) => format!("^{exponent}"),
            Function::Power => "^".into(),
        }
    }
}
