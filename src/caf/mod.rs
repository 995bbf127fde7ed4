//! Cylindrical algebraic formulas: the result tree, and what is read from it.

mod plot;
mod samples;
mod tree;

pub use plot::{PlotOptions, plot, solid};
pub use samples::samples;
pub use tree::{Piece, Stack, Tree};
