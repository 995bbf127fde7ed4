//! The cactus plot: for each solver, how many scripts it solves within each time.

use super::results::Row;
use super::summary::solvers;
use svg::Document;
use svg::node::element::{Polyline, Rectangle, Text};

const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
/// The size of the picture, and then the edges of the plot in it.
const WIDTH: u32 = 720;
const HEIGHT: u32 = 470;
const LEFT: f64 = 70.0;
const RIGHT: f64 = 690.0;
const TOP: f64 = 20.0;
const BOTTOM: f64 = 420.0;
/// The power of ten of the shortest time that is shown.
const SHORTEST: i32 = -3;
/// Likewise for the longest, which keeps the grid readable under an absurd time limit.
const LONGEST: i32 = 9;
/// The distance between two lines of text.
const LINE_HEIGHT: f64 = 18.0;
/// The most labels that fit under the plot.
const MOST_LABELS: usize = 10;

fn label(text: &str, [x, y]: [f64; 2], anchor: &str) -> Text {
    Text::new(text.replace(char::is_control, "?")).set("x", x).set("y", y).set("text-anchor", anchor)
}

fn line(points: &[[f64; 2]], colour: &str, width: u32) -> Polyline {
    let points: Vec<String> = points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect();
    Polyline::new().set("points", points.join(" ")).set("fill", "none").set("stroke", colour).set("stroke-width", width)
}

/// The ascending times of a solver's solved runs.
fn times(rows: &[Row], solver: &str) -> Vec<f64> {
    let solved = rows.iter().filter(|row| row.solver == solver && row.is_solved());
    let mut times: Vec<f64> = solved.map(|row| row.seconds).collect();
    times.sort_by(f64::total_cmp);
    times
}

/// Counts to the right, and times upwards on a logarithmic scale.
struct Axes {
    most: usize,
    /// The power of ten at the top.
    longest: i32,
}

impl Axes {
    fn x(&self, count: usize) -> f64 {
        LEFT + (RIGHT - LEFT) * count as f64 / self.most as f64
    }

    fn y(&self, seconds: f64) -> f64 {
        let decades = (seconds.log10() - f64::from(SHORTEST)).max(0.0);
        BOTTOM - (BOTTOM - TOP) * decades / f64::from(self.longest - SHORTEST)
    }

    fn draw(&self, mut document: Document) -> Document {
        for seconds in (SHORTEST..=self.longest).map(|power| 10f64.powi(power)) {
            let y = self.y(seconds);
            document = document.add(line(&[[LEFT, y], [RIGHT, y]], "#ddd", 1));
            document = document.add(label(&format!("{seconds} s"), [LEFT - 8.0, y + 4.0], "end"));
        }
        let mut round_steps = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10usize.pow(power)));
        let step = round_steps.find(|step| self.most / step <= MOST_LABELS).unwrap_or(1);
        for count in (0..=self.most).step_by(step) {
            document = document.add(label(&count.to_string(), [self.x(count), BOTTOM + LINE_HEIGHT], "middle"));
        }
        document.add(label("scripts solved within this time each", [LEFT.midpoint(RIGHT), BOTTOM + 40.0], "middle"))
    }
}

/// The plot, in SVG.
pub fn plot(rows: &[Row], timeout: f64) -> String {
    let solvers = solvers(rows);
    let series: Vec<Vec<f64>> = solvers.iter().map(|solver| times(rows, solver)).collect();
    let slowest = series.iter().flatten().copied().fold(timeout, f64::max);
    let axes = Axes {
        most: series.iter().map(Vec::len).fold(1, usize::max),
        longest: (slowest.log10().ceil() as i32).clamp(SHORTEST + 1, LONGEST),
    };
    let paper = Rectangle::new().set("width", "100%").set("height", "100%").set("fill", "white");
    let blank = Document::new().set("viewBox", (0, 0, WIDTH, HEIGHT)).set("font-family", "sans-serif");
    let mut document = axes.draw(blank.set("font-size", 13).add(paper));
    for (index, times) in series.iter().enumerate() {
        let colour = COLOURS[index % COLOURS.len()];
        let mut stairs = Vec::new();
        for (count, &time) in times.iter().enumerate() {
            stairs.push([axes.x(count), axes.y(time)]);
            stairs.push([axes.x(count + 1), axes.y(time)]);
        }
        let place = [LEFT + 10.0, TOP + 20.0 + LINE_HEIGHT * index as f64];
        let legend = label(&format!("{}: {}", solvers[index], times.len()), place, "start");
        document = document.add(line(&stairs, colour, 2)).add(legend.set("fill", colour));
    }
    format!("{document}\n")
}
