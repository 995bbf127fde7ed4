//! Refuting a few constraints without cells: by signs, by enclosures, and by Farkas' lemma on them and their products.

use super::boxes::Bounds;
use super::claim::{Claim, Product, Rule};
use super::identities;
use crate::algebra::{Poly, PolyId, Sign, Signs, Var};
use crate::budget::Limited;
use crate::formula::{Constraint, Formula, Graph};
use crate::linear::refuting_weights;
use std::collections::{BTreeMap, BTreeSet};

/// The most constraints whose products are tried.
const MULTIPLIED_CONSTRAINTS: usize = 12;
/// The most disequations that are split into their two sides together.
const SPLIT_DISEQUATIONS: usize = 2;

/// Which combinations of the constraints are tried.
#[derive(Clone, Copy, PartialEq)]
enum Degree {
    Linear,
    Products,
}

/// Constraints that are to be refuted, with the claims that have led to further ones.
#[derive(Clone)]
pub struct Case<'g> {
    graph: &'g Graph,
    /// The denial of each constraint.
    clause: Vec<Formula>,
    signs: BTreeMap<PolyId, Signs>,
    pub claims: Vec<Claim>,
}

impl<'g> Case<'g> {
    /// The constraints that a clause denies.
    pub fn new(graph: &'g Graph, clause: &[Formula]) -> Case<'g> {
        let mut case = Case { graph, clause: Vec::new(), signs: BTreeMap::new(), claims: Vec::new() };
        clause.iter().for_each(|&literal| case.assume(!literal));
        case
    }

    fn assume(&mut self, literal: Formula) {
        if let Some(Constraint { poly, signs }) = self.graph.as_constraint(literal) {
            self.clause.push(!literal);
            self.signs.insert(poly, self.stored_signs(poly) & signs);
        }
    }

    fn stored_signs(&self, poly: PolyId) -> Signs {
        self.signs.get(&poly).copied().unwrap_or(Signs::ANY)
    }

    fn poly(&self, id: PolyId) -> &'g Poly {
        self.graph.store().poly(id)
    }

    fn signs_of(&self, product: &Product) -> Signs {
        product.powers.iter().fold(product.coefficient.sign().into(), |signs, (poly, exponent)| {
            let stored =
                if poly.is_constant() { Signs::GT } else { self.stored_signs(self.graph.store().intern(poly.clone())) };
            signs * (stored * poly.leading_sign().into()).pow(*exponent)
        })
    }

    fn sum_signs(&self, products: &[Product]) -> Signs {
        products.iter().fold(Signs::EQ, |sum, product| sum.plus(self.signs_of(product)))
    }

    /// Claims that the constraints contradict an identity, if they do.
    fn try_identity(&mut self, identity: Vec<Product>) -> bool {
        let is_refuted = !self.sum_signs(&identity).contains(Sign::Zero);
        if is_refuted {
            self.claims.push(Claim::new(self.clause.clone(), Rule::Identity(identity.into())));
        }
        is_refuted
    }

    /// Whether the claims now refute the constraints. `last` is the variable that a search could not give a value.
    pub fn refute(&mut self, last: Option<Var>) -> Limited<bool> {
        if self.has_clash() || last.map_or(Ok(false), |var| self.by_closed_form(var))? {
            return Ok(true);
        }
        if last.is_some() {
            return self.by_sides(Degree::Linear, 1);
        }
        Ok(self.by_farkas(Degree::Linear)?
            || self.by_narrowing()
            || self.by_factors()?
            || self.by_sides(Degree::Linear, 1)?
            || (self.signs.len() <= MULTIPLIED_CONSTRAINTS && self.by_sides(Degree::Products, SPLIT_DISEQUATIONS)?))
    }

    fn has_clash(&mut self) -> bool {
        let clash = self.signs.iter().find(|(_, signs)| **signs == Signs::NONE).map(|(&poly, _)| self.poly(poly));
        clash.is_some_and(|poly| self.try_identity(identities::reflexive(poly)))
    }

