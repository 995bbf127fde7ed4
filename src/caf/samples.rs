//! A point in each cell of a set.

use super::Tree;
use crate::algebra::{Real, Var};
use crate::budget::{self, Limited};
use crate::cell::{Cut, Point};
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
                // The tree skips a variable whose whole line is one interval.
                let depth = point.depth();
                let bounds = [&piece.lower, &piece.upper].into_iter().filter_map(Cut::bound);
                for var in bounds.flat_map(|root| graph.store().vars(root.poly)) {
                    if var != stack.var && point.level(var).is_none() {
                        point.push(var, &0.into())?;
                    }
                }
                let is_false = graph.is_bool(stack.var) && piece.upper.bound().is_some();
                let sample = if is_false { 0.into() } else { piece.span(point, stack.var)?.sample()? };
                point.push(stack.var, &sample)?;
                budget::deep(|| visit(graph, &piece.tree, point, report))?;
                point.truncate(depth);
            }
        }
    }
    Ok(())
}
