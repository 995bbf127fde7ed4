//! Exact arithmetic: polynomials over the integers, and their signs and roots at algebraic points.

mod fraction;
mod isolation;
mod poly;
mod real;
mod signs;
mod subresultant;

pub use fraction::Fraction;
pub use isolation::real_roots;
pub use poly::{Poly, Power, Var};
pub use real::{Real, Tower};
pub use signs::Signs;
pub use subresultant::{resultant, subresultants};
