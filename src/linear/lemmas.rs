//! Lemmas about products, which rule out solutions of the abstraction that are not real ones.
//!
//! Each lemma has the form "if these factors have these signs, their product has that sign",
//! multiplied out. It is true for that reason alone, whichever factors are picked.

use super::products::{Products, single_splits};
use super::support::Support;
use crate::algebra::{Integer, Monomial, Poly, Power, Rational, Sign, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Constraint, Formula, Graph};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::RangeInclusive;

/// The most multiples in a round, beyond one for each wrong product.
const EXTRA_MULTIPLES: usize = 30;
/// The terms of a constraint that is multiplied. A single one is the sign lemmas' business, and
/// the multiples of many seldom consist of known products.
const MULTIPLIED_TERMS: RangeInclusive<usize> = 2..=12;
/// A product is compared with at most so many others for each of its variables, the oldest first.
const COMPARED_PRODUCTS: usize = 30;
/// The binary places of the points where tangents touch. The first that cuts the solution off is
/// taken, so that the numbers stay small.
const TANGENT_PLACES: [u32; 10] = [0, 2, 4, 8, 12, 16, 24, 32, 64, 128];

/// What a multiple of a constraint may have that has no unknown yet.
#[derive(Clone, Copy)]
pub enum Novelty {
    /// Nothing.
    None = 0,
    /// One product.
    OneProduct = 1,
}

/// A factor of a lemma, and the signs that it is assumed to have.
#[derive(Clone, Copy)]
struct Premise<'p> {
    poly: &'p Poly,
    signs: Signs,
}

/// The lemmas of one round.
pub struct Lemmas<'a> {
    graph: &'a Graph,
    products: &'a Products<'a>,
    known: &'a FxHashSet<Formula>,
    found: Vec<Formula>,
}

fn poly_of(monomial: &Monomial) -> Poly {
    Poly::term(Integer::ONE, monomial.clone())
}

/// The multiples of 2^-`places` just below and just above a value; the value itself if it is as simple as they are.
pub fn rounded(value: &Rational, places: u32) -> [Rational; 2] {
    if value.denominator().bits() <= places as usize + 1 {
        return [value.clone(), value.clone()];
    }
    let steps = (value * &Rational::dyadic(&Integer::ONE, places.into())).floor();
    [steps.clone(), &steps + &Integer::ONE].map(|steps| Rational::dyadic(&steps, -i64::from(places)))
}

impl<'a> Lemmas<'a> {
    /// No lemmas yet against a solution. Those that are `known` will be left out.
    pub fn new(graph: &'a Graph, products: &'a Products<'a>, known: &'a FxHashSet<Formula>) -> Lemmas<'a> {
        Lemmas { graph, products, known, found: Vec::new() }
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    /// The lemmas, in the order in which they came.
    pub fn into_formulas(self) -> Vec<Formula> {
        self.found
    }

    /// Adds a true formula.
    pub fn add(&mut self, lemma: Formula) {
        if lemma != Formula::TRUE && !self.known.contains(&lemma) {
            self.found.push(lemma);
        }
    }

    /// Adds the lemma on the sign of a product of two factors if the solution violates it, and tells whether it does.
    fn add_product(&mut self, first: Premise<'_>, second: Premise<'_>) -> Limited<bool> {
        let product = first.poly.mul(second.poly)?;
        let signs = first.signs * second.signs;
        if signs.contains(self.products.abstract_sign(&product)) {
            return Ok(false);
        }
        let fails = |premise: Premise<'_>| self.graph.compare(premise.poly.clone(), !premise.signs);
        self.add(self.graph.or([fails(first), fails(second), self.graph.compare(product, signs)]));
        Ok(true)
    }

    /// The sign of a product follows from those of its variables.
    pub fn add_signs(&mut self, monomial: &Monomial) -> Limited<()> {
        budget::step(200)?;
        let graph = self.graph;
        let products = self.products;
        let sign = products.exact_value(monomial).sign();
        if products.abstract_value(monomial).sign() == sign {
            return Ok(());
        }
        let has = |var: Var, signs: Signs| graph.compare(Poly::var(var), signs);
        if let Some(zero) = monomial.powers().iter().find(|power| products.value_of(power.var).is_zero()) {
            self.add(graph.or([has(zero.var, Signs::NE), graph.compare(poly_of(monomial), Signs::EQ)]));
            return Ok(());
        }
        let signs = |power: &Power| {
            if power.exponent.is_multiple_of(2) { Signs::NE } else { products.value_of(power.var).sign().into() }
        };
        // The strict lemma, and then the weak one.
        for slack in [Signs::NONE, Signs::EQ] {
            let exceptions = monomial.powers().iter().map(|power| has(power.var, !(signs(power) | slack)));
            self.add(graph.or(exceptions.chain([graph.compare(poly_of(monomial), Signs::from(sign) | slack)])));
        }
        Ok(())
    }

