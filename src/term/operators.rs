//! The operators that are made of others.

use super::{Function, Op, Sort, Term};
use crate::algebra::{Integer, Rational, Sign, Signs};

impl Term {
    /// The conjunction.
    pub fn all(parts: impl IntoIterator<Item = Term>) -> Term {
        Term::new(Op::And, parts.into_iter().collect::<Vec<_>>())
    }

    /// The disjunction.
    pub fn any(parts: impl IntoIterator<Item = Term>) -> Term {
        Term::new(Op::Or, parts.into_iter().collect::<Vec<_>>())
    }

    /// `then` where this holds, and `otherwise` elsewhere.
    pub fn select(self, then: Term, otherwise: Term) -> Term {
        Term::new(Op::Ite, [self, then, otherwise])
    }

    /// That two terms of any sort are equal.
    pub fn equals(&self, other: &Term) -> Term {
        let op = if self.sort() == Sort::Bool { Op::Iff } else { Op::Compare(Signs::EQ) };
        Term::new(op, [self.clone(), other.clone()])
    }

    /// That a number has one of these signs.
    pub fn has_sign(&self, signs: Signs) -> Term {
        Term::compare(self, signs, &Term::number(0))
    }

    /// The difference.
    pub fn minus(&self, other: &Term) -> Term {
        Term::new(Op::Add, [self.clone(), Term::new(Op::Neg, [other.clone()])])
    }

    /// The term as one of a sort that it [`Sort::fits`]. A truth value of another theory is 1 or 0.
    pub fn coerced(self, sort: Sort) -> Term {
        match (self.sort(), sort) {
            (Sort::Foreign, Sort::Bool) => self.has_sign(Signs::GT),
            (Sort::Bool, Sort::Foreign) => self.indicator(),
            (Sort::Numeral, Sort::Real) if self.as_number().is_some() => {
                self.as_number().cloned().map_or(self, Term::number)
            }
            (Sort::Int, Sort::Real) | (Sort::Numeral, Sort::Int | Sort::Real) => {
                Term::new(Op::Add, [self, Term::number_of(sort, Rational::ZERO)])
            }
            _ => self,
        }
    }

    /// 1 where a formula holds, and 0 elsewhere.
    pub fn indicator(self) -> Term {
        self.select(Term::number(1), Term::number(0))
    }

    /// The greatest whole number that is not greater.
    pub fn floor(self) -> Term {
        Term::new(Op::Quotient, [self, Term::number(1)])
    }

    /// SMT-LIB's `mod`.
    pub fn remainder(&self, divisor: &Term) -> Term {
        let quotient = Term::new(Op::Quotient, [self.clone(), divisor.clone()]);
        let rest = self.minus(&Term::new(Op::Mul, [divisor.clone(), quotient]));
        if divisor.as_number().is_some_and(|number| !number.is_zero()) {
            return rest;
        }
        divisor.has_sign(Signs::EQ).select(Term::new(Op::Apply(Function::RemainderByZero), [self.clone()]), rest)
    }

    /// A rational power; `None` if the exponent's numerator or denominator is too large.
    pub fn power(&self, exponent: &Rational) -> Option<Term> {
        let narrow = |number: &Integer| u32::try_from(number.abs().small()?).ok();
        let times = narrow(exponent.numerator())?;
        let degree = narrow(exponent.denominator()).filter(|&degree| degree <= Term::DEGREE_LIMIT)?;
        let mut power = if degree == 1 { self.clone() } else { Term::new(Op::Radical(degree), [self.clone()]) };
        if times != 1 || degree == 1 {
            power = Term::new(Op::Pow(times), [power]);
        }
        if times != 1 && degree.is_multiple_of(2) {
            // Each exponent has an unknown function of its own, so nothing follows about negative bases.
            let unknown = Term::new(Op::Apply(Function::PowerOfNegative(exponent.abs())), [self.clone()]);
            power = self.has_sign(Signs::LT).select(unknown, power);
        }
        Some(if exponent.sign() == Sign::Negative { Term::new(Op::Div, [Term::number(1), power]) } else { power })
    }
}
