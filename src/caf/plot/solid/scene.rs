//! A box with shaded facets in it, seen from a fixed direction, in SVG. What is nearer is painted later.

use super::super::canvas::{DOT_RADIUS, FONT_SIZE, HALF_DIGIT, INK, LINE_WIDTH, WIDTH, label, rounded, ticks};
use super::Window;
use crate::budget::{self, Limited};
use crate::sorting::Arrange;
use svg::Document;
use svg::node::Node;
use svg::node::element::{Circle, Element, Group, Polygon, Polyline, Rectangle};

type Vector = [f64; 3];

/// Directions in the unit cube that the window is scaled to. The eye is 32 degrees round from the x-axis and 24 above
/// the floor, so that no diagonal of the cube points at it.
const EYE: Vector = [0.7747, 0.4841, 0.4067];
const RIGHT: Vector = [-0.5299, 0.8480, 0.0];
const UP: Vector = [-0.3449, -0.2155, 0.9135];
/// From above and to the left of the eye, so that the three sides of a cube differ.
const LIGHT: Vector = [0.62, 0.1, 0.778];
const SHADOW_COLOUR: Vector = [31.0, 70.0, 140.0];
const LIT_COLOUR: Vector = [207.0, 226.0, 250.0];
const PANE_COLOUR: &str = "#f7f7f7";
const GRID_COLOUR: &str = "#d5d5d5";

// Lengths are in pixels.
const EDGE: f64 = 385.0;
/// From an edge of the box to its numbers, and to its name.
const NUMBER_GAP: f64 = 20.0;
const NAME_GAP: f64 = 48.0;
/// A facet is outlined in its own colour, or the background would shine through the joints.
const JOINT_WIDTH: f64 = 0.7;
/// A facet with less than this share of a side of the cube is the trace of an edge, and has no direction.
const LEAST_AREA: f64 = 1e-7;
/// Lines and dots are moved this far towards the eye, so that a surface on which they lie does not cover them.
const LIFT: f64 = 0.01;
/// A point this close to a facet lies on its surface. It is about two pixels.
const TOUCH: f64 = 0.005;

/// The side from which a facet can be seen.
#[derive(Clone, Copy, PartialEq)]
pub enum Facing {
    /// That from which its corners run anticlockwise.
    Up,
    /// The other.
    Down,
    /// Either.
    Both,
}

/// Something to paint.
struct Shape {
    nearness: f64,
    element: Element,
}

/// A facet, whether it is seen or not, as the box around it and its plane.
struct Patch {
    bounds: Window,
    corner: Vector,
    unit_normal: Vector,
}

impl Patch {
    fn touches(&self, point: Vector) -> bool {
        let is_within =
            |axis: usize| (self.bounds[axis][0] - TOUCH..self.bounds[axis][1] + TOUCH).contains(&point[axis]);
        (0..3).all(is_within) && dot(difference(point, self.corner), self.unit_normal).abs() < TOUCH
    }
}

/// A picture of a window of space.
pub struct Scene {
    pub window: Window,
    shapes: Vec<Shape>,
    patches: Vec<Patch>,
    curves: Vec<Vec<Vector>>,
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn difference(a: Vector, b: Vector) -> Vector {
    [0, 1, 2].map(|axis| a[axis] - b[axis])
}

/// The pixel of a point of the unit cube.
fn pixel(point: Vector) -> [f64; 2] {
    let centred = difference(point, [0.5; 3]);
    [WIDTH / 2.0 + EDGE * dot(centred, RIGHT), WIDTH / 2.0 - NUMBER_GAP - EDGE * dot(centred, UP)]
}

fn pixels(points: &[Vector]) -> String {
    points.iter().map(|&point| pixel(point).map(rounded).join(",")).collect::<Vec<_>>().join(" ")
}

fn nearness(points: &[Vector]) -> f64 {
    points.iter().map(|&point| dot(point, EYE)).sum::<f64>() / points.len() as f64
}

/// A point with one coordinate changed.
fn moved(mut point: Vector, axis: usize, share: f64) -> Vector {
    point[axis] = share;
    point
}

impl Scene {
    /// An empty picture.
    pub fn new(window: Window) -> Scene {
        Scene { window, shapes: Vec::new(), patches: Vec::new(), curves: Vec::new() }
    }

    /// The length of the window along an axis.
    pub fn extent(&self, axis: usize) -> f64 {
        self.window[axis][1] - self.window[axis][0]
    }

    fn share(&self, axis: usize, value: f64) -> f64 {
        (value - self.window[axis][0]) / self.extent(axis)
    }

    fn scaled(&self, point: Vector) -> Vector {
        [0, 1, 2].map(|axis| self.share(axis, point[axis]))
    }

    /// For a vertical wall along which x grows: whether the eye is on the side of the greater y.
    pub fn sees_greater_y(&self, start: [f64; 2], end: [f64; 2]) -> bool {
        let along = difference(self.scaled([end[0], end[1], 0.0]), self.scaled([start[0], start[1], 0.0]));
        cross(along, EYE)[2] > 0.0
    }

