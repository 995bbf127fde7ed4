//! Quantifier elimination: cheap steps that need no cells, and short formulas for the sets that cells describe.

mod blocks;
mod cases;
mod conics;
mod definitions;
mod fitting;
mod length;
mod peaks;
mod probes;
mod programme;
mod samples;
mod separation;
mod shadow;
mod skolem;
mod substitution;
mod symmetry;
mod synthesis;
mod test_point;
#[cfg(test)]
mod tests;

pub use blocks::{Reducer, is_polyhedral};
pub use cases::Reach;
pub use definitions::Definitions;
pub use length::atom_count;
pub use skolem::without_outer_existentials;
pub use symmetry::normal_positions;
pub use synthesis::Synthesis;
