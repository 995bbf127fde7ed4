//! Sets of sample points, which report the work of each operation.

use crate::budget;
use fixedbitset::FixedBitSet;

/// Some of the samples of one list, by their places in it.
#[derive(Clone)]
pub struct Samples(FixedBitSet);

impl Samples {
    /// The members of a list that pass a test.
    pub fn of<T>(list: &[T], is_member: impl Fn(&T) -> bool) -> Samples {
        let mut bits = FixedBitSet::with_capacity(list.len());
        for (place, sample) in list.iter().enumerate() {
            bits.set(place, is_member(sample));
        }
        Samples(bits)
    }

    fn words(&self) -> usize {
        self.0.len().div_ceil(64)
    }

    /// The intersection.
    pub fn and(&self, other: &Samples) -> Samples {
        budget::spend(30 + self.words());
        let mut bits = self.0.clone();
        bits.intersect_with(&other.0);
        Samples(bits)
    }

    /// The difference.
    pub fn without(&self, other: &Samples) -> Samples {
        budget::spend(30 + self.words());
        let mut bits = self.0.clone();
        bits.difference_with(&other.0);
        Samples(bits)
    }

    /// The size of the intersection.
    pub fn common(&self, other: &Samples) -> usize {
        budget::spend(4 + self.words());
        self.0.intersection_count(&other.0)
    }

    /// The size.
    pub fn count(&self) -> usize {
        budget::spend(4 + self.words());
        self.0.count_ones(..)
    }

    /// The set of just the member with this rank.
    pub fn only(&self, rank: usize) -> Samples {
        budget::spend(64 * self.words());
        let mut bits = FixedBitSet::with_capacity(self.0.len());
        if let Some(place) = self.0.ones().nth(rank) {
            bits.insert(place);
        }
        Samples(bits)
    }
}
