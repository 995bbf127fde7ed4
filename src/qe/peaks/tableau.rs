//! The conditions of Karush, Kuhn and Tucker as a dense simplex tableau in floating point. It only guides.

use super::{Face, Status};
use crate::budget;

/// An unknown may be this far outside its bounds. The rows are scaled to entries of about 1.
const TOLERANCE: f64 = 1e-9;
/// A smaller entry is taken for the noise of rounding.
const LEAST_PIVOT: f64 = 1e-9;
/// The least slack of a loose facet, which stands for a strict inequality.
const MARGIN: f64 = 1e-7;
/// The pivots for each row, after which a search is taken to cycle.
const PIVOTS_PER_ROW: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unknown {
    /// A coordinate of the point. It has no bounds.
    Coordinate,
    /// The slack of this facet.
    Slack(usize),
    /// The multiplier of this facet.
    Multiplier(usize),
    /// The Lagrangian's derivative by this bound variable, which must be zero.
    Derivative(usize),
}

impl Unknown {
    /// Whether it must be zero on a face. Otherwise it must not be negative.
    fn is_fixed(self, face: &Face) -> bool {
        match self {
            Unknown::Coordinate => false,
            Unknown::Slack(facet) => face[facet] == Status::Tight,
            Unknown::Multiplier(facet) => face[facet] == Status::Loose,
            Unknown::Derivative(_) => true,
        }
    }
}

/// What the simplex seems to have found.
pub enum Guess {
    /// A solution.
    Feasible,
    /// The sum of these multiples of unknowns is a negative number, though no term can be negative.
    Infeasible(Vec<(Unknown, f64)>),
    Unsure,
}

/// Each basic unknown as a combination of the others, which are zero, and a constant.
#[derive(Clone)]
pub struct Tableau {
    basic: Vec<Unknown>,
    nonbasic: Vec<Unknown>,
    /// The rows one after another, each with its constant last. A row of costs follows them.
    entries: Vec<f64>,
}

impl Tableau {
    /// `slacks` and `gradient` have a coefficient for each coordinate and then a constant. The bound variables are the
    /// first coordinates. `None` if the facets seem not to bound them all.
    pub fn new(slacks: &[Vec<f64>], gradient: &[Vec<f64>]) -> Option<Tableau> {
        let coordinates = slacks.first()?.len() - 1;
        let facets = 0..slacks.len();
        let mut tableau = Tableau {
            basic: facets.clone().map(Unknown::Slack).chain((0..gradient.len()).map(Unknown::Derivative)).collect(),
            nonbasic: (0..coordinates).map(|_| Unknown::Coordinate).chain(facets.map(Unknown::Multiplier)).collect(),
            entries: Vec::new(),
        };
        for (place, row) in slacks.iter().chain(gradient).enumerate() {
            let var = place.checked_sub(slacks.len());
            tableau.entries.extend(&row[..coordinates]);
            tableau.entries.extend(slacks.iter().map(|slack| var.map_or(0.0, |var| slack[var])));
            tableau.entries.push(row[coordinates]);
        }
        let width = tableau.width();
        for column in 0..coordinates {
            let rows = (0..tableau.basic.len()).filter(|&row| matches!(tableau.basic[row], Unknown::Slack(_)));
            let row = largest(rows, |row| tableau.row(row)[column])?;
            tableau.pivot(row, column);
            // A coordinate never leaves the basis again.
            tableau.basic.remove(row);
            tableau.entries.drain(row * width..(row + 1) * width);
        }
        while let Some(row) = tableau.basic.iter().position(|unknown| matches!(unknown, Unknown::Derivative(_))) {
            let columns = (0..width - 1).filter(|&column| matches!(tableau.nonbasic[column], Unknown::Multiplier(_)));
            tableau.pivot(row, largest(columns, |column| tableau.row(row)[column])?);
        }
        // Any positive costs keep the dual simplex from cycling, if they have no ties.
        let mut random = fastrand::Rng::with_seed(1);
        tableau.entries.extend((0..width).map(|_| 1.0 + random.f64()));
        Some(tableau)
    }

