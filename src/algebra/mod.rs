//! Exact arithmetic: integers, polynomials, their factors and subresultants, and real algebraic
//! numbers. Only `flint` calls FLINT.

mod flint;
mod interval;
mod poly;
mod real;
mod sign;
mod store;

pub use flint::{Integer, PRIME_BITS, Rational, UniPoly, release_memory, word_primes};
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub use flint::{cache_in_huge_pages, prepare_heap};
pub use interval::Interval;
pub use poly::{Field, Monomial, Poly, Power, Remainders, Residue, Summand, Var};
pub use real::{Real, RealRoot, Specialised, simplest_between};
pub use sign::{Sign, Signs};
pub use store::{Factors, PolyId, Store};
