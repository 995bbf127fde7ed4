//! The assignment, as a trail of decisions and what follows from them.

use super::{BoolVar, Lit};
use crate::budget;
use smallvec::SmallVec;

/// Where a clause is stored.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct ClauseId(pub u32);

/// Why a literal is true.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cause {
    /// It is a decision, or holds at level 0, where causes are never looked at.
    Decision,
    /// All other literals of this clause are false.
    Clause(ClauseId),
    /// The theory's values make it true. Its level is that of the last value that it needs.
    Evaluation,
    /// The theory says so, because the literals that are kept as its premises are false.
    Premises,
}

#[derive(Clone, Copy)]
struct VarState {
    level: u32,
    cause: Cause,
    /// The value that it had last.
    phase: bool,
}

/// The true literals in order. Each comes after the literals of its cause. Levels ascend, except
/// that an evaluation may belong to a lower level than the literals around it.
#[derive(Default)]
pub(super) struct Trail {
    values: Vec<Option<bool>>,
    vars: Vec<VarState>,
    lits: Vec<Lit>,
    /// Where each level starts.
    starts: Vec<usize>,
    /// For each variable, its premises when it last had that cause.
    premises: Vec<SmallVec<[Lit; 4]>>,
}

impl Trail {
    /// A new variable without a value.
    pub fn new_var(&mut self) -> BoolVar {
        self.values.extend([None; 2]);
        self.premises.push(SmallVec::new());
        self.vars.push(VarState { level: 0, cause: Cause::Decision, phase: false });
        BoolVar(self.vars.len() as u32 - 1)
    }

    /// The true literals, in order.
    #[inline]
    pub fn lits(&self) -> &[Lit] {
        &self.lits
    }

    /// The value of a literal.
    #[inline]
    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.values[lit.index()]
    }

    /// The number of open decisions.
    #[inline]
    pub fn level(&self) -> usize {
        self.starts.len()
    }

    /// The level of an assigned variable.
    #[inline]
    pub fn level_of(&self, var: BoolVar) -> usize {
        self.vars[var.index()].level as usize
    }

    /// Why an assigned variable has its value.
    #[inline]
    pub fn cause(&self, var: BoolVar) -> Cause {
        self.vars[var.index()].cause
    }

    /// The literal of a variable that was true last.
    pub fn phase(&self, var: BoolVar) -> Lit {
        var.lit(self.vars[var.index()].phase)
    }

    /// Makes an unassigned literal true.
    #[inline]
    pub fn assign(&mut self, lit: Lit, level: usize, cause: Cause) {
        if super::CHECKS_INVARIANTS {
            assert!(self.value(lit).is_none() && level <= self.level());
        }
        self.values[lit.index()] = Some(true);
        self.values[(!lit).index()] = Some(false);
        self.vars[lit.var().index()] = VarState { level: level as u32, cause, phase: !lit.is_negated() };
        self.lits.push(lit);
    }

    /// Makes an unassigned literal true, because some others are false.
    pub fn imply(&mut self, lit: Lit, premises: &[Lit]) {
        self.premises[lit.var().index()] = SmallVec::from_slice(premises);
        self.assign(lit, self.level(), Cause::Premises);
    }

    /// The false literals that imply the value of a variable whose cause is [`Cause::Premises`].
    pub fn premises(&self, var: BoolVar) -> &[Lit] {
        &self.premises[var.index()]
    }

    /// Starts the next level.
    pub fn open_level(&mut self) {
        self.starts.push(self.lits.len());
    }

    /// Takes back all levels above `level`, and tells `freed` of each variable that loses its
    /// value. Returns how much of the trail is as it was.
    pub fn backtrack(&mut self, level: usize, mut freed: impl FnMut(BoolVar)) -> usize {
        let Some(&start) = self.starts.get(level) else { return self.lits.len() };
        budget::spend(12 * (self.lits.len() - start));
        let mut kept = start;
        for index in start..self.lits.len() {
            let lit = self.lits[index];
            // An atom that was made late can have been evaluated by earlier values.
            if self.level_of(lit.var()) <= level {
                self.lits[kept] = lit;
                kept += 1;
            } else {
                self.values[lit.index()] = None;
                self.values[(!lit).index()] = None;
                freed(lit.var());
            }
        }
        self.lits.truncate(kept);
        self.starts.truncate(level);
        start
    }
}
