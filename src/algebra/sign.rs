//! Signs and sets of signs.

use std::cmp::Ordering;
use std::ops::{BitAnd, BitOr, Mul, Neg, Not};

/// The sign of a real number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sign {
    /// Below zero.
    Negative,
    /// Zero.
    Zero,
    /// Above zero.
    Positive,
}

impl Sign {
    /// The three signs, ascending.
    pub const ALL: [Sign; 3] = [Sign::Negative, Sign::Zero, Sign::Positive];

    /// The sign of the `exponent`-th power.
    pub fn pow(self, exponent: u32) -> Sign {
        match self {
            _ if exponent == 0 => Sign::Positive,
            Sign::Negative if exponent.is_multiple_of(2) => Sign::Positive,
            sign => sign,
        }
    }
}

impl From<Ordering> for Sign {
    fn from(ordering: Ordering) -> Sign {
        match ordering {
            Ordering::Less => Sign::Negative,
            Ordering::Equal => Sign::Zero,
            Ordering::Greater => Sign::Positive,
        }
    }
}

impl Neg for Sign {
    type Output = Sign;
    fn neg(self) -> Sign {
        Sign::ALL[2 - self as usize]
    }
}

impl Mul for Sign {
    type Output = Sign;
    fn mul(self, other: Sign) -> Sign {
        match self {
            Sign::Negative => -other,
            Sign::Zero => Sign::Zero,
            Sign::Positive => other,
        }
    }
}

/// A set of signs, and so a relation to zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signs(u8);

impl Signs {
    /// No sign: false.
    pub const NONE: Signs = Signs(0);
    /// `< 0`.
    pub const LT: Signs = Signs(1);
    /// `= 0`.
    pub const EQ: Signs = Signs(2);
    /// `<= 0`.
    pub const LE: Signs = Signs(3);
    /// `> 0`.
    pub const GT: Signs = Signs(4);
    /// `!= 0`.
    pub const NE: Signs = Signs(5);
    /// `>= 0`.
    pub const GE: Signs = Signs(6);
    /// Every sign: true.
    pub const ANY: Signs = Signs(7);

    /// Whether `sign` is in the set.
    pub fn contains(self, sign: Sign) -> bool {
        self.0 & (1 << sign as u8) != 0
    }

    /// Whether every sign of this set is in `other`.
    pub fn implies(self, other: Signs) -> bool {
        self & other == self
    }

    /// The truth of the relation `self` for a number known to have a sign in `known`.
    pub fn truth_given(self, known: Signs) -> Option<bool> {
        if known.implies(self) { Some(true) } else { known.implies(!self).then_some(false) }
    }

    /// The signs in the set, ascending.
    pub fn iter(self) -> impl Iterator<Item = Sign> {
        Sign::ALL.into_iter().filter(move |&sign| self.contains(sign))
    }

    /// The signs that a power can have.
    pub fn pow(self, exponent: u32) -> Signs {
        match exponent {
            _ if exponent % 2 == 1 || self == Signs::NONE => self,
            0 => Signs::GT,
            _ => (self | -self) & Signs::GE,
        }
    }

    /// The signs that a sum can have.
    pub fn plus(self, other: Signs) -> Signs {
        let nonzero = (self | other) & Signs::NE;
        let cancels = (self & -other) != Signs::NONE;
        if cancels { nonzero | Signs::EQ } else { nonzero }
    }
}

impl From<Sign> for Signs {
    fn from(sign: Sign) -> Signs {
        Signs(1 << sign as u8)
    }
}

impl FromIterator<Sign> for Signs {
    fn from_iter<I: IntoIterator<Item = Sign>>(signs: I) -> Signs {
        signs.into_iter().fold(Signs::NONE, |set, sign| set | sign.into())
    }
}

/// The complement.
impl Not for Signs {
    type Output = Signs;
    fn not(self) -> Signs {
        Signs(self.0 ^ 7)
    }
}

/// The signs of the negated numbers.
impl Neg for Signs {
    type Output = Signs;
    fn neg(self) -> Signs {
        Signs((self.0 & 2) | (self.0 >> 2) | ((self.0 & 1) << 2))
    }
}

/// The signs that a product can have.
impl Mul for Signs {
    type Output = Signs;
    fn mul(self, other: Signs) -> Signs {
        let mut product = Signs::NONE;
        if self.contains(Sign::Negative) {
            product = product | -other;
        }
        if self.contains(Sign::Zero) && other != Signs::NONE {
            product = product | Signs::EQ;
        }
        if self.contains(Sign::Positive) {
            product = product | other;
        }
        product
    }
}

impl BitAnd for Signs {
    type Output = Signs;
    fn bitand(self, other: Signs) -> Signs {
        Signs(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Signs;
    fn bitor(self, other: Signs) -> Signs {
        Signs(self.0 | other.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_and_powers_of_sets_are_those_of_their_members() {
        for a in (0..8).map(Signs) {
            for b in (0..8).map(Signs) {
                assert_eq!(a * b, a.iter().flat_map(|x| b.iter().map(move |y| x * y)).collect());
            }
            for exponent in 0..4 {
                assert_eq!(a.pow(exponent), a.iter().map(|sign| sign.pow(exponent)).collect());
            }
        }
    }
}
