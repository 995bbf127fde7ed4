//! The faces of cells, cut into facets.
//!
//! A slab is an interval of x. It has layers, which are intervals of y, and each of those has intervals of z: the
//! cells. A cell has a floor, a roof, and vertical walls, of which those between two cells must not be drawn.

use super::super::segment::Segment;
use super::super::{Strip, spaced_shares};
use super::scene::{Facing, Scene};
use super::{Walker, samples};
use crate::algebra::{Rational, Real};
use crate::budget::{self, Limited};
use crate::caf::Tree;

/// The steps across the whole window, each a few pixels long, and the fewest across any cell.
const MOST_STEPS: f64 = 48.0;
const FEWEST_STEPS: f64 = 10.0;
/// How far beside a wall we look for another cell, as a share of the window.
const PROBE_DISTANCE: f64 = 1e-7;
/// If that cell leaves less than this of the wall open, it is only the error of the facets.
const SLIVER: f64 = 3e-3;
/// The work of drawing the facets at one column.
const COLUMN_WORK: usize = 5000;

/// The set on one vertical line.
struct Column {
    x: f64,
    y: f64,
    segments: Vec<Segment>,
}

impl Column {
    /// The point at a share of the height of a cell.
    fn point(&self, cell: usize, share: f64) -> [f64; 3] {
        let [bottom, top] = self.segments[cell].ends;
        [self.x, self.y, bottom + share * (top - bottom)]
    }
}

/// The number of steps across an extent on an axis.
fn steps(extent: f64, [from, to]: [f64; 2]) -> usize {
    (MOST_STEPS * extent / (to - from)).clamp(FEWEST_STEPS, MOST_STEPS).ceil() as usize
}

fn length(segment: &Segment) -> f64 {
    segment.ends[1] - segment.ends[0]
}

impl Walker<'_> {
    /// Draws the cells over one interval of x.
    pub(super) fn draw_slab(&mut self, set: &Tree, slab: &Strip<'_>, scene: &mut Scene) -> Limited<()> {
        let [x_range, y_range, _] = scene.window;
        let xs = samples(slab, x_range, &spaced_shares(steps(length(&slab.segment), x_range)))?;
        let mut rows = Vec::new();
        for x in &xs {
            rows.push(self.at(x, |walker| walker.strips(slab.tree))?);
        }
        for layer in 0..rows.first().map_or(0, Vec::len) {
            let width = rows.iter().map(|row| length(&row[layer].segment)).fold(0.0, f64::max);
            let shares = spaced_shares(steps(width, y_range));
            let mut grid = Vec::new();
            for (x, row) in xs.iter().zip(&rows) {
                grid.push(self.columns(x, &row[layer], y_range, &shares)?);
            }
            // Where a layer runs out, it can be too thin to have points between its approximate ends.
            grid.retain(|row| !row.is_empty());
            if !grid.is_empty() {
                self.draw_layer(set, &grid, scene)?;
            }
        }
        Ok(())
    }

    fn columns(&mut self, x: &Real, layer: &Strip<'_>, y_range: [f64; 2], shares: &[f64]) -> Limited<Vec<Column>> {
        self.at(x, |walker| {
            let mut columns = Vec::new();
            for y in samples(layer, y_range, shares)? {
                budget::step(COLUMN_WORK)?;
                let segments = walker.at(&y, |walker| walker.column(layer.tree))?;
                columns.push(Column { x: x.approximate()?, y: y.approximate()?, segments });
            }
            Ok(columns)
        })
    }

    /// Draws the cells over a grid of columns, which has a row for each x.
    fn draw_layer(&mut self, set: &Tree, grid: &[Vec<Column>], scene: &mut Scene) -> Limited<()> {
        let first = &grid[0][0];
        let is_thin = grid.len() == 1 || grid[0].len() == 1;
        for (cell, segment) in first.segments.iter().enumerate() {
            if !is_thin {
                draw_lids(grid, cell, scene);
            } else if segment.is_point {
                scene.curve(&grid.iter().flatten().map(|column| column.point(cell, 0.0)).collect::<Vec<_>>());
            } else if grid.len() == 1 && grid[0].len() == 1 {
                let shares = spaced_shares(steps(length(segment), scene.window[2]));
                scene.curve(&shares.iter().map(|&share| first.point(cell, share)).collect::<Vec<_>>());
            }
        }
        if first.segments.iter().all(|segment| segment.is_point) {
            return Ok(());
        }
        let mut sides = vec![0, grid[0].len() - 1];
        sides.dedup();
        for side in sides {
            for pair in grid.windows(2) {
                let wall = [&pair[0][side], &pair[1][side]];
                let beside = self.beside_side(set, wall, side, scene)?;
                draw_wall(wall, &beside, scene);
            }
        }
        // Of the two ends of a slab, the eye sees only the one at the greater x.
        for pair in grid[grid.len() - 1].windows(2) {
            let x = pair[0].x + PROBE_DISTANCE * scene.extent(0);
            let beside = self.descend(set, &[x, pair[0].y.midpoint(pair[1].y)])?;
            draw_wall([&pair[0], &pair[1]], &beside, scene);
        }
        Ok(())
    }

    /// The set just in front of the middle of a wall that bounds a layer.
    fn beside_side(&mut self, set: &Tree, wall: [&Column; 2], side: usize, scene: &Scene) -> Limited<Vec<Segment>> {
        let [start, end] = wall;
        let x = start.x.midpoint(end.x);
        // The wall is curved, so its middle is the nearest end of a layer there, and not that of the chord.
        let chord = start.y.midpoint(end.y);
        let ends = self.descend(set, &[x])?;
        let ends = ends.iter().map(|layer| layer.ends[side.min(1)]);
        let y = ends.min_by(|a, b| (a - chord).abs().total_cmp(&(b - chord).abs())).unwrap_or(chord);
        let forward = if scene.sees_greater_y([start.x, start.y], [end.x, end.y]) { 1.0 } else { -1.0 };
        self.descend(set, &[x, y + forward * PROBE_DISTANCE * scene.extent(1)])
    }

    /// The intervals of the next axis over some coordinates. A place on the end of an interval counts as outside.
    fn descend(&mut self, tree: &Tree, coordinates: &[f64]) -> Limited<Vec<Segment>> {
        let Some((&first, rest)) = coordinates.split_first() else { return self.column(tree) };
        let value = Real::from(Rational::from_float(first));
        for strip in self.strips(tree)? {
            let is_above = strip.span.lower.value().map_or(Ok(true), |end| Ok(end.compare(&value)?.is_lt()))?;
            if is_above && strip.span.upper.value().map_or(Ok(true), |end| Ok(end.compare(&value)?.is_gt()))? {
                return self.at(&value, |walker| walker.descend(strip.tree, rest));
            }
        }
        Ok(Vec::new())
    }
}

