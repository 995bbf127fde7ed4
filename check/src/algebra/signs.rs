//! Sets of signs, and what sums and products do to them.

use num_bigint::Sign;
use std::ops::{Add, BitAnd, Mul, Neg, Not};

const EACH: [Sign; 3] = [Sign::Minus, Sign::NoSign, Sign::Plus];

/// A set of signs, which is also a relation to zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signs {
    negative: bool,
    zero: bool,
    positive: bool,
}

impl Signs {
    /// The empty set.
    pub const NONE: Signs = Signs { negative: false, zero: false, positive: false };
    /// Below zero.
    pub const LT: Signs = Signs { negative: true, ..Signs::NONE };
    /// Zero alone.
    pub const EQ: Signs = Signs { zero: true, ..Signs::NONE };
    /// Above zero.
    pub const GT: Signs = Signs { positive: true, ..Signs::NONE };
    /// At most zero.
    pub const LE: Signs = Signs { zero: true, ..Signs::LT };
    /// At least zero.
    pub const GE: Signs = Signs { zero: true, ..Signs::GT };
    /// All three.
    pub const ANY: Signs = Signs { negative: true, ..Signs::GE };

    /// The relation that SMT-LIB writes so.
    pub fn named(name: &str) -> Option<Signs> {
        match name {
            "<" => Some(Signs::LT),
            "<=" => Some(Signs::LE),
            "=" => Some(Signs::EQ),
            ">=" => Some(Signs::GE),
            ">" => Some(Signs::GT),
            _ => None,
        }
    }

    /// Whether the sign is in the set.
    pub fn contains(self, sign: Sign) -> bool {
        self & sign.into() != Signs::NONE
    }

    /// Whether this is a subset of `other`.
    pub fn implies(self, other: Signs) -> bool {
        self & other == self
    }

    /// The signs of a power with a positive exponent.
    pub fn pow(self, exponent: u32) -> Signs {
        if exponent % 2 == 1 { self } else { self.combined(Signs::GT, |sign, _| (sign * sign).into()) }
    }

    fn combined(self, other: Signs, outcome: impl Fn(Sign, Sign) -> Signs) -> Signs {
        let mut impossible = Signs::ANY;
        for first in EACH.into_iter().filter(|&sign| self.contains(sign)) {
            for second in EACH.into_iter().filter(|&sign| other.contains(sign)) {
                impossible = impossible & !outcome(first, second);
            }
        }
        !impossible
    }
}

impl From<Sign> for Signs {
    fn from(sign: Sign) -> Signs {
        match sign {
            Sign::Minus => Signs::LT,
            Sign::NoSign => Signs::EQ,
            Sign::Plus => Signs::GT,
        }
    }
}

impl Add for Signs {
    type Output = Signs;
    fn add(self, other: Signs) -> Signs {
        self.combined(other, |first, second| match (first, second) {
            (Sign::NoSign, sign) | (sign, Sign::NoSign) => sign.into(),
            _ if first == second => first.into(),
            _ => Signs::ANY,
        })
    }
}

impl Mul for Signs {
    type Output = Signs;
    fn mul(self, other: Signs) -> Signs {
        self.combined(other, |first, second| (first * second).into())
    }
}

impl Neg for Signs {
    type Output = Signs;
    fn neg(self) -> Signs {
        self * Signs::LT
    }
}

/// The complement.
impl Not for Signs {
    type Output = Signs;
    fn not(self) -> Signs {
        Signs { negative: !self.negative, zero: !self.zero, positive: !self.positive }
    }
}

impl BitAnd for Signs {
    type Output = Signs;
    fn bitand(self, other: Signs) -> Signs {
        Signs {
            negative: self.negative && other.negative,
            zero: self.zero && other.zero,
            positive: self.positive && other.positive,
        }
    }
}
