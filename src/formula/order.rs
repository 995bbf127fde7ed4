//! Variable orders. The order changes time by orders of magnitude, and no one heuristic wins.

use super::{Formula, Graph};
use crate::algebra::{Signs, Var};
use crate::budget;
use crate::sorting::Arrange;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cmp::Reverse;
use std::hash::BuildHasher;
use std::ops::Range;

/// The most variables that [`Heuristic::Greedy`] reorders, since its work is quadratic.
const GREEDY_LIMIT: usize = 200;
/// Completing an equation is worth this many other constraints, since it leaves only a few values.
const EQUATION_WEIGHT: f64 = 4.0;
/// A random order multiplies each sum of degrees by a number in this range. So a far greater sum still comes first.
const NOISE: Range<u64> = 50..1050;
/// The distance between the random orders of two seeds, which is more than a query ever tries.
const ORDERS_PER_SEED: u64 = 1 << 20;

/// A rule for ordering variables. Those that come first are sampled first and projected last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heuristic {
    /// The order of declaration.
    Written,
    /// Brown's: by degree, then by the total degree of the variable's terms, then by their number.
    Brown,
    /// By the sum of the degrees in all polynomials.
    DegreeSum,
    /// Constraints in few variables, and equations above all, are completed early.
    Greedy,
    /// The reverse of Brown's.
    LowDegree,
    /// The sum of the degrees, disturbed by this seed.
    Random(u64),
}

#[derive(Clone, Copy, Default)]
struct Usage {
    degree: u32,
    term_degree: u32,
    terms: u32,
    degree_sum: u64,
}

/// A constraint, with those of its variables that have no place in the order yet.
struct OpenConstraint {
    weight: f64,
    missing: Vec<Var>,
}

/// A number in [`NOISE`] that depends on the seed and the variable alone.
fn noise(seed: u64, var: Var) -> u64 {
    // One round of this hash mixes its low bits poorly.
    let high_bits = FxBuildHasher.hash_one((seed, var.0)) >> 17;
    NOISE.start + FxBuildHasher.hash_one(high_bits) % (NOISE.end - NOISE.start)
}

impl Heuristic {
    /// The heuristic for the `attempt`-th try at a problem.
    pub fn nth(attempt: usize, seed: u64) -> Heuristic {
        let fixed =
            [Heuristic::Brown, Heuristic::Greedy, Heuristic::DegreeSum, Heuristic::LowDegree, Heuristic::Written];
        fixed.get(attempt).copied().unwrap_or(Heuristic::Random(seed.wrapping_mul(ORDERS_PER_SEED) ^ attempt as u64))
    }
}

impl Graph {
    /// All variables of a formula, free or bound, in the order of a heuristic.
    pub fn order(&self, formula: Formula, heuristic: Heuristic) -> Vec<Var> {
        let mut usage: FxHashMap<Var, Usage> = FxHashMap::default();
        for poly in self.polys(formula) {
            for term in self.store().poly(poly).terms() {
                budget::spend(20);
                for power in term.monomial.powers() {
                    let usage = usage.entry(power.var).or_default();
                    usage.degree = usage.degree.max(power.exponent);
                    usage.term_degree = usage.term_degree.max(term.monomial.total_degree());
                    usage.terms += 1;
                }
            }
            for power in self.store().degrees(poly) {
                usage.entry(power.var).or_default().degree_sum += u64::from(power.exponent);
            }
        }
        let mut vars: Vec<Var> = usage.keys().copied().collect();
        vars.sort_unstable();
        let brown = |var: &Var| (usage[var].degree, usage[var].term_degree, usage[var].terms);
        match heuristic {
            Heuristic::Written => {}
            Heuristic::Brown | Heuristic::Greedy => vars.arrange_by_key(|var| Reverse(brown(var))),
            Heuristic::LowDegree => vars.arrange_by_key(brown),
            Heuristic::DegreeSum => vars.arrange_by_key(|var| Reverse((usage[var].degree_sum, brown(var)))),
            Heuristic::Random(seed) => vars.arrange_by_key(|var| Reverse(usage[var].degree_sum * noise(seed, *var))),
        }
        if heuristic == Heuristic::Greedy && vars.len() <= GREEDY_LIMIT {
            self.complete_constraints_early(formula, &mut vars);
        }
        vars
    }

    /// Gives each place to the variable that brings the constraints nearest to having all their
    /// values. Among equals, the given order stays.
    fn complete_constraints_early(&self, formula: Formula, vars: &mut [Var]) {
        let mut open = Vec::new();
        for constraint in self.occurrences(formula).into_iter().filter_map(|part| self.as_constraint(part)) {
            let weight = if constraint.signs == Signs::EQ { EQUATION_WEIGHT } else { 1.0 };
            open.push(OpenConstraint { weight, missing: self.store().vars(constraint.poly).collect() });
        }
        for place in 0..vars.len() {
            let mut scores: FxHashMap<Var, f64> = FxHashMap::default();
            for OpenConstraint { weight, missing } in &open {
                budget::spend(15 * missing.len());
                for &var in missing {
                    *scores.entry(var).or_default() += weight / missing.len().pow(2) as f64;
                }
            }
            let score = |index: &usize| scores.get(&vars[*index]).copied().unwrap_or(0.0);
            let best = (place..vars.len()).rev().max_by(|a, b| score(a).total_cmp(&score(b))).unwrap_or(place);
            vars[place..=best].rotate_right(1);
            for constraint in &mut open {
                constraint.missing.retain(|&var| var != vars[place]);
            }
        }
    }
}
