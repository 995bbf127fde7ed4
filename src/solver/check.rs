//! Satisfiability, and models.

use super::workspace::Problem;
use super::{Error, Solver, Verdict};
use crate::algebra::{Poly, Real, Signs, Var};
use crate::budget::{self, Limited, Stop};
use crate::cell::{IndexedRoot, Point};
use crate::formula::{Assignment, Formula, Graph, RootConstraint};
use crate::lpcad::{Lpcad, Projection};
use crate::portfolio::Engine;
use crate::term::{BoolTerm, Division, Evaluator, Interpretation, RealTerm, Sort, Term, Value};
use rustc_hash::FxHashSet;

/// The work that is spent on trying the last model.
const REUSE_WORK: u64 = 20_000_000;

impl Solver {
    /// Decides whether the assertions have a solution, and optimises the objectives if so.
    pub fn check(&mut self) -> Verdict {
        self.check_assuming(&[])
    }

    /// Like [`Solver::check`], with further formulas that hold for this check only.
    pub fn check_assuming(&mut self, assumptions: &[BoolTerm]) -> Verdict {
        let terms: Vec<Term> = self.assertions.iter().chain(assumptions.iter().map(|term| &term.0)).cloned().collect();
        let start = budget::spent();
        self.statistics.start_check();
        let is_sat = self.limited(|solver| {
            if assumptions.iter().any(|term| term.0.excess().is_some()) {
                return Err(Stop::TooLarge);
            }
            let is_sat = solver.last_model_satisfies(&terms)? || solver.find_model(&terms)?;
            solver.optima = if is_sat { solver.optimise(terms)? } else { Vec::new() };
            Ok(is_sat)
        });
        self.effort = budget::spent() - start;
        *self
            .verdict
            .insert(is_sat.map_or_else(Verdict::Unknown, |is_sat| if is_sat { Verdict::Sat } else { Verdict::Unsat }))
    }

    fn last_model_satisfies(&mut self, terms: &[Term]) -> Limited<bool> {
        let is_auto = self.options.engine == Engine::Auto && self.options.projection == Projection::Auto;
        let Some(model) = self.model.as_ref().filter(|_| is_auto) else { return Ok(false) };
        // A quantifier ends the try, since it costs as much as a search.
        let mut evaluator = Evaluator::new(model, |_: &Term| Err(Stop::SliceOver));
        let all_hold = || terms.iter().rev().try_fold(true, |all, term| Ok(all && evaluator.truth(term)?));
        Ok(budget::slice(REUSE_WORK, all_hold)? == Some(true) && evaluator.unlisted_dividend.is_none())
    }

    /// Searches for a model of the terms, checks it against them, and keeps it.
    pub(super) fn find_model(&mut self, terms: &[Term]) -> Limited<bool> {
        let Some(model) = self.search(terms)? else { return Ok(false) };
        self.keep_model(terms, model)?;
        Ok(true)
    }

    /// Checks a model against the terms, and keeps it.
    pub(super) fn keep_model(&mut self, terms: &[Term], mut model: Interpretation) -> Limited<()> {
        let mut evaluator = Evaluator::new(&model, |quantifier: &Term| self.decide_in(&model, quantifier));
        for term in terms {
            if !evaluator.truth(term)? {
                return Err(Stop::FailedCheck);
            }
        }
        let unlisted = evaluator.unlisted_dividend;
        model.zero_quotients.extend(unlisted.map(|dividend| (dividend, 0.into())));
        self.model = Some(model);
        Ok(())
    }

    /// A model of the terms that is not checked yet.
    pub(super) fn search(&mut self, terms: &[Term]) -> Limited<Option<Interpretation>> {
        self.workspace.vars(&self.constants);
        let problem = self.workspace.problem(terms)?;
        let found = self.solve_with_congruence(problem.sufficient, &problem.divisions)?;
        match found {
            _ if problem.necessary == problem.sufficient => Ok(found),
            // The model must say that every quotient by zero is 0.
            Some(model) => Ok(Some(Interpretation { zero_quotients: vec![(0.into(), 0.into())], ..model })),
            None => self
                .solve_with_congruence(problem.necessary, &problem.divisions)?
                .map_or(Ok(None), |_| Err(Stop::GaveUp)),
        }
    }

    pub(super) fn solve(&mut self, formula: Formula) -> Limited<Option<Assignment>> {
        let settings = self.workspace.settings(&self.options, &self.constants);
        self.workspace.context(&settings, &self.statistics).solve(formula)
    }

    /// Most models divide nothing by zero, so congruence is added only where one violates it.
    fn solve_with_congruence(
        &mut self,
        mut formula: Formula,
        divisions: &[Division],
    ) -> Limited<Option<Interpretation>> {
        while let Some(assignment) = self.solve(formula)? {
            let graph = &self.workspace.graph;
            let (mut listed, mut violated) = (Vec::<(&Division, Real, Real)>::new(), Vec::new());
            for division in divisions {
                let Some([dividend, quotient]) = by_zero(graph, division, &assignment)? else { continue };
                let mut is_new = true;
                for (other, same_dividend, other_quotient) in &listed {
                    if dividend.compare(same_dividend)?.is_eq() {
                        is_new = false;
                        violated.extend(
                            quotient.compare(other_quotient)?.is_ne().then(|| division.congruence(other, graph)),
                        );
                    }
                }
                listed.extend(is_new.then_some((division, dividend, quotient)));
            }
            if violated.is_empty() {
                let values = self.workspace.lowering.symbol_values(&assignment);
                return Ok(Some(Interpretation {
                    values,
                    zero_quotients: listed.into_iter().map(|(_, a, b)| (a, b)).collect(),
                }));
            }
            formula = graph.and(violated.into_iter().chain([formula]));
        }
        Ok(None)
    }

