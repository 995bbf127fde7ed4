//! Numbered roots of polynomials, in the notations of solution sets and of models.

use super::{TermReader, as_sort};
use crate::algebra::{Integer, Rational, Real, UniPoly};
use crate::budget::Limited;
use crate::smtlib::command::{Name, count, inside, name, rest, term, whole};
use crate::smtlib::fault::{Fault, Outcome};
use crate::smtlib::lexer::{Items, Sexp};
use crate::term::{Op, Sort, Term};

/// The operators.
pub const NAMES: [&str; 4] = ["root-of", "root-obj", "root-of-with-ordering", "root-of-with-interval"];

impl<'t> TermReader<'_, 't> {
    pub(super) fn root(&mut self, head: Sexp<'t>, items: Items<'t>) -> Outcome<Term> {
        let offset = head.offset();
        let x = Term::symbol("x", Sort::Real);
        let (poly, index) = match head.text() {
            "root-of" => return self.root_of(offset, items),
            "root-obj" => {
                let (poly, index) = whole(items, (term, count))?;
                (as_sort(poly, self.over(&[(Name { text: "x", offset }, x.clone())], poly)?, Sort::Real)?, index)
            }
            "root-of-with-ordering" => {
                let (coefficients, index) = whole(items, (term, count))?;
                (polynomial(self.coefficients(coefficients)?, &x), index.saturating_add(1))
            }
            _ => {
                let (coefficients, lower, upper) = whole(items, (term, term, term))?;
                let coefficients = self.coefficients(coefficients)?;
                let ends = [self.sorted(lower, Sort::Real)?, self.sorted(upper, Sort::Real)?];
                let index = self.metered(offset, || only_root_within(&coefficients, &ends))?;
                let index = index.ok_or_else(|| {
                    Fault::refusal(offset, "the interval must have numbers as ends, and hold exactly one root")
                })?;
                (polynomial(coefficients, &x), index)
            }
        };
        // No later expansion can change a polynomial that has no other symbol.
        if !poly.is_polynomial() || poly.free_symbols().iter().any(|symbol| *symbol != x) {
            return Err(Fault::refusal(offset, "the coefficients must be numbers"));
        }
        check_place(offset, index)?;
        Ok(Term::new(Op::DistinctRoot(index), [x, poly]))
    }

    fn root_of(&mut self, offset: usize, items: Items<'t>) -> Outcome<Term> {
        let (poly, variable, index) = whole(items, (term, term, count))?;
        let text = variable.symbol().ok_or_else(|| variable.instead_of("a variable"))?;
        // A constant or a bound variable is the unknown wherever it occurs, in definitions too.
        // Any other name is a new variable, even if it is one for some term outside.
        let (symbol, body) = match self.term(variable) {
            Ok(symbol) if symbol.name() == Some(text) && symbol.sort() == Sort::Real => (symbol, self.term(poly)?),
            Ok(symbol) if symbol.name() == Some(text) && symbol.sort() == Sort::Int => {
                return Err(Fault::refusal(
                    offset,
                    format!("the unknown of a root must be real, and '{text}' is an integer"),
                ));
            }
            _ => {
                let symbol = Term::symbol(text, Sort::Real);
                (symbol.clone(), self.over(&[(Name { text, offset }, symbol)], poly)?)
            }
        };
        let body = as_sort(poly, body, Sort::Real)?;
        // Expansion cannot undo this: the root gets a symbol of its own, which no argument has.
        if !body.is_polynomial_in(&symbol) {
            return Err(Fault::refusal(offset, format!("a root needs a polynomial in '{text}'")));
        }
        check_place(offset, index)?;
        self.metered(offset, || Term::binding(Op::Root(index), &[symbol], &body))
    }

    fn coefficients(&mut self, item: Sexp<'t>) -> Outcome<Vec<Term>> {
        inside(item, (name, rest))?.1.map(|coefficient| self.sorted(coefficient, Sort::Real)).collect()
    }
}

fn check_place(offset: usize, index: u32) -> Outcome<()> {
    if index == 0 { Err(Fault::new(offset, "the place of a root counts from 1")) } else { Ok(()) }
}

fn polynomial(coefficients: Vec<Term>, x: &Term) -> Term {
    let summand =
        |(exponent, coefficient)| Term::new(Op::Mul, [coefficient, Term::new(Op::Pow(exponent), [x.clone()])]);
    Term::new(Op::Add, (0..).zip(coefficients).map(summand).collect::<Vec<_>>())
}

/// The place among the distinct roots, from 1, of the only one in a closed interval.
fn only_root_within(coefficients: &[Term], ends: &[Term; 2]) -> Limited<Option<u32>> {
    let numbers = coefficients.iter().chain(ends).map(Term::as_number).collect::<Option<Vec<&Rational>>>();
    let Some([coefficients @ .., lower, upper]) = numbers.as_deref() else { return Ok(None) };
    let scale = coefficients.iter().fold(Integer::ONE, |scale, number| scale.lcm(number.denominator()));
    let whole = coefficients.iter().map(|number| number.numerator() * &scale.div_exact(number.denominator()));
    let [lower, upper] = [lower, upper].map(|&end| Real::from(end.clone()));
    let mut places = Vec::new();
    for (place, root) in (1..).zip(UniPoly::new(whole.collect()).real_roots(false)?) {
        if root.value.compare(&lower)?.is_ge() && root.value.compare(&upper)?.is_le() {
            places.push(place);
        }
    }
    Ok(if let [only] = places[..] { Some(only) } else { None })
}
