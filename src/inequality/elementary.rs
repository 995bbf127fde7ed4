//! Symmetric polynomials, and their expression in the elementary ones.

use crate::algebra::{Integer, Monomial, Poly, Power, Summand, Var};
use crate::budget::{self, Limited};
use crate::sorting::Arrange;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::BTreeMap;

/// The work of adding to one coefficient of a table.
const ENTRY_WORK: usize = 90;

/// The exponents of a monomial, descending.
type Partition = SmallVec<[u32; 6]>;

/// A symmetric polynomial: for each orbit of monomials, the sum of its coefficients.
type Orbits = BTreeMap<Partition, Integer>;

/// The polynomial with two variables exchanged.
pub fn exchanged(poly: &Poly, a: Var, b: Var) -> Poly {
    poly.renamed(|var| match var {
        _ if var == a => b,
        _ if var == b => a,
        _ => var,
    })
}

/// Whether exchanging two variables leaves a polynomial as it is.
pub fn are_interchangeable(poly: &Poly, a: Var, b: Var) -> bool {
    a == b || (poly.degree(a) == poly.degree(b) && exchanged(poly, a, b) == *poly)
}

/// A largest set among `vars` in which all the polynomials are symmetric.
pub fn symmetric_block(polys: &[&Poly], vars: &[Var]) -> Vec<Var> {
    let mut blocks: Vec<Vec<Var>> = Vec::new();
    for &var in vars {
        match blocks.iter_mut().find(|block| polys.iter().all(|poly| are_interchangeable(poly, block[0], var))) {
            Some(block) => block.push(var),
            None => blocks.push(vec![var]),
        }
    }
    blocks.into_iter().max_by_key(Vec::len).unwrap_or_default()
}

/// Rewrites a polynomial that is symmetric in `block`. In the result, the `k`-th variable of the
/// block stands for the elementary symmetric polynomial of degree `k`, from 1.
///
/// This is Gauss's algorithm: one product of elementary polynomials has the same leading monomial, and is subtracted.
pub fn in_elementary(poly: &Poly, block: &[Var]) -> Limited<Poly> {
    let mut groups: BTreeMap<Monomial, Orbits> = BTreeMap::new();
    for term in poly.terms() {
        budget::step(2 * ENTRY_WORK)?;
        let others = term.monomial.powers().iter().copied().filter(|power| !block.contains(&power.var));
        let partition = sorted(block.iter().map(|&var| term.monomial.degree(var)).collect());
        let orbits = groups.entry(Monomial::from_descending(others)).or_default();
        *orbits.entry(partition).or_insert(Integer::ZERO) += &term.coefficient;
    }
    let mut products = FxHashMap::default();
    let mut terms = Vec::new();
    for (others, mut orbits) in groups {
        while let Some((leading, total)) = orbits.pop_last() {
            if total.is_zero() {
                continue;
            }
            // A power of the product of all variables only shifts the exponents.
            let shift = leading[block.len() - 1];
            let lowered: Partition = leading.iter().map(|exponent| exponent - shift).collect();
            let product = product(&lowered, &mut products)?;
            let coefficient = total.div_exact(&product[&lowered]);
            let opposite = -&coefficient;
            budget::step(product.len() * (ENTRY_WORK + total.bits() / 8))?;
            for (partition, count) in product.iter().rev().skip(1) {
                let shifted = partition.iter().map(|exponent| exponent + shift).collect();
                orbits.entry(shifted).or_insert(Integer::ZERO).add_product(&opposite, count);
            }
            let power = |k: usize| Power { var: block[k], exponent: leading[k] - leading.get(k + 1).unwrap_or(&0) };
            let powers = (0..block.len()).map(power).filter(|power| power.exponent > 0);
            terms.push(Summand { monomial: Monomial::product(powers).times(&others), coefficient });
        }
    }
    Ok(Poly::from_terms(terms))
}

fn sorted(mut exponents: Partition) -> Partition {
    exponents.arrange_by(|a, b| b.cmp(a));
    exponents
}

/// The product of elementary polynomials that has this leading monomial.
fn product<'k>(leading: &Partition, known: &'k mut FxHashMap<Partition, Orbits>) -> Limited<&'k Orbits> {
    if !known.contains_key(leading) {
        let degree = leading.iter().filter(|&&exponent| exponent > 0).count() as u32;
        let mut orbits = Orbits::new();
        if degree == 0 {
            orbits.insert(leading.clone(), Integer::ONE);
        } else {
            let lower = leading.iter().map(|exponent| exponent.saturating_sub(1)).collect();
            let subsets: Vec<u32> = (0..1_u32 << leading.len()).filter(|set| set.count_ones() == degree).collect();
            for (partition, total) in budget::deep(|| product(&lower, known))? {
                budget::step(subsets.len() * ENTRY_WORK)?;
                for subset in &subsets {
                    let raised = partition.iter().enumerate().map(|(k, exponent)| exponent + (subset >> k & 1));
                    *orbits.entry(sorted(raised.collect())).or_insert(Integer::ZERO) += total;
                }
            }
        }
        known.insert(leading.clone(), orbits);
    }
    Ok(&known[leading])
}

/// All orders of some items.
pub fn permutations<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    let mut orders = vec![Vec::new()];
    for item in items {
        let mut longer = Vec::new();
        for order in &orders {
            for place in 0..=order.len() {
                longer.push([&order[..place], std::slice::from_ref(item), &order[place..]].concat());
            }
        }
        orders = longer;
    }
    orders
}
