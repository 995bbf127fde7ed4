//! Searches that floating point guides. A model that they propose is confirmed exactly, and a box
//! is ruled out only by a rigorous enclosure.

mod bernstein;
#[cfg(test)]
mod bounded_tests;
mod boxes;
mod contraction;
mod descent;
mod dominance;
mod grid;
mod minimise;
mod penalty;
mod spheres;
mod subdivision;
mod subtropical;

pub use boxes::BoxSearch;
pub use contraction::Contractor;
pub use descent::LocalSearch;
pub use dominance::is_refuted_by_dominance;
pub use grid::GridSearch;
pub use spheres::crowds_a_sphere;
pub use subdivision::{Hull, Subdivision};
pub use subtropical::subtropical;

use crate::algebra::{Rational, Var};
use crate::budget::Limited;
use crate::formula::{Assignment, Formula, Graph};
use crate::lpcad::{Lpcad, Projection};

/// A solution in which some variables have the given values. The others are solved for in `order`.
fn complete(
    graph: &Graph,
    formula: Formula,
    fixed: impl IntoIterator<Item = (Var, Rational)>,
    order: &[Var],
) -> Limited<Option<Assignment>> {
    let mut lpcad = Lpcad::new(graph, Projection::Auto);
    lpcad.prefer(order);
    fixed.into_iter().try_for_each(|(var, value)| lpcad.fix(var, &value.into()))?;
    if lpcad.solve(formula)? { Ok(Some(lpcad.assignment())) } else { Ok(None) }
}

/// The simplest fraction within a distance of a finite number.
fn simple_near(value: f64, distance: f64) -> Rational {
    let exactly = |end: f64| Rational::from_float(end.clamp(f64::MIN, f64::MAX));
    let from = exactly(value - distance);
    let to = exactly(value + distance);
    if (value - value.round()).abs() <= distance {
        Rational::from_float(value.round())
    } else {
        from.simplest_within(&to)
    }
}
