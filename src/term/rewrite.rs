//! Walking terms and replacing their parts. Shared parts are visited once.

use super::{Features, Op, Term};
use crate::budget::{self, Limited};
use crate::sorting::Arrange;
use rustc_hash::{FxHashMap, FxHashSet};

struct Rewriter<F> {
    done: FxHashMap<u64, Term>,
    /// Makes the new term from the old one and its new arguments.
    rebuild: F,
}

impl<F: FnMut(&Term, Vec<Term>) -> Limited<Term>> Rewriter<F> {
    /// Terms that are older than `oldest` have nothing to replace.
    fn visit(&mut self, term: &Term, mut oldest: u64) -> Limited<Term> {
        budget::step(100)?;
        if let Some(known) = self.done.get(&term.id()) {
            return Ok(known.clone());
        }
        if term.id() < oldest || term.args().is_empty() {
            return Ok(term.clone());
        }
        // The copy of a binder gets symbols of its own, so it captures nothing that is put into it.
        for symbol in term.bound_symbols() {
            self.done.insert(symbol.id(), symbol.twin());
            oldest = oldest.min(symbol.id());
        }
        let args = term.args().iter().map(|arg| budget::deep(|| self.visit(arg, oldest)));
        let args = args.collect::<Limited<Vec<Term>>>()?;
        let result = (self.rebuild)(term, args)?;
        self.done.insert(term.id(), result.clone());
        Ok(result)
    }
}

impl Term {
    /// A quantifier or a root over symbols that may occur elsewhere too.
    pub fn binding(op: Op, symbols: &[Term], body: &Term) -> Limited<Term> {
        let mut args: Vec<Term> = symbols.iter().map(Term::twin).collect();
        args.push(body.substitute(symbols, &args)?);
        Ok(Term::new(op, args))
    }

    /// Another symbol with this one's name and sort.
    pub fn twin(&self) -> Term {
        Term::new(self.op().clone(), self.args())
    }

    /// The symbols that the term binds.
    pub fn bound_symbols(&self) -> &[Term] {
        match self.args() {
            [symbols @ .., _] if self.op().binds() => symbols,
            _ => &[],
        }
    }

    /// The last argument, in which a quantifier or a root binds its symbols.
    pub fn body(&self) -> &Term {
        self.args().last().unwrap_or(self)
    }

    /// The same operation on other arguments.
    pub fn with_args(&self, args: Vec<Term>) -> Term {
        if args == self.args() { self.clone() } else { Term::new(self.op().clone(), args) }
    }

    /// The term with `values` in the place of `parts`, which are symbols or other subterms.
    pub fn substitute(&self, parts: &[Term], values: &[Term]) -> Limited<Term> {
        let done = parts.iter().map(Term::id).zip(values.iter().cloned()).collect();
        let oldest = parts.iter().map(Term::id).min().unwrap_or(u64::MAX);
        Rewriter { done, rebuild: |term: &Term, args| Ok(term.with_args(args)) }.visit(self, oldest)
    }

    /// The term built anew from the inside out. `rebuild` gets each compound part with its new arguments.
    pub fn rewrite(&self, rebuild: impl FnMut(&Term, Vec<Term>) -> Limited<Term>) -> Limited<Term> {
        Rewriter { done: FxHashMap::default(), rebuild }.visit(self, 0)
    }

    /// The distinct parts of some terms, outer ones first. The arguments of a part are visited if `enters` says so.
    pub fn parts<'t>(terms: impl IntoIterator<Item = &'t Term>, enters: impl Fn(&Term) -> bool) -> Vec<&'t Term> {
        let mut parts = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending: Vec<&Term> = terms.into_iter().collect();
        pending.reverse();
        while let Some(term) = pending.pop() {
            budget::spend(30);
            if seen.insert(term.id()) {
                parts.push(term);
                if enters(term) {
                    pending.extend(term.args().iter().rev());
                }
            }
        }
        parts
    }

    /// The symbols that occur in the term and are not bound there.
    pub fn free_symbols(&self) -> Vec<Term> {
        let parts = Term::parts([self], |_| true);
        let bound: FxHashSet<&Term> = parts.iter().flat_map(|part| part.bound_symbols()).collect();
        parts.into_iter().filter(|part| part.name().is_some() && !bound.contains(part)).cloned().collect()
    }

    /// An innermost part that has one of these features.
    pub fn cause_of(&self, features: Features) -> Option<&Term> {
        let mut cause = Some(self).filter(|term| term.has(features))?;
        // An application says more than the symbols in it.
        while !matches!(cause.op(), Op::Apply(_) if Features::of(cause.op(), &[]).intersects(features))
            && let Some(inner) = cause.args().iter().rev().find(|arg| arg.has(features))
        {
            cause = inner;
        }
        Some(cause)
    }

    /// Whether the term is a polynomial in a symbol, with any terms that lack it as coefficients.
    pub fn is_polynomial_in(&self, symbol: &Term) -> bool {
        let mut parts = Term::parts([self], |part| part.id() > symbol.id());
        parts.arrange_by_key(|part| part.id());
        let mut users = FxHashSet::from_iter([symbol.id()]);
        for part in parts {
            if part.args().iter().any(|arg| users.contains(&arg.id())) {
                if !part.is_ring_operation() {
                    return false;
                }
                users.insert(part.id());
            }
        }
        true
    }

    /// Whether the term is a polynomial in its arguments.
    pub fn is_ring_operation(&self) -> bool {
        match self.op() {
            Op::Div => self.args()[1].as_number().is_some_and(|divisor| !divisor.is_zero()),
            op => matches!(op, Op::Add | Op::Neg | Op::Mul | Op::Pow(_)),
        }
    }
}
