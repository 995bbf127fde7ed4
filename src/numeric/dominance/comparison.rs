//! Bounds on the solution of a diagonally dominant system, for all values of its parameters at once.
//!
//! Let row `i` be `sum_j a_ij v_j = b_i`, and let positive numbers `u` satisfy
//! `|a_ii| u_i - sum_(j != i) |a_ij| u_j > |b_i|` in every row. Then `|v| <= u`: if the greatest ratio
//! `t = |v_i| / u_i` exceeded 1, row `i` would give `t (|a_ii| u_i - sum |a_ij| u_j) <= |b_i|`.
//! Gauss-Seidel sweeps propose such numbers, and intervals confirm them.

use super::definitions::Equation;
use super::{LEAST_EQUATIONS, Region};
use crate::algebra::{Interval, Monomial, Poly, Sign, Var};
use crate::budget::{self, Limited};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The factor by which the sweeps overstate each `b_i`, so that they pass the test before they converge.
const OVERSTATEMENT: f64 = 1.02;
/// The factor by which they overstate each bound, which does the same where `b_i` is zero.
const SLACK: f64 = 1.0 + 1e-9;
/// The least bound, which is far above the underflow that intervals allow for.
const LEAST_BOUND: f64 = 1e-100;
/// The sweeps between two tests.
const SWEEPS_PER_TEST: usize = 16;
/// The most tests. A grid needs about as many sweeps as it has points.
const TEST_LIMIT: usize = 400;

/// The magnitude of an unknown is at most `bound`.
pub struct Bounded {
    /// The unknown.
    pub unknown: Var,
    /// The bound.
    pub bound: f64,
    /// The place of the equation that has it on the diagonal.
    pub equation: usize,
}

/// A term of an equation that is linear in the unbounded variables.
struct Entry {
    unknown: Option<Var>,
    parameters: Monomial,
    /// The magnitude of the coefficient.
    weight: Interval,
    /// The sign of coefficient and parameters together, if the box shows it.
    sign: Option<Sign>,
    /// Their magnitude in the middle of the box.
    typical: f64,
}

/// The magnitudes of those terms of a row that have the same parameters. They cancel before the parameters vary.
struct Layer {
    /// The magnitude of the parameters, divided by those of one term on the diagonal.
    ratio: Interval,
    diagonal: Interval,
    /// The other unknowns, by the place of their rows.
    neighbours: Vec<(usize, Interval)>,
    constant: Interval,
}

/// An equation and the unknown that dominates it.
struct Row {
    equation: usize,
    entries: Vec<Entry>,
}

/// Bounds for the unbounded variables of a dominant system among the equations, if there is one.
pub fn bounded_system(equations: &[Equation], region: &Region<'_>) -> Limited<Option<Vec<Bounded>>> {
    let rows = square_system(equations, region)?;
    if rows.len() < LEAST_EQUATIONS {
        return Ok(None);
    }
    let places: FxHashMap<Var, usize> = rows.keys().copied().zip(0..).collect();
    let mut system = Vec::new();
    for (&unknown, row) in &rows {
        budget::step(200 * row.entries.len().pow(2))?;
        // Any divisor is sound. The one that makes the first sweep smallest has the least overestimate.
        let diagonal = row.entries.iter().filter(|entry| entry.unknown == Some(unknown));
        let choices = diagonal.map(|entry| layers(row, unknown, &entry.parameters, &places, region));
        system.extend(choices.min_by(|a, b| first_bound(a).total_cmp(&first_bound(b))));
    }
    let work = 6 * rows.values().map(|row| row.entries.len()).sum::<usize>();
    let mut bounds = vec![LEAST_BOUND; system.len()];
    for _ in 0..TEST_LIMIT {
        for _ in 0..SWEEPS_PER_TEST {
            budget::step(work)?;
            for (place, layers) in system.iter().enumerate() {
                bounds[place] = next_bound(layers, bounds[place], &bounds);
            }
        }
        if !bounds.iter().all(|bound| bound.is_finite()) {
            return Ok(None);
        }
        if system.iter().zip(&bounds).all(|(layers, &own)| is_dominant(layers, own, &bounds)) {
            let bounded =
                |((&unknown, row), bound): ((&Var, &Row), f64)| Bounded { unknown, bound, equation: row.equation };
            return Ok(Some(rows.iter().zip(bounds).map(bounded).collect()));
        }
    }
    Ok(None)
}

/// A row for each of some unknowns, in which no other unknowns occur.
fn square_system(equations: &[Equation], region: &Region<'_>) -> Limited<BTreeMap<Var, Row>> {
    let mut rows = BTreeMap::new();
    for (equation, Equation { poly, .. }) in equations.iter().enumerate() {
        budget::step(200 * poly.terms().len())?;
        if let Some(entries) = entries(poly, region)
            && let Some(unknown) = dominant_unknown(&entries)
        {
            rows.entry(unknown).or_insert(Row { equation, entries });
        }
    }
    loop {
        budget::step(200 * rows.len())?;
        let is_open =
            |row: &Row| row.entries.iter().filter_map(|entry| entry.unknown).any(|var| !rows.contains_key(&var));
        let open: Vec<Var> = rows.iter().filter(|(_, row)| is_open(row)).map(|(&unknown, _)| unknown).collect();
        if open.is_empty() {
            return Ok(rows);
        }
        for unknown in open {
            rows.remove(&unknown);
        }
    }
}

