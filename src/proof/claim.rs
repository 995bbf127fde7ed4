//! Clauses with the reasons for them.

use crate::algebra::{Integer, Poly, PolyId, Var};
use crate::formula::Formula;
use crate::lower::Scaled;
use crate::lpcad::Refutation;
use std::rc::Rc;

/// A coefficient times powers of polynomials.
#[derive(Clone)]
pub struct Product {
    pub coefficient: Integer,
    pub powers: Vec<(Poly, u32)>,
}

impl Product {
    /// Powers with the exponent 0 are left out.
    pub fn new(coefficient: impl Into<Integer>, powers: impl IntoIterator<Item = (Poly, u32)>) -> Product {
        Product { coefficient: coefficient.into(), powers: powers.into_iter().filter(|power| power.1 > 0).collect() }
    }

    /// A multiple of one polynomial.
    pub fn of(coefficient: impl Into<Integer>, poly: &Poly) -> Product {
        Product::new(coefficient, [(poly.clone(), 1)])
    }
}

/// Why a clause holds. Most cases are the rules of `docs/proofs.md`.
#[derive(Clone)]
pub enum Rule {
    Input,
    Propagate,
    Definition(Var),
    Congruence(Var, Var),
    Identity(Rc<[Product]>),
    Box(PolyId),
    Cells(Rc<Refutation>),
    Witness(Formula),
    Instance(Formula, Vec<(Var, Scaled)>),
    /// With the body of the quantifier.
    General(Formula, Formula),
    /// These steps end in the clause, or in a part of it.
    Proved(Steps),
    /// It is a theorem whose proof is still to be found. If cells gave it, this is their variable order.
    Theorem(Vec<Var>),
    /// It follows by propagation, or else it is a theorem.
    Either,
}

/// A clause that is said to hold.
#[derive(Clone)]
pub struct Claim {
    pub clause: Vec<Formula>,
    pub rule: Rule,
}

impl Claim {
    pub fn new(clause: impl Into<Vec<Formula>>, rule: Rule) -> Claim {
        Claim { clause: clause.into(), rule }
    }

    /// A clause that follows by propagation.
    pub fn follows(clause: impl Into<Vec<Formula>>) -> Claim {
        Claim::new(clause, Rule::Propagate)
    }

    /// A clause that is true at every point.
    pub fn theorem(clause: impl Into<Vec<Formula>>) -> Claim {
        Claim::new(clause, Rule::Theorem(Vec::new()))
    }
}

/// What propagation uses.
#[derive(Clone, Copy, PartialEq)]
pub enum Hint {
    /// The step at this place of the same list.
    Step(usize),
    /// The meaning of a conjunction.
    And(Formula),
}

/// A claim with all that the checker needs.
pub struct Step {
    pub claim: Claim,
    pub hints: Vec<Hint>,
}

/// A proof of its last step's clause.
pub type Steps = Rc<[Step]>;
