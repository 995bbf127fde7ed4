//! A symmetric claim need only be tested where the variables take few values (Timofte, 2003; Riener, 2012).
//!
//! Let the hypotheses depend only on the first s elementary polynomials, with s at least 2, and let
//! the claim be linear in the others. Fix the first s at their values in a counterexample. The coefficients
//! of the monic polynomials with only real roots then form a compact set, so the claim fails at an extreme point f of it.
//! If f = p g, where p has s + 1 distinct roots, then (p ± ε) g are in the set, and f is between them.
//! So f has at most s distinct roots. If no root may be negative, the same holds of its positive roots.

use super::claim::Claim;
use super::elementary::{are_interchangeable, in_elementary, symmetric_block};
use super::system::{System, as_var, is_definite};
use crate::algebra::{Poly, Signs, Summand, Var};
use crate::budget::{Limited, Stop};
use crate::formula::{Formula, Graph};
use std::ops::RangeInclusive;

/// The sizes of a symmetric block. Open cells are quick for smaller ones, and the cases too many for larger ones.
const BLOCK_SIZES: RangeInclusive<usize> = 4..=10;

/// Formulas in fewer variables, of which one has a solution if the system has one at which no lead is zero.
pub fn few_values(graph: &Graph, system: &System) -> Limited<Vec<Formula>> {
    if system.base.len() < *BLOCK_SIZES.start() {
        return Err(Stop::GaveUp);
    }
    let claim = Claim::new(system, graph.store())?;
    let mut goal = Poly::constant(1);
    let mut sign = claim.sign;
    for factor in &claim.factors {
        if is_definite(factor, &system.nonnegative) {
            sign = sign * factor.leading_sign();
        } else {
            goal = goal.mul(factor)?;
        }
    }
    let block = symmetric_block(&Vec::from_iter([&goal].into_iter().chain(&claim.surface)), &system.base);
    if !BLOCK_SIZES.contains(&block.len()) {
        return Err(Stop::GaveUp);
    }
    let is_signed = block.iter().all(|var| system.nonnegative.contains(var));
    let mut conditions: Vec<(Poly, Signs)> = claim.surface.into_iter().map(|surface| (surface, Signs::EQ)).collect();
    for hypothesis in claim.hypotheses {
        // The cases have the signs again, and a symmetric claim needs no order.
        let is_spare = is_order(&hypothesis) || (is_signed && as_var(&hypothesis).is_some());
        if block.iter().all(|&var| are_interchangeable(&hypothesis, block[0], var)) {
            conditions.push((hypothesis, Signs::GE));
        } else if !is_spare {
            // Without it the claim is unlikely to hold.
            return Err(Stop::GaveUp);
        }
    }
    let values = value_count(&goal, &conditions, &block)?;
    if values >= block.len() {
        return Err(Stop::GaveUp);
    }
    conditions.push((goal, sign.into()));
    let mut cases = Vec::new();
    for length in if is_signed { 0 } else { block.len() }..=block.len() {
        for sizes in partitions(length, values, length) {
            // A case with fewer values is part of one with more.
            if sizes.len() == values.min(length) {
                let mut parts = on_groups(graph, &conditions, &block, &sizes)?;
                if is_signed {
                    parts.extend(block[..sizes.len()].iter().map(|&var| graph.compare(Poly::var(var), Signs::GE)));
                }
                cases.push(graph.and(parts));
            }
        }
    }
    Ok(cases)
}

/// Whether a polynomial is the difference of two variables.
fn is_order(poly: &Poly) -> bool {
    matches!(poly.vars()[..], [a, b] if poly.clone().normalised() == &Poly::var(b) - &Poly::var(a))
}

/// The least s of the theorem.
fn value_count(goal: &Poly, conditions: &[(Poly, Signs)], block: &[Var]) -> Limited<usize> {
    let mut count = 2;
    let mut admit = |poly: &Poly, degree: u32| -> Limited<()> {
        let later = |term: &Summand, count: usize| block[count..].iter().map(|&v| term.monomial.degree(v)).sum::<u32>();
        for term in in_elementary(poly, block)?.terms() {
            while later(term, count) > degree {
                count += 1;
            }
        }
        Ok(())
    };
    admit(goal, 1)?;
    for (poly, _) in conditions {
        admit(poly, 0)?;
    }
    Ok(count)
}

/// The conditions where groups of these sizes are equal, and the rest of the block is zero.
fn on_groups(graph: &Graph, conditions: &[(Poly, Signs)], block: &[Var], sizes: &[usize]) -> Limited<Vec<Formula>> {
    let names: Vec<Var> = sizes.iter().zip(block).flat_map(|(&size, &var)| vec![var; size]).collect();
    let name = |var: Var| block.iter().position(|&own| own == var).map_or(var, |place| names[place]);
    let mut parts = Vec::new();
    for (poly, signs) in conditions {
        let mut poly = poly.clone();
        for &zero in &block[names.len()..] {
            poly = poly.substitute(zero, &Poly::ZERO, &Poly::constant(1))?;
        }
        parts.push(graph.compare(poly.renamed(name), *signs));
    }
    Ok(parts)
}

/// The ways to write `total` as a descending sum of at most `count` positive numbers up to `largest`.
fn partitions(total: usize, count: usize, largest: usize) -> Vec<Vec<usize>> {
    if total == 0 {
        return vec![Vec::new()];
    }
    let mut all = Vec::new();
    if count > 0 {
        for first in 1..=largest.min(total) {
            all.extend(partitions(total - first, count - 1, first).iter().map(|rest| [&[first], &rest[..]].concat()));
        }
    }
    all
}
