//! The cactus plot: for each solver, how many scripts it solves within each time.

use super::results::Row;
use super::summary::solvers;
use svg::Document;
use svg::node::element::{Polyline, Rectangle, Text};

const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const LEFT: f64 = 70.0;
const RIGHT: f64 = 690.0;
const TOP: f64 = 20.0;
const BOTTOM: f64 = 420.0;
/// The power of ten of the shortest time that is shown.
const SHORTEST: i32 = -3;

fn label(text: &str, [x, y]: [f64; 2], anchor: &str) -> Text {
    Text::new(text.replace(char::is_control, "?")).set("x", x).set("y", y).set("text-anchor", anchor)
}

fn line(points: &[[f64; 2]], colour: &str, width: u32) -> Polyline {
    let points: Vec<String> = points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect();
    Polyline::new().set("points", points.join(" ")).set("fill", "none").set("stroke", colour).set("stroke-width", width)
}

/// The plot, in SVG.
pub fn plot(rows: &[Row], timeout: f64) -> String {
    let times = |solver: &str| {
        let mut times: Vec<f64> =
            rows.iter().filter(|row| row.solver == solver && row.is_solved()).map(|row| row.seconds).collect();
        times.sort_by(f64::total_cmp);
        times
    };
    let series: Vec<(&str, Vec<f64>)> = solvers(rows).into_iter().map(|solver| (solver, times(solver))).collect();
    let most = series.iter().map(|(_, times)| times.len()).max().unwrap_or(0).max(1);
    let longest = (series.iter().flat_map(|(_, times)| times).fold(timeout, |a, &b| a.max(b)).log10().ceil() as i32)
        .clamp(SHORTEST + 1, 9);
    let x = |count: usize| LEFT + (RIGHT - LEFT) * count as f64 / most as f64;
    let y = |seconds: f64| {
        BOTTOM - (BOTTOM - TOP) * (seconds.log10() - f64::from(SHORTEST)).max(0.0) / f64::from(longest - SHORTEST)
    };
    let mut document =
        Document::new().set("viewBox", (0, 0, 720, 470)).set("font-family", "sans-serif").set("font-size", 13);
    document = document.add(Rectangle::new().set("width", "100%").set("height", "100%").set("fill", "white"));
    for seconds in (SHORTEST..=longest).map(|power| 10f64.powi(power)) {
        document = document.add(line(&[[LEFT, y(seconds)], [RIGHT, y(seconds)]], "#ddd", 1));
        document = document.add(label(&format!("{seconds} s"), [LEFT - 8.0, y(seconds) + 4.0], "end"));
    }
    let mut steps = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10usize.pow(power)));
    for count in (0..=most).step_by(steps.find(|step| most / step <= 10).unwrap_or(1)) {
        document = document.add(label(&count.to_string(), [x(count), BOTTOM + 18.0], "middle"));
    }
    for (index, ((solver, times), colour)) in series.iter().zip(COLOURS.iter().cycle()).enumerate() {
        let points: Vec<[f64; 2]> = times
            .iter()
            .enumerate()
            .flat_map(|(count, &time)| [[x(count), y(time)], [x(count + 1), y(time)]])
            .collect();
        let legend =
            label(&format!("{solver}: {}", times.len()), [LEFT + 10.0, TOP + 20.0 + 18.0 * index as f64], "start");
        document = document.add(line(&points, colour, 2)).add(legend.set("fill", *colour));
    }
    document
        .add(label("scripts solved within this time each", [LEFT.midpoint(RIGHT), BOTTOM + 40.0], "middle"))
        .to_string()
        + "\n"
}
