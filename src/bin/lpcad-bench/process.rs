//! One run of a solver, with limits on it and on all its children.

use super::family::{Family, Mark};
use super::output::first_answer;
use super::results::Answer;
use super::signals::Signals;
use rustix::process::{self, Pid, Resource, Rlimit};
use std::io::{self, BufReader};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use wait4::Wait4;

/// The time between two looks at the memory of a run.
const WATCH_INTERVAL: Duration = Duration::from_millis(50);

/// How long the end of a run's output is waited for, in case a process that was not found holds the pipe.
const OUTPUT_WAIT: Duration = Duration::from_secs(2);
/// The system's limit on processor time is this much looser than ours on wall time, so that ours comes first.
const SPARE_SECONDS: u64 = 2;

/// A solver's command.
#[derive(Clone)]
pub struct Solver {
    /// The command as the results have it.
    pub name: String,
    program: PathBuf,
    arguments: Vec<String>,
}

/// The limits of each run.
pub struct Limits<'a> {
    /// Wall time.
    pub time: Duration,
    /// Resident memory.
    pub megabytes: f64,
    /// What ends a run early.
    pub signals: &'a Signals,
}

/// How a run went.
pub struct Outcome {
    /// How it ended.
    pub answer: Answer,
    /// Its wall time.
    pub seconds: f64,
    /// Its greatest resident memory.
    pub megabytes: f64,
}

impl Solver {
    /// Splits a command into words as a shell would, without running one.
    pub fn parse(command: &str) -> Result<Solver, String> {
        let mut words = shell_words::split(command).map_err(|error| error.to_string())?.into_iter();
        let program = PathBuf::from(words.next().ok_or("the command is empty")?);
        // Our own solver is taken from beside this program, so that the two are of one version.
        let program = match std::env::current_exe().map(|own| own.with_file_name(&program)) {
            Ok(beside) if program == Path::new("lpcad-smt") && beside.is_file() => beside,
            _ => program,
        };
        // A spreadsheet would take the name for a formula.
        let guard = if command.trim().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
        Ok(Solver { name: format!("{guard}{}", command.trim()), program, arguments: words.collect() })
    }

    /// Runs the solver on a script; `None` if the user stopped it.
    pub fn run(&self, script: &Path, limits: &Limits<'_>) -> io::Result<Option<Outcome>> {
        loop {
            let resumptions = limits.signals.resumptions();
            let outcome = self.run_once(script, limits, resumptions)?;
            if limits.signals.is_stopped() {
                return Ok(None);
            }
            // While this program was suspended, the solver may have run on unwatched, or stood still as well.
            // Either way its time means nothing, so the run is made again.
            if limits.signals.resumptions() == resumptions {
                return Ok(Some(outcome));
            }
        }
    }

    fn run_once(&self, script: &Path, limits: &Limits<'_>, resumptions: u64) -> io::Result<Outcome> {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).arg(script).process_group(0);
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mark = Mark::put_on(&mut command);
        let start = Instant::now();
        let mut child =
            command.spawn().map_err(|error| io::Error::other(format!("cannot run '{}': {error}", self.name)))?;
        let leader = Pid::from_child(&child);
        limit_processor_time(leader, limits.time);
        let answer = read_in_background(child.stdout.take());
        let watch = Watch { family: Family::new(leader, mark), start, limits, resumptions };
        let (running, end) = mpsc::channel::<()>();
        std::thread::scope(|scope| {
            let watcher = scope.spawn(move || watch.until(&end));
            let usage = child.wait4();
            let seconds = start.elapsed().as_secs_f64();
            drop(running);
            let watched = watcher.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            let megabytes = watched.megabytes.max(usage?.rusage.maxrss as f64 / f64::from(1 << 20));
            let answer = match watched.breach {
                Some(breach) => breach,
                None if megabytes > limits.megabytes => Answer::Memout,
                None => answer.recv_timeout(OUTPUT_WAIT).unwrap_or(Answer::Error),
            };
            Ok(Outcome { answer, seconds, megabytes })
        })
    }
}

/// Should this program be killed, the system still ends the run before long.
fn limit_processor_time(process: Pid, time: Duration) {
    let cores = std::thread::available_parallelism().map_or(1, usize::from) as u64;
    let seconds = Some(time.as_secs().saturating_add(SPARE_SECONDS).saturating_mul(cores));
    let _ = process::prlimit(Some(process), Resource::Cpu, Rlimit { current: seconds, maximum: seconds });
}

/// Sends the first answer, and reads on so that the solver never waits to write.
fn read_in_background(output: Option<ChildStdout>) -> Receiver<Answer> {
    let (sender, receiver) = mpsc::channel();
    if let Some(output) = output {
        std::thread::spawn(move || {
            let mut reader = BufReader::new(output);
            let _ = sender.send(first_answer(&mut reader));
            let _ = io::copy(&mut reader, &mut io::sink());
        });
    }
    receiver
}

/// Holds a run to its limits.
struct Watch<'a> {
    family: Family,
    start: Instant,
    limits: &'a Limits<'a>,
    /// The count of resumptions when the run started.
    resumptions: u64,
}

/// What was seen of a run.
struct Watched {
    /// The limit that it passed.
    breach: Option<Answer>,
    /// Its greatest memory.
    megabytes: f64,
}

impl Watch<'_> {
    /// Watches until `end` is closed or a limit is passed, and then kills what is left of the run.
    fn until(&self, end: &Receiver<()>) -> Watched {
        let Limits { time, megabytes, signals } = *self.limits;
        let pause = || time.saturating_sub(self.start.elapsed()).min(WATCH_INTERVAL);
        let mut watched = Watched { breach: None, megabytes: 0.0 };
        while watched.breach.is_none() && end.recv_timeout(pause()) == Err(RecvTimeoutError::Timeout) {
            watched.megabytes = watched.megabytes.max(self.family.megabytes());
            let is_void = signals.is_stopped() || signals.resumptions() != self.resumptions;
            if is_void || self.start.elapsed() >= time {
                watched.breach = Some(Answer::Timeout);
            } else if watched.megabytes > megabytes {
                watched.breach = Some(Answer::Memout);
            }
        }
        self.family.kill();
        watched
    }
}
