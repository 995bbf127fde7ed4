//! z3's constraints on how many of some formulas hold, or on the sum of their weights.

use crate::algebra::Signs;
use crate::term::{Op, Term};

/// The most nodes of a counter. Past that, the constraint is a sum of reals.
const NODE_LIMIT: i64 = 200_000;

/// The greatest bound of a counter, for each of its formulas. So a short text makes no large counter.
const SUMS_PER_PART: i64 = 8;

/// A formula with its weight.
pub struct Weighted {
    pub formula: Term,
    pub weight: i64,
}

/// The relation that an operator puts between the sum and its bound, and whether it takes weights.
pub fn operator(name: &str) -> Option<(Signs, bool)> {
    match name {
        "at-most" => Some((Signs::LE, false)),
        "at-least" => Some((Signs::GE, false)),
        "pble" => Some((Signs::LE, true)),
        "pbge" => Some((Signs::GE, true)),
        "pbeq" => Some((Signs::EQ, true)),
        _ => None,
    }
}

/// That the weights of the true formulas, less the bound, have one of these signs.
pub fn constraint(parts: &[Weighted], signs: Signs, bound: i64) -> Term {
    let is_small = (0..=SUMS_PER_PART * parts.len() as i64).contains(&bound)
        && bound.saturating_add(2).saturating_mul(parts.len() as i64 + 1) <= NODE_LIMIT;
    if !is_small || parts.iter().any(|part| part.weight < 0) {
        let summand = |part: &Weighted| part.formula.clone().select(Term::number(part.weight), Term::number(0));
        return Term::compare(
            &Term::new(Op::Add, parts.iter().map(summand).collect::<Vec<_>>()),
            signs,
            &Term::number(bound),
        );
    }
    // A counter keeps the constraint Boolean, which no engine has trouble with.
    // `reaches[n]` says that the weights so far come to at least n.
    let bound = bound as usize;
    let mut reaches: Vec<Term> = (0..=bound + 1).map(|sum| Term::truth(sum == 0)).collect();
    for Weighted { formula, weight } in parts {
        for sum in (1..reaches.len()).rev() {
            let with = Term::all([formula.clone(), reaches[sum.saturating_sub(*weight as usize)].clone()]);
            reaches[sum] = Term::any([reaches[sum].clone(), with]);
        }
    }
    let at_least = reaches[bound].clone();
    let at_most = reaches[bound + 1].clone().negated();
    match signs {
        Signs::LE => at_most,
        Signs::GE => at_least,
        _ => Term::all([at_least, at_most]),
    }
}
