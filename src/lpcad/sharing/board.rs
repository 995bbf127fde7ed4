//! Where threads offer each other regions, and return what they found there.

use super::{Parcel, Region};
use crate::budget::{self, Limited, Stop};
use rustc_hash::FxHashMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// How often a waiting thread looks at the limits.
const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// Names an offer. Older offers have smaller tickets.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Ticket(u64);

/// What a waiting thread gets.
pub(super) enum News {
    /// The parcel that it waits for.
    Delivery(Parcel),
    /// A region that it is now to cover.
    Job(Ticket, Region),
}

#[derive(Default)]
struct State {
    /// Oldest first.
    offers: Vec<(Ticket, Region)>,
    deliveries: FxHashMap<Ticket, Parcel>,
    tickets: u64,
    waiting: usize,
    /// Why the work has ended.
    stop: Option<Stop>,
}

/// What the threads of one decomposition share.
#[derive(Default)]
pub struct Board {
    state: Mutex<State>,
    changed: Condvar,
}

impl Board {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wake(&self, state: MutexGuard<'_, State>) {
        let is_awaited = state.waiting > 0;
        drop(state);
        if is_awaited {
            self.changed.notify_all();
        }
    }

    /// Ends all waiting with this stop, unless an earlier one has.
    pub fn close(&self, stop: Stop) {
        let mut state = self.lock();
        state.stop.get_or_insert(stop);
        self.wake(state);
    }

    pub(super) fn offer(&self, region: Region) -> Ticket {
        let mut state = self.lock();
        state.tickets += 1;
        let ticket = Ticket(state.tickets);
        state.offers.push((ticket, region));
        self.wake(state);
        ticket
    }

    /// Takes back an offer, and tells whether it was still there.
    pub(super) fn withdraw(&self, ticket: Ticket) -> bool {
        let mut state = self.lock();
        let place = state.offers.iter().rposition(|offer| offer.0 == ticket);
        place.map(|place| state.offers.remove(place)).is_some()
    }

    pub(super) fn deliver(&self, ticket: Ticket, parcel: Parcel) {
        let mut state = self.lock();
        state.deliveries.insert(ticket, parcel);
        self.wake(state);
    }

    /// Waits for the parcel of a ticket, or for any offer. That of the least depth is likely to be the largest.
    pub(super) fn wait(&self, awaited: Option<Ticket>) -> Limited<News> {
        loop {
            let mut state = self.lock();
            if let Some(stop) = state.stop {
                return Err(stop);
            }
            if let Some(parcel) = awaited.and_then(|ticket| state.deliveries.remove(&ticket)) {
                return Ok(News::Delivery(parcel));
            }
            if let Some(place) = (0..state.offers.len()).min_by_key(|&place| state.offers[place].1.base.len()) {
                let (ticket, region) = state.offers.remove(place);
                return Ok(News::Job(ticket, region));
            }
            state.waiting += 1;
            let (mut state, _) =
                self.changed.wait_timeout(state, POLL_INTERVAL).unwrap_or_else(PoisonError::into_inner);
            state.waiting -= 1;
            drop(state);
            budget::poll()?;
        }
    }
}
