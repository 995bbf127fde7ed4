//! The rule `box`: within the bounds on its variables, a polynomial cannot have the sign that it should.

use super::Denial;
use crate::algebra::{Poly, Signs, Var};
use crate::fault::{Checked, require};
use crate::logic::{PolyId, Polys};
use num_bigint::Sign;
use num_rational::BigRational;
use std::collections::HashMap;

/// The most bits of a power of a bound.
const POWER_BITS: u64 = 1 << 20;

/// An end of an interval.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum End {
    Bottom,
    At(BigRational),
    Top,
}

impl End {
    fn whole(value: i32) -> End {
        End::At(BigRational::from_integer(value.into()))
    }

    fn sign(&self) -> Sign {
        match self {
            End::Bottom => Sign::Minus,
            End::At(value) => value.numer().sign(),
            End::Top => Sign::Plus,
        }
    }

    /// Zero times an infinite end is zero, since no number of the interval is infinite.
    fn times(&self, other: &End) -> End {
        match (self, other, self.sign() * other.sign()) {
            (End::At(first), End::At(second), _) => End::At(first * second),
            (_, _, Sign::Minus) => End::Bottom,
            (_, _, Sign::NoSign) => End::whole(0),
            (_, _, Sign::Plus) => End::Top,
        }
    }

    /// The sum of two lower ends, or of two upper ones.
    fn plus(self, other: End) -> End {
        match (self, other) {
            (End::At(first), End::At(second)) => End::At(first + second),
            (End::At(_), infinite) | (infinite, _) => infinite,
        }
    }

    fn pow(&self, exponent: u32) -> Checked<End> {
        let End::At(value) = self else { return Ok(if exponent % 2 == 1 { self.clone() } else { End::Top }) };
        let bits = (value.numer().bits() + value.denom().bits()) * u64::from(exponent);
        require(bits <= POWER_BITS, "a power of a bound is past the limit on size")?;
        Ok(End::At(BigRational::new_raw(value.numer().pow(exponent), value.denom().pow(exponent))))
    }
}

/// The numbers from one end to the other, both included.
#[derive(Clone)]
struct Interval {
    low: End,
    high: End,
}

impl Interval {
    const LINE: Interval = Interval { low: End::Bottom, high: End::Top };

    fn hull<const N: usize>(mut ends: [End; N]) -> Interval {
        ends.sort();
        Interval { low: ends[0].clone(), high: ends[N - 1].clone() }
    }

    fn times(&self, other: &Interval) -> Interval {
        let Interval { low, high } = other;
        Interval::hull([self.low.times(low), self.low.times(high), self.high.times(low), self.high.times(high)])
    }

    fn pow(&self, exponent: u32) -> Checked<Interval> {
        let [first, second] = [self.low.pow(exponent)?, self.high.pow(exponent)?];
        let has_zero = self.low.sign() != self.high.sign();
        Ok(if has_zero { Interval::hull([first, second, End::whole(0)]) } else { Interval::hull([first, second]) })
    }
}

/// The bounds that the denied literals put on single variables.
fn bounds(polys: &Polys, denial: &Denial) -> HashMap<Var, Interval> {
    let mut bounds = HashMap::new();
    for (&poly, &signs) in &denial.0 {
        let &[var] = polys.vars(poly) else { continue };
        let coefficients = polys.get(poly).coefficients(var);
        let [Some(constant), Some(slope)] = coefficients.iter().map(Poly::as_constant).collect::<Vec<_>>()[..] else {
            continue;
        };
        // The slope of a stored polynomial is positive.
        let end = End::At(BigRational::new(-constant, slope.clone()));
        let Interval { low, high } = bounds.entry(var).or_insert(Interval::LINE);
        if signs.implies(Signs::GE) && end > *low {
            *low = end.clone();
        }
        if signs.implies(Signs::LE) && end < *high {
            *high = end;
        }
    }
    bounds
}

/// Encloses the polynomial term by term.
pub fn check(polys: &Polys, denial: &Denial, poly: PolyId) -> Checked<()> {
    let bounds = bounds(polys, denial);
    if bounds.values().any(|interval| interval.low > interval.high) {
        return Ok(());
    }
    let mut sum = Interval::hull([End::whole(0)]);
    for (monomial, coefficient) in polys.get(poly).terms() {
        let mut term = Interval::hull([End::At(coefficient.clone().into())]);
        for power in monomial {
            term = term.times(&bounds.get(&power.var).unwrap_or(&Interval::LINE).pow(power.exponent)?);
        }
        sum = Interval { low: sum.low.plus(term.low), high: sum.high.plus(term.high) };
    }
    let is_possible =
        |sign: &Sign| (sum.low.sign()..=sum.high.sign()).contains(sign) && denial.signs(poly).contains(*sign);
    require(![Sign::Minus, Sign::NoSign, Sign::Plus].iter().any(is_possible), "the enclosure allows the denied sign")
}
