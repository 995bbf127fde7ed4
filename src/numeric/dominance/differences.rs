//! Naming differences. Multiplied out, `(x - y)^2` has each variable twice, and intervals lose their link.

use crate::algebra::{Poly, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Formula, Graph};

/// The most variables of a polynomial in which all pairs are tried.
const VAR_LIMIT: usize = 10;

/// `name` stands for `first - second`.
struct Difference {
    name: Var,
    first: Var,
    second: Var,
}

/// Whether the polynomial has the two variables only as their difference.
fn has_only_difference(poly: &Poly, first: Var, second: Var) -> bool {
    budget::spend(20 * poly.terms().len());
    poly.degree(first) > 0
        && poly.degree(first) == poly.degree(second)
        && (&poly.derivative(first) + &poly.derivative(second)).is_zero()
}

/// The formula with a new variable and its definition for each difference that is raised to a power.
/// It has the same solutions in the old variables. The formula must have no quantifiers or roots.
pub fn with_named_differences(graph: &Graph, formula: Formula) -> Limited<Formula> {
    let store = graph.store();
    let mut differences: Vec<Difference> = Vec::new();
    for poly in graph.polys(formula).into_iter().filter(|&poly| store.degrees(poly).len() <= VAR_LIMIT) {
        let raised: Vec<Var> = store.vars(poly).filter(|&var| store.degree(poly, var) > 1).collect();
        for (place, &first) in raised.iter().enumerate() {
            for &second in &raised[..place] {
                budget::step(20 + differences.len())?;
                let is_known = differences.iter().any(|known| known.first == first && known.second == second);
                if !is_known && has_only_difference(store.poly(poly), first, second) {
                    differences.push(Difference { name: graph.fresh_var(false), first, second });
                }
            }
        }
    }
    let mut parts = vec![graph.rewrite(formula, |atom| {
        let mut poly = store.poly(atom.poly()).clone();
        for &Difference { name, first, second } in &differences {
            budget::check()?;
            if has_only_difference(&poly, first, second) {
                // Shifting both by `-second` changes nothing.
                poly = poly.coefficients(second).swap_remove(0).renamed(|var| if var == first { name } else { var });
            }
        }
        Ok(Some(graph.with_poly(atom, poly, |var| var)))
    })?];
    for Difference { name, first, second } in differences {
        parts.push(graph.compare(&(&Poly::var(first) - &Poly::var(second)) - &Poly::var(name), Signs::EQ));
    }
    Ok(graph.and(parts))
}
