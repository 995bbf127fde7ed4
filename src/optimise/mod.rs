//! Searches for the least value of a variable over the solutions of a formula.

mod linear;

pub use linear::LinearMinimum;
