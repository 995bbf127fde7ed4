//! Lemmas about products, which rule out solutions of the abstraction that are not real ones.
//!
//! Each lemma has the form "if these factors have these signs, their product has that sign",
//! multiplied out. It is true for that reason alone, whichever factors are picked.

use super::LinearSearch;
use super::fixing::{linearising_vars, reductions, scaling_lemma};
use super::support::Support;
use crate::algebra::{Integer, Monomial, Poly, PolyId, Power, Rational, Sign, Signs, Summand, Var};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Assignment, Formula, Graph};
use crate::lpcad::verify_lemma;
use rustc_hash::{FxHashMap, FxHashSet};

/// Tangents touch at points of at most this many bits, so that the numbers stay small.
const POINT_BITS: usize = 24;
/// The most lemmas of one kind in a round, beyond one for each wrong product.
const EXTRA_LEMMAS: usize = 30;
/// The most products that a round deals with, since its lemmas are added in one step.
const PRODUCT_LIMIT: usize = 2000;

/// The search for one formula. A limit may stop it anywhere.
pub struct Linearisation<'g> {
    graph: &'g Graph,
    formula: Formula,
    /// The search over the abstraction.
    pub search: LinearSearch<'g>,
    /// Whether each lemma is tested.
    pub self_check: bool,
    rounds: u64,
    known: FxHashSet<Formula>,
    /// The values of the variables in the last solution.
    values: FxHashMap<Var, Rational>,
    /// The lemmas of this round.
    lemmas: Vec<Formula>,
}

fn single(var: Var) -> Monomial {
    Monomial::power(var, 1)
}

impl<'g> Linearisation<'g> {
    /// The search for a formula without quantifiers or roots.
    pub fn new(graph: &'g Graph, formula: Formula) -> Linearisation<'g> {
        let (known, values, lemmas) = Default::default();
        Linearisation {
            graph,
            formula,
            search: LinearSearch::new(graph, formula),
            self_check: false,
            rounds: 0,
            known,
            values,
            lemmas,
        }
    }

    /// A solution, if there is one.
    pub fn solve(&mut self) -> Limited<Option<Assignment>> {
        self.solve_with(&mut |_| Ok(Vec::new()))
    }

    /// A solution to which `refine` has nothing to add, if there is one. `refine` sees each solution
    /// of the abstraction, in which products may still be wrong. The formulas that it returns become
    /// part of the formula, and must rule that solution out for the search to get on.
    pub fn solve_with(
        &mut self,
        refine: &mut dyn FnMut(&Assignment) -> Limited<Vec<Formula>>,
    ) -> Limited<Option<Assignment>> {
        while self.search.solve()? {
            let assignment = self.search.assignment();
            let added = self.graph.and(refine(&assignment)?);
            if added != Formula::TRUE {
                self.search.assert(added);
                self.formula = self.graph.and([self.formula, added]);
                continue;
            }
            self.values =
                assignment.iter().filter_map(|(&var, value)| Some((var, value.rational()?.clone()))).collect();
            let support = Support::of(self.graph, self.formula, &self.search, &assignment)?;
            if support.violated.is_empty() {
                return Ok(Some(assignment));
            }
            self.refine(&support)?;
        }
        Ok(None)
    }

    fn exact_value(&self, monomial: &Monomial) -> Rational {
        let power = |var: Var, exponent: u32| self.values.get(&var).map_or(Rational::ZERO, |value| value.pow(exponent));
        monomial.powers().iter().fold(Rational::ONE, |product, p| &product * &power(p.var, p.exponent))
    }

    /// Fails if the exact value of a product in the support would be too long to compute with.
    fn admit_products(&self, support: &Support) -> Limited<()> {
        let value_bits = |var: Var| self.values.get(&var).map_or(0, Rational::bits);
        for monomial in self.monomials_of(&[&support.holding[..], &support.violated].concat()) {
            let bits = monomial.powers().iter().map(|power| value_bits(power.var) * power.exponent as usize);
            Integer::admit(bits.sum())?;
        }
        Ok(())
    }

    fn abstract_value(&self, monomial: &Monomial) -> Rational {
        self.search.value(monomial).unwrap_or_else(|| self.exact_value(monomial))
    }

    fn abstract_sign(&self, poly: &Poly) -> Sign {
        budget::spend(60 * poly.terms().len());
        let add = |sum: Rational, term: &Summand| {
            &sum + &(&self.abstract_value(&term.monomial) * &term.coefficient.clone().into())
        };
        poly.terms().iter().fold(Rational::ZERO, add).sign()
    }

    fn refine(&mut self, support: &Support) -> Limited<()> {
        self.admit_products(support)?;
        self.rounds += 1;
        self.lemmas.clear();
        let wrong = self.wrong_products(&support.violated);
        wrong.iter().try_for_each(|monomial| self.add_sign_lemmas(monomial))?;
        if self.lemmas.is_empty() {
            self.add_multiples(support, &wrong)?;
            wrong.iter().try_for_each(|monomial| self.add_envelope(monomial))?;
        }
        let mut wishes = Vec::new();
        if self.lemmas.is_empty() || self.rounds.is_multiple_of(8) {
            self.add_order_lemmas(&wrong)?;
            wrong.iter().try_for_each(|monomial| self.add_tangents(monomial))?;
            wishes = self.fix_variables(support)?;
        }
        if self.lemmas.is_empty() {
            return Err(Stop::GaveUp);
        }
        for lemma in std::mem::take(&mut self.lemmas) {
            if self.self_check {
                verify_lemma(self.graph, &[lemma], &[])?;
            }
            self.known.insert(lemma);
            self.search.assert(lemma);
        }
        self.search.wish(&wishes);
        Ok(())
    }

    fn poly_of(&self, literal: Formula) -> Option<PolyId> {
        self.graph.as_constraint(literal).map(|constraint| constraint.poly)
    }

    fn monomials_of(&self, literals: &[Formula]) -> Vec<&'g Monomial> {
        let (store, mut seen) = (self.graph.store(), FxHashSet::default());
        let terms =
            literals.iter().filter_map(|&literal| self.poly_of(literal)).flat_map(|poly| store.poly(poly).terms());
        terms
            .map(|term| &term.monomial)
            .filter(|&monomial| monomial.total_degree() > 1 && seen.insert(monomial))
            .collect()
    }

