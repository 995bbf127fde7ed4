//! When to go back to level 0: by the sequence 1, 1, 2, 1, 1, 2, 4, ... of Luby, Sinclair and
//! Zuckerman (1993). Its runs grow without bound, so the search stays complete though it forgets clauses.

/// The schedule of restarts.
pub(super) struct Restarts {
    /// The conflicts in the shortest run.
    unit: u64,
    /// The restarts so far.
    count: u64,
    /// The conflicts until the next one.
    left: u64,
}

impl Restarts {
    /// The schedule whose shortest run has `unit` conflicts.
    pub fn new(unit: u64) -> Restarts {
        Restarts { unit, count: 0, left: unit }
    }

    /// Counts a conflict.
    pub fn note_conflict(&mut self) {
        self.left = self.left.saturating_sub(1);
    }

    /// Whether the run is over. If so, the next one starts.
    pub fn take_due(&mut self) -> bool {
        if self.left > 0 {
            return false;
        }
        self.count += 1;
        self.left = self.unit * luby(self.count + 1);
        true
    }
}

/// The term at a place, from 1. The first 2^k - 1 terms are the first 2^(k-1) - 1 twice, and then 2^(k-1).
pub(super) fn luby(mut place: u64) -> u64 {
    while !(place + 1).is_power_of_two() {
        place -= (1 << place.ilog2()) - 1;
    }
    place.div_ceil(2)
}
