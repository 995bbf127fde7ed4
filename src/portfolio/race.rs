//! Interleaving searches. Budgets are counted in work, so one thread always takes the same course.

use crate::budget::{self, Limited, Stop};

/// A search that is called again when its slice ended too early. It goes on, or starts afresh
/// with warm caches. It leaves the race with a stop that [`Stop::is_local`].
pub type Search<'c, T> = Box<dyn FnMut() -> Limited<T> + 'c>;

/// The work for a share of 1 in the first round.
const FIRST_SLICE: f64 = 400_000.0;
/// Each round is this much longer than the one before.
const GROWTH: f64 = 2.0;

struct Runner<'c, T> {
    search: Search<'c, T>,
    share: f64,
    first_round: i32,
}

/// Searches of which any may finish.
pub struct Race<'c, T> {
    runners: Vec<Runner<'c, T>>,
    round: i32,
    next: usize,
    /// What is left of the next runner's turn, if an enclosing slice cut it short.
    left: Option<u64>,
    /// Whether a runner has given up.
    pub has_dropouts: bool,
}

impl<T> Default for Race<'_, T> {
    fn default() -> Self {
        Race { runners: Vec::new(), round: 0, next: 0, left: None, has_dropouts: false }
    }
}

impl<'c, T: 'c> Race<'c, T> {
    /// Adds a search that gets `share` of the work from round `first_round` on.
    pub fn enter(&mut self, share: f64, first_round: i32, search: impl FnMut() -> Limited<T> + 'c) {
        self.runners.push(Runner { search: Box::new(search), share, first_round });
    }

    /// The result of the next runner that finishes, which leaves the race. `None` if none is left.
    pub fn next_finisher(&mut self) -> Limited<Option<T>> {
        while !self.runners.is_empty() {
            if self.next >= self.runners.len() {
                (self.round, self.next) = (self.round + 1, 0);
            }
            let is_alone = self.runners.len() == 1;
            let runner = &mut self.runners[self.next];
            let turn = if is_alone { u64::MAX } else { (runner.share * FIRST_SLICE * GROWTH.powi(self.round)) as u64 };
            let (work, start) = (self.left.take().unwrap_or(turn), budget::spent());
            match if is_alone {
                (runner.search)().map(Some)
            } else if self.round < runner.first_round {
                Ok(None)
            } else {
                budget::slice(work, &mut runner.search)
            } {
                Ok(None) => self.next += 1,
                Ok(Some(result)) => {
                    self.runners.remove(self.next);
                    return Ok(Some(result));
                }
                Err(stop) if stop.is_local() => {
                    self.runners.remove(self.next);
                    self.has_dropouts = true;
                }
                Err(stop) => {
                    self.left = Some(work.saturating_sub(budget::spent() - start).max(turn / 2));
                    return Err(stop);
                }
            }
        }
        Ok(None)
    }

    /// The result of the first runner that finishes.
    pub fn winner(&mut self) -> Limited<T> {
        self.next_finisher()?.ok_or(Stop::GaveUp)
    }
}

/// A search that is set up on its first turn, since many never get one.
pub fn lazily<'c, S: 'c, T>(
    mut start: impl FnMut() -> Limited<S> + 'c,
    mut run: impl FnMut(&mut S) -> Limited<T> + 'c,
) -> impl FnMut() -> Limited<T> + 'c {
    let mut state = None;
    move || match &mut state {
        Some(state) => run(state),
        None => run(state.insert(start()?)),
    }
}
