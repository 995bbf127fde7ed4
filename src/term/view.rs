//! Taking terms apart, for users of the library.

use super::{BoolTerm, Op, RealTerm, Sort, Term};
use crate::algebra::Signs;
use num_rational::BigRational;

/// How the left side of a comparison stands to the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// `<`.
    Less,
    /// `<=`.
    AtMost,
    /// `=`.
    Equal,
    /// `!=`.
    Unequal,
    /// `>=`.
    AtLeast,
    /// `>`.
    Greater,
}

/// A variable that a quantifier binds.
#[derive(Clone, Debug)]
pub enum Variable {
    /// It ranges over numbers.
    Real(RealTerm),
    /// It is true or false.
    Bool(BoolTerm),
}

/// The outermost operation of a [`RealTerm`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum RealView {
    /// A number.
    Number(BigRational),
    /// A constant or a bound variable, by its name.
    Symbol(String),
    /// A sum.
    Sum(Vec<RealTerm>),
    /// A product.
    Product(Vec<RealTerm>),
    /// Unary minus.
    Negation(RealTerm),
    /// The first divided by the second.
    Quotient(RealTerm, RealTerm),
    /// A base and its exponent.
    Power(RealTerm, u32),
    /// A radicand and the degree of its root.
    Radical(RealTerm, u32),
    /// A condition, the value where it holds, and the value elsewhere.
    Select(BoolTerm, RealTerm, RealTerm),
    /// A real root of a polynomial, as in the bounds of a solution set.
    RootOf {
        /// The polynomial.
        polynomial: RealTerm,
        /// The variable in which the root is taken.
        variable: RealTerm,
        /// The place among the real roots, from 1, counted with multiplicity.
        index: u32,
    },
    /// Rounding, or a function. The term's text says which.
    Other,
}

/// The outermost operation of a [`BoolTerm`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum BoolView {
    /// True or false.
    Constant(bool),
    /// A constant or a bound variable, by its name.
    Symbol(String),
    /// A negation.
    Not(BoolTerm),
    /// A conjunction.
    And(Vec<BoolTerm>),
    /// A disjunction.
    Or(Vec<BoolTerm>),
    /// An equivalence.
    Iff(BoolTerm, BoolTerm),
    /// A comparison.
    Compare(RealTerm, Relation, RealTerm),
    /// An existential quantifier. A universal one is the negation of that of the negation.
    Exists(Vec<Variable>, BoolTerm),
    /// Anything else. The term's text says what.
    Other,
}

fn real(term: &Term) -> RealTerm {
    RealTerm(term.clone())
}

fn boolean(term: &Term) -> BoolTerm {
    BoolTerm(term.clone())
}

impl RealTerm {
    /// The outermost operation, with its arguments.
    pub fn view(&self) -> RealView {
        match (self.0.op(), self.0.args()) {
            (Op::Number(value), _) => RealView::Number(value.into()),
            (Op::Symbol(name, _), _) => RealView::Symbol(name.to_string()),
            (Op::Add, parts) => RealView::Sum(parts.iter().map(real).collect()),
            (Op::Mul, parts) => RealView::Product(parts.iter().map(real).collect()),
            (Op::Neg, [inner]) => RealView::Negation(real(inner)),
            (Op::Div, [above, below]) => RealView::Quotient(real(above), real(below)),
            (Op::Pow(exponent), [base]) => RealView::Power(real(base), *exponent),
            (Op::Radical(degree), [radicand]) => RealView::Radical(real(radicand), *degree),
            (Op::Ite, [condition, then, otherwise]) => {
                RealView::Select(boolean(condition), real(then), real(otherwise))
            }
            (Op::Root(index), [variable, polynomial]) => {
                RealView::RootOf { polynomial: real(polynomial), variable: real(variable), index: *index }
            }
            _ => RealView::Other,
        }
    }
}

impl BoolTerm {
    /// The outermost operation, with its arguments.
    pub fn view(&self) -> BoolView {
        match (self.0.op(), self.0.args()) {
            (op @ (Op::And | Op::Or), []) => BoolView::Constant(*op == Op::And),
            (Op::Symbol(name, _), _) => BoolView::Symbol(name.to_string()),
            (Op::Not, [inner]) => BoolView::Not(boolean(inner)),
            (Op::And, parts) => BoolView::And(parts.iter().map(boolean).collect()),
            (Op::Or, parts) => BoolView::Or(parts.iter().map(boolean).collect()),
            (Op::Iff, [a, b]) => BoolView::Iff(boolean(a), boolean(b)),
            (Op::Compare(signs), [left, right]) => BoolView::Compare(real(left), relation(*signs), real(right)),
            (Op::Exists, [symbols @ .., body]) => {
                let variable = |symbol: &Term| match symbol.sort() {
                    Sort::Bool => Variable::Bool(boolean(symbol)),
                    _ => Variable::Real(real(symbol)),
                };
                BoolView::Exists(symbols.iter().map(variable).collect(), boolean(body))
            }
            _ => BoolView::Other,
        }
    }
}

fn relation(signs: Signs) -> Relation {
    match signs {
        Signs::LT => Relation::Less,
        Signs::LE => Relation::AtMost,
        Signs::NE => Relation::Unequal,
        Signs::GE => Relation::AtLeast,
        Signs::GT => Relation::Greater,
        _ => Relation::Equal,
    }
}
