//! Pictures of sets in one or two variables. They are drawn from the cells, not from a grid of
//! points, so no isolated point or thin curve is lost.

use super::svg::{Canvas, Stroke};
use super::{Piece, Tree};
use crate::algebra::{Integer, Rational, Real, Store, Var};
use crate::budget::Limited;
use crate::cell::{Cut, Point, Span};

/// What a picture shows.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlotOptions {
    /// The range of the horizontal axis; by default it has every feature of the set.
    pub x_range: Option<[f64; 2]>,
    /// Likewise for the vertical axis.
    pub y_range: Option<[f64; 2]>,
    /// Whether the cells of the decomposition are outlined too.
    pub shows_cells: bool,
}

/// The points of each curve over one interval.
const STEPS: usize = 120;

/// An interval of a line in floating point.
#[derive(Clone, Copy)]
struct Segment {
    ends: [f64; 2],
    is_closed: [bool; 2],
    is_point: bool,
}

impl Segment {
    fn of(span: &Span) -> Limited<Segment> {
        let end = |cut: &Cut, infinity: f64| cut.value().map_or(Ok(infinity), Real::approximate);
        Ok(Segment {
            ends: [end(&span.lower, f64::NEG_INFINITY)?, end(&span.upper, f64::INFINITY)?],
            is_closed: [matches!(span.lower, Cut::Below(_)), matches!(span.upper, Cut::Above(_))],
            is_point: span.is_point()?,
        })
    }

    fn surrounds(&self, value: f64) -> bool {
        self.ends[0] < value && value < self.ends[1]
    }
}

/// An interval of the horizontal axis, with the set over it.
struct Strip<'t> {
    span: Span,
    segment: Segment,
    tree: &'t Tree,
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
    let (strips, cell_strips) = (plotter.strips(set)?, cells.map_or(Ok(Vec::new()), |cells| plotter.strips(cells))?);
    let all_strips = || strips.iter().chain(&cell_strips);
    let x_range = options.x_range.unwrap_or_else(|| range(all_strips().flat_map(|strip| strip.segment.ends)));
    let is_flat = axes.len() == 1;
    let y_range = match options.y_range {
        _ if is_flat => [-1.0, 1.0],
        Some(range) => range,
        None => range(all_strips().map(|strip| plotter.heights(strip, x_range)).collect::<Limited<Vec<_>>>()?.concat()),
    };
    let mut canvas = Canvas::new([x_range, y_range], is_flat);
    for strip in &cell_strips {
        plotter.outline(strip, &mut canvas)?;
    }
    if is_flat {
        draw_line(&strips, &mut canvas);
    } else {
        for strip in &strips {
            plotter.fill(strip, &mut canvas)?;
        }
        plotter.draw_seams(&strips, &mut canvas)?;
    }
    let names: Vec<&str> = axes.iter().map(|(_, name)| *name).collect();
    Ok(canvas.finish(&names, if strips.is_empty() { "The set is empty." } else { "" }))
}

/// A range with some room around the finite values.
fn range(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let finite = values.into_iter().filter(|value| value.abs() < 1e100);
    let [from, to] = finite
        .fold(None, |range: Option<[f64; 2]>, v| Some(range.map_or([v, v], |[a, b]| [a.min(v), b.max(v)])))
        .unwrap_or([0.0; 2]);
    let room = if to - from > 1e-9 * to.abs().max(1e-20) { (to - from) / 4.0 } else { (to.abs() / 2.0).max(2.0) };
    [from - room, to + room]
}

