//! Variables of a solution set that are polynomials in earlier ones. They need no cells: the set is found without
//! them, and each of its branches then gets their values.

use super::shadow::{Conjunction, on_solution, slope};
use crate::algebra::{PolyId, Sign, Signs, Var};
use crate::budget::{self, Limited};
use crate::caf::{Piece, Stack, Tree};
use crate::cell::{Cut, IndexedRoot};
use crate::formula::{Formula, Graph};
use std::sync::Arc;

/// A variable, and an equation that has a constant slope in it and no later variable.
struct Definition {
    var: Var,
    equation: PolyId,
}

/// A plain formula as definitions and a rest.
pub struct Definitions<'v> {
    /// The variables, in order.
    vars: &'v [Var],
    /// In the order of their variables.
    definitions: Vec<Definition>,
    /// What the other variables must satisfy. It has no linear constraint that the others imply.
    pub rest: Formula,
}

impl<'v> Definitions<'v> {
    /// `vars` are in order, and include those of the formula.
    pub fn of(graph: &Graph, vars: &'v [Var], formula: Formula) -> Limited<Definitions<'v>> {
        let store = graph.store();
        let tightened = |formula: Formula| {
            let mut conjunction = Conjunction::of(graph, formula);
            conjunction.tighten(store).map(|()| conjunction)
        };
        let mut rest = tightened(formula)?;
        let mut definitions = Vec::new();
        for (place, &var) in vars.iter().enumerate().rev() {
            budget::step(20 * rest.constraints.len())?;
            let equations = rest.constraints.iter().filter(|own| own.signs == Signs::EQ).map(|own| own.poly);
            let defines = |&poly: &PolyId| {
                slope(store.poly(poly), var).is_some_and(|sign| sign != Sign::Zero)
                    && store.vars(poly).all(|other| vars[..=place].contains(&other))
            };
            let Some(equation) = equations.filter(defines).min_by_key(|&poly| store.complexity(poly, var)) else {
                continue;
            };
            rest = tightened(graph.rewrite(rest.formula(graph), |atom| {
                let value = on_solution(store.poly(atom.poly()), store.poly(equation), var)?;
                Ok(Some(graph.with_poly(atom, value, |same| same)))
            })?)?;
            definitions.push(Definition { var, equation });
        }
        definitions.reverse();
        Ok(Definitions { vars, definitions, rest: rest.formula(graph) })
    }

    /// The solution set of the whole formula, from that of the rest.
    pub fn graft(&self, tree: &Tree) -> Limited<Tree> {
        graft(tree, self.vars, &self.definitions)
    }
}

/// A branch on which `vars` are still to come, with the values of those that have `definitions`.
fn graft(tree: &Tree, vars: &[Var], definitions: &[Definition]) -> Limited<Tree> {
    budget::step(150)?;
    let ([var, later @ ..], [next, others @ ..]) = (vars, definitions) else { return Ok(tree.clone()) };
    let stack_of = |pieces: Vec<Piece>| Tree::Stack(Arc::new(Stack { var: *var, pieces }));
    budget::deep(|| match tree {
        Tree::Leaf(false) => Ok(Tree::Leaf(false)),
        _ if next.var == *var => {
            let root = IndexedRoot { poly: next.equation, index: 1 };
            Ok(stack_of(vec![Piece {
                lower: Cut::Below(root),
                upper: Cut::Above(root),
                tree: graft(tree, later, others)?,
            }]))
        }
        Tree::Stack(stack) if stack.var == *var => {
            let grafted = |piece: &Piece| Ok(Piece { tree: graft(&piece.tree, later, definitions)?, ..piece.clone() });
            stack.pieces.iter().map(grafted).collect::<Limited<_>>().map(stack_of)
        }
        _ => graft(tree, later, definitions),
    })
}
