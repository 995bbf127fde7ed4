//! Simplifying a formula that is assumed to hold, with a claim for each change.
//!
//! The constraints among its conjuncts decide other atoms and factors, and its equations are solved.

use super::claim::{Claim, Rule};
use super::identities;
use super::weaken::Weakener;
use crate::algebra::{Poly, PolyId, Sign, Signs};
use crate::budget::Limited;
use crate::formula::{Constraint, Formula, Graph};
use crate::simplify::{Boldness, Facts, cheap_factors, put_simplest_first, solved_equations};

/// A chain of equations halves in each round.
const ROUNDS: usize = 40;

/// A simpler formula that has a solution only if this one has, and is claimed to hold.
pub fn simplified(
    graph: &Graph,
    mut formula: Formula,
    boldness: Boldness,
    claims: &mut Vec<Claim>,
) -> Limited<Formula> {
    for _ in 0..ROUNDS {
        let before = formula;
        formula = in_context(graph, formula, claims)?;
        claims.push(Claim::follows([formula]));
        formula = without_equations(graph, formula, boldness, claims)?;
        claims.push(Claim::follows([formula]));
        if formula == before || formula.truth().is_some() {
            break;
        }
    }
    Ok(formula)
}

/// Each constraint is simplified under the earlier ones, and the other conjuncts under all of them.
fn in_context(graph: &Graph, formula: Formula, claims: &mut Vec<Claim>) -> Limited<Formula> {
    let (mut leaves, others): (Vec<Formula>, Vec<Formula>) =
        graph.conjuncts(formula).into_iter().partition(|&part| graph.as_constraint(part).is_some());
    put_simplest_first(graph, &mut leaves);
    let mut facts = Facts::new(graph);
    let mut kept: Vec<Formula> = Vec::new();
    for leaf in leaves {
        let simpler = simpler_literal(&mut facts, leaf, claims)?.unwrap_or(leaf);
        let simpler = tightened(&mut facts, simpler, claims);
        if simpler == Formula::FALSE {
            return Ok(simpler);
        }
        facts.assume_conjuncts(simpler);
        kept.push(simpler);
    }
    let mut weakener = Weakener::new(graph, claims, |literal, claims| simpler_literal(&mut facts, literal, claims));
    for other in others {
        kept.push(weakener.apply(other)?);
    }
    Ok(graph.and(kept))
}

/// A true constraint with the signs that the facts leave it, if that is just one.
fn tightened(facts: &mut Facts<'_>, literal: Formula, claims: &mut Vec<Claim>) -> Formula {
    let Some(Constraint { poly, signs }) = facts.graph().as_constraint(literal) else { return literal };
    let left = facts.signs(poly) & signs;
    if left == signs || left.iter().count() != 1 {
        return literal;
    }
    let tighter = facts.graph().constrain(poly, left);
    claims.push(Claim::theorem([&facts.denying(Constraint { poly, signs })[..], &[tighter]].concat()));
    tighter
}

/// Claims the signs that the facts allow a polynomial, and returns that literal.
fn established(facts: &mut Facts<'_>, poly: PolyId, claims: &mut Vec<Claim>) -> Formula {
    let signs = facts.signs(poly);
    claims.push(Claim::theorem(facts.denying(Constraint { poly, signs: !signs })));
    facts.graph().constrain(poly, signs)
}

