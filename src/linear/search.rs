//! The Boolean search over linear constraints, in which each monomial is an unknown.

use super::delta::Delta;
use super::simplex::{Column, Side, Simplex};
use crate::algebra::{Monomial, Poly, Rational, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Assignment, Constraint, Formula, Graph};
use crate::sat::{BoolVar, Core, Encoder, Lit};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Unbounded};

const RESTART_UNIT: u64 = 100;
const CLAUSE_LIMIT: usize = 5000;

/// An atom: a column is at most a value.
struct Threshold {
    column: Column,
    /// The bound if the atom is false, and if it is true.
    bounds: [Delta; 2],
    /// Whether a clause has the atom false, and true. Only then must the simplex hear of it.
    is_needed: [bool; 2],
}

/// The atoms, and the simplex that they speak about.
#[derive(Default)]
struct Theory {
    simplex: Simplex,
    columns: FxHashMap<Monomial, Column>,
    /// The monomials in the order in which they came up.
    monomials: Vec<Monomial>,
    sums: FxHashMap<Poly, Column>,
    lits: FxHashMap<Formula, Lit>,
    thresholds: Vec<Option<Threshold>>,
    ladders: FxHashMap<Column, BTreeMap<Delta, BoolVar>>,
    booleans: Vec<(Var, Lit)>,
    /// Literals that became needed when they were true already.
    overdue: Vec<Lit>,
}

/// A search that takes more formulas between its runs. A limit may stop it anywhere.
pub struct LinearSearch<'g> {
    graph: &'g Graph,
    core: Core,
    encoder: Encoder,
    theory: Theory,
    /// Literals that are decided before all others, as long as they can be.
    wishes: Vec<Lit>,
    small: Rational,
    /// The conflicts so far.
    pub conflicts: u64,
}

impl Theory {
    fn column(&mut self, monomial: &Monomial) -> Column {
        if let Some(&known) = self.columns.get(monomial) {
            return known;
        }
        self.monomials.push(monomial.clone());
        *self.columns.entry(monomial.clone()).or_insert(self.simplex.new_column())
    }

    /// The literal for an atom or its negation, which is marked as needed.
    fn literal(&mut self, graph: &Graph, core: &mut Core, literal: Formula) -> Lit {
        let constraint = graph.as_constraint(literal);
        let lit = match (self.lits.get(&literal), constraint) {
            (Some(&known), _) => return known,
            (_, Some(Constraint { poly, signs: signs @ (Signs::EQ | Signs::NE) })) => {
                let opposite = self
                    .lits
                    .get(&!literal)
                    .copied()
                    .unwrap_or_else(|| core.new_var(Some(0.0)).lit(signs == Signs::NE));
                let sides = if signs == Signs::EQ { [Signs::LE, Signs::GE] } else { [Signs::LT, Signs::GT] };
                let [a, b] = sides.map(|side| self.literal(graph, core, graph.constrain(poly, side)));
                let [zero, at_most, at_least] = if signs == Signs::EQ { [!opposite, a, b] } else { [opposite, !b, !a] };
                for clause in [vec![!zero, at_most], vec![!zero, at_least], vec![zero, !at_most, !at_least]] {
                    core.add_clause(clause);
                }
                !opposite
            }
            (_, Some(constraint)) if graph.as_boolean(literal).is_none() => self.bound_literal(graph, core, constraint),
            _ => self.lits.get(&!literal).map(|&opposite| !opposite).unwrap_or_else(|| {
                let lit = core.new_var(Some(0.0)).lit(true);
                self.booleans.extend(graph.as_boolean(literal).map(|var| (var, lit)));
                if literal.is_negated() { !lit } else { lit }
            }),
        };
        self.lits.insert(literal, lit);
        lit
    }

    fn bound_literal(&mut self, graph: &Graph, core: &mut Core, Constraint { poly, signs }: Constraint) -> Lit {
        let poly = graph.store().poly(poly);
        budget::spend(400 + 100 * poly.terms().len());
        let (shape, real) = poly.shape_and_value();
        let column = match (shape.terms(), self.sums.get(&shape)) {
            ([only], _) => self.column(&only.monomial),
            (_, Some(&known)) => known,
            (terms, None) => {
                let entries =
                    terms.iter().map(|term| (self.column(&term.monomial), term.coefficient.clone())).collect();
                *self.sums.entry(shape).or_insert(self.simplex.new_sum(entries))
            }
        };
        let (is_upper, is_strict) = (signs.implies(Signs::LE), matches!(signs, Signs::LT | Signs::GE));
        let at = |delta: i64| Delta { real: real.clone(), delta: delta.into() };
        let bounds = if is_strict { [at(0), at(-1)] } else { [at(1), at(0)] };
        let ladder = self.ladders.entry(column).or_default();
        let var = ladder.get(&bounds[1]).copied().unwrap_or_else(|| {
            let var = core.new_var(Some(0.0));
            let below = ladder.range(..&bounds[1]).next_back().map(|(_, below)| vec![below.lit(false), var.lit(true)]);
            let above = ladder
                .range((Excluded(&bounds[1]), Unbounded))
                .next()
                .map(|(_, above)| vec![var.lit(false), above.lit(true)]);
            below.into_iter().chain(above).for_each(|clause| core.add_clause(clause));
            ladder.insert(bounds[1].clone(), var);
            self.thresholds.resize_with(var.index() + 1, || None);
            self.thresholds[var.index()] = Some(Threshold { column, bounds, is_needed: [false; 2] });
            var
        });
        self.thresholds[var.index()].iter_mut().for_each(|threshold| threshold.is_needed[usize::from(is_upper)] = true);
        self.overdue.extend((core.value(var.lit(is_upper)) == Some(true)).then_some(var.lit(is_upper)));
        var.lit(is_upper)
    }

