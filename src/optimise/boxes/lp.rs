//! Linear programmes in floating point, whose bounds are rigorous all the same.
//!
//! The dual simplex only proposes a multiplier for each row. Any multipliers give a true bound when
//! the combination is worked out in interval arithmetic over the box (Neumaier and Shcherbina, 2004).

use crate::algebra::Interval;
use crate::budget::{self, Limited};

/// A scaled value may be this far outside its bounds.
const FEASIBILITY: f64 = 1e-9;
/// A smaller entry of the scaled tableau is taken for the noise of rounding.
const LEAST_PIVOT: f64 = 1e-9;
/// Each cost is disturbed by about this much, since ties would make the dual simplex cycle.
const DISTURBANCE: f64 = 1e-9;
/// A row whose terms hardly vary is scaled as if they varied by this part of their size.
const LEAST_SPREAD: f64 = 1e-7;

/// A sum of multiples of columns, and the values that it may have.
#[derive(Clone)]
pub struct Row {
    pub entries: Vec<(usize, Interval)>,
    pub range: Interval,
}

impl Row {
    fn enclose(&self, sides: &[Interval]) -> Interval {
        self.entries.iter().fold(Interval::ZERO, |sum, &(column, factor)| sum + factor * sides[column])
    }
}

/// A proved bound on an objective.
pub struct Bound {
    /// No solution has a lower value.
    pub value: f64,
    /// The multiplier of each row.
    pub multipliers: Vec<f64>,
}

/// Rows over a bounded box. Columns and rows are scaled so that each varies by about 1.
pub struct Lp {
    sides: Vec<Interval>,
    rows: Vec<Row>,
    /// What each row was divided by.
    scales: Vec<f64>,
    /// The scaled bounds of the columns, and then of the rows.
    bounds: Vec<Interval>,
    /// Each basic unknown as a combination of the others.
    tableau: Vec<Vec<f64>>,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    /// The values of the nonbasic unknowns.
    values: Vec<f64>,
}

