//! A framed picture with axes, in SVG.

use svg::Document;
use svg::node::element::path::Data;
use svg::node::element::{Circle, ClipPath, Element, Group, Path, Polygon, Polyline, Rectangle};
use svg::node::{Node, Text};

// Lengths are in pixels.
pub const WIDTH: f64 = 640.0;
/// The room around the frame, for the labels.
const MARGIN: f64 = 64.0;
/// The height of the frame around a set on a line.
const FLAT_HEIGHT: f64 = 40.0;
pub const FONT_SIZE: f64 = 14.0;
pub const LINE_WIDTH: f64 = 2.0;
pub const DOT_RADIUS: f64 = 3.5;
const TICK_LENGTH: f64 = 6.0;
/// From the frame to the baselines of the horizontal axis' numbers and name.
const NUMBER_DROP: f64 = 22.0;
const NAME_DROP: f64 = 46.0;
/// From the frame to the ends of the vertical axis' numbers.
const NUMBER_GAP: f64 = 9.0;
/// From the middle of a digit to its baseline.
pub const HALF_DIGIT: f64 = 4.0;

pub const INK: &str = "#1f4e9c";
const AREA_COLOUR: &str = "#cfe0f7";
const CELL_COLOUR: &str = "#999";
const DASHES: &str = "5 6";

/// Points are pulled in to this many windows outside the frame, since viewers fail on huge coordinates.
const FARTHEST: f64 = 20.0;
/// The most steps between ticks that leave room for their labels.
const MOST_STEPS: u32 = 8;
/// The characters of a label that fit the margin.
const LONGEST_LABEL: usize = 7;
/// Up to this many steps from zero, two digits tell the labels apart.
const TWO_DIGITS: f64 = 99.0;

/// How a line or a dot is drawn.
#[derive(Clone, Copy, PartialEq)]
pub enum Stroke {
    /// It belongs to the set.
    Included,
    /// It bounds the set from outside.
    Excluded,
    /// It separates two cells.
    Cell,
}

impl Stroke {
    /// The stroke for a part of the boundary.
    pub fn of_boundary(is_included: bool) -> Stroke {
        if is_included { Stroke::Included } else { Stroke::Excluded }
    }
}

/// A picture of a window of the plane, in layers.
pub struct Canvas {
    /// The ranges of the two axes.
    pub window: [[f64; 2]; 2],
    /// The names of the axes in use. With one, the picture is flat.
    names: Vec<String>,
    areas: Group,
    cells: Group,
    lines: Group,
    dots: Group,
}

impl Canvas {
    /// An empty picture with one or two named axes.
    pub fn new(window: [[f64; 2]; 2], names: Vec<String>) -> Canvas {
        let pen = || Group::new().set("fill", "none").set("stroke", INK).set("stroke-width", LINE_WIDTH);
        Canvas {
            window,
            names,
            areas: Group::new().set("fill", AREA_COLOUR).set("stroke", AREA_COLOUR),
            cells: Group::new().set("fill", "none").set("stroke", CELL_COLOUR),
            lines: pen(),
            dots: pen(),
        }
    }

    fn height(&self) -> f64 {
        if self.names.len() == 1 { FLAT_HEIGHT + 2.0 * MARGIN } else { WIDTH }
    }

    /// The place of a point, which is pulled in if it is far outside.
    fn place(&self, point: [f64; 2]) -> [f64; 2] {
        let share = |axis: usize| {
            let [from, to] = self.window[axis];
            ((point[axis] - from) / (to - from)).clamp(-FARTHEST, 1.0 + FARTHEST)
        };
        let x = MARGIN + share(0) * (WIDTH - 2.0 * MARGIN);
        let y = self.height() - MARGIN - share(1) * (self.height() - 2.0 * MARGIN);
        [x, y]
    }

    fn points(&self, points: &[[f64; 2]]) -> String {
        let mut places: Vec<String> = points.iter().map(|&point| self.place(point).map(rounded).join(",")).collect();
        places.dedup();
        // A line needs two points to show, however short it is.
        if let [only] = &places[..] {
            places.push(only.clone());
        }
        places.join(" ")
    }

    /// Fills a polygon.
    pub fn area(&mut self, outline: &[[f64; 2]]) {
        self.areas.append(Polygon::new().set("points", self.points(outline)));
    }

    /// Draws a line through some points.
    pub fn line(&mut self, points: &[[f64; 2]], stroke: Stroke) {
        let line = Polyline::new().set("points", self.points(points));
        match stroke {
            Stroke::Included => self.lines.append(line),
            Stroke::Excluded => self.lines.append(line.set("stroke-dasharray", DASHES)),
            Stroke::Cell => self.cells.append(line),
        }
    }

