//! Real algebraic numbers, each a root of a polynomial in earlier ones, and exact signs at them.
//!
//! A sign that is not zero shows in an enclosure, once that is narrow enough. A zero is proved by a
//! common divisor with the polynomial that defines the last number. Nothing has to be irreducible.

use super::subresultant::{pseudo_remainder, subresultants};
use super::{Poly, Var};
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

/// The precision of the first enclosure.
const FIRST_BITS: u64 = 48;

/// The numbers within `radius` of `middle`, both in units that the context gives.
#[derive(Clone, Default)]
pub(super) struct Ball {
    pub middle: BigInt,
    pub radius: BigInt,
}

impl Ball {
    /// The sign, if all its numbers have one.
    pub fn sign(&self) -> Option<Sign> {
        (self.radius.is_zero() || self.middle.magnitude() > self.radius.magnitude()).then(|| self.middle.sign())
    }

    /// The product, where all are in units of 2^-bits. Each of the two shifts loses less than one unit.
    fn times(&self, other: &Ball, bits: u64) -> Ball {
        let spread = self.middle.abs() * &other.radius + (other.middle.abs() + &other.radius) * &self.radius;
        Ball { middle: (&self.middle * &other.middle) >> bits, radius: (spread >> bits) + 2 }
    }
}

/// The interval from `low` to `high`, in units of 2^-scale.
#[derive(Clone)]
pub(super) struct Bracket {
    pub low: BigInt,
    pub high: BigInt,
    pub scale: u64,
}

impl Bracket {
    fn ends(&self) -> [BigRational; 2] {
        [&self.low, &self.high].map(|end| BigRational::new_raw(end.clone(), BigInt::one() << self.scale))
    }
}

/// The only root of `poly` in a bracket. It is simple, and not an end.
pub struct Root {
    pub(super) var: Var,
    /// A polynomial in `var` and the numbers `below`, whose leading coefficient is not zero there.
    pub(super) poly: Poly,
    pub(super) below: Tower,
    pub(super) bracket: RefCell<Bracket>,
    /// The sign of the polynomial at the lower end.
    pub(super) sign_before: Sign,
}

impl Root {
    /// Where a number of the bracket lies from the root, given the polynomial's sign at that number.
    fn side(&self, sign: Sign) -> Ordering {
        match sign {
            Sign::NoSign => Ordering::Equal,
            _ if sign == self.sign_before => Ordering::Less,
            _ => Ordering::Greater,
        }
    }

    /// Narrows the bracket to 2^-bits. The secant suggests one of 2^leap parts, and exact signs decide (Abbott, 2006).
    fn refine(&self, bits: u64) -> Bracket {
        let mut bracket = self.bracket.borrow().clone();
        let mut leap = 2;
        while (&bracket.high - &bracket.low).bits() + bits > bracket.scale + 1 {
            let part = &bracket.high - &bracket.low;
            leap = leap.min(part.bits() + bits - bracket.scale);
            bracket = Bracket { low: bracket.low << leap, high: bracket.high << leap, scale: bracket.scale + leap };
            let unit = BigInt::one() << bracket.scale;
            let at = |place: &BigInt| self.poly.at(self.var, place, &unit);
            let height = |place: &BigInt| self.below.enclose(&at(place), bracket.scale + FIRST_BITS).middle.abs();
            let before = height(&bracket.low);
            let guess: BigInt = (&before << leap) / (&before + height(&bracket.high) + 1);
            let start = &bracket.low + guess * &part;
            for place in [start.clone(), start + &part] {
                if place <= bracket.low || place >= bracket.high {
                    continue;
                }
                match self.side(self.below.sign(&at(&place))) {
                    Ordering::Less => bracket.low = place,
                    Ordering::Greater => bracket.high = place,
                    Ordering::Equal => {
                        let exact = place << (bits + 1);
                        bracket = Bracket { low: &exact - 1, high: exact + 1, scale: bracket.scale + bits + 1 };
                        break;
                    }
                }
            }
            leap = if &bracket.high - &bracket.low <= part { 2 * leap } else { leap.div_ceil(2) };
        }
        self.bracket.replace(bracket.clone());
        bracket
    }

    fn ball(&self, bits: u64) -> Ball {
        let Bracket { low, scale, .. } = self.refine(bits);
        // The bracket is less than two units wide, and the shift loses less than one.
        Ball { middle: (low << bits) >> scale, radius: 3.into() }
    }
}

/// A real algebraic number.
#[derive(Clone)]
pub enum Real {
    /// A fraction.
    Rational(BigRational),
    /// A root, which may happen to be rational.
    Root(Rc<Root>),
}

impl Real {
    /// A ball around the number, in units of 2^-bits.
    pub(super) fn ball(&self, bits: u64) -> Ball {
        match self {
            Real::Rational(value) => Ball { middle: (value.numer() << bits) / value.denom(), radius: 1.into() },
            Real::Root(root) => root.ball(bits),
        }
    }

    /// The greatest integer that is not greater.
    pub fn floor(&self, tower: &Tower) -> BigInt {
        let mut floor: BigInt = self.ball(0).middle + 3;
        while tower.compare(self, &Real::Rational(floor.clone().into())).is_lt() {
            floor -= 1;
        }
        floor
    }
}

/// Roots as the values of some variables. Each is defined over earlier ones.
#[derive(Clone, Default)]
pub struct Tower(Vec<Rc<Root>>);

