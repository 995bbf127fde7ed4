//! The linear abstraction: each product is an unknown of its own, and an exact simplex works under
//! the Boolean search. Where a solution gets a product wrong, a lemma rules it out (incremental
//! linearisation: Cimatti, Griggio, Irfan, Roveri and Sebastiani, 2018).

mod bounds;
mod delta;
mod farkas;
mod fixing;
mod gaps;
mod implied;
mod lemmas;
mod polyhedron;
mod products;
mod refine;
mod search;
mod simplex;
mod support;
mod tableau;
#[cfg(test)]
mod tests;
mod theory;

pub use farkas::refuting_weights;
pub use gaps::with_joined_gaps;
pub use polyhedron::Polyhedron;
pub use refine::Linearisation;
pub use search::{Infimum, LinearSearch};
