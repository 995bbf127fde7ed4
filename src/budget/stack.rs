//! Room on the stack, so that recursion may follow input of any depth.

use rustix::process::{Resource, getrlimit};
use std::cell::Cell;

/// The stack that any one step may take, FLINT's included.
const ROOM: usize = 512 << 10;
/// The size of each further stack.
const SEGMENT: usize = 8 << 20;
/// On a main thread whose stack may grow to [`LEAST_LIMIT`], so much can be used without a look at its size.
const TRUSTED: usize = 1 << 20;
/// The arguments and the environment take at most a quarter of this, which leaves [`TRUSTED`] and [`ROOM`].
const LEAST_LIMIT: u64 = 4 << 20;

thread_local! {
    /// The lowest address of the trusted part; at first, one that no stack lies above.
    static FLOOR: Cell<usize> = const { Cell::new(usize::MAX - TRUSTED) };
}

#[inline(always)]
fn position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

/// Says that this is the start of the main thread. To find the end of its stack, `stacker` would parse a file of `/proc`.
pub fn trust_main_stack() {
    if getrlimit(Resource::Stack).current.is_none_or(|bytes| bytes >= LEAST_LIMIT) {
        FLOOR.set(position().saturating_sub(TRUSTED));
    }
}

/// Runs `task` with room on the stack.
#[inline]
pub fn deep<T>(task: impl FnOnce() -> T) -> T {
    let is_trusted = position().wrapping_sub(FLOOR.get()) < TRUSTED;
    if is_trusted || stacker::remaining_stack().is_some_and(|bytes| bytes >= ROOM) {
        task()
    } else {
        stacker::grow(SEGMENT, task)
    }
}
