//! Counters of the searches.

use std::cell::Cell;

/// What the searches have done.
#[derive(Default)]
pub struct Statistics {
    /// The leaves of the last decomposition, true and false, before any merging.
    pub(super) cells: Cell<u64>,
    pub(super) conflicts: Cell<u64>,
    pub(super) pivots: Cell<u64>,
}

impl Statistics {
    /// Each counter with its name.
    pub fn counts(&self) -> [(&'static str, u64); 3] {
        [("cells", self.cells.get()), ("conflicts", self.conflicts.get()), ("pivots", self.pivots.get())]
    }
}
