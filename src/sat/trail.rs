//! The assignment, as a trail of decisions and what follows from them.

use super::clauses::{ClauseId, Clauses};
use super::heap::Heap;
use super::{BoolVar, Lit};
use crate::budget;

/// Why a literal is true.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cause {
    Decision,
    Clause(ClauseId),
    /// The theory's values make it true. Its level is that of the last value that it needs.
    Evaluation,
}

#[derive(Clone, Copy)]
pub(super) struct VarState {
    pub level: usize,
    pub cause: Cause,
    pub phase: bool,
    pub is_decided_on: bool,
    pub is_seen: bool,
}

/// A search over Boolean variables, to which a theory adds conflicts and evaluations.
#[derive(Default)]
pub struct Core {
    pub(super) clauses: Clauses,
    pub(super) values: Vec<Option<bool>>,
    pub(super) vars: Vec<VarState>,
    pub(super) trail: Vec<Lit>,
    /// Where each level starts on the trail.
    starts: Vec<usize>,
    pub(super) propagated: usize,
    /// How much of the trail the theory has seen.
    reported: usize,
    pub(super) heap: Heap,
    pub(super) is_unsat: bool,
    pub(super) conflicts: u64,
    last_restart: u64,
    restarts: u64,
}

impl Core {
    /// A new variable. With an activity to start from, it is one that [`Core::pick`] offers.
    pub fn new_var(&mut self, activity: Option<f64>) -> BoolVar {
        let var = BoolVar(self.vars.len() as u32);
        self.values.extend([None; 2]);
        self.vars.push(VarState {
            level: 0,
            cause: Cause::Decision,
            phase: false,
            is_decided_on: activity.is_some(),
            is_seen: false,
        });
        self.clauses.grow();
        self.heap.grow(activity.unwrap_or(0.0));
        self.offer(var);
        var
    }

    /// The value of a literal.
    #[inline]
    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.values[lit.index()]
    }

    /// The number of open decisions.
    pub fn level(&self) -> usize {
        self.starts.len()
    }

    /// The level of an assigned variable.
    pub fn level_of(&self, var: BoolVar) -> usize {
        self.vars[var.index()].level
    }

    /// Whether the clauses are known to contradict each other.
    pub fn is_unsat(&self) -> bool {
        self.is_unsat
    }

    pub(super) fn assign(&mut self, lit: Lit, level: usize, cause: Cause) {
        self.values[lit.index()] = Some(true);
        self.values[(!lit).index()] = Some(false);
        let state = &mut self.vars[lit.var().index()];
        (state.level, state.cause, state.phase) = (level, cause, !lit.is_negated());
        self.trail.push(lit);
    }

    /// Opens a level for a decision of the theory.
    pub fn open_level(&mut self) {
        self.starts.push(self.trail.len());
    }

    /// Opens a level on which an unassigned literal is true.
    pub fn decide(&mut self, lit: Lit) {
        self.open_level();
        self.assign(lit, self.level(), Cause::Decision);
    }

    /// Records that the theory's decisions up to `level` make an unassigned literal true.
    pub fn evaluate(&mut self, lit: Lit, level: usize) {
        self.assign(lit, level, Cause::Evaluation);
    }

    /// The next true literal that the theory has not seen.
    pub fn next_unreported(&mut self) -> Option<Lit> {
        let lit = *self.trail.get(self.reported)?;
        self.reported += 1;
        Some(lit)
    }

    /// Takes back all levels above `level`.
    pub fn backtrack(&mut self, level: usize) {
        let Some(&start) = self.starts.get(level) else { return };
        budget::spend(15 * (self.trail.len() - start));
        let mut kept = start;
        for index in start..self.trail.len() {
            let lit = self.trail[index];
            // An atom that was made late can have been evaluated by earlier values.
            if self.level_of(lit.var()) <= level {
                self.trail[kept] = lit;
                kept += 1;
            } else {
                (self.values[lit.index()], self.values[(!lit).index()]) = (None, None);
                self.offer(lit.var());
            }
        }
        self.trail.truncate(kept);
        self.starts.truncate(level);
        (self.propagated, self.reported) = (self.propagated.min(start), self.reported.min(start));
    }

    /// Lets [`Core::pick`] offer a variable again.
    pub fn offer(&mut self, var: BoolVar) {
        if self.vars[var.index()].is_decided_on {
            self.heap.insert(var);
        }
    }

    /// The most active unassigned variable, with the value that it last had.
    pub fn pick(&mut self) -> Option<Lit> {
        loop {
            let var = self.heap.pop()?;
            if self.value(var.lit(true)).is_none() {
                return Some(var.lit(self.vars[var.index()].phase));
            }
        }
    }

    /// Raises the activity of a variable.
    pub fn bump(&mut self, var: BoolVar) {
        self.heap.bump(var);
    }

    /// Whether it is time to go back to level 0, by Luby's sequence in units of `conflicts`.
    pub fn wants_restart(&mut self, conflicts: u64) -> bool {
        let mut index = self.restarts + 1;
        while !(index + 1).is_power_of_two() {
            index -= (1 << index.ilog2()) - 1;
        }
        let is_due = self.conflicts - self.last_restart >= conflicts * index.div_ceil(2);
        if is_due {
            (self.last_restart, self.restarts) = (self.conflicts, self.restarts + 1);
        }
        is_due
    }
}
