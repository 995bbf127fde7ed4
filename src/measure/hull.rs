//! A box that provably holds a set.

use super::parts::Part;
use crate::algebra::{Interval, Monomial, Poly, Rational, Signs, Var};
use crate::budget::{self, Limited, Stop};
use crate::portfolio::Context;

/// The work for one question about a side. An answer that takes longer costs only some slack.
const QUESTION_WORK: u64 = 200_000_000;
/// Sides are sought this many doublings away from a point of the set, or halvings towards it.
const OCTAVES: i32 = 64;
/// The bisections of a side's last octave. Each halves the slack, which multiplies over the axes.
const BISECTIONS: u32 = 6;

/// An interval for each variable of a part. It gives up if the part is empty, or not shown to be bounded.
pub fn enclose(context: Context<'_>, part: &Part) -> Limited<Vec<Interval>> {
    let inside = context.solve(part.formula)?.ok_or(Stop::GaveUp)?;
    let mut hull = Vec::new();
    for &var in &part.vars {
        let origin = match inside.iter().find(|(own, _)| **own == var) {
            Some((_, value)) => value.approximate()?,
            None => 0.0,
        };
        let side = |direction: f64| Side { context, part, var, origin, direction }.find();
        hull.push(Interval { lower: side(-1.0)?, upper: side(1.0)? });
    }
    Ok(hull)
}

/// The search for one side of the box.
struct Side<'s> {
    context: Context<'s>,
    part: &'s Part,
    var: Var,
    /// The coordinate of a point of the set.
    origin: f64,
    /// 1 for the upper side, and -1 for the lower.
    direction: f64,
}

impl Side<'_> {
    fn find(&self) -> Limited<f64> {
        let mut outside = 1.0;
        while !self.is_clear_beyond(outside)? {
            outside *= 2.0;
            if outside > 2f64.powi(OCTAVES) {
                return Err(Stop::GaveUp);
            }
        }
        if outside == 1.0 {
            if self.is_clear_beyond(0.0)? {
                return Ok(self.origin);
            }
            while outside > 2f64.powi(-OCTAVES) && self.is_clear_beyond(outside / 2.0)? {
                outside /= 2.0;
            }
        }
        let mut inside = outside / 2.0;
        for _ in 0..BISECTIONS {
            let middle = inside.midpoint(outside);
            if self.is_clear_beyond(middle)? {
                outside = middle;
            } else {
                inside = middle;
            }
        }
        Ok(self.place(outside))
    }

    fn place(&self, distance: f64) -> f64 {
        self.origin + self.direction * distance
    }

    /// Whether the set is proved to have no point beyond this distance from the origin.
    fn is_clear_beyond(&self, distance: f64) -> Limited<bool> {
        let graph = self.context.graph;
        let place = self.place(distance);
        if !place.is_finite() {
            return Err(Stop::TooLarge);
        }
        let offset = Poly::offset(&Monomial::power(self.var, 1), &Rational::from_float(place));
        let beyond = graph.compare(offset, if self.direction > 0.0 { Signs::GT } else { Signs::LT });
        let answer = budget::attempt(QUESTION_WORK, || self.context.solve(graph.and([self.part.formula, beyond])))?;
        Ok(matches!(answer, Some(None)))
    }
}