/// A literal decided by the facts, or without its factors that they keep from zero.
fn simpler_literal(facts: &mut Facts<'_>, literal: Formula, claims: &mut Vec<Claim>) -> Limited<Option<Formula>> {
    let graph = facts.graph();
    let store = graph.store();
    let Some(Constraint { poly, signs }) = graph.as_constraint(literal) else { return Ok(None) };
    if let Some(truth) = signs.truth_given(facts.signs(poly)) {
        if !truth {
            claims.push(Claim::theorem(facts.denying(Constraint { poly, signs })));
        }
        return Ok(Some(truth.into()));
    }
    let factors = cheap_factors(store, poly)?.unwrap_or_default();
    if factors.is_empty() || factors == [(poly, 1)] {
        return Ok(None);
    }
    let mut clause = vec![!literal];
    let mut dropped = Signs::GT;
    let mut identity = Vec::new();
    let mut rest = Vec::new();
    for &(factor, count) in factors {
        let own = facts.signs(factor).pow(count);
        if matches!(own, Signs::LT | Signs::GT) || (own == Signs::NE && signs == -signs) {
            clause.push(!established(facts, factor, claims));
            dropped = dropped * own;
            identity.push((factor, count));
        } else {
            rest.push((factor, count));
        }
    }
    let (left, count) = match rest[..] {
        [only] => only,
        _ if identity.is_empty() => return Ok(None),
        _ => {
            let product =
                rest.iter().try_fold(Poly::constant(1), |all, &(own, count)| all.mul(&store.poly(own).pow(count)?))?;
            (store.intern(product), 1)
        }
    };
    identity.push((left, count));
    let allowed = Sign::ALL.into_iter().filter(|&sign| (dropped * sign.pow(count).into()) & signs != Signs::NONE);
    let simpler = match allowed.collect() {
        Signs::ANY => Formula::TRUE,
        allowed => graph.constrain(left, allowed),
    };
    clause.push(simpler);
    claims.push(Claim::new(clause, Rule::Identity(identities::factored(store, poly, &identity).into())));
    Ok(Some(simpler))
}

/// Claims that a polynomial has the signs that [`Facts::signs_of`] gives it.
fn establish_product(facts: &mut Facts<'_>, literal: Formula, claims: &mut Vec<Claim>) -> Limited<()> {
    let graph = facts.graph();
    let Some(Constraint { poly, .. }) = graph.as_constraint(literal) else { return Ok(()) };
    let mut clause = vec![literal, !established(facts, poly, claims)];
    let itself = [(poly, 1)];
    let factors = cheap_factors(graph.store(), poly)?.unwrap_or(&itself);
    clause.extend(factors.iter().map(|&(factor, _)| !established(facts, factor, claims)));
    claims.push(Claim::new(clause, Rule::Identity(identities::factored(graph.store(), poly, factors).into())));
    Ok(())
}

/// The formula with some variables replaced by what its equations make them.
fn without_equations(graph: &Graph, formula: Formula, boldness: Boldness, claims: &mut Vec<Claim>) -> Limited<Formula> {
    let store = graph.store();
    let mut facts = Facts::new(graph);
    facts.assume_conjuncts(formula);
    let solved = solved_equations(&mut facts, formula, boldness, &|_| true)?;
    if solved.is_empty() {
        return Ok(formula);
    }
    let places: rustc_hash::FxHashMap<_, _> =
        solved.iter().enumerate().map(|(place, (var, ..))| (*var, place)).collect();
    let mut guards = Vec::new();
    for (_, _, solution) in &solved {
        let guard = graph.compare(solution.below.clone(), solution.signs);
        establish_product(&mut facts, guard, claims)?;
        guards.push(guard);
    }
    let replace = |mut literal: Formula, claims: &mut Vec<Claim>| {
        let Some(Constraint { poly, .. }) = graph.as_constraint(literal) else { return Ok(None) };
        for &place in store.vars(poly).filter_map(|var| places.get(&var)) {
            let (var, equation, solution) = &solved[place];
            let Some(Constraint { poly, signs }) = graph.as_constraint(literal) else { break };
            let is_odd = store.degree(poly, *var) % 2 == 1 && signs != -signs;
            let extra = u32::from(is_odd && solution.signs == Signs::NE);
            let elimination = identities::eliminate(store.poly(poly), store.poly(*equation), *var, extra)?;
            let next =
                graph.compare(elimination.value, if is_odd && solution.signs == Signs::LT { -signs } else { signs });
            let clause = [!literal, next, !guards[place], !graph.constrain(*equation, Signs::EQ)];
            claims.push(Claim::new(clause, Rule::Identity(elimination.identity.into())));
            literal = next;
        }
        Ok(Some(literal))
    };
    let rest = Weakener::new(graph, claims, replace).apply(formula)?;
    Ok(graph.and(guards.into_iter().chain([rest])))
}
