//! The minimum of a variable over a linear formula, by the simplex inside the Boolean search.

use super::{Goal, Infimum, Minimum};
use crate::algebra::Poly;
use crate::budget::{self, Limited, Stop};
use crate::formula::{Assignment, Formula, Graph};
use crate::linear::{self, LinearSearch};
use crate::lpcad::{Lpcad, Projection};
use crate::portfolio::Technique;
use crate::simplify::{Boldness, Reduced};

/// The work between two reports of the best solution so far.
const REPORT_WORK: u64 = 500_000_000;

fn is_linear(graph: &Graph, formula: Formula) -> bool {
    graph.is_plain(formula) && graph.polys(formula).iter().all(|&poly| graph.store().total_degree(poly) == 1)
}

/// The minimum, if the formula is linear once it is simplified.
pub fn minimise(goal: Goal<'_>) -> Limited<Option<Minimum>> {
    let Goal { context, formula, cost, standing } = goal;
    if !context.settings.uses(Technique::Linearisation) || context.graph.is_quantified(formula) {
        return Ok(None);
    }
    let reduced = Reduced::unchanged(formula).simplified(context.graph, Boldness::Careful, &|var| var != cost)?;
    if !is_linear(context.graph, reduced.formula) {
        return Ok(None);
    }
    let mut search = LinearSearch::new(context.graph, linear::with_joined_gaps(context.graph, reduced.formula));
    loop {
        let mut run = || search.minimise(&Poly::var(cost)).map(drop);
        let outcome = budget::slice(REPORT_WORK, || context.statistics.attribute("simplex", &mut run));
        context.statistics.count_linear(&mut search);
        if let Ok(Some(())) = outcome {
            break;
        }
        if let Some(best) = search.best() {
            budget::with_grace(|| standing.offer(goal.candidate(extended(goal, &reduced, &best.assignment)?)));
        }
        outcome?;
    }
    let best = search.best().ok_or_else(|| Stop::impossible("a satisfiable objective has no value"))?;
    let infimum = match best.infimum.clone() {
        linear::Infimum::Unbounded => Infimum::Unbounded,
        linear::Infimum::Attained(value) => Infimum::Attained(value.into()),
        linear::Infimum::Approached(value) => Infimum::Approached(value.into()),
    };
    Ok(Some(Minimum { infimum, assignment: Some(extended(goal, &reduced, &best.assignment)?) }))
}

/// A solution of the goal's formula, from one of its simplified form.
fn extended(goal: Goal<'_>, reduced: &Reduced, solution: &Assignment) -> Limited<Assignment> {
    let graph = goal.context.graph;
    let mut lpcad = Lpcad::new(graph, Projection::Auto);
    for var in graph.free_vars(reduced.formula).iter().chain([&goal.cost]) {
        lpcad.fix(*var, solution.get(var).unwrap_or(&0.into()))?;
    }
    reduced.extend(graph, &mut lpcad)?;
    Ok(lpcad.assignment())
}
