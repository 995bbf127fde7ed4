//! The paper's PEval, on the formula graph: the truth at a partial point, and the reason for it.
//!
//! A quantifier is decided by a recursion of its own once its free variables have values, so no
//! prenex form is needed.

use super::{Goal, Lpcad, Projection, Task};
use crate::algebra::{PolyId, Sign};
use crate::budget::{self, Limited};
use crate::cell::Reason;
use crate::formula::{Atom, Formula, Node};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Why a node has its truth.
#[derive(Clone)]
enum Cause {
    /// All its parts together, or the value of its atom.
    Whole,
    /// This part alone.
    Part(Formula),
    /// This factor of its polynomial vanishes.
    Factor(PolyId),
    /// The recursion for its quantifier found this.
    Search(Rc<Reason>),
}

/// What is known about a node while the first `depth` coordinates stay.
#[derive(Clone)]
struct Finding {
    truth: Option<bool>,
    cause: Cause,
    depth: usize,
}

#[derive(Clone, Default)]
struct Entry {
    finding: Option<(Finding, u64)>,
    explained_in: u64,
    /// The parts of a conjunction, cheapest first.
    parts: Option<Rc<[Formula]>>,
    cost: Option<f32>,
}

/// Findings by node.
#[derive(Default)]
pub(super) struct Memory {
    entries: Vec<Entry>,
    explanations: u64,
    /// The conjunctive and the disjunctive normal form.
    normal_forms: FxHashMap<Formula, [Formula; 2]>,
    searches: u64,
}

impl Memory {
    fn entry(&mut self, formula: Formula) -> &mut Entry {
        if self.entries.len() <= formula.index() {
            self.entries.resize(formula.index() + 1, Entry::default());
        }
        &mut self.entries[formula.index()]
    }

    /// Forgets what was found.
    pub fn clear(&mut self) {
        self.entries.clear();
    }
}

impl Lpcad<'_> {
    /// Evaluates the formula of a task, and counts a leaf if it is decided without a further recursion.
    pub(super) fn evaluate_leaf(&mut self, task: Task<'_>) -> Limited<Option<bool>> {
        if self.projection == Projection::Global && !task.vars.is_empty() {
            return Ok(None);
        }
        let searches = self.memory.searches;
        let truth = self.evaluate(task.formula)?.0;
        self.cells += u64::from(truth.is_some() && searches == self.memory.searches);
        Ok(truth)
    }

    /// The truth, and the number of coordinates that it rests on.
    fn evaluate(&mut self, formula: Formula) -> Limited<(Option<bool>, usize)> {
        budget::spend(15);
        let (truth, depth) = match &self.memory.entry(formula).finding {
            Some((known, epoch))
                if self.point.epoch(known.depth) == Some(*epoch)
                    && (known.truth.is_some() || known.depth == self.point.depth()) =>
            {
                (known.truth, known.depth)
            }
            _ => {
                let finding = self.examine(formula)?;
                let summary = (finding.truth, finding.depth);
                self.memory.entry(formula).finding = self.point.epoch(finding.depth).map(|epoch| (finding, epoch));
                summary
            }
        };
        Ok((truth.map(|truth| truth != formula.is_negated()), depth))
    }

    fn examine(&mut self, formula: Formula) -> Limited<Finding> {
        let undecided = Finding { truth: None, cause: Cause::Whole, depth: self.point.depth() };
        match self.graph.node(formula) {
            Node::Atom(atom) => Ok(self.examine_atom(*atom)?.unwrap_or(undecided)),
            Node::And(parts) => {
                let mut whole = Finding { truth: Some(true), cause: Cause::Whole, depth: 0 };
                for &part in self.cheapest_first(formula, parts).iter() {
                    match budget::deep(|| self.evaluate(part))? {
                        (Some(false), depth) => {
                            return Ok(Finding { truth: Some(false), cause: Cause::Part(part), depth });
                        }
                        (Some(true), depth) => whole.depth = whole.depth.max(depth),
                        (None, _) => whole = undecided.clone(),
                    }
                }
                Ok(whole)
            }
            Node::Exists(vars, body) => {
                if self.projection != Projection::Global
                    && let (truth @ Some(_), depth) = budget::deep(|| self.evaluate(*body))?
                {
                    return Ok(Finding { truth, cause: Cause::Part(*body), depth });
                }
                let Some(depth) = self.point.level_of(self.graph.free_vars(formula).iter().copied()) else {
                    return Ok(undecided);
                };
                self.memory.searches += 1;
                let outcome = self.split(Task { formula: *body, vars: &self.ranked(vars), goal: Goal::Truth })?;
                Ok(Finding { truth: outcome.tree.truth(), cause: Cause::Search(Rc::new(outcome.reason)), depth })
            }
        }
    }

    fn examine_atom(&mut self, atom: Atom) -> Limited<Option<Finding>> {
        if let Some(depth) = self.point.poly_level(atom.poly()) {
            return Ok(Some(Finding { truth: Some(atom.holds(&mut self.point)?), cause: Cause::Whole, depth }));
        }
        // Step 2a.
        if let Atom::Sign(constraint) = atom {
            for &(factor, _) in self.graph.store().factors(constraint.poly)? {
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
            sorted.sort_by_cached_key(|&part| {
                (self.cost(part) / if self.graph.is_equation(part) { 4.0 } else { 1.0 }).to_bits()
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
            Node::Exists(_, body) => 1000.0 * self.cost(*body),
        });
        *self.memory.entry(formula).cost.insert(cost)
    }

    /// The reason why a formula has the truth that was just found.
    pub(super) fn explain(&mut self, mut formula: Formula, truth: bool) -> Limited<Reason> {
        let graph = self.graph;
        if self.projection != Projection::Auto {
            // Steps 3c and 3d: false is read from the CNF, and true from the DNF.
            let forms = || [graph.conjunctive_form(formula), graph.disjunctive_form(formula)];
            let form = self.memory.normal_forms.entry(formula).or_insert_with(forms)[usize::from(truth)];
            if self.evaluate(form)?.0 == Some(truth) {
                formula = form;
            }
        }
        self.memory.explanations += 1;
        let (mut reason, mut pending, round) = (Reason::closed(), vec![formula], self.memory.explanations);
        while let Some(formula) = pending.pop() {
            let entry = self.memory.entry(formula);
            let Some((finding, _)) = &entry.finding else { continue };
            if std::mem::replace(&mut entry.explained_in, round) == round {
                continue;
            }
            let truth = finding.truth == Some(true);
            match (&finding.cause, graph.node(formula)) {
                (Cause::Part(part), _) => pending.push(*part),
                (Cause::Search(found), _) => reason.join(found),
                (Cause::Factor(factor), _) => reason.keep_factors(&self.point, *factor)?,
                (Cause::Whole, Node::Atom(atom)) => atom.explain(truth, &mut self.point, &mut reason)?,
                (Cause::Whole, Node::And(parts)) => pending.extend(parts),
                (Cause::Whole, Node::Exists(..)) => {}
            }
        }
        Ok(reason)
    }
}
