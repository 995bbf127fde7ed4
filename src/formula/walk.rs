//! Reading a formula: its parts, atoms and variables. Shared parts are visited once.

use super::{Atom, Formula, Graph, Node};
use crate::algebra::{PolyId, Var};
use crate::budget;
use rustc_hash::FxHashSet;

impl Graph {
    /// The formulas that `root` reaches through `parts`, itself included, in depth-first order.
    fn reach(&self, root: Formula, mut parts: impl FnMut(Formula, &mut Vec<Formula>)) -> Vec<Formula> {
        let place = |formula: Formula| 2 * formula.index() + usize::from(formula.is_negated());
        let mut marks = self.marks.take();
        // A node is younger than its parts.
        marks.resize(marks.len().max(2 * root.index() + 2), false);
        let mut reached = Vec::new();
        let mut pending = vec![root];
        while let Some(formula) = pending.pop() {
            budget::spend(30);
            if !std::mem::replace(&mut marks[place(formula)], true) {
                reached.push(formula);
                let before = pending.len();
                parts(formula, &mut pending);
                pending[before..].reverse();
            }
        }
        for &formula in &reached {
            marks[place(formula)] = false;
        }
        self.marks.set(marks);
        reached
    }

    /// Every subformula, negated where it occurs under an odd number of negations.
    pub fn occurrences(&self, root: Formula) -> Vec<Formula> {
        self.reach(root, |formula, pending| {
            let parts = match self.node(formula) {
                Node::Atom(_) => &[],
                Node::And(parts) => &**parts,
                Node::Exists(_, body) => std::slice::from_ref(body),
            };
            pending.extend(parts.iter().map(|part| part.negated_if(formula.is_negated())));
        })
    }

    /// The parts of nested conjunctions; none for true.
    pub fn conjuncts(&self, root: Formula) -> Vec<Formula> {
        let parts = |formula: Formula| match self.node(formula) {
            Node::And(parts) if !formula.is_negated() => Some(parts),
            _ => None,
        };
        match parts(root) {
            None => vec![root],
            Some(direct) if direct.iter().all(|&part| parts(part).is_none()) => direct.to_vec(),
            Some(_) => {
                let mut all = self.reach(root, |formula, pending| pending.extend(parts(formula).into_iter().flatten()));
                all.retain(|&formula| parts(formula).is_none());
                all
            }
        }
    }

    /// The parts of nested disjunctions; none for false.
    pub fn disjuncts(&self, root: Formula) -> Vec<Formula> {
        self.conjuncts(!root).into_iter().map(|part| !part).collect()
    }

    /// The atoms, under quantifiers too. One that occurs with both polarities is listed twice.
    pub fn atoms(&self, root: Formula) -> impl Iterator<Item = Atom> + '_ {
        self.occurrences(root).into_iter().filter_map(|formula| self.as_atom(formula))
    }

    /// The distinct polynomials of the atoms.
    pub fn polys(&self, root: Formula) -> Vec<PolyId> {
        let mut polys: Vec<PolyId> = self.atoms(root).map(Atom::poly).collect();
        polys.sort_unstable();
        polys.dedup();
        polys
    }

    /// The bound variables, each after those that are bound around it.
    pub fn bound_vars(&self, root: Formula) -> Vec<Var> {
        let mut quantifiers = self.occurrences(root);
        // A node is younger than its parts.
        quantifiers.sort_unstable();
        let mut seen = FxHashSet::default();
        let blocks = quantifiers.into_iter().rev().filter_map(|formula| match self.node(formula) {
            Node::Exists(vars, _) => Some(vars),
            _ => None,
        });
        blocks.flatten().copied().filter(|&var| seen.insert(var)).collect()
    }

    /// Whether the formula has neither a quantifier nor a root.
    pub fn is_plain(&self, root: Formula) -> bool {
        let is_plain = |&formula: &Formula| matches!(self.node(formula), Node::And(_) | Node::Atom(Atom::Sign(_)));
        self.occurrences(root).iter().all(is_plain)
    }

    /// Whether the formula has a quantifier.
    pub fn is_quantified(&self, root: Formula) -> bool {
        self.occurrences(root).iter().any(|&formula| matches!(self.node(formula), Node::Exists(..)))
    }

    /// The free variables, ascending.
    pub fn free_vars(&self, root: Formula) -> &[Var] {
        let root = root.positive();
        if let Some(known) = self.free_vars.get(&root) {
            return known;
        }
        let mut vars = Vec::new();
        let outside_quantifiers = self.reach(root, |formula, pending| {
            if let Node::And(parts) = self.node(formula) {
                pending.extend(parts.iter().map(|part| part.positive()));
            }
        });
        for formula in outside_quantifiers {
            match self.node(formula) {
                Node::Atom(atom) => vars.extend(self.store().vars(atom.poly())),
                Node::And(_) => {}
                Node::Exists(bound, body) => {
                    vars.extend(budget::deep(|| self.free_vars(*body)).iter().filter(|var| !bound.contains(var)));
                }
            }
        }
        vars.sort_unstable();
        vars.dedup();
        self.free_vars.insert(root, vars.into())
    }

    /// Whether a variable is free in the formula.
    pub fn mentions(&self, formula: Formula, var: Var) -> bool {
        self.free_vars(formula).binary_search(&var).is_ok()
    }
}
