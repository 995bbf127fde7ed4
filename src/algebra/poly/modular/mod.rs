//! Resultants from their values at many points modulo several primes (Collins, 1971).
//!
//! The cost follows the number of terms that the result could have, and is known ahead. A chain of subresultants
//! multiplies polynomials of that size with each other, so it is slower where the result is dense.

mod bounds;
mod determinant;
mod field;
mod grid;

pub use field::{Field, Remainders, Residue};

use crate::algebra::flint::{PRIME_BITS, word_primes};
use crate::algebra::{Monomial, Poly, Power, Summand, Var};
use crate::budget::{self, Limited, Stop};
use bounds::{bit_bound, degree_bound};
use determinant::sylvester;
use grid::Grid;
use rustc_hash::FxHashMap;

/// The most residues that are held at a time, over all primes: 256 MB.
const MOST_RESIDUES: usize = 1 << 25;
/// The most coefficients of an input, the greatest total degree of a result, and the most primes. Each costs its square
/// between two looks at the limits.
const MOST_COEFFICIENTS: usize = 2_000;
const MOST_DEGREE: usize = 10_000;
const MOST_PRIMES: usize = 2_000;

/// A variable of the coefficients.
struct Axis {
    var: Var,
    /// The gcd of its exponents. That power is treated as the variable.
    step: u32,
}

impl Axis {
    fn exponent(&self, monomial: &Monomial) -> u32 {
        monomial.degree(self.var) / self.step
    }
}

/// A resultant that is planned.
pub struct Plan {
    /// The ascending coefficients of both polynomials, one list after the other.
    coefficients: Vec<Poly>,
    first_length: usize,
    axes: Vec<Axis>,
    grid: Grid,
    primes: usize,
}

impl Plan {
    /// For two lists of at least two ascending coefficients, where only the second may end in zero. `None` if they
    /// have no variable, or the result could be too large.
    pub fn new(mut first: Vec<Poly>, second: Vec<Poly>) -> Option<Plan> {
        if first.len().max(second.len()) > MOST_COEFFICIENTS {
            return None;
        }
        let axes = axes(first.iter().chain(&second));
        let terms: usize = first.iter().chain(&second).map(|poly| poly.terms().len()).sum();
        budget::spend(terms * (30 + 10 * axes.len()));
        let on_axis = |axis: &Axis| degree_bound(&first, &second, |monomial| axis.exponent(monomial));
        let total = |monomial: &Monomial| axes.iter().map(|axis| axis.exponent(monomial)).sum();
        let grid =
            Grid { degrees: axes.iter().map(on_axis).collect(), total_degree: degree_bound(&first, &second, total) };
        // One more bit tells the sign.
        let primes = (bit_bound(&first, &second) + 1).div_ceil(PRIME_BITS);
        let longest_step = axes.iter().map(|axis| axis.step).max()?;
        let is_too_large = grid.places().saturating_mul(primes) > MOST_RESIDUES
            || grid.total_degree.saturating_mul(longest_step as usize) > MOST_DEGREE
            || primes > MOST_PRIMES;
        if is_too_large {
            return None;
        }
        let first_length = first.len();
        first.extend(second);
        Some(Plan { coefficients: first, first_length, axes, grid, primes })
    }

    /// The work of one determinant, with the values that enter it.
    fn point_work(&self) -> usize {
        let length = self.coefficients.len();
        let last_degree = self.axes.last().map_or(0, |axis| {
            self.coefficients.iter().map(|poly| poly.degree(axis.var) / axis.step).max().unwrap_or(0)
        });
        60 + length * (length + 15 + last_degree as usize)
    }

    /// An estimate of the whole work.
    pub fn work(&self) -> u64 {
        let interpolation: usize = self.grid.degrees.iter().sum();
        let remainders = 40 + self.primes;
        (self.primes * self.grid.points()) as u64 * (self.point_work() + interpolation + remainders) as u64
    }

    /// The memory that the residues take.
    pub fn bytes(&self) -> usize {
        (self.primes * self.grid.places() + 3 * self.grid.points()) * size_of::<Residue>()
    }

    /// Sylvester's determinant of the two lists.
    pub fn resultant(&self) -> Limited<Poly> {
        // Nothing of an unfinished run can be kept.
        if self.work() > budget::left() {
            return Err(Stop::SliceOver);
        }
        let stages = self.stages();
        let fields: Vec<Field> = word_primes(self.primes).into_iter().map(Field::new).collect();
        let images = fields.iter().map(|&field| self.image(field, &stages)).collect::<Limited<Vec<_>>>()?;
        let remainders = Remainders::new(&fields);
        let mut terms = Vec::new();
        // The axes descend, so the monomials descend with the places.
        for place in (0..self.grid.places()).rev() {
            budget::step(2 * self.primes)?;
            if images.iter().any(|image| image[place] != Residue::ZERO) {
                let coefficient = remainders.combine(images.iter().map(|image| image[place]));
                terms.push(Summand { monomial: self.monomial(place), coefficient });
            }
        }
        Ok(Poly::from_descending(terms))
    }

