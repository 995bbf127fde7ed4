//! Local search: descent on a penalty from random starts, then an exact point nearby.

use super::minimise::{Minimum, minimise};
use super::penalty::{Penalty, Slope};
use super::{complete, simple_near};
use crate::algebra::{Monomial, Poly, Rational, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Assignment, Formula, Graph};
use std::ops::Range;

// The tries cycle through three settings with periods of 5, 4 and 3, so every combination comes up.

/// How far inside its inequalities a point is sought. A wide margin survives rounding, and a narrow one fits thin sets.
const MARGINS: [f64; 5] = [1e-2, 1e-3, 1e-1, 1e-5, 1e-3];
/// Where each coordinate starts: mostly near zero, but also among positive values, and further out.
const STARTS: [Range<f64>; 4] = [-1.0..1.0, 0.0..2.0, -1.0..1.0, -10.0..10.0];
/// One try in this many gives weak inequalities no margin, since they may leave no interior.
const BOUNDARY_PERIOD: usize = 3;

/// A descent that ends further out has diverged.
const LARGEST_COORDINATE: f64 = 1e100;
/// How far the first rounding may move a coordinate. It finds the simple solutions.
const COARSE_ROUNDING: f64 = 1e-2;
/// The share of the margin by which the second may do so. It mostly stays inside the inequalities.
const ROUNDING_PER_MARGIN: f64 = 1e-2;
/// How far the last may do so, which is about the accuracy of the descent.
const FINE_ROUNDING: f64 = 1e-9;
/// The work of making one numerical solution exact, for each variable.
const EXACT_WORK: u64 = 300_000;
/// That work is granted for this many more variables, since small problems have fixed costs.
const SPARE_VARS: u64 = 4;
/// An equation is not solved for a variable with a smaller slope, whose root would move far in rounding.
const LEAST_SLOPE: f64 = 1e-4;
/// How far an exact root may lie from its numerical value, relative to its size. Far roots only cost time.
const FENCE_DISTANCE: f64 = 0.2;
/// How far a fence may move in order to be simple. That is less than its distance, so it stays on its side.
const FENCE_ROUNDING: f64 = 0.05;

/// The search for one formula. It never ends unless it finds a solution.
pub struct LocalSearch<'g> {
    graph: &'g Graph,
    formula: Formula,
    vars: &'g [Var],
    penalty: Penalty,
    random: fastrand::Rng,
    tries: usize,
}

/// An equation, by its place in a list, and a variable that it could be solved for.
struct Pivot {
    equation: usize,
    place: usize,
    steepness: f64,
}

impl<'g> LocalSearch<'g> {
    /// The search for a formula without quantifiers or roots.
    pub fn new(graph: &'g Graph, formula: Formula, seed: u64) -> LocalSearch<'g> {
        let vars = graph.free_vars(formula);
        LocalSearch {
            graph,
            formula,
            vars,
            penalty: Penalty::new(graph, formula, vars),
            random: fastrand::Rng::with_seed(seed),
            tries: 0,
        }
    }

    /// A solution.
    pub fn solve(&mut self) -> Limited<Assignment> {
        loop {
            self.tries += 1;
            let margin = MARGINS[self.tries % MARGINS.len()];
            self.penalty.margin = margin;
            self.penalty.is_cautious = !self.tries.is_multiple_of(BOUNDARY_PERIOD);
            let range = &STARTS[self.tries % STARTS.len()];
            let width = range.end - range.start;
            let start = self.vars.iter().map(|_| width * (self.random.f64() + range.start / width)).collect();
            let Minimum { point, cost } = minimise(&mut self.penalty, start)?;
            // Below this penalty, no constraint is off by more than half the margin.
            let is_promising = cost < (margin / 2.0).powi(2) && point.iter().all(|x| x.abs() < LARGEST_COORDINATE);
            if !is_promising {
                continue;
            }
            for distance in [COARSE_ROUNDING, margin * ROUNDING_PER_MARGIN, FINE_ROUNDING] {
                let work = EXACT_WORK * (self.vars.len() as u64 + SPARE_VARS);
                if let Some(Some(solution)) = budget::slice(work, || self.make_exact(&point, distance))? {
                    return Ok(solution);
                }
            }
        }
    }

    /// Rounds most variables, and solves exactly for one more near its value for each equation.
    fn make_exact(&mut self, point: &[f64], distance: f64) -> Limited<Option<Assignment>> {
        let graph = self.graph;
        self.penalty.at(point);
        let unknowns = choose_unknowns(self.penalty.equations(point), point.len())?;
        let mut is_unknown = vec![false; point.len()];
        let mut parts = Vec::new();
        for &place in &unknowns {
            is_unknown[place] = true;
            let reach = FENCE_DISTANCE * (1.0 + point[place].abs());
            for (end, inside) in [(point[place] - reach, Signs::GT), (point[place] + reach, Signs::LT)] {
                let fence = Poly::offset(&Monomial::power(self.vars[place], 1), &simple_near(end, FENCE_ROUNDING));
                parts.push(graph.compare(fence, inside));
            }
        }
        parts.push(self.formula);
        let rounded = |place: usize| {
            if graph.is_bool(self.vars[place]) {
                Rational::from(i64::from(point[place] > 0.0))
            } else {
                simple_near(point[place], distance)
            }
        };
        let fixed =
            (0..point.len()).filter(|&place| !is_unknown[place]).map(|place| (self.vars[place], rounded(place)));
        let order: Vec<Var> = unknowns.iter().rev().map(|&place| self.vars[place]).collect();
        complete(graph, graph.and(parts), fixed, &order)
    }
}

/// The places of the variables to solve for, at most one for each equation, in the reverse order of solving.
///
/// An equation with a variable of its own can be solved last, so it is taken first. The system is
/// then as nearly triangular as a greedy choice makes it.
fn choose_unknowns(mut equations: Vec<Vec<Slope>>, var_count: usize) -> Limited<Vec<usize>> {
    let mut unknowns = Vec::new();
    let mut is_unknown = vec![false; var_count];
    let mut uses = vec![0usize; var_count];
    for slope in equations.iter().flatten() {
        uses[slope.place] += 1;
    }
    while !equations.is_empty() {
        budget::step(10 * equations.iter().map(Vec::len).sum::<usize>())?;
        let pivots = equations.iter().enumerate().flat_map(|(equation, slopes)| {
            slopes.iter().map(move |slope| Pivot { equation, place: slope.place, steepness: slope.value.abs() })
        });
        let usable = pivots.filter(|pivot| !is_unknown[pivot.place] && pivot.steepness > LEAST_SLOPE);
        let best = usable.min_by(|a, b| uses[a.place].cmp(&uses[b.place]).then(b.steepness.total_cmp(&a.steepness)));
        let Some(Pivot { equation, place, .. }) = best else { break };
        for slope in equations.swap_remove(equation) {
            uses[slope.place] -= 1;
        }
        is_unknown[place] = true;
        unknowns.push(place);
    }
    Ok(unknowns)
}
