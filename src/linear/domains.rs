//! A search for solutions in which a factor of each product takes one of a few small values
//! (Borralleras, Lucas, Oliveras, Rodríguez-Carbonell and Rubio, 2012).
//!
//! With a lemma for each value, the abstraction is exact. The multipliers of Farkas' lemma, by
//! which invariants and ranking functions are synthesised, can often be taken from 0 and 1.

use super::LinearSearch;
use super::fixing::{linearising_vars, reductions, scaling_lemma};
use crate::algebra::{Monomial, Poly, Rational, Signs, Var};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Assignment, Formula, Graph};
use rustc_hash::FxHashSet;

/// The greatest size of a value. Each run allows one more than the last, from 1.
const GREATEST_VALUE: i64 = 3;
/// The most products, since each takes several lemmas before the search can start.
const PRODUCT_LIMIT: usize = 5000;
/// A variable that cannot be negative is this much likelier to be restricted, which settles any choice.
const MULTIPLIER_PREFERENCE: f64 = 1e6;

/// The search for one formula. It can only find solutions.
pub struct DomainSearch<'g> {
    graph: &'g Graph,
    formula: Formula,
    /// The variables that the formula somewhere asks not to be negative.
    multipliers: FxHashSet<Var>,
    /// Each product, with the variable by which it is taken apart.
    products: Vec<(Monomial, Var)>,
    /// The greatest size of a value in this run.
    size: i64,
    /// The search of this run.
    pub search: LinearSearch<'g>,
}

impl<'g> DomainSearch<'g> {
    /// The search for a formula without quantifiers or roots.
    pub fn new(graph: &'g Graph, formula: Formula) -> Limited<DomainSearch<'g>> {
        let mut multipliers = FxHashSet::default();
        for constraint in graph.occurrences(formula).into_iter().filter_map(|part| graph.as_constraint(part)) {
            if let [only] = graph.store().poly(constraint.poly).terms()
                && matches!(constraint.signs, Signs::GE | Signs::GT)
            {
                multipliers.extend(only.monomial.as_var());
            }
        }
        let terms = graph.polys(formula).into_iter().flat_map(|poly| graph.store().poly(poly).terms());
        let monomials: Vec<&Monomial> = terms.map(|term| &term.monomial).collect();
        // Higher degrees would leave little but the restricted variables, and local search does better there.
        if monomials.iter().any(|monomial| monomial.total_degree() > 2) {
            return Err(Stop::GaveUp);
        }
        let preference = |var: Var| if multipliers.contains(&var) { MULTIPLIER_PREFERENCE } else { 1.0 };
        let restricted = linearising_vars(monomials.iter().copied(), preference)?;
        let products = reductions(monomials, &restricted, PRODUCT_LIMIT);
        if products.len() >= PRODUCT_LIMIT {
            return Err(Stop::GaveUp);
        }
        let search = LinearSearch::new(graph, Formula::FALSE);
        Ok(DomainSearch { graph, formula, multipliers, products, size: 0, search })
    }

    /// A solution. It gives up if there is none with such values.
    pub fn solve(&mut self) -> Limited<Assignment> {
        while !self.search.solve()? {
            if self.size == GREATEST_VALUE {
                return Err(Stop::GaveUp);
            }
            budget::check()?;
            self.size += 1;
            self.search = LinearSearch::new(self.graph, self.restricted());
        }
        Ok(self.search.assignment())
    }

    /// The formula with the domains of this run, and the lemmas that make each product exact on them.
    fn restricted(&self) -> Formula {
        let mut parts = vec![self.formula];
        for (monomial, var) in &self.products {
            let least = if self.multipliers.contains(var) { 0 } else { -self.size };
            let mut choices = Vec::new();
            for value in (least..=self.size).map(Rational::from) {
                choices.push(self.graph.compare(Poly::offset(&Monomial::power(*var, 1), &value), Signs::EQ));
                parts.push(scaling_lemma(self.graph, monomial, *var, &value));
            }
            parts.push(self.graph.or(choices));
        }
        self.graph.and(parts)
    }
}
