//! The least value of a term over the models of others.
//!
//! For reals alone that is one search. Otherwise the reals are minimised with the rest held as a
//! model has it, and a check for a better model either ends the descent or starts the next step.

use super::Decider;
use crate::algebra::{Integer, Poly, Rational, Real, Signs};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Assignment, Formula};
use crate::lower::Problem;
use crate::optimise::{Candidate, Direction, Goal, Infimum, Standing};
use crate::term::{Evaluator, Features, Interpretation, Op, Sort, Term};

/// An integer objective without a bound can be improved for ever.
const STEPS: usize = 300;

/// The work for a proof that a whole ray is feasible, which is a question in one variable.
const RAY_WORK: u64 = 50_000_000;

/// How far a minimisation has come. A limit does not lose it.
pub struct Descent {
    /// A symbol that equals the term to be minimised.
    cost: Term,
    /// That term.
    objective: Term,
    /// The constraints, and last that equation.
    terms: Vec<Term>,
    direction: Direction,
    /// The best checked model.
    pub model: Interpretation,
    /// No model has a lower cost.
    pub floor: Option<Rational>,
}

impl Descent {
    /// The cost in the best model.
    pub fn best(&self) -> Real {
        self.model.value(&self.cost)
    }
}

impl Decider<'_> {
    /// Starts a minimisation of `cost` from a model of the terms.
    pub fn descent(
        &mut self,
        terms: &[Term],
        mut model: Interpretation,
        cost: &Term,
        direction: Direction,
    ) -> Limited<Descent> {
        let symbol = Term::symbol("cost", Sort::Real);
        let terms = [terms, &[symbol.equals(cost)]].concat();
        let mut decide = |quantifier: &Term| self.holds_in(&model, quantifier);
        let mut evaluator = Evaluator::with_quantifiers(&model, &mut decide);
        let value = evaluator.value(cost)?.filter(|_| evaluator.unlisted.is_empty() && !cost.has(Features::FOREIGN));
        match value {
            Some(value) => drop(model.values.insert(symbol.id(), value)),
            // The objective has a root that is missing here, or needs a function that the model lacks.
            None => model = self.model(&terms)?.ok_or(Stop::GaveUp)?,
        }
        Ok(Descent { cost: symbol, objective: cost.clone(), terms, direction, model, floor: None })
    }

    /// The infimum of the cost. If it is attained, the descent's model attains it.
    pub fn descend(&mut self, descent: &mut Descent) -> Limited<Infimum> {
        let graph = self.context.graph;
        let fixed = self.fix_exponents(&descent.terms)?;
        let terms = [fixed.terms, fixed.equations].concat();
        let problem = self.problem(&terms)?;
        let has = |features: Features| terms.iter().any(|term| term.has(features));
        let can_slice = !(has(Features::POWER) || (problem.has_doubt && has(Features::THEORIES)));
        let formula = graph.and([problem.sufficient, problem.congruence(graph)?]);
        if can_slice && !problem.has_doubt && problem.integers.is_empty() {
            let vars = graph.free_vars(formula).iter();
            let known = vars.filter_map(|&var| Some((var, descent.model.value(self.lowering.symbol(var)?)))).collect();
            let first = Candidate { value: descent.best(), assignment: known };
            let standing = Standing::new(descent.direction, first);
            let infimum = self.minimise(descent, formula, &problem, &standing);
            descent.floor = standing.floor();
            return infimum;
        }
        let mut step = Rational::ONE;
        let mut earlier = descent.model.clone();
        for count in 0..STEPS {
            if descent.floor.is_none() && count.is_power_of_two() && self.goes_on_for_ever(descent, &earlier)? {
                return Ok(Infimum::Unbounded);
            }
            earlier = descent.model.clone();
            let local = if can_slice {
                self.minimise_slice(descent, formula, &problem)?
            } else {
                Infimum::Attained(descent.best())
            };
            let (bound, signs) = match &local {
                Infimum::Unbounded => return Ok(local),
                Infimum::Attained(value) => (value, Signs::LT),
                Infimum::Approached(value) => (value, Signs::LE),
            };
            if self.leap(descent, bound, &mut step)? {
                continue;
            }
            let is_better = Term::compare(&descent.cost, signs, &Term::constant(bound, Sort::Real)?);
            if !self.improve(descent, is_better)? {
                return Ok(local);
            }
        }
        Err(Stop::GaveUp)
    }

    /// Whether the step from an earlier model to the best can be repeated without end, each time gaining as much.
    fn goes_on_for_ever(&mut self, descent: &Descent, earlier: &Interpretation) -> Limited<bool> {
        let repeats = Term::symbol("repeats", Sort::Int);
        let along = |symbol: &Term| {
            let sort = symbol.sort();
            let last = descent.model.value(symbol);
            let start = Term::constant(&last, sort)?;
            let before = earlier.value(symbol);
            let (Some(last), Some(before), Sort::Int | Sort::Real) = (last.rational(), before.rational(), sort) else {
                return Ok(start);
            };
            let stride = Term::number_of(sort, last - before);
            Ok(Term::new(Op::Add, [start, Term::new(Op::Mul, [stride, repeats.clone().coerced(sort)])]))
        };
        let earlier_cost = earlier.value(&descent.cost);
        let best = descent.best();
        if earlier_cost.rational().zip(best.rational()).is_none_or(|(before, last)| last >= before) {
            return Ok(false);
        }
        let constraints = descent.terms[..descent.terms.len() - 1].iter().cloned();
        let claim = Term::all(constraints.chain([Term::compare(&descent.objective, Signs::LE, &descent.cost)]));
        let symbols = claim.free_symbols();
        let claim = claim.substitute(&symbols, &symbols.iter().map(along).collect::<Limited<Vec<Term>>>()?)?;
        let exception = [repeats.has_sign(Signs::GE), claim.negated()];
        Ok(matches!(budget::attempt(RAY_WORK, || self.model(&exception))?, Some(None)))
    }

    /// Whether some model has a cost far below `bound`. Steps grow until a floor is known, and then halve the gap.
    fn leap(&mut self, descent: &mut Descent, bound: &Real, step: &mut Rational) -> Limited<bool> {
        let near = Rational::from(bound.floor()?);
        if let Some(floor) = &descent.floor {
            *step = Rational::from((&(&near - floor) * &Rational::dyadic(&Integer::ONE, -1)).floor());
        }
        if *step < Rational::ONE {
            return Ok(false);
        }
        let target = &near - step;
        *step = &*step + step;
        let is_reached =
            self.improve(descent, Term::compare(&descent.cost, Signs::LT, &Term::number(target.clone())))?;
        if !is_reached {
            descent.floor = Some(target);
        }
        Ok(is_reached)
    }

    /// Moves to a model in which a condition holds too, if there is one.
    fn improve(&mut self, descent: &mut Descent, condition: Term) -> Limited<bool> {
        let Some(model) = self.model(&[&descent.terms[..], &[condition]].concat())? else { return Ok(false) };
        descent.model = model;
        Ok(true)
    }

    /// The infimum over the solutions whose integers are those of one that is as good as the best.
    fn minimise_slice(&mut self, descent: &mut Descent, formula: Formula, problem: &Problem) -> Limited<Infimum> {
        let graph = self.context.graph;
        let cost = self.lowering.var(graph, &descent.cost);
        let is_as_good =
            self.problem(&[Term::compare(&descent.cost, Signs::LE, &Term::constant(&descent.best(), Sort::Real)?)])?;
        let Some(assignment) = self.assignment(graph.and([formula, is_as_good.necessary]), problem)? else {
            return Ok(Infimum::Attained(descent.best()));
        };
        let value = |var| assignment.get(&var).cloned().unwrap_or_else(|| 0.into());
        let mut parts = vec![formula];
        for &var in &problem.integers {
            parts.push(graph.compare(&Poly::var(var) - &Poly::constant(value(var).floor()?), Signs::EQ));
        }
        let standing =
            Standing::of_part(descent.direction, Candidate { value: value(cost), assignment: assignment.clone() });
        self.minimise(descent, graph.and(parts), problem, &standing)
    }

    /// The infimum over a formula in reals, each of whose solutions is a model.
    fn minimise(
        &mut self,
        descent: &mut Descent,
        formula: Formula,
        problem: &Problem,
        standing: &Standing,
    ) -> Limited<Infimum> {
        let cost = self.lowering.var(self.context.graph, &descent.cost);
        budget::log(1, format_args!("optimising"));
        let outcome = Goal { context: self.context, formula, cost, standing }.minimise();
        // A limit may come at any of the steps below, too.
        budget::with_grace(|| self.adopt(descent, formula, problem, standing.best().assignment));
        let minimum = outcome?;
        if let Infimum::Attained(value) | Infimum::Approached(value) = &minimum.infimum {
            let floor = value.enclosure().lower;
            if floor.is_finite() {
                standing.raise_floor(Rational::from_float(floor))?;
            }
        }
        if let Some(assignment) = minimum.assignment {
            self.adopt(descent, formula, problem, assignment)?;
        }
        if let Infimum::Attained(value) = &minimum.infimum
            && value.compare(&descent.best())?.is_ne()
            && !self.improve(descent, descent.cost.equals(&Term::constant(value, Sort::Real)?))?
        {
            return Err(Stop::FailedCheck);
        }
        Ok(minimum.infimum)
    }

    /// Checks a solution and keeps it, if it is better than the best.
    fn adopt(
        &mut self,
        descent: &mut Descent,
        formula: Formula,
        problem: &Problem,
        assignment: Assignment,
    ) -> Limited<()> {
        let mut model = self.interpretation(formula, problem, assignment)?;
        if model.value(&descent.cost).compare(&descent.best())?.is_lt() {
            if problem.has_doubt {
                model.complete(&descent.terms);
            }
            descent.model = self.checked(model, &descent.terms)?.ok_or(Stop::FailedCheck)?;
        }
        Ok(())
    }
}