    fn monomial(&self, place: usize) -> Monomial {
        let power = |(axis, index): (&Axis, usize)| Power { var: axis.var, exponent: index as u32 * axis.step };
        let powers = self.axes.iter().rev().zip(self.grid.coordinates(place)).map(power);
        Monomial::product(powers.filter(|power| power.exponent > 0))
    }

    /// For each axis, where each term goes when that variable gets a value. The terms that are left after the last
    /// are the coefficients themselves.
    fn stages(&self) -> Vec<Stage> {
        let mut terms: Vec<(usize, Monomial)> = Vec::new();
        for (owner, poly) in self.coefficients.iter().enumerate() {
            terms.extend(poly.terms().iter().map(|term| (owner, term.monomial.clone())));
        }
        let mut stages = Vec::new();
        for axis in &self.axes {
            budget::spend(60 * terms.len());
            let mut rest: Vec<_> = (0..self.coefficients.len()).map(|owner| (owner, Monomial::default())).collect();
            let mut places: FxHashMap<_, usize> = rest.iter().cloned().zip(0..).collect();
            let mut moves = Vec::new();
            for (owner, monomial) in &terms {
                let target = *places.entry((*owner, monomial.without(axis.var))).or_insert_with_key(|term| {
                    rest.push(term.clone());
                    rest.len() - 1
                });
                moves.push(Move { exponent: axis.exponent(monomial) as usize, target });
            }
            let degree = moves.iter().map(|own| own.exponent).max().unwrap_or(0);
            stages.push(Stage { moves, degree, targets: rest.len() });
            terms = rest;
        }
        stages
    }

    /// The coefficients of the result in one field, by their places in the grid.
    fn image(&self, field: Field, stages: &[Stage]) -> Limited<Vec<Residue>> {
        let integers = self.coefficients.iter().flat_map(Poly::terms).map(|term| &term.coefficient);
        let terms: Vec<Residue> = integers.map(|integer| field.integer(integer)).collect();
        let mut walk = Walk {
            plan: self,
            field,
            stages,
            point_work: self.point_work(),
            places: Vec::new(),
            numerators: Vec::new(),
            denominators: Vec::new(),
        };
        walk.visit(0, &terms, 0, self.grid.total_degree)?;
        field.invert_all(&mut walk.denominators);
        let mut values = vec![Residue::ZERO; self.grid.places()];
        for (index, &place) in walk.places.iter().enumerate() {
            values[place] = field.mul(walk.numerators[index], walk.denominators[index]);
        }
        self.grid.interpolate(field, &mut values)?;
        Ok(values)
    }
}

/// The variables of some polynomials, descending.
fn axes<'p>(polys: impl Iterator<Item = &'p Poly>) -> Vec<Axis> {
    let mut steps = std::collections::BTreeMap::new();
    for power in polys.flat_map(Poly::terms).flat_map(|term| term.monomial.powers()) {
        let step = steps.entry(power.var).or_insert(0);
        *step = num_integer::gcd(*step, power.exponent);
    }
    steps.into_iter().rev().map(|(var, step)| Axis { var, step }).collect()
}

/// How the terms fall together when one variable gets a value.
struct Stage {
    moves: Vec<Move>,
    /// The greatest exponent of a move.
    degree: usize,
    /// The number of terms that are left.
    targets: usize,
}

/// A term is multiplied by a power of the value, and added to its target.
struct Move {
    exponent: usize,
    target: usize,
}

/// A visit to all points of the grid, which collects the determinant at each.
struct Walk<'a> {
    plan: &'a Plan,
    field: Field,
    stages: &'a [Stage],
    point_work: usize,
    places: Vec<usize>,
    numerators: Vec<Residue>,
    denominators: Vec<Residue>,
}

impl Walk<'_> {
    /// Visits the points that share their earlier coordinates with `start`. The others add up to at most `spare`.
    fn visit(&mut self, axis: usize, terms: &[Residue], start: usize, spare: usize) -> Limited<()> {
        let field = self.field;
        let stage = &self.stages[axis];
        let stride = self.plan.grid.stride(axis);
        let mut powers = vec![field.word(1); stage.degree + 1];
        let mut rest = vec![Residue::ZERO; stage.targets];
        for coordinate in 0..=spare.min(self.plan.grid.degrees[axis]) {
            let value = field.word(coordinate as u64);
            for exponent in 1..powers.len() {
                powers[exponent] = field.mul(powers[exponent - 1], value);
            }
            rest.fill(Residue::ZERO);
            for (&term, own) in terms.iter().zip(&stage.moves) {
                rest[own.target] = field.add(rest[own.target], field.mul(term, powers[own.exponent]));
            }
            let place = start + coordinate * stride;
            if axis + 1 < self.stages.len() {
                budget::step(50 + 2 * terms.len())?;
                budget::deep(|| self.visit(axis + 1, &rest, place, spare - coordinate))?;
                continue;
            }
            budget::step(self.point_work)?;
            let (first, second) = rest.split_at_mut(self.plan.first_length);
            let determinant = sylvester(field, first, second);
            self.places.push(place);
            self.numerators.push(determinant.numerator);
            self.denominators.push(determinant.denominator);
        }
        Ok(())
    }
}
