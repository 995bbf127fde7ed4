//! Objectives and soft constraints.

use super::{Error, Solver};
use crate::algebra::Rational;
use crate::optimise::Direction;
use crate::term::{BoolTerm, Op, RealTerm, Term};
use num_rational::BigRational;

/// An objective, or one soft constraint's part of one.
#[derive(Clone)]
pub(super) struct Objective {
    pub term: Term,
    pub direction: Direction,
    /// The soft constraints of one group add up to one objective.
    group: Option<String>,
}

impl Objective {
    /// What is minimised.
    pub fn cost(&self) -> Term {
        match self.direction {
            Direction::Minimise => self.term.clone(),
            Direction::Maximise => Term::new(Op::Neg, [self.term.clone()]),
        }
    }
}

impl Solver {
    /// The terms of all objectives and soft constraints.
    pub(crate) fn objective_terms(&self) -> impl Iterator<Item = &Term> {
        self.objectives.iter().map(|objective| &objective.term)
    }

    /// Adds an objective for the following checks. By default each breaks the ties of those before it.
    pub fn minimize(&mut self, objective: impl Into<RealTerm>) -> Result<(), Error> {
        self.add_objective(Objective { term: objective.into().0, direction: Direction::Minimise, group: None })
    }

    /// Like [`Solver::minimize`].
    ///
    /// ```
    /// use lpcad_smt::{Optimum, Solver};
    ///
    /// let mut solver = Solver::new();
    /// let x = solver.real("x");
    /// let y = solver.real("y");
    /// solver.assert((x.pow(2) + y.pow(2)).le(2))?;
    /// solver.maximize(&x + &y)?;
    /// solver.check();
    /// assert!(matches!(solver.optima()?, [Optimum::Attained(best)] if best.to_f64() == 2.0));
    /// # Ok::<(), lpcad_smt::Error>(())
    /// ```
    pub fn maximize(&mut self, objective: impl Into<RealTerm>) -> Result<(), Error> {
        self.add_objective(Objective { term: objective.into().0, direction: Direction::Maximise, group: None })
    }

    /// Adds a formula that may be false at a price. The weights of a group's false formulas add up to
    /// an objective that is minimised, which has the place of the group's first formula.
    pub fn assert_soft(
        &mut self,
        formula: impl Into<BoolTerm>,
        weight: &BigRational,
        group: &str,
    ) -> Result<(), Error> {
        let term = formula.into().0.select(Term::number(0), Term::number(Rational::from(weight)));
        self.add_objective(Objective { term, direction: Direction::Minimise, group: Some(group.into()) })
    }

    fn add_objective(&mut self, objective: Objective) -> Result<(), Error> {
        Error::check_term(&objective.term)?;
        self.objectives.push(objective);
        self.verdict = None;
        Ok(())
    }

    /// The objectives, with each group of soft constraints as one.
    pub(super) fn merged_objectives(&self) -> Vec<Objective> {
        let mut groups: Vec<(&Objective, Vec<Term>)> = Vec::new();
        for objective in &self.objectives {
            match groups.iter_mut().find(|(first, _)| first.group.is_some() && first.group == objective.group) {
                Some((_, summands)) => summands.push(objective.term.clone()),
                None => groups.push((objective, vec![objective.term.clone()])),
            }
        }
        groups
            .into_iter()
            .map(|(first, summands)| Objective { term: Term::new(Op::Add, summands), ..first.clone() })
            .collect()
    }
}
