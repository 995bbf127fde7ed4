//! The self-check: cells and lemmas are tested against the paper's recursion with Hong's operator,
//! which takes none of the shortcuts that made them.

use super::{Lpcad, Projection, Task};
use crate::algebra::{Real, Var, simplest_between};
use crate::budget::{self, Limited, Stop};
use crate::caf::Tree;
use crate::cell::{Cut, Span};
use crate::formula::{Formula, Graph};

/// The work that one test may take. It passes if that is not enough to find a counterexample.
const TEST_WORK: u64 = 20_000_000;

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
        let mut samples: Vec<Real> = Vec::new();
        samples.extend(matches!(span.lower, Cut::Below(_)).then(|| span.lower.value().cloned()).flatten());
        samples.extend(matches!(span.upper, Cut::Above(_)).then(|| span.upper.value().cloned()).flatten());
        for side in (0..2).filter(|_| span.is_point() == Ok(false)) {
            let mut ends = [span.lower.value().cloned(), span.upper.value().cloned()];
            for step in 0..12 {
                let inner = Real::from(simplest_between(ends[0].as_ref(), ends[1].as_ref())?);
                samples.extend([1, 11].contains(&step).then(|| inner.clone()));
                ends[side] = Some(inner);
            }
        }
        let claim = tree.to_formula(graph);
        let exception = match above.goal {
            super::Goal::Set => !graph.iff(claim, above.formula),
            _ => graph.exists(above.vars, above.formula).negated_if(claim == Formula::TRUE),
        };
        for sample in samples {
            let mut judge = Lpcad::new(graph, Projection::Hong);
            judge.prefer(above.vars);
            for &lower in self.point.vars() {
                self.point.value(lower).map_or(Ok(()), |value| judge.point.push(lower, value))?;
            }
            judge.point.push(var, &sample)?;
            refute(&mut judge, exception)?;
        }
        Ok(())
    }
}
