//! Equations among the conjuncts that have finitely many solutions. Each is tried on the rest of the formula.

use super::{Answer, Search, Started, Task};
use crate::algebra::{Poly, Var};
use crate::budget::{Limited, Stop};
use crate::formula::{Assignment, Formula};
use crate::ideal;

struct Equations<'c> {
    task: Task<'c>,
    equations: Vec<Poly>,
    /// The variables of the equations.
    vars: Vec<Var>,
    /// The other conjuncts.
    rest: Formula,
    /// The solutions that are still to be tried, once they are known.
    untried: Option<Vec<Assignment>>,
}

pub fn start<'c>(task: &Task<'c>) -> Started<'c> {
    let graph = task.context.graph;
    let (equations, others): (Vec<Formula>, Vec<Formula>) =
        graph.conjuncts(task.formula).into_iter().partition(|&part| graph.is_equation(part));
    let system = graph.and(equations);
    let equations: Vec<Poly> = graph.polys(system).into_iter().map(|id| graph.store().poly(id).clone()).collect();
    if equations.len() < 2 {
        return Err(Stop::GaveUp);
    }
    let vars = graph.free_vars(system).to_vec();
    Ok(Box::new(Equations { task: task.clone(), equations, vars, rest: graph.and(others), untried: None }))
}

impl Search for Equations<'_> {
    fn resume(&mut self) -> Limited<Answer> {
        let untried = match &mut self.untried {
            Some(untried) => untried,
            None => self.untried.insert(ideal::real_solutions(&self.equations, &self.vars)?.ok_or(Stop::GaveUp)?),
        };
        let context = self.task.context;
        while let Some(solution) = untried.last() {
            let mut lpcad = context.lpcad(&context.order(self.rest, 0));
            for var in &self.vars {
                lpcad.fix(*var, &solution[var])?;
            }
            if lpcad.solve(self.rest)? {
                return Ok(Some(lpcad.assignment()));
            }
            untried.pop();
        }
        Ok(None)
    }
}
