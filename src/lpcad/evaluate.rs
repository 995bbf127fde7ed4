//! The paper's PEval, on the formula graph: the truth at a partial point, and the reason for it.
//!
//! A quantifier is decided by a recursion of its own once its free variables have values, so no
//! prenex form is needed.

use super::memory::{Cause, Finding};
use super::{Course, Goal, Lpcad, Outcome, Projection, Task};
use crate::algebra::Sign;
use crate::budget::{self, Limited};
use crate::caf::Tree;
use crate::cell::Reason;
use crate::formula::{Atom, Formula, Node};
use crate::sorting::Arrange;
use std::rc::Rc;

/// An equation counts as this many times cheaper. It fails almost everywhere, and its sections need few resultants.
const EQUATION_DISCOUNT: f32 = 4.0;
/// A quantifier counts as this many times its body, so that the parts which need no recursion go first.
const QUANTIFIER_PENALTY: f32 = 1000.0;

/// The truth of a formula, if it is decided, and the number of coordinates that this rests on.
#[derive(Clone, Copy)]
struct Evaluation {
    truth: Option<bool>,
    depth: usize,
}

/// The two normal forms of a formula.
pub(super) struct NormalForms {
    conjunctive: Formula,
    disjunctive: Formula,
}

impl Lpcad<'_> {
    /// Evaluates the formula of a task, and counts a leaf if it is decided without a further recursion.
    pub(super) fn evaluate_leaf(&mut self, task: Task<'_>) -> Limited<Option<bool>> {
        if self.projection == Projection::Global && !task.vars.is_empty() {
            return Ok(None);
        }
        let searches = self.searches;
        let truth = self.evaluate(task.formula)?.truth;
        if truth.is_some() && searches == self.searches {
            self.cells += 1;
        }
        Ok(truth)
    }

    fn evaluate(&mut self, formula: Formula) -> Limited<Evaluation> {
        budget::spend(15);
        let summary = |finding: &Finding| Evaluation {
            truth: finding.truth.map(|truth| truth != formula.is_negated()),
            depth: finding.depth,
        };
        if let Some(known) = self.memory.recall(formula, &self.point) {
            return Ok(summary(known));
        }
        let finding = self.examine(formula)?;
        let evaluation = summary(&finding);
        self.memory.record(formula, finding, &self.point);
        Ok(evaluation)
    }

    /// Evaluates the node of a formula, without its negation mark.
    fn examine(&mut self, formula: Formula) -> Limited<Finding> {
        let undecided = Finding { truth: None, cause: Cause::Whole, depth: self.point.depth() };
        match self.graph.node(formula) {
            Node::Atom(atom) => Ok(self.examine_atom(*atom)?.unwrap_or(undecided)),
            Node::And(parts) => {
                let mut whole = Finding { truth: Some(true), cause: Cause::Whole, depth: 0 };
                for &part in self.cheapest_first(formula, parts).iter() {
                    let Evaluation { truth, depth } = budget::deep(|| self.evaluate(part))?;
                    match truth {
                        Some(false) => return Ok(Finding { truth, cause: Cause::Part(part), depth }),
                        Some(true) => whole.depth = whole.depth.max(depth),
                        None => whole = undecided.clone(),
                    }
                }
                Ok(whole)
            }
            Node::Exists(vars, body) => {
                // The body may be decided while its bound variables have no values.
                if self.projection != Projection::Global
                    && let Evaluation { truth: truth @ Some(_), depth } = budget::deep(|| self.evaluate(*body))?
                {
                    return Ok(Finding { truth, cause: Cause::Part(*body), depth });
                }
                let Some(depth) = self.point.level_of(self.graph.free_vars(formula).iter().copied()) else {
                    return Ok(undecided);
                };
                self.searches += 1;
                let mut outcome = self.split(Task { formula: *body, vars: &self.ranked(vars), goal: Goal::Truth })?;
                let trace = outcome.take_trace();
                Ok(Finding { truth: outcome.tree.truth(), cause: Cause::Search(Rc::new(outcome.reason), trace), depth })
            }
        }
    }

    fn examine_atom(&mut self, atom: Atom) -> Limited<Option<Finding>> {
        if let Some(depth) = self.point.poly_level(atom.poly()) {
            return Ok(Some(Finding { truth: Some(atom.holds(&mut self.point)?), cause: Cause::Whole, depth }));
        }
        // Step 2a.
        if let Atom::Sign(constraint) = atom {
            for &(factor, _) in self.point.factors(constraint.poly)? {
                if let Some(depth) = self.point.poly_level(factor)
                    && self.point.vanishes(factor)?
                {
                    let truth = Some(constraint.signs.contains(Sign::Zero));
                    return Ok(Some(Finding { truth, cause: Cause::Factor(factor), depth }));
                }
            }
        }
        Ok(None)
    }

    /// The first false part is the reason, so the order of the parts picks the cheapest one.
    fn cheapest_first(&mut self, formula: Formula, parts: &[Formula]) -> Rc<[Formula]> {
        if let Some(sorted) = &self.memory.entry(formula).parts {
            return sorted.clone();
        }
        let mut sorted = parts.to_vec();
        if self.projection == Projection::Auto {
            sorted.arrange_by_key(|&part| {
                let discount = if self.graph.is_equation(part) { EQUATION_DISCOUNT } else { 1.0 };
                // The bits of floats that are not negative are in the order of their values.
                (self.cost(part) / discount).to_bits()
            });
        }
        self.memory.entry(formula).parts.insert(sorted.into()).clone()
    }

    fn cost(&mut self, formula: Formula) -> f32 {
        if let Some(cost) = self.memory.entry(formula).cost {
            return cost;
        }
        let store = self.graph.store();
        let cost = budget::deep(|| match self.graph.node(formula) {
            Node::Atom(atom) => {
                let degrees = store.degrees(atom.poly()).iter().map(|power| power.exponent as f32).sum::<f32>();
                degrees * store.total_degree(atom.poly()) as f32
            }
            Node::And(parts) => parts.iter().map(|&part| self.cost(part)).sum(),
            Node::Exists(_, body) => QUANTIFIER_PENALTY * self.cost(*body),
        });
        *self.memory.entry(formula).cost.insert(cost)
    }

    /// The truth that was just found for a formula, with its reason.
    pub(super) fn explain(&mut self, mut formula: Formula, truth: bool) -> Limited<Outcome> {
        let graph = self.graph;
        if self.projection != Projection::Auto {
            // Steps 3c and 3d: false is read from the CNF, and true from the DNF.
            let forms = self.normal_forms.entry(formula).or_insert_with(|| NormalForms {
                conjunctive: graph.conjunctive_form(formula),
                disjunctive: graph.disjunctive_form(formula),
            });
            let form = if truth { forms.disjunctive } else { forms.conjunctive };
            if self.evaluate(form)?.truth == Some(truth) {
                formula = form;
            }
        }
        self.memory.start_explanation();
        let mut reason = Reason::closed();
        let mut course = self.is_recording().then(|| Course::Leaf(Vec::new(), Vec::new()));
        let mut pending = vec![formula];
        while let Some(formula) = pending.pop() {
            let Some(finding) = self.memory.cite(formula) else { continue };
            let truth = finding.truth == Some(true);
            if let Some(Course::Leaf(atoms, searches)) = &mut course {
                match (&finding.cause, graph.node(formula)) {
                    (Cause::Search(_, Some(trace)), _) => searches.push((formula.positive(), trace.clone())),
                    (_, Node::Atom(_)) => atoms.push(formula.positive()),
                    _ => {}
                }
            }
            match (&finding.cause, graph.node(formula)) {
                (Cause::Part(part), _) => pending.push(*part),
                (Cause::Search(found, _), _) => reason.join(found),
                (Cause::Factor(factor), _) => reason.keep_factors(&self.point, *factor)?,
                (Cause::Whole, Node::Atom(atom)) => atom.explain(truth, &mut self.point, &mut reason)?,
                (Cause::Whole, Node::And(parts)) => pending.extend(parts),
                (Cause::Whole, Node::Exists(..)) => {}
            }
        }
        Ok(Outcome { tree: Tree::Leaf(truth), reason, course })
    }
}
