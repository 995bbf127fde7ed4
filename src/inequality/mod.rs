//! Conjunctions of inequalities in few unknowns, with quotients and radicals, decided by their structure.
//!
//! Such problems are often tight, so no enclosure refutes them, and each radical is one more
//! dimension for cells. Here the defined variables are eliminated first.

mod chart;
mod elementary;
mod enclosure;
mod interior;
mod norm;
mod samples;
mod system;

pub use interior::{Interior, Search as InteriorSearch};
pub use system::{Reading, System, read};
