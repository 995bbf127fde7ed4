//! An integral as a product of integrals that share no variable.

use super::Integrand;
use crate::algebra::{Poly, Rational, Var};
use crate::budget::{self, Limited};
use crate::formula::{Formula, Graph};
use crate::simplify::independent_parts;
use crate::sorting::Arrange;

/// The integral of a polynomial over the solutions of a formula.
pub struct Part {
    pub formula: Formula,
    /// The axes, in the order of the whole.
    pub vars: Vec<Var>,
    pub integrand: Integrand,
}

/// A number times some integrals.
pub struct Product {
    pub constant: Rational,
    /// Those with fewer variables come first: they are cheap, and one that is null settles the product.
    pub parts: Vec<Part>,
}

/// Splits an integral wherever neither a conjunct nor a factor of the integrand, which is not zero, links two variables.
pub fn split(graph: &Graph, whole: &Part) -> Limited<Product> {
    let Part { formula, vars, integrand } = whole;
    let mut parts = Vec::new();
    for &var in vars {
        parts.push(Part { formula: Formula::TRUE, vars: vec![var], integrand: Integrand::of(Poly::constant(1)) });
    }
    for conjunct in independent_parts(graph, *formula, &|_| true) {
        let mut part = take_joined(graph, &mut parts, graph.free_vars(conjunct))?;
        part.formula = graph.and([part.formula, conjunct]);
        parts.push(part);
    }
    let first_coefficient = |poly: &Poly| Rational::from(poly.terms()[0].coefficient.clone());
    let mut constant = &integrand.factor * &first_coefficient(&integrand.poly);
    if !integrand.poly.is_constant() {
        for (factor, count) in integrand.poly.factors()? {
            constant = &constant / &first_coefficient(&factor).pow(count);
            let mut part = take_joined(graph, &mut parts, &factor.vars())?;
            part.integrand.poly = part.integrand.poly.mul(&factor.pow(count)?)?;
            parts.push(part);
        }
    }
    for part in &mut parts {
        part.vars.arrange_by_key(|var| vars.iter().position(|other| other == var));
    }
    parts.arrange_by_key(|part| part.vars.len());
    Ok(Product { constant, parts })
}

/// Removes the parts that have one of `vars`, and returns them as one.
fn take_joined(graph: &Graph, parts: &mut Vec<Part>, vars: &[Var]) -> Limited<Part> {
    budget::step(10 * parts.len() * vars.len())?;
    let mut joined = Part { formula: Formula::TRUE, vars: Vec::new(), integrand: Integrand::of(Poly::constant(1)) };
    for part in parts.extract_if(.., |part| part.vars.iter().any(|var| vars.contains(var))) {
        joined.formula = graph.and([joined.formula, part.formula]);
        joined.vars.extend(part.vars);
        joined.integrand.poly = joined.integrand.poly.mul(&part.integrand.poly)?;
    }
    Ok(joined)
}
