//! Safe wrappers over FLINT. Each owns its C value and frees it when dropped.
#![allow(unsafe_code)]

mod ball;
mod caches;
mod detached;
mod guard;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod heap;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod image;
mod integer;
mod multivariate;
#[cfg(test)]
pub mod oracle;
mod primes;
mod rational;
mod univariate;
mod wire;

pub use ball::Ball;
pub use caches::release_memory;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub use heap::prepare_heap;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub use image::cache_in_huge_pages;
pub use integer::Integer;
pub use multivariate::{Mpoly, Ring};
pub use primes::{PRIME_BITS, word_primes};
pub use rational::Rational;
pub use univariate::{UniPoly, taylor_shift};