    /// Multiplies true constraints by monomials, where that gives a wrong product and little that is new.
    pub fn add_multiples(&mut self, support: &Support, wrong: &[Monomial], novelty: Novelty) -> Limited<()> {
        let graph = self.graph;
        let mut users: FxHashMap<&Monomial, Vec<Constraint>> = FxHashMap::default();
        let literals = support.holding.iter().chain(&support.violated);
        for constraint in literals.filter_map(|&literal| graph.as_constraint(literal)) {
            let terms = graph.store().poly(constraint.poly).terms();
            if constraint.signs != Signs::NE && MULTIPLIED_TERMS.contains(&terms.len()) {
                for term in terms {
                    users.entry(&term.monomial).or_default().push(constraint);
                }
            }
        }
        let limit = self.found.len() + wrong.len() + EXTRA_MULTIPLES;
        let mut tried = FxHashSet::default();
        for [single, rest] in wrong.iter().flat_map(single_splits) {
            for (own, factor) in [(&single, &rest), (&rest, &single)] {
                for &constraint in users.get(own).into_iter().flatten() {
                    budget::step(100)?;
                    if self.found.len() >= limit {
                        return Ok(());
                    }
                    if tried.insert((constraint, factor.clone())) {
                        self.add_multiple(constraint, factor, novelty)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn add_multiple(&mut self, constraint: Constraint, factor: &Monomial, novelty: Novelty) -> Limited<()> {
        let poly = self.graph.store().poly(constraint.poly);
        let new_products = poly.terms().iter().filter(|term| !self.products.search.has(&term.monomial.times(factor)));
        if new_products.count() > novelty as usize {
            return Ok(());
        }
        let signs = match constraint.signs {
            Signs::EQ => Signs::ANY,
            _ => self.products.abstract_value(factor).sign().into(),
        };
        self.add_product(Premise { poly, signs: constraint.signs }, Premise { poly: &poly_of(factor), signs })?;
        Ok(())
    }

    /// The distances of a monomial to its bounds, with their signs.
    fn distances(&self, monomial: &Monomial) -> Vec<(Poly, Signs)> {
        let bounds = self.products.search.bounds(monomial).into_iter().zip([Signs::GE, Signs::LE]);
        bounds.filter_map(|(bound, signs)| Some((Poly::offset(monomial, &bound?), signs))).collect()
    }

    /// McCormick's envelope: the products of the distances of two factors to their bounds.
    pub fn add_envelope(&mut self, monomial: &Monomial) -> Limited<()> {
        for [left, right] in self.products.splits(monomial) {
            let others = self.distances(&right);
            for (poly, signs) in self.distances(&left) {
                for (other, other_signs) in &others {
                    self.add_product(Premise { poly: &poly, signs }, Premise { poly: other, signs: *other_signs })?;
                }
            }
        }
        Ok(())
    }

    /// Monotonicity: products with a common variable are ordered as their other factors are, in size.
    pub fn add_orders(&mut self, wrong: &[Monomial]) -> Limited<()> {
        let search = self.products.search;
        let mut cofactors: FxHashMap<Monomial, Vec<Monomial>> = FxHashMap::default();
        for monomial in search.monomials() {
            budget::spend(80);
            for [single, rest] in single_splits(monomial) {
                if rest.is_one() || search.has(&rest) {
                    cofactors.entry(single).or_default().push(rest);
                }
            }
        }
        for [common, own] in wrong.iter().flat_map(single_splits) {
            for other in cofactors.get(&common).into_iter().flatten().take(COMPARED_PRODUCTS) {
                if *other != own && self.add_order(&common, &own, other)? {
                    break;
                }
            }
        }
        Ok(())
    }

    fn add_order(&mut self, common: &Monomial, own: &Monomial, other: &Monomial) -> Limited<bool> {
        budget::step(100)?;
        let products = self.products;
        let are_opposite = products.abstract_value(own).sign() == -products.abstract_value(other).sign();
        let difference = if are_opposite { &poly_of(own) + &poly_of(other) } else { &poly_of(own) - &poly_of(other) };
        let sign = products.abstract_sign(&difference);
        let signs = if sign == Sign::Zero { Signs::ANY } else { products.exact_value(common).sign().into() };
        self.add_product(Premise { poly: &difference, signs: sign.into() }, Premise { poly: &poly_of(common), signs })
    }

    /// The tangent plane at a simple point near the solution, and for a square the chord too.
    pub fn add_tangents(&mut self, monomial: &Monomial) -> Limited<()> {
        let Some([left, right]) = self.products.splits(monomial).pop() else { return Ok(()) };
        let left_value = self.products.abstract_value(&left);
        let right_value = self.products.abstract_value(&right);
        // The corners of a small box around the solution, 0 for the lower end and 1 for the upper.
        // Below the surface those on one diagonal help, and above it those on the other.
        let corners = match (&self.products.abstract_value(monomial) - &(&left_value * &right_value)).sign() {
            Sign::Negative => [[0, 0], [1, 1]],
            Sign::Positive => [[0, 1], [1, 0]],
            Sign::Zero => return Ok(()),
        };
        let signs = [Signs::GE, Signs::LE];
        for places in TANGENT_PLACES {
            let lefts = rounded(&left_value, places).map(|end| Poly::offset(&left, &end));
            let rights = rounded(&right_value, places).map(|end| Poly::offset(&right, &end));
            let mut is_cut = false;
            for [left_end, right_end] in corners {
                let first = Premise { poly: &lefts[left_end], signs: signs[left_end] };
                let second = Premise { poly: &rights[right_end], signs: signs[right_end] };
                is_cut |= if left == right && left_end == right_end {
                    self.add_square(first.poly)?
                } else {
                    self.add_product(first, second)?
                };
            }
            if is_cut {
                break;
            }
        }
        Ok(())
    }

    /// Adds that a square is not negative if the solution says otherwise, and tells whether it does.
    fn add_square(&mut self, poly: &Poly) -> Limited<bool> {
        let square = poly.mul(poly)?;
        let is_violated = self.products.abstract_sign(&square) == Sign::Negative;
        if is_violated {
            self.add(self.graph.compare(square, Signs::GE));
        }
        Ok(is_violated)
    }
}
