//! What the system says of this process's memory.
//!
//! Two limits can bind: ours on resident memory, and the system's on the address space (`ulimit -v`). An allocation
//! that passes the second aborts the process, so the first must end a query well before.

use rustix::process::{Resource, getrlimit};

const MEGABYTE: u64 = 1 << 20;
/// The address space that a thread takes before it computes: the allocator's arena of 64 MB, and its stacks.
const THREAD_MEGABYTES: u64 = 80;
/// One in this many bytes of the address space stays free, for what is allocated between two looks.
const MARGIN_DIVISOR: u64 = 4;

/// The memory of a process in bytes; zeros where that is not known.
struct Usage {
    resident: u64,
    address_space: u64,
}

impl Usage {
    /// `process` is its name under `/proc`.
    fn of(process: &str) -> Usage {
        let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
        let field = |name: &str| {
            let line = status.lines().find_map(|line| line.strip_prefix(name));
            let kilobytes = line.and_then(|rest| rest.split_whitespace().next()?.parse::<u64>().ok());
            kilobytes.unwrap_or(0) * 1024
        };
        Usage { resident: field("VmRSS:"), address_space: field("VmSize:") }
    }

    fn room(&self, megabytes: u64) -> u64 {
        let resident_room = megabytes.saturating_mul(MEGABYTE).saturating_sub(self.resident);
        let Some(limit) = getrlimit(Resource::As).current else { return resident_room };
        let usable = limit - limit / MARGIN_DIVISOR;
        resident_room.min(usable.saturating_sub(self.address_space))
    }
}

/// The bytes that this process may still take, under the system's limit and one of `megabytes`.
pub(super) fn room(megabytes: u64) -> u64 {
    Usage::of("self").room(megabytes)
}

/// The size of the address space when all that room is taken.
pub(super) fn address_space_within(megabytes: u64) -> u64 {
    let usage = Usage::of("self");
    // Where the usage is not known, a limit might be below it.
    if usage.address_space == 0 { u64::MAX } else { usage.address_space.saturating_add(usage.room(megabytes)) }
}

/// A limit on memory that leaves room below the system's limit on the address space, if there is one.
pub fn safe_megabytes() -> Option<u64> {
    getrlimit(Resource::As).current.map(|bytes| bytes / MEGABYTE / 2)
}

/// As many of the wanted threads as fit the other half of the address space; at least one.
pub fn affordable_threads(wanted: usize) -> usize {
    let Some(megabytes) = safe_megabytes() else { return wanted };
    wanted.min((megabytes / THREAD_MEGABYTES) as usize).max(1)
}

/// The resident memory of a process, named as under `/proc`; 0 where that is not known.
pub fn resident_megabytes(process: &str) -> u64 {
    Usage::of(process).resident / MEGABYTE
}
