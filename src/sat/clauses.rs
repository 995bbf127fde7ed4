//! Clauses with two watched literals each, unit propagation, and forgetting.

use super::Lit;
use super::trail::{Cause, Core};
use crate::budget;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct ClauseId(u32);

pub(super) struct Clause {
    /// The first two are watched. In a clause that propagated, the first is the true one.
    pub lits: Box<[Lit]>,
    /// For a learned clause, the number of levels among its literals; 0 if it is never forgotten.
    glue: u32,
    /// The last conflict in which it took part.
    pub used_at: u64,
}

#[derive(Clone, Copy)]
struct Watch {
    clause: ClauseId,
    /// A literal of the clause. While it is true, the clause need not be looked at.
    blocker: Lit,
}

#[derive(Default)]
pub(super) struct Clauses {
    all: Vec<Clause>,
    watches: Vec<Vec<Watch>>,
    learned: usize,
    reductions: usize,
}

impl Clauses {
    pub fn grow(&mut self) {
        self.watches.extend([Vec::new(), Vec::new()]);
    }

    pub fn get(&mut self, id: ClauseId) -> &mut Clause {
        &mut self.all[id.0 as usize]
    }

    /// Adds a clause of at least two literals.
    pub fn attach(&mut self, lits: Box<[Lit]>, glue: u32, used_at: u64) -> ClauseId {
        budget::spend(80 + 5 * lits.len());
        let clause = ClauseId(self.all.len() as u32);
        self.watches[lits[0].index()].push(Watch { clause, blocker: lits[1] });
        self.watches[lits[1].index()].push(Watch { clause, blocker: lits[0] });
        self.learned += usize::from(glue > 0);
        self.all.push(Clause { lits, glue, used_at });
        clause
    }
}

impl Core {
    /// Adds a clause for good, at level 0.
    pub fn add_clause(&mut self, mut lits: Vec<Lit>) {
        debug_assert_eq!(self.level(), 0);
        lits.sort_unstable();
        lits.dedup();
        if lits.windows(2).any(|pair| pair[0] == !pair[1]) || lits.iter().any(|&lit| self.value(lit) == Some(true)) {
            return;
        }
        lits.retain(|&lit| self.value(lit).is_none());
        match lits[..] {
            [] => self.is_unsat = true,
            [only] => self.assign(only, 0, Cause::Decision),
            _ => drop(self.clauses.attach(lits.into(), 0, 0)),
        }
    }

    /// Assigns the literals that clauses force. Returns a clause whose literals are all false, if one comes up.
    pub fn propagate(&mut self) -> Option<Vec<Lit>> {
        while let Some(&lit) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let mut watches = std::mem::take(&mut self.clauses.watches[(!lit).index()]);
            budget::spend(25 + 12 * watches.len());
            let mut conflict = None;
            watches.retain_mut(|watch| conflict.is_some() || self.visit(watch, !lit, &mut conflict));
            self.clauses.watches[(!lit).index()] = watches;
            if let Some(id) = conflict {
                self.propagated -= 1;
                return Some(self.clauses.get(id).lits.to_vec());
            }
        }
        None
    }

    /// Looks at a clause whose watched literal became false, and tells whether the watch stays.
    #[inline]
    fn visit(&mut self, watch: &mut Watch, falsified: Lit, conflict: &mut Option<ClauseId>) -> bool {
        if self.values[watch.blocker.index()] == Some(true) {
            return true;
        }
        let lits = &mut self.clauses.all[watch.clause.0 as usize].lits;
        if lits[0] == falsified {
            lits.swap(0, 1);
        }
        watch.blocker = lits[0];
        let other = self.values[lits[0].index()];
        if other == Some(true) {
            return true;
        }
        if let Some(place) = (2..lits.len()).find(|&place| self.values[lits[place].index()] != Some(false)) {
            lits.swap(1, place);
            self.clauses.watches[lits[1].index()].push(*watch);
            return false;
        }
        match other {
            None => self.assign(watch.blocker, self.level(), Cause::Clause(watch.clause)),
            _ => *conflict = Some(watch.clause),
        }
        true
    }

    /// At level 0: forgets half of the learned clauses if there are more than about `limit`, which
    /// grows each time. Tells whether it did.
    pub fn reduce(&mut self, limit: usize) -> bool {
        if self.clauses.learned < limit + limit * self.clauses.reductions / 8 {
            return false;
        }
        let mut all = std::mem::take(&mut self.clauses.all);
        all.sort_by_key(|clause| (clause.glue > 2, std::cmp::Reverse(clause.used_at)));
        all.truncate(all.len() - all.iter().filter(|clause| clause.glue > 2).count() / 2);
        self.clauses.watches.iter_mut().for_each(Vec::clear);
        (self.clauses.learned, self.clauses.reductions) = (0, self.clauses.reductions + 1);
        for Clause { lits, glue, used_at } in all {
            if lits.iter().all(|&lit| self.value(lit) != Some(true)) {
                self.clauses.attach(lits, glue, used_at);
            }
        }
        // The causes of level 0 are never looked at, and its literals find their watches again.
        self.propagated = 0;
        true
    }

    /// For each variable, whether it is in a clause or has a value.
    pub fn variables_in_use(&self) -> Vec<bool> {
        let mut in_use = vec![false; self.vars.len()];
        self.clauses
            .all
            .iter()
            .flat_map(|clause| &clause.lits)
            .chain(&self.trail)
            .for_each(|lit| in_use[lit.var().index()] = true);
        in_use
    }
}
