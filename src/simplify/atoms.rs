//! Simplifying one atom: what the facts decide is dropped, and products are split into factors.

use super::Facts;
use crate::algebra::{Factors, Monomial, Poly, PolyId, Rational, Real, Sign, Signs, Store, Summand, simplest_between};
use crate::budget::{self, Limited};
use crate::cell::Point;
use crate::formula::{Atom, Constraint, Formula, Graph, RootConstraint};

/// The work that factoring one atom may take here. The engines that need more do it themselves.
const FACTOR_WORK: u64 = 5_000_000;

/// The factors of a polynomial, unless they are costly.
pub fn cheap_factors(store: &Store, poly: PolyId) -> Limited<Option<&Factors>> {
    budget::slice(FACTOR_WORK, || store.factors(poly))
}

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
    let (mut negative, mut zero, mut positive) = (Formula::FALSE, Formula::FALSE, Formula::TRUE);
    for &(factor, count) in factors {
        let known = facts.signs(factor);
        let has =
            |signs: Signs| signs.truth_given(known).map_or_else(|| irreducible(facts, factor, signs), Formula::from);
        zero = graph.or([zero, has(Signs::EQ)]);
        let (keeps, flips) =
            if count % 2 == 0 { (has(Signs::NE), Formula::FALSE) } else { (has(Signs::GT), has(Signs::LT)) };
        let after =
            |same: Formula, opposite: Formula| graph.or([graph.and([same, keeps]), graph.and([opposite, flips])]);
        (negative, positive) = (after(negative, positive), after(positive, negative));
    }
    Ok(graph.or([negative, zero, positive]
        .into_iter()
        .zip(Sign::ALL)
        .filter(|(_, sign)| signs.contains(*sign))
        .map(|(f, _)| f)))
}

/// A sum of terms of one sign is zero only if each term is.
fn irreducible(facts: &Facts<'_>, poly: PolyId, signs: Signs) -> Formula {
    let graph = facts.graph();
    let (terms, known) = (graph.store().poly(poly).terms(), facts.termwise_signs(poly));
    if terms.len() == 1 || !matches!(known, Signs::GE | Signs::LE) || signs.truth_given(known).is_some() {
        return graph.constrain(poly, signs);
    }
    let vanishes =
        |term: &Summand| graph.or(term.monomial.powers().iter().map(|p| graph.compare(Poly::var(p.var), Signs::EQ)));
    graph.and(terms.iter().map(vanishes)).negated_if(!signs.contains(Sign::Zero))
}

/// Plain constraints for a root that is a number, or that of a linear polynomial.
fn without_root(graph: &Graph, constraint: RootConstraint) -> Limited<Formula> {
    let (store, RootConstraint { var, signs, root }) = (graph.store(), constraint);
    if let [_, leading] = &store.poly(root.poly).coefficients(var)[..] {
        let case = |sign: Signs, signs: Signs| {
            graph.and([graph.compare(leading.clone(), sign), graph.constrain(root.poly, signs)])
        };
        return Ok(graph.or([case(Signs::GT, signs), case(Signs::LT, -signs)]));
    }
    if store.degrees(root.poly).len() > 1 {
        return Ok(graph.compare_root(constraint));
    }
    let Some(value) = root.value(&mut Point::new(store), var)? else { return Ok(Formula::FALSE) };
    let (minimal, index) = value.minimal_form()?;
    let (poly, roots) = (Poly::from_univariate(&minimal, var), minimal.clone().real_roots(true)?);
    // Between the neighbouring roots, the minimal polynomial changes its sign just once.
    let neighbour = |place: Option<usize>| place.and_then(|place| roots.get(place)).map(|root| &root.value);
    let fence = |other: Option<&Real>, [lower, upper]: [Option<&Real>; 2], inside: Signs| {
        let Some(_) = other else { return Ok(Formula::TRUE) };
        let cut: Rational = simplest_between(lower, upper)?;
        Ok(graph.compare(Poly::offset(&Monomial::power(var, 1), &cut), inside))
    };
    let (before, after) = (neighbour(index.checked_sub(1)), neighbour(Some(index + 1)));
    let (is_past_lower, is_before_upper) =
        (fence(before, [before, Some(&value)], Signs::GT)?, fence(after, [Some(&value), after], Signs::LT)?);
    let near = graph.compare(poly, if (roots.len() - index) % 2 == 1 { signs } else { -signs });
    let far = |sign: Sign| Formula::from(signs.contains(sign));
    Ok(graph.ite(is_past_lower, graph.ite(is_before_upper, near, far(Sign::Positive)), far(Sign::Negative)))
}
