//! The Boolean search over linear constraints, in which each monomial is an unknown.

use super::bounds::Side;
use super::theory::Theory;
use crate::algebra::{Monomial, Poly, Rational, Sign, Signs};
use crate::budget::{self, Limited};
use crate::formula::{Assignment, Formula, Graph};
use crate::sat::{Core, Encoder, Journal, Lit, Origin};

/// Clauses cost little beside the simplex, so many are kept.
const CLAUSE_LIMIT: usize = 5000;

/// The greatest lower bound of an objective over some solutions.
#[derive(Clone, Debug, PartialEq)]
pub enum Infimum {
    /// There is none.
    Unbounded,
    /// A solution has this value.
    Attained(Rational),
    /// Solutions come as close to this value as one likes, but strict bounds keep them above it.
    Approached(Rational),
}

/// The best that a minimisation has found.
#[derive(Clone, Debug)]
pub struct Best {
    /// How low the objective is known to get.
    pub infimum: Infimum,
    /// A solution, which attains the infimum if that is attained.
    pub assignment: Assignment,
}

/// A search that takes more formulas between its runs. A limit may stop it anywhere.
pub struct LinearSearch<'g> {
    graph: &'g Graph,
    core: Core,
    encoder: Encoder,
    theory: Theory<'g>,
    /// Literals that are decided before all others, as long as they can be.
    wishes: Vec<Lit>,
    /// The value of δ in the last solution.
    small: Rational,
    best: Option<Best>,
    /// Whether a minimisation has a solution that it has not yet taken as low as it goes.
    is_descending: bool,
    /// The conflicts so far.
    pub conflicts: u64,
}

