//! Local search on a grid of small numbers, one variable a step.
//!
//! Systems of many inequalities, such as those for matrix interpretations, often have a solution
//! in which most variables are 0 and the rest are 1 or 2. Each step takes a false conjunct, and
//! makes the move that helps it and does least harm to the others. A conjunct that no move mends
//! at a gain becomes weightier, which leads out of local minima (Morris, 1993).

mod goal;
mod slopes;

use super::complete;
use crate::algebra::{PolyId, Rational, Signs, Var};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Assignment, Formula, Graph};
use goal::Goal;
use rustc_hash::FxHashMap;
use slopes::Slopes;

/// The grid, simplest first. Every second run leaves out the halves, which are needed now and
/// then but slow the search down.
const GRID: [f64; 9] = [0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0, 0.5, -0.5];
/// Grid points hardly ever satisfy many equations, so at most one constraint in so many may be one.
const CONSTRAINTS_PER_EQUATION: usize = 5;
/// The most subformulas of all conjuncts together. Shared ones count each time.
const GATE_LIMIT: usize = 1_000_000;
/// The steps of the first run. Later runs are longer by as many each.
const RUN_STEPS: u64 = 1000;
/// A step weighs no more variables once it has so many moves to choose from.
const SAMPLED_MOVES: usize = 40;
/// A variable that has moved rests for some of these steps, so that no move is undone at once.
const REST: std::ops::Range<u64> = 2..5;
/// The size of the noise that breaks ties between gains. It is below any real gain.
const TIE_NOISE: f64 = 0.001;

struct Variable {
    /// The points of the grid that its own constraints allow. There is at least one.
    domain: Vec<f64>,
    /// The conjuncts that have it.
    conjuncts: Vec<usize>,
    /// The first step at which it may move again.
    free_at: u64,
}

struct Conjunct {
    goal: Goal,
    vars: Vec<usize>,
    cost: f64,
    weight: f64,
}

#[derive(Clone, Copy)]
struct Move {
    var: usize,
    target: f64,
    /// By how much the weighted cost falls.
    gain: f64,
}

/// The search for one formula. It never ends unless it finds a solution.
pub struct GridSearch<'g> {
    graph: &'g Graph,
    formula: Formula,
    variables: Vec<Variable>,
    conjuncts: Vec<Conjunct>,
    slopes: Slopes,
    random: fastrand::Rng,
    runs: u64,
    steps: u64,
    /// The step at which the run ends.
    run_end: u64,
    saved_values: Vec<f64>,
    gate_costs: Vec<f64>,
}

fn has_few_equations(graph: &Graph, formula: Formula) -> bool {
    let mut constraints: Vec<_> =
        graph.occurrences(formula).into_iter().filter_map(|part| graph.as_constraint(part)).collect();
    constraints.retain(|constraint| graph.store().poly(constraint.poly).terms().len() > 1);
    let equations = constraints.iter().filter(|constraint| constraint.signs == Signs::EQ).count();
    equations * CONSTRAINTS_PER_EQUATION <= constraints.len()
}

