//! Pictures of sets in one to three variables. They are drawn from the cells, not from a grid of
//! points, so no isolated point or thin curve is lost.

mod canvas;
mod seam;
mod segment;
pub mod solid;

use super::Tree;
use crate::algebra::{Integer, Rational, Real, Store, Var};
use crate::budget::Limited;
use crate::cell::{Point, Span};
use canvas::{Canvas, Stroke};
use seam::Seam;
use segment::Segment;
use std::f64::consts::PI;

/// What a picture shows.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlotOptions {
    /// The range of the horizontal axis; by default it has every feature of the set.
    pub x_range: Option<[f64; 2]>,
    /// Likewise for the second axis.
    pub y_range: Option<[f64; 2]>,
    /// Likewise for the third.
    pub z_range: Option<[f64; 2]>,
    /// Whether the cells of the decomposition are outlined too, in one or two variables.
    pub shows_cells: bool,
}

/// The steps of each curve over one interval: a few pixels each, across the whole window.
const STEPS: usize = 120;
/// A fibre at the end of a strip is taken 2 to minus this of its width inside. Even a fifth root
/// is then within a seam's tolerance of its limit.
const INSET_BITS: u32 = 100;
/// The accuracy of a strip's ends, which must be finer than the inset.
const END_BITS: u32 = INSET_BITS + 20;
/// The shares of a strip at which the window must show its curves. They stay away from poles at the ends.
const INNER_SHARES: [f64; 7] = [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8];
/// A curve has a pole at the end of a strip if, from this share away, it still grows by the factor and the slack below.
const NEAR_END: f64 = 1e-9;
const POLE_FACTOR: f64 = 2.0;
/// It keeps a curve that runs into zero from counting as a pole.
const POLE_SLACK: f64 = 1e-3;
/// Larger values count as infinite, so that lengths in the window cannot overflow.
const HUGE: f64 = 1e100;
/// The room on each side of the features, as a share of their extent.
const ROOM: f64 = 0.25;
/// Features are one point if their extent is this small beside their distance from zero, which counts as at least `TINY`.
const POINT_EXTENT: f64 = 1e-9;
const TINY: f64 = 1e-20;
/// The least room around one point.
const POINT_ROOM: f64 = 2.0;

/// An interval of an axis, with the set over it.
struct Strip<'t> {
    span: Span,
    segment: Segment,
    tree: &'t Tree,
}

impl<'t> Strip<'t> {
    fn new(span: Span, tree: &'t Tree) -> Limited<Strip<'t>> {
        Ok(Strip { segment: Segment::of(&span)?, span, tree })
    }
}

/// The set on one vertical line.
struct Fibre {
    x: f64,
    segments: Vec<Segment>,
}

struct Plotter<'s> {
    point: Point<'s>,
    horizontal: Var,
}

/// The picture of a set, and perhaps of all `cells` of its decomposition.
pub fn plot(
    store: &Store,
    set: &Tree,
    cells: Option<&Tree>,
    axes: &[(Var, &str)],
    options: &PlotOptions,
) -> Limited<String> {
    let mut plotter = Plotter { point: Point::new(store), horizontal: axes[0].0 };
    let strips = self::strips(&mut plotter.point, plotter.horizontal, set)?;
    let cell_strips = self::strips(&mut plotter.point, plotter.horizontal, cells.unwrap_or(&Tree::Leaf(false)))?;
    let all_strips = || strips.iter().chain(&cell_strips);
    let x_range = options.x_range.unwrap_or_else(|| range(all_strips().flat_map(|strip| strip.segment.ends)));
    let is_flat = axes.len() == 1;
    let y_range = if is_flat {
        [-1.0, 1.0]
    } else if let Some(chosen) = options.y_range {
        chosen
    } else {
        let mut heights = Vec::new();
        for strip in all_strips() {
            heights.extend(plotter.heights(strip, x_range)?);
        }
        range(heights)
    };
    let mut canvas = Canvas::new([x_range, y_range], axes.iter().map(|(_, name)| name.to_string()).collect());
    for strip in &cell_strips {
        plotter.outline(strip, &mut canvas)?;
    }
    if is_flat {
        draw_line(&strips, &mut canvas);
    } else {
        for strip in &strips {
            plotter.fill(strip, &mut canvas)?;
        }
        for seam in plotter.seams(&strips, x_range)? {
            seam.draw(&mut canvas)?;
        }
    }
    Ok(canvas.finish(strips.is_empty().then_some("The set is empty.")))
}

