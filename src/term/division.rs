//! Quotients, which at a zero divisor are an unknown function of the dividend.

use super::scaled::Scaled;
use crate::algebra::{Poly, Signs, Var};
use crate::formula::{Formula, Graph};

/// A variable that stands for a quotient, and is free where the divisor is zero.
#[derive(Clone)]
pub struct Division {
    /// The variable.
    pub quotient: Var,
    /// The dividend.
    pub dividend: Scaled,
    /// That the divisor is zero.
    pub is_undefined: Formula,
}

impl Division {
    /// Division is a function even at zero: equal dividends give equal quotients.
    pub fn congruence(&self, other: &Division, graph: &Graph) -> Formula {
        let dividends_differ = graph.compare(self.dividend.minus(&other.dividend), Signs::NE);
        let quotients_agree = graph.compare(&Poly::var(self.quotient) - &Poly::var(other.quotient), Signs::EQ);
        graph.or([!self.is_undefined, !other.is_undefined, dividends_differ, quotients_agree])
    }

    /// The quotient by zero is zero.
    pub fn zero_convention(&self, graph: &Graph) -> Formula {
        graph.or([!self.is_undefined, graph.compare(Poly::var(self.quotient), Signs::EQ)])
    }
}
