//! The `lpcad-bench` command: runs solvers on folders of scripts, and keeps every result as it comes.

mod cactus;
mod process;
mod results;
mod scripts;
mod summary;

use clap::Parser;
use indicatif::{ProgressBar, ProgressStyle};
use process::{Limits, Solver};
use results::{Row, Table};
use scripts::{Script, Shard};
use std::collections::HashSet;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;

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
        let known: HashSet<_> = table.rows()?.iter().map(Row::key).collect();
        Table::existing(folder)?
            .rows()?
            .iter()
            .filter(|row| !known.contains(&row.key()))
            .try_for_each(|row| table.append(row))?;
    }
    let is_stopped = Arc::new(AtomicBool::new(false));
    for signal in [signal_hook::consts::SIGINT, signal_hook::consts::SIGTERM, signal_hook::consts::SIGHUP] {
        signal_hook::flag::register(signal, is_stopped.clone())?;
    }
    let mut known: HashSet<_> = table.rows()?.iter().map(Row::key).collect();
    let pairs = scripts.iter().flat_map(|script| arguments.solvers.iter().map(move |solver| (script, solver)));
    let missing: Vec<_> = pairs.filter(|(script, solver)| known.insert((script.name(), solver.name.clone()))).collect();
    let limits = Limits { time: arguments.timeout, megabytes: arguments.memory.into(), is_stopped: &is_stopped };
    run_all(&missing, &limits, arguments.jobs, &table)?;
    let mut rows = table.rows()?;
    // Runs end in any order, but the summary compares the first solver with the others.
    rows.sort_by_key(|row| arguments.solvers.iter().position(|solver| solver.name == row.solver).unwrap_or(usize::MAX));
    std::fs::write(arguments.out.join("cactus.svg"), cactus::plot(&rows, arguments.timeout.as_secs_f64()))?;
    let _ = io::stdout().write_all(summary::text(&rows, arguments.timeout.as_secs_f64()).as_bytes());
    Ok(match () {
        () if rows.iter().any(Row::is_wrong) => ExitCode::FAILURE,
        () if is_stopped.load(Ordering::Relaxed) => ExitCode::from(130),
        () => ExitCode::SUCCESS,
    })
}

fn run_all(runs: &[(&Script, &Solver)], limits: &Limits<'_>, jobs: u16, table: &Table) -> io::Result<()> {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} runs, {eta} left").map_err(io::Error::other)?;
    let (bar, next) = (ProgressBar::new(runs.len() as u64).with_style(style), AtomicUsize::new(0));
    let work = || {
        while let Some((script, solver)) = runs.get(next.fetch_add(1, Ordering::Relaxed)) {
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
