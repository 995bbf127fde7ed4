//! A formula apart from its graph, to be handed to another thread.

use super::{Atom, Formula, Graph, Node};
use crate::algebra::{Poly, Var};
use rustc_hash::FxHashMap;

enum Part {
    Atom(Atom, Poly),
    And(Box<[Formula]>),
    Exists(Box<[Var]>, Formula),
}

/// The nodes of a formula, parts first, and the sort of every variable.
pub struct Snapshot {
    is_bool: Vec<bool>,
    parts: Vec<(Formula, Part)>,
    root: Formula,
}

impl Snapshot {
    /// Copies a formula.
    pub fn of(graph: &Graph, root: Formula) -> Snapshot {
        let mut nodes: Vec<Formula> = graph.occurrences(root).into_iter().map(Formula::positive).collect();
        nodes.sort_unstable();
        nodes.dedup();
        let part = |node: Formula| match graph.node(node) {
            Node::Atom(atom) => Part::Atom(*atom, graph.store().poly(atom.poly()).clone()),
            Node::And(parts) => Part::And(parts.clone()),
            Node::Exists(vars, body) => Part::Exists(vars.clone(), *body),
        };
        let is_bool = (0..graph.var_count() as u32).map(|index| graph.is_bool(Var(index))).collect();
        Snapshot { is_bool, parts: nodes.into_iter().map(|node| (node, part(node))).collect(), root }
    }

    /// The formula in a new graph, whose variables are numbered as in the old one.
    pub fn restore(&self) -> (Graph, Formula) {
        let graph = Graph::default();
        for &is_bool in &self.is_bool {
            graph.fresh_var(is_bool);
        }
        let root = self.copy_into(&graph);
        (graph, root)
    }

    /// The formula in a graph that has its variables, under the same numbers.
    pub fn copy_into(&self, graph: &Graph) -> Formula {
        let mut copies = FxHashMap::default();
        let copy_of =
            |copies: &FxHashMap<Formula, Formula>, old: Formula| copies[&old.positive()].negated_if(old.is_negated());
        for (old, part) in &self.parts {
            let copy = match part {
                Part::Atom(atom, poly) => graph.with_poly(*atom, poly.clone(), |same| same),
                Part::And(parts) => graph.and(parts.iter().map(|&part| copy_of(&copies, part))),
                Part::Exists(vars, body) => graph.exists(vars, copy_of(&copies, *body)),
            };
            copies.insert(*old, copy);
        }
        copy_of(&copies, self.root)
    }
}
