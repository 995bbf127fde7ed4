//! Exact optima of several objectives, and the bounds that are left after a limit.

use super::objectives::Objective;
use super::{Error, Priority, Solver, Verdict};
use crate::algebra::{Rational, Real, Signs};
use crate::budget::{self, Limited, Stop};
use crate::optimise::{Direction, Infimum};
use crate::term::{Evaluator, Sort, Term, Value};
use crate::theories::Descent;

/// The best value of an objective.
#[derive(Clone, Debug, PartialEq)]
pub enum Optimum {
    /// A solution attains it. Unless the priority is [`Priority::Box`], the model does.
    Attained(Value),
    /// A least bound that is approached from above.
    JustAbove(Value),
    /// A greatest bound that is approached from below.
    JustBelow(Value),
    /// There is no upper bound.
    PlusInfinity,
    /// There is no lower bound.
    MinusInfinity,
    /// An earlier objective is not attained, so there are no points to optimise this one over.
    Undefined,
}

/// What is known about an optimum.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Range {
    /// It has been found.
    Exact(Optimum),
    /// It is proved to lie between two values, ends included. `None` is no bound.
    Between(Option<Value>, Option<Value>),
}

/// The solutions that checks under [`Priority::Pareto`] have given.
#[derive(Default)]
pub(super) struct Front {
    /// For each, that some objective is better than there.
    pub exclusions: Vec<Term>,
}

/// The value of an objective, from that of its cost.
fn objective_value(cost: &Real, direction: Direction) -> Limited<Value> {
    let value = Value::of(cost)?;
    if direction == Direction::Minimise { Ok(value) } else { value.negated() }
}

impl Optimum {
    fn of(infimum: &Infimum, direction: Direction) -> Limited<Optimum> {
        Ok(match (infimum, direction) {
            (Infimum::Unbounded, Direction::Minimise) => Optimum::MinusInfinity,
            (Infimum::Unbounded, Direction::Maximise) => Optimum::PlusInfinity,
            (Infimum::Approached(cost), Direction::Minimise) => Optimum::JustAbove(objective_value(cost, direction)?),
            (Infimum::Approached(cost), Direction::Maximise) => Optimum::JustBelow(objective_value(cost, direction)?),
            (Infimum::Attained(cost), _) => Optimum::Attained(objective_value(cost, direction)?),
        })
    }
}

impl Range {
    /// The bounds that a stop has left.
    fn of(descent: &Descent, direction: Direction) -> Range {
        let rational = |cost: Rational| {
            let value = if direction == Direction::Minimise { cost } else { -&cost };
            Value::Rational((&value).into())
        };
        let proved = descent.floor.clone().map(rational);
        let best = descent.best();
        // The best cost may have a minimal polynomial that takes too long to find.
        let above = Some(best.enclosure().upper).filter(|end| end.is_finite()).map(Rational::from_float);
        let reached = budget::with_grace(|| objective_value(&best, direction)).or(above.map(rational));
        match direction {
            Direction::Minimise => Range::Between(proved, reached),
            Direction::Maximise => Range::Between(reached, proved),
        }
    }
}

impl Solver {
    /// The optimum of each objective, after a check that was `sat`.
    pub fn optima(&self) -> Result<&[Optimum], Error> {
        Some(&self.optima[..]).filter(|_| self.verdict == Some(Verdict::Sat)).ok_or(Error::NoModel)
    }

    /// What is known about each optimum, after a check that was `sat` or gave up. In the second
    /// case the model is the best solution so far, if one was found.
    pub fn ranges(&self) -> Result<Vec<Range>, Error> {
        if matches!(self.verdict, None | Some(Verdict::Unsat)) {
            return Err(Error::NoModel);
        }
        let mut ranges: Vec<Range> =
            self.optima.iter().cloned().map(Range::Exact).chain(self.unfinished.clone()).collect();
        ranges.resize(self.merged_objectives().len(), Range::Between(None, None));
        Ok(ranges)
    }

