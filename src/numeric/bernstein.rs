//! A polynomial over a box in the Bernstein basis. The basis is non-negative and sums to 1, so the
//! coefficients enclose the values, with an excess that shrinks as the square of the box's width.

use crate::algebra::{Interval, PolyId, Sign, Store, Var};
use crate::budget::{self, Limited, Stop};
use std::rc::Rc;

/// The most coefficients of a form. A search keeps one copy for each split on its way down.
const SIZE_LIMIT: usize = 50_000;
/// The highest degree in one variable. The change of basis loses about a bit for each degree.
const DEGREE_LIMIT: usize = 30;
/// The greatest coefficient, so that no sum of two overflows.
const MAGNITUDE_LIMIT: f64 = 1e300;

/// One variable of a dense array of coefficients.
#[derive(Clone, Copy)]
struct Axis {
    /// The place of the variable among the sides of the box.
    place: usize,
    degree: usize,
    /// The distance between neighbours along it.
    stride: usize,
}

impl Axis {
    /// The length of a run of the array in which the later variables keep their indices.
    fn span(self) -> usize {
        self.stride * (self.degree + 1)
    }
}

/// The coefficients over one box.
#[derive(Clone)]
pub struct Form {
    axes: Rc<[Axis]>,
    coefficients: Vec<f64>,
    /// No coefficient is further than this from its true value.
    error: f64,
    least: f64,
    greatest: f64,
}

impl Form {
    /// The form over a finite box, whose sides belong to the ascending `vars`. It gives up if that is too large.
    pub fn new(store: &Store, poly: PolyId, sides: &[Interval], vars: &[Var]) -> Limited<Form> {
        let mut axes = Vec::new();
        let mut size = 1;
        for power in store.degrees(poly) {
            let place = vars.partition_point(|&var| var < power.var);
            let axis = Axis { place, degree: power.exponent as usize, stride: size };
            if axis.degree > DEGREE_LIMIT || axis.span() > SIZE_LIMIT {
                return Err(Stop::GaveUp);
            }
            size = axis.span();
            axes.push(axis);
        }
        let mut dense = vec![Interval::ZERO; size];
        for (term, &coefficient) in store.poly(poly).terms().iter().zip(store.enclosures(poly)) {
            let offset = |axis: &Axis| axis.stride * term.monomial.degree(vars[axis.place]) as usize;
            dense[axes.iter().map(offset).sum::<usize>()] = coefficient;
        }
        for &axis in &axes {
            for run in dense.chunks_mut(axis.span()) {
                for start in 0..axis.stride {
                    budget::step(12 * (axis.degree + 1).pow(2))?;
                    change_basis(&mut run[start..], axis, sides[axis.place]);
                }
            }
        }
        if !dense.iter().all(|value| -MAGNITUDE_LIMIT < value.lower && value.upper < MAGNITUDE_LIMIT) {
            return Err(Stop::GaveUp);
        }
        let radius = |value: &Interval| {
            let offset = *value - Interval::exactly(value.middle());
            offset.upper.max(-offset.lower)
        };
        let error = dense.iter().map(radius).fold(0.0, f64::max);
        Ok(Form::from_coefficients(axes.into(), dense.iter().map(|value| value.middle()).collect(), error))
    }

    fn from_coefficients(axes: Rc<[Axis]>, coefficients: Vec<f64>, error: f64) -> Form {
        let mut least = f64::INFINITY;
        let mut greatest = f64::NEG_INFINITY;
        for &coefficient in &coefficients {
            least = if coefficient < least { coefficient } else { least };
            greatest = if coefficient > greatest { coefficient } else { greatest };
        }
        Form { axes, coefficients, error, least, greatest }
    }

    /// The number of coefficients.
    pub fn size(&self) -> usize {
        self.coefficients.len()
    }

    /// The sign on the whole box, if the coefficients show one.
    pub fn sign(&self) -> Option<Sign> {
        if self.least > self.error {
            Some(Sign::Positive)
        } else if self.greatest < -self.error {
            Some(Sign::Negative)
        } else {
            None
        }
    }

    /// Adds to each side's score how much the polynomial varies along it, as a share of its range.
    pub fn score(&self, scores: &mut [f64]) {
        budget::spend(20 + self.size() * self.axes.len());
        let range = self.greatest - self.least + self.error + f64::MIN_POSITIVE;
        for axis in self.axes.iter() {
            let mut variation = 0.0;
            for run in self.coefficients.chunks(axis.span()) {
                variation += run.iter().zip(&run[axis.stride..]).map(|(a, b)| (a - b).abs()).sum::<f64>();
            }
            let lines = self.size() / (axis.degree + 1);
            scores[axis.place] += variation / lines as f64 / range;
        }
    }

    /// The forms over the lower and the upper half of a side, by de Casteljau's averages.
    pub fn halves(&self, place: usize) -> [Form; 2] {
        budget::spend(60 + self.size() / 2);
        let Some(&axis) = self.axes.iter().find(|axis| axis.place == place) else {
            return [self.clone(), self.clone()];
        };
        budget::spend(self.size() * (3 + axis.degree / 2));
        let mut lower = self.coefficients.clone();
        let mut upper = self.coefficients.clone();
        for (lower, upper) in lower.chunks_mut(axis.span()).zip(upper.chunks_mut(axis.span())) {
            for level in 1..=axis.degree {
                for index in 0..(axis.degree + 1 - level) * axis.stride {
                    upper[index] = (upper[index] + upper[index + axis.stride]) * 0.5;
                }
                lower[level * axis.stride..][..axis.stride].copy_from_slice(&upper[..axis.stride]);
            }
        }
        // An average keeps the old error, never exceeds the greatest magnitude, and adds one rounding
        // of that. `outward` also covers a halving that underflows.
        let rounding = Interval::exactly(self.greatest.max(-self.least)) * Interval::exactly(f64::EPSILON);
        let error = Interval::outward(0.0, self.error) + rounding * Interval::exactly(axis.degree as f64);
        [lower, upper].map(|half| Form::from_coefficients(self.axes.clone(), half, error.upper))
    }
}

/// Takes the coefficients along one line of the array from powers to the Bernstein basis of a side.
fn change_basis(line: &mut [Interval], Axis { degree, stride, .. }: Axis, side: Interval) {
    let start = Interval::exactly(side.lower);
    let width = Interval::exactly(side.upper) - start;
    // Horner's scheme moves the origin to the start of the side.
    for done in 0..degree {
        for index in (done..degree).rev() {
            line[index * stride] = line[index * stride] + start * line[(index + 1) * stride];
        }
    }
    // The k-th is scaled by width^k / C(degree, k). Pascal's sums then multiply it by C(i, k) for the i-th result.
    let mut scale = Interval::exactly(1.0);
    for index in 1..=degree {
        scale = scale * width * Interval::exactly(index as f64) / Interval::exactly((degree + 1 - index) as f64);
        line[index * stride] = line[index * stride] * scale;
    }
    for done in 0..degree {
        for index in (done + 1..=degree).rev() {
            line[index * stride] = line[index * stride] + line[(index - 1) * stride];
        }
    }
}