impl Tower {
    /// Adds a root over this tower as the value of its variable.
    pub fn push(&mut self, root: Rc<Root>) {
        self.0.push(root);
    }

    /// Encloses a polynomial in these variables, in units of 2^-bits.
    pub(super) fn enclose(&self, poly: &Poly, bits: u64) -> Ball {
        let one = Ball { middle: BigInt::one() << bits, radius: BigInt::ZERO };
        let mut tables: Vec<Vec<Ball>> = vec![Vec::new(); self.0.len()];
        let mut sum = Ball::default();
        for (monomial, coefficient) in poly.terms() {
            let mut product = one.clone();
            for power in monomial {
                let place = self.0.iter().position(|root| root.var == power.var).expect("each variable has a value");
                let table = &mut tables[place];
                while table.len() < power.exponent as usize {
                    table.push(table.last().map_or_else(|| self.0[place].ball(bits), |top| top.times(&table[0], bits)));
                }
                product = product.times(&table[power.exponent as usize - 1], bits);
            }
            sum.middle += product.middle * coefficient;
            sum.radius += product.radius * coefficient.abs();
        }
        sum
    }

    /// The sign of a polynomial in these variables.
    pub fn sign(&self, poly: &Poly) -> Sign {
        if let Some(value) = poly.as_constant() {
            return value.sign();
        }
        if let Some(sign) = self.enclose(poly, FIRST_BITS).sign() {
            return sign;
        }
        let reduced = self.reduce(poly);
        if reduced.is_zero() {
            return Sign::NoSign;
        }
        // The exact test is costly for high degrees, so more enclosures go first there.
        let degree = self.0.iter().map(|root| reduced.degree(root.var)).max().unwrap_or(0);
        let mut test_at = Some(3 * FIRST_BITS + u64::from(degree).pow(2));
        let mut bits = FIRST_BITS;
        loop {
            bits *= 2;
            if let Some(sign) = self.enclose(poly, bits).sign() {
                return sign;
            }
            if test_at.take_if(|limit| bits >= *limit).is_some() && self.is_zero(&reduced) {
                return Sign::NoSign;
            }
        }
    }

    /// A polynomial of lower degrees than the defining ones, which is zero here exactly if `poly` is.
    fn reduce(&self, poly: &Poly) -> Poly {
        let mut reduced = poly.clone();
        for root in self.0.iter().rev() {
            if reduced.degree(root.var) >= root.poly.degree(root.var) {
                let remainder = pseudo_remainder(reduced.coefficients(root.var), &root.poly.coefficients(root.var));
                reduced = Poly::from_coefficients(&remainder, root.var).primitive();
            }
        }
        reduced
    }

    /// The polynomial without the leading terms in `var` that vanish here.
    pub(super) fn trimmed(&self, poly: &Poly, var: Var) -> Poly {
        let mut coefficients = poly.coefficients(var);
        while coefficients.pop_if(|top| self.sign(top) == Sign::NoSign).is_some() {}
        Poly::from_coefficients(&coefficients, var)
    }

    /// Whether a reduced polynomial is zero here.
    fn is_zero(&self, poly: &Poly) -> bool {
        let Some(place) = self.0.iter().rposition(|root| poly.degree(root.var) > 0) else { return poly.is_zero() };
        let root = &self.0[place];
        let below = Tower(self.0[..place].to_vec());
        let poly = below.trimmed(poly, root.var);
        if poly.degree(root.var) == 0 {
            return poly.is_zero();
        }
        // The greatest common divisor is the first subresultant whose principal coefficient does not vanish.
        let mut chain = subresultants(&root.poly, &poly, root.var).into_iter();
        let regular = chain.find(|own| own.last().is_some_and(|principal| below.sign(principal) != Sign::NoSign));
        let divisor = regular.map_or(poly, |coefficients| Poly::from_coefficients(&coefficients, root.var));
        // It has no other root in the bracket, and this one at most simply.
        let ends = root.bracket.borrow().ends();
        let [before, after] = ends.map(|end| below.sign(&divisor.at(root.var, end.numer(), end.denom())));
        before != after
    }

    /// The sign of a polynomial in these variables and `var`, which has a value over this tower.
    pub(super) fn sign_with(&self, poly: &Poly, var: Var, value: &Real) -> Sign {
        match value {
            Real::Rational(value) => self.sign(&poly.at(var, value.numer(), value.denom())),
            Real::Root(root) => Tower([&self.0[..], std::slice::from_ref(root)].concat()).sign(poly),
        }
    }

    /// Compares two values of one variable over this tower.
    pub fn compare(&self, first: &Real, second: &Real) -> Ordering {
        let root = match (first, second) {
            (Real::Rational(first), Real::Rational(second)) => {
                return (first.numer() * second.denom()).cmp(&(second.numer() * first.denom()));
            }
            (Real::Root(_), Real::Rational(_)) => return self.compare(second, first).reverse(),
            (Real::Root(first), Real::Root(second)) if Rc::ptr_eq(first, second) => return Ordering::Equal,
            (_, Real::Root(root)) => root,
        };
        let [low, high] = root.bracket.borrow().ends().map(Real::Rational);
        if self.compare(first, &low).is_le() {
            Ordering::Less
        } else if self.compare(first, &high).is_ge() {
            Ordering::Greater
        } else {
            root.side(self.sign_with(&root.poly, root.var, first))
        }
    }
}
