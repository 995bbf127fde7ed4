//! Clauses that keep one linear form out of an interval, joined where their intervals overlap.
//!
//! Schedules state many such clauses for each pair of jobs. The ends that lie inside other
//! intervals are atoms that the search would propagate and branch on for nothing.

use super::delta::Delta;
use crate::algebra::{Poly, Signs};
use crate::budget;
use crate::formula::{Formula, Graph};
use crate::sorting::Arrange;
use rustc_hash::FxHashMap;

/// A literal that bounds a form.
struct End {
    literal: Formula,
    value: Delta,
}

/// The clause that a form is at most `below` or at least `above`.
struct Gap {
    below: End,
    above: End,
}

/// The form and the gap, if a formula is such a clause.
fn as_gap(graph: &Graph, clause: Formula) -> Option<(Poly, Gap)> {
    let [first, second] = graph.disjuncts(clause)[..] else { return None };
    let end = |allowed: [Signs; 2], strict_delta: i64| {
        let has_signs = |&literal: &Formula| graph.as_constraint(literal).is_some_and(|c| allowed.contains(&c.signs));
        let literal = [first, second].into_iter().find(has_signs)?;
        let constraint = graph.as_constraint(literal)?;
        budget::spend(300);
        let (shape, real) = graph.store().poly(constraint.poly).shape_and_value();
        let delta = if Signs::EQ.implies(constraint.signs) { 0 } else { strict_delta };
        Some((shape, End { literal, value: Delta { real, delta: delta.into() } }))
    };
    let (shape, below) = end([Signs::LT, Signs::LE], -1)?;
    let (other_shape, above) = end([Signs::GT, Signs::GE], 1)?;
    (shape == other_shape).then_some((shape, Gap { below, above }))
}

/// An equivalent formula in which no two such clauses at the top overlap.
pub fn with_joined_gaps(graph: &Graph, formula: Formula) -> Formula {
    let mut parts = Vec::new();
    let mut forms: FxHashMap<Poly, Vec<Gap>> = FxHashMap::default();
    for conjunct in graph.conjuncts(formula) {
        match as_gap(graph, conjunct) {
            Some((shape, gap)) => forms.entry(shape).or_default().push(gap),
            None => parts.push(conjunct),
        }
    }
    for mut gaps in forms.into_values() {
        gaps.arrange_by(|a, b| a.below.value.cmp(&b.below.value));
        let mut joined: Vec<Gap> = Vec::new();
        for gap in gaps {
            match joined.last_mut() {
                // No value is both above the last gap and below this one.
                Some(last) if gap.below.value < last.above.value => {
                    if gap.above.value > last.above.value {
                        last.above = gap.above;
                    }
                }
                _ => joined.push(gap),
            }
        }
        parts.extend(joined.iter().map(|gap| graph.or([gap.below.literal, gap.above.literal])));
    }
    graph.and(parts)
}
