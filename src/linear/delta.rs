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
    /// Adds another number.
    #[inline]
    pub fn add(&mut self, other: &Delta) {
        self.add_multiple(&Rational::ONE, other);
    }

    /// Adds a multiple of another number.
    #[inline]
    pub fn add_multiple(&mut self, factor: &Rational, other: &Delta) {
        self.real.add_product(factor, &other.real);
        self.delta.add_product(factor, &other.delta);
    }

    /// A multiple.
    #[inline]
    pub fn times(&self, factor: &Rational) -> Delta {
        let mut product = Delta::default();
        product.add_multiple(factor, self);
        product
    }

    /// The difference.
    pub fn minus(&self, other: &Delta) -> Delta {
        Delta { real: &self.real - &other.real, delta: &self.delta - &other.delta }
    }

    /// The value for a given δ.
    pub fn at(&self, small: &Rational) -> Rational {
        let mut value = self.real.clone();
        value.add_product(&self.delta, small);
        value
    }
}
