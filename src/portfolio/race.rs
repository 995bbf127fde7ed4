//! Interleaving jobs. Their turns are counted in work, so one thread always takes the same course.

use crate::budget::{self, Limited, Stop};

/// Work that is called again when its slice ended too early. It goes on, or starts afresh with
/// warm caches. It leaves a race with a stop that [`Stop::is_local`].
pub type Job<'c, T> = Box<dyn FnMut() -> Limited<T> + 'c>;

/// The work for a share of 1 in the first round: enough for most small scripts.
const FIRST_SLICE: f64 = 400_000.0;
/// Each round is this much longer than the one before, so a job that starts afresh wastes at most half.
const GROWTH: f64 = 2.0;

/// When a job runs, and for how long.
#[derive(Clone, Copy)]
pub struct Turns {
    /// Its part of each round, against the others'.
    pub share: f64,
    /// The first round in which it runs, from 0.
    pub first_round: u32,
}

impl Turns {
    /// For a job that is itself a race. It has about as much as a whole line-up of searches.
    pub const LINE_UP: Turns = Turns { share: 8.0, first_round: 0 };
}

struct Runner<'c, T> {
    job: Job<'c, T>,
    turns: Turns,
    /// The cost of the step that did not fit its last turn.
    refused: u64,
}

/// Jobs of which any may finish.
pub struct Race<'c, T> {
    runners: Vec<Runner<'c, T>>,
    round: u32,
    next: usize,
    /// What is left of the next runner's turn, if an enclosing slice cut it short.
    left: Option<u64>,
    /// The work that runners could not use because their next step was too long. It pays for such a
    /// step when it has added up. It is pooled, since runners often wait for the same cached result.
    credit: u64,
    has_dropouts: bool,
}

impl<T> Default for Race<'_, T> {
    fn default() -> Self {
        Race { runners: Vec::new(), round: 0, next: 0, left: None, credit: 0, has_dropouts: false }
    }
}

impl<'c, T: 'c> Race<'c, T> {
    /// Adds a job.
    pub fn enter(&mut self, turns: Turns, job: impl FnMut() -> Limited<T> + 'c) {
        self.runners.push(Runner { job: Box::new(job), turns, refused: 0 });
    }

    /// Whether a runner has given up.
    pub fn has_dropouts(&self) -> bool {
        self.has_dropouts
    }

    /// The result of the next runner that finishes, which leaves the race. `None` if none is left.
    pub fn next_finisher(&mut self) -> Limited<Option<T>> {
        while !self.runners.is_empty() {
            if self.next >= self.runners.len() {
                self.round += 1;
                self.next = 0;
            }
            match self.take_turn() {
                Ok(None) => self.next += 1,
                Ok(Some(result)) => {
                    self.runners.remove(self.next);
                    return Ok(Some(result));
                }
                Err(stop) if stop.is_local() => {
                    self.runners.remove(self.next);
                    self.has_dropouts = true;
                }
                Err(stop) => return Err(stop),
            }
        }
        Ok(None)
    }

    fn take_turn(&mut self) -> Limited<Option<T>> {
        if let [only] = &mut self.runners[..] {
            return (only.job)().map(Some);
        }
        let runner = &mut self.runners[self.next];
        if self.round < runner.turns.first_round {
            return Ok(None);
        }
        let turn = (runner.turns.share * FIRST_SLICE * GROWTH.powi(self.round as i32)) as u64;
        let work = self.left.take().unwrap_or_else(|| {
            let grant = if (turn / 2..=self.credit).contains(&runner.refused) { runner.refused } else { 0 };
            self.credit -= grant;
            turn.saturating_add(grant)
        });
        let start = budget::spent();
        let result = budget::slice(work, &mut runner.job);
        let unused = work.saturating_sub(budget::spent() - start);
        match &result {
            Ok(None) => {
                runner.refused = if unused > 0 { budget::last_refusal() } else { 0 };
                self.credit = self.credit.saturating_add(unused);
            }
            Err(stop) if !stop.is_local() => self.left = Some(unused.max(turn / 2)),
            _ => {}
        }
        result
    }

    /// The result of the first runner that finishes.
    pub fn winner(&mut self) -> Limited<T> {
        self.next_finisher()?.ok_or(Stop::GaveUp)
    }
}

/// A job that is set up on its first turn, since many never get one.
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

#[cfg(test)]
mod tests {
    use super::*;

    const EVEN: Turns = Turns { share: 1.0, first_round: 0 };

    fn endless() -> Limited<()> {
        loop {
            budget::step(100_000)?;
        }
    }

    #[test]
    fn a_long_step_is_paid_for_by_the_turns_that_it_did_not_fit() {
        const STEP: u64 = 1_000_000_000;
        let mut race = Race::default();
        for _ in 0..4 {
            race.enter(EVEN, || budget::afford(STEP as f64));
            race.enter(EVEN, endless);
        }
        let start = budget::spent();
        assert_eq!(race.winner(), Ok(()));
        assert!(budget::spent() - start < 3 * STEP);
    }

    #[test]
    fn a_broken_invariant_ends_the_race_and_giving_up_does_not() {
        for (stop, outcome) in [(Stop::GaveUp, Ok(())), (Stop::Impossible, Err(Stop::Impossible))] {
            let mut race = Race::default();
            race.enter(EVEN, move || Err(stop));
            race.enter(EVEN, || Ok(()));
            assert_eq!(race.winner(), outcome);
        }
    }
}
