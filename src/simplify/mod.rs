//! Simplification before any search, with the steps that rebuild a model afterwards.

mod atoms;
mod cancel;
mod context;
mod equations;
mod facts;
mod growth;
mod parts;
mod roots;
#[cfg(test)]
mod tests;
mod unconstrained;

pub use context::{in_context, put_simplest_first};
pub use equations::{Solution, solved_equations};
pub use facts::{Facts, cheap_factors};
pub use growth::Boldness;
pub use parts::independent_parts;

use crate::algebra::Var;
use crate::budget::{Limited, Stop};
use crate::formula::{Formula, Graph};
use crate::lpcad::Lpcad;

/// A chain of equations halves in each round, so few rounds do almost all that can be done.
const ROUNDS: usize = 40;

/// A variable that was eliminated, and a formula that some value of it satisfies at each solution
/// of what was left.
#[derive(Clone, Copy)]
pub struct Step {
    var: Var,
    formula: Formula,
}

/// A formula that holds exactly where some values of the eliminated variables satisfy the original.
#[derive(Clone)]
pub struct Reduced {
    /// What is left.
    pub formula: Formula,
    steps: Vec<Step>,
}

/// The rounds that simplify a formula. A stop loses only the half of a round in which it comes.
pub struct Simplification<'g> {
    reduced: Reduced,
    boldness: Boldness,
    facts: Facts<'g>,
    rounds_left: usize,
    /// The result of the first half of the round, once that is done.
    in_context: Option<Formula>,
}

impl<'g> Simplification<'g> {
    /// Nothing is done yet.
    pub fn new(graph: &'g Graph, reduced: Reduced, boldness: Boldness) -> Simplification<'g> {
        Simplification { reduced, boldness, facts: Facts::new(graph), rounds_left: ROUNDS, in_context: None }
    }

    /// Goes on to the end, and may eliminate the variables that are `existential`.
    pub fn resume(&mut self, existential: &dyn Fn(Var) -> bool) -> Limited<Reduced> {
        while self.rounds_left > 0 {
            self.facts.retract(0);
            let simplified = match self.in_context {
                Some(formula) => formula,
                None => *self.in_context.insert(in_context(&mut self.facts, self.reduced.formula)?),
            };
            let mut steps = Vec::new();
            let formula = self.eliminate(simplified, existential, &mut steps)?;
            let is_settled = formula == self.reduced.formula || formula.truth().is_some();
            self.rounds_left = if is_settled { 0 } else { self.rounds_left - 1 };
            self.reduced.formula = formula;
            self.reduced.steps.append(&mut steps);
            self.in_context = None;
        }
        Ok(self.reduced.clone())
    }

    /// Applies the first kind of elimination that changes the formula.
    fn eliminate(
        &mut self,
        formula: Formula,
        existential: &dyn Fn(Var) -> bool,
        steps: &mut Vec<Step>,
    ) -> Limited<Formula> {
        self.facts.assume_conjuncts(formula);
        let mut result = equations::substitute(&mut self.facts, formula, self.boldness, existential, steps)?;
        if result == formula {
            result = unconstrained::eliminate(&mut self.facts, formula, existential, steps)?;
        }
        if result == formula && self.boldness == Boldness::Bold {
            result = cancel::lightened(self.facts.graph(), formula)?;
        }
        Ok(result)
    }
}

impl Reduced {
    /// The formula as it is.
    pub fn unchanged(formula: Formula) -> Reduced {
        Reduced { formula, steps: Vec::new() }
    }

    /// Simplifies further, and may eliminate the variables that are `existential`.
    pub fn simplified(self, graph: &Graph, boldness: Boldness, existential: &impl Fn(Var) -> bool) -> Limited<Reduced> {
        Simplification::new(graph, self, boldness).resume(existential)
    }

    /// Extends a solution of what is left, which is the point of `lpcad`, to one of the original.
    pub fn extend(&self, graph: &Graph, lpcad: &mut Lpcad<'_>) -> Limited<()> {
        let fill = |lpcad: &mut Lpcad<'_>, formula: Formula, except: Option<Var>| {
            let mut others = graph.free_vars(formula).iter().filter(|&&var| Some(var) != except);
            others.try_for_each(|&var| lpcad.fix(var, &0.into()))
        };
        fill(lpcad, self.formula, None)?;
        for step in self.steps.iter().rev() {
            fill(lpcad, step.formula, Some(step.var))?;
            if !lpcad.solve(step.formula)? {
                return Err(Stop::impossible("an eliminated variable has no value"));
            }
        }
        Ok(())
    }
}
