//! A point in each cell of a set.

use super::Tree;
use crate::algebra::{Real, Var};
use crate::budget::{self, Limited};
use crate::cell::Point;
use crate::formula::Graph;

/// The values of `vars` at one point of each cell, in the order of the tree.
pub fn samples(graph: &Graph, tree: &Tree, vars: &[Var]) -> Limited<Vec<Vec<Real>>> {
    let mut found = Vec::new();
    visit(graph, tree, &mut Point::new(graph.store()), &mut |point| {
        found.push(vars.iter().map(|&var| point.value(var).cloned().unwrap_or_else(|| 0.into())).collect());
    })?;
    Ok(found)
}

fn visit(graph: &Graph, tree: &Tree, point: &mut Point<'_>, report: &mut impl FnMut(&Point<'_>)) -> Limited<()> {
    match tree {
        Tree::Leaf(false) => {}
        Tree::Leaf(true) => report(point),
        Tree::Stack(stack) => {
            for piece in &stack.pieces {
                let is_false = graph.is_bool(stack.var) && piece.upper.bound().is_some();
                let sample = if is_false { 0.into() } else { piece.span(point, stack.var)?.sample()? };
                point.push(stack.var, &sample)?;
                budget::deep(|| visit(graph, &piece.tree, point, report))?;
                point.pop();
            }
        }
    }
    Ok(())
}
