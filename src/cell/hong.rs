//! The paper's LProjH: Hong's projection, cut down to what matters over one point.

use super::Point;
use crate::algebra::{PolyId, Var};
use crate::budget::Limited;

/// The projection of irreducible polynomials whose main variable is `var`.
pub fn project(point: &mut Point<'_>, polys: &[PolyId], var: Var) -> Limited<Vec<PolyId>> {
    let store = point.store();
    let mut projection = Vec::new();
    // Step 1. A nullified polynomial has no sections for the others to meet.
    let mut with_roots = Vec::new();
    for &poly in polys {
        if point.roots(poly, var)?.is_some_and(|roots| !roots.is_empty()) {
            with_roots.push(poly);
        }
    }
    for &poly in polys {
        // Steps 2a to 2c: the coefficients down to the first that does not vanish.
        let mut reductum = poly;
        while !store.is_zero(reductum) {
            let leading = store.leading_coefficient(reductum, var)?;
            projection.push(leading);
            if !point.vanishes(leading)? {
                break;
            }
            reductum = store.reductum(reductum, var)?;
        }
        // Step 2d.
        add_principal_coefficients(point, [reductum, store.derivative(reductum, var)?], var, &mut projection)?;
        // Step 2e.
        for &later in with_roots.iter().skip_while(|&&other| other != poly).skip(1) {
            add_principal_coefficients(point, [reductum, later], var, &mut projection)?;
        }
    }
    Ok(projection)
}

/// The paper's PSC: principal subresultant coefficients up to the first that does not vanish.
fn add_principal_coefficients(point: &mut Point<'_>, pair: [PolyId; 2], var: Var, to: &mut Vec<PolyId>) -> Limited<()> {
    for &coefficient in point.store().principal_coefficients(pair[0], pair[1], var)? {
        to.push(coefficient);
        if !point.vanishes(coefficient)? {
            break;
        }
    }
    Ok(())
}
