//! The length of a formula, by which results are compared.

use crate::formula::{Formula, Graph, Node};
use rustc_hash::FxHashMap;

/// The atoms of a formula as it is printed, with repeats.
pub fn atom_count(graph: &Graph, formula: Formula) -> u64 {
    let mut parts = graph.occurrences(formula);
    parts.sort_unstable();
    let mut counts: FxHashMap<Formula, u64> = FxHashMap::default();
    for part in parts {
        let count = match graph.node(part) {
            Node::Atom(_) => 1,
            Node::And(parts) => parts.iter().fold(0, |sum: u64, inner| sum.saturating_add(counts[&inner.positive()])),
            Node::Exists(_, body) => counts[&body.positive()],
        };
        counts.insert(part.positive(), count);
    }
    counts[&formula.positive()]
}
