//! One run of a solver, with limits on it and on all its children.

use super::results::Answer;
use rustix::process::{self, Pid, Resource, Rlimit, Signal};
use std::io::{self, BufRead, BufReader, Read};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use wait4::Wait4;

/// The time between two looks at the memory of a run.
const WATCH_INTERVAL: Duration = Duration::from_millis(50);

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
    /// Set when the user wants all runs to end.
    pub is_stopped: &'a AtomicBool,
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
        let beside = std::env::current_exe().ok().map(|own| own.with_file_name(&program)).filter(|path| path.is_file());
        let program = beside.filter(|_| program == Path::new("lpcad-smt")).unwrap_or(program);
        // A spreadsheet would take the name for a formula.
        let guard = if command.trim().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
        Ok(Solver { name: format!("{guard}{}", command.trim()), program, arguments: words.collect() })
    }

    /// Runs the solver on a script; `None` if the user stopped it.
    pub fn run(&self, script: &Path, limits: &Limits<'_>) -> io::Result<Option<Outcome>> {
        let mut command = Command::new(&self.program);
        command
            .args(&self.arguments)
            .arg(script)
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .process_group(0);
        let start = Instant::now();
        let mut child =
            command.spawn().map_err(|error| io::Error::other(format!("cannot run '{}': {error}", self.name)))?;
        let (group, (has_ended, end)) = (Pid::from_child(&child), mpsc::channel::<()>());
        // Should this program be killed, the system still ends the run before long.
        let cores = std::thread::available_parallelism().map_or(1, usize::from) as u64;
        let cpu_seconds = Some(limits.time.as_secs().saturating_add(2).saturating_mul(cores));
        let _ = process::prlimit(Some(group), Resource::Cpu, Rlimit { current: cpu_seconds, maximum: cpu_seconds });
        let (output, (sender, answers)) = (child.stdout.take(), mpsc::channel());
        // A child that has left the group may hold the pipe for ever, so nothing waits for this thread.
        std::thread::spawn(move || output.map(|output| read_answer(output, |answer| sender.send(answer).is_ok())));
        std::thread::scope(|scope| {
            let watcher = scope.spawn(move || watch(group, start, limits, &end));
            let (usage, seconds) = (child.wait4(), start.elapsed().as_secs_f64());
            drop(has_ended);
            let _ = process::kill_process_group(group, Signal::KILL);
            let (breach, watched) = watcher.join().unwrap_or((None, 0.0));
            let megabytes = watched.max(usage?.rusage.maxrss as f64 / f64::from(1 << 20));
            let breach = breach.or((megabytes > limits.megabytes).then_some(Answer::Memout));
            let answer = breach.or_else(|| answers.recv_timeout(Duration::from_secs(2)).ok()).unwrap_or(Answer::Error);
            Ok((!limits.is_stopped.load(Ordering::Relaxed)).then_some(Outcome { answer, seconds, megabytes }))
        })
    }
}

/// Reports the first answer, and reads on so that the solver never waits to write.
fn read_answer(output: impl Read, report: impl FnOnce(Answer) -> bool) {
    let (mut reader, mut line) = (BufReader::new(output), Vec::new());
    while reader.by_ref().take(4096).read_until(b'\n', &mut line).is_ok_and(|count| count > 0) {
        let text = String::from_utf8_lossy(&line);
        let is_formula = ["(goals", "(:caf"].iter().any(|start| text.starts_with(start));
        if let Some(answer) = Answer::verdict(text.trim()).or(is_formula.then_some(Answer::Formula)) {
            report(answer);
            break;
        }
        line.clear();
    }
    let _ = io::copy(&mut reader, &mut io::sink());
}

/// Kills the run when it passes a limit. Returns which, and the most memory that was seen.
fn watch(group: Pid, start: Instant, limits: &Limits<'_>, end: &Receiver<()>) -> (Option<Answer>, f64) {
    let mut peak: f64 = 0.0;
    while end.recv_timeout(limits.time.saturating_sub(start.elapsed()).min(WATCH_INTERVAL))
        == Err(RecvTimeoutError::Timeout)
    {
        let family = family(group);
        peak = peak.max(family.iter().map(|&member| megabytes(member)).sum());
        let is_late = start.elapsed() >= limits.time || limits.is_stopped.load(Ordering::Relaxed);
        if is_late || peak > limits.megabytes {
            for member in family {
                let _ = process::kill_process(member, Signal::KILL);
            }
            return (Some(if is_late { Answer::Timeout } else { Answer::Memout }), peak);
        }
    }
    (None, peak)
}

/// The process, with its descendants and the members of its group.
fn family(leader: Pid) -> Vec<Pid> {
    let number = |text: &str| Pid::from_raw(text.parse::<i32>().ok().filter(|&number| number > 0)?);
    let links = |entry: std::fs::DirEntry| {
        let (own, stat) =
            (number(entry.file_name().to_str()?)?, std::fs::read_to_string(entry.path().join("stat")).ok()?);
        let mut fields = stat.rsplit_once(") ")?.1.split(' ').skip(1);
        Some((own, number(fields.next()?)?, number(fields.next()?)?))
    };
    let mut others: Vec<(Pid, Pid, Pid)> =
        std::fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(links).collect();
    let mut family = vec![leader];
    while let Some(place) =
        others.iter().position(|(own, parent, group)| *own != leader && (*group == leader || family.contains(parent)))
    {
        family.push(others.swap_remove(place).0);
    }
    family
}

/// The resident memory of a process, with shared pages divided among those that share them.
fn megabytes(process: Pid) -> f64 {
    let usage = std::fs::read_to_string(format!("/proc/{}/smaps_rollup", process.as_raw_pid())).unwrap_or_default();
    let kilobytes =
        usage.lines().find_map(|line| line.strip_prefix("Pss:")?.split_whitespace().next()?.parse::<f64>().ok());
    kilobytes.unwrap_or(0.0) / 1024.0
}
