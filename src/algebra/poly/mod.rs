//! Sparse integer polynomials in any number of variables.

mod arithmetic;
mod enclose;
mod factor;
mod irreducible;
mod modular;
mod monomial;
mod resultant;
mod subresultant;

pub use modular::{Field, Remainders, Residue};
pub use monomial::{Monomial, Power, Var};

use super::{Integer, Rational, Sign, UniPoly};
use crate::budget::{self, Limited};
use smallvec::SmallVec;
use std::fmt;

/// Up to this many variables, a linear search among them beats sorting.
const FEW_VARS: usize = 16;
/// The memory for each degree of the dense forms that one step holds at a time.
const DENSE_BYTES: usize = 200;

/// A monomial with a non-zero coefficient.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Summand {
    /// The product of variables.
    pub monomial: Monomial,
    /// Its coefficient.
    pub coefficient: Integer,
}

/// A polynomial: terms by strictly descending monomial.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Poly {
    terms: Vec<Summand>,
}

impl Poly {
    /// Zero.
    pub const ZERO: Poly = Poly { terms: Vec::new() };

    /// One term.
    pub fn term(coefficient: Integer, monomial: Monomial) -> Poly {
        if coefficient.is_zero() { Poly::ZERO } else { Poly { terms: vec![Summand { monomial, coefficient }] } }
    }

    /// A constant.
    pub fn constant(value: impl Into<Integer>) -> Poly {
        Poly::term(value.into(), Monomial::default())
    }

    /// A variable.
    pub fn var(var: Var) -> Poly {
        Poly::term(Integer::ONE, Monomial::power(var, 1))
    }

    /// The sum of non-zero terms whose monomials strictly descend.
    pub fn from_descending(terms: Vec<Summand>) -> Poly {
        Poly { terms }
    }

    /// The sum of any terms.
    pub fn from_terms(mut terms: Vec<Summand>) -> Poly {
        budget::spend(40 + 60 * terms.len());
        terms.sort_by(|a, b| b.monomial.cmp(&a.monomial));
        terms.dedup_by(|later, kept| {
            let same = later.monomial == kept.monomial;
            if same {
                kept.coefficient += &later.coefficient;
            }
            same
        });
        terms.retain(|term| !term.coefficient.is_zero());
        Poly { terms }
    }

    /// The polynomial with these ascending coefficients of `var`.
    pub fn from_coefficients(coefficients: &[Poly], var: Var) -> Poly {
        let shifted = coefficients.iter().enumerate().rev().flat_map(|(exponent, coefficient)| {
            let power = Monomial::power(var, exponent as u32);
            let shift =
                move |t: &Summand| Summand { monomial: t.monomial.times(&power), coefficient: t.coefficient.clone() };
            coefficient.terms.iter().map(shift)
        });
        Poly::from_terms(shifted.collect())
    }

    /// A dense polynomial, in `var`.
    pub fn from_univariate(poly: &UniPoly, var: Var) -> Poly {
        let nonzero = poly.coefficients().iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
        let term = |(exponent, c): (usize, &Integer)| Summand {
            monomial: Monomial::power(var, exponent as u32),
            coefficient: c.clone(),
        };
        Poly { terms: nonzero.map(term).collect() }
    }

    /// The dense form, if there is at most one variable.
    pub fn to_univariate(&self) -> Option<UniPoly> {
        let top = self.top_power();
        let mut coefficients = vec![Integer::ZERO; top.map_or(0, |power| power.exponent) as usize + 1];
        for term in &self.terms {
            let exponent = match term.monomial.powers() {
                [] => 0,
                [power] if Some(power.var) == top.map(|top| top.var) => power.exponent,
                _ => return None,
            };
            coefficients[exponent as usize] = term.coefficient.clone();
        }
        Some(UniPoly::new(coefficients))
    }

    /// The terms, by descending monomial.
    #[inline]
    pub fn terms(&self) -> &[Summand] {
        &self.terms
    }

    /// The terms, to be reused.
    pub fn into_terms(self) -> Vec<Summand> {
        self.terms
    }

    /// Whether this is zero.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// Whether no variable occurs.
    pub fn is_constant(&self) -> bool {
        self.top_power().is_none()
    }

    /// The term without variables.
    pub fn constant_term(&self) -> Integer {
        let last = self.terms.last().filter(|term| term.monomial.is_one());
        last.map_or(Integer::ZERO, |term| term.coefficient.clone())
    }

    /// The sign of the first coefficient.
    pub fn leading_sign(&self) -> Sign {
        self.terms.first().map_or(Sign::Zero, |term| term.coefficient.sign())
    }

    /// The greatest variable, with the degree in it.
    pub fn top_power(&self) -> Option<Power> {
        self.terms.first()?.monomial.powers().first().copied()
    }

    /// Each variable with the degree in it, by ascending variable.
    pub fn degrees(&self) -> Vec<Power> {
        let mut powers: SmallVec<[Power; FEW_VARS]> = SmallVec::new();
        let mut unsorted = Vec::new();
        for &power in self.terms.iter().flat_map(|term| term.monomial.powers()) {
            // Most polynomials have few variables and many terms; the others are sorted at the end.
            match powers.iter().position(|known| known.var == power.var) {
                Some(index) => powers[index] = powers[index].max(power),
                None if powers.len() < FEW_VARS => powers.push(power),
                None => unsorted.push(power),
            }
        }
        powers.extend_from_slice(&unsorted);
        powers.sort_unstable_by_key(|power| (power.var, std::cmp::Reverse(power.exponent)));
        powers.dedup_by_key(|power| power.var);
        powers.to_vec()
    }