    /// Marks a point, hollow unless it belongs to the set.
    pub fn dot(&mut self, point: [f64; 2], stroke: Stroke) {
        let [x, y] = self.place(point).map(rounded);
        let fill = if stroke == Stroke::Included { INK } else { "white" };
        self.dots.append(Circle::new().set("cx", x).set("cy", y).set("r", DOT_RADIUS).set("fill", fill));
    }

    /// The document, perhaps with a note in the middle.
    pub fn finish(self, note: Option<&str>) -> String {
        let height = self.height();
        let frame = Rectangle::new()
            .set("x", MARGIN)
            .set("y", MARGIN)
            .set("width", WIDTH - 2.0 * MARGIN)
            .set("height", height - 2.0 * MARGIN);
        let mut axes = self.axes();
        if let Some(note) = note {
            axes.append(label(note, [WIDTH / 2.0, height / 2.0 + HALF_DIGIT], "middle"));
        }
        // Pictures that share a web page share their names too, so each shape of the frame has its own.
        let window = if self.names.len() == 1 { "flat-window" } else { "window" };
        let picture = Group::new()
            .set("clip-path", format!("url(#{window})"))
            .set("stroke-linecap", "round")
            .set("stroke-linejoin", "round")
            .add(self.areas)
            .add(self.cells)
            .add(self.lines)
            .add(self.dots);
        let document = Document::new()
            .set("width", WIDTH)
            .set("height", height)
            .set("viewBox", (0, 0, WIDTH, height))
            .add(Rectangle::new().set("width", "100%").set("height", "100%").set("fill", "white"))
            .add(ClipPath::new().set("id", window).add(frame.clone()))
            .add(picture)
            .add(frame.set("fill", "none").set("stroke", "black"))
            .add(axes);
        format!("{document}\n")
    }

    /// The ticks, numbers and names around the frame.
    fn axes(&self) -> Group {
        let bottom = self.height() - MARGIN;
        let mut group = Group::new().set("font-family", "sans-serif").set("font-size", FONT_SIZE);
        let mut marks = Data::new();
        for tick in ticks(self.window[0]) {
            let [x, _] = self.place([tick.value; 2]);
            marks = marks.move_to((x, bottom)).vertical_line_by(TICK_LENGTH);
            group.append(label(&tick.text, [x, bottom + NUMBER_DROP], "middle"));
        }
        group.append(label(&self.names[0], [WIDTH / 2.0, bottom + NAME_DROP], "middle"));
        if let Some(name) = self.names.get(1) {
            for tick in ticks(self.window[1]) {
                let [_, y] = self.place([tick.value; 2]);
                marks = marks.move_to((MARGIN, y)).horizontal_line_by(-TICK_LENGTH);
                group.append(label(&tick.text, [MARGIN - NUMBER_GAP, y + HALF_DIGIT], "end"));
            }
            group.append(label(name, [MARGIN, MARGIN - FONT_SIZE], "start"));
        }
        group.add(Path::new().set("d", marks).set("stroke", "black"))
    }
}

/// A coordinate, to a tenth of a pixel.
pub fn rounded(coordinate: f64) -> String {
    format!("{coordinate:.1}")
}

/// A text whose baseline has its `anchor` at a place.
pub fn label(text: &str, [x, y]: [f64; 2], anchor: &str) -> Element {
    // The crate escapes markup, but XML has no way to write these characters at all.
    let is_illegal = |c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}');
    // The crate's own text element would put line breaks around the text.
    let mut label = Element::new("text");
    label.assign("x", rounded(x));
    label.assign("y", rounded(y));
    label.assign("text-anchor", anchor);
    label.append(Text::new(text.replace(is_illegal, "\u{FFFD}")));
    label
}

/// A labelled place on an axis.
pub struct Tick {
    pub value: f64,
    pub text: String,
}

/// The round distance between the ticks of a range.
pub fn tick_step([from, to]: [f64; 2]) -> f64 {
    let least_step = (to - from) / f64::from(MOST_STEPS);
    let unit = 10f64.powf(least_step.log10().floor());
    [unit, 2.0 * unit, 5.0 * unit].into_iter().find(|&step| step >= least_step).unwrap_or(10.0 * unit)
}

/// Round numbers in a range.
pub fn ticks([from, to]: [f64; 2]) -> Vec<Tick> {
    let step = tick_step([from, to]);
    let places = (-step.log10().floor()).max(0.0) as usize;
    let mut ticks = Vec::new();
    for index in 0..=MOST_STEPS {
        // Adding zero turns -0 into 0.
        let value = ((from / step).ceil() + f64::from(index)) * step + 0.0;
        let mut text = format!("{value:.places$}");
        if text.len() > LONGEST_LABEL && value.abs() < TWO_DIGITS * step {
            text = format!("{value:.1e}");
        }
        if value <= to {
            ticks.push(Tick { value, text });
        }
    }
    ticks
}
