//! The `lpcad-bench` command: runs solvers on folders of scripts, and keeps every result as it comes.

mod cactus;
mod family;
mod output;
mod process;
mod results;
mod scripts;
mod signals;
mod summary;

use clap::Parser;
use indicatif::{ProgressBar, ProgressStyle};
use process::{Limits, Solver};
use results::{Key, Row, Table};
use scripts::{Script, Shard};
use signals::Signals;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

/// The exit status that shells give a command that Ctrl-C ended.
const INTERRUPTED: u8 = 130;

/// Runs each solver on every .smt2 script under the paths. Called again, it runs only what is missing.
///
/// Exit status: 0; 1 if an answer contradicts a script's :status; 2 for a wrong call.
#[derive(Parser)]
#[command(name = "lpcad-bench", version)]
struct Arguments {
    /// A command that takes the script as its last argument; repeat it for several
    #[arg(long = "solver", value_name = "COMMAND", default_value = "lpcad-smt", value_parser = Solver::parse)]
    solvers: Vec<Solver>,
    /// Wall time for each run
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// Resident memory for each run with its children
    #[arg(long, value_name = "MB", default_value_t = 4096, value_parser = clap::value_parser!(u32).range(1..))]
    memory: u32,
    /// Runs at the same time
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    jobs: u16,
    /// Takes every Nth script; I counts from 1 to N, or from 0 to N-1
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    shard: Shard,
    /// Adds the results in another folder, such as that of a shard
    #[arg(long, value_name = "DIR")]
    merge: Vec<PathBuf>,
    /// The folder for results.csv and cactus.svg; shards may share it
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Scripts, and folders of scripts
    #[arg(value_name = "PATH", required_unless_present = "merge")]
    paths: Vec<PathBuf>,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or_else(|| "expected a positive number of seconds".into())
}

fn main() -> ExitCode {
    run(&Arguments::parse()).unwrap_or_else(|error| {
        let _ = writeln!(io::stderr(), "lpcad-bench: {error}");
        ExitCode::from(2)
    })
}

fn run(arguments: &Arguments) -> io::Result<ExitCode> {
    let scripts = scripts::find(&arguments.paths, arguments.shard)?;
    let table = Table::create(&arguments.out)?;
    for folder in &arguments.merge {
        table.merge(&Table::existing(folder)?)?;
    }
    let signals = Signals::listen()?;
    let mut known = table.keys()?;
    let mut missing = Vec::new();
    for script in &scripts {
        for solver in &arguments.solvers {
            if known.insert(Key::new(&script.name(), &solver.name)) {
                missing.push(Run { script, solver });
            }
        }
    }
    let limits = Limits { time: arguments.timeout, megabytes: arguments.memory.into(), signals: &signals };
    run_all(&missing, &limits, arguments.jobs, &table)?;
    let mut rows = table.rows()?;
    // Runs end in any order, but the summary compares the first solver with the others.
    rows.sort_by_key(|row| arguments.solvers.iter().position(|solver| solver.name == row.solver).unwrap_or(usize::MAX));
    std::fs::write(arguments.out.join("cactus.svg"), cactus::plot(&rows, arguments.timeout.as_secs_f64()))?;
    let _ = io::stdout().write_all(summary::text(&rows, arguments.timeout.as_secs_f64()).as_bytes());
    if rows.iter().any(Row::is_wrong) {
        return Ok(ExitCode::FAILURE);
    }
    Ok(if signals.is_stopped() { ExitCode::from(INTERRUPTED) } else { ExitCode::SUCCESS })
}

/// A run that is still to be made.
struct Run<'a> {
    script: &'a Script,
    solver: &'a Solver,
}

fn run_all(runs: &[Run<'_>], limits: &Limits<'_>, jobs: u16, table: &Table) -> io::Result<()> {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} runs, {eta} left").map_err(io::Error::other)?;
    let bar = ProgressBar::new(runs.len() as u64).with_style(style);
    let next = AtomicUsize::new(0);
    let work = || {
        while let Some(Run { script, solver }) = runs.get(next.fetch_add(1, Ordering::Relaxed)) {
            let expected = script.status()?;
            let Some(process::Outcome { answer, seconds, megabytes }) = solver.run(&script.path, limits)? else {
                break;
            };
            table.append(&Row {
                file: script.name(),
                solver: solver.name.clone(),
                expected,
                answer,
                seconds,
                megabytes,
            })?;
            bar.inc(1);
        }
        Ok(())
    };
    let result = std::thread::scope(|scope| {
        let workers: Vec<_> = (0..jobs).map(|_| scope.spawn(work)).collect();
        workers
            .into_iter()
            .try_for_each(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    });
    bar.finish_and_clear();
    result
}
