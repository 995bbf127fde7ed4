//! Leaps towards a cluster of roots, where bisection would take a step for each bit.
//!
//! An interval is cut into 2^`bits` equal parts, and a guess picks one of them. The caller proves that no root is lost.
//! The bits double after each success, so the convergence is quadratic. This is the scheme of Abbott's quadratic
//! interval refinement, which Sagraloff joined with Descartes' rule. A bad guess costs time and nothing else.

use crate::algebra::flint::Ball;
use crate::algebra::{Integer, Rational};

/// The bisections in a row before a leap is tried. Most roots are apart after fewer.
const PATIENCE: u32 = 6;
/// The shortest leap, which repays its cost of about two bisections.
const SHORTEST_LEAP: u32 = 4;

/// When to leap, and how far.
#[derive(Clone, Copy)]
pub struct Pace {
    bisections: u32,
    bits: u32,
}

impl Pace {
    /// The pace in an interval of which nothing is known.
    pub const START: Pace = Pace { bisections: 0, bits: SHORTEST_LEAP };

    /// The bits that a leap should gain, if one is due.
    pub fn due_leap(self) -> Option<u32> {
        (self.bisections >= PATIENCE).then_some(self.bits)
    }

    /// The pace after a leap that lost no root.
    pub fn after_leap(self) -> Pace {
        Pace { bits: self.bits.saturating_mul(2), ..self }
    }

    /// The pace after a bisection, which follows the failure of any leap that was due.
    pub fn after_bisection(self) -> Pace {
        match self.due_leap() {
            None => Pace { bisections: self.bisections + 1, ..self },
            Some(bits) if bits > SHORTEST_LEAP => Pace { bits: bits / 2, ..self },
            Some(_) => Pace::START,
        }
    }
}

/// One of the 2^`bits` equal parts of an interval.
pub struct Part {
    /// Its place, from 0.
    pub index: Integer,
    bits: u32,
}

impl Part {
    /// A guess at the part that holds a cluster of roots, from the polynomial's ascending coefficients.
    ///
    /// Seen from afar, a cluster of k roots at c makes p/p' nearly the line (x - c)/k. Two points give that line and
    /// its zero, whatever k is. They are inner points, since an end may lie within the cluster.
    pub fn guess(coefficients: &[Ball], ends: &[Rational; 2], bits: u32, precision: u32) -> Option<Part> {
        let slope = Ball::derivative(coefficients, precision);
        let correction_at = |quarters: i64| {
            let point = Ball::rational(&point_within(ends, &quarters.into(), 2), precision);
            Ball::horner(coefficients, &point, precision).div(&Ball::horner(&slope, &point, precision), precision)
        };
        let first = correction_at(1);
        let second = correction_at(3);
        // The zero, where the two points are 0 and 1, and then where the ends are.
        let [zero, _] = first.div(&first.sub(&second, precision), precision).ends(precision)?;
        let place = &Rational::dyadic(&Integer::ONE, -2) + &(&zero * &Rational::dyadic(&Integer::ONE, -1));
        let count = Integer::ONE.shifted(bits.into());
        let last = &count - &Integer::ONE;
        let index = (&place * &count.into()).floor().clamp(Integer::ZERO, last);
        Some(Part { index, bits })
    }

    /// The ends of the part with its neighbours, which keep the cluster away from the cuts.
    pub fn with_neighbours(&self, ends: &[Rational; 2]) -> [Rational; 2] {
        let from = point_within(ends, &(&self.index - &Integer::ONE), self.bits);
        let to = point_within(ends, &(&self.index + &Integer::from(2)), self.bits);
        [from.max(ends[0].clone()), to.min(ends[1].clone())]
    }
}

/// Where to bisect: the middle, and two points beside it in case that is a root.
pub fn cuts(ends: &[Rational; 2]) -> impl Iterator<Item = Rational> {
    [4, 3, 5].into_iter().map(|eighths| point_within(ends, &eighths.into(), 3))
}

/// The point that lies `count` / 2^`bits` of the way from the lower end to the upper.
fn point_within([lower, upper]: &[Rational; 2], count: &Integer, bits: u32) -> Rational {
    lower + &(&(upper - lower) * &Rational::dyadic(count, -i64::from(bits)))
}
