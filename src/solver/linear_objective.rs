//! The optimum of a linear problem, which needs no cells.

use super::{Optimum, Solver};
use crate::algebra::{Poly, Rational, Signs, Var};
use crate::budget::{Limited, Stop};
use crate::linear::Infimum;
use crate::optimise::LinearMinimum;
use crate::portfolio::{Engine, Technique};
use crate::term::{Term, Value};

impl Solver {
    /// The optimum of `level` over satisfiable terms, if they are linear. If it is attained, the model attains it.
    pub(super) fn linear_optimum(&mut self, terms: &[Term], level: Var, is_maximum: bool) -> Limited<Option<Optimum>> {
        let settings = self.workspace.settings(&self.options, &self.constants);
        let problem = self.deciding(|decider| decider.problem(terms))?;
        let graph = &self.workspace.graph;
        let is_allowed = settings.engine == Engine::Auto && settings.uses(Technique::Linearisation);
        let is_real = !problem.has_doubt && problem.applications.is_empty() && problem.integers.is_empty();
        if !is_allowed || !is_real || !LinearMinimum::suits(graph, problem.sufficient) {
            return Ok(None);
        }
        let mut formula = problem.sufficient;
        let mut cost = level;
        if is_maximum {
            cost = graph.fresh_var(false);
            formula = graph.and([formula, graph.compare(&Poly::var(cost) + &Poly::var(level), Signs::EQ)]);
        }
        let mut minimum = LinearMinimum::new(graph, formula, cost)?;
        let best = self.statistics.attribute("simplex", || minimum.solve());
        self.statistics.count_linear(&mut minimum.search);
        let best = best?.ok_or_else(|| Stop::impossible("a satisfiable objective has no value"))?;
        let model = self.deciding(|decider| {
            let model = decider.interpretation(formula, &problem, best.assignment)?;
            decider.checked(model, terms)
        })?;
        self.model = Some(model.ok_or(Stop::FailedCheck)?);
        let value = |cost: Rational| Value::of(&if is_maximum { -&cost } else { cost }.into());
        Ok(Some(match best.infimum {
            Infimum::Attained(cost) => Optimum::Attained(value(cost)?),
            Infimum::Approached(cost) if is_maximum => Optimum::JustBelow(value(cost)?),
            Infimum::Approached(cost) => Optimum::JustAbove(value(cost)?),
            Infimum::Unbounded if is_maximum => Optimum::PlusInfinity,
            Infimum::Unbounded => Optimum::MinusInfinity,
        }))
    }
}
