//! The exact order of roots, and the search for a simpler form of one.

use super::algebraic::{Algebraic, Definition, Irreducibility};
use super::refine::{EXACT_TEST_BITS, FIRST_BITS, doubled};
use super::tower::Tower;
use crate::algebra::{Interval, Poly, Rational, Sign, UniPoly};
use crate::budget::{Limited, Stop};
use std::cmp::Ordering;
use std::rc::Rc;

/// A fraction of more bits than this lies in a new root's interval by chance too often to repay an exact test.
const GUESS_BITS: usize = 24;

impl Algebraic {
    /// The sign of the defining polynomial at a rational point.
    fn defining_sign_at(&self, point: &Rational) -> Limited<Sign> {
        match self.definition() {
            Definition::Integral { poly, .. } => poly.sign_at(point),
            Definition::Relative { base, coefficients } => {
                let tower = Tower::from(base);
                let var = tower.next_var();
                tower.sign_at(&Poly::from_coefficients(&coefficients, var), var, point)
            }
        }
    }

    /// The exact order against a rational number.
    pub fn compare_rational(&self, value: &Rational) -> Limited<Ordering> {
        if let Some(order) = apart(self.enclosure(), value.enclosure()) {
            return Ok(order);
        }
        let [lower, upper] = self.ends();
        if *value <= lower {
            return Ok(Ordering::Greater);
        }
        if *value >= upper {
            return Ok(Ordering::Less);
        }
        Ok(match self.defining_sign_at(value)? {
            Sign::Zero => Ordering::Equal,
            sign if sign == self.defining_sign_at(&lower)? => Ordering::Greater,
            _ => Ordering::Less,
        })
    }

    /// The exact order against another root.
    pub fn compare(self: &Rc<Self>, other: &Rc<Algebraic>) -> Limited<Ordering> {
        if self.class == other.class {
            return Ok(Ordering::Equal);
        }
        if let Some(order) = apart(self.enclosure(), other.enclosure()) {
            return Ok(order);
        }
        let mut bits = FIRST_BITS;
        loop {
            let [lower, upper] = self.ends();
            let [other_lower, other_upper] = other.ends();
            if upper <= other_lower || other_upper <= lower {
                return Ok(lower.cmp(&other_lower));
            }
            // Refinement parts unequal numbers in the end, so one exact test is enough.
            if bits == 2 * EXACT_TEST_BITS && self.equals(other)? {
                let class = self.class.get().min(other.class.get());
                self.class.set(class);
                other.class.set(class);
                return Ok(Ordering::Equal);
            }
            self.refine(bits)?;
            other.refine(bits)?;
            bits = doubled(bits)?;
        }
    }

    /// Whether two numbers with overlapping intervals are equal.
    fn equals(self: &Rc<Self>, other: &Rc<Algebraic>) -> Limited<bool> {
        if let Definition::Integral { poly, .. } = self.definition()
            && let Definition::Integral { poly: other_poly, .. } = other.definition()
        {
            // A common root in the overlap is both numbers.
            let [lower, upper] = self.ends();
            let [other_lower, other_upper] = other.ends();
            return changes_sign(&poly.gcd(&other_poly)?, &[lower.max(other_lower), upper.min(other_upper)]);
        }
        let tower = Tower::of([self, other]);
        tower.is_zero(&(&Poly::var(tower.var_of(self)) - &Poly::var(tower.var_of(other))))
    }

    /// Makes an integral definition irreducible. Returns the value if it is found to be rational.
    pub fn simplify(&self) -> Limited<Option<Rational>> {
        match self.definition() {
            Definition::Integral { poly, irreducibility: Irreducibility::Known } => Ok(match poly.coefficients() {
                [constant, leading] => Some(Rational::new(&-constant, leading)),
                _ => None,
            }),
            Definition::Integral { poly, irreducibility: Irreducibility::Unknown } => {
                for (factor, _) in poly.factors()? {
                    if changes_sign(&factor, &self.ends())? {
                        let poly = Rc::new(factor);
                        self.redefine(Definition::Integral { poly, irreducibility: Irreducibility::Known });
                        return self.simplify();
                    }
                }
                Err(Stop::impossible("no factor of a definition has its root"))
            }
            Definition::Relative { .. } => {
                self.refine(FIRST_BITS)?;
                let [lower, upper] = self.ends();
                let guess = lower.simplest_within(&upper);
                let is_hit = guess.bits() <= GUESS_BITS && self.compare_rational(&guess)?.is_eq();
                Ok(is_hit.then_some(guess))
            }
        }
    }
}

fn changes_sign(poly: &UniPoly, [lower, upper]: &[Rational; 2]) -> Limited<bool> {
    Ok(poly.sign_at(lower)? != poly.sign_at(upper)?)
}

/// The order of two numbers whose enclosures do not meet.
fn apart(first: Interval, second: Interval) -> Option<Ordering> {
    if first.upper < second.lower {
        Some(Ordering::Less)
    } else if first.lower > second.upper {
        Some(Ordering::Greater)
    } else {
        None
    }
}
