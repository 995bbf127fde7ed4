//! Quantifier elimination: cheap steps that need no cells, and short formulas for the sets that cells describe.

mod blocks;
mod cases;
mod fitting;
mod separation;
mod skolem;
mod substitution;
mod symmetry;
mod synthesis;

pub use blocks::Reducer;
pub use cases::Reach;
pub use skolem::without_outer_existentials;
pub use synthesis::{Synthesis, atom_count};
