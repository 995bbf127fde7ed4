//! What some constraints say about the signs of other polynomials.

use crate::algebra::{Factors, Interval, Monomial, Poly, PolyId, Rational, Sign, Signs, Store, Var};
use crate::budget::{self, Limited};
use crate::formula::{Constraint, Formula, Graph};
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

/// A polynomial is a positive multiple of `shape - value`, where the shape has no constant term.
#[derive(Clone)]
struct Offset {
    shape: PolyId,
    value: Rational,
}

/// That a shape minus a value has one of some signs.
#[derive(Clone)]
struct Fact {
    poly: PolyId,
    value: Rational,
    signs: Signs,
}

/// Only the latest facts about a shape are looked at, which keeps the work linear.
const LOOKBACK: usize = 24;

/// The work that factoring one atom may take here. The engines that need more do it themselves.
const FACTOR_WORK: u64 = 5_000_000;

/// The factors of a polynomial, unless they are costly.
pub fn cheap_factors(store: &Store, poly: PolyId) -> Limited<Option<&Factors>> {
    budget::slice(FACTOR_WORK, || store.factors(poly))
}

/// A stack of assumed constraints.
pub struct Facts<'g> {
    graph: &'g Graph,
    offsets: FxHashMap<PolyId, Offset>,
    known: FxHashMap<PolyId, Vec<Fact>>,
    /// The shape that is just this variable.
    var_shapes: FxHashMap<Var, PolyId>,
    assumed: Vec<PolyId>,
}

impl<'g> Facts<'g> {
    /// No assumptions.
    pub fn new(graph: &'g Graph) -> Facts<'g> {
        Facts {
            graph,
            offsets: FxHashMap::default(),
            known: FxHashMap::default(),
            var_shapes: FxHashMap::default(),
            assumed: Vec::new(),
        }
    }

    /// The graph of the constraints.
    pub fn graph(&self) -> &'g Graph {
        self.graph
    }

    fn offset(&mut self, poly: PolyId) -> Offset {
        let store = self.graph.store();
        let split = || {
            if store.poly(poly).constant_term().is_zero() {
                return Offset { shape: poly, value: Rational::ZERO };
            }
            let (shape, value) = store.poly(poly).shape_and_value();
            Offset { shape: store.intern(shape), value }
        };
        self.offsets.entry(poly).or_insert_with(split).clone()
    }

    /// How many constraints are assumed.
    pub fn count(&self) -> usize {
        self.assumed.len()
    }

    /// Assumes a constraint.
    pub fn assume(&mut self, Constraint { poly, signs }: Constraint) {
        let Offset { shape, value } = self.offset(poly);
        if let [term] = self.graph.store().poly(shape).terms()
            && let Some(var) = term.monomial.as_var()
        {
            self.var_shapes.insert(var, shape);
        }
        self.known.entry(shape).or_default().push(Fact { poly, value, signs });
        self.assumed.push(shape);
    }

    /// Assumes the constraints that are conjuncts of a formula.
    pub fn assume_conjuncts(&mut self, formula: Formula) {
        let graph = self.graph;
        for constraint in graph.conjuncts(formula).into_iter().filter_map(|part| graph.as_constraint(part)) {
            self.assume(constraint);
        }
    }

    /// Takes back all but the first `count` assumptions.
    pub fn retract(&mut self, count: usize) {
        for shape in self.assumed.drain(count..) {
            if let Some(facts) = self.known.get_mut(&shape) {
                facts.pop();
            }
        }
    }

    fn about(&self, shape: PolyId) -> impl Iterator<Item = &Fact> {
        self.known.get(&shape).into_iter().flat_map(|facts| facts.iter().rev().take(LOOKBACK))
    }

