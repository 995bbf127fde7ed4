//! Farkas' multipliers, as the solution of the dual system.

use super::bounds::Side;
use super::delta::Delta;
use super::simplex::Simplex;
use super::tableau::{Column, Entry};
use crate::algebra::{Integer, Monomial, Poly, Rational, Sign, Signs};
use crate::budget::{self, Limited};
use crate::sat::Lit;
use std::collections::BTreeMap;

fn bound(simplex: &mut Simplex, column: Column, side: Side, value: i64) {
    simplex.restrict(column, side, &Delta { real: value.into(), delta: Rational::ZERO }, Lit::UNNAMED, 0);
}

/// Weights with which the polynomials add up to zero, though with these signs the sum would be positive.
/// Each monomial counts as an unknown of its own, the constant one too.
pub fn refuting_weights(constraints: &[(&Poly, Signs)]) -> Limited<Option<Vec<Integer>>> {
    let mut simplex = Simplex::default();
    let mut rows: BTreeMap<&Monomial, Vec<Entry>> = BTreeMap::new();
    let mut strict = Vec::new();
    let mut columns = Vec::new();
    for &(poly, signs) in constraints {
        budget::step(100 + 60 * poly.terms().len())?;
        let column = simplex.new_column(Vec::new());
        columns.push(column);
        // No weighted polynomial may be negative.
        for (sign, side, unit) in [(Sign::Positive, Side::Lower, 1), (Sign::Negative, Side::Upper, -1)] {
            if signs.contains(sign) {
                bound(&mut simplex, column, side, 0);
            }
            if signs == sign.into() {
                strict.push(Entry { column, coefficient: unit.into() });
            }
        }
        for term in poly.terms() {
            rows.entry(&term.monomial).or_default().push(Entry { column, coefficient: term.coefficient.clone() });
        }
    }
    if strict.is_empty() {
        return Ok(None);
    }
    for (parts, value) in rows.into_values().map(|parts| (parts, 0)).chain([(strict, 1)]) {
        let sum = simplex.new_column(parts);
        Side::BOTH.into_iter().for_each(|side| bound(&mut simplex, sum, side, value));
    }
    if simplex.check()?.is_some() {
        return Ok(None);
    }
    let weights: Vec<Rational> = columns.into_iter().map(|column| simplex.plain_value(column).real.clone()).collect();
    let scale = weights.iter().fold(Integer::ONE, |scale, weight| scale.lcm(weight.denominator()));
    Ok(Some(weights.iter().map(|weight| weight.numerator() * &scale.div_exact(weight.denominator())).collect()))
}
