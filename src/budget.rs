//! Limits on a query: wall time, memory, interruption, and slices of work.
//!
//! Every routine reports its work to a meter of the running thread, in units of roughly a
//! nanosecond. Slices are measured on that meter and never on the clock, so one thread takes the
//! same steps on every run.

mod memory;
mod stack;

pub use memory::{affordable_threads, resident_megabytes, safe_megabytes};
pub use stack::{deep, trust_main_stack};

use std::cell::{Cell, RefCell};
use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Why a computation ended without a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The time limit passed.
    Timeout,
    /// The memory limit was reached.
    Memory,
    /// The limit on work was reached.
    WorkLimit,
    /// The user asked to stop.
    Interrupted,
    /// The current slice of work is used up. Only [`slice`] sees this.
    SliceOver,
    /// An intermediate result is too large to be represented.
    TooLarge,
    /// The method is incomplete, and has nothing more to try.
    GaveUp,
    /// Another search has taken the same variant of the problem.
    Duplicate,
    /// A check of the solver on itself failed.
    FailedCheck,
    /// An invariant is broken. Only [`Stop::impossible`] makes this.
    Impossible,
}

impl Stop {
    /// The stop for what cannot happen. It fails any unit test, and reaches users as a failed self-check.
    #[cold]
    #[track_caller]
    pub fn impossible(what: &str) -> Stop {
        if cfg!(test) {
            panic!("impossible: {what}");
        }
        log(1, format_args!("a self-check failed: {what}"));
        Stop::Impossible
    }

    /// Whether this ends only the search at hand, so that others may go on.
    pub fn is_local(self) -> bool {
        matches!(self, Stop::TooLarge | Stop::GaveUp | Stop::Duplicate)
    }
}

/// How far a query has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// It starts.
    Started,
    /// It has been running for this long.
    Running(Duration),
    /// The optimum that it seeks is now known to lie within these bounds.
    Narrowed(Bounds),
    /// It is over.
    Finished,
}

/// Two numbers around an optimum, for display. Either may be infinite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds([u64; 2]);

impl Bounds {
    pub(crate) fn new(lower: f64, upper: f64) -> Bounds {
        Bounds([lower, upper].map(f64::to_bits))
    }

    /// The lower one.
    pub fn lower(self) -> f64 {
        f64::from_bits(self.0[0])
    }

    /// The upper one.
    pub fn upper(self) -> f64 {
        f64::from_bits(self.0[1])
    }
}

/// Is told of the progress of each query.
pub type Observer = Arc<dyn Fn(Progress) + Send + Sync>;

/// The result of a computation that a limit can end.
pub type Limited<T> = Result<T, Stop>;

/// Whether a long call that cannot be interrupted may run in a child process.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Forking {
    /// It may, so the limits hold during the call.
    #[default]
    Allowed,
    /// It may not, so the limits wait for the call to end.
    Forbidden,
}

/// The limits of one query.
#[derive(Clone, Default)]
pub struct Budget {
    /// When to give up.
    pub deadline: Option<Instant>,
    /// The most resident memory that the process may have.
    pub megabytes: Option<u64>,
    /// The most work that the query may do on each thread.
    pub work: Option<u64>,
    /// How much is logged on standard error: 1 for phases, 2 for searches, 3 for their turns.
    pub verbosity: u32,
    /// Flags that end the query when one of them is set.
    pub interrupts: Vec<Arc<AtomicBool>>,
    /// Who follows the query.
    pub observer: Option<Observer>,
    /// Where long calls run.
    pub forking: Forking,
}

/// The work in one unit of `:rlimit` and of the statistics, which is roughly a microsecond.
pub const WORK_PER_UNIT: u64 = 1000;
/// The work for saving a partial result after a limit, which the user waits for.
const GRACE_WORK: u64 = 150_000_000;
/// How long after the deadline all such savings together may go on.
const GRACE_TIME: Duration = Duration::from_millis(300);
/// Work between two looks at the clock.
const POLL_WORK: u64 = 100_000;
/// Time between two looks at the memory in use, which cost a system call each.
const MEMORY_POLL: Duration = Duration::from_millis(5);
/// A step that takes less memory than this is left to the regular looks.
const SMALL_STEP_BYTES: usize = 4 << 20;
/// Time between two reports to the observer.
const REPORT_INTERVAL: Duration = Duration::from_millis(250);

