//! Sets of signs, and what sums and products do to them.

use num_bigint::Sign;
use std::ops::{Add, BitAnd, Mul, Neg, Not};

const EACH: [Sign; 3] = [Sign::Minus, Sign::NoSign, Sign::Plus];

/// A set of signs, which is also a relation to zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signs(u8);

impl Signs {
    /// No sign.
    pub const NONE: Signs = Signs(0);
    /// Negative.
    pub const LT: Signs = Signs(1);
    /// Zero.
    pub const EQ: Signs = Signs(2);
    /// Not positive.
    pub const LE: Signs = Signs(3);
    /// Positive.
    pub const GT: Signs = Signs(4);
    /// Not negative.
    pub const GE: Signs = Signs(6);
    /// Any sign.
    pub const ANY: Signs = Signs(7);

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
        let mut all = Signs::NONE;
        for first in EACH.into_iter().filter(|&sign| self.contains(sign)) {
            for second in EACH.into_iter().filter(|&sign| other.contains(sign)) {
                all.0 |= outcome(first, second).0;
            }
        }
        all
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
        Signs(Signs::ANY.0 ^ self.0)
    }
}

impl BitAnd for Signs {
    type Output = Signs;
    fn bitand(self, other: Signs) -> Signs {
        Signs(self.0 & other.0)
    }
}
