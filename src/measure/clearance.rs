//! How far the complex roots of a polynomial are from a point, without finding them.
//!
//! The polynomial is moved to the point exactly, and the sizes of its coefficients then give the
//! distance. Distances are binary logarithms, since they may be far outside the range of floating point.

use crate::algebra::{Integer, Rational, Sign};
use crate::budget::{self, Limited};

/// Each of Graeffe's steps squares the roots, and so takes the square root of the factor by which
/// a bound on them is off. Four bring that factor from twice the degree to about 1.3.
const SQUARINGS: i32 = 4;

/// The binary logarithm of the absolute value.
pub fn log_size(number: &Rational) -> f64 {
    log_of(number.numerator()) - log_of(number.denominator())
}

fn log_of(number: &Integer) -> f64 {
    if number.is_zero() {
        return f64::NEG_INFINITY;
    }
    let excess = number.bits().saturating_sub(u64::BITS as usize);
    if excess == 0 {
        return number.enclosure().middle().abs().log2();
    }
    log_of(&number.abs().div_floor(&Integer::ONE.shifted(excess as u64))) + excess as f64
}

/// A short number a little below 2 to a finite power.
pub fn power_of_two(exponent: f64) -> Rational {
    /// The binary digits after the first.
    const DIGITS: f64 = 4.0;
    let unit = exponent.floor() - DIGITS;
    Rational::dyadic(&Integer::from((exponent - unit).exp2() as i64), unit as i64)
}

/// The sign and the size of a coefficient.
#[derive(Clone, Copy)]
struct Coefficient {
    sign: f64,
    log: f64,
}

/// The ascending Taylor coefficients of a polynomial at a point, up to a common factor.
pub struct Expansion(Vec<Coefficient>);

impl Expansion {
    /// The expansion of the polynomial with these ascending coefficients.
    pub fn new(coefficients: &[Integer], centre: &Rational) -> Limited<Expansion> {
        // For the centre n/d, this finds the coefficients of d^degree p((n + t)/d), in integers.
        let mut moved = coefficients.to_vec();
        let mut scale = Integer::ONE;
        for coefficient in moved.iter_mut().rev().skip(1) {
            budget::check()?;
            scale = &scale * centre.denominator();
            *coefficient = &*coefficient * &scale;
        }
        for finished in 1..moved.len() {
            budget::step(20 * moved.len())?;
            for index in (finished..moved.len()).rev() {
                let (low, high) = moved.split_at_mut(index);
                low[index - 1].add_product(&high[0], centre.numerator());
            }
        }
        let stretch = log_of(centre.denominator());
        let describe = |(power, coefficient): (usize, &Integer)| Coefficient {
            sign: if coefficient.sign() == Sign::Negative { -1.0 } else { 1.0 },
            log: log_of(coefficient) + power as f64 * stretch,
        };
        Ok(Expansion(moved.iter().enumerate().map(describe).collect()))
    }

    /// The expansion without the simple root that is at its centre, or all but there.
    pub fn deflated(mut self) -> Expansion {
        self.0.remove(0);
        self
    }

    /// A radius that all roots are within.
    pub fn farthest_root(mut self) -> f64 {
        self.0.reverse();
        -self.nearest_root()
    }

    /// A radius that no root is within.
    pub fn nearest_root(&self) -> f64 {
        let rough = balance(self.0.iter().map(|coefficient| coefficient.log));
        if !rough.is_finite() {
            return rough;
        }
        // In units of the rough radius no coefficient exceeds the first, so floating point can go on.
        let in_units =
            |(power, own): (usize, &Coefficient)| own.sign * (own.log - self.0[0].log + power as f64 * rough).exp2();
        let mut scaled: Vec<f64> = self.0.iter().enumerate().map(in_units).collect();
        for _ in 0..SQUARINGS {
            scaled = with_squared_roots(&scaled);
        }
        let fine = (balance(scaled.iter().map(|coefficient| coefficient.abs().log2())) - 1.0) / 2f64.powi(SQUARINGS);
        rough + fine.clamp(-1.0, (self.0.len() as f64).log2())
    }
}

/// The least radius at which another term is as large as the constant one. Within half of it the
/// others sum to less than that term, so there is no root. Within the degree times it there is one.
fn balance(mut logs: impl Iterator<Item = f64>) -> f64 {
    match logs.next() {
        Some(first) if first.is_finite() => {
            (1..).zip(logs).map(|(power, log)| (first - log) / f64::from(power)).fold(f64::INFINITY, f64::min)
        }
        _ => f64::NEG_INFINITY,
    }
}

/// Graeffe's step: `p(x) p(-x)` as a polynomial in `x^2`.
fn with_squared_roots(coefficients: &[f64]) -> Vec<f64> {
    budget::spend(30 + coefficients.len().pow(2));
    let mut squared = vec![0.0; coefficients.len()];
    for (i, first) in coefficients.iter().enumerate() {
        let signed = if i % 2 == 0 { *first } else { -first };
        for j in (i % 2..coefficients.len()).step_by(2) {
            squared[(i + j) / 2] += signed * coefficients[j];
        }
    }
    squared
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn radii_are_close_to_the_roots_and_on_their_safe_side() {
        // (x - 1000)^2 + 9 has the roots 1000 + 3i and 1000 - 3i.
        let poly = [1_000_009, -2000, 1].map(Integer::from);
        for (centre, distance) in [(1000.0, 3.0), (1004.0, 5.0), (998.75, 3.25), (0.0, 1000f64.hypot(3.0))] {
            let expansion = Expansion::new(&poly, &Rational::from_float(centre)).unwrap();
            assert!((0.8..=1.0).contains(&(expansion.nearest_root().exp2() / distance)), "{centre}");
            assert!((1.0..=1.25).contains(&(expansion.farthest_root().exp2() / distance)), "{centre}");
        }
    }
}
