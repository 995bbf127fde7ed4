//! Minimal polynomials, which only output needs.

use super::algebraic::{Algebraic, Irreducibility};
use super::refine::{FIRST_BITS, doubled};
use super::tower::Tower;
use crate::algebra::{Poly, UniPoly, Var};
use crate::budget::{Limited, Stop};
use std::rc::Rc;

/// The minimal polynomial, and the place of the number among its real roots, from 0.
pub fn minimal_form(number: &Rc<Algebraic>) -> Limited<(UniPoly, usize)> {
    let mut candidates = Vec::new();
    for (factor, _) in norm(number)?.factors()? {
        let roots = factor.clone().roots(Irreducibility::Known)?;
        candidates.extend(roots.into_iter().enumerate().map(|(index, root)| (factor.clone(), index, root.value)));
    }
    // The candidates are distinct and one is the number, so refinement singles it out.
    let mut bits = FIRST_BITS;
    while candidates.len() > 1 {
        number.refine(bits)?;
        let [lower, upper] = number.ends();
        for (factor, index, root) in std::mem::take(&mut candidates) {
            let [from, to] = root.ends(bits)?;
            if from <= upper && lower <= to {
                candidates.push((factor, index, root));
            }
        }
        bits = doubled(bits)?;
    }
    candidates
        .pop()
        .map(|(factor, index, _)| (factor, index))
        .ok_or_else(|| Stop::impossible("a number is no root of its norm"))
}

/// A non-zero integer polynomial that vanishes at the number.
fn norm(number: &Rc<Algebraic>) -> Limited<UniPoly> {
    let tower = Tower::of([number]);
    let own = tower.var_of(number);
    let defining = tower.defining_poly(own);
    let mut norm = eliminate(defining.clone(), own, |var| Ok(tower.defining_poly(var)))?;
    if norm.is_zero() {
        // The definition vanishes identically at some conjugates of its base. The product of
        // `marker - definition` over all conjugates is not zero, and its lowest coefficient in the
        // marker is the product of the other conjugates, among them the definition itself.
        let marker = tower.next_var();
        let minimal = |var: Var| Ok(Poly::from_univariate(&minimal_form(tower.number(var))?.0, var));
        let product = eliminate(&Poly::var(marker) - &defining, own, minimal)?;
        norm = product.coefficients(marker).into_iter().find(|c| !c.is_zero()).unwrap_or_default();
    }
    norm.to_univariate().ok_or_else(|| Stop::impossible("a norm has several variables"))
}

fn eliminate(mut poly: Poly, below: Var, definition: impl Fn(Var) -> Limited<Poly>) -> Limited<Poly> {
    for var in (0..below.0).rev().map(Var) {
        if poly.degree(var) > 0 {
            poly = poly.resultant(&definition(var)?, var)?.primitive();
        }
    }
    Ok(poly)
}
