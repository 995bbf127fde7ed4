//! Replacing the atoms of a formula, and with that its variables.

use super::{Atom, Constraint, Formula, Graph, Node, RootConstraint};
use crate::algebra::{Poly, Var};
use crate::budget::{self, Limited};
use crate::cell::IndexedRoot;
use rustc_hash::FxHashMap;

/// Applies a replacement of atoms, once for each shared part.
struct Rewriter<'g> {
    graph: &'g Graph,
    replace: &'g mut dyn FnMut(Atom) -> Limited<Option<Formula>>,
    done: FxHashMap<Formula, Formula>,
}

impl Rewriter<'_> {
    fn apply(&mut self, formula: Formula) -> Limited<Formula> {
        budget::step(30)?;
        let node = formula.positive();
        if let Some(known) = self.done.get(&node) {
            return Ok(known.negated_if(formula.is_negated()));
        }
        let result = match self.graph.node(node) {
            Node::Atom(atom) => (self.replace)(*atom)?.unwrap_or(node),
            Node::And(parts) => {
                let mut rewritten = Vec::with_capacity(parts.len());
                for &part in parts {
                    let part = budget::deep(|| self.apply(part))?;
                    rewritten.push(part);
                    if part == Formula::FALSE {
                        break;
                    }
                }
                if rewritten == **parts { node } else { self.graph.and(rewritten) }
            }
            Node::Exists(vars, body) => self.graph.exists(vars, budget::deep(|| self.apply(*body))?),
        };
        self.done.insert(node, result);
        Ok(result.negated_if(formula.is_negated()))
    }
}

impl Graph {
    /// The formula with its atoms replaced; those for which `replace` gives nothing stay.
    pub fn rewrite(
        &self,
        formula: Formula,
        mut replace: impl FnMut(Atom) -> Limited<Option<Formula>>,
    ) -> Limited<Formula> {
        Rewriter { graph: self, replace: &mut replace, done: FxHashMap::default() }.apply(formula)
    }

    /// The formula with a new variable for each of the free `vars`, and those new variables.
    pub fn with_fresh_vars(&self, formula: Formula, vars: &[Var]) -> Limited<(Formula, Vec<Var>)> {
        let fresh: Vec<Var> = vars.iter().map(|&var| self.fresh_var(self.is_bool(var))).collect();
        let names: FxHashMap<Var, Var> = vars.iter().copied().zip(fresh.iter().copied()).collect();
        let name = |var: Var| names.get(&var).copied().unwrap_or(var);
        let renamed = self.rewrite(formula, |atom| {
            if !self.store().vars(atom.poly()).any(|var| names.contains_key(&var)) {
                return Ok(None);
            }
            Ok(Some(self.with_poly(atom, self.store().poly(atom.poly()).renamed(name), name)))
        })?;
        Ok((renamed, fresh))
    }

    /// An atom like this one about another polynomial, whose variables have these names.
    pub fn with_poly(&self, atom: Atom, poly: Poly, name: impl Fn(Var) -> Var) -> Formula {
        match atom {
            Atom::Sign(Constraint { signs, .. }) => self.compare(poly, signs),
            Atom::Root(RootConstraint { var, signs, root }) => {
                let root = IndexedRoot { poly: self.store().intern(poly), ..root };
                self.compare_root(RootConstraint { var: name(var), signs, root })
            }
        }
    }

    /// The formula with every occurrence of a Boolean variable made true where it is positive and
    /// false where it is negated. The result follows from the formula, whatever those stood for.
    pub fn weakened(&self, formula: Formula, var: Var) -> Formula {
        let mut occurrences = self.occurrences(formula);
        // A node is younger than its parts, so they come first.
        occurrences.sort_unstable();
        let mut done: FxHashMap<Formula, Formula> = FxHashMap::default();
        for occurrence in occurrences {
            let is_negated = occurrence.is_negated();
            let part = |part: &Formula| done[&part.negated_if(is_negated)].negated_if(is_negated);
            let result = match self.node(occurrence) {
                Node::Atom(_) if self.as_boolean(occurrence) == Some(var) => Formula::TRUE,
                Node::Atom(_) => occurrence,
                Node::And(parts) => self.and(parts.iter().map(part)).negated_if(is_negated),
                Node::Exists(vars, body) => self.exists(vars, part(body)).negated_if(is_negated),
            };
            done.insert(occurrence, result);
        }
        done[&formula]
    }
}
