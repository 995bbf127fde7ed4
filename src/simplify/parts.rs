//! Splitting a conjunction into parts that share no variable.

use crate::algebra::Var;
use crate::budget;
use crate::formula::{Formula, Graph, Node};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Groups the conjuncts that are linked by the free variables that `links` accepts.
pub fn independent_parts(graph: &Graph, formula: Formula, links: &dyn Fn(Var) -> bool) -> Vec<Formula> {
    let conjuncts = graph.conjuncts(formula);
    let mut leaders: Vec<usize> = (0..conjuncts.len()).collect();
    // The first conjunct that has each variable, and the latest that has each inner conjunction.
    let mut var_owners = FxHashMap::default();
    let mut node_owners = FxHashMap::default();
    for (index, &conjunct) in conjuncts.iter().enumerate() {
        let mut pending = vec![conjunct.positive()];
        let mut join = |owner: usize| {
            let a = leader(&mut leaders, owner);
            let b = leader(&mut leaders, index);
            leaders[a.max(b)] = a.min(b);
        };
        while let Some(node) = pending.pop() {
            budget::spend(40);
            let vars: Vec<Var> = match graph.node(node) {
                Node::Atom(atom) => graph.store().vars(atom.poly()).collect(),
                Node::Exists(..) => graph.free_vars(node).to_vec(),
                Node::And(parts) => {
                    // Joining through a shared part that has no linking variable is harmless.
                    match node_owners.insert(node, index) {
                        Some(owner) => join(owner),
                        None => pending.extend(parts.iter().map(|part| part.positive())),
                    }
                    continue;
                }
            };
            for var in vars.into_iter().filter(|&var| links(var)) {
                join(*var_owners.entry(var).or_insert(index));
            }
        }
    }
    let mut groups: BTreeMap<usize, Vec<Formula>> = BTreeMap::new();
    for (index, &part) in conjuncts.iter().enumerate() {
        groups.entry(leader(&mut leaders, index)).or_default().push(part);
    }
    groups.into_values().map(|group| graph.and(group)).collect()
}

/// The representative of a member's group in a union-find forest, whose paths are halved on the way.
fn leader(leaders: &mut [usize], mut member: usize) -> usize {
    while leaders[member] != member {
        leaders[member] = leaders[leaders[member]];
        member = leaders[member];
    }
    member
}
