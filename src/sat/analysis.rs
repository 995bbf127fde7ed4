//! From a conflict to the clause that is learned.
//!
//! The conflict is a false clause, and its level is the highest among its literals. Resolving it
//! with the cause of one of its literals gives another false clause that follows from the given
//! ones. Doing so from the end of the trail backwards, we reach a clause with just one literal of
//! that level, at the latest when only the decision is left: the first unique implication point.
//! On the levels below, that clause forces the literal.
//!
//! A decision of the theory is no literal, and may evaluate many atoms at once. These have no
//! clause to resolve with, so several literals of the level can remain. The clause then forces
//! nothing, and the search has to decide one of them: a semantic split (de Moura and Jovanović, 2013).

use super::clauses::Clauses;
use super::trail::{Cause, Trail};
use super::{BoolVar, Lit};
use crate::budget;
use crate::sorting::Arrange;
use std::cmp::Reverse;

/// How many causes deep a literal is followed to show it redundant. It bounds the recursion.
const REDUNDANCY_DEPTH: usize = 100;

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Unseen,
    /// It is or was in the clause, or its value follows from literals that are.
    Covered,
    /// Its value does not follow from the literals of the clause.
    Independent,
}

/// A false clause that follows from the given ones.
#[derive(Default)]
pub(super) struct Lesson {
    /// The literals, by descending level.
    pub lits: Vec<Lit>,
    /// How many of them are on the level of the conflict.
    pub latest: usize,
    /// The variables that took part.
    pub involved: Vec<BoolVar>,
}

/// The working space of the analysis.
#[derive(Default)]
pub(super) struct Analysis {
    /// All are `Unseen` between conflicts.
    marks: Vec<Mark>,
    /// The variables that the search for redundant literals has marked.
    explored: Vec<BoolVar>,
    /// The literals below the level of the conflict.
    earlier: Vec<Lit>,
    /// The result of the last analysis.
    pub lesson: Lesson,
}

impl Analysis {
    /// Makes room for the next variable.
    pub fn grow(&mut self) {
        self.marks.push(Mark::Unseen);
    }

    /// Analyses the conflict with this `number`, which has a literal on the trail's last level.
    pub fn run(&mut self, conflict: &[Lit], number: u32, trail: &Trail, clauses: &mut Clauses) {
        self.lesson.lits.clear();
        self.lesson.involved.clear();
        // The clause at hand consists of `earlier`, the lesson's literals, and so many marked
        // literals of the last level that the walk has not reached yet.
        let mut unreached = self.merge(conflict, trail);
        for &lit in trail.lits().iter().rev() {
            if unreached == 0 {
                break;
            }
            budget::spend(3);
            if self.marks[lit.var().index()] == Mark::Unseen || trail.level_of(lit.var()) != trail.level() {
                continue;
            }
            unreached -= 1;
            let is_unique = unreached == 0 && self.lesson.lits.is_empty();
            match trail.cause(lit.var()) {
                Cause::Clause(id) if !is_unique => {
                    clauses.mark_used(id, number);
                    unreached += self.merge(clauses.lits(id), trail);
                }
                Cause::Premises if !is_unique => unreached += self.merge(trail.premises(lit.var()), trail),
                _ => self.lesson.lits.push(!lit),
            }
        }
        self.lesson.latest = self.lesson.lits.len();
        self.add_needed_earlier(trail, clauses);
        for var in self.explored.drain(..).chain(self.lesson.involved.iter().copied()) {
            self.marks[var.index()] = Mark::Unseen;
        }
    }

    /// Adds the new literals of a clause to the one at hand, and counts those of the last level.
    /// The literal that is resolved on is marked already, and those of level 0 are false for good.
    fn merge(&mut self, lits: &[Lit], trail: &Trail) -> usize {
        budget::spend(30 + 10 * lits.len());
        let mut latest = 0;
        for &lit in lits {
            let level = trail.level_of(lit.var());
            if level == 0 || self.marks[lit.var().index()] != Mark::Unseen {
                continue;
            }
            self.marks[lit.var().index()] = Mark::Covered;
            self.lesson.involved.push(lit.var());
            if level == trail.level() {
                latest += 1;
            } else {
                self.earlier.push(lit);
            }
        }
        latest
    }

    /// Moves the earlier literals to the lesson, but for those that the others make false anyway
    /// (Sörensson and Biere, 2009). Causes point backwards on the trail, so no two literals are
    /// dropped on the strength of each other.
    fn add_needed_earlier(&mut self, trail: &Trail, clauses: &Clauses) {
        let mut earlier = std::mem::take(&mut self.earlier);
        let levels = earlier.iter().fold(0, |levels, lit| levels | level_bit(trail, lit.var()));
        earlier.retain(|lit| !self.has_covered_cause(lit.var(), levels, REDUNDANCY_DEPTH, trail, clauses));
        earlier.arrange_by_key(|lit| Reverse(trail.level_of(lit.var())));
        self.lesson.lits.append(&mut earlier);
        self.earlier = earlier;
    }

    /// Whether the value of a variable follows from other literals of the clause. A variable on
    /// none of their `levels` leads back to a decision outside the clause, and is not followed.
    fn has_covered_cause(&mut self, var: BoolVar, levels: u64, depth: usize, trail: &Trail, clauses: &Clauses) -> bool {
        let cause = match trail.cause(var) {
            Cause::Clause(id) => clauses.lits(id),
            Cause::Premises => trail.premises(var),
            Cause::Decision | Cause::Evaluation => return false,
        };
        budget::spend(10 + 5 * cause.len());
        for other in cause.iter().map(|lit| lit.var()) {
            if other == var || trail.level_of(other) == 0 {
                continue;
            }
            if self.marks[other.index()] == Mark::Unseen {
                let is_covered = depth > 0
                    && levels & level_bit(trail, other) != 0
                    && self.has_covered_cause(other, levels, depth - 1, trail, clauses);
                self.marks[other.index()] = if is_covered { Mark::Covered } else { Mark::Independent };
                self.explored.push(other);
            }
            if self.marks[other.index()] == Mark::Independent {
                return false;
            }
        }
        true
    }
}

/// The level of a variable as a member of a small set, in which some levels share a bit.
fn level_bit(trail: &Trail, var: BoolVar) -> u64 {
    1 << (trail.level_of(var) % 64)
}