    fn threshold(&self, var: BoolVar) -> Option<&Threshold> {
        self.thresholds.get(var.index())?.as_ref()
    }

    /// Passes a true literal on to the simplex. Returns a false clause if it contradicts another.
    fn report(&mut self, lit: Lit, level: usize) -> Option<Vec<Lit>> {
        let truth = usize::from(!lit.is_negated());
        let threshold =
            self.thresholds.get(lit.var().index())?.as_ref().filter(|threshold| threshold.is_needed[truth])?;
        self.simplex.restrict(threshold.column, [Side::Lower, Side::Upper][truth], &threshold.bounds[truth], lit, level)
    }
}

impl<'g> LinearSearch<'g> {
    /// The search for a formula without quantifiers or roots.
    pub fn new(graph: &'g Graph, formula: Formula) -> LinearSearch<'g> {
        let (core, encoder, theory, wishes) = Default::default();
        let mut search = LinearSearch { graph, core, encoder, theory, wishes, small: Rational::ONE, conflicts: 0 };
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
        self.encoder.assert(self.graph, &mut self.core, formula, |core, literal| {
            self.theory.literal(self.graph, core, literal)
        });
    }

    /// Has the following runs try these literals first, in order.
    pub fn wish(&mut self, literals: &[Formula]) {
        self.backtrack(0);
        let proper = literals.iter().filter(|literal| literal.truth().is_none());
        self.wishes = proper.map(|&literal| self.theory.literal(self.graph, &mut self.core, literal)).collect();
    }

    /// Whether the abstraction has a solution.
    pub fn solve(&mut self) -> Limited<bool> {
        let mut next_wish = 0;
        while !self.core.is_unsat() {
            budget::step(50)?;
            if let Some(conflict) = self.propagate()? {
                self.conflicts += 1;
                self.core.learn(&conflict);
                self.theory.simplex.backtrack(self.core.level());
                next_wish = 0;
                continue;
            }
            if self.core.wants_restart(RESTART_UNIT) {
                self.backtrack(0);
                self.core.reduce(CLAUSE_LIMIT);
                next_wish = 0;
                continue;
            }
            next_wish += self.wishes[next_wish..].iter().take_while(|&&wish| self.core.value(wish).is_some()).count();
            let Some(lit) = self.wishes.get(next_wish).copied().or_else(|| self.pick()) else {
                self.small = self.theory.simplex.small_enough();
                return Ok(true);
            };
            self.core.decide(lit);
        }
        Ok(false)
    }

    /// An atom is decided the way it already holds, which costs no pivot.
    fn pick(&mut self) -> Option<Lit> {
        let lit = self.core.pick()?;
        Some(
            self.theory
                .threshold(lit.var())
                .map_or(lit, |t| lit.var().lit(*self.theory.simplex.value(t.column) <= t.bounds[1])),
        )
    }

    fn propagate(&mut self) -> Limited<Option<Vec<Lit>>> {
        if let Some(conflict) = self.core.propagate() {
            return Ok(Some(conflict));
        }
        while let Some(lit) = self.theory.overdue.pop().or_else(|| self.core.next_unreported()) {
            if let Some(conflict) = self.theory.report(lit, self.core.level()) {
                return Ok(Some(conflict));
            }
        }
        self.theory.simplex.check()
    }

    /// The monomials, by age.
    pub fn monomials(&self) -> &[Monomial] {
        &self.theory.monomials
    }

    /// The value of a monomial's unknown in the last solution, if it has an unknown.
    pub fn value(&self, monomial: &Monomial) -> Option<Rational> {
        self.theory.columns.get(monomial).map(|&column| self.theory.simplex.value(column).at(&self.small))
    }

    /// The weak lower and upper bound on a monomial in the last solution.
    pub fn bounds(&self, monomial: &Monomial) -> [Option<&Rational>; 2] {
        let column = self.theory.columns.get(monomial);
        [Side::Lower, Side::Upper].map(|side| Some(&self.theory.simplex.bound(*column?, side)?.real))
    }

    /// Whether a literal of the formulas is true in the last solution.
    pub fn holds(&self, literal: Formula) -> bool {
        self.theory.lits.get(&literal).is_some_and(|&lit| self.core.value(lit) == Some(true))
    }

    /// The values of the variables in the last solution.
    pub fn assignment(&self) -> Assignment {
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
