//! Long FLINT calls run in a child process. A call cannot be interrupted, and aborts when memory
//! runs out; a process can be killed, and may abort without harm.

use crate::budget::{self, Budget, Limited, Stop};
use borsh::{BorshDeserialize, BorshSerialize};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{self, DumpableBehavior, Pid, Resource, Rlimit, Signal, WaitId, WaitIdOptions, WaitOptions};
use std::io::{self, BufReader, BufWriter, PipeReader, PipeWriter, Read, Write};
use std::os::fd::AsRawFd;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The time between two looks at the limits.
const POLL_INTERVAL: Timespec = Timespec { tv_sec: 0, tv_nsec: 10_000_000 };
/// The size of a pipe's buffer on Linux.
const BLOCK_BYTES: usize = 1 << 16;

/// Runs `compute` so that the limits hold meanwhile. It runs under no budget itself.
///
/// If the system refuses a pipe or a process, the call is too large to be made, and other searches may go on.
pub fn detached<T: BorshSerialize + BorshDeserialize>(compute: impl FnOnce() -> Limited<T>) -> Limited<T> {
    let (reader, writer) = io::pipe().map_err(|_| Stop::TooLarge)?;
    let parent = process::getpid();
    let address_space = budget::address_space_allowance();
    // SAFETY: the child computes with memory of its own and takes no lock but the allocator's,
    // which the C library makes safe across `fork`. It leaves by `_exit`, so nothing is dropped twice.
    let id = unsafe { libc::fork() };
    if id == 0 {
        confine(&writer, address_space);
        // The parent may have died before the child asked to die with it.
        if process::getppid() == Some(parent) {
            let _ = catch_unwind(AssertUnwindSafe(|| reply(compute, writer)));
        }
        // SAFETY: see above.
        unsafe { libc::_exit(0) };
    }
    let id = Pid::from_raw(id.max(0)).ok_or(Stop::TooLarge)?;
    drop(writer);
    let mut child = BufReader::with_capacity(BLOCK_BYTES, Child { id, reader, stop: None });
    match Option::<T>::deserialize_reader(&mut child) {
        Ok(result) => result.ok_or(Stop::TooLarge),
        // A child that ends early has run out of memory, unless Ctrl-C reached it too.
        Err(_) => Err(child.get_ref().stop.or_else(|| budget::poll().err()).unwrap_or(Stop::Memory)),
    }
}

/// Sees to it that the child leaves no trace when it aborts: no text, no core file, and no memory beyond the limit.
fn confine(writer: &PipeWriter, address_space: Option<u64>) {
    for stream in [libc::STDOUT_FILENO, libc::STDERR_FILENO] {
        if stream != writer.as_raw_fd() {
            // SAFETY: the child opens no file, so a later write to the stream just fails.
            unsafe { libc::close(stream) };
        }
    }
    let _ = process::setrlimit(Resource::Core, Rlimit { current: Some(0), maximum: Some(0) });
    // A system that pipes cores to a program does not look at their limit.
    let _ = process::set_dumpable_behavior(DumpableBehavior::NotDumpable);
    if address_space.is_some() {
        let _ = process::setrlimit(Resource::As, Rlimit { current: address_space, maximum: address_space });
    }
    let _ = process::set_parent_process_death_signal(Some(Signal::KILL));
}

/// The child's work. The parent watches the limits, and alone reports to the observer.
fn reply<T: BorshSerialize>(compute: impl FnOnce() -> Limited<T>, writer: PipeWriter) -> io::Result<()> {
    let result = Budget::default().enforce(|| budget::uncharged(compute)).ok();
    let mut writer = BufWriter::with_capacity(BLOCK_BYTES, writer);
    result.serialize(&mut writer)?;
    writer.flush()
}

/// A child process, whose message is read under the limits.
struct Child {
    id: Pid,
    reader: PipeReader,
    /// The limit that ended the reading.
    stop: Option<Stop>,
}

impl Child {
    fn has_ended(&self) -> bool {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        !matches!(process::waitid(WaitId::Pid(self.id), options), Ok(None))
    }
}

impl Read for Child {
    fn read(&mut self, block: &mut [u8]) -> io::Result<usize> {
        loop {
            if let Err(stop) = budget::poll_with_child(self.id.as_raw_pid()) {
                self.stop = Some(stop);
                return Err(io::ErrorKind::Other.into());
            }
            // The pipe's end of file may come late, since children of other threads hold it too.
            let had_ended = self.has_ended();
            match poll(&mut [PollFd::new(&self.reader, PollFlags::IN)], Some(&POLL_INTERVAL)) {
                Ok(1..) => return self.reader.read(block),
                Ok(0) if had_ended => return Ok(0),
                _ => {}
            }
        }
    }
}

/// Ends the child, however the wait for it ended.
impl Drop for Child {
    fn drop(&mut self) {
        let _ = process::kill_process(self.id, Signal::KILL);
        let _ = process::waitpid(Some(self.id), WaitOptions::empty());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{Integer, Poly, Var};
    use std::time::{Duration, Instant};

    #[test]
    fn results_come_back_whole() {
        let big = &Poly::var(Var(3)).scaled(&-&Integer::ONE.shifted(1 << 20)) + &Poly::constant(255);
        let results = vec![(big, 2u32), (Poly::ZERO, 1)];
        assert_eq!(detached(|| Ok(results.clone())), Ok(results));
        assert_eq!(detached::<Poly>(|| Err(Stop::TooLarge)), Err(Stop::TooLarge));
    }

    #[test]
    fn a_call_that_never_returns_ends_at_the_deadline() {
        let budget = Budget { deadline: Some(Instant::now() + Duration::from_millis(30)), ..Budget::default() };
        let endless = || loop {
            std::thread::sleep(Duration::from_secs(1))
        };
        assert_eq!(budget.enforce(|| detached::<Poly>(endless)), Err(Stop::Timeout));
    }

    #[test]
    fn a_child_can_leave_neither_text_nor_a_core() {
        let traces = || {
            // SAFETY: this only asks whether the descriptor is open.
            let is_open = |stream| unsafe { libc::fcntl(stream, libc::F_GETFD) } != -1;
            let may_dump = process::dumpable_behavior() != Ok(DumpableBehavior::NotDumpable);
            Ok([is_open(libc::STDOUT_FILENO), is_open(libc::STDERR_FILENO), may_dump])
        };
        assert_eq!(detached(traces), Ok([false; 3]));
        assert_eq!(detached(|| Ok(process::getrlimit(Resource::Core).maximum)), Ok(Some(0)));
    }

    #[test]
    fn a_call_that_gets_no_process_is_not_made() {
        // In a child, so that the limit stays there. It does not bind root, which therefore becomes `nobody`.
        let is_refused = || {
            // SAFETY: this changes only the child's own user, and fails for any user but root.
            unsafe { libc::setuid(65534) };
            process::setrlimit(Resource::Nproc, Rlimit { current: Some(0), maximum: Some(0) }).unwrap();
            Ok(detached(|| Ok(true)) == Err(Stop::TooLarge))
        };
        assert_eq!(detached(is_refused), Ok(true));
    }

    #[test]
    fn a_child_that_flint_aborts_is_out_of_memory() {
        let budget = Budget { megabytes: Some(budget::resident_megabytes("self") + 500), ..Budget::default() };
        let huge = || Ok(Integer::ONE.shifted(1 << 36).is_zero());
        assert_eq!(budget.enforce(|| detached(huge)), Err(Stop::Memory));
    }
}
