//! The loop of the linearisation: solve the abstraction, and add lemmas that its solution violates.

use super::LinearSearch;
use super::fixing::{linearising_vars, reductions, scaling_lemma};
use super::lemmas::{Lemmas, Novelty, rounded};
use super::products::{PRODUCT_LIMIT, Products, monomials_of};
use super::support::Support;
use crate::algebra::{Monomial, Poly, Signs, Var};
use crate::budget::{Limited, Stop};
use crate::formula::{Assignment, Formula, Graph};
use crate::lpcad::verify_lemma;
use crate::sat::Journal;
use rustc_hash::{FxHashMap, FxHashSet};

/// The lemmas that could go on for ever, such as tangents, wait until the others run out, or for every such round.
const ROUNDS_PER_TANGENT: u64 = 8;
/// For so many rounds no lemma brings a new product, which is enough for most refutations.
const ROUNDS_WITHOUT_NEW_PRODUCTS: u64 = 10;
/// A variable is fixed at its value if that has at most this many bits, so that the numbers stay small.
const FIXED_VALUE_BITS: usize = 24;
/// Any other value is rounded to this many binary places.
const FIXED_VALUE_PLACES: u32 = 8;
/// How much chance counts in the choice of the variables to fix, round by round: as a power of a random weight.
const CHANCE_EXPONENTS: [i32; 3] = [0, 2, 4];

/// The search for one formula. A limit may stop it anywhere.
pub struct Linearisation<'g> {
    graph: &'g Graph,
    formula: Formula,
    /// The search over the abstraction.
    pub search: LinearSearch<'g>,
    /// Whether each lemma is tested.
    pub self_check: bool,
    rounds: u64,
    /// The lemmas that the search has.
    known: FxHashSet<Formula>,
}

impl<'g> Linearisation<'g> {
    /// The search for a formula without quantifiers or roots.
    pub fn new(graph: &'g Graph, formula: Formula) -> Linearisation<'g> {
        Linearisation::with_journal(graph, formula, None)
    }

    /// The same search, which fills a journal for a proof if it gets one.
    pub fn with_journal(graph: &'g Graph, formula: Formula, journal: Option<Journal>) -> Linearisation<'g> {
        let search = LinearSearch::with_journal(graph, formula, journal);
        Linearisation { graph, formula, search, self_check: false, rounds: 0, known: FxHashSet::default() }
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
            let support = Support::of(self.graph, self.formula, &self.search, &assignment)?;
            if support.violated.is_empty() {
                return Ok(Some(assignment));
            }
            self.refine(&support, &assignment)?;
        }
        Ok(None)
    }

    /// Adds lemmas, the cheapest kind that has any. It gives up if there is none.
    fn refine(&mut self, support: &Support, assignment: &Assignment) -> Limited<()> {
        let products = Products::new(&self.search, assignment);
        let supporting = monomials_of(self.graph, &[&support.holding[..], &support.violated].concat());
        products.admit(&supporting)?;
        self.rounds += 1;
        let wrong = products.wrong_among(&monomials_of(self.graph, &support.violated));
        let mut lemmas = Lemmas::new(self.graph, &products, &self.known);
        for monomial in &wrong {
            lemmas.add_signs(monomial)?;
        }
        if lemmas.is_empty() {
            let novelty = if self.rounds > ROUNDS_WITHOUT_NEW_PRODUCTS { Novelty::OneProduct } else { Novelty::None };
            lemmas.add_multiples(support, &wrong, novelty)?;
            for monomial in &wrong {
                lemmas.add_envelope(monomial)?;
            }
        }
        let mut wishes = Vec::new();
        if lemmas.is_empty() || self.rounds.is_multiple_of(ROUNDS_PER_TANGENT) {
            lemmas.add_orders(&wrong)?;
            for monomial in &wrong {
                lemmas.add_tangents(monomial)?;
            }
            wishes = self.fix_variables(&supporting, &products, &mut lemmas)?;
        }
        if lemmas.is_empty() {
            return Err(Stop::GaveUp);
        }
        for lemma in lemmas.into_formulas() {
            if self.self_check {
                verify_lemma(self.graph, &[lemma], &[])?;
            }
            self.known.insert(lemma);
            self.search.add_lemma(lemma);
        }
        self.search.wish(&wishes);
        Ok(())
    }

    /// Makes some products exact while some variables keep their values, and returns the wish that they do.
    fn fix_variables(
        &self,
        monomials: &[&Monomial],
        products: &Products<'_>,
        lemmas: &mut Lemmas<'_>,
    ) -> Limited<Vec<Formula>> {
        let mut random = fastrand::Rng::with_seed(self.rounds);
        let exponent = CHANCE_EXPONENTS[self.rounds as usize % CHANCE_EXPONENTS.len()];
        let vars = self.graph.free_vars(self.formula);
        let weights: FxHashMap<Var, f64> = vars.iter().map(|&var| (var, (1.0 + random.f64()).powi(exponent))).collect();
        let fixed = linearising_vars(monomials.iter().copied(), |var| weights[&var])?;
        let mut wishes = Vec::new();
        for (monomial, var) in reductions(monomials.iter().copied(), &fixed, PRODUCT_LIMIT) {
            let mut value = products.value_of(var);
            if value.bits() > FIXED_VALUE_BITS {
                [value, _] = rounded(&value, FIXED_VALUE_PLACES);
            }
            lemmas.add(scaling_lemma(self.graph, &monomial, var, &value));
            wishes.push(self.graph.compare(Poly::offset(&Monomial::power(var, 1), &value), Signs::EQ));
        }
        Ok(wishes)
    }
}
