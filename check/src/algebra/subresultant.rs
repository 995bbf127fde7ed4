//! Subresultants, up to their signs, by the remainder sequence of Collins and Brown.

use super::{Poly, Var};

fn power(base: &Poly, exponent: usize) -> Poly {
    (0..exponent).fold(Poly::constant(1), |power, _| &power * base)
}

fn exactly(dividend: &Poly, divisor: &Poly) -> Poly {
    dividend.exact_quotient(divisor).expect("the subresultant theorem makes this division exact")
}

/// The remainder of `dividend` times the leading coefficient of `divisor`, to one more than the difference
/// of the degrees. Each is a list of coefficients without leading zeros.
pub(super) fn pseudo_remainder(mut dividend: Vec<Poly>, divisor: &[Poly]) -> Vec<Poly> {
    let Some((leading, lower)) = divisor.split_last() else { return dividend };
    while dividend.len() > lower.len()
        && let Some(top) = dividend.pop()
    {
        let shift = dividend.len() - lower.len();
        for (place, coefficient) in dividend.iter_mut().enumerate() {
            *coefficient = &*coefficient * leading;
            if place >= shift {
                *coefficient = Poly::sum([std::mem::take(coefficient), -(&top * &lower[place - shift])]);
            }
        }
    }
    while dividend.pop_if(|top| top.is_zero()).is_some() {}
    dividend
}

/// The subresultants in `var` below both degrees whose principal coefficient is not zero, by ascending
/// degree. Each is a list of coefficients, of which the principal one is the last.
pub fn subresultants(first: &Poly, second: &Poly, var: Var) -> Vec<Vec<Poly>> {
    let mut higher = first.coefficients(var);
    let mut lower = second.coefficients(var);
    if higher.len() < lower.len() {
        std::mem::swap(&mut higher, &mut lower);
    }
    let mut chain = Vec::new();
    if lower.len() == 1 {
        return chain;
    }
    // The leading and the principal coefficient of `higher`, which count as 1 for an input.
    let mut leading = Poly::constant(1);
    let mut principal = Poly::constant(1);
    let mut is_input = true;
    while let Some(top) = lower.last().cloned() {
        let gap = higher.len() - lower.len();
        let divisor = &leading * &power(&principal, gap);
        if gap > 0 {
            principal = exactly(&power(&top, gap), &power(&principal, gap - 1));
        }
        if !is_input {
            let regular = |own: &Poly| if gap == 1 { own.clone() } else { exactly(&(own * &principal), &top) };
            chain.push(lower.iter().map(regular).collect());
        }
        if lower.len() == 1 {
            break;
        }
        let next = pseudo_remainder(higher, &lower).iter().map(|own| exactly(own, &divisor)).collect();
        higher = std::mem::replace(&mut lower, next);
        leading = top;
        is_input = false;
    }
    chain.reverse();
    chain
}

/// The resultant in `var`, up to its sign, of two polynomials of positive degree in it.
pub fn resultant(first: &Poly, second: &Poly, var: Var) -> Poly {
    match subresultants(first, second, var).first().map(Vec::as_slice) {
        Some([resultant]) => resultant.clone(),
        _ => Poly::default(),
    }
}
