//! Formulas as clauses, with a variable for each inner conjunction (Plaisted and Greenbaum, 1986).

use super::{Core, Lit};
use crate::budget;
use crate::formula::{Formula, Graph, Node};
use rustc_hash::{FxHashMap, FxHashSet};

/// The variables of the conjunctions that are encoded so far.
#[derive(Default)]
pub struct Encoder {
    gates: FxHashMap<Formula, Lit>,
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
        let mut pending: Vec<(Option<Lit>, Formula)> = vec![(None, formula)];
        while let Some((premise, formula)) = pending.pop() {
            // Flattening is quadratic where parts are shared, so it stops at gates that exist.
            for conjunct in self.flattened(graph, formula) {
                let mut clause: Vec<Lit> = premise.map(|premise| !premise).into_iter().collect();
                let is_gate = conjunct != formula && !conjunct.is_negated();
                let disjuncts = if is_gate { vec![!conjunct] } else { self.flattened(graph, !conjunct) };
                for disjunct in disjuncts.into_iter().map(|part| !part) {
                    if !matches!(graph.node(disjunct), Node::And(_)) {
                        clause.push(leaf(core, disjunct));
                        continue;
                    }
                    let gate =
                        *self.gates.entry(disjunct.positive()).or_insert_with(|| core.new_var(Some(0.0)).lit(true));
                    let lit = if disjunct.is_negated() { !gate } else { gate };
                    pending.extend(self.defined.insert(disjunct).then_some((Some(lit), disjunct)));
                    clause.push(lit);
                }
                core.add_clause(clause);
            }
        }
    }

    /// The parts of a conjunction, and those of its small parts.
    fn flattened(&self, graph: &Graph, formula: Formula) -> Vec<Formula> {
        let parts = |formula: Formula| match graph.node(formula) {
            Node::And(parts) if !formula.is_negated() => Some(&**parts),
            _ => None,
        };
        let mut flat = Vec::new();
        for &part in parts(formula).unwrap_or(&[formula]) {
            budget::spend(60);
            match parts(part).filter(|inner| inner.len() <= 4 && !self.gates.contains_key(&part)) {
                Some(inner) => flat.extend(inner),
                None => flat.push(part),
            }
        }
        flat
    }
}