thread_local! {
    static SPENT: Cell<u64> = const { Cell::new(0) };
    static NEXT_POLL: Cell<u64> = const { Cell::new(0) };
    static SLICE_END: Cell<u64> = const { Cell::new(u64::MAX) };
    static WORK_END: Cell<u64> = const { Cell::new(u64::MAX) };
    static LAST_REFUSAL: Cell<u64> = const { Cell::new(0) };
    static LAST_MEMORY_POLL: Cell<Option<Instant>> = const { Cell::new(None) };
    /// The start of the query, and the time of the last report.
    static REPORTS: Cell<Option<(Instant, Instant)>> = const { Cell::new(None) };
    /// The flag of [`until`].
    static RECALL: RefCell<Option<Arc<AtomicBool>>> = const { RefCell::new(None) };
    static ACTIVE: RefCell<Budget> = RefCell::default();
}

impl Budget {
    /// Runs `task` on this thread under these limits.
    pub fn enforce<T>(self, task: impl FnOnce() -> T) -> T {
        self.report(Progress::Started);
        REPORTS.set(Some((Instant::now(), Instant::now())));
        LAST_MEMORY_POLL.set(Some(Instant::now()));
        let outer_end = WORK_END.replace(self.work.map_or(u64::MAX, |work| SPENT.get().saturating_add(work)));
        let outer = ACTIVE.replace(self);
        NEXT_POLL.set(0);
        let result = task();
        WORK_END.set(outer_end);
        ACTIVE.replace(outer).report(Progress::Finished);
        result
    }

    /// The limits that this thread runs under.
    pub fn active() -> Budget {
        ACTIVE.with_borrow(Budget::clone)
    }

    fn report(&self, progress: Progress) {
        self.observer.iter().for_each(|observer| observer(progress));
    }

    fn poll(&self, child: Option<i32>) -> Limited<()> {
        if let Some((start, _)) = REPORTS.get().filter(|(_, last)| last.elapsed() >= REPORT_INTERVAL) {
            REPORTS.set(Some((start, Instant::now())));
            self.report(Progress::Running(start.elapsed()));
        }
        if self.interrupts.iter().any(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Stop::Interrupted);
        }
        if self.deadline.is_some_and(|end| Instant::now() >= end) {
            return Err(Stop::Timeout);
        }
        if let Some(limit) = self.megabytes
            && LAST_MEMORY_POLL.get().is_none_or(|last| last.elapsed() >= MEMORY_POLL)
        {
            // A child shares most of its pages with this process, so the two are not added.
            if memory::room(limit) == 0 || child.is_some_and(|child| resident_megabytes(&child.to_string()) > limit) {
                return Err(Stop::Memory);
            }
            LAST_MEMORY_POLL.set(Some(Instant::now()));
        }
        Ok(())
    }
}

/// Where long calls run on this thread.
pub fn forking() -> Forking {
    ACTIVE.with_borrow(|budget| budget.forking)
}

/// Refuses a step that would take this much more memory at once, if that passes the limit.
#[inline]
pub fn reserve(bytes: usize) -> Limited<()> {
    if bytes < SMALL_STEP_BYTES {
        return Ok(());
    }
    match ACTIVE.with_borrow(|budget| budget.megabytes) {
        Some(limit) if bytes as u64 > memory::room(limit) => Err(Stop::Memory),
        _ => Ok(()),
    }
}

/// The address space that keeps a child of this process within the limit on memory, if there is one.
pub fn address_space_allowance() -> Option<u64> {
    ACTIVE.with_borrow(|budget| budget.megabytes).map(memory::address_space_within)
}

/// Records work that is done.
#[inline]
pub fn spend(work: usize) {
    SPENT.set(SPENT.get().saturating_add(work as u64));
}

/// All work of this thread so far.
pub fn spent() -> u64 {
    SPENT.get()
}

/// Fails if a limit has been reached.
#[inline]
pub fn check() -> Limited<()> {
    if SPENT.get() < NEXT_POLL.get() { Ok(()) } else { poll() }
}

/// Records a little work and fails if a limit has been reached.
#[inline]
pub fn step(work: usize) -> Limited<()> {
    spend(work);
    check()
}

/// Pays for a step that cannot be interrupted, or refuses it if it would overrun the slice.
pub fn afford(estimate: f64) -> Limited<()> {
    if SPENT.get().saturating_add(estimate as u64) > SLICE_END.get() {
        LAST_REFUSAL.set(estimate as u64);
        return Err(Stop::SliceOver);
    }
    step(estimate as usize)
}

/// The cost of the last step that [`afford`] refused.
pub fn last_refusal() -> u64 {
    LAST_REFUSAL.get()
}

/// Writes a line on standard error, if the query's verbosity is at least `level`.
pub fn log(level: u32, message: std::fmt::Arguments<'_>) {
    if ACTIVE.with_borrow(|budget| budget.verbosity) >= level {
        let seconds = REPORTS.get().map_or(0.0, |(start, _)| start.elapsed().as_secs_f64());
        // A closed standard error is no reason to stop.
        let _ = writeln!(std::io::stderr(), "; {seconds:.3} s: {message}");
    }
}

