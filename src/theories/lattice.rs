//! A direction to branch in that rules out a whole face without whole points (Dillig, Dillig and Aiken, 2009).
//!
//! Branching on one variable at a time can slide along such a face for ever. The constraints that
//! are tight at a solution fix the values of some whole combinations of the variables. If one of
//! those is a fraction, a branch on it leaves the face at once.

use crate::algebra::{Integer, Monomial, Poly, Rational, Var};
use crate::budget::{self, Limited};
use crate::formula::Assignment;
use crate::sorting::Arrange;
use rustc_hash::FxHashMap;

/// The most tight constraints that are looked at, since the work grows with their square.
const ROW_LIMIT: usize = 60;
/// A combination with longer coefficients makes the simplex slower than its branch is worth.
const BIT_LIMIT: usize = 80;

/// A whole combination of the variables, with its value.
pub struct Fraction {
    pub form: Poly,
    pub value: Rational,
}

fn value_of(linear: &Poly, assignment: &Assignment) -> Option<Rational> {
    budget::spend(60 * linear.terms().len());
    let mut sum = Rational::ZERO;
    for summand in linear.terms() {
        let mut product = Rational::from(summand.coefficient.clone());
        if let Some(var) = summand.monomial.as_var() {
            let Some(value) = assignment.get(&var) else { continue };
            product = &product * value.rational()?;
        }
        sum = &sum + &product;
    }
    Some(sum)
}

/// A combination that is fixed at a fraction by those of the linear polynomials which vanish.
///
/// This is Hermite's normal form by columns. Each step changes the variables in a way that can be
/// undone over the integers, and `forms` keeps what each variable now stands for.
pub fn fixed_fraction(linear: &[&Poly], assignment: &Assignment) -> Limited<Option<Fraction>> {
    let tight = linear.iter().filter(|poly| value_of(poly, assignment).is_some_and(|value| value.is_zero()));
    let mut rows: Vec<Poly> = tight.map(|poly| poly.shape_and_value().0).collect();
    // Short rows go first, as they are last in the list.
    rows.arrange_by_key(|row| row.terms().len());
    rows.truncate(ROW_LIMIT);
    rows.reverse();
    let mut forms = FxHashMap::<Var, Poly>::default();
    while let Some(row) = rows.last().cloned() {
        budget::check()?;
        let entries =
            || row.terms().iter().filter_map(|summand| Some((summand.monomial.as_var()?, &summand.coefficient)));
        let Some((pivot, least)) = entries().min_by_key(|(_, coefficient)| coefficient.abs()) else {
            rows.pop();
            continue;
        };
        let form_of = |var: Var| forms.get(&var).cloned().unwrap_or_else(|| Poly::var(var));
        let mut form = form_of(pivot);
        let mut replacement = Poly::ZERO;
        if row.terms().len() == 1 {
            // The variable is fixed, so to the other rows it is a constant.
            if let Some(value) = value_of(&form, assignment).filter(|value| !value.is_integer()) {
                return Ok(Some(Fraction { form, value }).filter(|fraction| fraction.form.bits() <= BIT_LIMIT));
            }
        } else {
            replacement = Poly::var(pivot);
            for (var, coefficient) in entries().filter(|(var, _)| *var != pivot) {
                let times: Integer = coefficient.div_floor(least);
                form = &form + &form_of(var).scaled(&times);
                replacement = &replacement - &Poly::term(times, Monomial::power(var, 1));
            }
            forms.insert(pivot, form);
        }
        for row in rows.iter_mut().filter(|row| row.degree(pivot) > 0) {
            *row = row.substitute(pivot, &replacement, &Poly::constant(1))?;
        }
    }
    Ok(None)
}