/// Draws the floor and the roof of a cell, which are the same for a surface.
fn draw_lids(grid: &[Vec<Column>], cell: usize, scene: &mut Scene) {
    let lids: &[(f64, Facing)] = if grid[0][0].segments[cell].is_point {
        &[(0.0, Facing::Both)]
    } else {
        &[(0.0, Facing::Down), (1.0, Facing::Up)]
    };
    for rows in grid.windows(2) {
        for (near, far) in rows[0].windows(2).zip(rows[1].windows(2)) {
            for &(share, facing) in lids {
                scene.facet([&near[0], &far[0], &far[1], &near[1]].map(|column| column.point(cell, share)), facing);
            }
        }
    }
}

/// Draws the walls between two columns, as far as the set in front of them leaves them open.
fn draw_wall([start, end]: [&Column; 2], in_front: &[Segment], scene: &mut Scene) {
    for (cell, segment) in start.segments.iter().enumerate().filter(|(_, segment)| !segment.is_point) {
        let [bottom, top] = [0, 1].map(|side| segment.ends[side].midpoint(end.segments[cell].ends[side]));
        for [from, to] in open_parts([bottom, top], in_front, SLIVER * scene.extent(2)) {
            let count = steps(to - from, scene.window[2]);
            let share = |step: usize| (from - bottom + (to - from) * step as f64 / count as f64) / (top - bottom);
            for step in 0..count {
                let low = share(step);
                let high = share(step + 1);
                let corners =
                    [start.point(cell, low), end.point(cell, low), end.point(cell, high), start.point(cell, high)];
                scene.facet(corners, Facing::Both);
            }
        }
    }
}

/// The parts of a range that some ascending segments do not cover, without the slivers beside those.
fn open_parts([mut from, to]: [f64; 2], covers: &[Segment], sliver: f64) -> Vec<[f64; 2]> {
    let mut parts = Vec::new();
    let mut least = 0.0;
    for cover in covers {
        if !cover.is_point && cover.ends[0] < to && cover.ends[1] > from {
            parts.push([from, cover.ends[0]]);
            from = cover.ends[1];
            least = sliver;
        }
    }
    parts.push([from, to]);
    parts.retain(|[from, to]| to - from > least);
    parts
}
