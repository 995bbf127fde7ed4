//! Numbers with an infinitesimal part, which turn strict bounds into weak ones.

use crate::algebra::Rational;

/// `real + delta * δ` for a positive δ that is small enough. The derived order is the right one.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Delta {
    /// The finite part.
    pub real: Rational,
    /// The multiple of δ.
    pub delta: Rational,
}

impl Delta {
    /// Adds a multiple of another number.
    pub fn add_multiple(&mut self, factor: &Rational, other: &Delta) {
        for (own, part) in [(&mut self.real, &other.real), (&mut self.delta, &other.delta)] {
            if !part.is_zero() {
                *own = &*own + &(factor * part);
            }
        }
    }

    /// The difference.
    pub fn minus(&self, other: &Delta) -> Delta {
        Delta { real: &self.real - &other.real, delta: &self.delta - &other.delta }
    }

    /// The value for a given δ.
    pub fn at(&self, small: &Rational) -> Rational {
        &self.real + &(&self.delta * small)
    }
}
