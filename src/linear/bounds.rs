//! The bounds on the unknowns of the simplex, as a stack that backtracking pops.

use super::delta::Delta;
use super::tableau::Column;
use crate::algebra::Sign;
use crate::sat::Lit;

/// Which way a bound points.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    /// The unknown is at least the bound.
    Lower,
    /// The unknown is at most the bound.
    Upper,
}

impl Side {
    /// The lower and the upper one.
    pub const BOTH: [Side; 2] = [Side::Lower, Side::Upper];

    /// The other side.
    pub fn opposite(self) -> Side {
        if self == Side::Lower { Side::Upper } else { Side::Lower }
    }

    /// The side that a multiple moves towards, when the number moves towards this one.
    pub fn times(self, factor: Sign) -> Side {
        if factor == Sign::Negative { self.opposite() } else { self }
    }

    /// Whether `value` lies beyond `bound`.
    #[inline]
    pub fn excludes(self, bound: &Delta, value: &Delta) -> bool {
        if self == Side::Lower { value < bound } else { value > bound }
    }
}

/// A bound, and why it holds.
pub struct Bound {
    /// The number.
    pub value: Delta,
    /// The true literal that states it.
    pub lit: Lit,
    /// The level at which it came.
    pub level: usize,
}

struct Record {
    bound: Bound,
    column: Column,
    side: Side,
    /// The place of the weaker bound that it replaced.
    previous: Option<u32>,
}

/// All bounds, by ascending level.
#[derive(Default)]
pub struct Bounds {
    records: Vec<Record>,
    /// For each unknown, the places of its tightest bounds.
    tightest: Vec<[Option<u32>; 2]>,
    /// How many records [`Bounds::next_new`] has passed.
    announced: usize,
}

impl Bounds {
    /// Makes room for the next unknown.
    pub fn grow(&mut self) {
        self.tightest.push([None; 2]);
    }

    /// The tightest bound on one side.
    #[inline]
    pub fn get(&self, column: Column, side: Side) -> Option<&Bound> {
        Some(&self.records[self.tightest[column.index()][side as usize]? as usize].bound)
    }

    /// Whether an unknown has a bound.
    #[inline]
    pub fn has_any(&self, column: Column) -> bool {
        self.tightest[column.index()] != [None; 2]
    }

    /// The bound that a value of an unknown lies beyond.
    #[inline]
    pub fn violated(&self, column: Column, value: &Delta) -> Option<(Side, &Bound)> {
        for side in Side::BOTH {
            if let Some(bound) = self.get(column, side)
                && side.excludes(&bound.value, value)
            {
                return Some((side, bound));
            }
        }
        None
    }

    /// Adds a bound that is tighter than the one before.
    pub fn push(&mut self, column: Column, side: Side, bound: Bound) {
        let previous = self.tightest[column.index()][side as usize].replace(self.records.len() as u32);
        self.records.push(Record { bound, column, side, previous });
    }

    /// The next of the tightest bounds that this has not yet returned.
    pub fn next_new(&mut self) -> Option<(Column, Side)> {
        loop {
            let Record { column, side, .. } = *self.records.get(self.announced)?;
            self.announced += 1;
            if self.tightest[column.index()][side as usize] == Some(self.announced as u32 - 1) {
                return Some((column, side));
            }
        }
    }

    /// Takes back the bounds of levels above `level`.
    pub fn backtrack(&mut self, level: usize) {
        while let Some(record) = self.records.pop_if(|record| record.bound.level > level) {
            self.tightest[record.column.index()][record.side as usize] = record.previous;
        }
        self.announced = self.announced.min(self.records.len());
    }
}
