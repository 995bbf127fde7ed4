//! Quantifiers that the engines cannot take, because a function or an integer depends on their variables.
//!
//! Each is replaced by a Boolean symbol. Where that is true, the body holds for new constants.
//! Where it is false, the body fails for each of some instances, which `rounds` chooses.

use super::Decider;
use crate::budget::{self, Limited};
use crate::sorting::Arrange;
use crate::term::{Features, Interpretation, Op, Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// An existential quantifier that may have to be false, which makes it a universal one.
#[derive(Clone)]
pub struct Axiom {
    /// With the quantifiers directly inside it merged into it.
    pub quantifier: Term,
    /// The symbol that stands for it.
    pub proxy: Term,
    /// The values of the instances so far.
    pub instances: FxHashSet<Vec<Option<Term>>>,
}

impl Axiom {
    /// The instance for some values. The variables that get none stay bound.
    pub fn instance(&self, values: &[Option<Term>]) -> Limited<Term> {
        let symbols = self.quantifier.bound_symbols();
        let mut still_bound = Vec::new();
        let mut terms = Vec::new();
        for (symbol, value) in symbols.iter().zip(values) {
            let term = value.clone().unwrap_or_else(|| symbol.twin());
            if value.is_none() {
                still_bound.push(term.clone());
            }
            terms.push(term);
        }
        let mut body = self.quantifier.body().substitute(symbols, &terms)?;
        if !still_bound.is_empty() {
            still_bound.push(body);
            body = Term::new(Op::Exists, still_bound);
        }
        Ok(Term::any([self.proxy.clone(), body.negated()]))
    }
}

/// A formula, and whether it is wanted true or false where it occurs.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Occurrence {
    term: Term,
    truth: bool,
}

/// Terms that the engines can take, which are satisfiable if all those that were added are.
#[derive(Clone, Default)]
pub struct Grounding {
    pub terms: Vec<Term>,
    pub axioms: Vec<Axiom>,
    /// `None` for a quantifier that the engines can take.
    proxies: FxHashMap<Term, Option<Term>>,
    defined: FxHashSet<Occurrence>,
}

impl Grounding {
    /// Adds a formula.
    pub fn add(&mut self, decider: &mut Decider<'_>, formula: Term) -> Limited<()> {
        let mut pending = vec![formula];
        while let Some(formula) = pending.pop() {
            let mut quantifiers = Vec::new();
            let mut proxies = Vec::new();
            for occurrence in outermost_quantifiers(&formula) {
                let Some(proxy) = self.proxy(decider, &occurrence.term)? else { continue };
                quantifiers.push(occurrence.term.clone());
                proxies.push(proxy.clone());
                if !self.defined.insert(occurrence.clone()) {
                    continue;
                }
                let quantifier = merged(&occurrence.term);
                if occurrence.truth {
                    let constants: Vec<Term> = quantifier.bound_symbols().iter().map(Term::twin).collect();
                    let body = quantifier.body().substitute(quantifier.bound_symbols(), &constants)?;
                    pending.push(Term::any([proxy.negated(), body]));
                } else {
                    // The engines get what can be said without the functions.
                    self.terms.push(Term::any([proxy.clone(), occurrence.term.negated()]));
                    self.axioms.push(Axiom { quantifier, proxy, instances: FxHashSet::default() });
                }
            }
            self.terms.push(formula.substitute(&quantifiers, &proxies)?);
        }
        Ok(())
    }

    fn proxy(&mut self, decider: &mut Decider<'_>, quantifier: &Term) -> Limited<Option<Term>> {
        if !self.proxies.contains_key(quantifier) {
            let has_doubt = decider.problem(std::slice::from_ref(quantifier))?.has_doubt;
            self.proxies.insert(quantifier.clone(), has_doubt.then(|| Term::symbol("quantifier", Sort::Bool)));
        }
        Ok(self.proxies[quantifier].clone())
    }

    /// A model of the terms, in which each quantifier that was replaced has the value of its symbol.
    pub fn with_quantifiers(&self, mut model: Interpretation) -> Interpretation {
        for (quantifier, proxy) in &self.proxies {
            if let Some(proxy) = proxy {
                model.values.insert(quantifier.id(), model.value(proxy));
            }
        }
        model
    }

    /// The parts of the terms that have no variable which is bound around them, by age.
    pub fn ground_parts(&self) -> Vec<Term> {
        let mut parts = Term::parts(&self.terms, |_| true);
        parts.arrange_by_key(|part| part.id());
        let mut open: FxHashSet<&Term> = parts.iter().flat_map(|part| part.bound_symbols()).collect();
        for &part in &parts {
            if part.args().iter().any(|arg| open.contains(arg)) {
                open.insert(part);
            }
        }
        parts.into_iter().filter(|part| !open.contains(part)).cloned().collect()
    }
}

fn outermost_quantifiers(formula: &Term) -> Vec<Occurrence> {
    let mut found = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![(formula, true)];
    while let Some((term, truth)) = pending.pop() {
        budget::spend(30);
        if !term.has(Features::QUANTIFIER) || !seen.insert((term.id(), truth)) {
            continue;
        }
        match term.op() {
            Op::Exists => found.push(Occurrence { term: term.clone(), truth }),
            Op::Not => pending.push((term.body(), !truth)),
            Op::And | Op::Or => pending.extend(term.args().iter().map(|part| (part, truth))),
            _ => pending.extend(term.args().iter().flat_map(|arg| [(arg, true), (arg, false)])),
        }
    }
    found
}

fn merged(quantifier: &Term) -> Term {
    let mut args = Vec::new();
    let mut body = quantifier;
    loop {
        match body.op() {
            Op::Exists => args.extend_from_slice(body.bound_symbols()),
            Op::Not if *body.body().op() == Op::Not => body = body.body(),
            _ => break,
        }
        body = body.body();
    }
    args.push(body.clone());
    Term::new(Op::Exists, args)
}