    /// The truth of a quantifier in a model: a search of its own, with the free symbols fixed.
    fn decide_in(&mut self, model: &Interpretation, quantifier: &Term) -> Limited<bool> {
        let Problem { sufficient, necessary, divisions } = self.workspace.problem([quantifier])?;
        let symbols = quantifier.free_symbols();
        let (vars, graph) = (self.workspace.vars(&symbols), &self.workspace.graph);
        let mut parts = vec![sufficient];
        for (symbol, var) in symbols.iter().zip(vars) {
            parts.push(has_value(graph, var, model.values.get(&symbol.id()).unwrap_or(&0.into()))?);
        }
        let mut table = model.zero_quotients.clone();
        table.retain(|(_, quotient)| quotient.rational().is_none_or(|quotient| !quotient.is_zero()));
        if necessary != sufficient && !table.is_empty() {
            return Err(Stop::GaveUp);
        }
        for division in &divisions {
            let dividend = graph.fresh_var(false);
            parts.push(
                graph.compare(
                    &Poly::var(dividend).scaled(&division.dividend.scale) - &division.dividend.poly,
                    Signs::EQ,
                ),
            );
            let mut lookup = division.zero_convention(graph);
            for (listed, quotient) in &table {
                lookup = graph.ite(
                    has_value(graph, dividend, listed)?,
                    has_value(graph, division.quotient, quotient)?,
                    lookup,
                );
            }
            parts.push(graph.or([!division.is_undefined, lookup]));
        }
        let formula = graph.and(parts);
        Ok(self.solve(formula)?.is_some())
    }

    pub(crate) fn current_model(&self) -> Result<&Interpretation, Error> {
        self.model.as_ref().filter(|_| self.verdict == Some(Verdict::Sat)).ok_or(Error::NoModel)
    }

    /// The values of terms in the model; a Boolean is 1 or 0.
    pub(crate) fn values(&mut self, terms: &[Term]) -> Result<Vec<Value>, Error> {
        self.current_model()?;
        terms.iter().try_for_each(Error::check_size)?;
        let model = self.model.take().unwrap_or_default();
        let values = self.limited(|solver| {
            let mut evaluator = Evaluator::new(&model, |quantifier: &Term| solver.decide_in(&model, quantifier));
            let value = |term: &Term| match term.sort() {
                Sort::Bool => Value::of(&i64::from(evaluator.truth(term)?).into()).map(Some),
                Sort::Real => evaluator.value(term)?.as_ref().map(Value::of).transpose(),
            };
            terms.iter().map(value).collect::<Limited<Option<Vec<Value>>>>()
        });
        self.model = Some(model);
        values?.ok_or(Error::MissingRoot)
    }

    /// Each number that the model divides by zero, with the quotient.
    pub(crate) fn zero_quotients(&mut self) -> Result<Vec<[Value; 2]>, Error> {
        let table = self.current_model()?.zero_quotients.clone();
        Ok(self.limited(|_| {
            table.iter().map(|(dividend, quotient)| Ok([Value::of(dividend)?, Value::of(quotient)?])).collect()
        })?)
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

/// The dividend and the quotient, if the assignment makes this a division by zero.
fn by_zero(graph: &Graph, division: &Division, assignment: &Assignment) -> Limited<Option<[Real; 2]>> {
    let value = |var: Var| assignment.get(&var).cloned().unwrap_or_else(|| 0.into());
    let vars: FxHashSet<Var> =
        graph.free_vars(division.is_undefined).iter().copied().chain(division.dividend.poly.vars()).collect();
    let mut lpcad = Lpcad::new(graph, Projection::Auto);
    vars.into_iter().try_for_each(|var| lpcad.fix(var, &value(var)))?;
    if !lpcad.solve(division.is_undefined)? {
        return Ok(None);
    }
    let (point, unknown) = (&mut Point::new(graph.store()), division.quotient);
    division.dividend.poly.vars().into_iter().try_for_each(|var| point.push(var, &value(var)))?;
    let poly = graph.store().intern(&Poly::var(unknown).scaled(&division.dividend.scale) - &division.dividend.poly);
    Ok(IndexedRoot { poly, index: 1 }.value(point, unknown)?.map(|dividend| [dividend, value(unknown)]))
}

/// The formula that gives a variable one value.
pub(super) fn has_value(graph: &Graph, var: Var, value: &Real) -> Limited<Formula> {
    if graph.is_bool(var) {
        return Ok(graph.boolean(var).negated_if(!Signs::GT.contains(value.sign()?)));
    }
    let (minimal, index) = value.minimal_form()?;
    let poly = graph.store().intern(Poly::from_univariate(&minimal, var));
    Ok(match minimal.degree() {
        1 => graph.constrain(poly, Signs::EQ),
        _ => graph.compare_root(RootConstraint {
            var,
            signs: Signs::EQ,
            root: IndexedRoot { poly, index: index as u32 + 1 },
        }),
    })
}
