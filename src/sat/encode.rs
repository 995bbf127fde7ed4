//! Formulas as clauses, with a variable for each inner conjunction (Plaisted and Greenbaum, 1986).
//!
//! The literal of a part implies that part, and only in the polarities in which the part occurs.

use super::{BoolVar, Core, Lit};
use crate::budget;
use crate::formula::{Formula, Graph, Node};
use rustc_hash::{FxHashMap, FxHashSet};

/// An inner conjunction of at most so many parts is copied into the outer one, and needs no variable.
const INLINED_PARTS: usize = 4;

/// A formula whose clauses are still to be added, and the literal that is to imply it, if any.
struct Duty {
    premise: Option<Lit>,
    formula: Formula,
}

/// The variables of the conjunctions that are encoded so far.
#[derive(Default)]
pub struct Encoder {
    gates: FxHashMap<Formula, BoolVar>,
    /// The conjunctions, and negated ones, that their literal is known to imply.
    defined: FxHashSet<Formula>,
}

impl Encoder {
    /// Adds clauses for a formula without quantifiers. `leaf` gives the literal that implies an
    /// atom or a negated atom, in the polarity in which it occurs.
    pub fn assert(
        &mut self,
        graph: &Graph,
        core: &mut Core,
        formula: Formula,
        mut leaf: impl FnMut(&mut Core, Formula) -> Lit,
    ) {
        let mut duties = vec![Duty { premise: None, formula }];
        while let Some(Duty { premise, formula }) = duties.pop() {
            for conjunct in self.flattened(graph, formula) {
                let mut clause = Vec::from_iter(premise.map(|premise| !premise));
                let is_disjunction = conjunct == formula || conjunct.is_negated();
                let negated_disjuncts = if is_disjunction { self.flattened(graph, !conjunct) } else { vec![!conjunct] };
                for disjunct in negated_disjuncts.into_iter().map(|part| !part) {
                    clause.push(match graph.node(disjunct) {
                        Node::And(_) => self.gate(core, disjunct, &mut duties),
                        _ => leaf(core, disjunct),
                    });
                }
                core.add_clause(clause);
            }
        }
    }

    /// The literal of a conjunction or its negation.
    fn gate(&mut self, core: &mut Core, formula: Formula, duties: &mut Vec<Duty>) -> Lit {
        let var = *self.gates.entry(formula.positive()).or_insert_with(|| core.new_var());
        core.name(var, || formula.positive());
        let lit = var.lit(!formula.is_negated());
        if self.defined.insert(formula) {
            duties.push(Duty { premise: Some(lit), formula });
        }
        lit
    }

    /// The parts of a conjunction, and those of its small parts. Flattening is quadratic where
    /// parts are shared, so it goes one step deep, and stops at gates that exist.
    fn flattened(&self, graph: &Graph, formula: Formula) -> Vec<Formula> {
        let parts = |formula: Formula| match graph.node(formula) {
            Node::And(parts) if !formula.is_negated() => Some(&**parts),
            _ => None,
        };
        let mut flat = Vec::new();
        for &part in parts(formula).unwrap_or(&[formula]) {
            budget::spend(60);
            match parts(part) {
                Some(inner) if inner.len() <= INLINED_PARTS && !self.gates.contains_key(&part) => flat.extend(inner),
                _ => flat.push(part),
            }
        }
        flat
    }
}