    /// Exchanges the model with that of one objective. A second call undoes the first.
    pub(crate) fn swap_in_model_of(&mut self, objective: usize) -> Result<(), Error> {
        self.optima()?;
        std::mem::swap(&mut self.model, self.optimal_models.get_mut(objective).ok_or(Error::NoModel)?);
        Ok(())
    }

    /// Whether checks list the points of a Pareto front.
    pub(super) fn trades_off(&self) -> bool {
        self.options.priority == Priority::Pareto && self.merged_objectives().len() > 1
    }

    /// Finds the optima over terms that the model satisfies.
    pub(super) fn optimise(&mut self, mut terms: Vec<Term>) -> Limited<()> {
        let objectives = self.merged_objectives();
        if self.trades_off() {
            return self.trade_off(terms, &objectives);
        }
        for objective in &objectives {
            let is_box = self.options.priority == Priority::Box;
            if !is_box && !matches!(self.optima.last(), None | Some(Optimum::Attained(_))) {
                self.optima.push(Optimum::Undefined);
            } else if let Infimum::Attained(cost) = self.optimise_one(&terms, objective)?
                && !is_box
                && self.optima.len() < objectives.len()
            {
                terms.push(objective.cost().equals(&Term::constant(&cost, Sort::Real)?));
            }
        }
        Ok(())
    }

    /// Moves from the model to a solution that is at least as good in every objective, and that none
    /// beats. The lexicographic optimum of those solutions is one. It is beyond all earlier ones, as the model is.
    fn trade_off(&mut self, mut terms: Vec<Term>, objectives: &[Objective]) -> Limited<()> {
        let costs: Vec<Term> = objectives.iter().map(Objective::cost).collect();
        let equations = costs.iter().map(|cost| cost.equals(cost));
        if !self.find_model(&terms.iter().cloned().chain(equations).collect::<Vec<_>>())? {
            return Err(Stop::GaveUp);
        }
        let model = self.model.clone().unwrap_or_default();
        for cost in &costs {
            let mut decide = |quantifier: &Term| self.deciding(|decider| decider.holds_in(&model, quantifier));
            let value = Evaluator::with_quantifiers(&model, &mut decide).value(cost)?.ok_or(Stop::GaveUp)?;
            terms.push(Term::compare(cost, Signs::LE, &Term::constant(&value, Sort::Real)?));
        }
        let mut gains = Vec::new();
        for (objective, cost) in objectives.iter().zip(&costs) {
            let outcome = self.optimise_one(&terms, objective);
            let Ok(Infimum::Attained(least)) = outcome else {
                // Those bounds hold only for the solutions that beat the first one.
                self.optima.clear();
                self.unfinished = None;
                return Err(outcome.err().unwrap_or(Stop::GaveUp));
            };
            let least = Term::constant(&least, Sort::Real)?;
            terms.push(cost.equals(&least));
            gains.push(Term::compare(cost, Signs::LT, &least));
        }
        self.front.exclusions.push(Term::any(gains));
        Ok(())
    }

    /// Adds one optimum to the list, and moves the model as near to it as it has come.
    fn optimise_one(&mut self, terms: &[Term], objective: &Objective) -> Limited<Infimum> {
        let direction = objective.direction;
        let model = self.model.clone().unwrap_or_default();
        let mut descent = self.deciding(|decider| decider.descent(terms, model, &objective.cost(), direction))?;
        let outcome = self.deciding(|decider| decider.descend(&mut descent));
        let optimum = outcome.and_then(|infimum| Ok((Optimum::of(&infimum, direction)?, infimum)));
        if optimum.is_err() {
            self.unfinished = Some(Range::of(&descent, direction));
        }
        self.model = Some(descent.model);
        let (optimum, infimum) = optimum?;
        self.optima.push(optimum);
        self.optimal_models.push(self.model.clone());
        Ok(infimum)
    }
}
