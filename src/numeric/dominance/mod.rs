//! Refuting a model with a large linear part, such as a discretised differential equation whose
//! coefficients depend on a few bounded parameters.
//!
//! Contraction cannot start on such a system, since every equation has several unbounded unknowns.
//! Linear algebra bounds them all at once. What is left is small, and intervals can then refute it.

mod comparison;
mod definitions;
mod differences;

use super::contraction::{Contractor, Sides, is_bound, joined};
use crate::algebra::{Interval, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Atom, Formula, Graph};
use rustc_hash::FxHashSet;

/// The fewest equations of a system. Substitution does as well on fewer.
const LEAST_EQUATIONS: usize = 4;
/// A formula with more conjuncts than this for each equation is not mostly a linear system.
const CONJUNCTS_PER_EQUATION: usize = 2;
/// The slices into which shaving cuts a side. Two would only separate its signs.
const SLICES: usize = 4;
/// How often shaving goes through all variables.
const SHAVING_ROUNDS: usize = 3;

/// Whether this method shows that a formula without quantifiers or roots has no solution.
pub fn is_refuted_by_dominance(graph: &Graph, formula: Formula) -> Limited<bool> {
    // A quotient is defined by the alternatives that its divisor is zero, and that an equation holds.
    let is_equation = |part: Formula| graph.disjuncts(part).into_iter().all(|case| graph.is_equation(case));
    let conjuncts = graph.conjuncts(formula);
    let equation_count = conjuncts.iter().filter(|&&part| is_equation(part)).count();
    if equation_count < LEAST_EQUATIONS || equation_count * CONJUNCTS_PER_EQUATION < conjuncts.len() {
        return Ok(false);
    }
    let bounds = graph.and(conjuncts.iter().copied().filter(|&part| is_bound(graph, part)));
    let Some(bounded) = Region::around(graph, bounds)?.map(|region| region.bounded_vars()) else { return Ok(true) };
    if bounded.is_empty() {
        return Ok(false);
    }

    // Other disjunctions are left out, since contraction copies the whole box for each of their parts.
    let kept = conjuncts.into_iter().filter(|&part| graph.as_constraint(part).is_some() || is_equation(part));
    let named = differences::with_named_differences(graph, graph.and(kept))?;
    let Some(mut region) = Region::around(graph, named)? else { return Ok(true) };
    let settled = region.settled(named)?;
    let equations = definitions::unfolded(graph, settled, &region, &bounded)?;
    let Some(system) = comparison::bounded_system(&equations, &region)? else { return Ok(false) };

    let mut unknowns = FxHashSet::default();
    let mut sources = FxHashSet::default();
    for row in system {
        let place = region.contractor.place(row.unknown);
        let side = &mut region.sides[place];
        *side = Interval { lower: side.lower.max(-row.bound), upper: side.upper.min(row.bound) };
        if side.lower > side.upper {
            return Ok(true);
        }
        unknowns.insert(row.unknown);
        sources.extend(equations[row.equation].sources.iter().copied());
    }
    if !region.contractor.tighten(settled, &mut region.sides)? {
        return Ok(true);
    }
    // The system has said all that intervals can hear, and would only slow them down.
    let is_outside =
        |part: &Formula| !sources.contains(part) && !graph.free_vars(*part).iter().any(|var| unknowns.contains(var));
    region.is_shaved_away(graph.and(graph.conjuncts(settled).into_iter().filter(is_outside)))
}

/// A box that holds all solutions.
struct Region<'g> {
    contractor: Contractor<'g>,
    sides: Sides,
}

impl<'g> Region<'g> {
    /// The box that contraction finds; `None` if it finds that there is no solution.
    fn around(graph: &'g Graph, formula: Formula) -> Limited<Option<Region<'g>>> {
        let contractor = Contractor { graph, vars: graph.free_vars(formula) };
        let mut sides = vec![Interval::ALL; contractor.vars.len()];
        Ok(contractor.tighten(formula, &mut sides)?.then_some(Region { contractor, sides }))
    }

    fn side(&self, var: Var) -> Interval {
        self.sides[self.contractor.place(var)]
    }

    fn is_nonzero(&self, var: Var) -> bool {
        self.side(var).lower > 0.0 || self.side(var).upper < 0.0
    }

    /// The variables with finite sides, ascending.
    fn bounded_vars(&self) -> Vec<Var> {
        self.contractor.vars.iter().copied().filter(|&var| self.side(var).is_finite()).collect()
    }

    /// The formula without the atoms that have one truth value on the whole box.
    fn settled(&self, formula: Formula) -> Limited<Formula> {
        let graph = self.contractor.graph;
        graph.rewrite(formula, |atom| {
            let Atom::Sign(constraint) = atom else { return Ok(None) };
            budget::spend(40 * graph.store().poly(constraint.poly).terms().len());
            let values = graph.store().enclose(constraint.poly, |power| self.side(power.var).tight_pow(power.exponent));
            Ok(values.sign().map(|sign| Signs::from(sign).implies(constraint.signs).into()))
        })
    }

    /// Cuts each side into slices, contracts each, and keeps the hull of what is left. True if nothing is.
    fn is_shaved_away(&mut self, formula: Formula) -> Limited<bool> {
        for _ in 0..SHAVING_ROUNDS {
            for &var in self.contractor.graph.free_vars(formula) {
                let side = self.side(var);
                if !(side.upper - side.lower).is_finite() {
                    continue;
                }
                let place = self.contractor.place(var);
                let mut hull: Option<Sides> = None;
                let mut lower = side.lower;
                for left in (1..=SLICES).rev() {
                    // Each slice starts where the last ended, so rounding leaves no gap.
                    let cut = lower + (side.upper - lower) / left as f64;
                    let upper = if left == 1 { side.upper } else { cut.min(side.upper) };
                    let mut slice = self.sides.clone();
                    slice[place] = Interval { lower, upper };
                    if self.contractor.tighten(formula, &mut slice)? {
                        hull = Some(joined(slice, hull.as_ref()));
                    }
                    lower = upper;
                }
                let Some(hull) = hull else { return Ok(true) };
                self.sides = hull;
            }
        }
        Ok(false)
    }
}
