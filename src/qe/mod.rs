//! Quantifier elimination: cheap steps that need no cells, and short formulas for the sets that cells describe.

mod blocks;
mod cases;
mod fitting;
mod length;
mod samples;
mod separation;
mod skolem;
mod substitution;
mod symmetry;
mod synthesis;
mod test_point;
#[cfg(test)]
mod tests;

pub use blocks::Reducer;
pub use cases::Reach;
pub use length::atom_count;
pub use skolem::without_outer_existentials;
pub use synthesis::Synthesis;