    fn width(&self) -> usize {
        self.nonbasic.len() + 1
    }

    fn row(&self, row: usize) -> &[f64] {
        &self.entries[row * self.width()..][..self.width()]
    }

    fn constant(&self, row: usize) -> f64 {
        self.row(row)[self.nonbasic.len()]
    }

    fn pivot(&mut self, row: usize, column: usize) {
        budget::spend(100 + self.entries.len() / 3);
        let width = self.width();
        let inverse = 1.0 / self.row(row)[column];
        let mut solved: Vec<f64> = self.row(row).iter().map(|entry| -entry * inverse).collect();
        solved[column] = inverse;
        for other in self.entries.chunks_exact_mut(width) {
            let factor = std::mem::take(&mut other[column]);
            if factor != 0.0 {
                other.iter_mut().zip(&solved).for_each(|(entry, added)| *entry += factor * added);
            }
        }
        self.entries[row * width..][..width].copy_from_slice(&solved);
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
    }

    /// Keeps the slack of a facet a little above zero, by measuring it from there.
    pub fn loosen(&mut self, facet: usize) {
        let width = self.width();
        if let Some(row) = self.basic.iter().position(|&unknown| unknown == Unknown::Slack(facet)) {
            self.entries[(row + 1) * width - 1] -= MARGIN;
        } else if let Some(column) = self.nonbasic.iter().position(|&unknown| unknown == Unknown::Slack(facet)) {
            for row in self.entries.chunks_exact_mut(width) {
                row[width - 1] += MARGIN * row[column];
            }
        }
    }

    /// The dual simplex, for the bounds on a face.
    pub fn solve(&mut self, face: &Face) -> Guess {
        for _ in 0..PIVOTS_PER_ROW * self.basic.len() {
            budget::spend(10 * self.width());
            let violation = |row: usize| match self.constant(row) {
                value if self.basic[row].is_fixed(face) => value.abs(),
                value => -value,
            };
            let worst = (0..self.basic.len()).max_by(|&a, &b| violation(a).total_cmp(&violation(b)));
            let Some(row) = worst.filter(|&row| violation(row) > TOLERANCE) else {
                let is_finite = (0..self.basic.len()).all(|row| self.constant(row).is_finite());
                return if is_finite { Guess::Feasible } else { Guess::Unsure };
            };
            let direction = -self.constant(row).signum();
            let rate = |column: usize| direction * self.row(row)[column];
            let costs = self.row(self.basic.len());
            let ratio = |column: usize| (costs[column].max(0.0) + TOLERANCE) / rate(column);
            let helps = |&column: &usize| rate(column) > LEAST_PIVOT && !self.nonbasic[column].is_fixed(face);
            let Some(column) = (0..self.nonbasic.len()).filter(helps).min_by(|&a, &b| ratio(a).total_cmp(&ratio(b)))
            else {
                let others = self.nonbasic.iter().enumerate().map(|(column, &unknown)| (unknown, -rate(column)));
                return Guess::Infeasible(others.chain([(self.basic[row], direction)]).collect());
            };
            self.pivot(row, column);
        }
        Guess::Unsure
    }

    /// For each of so many facets, the product of its slack and its multiplier in the present solution.
    pub fn gaps(&self, facets: usize) -> Vec<f64> {
        let mut values = vec![[0.0; 2]; facets];
        for (row, &unknown) in self.basic.iter().enumerate() {
            match unknown {
                Unknown::Slack(facet) => values[facet][0] = self.constant(row),
                Unknown::Multiplier(facet) => values[facet][1] = self.constant(row),
                Unknown::Coordinate | Unknown::Derivative(_) => {}
            }
        }
        values.into_iter().map(|[slack, multiplier]| slack * multiplier).collect()
    }
}

/// The place of the entry that is largest in size, if it is fit to be a pivot.
fn largest(places: impl Iterator<Item = usize>, entry: impl Fn(usize) -> f64) -> Option<usize> {
    places.filter(|&place| entry(place).abs() > LEAST_PIVOT).max_by(|&a, &b| entry(a).abs().total_cmp(&entry(b).abs()))
}
