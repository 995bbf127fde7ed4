//! Simple rational samples, which keep the numbers of all later steps small.

use super::Real;
use super::refine::doubled;
use crate::algebra::{Integer, Rational, Sign};
use crate::budget::{self, Limited};

/// Bounds whose intervals overlap are refined to twice this many bits at first, which is one word.
const HALF_WORD: u32 = 32;

/// A rational number of few digits strictly between two bounds; `None` is unbounded.
pub fn simplest_between(lower: Option<&Real>, upper: Option<&Real>) -> Limited<Rational> {
    let starts_below_zero = lower.map_or(Ok(Sign::Negative), Real::sign)? == Sign::Negative;
    if starts_below_zero && upper.map_or(Ok(Sign::Positive), Real::sign)? == Sign::Positive {
        return Ok(Rational::ZERO);
    }
    let mut bits = 0;
    loop {
        let from = lower.map(|bound| bound.ends(bits).map(|[_, inner]| inner)).transpose()?;
        let to = upper.map(|bound| bound.ends(bits).map(|[inner, _]| inner)).transpose()?;
        match (from, to) {
            (Some(from), Some(to)) if from >= to => bits = doubled(bits.max(HALF_WORD))?,
            (Some(from), to) if to.as_ref().is_none_or(|to| to.sign() == Sign::Positive) => {
                return simplest_above(from.max(Rational::ZERO), to);
            }
            (from, to) => {
                let mirrored_from = (-&to.unwrap_or_default()).max(Rational::ZERO);
                let mirrored_to = from.map(|from| -&from);
                return Ok(-&simplest_above(mirrored_from, mirrored_to)?);
            }
        }
    }
}

/// The fraction with the smallest terms in an open interval that starts at or above zero.
fn simplest_above(mut from: Rational, mut to: Option<Rational>) -> Limited<Rational> {
    // The continued fractions of the two ends agree up to some term; the answer ends there.
    let mut numerators = [Integer::ZERO, Integer::ONE];
    let mut denominators = [Integer::ONE, Integer::ZERO];
    loop {
        budget::check()?;
        let whole = from.floor();
        let next = &whole + &Integer::ONE;
        let end = to.take().filter(|to| *to <= next.clone().into());
        let term = if end.is_some() { &whole } else { &next };
        for convergents in [&mut numerators, &mut denominators] {
            convergents.swap(0, 1);
            let [last, older] = convergents;
            older.add_product(term, last);
        }
        let Some(end) = end else { return Ok(Rational::new(&numerators[1], &denominators[1])) };
        let whole = Rational::from(whole);
        let fraction = &from - &whole;
        to = (!fraction.is_zero()).then(|| &Rational::ONE / &fraction);
        from = &Rational::ONE / &(&end - &whole);
    }
}
