//! Variables whose constraints can always be met, or can be met under a few simple conditions.

use super::{Facts, Step};
use crate::algebra::{Poly, Sign, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Atom, Constraint, Formula, Node};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// Eliminates such variables. The facts must follow from the formula.
pub fn eliminate(
    facts: &mut Facts<'_>,
    formula: Formula,
    existential: &impl Fn(Var) -> bool,
    steps: &mut Vec<Step>,
) -> Limited<Formula> {
    let (graph, store) = (facts.graph(), facts.graph().store());
    let (mut literals, mut excluded) = (BTreeMap::<Var, Vec<Formula>>::new(), FxHashSet::<Var>::default());
    let conjuncts: FxHashSet<Formula> = graph.conjuncts(formula).into_iter().collect();
    for occurrence in graph.occurrences(formula) {
        match graph.node(occurrence) {
            Node::Atom(Atom::Sign(c)) => {
                store.vars(c.poly).for_each(|var| literals.entry(var).or_default().push(occurrence))
            }
            Node::And(_) => {}
            Node::Exists(bound, _) => excluded.extend(graph.free_vars(occurrence).iter().chain(bound)),
            Node::Atom(Atom::Root(_)) => excluded.extend(graph.free_vars(occurrence)),
        }
    }
    let (mut satisfied, mut conditions) = (FxHashMap::<Formula, Formula>::default(), Vec::new());
    for (var, literals) in literals.into_iter().filter(|(var, _)| existential(*var)) {
        // A variable that shares a constraint with an eliminated one waits for the next round.
        if excluded.contains(&var) || literals.iter().any(|literal| satisfied.contains_key(&literal.positive())) {
            continue;
        }
        let constraints: Vec<Constraint> =
            literals.iter().filter_map(|&literal| graph.as_constraint(literal)).collect();
        let are_conjuncts = literals.iter().all(|literal| conjuncts.contains(literal));
        let Some(needed) = condition(facts, var, &constraints, are_conjuncts)? else { continue };
        excluded.extend(graph.free_vars(needed));
        conditions.push(needed);
        satisfied.extend(
            literals.iter().map(|literal| (literal.positive(), Formula::TRUE.negated_if(literal.is_negated()))),
        );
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

/// A short formula that holds exactly if some value of `var` meets all the constraints. Unless
/// they `are_conjuncts`, it must follow from the facts.
fn condition(
    facts: &mut Facts<'_>,
    var: Var,
    constraints: &[Constraint],
    are_conjuncts: bool,
) -> Limited<Option<Formula>> {
    let (graph, store) = (facts.graph(), facts.graph().store());
    // The constraints that fail far to the left, and those that fail far to the right.
    let (mut lower, mut upper, mut guards) = (Vec::new(), Vec::new(), Vec::new());
    let mut is_plain = are_conjuncts;
    for &constraint in constraints {
        let (poly, degree) = (store.poly(constraint.poly), store.degree(constraint.poly, var));
        budget::step(20 * poly.terms().len())?;
        let leading = poly.coefficients(var).pop().unwrap_or_default();
        let right = match facts.signs_of(&leading)? {
            Signs::GT => Sign::Positive,
            Signs::LT => Sign::Negative,
            _ => return Ok(None),
        };
        guards.push(graph.compare(leading.clone(), right.into()));
        if degree % 2 == 1 && constraints.len() == 1 {
            return Ok(Some(graph.and(guards)));
        }
        is_plain &= degree == 1 && leading.is_constant() && !matches!(constraint.signs, Signs::EQ | Signs::NE);
        lower.extend((!constraint.signs.contains(right * Sign::Negative.pow(degree))).then_some(constraint));
        upper.extend((!constraint.signs.contains(right)).then_some(constraint));
        if !is_plain && !lower.is_empty() && !upper.is_empty() {
            return Ok(None);
        }
    }
    if lower.len() * upper.len() > constraints.len().min(4) {
        return Ok(None);
    }
    for (&low, &high) in lower.iter().flat_map(|low| upper.iter().map(move |high| (low, high))) {
        let (poly, signs): (Poly, Signs) =
            low.eliminated_with(high, var, store, |leading| Ok(leading.leading_sign()))?;
        guards.push(graph.compare(poly, signs));
    }
    Ok(Some(graph.and(guards)))
}
