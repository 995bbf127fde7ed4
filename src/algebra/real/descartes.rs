//! Descartes' rule of signs on polynomials whose coefficients are known only as enclosures.

use super::leap::{Pace, Part, cuts};
use crate::algebra::flint::Ball;
use crate::algebra::{Integer, Interval, Rational, Sign};
use crate::budget::{self, Limited};

/// The precision of a bound on the roots, which is rounded to a power of two anyway.
const BOUND_PRECISION: u32 = 32;

/// Isolating intervals for a linear or quadratic polynomial from the closed forms, if floating
/// point can show that its roots are simple.
pub fn isolate_low_degree(coefficients: &[Interval]) -> Option<Vec<[Rational; 2]>> {
    let roots = match *coefficients {
        [constant, leading] => vec![-constant / leading],
        [c, b, a] => {
            let discriminant = b * b - Interval::exactly(4.0) * a * c;
            if discriminant.sign()? == Sign::Negative {
                return Some(Vec::new());
            }
            // Adding numbers of like sign avoids cancellation.
            let root = if b.lower < 0.0 { discriminant.sqrt() } else { -discriminant.sqrt() };
            let half = (root - b) * Interval::exactly(0.5);
            let first = half / a;
            let second = c / half;
            if first.lower < second.lower { vec![first, second] } else { vec![second, first] }
        }
        _ => return None,
    };
    let roots: Vec<Interval> = roots.into_iter().map(|root| Interval::outward(root.lower, root.upper)).collect();
    let is_usable = |root: &Interval| root.is_finite() && root.sign().is_some();
    let are_apart = roots.windows(2).all(|pair| pair[0].upper < pair[1].lower);
    if !are_apart || !roots.iter().all(is_usable) {
        return None;
    }
    Some(roots.iter().map(|root| [root.lower, root.upper].map(Rational::from_float)).collect())
}

/// Ascending isolating intervals, whose ends are not roots, for all real roots, which are then
/// simple. `None` if a root is multiple or the precision is too low.
pub fn isolate(coefficients: &[Ball], precision: u32) -> Limited<Option<Vec<[Rational; 2]>>> {
    let Some(bound) = root_bound(coefficients, precision) else { return Ok(None) };
    let is_clear = |cut: &Rational| {
        let value = Ball::horner(coefficients, &Ball::rational(cut, precision), precision);
        value.sign().is_some()
    };
    let mut isolated = Vec::new();
    let mut pending = vec![([-&bound, bound], Pace::START)];
    while let Some((ends, pace)) = pending.pop() {
        match count_roots(coefficients, &ends[0], &ends[1], precision)? {
            Count::None => continue,
            Count::One => {
                isolated.push(ends);
                continue;
            }
            Count::Unknown if (&ends[1] - &ends[0]).denominator().bits() > precision as usize => return Ok(None),
            Count::Unknown => {}
        }
        if let Some(bits) = pace.due_leap()
            && let Some(inner) = leap(coefficients, &ends, bits, precision)?
        {
            pending.push((inner, pace.after_leap()));
            continue;
        }
        let Some(cut) = cuts(&ends).find(is_clear) else { return Ok(None) };
        let [lower, upper] = ends;
        pending.push(([cut.clone(), upper], pace.after_bisection()));
        pending.push(([lower, cut], pace.after_bisection()));
    }
    Ok(Some(isolated))
}

/// A far narrower interval with the same roots, if the rule shows none on either side of the guess.
fn leap(coefficients: &[Ball], ends: &[Rational; 2], bits: u32, precision: u32) -> Limited<Option<[Rational; 2]>> {
    let Some(part) = Part::guess(coefficients, ends, bits, precision) else { return Ok(None) };
    let inner = part.with_neighbours(ends);
    for [from, to] in [[&ends[0], &inner[0]], [&inner[1], &ends[1]]] {
        if from < to && count_roots(coefficients, from, to, precision)? != Count::None {
            return Ok(None);
        }
    }
    Ok(Some(inner))
}

/// A power of two above the size of every root, by Fujiwara's bound.
fn root_bound(coefficients: &[Ball], precision: u32) -> Option<Rational> {
    let (leading, others) = coefficients.split_last()?;
    let mut exponent = 0;
    for (distance, coefficient) in (1..).zip(others.iter().rev()) {
        let [lower, upper] = coefficient.div(leading, precision).ends(BOUND_PRECISION)?;
        let bits = lower.abs().max(upper.abs()).floor().bits();
        exponent = exponent.max(bits.div_ceil(distance));
    }
    Some(Rational::dyadic(&Integer::ONE, exponent as i64 + 1))
}

/// What the rule shows of the roots in an interval. Where it shows their number, the ends are not roots.
#[derive(PartialEq)]
enum Count {
    None,
    One,
    Unknown,
}

fn count_roots(coefficients: &[Ball], lower: &Rational, upper: &Rational, precision: u32) -> Limited<Count> {
    // x -> lower + width / (x + 1) takes the positive numbers to the interval.
    let mut mapped = coefficients.to_vec();
    shift(&mut mapped, &Ball::rational(lower, precision), precision)?;
    let width = Ball::rational(&(upper - lower), precision);
    let one = Ball::integer(&Integer::ONE, precision);
    let mut scale = one.clone();
    for coefficient in &mut mapped[1..] {
        scale = scale.mul(&width, precision);
        *coefficient = coefficient.mul(&scale, precision);
    }
    mapped.reverse();
    shift(&mut mapped, &one, precision)?;
    let signs: Vec<Option<Sign>> = mapped.iter().map(Ball::sign).collect();
    let [Some(first), .., Some(last)] = signs[..] else { return Ok(Count::Unknown) };
    let head = signs.iter().take_while(|&&sign| sign == Some(first)).count();
    let tail = signs.iter().rev().take_while(|&&sign| sign == Some(last)).count();
    Ok(if head == signs.len() {
        Count::None
    } else if first != last && head + tail + 1 >= signs.len() {
        // One unknown sign between two opposite runs makes one variation, whatever it is.
        Count::One
    } else {
        Count::Unknown
    })
}

/// Replaces `p(x)` by `p(x + offset)`.
fn shift(coefficients: &mut [Ball], offset: &Ball, precision: u32) -> Limited<()> {
    for start in 0..coefficients.len() {
        for index in (start + 1..coefficients.len()).rev() {
            budget::check()?;
            let (below, above) = coefficients.split_at_mut(index);
            below[index - 1].add_product(&above[0], offset, precision);
        }
    }
    Ok(())
}
