//! Points on both sides of the boundary of a set, found along lines from a formula for it.

use crate::algebra::{PolyId, Real, Var, simplest_between};
use crate::budget::{self, Limited, Stop};
use crate::cell::Point;
use crate::formula::{Formula, Graph, Node};
use crate::sorting::Arrange;
use rustc_hash::FxHashMap;

/// The intervals of a line that are looked at first. Between two that differ, bisection finds a boundary.
const FIRST_LOOKS: usize = 6;

/// The truth of a formula without quantifiers, at a point that assigns its variables.
pub fn holds(graph: &Graph, formula: Formula, point: &mut Point<'_>) -> Limited<bool> {
    holds_given(graph, formula, point, &mut FxHashMap::default())
}

fn holds_given(
    graph: &Graph,
    formula: Formula,
    point: &mut Point<'_>,
    known: &mut FxHashMap<usize, bool>,
) -> Limited<bool> {
    budget::step(40)?;
    let truth = match graph.node(formula) {
        Node::Atom(atom) => atom.holds(point)?,
        Node::And(_) if known.contains_key(&formula.index()) => known[&formula.index()],
        Node::And(parts) => {
            let mut truth = true;
            for &part in parts {
                truth = truth && budget::deep(|| holds_given(graph, part, point, known))?;
            }
            known.insert(formula.index(), truth);
            truth
        }
        Node::Exists(..) => return Err(Stop::impossible("a plain formula has a quantifier")),
    };
    Ok(truth != formula.is_negated())
}

/// The line of one variable over a point, cut at the roots of some polynomials.
pub struct Probe<'p, 'g> {
    graph: &'g Graph,
    point: &'p mut Point<'g>,
    var: Var,
    roots: Vec<Real>,
}

impl<'p, 'g> Probe<'p, 'g> {
    /// The point assigns the other variables of the polynomials.
    pub fn new(graph: &'g Graph, point: &'p mut Point<'g>, var: Var, polys: &[PolyId]) -> Limited<Probe<'p, 'g>> {
        let mut roots: Vec<Real> = Vec::new();
        for &poly in polys.iter().filter(|&&poly| graph.store().degree(poly, var) > 0) {
            roots.extend(point.roots(poly, var)?.unwrap_or_default().iter().map(|root| root.value.clone()));
        }
        // The samples only guide, so roots that floating point cannot tell apart count as one.
        budget::step(300 * roots.len())?;
        roots.arrange_by(|a, b| a.enclosure().lower.total_cmp(&b.enclosure().lower));
        roots.dedup_by(|later, kept| later.enclosure().lower <= kept.enclosure().upper);
        Ok(Probe { graph, point, var, roots })
    }

    /// A number in the interval below the root at this place.
    fn inside(&self, interval: usize) -> Limited<Real> {
        let lower = interval.checked_sub(1).map(|place| &self.roots[place]);
        Ok(simplest_between(lower, self.roots.get(interval))?.into())
    }

    /// The truth of a formula at a place on the line.
    pub fn holds_at(&mut self, formula: Formula, value: &Real) -> Limited<bool> {
        self.point.push(self.var, value)?;
        let truth = holds(self.graph, formula, self.point);
        self.point.pop();
        truth
    }

    fn holds_in(&mut self, formula: Formula, interval: usize) -> Limited<bool> {
        self.holds_at(formula, &self.inside(interval)?)
    }

    /// Some roots at which a formula changes its truth, each with a number on either side.
    pub fn crossings(&mut self, formula: Formula, random: &mut fastrand::Rng) -> Limited<Vec<[Real; 3]>> {
        let mut looks: Vec<usize> = (0..FIRST_LOOKS).map(|_| random.usize(..=self.roots.len())).collect();
        looks.extend([0, self.roots.len()]);
        looks.sort_unstable();
        looks.dedup();
        let truths = looks.iter().map(|&interval| self.holds_in(formula, interval)).collect::<Limited<Vec<_>>>()?;
        let mut crossings = Vec::new();
        for place in (1..looks.len()).filter(|&place| truths[place - 1] != truths[place]) {
            let mut below = looks[place - 1];
            let mut above = looks[place];
            while above - below > 1 {
                let middle = below.midpoint(above);
                if self.holds_in(formula, middle)? == truths[place] {
                    above = middle;
                } else {
                    below = middle;
                }
            }
            crossings.push([self.inside(below)?, self.roots[below].clone(), self.inside(above)?]);
        }
        Ok(crossings)
    }
}
