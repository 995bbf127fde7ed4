//! Long FLINT calls run in a child process. A call cannot be interrupted, and aborts when memory
//! runs out; a process can be killed, and may abort without harm.

use crate::algebra::{Integer, Monomial, Poly, Power, Summand, Var};
use crate::budget::{self, Limited, Stop};
use num_bigint::BigInt;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{self, Pid, Signal, WaitOptions};
use std::io::{PipeReader, Read, Write};

/// Polynomials with a count each: what every long call returns.
pub type Results = Vec<(Poly, u32)>;

/// The time between two looks at the limits.
const POLL_INTERVAL: Timespec = Timespec { tv_sec: 0, tv_nsec: 10_000_000 };

/// Ends the child, however the wait for it ended.
struct Child(Pid);

impl Drop for Child {
    fn drop(&mut self) {
        let _ = process::kill_process(self.0, Signal::KILL);
        let _ = process::waitpid(Some(self.0), WaitOptions::empty());
    }
}

/// Runs `compute` so that the limits hold meanwhile. It must not look at the limits itself.
pub fn detached(compute: impl FnOnce() -> Limited<Results>) -> Limited<Results> {
    let Ok((reader, mut writer)) = std::io::pipe() else { return compute() };
    let parent = process::getpid();
    // SAFETY: the child computes with memory of its own and takes no lock but the allocator's,
    // which the C library makes safe across `fork`. It leaves by `_exit`, so nothing is dropped twice.
    let child = unsafe { libc::fork() };
    if child == 0 {
        // SAFETY: the child does not use its standard output, to which FLINT writes before it aborts.
        unsafe { libc::dup2(libc::STDERR_FILENO, libc::STDOUT_FILENO) };
        #[cfg(target_os = "linux")]
        let _ = process::set_parent_process_death_signal(Some(Signal::KILL));
        if process::getppid() == Some(parent) {
            let _ =
                std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| writer.write_all(&encode(compute().ok()))));
        }
        // SAFETY: see above.
        unsafe { libc::_exit(0) };
    }
    let Some(child) = Pid::from_raw(child.max(0)).map(Child) else { return compute() };
    drop(writer);
    let bytes = receive(reader, &child)?;
    if bytes.is_empty() { Err(Stop::TooLarge) } else { Decoder(&bytes).results().ok_or(Stop::Memory) }
}

/// The child's message. The pipe's end of file is not waited for, since children of other threads hold it too.
fn receive(mut reader: PipeReader, child: &Child) -> Limited<Vec<u8>> {
    let (mut bytes, mut block) = (Vec::new(), vec![0; 1 << 16]);
    while bytes.first_chunk().is_none_or(|length| u64::from_le_bytes(*length) > bytes.len() as u64 - 8) {
        budget::poll_with_child(child.0.as_raw_pid())?;
        if poll(&mut [PollFd::new(&reader, PollFlags::IN)], Some(&POLL_INTERVAL)).is_ok_and(|ready| ready > 0) {
            // A child that ends early has run out of memory, unless Ctrl-C reached it too.
            let count = reader.read(&mut block).ok().filter(|&count| count > 0);
            bytes.extend_from_slice(&block[..count.ok_or_else(|| budget::poll().err().unwrap_or(Stop::Memory))?]);
        }
    }
    Ok(bytes.split_off(8))
}

/// The length of the message, and then the message, which is empty for a failure.
fn encode(results: Option<Results>) -> Vec<u8> {
    let mut bytes = vec![0; 8];
    let put = |bytes: &mut Vec<u8>, number: usize| bytes.extend((number as u32).to_le_bytes());
    results.iter().for_each(|results| put(&mut bytes, results.len()));
    for (poly, count) in results.into_iter().flatten() {
        [count as usize, poly.terms().len()].into_iter().for_each(|number| put(&mut bytes, number));
        for Summand { monomial, coefficient } in poly.terms() {
            put(&mut bytes, monomial.powers().len());
            monomial
                .powers()
                .iter()
                .flat_map(|p| [p.var.index(), p.exponent as usize])
                .for_each(|number| put(&mut bytes, number));
            let digits = BigInt::from(coefficient).to_signed_bytes_le();
            put(&mut bytes, digits.len());
            bytes.extend(digits);
        }
    }
    let length = bytes.len() as u64 - 8;
    bytes[..8].copy_from_slice(&length.to_le_bytes());
    bytes
}

struct Decoder<'b>(&'b [u8]);

impl Decoder<'_> {
    fn number(&mut self) -> Option<u32> {
        Some(u32::from_le_bytes(*self.0.split_off(..4)?.first_chunk()?))
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.number()?).map(|_| item(self)).collect()
    }

    fn term(&mut self) -> Option<Summand> {
        let powers = self.list(|decoder| Some(Power { var: Var(decoder.number()?), exponent: decoder.number()? }))?;
        let length = self.number()? as usize;
        let coefficient = Integer::from(&BigInt::from_signed_bytes_le(self.0.split_off(..length)?));
        Some(Summand { monomial: Monomial::from_descending(powers), coefficient })
    }

    fn results(&mut self) -> Option<Results> {
        self.list(|decoder| {
            decoder.number().and_then(|count| Some((Poly::from_descending(decoder.list(Decoder::term)?), count)))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Budget;
    use std::time::{Duration, Instant};

    #[test]
    fn results_come_back_whole() {
        let big = &Poly::var(Var(3)).scaled(&-&Integer::ONE.shifted(1 << 20)) + &Poly::constant(255);
        let results = vec![(big, 2), (Poly::ZERO, 1)];
        assert_eq!(detached(|| Ok(results.clone())), Ok(results));
        assert_eq!(detached(|| Err(Stop::TooLarge)), Err(Stop::TooLarge));
    }

    #[test]
    fn a_call_that_never_returns_ends_at_the_deadline() {
        let budget = Budget { deadline: Some(Instant::now() + Duration::from_millis(30)), ..Budget::default() };
        let endless = || loop {
            std::thread::sleep(Duration::from_secs(1))
        };
        assert_eq!(budget.enforce(|| detached(endless)), Err(Stop::Timeout));
    }
}
