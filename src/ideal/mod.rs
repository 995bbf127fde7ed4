//! Systems of equations with finitely many complex solutions, solved outright.
//!
//! Primes guide the work, and two exact facts decide it. Members of the ideal, computed over the integers, leave `n`
//! monomials that none of their leading ones divides, so there are at most `n` solutions. And `n` distinct points
//! satisfy the equations, by substitution. So those are all. Where solutions count more than once, polynomials that
//! vanish on all of them are added first, until each counts once.

mod basis;
mod exponents;
mod guess;
mod points;
mod quotient;
mod row;
#[cfg(test)]
mod tests;

pub use exponents::MAX_VARS;

use crate::algebra::{Field, Integer, Monomial, Poly, Rational, UniPoly, Var, word_primes};
use crate::budget::{self, Limited, Stop};
use crate::formula::Assignment;
use basis::basis;
use exponents::Exponents;
use guess::{Guess, guess};
use points::Points;
use quotient::{is_finite, staircase};
use row::{Domain, Integers, Row, Term, add_multiple, reduce};

/// All real solutions of `equations = 0`, each once. `vars` are distinct, and include those of the equations.
///
/// - The list is proved complete. The coordinates of one solution are rational, or fractions in one algebraic number.
/// - `None` says that there are infinitely many complex solutions. That is seen modulo a large prime, and is no proof.
/// - It stops with [`Stop::TooLarge`] past [`MAX_VARS`] variables, degree 127 or 2,000 solutions, and with
///   [`Stop::GaveUp`] if a prime has misled it.
pub fn real_solutions(equations: &[Poly], vars: &[Var]) -> Limited<Option<Vec<Assignment>>> {
    if vars.len() > MAX_VARS {
        return Err(Stop::TooLarge);
    }
    let mut generators = equations.iter().map(|poly| row::import(poly, vars)).collect::<Limited<Vec<_>>>()?;
    loop {
        let Some(rows) = finite_basis(generators, vars.len())? else { return Ok(None) };
        if rows.iter().any(|row| row[0].exponents == Exponents::ONE) {
            return Ok(Some(Vec::new()));
        }
        let staircase = staircase(&rows, vars.len())?;
        budget::log(3, format_args!("the equations have at most {} solutions", staircase.len()));
        let Guess { form, minimal, numerators } = guess(&rows, &staircase, vars.len())?;
        if let Some(numerators) = numerators {
            let points = Points::new(vars, &minimal, &numerators);
            let is_proved = minimal.degree() == staircase.len()
                && points.are_told_apart_by(&linear_poly(&form, vars))?
                && points.satisfy(equations)?;
            return if is_proved { points.real().map(Some) } else { Err(Stop::GaveUp) };
        }
        let vanishing = radical_member(&rows, &form, &minimal)?;
        generators = rows;
        generators.push(vanishing);
    }
}

/// Members of the ideal whose staircase is finite.
fn finite_basis(mut generators: Vec<Row<Integer>>, var_count: usize) -> Limited<Option<Vec<Row<Integer>>>> {
    let field = Field::new(word_primes(1)[0]);
    for row in &mut generators {
        Integers.normalise(row)?;
    }
    let guide = basis(field, generators.iter().map(|row| row::image(row, field)).collect(), &[])?;
    if !is_finite(&guide.rows, var_count) {
        return Ok(None);
    }
    budget::log(3, format_args!("modulo a prime, the basis has {} polynomials", guide.rows.len()));
    let rows = basis(Integers, generators, &guide.trace)?.rows;
    Ok(is_finite(&rows, var_count).then_some(rows))
}

fn linear_poly(form: &Row<Integer>, vars: &[Var]) -> Poly {
    let mut poly = Poly::ZERO;
    for (place, &var) in vars.iter().enumerate() {
        if let Some(term) = form.iter().find(|term| term.exponents.of(place) == 1) {
            poly = &poly + &Poly::term(term.coefficient.clone(), Monomial::power(var, 1));
        }
    }
    poly
}

/// A polynomial that vanishes on all solutions, and that the rows do not reduce. It is the squarefree part of
/// `minimal` at the form, once `minimal` itself is shown to lie in the ideal.
fn radical_member(rows: &[Row<Integer>], form: &Row<Integer>, minimal: &UniPoly) -> Limited<Row<Integer>> {
    let mut squarefree = Poly::constant(1);
    for (factor, _) in minimal.squarefree_factors()? {
        squarefree = squarefree.mul(&Poly::from_univariate(&factor, Var(0)))?;
    }
    let squarefree = squarefree.to_univariate().ok_or_else(|| Stop::impossible("a factor has two variables"))?;
    let member = reduced_value(rows, form, &squarefree)?;
    if member.is_empty() || !reduced_value(rows, form, minimal)?.is_empty() {
        return Err(Stop::GaveUp);
    }
    Ok(member)
}

/// A multiple, not by zero, of the value of a polynomial at a form, reduced by the rows.
fn reduced_value(rows: &[Row<Integer>], form: &Row<Integer>, poly: &UniPoly) -> Limited<Row<Integer>> {
    let reducers: Vec<&Row<Integer>> = rows.iter().collect();
    let one = [Term { exponents: Exponents::ONE, coefficient: Integer::ONE }];
    // Horner's scheme, in which `value` is `scale` times the true value.
    let mut value = Row::new();
    let mut scale = Rational::ONE;
    for coefficient in poly.coefficients().iter().rev() {
        let mut next = Row::new();
        for term in form {
            add_multiple(Integers, &mut next, &(&term.coefficient * scale.denominator()), term.exponents, &value)?;
        }
        if !coefficient.is_zero() {
            add_multiple(Integers, &mut next, &(coefficient * scale.numerator()), Exponents::ONE, &one)?;
        }
        let factor = &reduce(Integers, &mut next, 0, &reducers)? * scale.numerator();
        scale = Rational::ONE;
        if let Some(before) = next.first().map(|term| term.coefficient.clone()) {
            Integers.normalise(&mut next)?;
            scale = Rational::new(&(&factor * &next[0].coefficient), &before);
        }
        value = next;
    }
    Ok(value)
}
