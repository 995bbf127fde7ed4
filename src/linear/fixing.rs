//! Fixing enough variables that the rest of a formula is linear (Borralleras, Lucas, Oliveras,
//! Rodríguez-Carbonell and Rubio, 2012).

use crate::algebra::{Monomial, Poly, Rational, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Formula, Graph};
use crate::sorting::Arrange;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// Few variables that leave each monomial with at most one other, to the first power. Of two
/// variables in equally many products, the one with the greater `preference` is taken.
pub fn linearising_vars<'m>(
    monomials: impl IntoIterator<Item = &'m Monomial>,
    preference: impl Fn(Var) -> f64,
) -> Limited<FxHashSet<Var>> {
    let mut chosen = FxHashSet::default();
    let mut neighbours = FxHashMap::<Var, BTreeSet<Var>>::default();
    for powers in monomials.into_iter().map(Monomial::powers) {
        budget::step(80 * powers.len() * powers.len())?;
        chosen.extend(powers.iter().filter(|power| power.exponent > 1).map(|power| power.var));
        for power in powers.iter().filter(|_| powers.len() > 1) {
            neighbours
                .entry(power.var)
                .or_default()
                .extend(powers.iter().map(|other| other.var).filter(|&other| other != power.var));
        }
    }
    // The variables that stay free are an independent set, which is grown from the least wanted.
    let mut candidates: Vec<(f64, Var)> =
        neighbours.iter().map(|(&var, others)| (others.len() as f64 * preference(var), var)).collect();
    candidates.arrange_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    for (_, var) in candidates {
        if !chosen.contains(&var) {
            chosen.extend(&neighbours[&var]);
        }
    }
    Ok(chosen)
}

/// A product is `value` times its other factors wherever `var` is `value`.
pub fn scaling_lemma(graph: &Graph, monomial: &Monomial, var: Var, value: &Rational) -> Formula {
    let factor = Monomial::power(var, monomial.degree(var));
    let difference = Poly::offset(&factor, &value.pow(monomial.degree(var)));
    let rest = monomial.without(var);
    let is_elsewhere = graph.compare(Poly::offset(&Monomial::power(var, 1), value), Signs::NE);
    graph.or([is_elsewhere, graph.compare(difference.times_term(&1.into(), &rest), Signs::EQ)])
}

/// For each product, the pairs of a monomial and a fixed variable that take it down to a linear one.
/// No further product is taken once there are `limit` pairs.
pub fn reductions<'m>(
    monomials: impl IntoIterator<Item = &'m Monomial>,
    fixed: &FxHashSet<Var>,
    limit: usize,
) -> Vec<(Monomial, Var)> {
    let mut seen = FxHashSet::default();
    let mut pairs = Vec::new();
    for mut monomial in monomials.into_iter().cloned() {
        if pairs.len() >= limit {
            break;
        }
        while monomial.total_degree() > 1
            && seen.insert(monomial.clone())
            && let Some(var) = monomial.powers().iter().map(|power| power.var).find(|var| fixed.contains(var))
        {
            let rest = monomial.without(var);
            pairs.push((std::mem::replace(&mut monomial, rest), var));
        }
    }
    pairs
}
