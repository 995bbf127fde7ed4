//! Sorts. The engines know only reals and Booleans, so a value of any other sort is a real number to them.

use std::fmt;

/// The sort of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    /// Truth values.
    Bool,
    /// Real numbers.
    Real,
    /// Whole numbers.
    Int,
    /// What is built from numerals alone. It is Int beside Int, and Real anywhere else.
    Numeral,
    /// A sort that a script declared, by its number.
    Declared(u32),
    /// Any sort of another theory. These are not told apart, and fit wherever a term is expected.
    Foreign,
}

impl Sort {
    /// Whether arithmetic applies to it.
    pub fn is_numeric(self) -> bool {
        matches!(self, Sort::Real | Sort::Int | Sort::Numeral)
    }

    /// Whether a term of this sort may stand where one of `expected` is asked for.
    pub fn fits(self, expected: Sort) -> bool {
        match expected {
            _ if self == expected || self == Sort::Foreign => true,
            Sort::Foreign => true,
            Sort::Real => self.is_numeric(),
            Sort::Int => self == Sort::Numeral,
            _ => false,
        }
    }

    /// The sort of a sum, or of a choice, of terms of the two sorts.
    pub(super) fn joined(self, other: Sort) -> Sort {
        match (self, other) {
            (Sort::Foreign, _) | (_, Sort::Foreign) => Sort::Foreign,
            (Sort::Numeral, sort) | (sort, Sort::Numeral) => sort,
            _ if self == other => self,
            _ => Sort::Real,
        }
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Sort::Bool => "Bool",
            Sort::Real | Sort::Numeral => "Real",
            Sort::Int => "Int",
            Sort::Declared(_) => "of a declared sort",
            Sort::Foreign => "of another theory",
        })
    }
}