    /// A clause that denies a constraint, or one of the facts from which [`Facts::signs`] judges its polynomial.
    pub fn denying(&mut self, Constraint { poly, signs }: Constraint) -> Vec<Formula> {
        let graph = self.graph;
        let own = self.offset(poly).shape;
        let of_vars = graph.store().vars(poly).filter_map(|var| self.var_shapes.get(&var).copied());
        let facts = of_vars.filter(|&shape| shape != own).chain([own]).flat_map(|shape| self.about(shape));
        facts.map(|fact| !graph.constrain(fact.poly, fact.signs)).chain([!graph.constrain(poly, signs)]).collect()
    }

    /// The signs of `shape - value`, by the bounds that the facts put on the shape.
    fn stated_signs(&self, shape: PolyId, value: &Rational) -> Signs {
        self.about(shape).fold(Signs::ANY, |signs, fact| match fact.value.cmp(value) {
            Ordering::Equal => signs & fact.signs,
            Ordering::Less if fact.signs.implies(Signs::LE) => signs & Signs::LT,
            Ordering::Greater if fact.signs.implies(Signs::GE) => signs & Signs::GT,
            _ => signs,
        })
    }

    /// The signs that a variable can have.
    pub fn var_signs(&self, var: Var) -> Signs {
        self.var_shapes.get(&var).map_or(Signs::ANY, |&shape| self.stated_signs(shape, &Rational::ZERO))
    }

    /// An enclosure of the values that a variable can have.
    pub fn range(&self, var: Var) -> Interval {
        let facts = self.var_shapes.get(&var).into_iter().flat_map(|&shape| self.about(shape));
        facts.fold(Interval::ALL, |Interval { lower, upper }, fact| Interval {
            lower: if fact.signs.implies(Signs::GE) { lower.max(fact.value.enclosure().lower) } else { lower },
            upper: if fact.signs.implies(Signs::LE) { upper.min(fact.value.enclosure().upper) } else { upper },
        })
    }

    /// The signs that a product of variables can have.
    pub fn monomial_signs(&self, monomial: &Monomial) -> Signs {
        monomial.powers().iter().fold(Signs::GT, |signs, power| signs * self.var_signs(power.var).pow(power.exponent))
    }

    /// The signs that a polynomial can have, judging by its terms one by one.
    pub fn termwise_signs(&self, poly: PolyId) -> Signs {
        let mut sum = Signs::EQ;
        for term in self.graph.store().poly(poly).terms() {
            budget::spend(20 + 30 * term.monomial.powers().len());
            let signs = self.monomial_signs(&term.monomial);
            sum = sum.plus(if term.coefficient.sign() == Sign::Negative { -signs } else { signs });
            if sum == Signs::ANY {
                break;
            }
        }
        sum
    }

    fn enclosed_signs(&self, poly: PolyId) -> Signs {
        let sum = self.graph.store().enclose(poly, |power| {
            budget::spend(50);
            self.range(power.var).tight_pow(power.exponent)
        });
        sum.sign().map_or(Signs::ANY, Signs::from)
    }

    /// The signs that a polynomial can have.
    pub fn signs(&mut self, poly: PolyId) -> Signs {
        budget::spend(60);
        let store = self.graph.store();
        if store.is_constant(poly) {
            return store.poly(poly).leading_sign().into();
        }
        let Offset { shape, value } = self.offset(poly);
        let stated = self.stated_signs(shape, &value);
        if store.degrees(poly).len() == 1 && store.total_degree(poly) == 1 {
            return stated;
        }
        stated & self.termwise_signs(poly) & self.enclosed_signs(poly)
    }

    /// Like [`Facts::signs`], for a polynomial that is not interned, and with its factors judged too.
    pub fn signs_of(&mut self, poly: &Poly) -> Limited<Signs> {
        if poly.is_constant() {
            return Ok(poly.leading_sign().into());
        }
        let store = self.graph.store();
        let id = store.intern(poly.clone());
        let mut signs = Signs::ANY;
        if let Some(factors) = cheap_factors(store, id)? {
            signs = factors.iter().fold(Signs::GT, |signs, &(factor, count)| signs * self.signs(factor).pow(count));
        }
        signs = signs & self.signs(id);
        Ok(if poly.leading_sign() == Sign::Negative { -signs } else { signs })
    }
}
