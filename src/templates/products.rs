//! Products of inequalities are inequalities too. Handelman's theorem says that on a polytope their
//! sums give every positive polynomial. A few fixed squares stand in for Putinar's sums of squares.

use super::system::{Inequality, System};
use crate::algebra::{Poly, Var};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Formula, Graph};

/// The most products for one system. Each is a column or a row of an exact simplex.
const PRODUCT_LIMIT: usize = 1500;

/// Which products are formed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// The inequalities themselves, as in Farkas' lemma.
    Single,
    /// Products of two, where the square of a variable counts as an inequality.
    Pairs,
    /// As many factors as the degree allows, with the squares of sums and differences of two variables.
    Full,
}

/// A product, and the place of its last factor.
struct Product {
    inequality: Inequality,
    last: usize,
}

/// Inequalities that follow from the known ones of a system, `1 > 0` first. It gives up if they are too many.
pub fn products(system: &System, bound: &[Var], depth: Depth) -> Limited<Vec<Inequality>> {
    let degree = system.degree(bound).max(if depth == Depth::Single { 1 } else { 2 });
    let most_factors = match depth {
        Depth::Single => 1,
        Depth::Pairs => 2,
        Depth::Full => degree,
    };
    let mut factors = system.known.clone();
    factors.extend(squares(&system.vars(bound), depth)?);
    let mut products = vec![Product { inequality: Inequality { poly: Poly::constant(1), is_strict: true }, last: 0 }];
    let mut extended = 0;
    for _ in 0..most_factors {
        let unextended = extended..products.len();
        extended = products.len();
        for place in unextended {
            for (last, factor) in factors.iter().enumerate().skip(products[place].last) {
                budget::step(100)?;
                let start = &products[place].inequality;
                if start.poly.total_degree() + factor.poly.total_degree() <= degree {
                    let poly = start.poly.mul(&factor.poly)?;
                    let is_strict = start.is_strict && factor.is_strict;
                    products.push(Product { inequality: Inequality { poly, is_strict }, last });
                }
                if products.len() > PRODUCT_LIMIT {
                    return Err(Stop::GaveUp);
                }
            }
        }
    }
    Ok(products.into_iter().map(|product| product.inequality).collect())
}

fn squares(vars: &[Var], depth: Depth) -> Limited<Vec<Inequality>> {
    let mut bases = Vec::new();
    for (place, &var) in vars.iter().enumerate() {
        if depth != Depth::Single {
            bases.push(Poly::var(var));
        }
        if depth == Depth::Full {
            budget::step(200 * place)?;
            for &other in &vars[..place] {
                bases.push(&Poly::var(var) + &Poly::var(other));
                bases.push(&Poly::var(var) - &Poly::var(other));
            }
        }
        if bases.len() > PRODUCT_LIMIT {
            return Err(Stop::GaveUp);
        }
    }
    bases.iter().map(|base| base.pow(2).map(Inequality::weak)).collect()
}

/// A formula that is satisfiable if this one is, and that spells out products of its inequalities.
///
/// By duality, the simplex refutes it with an unknown for each monomial exactly if multipliers exist.
pub fn consequences(graph: &Graph, formula: Formula, depth: Depth) -> Limited<Formula> {
    let vars = graph.free_vars(formula);
    let mut alternatives = Vec::new();
    for system in System::alternatives(graph, formula, vars)? {
        let products = products(&system, vars, depth)?;
        alternatives.push(graph.and(products.iter().chain(&system.guards).map(|product| product.formula(graph))));
    }
    Ok(graph.or(alternatives))
}
