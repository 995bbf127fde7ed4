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
    for place in 0..equations.len() {
        let equation = std::mem::take(&mut equations[place]);
        equations[place] = reduced(equation, &equations)?;
    }
    let others = graph.rewrite(graph.and(others), |atom| {
        let Atom::Sign(Constraint { poly, signs }) = atom else { return Ok(None) };
        Ok(Some(graph.compare(reduced(store.poly(poly).clone(), &equations)?, signs)))
    })?;
    Ok(graph
        .and(equations.into_iter().map(|equation| graph.compare(equation, Signs::EQ)).chain(graph.conjuncts(others))))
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
    let mut savings = FxHashMap::<(Monomial, Rational), u64>::default();
    for (term, own) in poly.terms().iter().flat_map(|term| equation.terms().iter().map(move |own| (term, own))) {
        if own.monomial.powers().iter().all(|power| power.exponent <= term.monomial.degree(power.var)) {
            budget::spend(120);
            let factor = (term.monomial.divided_by(&own.monomial), Rational::new(&term.coefficient, &own.coefficient));
            *savings.entry(factor).or_default() += weight(&term.monomial);
        }
    }
    let cost = |monomial: &Monomial| {
        equation.terms().iter().map(|own| weight(&own.monomial) + weight(monomial) - 1).sum::<u64>()
    };
    // What the multiple does not cancel, it may add.
    let gains = savings.into_iter().filter_map(|((monomial, ratio), saved)| {
        Some(((2 * saved).checked_sub(cost(&monomial) + 1)?, monomial, ratio))
    });
    Ok(gains.max().map(|(_, monomial, ratio)| {
        (&poly.scaled(ratio.denominator()) - &equation.times_term(ratio.numerator(), &monomial)).primitive()
    }))
}