fn draw_line(strips: &[Strip<'_>], canvas: &mut Canvas) {
    for Strip { segment, .. } in strips {
        canvas.line(&segment.ends.map(|x| [x, 0.0]), Stroke::Included);
        (0..2)
            .filter(|&side| segment.ends[side].is_finite())
            .for_each(|side| canvas.dot([segment.ends[side], 0.0], segment.is_closed[side]));
    }
}

impl Plotter<'_> {
    fn strips<'t>(&mut self, tree: &'t Tree) -> Limited<Vec<Strip<'t>>> {
        let strip = |span: Span, tree: &'t Tree| Ok(Strip { segment: Segment::of(&span)?, span, tree });
        match tree {
            Tree::Leaf(false) => Ok(Vec::new()),
            Tree::Stack(stack) if stack.var == self.horizontal => {
                stack.pieces.iter().map(|piece| strip(piece.span(&mut self.point, stack.var)?, &piece.tree)).collect()
            }
            _ => Ok(vec![strip(Span::LINE, tree)?]),
        }
    }

    /// The set on the vertical line at `x`, which lies in the strip.
    fn fibre(&mut self, strip: &Strip<'_>, x: &Real) -> Limited<Vec<Segment>> {
        let stack = match strip.tree {
            Tree::Leaf(truth) => return truth.then(|| Segment::of(&Span::LINE)).into_iter().collect(),
            Tree::Stack(stack) => stack,
        };
        self.point.push(self.horizontal, x)?;
        let fibre =
            stack.pieces.iter().map(|piece: &Piece| Segment::of(&piece.span(&mut self.point, stack.var)?)).collect();
        self.point.pop();
        fibre
    }

    /// The fibres at these shares of the part of a strip that lies in a range, ends excluded.
    fn scan(
        &mut self,
        strip: &Strip<'_>,
        [from, to]: [f64; 2],
        shares: impl Iterator<Item = f64>,
    ) -> Limited<Vec<(f64, Vec<Segment>)>> {
        let inner =
            |cut: &Cut, side: usize| cut.value().map(|end| end.ends(120).map(|ends| ends[side].clone())).transpose();
        let start = inner(&strip.span.lower, 1)?.into_iter().fold(Rational::from_float(from), Ord::max);
        let end = inner(&strip.span.upper, 0)?.into_iter().fold(Rational::from_float(to), Ord::min);
        let (width, least) = (&end - &start, Rational::dyadic(&Integer::ONE, -100));
        let most = &Rational::ONE - &least;
        let at = |share: f64| {
            let x = &start + &(&width * &Rational::from_float(share).clamp(least.clone(), most.clone()));
            Ok((x.approximate(), self.fibre(strip, &x.into())?))
        };
        shares.filter(|_| width > Rational::ZERO).map(at).collect()
    }

    /// The fibres across the window, closer together at the ends, where curves turn vertical.
    fn sweep(&mut self, strip: &Strip<'_>, canvas: &Canvas) -> Limited<Vec<(f64, Vec<Segment>)>> {
        let shares = (0..=STEPS).map(|step| (1.0 - (std::f64::consts::PI * step as f64 / STEPS as f64).cos()) / 2.0);
        self.scan(strip, canvas.window[0], shares)
    }

    /// The heights that the window should show: those of the curves, away from their poles.
    fn heights(&mut self, strip: &Strip<'_>, x_range: [f64; 2]) -> Limited<Vec<f64>> {
        let ends = |fibres: Vec<(f64, Vec<Segment>)>| {
            fibres.into_iter().flat_map(|(_, fibre)| fibre).flat_map(|s| s.ends).collect::<Vec<_>>()
        };
        if strip.segment.is_point {
            return Ok(ends(vec![(0.0, self.fibre(strip, &strip.span.sample()?)?)]));
        }
        let mut heights = ends(self.scan(strip, x_range, (2..=8).map(|tenth| f64::from(tenth) / 10.0))?);
        for [near, nearest] in [[1e-9, 0.0], [1.0 - 1e-9, 1.0]] {
            let [near, nearest] = [near, nearest].map(|share| self.scan(strip, x_range, [share].into_iter()).map(ends));
            heights.extend(
                near?.into_iter().zip(nearest?).filter(|(a, b)| b.abs() <= 2.0 * a.abs() + 1e-3).map(|(_, b)| b),
            );
        }
        Ok(heights)
    }

    fn fill(&mut self, strip: &Strip<'_>, canvas: &mut Canvas) -> Limited<()> {
        let fibres = self.sweep(strip, canvas)?;
        let Some((_, middle)) = fibres.get(STEPS / 2) else { return Ok(()) };
        for (index, segment) in middle.iter().enumerate() {
            let curves =
                [0, 1].map(|side| fibres.iter().map(|(x, fibre)| [*x, fibre[index].ends[side]]).collect::<Vec<_>>());
            if !segment.is_point {
                canvas.area(&curves[0].iter().chain(curves[1].iter().rev()).copied().collect::<Vec<_>>());
            }
            // A curve that is cut out of an area bounds two segments, and is drawn once.
            let is_repeat = |side: usize| {
                side == 1
                    && (segment.is_point || middle.get(index + 1).is_some_and(|next| next.ends[0] == segment.ends[1]))
            };
            for side in (0..2).filter(|&side| segment.ends[side].is_finite() && !is_repeat(side)) {
                canvas.line(&curves[side], if segment.is_closed[side] { Stroke::Included } else { Stroke::Excluded });
            }
        }
        Ok(())
    }

    fn outline(&mut self, strip: &Strip<'_>, canvas: &mut Canvas) -> Limited<()> {
        if strip.segment.ends[0].is_finite() {
            canvas.line(&canvas.window[1].map(|y| [strip.segment.ends[0], y]), Stroke::Cell);
        }
        let fibres = self.sweep(strip, canvas)?;
        for index in 1..fibres.first().map_or(0, |(_, fibre)| fibre.len()) {
            canvas.line(&fibres.iter().map(|(x, fibre)| [*x, fibre[index].ends[0]]).collect::<Vec<_>>(), Stroke::Cell);
        }
        Ok(())
    }

    /// Draws what lies on the vertical lines at which strips end.
    fn draw_seams(&mut self, strips: &[Strip<'_>], canvas: &mut Canvas) -> Limited<()> {
        let mut seams: Vec<(Real, Seam)> = Vec::new();
        for strip in strips {
            for (side, cut) in [&strip.span.lower, &strip.span.upper].into_iter().enumerate() {
                let Some(x) = cut.value() else { continue };
                if !seams.last().map_or(Ok(false), |(last, _)| last.compare(x).map(|order| order.is_eq()))? {
                    seams.push((x.clone(), Seam::default()));
                }
                let limit = self.scan(strip, canvas.window[0], [side as f64].into_iter())?.pop();
                let own = strip.segment.is_closed[side].then(|| self.fibre(strip, x)).transpose()?;
                if let Some((_, seam)) = seams.last_mut() {
                    seam.own.extend(own.into_iter().flatten().filter(|_| !strip.segment.is_point || side == 0));
                    seam.beside[side].extend(limit.into_iter().flat_map(|(_, fibre)| fibre));
                }
            }
        }
        seams.iter().try_for_each(|(x, seam)| x.approximate().map(|x| seam.draw(x, canvas)))
    }
}

