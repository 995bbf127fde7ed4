//! Conjunctions of inequalities in few unknowns, with quotients and radicals, decided by their structure.
//!
//! Such problems are often tight, so no enclosure refutes them, and each radical is one more
//! dimension for cells. Here the defined variables are eliminated first.

mod chart;
mod claim;
mod cones;
mod differences;
mod elementary;
mod enclosure;
mod faces;
mod few_values;
mod form;
mod interior;
mod norm;
mod reading;
mod samples;
mod system;
#[cfg(test)]
mod tests;

pub use differences::Differences;
pub use few_values::few_values;
pub use interior::{Interior, InteriorSearch};
pub use reading::{Reading, read};
pub use system::System;
