//! The values that some constraints leave for their only unassigned variable.
//!
//! The feasible set is never built. A value is tried, and each constraint that it violates rules
//! out an interval around it, so only the roots of violated constraints are computed.

use crate::algebra::{Real, Signs, Var};
use crate::budget::{self, Limited};
use crate::cell::{Cell, Cover, Gap, Point, Reason, Span};
use crate::formula::{Atom, Formula, Graph};
use crate::sorting::Arrange;

/// The result of a search for a value.
pub enum Feasibility {
    /// A value that satisfies every constraint, and whether equations allow few others.
    Witness { value: Real, is_forced: bool },
    /// Some of the constraints, which together leave no value.
    Empty(Vec<Formula>),
}

/// The first of the literals that is false at the point.
pub fn first_violated(graph: &Graph, point: &mut Point<'_>, literals: &[Formula]) -> Limited<Option<Formula>> {
    for &literal in literals {
        if graph.as_atom(literal).map_or(Ok(true), |atom| atom.holds(point))? == literal.is_negated() {
            return Ok(Some(literal));
        }
    }
    Ok(None)
}

/// The cell around the last coordinate on which a literal stays false.
pub fn false_cell(
    graph: &Graph,
    point: &mut Point<'_>,
    var: Var,
    literal: Formula,
    gap: Option<&Gap>,
) -> Limited<Cell> {
    let mut reason = Reason::closed();
    graph.as_atom(literal).map_or(Ok(()), |atom| atom.explain(literal.is_negated(), point, &mut reason))?;
    Cell::around(point, var, reason, gap.and_then(|gap| gap.section(graph.store(), var)))
}

/// Sorts literals so that the first violated one has the cheapest explanation.
pub fn sort_by_cost(graph: &Graph, literals: &mut [Formula], var: Var) {
    literals.arrange_by_key(|&literal| {
        let poly = graph.as_atom(literal).map(Atom::poly);
        (!graph.is_equation(literal), poly.map(|poly| graph.store().complexity(poly, var)))
    });
}

/// Looks for a value of `var`, starting with a `guess` that satisfies the first `verified` literals.
pub fn search(
    graph: &Graph,
    point: &mut Point<'_>,
    var: Var,
    literals: &[Formula],
    guess: &Real,
    verified: usize,
) -> Limited<Feasibility> {
    let is_forced = literals.iter().any(|&literal| graph.is_equation(literal));
    point.push(var, guess)?;
    let is_violated = first_violated(graph, point, &literals[verified..])?.is_some();
    point.pop();
    if !is_violated {
        return Ok(Feasibility::Witness { value: guess.clone(), is_forced });
    }
    let mut cover = Cover::default();
    let mut literals = literals.to_vec();
    budget::spend(60 * literals.len());
    sort_by_cost(graph, &mut literals, var);
    while let Some(gap) = cover.cheapest_gap() {
        point.push(var, &gap.sample(graph.store(), var)?)?;
        let value = point.value(var).unwrap_or(guess).clone();
        let Some(violated) = first_violated(graph, point, &literals)? else {
            point.pop();
            return Ok(Feasibility::Witness { value, is_forced });
        };
        let span = match graph.as_constraint(violated) {
            // No factors are needed until there is a conflict to explain.
            Some(constraint) => {
                let span =
                    Span::around(&value, constraint.poly, &point.roots(constraint.poly, var)?.unwrap_or_default())?;
                if Signs::EQ.implies(constraint.signs) { span } else { span.closure() }
            }
            None => false_cell(graph, point, var, violated, None)?.extent(),
        };
        point.pop();
        cover.insert(span, violated)?;
    }
    let mut core: Vec<Formula> = cover.into_minimal()?.into_iter().map(|(_, literal)| literal).collect();
    core.sort_unstable();
    core.dedup();
    Ok(Feasibility::Empty(core))
}