/// The set on one vertical line, and its limits from the right and the left.
#[derive(Default)]
struct Seam {
    own: Vec<Segment>,
    beside: [Vec<Segment>; 2],
}

impl Seam {
    fn draw(&self, x: f64, canvas: &mut Canvas) {
        let [bottom, top] = canvas.window[1];
        let tolerance = (top - bottom) * 1e-5;
        let ends = self.own.iter().chain(self.beside.iter().flatten()).flat_map(|segment| segment.ends);
        let mut heights: Vec<f64> =
            ends.filter(|y| (bottom..top).contains(y)).chain([bottom - tolerance, top]).collect();
        heights.sort_by(f64::total_cmp);
        heights.dedup_by(|a, b| *a - *b < tolerance);
        let covers = |segments: &[Segment], y: f64| segments.iter().any(|segment| segment.surrounds(y));
        for pair in heights.windows(2) {
            let middle = pair[0].midpoint(pair[1]);
            let sides = self.beside.iter().filter(|side| covers(side, middle)).count();
            match (covers(&self.own, middle), sides) {
                (true, 0 | 1) => canvas.line(&[[x, pair[0]], [x, pair[1]]], Stroke::Included),
                (false, 1 | 2) => canvas.line(&[[x, pair[0]], [x, pair[1]]], Stroke::Excluded),
                _ => {}
            }
        }
        // A point gets a mark where the lines that meet there would suggest the opposite, or nothing.
        for &y in &heights[1..heights.len() - 1] {
            let meeting = |segments: &[Segment]| {
                let ends = segments.iter().flat_map(|segment| segment.ends.into_iter().zip(segment.is_closed));
                ends.filter(|(end, _)| (end - y).abs() < 2.0 * tolerance)
                    .map(|(_, is_closed)| is_closed)
                    .collect::<Vec<bool>>()
            };
            let is_included = meeting(&self.own).contains(&true)
                || covers(&self.own, y - tolerance)
                    && covers(&self.own, y + tolerance)
                    && meeting(&self.own).is_empty();
            let curves = [meeting(&self.beside[0]), meeting(&self.beside[1])].concat();
            let has_stem = [y - 3.0 * tolerance, y + 3.0 * tolerance].iter().any(|&near| covers(&self.own, near));
            let looks_included = curves.contains(&true) || (has_stem && curves.is_empty());
            if is_included != looks_included && !(is_included && has_stem) {
                canvas.dot([x, y], is_included);
            }
        }
    }
}
