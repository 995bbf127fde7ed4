//! The search over boxes, lowest bound first.

use super::active::{ActiveSet, Kind, Neighbourhood};
use super::finish::Finisher;
use super::lp::{Bound, Lp};
use super::node::{Judge, Node};
use super::relaxation::Relaxation;
use crate::algebra::{Interval, Rational, Signs, Var};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Constraint, Formula, Graph};
use crate::numeric::Contractor;
use crate::optimise::Goal;
use std::collections::BinaryHeap;

const ONE: Interval = Interval::exactly(1.0);
/// A guess is raised by this part of its size, since its point may violate the constraints a little.
const GUESS_MARGIN: f64 = 1e-6;
/// The finish is tried on a box whose bound is within this part of the best cost.
const NEAR: f64 = 1e-3;
/// A box this narrow, against the first one, is split no more.
const LEAST_WIDTH: f64 = 1e-9;
/// While a box is wider than this, a split is cheaper than a system that may turn out not to be needed.
const PATIENT_WIDTH: f64 = 1e-4;
/// A box is narrowed again as long as that shrinks its sides to this part on average.
const WORTHWHILE: f64 = 0.85;
/// A cut lies this far from the middle towards the relaxation's point, where the relaxation is worst.
const CUT_BIAS: f64 = 0.7;

/// Whether points that only seem feasible may rule out boxes.
#[derive(PartialEq)]
pub enum Guessing {
    On,
    Off,
}

/// A node's relaxation, solved.
struct Relaxed {
    lp: Lp,
    bound: Bound,
    point: Vec<f64>,
}

pub struct Tree<'c> {
    goal: Goal<'c>,
    graph: &'c Graph,
    vars: &'c [Var],
    relaxation: Relaxation<'c>,
    /// The place of the cost among the variables, and the places of those in products.
    cost: usize,
    factors: Vec<usize>,
    root: Node,
    open: BinaryHeap<Node>,
    guessing: Guessing,
    /// The least cost of a point that seemed feasible.
    guess: f64,
    random: fastrand::Rng,
    pub finisher: Finisher<'c>,
}

