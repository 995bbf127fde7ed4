//! Several threads on one query. Each works in a graph of its own, so nothing in the engines is locked.

use super::{Context, Settings, Statistics};
use crate::algebra::release_memory;
use crate::budget::{self, Budget, Limited, Stop};
use crate::formula::{Formula, Snapshot};
use crate::mcsat::Lemmas;
use std::cell::Cell;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// What one thread does alone first, since threads cost more than most queries.
pub(super) const SOLO_WORK: u64 = 10_000_000;

/// How often the waiting thread shows progress.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

thread_local! {
    /// The threads that this one has started, and that are still at work.
    static BUSY: Cell<usize> = const { Cell::new(0) };
}

/// What a thread says when it ends.
pub(super) struct Report<T> {
    pub result: Limited<T>,
    /// The work that it did.
    pub spent: u64,
    pub statistics: Statistics,
}

impl<T> Report<T> {
    /// Does the work of a new thread, with counters of its own.
    pub fn of(context: Context<'_>, work: impl FnOnce(Context<'_>) -> Limited<T>) -> Report<T> {
        let statistics = Statistics::default();
        let result = work(Context { statistics: &statistics, ..context });
        Report { result, spent: budget::spent(), statistics }
    }
}

impl Context<'_> {
    /// How many threads a query can still use, with this one.
    pub(super) fn thread_count(self) -> usize {
        budget::affordable_threads(self.settings.threads).saturating_sub(BUSY.get()).max(1)
    }

    /// Runs `work` on a new thread for each lane, with a copy of the formula, and `meanwhile` on this one.
    /// The new threads are interrupted when that ends.
    pub(super) fn with_threads<T>(
        self,
        lanes: Range<usize>,
        formula: Formula,
        work: impl FnOnce(Context<'_>, Formula) + Clone + Send,
        meanwhile: impl FnOnce() -> T,
    ) -> T {
        let snapshot = Snapshot::of(self.graph, formula);
        let is_over = Arc::new(AtomicBool::new(false));
        let mut budget = Budget { observer: None, ..Budget::active() };
        budget.interrupts.push(is_over.clone());
        let busy = BUSY.replace(BUSY.get() + lanes.len());
        std::thread::scope(|scope| {
            for lane in lanes {
                let settings = Settings { lane, ..self.settings.clone() };
                let budget = budget.clone();
                let snapshot = &snapshot;
                let work = work.clone();
                let run = move || {
                    let (graph, formula) = snapshot.restore();
                    let statistics = Statistics::default();
                    let lemmas = Lemmas::default();
                    let context =
                        Context { graph: &graph, settings: &settings, statistics: &statistics, lemmas: &lemmas };
                    budget.enforce(|| work(context, formula));
                    drop(graph);
                    release_memory();
                };
                // With fewer threads than were asked for, the query only takes longer.
                if std::thread::Builder::new().spawn_scoped(scope, run).is_ok() {
                    self.statistics.threads.update(|count| count + 1);
                }
            }
            drop(work);
            let result = meanwhile();
            is_over.store(true, Ordering::Relaxed);
            BUSY.set(busy);
            result
        })
    }

    /// Runs `work` on each thread with a copy of the formula, and returns the first result.
    pub(super) fn first_of_threads<T: Send>(
        self,
        formula: Formula,
        work: impl Fn(Context<'_>, Formula) -> Limited<T> + Sync,
    ) -> Limited<T> {
        let (sender, reports) = mpsc::channel();
        let allowance = budget::left();
        let work = &work;
        let report = move |context: Context<'_>, formula: Formula| {
            let search =
                |context: Context<'_>| budget::slice(allowance, || work(context, formula))?.ok_or(Stop::SliceOver);
            let _ = sender.send(Report::of(context, search));
        };
        self.with_threads(0..self.thread_count(), formula, report, || {
            loop {
                match reports.recv_timeout(POLL_INTERVAL) {
                    Ok(Report { result: Err(stop), .. }) if stop.is_local() => {}
                    Ok(Report { result, spent, statistics }) => {
                        self.statistics.absorb(statistics);
                        break result.inspect_err(|_| budget::spend(spent as usize));
                    }
                    Err(RecvTimeoutError::Disconnected) => break Err(Stop::GaveUp),
                    Err(RecvTimeoutError::Timeout) => drop(budget::poll()),
                }
            }
        })
    }
}
