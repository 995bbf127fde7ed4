//! Real terms as polynomials, in a few cases.

use super::definitions::{Definition, Place};
use super::{Lowering, Scaled};
use crate::algebra::{Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Formula, Graph};
use crate::term::{Op, Sort, Term};

/// The most cases that a term is split into. A variable costs cells more than a few cases do.
const CASE_LIMIT: usize = 8;

/// The value of a term under a condition. Exactly one of a term's cases holds.
#[derive(Clone)]
pub(super) struct Case {
    pub guard: Formula,
    pub value: Scaled,
}

fn only(value: Scaled) -> Vec<Case> {
    vec![Case { guard: Formula::TRUE, value }]
}

impl Lowering {
    pub(super) fn cases(&mut self, graph: &Graph, term: &Term) -> Limited<Vec<Case>> {
        if term.is_polynomial() {
            return self.expanded(graph, term).map(only);
        }
        budget::step(80)?;
        if let Some(known) = self.values.get(&term.id()) {
            return Ok(known.clone());
        }
        let cases = budget::deep(|| self.split(graph, term))?;
        if term.is_shared() {
            self.values.insert(term.id(), cases.clone());
        }
        Ok(cases)
    }

    /// The value of a term in one case.
    pub(super) fn single(&mut self, graph: &Graph, term: &Term) -> Limited<Scaled> {
        let cases = self.cases(graph, term)?;
        let value = self.named(graph, cases)?;
        if term.is_shared() && !term.is_polynomial() {
            self.values.insert(term.id(), only(value.clone()));
        }
        Ok(value)
    }

    fn split(&mut self, graph: &Graph, term: &Term) -> Limited<Vec<Case>> {
        match (term.op(), term.args()) {
            (Op::Ite, [condition, then, otherwise]) => self.choice(graph, condition, then, otherwise),
            (Op::Root(_) | Op::DistinctRoot(_), _) => self.root(graph, term).map(only),
            (Op::Apply(function), args) => self.application(graph, function, args).map(only),
            (op @ (Op::Add | Op::Mul), _) => self.combinations(graph, op, &term.operands()),
            (op, args) => self.combinations(graph, op, &args.iter().collect::<Vec<_>>()),
        }
    }

    fn choice(&mut self, graph: &Graph, condition: &Term, then: &Term, otherwise: &Term) -> Limited<Vec<Case>> {
        let condition = self.formula(graph, condition)?;
        let mut cases = Vec::new();
        for (condition, branch) in [(condition, then), (!condition, otherwise)] {
            for Case { guard, value } in self.cases(graph, branch)? {
                cases.push(Case { guard: graph.and([condition, guard]), value });
            }
        }
        cases.retain(|case| case.guard != Formula::FALSE);
        if cases.len() > CASE_LIMIT { self.named(graph, cases).map(only) } else { Ok(cases) }
    }

    /// An operation on each combination of the cases of its operands.
    fn combinations(&mut self, graph: &Graph, op: &Op, operands: &[&Term]) -> Limited<Vec<Case>> {
        let mut operands = operands.iter().map(|arg| self.cases(graph, arg)).collect::<Limited<Vec<_>>>()?;
        if operands.iter().fold(1usize, |count, cases| count.saturating_mul(cases.len())) > CASE_LIMIT {
            for cases in &mut operands {
                *cases = only(self.named(graph, std::mem::take(cases))?);
            }
        }
        let mut combined = Vec::new();
        for mut number in 0..operands.iter().map(Vec::len).product() {
            let mut guard = Formula::TRUE;
            let mut values = Vec::with_capacity(operands.len());
            for cases in &operands {
                let case = &cases[number % cases.len()];
                number /= cases.len();
                if case.guard != Formula::TRUE {
                    guard = graph.and([guard, case.guard]);
                }
                values.push(&case.value);
            }
            if guard != Formula::FALSE {
                combined.push(Case { guard, value: self.operate(graph, op, &values)? });
            }
        }
        Ok(combined)
    }

    pub(super) fn operate(&mut self, graph: &Graph, op: &Op, values: &[&Scaled]) -> Limited<Scaled> {
        let result = match (op, values) {
            (Op::Neg, [value]) => Scaled::new(-&value.poly, value.scale.clone()),
            (Op::Pow(exponent), [base]) => Scaled::new(base.poly.pow(*exponent)?, base.scale.pow(*exponent)),
            (Op::Div, [dividend, divisor]) => self.division(graph, dividend, divisor)?,
            (Op::Quotient, [dividend, divisor]) => self.whole_division(graph, dividend, divisor)?,
            (Op::Radical(degree), [radicand]) => self.radical(graph, radicand, *degree)?,
            (Op::Mul, [first, second, rest @ ..]) => {
                rest.iter().try_fold(first.times(second)?, |all, next| all.times(next))?
            }
            _ => Scaled::sum(values.iter().copied().cloned().collect()),
        };
        Ok(result.needing_roots_of(values))
    }

    /// One value in place of several cases: a new variable.
    fn named(&mut self, graph: &Graph, mut cases: Vec<Case>) -> Limited<Scaled> {
        if cases.len() == 1 {
            return Ok(cases.swap_remove(0).value);
        }
        let is_whole =
            |value: &Scaled| value.scale.is_one() && value.poly.vars().iter().all(|var| self.integers.contains(var));
        let sort = if cases.iter().all(|case| is_whole(&case.value)) { Sort::Int } else { Sort::Real };
        let var = self.fresh_var(graph, sort);
        let mut parts = Vec::new();
        for Case { guard, value } in &cases {
            // A root must exist, and a divisor is in doubt, only in its own case.
            let equation = self.enclosed(graph, graph.compare(Scaled::var(var).minus(value), Signs::EQ), &[value])?;
            parts.push(graph.or([!*guard, equation]));
        }
        let formula = graph.and(parts);
        let may_be_missing = cases.iter().any(|case| !case.value.roots.is_empty());
        let place = if may_be_missing { Place::Atom } else { self.place_for(graph.free_vars(formula)) };
        self.define(var, Definition { formula, place, doubt: Formula::FALSE, inputs: Vec::new(), application: None });
        let roots: Vec<Var> = if may_be_missing { vec![var] } else { Vec::new() };
        Ok(Scaled { roots, ..Scaled::var(var) })
    }
}
