//! Subresultants, by Ducos' algorithm (*Optimizations of the subresultant algorithm*, 2000).
//!
//! All results are up to sign, which matters neither to their zeros nor to their factors.

use super::{Poly, Var};
use crate::algebra::flint::{Mpoly, Ring};
use crate::budget::{Limited, Stop};

/// Ascending coefficients of the eliminated variable, the last not zero.
type Dense<'r> = Vec<Mpoly<'r>>;

impl Poly {
    /// The subresultants in `var` whose degree equals their index, by ascending degree. Their
    /// leading coefficients are the principal subresultant coefficients that are not zero. Both
    /// degrees must be positive, and only indices below the smaller one count.
    pub fn subresultants(&self, other: &Poly, var: Var) -> Limited<Vec<Poly>> {
        let ring = Ring::of([self, other]);
        let export = |dense: &Dense<'_>| {
            let coefficients = dense.iter().map(Mpoly::export).collect::<Limited<Vec<_>>>()?;
            Ok(Poly::from_coefficients(&coefficients, var))
        };
        chain(&ring, self, other, var)?.iter().rev().map(export).collect()
    }

    /// The resultant in `var` of two polynomials of positive degree in it, as the end of their chain.
    pub(super) fn resultant_by_chain(&self, other: &Poly, var: Var) -> Limited<Poly> {
        let ring = Ring::of([self, other]);
        match chain(&ring, self, other, var)?.last().map(Vec::as_slice) {
            Some([resultant]) => resultant.export(),
            _ => Ok(Poly::ZERO),
        }
    }

    /// The discriminant in `var`, of a polynomial that has this leading coefficient and is not linear.
    pub(super) fn discriminant_by_chain(&self, leading: &Poly, var: Var) -> Limited<Poly> {
        let ring = Ring::of([self]);
        match chain(&ring, self, &self.derivative(var), var)?.last().map(Vec::as_slice) {
            Some([resultant]) => exact(resultant, &ring.import(leading))?.export(),
            _ => Ok(Poly::ZERO),
        }
    }
}

/// A quotient that the theory of subresultants says is exact.
fn exact<'r>(dividend: &Mpoly<'r>, divisor: &Mpoly<'r>) -> Limited<Mpoly<'r>> {
    dividend.quotient(divisor)?.ok_or_else(|| Stop::impossible("a subresultant quotient has a remainder"))
}

fn trimmed(mut dense: Dense<'_>) -> Dense<'_> {
    while dense.last().is_some_and(Mpoly::is_zero) {
        dense.pop();
    }
    dense
}

/// The regular subresultants, by descending degree.
fn chain<'r>(ring: &'r Ring, first: &Poly, second: &Poly, var: Var) -> Limited<Vec<Dense<'r>>> {
    let import = |poly: &Poly| poly.coefficients(var).iter().map(|c| ring.import(c)).collect::<Dense<'r>>();
    first.admit_dense(var)?;
    second.admit_dense(var)?;
    let mut high = import(first);
    let mut low = import(second);
    if high.len() < low.len() {
        std::mem::swap(&mut high, &mut low);
    }
    let mut principal = ring.import(&Poly::constant(1));
    for _ in low.len()..high.len() {
        principal = principal.mul(&low[low.len() - 1])?;
    }
    let mut next = pseudo_remainder(high, &low)?;
    let mut regular: Vec<Dense<'r>> = Vec::new();
    while !next.is_empty() {
        let previous = regular.last().unwrap_or(&low);
        let current = regularised(&next, previous.len() - next.len(), &principal)?;
        next = if next.len() == 1 { Vec::new() } else { successor(ring, previous, &next, &current, &principal)? };
        principal = current[current.len() - 1].clone();
        regular.push(current);
    }
    Ok(regular)
}

fn pseudo_remainder<'r>(mut rest: Dense<'r>, divisor: &Dense<'r>) -> Limited<Dense<'r>> {
    let degree = divisor.len() - 1;
    while rest.len() > degree
        && let Some(top) = rest.pop()
    {
        let shift = rest.len() - degree;
        for (index, coefficient) in rest.iter_mut().enumerate() {
            *coefficient = coefficient.mul(&divisor[degree])?;
            if index >= shift {
                *coefficient = coefficient.sub(&top.mul(&divisor[index - shift])?);
            }
        }
    }
    Ok(trimmed(rest))
}

/// Lazard's step across a gap in the degrees: `defective * (its leading / principal)^(gap - 1)`.
fn regularised<'r>(defective: &Dense<'r>, gap: usize, principal: &Mpoly<'r>) -> Limited<Dense<'r>> {
    if gap == 1 {
        return Ok(defective.clone());
    }
    let leading = &defective[defective.len() - 1];
    let mut factor = leading.clone();
    for _ in 2..gap {
        factor = exact(&factor.mul(leading)?, principal)?;
    }
    defective.iter().map(|coefficient| exact(&coefficient.mul(&factor)?, principal)).collect()
}

/// Ducos' step: the subresultant just below `regular`, without a full pseudo-remainder.
fn successor<'r>(
    ring: &'r Ring,
    previous: &Dense<'r>,
    defective: &Dense<'r>,
    regular: &Dense<'r>,
    principal: &Mpoly<'r>,
) -> Limited<Dense<'r>> {
    let high = previous.len() - 1;
    let low = regular.len() - 1;
    let leading = &defective[low];
    // `reduced` is x^j times the leading coefficient of `regular`, reduced modulo it.
    let mut reduced: Dense<'r> = regular[..low].iter().map(|c| ring.zero().sub(c)).collect();
    let mut sum = previous[..low].iter().map(|c| c.mul(&regular[low])).collect::<Limited<Dense<'r>>>()?;
    let mut overflow = ring.zero();
    for (exponent, weight) in previous.iter().enumerate().take(high).skip(low) {
        if exponent > low {
            for (coefficient, below) in reduced.iter_mut().zip(defective) {
                *coefficient = coefficient.sub(&exact(&overflow.mul(below)?, leading)?);
            }
        }
        for (total, coefficient) in sum.iter_mut().zip(&reduced) {
            *total = total.add(&coefficient.mul(weight)?);
        }
        reduced.insert(0, ring.zero());
        overflow = reduced.remove(low);
    }
    let coefficient = |index: usize| {
        let inner = reduced[index].add(&exact(&sum[index], &previous[high])?);
        exact(&inner.mul(leading)?.sub(&overflow.mul(&defective[index])?), principal)
    };
    Ok(trimmed((0..low).map(coefficient).collect::<Limited<_>>()?))
}
