//! Interpolation in several variables, on the points whose coordinates are the exponents that may occur.
//!
//! Those exponents are bounded for each variable and in sum, so with each they hold all lower ones. On such a set,
//! Newton's form comes from divided differences along one axis after the other: a coefficient depends only on the
//! values at lower points. The way back to powers likewise involves only higher points, where the rest is zero.

use super::field::{Field, Residue};
use crate::budget::{self, Limited};

/// The exponents that a polynomial may have. Values are stored as in a full box, the last axis running fastest.
pub struct Grid {
    /// The greatest exponent on each axis.
    pub degrees: Vec<usize>,
    /// The greatest sum of exponents.
    pub total_degree: usize,
}

/// The points of a grid that differ only on one axis.
struct Line {
    start: usize,
    length: usize,
}

impl Grid {
    /// The places in the box.
    pub fn places(&self) -> usize {
        self.degrees.iter().fold(1, |places, degree| places.saturating_mul(degree + 1))
    }

    /// The number of points.
    pub fn points(&self) -> usize {
        // For each sum, the points on the axes so far that have at most that sum.
        let mut up_to = vec![1; self.total_degree + 1];
        for &degree in &self.degrees {
            for sum in 1..up_to.len() {
                up_to[sum] += up_to[sum - 1];
            }
            for sum in (degree + 1..up_to.len()).rev() {
                up_to[sum] -= up_to[sum - degree - 1];
            }
        }
        up_to[self.total_degree]
    }

    /// The distance between the places of neighbours on an axis.
    pub fn stride(&self, axis: usize) -> usize {
        self.degrees[axis + 1..].iter().map(|degree| degree + 1).product()
    }

    /// The coordinates of a place, from the last axis to the first.
    pub fn coordinates(&self, mut place: usize) -> impl Iterator<Item = usize> {
        self.degrees.iter().rev().map(move |degree| {
            let coordinate = place % (degree + 1);
            place /= degree + 1;
            coordinate
        })
    }

    fn lines(&self, axis: usize) -> impl Iterator<Item = Line> {
        let stride = self.stride(axis);
        let blocks = (0..self.places()).step_by(stride * (self.degrees[axis] + 1));
        blocks.flat_map(move |block| block..block + stride).filter_map(move |start| {
            let spare = self.total_degree.checked_sub(self.coordinates(start).sum())?;
            Some(Line { start, length: spare.min(self.degrees[axis]) + 1 })
        })
    }

    /// Replaces the values at the points by the coefficients of the polynomial that takes them.
    pub fn interpolate(&self, field: Field, values: &mut [Residue]) -> Limited<()> {
        let longest = self.degrees.iter().copied().max().unwrap_or(0);
        let nodes: Vec<Residue> = (0..=longest as u64).map(|node| field.word(node)).collect();
        let mut inverse_factorials = vec![field.word(1); nodes.len()];
        for index in 1..nodes.len() {
            inverse_factorials[index] = field.mul(inverse_factorials[index - 1], nodes[index]);
        }
        field.invert_all(&mut inverse_factorials);
        // The nodes are 0, 1, 2, ..., so a divided difference is a plain difference over a factorial.
        self.along_each_axis(values, |line| {
            for order in 1..line.len() {
                let mut below = line[order - 1];
                for value in &mut line[order..] {
                    let own = *value;
                    *value = field.sub(own, below);
                    below = own;
                }
            }
            for (value, &scale) in line.iter_mut().zip(&inverse_factorials) {
                *value = field.mul(*value, scale);
            }
        })?;
        // Horner's scheme multiplies out c0 + x (c1 + (x - 1) (c2 + ...)).
        self.along_each_axis(values, |line| {
            for node in (1..line.len()).rev() {
                for index in node..line.len() - 1 {
                    line[index] = field.sub(line[index], field.mul(nodes[node], line[index + 1]));
                }
            }
        })
    }

    fn along_each_axis(&self, values: &mut [Residue], change: impl Fn(&mut [Residue])) -> Limited<()> {
        let mut line = Vec::new();
        for axis in 0..self.degrees.len() {
            let stride = self.stride(axis);
            for Line { start, length } in self.lines(axis) {
                budget::step(40 + length * length / 2)?;
                line.clear();
                line.extend(values[start..].iter().step_by(stride).take(length));
                change(&mut line);
                for (target, &value) in values[start..].iter_mut().step_by(stride).zip(&line) {
                    *target = value;
                }
            }
        }
        Ok(())
    }
}
