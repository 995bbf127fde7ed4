//! The rule `identity`: a sum of products is the zero polynomial, yet by the signs of the factors it cannot be zero.

use super::Denial;
use super::names::{Names, integer, product};
use crate::algebra::{Poly, Signs};
use crate::fault::{Checked, require};
use crate::text::Sexp;
use num_bigint::Sign;

/// Each term is an integer, and polynomials with their exponents.
pub fn check(names: &Names, denial: &Denial, terms: &[Sexp<'_>]) -> Checked<()> {
    let mut products = Vec::new();
    let mut total = Signs::EQ;
    for term in terms {
        let [coefficient, powers @ ..] = term.list()? else { return Err(term.instead_of("a term")) };
        let coefficient = integer(coefficient)?;
        let powers = names.powers(powers)?;
        let mut signs = Signs::from(coefficient.sign());
        for (factor, exponent) in &powers {
            let stored = if factor.poly.as_constant().is_some() { Signs::GT } else { denial.signs(factor.id) };
            signs = signs * (stored * factor.poly.leading_sign().into()).pow(*exponent);
        }
        total = total + signs;
        products.push(product(coefficient, &powers)?);
    }
    require(!total.contains(Sign::NoSign), "the signs allow the sum to be zero")?;
    require(Poly::sum(products).is_zero(), "the sum is not the zero polynomial")
}
