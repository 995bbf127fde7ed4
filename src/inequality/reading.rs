//! From a formula to a conjunction of constraints, with its polynomials left as they are.

use super::system::System;
use crate::algebra::{PolyId, Sign, Signs};
use crate::budget::{self, Limited};
use crate::formula::{Constraint, Formula, Graph, Node};
use crate::simplify::Facts;
use std::collections::BTreeMap;

/// The most disjunctions that are split. Each quotient or root that may be undefined brings one.
const DISJUNCTION_LIMIT: usize = 6;
/// The most nodes. Longer problems are not of the kind that structure decides.
const NODE_LIMIT: usize = 300;
/// The highest total degree of a constraint, since dense forms are used.
const DEGREE_LIMIT: u32 = 64;
/// How deep a part of the formula is looked into for its truth.
const DEPTH_LIMIT: u32 = 4;

/// What a formula turns out to be.
pub enum Reading {
    /// One conjunction.
    System(System),
    /// The disjunction of these.
    Cases(Vec<Formula>),
    /// Nothing that this module is for.
    Unsuited,
}

/// Reads a formula without quantifiers.
pub fn read(graph: &Graph, formula: Formula) -> Limited<Reading> {
    let is_too_high = |&poly: &PolyId| graph.store().total_degree(poly) > DEGREE_LIMIT;
    if graph.occurrences(formula).len() > NODE_LIMIT
        || !graph.is_plain(formula)
        || graph.free_vars(formula).iter().any(|&var| graph.is_bool(var))
        || graph.polys(formula).iter().any(is_too_high)
    {
        return Ok(Reading::Unsuited);
    }
    let formula = propagated(graph, formula)?;
    if formula == Formula::FALSE {
        return Ok(Reading::Cases(Vec::new()));
    }
    let mut signs = BTreeMap::new();
    let mut disjunctions = Vec::new();
    for part in graph.conjuncts(formula) {
        // A disjunction that fails only on some equation is left out of the system, which makes that no stronger.
        let generic = &mut |constraint: Constraint| constraint.signs.truth_given(Signs::NE);
        if let Some(constraint) = graph.as_constraint(part) {
            let joined = signs.entry(constraint.poly).or_insert(Signs::ANY);
            *joined = *joined & constraint.signs;
        } else if truth(graph, part, DEPTH_LIMIT, generic) != Some(true) {
            disjunctions.push(part);
        }
    }
    if signs.values().any(|&joined| joined == Signs::NONE) {
        return Ok(Reading::Cases(Vec::new()));
    }
    if disjunctions.len() > DISJUNCTION_LIMIT {
        return Ok(Reading::Unsuited);
    }
    if let Some(&split) = disjunctions.last() {
        let rest = graph.and(graph.conjuncts(formula).into_iter().filter(|&part| part != split));
        let cases = graph.disjuncts(split).into_iter().map(|case| graph.and([rest, case]));
        return Ok(Reading::Cases(cases.collect()));
    }
    let constraints = signs.into_iter().map(|(poly, signs)| Constraint { poly, signs }).collect();
    Ok(System::new(graph, formula, constraints).map_or(Reading::Unsuited, Reading::System))
}

/// An equivalent formula, without the disjuncts that its own constraints decide.
fn propagated(graph: &Graph, mut formula: Formula) -> Limited<Formula> {
    loop {
        budget::check()?;
        let mut facts = Facts::new(graph);
        facts.assume_conjuncts(formula);
        let known = &mut |constraint: Constraint| {
            let signs = facts.signs(constraint.poly);
            if signs.iter().any(|sign: Sign| constraint.signs.contains(sign)) {
                constraint.signs.truth_given(signs)
            } else {
                Some(false)
            }
        };
        let mut parts = Vec::new();
        for part in graph.conjuncts(formula) {
            match truth(graph, part, DEPTH_LIMIT, known) {
                Some(false) => return Ok(Formula::FALSE),
                _ if graph.as_constraint(part).is_some() => parts.push(part),
                Some(true) => {}
                None => {
                    let mut cases = graph.disjuncts(part);
                    cases.retain(|&case| truth(graph, case, DEPTH_LIMIT, known) != Some(false));
                    parts.push(graph.or(cases));
                }
            }
        }
        let next = graph.and(parts);
        if next == formula {
            return Ok(formula);
        }
        formula = next;
    }
}

/// The truth of a formula, if that of its constraints down to some depth decides it.
fn truth(
    graph: &Graph,
    formula: Formula,
    depth: u32,
    known: &mut impl FnMut(Constraint) -> Option<bool>,
) -> Option<bool> {
    budget::spend(30);
    let Node::And(parts) = graph.node(formula) else { return known(graph.as_constraint(formula)?) };
    let depth = depth.checked_sub(1)?;
    let mut all = Some(true);
    for &part in parts {
        match truth(graph, part, depth, known) {
            Some(false) => return Some(formula.is_negated()),
            Some(true) => {}
            None => all = None,
        }
    }
    all.map(|_| !formula.is_negated())
}
