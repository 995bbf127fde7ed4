//! Formulas over polynomial constraints, as one shared graph.

mod atom;
mod graph;
mod normal_form;
mod order;
mod rewrite;
mod snapshot;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod walk;

pub use atom::{Atom, Constraint, RootConstraint};
pub use graph::{Formula, Graph, Node};
pub use order::Heuristic;
pub use snapshot::Snapshot;

/// Values for variables. Those that are not listed are 0, which for a Boolean is false.
pub type Assignment = rustc_hash::FxHashMap<crate::algebra::Var, crate::algebra::Real>;
