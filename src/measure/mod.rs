//! Volumes of sets, and integrals of polynomials over them.
//!
//! After a `shear`, a set is a product of independent `parts`, each a union of open cells (`region`).
//! Over one cell, `convergence` decides whether there is a number to find, `integrand` integrates
//! exactly while the bounds are polynomials, and `quadrature` does the rest. The first and the last
//! work on a `mesh` that the algebra dictates. Where cells are out of reach, `sampling` gives a
//! statistical answer.

mod amount;
mod clearance;
mod convergence;
mod gauss;
mod hull;
mod integrand;
mod mesh;
mod parts;
mod quadrature;
mod region;
mod sampling;
mod shear;

pub use amount::{Estimate, Method};
pub use integrand::Integrand;

use crate::algebra::{Rational, Var};
use crate::budget::{self, Limited};
use crate::formula::{Formula, Graph};
use crate::lpcad::Detail;
use crate::portfolio::{Context, Technique};
use crate::sorting::Arrange;
use amount::Amount;
use parts::Part;
use std::cmp::Reverse;
use std::time::Duration;

/// The work that cells get before sampling stands in, if there is no time limit: some ten seconds.
const PATIENCE: u64 = 10_000_000_000;
/// Under a time limit, cells get one part in this many. Sampling needs some too, and work is only roughly time.
const SHARES_OF_LIMIT: u64 = 3;
/// The box and the samples each get the cells' work divided by this.
const SAMPLING_DIVISOR: u64 = 4;

/// The integral over one part.
enum Outcome {
    /// The part has no interior, so the whole set has none.
    Null,
    Finite(Amount),
    Divergent,
}

/// The integral over the solutions of `formula` in `vars`; `None` if it does not converge absolutely.
pub fn integrate(
    context: Context<'_>,
    formula: Formula,
    vars: &[Var],
    integrand: &Integrand,
    time_limit: Option<Duration>,
) -> Limited<Option<Estimate>> {
    let zero = Amount::exact(Rational::ZERO);
    if integrand.poly.is_zero() {
        return zero.estimate().map(Some);
    }
    let mut whole = Part { formula, vars: vars.to_vec(), integrand: integrand.clone() };
    if context.settings.uses(Technique::Simplify) {
        whole = shear::straightened(context.graph, whole)?;
    }
    if context.settings.order.is_empty() {
        sort_axes(context.graph, &mut whole);
    }
    let product = parts::split(context.graph, &whole)?;
    let patience = match time_limit {
        Some(limit) => u64::try_from(limit.as_nanos()).unwrap_or(u64::MAX) / SHARES_OF_LIMIT,
        None => PATIENCE,
    };
    let risk = (1.0 - Estimate::CONFIDENCE) / product.parts.len() as f64;
    let mut total = Some(Amount::exact(product.constant));
    for part in &product.parts {
        match over_part(context, part, patience, risk)? {
            Outcome::Null => return zero.estimate().map(Some),
            Outcome::Finite(amount) => total = total.map(|total| total.times(&amount)),
            Outcome::Divergent => total = None,
        }
    }
    total.map(|total| total.estimate()).transpose()
}

/// Puts the variables with the simplest bounds innermost, where bounds are evaluated most often: those
/// of low degree, and among them those that few polynomials have.
fn sort_axes(graph: &Graph, whole: &mut Part) {
    let polys = graph.polys(whole.formula);
    whole.vars.arrange_by_key(|&var| {
        budget::spend(10 * polys.len());
        let degrees = polys.iter().map(|&poly| graph.store().degree(poly, var));
        Reverse((degrees.clone().max(), degrees.filter(|&degree| degree > 0).count()))
    });
}

fn over_part(context: Context<'_>, part: &Part, patience: u64, risk: f64) -> Limited<Outcome> {
    if let Some(outcome) = budget::attempt(patience, || over_cells(context, part))? {
        return Ok(outcome);
    }
    let work = patience / SAMPLING_DIVISOR;
    if let Some(hull) = budget::attempt(work, || hull::enclose(context, part))?
        && let Some(amount) = sampling::integrate(context.graph, part, &hull, work, risk)?
    {
        return Ok(Outcome::Finite(amount));
    }
    over_cells(context, part)
}

fn over_cells(context: Context<'_>, part: &Part) -> Limited<Outcome> {
    let store = context.graph.store();
    let tree = context.decompose(part.formula, &part.vars, Detail::OpenCells)?.tree;
    let regions = region::open_cells(&tree, &part.vars)?;
    if regions.is_empty() {
        return Ok(Outcome::Null);
    }
    if !convergence::converges(store, &regions, &part.integrand.poly)? {
        return Ok(Outcome::Divergent);
    }
    let mut total = Amount::exact(Rational::ZERO);
    for region in &regions {
        let mut axes = &region[..];
        let mut integrand = part.integrand.clone();
        while let Some((last, outer)) = axes.split_last()
            && let Some(integral) = integrand.over_polynomial_bounds(store, last)?
        {
            integrand = integral;
            axes = outer;
        }
        total = total.plus(&quadrature::integrate(store, axes, &integrand)?);
    }
    Ok(Outcome::Finite(total))
}
