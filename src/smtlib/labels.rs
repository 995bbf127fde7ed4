//! z3's `(labels)`: the marked formulas on which the model's satisfying the assertions rests.
//!
//! Boogie marks each block and each claim of a program, and reads its error trace from the reply.
//! So a disjunction is followed into one true part only, which makes the blocks a single path.

use super::session::{Entry, Session};
use super::values::list;
use crate::budget;
use crate::solver::{Error, Solver, Unknown, Verdict};
use crate::term::{Evaluator, Features, Op, Quoted, Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// The work for an atom that is evaluated outside the solver's limits.
const ATOM_WORK: u64 = 100_000_000;

/// A formula under `:lblpos` or `:lblneg`.
pub struct Mark {
    pub name: String,
    /// It occurs only where the mark was written.
    pub term: Term,
    /// The truth of the formula at which the mark is reported.
    pub truth: bool,
}

/// The truths of formulas in the solver's model.
struct Truths<'s> {
    solver: &'s mut Solver,
    known: FxHashMap<Term, Option<bool>>,
}

impl Truths<'_> {
    /// `None` if it cannot be told.
    fn of(&mut self, term: &Term) -> Option<bool> {
        if let Some(&known) = self.known.get(term) {
            return known;
        }
        let truth = budget::deep(|| self.compute(term));
        self.known.insert(term.clone(), truth);
        truth
    }

    fn compute(&mut self, term: &Term) -> Option<bool> {
        match term.op() {
            Op::Not => self.of(term.body()).map(|truth| !truth),
            op @ (Op::And | Op::Or) => {
                let decisive = *op == Op::Or;
                let mut truth = Some(!decisive);
                for part in term.args() {
                    match self.of(part) {
                        Some(own) if own == decisive => return Some(decisive),
                        Some(_) => {}
                        None => truth = None,
                    }
                }
                truth
            }
            _ => self.of_atom(term),
        }
    }

    fn of_atom(&mut self, atom: &Term) -> Option<bool> {
        let model = self.solver.current_model().ok()?;
        // A candidate has its own view of the quantifiers and the other theories that it was not checked against.
        if let (Op::Exists, Some(value)) = (atom.op(), model.values.get(&atom.id())) {
            return value.compare(&0.into()).ok().map(|order| order.is_gt());
        }
        if atom.has(Features::FOREIGN) {
            let mut evaluator = Evaluator::new(model);
            return budget::attempt(ATOM_WORK, || evaluator.truth(atom)).ok().flatten();
        }
        let values = self.solver.values(std::slice::from_ref(atom)).ok()?;
        Some(values[0].to_f64() > 0.0)
    }

    /// The parts that give a formula this truth, each with its own.
    fn reasons<'t>(&mut self, term: &'t Term, truth: bool) -> Vec<(&'t Term, bool)> {
        match (term.op(), term.args()) {
            (Op::Not, [inner]) => vec![(inner, !truth)],
            (Op::And | Op::Or, parts) if (*term.op() == Op::And) == truth => {
                parts.iter().map(|part| (part, truth)).collect()
            }
            (Op::And | Op::Or, parts) => {
                let certain = parts.iter().find(|part| self.of(part) == Some(truth));
                let chosen = certain.or_else(|| parts.iter().find(|part| self.of(part).is_none()));
                chosen.into_iter().map(|part| (part, truth)).collect()
            }
            (Op::Ite, [condition, then, otherwise]) if term.sort() == Sort::Bool => match self.of(condition) {
                Some(holds) => vec![(condition, holds), (if holds { then } else { otherwise }, truth)],
                None => Vec::new(),
            },
            (Op::Iff, sides) => sides.iter().filter_map(|side| Some((side, self.of(side)?))).collect(),
            _ => Vec::new(),
        }
    }
}

impl Session {
    /// The reply to `(labels)`.
    pub(super) fn labels(&mut self) -> Result<String, Error> {
        if let Err(error) = self.solver.current_model() {
            // Boogie asks after a limit too, and then reports the limit itself.
            let is_limit = matches!(self.verdict, Some(Verdict::Unknown(reason)) if reason != Unknown::Incomplete);
            return if is_limit { Ok("(labels)".into()) } else { Err(error) };
        }
        let mut formulas = self.solver.assertions().to_vec();
        formulas.extend(self.assumptions.iter().map(|(_, term)| term.clone()));
        let mut truths = Truths { solver: &mut self.solver, known: FxHashMap::default() };
        let mut pending: Vec<(&Term, bool)> = formulas.iter().map(|formula| (formula, true)).collect();
        let mut reached = FxHashSet::default();
        while let Some((term, truth)) = pending.pop() {
            if reached.insert((term.id(), truth)) {
                pending.extend(truths.reasons(term, truth));
            }
        }
        let mut words = vec!["labels".to_string()];
        for (_, entry) in &self.entries {
            if let Entry::Mark(mark) = entry
                && reached.contains(&(mark.term.id(), mark.truth))
            {
                words.push(Quoted(&mark.name).to_string());
            }
        }
        Ok(list(words, " "))
    }
}
