//! One part of the region: a box, and a choice in some of the disjunctions.

use crate::algebra::{Interval, Signs, Var};
use crate::budget;
use crate::formula::{Constraint, Formula, Graph, Node as Shape};
use std::cmp::Ordering;

/// A part of the region.
#[derive(Clone)]
pub struct Node {
    pub sides: Vec<Interval>,
    pub constraints: Vec<Constraint>,
    /// The disjunctions in which no choice has been made.
    pub disjunctions: Vec<Formula>,
    /// No solution in it costs less.
    pub floor: f64,
    pub depth: u32,
}

impl Node {
    /// Adds the conjuncts of a formula.
    pub fn require(&mut self, graph: &Graph, formula: Formula) {
        for part in graph.conjuncts(formula) {
            match graph.as_constraint(part) {
                Some(constraint) => self.constraints.push(constraint),
                None => self.disjunctions.push(part),
            }
        }
    }

    /// All that its points satisfy.
    pub fn formula(&self, graph: &Graph) -> Formula {
        let constraints = self.constraints.iter().map(|own| graph.constrain(own.poly, own.signs));
        graph.and(constraints.chain(self.disjunctions.iter().copied()))
    }

    /// A child for each part of a disjunction.
    pub fn cases(&self, graph: &Graph, place: usize) -> Vec<Node> {
        let case = |part: Formula| {
            let mut child = self.clone();
            child.disjunctions.swap_remove(place);
            child.require(graph, part);
            child
        };
        graph.disjuncts(self.disjunctions[place]).into_iter().map(case).collect()
    }

    /// The two children on the sides of a cut.
    pub fn halves(&self, place: usize, cut: f64) -> Vec<Node> {
        let mut below = Node { depth: self.depth + 1, ..self.clone() };
        let mut above = below.clone();
        below.sides[place].upper = cut;
        above.sides[place].lower = cut;
        vec![below, above]
    }
}

/// Judges formulas by enclosures of their polynomials over a box.
pub struct Judge<'a> {
    pub graph: &'a Graph,
    pub vars: &'a [Var],
    pub sides: &'a [Interval],
}

impl Judge<'_> {
    fn enclose(&self, constraint: Constraint) -> Interval {
        let store = self.graph.store();
        budget::spend(40 * store.poly(constraint.poly).terms().len());
        let side = |var: Var| self.sides[self.vars.partition_point(|&other| other < var)];
        store.enclose(constraint.poly, |power| side(power.var).tight_pow(power.exponent))
    }

    /// Whether a formula holds on the box and a little beyond, so that it restricts no local minimum there.
    pub fn is_slack(&self, formula: Formula) -> bool {
        self.holds(formula, &|constraint, value| {
            value.sign().is_some_and(|sign| (constraint.signs & Signs::NE).contains(sign))
        })
    }

    /// Whether a formula may hold somewhere in the box.
    pub fn may_hold(&self, formula: Formula) -> bool {
        self.holds(formula, &|constraint, value| value.sign().is_none_or(|sign| constraint.signs.contains(sign)))
    }

    fn holds(&self, formula: Formula, test: &dyn Fn(Constraint, Interval) -> bool) -> bool {
        match (self.graph.as_constraint(formula), self.graph.node(formula)) {
            (Some(constraint), _) => test(constraint, self.enclose(constraint)),
            (_, Shape::And(parts)) if formula.is_negated() => parts.iter().any(|&part| self.holds(!part, test)),
            (_, Shape::And(parts)) => parts.iter().all(|&part| self.holds(part, test)),
            _ => false,
        }
    }
}

/// The node with the lowest floor is the greatest, so that a heap gives it first.
impl Ord for Node {
    fn cmp(&self, other: &Node) -> Ordering {
        other.floor.total_cmp(&self.floor).then(self.depth.cmp(&other.depth))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Node) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Node) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}
