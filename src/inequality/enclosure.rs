//! The truth of a system's inequalities at one point of the base, by enclosures of rising precision.

use super::system::{Definition, System, as_var};
use crate::algebra::{Poly, Real, Sign, Store, Var};
use crate::budget::{self, Limited, Stop};
use crate::formula::Constraint;
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;

/// The binary places that are tried. No value is zero, so the last is reached only by very narrow cells.
const PRECISIONS: [u32; 5] = [60, 240, 1000, 4000, 16_000];

/// An interval whose ends are in units of the last binary place. Each operation rounds outwards.
#[derive(Clone)]
struct Range {
    lower: BigInt,
    upper: BigInt,
}

impl Range {
    fn sign(&self) -> Option<Sign> {
        if self.lower.is_positive() {
            Some(Sign::Positive)
        } else if self.upper.is_negative() {
            Some(Sign::Negative)
        } else {
            None
        }
    }

    /// Encloses an operation that is monotone in each operand, given its floor.
    fn combined(&self, other: &Range, floor: impl Fn(&BigInt, &BigInt) -> BigInt) -> Range {
        let mut corners = [
            floor(&self.lower, &other.lower),
            floor(&self.lower, &other.upper),
            floor(&self.upper, &other.lower),
            floor(&self.upper, &other.upper),
        ];
        corners.sort_unstable();
        let [lower, _, _, upper] = corners;
        Range { lower, upper: upper + 1 }
    }
}

/// Enclosures of the variables.
struct Ranges {
    bits: u32,
    ranges: FxHashMap<Var, Range>,
}

impl Ranges {
    fn new(point: &[(Var, Real)], bits: u32) -> Limited<Ranges> {
        let mut ranges = FxHashMap::default();
        for (var, value) in point {
            let [lower, upper] = value
                .ends(bits)?
                .map(|end| (BigInt::from(end.numerator()) << bits).div_floor(&end.denominator().into()));
            ranges.insert(*var, Range { lower, upper: upper + 1 });
        }
        Ok(Ranges { bits, ranges })
    }

    fn enclose(&self, poly: &Poly) -> Limited<Range> {
        let words = self.bits as usize / 64 + 1;
        let mut sum = Range { lower: BigInt::zero(), upper: BigInt::zero() };
        for term in poly.terms() {
            budget::step((1 + term.monomial.total_degree() as usize) * (300 + 8 * words * words))?;
            let coefficient = BigInt::from(&term.coefficient) << self.bits;
            let mut product = Range { lower: coefficient.clone(), upper: coefficient };
            for power in term.monomial.powers() {
                for _ in 0..power.exponent {
                    product = product.combined(&self.ranges[&power.var], |a, b| (a * b) >> self.bits);
                }
            }
            sum.lower += product.lower;
            sum.upper += product.upper;
        }
        Ok(sum)
    }

    /// Encloses a defined variable, and tells whether it exists. `None` if the precision is too low.
    fn define(&mut self, definition: &Definition) -> Limited<Option<bool>> {
        let lead = self.enclose(&definition.lead)?;
        if lead.sign().is_none() {
            return Ok(None);
        }
        let mut value = self.enclose(&definition.rest)?.combined(&lead, |a, b| (-a << self.bits).div_floor(b));
        let degree = definition.degree;
        if degree.is_multiple_of(2) && value.sign() != Some(Sign::Positive) {
            return Ok(value.sign().map(|_| false));
        }
        if degree > 1 {
            let words = (degree * self.bits) as usize / 64;
            budget::step(2000 + 50 * words * words)?;
            // The integer root is rounded towards zero.
            let root = |end: &BigInt| (end << (self.bits * (degree - 1))).nth_root(degree);
            value = Range { lower: root(&value.lower) - 1, upper: root(&value.upper) + 1 };
        }
        self.ranges.insert(definition.var, value);
        Ok(Some(true))
    }

    /// Whether some inequalities hold, whose variables are enclosed.
    fn meet(&self, inequalities: &[Constraint], store: &Store) -> Limited<Option<bool>> {
        let mut truth = Some(true);
        for inequality in inequalities.iter().rev() {
            match self.enclose(store.poly(inequality.poly))?.sign() {
                Some(sign) if inequality.signs.contains(sign) => {}
                Some(_) => return Ok(Some(false)),
                None => truth = None,
            }
        }
        Ok(truth)
    }

    fn satisfy(mut self, system: &System, store: &Store) -> Limited<Option<bool>> {
        // The signs of the base come first. Where they are wrong, a divisor may be zero without being a border.
        let (bounds, others): (Vec<Constraint>, Vec<Constraint>) = system
            .inequalities
            .iter()
            .partition(|own| as_var(store.poly(own.poly)).is_some_and(|var| system.base.contains(&var)));
        let is_within = self.meet(&bounds, store)?;
        if is_within != Some(true) {
            return Ok(is_within);
        }
        for definition in &system.definitions {
            let exists = self.define(definition)?;
            if exists != Some(true) {
                return Ok(exists);
            }
        }
        self.meet(&others, store)
    }
}

/// Whether all defined variables exist and all inequalities hold, at a point on no border.
pub fn holds(system: &System, store: &Store, point: &[(Var, Real)]) -> Limited<bool> {
    for bits in PRECISIONS {
        if let Some(truth) = Ranges::new(point, bits)?.satisfy(system, store)? {
            return Ok(truth);
        }
    }
    Err(Stop::GaveUp)
}
