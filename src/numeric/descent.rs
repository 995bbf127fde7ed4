//! Local search: quasi-Newton descent on a penalty from random starts, then an exact point nearby.

use super::penalty::Penalty;
use super::{complete, simple_near};
use crate::algebra::{Monomial, Poly, Rational, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Assignment, Formula, Graph};
use std::collections::VecDeque;

/// The steps that L-BFGS remembers.
const MEMORY: usize = 8;
const STEP_LIMIT: usize = 600;
/// The work of making one numerical solution exact, for each variable.
const EXACT_WORK: u64 = 300_000;

/// The search for one formula. It never ends unless it finds a solution.
pub struct LocalSearch<'g> {
    graph: &'g Graph,
    formula: Formula,
    vars: &'g [Var],
    penalty: Penalty,
    random: fastrand::Rng,
    tries: usize,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn moved(point: &[f64], step: f64, direction: &[f64]) -> Vec<f64> {
    point.iter().zip(direction).map(|(x, d)| x + step * d).collect()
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
            self.penalty.margin = [1e-2, 1e-3, 1e-1, 1e-5, 1e-3][self.tries % 5];
            self.penalty.is_cautious = !self.tries.is_multiple_of(3);
            let (spread, shift) = [(2.0, -0.5), (2.0, 0.0), (2.0, -0.5), (20.0, -0.5)][self.tries % 4];
            let start = self.vars.iter().map(|_| spread * (self.random.f64() + shift)).collect();
            let Some(point) = self.descend(start)? else { continue };
            for distance in [1e-2, self.penalty.margin * 1e-2, 1e-9] {
                let work = EXACT_WORK * (self.vars.len() as u64 + 4);
                if let Some(Some(solution)) = budget::slice(work, || self.make_exact(&point, distance))? {
                    return Ok(solution);
                }
            }
        }
    }

    /// A point where the penalty is about zero, if the descent reaches one.
    fn descend(&mut self, mut point: Vec<f64>) -> Limited<Option<Vec<f64>>> {
        let mut history: VecDeque<(Vec<f64>, Vec<f64>)> = VecDeque::new();
        let (mut cost, mut earlier_cost) = (self.penalty.at(&point), f64::INFINITY);
        let mut gradient = self.penalty.gradient(&point);
        for count in 1..=STEP_LIMIT {
            budget::step(400 + 8 * MEMORY * point.len())?;
            if cost < 1e-22 || (count % 30 == 0 && cost > 0.8 * std::mem::replace(&mut earlier_cost, cost)) {
                break;
            }
            let direction = direction(&gradient, cost, &history);
            let slope = dot(&gradient, &direction);
            let mut steps = (0..25).map(|halvings| 0.4f64.powi(halvings));
            let Some(step) = steps.find(|&step| {
                budget::check().is_ok()
                    && self.penalty.at(&moved(&point, step, &direction)) < cost + 1e-4 * step * slope
            }) else {
                break;
            };
            let next = moved(&point, step, &direction);
            let next_gradient = self.penalty.gradient(&next);
            let change = (moved(&next, -1.0, &point), moved(&next_gradient, -1.0, &gradient));
            history.truncate(MEMORY - 1);
            if dot(&change.0, &change.1) > 0.0 {
                history.push_front(change);
            }
            (cost, point, gradient) = (self.penalty.at(&next), next, next_gradient);
        }
        Ok((cost < (self.penalty.margin / 2.0).powi(2) && point.iter().all(|x| x.abs() < 1e100)).then_some(point))
    }

    /// Rounds most variables, and solves exactly for one more near its value for each equation.
    fn make_exact(&mut self, point: &[f64], distance: f64) -> Limited<Option<Assignment>> {
        let graph = self.graph;
        self.penalty.at(point);
        let mut equations = self.penalty.equations(point);
        let (mut unknowns, mut is_unknown) = (Vec::new(), vec![false; point.len()]);
        let mut uses = vec![0usize; point.len()];
        equations.iter().flatten().for_each(|&(place, _)| uses[place] += 1);
        // An equation with a variable of its own is solved last, so it is taken first here.
        while !equations.is_empty() {
            budget::step(10 * equations.iter().map(Vec::len).sum::<usize>())?;
            let choices = equations
                .iter()
                .enumerate()
                .flat_map(|(index, slopes)| slopes.iter().map(move |&(place, slope)| (index, place, slope.abs())));
            let usable = choices.filter(|&(_, place, slope)| !is_unknown[place] && slope > 1e-4);
            let Some((index, place, _)) = usable.min_by(|a, b| uses[a.1].cmp(&uses[b.1]).then(b.2.total_cmp(&a.2)))
            else {
                break;
            };
            equations.swap_remove(index).iter().for_each(|&(other, _)| uses[other] -= 1);
            is_unknown[place] = true;
            unknowns.push(place);
        }
        let fence = |place: usize, side: f64, signs: Signs| {
            let end = simple_near(point[place] + side * 0.2 * (1.0 + point[place].abs()), 0.05);
            graph.compare(Poly::offset(&Monomial::power(self.vars[place], 1), &end), signs)
        };
        let fences = unknowns.iter().flat_map(|&place| [fence(place, -1.0, Signs::GT), fence(place, 1.0, Signs::LT)]);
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
        complete(graph, graph.and(fences.chain([self.formula])), fixed, &order)
    }
}

/// The two-loop recursion of L-BFGS, on steps and changes of the gradient from the latest back.
fn direction(gradient: &[f64], cost: f64, history: &VecDeque<(Vec<f64>, Vec<f64>)>) -> Vec<f64> {
    let (mut direction, mut shares) = (gradient.to_vec(), Vec::new());
    for (step, change) in history {
        shares.push(dot(step, &direction) / dot(step, change));
        direction = moved(&direction, -shares[shares.len() - 1], change);
    }
    let scale = history
        .front()
        .map_or(2.0 * cost / dot(gradient, gradient), |(step, change)| dot(step, change) / dot(change, change));
    direction.iter_mut().for_each(|x| *x *= scale);
    for ((step, change), share) in history.iter().zip(shares).rev() {
        direction = moved(&direction, share - dot(change, &direction) / dot(step, change), step);
    }
    direction.iter().map(|x| -x).collect()
}
