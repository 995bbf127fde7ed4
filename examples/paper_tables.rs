//! Repeats the experiments of Strzeboński's paper, and prints its two tables in Markdown.
//!
//!     cargo run --release --example paper_tables -- [--timeout SECONDS] [--systems N] [--wilson FOLDER]

use clap::Parser;
use cpu_time::ProcessTime;
use lpcad_smt::Session;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

const PROJECTIONS: [&str; 3] = ["global", "local", "auto"];
/// A run shorter than this is repeated, since it may have paid for tidying the memory of a long one before it.
const SHORT_SECONDS: f64 = 1.0;
const EXAMPLES: [&str; 5] =
    ["ellipse-and-lissajous", "quartic", "two-quadratics", "ellipse-in-square", "three-squares"];
/// The paper's names for Wilson's examples, with the start of their file names.
const WILSON: [(&str, &str); 7] = [
    ("W 2.3", "cmxy09-3-"),
    ("W 2.8", "cmxy09-8-"),
    ("W 2.9", "cmxy09-9-"),
    ("W 2.10", "cmxy09-10-"),
    ("W 2.11", "cmxy09-11-"),
    ("W 2.16", "cmxy09-16-"),
    ("W 6.5", "other-5-"),
];

/// Repeats the experiments of the paper on local projections.
#[derive(Parser)]
struct Arguments {
    /// Seconds of CPU time for each decomposition
    #[arg(long, default_value_t = 10.0)]
    timeout: f64,
    /// Random systems for each number of variables
    #[arg(long, default_value_t = 25)]
    systems: u64,
    /// A folder with David Wilson's example bank in SMT-LIB
    #[arg(long)]
    wilson: Option<PathBuf>,
}

#[derive(Clone, Copy)]
struct Run {
    cells: f64,
    seconds: f64,
}

/// The decomposition of a script's assertions, if it ends in time.
fn run_once(script: &str, projection: &str, timeout: f64) -> Option<Run> {
    let mut session = Session::new();
    session.set_option("projection", projection).ok()?;
    // The clock would miss the time of a child process.
    session.solver().options.may_fork = false;
    session.execute(
        &["(get-info :caf)", "(apply qe)", "(exit)"]
            .iter()
            .fold(script.into(), |text: String, query| text.replace(query, "")),
    );
    let interrupt = session.solver().interrupt_flag();
    let start = ProcessTime::now();
    session.solver().observe(move |_| interrupt.store(start.elapsed().as_secs_f64() > timeout, Ordering::Relaxed));
    session.solver().caf().ok()?;
    let seconds = start.elapsed().as_secs_f64();
    Some(Run { cells: session.statistics().split_whitespace().nth(1)?.parse().ok()?, seconds })
}

/// The decompositions under each projection.
fn decompose(script: &str, timeout: f64) -> [Option<Run>; 3] {
    PROJECTIONS.map(|projection| {
        let first = run_once(script, projection, timeout)?;
        if first.seconds < SHORT_SECONDS { run_once(script, projection, timeout) } else { Some(first) }
    })
}

fn print_row(name: &str, path: &Path, timeout: f64) -> std::io::Result<()> {
    let show = |run: Option<Run>| run.map_or("–".into(), |run| format!("{}, {:.4} s", run.cells, run.seconds));
    println!("| {name} | {} |", decompose(&std::fs::read_to_string(path)?, timeout).map(show).join(" | "));
    Ok(())
}

/// `f < 0` or `f <= 0` for a quadratic of 6 to 15 terms with 10-bit coefficients, in all the variables.
fn random_system(vars: usize, random: &mut fastrand::Rng) -> String {
    let factor = |index: usize| if index < vars { format!("x{index}") } else { "1".into() };
    let mut monomials: Vec<[usize; 2]> = (0..=vars).flat_map(|a| (a..=vars).map(move |b| [a, b])).collect();
    let count = random.usize(6..=15);
    random.shuffle(&mut monomials);
    while !(0..vars).all(|var| monomials[..count].as_flattened().contains(&var)) {
        random.shuffle(&mut monomials);
    }
    let term = |&[a, b]: &[usize; 2]| {
        format!("(* {} {} {})", random.i32(1..1024) * if random.bool() { 1 } else { -1 }, factor(a), factor(b))
    };
    let sum: String = monomials[..count].iter().map(term).collect();
    let declarations: String = (0..vars).map(|var| format!("(declare-const x{var} Real)")).collect();
    format!("{declarations}(assert ({} (+ {sum}) 0))", if random.bool() { "<" } else { "<=" })
}

/// The geometric mean and the range of a ratio between two projections, where both ended.
fn ratios(runs: &[[Option<Run>; 3]], [above, below]: [usize; 2], measure: fn(Run) -> f64) -> String {
    let ratios: Vec<f64> = runs.iter().filter_map(|run| Some(measure(run[above]?) / measure(run[below]?))).collect();
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    let [least, most] = [f64::min, f64::max].map(|pick| ratios.iter().copied().fold(f64::NAN, pick));
    format!("{mean:.1} ({least:.1} to {most:.1})")
}

fn main() -> Result<(), Box<dyn Error>> {
    let Arguments { timeout, systems, wilson } = Arguments::parse();
    println!("| example | {} |\n| --- | --- | --- | --- |", PROJECTIONS.join(" | "));
    for name in EXAMPLES {
        print_row(name, &Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("examples/paper/{name}.smt2")), timeout)?;
    }
    if let Some(folder) = wilson {
        let mut paths =
            std::fs::read_dir(&folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
        paths.sort();
        for (name, start) in WILSON {
            let found =
                paths.iter().find(|path| path.file_name().is_some_and(|own| own.to_string_lossy().starts_with(start)));
            print_row(name, found.ok_or(format!("{} has no file {start}*", folder.display()))?, timeout)?;
        }
    }
    println!(
        "\n| variables | finished: global, local, auto | time global/local | cells global/local | time local/auto | cells local/auto |"
    );
    println!("| --- | --- | --- | --- | --- | --- |");
    for vars in 5..=7 {
        let mut random = fastrand::Rng::with_seed(vars as u64);
        let runs: Vec<_> = (0..systems).map(|_| decompose(&random_system(vars, &mut random), timeout)).collect();
        let finished =
            [0, 1, 2].map(|index| runs.iter().filter(|run| run[index].is_some()).count().to_string()).join(", ");
        let columns = [[0, 1], [1, 2]].map(|pair| {
            format!("{} | {}", ratios(&runs, pair, |run| run.seconds), ratios(&runs, pair, |run| run.cells))
        });
        println!("| {vars} | {finished} | {} |", columns.join(" | "));
    }
    Ok(())
}
