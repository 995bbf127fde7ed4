//! Simple rational samples, which keep the numbers of all later steps small.

use super::Real;
use super::algebraic::doubled;
use crate::algebra::{Integer, Rational, Sign};
use crate::budget::Limited;

/// A rational number of few digits strictly between two bounds; `None` is unbounded.
pub fn simplest_between(lower: Option<&Real>, upper: Option<&Real>) -> Limited<Rational> {
    let is_inside = |candidate: &Rational| {
        let value = Real::from(candidate.clone());
        let is_above = lower.map_or(Ok(true), |lower| lower.compare(&value).map(|order| order.is_lt()))?;
        Ok(is_above && upper.map_or(Ok(true), |upper| value.compare(upper).map(|order| order.is_lt()))?)
    };
    if is_inside(&Rational::ZERO)? {
        return Ok(Rational::ZERO);
    }
    let mut bits = 0;
    loop {
        let from = lower.map(|bound| bound.ends(bits).map(|[_, inner]| inner)).transpose()?;
        let to = upper.map(|bound| bound.ends(bits).map(|[inner, _]| inner)).transpose()?;
        match (from, to) {
            (Some(from), Some(to)) if from >= to => bits = doubled(bits.max(32))?,
            (Some(from), to) if to.as_ref().is_none_or(|to| to.sign() == Sign::Positive) => {
                return Ok(simplest_above(from.max(Rational::ZERO), to));
            }
            (from, to) => {
                return Ok(-&simplest_above((-&to.unwrap_or_default()).max(Rational::ZERO), from.map(|f| -&f)));
            }
        }
    }
}

/// The fraction with the smallest terms in an open interval that starts at or above zero.
fn simplest_above(mut from: Rational, mut to: Option<Rational>) -> Rational {
    // The continued fractions of the two ends agree up to some term; the answer ends there.
    let (mut numerators, mut denominators) = ([Integer::ZERO, Integer::ONE], [Integer::ONE, Integer::ZERO]);
    loop {
        let whole = from.floor();
        let next = &whole + &Integer::ONE;
        let end = to.take().filter(|to| *to <= next.clone().into());
        let term = if end.is_some() { &whole } else { &next };
        for convergents in [&mut numerators, &mut denominators] {
            convergents.swap(0, 1);
            let [last, older] = convergents;
            older.add_product(term, last);
        }
        let Some(end) = end else { return Rational::new(&numerators[1], &denominators[1]) };
        let whole = Rational::from(whole);
        let fraction = &from - &whole;
        to = (!fraction.is_zero()).then(|| &Rational::ONE / &fraction);
        from = &Rational::ONE / &(&end - &whole);
    }
}