/// Tells the observer the bounds on an optimum.
pub fn report_bounds(bounds: Bounds) {
    ACTIVE.with_borrow(|budget| budget.report(Progress::Narrowed(bounds)));
}

/// Runs a short task that saves a partial result, even though a limit has been reached.
pub fn with_grace<T>(task: impl FnOnce() -> Limited<T>) -> Option<T> {
    let reports = REPORTS.get();
    let Budget { deadline, forking, observer, .. } = Budget::active();
    let deadline = deadline.map(|deadline| deadline + GRACE_TIME);
    let grace = Budget { work: Some(GRACE_WORK), deadline, forking, observer, ..Budget::default() };
    let result = uncharged(|| grace.enforce(task));
    REPORTS.set(reports);
    result.ok()
}

/// Runs `task`, which is also interrupted when `flag` is set, except where it is [`uncharged`].
pub fn until<T>(flag: Arc<AtomicBool>, task: impl FnOnce() -> T) -> T {
    let outer = RECALL.replace(Some(flag));
    let result = task();
    RECALL.set(outer);
    result
}

/// Looks at every limit now.
#[cold]
pub fn poll() -> Limited<()> {
    ACTIVE.with_borrow(|budget| budget.poll(None))?;
    if RECALL.with_borrow(|flag| flag.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))) {
        return Err(Stop::Interrupted);
    }
    if SPENT.get() >= WORK_END.get() {
        return Err(Stop::WorkLimit);
    }
    if SPENT.get() >= SLICE_END.get() {
        return Err(Stop::SliceOver);
    }
    NEXT_POLL.set(SPENT.get().saturating_add(POLL_WORK).min(SLICE_END.get()).min(WORK_END.get()));
    Ok(())
}

/// Looks at every limit but the slice, while a child process does work that is paid for.
pub fn poll_with_child(child: i32) -> Limited<()> {
    ACTIVE.with_borrow(|budget| budget.poll(Some(child)))
}

/// The work that is left in the current slice.
pub fn left() -> u64 {
    SLICE_END.get().saturating_sub(SPENT.get())
}

/// Runs `task` for at most `work`; `None` if that was not enough.
pub fn slice<T>(work: u64, task: impl FnOnce() -> Limited<T>) -> Limited<Option<T>> {
    let outer_end = SLICE_END.get();
    let end = SPENT.get().saturating_add(work);
    SLICE_END.set(end.min(outer_end));
    NEXT_POLL.set(NEXT_POLL.get().min(end));
    let result = task();
    SLICE_END.set(outer_end);
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Stop::SliceOver) if end <= outer_end => Ok(None),
        Err(stop) => Err(stop),
    }
}

/// Like [`slice`], for a task that may also give up.
pub fn attempt<T>(work: u64, task: impl FnOnce() -> Limited<T>) -> Limited<Option<T>> {
    slice(work, task).or_else(|stop| if stop.is_local() { Ok(None) } else { Err(stop) })
}

/// Runs `task` outside all slices, and forgets its work. The other limits still hold.
pub fn uncharged<T>(task: impl FnOnce() -> T) -> T {
    let spent = SPENT.get();
    let end = SLICE_END.replace(u64::MAX);
    let recall = RECALL.take();
    let result = task();
    RECALL.set(recall);
    SPENT.set(spent);
    SLICE_END.set(end);
    NEXT_POLL.set(0);
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    fn endless() -> Limited<()> {
        loop {
            step(10)?;
        }
    }

    #[test]
    fn an_inner_slice_ends_without_ending_the_outer_one() {
        assert_eq!(slice(1_000_000, || slice(1000, endless)), Ok(Some(None)));
        assert_eq!(slice(1000, || slice(1_000_000, endless)), Ok(None));
    }

    #[test]
    fn a_costly_step_is_refused_before_it_starts() {
        let before = spent();
        assert_eq!(slice(1000, || afford(1e9)), Ok(None));
        assert_eq!(spent(), before);
    }

    #[test]
    fn a_flag_ends_its_own_task_and_no_uncharged_part_of_it() {
        let flag = Arc::new(AtomicBool::new(true));
        assert_eq!(until(flag, || (uncharged(poll), endless())), (Ok(()), Err(Stop::Interrupted)));
        assert_eq!(poll(), Ok(()));
    }

    #[test]
    fn a_passed_deadline_ends_the_work() {
        let budget = Budget { deadline: Some(Instant::now()), ..Budget::default() };
        assert_eq!(budget.enforce(endless), Err(Stop::Timeout));
    }
}
