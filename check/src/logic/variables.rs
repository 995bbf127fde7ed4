//! What variables stand for.
//!
//! A model of the script gives each variable a value, but for the open ones, which quantifiers bind. A meaning
//! mentions only older variables and no open one, so it is never circular and never depends on a quantifier.

use super::{Formula, Graph};
use crate::algebra::{Fraction, Poly, Signs, Var};
use crate::fault::{Checked, Fault, require};
use std::rc::Rc;

/// A function from reals to reals.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head {
    /// The function or constant with this number among the script's declarations.
    Declared(usize),
    /// Division, which is some function where the divisor is zero.
    Quotient,
    /// The root of this degree. If that is even, the root is not negative, and some function of a negative number.
    Radical(u32),
    /// The greatest integer that is not greater.
    Floor,
}

/// What a variable stands for.
#[derive(PartialEq, Eq, Hash)]
pub enum Meaning {
    /// It is open, and has this number.
    Bound(usize),
    /// It is open, and stands in for a bound variable while the body of a script's quantifier is read.
    Pending(usize),
    /// The value of a function.
    Apply(Head, Vec<Fraction>),
    /// The first value if the formula holds, and else the second.
    Choice(Formula, Fraction, Fraction),
    /// The value of this variable of a quantifier in one fixed solution of its body, or 0 if there is none.
    Witness(Formula, Var),
    /// This distinct real root, from 0, of the polynomial with these constant coefficients.
    Algebraic(Vec<Poly>, usize),
}

impl Graph {
    /// What a variable stands for.
    pub fn meaning(&self, var: Var) -> Rc<Meaning> {
        self.meanings[var.0 as usize].clone()
    }

    /// Whether a quantifier may bind the variable.
    pub fn is_open(&self, var: Var) -> bool {
        matches!(*self.meanings[var.0 as usize], Meaning::Bound(_) | Meaning::Pending(_))
    }

    /// Whether a value has no open variable.
    pub fn is_ground(&self, value: &Fraction) -> bool {
        value.numerator().vars().into_iter().all(|var| !self.is_open(var))
    }

    /// An open variable that nothing has used.
    pub fn pending_var(&mut self) -> Checked<Var> {
        self.var(Meaning::Pending(self.meanings.len()))
    }

    /// The variable with a meaning.
    pub fn var(&mut self, meaning: Meaning) -> Checked<Var> {
        if let Some(&known) = self.vars.get(&meaning) {
            return Ok(known);
        }
        let is_closed = |formula: &Formula| self.open_vars(*formula).is_empty();
        let is_ground = match &meaning {
            Meaning::Apply(_, args) => args.iter().all(|arg| self.is_ground(arg)),
            Meaning::Choice(formula, first, second) => {
                is_closed(formula) && self.is_ground(first) && self.is_ground(second)
            }
            Meaning::Witness(formula, _) => is_closed(formula),
            Meaning::Bound(_) | Meaning::Pending(_) | Meaning::Algebraic(..) => true,
        };
        require(is_ground, "a quotient, a root, a function or a witness depends on a bound variable")?;
        let var = Var(self.meanings.len() as u32);
        let meaning = Rc::new(meaning);
        self.meanings.push(meaning.clone());
        self.vars.insert(meaning, var);
        Ok(var)
    }

    /// That two values are equal.
    pub fn equal(&mut self, first: &Fraction, second: &Fraction) -> Checked<Formula> {
        self.compare(first.minus(second), Signs::EQ)
    }

    /// A formula that the meaning of a variable makes true.
    pub fn definition(&mut self, var: Var) -> Checked<Formula> {
        let value = Fraction::from(var);
        match &*self.meaning(var) {
            Meaning::Choice(condition, first, second) => {
                let then = self.equal(&value, first)?;
                let otherwise = self.equal(&value, second)?;
                self.ite(*condition, then, otherwise)
            }
            Meaning::Apply(Head::Quotient, args) => {
                let parts = [self.equal(&args[1], &0.into())?, self.equal(&value.times(&args[1])?, &args[0])?];
                self.or(parts)
            }
            Meaning::Apply(Head::Radical(degree), args) => {
                let is_root = self.equal(&value.pow(*degree)?, &args[0])?;
                if degree % 2 == 1 {
                    return Ok(is_root);
                }
                let is_signed = self.compare(Poly::var(var), Signs::GE)?;
                let parts = [self.compare(args[0].numerator().clone(), Signs::LT)?, self.and([is_root, is_signed])?];
                self.or(parts)
            }
            _ => Err(Fault::new("the variable has no definition")),
        }
    }
}
