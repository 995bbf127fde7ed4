//! Integers: the relaxation to the reals, with tightened bounds, small ranges by cases, and branching.

use super::{diophantine, lattice};
use crate::algebra::{Integer, Monomial, Poly, Rational, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Assignment, Constraint, Formula, Graph, Node};
use crate::simplify::{Facts, in_context};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::Cell;

/// An integer in a product that has at most so many values is split into them, which makes the product linear.
const SMALL_RANGE: f64 = 16.0;
/// The most variables that are branched on at once. Several save searches, but each lemma stays for good.
const BRANCHES: usize = 4;
/// Solving equations and tightening feed each other, and Euclid's steps take a round each.
const ROUNDS: usize = 60;

/// A formula in which some variables must be whole.
pub struct Integers<'g> {
    graph: &'g Graph,
    /// It has the same whole solutions, and fewer others.
    pub formula: Formula,
    /// If these are whole in a solution, so are all that must be.
    vars: Vec<Var>,
    /// Where the next look for a fraction starts, so that no variable waits for ever.
    next: Cell<usize>,
    /// The polynomials of the formula that are linear and in integers alone.
    linear: Vec<&'g Poly>,
}

impl<'g> Integers<'g> {
    pub fn new(graph: &'g Graph, mut formula: Formula, vars: &[Var]) -> Limited<Integers<'g>> {
        let mut whole: FxHashSet<Var> = vars.iter().copied().collect();
        if !vars.is_empty() {
            let mut definitions = Vec::new();
            for _ in 0..ROUNDS {
                let tight = Tightener { graph, whole: &whole, done: FxHashMap::default() }.visit(formula)?;
                let simplified = in_context(&mut Facts::new(graph), tight)?;
                let solved = diophantine::substitute(graph, simplified, &mut whole, &mut definitions)?;
                if std::mem::replace(&mut formula, solved) == solved {
                    break;
                }
            }
            formula = Tightener { graph, whole: &whole, done: FxHashMap::default() }.visit(formula)?;
            let cases = small_ranges(graph, formula, &whole);
            formula = graph.and(graph.conjuncts(formula).into_iter().chain(definitions).chain(cases));
        }
        let store = graph.store();
        let mut polys = if vars.is_empty() { Vec::new() } else { graph.polys(formula) };
        polys.retain(|&poly| store.total_degree(poly) == 1 && store.vars(poly).all(|var| whole.contains(&var)));
        let linear = polys.into_iter().map(|poly| store.poly(poly)).collect();
        let mut vars: Vec<Var> = whole.into_iter().collect();
        vars.sort_unstable();
        Ok(Integers { graph, formula, vars, next: Cell::new(0), linear })
    }

    /// For some variables that are not whole, that they lie below or above their value.
    pub fn branches(&self, assignment: &Assignment) -> Limited<Vec<Formula>> {
        budget::step(20 * self.vars.len())?;
        let mut branches = Vec::new();
        let start = self.next.get();
        for place in (start..self.vars.len()).chain(0..start) {
            let var = self.vars[place];
            let Some(value) = assignment.get(&var) else { continue };
            if branches.len() < BRANCHES && !value.is_integer()? {
                branches.push(self.branch(&Poly::var(var), value.floor()?));
                self.next.set(place + 1);
            }
        }
        if !branches.is_empty()
            && let Some(fraction) = lattice::fixed_fraction(&self.linear, assignment)?
        {
            branches.insert(0, self.branch(&fraction.form, fraction.value.floor()));
        }
        Ok(branches)
    }

    /// That a polynomial whose value is whole is at most `below`, or else above it by 1 or more.
    fn branch(&self, poly: &Poly, below: Integer) -> Formula {
        let excess = poly - &Poly::constant(below);
        self.graph
            .or([self.graph.compare(&excess - &Poly::constant(1), Signs::GE), self.graph.compare(excess, Signs::LE)])
    }
}

/// For each integer in a product that has few values, that it has one of them.
fn small_ranges(graph: &Graph, formula: Formula, whole: &FxHashSet<Var>) -> Vec<Formula> {
    let mut facts = Facts::new(graph);
    facts.assume_conjuncts(formula);
    let summands = graph.polys(formula).into_iter().flat_map(|poly| graph.store().poly(poly).terms());
    let products = summands.map(|summand| &summand.monomial).filter(|monomial| monomial.total_degree() > 1);
    let mut factors: Vec<Var> = products.flat_map(Monomial::powers).map(|power| power.var).collect();
    factors.sort_unstable();
    factors.dedup();
    let mut cases = Vec::new();
    for var in factors.into_iter().filter(|var| whole.contains(var)) {
        let range = facts.range(var);
        // The range is rounded outward, so it has every value.
        if range.upper - range.lower <= SMALL_RANGE && range.lower.abs() < 1e15 {
            let values = range.lower.ceil() as i64..=range.upper.floor() as i64;
            cases
                .push(graph.or(values.map(|value| graph.compare(&Poly::var(var) - &Poly::constant(value), Signs::EQ))));
        }
    }
    cases
}

/// Replaces each constraint on integers alone by the strongest one with the same whole solutions.
struct Tightener<'a> {
    graph: &'a Graph,
    whole: &'a FxHashSet<Var>,
    /// A formula and its negation are tightened apart.
    done: FxHashMap<Formula, Formula>,
}

impl Tightener<'_> {
    fn visit(&mut self, formula: Formula) -> Limited<Formula> {
        budget::step(40)?;
        if let Some(&known) = self.done.get(&formula) {
            return Ok(known);
        }
        let graph = self.graph;
        let is_negated = formula.is_negated();
        let tight = match (graph.as_constraint(formula), graph.node(formula)) {
            (Some(constraint), _) if graph.store().vars(constraint.poly).all(|var| self.whole.contains(&var)) => {
                self.constraint(constraint)
            }
            (_, Node::And(parts)) => {
                let visit = |part: &Formula| {
                    Ok(budget::deep(|| self.visit(part.negated_if(is_negated)))?.negated_if(is_negated))
                };
                graph.and(parts.iter().map(visit).collect::<Limited<Vec<_>>>()?).negated_if(is_negated)
            }
            _ => formula,
        };
        self.done.insert(formula, tight);
        Ok(tight)
    }

    /// The shape has whole coefficients, so its value is whole.
    fn constraint(&self, Constraint { poly, signs }: Constraint) -> Formula {
        let graph = self.graph;
        let (shape, value) = graph.store().poly(poly).shape_and_value();
        if value.is_integer() && Signs::EQ.implies(signs) {
            return graph.constrain(poly, signs);
        }
        let against = |end: Integer, signs: Signs| graph.compare(&shape - &Poly::constant(end), signs);
        let just_below = (&value - &Rational::from(i64::from(value.is_integer()))).floor();
        let just_above = &value.floor() + &Integer::ONE;
        match signs {
            Signs::LT | Signs::LE => against(just_below, Signs::LE),
            Signs::GT | Signs::GE => against(just_above, Signs::GE),
            Signs::NE if value.is_integer() => {
                graph.or([against(just_below, Signs::LE), against(just_above, Signs::GE)])
            }
            _ => (signs == Signs::NE).into(),
        }
    }
}
