//! Rounding real numbers to whole ones.

use super::Real;
use crate::algebra::{Integer, Rational};
use crate::budget::Limited;

impl Real {
    /// The greatest whole number that is not greater.
    pub fn floor(&self) -> Limited<Integer> {
        let size = self.ends(0)?.iter().map(|end| end.floor().bits()).max().unwrap_or(0);
        // The ends are now less than 1 apart, so there are at most two candidates.
        let [lower, upper] = self.ends(size as u32 + 2)?.map(|end| end.floor());
        let reaches_upper = lower == upper || self.compare(&Rational::from(upper.clone()).into())?.is_ge();
        Ok(if reaches_upper { upper } else { lower })
    }

    /// Whether this is a whole number.
    pub fn is_integer(&self) -> Limited<bool> {
        match self.rational() {
            Some(value) => Ok(value.is_integer()),
            None => Ok(self.compare(&Rational::from(self.floor()?).into())?.is_eq()),
        }
    }
}
