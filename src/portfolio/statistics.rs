//! Counters of the searches.

use crate::budget::{self, Limited, Stop};
use crate::linear::LinearSearch;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

/// What the searches have done.
#[derive(Default)]
pub struct Statistics {
    /// The leaves of the last decomposition, true and false, before any merging.
    pub(super) cells: Cell<u64>,
    pub(super) conflicts: Cell<u64>,
    pub(super) pivots: Cell<u64>,
    /// The threads that have been started.
    pub(super) threads: Cell<u64>,
    /// The search that gave the last answer.
    winner: Cell<Option<&'static str>>,
    /// The work of each search, without that of the searches inside it.
    work: RefCell<BTreeMap<&'static str, u64>>,
    attributed: Cell<u64>,
    answers: Cell<u64>,
}

impl Statistics {
    /// Each entry of `:all-statistics`, by name. Work is in the units of `:rlimit`.
    pub fn entries(&self) -> Vec<(String, String)> {
        let counters = [
            ("cells", &self.cells),
            ("conflicts", &self.conflicts),
            ("pivots", &self.pivots),
            ("threads", &self.threads),
        ];
        let mut entries: Vec<(String, String)> =
            counters.iter().map(|(name, count)| (name.to_string(), count.get().to_string())).collect();
        entries.push(("winner".into(), self.winner.get().unwrap_or("none").into()));
        for (name, work) in self.work.borrow().iter() {
            entries.push((format!("work-{name}"), work.div_ceil(budget::WORK_PER_UNIT).to_string()));
        }
        entries
    }

    /// Notes the start of a check, which no search has won yet.
    pub fn start_check(&self) {
        self.winner.set(None);
        self.cells.set(0);
    }

    /// Notes that a check has given up, whichever parts of it were answered.
    pub fn forget_winner(&self) {
        self.winner.set(None);
    }

    /// Runs a turn of a search, and books its work and perhaps its answer under its name.
    pub fn attribute<T>(&self, name: &'static str, turn: impl FnOnce() -> Limited<T>) -> Limited<T> {
        let start = budget::spent();
        let attributed = self.attributed.get();
        let answers = self.answers.get();
        let result = turn();
        let work = budget::spent() - start;
        *self.work.borrow_mut().entry(name).or_default() += work.saturating_sub(self.attributed.get() - attributed);
        self.attributed.set(attributed + work);
        match &result {
            // The innermost search is the one that did it.
            Ok(_) if self.answers.get() == answers => {
                self.answers.set(answers + 1);
                self.winner.set(Some(name));
                budget::log(2, format_args!("{name} answers"));
            }
            Err(Stop::GaveUp | Stop::TooLarge) => budget::log(2, format_args!("{name} gives up")),
            Err(Stop::SliceOver) => budget::log(3, format_args!("{name} ends a turn of {work} steps")),
            _ => {}
        }
        result
    }

    /// Takes over the counts of a linear search.
    pub fn count_linear(&self, search: &mut LinearSearch<'_>) {
        self.conflicts.update(|count| count + std::mem::take(&mut search.conflicts));
        self.pivots.update(|count| count + search.take_pivots());
    }

    /// Adds the counts of a thread that has answered.
    pub(super) fn absorb(&self, other: Statistics) {
        self.conflicts.update(|count| count + other.conflicts.get());
        self.pivots.update(|count| count + other.pivots.get());
        self.winner.set(other.winner.get());
        for (name, work) in other.work.into_inner() {
            *self.work.borrow_mut().entry(name).or_default() += work;
        }
    }
}
