//! Learning from a conflict, with the semantic splits of de Moura and Jovanović (2013).

use super::trail::{Cause, Core};
use super::{BoolVar, Lit};
use crate::budget;

/// What came of a conflict.
pub struct Learned {
    /// The variables that took part.
    pub involved: Vec<BoolVar>,
    /// If one decision of the theory made several literals false: the one to be decided true next.
    pub split: Option<Lit>,
}

impl Core {
    /// Learns from a clause that follows from the others and whose literals are all false, and
    /// goes back to where the learned clause has an unassigned literal.
    pub fn learn(&mut self, conflict: &[Lit]) -> Learned {
        self.conflicts += 1;
        let level = conflict.iter().map(|lit| self.level_of(lit.var())).max().unwrap_or(0);
        self.backtrack(level);
        if level == 0 {
            self.is_unsat = true;
            return Learned { involved: Vec::new(), split: None };
        }
        let (mut involved, mut latest, mut earlier) = (Vec::new(), Vec::new(), Vec::new());
        let (mut unresolved, mut place, mut pending) = (0, self.trail.len(), conflict.to_vec());
        loop {
            budget::spend(40 + 15 * pending.len());
            for lit in pending.drain(..) {
                let state = &mut self.vars[lit.var().index()];
                if state.level > 0 && !std::mem::replace(&mut state.is_seen, true) {
                    involved.push(lit.var());
                    if state.level == level { unresolved += 1 } else { earlier.push(lit) }
                }
            }
            let is_next = |lit: &Lit| self.vars[lit.var().index()].is_seen && self.level_of(lit.var()) == level;
            let Some(next) = self.trail[..place].iter().rposition(is_next).filter(|_| unresolved > 0) else { break };
            (place, unresolved) = (next, unresolved - 1);
            match self.vars[self.trail[place].var().index()].cause {
                Cause::Clause(id) if unresolved > 0 || !latest.is_empty() => {
                    let clause = self.clauses.get(id);
                    clause.used_at = self.conflicts;
                    pending.extend_from_slice(&clause.lits[1..]);
                }
                _ => latest.push(!self.trail[place]),
            }
        }
        earlier.retain(|&lit| !self.is_implied(lit));
        for &var in &involved {
            self.vars[var.index()].is_seen = false;
            self.heap.bump(var);
        }
        self.heap.decay();
        Learned { involved, split: self.add_learned(latest, earlier, level) }
    }

    /// Whether the cause of a literal has only literals that are in the learned clause anyway.
    fn is_implied(&mut self, lit: Lit) -> bool {
        let Cause::Clause(id) = self.vars[lit.var().index()].cause else { return false };
        self.clauses.get(id).lits[1..]
            .iter()
            .map(|other| self.vars[other.var().index()])
            .all(|state| state.is_seen || state.level == 0)
    }

    fn add_learned(&mut self, mut lits: Vec<Lit>, mut earlier: Vec<Lit>, level: usize) -> Option<Lit> {
        earlier.sort_by_key(|lit| std::cmp::Reverse(self.level_of(lit.var())));
        let glue =
            1 + earlier.chunk_by(|a, b| self.level_of(a.var()) == self.level_of(b.var())).count() + lits.len() / 2;
        let (first, is_split) = (lits[0], lits.len() > 1);
        let target = if is_split { level - 1 } else { earlier.first().map_or(0, |lit| self.level_of(lit.var())) };
        self.backtrack(target);
        lits.append(&mut earlier);
        let cause = if lits.len() == 1 {
            Cause::Decision
        } else {
            Cause::Clause(self.clauses.attach(lits.into(), glue as u32, self.conflicts))
        };
        if is_split {
            return Some(first);
        }
        self.assign(first, target, cause);
        None
    }
}
