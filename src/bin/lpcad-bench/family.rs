//! The processes of a run, however they have regrouped.

use rustix::process::{self, Pid, Signal};
use std::process::Command;
use std::sync::atomic::{AtomicU64, Ordering};

/// The variable of the environment that marks a run. A process that has left its group and lost its parent has it still.
const MARK: &str = "LPCAD_BENCH_RUN";
/// The most sweeps at the end of a run. Each finds what was started during the one before.
const SWEEPS: usize = 20;

/// What sets the processes of one run apart from all others.
pub struct Mark(String);

impl Mark {
    /// Marks all that a command will start.
    pub fn put_on(command: &mut Command) -> Mark {
        static RUNS: AtomicU64 = AtomicU64::new(0);
        let value = format!("{}-{}", std::process::id(), RUNS.fetch_add(1, Ordering::Relaxed));
        command.env(MARK, &value);
        Mark(format!("{MARK}={value}"))
    }

    fn is_on(&self, id: Pid) -> bool {
        let environment = std::fs::read(format!("/proc/{}/environ", id.as_raw_pid())).unwrap_or_default();
        environment.split(|&byte| byte == 0).any(|entry| entry == self.0.as_bytes())
    }
}

/// A process that has not ended, as `/proc` shows it.
struct Process {
    id: Pid,
    parent: Option<Pid>,
    group: Option<Pid>,
    /// When it started, in clock ticks.
    start: u64,
}

impl Process {
    fn read(name: &str) -> Option<Process> {
        let number = |text: &str| Pid::from_raw(text.parse::<i32>().ok().filter(|&number| number > 0)?);
        let id = number(name)?;
        let stat = std::fs::read(format!("/proc/{name}/stat")).ok()?;
        let stat = String::from_utf8_lossy(&stat);
        // The program's name comes in brackets, and may hold anything.
        let fields: Vec<&str> = stat.rsplit_once(") ")?.1.split(' ').collect();
        let [state, parent, group, ..] = fields[..] else { return None };
        let start = fields.get(19)?.parse().ok()?;
        (state != "Z").then(|| Process { id, parent: number(parent), group: number(group), start })
    }

    fn all() -> Vec<Process> {
        let entries = std::fs::read_dir("/proc").into_iter().flatten().flatten();
        entries.filter_map(|entry| Process::read(entry.file_name().to_str()?)).collect()
    }
}

/// A run's first process, the members of its group, all that bear its mark, and their descendants.
pub struct Family {
    leader: Pid,
    mark: Mark,
    /// No member is older than this program.
    earliest_start: u64,
}

impl Family {
    /// The family of a process that leads a group.
    pub fn new(leader: Pid, mark: Mark) -> Family {
        let earliest_start = Process::read(&std::process::id().to_string()).map_or(0, |own| own.start);
        Family { leader, mark, earliest_start }
    }

    fn members(&self) -> Vec<Pid> {
        let mut others = Process::all();
        others.retain(|process| process.start >= self.earliest_start);
        let is_founder = |process: &mut Process| process.group == Some(self.leader) || self.mark.is_on(process.id);
        let mut members: Vec<Pid> = others.extract_if(.., is_founder).map(|process| process.id).collect();
        while let Some(place) = others.iter().position(|other| other.parent.is_some_and(|id| members.contains(&id))) {
            members.push(others.swap_remove(place).id);
        }
        members
    }

    /// The resident memory of all members, with shared pages divided among those that share them.
    pub fn megabytes(&self) -> f64 {
        let kilobytes = |id: Pid| {
            let usage = std::fs::read_to_string(format!("/proc/{}/smaps_rollup", id.as_raw_pid())).ok()?;
            usage.lines().find_map(|line| line.strip_prefix("Pss:")?.split_whitespace().next()?.parse::<f64>().ok())
        };
        self.members().into_iter().filter_map(kilobytes).sum::<f64>() / 1024.0
    }

    /// Ends all members.
    pub fn kill(&self) {
        for _ in 0..SWEEPS {
            // They are listed first, since a child is harder to find once its parent is gone.
            let members = self.members();
            let _ = process::kill_process_group(self.leader, Signal::KILL);
            if members.is_empty() {
                return;
            }
            for member in members {
                let _ = process::kill_process(member, Signal::KILL);
            }
        }
    }
}
