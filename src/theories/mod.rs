//! Deciding terms. Functions, integers and other theories are reduced here to questions about reals,
//! one file for each, so that the engines need to know nothing of them.
//!
//! Each reduction only ever drops constraints or adds true ones, so `unsat` carries over. A model
//! counts once it has been checked against the terms as they were written.

mod axioms;
mod classes;
mod diophantine;
mod exponents;
mod foreign;
mod functions;
mod integers;
mod lattice;
mod matching;
mod minimum;
mod residues;
mod rounds;
mod triggers;

pub use exponents::Fixed;
pub use minimum::Descent;

use crate::algebra::Real;
use crate::budget::{self, Limited, Stop};
use crate::formula::{Assignment, Formula};
use crate::lower::{Lowering, Problem};
use crate::portfolio::Context;
use crate::term::{Evaluator, Features, Function, Interpretation, Op, Row, Term};
use integers::Integers;

/// Decides terms.
pub struct Decider<'c> {
    /// The engines.
    pub context: Context<'c>,
    /// The terms that are lowered into the graph of the context.
    pub lowering: &'c mut Lowering,
    /// After giving up: the term that stood in the way.
    pub obstacle: Option<Term>,
    /// After giving up: a model of the reductions, which may not be one of the terms.
    pub candidate: Option<Interpretation>,
}

impl<'c> Decider<'c> {
    /// A decider that has not given up yet.
    pub fn new(context: Context<'c>, lowering: &'c mut Lowering) -> Decider<'c> {
        Decider { context, lowering, obstacle: None, candidate: None }
    }

    /// The conjunction of some terms as a formula.
    pub fn problem(&mut self, terms: &[Term]) -> Limited<Problem> {
        self.lowering.problem(self.context.graph, terms)
    }

    /// A checked model of the terms, if there is one.
    pub fn model(&mut self, terms: &[Term]) -> Limited<Option<Interpretation>> {
        if terms.iter().any(|term| term.has(Features::THEORIES)) {
            return self.by_rounds(terms);
        }
        let problem = self.problem(terms)?;
        budget::log(1, format_args!("searching"));
        if let Some(mut model) = self.solve(problem.sufficient, &problem)? {
            if problem.has_doubt {
                model.complete(terms);
            }
            return self.checked(model, terms)?.map(Some).ok_or(Stop::FailedCheck);
        }
        if problem.has_doubt { self.by_rounds(terms) } else { Ok(None) }
    }

    /// The model, if every term holds in it. It gets a table for each function that this needed.
    pub fn checked(&mut self, mut model: Interpretation, terms: &[Term]) -> Limited<Option<Interpretation>> {
        budget::log(1, format_args!("checking a model"));
        let mut decide = |quantifier: &Term| self.holds_in(&model, quantifier);
        let mut evaluator = Evaluator::with_quantifiers(&model, &mut decide);
        for term in terms {
            if !evaluator.truth(term)? {
                return Ok(None);
            }
        }
        let unlisted: Vec<(Function, Row)> = evaluator.unlisted.into_iter().collect();
        for (function, row) in unlisted {
            model.tables.entry(function).or_default().push(row);
        }
        Ok(Some(model))
    }

    /// The truth of a quantifier in a model.
    pub fn holds_in(&mut self, model: &Interpretation, quantifier: &Term) -> Limited<bool> {
        Ok(self.witness(model, quantifier)?.is_some())
    }

    /// Values for a quantifier's variables that satisfy its body in a model: a search of its own.
    fn witness(&mut self, model: &Interpretation, quantifier: &Term) -> Limited<Option<Vec<Real>>> {
        let closed = model.applied_to(quantifier)?;
        debug_assert_eq!(*closed.op(), Op::Exists);
        let unknowns: Vec<Term> = closed.bound_symbols().iter().map(Term::twin).collect();
        let body = [closed.body().substitute(closed.bound_symbols(), &unknowns)?];
        let found = if body[0].has(Features::THEORIES) {
            Decider::new(self.context, self.lowering).model(&body)?
        } else {
            let problem = self.problem(&body)?;
            let graph = self.context.graph;
            self.solve(graph.and([problem.sufficient, problem.zero_convention(graph)]), &problem)?
        };
        Ok(found.map(|values| unknowns.iter().map(|unknown| values.value(unknown)).collect()))
    }

    /// A solution of one of a problem's formulas in which applications are congruent and integers whole.
    pub fn solve(&self, formula: Formula, problem: &Problem) -> Limited<Option<Interpretation>> {
        self.assignment(formula, problem)?
            .map(|assignment| self.interpretation(formula, problem, assignment))
            .transpose()
    }

    fn assignment(&self, formula: Formula, problem: &Problem) -> Limited<Option<Assignment>> {
        let context = self.context;
        let graph = context.graph;
        if problem.applications.is_empty() && problem.integers.is_empty() {
            return context.solve(formula);
        }
        let integers = Integers::new(graph, formula, &problem.integers)?;
        let judge = |assignment: &Assignment| match integers.branches(assignment)? {
            branches if branches.is_empty() => functions::violations(graph, problem, assignment),
            branches => Ok(branches),
        };
        // Most models divide nothing by zero.
        let is_everywhere = problem.applications.iter().any(|application| application.applies == Formula::TRUE);
        if is_everywhere || !problem.integers.is_empty() {
            context.solve_with_lemmas(integers.formula, &judge)
        } else {
            context.solve_with_few_lemmas(integers.formula, &judge)
        }
    }

    /// The model for a solution of a formula that violates no congruence of a problem.
    fn interpretation(&self, formula: Formula, problem: &Problem, assignment: Assignment) -> Limited<Interpretation> {
        functions::interpretation(self.context.graph, self.lowering, formula, problem, assignment)
    }
}
