//! The paper's LProjMC: McCallum's projection, cut down to what matters over one point.

use super::Point;
use crate::algebra::{PolyId, Var};
use crate::budget::Limited;
use crate::sorting::Arrange;

/// The projection of irreducible polynomials whose main variable is `var`, at level `base + 1`.
pub fn project(point: &mut Point<'_>, polys: &[PolyId], var: Var, base: usize) -> Limited<Vec<PolyId>> {
    let store = point.store();
    let mut projection = Vec::new();
    let mut with_roots = Vec::new();
    for &poly in polys {
        // Step 2a.
        let leading = store.leading_coefficient(poly, var)?;
        projection.push(leading);
        if base > 1 && point.vanishes(leading)? {
            // Step 2c takes any coefficient that does not vanish (Remark 1); step 2b has none.
            let Some(nonzero) = simplest_nonzero_coefficient(point, poly, var)? else {
                projection.extend(store.coefficients(poly, var)?);
                continue;
            };
            projection.push(nonzero);
        }
        // Step 2d.
        projection.push(store.discriminant(poly, var)?);
        // Steps 1 and 2e.
        if point.roots(poly, var)?.is_some_and(|roots| !roots.is_empty()) {
            for &other in &with_roots {
                projection.push(store.resultant(poly, other, var)?);
            }
            with_roots.push(poly);
        }
    }
    Ok(projection)
}

/// The simplest coefficient of `var` that is not zero at the point.
fn simplest_nonzero_coefficient(point: &mut Point<'_>, poly: PolyId, var: Var) -> Limited<Option<PolyId>> {
    let store = point.store();
    let mut coefficients = store.coefficients(poly, var)?.to_vec();
    coefficients.reverse();
    coefficients.arrange_by_key(|&coefficient| store.complexity(coefficient, var));
    for coefficient in coefficients {
        if !point.vanishes(coefficient)? {
            return Ok(Some(coefficient));
        }
    }
    Ok(None)
}
