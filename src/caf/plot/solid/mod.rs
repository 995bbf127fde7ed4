//! Pictures of sets in three variables. Each cell is a bent box, whose faces are cut into small facets.

mod facets;
mod scene;

use super::canvas::tick_step;
use super::segment::Segment;
use super::{PlotOptions, Strip, places, range, strips};
use crate::algebra::{Real, Store, Var};
use crate::budget::Limited;
use crate::caf::Tree;
use crate::cell::Point;
use scene::Scene;

/// The ranges of the three axes.
pub type Window = [[f64; 2]; 3];

/// The shares of an interval at which the window must show the set. They stay away from poles at the ends.
const INNER_SHARES: [f64; 3] = [0.2, 0.5, 0.8];
/// With the ends, at which a bounded set often reaches farthest.
const ALL_SHARES: [f64; 7] = [0.0, 0.1, 0.3, 0.5, 0.7, 0.9, 1.0];
/// A value near an end belongs to a pole if it lies this many times the range of the inner values beyond that.
const POLE_DISTANCE: f64 = 2.0;
/// The axes get one scale if the longest is at most this many times the shortest.
const MOST_FLATNESS: f64 = 5.0;

/// What a picture will show.
pub struct View {
    /// The box around it.
    pub window: Window,
    /// Whether the set reaches out of the box, and so must be cut to it before it is drawn.
    pub cuts_set: bool,
}

/// Walks through the cells of a set.
struct Walker<'s> {
    point: Point<'s>,
    axes: [Var; 3],
}

/// The box that has every feature of a set, as far as the options leave that open.
pub fn view(store: &Store, set: &Tree, axes: [Var; 3], options: &PlotOptions) -> Limited<View> {
    let mut walker = Walker { point: Point::new(store), axes };
    let mut view = View { window: [[0.0; 2]; 3], cuts_set: false };
    let choices = [options.x_range, options.y_range, options.z_range];
    for (axis, chosen) in choices.into_iter().enumerate() {
        let ends = walker.ends(set, axis, &view.window, &ALL_SHARES)?;
        let [from, to] = range(walker.ends(set, axis, &view.window, &INNER_SHARES)?);
        let reach = POLE_DISTANCE * (to - from);
        let features = ends.iter().copied().filter(|end| (from - reach..to + reach).contains(end));
        let [from, to] = chosen.unwrap_or_else(|| rounded(range(features)));
        view.window[axis] = [from, to];
        view.cuts_set |= ends.iter().any(|end| !(from..=to).contains(end));
    }
    if !view.cuts_set && choices == [None; 3] {
        view.window = evened(view.window);
    }
    Ok(view)
}

/// A cube around a window, so that shapes keep their proportions; unless the set would become too flat to be seen.
fn evened(window: Window) -> Window {
    let longest = window.into_iter().map(|[from, to]| to - from).fold(0.0, f64::max);
    if window.iter().any(|[from, to]| (to - from) * MOST_FLATNESS < longest) {
        return window;
    }
    window.map(|[from, to]| [from.midpoint(to) - longest / 2.0, from.midpoint(to) + longest / 2.0])
}

/// A range that is widened to round numbers, at which the set is cheap to cut.
fn rounded([from, to]: [f64; 2]) -> [f64; 2] {
    let step = tick_step([from, to]) / 2.0;
    [(from / step).floor() * step, (to / step).ceil() * step]
}

/// The picture of a set that lies within the window.
pub fn draw(store: &Store, set: &Tree, axes: [Var; 3], names: [&str; 3], window: Window) -> Limited<String> {
    let mut walker = Walker { point: Point::new(store), axes };
    let mut scene = Scene::new(window);
    for slab in walker.strips(set)? {
        walker.draw_slab(set, &slab, &mut scene)?;
    }
    scene.finish(names, (set.truth() == Some(false)).then_some("No part of the set is in view."))
}

impl Walker<'_> {
    /// The intervals of the next axis over the point.
    fn strips<'t>(&mut self, tree: &'t Tree) -> Limited<Vec<Strip<'t>>> {
        let var = self.axes[self.point.depth()];
        strips(&mut self.point, var, tree)
    }

    /// Runs a task with the next axis at a value.
    fn at<T>(&mut self, value: &Real, task: impl FnOnce(&mut Self) -> Limited<T>) -> Limited<T> {
        self.point.push(self.axes[self.point.depth()], value)?;
        let result = task(self);
        self.point.pop();
        result
    }

    /// The set on the vertical line over the point.
    fn column(&mut self, tree: &Tree) -> Limited<Vec<Segment>> {
        Ok(self.strips(tree)?.into_iter().map(|strip| strip.segment).collect())
    }

    /// The ends of the intervals on one axis, over some shares of the intervals on the earlier ones.
    fn ends(&mut self, tree: &Tree, axis: usize, window: &Window, shares: &[f64]) -> Limited<Vec<f64>> {
        let depth = self.point.depth();
        let mut ends = Vec::new();
        for strip in self.strips(tree)? {
            if depth == axis {
                ends.extend(strip.segment.ends);
                continue;
            }
            for value in samples(&strip, window[depth], shares)? {
                ends.extend(self.at(&value, |walker| walker.ends(strip.tree, axis, window, shares))?);
            }
        }
        Ok(ends)
    }
}

/// The values at some shares of the part of an interval that lies in a range. A point has just one.
fn samples(strip: &Strip<'_>, range: [f64; 2], shares: &[f64]) -> Limited<Vec<Real>> {
    if strip.segment.is_point { Ok(vec![strip.span.sample()?]) } else { places(&strip.span, range, shares) }
}