/// A range with some room around the finite values.
fn range(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let finite: Vec<f64> = values.into_iter().filter(|value| value.abs() < HUGE).collect();
    let from = finite.iter().copied().reduce(f64::min).unwrap_or(0.0);
    let to = finite.iter().copied().reduce(f64::max).unwrap_or(0.0);
    let is_point = to - from <= POINT_EXTENT * to.abs().max(TINY);
    let room = if is_point { (to.abs() / 2.0).max(POINT_ROOM) } else { ROOM * (to - from) };
    [from - room, to + room]
}

fn draw_line(strips: &[Strip<'_>], canvas: &mut Canvas) {
    for Strip { segment, .. } in strips {
        canvas.line(&segment.ends.map(|x| [x, 0.0]), Stroke::Included);
        for (end, is_closed) in segment.ends.into_iter().zip(segment.is_closed) {
            if end.is_finite() {
                canvas.dot([end, 0.0], Stroke::of_boundary(is_closed));
            }
        }
    }
}

/// The curve that one side of one segment traces through some fibres.
fn curve(fibres: &[Fibre], index: usize, side: usize) -> Vec<[f64; 2]> {
    fibres.iter().map(|fibre| [fibre.x, fibre.segments[index].ends[side]]).collect()
}

/// The ends of all segments of some fibres.
fn ends(fibres: &[Fibre]) -> Vec<f64> {
    fibres.iter().flat_map(|fibre| &fibre.segments).flat_map(|segment| segment.ends).collect()
}

/// The intervals of `var` in a tree, over a point of the earlier variables.
fn strips<'t>(point: &mut Point<'_>, var: Var, tree: &'t Tree) -> Limited<Vec<Strip<'t>>> {
    let mut strips = Vec::new();
    match tree {
        Tree::Leaf(false) => {}
        Tree::Stack(stack) if stack.var == var => {
            for piece in &stack.pieces {
                strips.push(Strip::new(piece.span(point, var)?, &piece.tree)?);
            }
        }
        _ => strips.push(Strip::new(Span::LINE, tree)?),
    }
    Ok(strips)
}

/// Shares from 0 to 1, closer together at the ends, where curves turn vertical.
fn spaced_shares(steps: usize) -> Vec<f64> {
    (0..=steps).map(|step| (1.0 - (PI * step as f64 / steps as f64).cos()) / 2.0).collect()
}

/// The numbers at some shares of the part of a span that lies in a range, ends excluded.
fn places(span: &Span, range: [f64; 2], shares: &[f64]) -> Limited<Vec<Real>> {
    let [mut start, mut end] = range.map(Rational::from_float);
    if let Some(lower) = span.lower.value() {
        let [_, inside] = lower.ends(END_BITS)?;
        start = start.max(inside);
    }
    if let Some(upper) = span.upper.value() {
        let [inside, _] = upper.ends(END_BITS)?;
        end = end.min(inside);
    }
    if start >= end {
        return Ok(Vec::new());
    }
    let width = &end - &start;
    let least = Rational::dyadic(&Integer::ONE, -i64::from(INSET_BITS));
    let most = &Rational::ONE - &least;
    let place = |&share: &f64| &start + &(&width * &Rational::from_float(share).clamp(least.clone(), most.clone()));
    Ok(shares.iter().map(place).map(Real::from).collect())
}

impl Plotter<'_> {
    /// The set on the vertical line at `x`, which lies in the strip.
    fn fibre(&mut self, strip: &Strip<'_>, x: &Real) -> Limited<Fibre> {
        let mut segments = Vec::new();
        match strip.tree {
            Tree::Leaf(false) => {}
            Tree::Leaf(true) => segments.push(Segment::of(&Span::LINE)?),
            Tree::Stack(stack) => {
                self.point.push(self.horizontal, x)?;
                for piece in &stack.pieces {
                    segments.push(Segment::of(&piece.span(&mut self.point, stack.var)?)?);
                }
                self.point.pop();
            }
        }
        Ok(Fibre { x: x.approximate()?, segments })
    }

    /// The fibres at these shares of the part of a strip that lies in a range, ends excluded.
    fn scan(&mut self, strip: &Strip<'_>, x_range: [f64; 2], shares: &[f64]) -> Limited<Vec<Fibre>> {
        places(&strip.span, x_range, shares)?.iter().map(|x| self.fibre(strip, x)).collect()
    }

    /// The fibres across the window.
    fn sweep(&mut self, strip: &Strip<'_>, canvas: &Canvas) -> Limited<Vec<Fibre>> {
        self.scan(strip, canvas.window[0], &spaced_shares(STEPS))
    }

    /// The heights that the window should show: those of the curves, away from their poles.
    fn heights(&mut self, strip: &Strip<'_>, x_range: [f64; 2]) -> Limited<Vec<f64>> {
        if strip.segment.is_point {
            return Ok(ends(&[self.fibre(strip, &strip.span.sample()?)?]));
        }
        let mut heights = ends(&self.scan(strip, x_range, &INNER_SHARES)?);
        let near = ends(&self.scan(strip, x_range, &[NEAR_END, 1.0 - NEAR_END])?);
        let limits = ends(&self.scan(strip, x_range, &[0.0, 1.0])?);
        for (near, limit) in near.into_iter().zip(limits) {
            if limit.abs() <= POLE_FACTOR * near.abs() + POLE_SLACK {
                heights.push(limit);
            }
        }
        Ok(heights)
    }

    fn fill(&mut self, strip: &Strip<'_>, canvas: &mut Canvas) -> Limited<()> {
        let fibres = self.sweep(strip, canvas)?;
        let Some(middle) = fibres.get(STEPS / 2) else { return Ok(()) };
        for (index, segment) in middle.segments.iter().enumerate() {
            let lower = curve(&fibres, index, 0);
            let upper = curve(&fibres, index, 1);
            if !segment.is_point {
                canvas.area(&lower.iter().chain(upper.iter().rev()).copied().collect::<Vec<_>>());
            }
            if segment.ends[0].is_finite() {
                canvas.line(&lower, Stroke::of_boundary(segment.is_closed[0]));
            }
            // A curve that is cut out of an area bounds two segments, and is drawn once.
            let is_shared = middle.segments.get(index + 1).is_some_and(|next| next.ends[0] == segment.ends[1]);
            if segment.ends[1].is_finite() && !segment.is_point && !is_shared {
                canvas.line(&upper, Stroke::of_boundary(segment.is_closed[1]));
            }
        }
        Ok(())
    }

    fn outline(&mut self, strip: &Strip<'_>, canvas: &mut Canvas) -> Limited<()> {
        let start = strip.segment.ends[0];
        if start.is_finite() {
            canvas.line(&canvas.window[1].map(|y| [start, y]), Stroke::Cell);
        }
        let fibres = self.sweep(strip, canvas)?;
        for index in 1..fibres.first().map_or(0, |fibre| fibre.segments.len()) {
            canvas.line(&curve(&fibres, index, 0), Stroke::Cell);
        }
        Ok(())
    }

    /// What lies on and beside the vertical lines at which strips end.
    fn seams(&mut self, strips: &[Strip<'_>], x_range: [f64; 2]) -> Limited<Vec<Seam>> {
        let mut seams: Vec<Seam> = Vec::new();
        for strip in strips {
            for (side, cut) in [&strip.span.lower, &strip.span.upper].into_iter().enumerate() {
                let Some(x) = cut.value() else { continue };
                let is_known = match seams.last() {
                    Some(last) => last.x.compare(x)?.is_eq(),
                    None => false,
                };
                let known = if is_known { seams.pop() } else { None };
                let mut seam = known.unwrap_or_else(|| Seam::at(x.clone()));
                for limit in self.scan(strip, x_range, &[side as f64])? {
                    seam.beside[side].extend(limit.segments);
                }
                // Both ends of a point are the same line.
                let is_repeat = strip.segment.is_point && side == 1;
                if strip.segment.is_closed[side] && !is_repeat {
                    seam.own.extend(self.fibre(strip, x)?.segments);
                }
                seams.push(seam);
            }
        }
        Ok(seams)
    }
}
