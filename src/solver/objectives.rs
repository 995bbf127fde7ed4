//! Exact optima, one objective after another.

use super::{Error, Solver, Verdict};
use crate::algebra::Signs;
use crate::budget::{Limited, Stop};
use crate::cell::Cut;
use crate::term::{RealTerm, Sort, Term, Value};

#[derive(Clone)]
pub(super) struct Objective {
    term: Term,
    is_maximum: bool,
}

/// The best value of an objective.
#[derive(Clone, Debug, PartialEq)]
pub enum Optimum {
    /// The model attains it.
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

impl Solver {
    /// Adds an objective for the following checks. Each objective breaks the ties of those before it.
    pub fn minimize(&mut self, objective: impl Into<RealTerm>) -> Result<(), Error> {
        self.add_objective(Objective { term: objective.into().0, is_maximum: false })
    }

    /// Like [`Solver::minimize`].
    ///
    /// ```
    /// use lpcad_smt::{Optimum, Solver};
    ///
    /// let mut solver = Solver::new();
    /// let (x, y) = (solver.real("x"), solver.real("y"));
    /// solver.assert((x.pow(2) + y.pow(2)).le(2))?;
    /// solver.maximize(&x + &y)?;
    /// solver.check();
    /// assert!(matches!(solver.optima()?, [Optimum::Attained(best)] if best.to_f64() == 2.0));
    /// # Ok::<(), lpcad_smt::Error>(())
    /// ```
    pub fn maximize(&mut self, objective: impl Into<RealTerm>) -> Result<(), Error> {
        self.add_objective(Objective { term: objective.into().0, is_maximum: true })
    }

    fn add_objective(&mut self, objective: Objective) -> Result<(), Error> {
        Error::check_term(&objective.term)?;
        self.objectives.push(objective);
        self.verdict = None;
        Ok(())
    }

    /// The optimum of each objective, after a check that was `sat`.
    pub fn optima(&self) -> Result<&[Optimum], Error> {
        Some(&self.optima[..]).filter(|_| self.verdict == Some(Verdict::Sat)).ok_or(Error::NoModel)
    }

    /// The optima over satisfiable terms. The model ends up attaining those that can be.
    pub(super) fn optimise(&mut self, mut terms: Vec<Term>) -> Limited<Vec<Optimum>> {
        let mut optima = Vec::new();
        for Objective { term, is_maximum } in self.objectives.clone() {
            if !matches!(optima.last(), None | Some(Optimum::Attained(_))) {
                optima.push(Optimum::Undefined);
                continue;
            }
            let level = Term::symbol("objective", Sort::Real);
            terms.push(Term::compare(&level, Signs::EQ, &term));
            let var = self.workspace.vars(std::slice::from_ref(&level))[0];
            if let Some(optimum) = self.linear_optimum(&terms, var, is_maximum)? {
                if let Optimum::Attained(value) = &optimum {
                    terms.push(Term::compare(&level, Signs::EQ, &Term::constant(&value.to_real()?, Sort::Real)?));
                }
                optima.push(optimum);
                continue;
            }
            let levels = self.projected(&terms, &[var])?;
            let settings = self.workspace.settings(&self.options, &self.constants);
            let end = self.workspace.context(&settings, &self.statistics).extreme(levels, var, is_maximum)?;
            optima.push(
                match (end.ok_or_else(|| Stop::impossible("a satisfiable objective has no value"))?, is_maximum) {
                    (Cut::Top, _) => Optimum::PlusInfinity,
                    (Cut::Bottom, _) => Optimum::MinusInfinity,
                    (Cut::Below(value), true) => Optimum::JustBelow(Value::of(&value)?),
                    (Cut::Above(value), false) => Optimum::JustAbove(Value::of(&value)?),
                    (Cut::Above(value) | Cut::Below(value), _) => {
                        terms.push(level.equals(&Term::constant(&value, Sort::Real)?));
                        let value = Value::of(&value)?;
                        if !self.find_model(&terms)? {
                            return Err(Stop::FailedCheck);
                        }
                        Optimum::Attained(value)
                    }
                },
            );
        }
        Ok(optima)
    }
}
