//! Clauses with two watched literals each, unit propagation, and forgetting.
//!
//! Once propagation is done, a watched literal is false only if its clause has a true one. Taking
//! values back cannot break that, so the watches need no undoing.

use super::Lit;
use super::trail::{Cause, ClauseId, Trail};
use crate::budget;
use crate::sorting::Arrange;
use std::cmp::Reverse;

/// Learned clauses over at most so many levels are kept for good (Audemard and Simon, 2009).
const KEPT_GLUE: u32 = 2;

/// What is known of a clause beside its literals.
#[derive(Clone, Copy)]
pub(super) struct Merit {
    /// The number of levels among its literals when it was learned; 0 for a given clause.
    pub glue: u32,
    /// The last conflict in which it took part.
    pub used_at: u32,
}

impl Merit {
    /// That of a clause that is not learned.
    pub const GIVEN: Merit = Merit { glue: 0, used_at: 0 };
}

/// The cells of the arena that come before the literals of a clause, by their distance from the first.
const LENGTH: usize = 1;
const GLUE: usize = 2;
const USED_AT: usize = 3;
const HEADER: usize = 3;

#[derive(Clone, Copy)]
struct Watch {
    clause: ClauseId,
    /// Another literal of the clause. While it is true, the clause need not be looked at.
    blocker: Lit,
    /// Whether the blocker is the only other literal.
    is_binary: bool,
}

/// All clauses of at least two literals.
#[derive(Default)]
pub(super) struct Clauses {
    /// Each clause as a header of plain numbers and then its literals, so that a visit touches
    /// one place in memory. The first two literals are the watched ones.
    arena: Vec<Lit>,
    ids: Vec<ClauseId>,
    /// For each literal, the clauses to visit when it becomes false.
    watches: Vec<Vec<Watch>>,
    /// How much of the trail is propagated.
    propagated: usize,
    /// How many clauses may be forgotten.
    forgettable: usize,
}

impl Clauses {
    /// Makes room for the next variable.
    pub fn grow(&mut self) {
        self.watches.extend([Vec::new(), Vec::new()]);
    }

    /// The literals of a clause.
    #[inline]
    pub fn lits(&self, id: ClauseId) -> &[Lit] {
        let start = id.0 as usize;
        &self.arena[start..start + self.arena[start - LENGTH].index()]
    }

    /// The literals of all clauses.
    pub fn all_lits(&self) -> impl Iterator<Item = Lit> {
        self.ids.iter().flat_map(|&id| self.lits(id)).copied()
    }

    /// How many clauses may be forgotten.
    pub fn forgettable(&self) -> usize {
        self.forgettable
    }

    fn merit(&self, id: ClauseId) -> Merit {
        let start = id.0 as usize;
        Merit { glue: self.arena[start - GLUE].0, used_at: self.arena[start - USED_AT].0 }
    }

    /// Notes that a clause took part in a conflict.
    pub fn mark_used(&mut self, id: ClauseId, conflict: u32) {
        self.arena[id.0 as usize - USED_AT] = Lit(conflict);
    }

    /// Adds a clause of at least two literals, of which the first two are watched.
    pub fn attach(&mut self, lits: &[Lit], merit: Merit) -> ClauseId {
        budget::spend(60 + 3 * lits.len());
        let header: [u32; HEADER] = [merit.used_at, merit.glue, lits.len() as u32];
        self.arena.extend(header.map(Lit));
        let clause = ClauseId(self.arena.len() as u32);
        self.arena.extend_from_slice(lits);
        self.ids.push(clause);
        let is_binary = lits.len() == 2;
        self.watches[lits[0].index()].push(Watch { clause, blocker: lits[1], is_binary });
        self.watches[lits[1].index()].push(Watch { clause, blocker: lits[0], is_binary });
        if merit.glue > KEPT_GLUE {
            self.forgettable += 1;
        }
        clause
    }

    /// Notes that only so much of the trail is as it was.
    pub fn rewind(&mut self, unchanged: usize) {
        self.propagated = self.propagated.min(unchanged);
    }

    /// Assigns the literals that clauses force. Returns a clause whose literals are all false, if one comes up.
    pub fn propagate(&mut self, trail: &mut Trail) -> Option<ClauseId> {
        while let Some(&lit) = trail.lits().get(self.propagated) {
            let mut watches = std::mem::take(&mut self.watches[(!lit).index()]);
            budget::spend(20 + 8 * watches.len());
            let conflict = self.visit_all(&mut watches, !lit, trail);
            self.watches[(!lit).index()] = watches;
            if conflict.is_some() {
                return conflict;
            }
            self.propagated += 1;
        }
        None
    }

    /// Visits the clauses that watch a false literal, and drops the watches that move elsewhere.
    #[inline]
    fn visit_all(&mut self, watches: &mut Vec<Watch>, falsified: Lit, trail: &mut Trail) -> Option<ClauseId> {
        let mut kept = 0;
        for index in 0..watches.len() {
            let mut watch = watches[index];
            let needs_look = trail.value(watch.blocker) != Some(true) && !watch.is_binary;
            if needs_look && self.move_watch(&mut watch, falsified, trail) {
                continue;
            }
            watches[kept] = watch;
            kept += 1;
            // The blocker is true, or else the last literal of the clause that can be.
            match trail.value(watch.blocker) {
                Some(true) => {}
                None => trail.assign(watch.blocker, trail.level(), Cause::Clause(watch.clause)),
                Some(false) => {
                    watches.drain(kept..=index);
                    return Some(watch.clause);
                }
            }
        }
        watches.truncate(kept);
        None
    }

    /// Makes the other watched literal the blocker. Unless that is true, moves the watch to a
    /// literal that is not false. Tells whether it moved.
    #[inline]
    fn move_watch(&mut self, watch: &mut Watch, falsified: Lit, trail: &Trail) -> bool {
        let start = watch.clause.0 as usize;
        let length = self.arena[start - LENGTH].index();
        let lits = &mut self.arena[start..start + length];
        if lits[0] == falsified {
            lits.swap(0, 1);
        }
        watch.blocker = lits[0];
        if trail.value(lits[0]) == Some(true) {
            return false;
        }
        let Some(offset) = lits[2..].iter().position(|&lit| trail.value(lit) != Some(false)) else { return false };
        lits.swap(1, 2 + offset);
        self.watches[lits[1].index()].push(*watch);
        true
    }

    /// At level 0: forgets the clauses that are true, and that half of the forgettable ones which
    /// has been idle longest. All ids change.
    pub fn reduce(&mut self, trail: &Trail) {
        let mut ids = std::mem::take(&mut self.ids);
        ids.arrange_by_key(|&id| {
            let merit = self.merit(id);
            (merit.glue > KEPT_GLUE).then_some(Reverse(merit.used_at))
        });
        ids.truncate(ids.len() - self.forgettable / 2);
        let mut watches = std::mem::take(&mut self.watches);
        watches.iter_mut().for_each(Vec::clear);
        // Propagation starts again, so that the literals of level 0 find the new watches.
        let old = std::mem::replace(self, Clauses { watches, ..Clauses::default() });
        let mut open = Vec::new();
        for id in ids {
            let lits = old.lits(id);
            if lits.iter().any(|&lit| trail.value(lit) == Some(true)) {
                continue;
            }
            open.clear();
            open.extend(lits.iter().filter(|&&lit| trail.value(lit).is_none()));
            self.attach(if open.len() >= 2 { &open } else { lits }, old.merit(id));
        }
    }
}
