//! Quasi-Newton descent on a penalty, by L-BFGS with a backtracking line search.

use super::penalty::Penalty;
use crate::budget::{self, Limited};
use std::collections::VecDeque;

/// The steps that are remembered. Each adds to the work of every later step.
const MEMORY: usize = 8;
/// The most steps of one descent. A fresh start is then worth more.
const STEP_LIMIT: usize = 600;
/// A penalty this small is rounding noise, since it sums squares.
const NEGLIGIBLE: f64 = 1e-22;
/// The steps between two looks at the progress.
const PROGRESS_STEPS: usize = 30;
/// A descent that keeps more than this share of its penalty between two looks is near a minimum above zero.
const STALLED_SHARE: f64 = 0.8;
/// The factor by which the line search shortens a step that fails.
const BACKTRACK: f64 = 0.4;
/// The most lengths that it tries. The last is below a billionth of the first.
const BACKTRACK_LIMIT: i32 = 25;
/// Armijo's constant, at its usual value: the share of the promised decrease that a step must achieve.
const SUFFICIENT_DECREASE: f64 = 1e-4;

/// Where a descent ended.
pub struct Minimum {
    /// The value of each variable.
    pub point: Vec<f64>,
    /// The penalty there.
    pub cost: f64,
}

/// An earlier step, and how the gradient changed along it.
struct Secant {
    step: Vec<f64>,
    change: Vec<f64>,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn moved(point: &[f64], length: f64, direction: &[f64]) -> Vec<f64> {
    point.iter().zip(direction).map(|(x, d)| x + length * d).collect()
}

/// Descends from a point until the penalty is about zero or stops falling.
pub fn minimise(penalty: &mut Penalty, mut point: Vec<f64>) -> Limited<Minimum> {
    let mut history: VecDeque<Secant> = VecDeque::new();
    let mut cost = penalty.at(&point);
    let mut earlier_cost = f64::INFINITY;
    let mut gradient = penalty.gradient(&point);
    for count in 1..=STEP_LIMIT {
        budget::step(400 + 8 * MEMORY * point.len())?;
        if cost < NEGLIGIBLE {
            break;
        }
        if count.is_multiple_of(PROGRESS_STEPS) {
            if cost > STALLED_SHARE * earlier_cost {
                break;
            }
            earlier_cost = cost;
        }
        let direction = direction(&gradient, cost, &history);
        let slope = dot(&gradient, &direction);
        // A limit ends only the line search here. It stops the caller at its next check.
        let is_good = |&length: &f64| {
            budget::check().is_ok()
                && penalty.at(&moved(&point, length, &direction)) < cost + SUFFICIENT_DECREASE * length * slope
        };
        let Some(length) = (0..BACKTRACK_LIMIT).map(|failures| BACKTRACK.powi(failures)).find(is_good) else { break };
        let next = moved(&point, length, &direction);
        let next_gradient = penalty.gradient(&next);
        let secant = Secant { step: moved(&next, -1.0, &point), change: moved(&next_gradient, -1.0, &gradient) };
        history.truncate(MEMORY - 1);
        // Only positive curvature keeps the next direction downhill.
        if dot(&secant.step, &secant.change) > 0.0 {
            history.push_front(secant);
        }
        cost = penalty.at(&next);
        point = next;
        gradient = next_gradient;
    }
    Ok(Minimum { point, cost })
}

/// The two-loop recursion of L-BFGS, on a history from the latest step back.
fn direction(gradient: &[f64], cost: f64, history: &VecDeque<Secant>) -> Vec<f64> {
    let mut direction = gradient.to_vec();
    let mut shares = Vec::new();
    for Secant { step, change } in history {
        let share = dot(step, &direction) / dot(step, change);
        direction = moved(&direction, -share, change);
        shares.push(share);
    }
    let scale = match history.front() {
        Some(Secant { step, change }) => dot(step, change) / dot(change, change),
        // This step would reach the zero of one squared linear function.
        None => 2.0 * cost / dot(gradient, gradient),
    };
    for coordinate in &mut direction {
        *coordinate *= scale;
    }
    for (Secant { step, change }, share) in history.iter().zip(shares).rev() {
        direction = moved(&direction, share - dot(change, &direction) / dot(step, change), step);
    }
    direction.iter().map(|x| -x).collect()
}
