//! Variables that stand for terms, and where their definitions go.
//!
//! A definition that depends on no bound variable, and always has a solution, is a conjunct of the
//! whole problem. Any other is bound around each atom that uses it.
//!
//! There, an unknown function cannot be expressed: that would take a quantifier over functions.
//! So such an atom is *in doubt* wherever the function matters. It is lowered with both readings,
//! and `problem` picks one: either the function is 0, or the atom has whichever truth value helps.

use super::{Application, Lowering, Scaled};
use crate::algebra::Var;
use crate::budget::{self, Limited};
use crate::formula::{Formula, Graph};
use crate::sorting::Arrange;
use rustc_hash::FxHashSet;

/// Where a definition goes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Problem,
    Atom,
}

#[derive(Clone)]
pub(super) struct Definition {
    pub formula: Formula,
    pub place: Place,
    /// Where the value is not the one that the formula gives, or may not be.
    pub doubt: Formula,
    /// The variables that the value needs, even if they have cancelled out of the formula.
    pub inputs: Vec<Var>,
    pub application: Option<Application>,
}

/// Two Boolean variables in the atoms that may be in doubt.
#[derive(Clone, Copy)]
pub(super) struct Doubt {
    /// While it is false, unknown functions are 0. While it is true, an atom in doubt is `outcome`.
    pub switch: Var,
    /// Stands for any truth value, a different one at each use.
    pub outcome: Var,
}

impl Lowering {
    /// The place for a definition that always has a solution, and mentions these variables.
    pub(super) fn place_for(&self, vars: &[Var]) -> Place {
        if vars.iter().any(|var| self.bound.contains(var)) { Place::Atom } else { Place::Problem }
    }

    pub(super) fn define(&mut self, var: Var, definition: Definition) {
        if definition.place == Place::Atom {
            self.bound.insert(var);
        }
        self.definitions.insert(var, definition);
    }

    /// The definitions for one place that some variables need, each after those that it needs itself.
    pub(super) fn needed(&self, graph: &Graph, mut pending: Vec<Var>, place: Place) -> Vec<(Var, Definition)> {
        let mut needed = Vec::new();
        let mut seen = FxHashSet::default();
        while let Some(var) = pending.pop() {
            budget::spend(30);
            if let Some(definition) = self.definitions.get(&var)
                && definition.place == place
                && seen.insert(var)
            {
                pending.extend(graph.free_vars(definition.formula));
                pending.extend(&definition.inputs);
                needed.push((var, definition.clone()));
            }
        }
        needed.arrange_by_key(|(var, _)| *var);
        needed
    }

    /// An atom about some values, with the definitions that are bound around it.
    pub(super) fn enclosed(&mut self, graph: &Graph, atom: Formula, values: &[&Scaled]) -> Limited<Formula> {
        if self.bound.is_empty() {
            return Ok(atom);
        }
        let needed = self.needed(graph, values.iter().flat_map(|value| value.vars()).collect(), Place::Atom);
        if needed.is_empty() {
            return Ok(atom);
        }
        // Doubt about a value covers all that is computed from it, such as whether a root of it exists.
        let mut parts = vec![atom];
        for (_, definition) in needed.iter().rev() {
            if definition.doubt != Formula::FALSE {
                parts = vec![self.unless_in_doubt(graph, definition.doubt, graph.and(parts))];
            }
            parts.push(definition.formula);
        }
        let vars: Vec<Var> = needed.iter().map(|(var, _)| *var).collect();
        let (body, vars) = graph.with_fresh_vars(graph.and(parts), &vars)?;
        Ok(graph.exists(&vars, body))
    }

    /// A formula that is `certain`, but in doubt where a condition holds.
    pub(super) fn unless_in_doubt(&mut self, graph: &Graph, condition: Formula, certain: Formula) -> Formula {
        let fresh = || Doubt { switch: graph.fresh_var(true), outcome: graph.fresh_var(true) };
        let doubt = *self.doubt.get_or_insert_with(fresh);
        graph.ite(graph.and([condition, graph.boolean(doubt.switch)]), graph.boolean(doubt.outcome), certain)
    }
}
