//! Branch and prune with intervals: boxes are shrunk and split, until one holds a solution or none is left.

use super::contraction::{Contractor, Sides};
use super::{complete, simple_near};
use crate::algebra::Interval;
use crate::budget::{Limited, Stop};
use crate::formula::{Assignment, Formula, Graph};

/// A side this narrow, relative to its ends, is not split. The search then gives up.
const LEAST_WIDTH: f64 = 1e-7;
/// The most splits on the way to one box.
const DEPTH_LIMIT: usize = 200;
/// The splits between two exact tests of a box's centre, each of which costs many contractions.
const SPLITS_PER_TEST: usize = 8;
/// The share of a side by which a tested point may leave the centre, in order to be simple.
const CENTRE_LEEWAY: f64 = 0.25;
/// The most by which it may do so. That is enough to reach a whole number.
const MOST_LEEWAY: f64 = 1.0;
/// An unbounded side is cut at this multiple of its finite end, so that large values are reached soon.
const OUTWARD_FACTOR: f64 = 4.0;
/// An unbounded side is cut at zero if it reaches this far on both sides, so that neither part is a sliver.
const ZERO_CLEARANCE: f64 = 0.5;

/// A box that may still hold a solution.
#[derive(Clone)]
struct OpenBox {
    sides: Sides,
    /// The splits that led to it.
    depth: usize,
}

/// The search for one formula. A limit may stop it anywhere.
pub struct BoxSearch<'g> {
    contractor: Contractor<'g>,
    formula: Formula,
    open: Vec<OpenBox>,
}

impl<'g> BoxSearch<'g> {
    /// The search for a formula without quantifiers.
    pub fn new(graph: &'g Graph, formula: Formula) -> BoxSearch<'g> {
        let vars = graph.free_vars(formula);
        let everything = OpenBox { sides: vec![Interval::ALL; vars.len()], depth: 0 };
        BoxSearch { contractor: Contractor { graph, vars }, formula, open: vec![everything] }
    }

    /// A solution, if there is one.
    pub fn solve(&mut self) -> Limited<Option<Assignment>> {
        // A box leaves the stack only once it is dealt with, so that a stop loses nothing.
        while let Some(OpenBox { mut sides, depth }) = self.open.last().cloned() {
            // The second pass gives the first constraints what the later ones have found.
            if !self.contractor.contract(self.formula, &mut sides)?
                || !self.contractor.contract(self.formula, &mut sides)?
            {
                self.open.pop();
                continue;
            }
            let widest = if depth < DEPTH_LIMIT { side_to_split(&sides) } else { None };
            if (widest.is_none() || (depth + 1).is_multiple_of(SPLITS_PER_TEST))
                && let Some(solution) = self.test_centre(&sides)?
            {
                return Ok(Some(solution));
            }
            let place = widest.ok_or(Stop::GaveUp)?;
            let middle = cut(sides[place]);
            let mut below = OpenBox { sides, depth: depth + 1 };
            let mut above = below.clone();
            below.sides[place].upper = middle;
            above.sides[place].lower = middle;
            self.open.pop();
            // The half that is nearer to zero goes on top.
            self.open.extend(if middle > 0.0 { [above, below] } else { [below, above] });
        }
        Ok(None)
    }

    /// A simple point near the centre of a box, if it is a solution.
    fn test_centre(&self, sides: &Sides) -> Limited<Option<Assignment>> {
        let Contractor { graph, vars } = self.contractor;
        let leeway = |side: Interval| ((side.upper - side.lower) * CENTRE_LEEWAY).min(MOST_LEEWAY);
        let centre = sides.iter().map(|&side| simple_near(cut(side), leeway(side)));
        complete(graph, self.formula, vars.iter().copied().zip(centre), &[])
    }
}

/// The place of the side that is widest relative to its ends, unless all are too narrow.
fn side_to_split(sides: &Sides) -> Option<usize> {
    let width = |place: usize| {
        let Interval { lower, upper } = sides[place];
        (upper - lower) / (1.0 + lower.abs().min(upper.abs()).min(f64::MAX))
    };
    (0..sides.len()).max_by(|&a, &b| width(a).total_cmp(&width(b))).filter(|&place| width(place) > LEAST_WIDTH)
}

/// Where to split a side.
fn cut(side: Interval) -> f64 {
    if side.is_finite() {
        side.middle()
    } else if side.lower < -ZERO_CLEARANCE && side.upper > ZERO_CLEARANCE {
        0.0
    } else if side.lower.is_finite() {
        (OUTWARD_FACTOR * side.lower.abs() + 1.0).min(f64::MAX)
    } else {
        (-OUTWARD_FACTOR * side.upper.abs() - 1.0).max(f64::MIN)
    }
}
