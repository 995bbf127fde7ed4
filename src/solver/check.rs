//! Satisfiability, and models.

use super::{Error, Solver, Unknown, Verdict};
use crate::algebra::Real;
use crate::budget::{self, Limited, Stop};
use crate::lpcad::Projection;
use crate::portfolio::Engine;
use crate::term::{BoolTerm, Evaluator, Features, Interpretation, RealTerm, Smtlib, Term, Value};
use crate::theories::Decider;

/// The work that is spent on trying the last model, which is about that of a small search.
const REUSE_WORK: u64 = 20_000_000;

impl Solver {
    /// Decides whether the assertions have a solution, and optimises the objectives if so.
    pub fn check(&mut self) -> Verdict {
        self.check_assuming(&[])
    }

    /// Like [`Solver::check`], with further formulas that hold for this check only.
    pub fn check_assuming(&mut self, assumptions: &[BoolTerm]) -> Verdict {
        let assumptions: Vec<Term> = assumptions.iter().map(|term| term.0.clone()).collect();
        let text = |terms: &[Term]| terms.iter().map(|term| Smtlib(term).to_string()).collect::<Vec<_>>();
        // A front goes on only while the question stays the same, and starts again after its end.
        let is_same = || text(&assumptions) == text(&self.assumptions);
        if !self.trades_off() || matches!(self.verdict, None | Some(Verdict::Unsat)) || !is_same() {
            self.front.exclusions.clear();
        }
        self.assumptions = assumptions;
        let terms = [&self.assertions[..], &self.assumptions, &self.front.exclusions].concat();
        let start = budget::spent();
        self.statistics.start_check();
        self.obstacle = None;
        self.has_model = false;
        self.optima.clear();
        self.optimal_models.clear();
        self.unfinished = None;
        let is_sat = self.limited(|solver| {
            if solver.assumptions.iter().any(|term| Error::check_term(term).is_err()) {
                return Err(Stop::TooLarge);
            }
            solver.has_model = solver.last_model_satisfies(&terms)? || solver.find_divided_model(&terms)?;
            if solver.has_model {
                solver.optimise(terms)?;
            }
            Ok(solver.has_model)
        });
        self.effort = budget::spent() - start;
        if is_sat.is_err() {
            self.statistics.forget_winner();
        }
        *self.verdict.insert(match is_sat {
            Ok(true) => Verdict::Sat,
            Ok(false) => Verdict::Unsat,
            Err(reason) => Verdict::Unknown(reason),
        })
    }

    fn last_model_satisfies(&mut self, terms: &[Term]) -> Limited<bool> {
        let is_auto = self.options.engine == Engine::Auto && self.options.projection == Projection::Auto;
        let Some(model) = self.model.as_ref().filter(|_| is_auto) else { return Ok(false) };
        if terms.iter().any(|term| term.has(Features::FOREIGN)) {
            return Ok(false);
        }
        // A quantifier ends the try, since it costs as much as a search.
        let mut evaluator = Evaluator::new(model);
        let all_hold = || terms.iter().rev().try_fold(true, |all, term| Ok(all && evaluator.truth(term)?));
        Ok(budget::attempt(REUSE_WORK, all_hold)? == Some(true) && evaluator.unlisted.is_empty())
    }

    /// Runs a task that decides terms under the options.
    pub(super) fn deciding<T>(&mut self, task: impl FnOnce(&mut Decider<'_>) -> T) -> T {
        let settings = self.workspace.settings(&self.options, &self.constants);
        // Variables are numbered as the constants were declared, whichever terms come first.
        self.workspace.vars(&self.constants);
        task(&mut self.workspace.decider(&settings, &self.statistics))
    }

    /// Searches for a checked model of the terms, and keeps it.
    pub(super) fn find_model(&mut self, terms: &[Term]) -> Limited<bool> {
        let (found, obstacle, candidate) =
            self.deciding(|decider| (decider.model(terms), decider.obstacle.take(), decider.candidate.take()));
        if let (Err(Stop::GaveUp), Some(candidate)) = (&found, candidate) {
            self.model = Some(candidate);
            self.has_model = true;
        }
        self.obstacle = obstacle;
        let Some(model) = found? else { return Ok(false) };
        self.model = Some(model);
        Ok(true)
    }

    /// After a check that gave up as incomplete: the term that stood in the way, if there is one.
    pub(crate) fn obstacle(&self) -> Option<&Term> {
        self.obstacle.as_ref().filter(|_| self.verdict == Some(Verdict::Unknown(Unknown::Incomplete)))
    }

    pub(crate) fn current_model(&self) -> Result<&Interpretation, Error> {
        self.model.as_ref().filter(|_| self.has_model && self.verdict.is_some()).ok_or(Error::NoModel)
    }

    /// The values of terms in the model; a Boolean is 1 or 0.
    pub(crate) fn values(&mut self, terms: &[Term]) -> Result<Vec<Value>, Error> {
        self.current_model()?;
        terms.iter().try_for_each(Error::check_term)?;
        if terms.iter().any(|term| term.has(Features::FOREIGN)) {
            return Err(Error::Unsuitable("a term of another theory has no value".into()));
        }
        let model = self.model.take().unwrap_or_default();
        let values = self.limited(|solver| {
            let mut decide = |quantifier: &Term| solver.deciding(|decider| decider.holds_in(&model, quantifier));
            let mut evaluator = Evaluator::with_quantifiers(&model, &mut decide);
            let value = |term: &Term| evaluator.value(term)?.as_ref().map(Value::of).transpose();
            terms.iter().map(value).collect::<Limited<Option<Vec<Value>>>>()
        });
        self.model = Some(model);
        values?.ok_or(Error::MissingRoot)
    }

    /// Numbers of the model as users get them.
    pub(crate) fn exported(&mut self, numbers: &[Real]) -> Result<Vec<Value>, Error> {
        Ok(self.limited(|_| numbers.iter().map(Value::of).collect())?)
    }

    /// The value of a term in the model of the last check.
    pub fn value(&mut self, term: &RealTerm) -> Result<Value, Error> {
        self.values(std::slice::from_ref(&term.0))?.pop().ok_or(Error::NoModel)
    }

    /// The truth of a formula in the model of the last check.
    pub fn holds(&mut self, formula: &BoolTerm) -> Result<bool, Error> {
        Ok(self.values(std::slice::from_ref(&formula.0))?.iter().all(|value| value.to_f64() > 0.0))
    }
}
