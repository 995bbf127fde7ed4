//! Simplifying one atom: what the facts decide is dropped, and products are split into factors.

use super::facts::{Facts, cheap_factors};
use super::roots::without_root;
use crate::algebra::{Poly, PolyId, Sign, Signs, Summand};
use crate::budget::Limited;
use crate::formula::{Atom, Constraint, Formula};

/// A formula that is equivalent to the atom where the facts hold.
pub fn simplify(facts: &mut Facts<'_>, atom: Atom) -> Limited<Formula> {
    let graph = facts.graph();
    let Constraint { poly, signs } = match atom {
        Atom::Sign(constraint) => constraint,
        Atom::Root(constraint) => return without_root(graph, constraint),
    };
    if let Some(truth) = signs.truth_given(facts.signs(poly)) {
        return Ok(truth.into());
    }
    let store = graph.store();
    if store.total_degree(poly) == 1 {
        return Ok(graph.constrain(poly, signs));
    }
    let factors = cheap_factors(store, poly)?.unwrap_or_default();
    if factors.is_empty() || factors == [(poly, 1)] {
        return Ok(irreducible(facts, poly, signs));
    }
    // The formulas for the product so far being negative, zero and positive.
    let mut negative = Formula::FALSE;
    let mut zero = Formula::FALSE;
    let mut positive = Formula::TRUE;
    for &(factor, count) in factors {
        let known = facts.signs(factor);
        let has = |signs: Signs| match signs.truth_given(known) {
            Some(truth) => truth.into(),
            None => irreducible(facts, factor, signs),
        };
        zero = graph.or([zero, has(Signs::EQ)]);
        let is_square = count % 2 == 0;
        let keeps_sign = has(if is_square { Signs::NE } else { Signs::GT });
        let flips_sign = if is_square { Formula::FALSE } else { has(Signs::LT) };
        let after = |same: Formula, opposite: Formula| {
            graph.or([graph.and([same, keeps_sign]), graph.and([opposite, flips_sign])])
        };
        let now_negative = after(negative, positive);
        positive = after(positive, negative);
        negative = now_negative;
    }
    Ok(graph.or(signs.iter().map(|sign| match sign {
        Sign::Negative => negative,
        Sign::Zero => zero,
        Sign::Positive => positive,
    })))
}

/// A sum of terms of one sign is zero only if each term is.
fn irreducible(facts: &Facts<'_>, poly: PolyId, signs: Signs) -> Formula {
    let graph = facts.graph();
    let terms = graph.store().poly(poly).terms();
    let known = facts.termwise_signs(poly);
    if terms.len() == 1 || !matches!(known, Signs::GE | Signs::LE) || signs.truth_given(known).is_some() {
        return graph.constrain(poly, signs);
    }
    let vanishes =
        |term: &Summand| graph.or(term.monomial.powers().iter().map(|p| graph.compare(Poly::var(p.var), Signs::EQ)));
    graph.and(terms.iter().map(vanishes)).negated_if(!signs.contains(Sign::Zero))
}
