//! One decomposition on several threads or machines.
//!
//! The unit of work is a [`Region`]: an interval of one variable, at any depth, over a sample point of the variables
//! before it. The cylinders that cover it depend on nothing else, and come back in a [`Parcel`]. Each has its projection,
//! so whoever completes the line treats it like a cylinder of its own. Since any gap that is left gets filled there,
//! the choice of regions can cost time but never changes the set.
//!
//! Threads hand each other regions as they go (`crew`). Machines cannot, so they agree on regions beforehand (`survey`).

mod board;
mod chart;
mod crew;
mod parcel;
mod regions;
mod survey;
#[cfg(test)]
mod tests;

pub use board::Board;
pub use crew::Crew;
pub use parcel::{Courier, Ends, PackedCylinder, Parcel, Portable, PortablePoly, Region, Sample};
pub use regions::Covered;