impl<'g> LinearSearch<'g> {
    /// The search for a formula without quantifiers or roots.
    pub fn new(graph: &'g Graph, formula: Formula) -> LinearSearch<'g> {
        LinearSearch::with_journal(graph, formula, None)
    }

    /// The same search, which fills a journal if it gets one.
    pub(super) fn with_journal(graph: &'g Graph, formula: Formula, journal: Option<Journal>) -> LinearSearch<'g> {
        let mut core = Core::new(CLAUSE_LIMIT);
        core.journal = journal;
        let mut search = LinearSearch {
            graph,
            core,
            encoder: Encoder::default(),
            theory: Theory::new(graph, formula),
            wishes: Vec::new(),
            small: Rational::ONE,
            best: None,
            is_descending: false,
            conflicts: 0,
        };
        search.theory.simplex.names_all_bounds = search.core.journal.is_some();
        search.assert(formula);
        search
    }

    fn backtrack(&mut self, level: usize) {
        self.core.backtrack(level);
        self.theory.simplex.backtrack(level);
    }

    /// Adds a formula.
    pub fn assert(&mut self, formula: Formula) {
        self.backtrack(0);
        self.encoder.assert(self.graph, &mut self.core, formula, |core, literal| self.theory.literal(core, literal));
    }

    /// Adds a formula that is a theorem.
    pub(super) fn add_lemma(&mut self, lemma: Formula) {
        if let Some(journal) = &mut self.core.journal {
            journal.entries.push((vec![lemma], Origin::Lemma(Vec::new())));
        }
        self.assert(lemma);
    }

    /// The journal, if one is kept.
    pub fn journal(&self) -> Option<&Journal> {
        self.core.journal.as_ref()
    }

    /// Has the following runs try these literals first, in order.
    pub fn wish(&mut self, literals: &[Formula]) {
        self.backtrack(0);
        let proper = literals.iter().filter(|literal| literal.truth().is_none());
        self.wishes = proper.map(|&literal| self.theory.literal(&mut self.core, literal)).collect();
    }

    /// Whether the abstraction has a solution.
    pub fn solve(&mut self) -> Limited<bool> {
        // The wishes before this one have a value.
        let mut next_wish = 0;
        while !self.core.is_unsat() {
            budget::step(30)?;
            if let Some(conflict) = self.propagate()? {
                self.conflicts += 1;
                self.core.learn(&conflict);
                self.theory.simplex.backtrack(self.core.level());
                next_wish = 0;
                continue;
            }
            if self.core.wants_restart() {
                self.core.restart();
                self.theory.simplex.backtrack(0);
                next_wish = 0;
                continue;
            }
            next_wish += self.wishes[next_wish..].iter().take_while(|&&wish| self.core.value(wish).is_some()).count();
            let Some(lit) = self.wishes.get(next_wish).copied().or_else(|| self.pick()) else {
                self.choose_delta();
                return Ok(true);
            };
            self.core.decide(lit);
        }
        Ok(false)
    }

    fn choose_delta(&mut self) {
        self.small = self.theory.simplex.small_enough(self.theory.scale.clone());
    }

    /// An atom is decided the way it already holds, which costs no pivot.
    fn pick(&mut self) -> Option<Lit> {
        let lit = self.core.pick()?;
        Some(self.theory.current_literal(lit.var()).unwrap_or(lit))
    }

    /// Draws the cheap consequences first, and then runs the simplex. Returns a false clause if one comes up.
    fn propagate(&mut self) -> Limited<Option<Vec<Lit>>> {
        loop {
            if let Some(conflict) = self.core.propagate() {
                return Ok(Some(conflict));
            }
            while let Some(lit) = self.theory.overdue.pop().or_else(|| self.core.next_unreported()) {
                if let Some(conflict) = self.theory.report(lit, self.core.level()) {
                    self.core.record(&conflict, || Origin::Lemma(Vec::new()));
                    return Ok(Some(conflict));
                }
            }
            if !self.theory.imply(&mut self.core) {
                let conflict = self.theory.simplex.check()?;
                return Ok(conflict.inspect(|conflict| self.core.record(conflict, || Origin::Lemma(Vec::new()))));
            }
            budget::check()?;
        }
    }

    /// The infimum of an objective over all solutions; `None` if there is no solution. After a
    /// stop, a call with the same objective goes on. The search serves nothing else afterwards.
    ///
    /// The simplex takes each solution as low as its bounds allow, and the next must be lower still
    /// (Sebastiani and Tomasi, 2012). So no set of bounds comes twice, and the loop ends.
    pub fn minimise(&mut self, objective: &Poly) -> Limited<Option<&Best>> {
        while self.is_descending || self.solve()? {
            self.is_descending = true;
            if self.best.is_none() {
                // The descent may be stopped, and there should be a solution to show then.
                let infimum = Infimum::Attained(self.value_of(objective));
                self.best = Some(Best { infimum, assignment: self.assignment() });
            }
            let infimum = self.descend(objective)?;
            self.is_descending = false;
            self.choose_delta();
            let assignment = self.assignment();
            let below = |value: &Rational, signs: Signs| {
                let excess = &objective.scaled(value.denominator()) - &Poly::constant(value.numerator().clone());
                self.graph.compare(excess, signs)
            };
            self.assert(match &infimum {
                Infimum::Unbounded => Formula::FALSE,
                Infimum::Attained(value) => below(value, Signs::LT),
                Infimum::Approached(value) => below(value, Signs::LE),
            });
            self.best = Some(Best { infimum, assignment });
        }
        Ok(self.best())
    }

    /// The best that [`LinearSearch::minimise`] has found so far.
    pub fn best(&self) -> Option<&Best> {
        self.best.as_ref()
    }

    /// Minimises under the bounds of the last solution.
    fn descend(&mut self, objective: &Poly) -> Limited<Infimum> {
        let constant = objective.constant_term();
        let linear = objective - &Poly::constant(constant.clone());
        if linear.is_zero() {
            return Ok(Infimum::Attained(constant.into()));
        }
        // The objective is `constant + factor * column`.
        let content = Rational::from(linear.content());
        let factor = if linear.leading_sign() == Sign::Negative { -&content } else { content };
        let column = self.theory.column(linear.normalised());
        let Some(end) = self.theory.simplex.optimise(column, Side::Lower.times(factor.sign()))? else {
            return Ok(Infimum::Unbounded);
        };
        let value = &Rational::from(constant) + &(&(&factor * &end.real) / &self.theory.scale);
        Ok(if end.delta.is_zero() { Infimum::Attained(value) } else { Infimum::Approached(value) })
    }

    /// The monomials, by age.
    pub fn monomials(&self) -> &[Monomial] {
        &self.theory.monomials
    }

    fn unscaled(&self, value: Rational) -> Rational {
        if self.theory.scale == Rational::ONE { value } else { &value / &self.theory.scale }
    }

    /// The value of a monomial's unknown in the last solution, if it has an unknown.
    pub fn value(&self, monomial: &Monomial) -> Option<Rational> {
        let column = self.theory.known_column(monomial)?;
        Some(self.unscaled(self.theory.simplex.plain_value(column).at(&self.small)))
    }

    /// The value of a polynomial in the last solution. A monomial without an unknown counts as 0.
    fn value_of(&self, poly: &Poly) -> Rational {
        let mut sum = Rational::from(poly.constant_term());
        for term in poly.terms() {
            sum.add_product(&term.coefficient.clone().into(), &self.value(&term.monomial).unwrap_or_default());
        }
        sum
    }

    /// Whether a monomial has an unknown.
    pub fn has(&self, monomial: &Monomial) -> bool {
        self.theory.known_column(monomial).is_some()
    }

    /// The weak lower and upper bound on a monomial in the last solution.
    pub fn bounds(&self, monomial: &Monomial) -> [Option<Rational>; 2] {
        let column = self.theory.known_column(monomial);
        Side::BOTH.map(|side| Some(self.unscaled(self.theory.simplex.bound(column?, side)?.real.clone())))
    }

    /// Whether a literal of the formulas is true in the last solution.
    pub fn holds(&self, literal: Formula) -> bool {
        self.theory.known_literal(literal).is_some_and(|lit| self.core.value(lit) == Some(true))
    }

    /// The values of the variables in the last solution.
    pub fn assignment(&self) -> Assignment {
        budget::spend(60 * (self.monomials().len() + self.theory.booleans.len()));
        let reals =
            self.monomials().iter().filter_map(|monomial| Some((monomial.as_var()?, self.value(monomial)?.into())));
        let booleans =
            self.theory.booleans.iter().map(|&(var, lit)| (var, i64::from(self.core.value(lit) == Some(true)).into()));
        reals.chain(booleans).collect()
    }

    /// The pivots since the last call.
    pub fn take_pivots(&mut self) -> u64 {
        std::mem::take(&mut self.theory.simplex.pivots)
    }
}
