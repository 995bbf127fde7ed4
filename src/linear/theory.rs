//! The atoms of a linear search, as literals of the core and as bounds of the simplex.

use super::bounds::Side;
use super::delta::Delta;
use super::implied::Implied;
use super::simplex::Simplex;
use super::tableau::{Column, Entry};
use crate::algebra::{Integer, Monomial, Poly, PolyId, Rational, Signs, Var};
use crate::budget;
use crate::formula::{Constraint, Formula, Graph};
use crate::sat::{BoolVar, Core, Lit};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Unbounded};

/// The most bits of the common denominator. Sums of scaled values then still fit a machine word.
const SCALE_BITS: usize = 40;

/// An atom: a column is at most a value. It gives a lower bound if it is false, and an upper one if it is true.
struct Threshold {
    column: Column,
    /// The bound on each side.
    bounds: [Delta; 2],
    /// For each side, whether the formula has the literal. Only then must the simplex hear of it.
    is_needed: [bool; 2],
}

/// The atoms, and the simplex that they speak about.
pub struct Theory<'g> {
    graph: &'g Graph,
    /// The simplex. Its values are the true ones times `scale`.
    pub simplex: Simplex,
    /// A common denominator of the constants. With it, decimal constants cost no greatest common divisors.
    pub scale: Rational,
    columns: FxHashMap<Monomial, Column>,
    /// The monomials in the order in which they came up.
    pub monomials: Vec<Monomial>,
    sums: FxHashMap<Poly, Column>,
    lits: FxHashMap<Formula, Lit>,
    thresholds: Vec<Option<Threshold>>,
    /// The thresholds of each column, by their upper bounds.
    ladders: FxHashMap<Column, BTreeMap<Delta, BoolVar>>,
    /// The Boolean variables of the formula.
    pub booleans: Vec<(Var, Lit)>,
    /// Literals that became needed when they were true already.
    pub overdue: Vec<Lit>,
}

/// A multiple of the denominators of the constraints' bounds, of as many as fit.
fn common_denominator(graph: &Graph, formula: Formula) -> Integer {
    let mut scale = Integer::ONE;
    for poly in graph.polys(formula) {
        let terms = graph.store().poly(poly).terms().iter().filter(|term| !term.monomial.is_one());
        let denominator = terms.fold(Integer::ZERO, |content, term| content.gcd(&term.coefficient));
        let multiple = scale.lcm(&denominator);
        if multiple.bits() <= SCALE_BITS {
            scale = multiple;
        }
    }
    scale
}

