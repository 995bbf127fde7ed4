//! The kernel: sample points, the cell around a point, and the projection operators.
//!
//! `docs/soundness.md` proves that the default cells are right.

mod cover;
mod delineation;
mod global;
mod hong;
mod levelwise;
mod local;
mod mccallum;
mod point;
mod reason;
mod span;
#[cfg(test)]
mod tests;

pub use cover::{Cover, Gap};
pub use global::{global_projection, root_projection};
pub use levelwise::{Cell, project_cover};
pub use local::{Operator, local_projection};
pub use point::Point;
pub use reason::{Demand, Invariant, Reason};
pub use span::{Bound, Cut, IndexedRoot, Span};
