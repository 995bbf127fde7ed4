//! Explanations: literals that hold at the point, and under which a conflict stays one.
//!
//! Where the roots that matter have closed forms, the signs of a few polynomials suffice, and no
//! further projection is needed. Otherwise the explanation is a cell.

use super::feasible::{false_cell, first_violated, sort_by_cost};
use crate::algebra::{Poly, PolyId, Sign, Signs, Var};
use crate::budget::{Limited, Stop};
use crate::cell::{Bound, Cell, Cover, Cut, Point, Reason, project_cover};
use crate::formula::{Constraint, Formula, Graph, RootConstraint};

struct Explainer<'a, 'g> {
    graph: &'g Graph,
    point: &'a mut Point<'g>,
    literals: Vec<Formula>,
}

/// Literals that are true at the point, under which no value of `var` satisfies the `core`.
pub fn explain<'g>(graph: &'g Graph, point: &mut Point<'g>, var: Var, core: &[Formula]) -> Limited<Vec<Formula>> {
    let mut explainer = Explainer { graph, point, literals: Vec::new() };
    let constraints: Option<Vec<Constraint>> = core.iter().map(|&literal| graph.as_constraint(literal)).collect();
    if !constraints.as_deref().map_or(Ok(false), |constraints| explainer.by_closed_form(var, constraints))? {
        let cells = explainer.cover(var, core)?;
        let reason = project_cover(explainer.point, &cells)?;
        if constraints.is_some() && cells.iter().all(|cell| cell.has_linear_bounds(graph.store())) {
            // The order of roots of linear polynomials, and the sign of any polynomial at such a
            // root, follow from the signs of the leading coefficients and the resultants.
            reason.polys().try_for_each(|poly| explainer.keep_sign(poly))?;
        } else {
            explainer.describe_cell(reason)?;
        }
    }
    explainer.literals.retain(|&literal| literal != Formula::TRUE);
    Ok(explainer.literals)
}

impl Explainer<'_, '_> {
    fn sign_of(&mut self, poly: &Poly) -> Limited<Sign> {
        if poly.is_constant() {
            return Ok(poly.leading_sign());
        }
        Ok(poly.leading_sign() * self.point.sign(self.graph.store().intern(poly.clone()))?)
    }

    fn keep_sign(&mut self, poly: PolyId) -> Limited<()> {
        self.literals.push(self.graph.constrain(poly, self.point.sign(poly)?.into()));
        Ok(())
    }

    /// The rules for one quadratic, two linear bounds, or a linear equation and anything else.
    fn by_closed_form(&mut self, var: Var, core: &[Constraint]) -> Limited<bool> {
        let graph = self.graph;
        let store = self.graph.store();
        let is_linear = |c: Constraint| store.degree(c.poly, var) == 1;
        let is_bound = |c: Constraint| is_linear(c) && !matches!(c.signs, Signs::EQ | Signs::NE);
        match *core {
            [only] if store.degree(only.poly, var) == 2 => {
                let leading = store.poly(only.poly).coefficients(var).pop().unwrap_or_default();
                let sign = self.sign_of(&leading)?;
                if sign == Sign::Zero {
                    return Ok(false);
                }
                // The quadratic has the sign of its leading coefficient wherever it is not zero.
                let discriminant = if only.signs.contains(Sign::Zero) { Signs::LT } else { Signs::LE };
                self.literals.push(graph.compare(store.poly(only.poly).discriminant(var)?, discriminant));
                if only.signs != Signs::EQ {
                    self.literals.push(graph.compare(leading, sign.into()));
                }
                Ok(true)
            }
            [first, second] => {
                let solvable =
                    [[first, second], [second, first]].into_iter().find(|[e, _]| e.signs == Signs::EQ && is_linear(*e));
                let [pivot, other] = match solvable {
                    Some(pair) => pair,
                    None if is_bound(first) && is_bound(second) => [first, second],
                    None => return Ok(false),
                };
                let mut guards = Vec::new();
                let mut is_degenerate = false;
                let needs_sign =
                    pivot.signs != Signs::EQ || (store.degree(other.poly, var) % 2 == 1 && -other.signs != other.signs);
                let (poly, signs) = pivot.eliminated_with(other, var, store, |leading| {
                    let sign = self.sign_of(leading)?;
                    is_degenerate |= sign == Sign::Zero;
                    guards.push(graph.compare(leading.clone(), if needs_sign { sign.into() } else { Signs::NE }));
                    Ok(sign)
                })?;
                if !is_degenerate {
                    self.literals.extend(guards.into_iter().chain([graph.compare(poly, !signs)]));
                }
                Ok(!is_degenerate)
            }
            _ => Ok(false),
        }
    }

    /// Cells that cover the line of `var`, on each of which a literal of the core is false.
    fn cover(&mut self, var: Var, core: &[Formula]) -> Limited<Vec<Cell>> {
        let mut cover = Cover::default();
        let mut core = core.to_vec();
        sort_by_cost(self.graph, &mut core, var);
        while let Some(gap) = cover.cheapest_gap() {
            self.point.push(var, &gap.sample(self.graph.store(), var)?)?;
            let violated = first_violated(self.graph, self.point, &core)?
                .ok_or_else(|| Stop::impossible("a conflict leaves a value"))?;
            let cell = false_cell(self.graph, self.point, var, violated, Some(&gap))?;
            self.point.pop();
            cover.insert(cell.extent(), cell)?;
        }
        Ok(cover.into_minimal()?.into_iter().map(|(_, cell)| cell).collect())
    }

    /// Adds the bounds of a cell around the point on which the reason holds, from the top level down.
    fn describe_cell(&mut self, mut reason: Reason) -> Limited<()> {
        while let Some(level) = reason.polys().filter_map(|poly| self.point.poly_level(poly)).max() {
            let var = self.point.vars()[level - 1];
            let cell = Cell::around(self.point, var, reason, None)?;
            match (&cell.span.lower, &cell.span.upper) {
                (Cut::Below(section), _) => self.describe_bound(var, Signs::EQ, section)?,
                (lower, upper) => {
                    lower.bound().map_or(Ok(()), |bound| self.describe_bound(var, Signs::GT, bound))?;
                    upper.bound().map_or(Ok(()), |bound| self.describe_bound(var, Signs::LT, bound))?;
                }
            }
            reason = Reason::default();
            cell.project(self.point, &mut reason)?;
        }
        Ok(())
    }

    /// By Thom's lemma, the signs of a quadratic and its derivative place a variable among its
    /// roots. Such literals serve in any variable order, and are cheaper than those with roots.
    fn describe_bound(&mut self, var: Var, signs: Signs, bound: &Bound) -> Limited<()> {
        let store = self.graph.store();
        let poly = bound.root.poly;
        if store.degree(poly, var) > 2 {
            self.literals.push(self.graph.compare_root(RootConstraint { var, signs, root: bound.root }));
            return Ok(());
        }
        let has_two_roots = self.point.roots(poly, var)?.is_some_and(|roots| roots.len() == 2);
        let is_between = matches!((signs, bound.root.index), (Signs::GT, 1) | (Signs::LT, 2));
        let has_double_root =
            self.point.roots(poly, var)?.is_some_and(|roots| roots.iter().any(|root| root.multiplicity == 2));
        if (has_two_roots && !is_between) || (has_double_root && signs != Signs::EQ) {
            self.keep_sign(store.derivative(poly, var)?)?;
        }
        self.keep_sign(poly)
    }
}