    /// Adds a small piece of a surface.
    pub fn facet(&mut self, corners: [Vector; 4], facing: Facing) {
        let corners = corners.map(|corner| self.scaled(corner));
        let normal = cross(difference(corners[2], corners[0]), difference(corners[3], corners[1]));
        let size = dot(normal, normal).sqrt();
        if !size.is_finite() || size < LEAST_AREA {
            return;
        }
        let bounds = [0, 1, 2].map(|axis| {
            let values = corners.map(|corner| corner[axis]);
            [values.into_iter().fold(f64::MAX, f64::min), values.into_iter().fold(f64::MIN, f64::max)]
        });
        self.patches.push(Patch { bounds, corner: corners[0], unit_normal: normal.map(|part| part / size) });
        let towards_eye = dot(normal, EYE);
        let seen = if towards_eye > 0.0 { Facing::Up } else { Facing::Down };
        if facing != Facing::Both && facing != seen {
            return;
        }
        let light = (1.0 + towards_eye.signum() * dot(normal, LIGHT) / size) / 2.0;
        let [red, green, blue] = [0, 1, 2]
            .map(|part| (SHADOW_COLOUR[part] + light * light * (LIT_COLOUR[part] - SHADOW_COLOUR[part])) as u8);
        let polygon =
            Polygon::new().set("points", pixels(&corners)).set("color", format!("#{red:02x}{green:02x}{blue:02x}"));
        self.shapes.push(Shape { nearness: nearness(&corners), element: polygon.into() });
    }

    /// Adds a line through some points, or a dot for one point.
    pub fn curve(&mut self, points: &[Vector]) {
        self.curves.push(points.iter().map(|&point| self.scaled(point)).collect());
    }

    /// Paints the curves and points that stand out. The others are just where the decomposition has cut the set.
    fn paint_curves(&mut self) -> Limited<()> {
        let curves = std::mem::take(&mut self.curves);
        let long_curves = curves.iter().filter(|curve| curve.len() > 1);
        let ends: Vec<Vector> = long_curves.flat_map(|curve| [curve[0], curve[curve.len() - 1]]).collect();
        for curve in &curves {
            budget::step(curve.len() * self.patches.len() + ends.len())?;
            let is_on_surface = curve.iter().all(|&point| self.patches.iter().any(|patch| patch.touches(point)));
            let is_at = |end: &Vector| difference(*end, curve[0]).iter().all(|part| part.abs() < TOUCH);
            let is_joint = curve.len() == 1 && ends.iter().any(is_at);
            if !is_on_surface && !is_joint {
                self.paint_curve(curve);
            }
        }
        Ok(())
    }

    fn paint_curve(&mut self, points: &[Vector]) {
        if let &[only] = points {
            let [x, y] = pixel(only).map(rounded);
            let dot = Circle::new().set("cx", x).set("cy", y).set("r", DOT_RADIUS).set("color", INK);
            self.shapes.push(Shape { nearness: nearness(points) + LIFT, element: dot.into() });
        }
        for pair in points.windows(2) {
            let line = Polyline::new().set("points", pixels(pair)).set("color", INK).set("stroke-width", LINE_WIDTH);
            self.shapes.push(Shape { nearness: nearness(pair) + LIFT, element: line.into() });
        }
    }

    /// The document, perhaps with a note in the middle.
    pub fn finish(mut self, names: [&str; 3], note: Option<&str>) -> Limited<String> {
        self.paint_curves()?;
        let mut labels = self.labels(names);
        if let Some(note) = note {
            labels.append(label(note, pixel([0.5; 3]), "middle"));
        }
        let document = Document::new()
            .set("width", WIDTH)
            .set("height", WIDTH)
            .set("viewBox", (0, 0, WIDTH, WIDTH))
            .add(Rectangle::new().set("width", "100%").set("height", "100%").set("fill", "white"))
            .add(self.panes());
        let mut body = Group::new()
            .set("fill", "currentColor")
            .set("stroke", "currentColor")
            .set("stroke-width", JOINT_WIDTH)
            .set("stroke-linecap", "round")
            .set("stroke-linejoin", "round");
        self.shapes.arrange_by(|a, b| a.nearness.total_cmp(&b.nearness));
        for shape in self.shapes {
            body.append(shape.element);
        }
        Ok(format!("{}\n", document.add(body).add(labels)))
    }

    /// The three far sides of the box, with a line for each tick.
    fn panes(&self) -> Group {
        let mut panes = Group::new().set("fill", PANE_COLOUR).set("stroke", GRID_COLOUR);
        let mut grid = Group::new().set("fill", "none");
        for axis in 0..3 {
            let next = moved([0.0; 3], (axis + 1) % 3, 1.0);
            let last = moved([0.0; 3], (axis + 2) % 3, 1.0);
            panes.append(Polygon::new().set("points", pixels(&[[0.0; 3], next, moved([1.0; 3], axis, 0.0), last])));
            for tick in ticks(self.window[axis]) {
                let line = [next, [0.0; 3], last].map(|point| moved(point, axis, self.share(axis, tick.value)));
                grid.append(Polyline::new().set("points", pixels(&line)));
            }
        }
        panes.add(grid)
    }

    /// The numbers and names, along three edges of the box's outline.
    fn labels(&self, names: [&str; 3]) -> Group {
        /// A point of each edge, and the direction on the page that leads away from the box.
        const EDGES: [(Vector, [f64; 2]); 3] =
            [([0.0, 1.0, 0.0], [0.9, 0.6]), ([1.0, 0.0, 0.0], [-0.4, 0.9]), ([1.0, 0.0, 0.0], [-0.9, -0.2])];
        const LAST_SHARE: f64 = 0.97;
        let mut group = Group::new().set("font-family", "sans-serif").set("font-size", FONT_SIZE);
        for (axis, (corner, outward)) in EDGES.into_iter().enumerate() {
            let place = |share: f64, gap: f64| {
                let [x, y] = pixel(moved(corner, axis, share));
                [x + gap * outward[0], y + gap * outward[1] + HALF_DIGIT]
            };
            for tick in ticks(self.window[axis]) {
                let share = self.share(axis, tick.value);
                // The first two edges meet at their ends, where there is room for one number.
                if axis > 0 || share < LAST_SHARE {
                    group.append(label(&tick.text, place(share, NUMBER_GAP), "middle"));
                }
            }
            group.append(label(names[axis], place(0.5, NAME_GAP), "middle"));
        }
        group
    }
}