impl<'c> Tree<'c> {
    pub fn new(
        goal: Goal<'c>,
        closed: Formula,
        relaxation: Relaxation<'c>,
        sides: Vec<Interval>,
        finisher: Finisher<'c>,
    ) -> Tree<'c> {
        let graph = goal.context.graph;
        let mut root = Node { sides, constraints: Vec::new(), disjunctions: Vec::new(), floor: f64::MIN, depth: 0 };
        root.require(graph, closed);
        let mut factors: Vec<usize> =
            relaxation.monomials().flat_map(|own| own.powers()).map(|power| relaxation.place(power.var)).collect();
        factors.sort_unstable();
        factors.dedup();
        Tree {
            goal,
            graph,
            vars: graph.free_vars(closed),
            cost: relaxation.place(goal.cost),
            relaxation,
            factors,
            open: BinaryHeap::from([root.clone()]),
            root,
            guessing: Guessing::On,
            guess: f64::INFINITY,
            random: fastrand::Rng::with_seed(goal.context.settings.seed),
            finisher,
        }
    }

    pub fn restart(&mut self, guessing: Guessing) {
        self.open = BinaryHeap::from([self.root.clone()]);
        self.guessing = guessing;
        self.guess = f64::INFINITY;
    }

    /// Searches until no box is left. Tells whether the finisher's best is then the minimum, which
    /// it is unless a guess was too good.
    pub fn exhaust(&mut self) -> Limited<bool> {
        // A node stays in the heap until its children are known, so that a stop loses nothing.
        while let Some(node) = self.open.peek().cloned() {
            if node.floor > f64::MIN {
                // The boxes that are gone hold nothing below the finisher's best, which solutions may only approach.
                let finished = self.finisher.best.value.enclosure().lower;
                let floor = node.floor.min(self.ceiling()).min(finished);
                if floor.is_finite() {
                    self.goal.standing.raise_floor(Rational::from_float(floor))?;
                }
            }
            let children = self.expand(node)?;
            self.open.pop();
            self.open.extend(children);
        }
        Ok(self.exact_ceiling() <= self.guess)
    }

    fn exact_ceiling(&self) -> f64 {
        self.finisher.best.value.enclosure().upper.min(self.goal.standing.ceiling())
    }

    /// Points that cost more are of no interest.
    fn ceiling(&self) -> f64 {
        self.exact_ceiling().min(self.guess)
    }

    /// The widest side among the factors, against its width in the first box.
    fn relative_width(&self, node: &Node, place: usize) -> f64 {
        let width = |side: Interval| side.upper - side.lower;
        let whole = self.root.sides[place];
        width(node.sides[place]) / (width(whole) + whole.middle().abs() + 1.0)
    }

    fn expand(&mut self, mut node: Node) -> Limited<Vec<Node>> {
        let Some(mut relaxed) = self.narrow(&mut node)? else { return Ok(Vec::new()) };
        let around: Vec<Interval> = relaxed.point[..self.vars.len()].iter().map(|&x| widened(x)).collect();
        let at_point = Judge { graph: self.graph, vars: self.vars, sides: &around };
        if let Some(place) = node.disjunctions.iter().position(|&part| !at_point.may_hold(part)) {
            return Ok(node.cases(self.graph, place));
        }
        let blame = self.relaxation.blame(&node.constraints, &relaxed.bound, &relaxed.point);
        let widest = self.factors.iter().map(|&place| self.relative_width(&node, place)).fold(0.0, f64::max);
        let is_near = self.ceiling() - node.floor <= NEAR * (self.ceiling().abs() + 1.0);
        if is_near || widest < PATIENT_WIDTH {
            let over_box = Judge { graph: self.graph, vars: self.vars, sides: &node.sides };
            if let Some(place) = node.disjunctions.iter().position(|&part| !over_box.is_slack(part)) {
                return Ok(node.cases(self.graph, place));
            }
            if self.finish(&node, &mut relaxed.lp, widest)? {
                return Ok(Vec::new());
            }
        }
        // Near the minimum the relaxation is all but exact, and only a smaller box helps the finish.
        let is_guided =
            !is_near && blame.iter().sum::<f64>() > 0.05 * NEAR * (self.ceiling() - node.floor) && node.depth % 8 != 7;
        let score = |place: usize| self.relative_width(&node, place) * if is_guided { blame[place] } else { 1.0 };
        let splittable = self.factors.iter().copied().filter(|&place| self.relative_width(&node, place) > LEAST_WIDTH);
        let place = splittable.max_by(|&a, &b| score(a).total_cmp(&score(b))).ok_or(Stop::GaveUp)?;
        let middle = node.sides[place].middle();
        let cut = if is_guided { middle + CUT_BIAS * (relaxed.point[place] - middle) } else { middle };
        Ok(node.halves(place, if cut.is_finite() { cut } else { middle }))
    }

    /// Shrinks the box around the solutions that cost no more than the ceiling; `None` if there are none.
    fn narrow(&mut self, node: &mut Node) -> Limited<Option<Relaxed>> {
        let contractor = Contractor { graph: self.graph, vars: self.vars };
        let formula = node.formula(self.graph);
        loop {
            let allowed = Interval { lower: node.floor, upper: self.ceiling() };
            let Some(cost) = node.sides[self.cost].intersection(allowed) else { return Ok(None) };
            node.sides[self.cost] = cost;
            if !contractor.contract(formula, &mut node.sides)? {
                return Ok(None);
            }
            let Some(mut lp) = self.relaxation.programme(&node.constraints, &node.sides) else { return Ok(None) };
            let Some(bound) = lp.minimise(&[(self.cost, ONE)])? else { return Ok(None) };
            let point = lp.point();
            node.floor = node.floor.max(bound.value);
            if self.guessing == Guessing::On {
                self.guess_near(node, &point)?;
            }
            if node.floor > self.ceiling() {
                return Ok(None);
            }
            let mut shrinkage = 0.0;
            for &place in &self.factors {
                let before = node.sides[place];
                let Some(after) = range(&mut lp, &[(place, ONE)])?.and_then(|range| range.intersection(before)) else {
                    return Ok(None);
                };
                node.sides[place] = after;
                let is_tiny = self.relative_width(node, place) <= PATIENT_WIDTH * PATIENT_WIDTH;
                shrinkage += if is_tiny { 1.0 } else { (after.upper - after.lower) / (before.upper - before.lower) };
            }
            if shrinkage >= WORTHWHILE * self.factors.len() as f64 {
                return Ok(Some(Relaxed { lp, bound, point }));
            }
        }
    }

    /// Fixes enough variables at a point that the relaxation is exact, and takes its minimum as a guess.
    fn guess_near(&mut self, node: &Node, point: &[f64]) -> Limited<()> {
        let mut sides = node.sides.clone();
        let mut is_fixed = vec![false; sides.len()];
        for monomial in self.relaxation.monomials() {
            let open = monomial.powers().iter().map(|power| (self.relaxation.place(power.var), power.exponent));
            let mut open: Vec<(usize, u32)> = open.filter(|&(place, _)| !is_fixed[place]).collect();
            self.random.shuffle(&mut open);
            if let Some(spared) = open.iter().position(|&(_, exponent)| exponent == 1) {
                open.swap_remove(spared);
            }
            open.into_iter().for_each(|(place, _)| is_fixed[place] = true);
        }
        for place in (0..sides.len()).filter(|&place| is_fixed[place] && point[place].is_finite()) {
            sides[place] = widened(point[place]);
        }
        let Some(mut lp) = self.relaxation.programme(&node.constraints, &sides) else { return Ok(()) };
        if lp.minimise(&[(self.cost, ONE)])?.is_some() && lp.seems_feasible() {
            let around: Vec<Interval> = lp.point()[..sides.len()].iter().map(|&x| widened(x)).collect();
            let judge = Judge { graph: self.graph, vars: self.vars, sides: &around };
            let cost = around[self.cost].middle();
            if node.disjunctions.iter().all(|&part| judge.may_hold(part)) {
                self.guess = self.guess.min(cost + GUESS_MARGIN * (cost.abs() + 1.0));
            }
        }
        Ok(())
    }

    /// Whether the finisher's best is now at least as good as every local minimum in the box.
    fn finish(&mut self, node: &Node, lp: &mut Lp, width: f64) -> Limited<bool> {
        let mut constraints = Vec::new();
        for &constraint in &node.constraints {
            if constraint.signs == Signs::EQ || self.may_be_active(node, lp, constraint)? {
                constraints.push(constraint);
            }
        }
        let store = self.graph.store();
        let neighbourhood = Neighbourhood { store, vars: self.vars, sides: &node.sides };
        let Some(mut sets) = neighbourhood.active_sets(&constraints, self.cost)? else { return Ok(false) };
        sets.retain(|set| self.finisher.outcome(set) != Some(true));
        // The cost's own equation is linear in effect, if it is the only one of degree 2.
        let is_cheap = |set: &&ActiveSet| {
            let curved = set.equations.iter().filter(|&&poly| store.total_degree(poly) > 1);
            set.kind != Kind::Singular && curved.map(|&poly| store.total_degree(poly)).sum::<u32>() <= 2
        };
        let costly = sets.iter().filter(|set| !is_cheap(set));
        let is_clear = costly.clone().count() <= 1 && costly.clone().all(|set| set.kind != Kind::Singular);
        if (!is_clear && width > PATIENT_WIDTH) || sets.iter().any(|set| self.finisher.outcome(set).is_some()) {
            return Ok(false);
        }
        for set in &sets {
            budget::log(2, format_args!("solving the conditions of {} active constraints", set.equations.len()));
            if !self.finisher.settle(set)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn may_be_active(&self, node: &Node, lp: &mut Lp, constraint: Constraint) -> Limited<bool> {
        let judge = Judge { graph: self.graph, vars: self.vars, sides: &node.sides };
        if judge.is_slack(self.graph.constrain(constraint.poly, constraint.signs)) {
            return Ok(false);
        }
        // The range of the row ends, rounded outward, where the polynomial is zero.
        let constant = self.graph.store().poly(constraint.poly).constant_term().enclosure();
        let values = range(lp, &self.relaxation.row(constraint).entries)?;
        Ok(values.is_some_and(|values| (values + constant).intersection(Interval::ZERO).is_some()))
    }
}

/// The values of a sum of multiples of columns; `None` if the programme has no solution.
fn range(lp: &mut Lp, sum: &[(usize, Interval)]) -> Limited<Option<Interval>> {
    let opposite: Vec<(usize, Interval)> = sum.iter().map(|&(column, factor)| (column, -factor)).collect();
    let Some(least) = lp.minimise(sum)? else { return Ok(None) };
    Ok(lp.minimise(&opposite)?.map(|most| Interval { lower: least.value, upper: -most.value }))
}

/// A number from the simplex, with room for its errors.
fn widened(value: f64) -> Interval {
    let room = 1e-11 * (value.abs() + 1.0);
    Interval { lower: value - room, upper: value + room }
}
