//! Which constraints a solution of the abstraction needs, and whether they hold for the real products.

use super::LinearSearch;
use crate::algebra::Real;
use crate::budget::{self, Limited};
use crate::cell::Point;
use crate::formula::{Assignment, Formula, Graph, Node};
use rustc_hash::{FxHashMap, FxHashSet};

/// The constraints on which a solution of the abstraction rests.
#[derive(Default)]
pub struct Support {
    /// Those that really hold.
    pub holding: Vec<Formula>,
    /// Those that are false for the real products.
    pub violated: Vec<Formula>,
}

impl Support {
    /// The true constraints that make the formula true, preferring those that really hold.
    pub fn of(graph: &Graph, formula: Formula, search: &LinearSearch<'_>, assignment: &Assignment) -> Limited<Support> {
        let mut point = Point::new(graph.store());
        for &var in graph.free_vars(formula) {
            point.push(var, assignment.get(&var).unwrap_or(&Real::from(0)))?;
        }
        let mut judge = Judge { graph, search, point, grades: FxHashMap::default() };
        let mut support = Support::default();
        let mut pending = vec![formula];
        let mut seen = FxHashSet::default();
        while let Some(formula) = pending.pop() {
            match graph.node(formula) {
                _ if !seen.insert(formula) => {}
                Node::And(parts) if !formula.is_negated() => pending.extend(parts),
                Node::And(parts) => {
                    let grades =
                        parts.iter().map(|&part| Ok((judge.grade(!part)?, !part))).collect::<Limited<Vec<_>>>()?;
                    pending.extend(grades.into_iter().max().map(|(_, best)| best));
                }
                _ if judge.grade(formula)? == Grade::Holds => support.holding.push(formula),
                _ => support.violated.push(formula),
            }
        }
        Ok(support)
    }
}

/// How true a formula is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Grade {
    Fails,
    /// It is true in the abstraction only.
    Seems,
    Holds,
}

struct Judge<'a, 'g> {
    graph: &'a Graph,
    search: &'a LinearSearch<'g>,
    point: Point<'a>,
    grades: FxHashMap<Formula, Grade>,
}

impl Judge<'_, '_> {
    fn grade(&mut self, formula: Formula) -> Limited<Grade> {
        budget::step(30)?;
        if let Some(&known) = self.grades.get(&formula) {
            return Ok(known);
        }
        let grade = budget::deep(|| match self.graph.node(formula) {
            Node::Atom(atom) if atom.holds(&mut self.point)? != formula.is_negated() => Ok(Grade::Holds),
            Node::And(parts) if formula.is_negated() => {
                parts.iter().try_fold(Grade::Fails, |best, &part| Ok(best.max(self.grade(!part)?)))
            }
            Node::And(parts) => parts.iter().try_fold(Grade::Holds, |worst, &part| Ok(worst.min(self.grade(part)?))),
            _ => Ok(if self.search.holds(formula) { Grade::Seems } else { Grade::Fails }),
        })?;
        self.grades.insert(formula, grade);
        Ok(grade)
    }
}
