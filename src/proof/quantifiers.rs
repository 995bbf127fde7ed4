//! Taking quantifiers out of a formula that is assumed to hold.

use super::claim::{Claim, Rule};
use super::variables::{Meaning, Variables};
use super::weaken::Weakener;
use crate::algebra::{Poly, Var};
use crate::budget::Limited;
use crate::formula::{Atom, Constraint, Formula, Graph, Node};
use crate::lower::Scaled;

/// The formula with values in the places of variables, one after the other.
pub fn substitute(graph: &Graph, formula: Formula, values: &[(Var, Scaled)]) -> Limited<Formula> {
    graph.rewrite(formula, |atom| {
        let Atom::Sign(Constraint { poly, signs }) = atom else { return Ok(None) };
        let mut poly = graph.store().poly(poly).clone();
        for (var, value) in values {
            if poly.degree(*var) > 0 {
                poly = poly.substitute(*var, &value.poly, &Poly::constant(value.scale.clone()))?;
            }
        }
        Ok(Some(graph.compare(poly, signs)))
    })
}

/// The formula with witnesses in place of the outer existential quantifiers.
pub fn with_witnesses(variables: &Variables<'_>, formula: Formula, claims: &mut Vec<Claim>) -> Limited<Formula> {
    let graph = variables.graph;
    let replace = |part: Formula, claims: &mut Vec<Claim>| match graph.node(part) {
        Node::Exists(vars, body) if !part.is_negated() && variables.are_ground(graph.free_vars(part)) => {
            let witness = |&var: &Var| Ok((var, Scaled::var(variables.var(Meaning::Witness(part, var))?)));
            let instance = substitute(graph, *body, &vars.iter().map(witness).collect::<Limited<Vec<_>>>()?)?;
            claims.push(Claim::new([!part, instance], Rule::Witness(part)));
            Ok(Some(instance))
        }
        _ => Ok(None),
    };
    Weakener::new(graph, claims, replace).apply(formula)
}

/// A consequence without quantifiers: each universal one is taken at the origin, and each existential one dropped.
/// That keeps the parts in which their variables do not matter.
pub fn at_origin(graph: &Graph, formula: Formula, claims: &mut Vec<Claim>) -> Limited<Formula> {
    let replace = |part: Formula, claims: &mut Vec<Claim>| match graph.node(part) {
        Node::Exists(vars, body) if part.is_negated() => {
            let values: Vec<(Var, Scaled)> = vars.iter().map(|&var| (var, Scaled::new(Poly::ZERO, 1.into()))).collect();
            let instance = !substitute(graph, *body, &values)?;
            claims.push(Claim::new([!part, instance], Rule::Instance(!part, values)));
            Ok(Some(instance))
        }
        Node::Exists(..) => Ok(Some(Formula::TRUE)),
        _ => Ok(None),
    };
    Weakener::new(graph, claims, replace).apply(formula)
}
