//! The variables by activity: those in recent conflicts come first (VSIDS).

use super::BoolVar;
use crate::budget;

/// The place of a variable that is not a member.
const ABSENT: u32 = u32::MAX;
/// A bump loses this factor with each later conflict. It is MiniSat's value.
const DECAY: f64 = 0.95;
/// Activities are scaled down when a bump is worth this much, well before they would overflow.
const RESCALE_AT: f64 = 1e100;

/// A binary heap with the place of each member.
pub(super) struct Heap {
    members: Vec<BoolVar>,
    places: Vec<u32>,
    activity: Vec<f64>,
    /// What a bump adds. It grows, so that the old activities need not shrink.
    increment: f64,
}

impl Heap {
    /// The heap without variables.
    pub fn new() -> Heap {
        Heap { members: Vec::new(), places: Vec::new(), activity: Vec::new(), increment: 1.0 }
    }

    /// Makes room for the next variable, which is not a member yet.
    pub fn grow(&mut self, activity: f64) {
        self.places.push(ABSENT);
        self.activity.push(activity);
    }

    /// Adds a variable, unless it is a member.
    #[inline]
    pub fn insert(&mut self, var: BoolVar) {
        if self.places[var.index()] == ABSENT {
            self.members.push(var);
            self.rise(var, self.members.len() - 1);
        }
    }

    fn put(&mut self, var: BoolVar, place: usize) {
        self.members[place] = var;
        self.places[var.index()] = place as u32;
    }

    fn activity_at(&self, place: usize) -> f64 {
        self.activity[self.members[place].index()]
    }

    fn rise(&mut self, var: BoolVar, mut place: usize) {
        while place > 0 && self.activity_at((place - 1) / 2) < self.activity[var.index()] {
            self.put(self.members[(place - 1) / 2], place);
            place = (place - 1) / 2;
        }
        self.put(var, place);
    }

    /// Removes the most active member.
    pub fn pop(&mut self) -> Option<BoolVar> {
        budget::spend(40);
        let top = *self.members.first()?;
        let last = self.members.pop()?;
        self.places[top.index()] = ABSENT;
        if last == top {
            return Some(top);
        }
        let mut place = 0;
        while 2 * place + 1 < self.members.len() {
            let mut child = 2 * place + 1;
            if child + 1 < self.members.len() && self.activity_at(child + 1) > self.activity_at(child) {
                child += 1;
            }
            if self.activity_at(child) <= self.activity[last.index()] {
                break;
            }
            self.put(self.members[child], place);
            place = child;
        }
        self.put(last, place);
        Some(top)
    }

    /// Raises the activity of a variable.
    pub fn bump(&mut self, var: BoolVar) {
        self.activity[var.index()] += self.increment;
        if self.places[var.index()] != ABSENT {
            self.rise(var, self.places[var.index()] as usize);
        }
    }

    /// Makes all later bumps count for more.
    pub fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment > RESCALE_AT {
            for activity in &mut self.activity {
                *activity /= self.increment;
            }
            self.increment = 1.0;
        }
    }
}
