//! Isolating the real roots of an integer polynomial by bisection (Collins and Akritas, 1976).
//!
//! FLINT 3.6 has this too, but its bound on the roots can be too small, which loses roots: that of
//! `x^6 - 2x^5 - 3x + 4` near 2.05, for one. Nor can it be interrupted.

use crate::algebra::flint::shift_by_one;
use crate::algebra::{Integer, Rational, Sign, UniPoly};
use crate::budget::Limited;

/// The real roots of a squarefree polynomial.
#[derive(Default)]
pub struct Isolation {
    /// The roots that were hit exactly.
    pub exact: Vec<Rational>,
    /// The ends of open intervals that hold one other root each. An end may be an exact root.
    pub intervals: Vec<[Rational; 2]>,
}

/// Isolates the real roots of a squarefree polynomial.
pub fn isolate(poly: &UniPoly) -> Limited<Isolation> {
    let (mut found, mut coefficients) = (Isolation::default(), poly.coefficients().to_vec());
    coefficients.iter_mut().skip(1).step_by(2).for_each(|odd| *odd = -&*odd);
    isolate_positive(coefficients, &mut found)?;
    found.exact.iter_mut().for_each(|root| *root = -&*root);
    found.intervals.iter_mut().for_each(|ends| *ends = [-&ends[1], -&ends[0]]);
    found.exact.extend(poly.coefficients().first().filter(|constant| constant.is_zero()).map(|_| Rational::ZERO));
    isolate_positive(poly.coefficients().to_vec(), &mut found)?;
    Ok(found)
}

fn variations(coefficients: &[Integer]) -> usize {
    let mut signs = coefficients.iter().map(Integer::sign).filter(|&sign| sign != Sign::Zero);
    let first = signs.next();
    signs.fold((0, first), |(count, last), sign| (count + usize::from(last != Some(sign)), Some(sign))).0
}

/// An exponent of two that is above every positive root, if there can be one. By Kioustelidis, the
/// roots are below twice the greatest `|a_(n-k) / a_n|^(1/k)` over the coefficients opposite to `a_n`.
fn bound_exponent(coefficients: &[Integer]) -> Option<i64> {
    let (leading, others) = coefficients.split_last()?;
    let opposite = (1..).zip(others.iter().rev()).filter(|(_, other)| other.sign() == -leading.sign());
    opposite
        .map(|(k, other): (i64, _)| {
            num_integer::Integer::div_ceil(&(other.bits() as i64 - leading.bits() as i64 + 1), &k) + 1
        })
        .max()
}

/// Replaces `p(x)` by a positive multiple of `p(2^exponent x)`.
fn scale(coefficients: &mut [Integer], exponent: i64) {
    let degree = coefficients.len() as i64 - 1;
    for (power, coefficient) in (0..).zip(coefficients) {
        *coefficient = coefficient.shifted((exponent * power - exponent.min(0) * degree) as u64);
    }
}

fn isolate_positive(mut coefficients: Vec<Integer>, found: &mut Isolation) -> Limited<()> {
    let Some(top) = bound_exponent(&coefficients) else { return Ok(()) };
    if variations(&coefficients) == 1 {
        found.intervals.push([Rational::ZERO, Rational::dyadic(&Integer::ONE, top)]);
        return Ok(());
    }
    scale(&mut coefficients, top);
    // Each polynomial has in (0, 1) the roots that the original has in (start, start + 1) * 2^exponent.
    let mut pending = vec![(coefficients, Integer::ZERO, top)];
    while let Some((mut left, start, exponent)) = pending.pop() {
        let mut mapped: Vec<Integer> = left.iter().rev().cloned().collect();
        shift_by_one(&mut mapped)?;
        match variations(&mapped) {
            0 => {}
            1 => found.intervals.push([&start, &(&start + &Integer::ONE)].map(|end| Rational::dyadic(end, exponent))),
            _ => {
                scale(&mut left, -1);
                let (mut right, middle) = (left.clone(), &start.shifted(1) + &Integer::ONE);
                shift_by_one(&mut right)?;
                found.exact.extend(right[0].is_zero().then(|| Rational::dyadic(&middle, exponent - 1)));
                pending.extend([(right, middle, exponent - 1), (left, start.shifted(1), exponent - 1)]);
            }
        }
    }
    Ok(())
}
