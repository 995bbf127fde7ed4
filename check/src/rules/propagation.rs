//! The rule `propagate`: if all literals of the clause are false, the hints lead to a contradiction.

use super::names::Names;
use crate::fault::{Checked, Fault, require};
use crate::logic::{Formula, Graph, Node};
use crate::text::Sexp;
use std::collections::HashSet;

/// Formulas that are taken to be true.
struct Truths {
    formulas: HashSet<Formula>,
    is_contradictory: bool,
}

impl Truths {
    fn add(&mut self, formula: Formula) {
        self.is_contradictory |= self.formulas.contains(&!formula);
        self.formulas.insert(formula);
    }

    /// Draws what follows from a true clause of which at most one literal is not false.
    fn use_clause(&mut self, clause: impl Iterator<Item = Formula>) -> Checked<()> {
        let open: Vec<Formula> = clause.filter(|&literal| !self.formulas.contains(&!literal)).collect();
        require(open.iter().all(|&literal| literal == open[0]), "a hint has two literals that are not false")?;
        self.add(open.first().copied().unwrap_or(Formula::FALSE));
        Ok(())
    }

    /// Draws what follows from the meaning of a conjunction.
    fn use_conjunction(&mut self, whole: Formula, parts: &[Formula]) -> Checked<()> {
        // A script's conjunction can have far more parts than a step has literals.
        let has_false_part = if parts.len() < self.formulas.len() {
            parts.iter().any(|&part| self.formulas.contains(&!part))
        } else {
            self.formulas.iter().any(|&known| parts.binary_search(&!known).is_ok())
        };
        if has_false_part {
            self.add(!whole);
        } else if self.formulas.contains(&whole) {
            parts.iter().for_each(|&part| self.add(part));
        } else {
            self.use_clause(parts.iter().map(|&part| !part).chain([whole]))?;
        }
        Ok(())
    }
}

/// Each hint is an earlier clause or a conjunction.
pub fn check(graph: &Graph, names: &Names, clause: &[Formula], hints: &[Sexp<'_>]) -> Checked<()> {
    let mut truths = Truths { formulas: HashSet::from([Formula::TRUE]), is_contradictory: false };
    clause.iter().for_each(|&literal| truths.add(!literal));
    for hint in hints {
        if truths.is_contradictory {
            break;
        }
        let outcome = if hint.word().is_some_and(|word| word.starts_with('c')) {
            truths.use_clause(names.clauses.get(hint)?.iter().copied())
        } else {
            let formula = names.literal(hint)?;
            match graph.node(formula) {
                Node::And(parts) => truths.use_conjunction(formula.being(!formula.is_negated()), parts),
                _ => Err(Fault::new("a hint is no conjunction")),
            }
        };
        outcome.map_err(|fault| fault.at(hint))?;
    }
    require(truths.is_contradictory, "the hints lead to no contradiction")
}
