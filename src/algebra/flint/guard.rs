//! Which FLINT calls need a guard, and how they are made.
//!
//! A call cannot be interrupted, and aborts the process when memory runs out. So each is of one of three kinds:
//!
//! - on single numbers or balls, whose length [`Integer::admit`](super::Integer::admit) and the limit on precision
//!   bound where it can multiply;
//! - linear in its input, such as a copy, a sum or a conversion, with a look at the limits between two of them;
//! - on whole polynomials. These state their [`Cost`], and run in a child process if that is high.

use super::detached::detached;
use crate::budget::{self, Forking, Limited, Stop};
use borsh::{BorshDeserialize, BorshSerialize};

/// From this estimate of its work on, a product or a quotient is long: about a tenth of a second.
pub const LONG_ARITHMETIC: f64 = 1e8;
/// Likewise for factors and gcds, whose estimates are far less certain.
pub const LONG_FACTORING: f64 = 8e6;

/// What a call is expected to take.
pub struct Cost {
    /// Its work.
    pub work: f64,
    /// The work from which a call of its kind is long.
    pub long_work: f64,
    /// A generous estimate of its memory.
    pub bytes: f64,
}

/// Where a call is made.
#[derive(PartialEq, Eq)]
pub enum Place {
    /// In this process.
    Here,
    /// In a child process.
    Child,
}

impl Cost {
    /// Pays for the call, and says where to make it.
    pub fn pay(&self) -> Limited<Place> {
        budget::afford(self.work)?;
        let fits = budget::reserve(self.bytes as usize).is_ok();
        if fits && self.work < self.long_work {
            return Ok(Place::Here);
        }
        match budget::forking() {
            Forking::Allowed => Ok(Place::Child),
            Forking::Forbidden if fits => Ok(Place::Here),
            Forking::Forbidden => Err(Stop::Memory),
        }
    }

    /// Pays for the call, and makes it.
    pub fn perform<T: BorshSerialize + BorshDeserialize>(&self, call: impl FnOnce() -> Limited<T>) -> Limited<T> {
        match self.pay()? {
            Place::Here => call(),
            Place::Child => detached(call),
        }
    }
}

/// How much more than its length a gcd or a factorisation costs for each word of a coefficient.
pub fn long_number_penalty(words: f64) -> f64 {
    /// Up to this length, the overhead of a call hides that arithmetic is not linear.
    const SHORT_WORDS: f64 = 256.0;
    (words / SHORT_WORDS).max(1.0)
}
