//! The steps of a conflict-driven search. The engine that owns the core runs the loop.

use super::analysis::Analysis;
use super::clauses::{Clauses, Merit};
use super::heap::Heap;
use super::restart::Restarts;
use super::trail::{Cause, Trail};
use super::{BoolVar, CHECKS_INVARIANTS, Journal, Lit, Origin};
use crate::formula::Formula;

/// The limit on learned clauses grows by its first value in so many reductions. Since it grows
/// without bound, the search stays complete though it forgets.
const REDUCTIONS_TO_DOUBLE: usize = 8;

/// A search over Boolean variables, to which a theory adds conflicts and evaluations.
pub struct Core {
    trail: Trail,
    clauses: Clauses,
    analysis: Analysis,
    heap: Heap,
    /// For each variable, whether [`Core::pick`] offers it.
    is_decidable: Vec<bool>,
    restarts: Restarts,
    /// How much of the trail the theory has seen.
    reported: usize,
    is_unsat: bool,
    conflicts: u32,
    first_clause_limit: usize,
    reductions: usize,
    /// The record for a proof, if one is kept. It must be there before the first variable is.
    pub journal: Option<Journal>,
}

impl Core {
    /// The search without variables. At first it keeps about `clause_limit` learned clauses, beside the best.
    pub fn new(clause_limit: usize) -> Core {
        Core {
            trail: Trail::default(),
            clauses: Clauses::default(),
            analysis: Analysis::default(),
            heap: Heap::new(),
            is_decidable: Vec::new(),
            restarts: Restarts::default(),
            reported: 0,
            is_unsat: false,
            conflicts: 0,
            first_clause_limit: clause_limit,
            reductions: 0,
            journal: None,
        }
    }

    /// A new variable, which [`Core::pick`] offers.
    pub fn new_var(&mut self) -> BoolVar {
        let var = self.new_passive_var(0.0);
        self.make_decidable(var);
        var
    }

    /// A new variable with an activity to start from, which is not offered until it is made decidable.
    pub fn new_passive_var(&mut self, activity: f64) -> BoolVar {
        self.clauses.grow();
        self.analysis.grow();
        self.heap.grow(activity);
        self.is_decidable.push(false);
        self.trail.new_var()
    }

    /// Tells the journal, if there is one, what a variable stands for.
    pub fn name(&mut self, var: BoolVar, formula: impl FnOnce() -> Formula) {
        if let Some(journal) = &mut self.journal {
            journal.name(var, formula());
        }
    }

    /// Tells the journal, if there is one, of a clause.
    #[inline]
    pub fn record(&mut self, lits: &[Lit], origin: impl FnOnce() -> Origin) {
        if let Some(journal) = &mut self.journal {
            journal.record(lits, origin());
        }
    }

    /// Has [`Core::pick`] offer a variable from now on.
    pub fn make_decidable(&mut self, var: BoolVar) {
        self.is_decidable[var.index()] = true;
        self.heap.insert(var);
    }