fn magnitude(value: Interval) -> Interval {
    Interval { lower: value.lower.max(-value.upper).max(0.0), upper: value.upper.max(-value.lower) }
}

/// The terms, if the polynomial is linear in the unbounded variables.
fn entries(poly: &Poly, region: &Region<'_>) -> Option<Vec<Entry>> {
    let mut entries = Vec::new();
    for term in poly.terms() {
        let mut unbounded = term.monomial.powers().iter().filter(|power| !region.side(power.var).is_finite());
        let unknown = match (unbounded.next(), unbounded.next()) {
            (None, _) => None,
            (Some(power), None) if power.exponent == 1 => Some(power.var),
            _ => return None,
        };
        let parameters = unknown.map_or_else(|| term.monomial.clone(), |var| term.monomial.without(var));
        let coefficient = term.coefficient.enclosure();
        let value = parameters.enclose(coefficient, |power| region.side(power.var).tight_pow(power.exponent));
        let typical = parameters
            .enclose(coefficient, |power| Interval::exactly(region.side(power.var).middle()).pow(power.exponent));
        let weight = magnitude(coefficient);
        entries.push(Entry { unknown, parameters, weight, sign: value.sign(), typical: typical.middle().abs() });
    }
    Some(entries)
}

/// The unknown that outweighs all others together. Its terms must have one sign, so that their magnitudes add up.
fn dominant_unknown(entries: &[Entry]) -> Option<Var> {
    let mut weights: BTreeMap<Var, f64> = BTreeMap::new();
    for entry in entries {
        if let Some(unknown) = entry.unknown {
            *weights.entry(unknown).or_default() += entry.typical;
        }
    }
    let (&unknown, &weight) = weights.iter().max_by(|a, b| a.1.total_cmp(b.1))?;
    let has_sign = |sign: Sign| entries.iter().all(|entry| entry.unknown != Some(unknown) || entry.sign == Some(sign));
    let outweighs = 2.0 * weight * SLACK >= weights.values().sum();
    (outweighs && (has_sign(Sign::Positive) || has_sign(Sign::Negative))).then_some(unknown)
}

/// A row divided by a monomial that is not zero. Variables cancel first, which keeps the ratios tight.
fn layers(row: &Row, own: Var, divisor: &Monomial, places: &FxHashMap<Var, usize>, region: &Region<'_>) -> Vec<Layer> {
    let size = |monomial: Monomial| {
        magnitude(monomial.enclose(Interval::exactly(1.0), |power| region.side(power.var).tight_pow(power.exponent)))
    };
    let mut layers: BTreeMap<&Monomial, Layer> = BTreeMap::new();
    for Entry { unknown, parameters, weight, .. } in &row.entries {
        let layer = layers.entry(parameters).or_insert_with(|| {
            let common = parameters.gcd(divisor);
            let ratio = magnitude(size(parameters.divided_by(&common)) / size(divisor.divided_by(&common)));
            Layer { ratio, diagonal: Interval::ZERO, neighbours: Vec::new(), constant: Interval::ZERO }
        });
        match *unknown {
            None => layer.constant = *weight,
            Some(var) if var == own => layer.diagonal = *weight,
            Some(var) => layer.neighbours.push((places[&var], *weight)),
        }
    }
    layers.into_values().collect()
}

/// The bound that a row would give if its neighbours were zero.
fn first_bound(layers: &[Layer]) -> f64 {
    let constant: f64 = layers.iter().map(|layer| layer.ratio.upper * layer.constant.upper).sum();
    constant / layers.iter().map(|layer| layer.ratio.lower * layer.diagonal.lower).sum::<f64>()
}

/// Solves a row for its own bound, with the parameters that are worst for the present bounds.
fn next_bound(layers: &[Layer], own: f64, bounds: &[f64]) -> f64 {
    let mut diagonal = 0.0;
    let mut load = 0.0;
    for layer in layers {
        let neighbours: f64 = layer.neighbours.iter().map(|(place, weight)| weight.upper * bounds[*place]).sum();
        let against = neighbours + OVERSTATEMENT * layer.constant.upper;
        let ratio = if layer.diagonal.lower * own > against { layer.ratio.lower } else { layer.ratio.upper };
        diagonal += ratio * layer.diagonal.lower;
        load += ratio * against;
    }
    SLACK * load / diagonal + LEAST_BOUND
}

/// Whether a row meets the condition of the theorem on the whole box.
fn is_dominant(layers: &[Layer], own: f64, bounds: &[f64]) -> bool {
    let mut total = Interval::ZERO;
    for layer in layers {
        let mut excess = layer.diagonal * Interval::exactly(own) - layer.constant;
        for &(place, weight) in &layer.neighbours {
            excess = excess - weight * Interval::exactly(bounds[place]);
        }
        total = total + layer.ratio * excess;
    }
    own > 0.0 && total.lower > 0.0
}
