//! Safe wrappers over FLINT. Each owns its C value and frees it when dropped.
#![allow(unsafe_code)]

mod ball;
mod detached;
mod integer;
mod multivariate;
#[cfg(test)]
pub mod oracle;
mod rational;
mod univariate;

pub use ball::Ball;
pub use integer::Integer;
pub use multivariate::{Mpoly, Ring};
pub use rational::Rational;
pub use univariate::{UniPoly, shift_by_one};

/// Gives freed memory back to the system, so that it no longer counts against a limit.
pub fn release_memory() {
    // SAFETY: FLINT's caches of this thread are refilled on demand, and values in use stay valid.
    unsafe { flint3_sys::flint_cleanup() };
    #[cfg(target_env = "gnu")]
    // SAFETY: this touches only memory that is free.
    unsafe {
        libc::malloc_trim(0);
    }
}
