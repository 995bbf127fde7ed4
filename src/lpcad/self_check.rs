//! The self-check: cells and lemmas are tested against the paper's recursion with Hong's operator,
//! which takes none of the shortcuts that made them.

use super::{Goal, Lpcad, Projection, Task};
use crate::algebra::{Real, Var, simplest_between};
use crate::budget::{self, Limited, Stop};
use crate::caf::Tree;
use crate::cell::{Cut, Span};
use crate::formula::{Formula, Graph};

/// The work that one test may take. It passes if that is not enough to find a counterexample.
const TEST_WORK: u64 = 20_000_000;

/// After how many steps towards an end of an interval a sample is taken: one well inside, and one close to the end.
const SAMPLED_STEPS: [usize; 2] = [2, 12];

/// The ends that a span includes, and points on the way to each end.
fn samples_in(span: &Span) -> Limited<Vec<Real>> {
    let mut samples = Vec::new();
    if let Cut::Below(bound) = &span.lower {
        samples.push(bound.value.clone());
    }
    if let Cut::Above(bound) = &span.upper {
        samples.push(bound.value.clone());
    }
    for moving_end in 0..2 {
        if span.is_point()? {
            break;
        }
        let mut ends = [span.lower.value().cloned(), span.upper.value().cloned()];
        for step in 1..=SAMPLED_STEPS[1] {
            let inner = Real::from(simplest_between(ends[0].as_ref(), ends[1].as_ref())?);
            if SAMPLED_STEPS.contains(&step) {
                samples.push(inner.clone());
            }
            ends[moving_end] = Some(inner);
        }
    }
    Ok(samples)
}

/// Fails if the judge extends its point to a solution. The work is not charged to the search, so
/// that the search takes the same course as without the check.
fn refute(judge: &mut Lpcad<'_>, formula: Formula) -> Limited<()> {
    match budget::uncharged(|| budget::attempt(TEST_WORK, || judge.solve(formula))) {
        Ok(Some(true)) => Err(Stop::FailedCheck),
        Ok(_) => Ok(()),
        Err(stop) => Err(stop),
    }
}

/// Fails if there is a point where every literal of a lemma is false.
pub fn verify_lemma(graph: &Graph, lemma: &[Formula], order: &[Var]) -> Limited<()> {
    let mut judge = Lpcad::new(graph, Projection::Hong);
    judge.prefer(order);
    refute(&mut judge, !graph.or(lemma.iter().copied()))
}

impl Lpcad<'_> {
    /// Fails unless `tree` answers the task over other points of the span too, near both its ends.
    pub(super) fn verify_cell(&mut self, var: Var, span: &Span, tree: &Tree, above: Task<'_>) -> Limited<()> {
        let graph = self.graph;
        let samples = samples_in(span)?;
        let claim = tree.to_formula(graph);
        let exception = match above.goal {
            Goal::Set => !graph.iff(claim, above.formula),
            _ => graph.exists(above.vars, above.formula).negated_if(claim == Formula::TRUE),
        };
        for sample in samples {
            let mut judge = Lpcad::new(graph, Projection::Hong);
            judge.prefer(above.vars);
            for &lower in self.point.vars() {
                if let Some(value) = self.point.value(lower) {
                    judge.point.push(lower, value)?;
                }
            }
            judge.point.push(var, &sample)?;
            refute(&mut judge, exception)?;
        }
        Ok(())
    }
}
