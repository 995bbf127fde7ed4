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

pub use context::in_context;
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

impl Reduced {
    /// The formula as it is.
    pub fn unchanged(formula: Formula) -> Reduced {
        Reduced { formula, steps: Vec::new() }
    }

    /// Simplifies further, and may eliminate the variables that are `existential`.
    pub fn simplified(
        mut self,
        graph: &Graph,
        boldness: Boldness,
        existential: &impl Fn(Var) -> bool,
    ) -> Limited<Reduced> {
        let mut facts = Facts::new(graph);
        for _ in 0..ROUNDS {
            facts.retract(0);
            let before = self.formula;
            self.formula = in_context(&mut facts, self.formula)?;
            facts.assume_conjuncts(self.formula);
            let simplified = self.formula;
            self.formula = equations::substitute(&mut facts, self.formula, boldness, existential, &mut self.steps)?;
            if self.formula == simplified {
                self.formula = unconstrained::eliminate(&mut facts, self.formula, existential, &mut self.steps)?;
            }
            if self.formula == simplified && boldness == Boldness::Bold {
                self.formula = cancel::lightened(graph, self.formula)?;
            }
            if self.formula == before || self.formula.truth().is_some() {
                break;
            }
        }
        Ok(self)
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
