//! Adding multiples of equations to other constraints, where that leaves fewer or lower terms.
//! So the equations of two circles become that of one circle and a line.

use crate::algebra::{Monomial, Poly, Rational, Signs};
use crate::budget::{self, Limited};
use crate::formula::{Atom, Constraint, Formula, Graph};
use rustc_hash::FxHashMap;

/// The most equations, since each is tried on every constraint.
const EQUATION_LIMIT: usize = 40;
/// The most pairs of a constraint's term and an equation's term.
const PAIR_LIMIT: usize = 2000;

/// An equivalent formula, lightened by the equations among its conjuncts.
pub fn lightened(graph: &Graph, formula: Formula) -> Limited<Formula> {
    let store = graph.store();
    let (equations, others): (Vec<Formula>, Vec<Formula>) =
        graph.conjuncts(formula).into_iter().partition(|&part| graph.is_equation(part));
    if equations.is_empty() || equations.len() > EQUATION_LIMIT {
        return Ok(formula);
    }
    let mut equations: Vec<Poly> =
        equations.into_iter().filter_map(|part| Some(store.poly(graph.as_constraint(part)?.poly).clone())).collect();
    // Each equation is reduced by the others as they are by then, so the system keeps its solutions.
    for place in 0..equations.len() {
        let equation = std::mem::take(&mut equations[place]);
        equations[place] = reduced(equation, &equations)?;
    }
    let others = graph.rewrite(graph.and(others), |atom| {
        let Atom::Sign(Constraint { poly, signs }) = atom else { return Ok(None) };
        Ok(Some(graph.compare(reduced(store.poly(poly).clone(), &equations)?, signs)))
    })?;
    let equations = equations.into_iter().map(|equation| graph.compare(equation, Signs::EQ));
    Ok(graph.and(equations.chain(graph.conjuncts(others))))
}

/// A polynomial that has the sign of `poly` wherever the equations hold.
fn reduced(mut poly: Poly, equations: &[Poly]) -> Limited<Poly> {
    for equation in equations {
        while let Some(lighter) = cancelled(&poly, equation)? {
            poly = lighter;
        }
    }
    Ok(poly)
}

/// A term by which an equation may be multiplied.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Multiplier {
    monomial: Monomial,
    ratio: Rational,
}

/// What a term adds to the weight of a polynomial. Each cancellation lowers that weight, so they end.
fn weight(monomial: &Monomial) -> u64 {
    1 + u64::from(monomial.total_degree())
}

/// The polynomial less the multiple of the equation that cancels most, if that is lighter.
fn cancelled(poly: &Poly, equation: &Poly) -> Limited<Option<Poly>> {
    let pairs = poly.terms().len() * equation.terms().len();
    if pairs > PAIR_LIMIT {
        return Ok(None);
    }
    budget::step(50 + 20 * pairs)?;
    let mut savings: FxHashMap<Multiplier, u64> = FxHashMap::default();
    for term in poly.terms() {
        for own in equation.terms() {
            if own.monomial.powers().iter().all(|power| power.exponent <= term.monomial.degree(power.var)) {
                budget::spend(120);
                let monomial = term.monomial.divided_by(&own.monomial);
                let ratio = Rational::new(&term.coefficient, &own.coefficient);
                *savings.entry(Multiplier { monomial, ratio }).or_default() += weight(&term.monomial);
            }
        }
    }
    // What the multiple does not cancel, it may add. So the weight falls by at least `saved - (whole - saved)`.
    let with_gain = |(multiplier, saved): (Multiplier, u64)| {
        let whole: u64 =
            equation.terms().iter().map(|own| weight(&own.monomial) + weight(&multiplier.monomial) - 1).sum();
        if 2 * saved > whole { Some((2 * saved - whole, multiplier)) } else { None }
    };
    let Some((_, Multiplier { monomial, ratio })) = savings.into_iter().filter_map(with_gain).max() else {
        return Ok(None);
    };
    Ok(Some((&poly.scaled(ratio.denominator()) - &equation.times_term(ratio.numerator(), &monomial)).primitive()))
}
