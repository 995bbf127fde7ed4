//! Intervals of a line in floating point, as pictures need them.

use crate::algebra::Real;
use crate::budget::Limited;
use crate::cell::{Cut, Span};

/// An interval, with its lower end first.
#[derive(Clone, Copy)]
pub struct Segment {
    pub ends: [f64; 2],
    pub is_closed: [bool; 2],
    pub is_point: bool,
}

impl Segment {
    /// The segment that is closest to a span.
    pub fn of(span: &Span) -> Limited<Segment> {
        let end = |cut: &Cut, infinity: f64| cut.value().map_or(Ok(infinity), Real::approximate);
        Ok(Segment {
            ends: [end(&span.lower, f64::NEG_INFINITY)?, end(&span.upper, f64::INFINITY)?],
            is_closed: [matches!(span.lower, Cut::Below(_)), matches!(span.upper, Cut::Above(_))],
            is_point: span.is_point()?,
        })
    }

    /// Whether a value lies strictly between the ends.
    pub fn surrounds(&self, value: f64) -> bool {
        self.ends[0] < value && value < self.ends[1]
    }
}
