//! Plain constraints in the place of a constraint on a root, where the root is simple enough.

use crate::algebra::{Monomial, Poly, Real, Sign, Signs, Var, simplest_between};
use crate::budget::Limited;
use crate::cell::Point;
use crate::formula::{Formula, Graph, RootConstraint};

/// An equivalent formula. It has no root if that is a number, or the root of a linear polynomial.
pub fn without_root(graph: &Graph, constraint: RootConstraint) -> Limited<Formula> {
    let store = graph.store();
    let RootConstraint { var, signs, root } = constraint;
    if let [_, leading] = &store.poly(root.poly).coefficients(var)[..] {
        let case = |sign: Signs, signs: Signs| {
            graph.and([graph.compare(leading.clone(), sign), graph.constrain(root.poly, signs)])
        };
        return Ok(graph.or([case(Signs::GT, signs), case(Signs::LT, -signs)]));
    }
    if store.degrees(root.poly).len() > 1 {
        return Ok(graph.compare_root(constraint));
    }
    match root.value(&mut Point::new(store), var)? {
        Some(value) => against_number(graph, var, signs, &value),
        None => Ok(Formula::FALSE),
    }
}

/// That `var - value` has one of some signs.
///
/// Rational fences part the value from the other roots of its minimal polynomial. Between the
/// fences, that polynomial changes its sign at the value and nowhere else.
fn against_number(graph: &Graph, var: Var, signs: Signs, value: &Real) -> Limited<Formula> {
    let (minimal, index) = value.minimal_form()?;
    let poly = Poly::from_univariate(&minimal, var);
    let roots = minimal.real_roots(true)?;
    let fence = |lower: &Real, upper: &Real, inside: Signs| {
        let cut = simplest_between(Some(lower), Some(upper))?;
        Ok(graph.compare(Poly::offset(&Monomial::power(var, 1), &cut), inside))
    };
    let is_past_lower = match roots[..index].last() {
        Some(before) => fence(&before.value, value, Signs::GT)?,
        None => Formula::TRUE,
    };
    let is_before_upper = match roots.get(index + 1) {
        Some(after) => fence(value, &after.value, Signs::LT)?,
        None => Formula::TRUE,
    };
    // The polynomial rises through its last root, falls through the one before, and so on.
    let is_rising = (roots.len() - index) % 2 == 1;
    let near = graph.compare(poly, if is_rising { signs } else { -signs });
    let far = |sign: Sign| Formula::from(signs.contains(sign));
    Ok(graph.ite(is_past_lower, graph.ite(is_before_upper, near, far(Sign::Positive)), far(Sign::Negative)))
}
