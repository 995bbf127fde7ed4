//! The classical projection: one set of polynomials for all cells.

use super::Operator;
use crate::algebra::{PolyId, Store, Var};
use crate::budget::{self, Limited};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// The irreducible projection polynomials by their main variable, for variables in this order.
pub fn global_projection(
    store: &Store,
    polys: &[PolyId],
    order: &[Var],
    operator: Operator,
) -> Limited<FxHashMap<Var, Vec<PolyId>>> {
    let mut levels = FxHashMap::default();
    let mut pending = polys.to_vec();
    let mut factors = BTreeSet::new();
    for (base, &var) in order.iter().enumerate().rev() {
        for poly in pending.drain(..) {
            factors.extend(store.factors(poly)?.iter().map(|&(factor, _)| factor));
        }
        let level: Vec<PolyId> = factors.iter().copied().filter(|&poly| store.degree(poly, var) > 0).collect();
        factors.retain(|&poly| store.degree(poly, var) == 0);
        if base > 0 {
            for (index, &poly) in level.iter().enumerate() {
                let later = &level[index + 1..];
                match operator {
                    Operator::McCallum => add_mccallum(store, poly, later, var, base, &mut pending)?,
                    Operator::Hong => add_hong(store, poly, later, var, &mut pending)?,
                }
            }
        }
        levels.insert(var, level);
    }
    Ok(levels)
}

/// Polynomials whose signs keep the numbered roots of `poly` in `var` continuous, in any variable order.
pub fn root_projection(store: &Store, poly: PolyId, var: Var) -> Limited<Vec<PolyId>> {
    let factors: Vec<PolyId> = store.factors(poly)?.iter().map(|&(factor, _)| factor).collect();
    let mut projection = Vec::new();
    for (index, &factor) in factors.iter().enumerate() {
        add_hong(store, factor, &factors[index + 1..], var, &mut projection)?;
    }
    Ok(projection)
}

fn add_mccallum(
    store: &Store,
    poly: PolyId,
    later: &[PolyId],
    var: Var,
    base: usize,
    to: &mut Vec<PolyId>,
) -> Limited<()> {
    // The degree is constant on a cell once a coefficient is a non-zero constant. Over a line the
    // leading coefficient will do, because it vanishes only on cells that are points.
    for &coefficient in store.coefficients(poly, var)?.iter().rev().filter(|&&c| !store.is_zero(c)) {
        to.push(coefficient);
        if base == 1 || store.is_constant(coefficient) {
            break;
        }
    }
    to.push(store.discriminant(poly, var)?);
    for &other in later {
        budget::check()?;
        to.push(store.resultant(poly, other, var)?);
    }
    Ok(())
}

fn add_hong(store: &Store, poly: PolyId, later: &[PolyId], var: Var, to: &mut Vec<PolyId>) -> Limited<()> {
    let mut reductum = poly;
    while !store.is_zero(reductum) {
        let leading = store.leading_coefficient(reductum, var)?;
        to.push(leading);
        for &other in later.iter().chain([&store.derivative(reductum, var)?]) {
            budget::check()?;
            to.extend(store.principal_coefficients(reductum, other, var)?);
        }
        if store.is_constant(leading) {
            break;
        }
        reductum = store.reductum(reductum, var)?;
    }
    Ok(())
}
