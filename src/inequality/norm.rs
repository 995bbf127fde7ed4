//! Eliminating radicals: polynomials in the base that vanish wherever a given one does.
//!
//! The product of a polynomial's values at all conjugates of a radical is free of that radical.
//! Everything here holds where the leads of the definitions, and the radicals, are not zero.

use super::system::{Definition, System, as_var, is_definite};
use crate::algebra::{Poly, PolyId, Store};
use crate::budget::{Limited, Stop};
use num_integer::Integer as _;

/// The most terms of a polynomial that is raised to a power. Cells could do nothing with the result.
const TERM_LIMIT: usize = 20_000;

/// Irreducible polynomials in the base, such that on a connected set where none of them vanishes each
/// defined variable is continuous or nowhere defined, and each inequality keeps its truth.
///
/// Factors without a zero where the signed variables are positive are left out. Those variables
/// themselves are kept, so such a set lies wholly inside that orthant, or has no solution.
pub fn borders(system: &System, store: &Store) -> Limited<Vec<PolyId>> {
    let mut radicals = Vec::new();
    let mut sources: Vec<Poly> = system.inequalities.iter().map(|c| store.poly(c.poly).clone()).collect();
    for definition in &system.definitions {
        sources.push(definition.lead.clone());
        if definition.degree > 1 {
            sources.push(definition.rest.clone());
            radicals.push(Definition::of(&system.cleared(&definition.poly())?, definition.var).ok_or(Stop::GaveUp)?);
        }
    }
    let mut borders = Vec::new();
    for source in sources {
        for factor in factors(system.cleared(&source)?, store)? {
            borders.extend(factors(norm(store.poly(factor), &radicals)?, store)?);
        }
    }
    borders.sort_unstable();
    borders.dedup();
    borders.retain(|&id| as_var(store.poly(id)).is_some() || !is_definite(store.poly(id), &system.nonnegative));
    Ok(borders)
}

/// The distinct irreducible factors. It gives up on zero, which borders nothing.
pub fn factors(poly: Poly, store: &Store) -> Limited<Vec<PolyId>> {
    if poly.is_zero() {
        return Err(Stop::GaveUp);
    }
    Ok(store.factors(store.intern(poly))?.iter().map(|&(factor, _)| factor).collect())
}

fn norm(poly: &Poly, radicals: &[Definition]) -> Limited<Poly> {
    let mut norm = poly.clone();
    for (index, radical) in radicals.iter().enumerate().rev() {
        for earlier in radicals[..=index].iter().rev() {
            if norm.degree(earlier.var) >= earlier.degree {
                norm = norm.pseudo_divide(&earlier.poly(), earlier.var)?.remainder;
            }
        }
        if norm.terms().len() > TERM_LIMIT && norm.degree(radical.var) > 0 {
            return Err(Stop::TooLarge);
        }
        norm = without(&norm, radical)?.primitive();
    }
    Ok(norm)
}

/// Eliminates one radical from a polynomial whose degree in it is below the radical's own.
fn without(poly: &Poly, radical: &Definition) -> Limited<Poly> {
    // A power of the radical that divides the polynomial is not zero.
    let coefficients: Vec<Poly> = poly.coefficients(radical.var).into_iter().skip_while(Poly::is_zero).collect();
    // If only powers of y^stride occur, that is a radical of lower degree.
    let exponents = (0..coefficients.len()).filter(|&exponent| !coefficients[exponent].is_zero());
    let stride = exponents.fold(radical.degree as usize, |stride, exponent| stride.gcd(&exponent));
    let coefficients: Vec<Poly> = coefficients.into_iter().step_by(stride).collect();
    let degree = radical.degree / stride as u32;
    match &coefficients[..] {
        [] => Ok(Poly::ZERO),
        [only] => Ok(only.clone()),
        [constant, slope] => {
            let at_root = (-constant).pow(degree)?.mul(&radical.lead)?;
            Ok(&at_root + &slope.pow(degree)?.mul(&radical.rest)?)
        }
        _ => {
            let lowered = Definition { degree, ..radical.clone() };
            Poly::from_coefficients(&coefficients, radical.var).resultant(&lowered.poly(), radical.var)
        }
    }
}