impl<'g> GridSearch<'g> {
    /// The search for a formula without quantifiers or roots. It gives up at once if the grid has no chance.
    pub fn new(graph: &'g Graph, formula: Formula, seed: u64) -> Limited<GridSearch<'g>> {
        if formula.truth().is_some() || !has_few_equations(graph, formula) {
            return Err(Stop::GaveUp);
        }
        let vars = graph.free_vars(formula);
        let polys = graph.polys(formula);
        let var_places: FxHashMap<Var, usize> = vars.iter().copied().zip(0..).collect();
        let poly_places: FxHashMap<PolyId, usize> = polys.iter().copied().zip(0..).collect();
        let variable = |&var: &Var| {
            let domain = if graph.is_bool(var) { vec![0.0, 1.0] } else { GRID.to_vec() };
            Variable { domain, conjuncts: Vec::new(), free_at: 0 }
        };
        let mut search = GridSearch {
            graph,
            formula,
            variables: vars.iter().map(variable).collect(),
            conjuncts: Vec::new(),
            slopes: Slopes::new(graph.store(), &polys, &var_places)?,
            random: fastrand::Rng::with_seed(seed),
            runs: 0,
            steps: 0,
            run_end: 0,
            saved_values: Vec::new(),
            gate_costs: Vec::new(),
        };
        search.slopes.reset(std::iter::repeat(0.0));
        let mut gates = 0;
        for conjunct in graph.conjuncts(formula) {
            let goal = Goal::new(graph, conjunct, &poly_places)?;
            gates += goal.size();
            if gates > GATE_LIMIT {
                return Err(Stop::TooLarge);
            }
            search.add(goal, graph.free_vars(conjunct).iter().map(|var| var_places[var]).collect());
        }
        if search.variables.iter().any(|variable| variable.domain.is_empty()) {
            return Err(Stop::GaveUp);
        }
        Ok(search)
    }

    /// Adds a conjunct. One with a single variable only narrows that variable's domain.
    fn add(&mut self, goal: Goal, vars: Vec<usize>) {
        if let [only] = vars[..] {
            let mut holds = |values: &[f64]| goal.cost(values, &mut self.gate_costs) == 0.0;
            let domain = &mut self.variables[only].domain;
            domain.retain(|&target| self.slopes.preview(only, target, &mut self.saved_values, &mut holds));
            return;
        }
        for &var in &vars {
            self.variables[var].conjuncts.push(self.conjuncts.len());
        }
        self.conjuncts.push(Conjunct { goal, vars, cost: 0.0, weight: 1.0 });
    }

    /// A solution.
    pub fn solve(&mut self) -> Limited<Assignment> {
        loop {
            budget::step(50 + 2 * self.conjuncts.len())?;
            if self.steps >= self.run_end {
                self.start_run();
            }
            let false_ones = || (0..self.conjuncts.len()).filter(|&index| self.conjuncts[index].cost > 0.0);
            let rank = self.random.usize(..false_ones().count().max(1));
            if let Some(chosen) = false_ones().nth(rank) {
                self.step(chosen)?;
                continue;
            }
            let vars = self.graph.free_vars(self.formula).iter().enumerate();
            let point = vars.map(|(place, &var)| (var, Rational::from_float(self.slopes.coordinate(place))));
            if let Some(solution) = complete(self.graph, self.formula, point, &[])? {
                return Ok(solution);
            }
            // Rounding has misled the search.
            self.run_end = self.steps;
        }
    }

    fn start_run(&mut self) {
        self.runs += 1;
        self.run_end = self.steps + RUN_STEPS * self.runs;
        self.slopes.reset(self.variables.iter().map(|variable| variable.domain[0]));
        for conjunct in &mut self.conjuncts {
            conjunct.cost = conjunct.goal.cost(&self.slopes.values, &mut self.gate_costs);
            conjunct.weight = 1.0;
        }
    }

    /// Tries to mend a false conjunct.
    fn step(&mut self, chosen: usize) -> Limited<()> {
        self.steps += 1;
        let best = self.best_move(chosen)?;
        let is_gain = best.is_some_and(|best| best.gain > TIE_NOISE);
        if !is_gain {
            self.conjuncts[chosen].weight += 1.0;
        }
        if let Some(best) = best {
            self.make(best.var, best.target);
        } else if let Some(&var) = self.random.choice(&self.conjuncts[chosen].vars) {
            // No single move helps, as when a product has two factors that are zero.
            let targets: Vec<f64> = self.targets(var).collect();
            if let Some(target) = self.random.choice(targets) {
                self.make(var, target);
            }
        }
        Ok(())
    }

    /// Where a variable can move: to a neighbour, or back to its simplest value.
    fn targets(&self, var: usize) -> impl Iterator<Item = f64> {
        let value = self.slopes.coordinate(var);
        let domain = &self.variables[var].domain;
        let allows_halves = self.runs.is_multiple_of(2);
        let is_near = move |target: f64| (target - value).abs() <= 1.0 && (allows_halves || target.abs() != 0.5);
        domain.iter().copied().filter(move |&target| target != value && (is_near(target) || target == domain[0]))
    }

    /// The best of some moves that help a conjunct.
    fn best_move(&mut self, chosen: usize) -> Limited<Option<Move>> {
        let count = self.conjuncts[chosen].vars.len();
        let offset = self.random.usize(..count.max(1));
        let mut best: Option<Move> = None;
        let mut weighed = 0;
        let mut targets = Vec::with_capacity(GRID.len());
        for place in (offset..count).chain(0..offset) {
            budget::step(20)?;
            let var = self.conjuncts[chosen].vars[place];
            if self.variables[var].free_at > self.steps {
                continue;
            }
            targets.extend(self.targets(var));
            for target in targets.drain(..) {
                let Some(gain) = self.gain(chosen, var, target) else { continue };
                weighed += 1;
                if best.is_none_or(|best| gain > best.gain) {
                    best = Some(Move { var, target, gain });
                }
            }
            if weighed >= SAMPLED_MOVES {
                break;
            }
        }
        Ok(best)
    }

    /// The gain of a move, if it helps the chosen conjunct.
    fn gain(&mut self, chosen: usize, var: usize, target: f64) -> Option<f64> {
        self.slopes.preview(var, target, &mut self.saved_values, |values| {
            let mut relief = |conjunct: &Conjunct| conjunct.cost - conjunct.goal.cost(values, &mut self.gate_costs);
            if relief(&self.conjuncts[chosen]) <= 0.0 {
                return None;
            }
            let affected = self.variables[var].conjuncts.iter().map(|&index| &self.conjuncts[index]);
            let gain: f64 = affected.map(|conjunct| conjunct.weight * relief(conjunct)).sum();
            Some(gain + TIE_NOISE * self.random.f64())
        })
    }

    fn make(&mut self, var: usize, target: f64) {
        self.slopes.set(var, target);
        self.variables[var].free_at = self.steps + self.random.u64(REST);
        for &index in &self.variables[var].conjuncts {
            let conjunct = &mut self.conjuncts[index];
            conjunct.cost = conjunct.goal.cost(&self.slopes.values, &mut self.gate_costs);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{Monomial, Poly};

    fn value_at(poly: &Poly, coordinate: impl Fn(Var) -> f64) -> f64 {
        let product = |monomial: &Monomial| -> f64 {
            monomial.powers().iter().map(|power| coordinate(power.var).powi(power.exponent as i32)).product()
        };
        poly.terms().iter().map(|term| term.coefficient.enclosure().middle() * product(&term.monomial)).sum()
    }

    #[test]
    fn planted_solutions_are_found_and_the_kept_values_stay_right() {
        for seed in 0..30 {
            let mut random = fastrand::Rng::with_seed(seed);
            let graph = Graph::default();
            let vars: Vec<Var> = (0..15).map(|_| graph.fresh_var(false)).collect();
            let planted: Vec<f64> = vars.iter().map(|_| f64::from(random.i32(-1..=2))).collect();
            let mut constraints = Vec::new();
            for _ in 0..25 {
                let mut poly = Poly::ZERO;
                for _ in 0..6 {
                    let factors = (0..random.usize(1..=4)).map(|_| Monomial::power(vars[random.usize(..15)], 1));
                    let monomial = factors.fold(Monomial::default(), |product, factor| product.times(&factor));
                    poly = &poly + &Poly::term(random.i64(-2..=2).into(), monomial);
                }
                constraints.push(&poly - &Poly::constant(value_at(&poly, |var| planted[var.index()]) as i64 - 2));
            }
            let formula = graph.and(constraints.iter().map(|poly| graph.compare(poly.clone(), Signs::GT)));
            let mut search = GridSearch::new(&graph, formula, seed).unwrap();
            let solution = budget::slice(2_000_000_000, || search.solve()).unwrap().expect("a solution");
            let coordinate = |var: Var| solution[&var].rational().unwrap().approximate();
            assert!(constraints.iter().all(|poly| value_at(poly, coordinate) > 0.0), "seed {seed}");
            for (&poly, &kept) in graph.polys(formula).iter().zip(&search.slopes.values) {
                assert!((value_at(graph.store().poly(poly), coordinate) - kept).abs() < 1e-6, "seed {seed}");
            }
        }
    }
}
