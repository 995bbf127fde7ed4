//! How far one conjunct of a formula is from holding.

use crate::algebra::{PolyId, Sign, Signs};
use crate::budget::{self, Limited};
use crate::formula::{Formula, Graph, Node};
use rustc_hash::FxHashMap;

/// A false constraint costs from 1 to 2, by its distance, so that mending one always counts for more
/// than coming closer. This is the distance at which it costs 1.5: about two steps on the grid.
const HALFWAY_DISTANCE: f64 = 2.0;

/// A subformula. Parts are named by their places among the gates.
enum Gate {
    Constraint { poly: usize, signs: Signs },
    All(Box<[usize]>),
    Any(Box<[usize]>),
}

/// A conjunct, as gates of which each comes after its parts.
pub struct Goal {
    gates: Vec<Gate>,
    /// The work of computing its cost.
    work: usize,
}

impl Goal {
    /// The goal for a formula without quantifiers or roots, whose polynomials have these places.
    pub fn new(graph: &Graph, formula: Formula, places: &FxHashMap<PolyId, usize>) -> Limited<Goal> {
        let mut occurrences = graph.occurrences(formula);
        budget::step(50 * occurrences.len())?;
        // A node is younger than its parts.
        occurrences.sort_unstable();
        let mut goal = Goal { gates: Vec::with_capacity(occurrences.len()), work: 0 };
        for &occurrence in &occurrences {
            goal.work += 6;
            if let Some(constraint) = graph.as_constraint(occurrence) {
                goal.gates.push(Gate::Constraint { poly: places[&constraint.poly], signs: constraint.signs });
                continue;
            }
            let parts = if let Node::And(parts) = graph.node(occurrence) { &**parts } else { &[] };
            goal.work += 2 * parts.len();
            let place = |part: &Formula| occurrences.binary_search(&part.negated_if(occurrence.is_negated())).ok();
            let parts = parts.iter().filter_map(place).collect();
            goal.gates.push(if occurrence.is_negated() { Gate::Any(parts) } else { Gate::All(parts) });
        }
        Ok(goal)
    }

    /// The number of its subformulas.
    pub fn size(&self) -> usize {
        self.gates.len()
    }

    /// The cost at these values of the polynomials, which is 0 if it holds. `costs` is scratch space.
    pub fn cost(&self, values: &[f64], costs: &mut Vec<f64>) -> f64 {
        budget::spend(self.work);
        costs.clear();
        for gate in &self.gates {
            costs.push(match gate {
                Gate::Constraint { poly, signs } => constraint_cost(values[*poly], *signs),
                Gate::All(parts) => parts.iter().map(|&part| costs[part]).sum(),
                Gate::Any(parts) => parts.iter().map(|&part| costs[part]).fold(f64::INFINITY, f64::min),
            });
        }
        costs.last().copied().unwrap_or(0.0)
    }
}

fn constraint_cost(value: f64, signs: Signs) -> f64 {
    match value.partial_cmp(&0.0) {
        Some(order) if signs.contains(Sign::from(order)) => 0.0,
        Some(_) => 2.0 - HALFWAY_DISTANCE / (value.abs() + HALFWAY_DISTANCE),
        None => 2.0,
    }
}
