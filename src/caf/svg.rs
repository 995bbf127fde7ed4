//! A framed picture with axes, in SVG.

use std::fmt::Write;

const WIDTH: f64 = 640.0;
const MARGIN: f64 = 64.0;
const INK: &str = "#1f4e9c";

/// How a line is drawn.
#[derive(Clone, Copy, PartialEq)]
pub enum Stroke {
    /// It belongs to the set.
    Included,
    /// It bounds the set from outside.
    Excluded,
    /// It separates two cells.
    Cell,
}

/// A picture of a window of the plane, in layers.
pub struct Canvas {
    /// The ranges of the two axes.
    pub window: [[f64; 2]; 2],
    height: f64,
    areas: String,
    cells: String,
    lines: String,
    dots: String,
}

impl Canvas {
    /// An empty picture, which is flat for a set on a line.
    pub fn new(window: [[f64; 2]; 2], is_flat: bool) -> Canvas {
        let [areas, cells, lines, dots] = Default::default();
        Canvas { window, height: if is_flat { 2.0 * MARGIN + 40.0 } else { WIDTH }, areas, cells, lines, dots }
    }

    /// The place of a point, which is pulled in if it is far outside.
    fn place(&self, point: [f64; 2]) -> [f64; 2] {
        let share = |axis: usize| {
            ((point[axis] - self.window[axis][0]) / (self.window[axis][1] - self.window[axis][0])).clamp(-20.0, 21.0)
        };
        [MARGIN + share(0) * (WIDTH - 2.0 * MARGIN), self.height - MARGIN - share(1) * (self.height - 2.0 * MARGIN)]
    }

    fn points(&self, points: &[[f64; 2]]) -> String {
        let mut places: Vec<String> =
            points.iter().map(|&point| self.place(point)).map(|[x, y]| format!("{x:.1},{y:.1}")).collect();
        places.dedup();
        // A line needs two points to show, however short it is.
        places.extend(places.first().cloned().filter(|_| places.len() == 1));
        places.join(" ")
    }

    /// Fills a polygon.
    pub fn area(&mut self, outline: &[[f64; 2]]) {
        self.areas += &format!("<polygon points=\"{}\"/>\n", self.points(outline));
    }

    /// Draws a line through some points.
    pub fn line(&mut self, points: &[[f64; 2]], stroke: Stroke) {
        let dashes = if stroke == Stroke::Excluded { " stroke-dasharray=\"5 6\"" } else { "" };
        let line = format!("<polyline points=\"{}\"{dashes}/>\n", self.points(points));
        if stroke == Stroke::Cell { self.cells += &line } else { self.lines += &line }
    }

    /// Marks a point, hollow unless it belongs to the set.
    pub fn dot(&mut self, point: [f64; 2], is_included: bool) {
        let ([x, y], fill) = (self.place(point), if is_included { INK } else { "white" });
        self.dots += &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3.5\" fill=\"{fill}\"/>\n");
    }

    /// The document, with a name for each axis in use and perhaps a note in the middle.
    pub fn finish(&self, names: &[&str], note: &str) -> String {
        let Canvas { height, areas, cells, lines, dots, .. } = self;
        let (right, bottom) = (WIDTH - MARGIN, height - MARGIN);
        let frame =
            format!("<rect x=\"{MARGIN}\" y=\"{MARGIN}\" width=\"{}\" height=\"{}\"", right - MARGIN, bottom - MARGIN);
        let mut labels = String::new();
        let mut label = |[x, y]: [f64; 2], anchor: &str, text: &str| {
            let _ =
                writeln!(labels, "<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{}</text>", escaped(text));
        };
        let mut marks = String::new();
        for (axis, name) in names.iter().enumerate() {
            for (value, text) in ticks(self.window[axis]) {
                let [x, y] = self.place([value, value]);
                if axis == 0 {
                    marks += &format!("M{x:.1} {bottom}v6");
                    label([x, bottom + 22.0], "middle", &text);
                } else {
                    marks += &format!("M{MARGIN} {y:.1}h-6");
                    label([MARGIN - 9.0, y + 4.0], "end", &text);
                }
            }
            if axis == 0 {
                label([WIDTH / 2.0, bottom + 46.0], "middle", name)
            } else {
                label([MARGIN, MARGIN - 14.0], "start", name)
            }
        }
        if !note.is_empty() {
            label([WIDTH / 2.0, height / 2.0 + 4.0], "middle", note);
        }
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n<clipPath id=\"window\">{frame}/></clipPath>\n\
             <g clip-path=\"url(#window)\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n\
             <g fill=\"#cfe0f7\" stroke=\"#cfe0f7\">\n{areas}</g>\n<g fill=\"none\" stroke=\"#999\">\n{cells}</g>\n\
             <g fill=\"none\" stroke=\"{INK}\" stroke-width=\"2\">\n{lines}{dots}</g>\n</g>\n\
             {frame} fill=\"none\" stroke=\"black\"/>\n<path d=\"{marks}\" stroke=\"black\"/>\n\
             <g font-family=\"sans-serif\" font-size=\"14\">\n{labels}</g>\n</svg>\n"
        )
    }
}

/// Text that stays text inside XML.
pub fn escaped(text: &str) -> String {
    let is_illegal = |c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}');
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace(is_illegal, "\u{FFFD}")
}

/// Round numbers in a range, with their labels.
fn ticks([from, to]: [f64; 2]) -> Vec<(f64, String)> {
    let exponent = ((to - from) / 8.0).log10().floor();
    let steps = [1.0, 2.0, 5.0, 10.0].map(|factor| factor * 10f64.powf(exponent));
    let step = steps.into_iter().find(|step| (to - from) / step <= 8.0).unwrap_or(steps[3]);
    let places = (-step.log10().floor()).max(0.0) as usize;
    let values =
        (0..10).map(|index| ((from / step).ceil() + f64::from(index)) * step + 0.0).take_while(|&value| value <= to);
    let label = |value: f64| match format!("{value:.places$}") {
        long if long.len() > 7 && value.abs() < 99.0 * step => format!("{value:.1e}"),
        text => text,
    };
    values.map(|value| (value, label(value))).collect()
}
