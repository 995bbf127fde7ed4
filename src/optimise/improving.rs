//! Asking again and again for a better solution. That improves both bounds for any formula, and ends
//! if the cost has few values, as a sum of weights has.

use super::{Goal, Infimum, Minimum};
use crate::algebra::{Integer, Rational};
use crate::budget::{self, Limited, Stop};

/// The work of the first query. It doubles when even a small step is too hard.
const FIRST_WORK: u64 = 10_000_000;
/// A cost that varies continuously can be improved for ever.
const QUERY_LIMIT: usize = 400;
/// A step that is too hard is cut to this part, so many times, before any improvement at all is asked for.
const RETREAT: i64 = 4;
const RETREATS: u32 = 3;

/// The search for one minimum. A limit may stop it anywhere, and it then goes on.
pub struct Improving<'c> {
    goal: Goal<'c>,
    queries: usize,
    work: u64,
    /// How much better than the best the next solution should be, unless that is past half of the gap.
    step: Rational,
    /// How many queries in a row were too hard.
    failures: u32,
}

impl<'c> Improving<'c> {
    pub fn new(goal: Goal<'c>) -> Improving<'c> {
        Improving { goal, queries: 0, work: FIRST_WORK, step: Rational::ONE, failures: 0 }
    }

    pub fn solve(&mut self) -> Limited<Minimum> {
        let Goal { context, formula, standing, .. } = self.goal;
        while self.queries < QUERY_LIMIT {
            let best = standing.best();
            // Every third query is the one that can end the search.
            let is_last = self.failures >= RETREATS || (self.queries % 3 == 2 && self.failures == 0);
            let target = if is_last { best.value.clone() } else { self.target(&best.value.ends(32)?[0]).into() };
            let better = context.graph.and([formula, self.goal.below(&target)?]);
            match budget::attempt(self.work, || context.solve(better))? {
                Some(None) if is_last => {
                    return Ok(Minimum { infimum: Infimum::Attained(best.value), assignment: Some(best.assignment) });
                }
                Some(None) => {
                    target.rational().map_or(Ok(()), |floor| standing.raise_floor(floor.clone()))?;
                    self.failures = 0;
                }
                Some(Some(solution)) => {
                    standing.offer(self.goal.candidate(solution))?;
                    self.step = &self.step * &RETREAT.into();
                    self.failures = 0;
                }
                None if self.failures >= RETREATS => {
                    self.work = self.work.saturating_mul(2);
                    self.step = &self.step * &RETREAT.pow(RETREATS).into();
                    self.failures = 0;
                }
                None if is_last => {}
                None => {
                    self.step = &self.step / &RETREAT.into();
                    self.failures += 1;
                }
            }
            self.queries += 1;
        }
        Err(Stop::GaveUp)
    }

    /// A simple number about one step below the best.
    fn target(&mut self, best: &Rational) -> Rational {
        let half = Rational::dyadic(&Integer::ONE, -1);
        if let Some(floor) = self.goal.standing.floor().filter(|floor| floor < best) {
            self.step = self.step.clone().min(&(best - &floor) * &half);
        }
        (best - &self.step).simplest_within(&(best - &(&self.step * &half)))
    }
}
