//! Isolating the real roots of an integer polynomial by bisection (Collins and Akritas, 1976), with leaps.
//!
//! FLINT 3.6 has this too, but its bound on the roots can be too small, which loses roots: that of
//! `x^6 - 2x^5 - 3x + 4` near 2.05, for one. Nor can it be interrupted.

use super::leap::{Pace, Part};
use crate::algebra::flint::{Ball, taylor_shift};
use crate::algebra::{Integer, Rational, Sign, UniPoly};
use crate::budget::{self, Limited};

/// The precision of a guess beyond the bits that it should gain. It covers cancellation in the values.
const GUARD_BITS: u32 = 64;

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
    let mut found = Isolation::default();
    let mut mirrored = copied(poly.coefficients())?;
    for odd in mirrored.iter_mut().skip(1).step_by(2) {
        *odd = -&*odd;
    }
    isolate_positive(mirrored, &mut found)?;
    for root in &mut found.exact {
        *root = -&*root;
    }
    for ends in &mut found.intervals {
        *ends = [-&ends[1], -&ends[0]];
    }
    if poly.coefficients().first().is_some_and(Integer::is_zero) {
        found.exact.push(Rational::ZERO);
    }
    isolate_positive(copied(poly.coefficients())?, &mut found)?;
    Ok(found)
}

fn isolate_positive(mut coefficients: Vec<Integer>, found: &mut Isolation) -> Limited<()> {
    let Some(top) = bound_exponent(&coefficients) else { return Ok(()) };
    if variations(&coefficients) == 1 {
        found.intervals.push([Rational::ZERO, Rational::dyadic(&Integer::ONE, top)]);
        return Ok(());
    }
    scale(&mut coefficients, top)?;
    let mut pending = vec![(Window::new(coefficients, Integer::ZERO, top)?, Pace::START)];
    while let Some((window, pace)) = pending.pop() {
        if window.count == 1 {
            found.intervals.push(window.ends());
        }
        if window.count <= 1 {
            continue;
        }
        if let Some(bits) = pace.due_leap()
            && let Some(inner) = window.leap(bits)?
        {
            pending.push((inner, pace.after_leap()));
            continue;
        }
        let count = window.count;
        let [left, right] = window.halves()?;
        if right.coefficients[0].is_zero() {
            found.exact.push(Rational::dyadic(&right.start, right.exponent));
        }
        for half in [right, left] {
            let pace = if half.count == count { pace.after_bisection() } else { Pace::START };
            pending.push((half, pace));
        }
    }
    Ok(())
}

/// The open interval (`start`, `start` + 1) * 2^`exponent`.
struct Window {
    /// A polynomial that has in (0, 1) the roots that the original has in the window.
    coefficients: Vec<Integer>,
    start: Integer,
    exponent: i64,
    /// Descartes' bound on the number of roots, which is exact if it is 0 or 1.
    count: usize,
}

impl Window {
    fn new(coefficients: Vec<Integer>, start: Integer, exponent: i64) -> Limited<Window> {
        // x -> 1 / (x + 1) takes the positive numbers to (0, 1).
        let mut mapped = copied(&coefficients)?;
        mapped.reverse();
        taylor_shift(&mut mapped, &Integer::ONE)?;
        Ok(Window { coefficients, start, exponent, count: variations(&mapped) })
    }

    fn ends(&self) -> [Rational; 2] {
        let end = &self.start + &Integer::ONE;
        [Rational::dyadic(&self.start, self.exponent), Rational::dyadic(&end, self.exponent)]
    }

    fn halves(self) -> Limited<[Window; 2]> {
        let mut left = self.coefficients;
        scale(&mut left, -1)?;
        let mut right = copied(&left)?;
        taylor_shift(&mut right, &Integer::ONE)?;
        let start = self.start.shifted(1);
        let middle = &start + &Integer::ONE;
        Ok([Window::new(left, start, self.exponent - 1)?, Window::new(right, middle, self.exponent - 1)?])
    }

    /// A window that is 2^`bits` times narrower and has the same roots, if the guess finds one.
    ///
    /// When an interval is cut, the counts of the pieces and the roots at the cuts add up to at most the count of
    /// the whole. So a piece that has the whole count leaves no root outside it, nor on its new ends.
    fn leap(&self, bits: u32) -> Limited<Option<Window>> {
        let precision = bits.saturating_add(GUARD_BITS);
        let balls: Vec<Ball> = self.coefficients.iter().map(|exact| Ball::integer(exact, precision)).collect();
        let Some(part) = Part::guess(&balls, &[Rational::ZERO, Rational::ONE], bits, precision) else {
            return Ok(None);
        };
        let mut coefficients = copied(&self.coefficients)?;
        scale(&mut coefficients, -i64::from(bits))?;
        taylor_shift(&mut coefficients, &part.index)?;
        let start = &self.start.shifted(bits.into()) + &part.index;
        let inner = Window::new(coefficients, start, self.exponent - i64::from(bits))?;
        Ok((inner.count == self.count).then_some(inner))
    }
}

/// A copy, if there is room for one.
fn copied(coefficients: &[Integer]) -> Limited<Vec<Integer>> {
    budget::reserve(coefficients.iter().map(Integer::bytes).sum())?;
    Ok(coefficients.to_vec())
}

/// The changes of sign along the coefficients.
fn variations(coefficients: &[Integer]) -> usize {
    let mut count = 0;
    let mut last = Sign::Zero;
    for sign in coefficients.iter().map(Integer::sign).filter(|&sign| sign != Sign::Zero) {
        if sign == -last {
            count += 1;
        }
        last = sign;
    }
    count
}

/// An exponent of two that is above every positive root, if there can be one. By Kioustelidis, the
/// roots are below twice the greatest `|a_(n-k) / a_n|^(1/k)` over the coefficients opposite to `a_n`.
fn bound_exponent(coefficients: &[Integer]) -> Option<i64> {
    let (leading, others) = coefficients.split_last()?;
    let opposite = (1..).zip(others.iter().rev()).filter(|(_, other)| other.sign() == -leading.sign());
    let exponent = |(distance, other): (i64, &Integer)| {
        let ratio_bits = other.bits() as i64 - leading.bits() as i64 + 1;
        num_integer::Integer::div_ceil(&ratio_bits, &distance) + 1
    };
    opposite.map(exponent).max()
}

/// Replaces `p(x)` by a positive multiple of `p(2^exponent x)`.
fn scale(coefficients: &mut [Integer], exponent: i64) -> Limited<()> {
    let degree = coefficients.len() as i64 - 1;
    Integer::admit((exponent.unsigned_abs() as usize).saturating_mul(degree as usize))?;
    for (power, coefficient) in (0..).zip(coefficients) {
        budget::check()?;
        *coefficient = coefficient.shifted((exponent * power - exponent.min(0) * degree) as u64);
    }
    Ok(())
}
