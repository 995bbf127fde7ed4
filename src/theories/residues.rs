//! The remainder of a polynomial in integers depends only on their own remainders, of which a small divisor has few.

use crate::budget::Limited;
use crate::term::{Features, Op, Sort, Term};

/// The most combinations of remainders that are listed.
const CASE_LIMIT: i64 = 64;

/// The table of remainders, if the term is a nonlinear polynomial in few integers, divided by a small number.
pub fn table(quotient: &Term) -> Limited<Option<Term>> {
    let (Op::Quotient, [dividend, divisor]) = (quotient.op(), quotient.args()) else { return Ok(None) };
    let modulus =
        divisor.as_number().filter(|number| number.is_integer()).and_then(|number| number.numerator().small());
    let Some(modulus @ 2..=CASE_LIMIT) = modulus else { return Ok(None) };
    // A polynomial of sort Int has whole coefficients.
    if dividend.sort() != Sort::Int || dividend.has(Features::NOT_POLYNOMIAL) || dividend.degree() < 2 {
        return Ok(None);
    }
    let symbols = dividend.free_symbols();
    let Some(count @ ..=CASE_LIMIT) = modulus.checked_pow(symbols.len() as u32) else { return Ok(None) };
    let own_remainders: Vec<Term> = symbols.iter().map(|symbol| symbol.remainder(divisor)).collect();
    let remainder = dividend.remainder(divisor);
    let mut cases = Vec::new();
    for case in 0..count {
        let digit = |place: usize| Term::number(case / modulus.pow(place as u32) % modulus);
        let residues: Vec<Term> = (0..symbols.len()).map(digit).collect();
        let value = dividend.substitute(&symbols, &residues)?.remainder(divisor);
        let equations = own_remainders.iter().zip(&residues).map(|(own, residue)| own.equals(residue));
        cases.push(Term::all(equations.chain([remainder.equals(&value)])));
    }
    Ok(Some(Term::any(cases)))
}
