//! Existential quantifiers that no universal one encloses only name more unknowns.

use crate::budget::{self, Limited};
use crate::formula::{Formula, Graph, Node};
use rustc_hash::FxHashMap;

/// The formula with new free variables in the place of those quantifiers. It is satisfiable for
/// the same values of the old free variables.
pub fn without_outer_existentials(graph: &Graph, formula: Formula) -> Limited<Formula> {
    open(graph, formula, &mut FxHashMap::default())
}

fn open(graph: &Graph, formula: Formula, done: &mut FxHashMap<Formula, Formula>) -> Limited<Formula> {
    budget::step(40)?;
    if let Some(&known) = done.get(&formula) {
        return Ok(known);
    }
    let is_negated = formula.is_negated();
    let result = budget::deep(|| match graph.node(formula) {
        Node::And(parts) => {
            let parts =
                parts.iter().map(|part| Ok(open(graph, part.negated_if(is_negated), done)?.negated_if(is_negated)));
            Ok(graph.and(parts.collect::<Limited<Vec<_>>>()?).negated_if(is_negated))
        }
        Node::Exists(vars, body) if !is_negated => open(graph, graph.with_fresh_vars(*body, vars)?.0, done),
        _ => Ok(formula),
    })?;
    done.insert(formula, result);
    Ok(result)
}