    /// The variables, ascending.
    pub fn vars(&self) -> Vec<Var> {
        self.degrees().into_iter().map(|power| power.var).collect()
    }

    /// The degree in a variable.
    pub fn degree(&self, var: Var) -> u32 {
        self.terms.iter().map(|term| term.monomial.degree(var)).max().unwrap_or(0)
    }

    /// The greatest total degree of a term.
    pub fn total_degree(&self) -> u32 {
        self.terms.iter().map(|term| term.monomial.total_degree()).max().unwrap_or(0)
    }

    /// The binary digits of the largest coefficient.
    pub fn bits(&self) -> usize {
        self.terms.iter().map(|term| term.coefficient.bits()).max().unwrap_or(0)
    }

    /// Roughly the memory that the polynomial takes.
    pub fn bytes(&self) -> usize {
        self.terms.iter().map(|term| size_of::<Summand>() + term.coefficient.bytes()).sum()
    }

    /// Fails if there is no room to work on the coefficients of `var`, which are as many as the degree.
    pub fn admit_dense(&self, var: Var) -> Limited<()> {
        budget::reserve(self.degree(var) as usize * DENSE_BYTES)
    }

    /// The ascending coefficients of `var`; at least one.
    pub fn coefficients(&self, var: Var) -> Vec<Poly> {
        let mut coefficients = vec![Poly::ZERO; self.degree(var) as usize + 1];
        budget::spend(30 * (self.terms.len() + coefficients.len()));
        for term in &self.terms {
            let rest = Summand { monomial: term.monomial.without(var), coefficient: term.coefficient.clone() };
            coefficients[term.monomial.degree(var) as usize].terms.push(rest);
        }
        coefficients
    }

    /// The last of [`Poly::coefficients`].
    pub fn leading_coefficient(&self, var: Var) -> Poly {
        budget::spend(30 + 10 * self.terms.len());
        let degree = self.degree(var);
        let highest = self.terms.iter().filter(|term| term.monomial.degree(var) == degree);
        let rest = |t: &Summand| Summand { monomial: t.monomial.without(var), coefficient: t.coefficient.clone() };
        Poly { terms: highest.map(rest).collect() }
    }

    /// The partial derivative.
    pub fn derivative(&self, var: Var) -> Poly {
        let divisor = Monomial::power(var, 1);
        let derive = |term: &Summand| {
            let exponent = term.monomial.degree(var);
            (exponent > 0).then(|| Summand {
                monomial: term.monomial.divided_by(&divisor),
                coefficient: &term.coefficient * &i64::from(exponent).into(),
            })
        };
        Poly { terms: self.terms.iter().filter_map(derive).collect() }
    }

    /// The polynomial with its variables renamed.
    pub fn renamed(&self, name: impl Fn(Var) -> Var) -> Poly {
        let rename = |term: &Summand| Summand {
            monomial: Monomial::product(term.monomial.powers().iter().map(|&p| Power { var: name(p.var), ..p })),
            coefficient: term.coefficient.clone(),
        };
        Poly::from_terms(self.terms.iter().map(rename).collect())
    }

    /// The greatest common divisor of the coefficients.
    pub fn content(&self) -> Integer {
        let mut content = Integer::ZERO;
        for term in self.terms.iter().rev() {
            content = content.gcd(&term.coefficient);
            if content.is_one() {
                break;
            }
        }
        content
    }

    /// The quotient by a common divisor of the coefficients.
    pub fn divided_by(mut self, divisor: &Integer) -> Poly {
        if !divisor.is_one() {
            for term in &mut self.terms {
                term.coefficient = term.coefficient.div_exact(divisor);
            }
        }
        self
    }

    /// The positive multiple whose coefficients are coprime.
    pub fn primitive(self) -> Poly {
        let content = self.content();
        self.divided_by(&content)
    }

    /// The shape without a constant term, and the value, such that this is a positive multiple of
    /// `shape - value`. It must not be constant.
    pub fn shape_and_value(&self) -> (Poly, Rational) {
        let constant = self.constant_term();
        let rest = Poly { terms: self.terms[..self.terms.len() - usize::from(!constant.is_zero())].to_vec() };
        let value = Rational::new(&-&constant, &rest.content());
        (rest.primitive(), value)
    }

    /// `monomial - value`, times a positive number.
    pub fn offset(monomial: &Monomial, value: &Rational) -> Poly {
        &Poly::term(value.denominator().clone(), monomial.clone()) - &Poly::constant(value.numerator().clone())
    }

    /// The multiple whose coefficients are coprime, the first positive.
    pub fn normalised(self) -> Poly {
        let content = self.content();
        let divisor = if self.leading_sign() == Sign::Negative { -&content } else { content };
        self.divided_by(&divisor)
    }
}

impl fmt::Debug for Poly {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return write!(out, "0");
        }
        for (index, term) in self.terms.iter().enumerate() {
            write!(out, "{}{}", if index == 0 { "" } else { " + " }, term.coefficient)?;
            for power in term.monomial.powers() {
                write!(out, "*v{}^{}", power.var.0, power.exponent)?;
            }
        }
        Ok(())
    }
}