    /// The products in the literals whose unknowns are wrong, with the wrong factors of those.
    fn wrong_products(&self, literals: &[Formula]) -> Vec<Monomial> {
        let mut pending: Vec<Monomial> = self.monomials_of(literals).into_iter().cloned().collect();
        let (mut wrong, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(monomial) = pending.pop().filter(|_| wrong.len() < PRODUCT_LIMIT) {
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

    /// Ways to write a product as two factors. One is always taken; others if both factors have unknowns.
    fn splits(&self, monomial: &Monomial) -> Vec<[Monomial; 2]> {
        let powers = monomial.powers();
        let mut splits: Vec<[Monomial; 2]> =
            powers.iter().map(|p| [single(p.var), monomial.divided_by(&single(p.var))]).collect();
        let default = match powers {
            _ if powers.iter().all(|p| p.exponent % 2 == 0) => {
                let half = Monomial::from_descending(powers.iter().map(|&p| Power { exponent: p.exponent / 2, ..p }));
                Some([half.clone(), half])
            }
            _ if splits.iter().any(|[_, rest]| self.search.has(rest)) => None,
            _ => splits.first().cloned(),
        };
        splits.retain(|[_, rest]| self.search.has(rest));
        splits.extend(default);
        splits.truncate(if monomial.total_degree() == 2 { 1 } else { 4 });
        splits
    }

    fn add(&mut self, lemma: Formula) {
        if lemma != Formula::TRUE && !self.known.contains(&lemma) {
            self.lemmas.push(lemma);
        }
    }

    /// Adds the lemma on the sign of a product of two factors, if the abstraction violates it.
    fn add_product(&mut self, [(a, a_signs), (b, b_signs)]: [(&Poly, Signs); 2]) -> Limited<bool> {
        let (graph, product, signs) = (self.graph, a.mul(b)?, a_signs * b_signs);
        let is_violated = !signs.contains(self.abstract_sign(&product));
        if is_violated {
            let premise = |poly: &Poly, signs: Signs| graph.compare(poly.clone(), !signs);
            self.add(graph.or([premise(a, a_signs), premise(b, b_signs), graph.compare(product, signs)]));
        }
        Ok(is_violated)
    }

    fn add_sign_lemmas(&mut self, monomial: &Monomial) -> Limited<()> {
        budget::step(200)?;
        let (graph, sign) = (self.graph, self.exact_value(monomial).sign());
        if self.abstract_value(monomial).sign() == sign {
            return Ok(());
        }
        let product = |signs: Signs| graph.compare(Poly::term(Integer::ONE, monomial.clone()), signs);
        let has = |var: Var, signs: Signs| graph.compare(Poly::var(var), signs);
        let var_sign = |var: Var| self.exact_value(&single(var)).sign();
        let powers = monomial.powers();
        let lemmas = match powers.iter().find(|power| var_sign(power.var) == Sign::Zero) {
            Some(zero) => vec![graph.or([has(zero.var, Signs::NE), product(Signs::EQ)])],
            None => [Signs::NONE, Signs::EQ]
                .map(|slack| {
                    let signs = |power: &Power| {
                        if power.exponent.is_multiple_of(2) { Signs::NE } else { var_sign(power.var).into() }
                    };
                    graph.or(powers
                        .iter()
                        .map(|p| has(p.var, !(signs(p) | slack)))
                        .chain([product(Signs::from(sign) | slack)]))
                })
                .into(),
        };
        lemmas.into_iter().for_each(|lemma| self.add(lemma));
        Ok(())
    }

    /// Multiplies true constraints by monomials, where that gives a wrong product and little that is new.
    fn add_multiples(&mut self, support: &Support, wrong: &[Monomial]) -> Limited<()> {
        let (graph, store) = (self.graph, self.graph.store());
        let mut users: FxHashMap<&Monomial, Vec<Formula>> = FxHashMap::default();
        for &literal in support.holding.iter().chain(&support.violated) {
            let terms = self.poly_of(literal).map_or(&[][..], |poly| store.poly(poly).terms());
            terms
                .iter()
                .filter(|_| (2..=12).contains(&terms.len()))
                .for_each(|term| users.entry(&term.monomial).or_default().push(literal));
        }
        let (limit, mut tried) = (self.lemmas.len() + wrong.len() + EXTRA_LEMMAS, FxHashSet::default());
        let splits = wrong.iter().flat_map(|monomial| {
            monomial.powers().iter().map(|p| [single(p.var), monomial.divided_by(&single(p.var))])
        });
        for [own, factor] in splits.flat_map(|[a, b]| [[a.clone(), b.clone()], [b, a]]) {
            for &literal in users.get(&own).into_iter().flatten() {
                budget::step(100)?;
                let Some(constraint) = graph
                    .as_constraint(literal)
                    .filter(|c| c.signs != Signs::NE && tried.insert((literal, factor.clone())))
                else {
                    continue;
                };
                let poly = store.poly(constraint.poly);
                let new = poly.terms().iter().filter(|term| !self.search.has(&term.monomial.times(&factor))).count();
                if new > usize::from(self.rounds > 10) || self.lemmas.len() >= limit {
                    continue;
                }
                let signs =
                    if constraint.signs == Signs::EQ { Signs::ANY } else { self.abstract_value(&factor).sign().into() };
                self.add_product([(poly, constraint.signs), (&Poly::term(Integer::ONE, factor.clone()), signs)])?;
            }
        }
        Ok(())
    }

    /// McCormick's envelope: the products of the distances of two factors to their bounds.
    fn add_envelope(&mut self, monomial: &Monomial) -> Limited<()> {
        for factors in self.splits(monomial) {
            let [left, right] = factors.each_ref().map(|factor| {
                let bounds = self.search.bounds(factor).into_iter().zip([Signs::GE, Signs::LE]);
                bounds.filter_map(|(bound, signs)| Some((Poly::offset(factor, &bound?), signs))).collect::<Vec<_>>()
            });
            for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
                self.add_product([(&a.0, a.1), (&b.0, b.1)])?;
            }
        }
        Ok(())
    }

    /// Monotonicity: products with a common factor are ordered as their other factors are, in size.
    fn add_order_lemmas(&mut self, wrong: &[Monomial]) -> Limited<()> {
        let mut cofactors: FxHashMap<Var, Vec<Monomial>> = FxHashMap::default();
        for monomial in self.search.monomials() {
            budget::spend(80);
            for power in monomial.powers() {
                let rest = monomial.divided_by(&single(power.var));
                cofactors
                    .entry(power.var)
                    .or_default()
                    .extend((rest.is_one() || self.search.has(&rest)).then_some(rest));
            }
        }
        for (monomial, var) in
            wrong.iter().flat_map(|monomial| monomial.powers().iter().map(move |power| (monomial, power.var)))
        {
            let (own, var_sign) = (monomial.divided_by(&single(var)), self.exact_value(&single(var)).sign());
            let others = cofactors.get(&var).map_or(&[][..], |all| &all[..all.len().min(EXTRA_LEMMAS)]);
            for other in others.iter().filter(|&other| *other != own) {
                budget::step(100)?;
                let unit = if self.abstract_value(&own).sign() == -self.abstract_value(other).sign() { -1 } else { 1 };
                let difference = &Poly::term(Integer::ONE, own.clone()) - &Poly::term(unit.into(), other.clone());
                let sign = self.abstract_sign(&difference);
                let var_signs = if sign == Sign::Zero { Signs::ANY } else { var_sign.into() };
                if self.add_product([(&difference, sign.into()), (&Poly::var(var), var_signs)])? {
                    break;
                }
            }
        }
        Ok(())
    }

    /// The tangent plane at a simple point near the solution, and for a square the chord too.
    fn add_tangents(&mut self, monomial: &Monomial) -> Limited<()> {
        let Some(factors) = self.splits(monomial).pop() else { return Ok(()) };
        let values = factors.each_ref().map(|factor| self.abstract_value(factor));
        let error = &self.abstract_value(monomial) - &(&values[0] * &values[1]);
        for bits in [0, 2, 4, 8, 12, 16, 24, 32, 64, 128].into_iter().filter(|_| !error.is_zero()) {
            let [a, b] = [0, 1].map(|side| rounded(&values[side], bits).map(|end| Poly::offset(&factors[side], &end)));
            let is_square = factors[0] == factors[1];
            // Below the surface the corners on one diagonal help, and above it those on the other.
            let corners = if error.sign() == Sign::Negative { [[0, 0], [1, 1]] } else { [[0, 1], [1, 0]] };
            let mut is_cut = false;
            for [i, j] in corners {
                let (square, signs) = (a[i].mul(&b[j])?, [Signs::GE, Signs::LE]);
                if is_square && i == j && self.abstract_sign(&square) == Sign::Negative {
                    self.add(self.graph.compare(square, Signs::GE));
                    is_cut = true;
                } else {
                    is_cut |= self.add_product([(&a[i], signs[i]), (&b[j], signs[j])])?;
                }
            }
            if is_cut {
                break;
            }
        }
        Ok(())
    }

    /// Makes the supporting constraints exact while some variables keep their values, and returns
    /// the wish that they do.
    fn fix_variables(&mut self, support: &Support) -> Limited<Vec<Formula>> {
        let monomials = self.monomials_of(&[&support.holding[..], &support.violated].concat());
        let mut noise = fastrand::Rng::with_seed(self.rounds);
        let weights: FxHashMap<Var, f64> =
            self.graph.free_vars(self.formula).iter().map(|&var| (var, 1.0 + noise.f64())).collect();
        let fixed = linearising_vars(monomials.iter().copied(), |var| weights[&var].powi(self.rounds as i32 % 3 * 2))?;
        let mut wishes = Vec::new();
        for (monomial, var) in reductions(monomials, &fixed, PRODUCT_LIMIT) {
            let value = self.exact_value(&single(var));
            let [value, _] = if value.bits() <= POINT_BITS { [value.clone(), value] } else { rounded(&value, 8) };
            self.add(scaling_lemma(self.graph, &monomial, var, &value));
            wishes.push(self.graph.compare(Poly::offset(&single(var), &value), Signs::EQ));
        }
        Ok(wishes)
    }
}

/// Simple numbers just below and just above a value; the value itself if it has few enough bits.
fn rounded(value: &Rational, bits: u32) -> [Rational; 2] {
    if value.denominator().bits() <= bits as usize + 1 {
        return [value.clone(), value.clone()];
    }
    let steps = (value * &Rational::dyadic(&Integer::ONE, bits.into())).floor();
    [steps.clone(), &steps + &Integer::ONE].map(|steps| Rational::dyadic(&steps, -i64::from(bits)))
}
