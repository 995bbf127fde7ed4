//! Quantifier elimination: cheap steps that need no cells, and short formulas for the sets that cells describe.

mod blocks;
mod covering;
mod separation;
mod skolem;
mod substitution;
mod synthesis;

pub use blocks::{Reach, reduce_quantifiers};
pub use skolem::without_outer_existentials;
pub use synthesis::{Synthesis, atom_count};
