//! Classical CAD: every cell of one global projection is visited.

use super::{Goal, Lpcad, Outcome, Room, Task};
use crate::algebra::{PolyId, Var};
use crate::budget::{self, Limited, Stop};
use crate::caf::Tree;
use crate::cell::{Cover, Operator, Reason, global_projection, root_projection};
use crate::formula::{Atom, Formula, Node};
use rustc_hash::FxHashMap;

/// The projection in use.
pub(super) struct Global {
    levels: FxHashMap<Var, Vec<PolyId>>,
    operator: Operator,
    is_well_oriented: bool,
}

impl Lpcad<'_> {
    /// Tries McCallum's operator, and starts again with Hong's if lifting shows that it does not apply.
    pub(super) fn run_classical(&mut self, task: Task<'_>) -> Limited<Outcome> {
        let depth = self.point.depth();
        let cells = self.cells;
        // Each bound variable must belong to one quantifier, so that one order suits them all.
        let task = Task { formula: self.with_distinct_binders(task.formula)?, ..task };
        let order = [self.point.vars(), task.vars, &self.graph.bound_vars(task.formula)].concat();
        let mut polys = self.graph.polys(task.formula);
        for atom in self.graph.atoms(task.formula) {
            if let Atom::Root(constraint) = atom {
                polys.extend(root_projection(self.graph.store(), constraint.root.poly, constraint.var)?);
            }
        }
        let mut operator = Operator::McCallum;
        loop {
            let levels = global_projection(self.graph.store(), &polys, &order, operator)?;
            self.global = Some(Global { levels, operator, is_well_oriented: true });
            let outcome = self.descend(task);
            if self.global.take().is_none_or(|global| global.is_well_oriented) {
                return outcome;
            }
            self.point.truncate(depth);
            self.memory.clear();
            self.cells = cells;
            operator = Operator::Hong;
        }
    }

    /// Renames the bound variables, so that those of each block are sampled in the order of projection.
    fn with_distinct_binders(&mut self, formula: Formula) -> Limited<Formula> {
        let graph = self.graph;
        budget::check()?;
        let renamed = budget::deep(|| match graph.node(formula) {
            Node::And(parts) if graph.is_quantified(formula) => {
                Ok(graph.and(parts.iter().map(|&part| self.with_distinct_binders(part)).collect::<Limited<Vec<_>>>()?))
            }
            Node::Exists(vars, body) => {
                let (body, fresh) = graph.with_fresh_vars(*body, &self.ranked(vars))?;
                Ok(graph.exists(&fresh, self.with_distinct_binders(body)?))
            }
            _ => Ok(formula.positive()),
        })?;
        Ok(renamed.negated_if(formula.is_negated()))
    }

    pub(super) fn split_classically(&mut self, var: Var, above: Task<'_>) -> Limited<Outcome> {
        let polys = self.level_polys(var, above)?;
        let store = self.graph.store();
        let mut cover = Cover::default();
        let mut exists = false;
        while let Some(gap) = cover.gaps().first().cloned() {
            let sample = gap.sample(store, var)?;
            let span = self.between_roots(&polys, var, &sample)?;
            self.assign(var, &sample, Room::of(&span)?)?;
            let outcome = self.descend(above)?;
            exists |= outcome.settles(above);
            if exists && above.goal == Goal::Model {
                return Ok(outcome);
            }
            self.point.pop();
            cover.insert(span, outcome.tree)?;
        }
        let tree =
            if exists { Tree::Leaf(true) } else { Tree::stack(var, cover.into_minimal()?, self.keeps_cells(above))? };
        Ok(Outcome::new(tree, Reason::default()))
    }

    /// The polynomials whose roots split the line of `var`.
    fn level_polys(&mut self, var: Var, above: Task<'_>) -> Limited<Vec<PolyId>> {
        let Some(global) = &mut self.global else { return Ok(Vec::new()) };
        let mut polys = global.levels.get(&var).cloned().unwrap_or_default();
        let is_top = above.vars.is_empty() && !self.graph.is_quantified(above.formula);
        if global.operator == Operator::Hong || is_top {
            return Ok(polys);
        }
        let store = self.graph.store();
        // The list grows while it is read, since a derivative may be nullified in turn.
        let mut next = 0;
        while let Some(&poly) = polys.get(next) {
            next += 1;
            if !self.point.nullifies(poly, var)? {
                continue;
            }
            if !self.point.is_pinned() {
                global.is_well_oriented = false;
                return Err(Stop::GaveUp);
            }
            // Over a single point, the order of a nullified polynomial changes only at roots of its
            // partial derivatives (McCallum's delineating polynomial divides them).
            for other in store.vars(poly) {
                let factors = store.factors(store.derivative(poly, other)?)?.iter().map(|&(factor, _)| factor);
                let fresh: Vec<PolyId> = factors.filter(|f| store.degree(*f, var) > 0 && !polys.contains(f)).collect();
                polys.extend(fresh);
            }
        }
        Ok(polys)
    }
}
