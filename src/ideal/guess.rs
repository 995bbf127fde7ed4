//! A rational univariate representation (Rouillier, 1999), put together from its images modulo primes.
//!
//! If the powers of a linear form `t` span the quotient and its minimal polynomial is `f`, each variable is
//! `g(t) / f'(t)` for some `g`, whose coefficients are about as short as those of `f`. Nothing here is proved.

use super::exponents::Exponents;
use super::quotient::{Powers, Quotient, Vector};
use super::row::{Integers, Row, Term, add_multiple};
use crate::algebra::{Field, Integer, PRIME_BITS, Rational, Remainders, UniPoly, word_primes};
use crate::budget::{self, Limited, Stop};

/// A number counts as found when the modulus has so many bits more than it needs, which chance all but never gives.
const SPARE_BITS: usize = 32;
/// The primes grow by this part of their number between two tries to rebuild the coefficients.
const GROWTH_DIVISOR: usize = 4;

/// A linear form, and what it seems to satisfy.
pub struct Guess {
    /// The form.
    pub form: Row<Integer>,
    /// Its minimal polynomial.
    pub minimal: UniPoly,
    /// Each variable times the derivative of `minimal`, as a polynomial in the form. `None` if `minimal` has a multiple root.
    pub numerators: Option<Vec<UniPoly>>,
}

/// The guess for a basis whose staircase is finite and not empty.
pub fn guess(rows: &[Row<Integer>], staircase: &[Exponents], var_count: usize) -> Limited<Guess> {
    let mut used = 0;
    let mut next_quotient = || loop {
        used += 1;
        if let Some(quotient) = Quotient::new(Field::new(word_primes(used)[used - 1]), rows, staircase) {
            return quotient;
        }
    };
    let mut quotient = next_quotient();
    let (form, mut powers) = choose_form(&mut quotient, var_count)?;
    let degree = powers.degree();
    let is_squarefree = powers.is_squarefree()?;
    let wanted_vars = if is_squarefree { var_count } else { 0 };
    let mut fields = Vec::new();
    let mut images = Vec::new();
    let mut next_try = 1;
    loop {
        fields.push(quotient.field);
        images.push(image(&mut quotient, &powers, wanted_vars)?);
        if fields.len() == next_try {
            if let Some(coefficients) = rebuild(&fields, &images)? {
                let (minimal, others) = coefficients.split_at(degree + 1);
                let numerators = others.chunks(degree).map(|chunk| UniPoly::new(chunk.to_vec())).collect();
                let minimal = UniPoly::new(minimal.to_vec());
                return Ok(Guess { form, minimal, numerators: is_squarefree.then_some(numerators) });
            }
            next_try += 1 + next_try / GROWTH_DIVISOR;
        }
        quotient = next_quotient();
        powers = quotient.powers(&form)?;
        if powers.degree() != degree {
            return Err(Stop::GaveUp);
        }
    }
}

/// A form with few variables whose powers span the quotient, or whose minimal polynomial has a multiple root.
fn choose_form(quotient: &mut Quotient<'_>, var_count: usize) -> Limited<(Row<Integer>, Powers)> {
    let mut form = Row::new();
    let mut powers = quotient.powers(&form)?;
    // Products with the last variable are the most likely to be standard or leading monomials, and so cheap.
    for var in (0..var_count).rev() {
        let term = [Term { exponents: Exponents::power(var, 1), coefficient: Integer::ONE }];
        let start = form.clone();
        // For all but finitely many weights, the new form generates both the old one and the variable, or else
        // shows that the ideal is not radical. Doubling soon leaves those behind that a grid of solutions rules out.
        let mut weight = Integer::ONE;
        loop {
            if !powers.is_squarefree()? {
                return Ok((form, powers));
            }
            if powers.express(quotient.var(var)?)?.is_some() {
                break;
            }
            form = start.clone();
            add_multiple(Integers, &mut form, &weight, Exponents::ONE, &term)?;
            powers = quotient.powers(&form)?;
            weight = &weight.shifted(1) + &Integer::ONE;
        }
    }
    Ok((form, powers))
}

/// The coefficients of the minimal polynomial, and then those of each numerator.
fn image(quotient: &mut Quotient<'_>, powers: &Powers, var_count: usize) -> Limited<Vector> {
    let mut image = powers.minimal.clone();
    for var in 0..var_count {
        let poly = powers.express(quotient.var(var)?)?.ok_or(Stop::GaveUp)?;
        image.extend(powers.times_derivative(&poly)?);
    }
    Ok(image)
}

/// The fractions that have these images, times their common denominator. `None` if the primes are too few.
fn rebuild(fields: &[Field], images: &[Vector]) -> Limited<Option<Vec<Integer>>> {
    let remainders = Remainders::new(fields);
    let modulus = fields.iter().fold(Integer::ONE, |product, field| &product * &(field.prime() as i64).into());
    let most_bits = PRIME_BITS * fields.len() - SPARE_BITS;
    let mut denominator = Integer::ONE;
    let mut scales: Vector = fields.iter().map(|field| field.word(1)).collect();
    let mut values: Vec<Integer> = Vec::new();
    for place in 0..images[0].len() {
        budget::step(20 * fields.len())?;
        let residues =
            fields.iter().zip(images).zip(&scales).map(|((field, image), &scale)| field.mul(image[place], scale));
        let value = remainders.combine(residues);
        if value.bits() <= most_bits {
            values.push(value);
            continue;
        }
        let Some(fraction) = Rational::with_residue(&value, &modulus) else { return Ok(None) };
        denominator *= fraction.denominator();
        if fraction.numerator().bits() + denominator.bits() > most_bits {
            return Ok(None);
        }
        for earlier in &mut values {
            *earlier *= fraction.denominator();
        }
        values.push(fraction.numerator().clone());
        scales = fields.iter().map(|field| field.integer(&denominator)).collect();
    }
    Ok(Some(values))
}
