//! Polynomial identities from which signs follow.

use super::claim::Product;
use crate::algebra::{Factors, Monomial, Poly, PolyId, Store, Var};
use crate::budget::Limited;

/// A polynomial is itself. That refutes signs for it that exclude each other.
pub fn reflexive(poly: &Poly) -> Vec<Product> {
    vec![Product::of(1, poly), Product::of(-1, poly)]
}

/// A polynomial is the sum of its terms.
pub fn termwise(poly: &Poly) -> Vec<Product> {
    let powers = |monomial: &Monomial| {
        monomial.powers().iter().map(|own| (Poly::var(own.var), own.exponent)).collect::<Vec<_>>()
    };
    let terms = poly.terms().iter().map(|term| Product::new(term.coefficient.clone(), powers(&term.monomial)));
    terms.chain([Product::of(-1, poly)]).collect()
}

/// A polynomial is the product of its factors.
pub fn factored(store: &Store, poly: PolyId, factors: &Factors) -> Vec<Product> {
    let powers = factors.iter().map(|&(factor, count)| (store.poly(factor).clone(), count));
    vec![Product::new(1, powers), Product::of(-1, store.poly(poly))]
}

/// A polynomial at the root of one that is linear in a variable.
pub struct Elimination {
    /// The value there, times a power of the slope.
    pub value: Poly,
    /// That `slope^k * poly = quotient * linear + value`.
    pub identity: Vec<Product>,
}

/// Eliminates `var` from `poly`. The power of the slope is the degree of `poly` in `var`, and `extra` more.
pub fn eliminate(poly: &Poly, linear: &Poly, var: Var, extra: u32) -> Limited<Elimination> {
    let mut line = linear.coefficients(var);
    let slope = line.pop().unwrap_or_default();
    let above = -&line.pop().unwrap_or_default();
    let factor = slope.pow(extra)?;
    // Horner's rule. Its partial values are the coefficients of the quotient, but for powers of the slope.
    let mut coefficients = poly.mul(&factor)?.coefficients(var);
    let degree = coefficients.len() as u32 - 1;
    let mut value = coefficients.pop().unwrap_or_default();
    let mut quotient = Vec::new();
    for (exponent, coefficient) in (0..degree).zip(&coefficients).rev() {
        quotient.push(value.mul(&slope.pow(exponent)?)?);
        value = &value.mul(&above)? + &coefficient.mul(&slope.pow(degree - exponent)?)?;
    }
    quotient.reverse();
    let identity = vec![
        Product::new(1, [(slope, degree + extra), (poly.clone(), 1)]),
        Product::new(-1, [(Poly::from_coefficients(&quotient, var), 1), (linear.clone(), 1)]),
        Product::of(-1, &value),
    ];
    Ok(Elimination { value, identity })
}

/// For a quadratic in `var`: four times it and its leading coefficient is its derivative squared, less its discriminant.
pub fn completed_square(poly: &Poly, var: Var) -> Limited<Vec<Product>> {
    let leading = poly.coefficients(var).pop().unwrap_or_default();
    let derivative = poly.derivative(var);
    let discriminant = &derivative.pow(2)? - &poly.mul(&leading)?.scaled(&4.into());
    Ok(vec![
        Product::new(4, [(leading, 1), (poly.clone(), 1)]),
        Product::new(-1, [(derivative, 2)]),
        Product::of(1, &discriminant),
    ])
}