fn radius(side: Interval) -> f64 {
    (side.upper - side.lower) / 2.0
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Lp {
    /// The programme; `None` if a row plainly cannot hold. The sides must be finite.
    pub fn new(sides: Vec<Interval>, mut rows: Vec<Row>) -> Option<Lp> {
        let width = sides.len();
        budget::spend(rows.len() * (150 + width));
        let mut bounds = vec![Interval { lower: -1.0, upper: 1.0 }; width];
        let mut scales = Vec::new();
        let mut tableau = Vec::new();
        for row in &mut rows {
            // With both ends finite, every basis can be made dual feasible.
            row.range = row.range.intersection(row.enclose(&sides))?;
            let mut dense = vec![0.0; width];
            let mut centre = 0.0;
            let mut size = f64::MIN_POSITIVE;
            for &(column, factor) in &row.entries {
                dense[column] += factor.middle() * radius(sides[column]);
                centre += factor.middle() * sides[column].middle();
                size = size.max((factor.middle() * sides[column].middle()).abs());
            }
            let scale = dense.iter().fold(size * LEAST_SPREAD, |most, entry| most.max(entry.abs())).max(1e-200);
            dense.iter_mut().for_each(|entry| *entry /= scale);
            bounds.push(Interval {
                lower: (row.range.lower - centre) / scale,
                upper: (row.range.upper - centre) / scale,
            });
            scales.push(scale);
            tableau.push(dense);
        }
        let basic = (width..width + rows.len()).collect();
        Some(Lp {
            sides,
            rows,
            scales,
            bounds,
            tableau,
            basic,
            nonbasic: (0..width).collect(),
            values: vec![0.0; width],
        })
    }

    /// A bound on the sum of these multiples of columns; `None` if there is proved to be no solution.
    pub fn minimise(&mut self, objective: &[(usize, Interval)]) -> Limited<Option<Bound>> {
        let width = self.sides.len();
        let mut costs = vec![0.0; width];
        for &(column, factor) in objective {
            costs[column] += factor.middle() * radius(self.sides[column]);
        }
        let scale = costs.iter().fold(1e-200, |most: f64, cost| most.max(cost.abs()));
        for (column, cost) in costs.iter_mut().enumerate() {
            *cost = *cost / scale + DISTURBANCE * (1.0 + (column as f64 * std::f64::consts::SQRT_2).fract());
        }
        let mut slopes: Vec<f64> =
            self.nonbasic.iter().map(|&unknown| costs.get(unknown).copied().unwrap_or(0.0)).collect();
        for (row, cost) in
            self.tableau.iter().zip(&self.basic).filter_map(|(row, &unknown)| Some((row, costs.get(unknown)?)))
        {
            slopes.iter_mut().zip(row).for_each(|(slope, entry)| *slope += cost * entry);
        }
        for ((value, &unknown), &slope) in self.values.iter_mut().zip(&self.nonbasic).zip(&slopes) {
            *value = if slope > 0.0 { self.bounds[unknown].lower } else { self.bounds[unknown].upper };
        }
        for _ in 0..3 * (width + self.rows.len()) {
            budget::step(100 + self.rows.len() * (20 + width) / 2)?;
            let Some((row, target)) = self.most_violated() else { break };
            match self.entering(row, target, &slopes) {
                Some(place) => self.pivot(row, place, target, &mut slopes),
                None if self.is_refuted_by(row) => return Ok(None),
                None => break,
            }
        }
        let multipliers = self.multipliers(&slopes, scale);
        Ok(Some(Bound { value: self.combination(objective, &multipliers).lower, multipliers }))
    }

    /// The values of the columns where the last minimisation ended.
    pub fn point(&self) -> Vec<f64> {
        let mut scaled = vec![0.0; self.bounds.len()];
        self.nonbasic.iter().zip(&self.values).for_each(|(&unknown, &value)| scaled[unknown] = value);
        self.basic.iter().zip(&self.tableau).for_each(|(&unknown, row)| scaled[unknown] = dot(row, &self.values));
        self.sides
            .iter()
            .zip(scaled)
            .map(|(&side, value)| side.middle() + radius(side) * value.clamp(-1.0, 1.0))
            .collect()
    }

    /// Whether that point seems to satisfy the rows.
    pub fn seems_feasible(&self) -> bool {
        self.most_violated().is_none()
    }

    /// The row whose unknown is farthest outside its bounds, and the bound that it should have.
    fn most_violated(&self) -> Option<(usize, f64)> {
        let mut worst = None;
        let mut most = FEASIBILITY;
        for (place, (row, &unknown)) in self.tableau.iter().zip(&self.basic).enumerate() {
            let value = dot(row, &self.values);
            let target = value.max(self.bounds[unknown].lower).min(self.bounds[unknown].upper);
            if (value - target).abs() > most {
                most = (value - target).abs();
                worst = Some((place, target));
            }
        }
        worst
    }

    /// The nonbasic unknown that moves the row towards its target at the least cost.
    fn entering(&self, row: usize, target: f64, slopes: &[f64]) -> Option<usize> {
        let entries = &self.tableau[row];
        let direction = (target - dot(entries, &self.values)).signum();
        let helps = |&place: &usize| {
            let bounds = self.bounds[self.nonbasic[place]];
            let room = if entries[place] * direction > 0.0 {
                bounds.upper - self.values[place]
            } else {
                self.values[place] - bounds.lower
            };
            entries[place].abs() > LEAST_PIVOT && room > FEASIBILITY
        };
        // The slack in the ratio favours large pivots, which keep the tableau accurate.
        let ratio = |place: usize| (slopes[place].abs() + DISTURBANCE / 100.0) / entries[place].abs();
        (0..entries.len()).filter(helps).min_by(|&a, &b| ratio(a).total_cmp(&ratio(b)))
    }

    fn pivot(&mut self, row: usize, place: usize, target: f64, slopes: &mut [f64]) {
        let mut solved = std::mem::take(&mut self.tableau[row]);
        let pivot = std::mem::replace(&mut solved[place], -1.0);
        solved.iter_mut().for_each(|entry| *entry /= -pivot);
        for other in
            self.tableau.iter_mut().filter(|other| !other.is_empty()).map(|other| &mut other[..]).chain([slopes])
        {
            let factor = std::mem::take(&mut other[place]);
            if factor != 0.0 {
                other.iter_mut().zip(&solved).for_each(|(entry, own)| *entry += factor * own);
            }
        }
        self.tableau[row] = solved;
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[place]);
        self.values[place] = target;
    }

    /// The multipliers of the rows in a combination of the nonbasic unknowns.
    fn multipliers(&self, combination: &[f64], scale: f64) -> Vec<f64> {
        let mut multipliers = vec![0.0; self.rows.len()];
        for (&unknown, factor) in self.nonbasic.iter().zip(combination) {
            if let Some(row) = unknown.checked_sub(self.sides.len()) {
                multipliers[row] =
                    Some(factor * scale / self.scales[row]).filter(|value| value.is_finite()).unwrap_or(0.0);
            }
        }
        multipliers
    }

    fn is_refuted_by(&self, row: usize) -> bool {
        let mut multipliers = self.multipliers(&self.tableau[row], 1.0);
        if let Some(own) = self.basic[row].checked_sub(self.sides.len()) {
            multipliers[own] = -1.0 / self.scales[own];
        }
        let zero = self.combination(&[], &multipliers);
        zero.lower > 0.0 || zero.upper < 0.0
    }

    /// Encloses the objective as the multiples of the rows plus the rest.
    fn combination(&self, objective: &[(usize, Interval)], multipliers: &[f64]) -> Interval {
        let mut rest = vec![Interval::ZERO; self.sides.len()];
        objective.iter().for_each(|&(column, factor)| rest[column] = rest[column] + factor);
        let mut sum = Interval::ZERO;
        for (row, &multiplier) in self.rows.iter().zip(multipliers).filter(|(_, multiplier)| **multiplier != 0.0) {
            budget::spend(20 + 15 * row.entries.len());
            let multiplier = Interval::exactly(multiplier);
            sum = sum + multiplier * row.range;
            row.entries.iter().for_each(|&(column, factor)| rest[column] = rest[column] - multiplier * factor);
        }
        rest.iter().zip(&self.sides).fold(sum, |sum, (&factor, &side)| sum + factor * side)
    }
}
