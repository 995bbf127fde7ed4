//! The values of polynomials at a point, kept so that the effect of moving one variable is cheap to read.
//!
//! For each power of a variable in a polynomial we keep its slope: the sum of its terms without
//! that power. A term with two factors that are zero adds to no slope, and most terms are such.

use crate::algebra::{PolyId, Store, Var};
use crate::budget::{self, Limited};
use rustc_hash::FxHashMap;

/// A power of a variable in a term.
struct Factor {
    var: usize,
    exponent: i32,
    /// The place of its slope.
    slope: usize,
}

struct Term {
    poly: usize,
    coefficient: f64,
    factors: Box<[Factor]>,
}

/// A power of a variable in a polynomial.
struct Influence {
    poly: usize,
    exponent: i32,
    slope: usize,
}

#[derive(Default)]
struct Coordinate {
    value: f64,
    terms: Vec<usize>,
    influences: Vec<Influence>,
}

/// Polynomials and variables, each known by its place in the list that it was given in.
pub struct Slopes {
    coordinates: Vec<Coordinate>,
    terms: Vec<Term>,
    /// For each term, how many of its factors are zero.
    zeros: Vec<u32>,
    slopes: Vec<f64>,
    /// The value of each polynomial.
    pub values: Vec<f64>,
}

/// `powi` is a call, and nearly all exponents are 1.
fn power(base: f64, exponent: i32) -> f64 {
    if exponent == 1 { base } else { base.powi(exponent) }
}

impl Slopes {
    /// The polynomials, before [`Slopes::reset`] gives them a point.
    pub fn new(store: &Store, polys: &[PolyId], places: &FxHashMap<Var, usize>) -> Limited<Slopes> {
        let mut coordinates: Vec<Coordinate> = (0..places.len()).map(|_| Coordinate::default()).collect();
        let mut terms = Vec::new();
        let mut slope_count = 0;
        for (poly, &id) in polys.iter().enumerate() {
            budget::step(120 * store.poly(id).terms().len())?;
            let mut known = FxHashMap::default();
            for (term, coefficient) in store.poly(id).terms().iter().zip(store.enclosures(id)) {
                let mut factors = Vec::with_capacity(term.monomial.powers().len());
                for own in term.monomial.powers() {
                    let var = places[&own.var];
                    let exponent = i32::try_from(own.exponent).unwrap_or(i32::MAX);
                    let slope = *known.entry((var, exponent)).or_insert_with(|| {
                        coordinates[var].influences.push(Influence { poly, exponent, slope: slope_count });
                        slope_count += 1;
                        slope_count - 1
                    });
                    coordinates[var].terms.push(terms.len());
                    factors.push(Factor { var, exponent, slope });
                }
                terms.push(Term { poly, coefficient: coefficient.middle(), factors: factors.into() });
            }
        }
        Ok(Slopes {
            coordinates,
            zeros: vec![0; terms.len()],
            terms,
            slopes: vec![0.0; slope_count],
            values: vec![0.0; polys.len()],
        })
    }

    /// The value of a variable.
    pub fn coordinate(&self, var: usize) -> f64 {
        self.coordinates[var].value
    }

    /// Computes everything afresh at a point, which also sheds the errors of rounding.
    pub fn reset(&mut self, point: impl Iterator<Item = f64>) {
        budget::spend(15 * self.terms.len());
        for (coordinate, value) in self.coordinates.iter_mut().zip(point) {
            coordinate.value = value;
        }
        self.slopes.fill(0.0);
        self.values.fill(0.0);
        for index in 0..self.terms.len() {
            let term = &self.terms[index];
            let powers = term.factors.iter().map(|factor| power(self.coordinate(factor.var), factor.exponent));
            self.values[term.poly] += term.coefficient * powers.product::<f64>();
            self.zeros[index] = term.factors.iter().filter(|factor| self.coordinate(factor.var) == 0.0).count() as u32;
            if self.zeros[index] < 2 {
                self.add_to_slopes(index, 1.0, None);
            }
        }
    }

    /// Adds a multiple of a term to the slopes of its factors, as if it lacked the variable `except`.
    fn add_to_slopes(&mut self, index: usize, multiple: f64, except: Option<usize>) {
        let term = &self.terms[index];
        budget::spend(10 + 2 * term.factors.len() * term.factors.len());
        let factors = || term.factors.iter().filter(|factor| Some(factor.var) != except);
        for factor in factors() {
            let others = factors().filter(|other| other.var != factor.var);
            let product: f64 = others.map(|other| power(self.coordinates[other.var].value, other.exponent)).product();
            self.slopes[factor.slope] += multiple * term.coefficient * product;
        }
    }

    fn shift_values(&mut self, var: usize, target: f64) {
        let Coordinate { value, influences, .. } = &self.coordinates[var];
        budget::spend(5 + 3 * influences.len());
        for &Influence { poly, exponent, slope } in influences {
            self.values[poly] += self.slopes[slope] * (power(target, exponent) - power(*value, exponent));
        }
    }

    /// Shows `judge` the values that the polynomials would have if a variable moved. `saved` is scratch space.
    pub fn preview<T>(&mut self, var: usize, target: f64, saved: &mut Vec<f64>, judge: impl FnOnce(&[f64]) -> T) -> T {
        saved.clear();
        saved.extend(self.coordinates[var].influences.iter().map(|influence| self.values[influence.poly]));
        self.shift_values(var, target);
        let verdict = judge(&self.values);
        for (influence, &value) in self.coordinates[var].influences.iter().zip(saved.iter()) {
            self.values[influence.poly] = value;
        }
        verdict
    }

    /// Moves a variable.
    pub fn set(&mut self, var: usize, target: f64) {
        self.shift_values(var, target);
        let start = std::mem::replace(&mut self.coordinates[var].value, target);
        budget::spend(3 * self.coordinates[var].terms.len());
        for place in 0..self.coordinates[var].terms.len() {
            let index = self.coordinates[var].terms[place];
            let other_zeros = self.zeros[index] - u32::from(start == 0.0);
            self.zeros[index] = other_zeros + u32::from(target == 0.0);
            if other_zeros < 2
                && let Some(&Factor { exponent, .. }) = self.terms[index].factors.iter().find(|own| own.var == var)
            {
                self.add_to_slopes(index, power(target, exponent) - power(start, exponent), Some(var));
            }
        }
    }
}
