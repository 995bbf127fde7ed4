//! Descartes' rule of signs on polynomials whose coefficients are known only as enclosures.

use crate::algebra::flint::Ball;
use crate::algebra::{Integer, Interval, Rational, Sign};
use crate::budget::{self, Limited};

/// The value of ascending coefficients at a point.
pub fn horner(coefficients: &[Ball], point: &Ball, precision: u32) -> Ball {
    let step = |value: Ball, coefficient: &Ball| value.mul(point, precision).add(coefficient, precision);
    coefficients.iter().rev().fold(Ball::zero(), step)
}

/// The coefficients of the derivative.
pub fn derivative(coefficients: &[Ball], precision: u32) -> Vec<Ball> {
    let scale = |(exponent, c): (usize, &Ball)| c.mul(&Ball::integer(&(exponent as i64).into(), precision), precision);
    coefficients.iter().enumerate().skip(1).map(scale).collect()
}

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
            let (first, second) = (half / a, c / half);
            if first.lower < second.lower { vec![first, second] } else { vec![second, first] }
        }
        _ => return None,
    };
    let roots: Vec<Interval> = roots.into_iter().map(|root| Interval::outward(root.lower, root.upper)).collect();
    let is_usable = |root: &Interval| root.is_finite() && root.sign().is_some();
    (roots.iter().all(is_usable) && roots.windows(2).all(|pair| pair[0].upper < pair[1].lower))
        .then(|| roots.iter().map(|root| [root.lower, root.upper].map(Rational::from_float)).collect())
}

/// Ascending isolating intervals, whose ends are not roots, for all real roots, which are then
/// simple. `None` if a root is multiple or the precision is too low.
pub fn isolate(coefficients: &[Ball], precision: u32) -> Limited<Option<Vec<[Rational; 2]>>> {
    let Some(bound) = root_bound(coefficients, precision) else { return Ok(None) };
    let (mut isolated, mut pending) = (Vec::new(), vec![[-&bound, bound]]);
    while let Some([lower, upper]) = pending.pop() {
        budget::check()?;
        let width = &upper - &lower;
        match count_roots(coefficients, &lower, &width, precision) {
            Some(0) => continue,
            Some(_) => {
                isolated.push([lower, upper]);
                continue;
            }
            None if width.denominator().bits() > precision as usize => return Ok(None),
            None => {}
        }
        let is_clear =
            |cut: &Rational| horner(coefficients, &Ball::rational(cut, precision), precision).sign().is_some();
        let mut cuts = [4, 3, 5].into_iter().map(|eighths| &lower + &(&width * &Rational::dyadic(&eighths.into(), -3)));
        let Some(cut) = cuts.find(is_clear) else { return Ok(None) };
        pending.extend([[cut.clone(), upper], [lower, cut]]);
    }
    Ok(Some(isolated))
}

/// A power of two above the size of every root, by Fujiwara's bound.
fn root_bound(coefficients: &[Ball], precision: u32) -> Option<Rational> {
    let (leading, others) = coefficients.split_last()?;
    let mut exponent = 0;
    for (distance, coefficient) in (1..).zip(others.iter().rev()) {
        let [lower, upper] = coefficient.div(leading, precision).ends(32)?;
        let bits = lower.abs().max(upper.abs()).floor().bits();
        exponent = exponent.max(bits.div_ceil(distance));
    }
    Some(Rational::dyadic(&Integer::ONE, exponent as i64 + 1))
}

/// The number of roots in an interval, if the rule shows it to be 0 or 1 and the ends are not roots.
fn count_roots(coefficients: &[Ball], lower: &Rational, width: &Rational, precision: u32) -> Option<usize> {
    let mut mapped = coefficients.to_vec();
    shift(&mut mapped, &Ball::rational(lower, precision), precision);
    let (width, one) = (Ball::rational(width, precision), Ball::integer(&Integer::ONE, precision));
    let mut scale = one.clone();
    for coefficient in &mut mapped[1..] {
        scale = scale.mul(&width, precision);
        *coefficient = coefficient.mul(&scale, precision);
    }
    mapped.reverse();
    shift(&mut mapped, &one, precision);
    let signs: Vec<Option<Sign>> = mapped.iter().map(Ball::sign).collect();
    let (first, last) = (signs[0]?, signs[signs.len() - 1]?);
    let head = signs.iter().take_while(|&&sign| sign == Some(first)).count();
    let tail = signs.iter().rev().take_while(|&&sign| sign == Some(last)).count();
    // One unknown sign between two opposite runs makes one variation, whatever it is.
    if first == last { (head == signs.len()).then_some(0) } else { (head + tail + 1 >= signs.len()).then_some(1) }
}

/// Replaces `p(x)` by `p(x + offset)`.
fn shift(coefficients: &mut [Ball], offset: &Ball, precision: u32) {
    for start in 0..coefficients.len() {
        for index in (start + 1..coefficients.len()).rev() {
            let (below, above) = coefficients.split_at_mut(index);
            below[index - 1].add_product(&above[0], offset, precision);
        }
    }
}
