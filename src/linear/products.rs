//! The products in a solution of the abstraction: what their unknowns say, and what they really are.

use super::LinearSearch;
use crate::algebra::{Integer, Monomial, Poly, Power, Rational, Sign, Var};
use crate::budget::{self, Limited};
use crate::formula::{Assignment, Formula, Graph};
use rustc_hash::FxHashSet;

/// The most products that a round deals with, since its lemmas are added in one step.
pub const PRODUCT_LIMIT: usize = 2000;
/// The most ways in which one product is split. Each gives lemmas of its own.
const SPLIT_LIMIT: usize = 4;

/// The distinct products in some constraints.
pub fn monomials_of<'g>(graph: &'g Graph, literals: &[Formula]) -> Vec<&'g Monomial> {
    let mut seen = FxHashSet::default();
    let mut monomials = Vec::new();
    for constraint in literals.iter().filter_map(|&literal| graph.as_constraint(literal)) {
        for term in graph.store().poly(constraint.poly).terms() {
            if term.monomial.total_degree() > 1 && seen.insert(&term.monomial) {
                monomials.push(&term.monomial);
            }
        }
    }
    monomials
}

/// The ways to write a monomial as one of its variables times the rest.
pub fn single_splits(monomial: &Monomial) -> impl Iterator<Item = [Monomial; 2]> {
    monomial.powers().iter().map(|power| {
        let factor = Monomial::power(power.var, 1);
        let rest = monomial.divided_by(&factor);
        [factor, rest]
    })
}

/// One solution of the abstraction.
pub struct Products<'a> {
    /// The search that found it.
    pub search: &'a LinearSearch<'a>,
    assignment: &'a Assignment,
}

impl<'a> Products<'a> {
    /// The last solution of a search, whose assignment this is.
    pub fn new(search: &'a LinearSearch<'a>, assignment: &'a Assignment) -> Products<'a> {
        Products { search, assignment }
    }

    /// The value of a variable.
    pub fn value_of(&self, var: Var) -> Rational {
        self.assignment.get(&var).and_then(|value| value.rational()).cloned().unwrap_or_default()
    }

    /// Fails if the exact value of one of these products would be too long to compute with.
    pub fn admit(&self, monomials: &[&Monomial]) -> Limited<()> {
        for monomial in monomials {
            let bits = monomial.powers().iter().map(|power| self.value_of(power.var).bits() * power.exponent as usize);
            Integer::admit(bits.sum())?;
        }
        Ok(())
    }

    /// The product of the values of the variables.
    pub fn exact_value(&self, monomial: &Monomial) -> Rational {
        let powers = monomial.powers().iter().map(|power| self.value_of(power.var).pow(power.exponent));
        powers.fold(Rational::ONE, |product, power| &product * &power)
    }

    /// The value of a monomial's unknown, or its exact value if it has none.
    pub fn abstract_value(&self, monomial: &Monomial) -> Rational {
        self.search.value(monomial).unwrap_or_else(|| self.exact_value(monomial))
    }

    /// The sign of a polynomial, by the abstract values of its monomials.
    pub fn abstract_sign(&self, poly: &Poly) -> Sign {
        budget::spend(60 * poly.terms().len());
        let mut sum = Rational::ZERO;
        for term in poly.terms() {
            sum.add_product(&term.coefficient.clone().into(), &self.abstract_value(&term.monomial));
        }
        sum.sign()
    }

    /// The products whose unknowns are wrong, with the wrong factors of those.
    pub fn wrong_among(&self, monomials: &[&Monomial]) -> Vec<Monomial> {
        let mut pending: Vec<Monomial> = monomials.iter().copied().cloned().collect();
        let mut seen = FxHashSet::default();
        let mut wrong = Vec::new();
        while wrong.len() < PRODUCT_LIMIT
            && let Some(monomial) = pending.pop()
        {
            if monomial.total_degree() > 1
                && seen.insert(monomial.clone())
                && self.abstract_value(&monomial) != self.exact_value(&monomial)
            {
                pending.extend(self.splits(&monomial).into_iter().flatten());
                wrong.push(monomial);
            }
        }
        wrong
    }

    /// Ways to write a product as two factors: those whose factors have unknowns, and a square as
    /// such. If there is none, any one way is taken.
    pub fn splits(&self, monomial: &Monomial) -> Vec<[Monomial; 2]> {
        let mut splits: Vec<[Monomial; 2]> =
            single_splits(monomial).filter(|[_, rest]| self.search.has(rest)).collect();
        if monomial.powers().iter().all(|power| power.exponent.is_multiple_of(2)) {
            let halves = monomial.powers().iter().map(|&power| Power { exponent: power.exponent / 2, ..power });
            let root = Monomial::from_descending(halves);
            splits.push([root.clone(), root]);
        } else if splits.is_empty() {
            splits.extend(single_splits(monomial).next());
        }
        // All splits of a product of two are the same.
        splits.truncate(if monomial.total_degree() == 2 { 1 } else { SPLIT_LIMIT });
        splits
    }
}
