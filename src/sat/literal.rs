//! Boolean variables and literals.

use std::ops::Not;

/// A Boolean variable of a core.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BoolVar(pub(super) u32);

impl BoolVar {
    /// The place of the variable in a table.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The literal that is true when the variable has this value.
    pub fn lit(self, value: bool) -> Lit {
        Lit(2 * self.0 + u32::from(!value))
    }
}

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(pub(super) u32);

impl Lit {
    /// For a bound of the simplex whose conflicts nobody reads.
    pub const UNNAMED: Lit = Lit(0);

    /// The variable.
    pub fn var(self) -> BoolVar {
        BoolVar(self.0 >> 1)
    }

    /// Whether this is the negation.
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// The place of the literal in a table.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Lit {
    type Output = Lit;
    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}
