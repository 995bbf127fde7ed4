//! The vertical lines of a picture at which strips end, and the points on them that need a mark.

use super::canvas::{Canvas, Stroke};
use super::segment::Segment;
use crate::algebra::Real;
use crate::budget::Limited;
use crate::sorting::Arrange;

/// Heights that differ by less than this share of the window count as one. It is far below a pixel,
/// and far above the error of a limit from the side.
const TOLERANCE: f64 = 1e-5;
/// An end meets a height within this many tolerances, since each of the two may have been moved by one.
const MEETING_RANGE: f64 = 2.0;
/// A vertical line leaves a point if it is there this many tolerances away, beyond all ends that meet the point.
const STEM_RANGE: f64 = MEETING_RANGE + 1.0;

/// The set on one vertical line, and its limits from the right and the left.
pub struct Seam {
    pub x: Real,
    pub own: Vec<Segment>,
    pub beside: [Vec<Segment>; 2],
}

impl Seam {
    /// A seam with nothing on it or beside it.
    pub fn at(x: Real) -> Seam {
        Seam { x, own: Vec::new(), beside: [Vec::new(), Vec::new()] }
    }

    /// Draws the parts of the line that bound the set or stand alone, and its special points.
    pub fn draw(&self, canvas: &mut Canvas) -> Limited<()> {
        let x = self.x.approximate()?;
        let [bottom, top] = canvas.window[1];
        let tolerance = (top - bottom) * TOLERANCE;
        let ends = self.own.iter().chain(self.beside.iter().flatten()).flat_map(|segment| segment.ends);
        let mut heights: Vec<f64> = ends.filter(|y| (bottom..top).contains(y)).collect();
        heights.extend([bottom - tolerance, top]);
        heights.arrange_by(f64::total_cmp);
        heights.dedup_by(|a, b| *a - *b < tolerance);
        for pair in heights.windows(2) {
            if let Some(stroke) = self.line_at(pair[0].midpoint(pair[1])) {
                canvas.line(&[[x, pair[0]], [x, pair[1]]], stroke);
            }
        }
        for &y in &heights[1..heights.len() - 1] {
            if let Some(stroke) = self.mark_at(y, tolerance) {
                canvas.dot([x, y], stroke);
            }
        }
        Ok(())
    }

    /// How the line is drawn at a height between ends. It is not drawn inside the set or away from it.
    fn line_at(&self, y: f64) -> Option<Stroke> {
        let sides = self.beside.iter().filter(|side| covers(side, y)).count();
        match (covers(&self.own, y), sides) {
            (true, 0 | 1) => Some(Stroke::Included),
            (false, 1 | 2) => Some(Stroke::Excluded),
            _ => None,
        }
    }

    /// A point gets a mark where the lines that meet there would suggest the opposite, or nothing.
    fn mark_at(&self, y: f64, tolerance: f64) -> Option<Stroke> {
        let own_ends = ends_near(&self.own, y, tolerance);
        let is_interior = own_ends.is_empty() && covers(&self.own, y - tolerance) && covers(&self.own, y + tolerance);
        let is_included = is_interior || own_ends.contains(&Stroke::Included);
        let curves: Vec<Stroke> = self.beside.iter().flat_map(|side| ends_near(side, y, tolerance)).collect();
        let stem = STEM_RANGE * tolerance;
        let has_stem = covers(&self.own, y - stem) || covers(&self.own, y + stem);
        let looks_included = curves.contains(&Stroke::Included) || (has_stem && curves.is_empty());
        if is_included == looks_included || (is_included && has_stem) {
            return None;
        }
        Some(Stroke::of_boundary(is_included))
    }
}

fn covers(segments: &[Segment], y: f64) -> bool {
    segments.iter().any(|segment| segment.surrounds(y))
}

/// How the ends that meet a height are drawn.
fn ends_near(segments: &[Segment], y: f64, tolerance: f64) -> Vec<Stroke> {
    let mut strokes = Vec::new();
    for segment in segments {
        for (end, is_closed) in segment.ends.into_iter().zip(segment.is_closed) {
            if (end - y).abs() < MEETING_RANGE * tolerance {
                strokes.push(Stroke::of_boundary(is_closed));
            }
        }
    }
    strokes
}
