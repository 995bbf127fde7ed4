//! Proofs in interval arithmetic that no greatest point lies on a face.
//!
//! Take a direction `d` in the bound variables along which no slack falls, except those of loose facets. At a point
//! that meets the conditions of Karush, Kuhn and Tucker, the polynomial does not rise along `d`. So the face has no such
//! point if the slope along `d` is positive all over it. That holds if the slope, less a combination of slacks that
//! cannot be negative there, is positive on a box around the polytope.
//!
//! The simplex suggests `d` and the combination. Rounding does no harm to the combination, but `d` must be exactly
//! parallel to some facets. So it is enclosed, as the solution of their equations.

use super::tableau::{Tableau, Unknown};
use super::{Face, Status};
use crate::algebra::{Interval, Poly, Sign, Var};
use crate::budget;

/// A weight that is smaller than this, against the largest, is taken to be zero.
const NOISE: f64 = 1e-10;

/// Encloses a coefficient for each coordinate, and then a constant.
type Affine = Vec<Interval>;

/// A quadratic programme in floating point.
pub struct Enclosed {
    /// Each has its own positive scale.
    slacks: Vec<Affine>,
    /// The derivative by each bound variable, all with one positive scale.
    gradient: Vec<Affine>,
    /// Encloses each coordinate on the polytope.
    range: Interval,
}

/// Linear polynomials in the coordinates, scaled so that the largest coefficient is about 1.
fn scaled(polys: &[Poly], coordinates: &[Var]) -> Vec<Affine> {
    let mut rows = vec![vec![Interval::ZERO; coordinates.len() + 1]; polys.len()];
    let mut largest = 1.0_f64;
    for (row, poly) in rows.iter_mut().zip(polys) {
        for term in poly.terms() {
            let place = coordinates.iter().position(|&var| term.monomial.as_var() == Some(var));
            row[place.unwrap_or(coordinates.len())] = term.coefficient.enclosure();
            if place.is_some() {
                largest = largest.max(term.coefficient.enclosure().upper.abs());
            }
        }
    }
    let scale = Interval::exactly(1.0 / largest);
    rows.into_iter().map(|row| row.into_iter().map(|entry| entry * scale).collect()).collect()
}

/// The sum of the products, as far as both lists go. It is exactly zero if each product has a factor that is.
fn dot(a: &[Interval], b: &[Interval]) -> Interval {
    let products = a.iter().zip(b).map(|(&a, &b)| a * b).filter(|&product| product != Interval::ZERO);
    products.reduce(|sum, product| sum + product).unwrap_or(Interval::ZERO)
}

/// Adds a multiple of a row to another.
fn add_multiple(sum: &mut [Interval], factor: Interval, row: &[Interval]) {
    budget::spend(8 * row.len());
    for (sum, &entry) in sum.iter_mut().zip(row).filter(|(_, entry)| **entry != Interval::ZERO) {
        *sum = *sum + factor * entry;
    }
}

impl Enclosed {
    /// The linear polynomials have no variables but the `coordinates`, which start with the bound ones and are at most
    /// `radius` in size on the polytope. `None` if a number is too large for floating point.
    pub fn new(slacks: &[Poly], gradient: &[Poly], coordinates: &[Var], radius: f64) -> Option<Enclosed> {
        let enclosed = Enclosed {
            slacks: slacks.chunks(1).flat_map(|slack| scaled(slack, coordinates)).collect(),
            gradient: scaled(gradient, coordinates),
            range: Interval { lower: -radius, upper: radius },
        };
        let is_small = slacks.iter().chain(gradient).all(|poly| poly.bits() < f64::MAX_EXP as usize / 4);
        is_small.then_some(enclosed)
    }

    /// The conditions on the whole polytope.
    pub fn tableau(&self) -> Option<Tableau> {
        let middles = |rows: &[Affine]| -> Vec<Vec<f64>> {
            rows.iter().map(|row| row.iter().map(|entry| entry.middle()).collect()).collect()
        };
        Tableau::new(&middles(&self.slacks), &middles(&self.gradient))
    }

