//! How far a minimisation has come. It outlives the searches, so a limit does not lose it.

use crate::algebra::{Rational, Real};
use crate::budget::{self, Bounds, Limited};
use crate::formula::Assignment;
use std::cell::RefCell;

/// A solution with its cost.
#[derive(Clone)]
pub struct Candidate {
    /// The cost.
    pub value: Real,
    /// The solution.
    pub assignment: Assignment,
}

/// Whether the user's objective is the cost, or its negative.
#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    /// The objective is the cost.
    Minimise,
    /// It is the negative.
    Maximise,
}

/// The best solution so far, and a proved bound below all others.
pub struct Standing {
    direction: Direction,
    best: RefCell<Candidate>,
    floor: RefCell<Option<Rational>>,
    /// Whether the search covers all solutions, so that its floor may be shown to the user.
    is_whole: bool,
}

impl Standing {
    /// The standing with a first solution.
    pub fn new(direction: Direction, first: Candidate) -> Standing {
        let standing = Standing { direction, best: RefCell::new(first), floor: RefCell::default(), is_whole: true };
        standing.report();
        standing
    }

    /// The standing of a search over some of the solutions only.
    pub fn of_part(direction: Direction, first: Candidate) -> Standing {
        Standing { is_whole: false, ..Standing::new(direction, first) }
    }

    /// The best solution.
    pub fn best(&self) -> Candidate {
        self.best.borrow().clone()
    }

    /// A number that is at least the best cost.
    pub fn ceiling(&self) -> f64 {
        self.best.borrow().value.enclosure().upper
    }

    /// A number that no cost is below.
    pub fn floor(&self) -> Option<Rational> {
        self.floor.borrow().clone()
    }

    /// Keeps a solution if it is better.
    pub fn offer(&self, candidate: Candidate) -> Limited<()> {
        if candidate.value.compare(&self.best.borrow().value)?.is_lt() {
            // This narrows the enclosure, which bounds the search.
            candidate.value.approximate()?;
            self.best.replace(candidate);
            self.report();
        }
        Ok(())
    }

    /// Notes that no solution which is better than the best costs less than `floor`.
    pub fn raise_floor(&self, floor: Rational) -> Limited<()> {
        let is_higher = self.floor.borrow().as_ref().is_none_or(|known| *known < floor);
        if is_higher && self.best.borrow().value.compare(&floor.clone().into())?.is_ge() {
            self.floor.replace(Some(floor));
            self.report();
        }
        Ok(())
    }

    fn report(&self) {
        let floor = self.floor().filter(|_| self.is_whole).as_ref().map_or(f64::NEG_INFINITY, Rational::approximate);
        budget::report_bounds(match self.direction {
            Direction::Minimise => Bounds::new(floor, self.ceiling()),
            Direction::Maximise => Bounds::new(-self.ceiling(), -floor),
        });
    }
}
