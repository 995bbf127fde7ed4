//! The language of proofs: variables, polynomials and formulas, and their values at points.

mod graph;
mod point;
mod polys;
mod variables;

pub use graph::{Formula, Graph, Node};
pub use point::Point;
pub use polys::{PolyId, Polys};
pub use variables::{Head, Meaning};