impl<'g> Theory<'g> {
    /// The theory without atoms, scaled to suit a formula.
    pub fn new(graph: &'g Graph, formula: Formula) -> Theory<'g> {
        Theory {
            graph,
            simplex: Simplex::default(),
            scale: common_denominator(graph, formula).into(),
            columns: FxHashMap::default(),
            monomials: Vec::new(),
            sums: FxHashMap::default(),
            lits: FxHashMap::default(),
            thresholds: Vec::new(),
            ladders: FxHashMap::default(),
            booleans: Vec::new(),
            overdue: Vec::new(),
        }
    }

    /// The unknown of a monomial, if it has one.
    pub fn known_column(&self, monomial: &Monomial) -> Option<Column> {
        self.columns.get(monomial).copied()
    }

    /// The literal of the core, if an atom or its negation has one in this polarity.
    pub fn known_literal(&self, literal: Formula) -> Option<Lit> {
        self.lits.get(&literal).copied()
    }

    fn plain_column(&mut self, monomial: &Monomial) -> Column {
        if let Some(known) = self.known_column(monomial) {
            return known;
        }
        let column = self.simplex.new_column(Vec::new());
        self.monomials.push(monomial.clone());
        self.columns.insert(monomial.clone(), column);
        column
    }

    /// The unknown of a normalised polynomial without a constant term.
    pub fn column(&mut self, shape: Poly) -> Column {
        if let [only] = shape.terms() {
            return self.plain_column(&only.monomial);
        }
        if let Some(&known) = self.sums.get(&shape) {
            return known;
        }
        let mut parts = Vec::with_capacity(shape.terms().len());
        for term in shape.terms() {
            parts.push(Entry { column: self.plain_column(&term.monomial), coefficient: term.coefficient.clone() });
        }
        let column = self.simplex.new_column(parts);
        self.sums.insert(shape, column);
        column
    }

    /// The literal for an atom or its negation, which is marked as needed.
    pub fn literal(&mut self, core: &mut Core, literal: Formula) -> Lit {
        if let Some(known) = self.known_literal(literal) {
            return known;
        }
        let constraint = self.graph.as_constraint(literal).filter(|_| self.graph.as_boolean(literal).is_none());
        let lit = match constraint {
            Some(Constraint { poly, signs: signs @ (Signs::EQ | Signs::NE) }) => {
                let lit = self.plain_literal(core, literal);
                if self.known_literal(!literal).is_none() {
                    self.define_equation(core, if signs == Signs::EQ { lit } else { !lit }, poly);
                }
                lit
            }
            Some(constraint) => self.bound_literal(core, constraint),
            None => self.plain_literal(core, literal),
        };
        self.lits.insert(literal, lit);
        lit
    }

    /// A literal that means nothing to the simplex.
    fn plain_literal(&mut self, core: &mut Core, literal: Formula) -> Lit {
        if let Some(opposite) = self.known_literal(!literal) {
            return !opposite;
        }
        let var = core.new_var();
        core.name(var, || literal.positive());
        if let Some(boolean) = self.graph.as_boolean(literal) {
            self.booleans.push((boolean, var.lit(true)));
        }
        var.lit(!literal.is_negated())
    }

    /// Ties the literal of an equation to two bounds. The simplex hears of both values of each,
    /// whatever the polarity of the equation: much follows from the side on which an equation fails.
    fn define_equation(&mut self, core: &mut Core, is_zero: Lit, poly: PolyId) {
        let [at_most, at_least] = [Signs::LE, Signs::GE].map(|signs| {
            self.bound_literal(core, Constraint { poly, signs: !signs });
            self.bound_literal(core, Constraint { poly, signs })
        });
        core.add_clause(vec![!is_zero, at_most]);
        core.add_clause(vec![!is_zero, at_least]);
        core.add_clause(vec![is_zero, !at_most, !at_least]);
    }

    fn bound_literal(&mut self, core: &mut Core, Constraint { poly: id, signs }: Constraint) -> Lit {
        let graph = self.graph;
        let poly = graph.store().poly(id);
        budget::spend(400 + 100 * poly.terms().len());
        let (shape, value) = poly.shape_and_value();
        let column = self.column(shape);
        let real = &value * &self.scale;
        let at = |delta: i64| Delta { real: real.clone(), delta: delta.into() };
        // The atom is `column < value` for these two relations, and `column <= value` for the others.
        let is_strict = matches!(signs, Signs::LT | Signs::GE);
        let bounds = if is_strict { [at(0), at(-1)] } else { [at(1), at(0)] };
        let atom = || graph.constrain(id, if is_strict { Signs::LT } else { Signs::LE });
        let var = self.threshold_var(core, column, bounds, atom);
        let side = if signs.implies(Signs::LE) { Side::Upper } else { Side::Lower };
        if let Some(threshold) = &mut self.thresholds[var.index()] {
            threshold.is_needed[side as usize] = true;
        }
        let lit = var.lit(side == Side::Upper);
        if core.value(lit) == Some(true) {
            self.overdue.push(lit);
        }
        lit
    }

    /// The variable of a threshold. A new one follows from the next lower one, and implies the next higher one.
    fn threshold_var(
        &mut self,
        core: &mut Core,
        column: Column,
        bounds: [Delta; 2],
        atom: impl FnOnce() -> Formula,
    ) -> BoolVar {
        let ladder = self.ladders.entry(column).or_default();
        let upper = &bounds[Side::Upper as usize];
        if let Some(&known) = ladder.get(upper) {
            return known;
        }
        let var = core.new_var();
        core.name(var, atom);
        if let Some((_, below)) = ladder.range(..upper).next_back() {
            core.add_clause(vec![below.lit(false), var.lit(true)]);
        }
        if let Some((_, above)) = ladder.range((Excluded(upper), Unbounded)).next() {
            core.add_clause(vec![var.lit(false), above.lit(true)]);
        }
        ladder.insert(upper.clone(), var);
        self.thresholds.resize_with(var.index() + 1, || None);
        self.thresholds[var.index()] = Some(Threshold { column, bounds, is_needed: [false; 2] });
        var
    }

    /// The literal of a threshold that holds for the current values.
    pub fn current_literal(&mut self, var: BoolVar) -> Option<Lit> {
        let threshold = self.thresholds.get(var.index())?.as_ref()?;
        Some(var.lit(*self.simplex.value(threshold.column) <= threshold.bounds[Side::Upper as usize]))
    }

    /// Assigns the atoms that follow from new bounds, and tells whether there were any. One that
    /// is false already is left to the simplex, which finds the conflict if it matters.
    pub fn imply(&mut self, core: &mut Core) -> bool {
        let mut found = Vec::new();
        self.simplex.collect_implied(&mut found);
        let mut is_any = false;
        for Implied { column, side, value, reasons } in found {
            budget::spend(40);
            let Some(ladder) = self.ladders.get(&column) else { continue };
            // Only the sign of the multiple of δ matters: it says whether the bound is strict.
            let is_strict = !value.delta.is_zero();
            let at = |delta: i64| Delta { real: value.real.clone(), delta: delta.into() };
            let lit = match side {
                Side::Upper => ladder.range(at(-i64::from(is_strict))..).next().map(|(_, var)| var.lit(true)),
                Side::Lower => ladder.range(..at(i64::from(is_strict))).next_back().map(|(_, var)| var.lit(false)),
            };
            if let Some(lit) = lit.filter(|&lit| core.value(lit).is_none()) {
                core.imply(lit, &reasons);
                is_any = true;
            }
        }
        is_any
    }

    /// Passes a true literal on to the simplex. Returns a false clause if it contradicts another.
    #[inline]
    pub fn report(&mut self, lit: Lit, level: usize) -> Option<Vec<Lit>> {
        let side = if lit.is_negated() { Side::Lower } else { Side::Upper };
        let threshold = self.thresholds.get(lit.var().index())?.as_ref()?;
        if !threshold.is_needed[side as usize] {
            return None;
        }
        self.simplex.restrict(threshold.column, side, &threshold.bounds[side as usize], lit, level)
    }
}
