//! Some terms as one formula, with the definitions that it needs.

use super::definitions::Place;
use super::{Application, Lowering};
use crate::algebra::{Poly, Var};
use crate::budget::{self, Limited};
use crate::formula::{Formula, Graph};
use crate::term::Term;

/// The formulas leave out that applications are congruent, and that integers are whole.
pub struct Problem {
    /// Follows from the terms.
    pub necessary: Formula,
    /// Implies the terms, if they have no integers. It differs only if an atom is in doubt, and
    /// then says that every unknown function is 0.
    pub sufficient: Formula,
    /// The applications outside quantifiers.
    pub applications: Vec<Application>,
    /// The free variables that must be whole, ascending.
    pub integers: Vec<Var>,
    /// Whether an atom may be in doubt.
    pub has_doubt: bool,
}

impl Lowering {
    /// The conjunction of some terms.
    pub fn problem<'t>(&mut self, graph: &Graph, terms: impl IntoIterator<Item = &'t Term>) -> Limited<Problem> {
        // The clone makes the term count as shared, so that the next query finds its formula.
        let parts = terms.into_iter().map(|term| self.formula(graph, &term.clone())).collect::<Limited<Vec<_>>>()?;
        let core = graph.and(parts);
        let mut problem = Problem {
            necessary: core,
            sufficient: core,
            applications: Vec::new(),
            integers: Vec::new(),
            has_doubt: false,
        };
        if self.definitions.is_empty() && self.integers.is_empty() && self.doubt.is_none() {
            return Ok(problem);
        }
        let mut vars = graph.free_vars(core).to_vec();
        let mut parts = vec![core];
        for (_, definition) in self.needed(graph, vars.clone(), Place::Problem) {
            vars.extend(graph.free_vars(definition.formula).iter().chain(&definition.inputs));
            parts.push(definition.formula);
            problem.applications.extend(definition.application);
        }
        problem.integers = vars.into_iter().filter(|var| self.integers.contains(var)).collect();
        problem.integers.sort_unstable();
        problem.integers.dedup();

        let formula = graph.and(parts);
        let Some(doubt) = self.doubt.filter(|doubt| graph.mentions(formula, doubt.switch)) else {
            return Ok(Problem { necessary: formula, sufficient: formula, ..problem });
        };
        let switch = graph.store().intern(Poly::var(doubt.switch));
        let with = |on: bool| graph.rewrite(formula, |atom| Ok((atom.poly() == switch).then_some(on.into())));
        problem.has_doubt = true;
        problem.sufficient = graph.and([with(false)?, problem.zero_convention(graph)]);
        problem.necessary = graph.weakened(with(true)?, doubt.outcome);
        Ok(problem)
    }
}

impl Problem {
    /// That every application is 0.
    pub fn zero_convention(&self, graph: &Graph) -> Formula {
        graph.and(self.applications.iter().map(|application| application.vanishes(graph)))
    }

    /// That all applications are congruent.
    pub fn congruence(&self, graph: &Graph) -> Limited<Formula> {
        let mut parts = Vec::new();
        for (index, application) in self.applications.iter().enumerate() {
            budget::step(10 * index)?;
            let earlier = self.applications[..index].iter().filter(|other| other.function == application.function);
            parts.extend(earlier.map(|other| application.congruence(other, graph)));
        }
        Ok(graph.and(parts))
    }
}