    /// The explanations that `mcsat` has for one quadratic, and for a linear constraint with another.
    fn by_closed_form(&mut self, var: Var) -> Limited<bool> {
        let store = self.graph.store();
        let own: Vec<&Poly> =
            self.signs.keys().filter(|&&poly| store.degree(poly, var) > 0).map(|&poly| self.poly(poly)).collect();
        match own[..] {
            [only] if only.degree(var) == 2 => Ok(self.try_identity(identities::completed_square(only, var)?)),
            [first, second] => {
                for [linear, other] in [[first, second], [second, first]] {
                    if linear.degree(var) == 1
                        && self.try_identity(identities::eliminate(other, linear, var, 0)?.identity)
                    {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            _ => Ok(false),
        }
    }

    /// Adds that a polynomial has one of these signs, by a rule, if that is news.
    fn narrow(&mut self, poly: PolyId, signs: Signs, rule: impl FnOnce() -> Rule) {
        if !self.stored_signs(poly).implies(signs) {
            let literal = self.graph.constrain(poly, signs);
            self.claims.push(Claim::new([&self.clause[..], &[literal]].concat(), rule()));
            self.assume(literal);
        }
    }

    /// Judges each variable by its bounds, and then each polynomial by its enclosure and by the signs of its terms.
    fn by_narrowing(&mut self) -> bool {
        let store = self.graph.store();
        let bounds = Bounds::of(self.graph, self.clause.iter().map(|&literal| !literal));
        let polys: Vec<PolyId> = self.signs.keys().copied().collect();
        let vars: BTreeSet<Var> = polys.iter().flat_map(|&poly| store.vars(poly)).collect();
        for poly in vars.into_iter().map(|var| store.intern(Poly::var(var))).chain(polys) {
            self.narrow(poly, bounds.signs(self.poly(poly)), || Rule::Box(poly));
            let identity = identities::termwise(self.poly(poly));
            self.narrow(poly, self.sum_signs(&identity[..identity.len() - 1]), || Rule::Identity(identity.into()));
            if self.has_clash() {
                return true;
            }
        }
        false
    }

    /// A product whose factors have other signs than it needs.
    fn by_factors(&mut self) -> Limited<bool> {
        let store = self.graph.store();
        for poly in self.signs.keys().copied().collect::<Vec<_>>() {
            if self.try_identity(identities::factored(store, poly, store.factors(poly)?)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Farkas' lemma, with up to so many disequations split into their two sides.
    fn by_sides(&mut self, degree: Degree, splits: usize) -> Limited<bool> {
        if self.by_farkas(degree)? {
            return Ok(true);
        }
        let disequations = self.signs.iter().filter(|(_, signs)| splits > 0 && **signs == Signs::NE);
        'next: for poly in disequations.map(|(&poly, _)| poly).collect::<Vec<_>>() {
            let mut claims = Vec::new();
            let mut rest = Case::new(self.graph, &self.clause);
            for side in [Signs::LT, Signs::GT].map(|signs| self.graph.constrain(poly, signs)) {
                let mut case = Case::new(self.graph, &[&self.clause[..], &[!side]].concat());
                if !case.by_sides(degree, splits - 1)? {
                    continue 'next;
                }
                claims.append(&mut case.claims);
                claims.push(Claim::follows(case.clause));
                rest.assume(!side);
            }
            rest.has_clash();
            self.claims.extend(claims.into_iter().chain(rest.claims));
            return Ok(true);
        }
        Ok(false)
    }

    fn by_farkas(&mut self, degree: Degree) -> Limited<bool> {
        let own: Vec<&Poly> = self.signs.keys().map(|&poly| self.poly(poly)).collect();
        let mut products = vec![Product::new(1, [])];
        products.extend(own.iter().map(|poly| Product::of(1, poly)));
        if degree == Degree::Products {
            let vars: BTreeSet<Var> = own.iter().flat_map(|poly| poly.vars()).collect();
            let factors: Vec<Poly> = own.iter().copied().cloned().chain(vars.into_iter().map(Poly::var)).collect();
            let top = own.iter().map(|poly| poly.total_degree()).max().unwrap_or(0).max(2);
            for (place, first) in factors.iter().enumerate() {
                products.push(Product::new(1, [(first.clone(), 2)]));
                let fitting =
                    factors[..place].iter().filter(|second| first.total_degree() + second.total_degree() <= top);
                products.extend(fitting.map(|second| Product::new(1, [(first.clone(), 1), (second.clone(), 1)])));
            }
        }
        products.retain(|product| !matches!(self.signs_of(product), Signs::NE | Signs::ANY));
        let expand = |product: &Product| {
            product.powers.iter().try_fold(Poly::constant(1), |all, (poly, count)| all.mul(&poly.pow(*count)?))
        };
        let polys = products.iter().map(expand).collect::<Limited<Vec<Poly>>>()?;
        let constraints: Vec<(&Poly, Signs)> =
            polys.iter().zip(products.iter().map(|product| self.signs_of(product))).collect();
        let Some(weights) = refuting_weights(&constraints)? else { return Ok(false) };
        let used = products.into_iter().zip(weights).filter(|(_, weight)| !weight.is_zero());
        Ok(self.try_identity(used.map(|(product, coefficient)| Product { coefficient, ..product }).collect()))
    }
}
