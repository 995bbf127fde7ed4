//! What the variables of a proof stand for, and the axioms that say so.

use super::claim::{Claim, Rule};
use crate::algebra::{Poly, Signs, Var};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Formula, Graph};
use crate::lower::Scaled;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

/// A function.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Head {
    /// A function or a constant of the script.
    Declared(Rc<str>),
    Quotient,
    Radical(u32),
}

/// What a variable stands for. `docs/proofs.md` has the meanings.
#[derive(PartialEq, Eq, Hash)]
pub enum Meaning {
    Bound(usize),
    /// It stands in for the bound symbol with this number until that gets its place.
    Pending(u64),
    Apply(Head, Vec<Scaled>),
    /// A Boolean constant, which the searches know as such.
    Boolean(Rc<str>),
    Choice(Formula, Scaled, Scaled),
    Witness(Formula, Var),
}

/// For which functions it is said that equal arguments give equal values. Few proofs need that of quotients and roots.
#[derive(Clone, Copy, PartialEq)]
pub enum Congruence {
    Declared,
    All,
}

/// All variables of a graph.
pub struct Variables<'g> {
    pub graph: &'g Graph,
    meanings: RefCell<Vec<Rc<Meaning>>>,
    vars: RefCell<FxHashMap<Rc<Meaning>, Var>>,
}

impl<'g> Variables<'g> {
    /// For a graph that gets its variables from here alone.
    pub fn new(graph: &'g Graph) -> Variables<'g> {
        Variables { graph, meanings: RefCell::default(), vars: RefCell::default() }
    }

    pub fn meaning(&self, var: Var) -> Rc<Meaning> {
        self.meanings.borrow()[var.index()].clone()
    }

    /// Whether none of these variables belongs to a quantifier.
    pub fn are_ground(&self, vars: &[Var]) -> bool {
        vars.iter().all(|&var| !matches!(*self.meaning(var), Meaning::Bound(_) | Meaning::Pending(_)))
    }

    /// The variable with a meaning. It gives up on a function of a bound variable.
    pub fn var(&self, meaning: Meaning) -> Limited<Var> {
        if let Meaning::Apply(_, args) = &meaning
            && !args.iter().all(|arg| self.are_ground(&arg.poly.vars()))
        {
            return Err(Stop::GaveUp);
        }
        Ok(*self.vars.borrow_mut().entry(Rc::new(meaning)).or_insert_with_key(|meaning| {
            self.meanings.borrow_mut().push(meaning.clone());
            self.graph.fresh_var(matches!(**meaning, Meaning::Boolean(_)))
        }))
    }

    fn equal(&self, first: &Scaled, second: &Scaled) -> Formula {
        self.graph.compare(first.minus(second), Signs::EQ)
    }

    fn definition(&self, var: Var) -> Limited<Option<Formula>> {
        let graph = self.graph;
        let value = Scaled::var(var);
        Ok(Some(match &*self.meaning(var) {
            Meaning::Choice(condition, first, second) => {
                graph.ite(*condition, self.equal(&value, first), self.equal(&value, second))
            }
            Meaning::Apply(Head::Quotient, args) => graph
                .or([graph.compare(args[1].poly.clone(), Signs::EQ), self.equal(&value.times(&args[1])?, &args[0])]),
            Meaning::Apply(Head::Radical(degree), args) => {
                let is_root = self.equal(&Scaled::new(Poly::var(var).pow(*degree)?, 1.into()), &args[0]);
                let is_principal = graph.and([is_root, graph.compare(Poly::var(var), Signs::GE)]);
                if degree % 2 == 1 {
                    is_root
                } else {
                    graph.or([graph.compare(args[0].poly.clone(), Signs::LT), is_principal])
                }
            }
            _ => return Ok(None),
        }))
    }

    /// What is known about the variables of a formula, and about those that this brings in.
    pub fn axioms(&self, formula: Formula, congruence: Congruence) -> Limited<Vec<Claim>> {
        let graph = self.graph;
        let mut claims = Vec::new();
        let mut applications: FxHashMap<Head, Vec<(Var, Vec<Scaled>)>> = FxHashMap::default();
        let mut pending: BTreeSet<Var> = graph.free_vars(formula).iter().copied().collect();
        // A meaning mentions only older variables.
        while let Some(var) = pending.pop_last() {
            if let Some(definition) = self.definition(var)? {
                pending.extend(graph.free_vars(definition).iter().filter(|&&other| other < var));
                claims.push(Claim::new([definition], Rule::Definition(var)));
            }
            let Meaning::Apply(head, args) = &*self.meaning(var) else { continue };
            if args.is_empty() || (congruence == Congruence::Declared && !matches!(head, Head::Declared(_))) {
                continue;
            }
            pending.extend(args.iter().flat_map(|arg| arg.poly.vars()));
            let alike = applications.entry(head.clone()).or_default();
            for (other, other_args) in alike.iter() {
                budget::step(200)?;
                let mut clause: Vec<Formula> =
                    args.iter().zip(other_args).map(|(own, other)| !self.equal(own, other)).collect();
                clause.push(self.equal(&Scaled::var(var), &Scaled::var(*other)));
                claims.push(Claim::new(clause, Rule::Congruence(var, *other)));
            }
            alike.push((var, args.clone()));
        }
        Ok(claims)
    }
}
