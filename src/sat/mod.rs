//! The Boolean core that the conflict-driven engines share: clauses, propagation and learning.

mod analysis;
mod clauses;
mod encode;
mod heap;
mod literal;
mod trail;

pub use encode::Encoder;
pub use literal::{BoolVar, Lit};
pub use trail::Core;