    /// Whether the weights of [`super::tableau::Guess::Infeasible`] lead to a proof for a face.
    pub fn refutes(&self, face: &Face, weights: &[(Unknown, f64)]) -> bool {
        let largest = weights.iter().map(|(_, weight)| weight.abs()).fold(0.0, f64::max);
        let mut direction = vec![Interval::ZERO; self.gradient.len()];
        let mut is_parallel: Vec<bool> = face.iter().map(|&status| status != Status::Loose).collect();
        let mut surplus = vec![Interval::ZERO; self.slacks[0].len()];
        for &(unknown, weight) in weights {
            let weight = weight / largest;
            if !weight.is_finite() {
                return false;
            }
            match unknown {
                _ if weight.abs() < NOISE => {}
                Unknown::Derivative(var) => direction[var] = Interval::exactly(-weight),
                Unknown::Multiplier(facet) if weight > 0.0 => is_parallel[facet] = false,
                Unknown::Slack(facet) if weight > 0.0 || face[facet] == Status::Tight => {
                    add_multiple(&mut surplus, Interval::exactly(-weight), &self.slacks[facet]);
                }
                _ => {}
            }
        }
        let parallel = self.slacks.iter().zip(&is_parallel).filter(|(_, is_parallel)| **is_parallel);
        if !make_parallel(&mut direction, parallel.map(|(slack, _)| &slack[..])) {
            return false;
        }
        for facet in (0..face.len()).filter(|&facet| face[facet] != Status::Loose && !is_parallel[facet]) {
            budget::spend(5 * direction.len());
            if !matches!(dot(&self.slacks[facet], &direction).sign(), Some(Sign::Positive | Sign::Zero)) {
                return false;
            }
        }
        for (&step, derivative) in direction.iter().zip(&self.gradient).filter(|(step, _)| **step != Interval::ZERO) {
            add_multiple(&mut surplus, step, derivative);
        }
        let Some((&constant, coefficients)) = surplus.split_last() else { return false };
        coefficients.iter().fold(constant, |sum, &factor| sum + factor * self.range).sign() == Some(Sign::Positive)
    }
}

/// Widens some entries of a direction, so that it encloses one whose product with each normal is zero. Its zeros
/// stay. This is Gauss's elimination, and it fails if the normals that matter are not clearly independent.
fn make_parallel<'n>(direction: &mut [Interval], normals: impl Iterator<Item = &'n [Interval]>) -> bool {
    let support: Vec<usize> = (0..direction.len()).filter(|&var| direction[var] != Interval::ZERO).collect();
    let mut echelon: Vec<(usize, Vec<Interval>)> = Vec::new();
    for normal in normals {
        budget::spend(20 + support.len());
        if support.iter().all(|&var| normal[var] == Interval::ZERO) {
            continue;
        }
        let mut row: Vec<Interval> = support.iter().map(|&var| normal[var]).collect();
        for (pivot, earlier) in &echelon {
            let factor = -(row[*pivot] / earlier[*pivot]);
            add_multiple(&mut row, factor, earlier);
            row[*pivot] = Interval::ZERO;
        }
        let size = |&place: &usize| row[place].middle().abs();
        let fit = (0..row.len()).filter(|&place| matches!(row[place].sign(), Some(Sign::Positive | Sign::Negative)));
        let Some(pivot) = fit.max_by(|a, b| size(a).total_cmp(&size(b))) else { return false };
        echelon.push((pivot, row));
    }
    let mut steps: Vec<Interval> = support.iter().map(|&var| direction[var]).collect();
    for (pivot, row) in echelon.iter().rev() {
        steps[*pivot] = Interval::ZERO;
        steps[*pivot] = -(dot(row, &steps) / row[*pivot]);
    }
    for (&var, step) in support.iter().zip(steps) {
        direction[var] = step;
    }
    true
}
