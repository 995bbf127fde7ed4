//! The paper's LocalProjection.

use super::{Point, hong, mccallum};
use crate::algebra::{PolyId, Var};
use crate::budget::{self, Limited};

/// Which projection operator is used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    /// McCallum's, and Hong's where the polynomials are not well-oriented.
    McCallum,
    /// Hong's at every level.
    Hong,
}

/// A local projection sequence at a point for polynomials in its variables and `next`: the
/// irreducible polynomials of each level, the last being that of `next`.
pub fn local_projection(
    point: &mut Point<'_>,
    polys: &[PolyId],
    next: Var,
    operator: Operator,
) -> Limited<Vec<Vec<PolyId>>> {
    let top = point.depth();
    let mut is_well_oriented = true;
    'restart: loop {
        let mut levels = vec![Vec::new(); top + 1];
        distribute(point, polys, &mut levels)?;
        // The paper's k is `base`, and its n is `top + 1`.
        for base in (0..=top).rev() {
            let var = point.vars().get(base).copied().unwrap_or(next);
            let mut level = std::mem::take(&mut levels[base]);
            level.sort_unstable();
            level.dedup();
            // Step 2b. It guards the projection of the level above, so it is needed over a single point too.
            if operator == Operator::McCallum && is_well_oriented && 1 < base && base < top {
                for &poly in &level {
                    if point.nullifies(poly, var)? {
                        is_well_oriented = false;
                        continue 'restart;
                    }
                }
            }
            // Remark 2: nothing is projected into a single point.
            if level.iter().any(|&poly| point.varies(poly, Some(var))) {
                // Step 2c.
                let projection = if operator == Operator::McCallum && (is_well_oriented || base <= 2) {
                    mccallum::project(point, &level, var, base)?
                } else {
                    hong::project(point, &level, var)?
                };
                distribute(point, &projection, &mut levels)?;
            }
            levels[base] = level;
        }
        return Ok(levels);
    }
}

/// Step 2a: puts each irreducible factor on the level of its main variable.
fn distribute(point: &Point<'_>, polys: &[PolyId], levels: &mut [Vec<PolyId>]) -> Limited<()> {
    for &poly in polys.iter().filter(|&&poly| point.varies(poly, None)) {
        budget::step(40)?;
        for &(factor, _) in point.store().factors(poly)?.iter().filter(|(factor, _)| point.varies(*factor, None)) {
            // A factor without a level has the variable that is still to be assigned.
            let level = point.poly_level(factor).unwrap_or(point.depth() + 1);
            levels[level - 1].push(factor);
        }
    }
    Ok(())
}