    /// The value of a literal.
    #[inline]
    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.trail.value(lit)
    }

    /// The number of open decisions.
    pub fn level(&self) -> usize {
        self.trail.level()
    }

    /// Whether the clauses are known to contradict each other.
    pub fn is_unsat(&self) -> bool {
        self.is_unsat
    }

    /// Adds a clause for good, at level 0.
    pub fn add_clause(&mut self, mut lits: Vec<Lit>) {
        if CHECKS_INVARIANTS {
            assert_eq!(self.level(), 0);
        }
        lits.sort_unstable();
        lits.dedup();
        let is_tautology = lits.windows(2).any(|pair| pair[0] == !pair[1]);
        if is_tautology || lits.iter().any(|&lit| self.value(lit) == Some(true)) {
            return;
        }
        self.record(&lits, || Origin::Given);
        lits.retain(|&lit| self.value(lit).is_none());
        match lits[..] {
            [] => self.is_unsat = true,
            [only] => self.trail.assign(only, 0, Cause::Decision),
            _ => {
                self.clauses.attach(&lits, Merit::GIVEN);
            }
        }
    }

    /// Assigns the literals that clauses force. Returns a clause whose literals are all false, if one comes up.
    pub fn propagate(&mut self) -> Option<Vec<Lit>> {
        let conflict = self.clauses.propagate(&mut self.trail)?;
        self.clauses.mark_used(conflict, self.conflicts);
        Some(self.clauses.lits(conflict).to_vec())
    }

    /// Opens a level for a decision of the theory.
    pub fn open_level(&mut self) {
        self.trail.open_level();
    }

    /// Opens a level on which an unassigned literal is true.
    pub fn decide(&mut self, lit: Lit) {
        self.trail.open_level();
        self.trail.assign(lit, self.level(), Cause::Decision);
    }

    /// Records that the theory's decisions up to `level` make an unassigned literal true.
    pub fn evaluate(&mut self, lit: Lit, level: usize) {
        self.trail.assign(lit, level, Cause::Evaluation);
    }

    /// Records that in the theory an unassigned literal follows from some false ones.
    pub fn imply(&mut self, lit: Lit, premises: &[Lit]) {
        if CHECKS_INVARIANTS {
            assert!(premises.iter().all(|&premise| self.value(premise) == Some(false)));
        }
        if let Some(journal) = &mut self.journal {
            journal.record(&[premises, &[lit]].concat(), Origin::Lemma(Vec::new()));
        }
        self.trail.imply(lit, premises);
    }

    /// The next true literal that the theory has not seen.
    #[inline]
    pub fn next_unreported(&mut self) -> Option<Lit> {
        let lit = *self.trail.lits().get(self.reported)?;
        self.reported += 1;
        Some(lit)
    }

    /// Takes back all levels above `level`.
    pub fn backtrack(&mut self, level: usize) {
        let unchanged = self.trail.backtrack(level, |var| {
            if self.is_decidable[var.index()] {
                self.heap.insert(var);
            }
        });
        self.clauses.rewind(unchanged);
        self.reported = self.reported.min(unchanged);
    }

    /// Learns from a clause that follows from the others and whose literals are all false, and goes
    /// back to where the learned clause has an unassigned literal. If it has several, because one
    /// decision of the theory made them all false, returns the one that must be decided true next.
    pub fn learn(&mut self, conflict: &[Lit]) -> Option<Lit> {
        if CHECKS_INVARIANTS {
            assert!(conflict.iter().all(|&lit| self.value(lit) == Some(false)));
        }
        self.conflicts = self.conflicts.wrapping_add(1);
        // A theory may notice a conflict some levels after it arose.
        let level = conflict.iter().map(|lit| self.trail.level_of(lit.var())).max().unwrap_or(0);
        self.backtrack(level);
        if level == 0 {
            self.is_unsat = true;
            return None;
        }
        self.analysis.run(conflict, self.conflicts, &self.trail, &mut self.clauses);
        for &var in &self.analysis.lesson.involved {
            self.heap.bump(var);
        }
        self.heap.decay();
        self.apply_lesson()
    }

    /// Stores the learned clause and jumps back. Its first two literals are the last to have
    /// become false, so they are the right ones to watch.
    fn apply_lesson(&mut self) -> Option<Lit> {
        let lesson = &self.analysis.lesson;
        if let Some(journal) = &mut self.journal {
            journal.record(&lesson.lits, Origin::Learned);
        }
        let first = lesson.lits[0];
        let Some(second) = lesson.lits.get(1) else {
            self.backtrack(0);
            self.trail.assign(first, 0, Cause::Decision);
            return None;
        };
        let level_of = |lit: &Lit| self.trail.level_of(lit.var());
        let levels = lesson.lits.chunk_by(|a, b| level_of(a) == level_of(b)).count();
        // A split is worth less than its levels suggest, since it forces nothing.
        let glue = (levels + lesson.latest / 2) as u32;
        self.restarts.note_glue(glue);
        let clause = self.clauses.attach(&lesson.lits, Merit { glue, used_at: self.conflicts });
        if lesson.latest > 1 {
            self.backtrack(self.level() - 1);
            return Some(first);
        }
        let target = level_of(second);
        self.backtrack(target);
        self.trail.assign(first, target, Cause::Clause(clause));
        None
    }

    /// The variables that took part in the last conflict above level 0.
    pub fn involved(&self) -> &[BoolVar] {
        &self.analysis.lesson.involved
    }

    /// Lets [`Core::pick`] offer a decidable variable again.
    pub fn offer(&mut self, var: BoolVar) {
        if self.is_decidable[var.index()] {
            self.heap.insert(var);
        }
    }

    /// The most active unassigned variable, with the value that it last had.
    pub fn pick(&mut self) -> Option<Lit> {
        loop {
            let lit = self.trail.phase(self.heap.pop()?);
            if self.value(lit).is_none() {
                return Some(lit);
            }
        }
    }

    /// Raises the activity of a variable.
    pub fn bump(&mut self, var: BoolVar) {
        self.heap.bump(var);
    }

    fn has_too_many_clauses(&self) -> bool {
        let growth = self.first_clause_limit * self.reductions / REDUCTIONS_TO_DOUBLE;
        self.clauses.forgettable() >= self.first_clause_limit + growth
    }

    /// Whether it is time for [`Core::restart`].
    pub fn wants_restart(&self) -> bool {
        self.restarts.is_due() || self.has_too_many_clauses()
    }

    /// Goes back to level 0, and forgets half of the learned clauses if there are too many. Tells whether it forgot.
    pub fn restart(&mut self) -> bool {
        self.backtrack(0);
        self.restarts.start_run();
        if !self.has_too_many_clauses() {
            return false;
        }
        self.reductions += 1;
        self.clauses.reduce(&self.trail);
        true
    }

    /// For each variable, whether it is in a clause or has a value.
    pub fn variables_in_use(&self) -> Vec<bool> {
        let mut in_use = vec![false; self.is_decidable.len()];
        for lit in self.clauses.all_lits().chain(self.trail.lits().iter().copied()) {
            in_use[lit.var().index()] = true;
        }
        in_use
    }
}
