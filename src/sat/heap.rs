//! The variables by activity: those in recent conflicts come first (VSIDS).

use super::BoolVar;
use crate::budget;

const ABSENT: u32 = u32::MAX;
const DECAY: f64 = 0.95;

/// A binary heap with the place of each member.
#[derive(Default)]
pub struct Heap {
    members: Vec<BoolVar>,
    places: Vec<u32>,
    activity: Vec<f64>,
    /// Less one, so that the default is a proper start.
    increment: f64,
}

impl Heap {
    /// Makes room for the next variable, which is not a member yet.
    pub fn grow(&mut self, activity: f64) {
        self.places.push(ABSENT);
        self.activity.push(activity);
    }

    /// Adds a variable, unless it is a member.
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
        let (top, last) = (*self.members.first()?, self.members.pop()?);
        self.places[top.index()] = ABSENT;
        let mut place = 0;
        while 2 * place + 1 < self.members.len() {
            let left = 2 * place + 1;
            let child = left
                + usize::from(left + 1 < self.members.len() && self.activity_at(left + 1) > self.activity_at(left));
            if self.activity_at(child) <= self.activity[last.index()] {
                break;
            }
            self.put(self.members[child], place);
            place = child;
        }
        if last != top {
            self.put(last, place);
        }
        Some(top)
    }

    /// Raises the activity of a variable.
    pub fn bump(&mut self, var: BoolVar) {
        self.activity[var.index()] += self.increment + 1.0;
        if self.places[var.index()] != ABSENT {
            self.rise(var, self.places[var.index()] as usize);
        }
    }

    /// Makes all later bumps count for more.
    pub fn decay(&mut self) {
        self.increment = (self.increment + 1.0) / DECAY - 1.0;
        if self.increment > 1e100 {
            self.activity.iter_mut().for_each(|activity| *activity /= self.increment);
            self.increment = 0.0;
        }
    }
}
