//! The Boolean core that the conflict-driven engines share: clauses, propagation and learning.
//!
//! Each file uses only those before it: `literal`, `heap`, `trail`, `clauses`, `analysis`,
//! `restart`, `journal`, `core`, `encode`.

mod analysis;
mod clauses;
mod core;
mod encode;
mod heap;
mod journal;
mod literal;
mod restart;
#[cfg(test)]
mod tests;
mod trail;

pub use self::core::Core;
pub use encode::Encoder;
pub use journal::{Journal, Origin};
pub use literal::{BoolVar, Lit};

/// Whether the engines check their invariants as they run. Tests are built for release, so
/// `debug_assert` alone would never run in them.
pub const CHECKS_INVARIANTS: bool = cfg!(any(test, debug_assertions));
