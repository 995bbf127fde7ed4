//! Variables whose constraints can always be met, or can be met under a few simple conditions.

use super::{Facts, Step};
use crate::algebra::{Sign, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Atom, Constraint, Formula, Node};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// The most pairs of a lower and an upper bound that may replace a variable. Repeated rounds multiply them.
const PAIR_LIMIT: usize = 4;

/// Where the constraints on a variable stand in the formula.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    /// All are conjuncts, so each must be met.
    Conjuncts,
    /// Some lie deeper. Meeting them all does no harm, but is not needed.
    Nested,
}

/// Eliminates such variables. The facts must follow from the formula.
pub fn eliminate(
    facts: &mut Facts<'_>,
    formula: Formula,
    existential: &dyn Fn(Var) -> bool,
    steps: &mut Vec<Step>,
) -> Limited<Formula> {
    let graph = facts.graph();
    let store = graph.store();
    let mut literals: BTreeMap<Var, Vec<Formula>> = BTreeMap::new();
    let mut excluded: FxHashSet<Var> = FxHashSet::default();
    let conjuncts: FxHashSet<Formula> = graph.conjuncts(formula).into_iter().collect();
    for occurrence in graph.occurrences(formula) {
        match graph.node(occurrence) {
            Node::Atom(Atom::Sign(c)) => {
                for var in store.vars(c.poly) {
                    literals.entry(var).or_default().push(occurrence);
                }
            }
            Node::And(_) => {}
            Node::Exists(bound, _) => excluded.extend(graph.free_vars(occurrence).iter().chain(bound)),
            Node::Atom(Atom::Root(_)) => excluded.extend(graph.free_vars(occurrence)),
        }
    }
    // The truth that each atom gets from a good value of its eliminated variable.
    let mut satisfied: FxHashMap<Formula, Formula> = FxHashMap::default();
    let mut conditions = Vec::new();
    for (var, literals) in literals.into_iter().filter(|(var, _)| existential(*var)) {
        // A variable that shares a constraint with an eliminated one waits for the next round.
        if excluded.contains(&var) || literals.iter().any(|literal| satisfied.contains_key(&literal.positive())) {
            continue;
        }
        let constraints: Vec<Constraint> =
            literals.iter().filter_map(|&literal| graph.as_constraint(literal)).collect();
        let are_conjuncts = literals.iter().all(|literal| conjuncts.contains(literal));
        let standing = if are_conjuncts { Standing::Conjuncts } else { Standing::Nested };
        let Some(needed) = condition(facts, var, &constraints, standing)? else { continue };
        excluded.extend(graph.free_vars(needed));
        conditions.push(needed);
        for literal in &literals {
            satisfied.insert(literal.positive(), Formula::TRUE.negated_if(literal.is_negated()));
        }
        steps.push(Step { var, formula: graph.and(literals) });
    }
    if satisfied.is_empty() {
        return Ok(formula);
    }
    conditions.push(graph.rewrite(formula, |atom| {
        let Atom::Sign(Constraint { poly, signs }) = atom else { return Ok(None) };
        Ok(satisfied.get(&graph.constrain(poly, signs)).copied())
    })?);
    Ok(graph.and(conditions))
}

/// A short formula that holds exactly if some value of `var` meets all the constraints. If they
/// are nested, it must follow from the facts.
fn condition(
    facts: &mut Facts<'_>,
    var: Var,
    constraints: &[Constraint],
    standing: Standing,
) -> Limited<Option<Formula>> {
    let graph = facts.graph();
    let store = graph.store();
    // The constraints that fail far to the left, and those that fail far to the right. If either
    // list stays empty, a value far out meets them all.
    let mut lower = Vec::new();
    let mut upper = Vec::new();
    let mut guards = Vec::new();
    // Whether all are linear bounds that must be met, so that Fourier and Motzkin's pairs are exact.
    let mut is_plain = standing == Standing::Conjuncts;
    for &constraint in constraints {
        let poly = store.poly(constraint.poly);
        let degree = store.degree(constraint.poly, var);
        budget::step(20 * poly.terms().len())?;
        let leading = poly.leading_coefficient(var);
        let right = match facts.signs_of(&leading)? {
            Signs::GT => Sign::Positive,
            Signs::LT => Sign::Negative,
            _ => return Ok(None),
        };
        guards.push(graph.compare(leading.clone(), right.into()));
        // A polynomial of odd degree takes every sign.
        if degree % 2 == 1 && constraints.len() == 1 {
            return Ok(Some(graph.and(guards)));
        }
        is_plain &= degree == 1 && leading.is_constant() && !matches!(constraint.signs, Signs::EQ | Signs::NE);
        if !constraint.signs.contains(right * Sign::Negative.pow(degree)) {
            lower.push(constraint);
        }
        if !constraint.signs.contains(right) {
            upper.push(constraint);
        }
        if !is_plain && !lower.is_empty() && !upper.is_empty() {
            return Ok(None);
        }
    }
    if lower.len() * upper.len() > constraints.len().min(PAIR_LIMIT) {
        return Ok(None);
    }
    for &low in &lower {
        for &high in &upper {
            let (poly, signs) = low.eliminated_with(high, var, store, |leading| Ok(leading.leading_sign()))?;
            guards.push(graph.compare(poly, signs));
        }
    }
    Ok(Some(graph.and(guards)))
}
