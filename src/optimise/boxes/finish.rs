//! The exact finish: all points that satisfy the conditions for a minimum with one active set.

use super::active::{ActiveSet, Kind};
use crate::algebra::{Poly, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Assignment, Formula};
use crate::ideal;
use crate::lpcad::{Lpcad, Projection};
use crate::optimise::{Candidate, Goal};
use rustc_hash::FxHashMap;

/// The work for each search among conditions that infinitely many points satisfy.
const SEARCH_WORK: u64 = 100_000_000;
/// The cost has finitely many values at stationary points. This many are tried.
const SEARCHES: usize = 8;

/// The active sets that have been tried, and the best point that they gave.
pub struct Finisher<'c> {
    goal: Goal<'c>,
    /// The closure of the goal's formula.
    closed: Formula,
    /// Whether all points of each set are known to be no better than `best`.
    tried: FxHashMap<ActiveSet, bool>,
    /// The multipliers, which all sets share so that their polynomials are cached.
    multipliers: Vec<Var>,
    /// The best solution of the closure.
    pub best: Candidate,
}

impl<'c> Finisher<'c> {
    pub fn new(goal: Goal<'c>, closed: Formula, best: Candidate) -> Finisher<'c> {
        Finisher { goal, closed, tried: FxHashMap::default(), multipliers: Vec::new(), best }
    }

    /// Whether a set is settled, if it has been tried.
    pub fn outcome(&self, set: &ActiveSet) -> Option<bool> {
        self.tried.get(set).copied()
    }

    /// Makes `best` at least as good as each point of the set. False if that is beyond us.
    pub fn settle(&mut self, set: &ActiveSet) -> Limited<bool> {
        if let Some(known) = self.outcome(set) {
            return Ok(known);
        }
        let (conditions, unknowns) = self.conditions(set)?;
        let is_settled = match budget::attempt(u64::MAX, || ideal::real_solutions(&conditions, &unknowns))?.flatten() {
            Some(solutions) => {
                solutions.into_iter().try_for_each(|solution| self.consider(solution))?;
                true
            }
            None => self.search(conditions)?,
        };
        self.tried.insert(set.clone(), is_settled);
        Ok(is_settled)
    }

    /// The equations of a set with Lagrange's conditions, and their unknowns.
    fn conditions(&mut self, set: &ActiveSet) -> Limited<(Vec<Poly>, Vec<Var>)> {
        let graph = self.goal.context.graph;
        let vars = graph.free_vars(self.closed);
        let mut conditions: Vec<Poly> = set.equations.iter().map(|&poly| graph.store().poly(poly).clone()).collect();
        if set.kind != Kind::Stationary {
            return Ok((conditions, vars.to_vec()));
        }
        while self.multipliers.len() < conditions.len() {
            self.multipliers.push(graph.fresh_var(false));
        }
        let multipliers = &self.multipliers[..conditions.len()];
        let mut lagrangian = Poly::var(self.goal.cost);
        for (equation, &multiplier) in conditions.iter().zip(multipliers) {
            lagrangian = &lagrangian + &equation.mul(&Poly::var(multiplier))?;
        }
        conditions.extend(vars.iter().map(|&var| lagrangian.derivative(var)).filter(|slope| !slope.is_zero()));
        Ok((conditions, [vars, multipliers].concat()))
    }

    fn search(&mut self, conditions: Vec<Poly>) -> Limited<bool> {
        let context = self.goal.context;
        let system = context.graph.and(conditions.into_iter().map(|poly| context.graph.compare(poly, Signs::EQ)));
        for _ in 0..SEARCHES {
            let better = context.graph.and([self.closed, system, self.goal.below(&self.best.value)?]);
            match budget::attempt(SEARCH_WORK, || context.solve(better))? {
                Some(Some(solution)) => self.consider(solution)?,
                outcome => return Ok(outcome.is_some()),
            }
        }
        Ok(false)
    }

    fn consider(&mut self, assignment: Assignment) -> Limited<()> {
        let candidate = self.goal.candidate(assignment);
        let order = candidate.value.compare(&self.best.value)?;
        if order.is_gt() || !self.satisfies(&candidate, self.closed)? {
            return Ok(());
        }
        if self.satisfies(&candidate, self.goal.formula)? {
            self.goal.standing.offer(candidate.clone())?;
        }
        // This narrows the enclosure, which bounds the search.
        candidate.value.approximate()?;
        self.best = candidate;
        Ok(())
    }

    fn satisfies(&self, candidate: &Candidate, formula: Formula) -> Limited<bool> {
        let graph = self.goal.context.graph;
        let mut lpcad = Lpcad::new(graph, Projection::Auto);
        for var in graph.free_vars(formula) {
            lpcad.fix(*var, candidate.assignment.get(var).unwrap_or(&0.into()))?;
        }
        lpcad.solve(formula)
    }
}
