//! Templates: "there are unknowns such that, for all values of some variables, these constraints imply that one".
//!
//! Multipliers turn each quantifier into a sufficient condition on the unknowns, and instances turn
//! it into necessary ones. Neither needs a cell, so hundreds of unknowns are within reach.

mod multipliers;
mod products;
mod system;
#[cfg(test)]
mod tests;

pub use multipliers::{Weights, sufficient_condition};
pub use products::{Depth, consequences};

use crate::algebra::{Rational, Var};
use crate::budget::Limited;
use crate::formula::{Formula, Graph, Node};
use rustc_hash::FxHashMap;
use system::System;

/// No values of the variables satisfy the body.
#[derive(Clone, Copy)]
pub struct Universal<'g> {
    /// The bound variables.
    pub vars: &'g [Var],
    /// What a counterexample would satisfy. It has no quantifiers or roots.
    pub body: Formula,
}

/// A conjunction of universal quantifiers and of formulas without any. Its free variables are the unknowns.
pub struct Template<'g> {
    /// The part without quantifiers.
    pub side: Formula,
    /// The quantifiers.
    pub universals: Vec<Universal<'g>>,
}

impl<'g> Template<'g> {
    /// The formula as a template, if it is one.
    pub fn read(graph: &'g Graph, formula: Formula) -> Option<Template<'g>> {
        let mut sides = Vec::new();
        let mut universals = Vec::new();
        for part in graph.conjuncts(formula) {
            match graph.node(part) {
                Node::Exists(vars, body) if part.is_negated() && graph.is_plain(*body) => {
                    universals.push(Universal { vars, body: *body });
                }
                _ if graph.is_plain(part) => sides.push(part),
                _ => return None,
            }
        }
        Some(Template { side: graph.and(sides), universals })
    }

    /// Whether every instance is linear.
    pub fn is_linear(&self, graph: &Graph) -> bool {
        let is_linear_beside = |formula: Formula, bound: &[Var]| {
            graph.polys(formula).iter().flat_map(|&poly| graph.store().poly(poly).terms()).all(|term| {
                let unknowns = term.monomial.powers().iter().filter(|power| !bound.contains(&power.var));
                unknowns.map(|power| power.exponent).sum::<u32>() <= 1
            })
        };
        is_linear_beside(self.side, &[])
            && self.universals.iter().all(|universal| is_linear_beside(universal.body, universal.vars))
    }

    /// Whether some entailment has unknowns in a hypothesis, so that the [`Weights`] matter.
    pub fn has_open_hypotheses(&self, graph: &Graph) -> Limited<bool> {
        for universal in &self.universals {
            let systems = System::alternatives(graph, universal.body, universal.vars)?;
            if systems.iter().any(|system| system.open.len() > 1 || system.open.iter().any(|open| !open.is_strict)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// What the quantifiers over as many variables as a point has coordinates say about that point.
    ///
    /// They mostly range over the same states of one program, so a counterexample to one matters to the others.
    pub fn instances(&self, graph: &Graph, point: &[Rational]) -> Limited<Formula> {
        let mut instances = Vec::new();
        for universal in self.universals.iter().filter(|universal| universal.vars.len() == point.len()) {
            let values = universal.vars.iter().copied().zip(point.iter().cloned()).collect();
            instances.push(!specialised(graph, universal.body, &values)?);
        }
        Ok(graph.and(instances))
    }
}

/// A formula without quantifiers or roots, with values put in for some variables.
pub fn specialised(graph: &Graph, formula: Formula, values: &FxHashMap<Var, Rational>) -> Limited<Formula> {
    let store = graph.store();
    graph.rewrite(formula, |atom| {
        let poly = store.poly(atom.poly()).specialise(store.degrees(atom.poly()), |var| values.get(&var))?;
        Ok(Some(graph.with_poly(atom, poly, |var| var)))
    })
}
