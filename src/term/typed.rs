//! Terms for users of the library, whose sorts the compiler checks.

use super::{Function, Op, Smtlib, Sort, Term};
use crate::algebra::{Rational, Signs};
use crate::budget::Budget;
use num_rational::BigRational;
use std::{fmt, iter, ops};

/// A real-valued term. Build one from constants and numbers with `+`, `-`, `*` and `/`.
///
/// It displays in SMT-LIB's syntax. Cloning is cheap, and shares the term.
#[derive(Clone)]
pub struct RealTerm(pub(crate) Term);

/// A formula. Combine formulas with `&`, `|` and `!`.
///
/// It displays in SMT-LIB's syntax. Cloning is cheap, and shares the term.
#[derive(Clone)]
pub struct BoolTerm(pub(crate) Term);

macro_rules! relations {
    ($($(#[$doc:meta])* $name:ident $signs:ident)*) => {$(
        $(#[$doc])*
        pub fn $name(&self, other: impl Into<RealTerm>) -> BoolTerm {
            BoolTerm(Term::compare(&self.0, Signs::$signs, &other.into().0))
        }
    )*};
}

impl RealTerm {
    /// A variable for [`BoolTerm::exists`] and [`BoolTerm::for_all`] to bind.
    pub fn variable(name: &str) -> RealTerm {
        RealTerm(Term::symbol(name, Sort::Real))
    }

    /// A power.
    pub fn pow(&self, exponent: u32) -> RealTerm {
        RealTerm(Term::new(Op::Pow(exponent), [self.0.clone()]))
    }

    /// The real root of a degree from 1, not negative for an even one. An even root of a negative
    /// number is an unknown function of that number, as a quotient by zero is.
    pub fn root(&self, degree: u32) -> RealTerm {
        RealTerm(Term::new(Op::Apply(Function::Power), [self.0.clone(), (RealTerm::from(1) / i64::from(degree)).0]))
    }

    /// The square root.
    pub fn sqrt(&self) -> RealTerm {
        self.root(2)
    }

    /// The greatest whole number that is not greater.
    pub fn floor(&self) -> RealTerm {
        RealTerm(self.0.clone().floor())
    }

    relations! {
    /// `self < other`.
            lt LT
            /// `self <= other`.
            le LE
            /// `self > other`.
            gt GT
            /// `self >= other`.
            ge GE
            /// `self = other`.
            equals EQ
        }
}

impl BoolTerm {
    /// A variable for [`BoolTerm::exists_bool`] and [`BoolTerm::for_all_bool`] to bind.
    pub fn variable(name: &str) -> BoolTerm {
        BoolTerm(Term::symbol(name, Sort::Bool))
    }

    /// If this holds, so does `conclusion`.
    pub fn implies(&self, conclusion: impl Into<BoolTerm>) -> BoolTerm {
        !self | conclusion
    }

    /// This holds exactly if `other` does.
    pub fn iff(&self, other: impl Into<BoolTerm>) -> BoolTerm {
        BoolTerm(Term::new(Op::Iff, [self.0.clone(), other.into().0]))
    }

    /// `then` where this holds, and `otherwise` elsewhere.
    pub fn select(&self, then: impl Into<RealTerm>, otherwise: impl Into<RealTerm>) -> RealTerm {
        RealTerm(Term::new(Op::Ite, [self.0.clone(), then.into().0, otherwise.into().0]))
    }

    /// This holds for some values of the variables. If one of them is neither a variable nor a
    /// constant, a solver refuses the formula.
    pub fn exists(&self, variables: &[&RealTerm]) -> BoolTerm {
        self.bind(variables.iter().map(|variable| variable.0.clone()).collect())
    }

    /// This holds for all values of the variables.
    pub fn for_all(&self, variables: &[&RealTerm]) -> BoolTerm {
        !(!self).exists(variables)
    }

    /// Like [`BoolTerm::exists`], for Boolean variables.
    pub fn exists_bool(&self, variables: &[&BoolTerm]) -> BoolTerm {
        self.bind(variables.iter().map(|variable| variable.0.clone()).collect())
    }

    /// Like [`BoolTerm::for_all`], for Boolean variables.
    pub fn for_all_bool(&self, variables: &[&BoolTerm]) -> BoolTerm {
        !(!self).exists_bool(variables)
    }

    fn bind(&self, mut symbols: Vec<Term>) -> BoolTerm {
        if symbols.iter().any(|symbol| symbol.name().is_none()) {
            symbols.push(self.0.clone());
            return BoolTerm(Term::new(Op::Exists, symbols));
        }
        let bound = Budget::default().enforce(|| Term::binding(Op::Exists, &symbols, &self.0));
        BoolTerm(bound.expect("there is no limit to reach"))
    }
}

impl<T: Into<RealTerm>> iter::Sum<T> for RealTerm {
    fn sum<I: Iterator<Item = T>>(terms: I) -> RealTerm {
        RealTerm(Term::new(Op::Add, terms.map(|term| term.into().0).collect::<Vec<_>>()))
    }
}

impl<T: Into<RealTerm>> iter::Product<T> for RealTerm {
    fn product<I: Iterator<Item = T>>(terms: I) -> RealTerm {
        RealTerm(Term::new(Op::Mul, terms.map(|term| term.into().0).collect::<Vec<_>>()))
    }
}

impl From<BigRational> for RealTerm {
    fn from(value: BigRational) -> RealTerm {
        RealTerm::from(&value)
    }
}

/// Lets a whole number stand on the left of an operator.
macro_rules! number_first {
    ($($Operator:ident $method:ident),*) => {$(
        number_first!(@for RealTerm, $Operator $method);
        number_first!(@for &RealTerm, $Operator $method);
    )*};
    (@for $Right:ty, $Operator:ident $method:ident) => {
        impl ops::$Operator<$Right> for i64 {
            type Output = RealTerm;
            fn $method(self, other: $Right) -> RealTerm {
                ops::$Operator::$method(RealTerm::from(self), other)
            }
        }
    };
}

number_first!(Add add, Sub sub, Mul mul, Div div);

impl From<i64> for RealTerm {
    fn from(value: i64) -> RealTerm {
        RealTerm(Term::number(value))
    }
}

impl From<&BigRational> for RealTerm {
    fn from(value: &BigRational) -> RealTerm {
        RealTerm(Term::number(Rational::from(value)))
    }
}

impl From<bool> for BoolTerm {
    fn from(truth: bool) -> BoolTerm {
        BoolTerm(Term::truth(truth))
    }
}

macro_rules! operators {
    ($Type:ident: $Unary:ident $unary:ident $op:ident, $($Binary:ident $binary:ident $build:expr),*) => {
        impl From<&$Type> for $Type {
            fn from(term: &$Type) -> $Type {
                term.clone()
            }
        }

        impl fmt::Display for $Type {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                Smtlib(&self.0).fmt(out)
            }
        }

        impl fmt::Debug for $Type {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, out)
            }
        }

        operators!(@for $Type, $Type: $Unary $unary $op, $($Binary $binary $build),*);
        operators!(@for &$Type, $Type: $Unary $unary $op, $($Binary $binary $build),*);
    };
    (@for $Left:ty, $Type:ident: $Unary:ident $unary:ident $op:ident, $($Binary:ident $binary:ident $build:expr),*) => {
        impl ops::$Unary for $Left {
            type Output = $Type;
            fn $unary(self) -> $Type {
                $Type(Term::new(Op::$op, [self.0.clone()]))
            }
        }
        $(impl<T: Into<$Type>> ops::$Binary<T> for $Left {
            type Output = $Type;
            fn $binary(self, other: T) -> $Type {
                $Type($build(self.0.clone(), other.into().0))
            }
        })*
    };
}

operators!(RealTerm: Neg neg Neg,
    Add add |a, b| Term::new(Op::Add, [a, b]),
    Sub sub |a, b| Term::new(Op::Add, [a, Term::new(Op::Neg, [b])]),
    Mul mul |a, b| Term::new(Op::Mul, [a, b]),
    Div div |a, b| Term::new(Op::Div, [a, b]));
operators!(BoolTerm: Not not Not,
    BitAnd bitand |a, b| Term::new(Op::And, [a, b]),
    BitOr bitor |a, b| Term::new(Op::Or, [a, b]));
