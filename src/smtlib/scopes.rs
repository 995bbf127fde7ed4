//! Closing scopes, and what outlives them.

use super::fault::Outcome;
use super::session::{Entry, Session};
use super::symbols::{Meaning, Symbols};
use super::table::Lifetime;
use crate::sorting::Arrange;
use crate::term::{BoolTerm, Declaration, Features, Function, Op, Term};
use std::sync::Arc;

impl Session {
    /// Asserts what a recursive definition says. That lives as long as the definition does.
    pub(super) fn assert_axiom(&mut self, axiom: Term) -> Outcome<()> {
        self.hold_axiom(&axiom, self.lifetime())?;
        self.wake_axioms(&axiom)
    }

    /// Gives the solver an axiom. Its entry says how long it lives.
    fn hold_axiom(&mut self, axiom: &Term, lifetime: Lifetime) -> Outcome<()> {
        self.solver.assert(BoolTerm(axiom.clone()))?;
        self.record(Entry::Axiom(axiom.clone(), lifetime));
        Ok(())
    }

    /// The axiom of a recursive function, unless it is asserted.
    pub(super) fn dormant_axiom(&self, function: &Arc<Declaration>) -> Option<&Term> {
        let axiom = &self.dormant.iter().find(|dormant| Arc::ptr_eq(&dormant.function, function))?.axiom;
        let is_awake = self.entries.iter().any(|(_, entry)| matches!(entry, Entry::Axiom(own, _) if own == axiom));
        (!is_awake).then_some(axiom)
    }

    /// Asserts, for this scope, the dormant axioms of the functions that a term uses.
    pub(super) fn wake_axioms(&mut self, term: &Term) -> Outcome<()> {
        if self.dormant.is_empty() {
            return Ok(());
        }
        let mut pending = vec![term.clone()];
        while let Some(user) = pending.pop() {
            for part in Term::parts([&user], |part| part.has(Features::FUNCTION)) {
                if let Op::Apply(Function::Declared(function)) = part.op()
                    && let Some(axiom) = self.dormant_axiom(function).cloned()
                {
                    self.hold_axiom(&axiom, Lifetime::Scope(self.solver.depth()))?;
                    self.revive_constants(&axiom);
                    pending.push(axiom);
                }
            }
        }
        Ok(())
    }

    pub(super) fn pop(&mut self, count: u64) -> Outcome<()> {
        let dropped = self.solver.pop_many(count)?;
        let depth = self.solver.depth() + 1;
        self.symbols.forget_from(depth);
        self.close_entries(depth, dropped)
    }

    /// Names stay usable, as they do in z3. But the standard forgets them, so they may be declared
    /// anew, and a constant is no part of models and solution sets until it is used again.
    pub(super) fn reset_assertions(&mut self) -> Outcome<()> {
        let dropped = self.solver.constants().to_vec();
        self.solver.reset();
        // A recursive function must not outlive its axiom, nor a definition that may use one.
        let mut axioms = Vec::new();
        for (_, entry) in &self.entries {
            if let Entry::Axiom(axiom, Lifetime::Scope(_)) = entry {
                axioms.push(axiom);
            }
        }
        let is_declared =
            |symbol: &Term| dropped.contains(symbol) && axioms.iter().all(|axiom| axiom.args().first() != Some(symbol));
        self.symbols.functions.make_stale(|meanings| {
            axioms.is_empty() || matches!(&**meanings, [Meaning::Constant(symbol)] if is_declared(symbol))
        });
        self.symbols.sorts.table.make_stale(|_| true);
        self.carried_over.extend(dropped.iter().cloned());
        self.close_entries(0, dropped)
    }

    /// Drops the entries from `depth` on, and gives the solver back what is global.
    fn close_entries(&mut self, depth: u64, dropped: Vec<Term>) -> Outcome<()> {
        let mut axioms = Vec::new();
        while let Some((_, entry)) = self.entries.pop_if(|(added_at, _)| *added_at >= depth) {
            if let Entry::Axiom(axiom, Lifetime::Global) = entry {
                axioms.push(axiom);
            }
        }
        for axiom in axioms.into_iter().rev() {
            self.hold_axiom(&axiom, Lifetime::Global)?;
            self.revive_constants(&axiom);
            self.wake_axioms(&axiom)?;
        }
        for symbol in dropped {
            let meanings = symbol.name().and_then(|name| self.symbols.functions.taken(name));
            let is_own = |meaning: &Meaning| matches!(meaning, Meaning::Constant(own) if *own == symbol);
            if meanings.is_some_and(|meanings| meanings.iter().any(is_own)) {
                self.solver.declare(symbol);
            }
        }
        Ok(())
    }

    /// Gives the solver the constants from before a `reset-assertions` that a term uses.
    pub(super) fn revive_constants(&mut self, term: &Term) {
        if self.carried_over.is_empty() {
            return;
        }
        let mut used = term.free_symbols();
        used.retain(|symbol| self.carried_over.contains(symbol) && !self.solver.constants().contains(symbol));
        used.arrange_by_key(Term::id);
        for symbol in used {
            self.solver.declare(symbol);
        }
    }

    pub(super) fn reset(&mut self) {
        self.solver.reset();
        self.symbols = Symbols::default();
        self.entries.clear();
        self.carried_over.clear();
        self.dormant.clear();
        self.verdict = None;
        self.reset_options();
    }
}
