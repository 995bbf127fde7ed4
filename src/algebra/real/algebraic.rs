//! A root in an isolating interval: refining it, and comparing it with other numbers.

use super::descartes::{derivative, horner};
use super::tower::Tower;
use crate::algebra::flint::Ball;
use crate::algebra::{Integer, Interval, Poly, Rational, Sign, UniPoly, Var};
use crate::budget::{self, Limited, Stop};
use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

/// A polynomial that has the number as a simple root.
#[derive(Clone)]
pub enum Definition {
    /// One with integer coefficients.
    Integral { poly: Rc<UniPoly>, is_irreducible: bool },
    /// One whose coefficients are polynomials in the numbers of a tower, the last not zero there.
    Relative { base: Tower, coefficients: Rc<[Poly]> },
}

/// The only root of its definition between two rational ends. The ends are not roots.
pub struct Algebraic {
    /// Greater than that of every number in the base.
    pub serial: u64,
    /// Shared with the numbers that were found equal, so that this is proved only once.
    class: Cell<u64>,
    definition: RefCell<Definition>,
    ends: RefCell<[Rational; 2]>,
    enclosure: Cell<Interval>,
    /// The `bits` of the best refinement so far.
    accuracy: Cell<u32>,
}

thread_local! {
    static NEXT_SERIAL: Cell<u64> = const { Cell::new(0) };
}

/// The accuracy at which numbers that still look equal are tested exactly.
pub const EXACT_TEST_BITS: u32 = 90;

/// The next precision to try.
pub fn doubled(bits: u32) -> Limited<u32> {
    budget::check()?;
    if bits < 1 << 28 { Ok(2 * bits) } else { Err(Stop::TooLarge) }
}

impl Algebraic {
    /// The root of `definition` between `ends`.
    pub fn new(definition: Definition, ends: [Rational; 2]) -> Rc<Algebraic> {
        budget::spend(150);
        let serial = NEXT_SERIAL.replace(NEXT_SERIAL.get() + 1);
        Rc::new(Algebraic {
            serial,
            class: Cell::new(serial),
            definition: RefCell::new(definition),
            enclosure: Cell::new(enclose(&ends)),
            ends: RefCell::new(ends),
            accuracy: Cell::new(0),
        })
    }

    /// The defining polynomial.
    pub fn definition(&self) -> Definition {
        self.definition.borrow().clone()
    }

    /// The degree of the defining polynomial.
    pub fn degree(&self) -> usize {
        match &*self.definition.borrow() {
            Definition::Integral { poly, .. } => poly.degree(),
            Definition::Relative { coefficients, .. } => coefficients.len() - 1,
        }
    }

    /// The ends of the isolating interval.
    pub fn ends(&self) -> [Rational; 2] {
        self.ends.borrow().clone()
    }

    /// A floating-point enclosure.
    pub fn enclosure(&self) -> Interval {
        self.enclosure.get()
    }

    /// An enclosure of about `bits` correct bits.
    pub fn ball(&self, bits: u32) -> Limited<Ball> {
        self.refine(bits)?;
        let [lower, upper] = &*self.ends.borrow();
        Ok(Ball::spanning(lower, upper, bits + 16))
    }

    /// Shrinks the interval to 2^-`bits` of the size of its ends, or of 2^-`bits` if they are smaller.
    pub fn refine(&self, bits: u32) -> Limited<()> {
        if self.accuracy.get() >= bits {
            return Ok(());
        }
        let mut precision = bits + 32;
        while !budget::deep(|| self.refine_with(bits, precision))? {
            precision = doubled(precision)?;
        }
        self.accuracy.set(bits);
        Ok(())
    }

    /// Interval Newton steps, and bisection where they gain little. False if `precision` is too low.
    fn refine_with(&self, bits: u32, precision: u32) -> Limited<bool> {
        let coefficients = match self.definition() {
            Definition::Integral { poly, .. } => {
                poly.coefficients().iter().map(|c| Ball::integer(c, precision)).collect()
            }
            Definition::Relative { base, coefficients } => base.balls(&coefficients, precision)?,
        };
        let slope = derivative(&coefficients, precision);
        let sign_at = |point: &Rational| horner(&coefficients, &Ball::rational(point, precision), precision).sign();
        let (tolerance, half) =
            (Rational::dyadic(&Integer::ONE, -i64::from(bits)), Rational::dyadic(&Integer::ONE, -1));
        loop {
            budget::check()?;
            let [lower, upper] = self.ends();
            let width = &upper - &lower;
            if width <= &lower.abs().max(upper.abs()).max(tolerance.clone()) * &tolerance {
                return Ok(true);
            }
            let centre = Ball::rational(&(&(&lower + &upper) * &half), precision);
            let steepness = horner(&slope, &Ball::spanning(&lower, &upper, precision), precision);
            let step = horner(&coefficients, &centre, precision).div(&steepness, precision);
            if let Some([from, to]) = centre.sub(&step, precision).ends(precision) {
                let ends = [from.max(lower.clone()), to.min(upper.clone())];
                if &ends[1] - &ends[0] <= &width * &half {
                    self.set_ends(ends);
                    continue;
                }
            }
            // The middle itself may be the root, so other cuts are tried after it.
            let mut cuts =
                [4, 3, 5].into_iter().map(|eighths| &lower + &(&width * &Rational::dyadic(&eighths.into(), -3)));
            let Some((cut, sign)) = cuts.find_map(|cut| sign_at(&cut).map(|sign| (cut, sign))) else {
                return Ok(false);
            };
            let Some(below) = sign_at(&lower).or_else(|| sign_at(&upper).map(|above| -above)) else { return Ok(false) };
            self.set_ends(if sign == below { [cut, upper] } else { [lower, cut] });
        }
    }

    fn set_ends(&self, ends: [Rational; 2]) {
        self.enclosure.set(enclose(&ends));
        self.ends.replace(ends);
    }

    /// The sign of the defining polynomial at a rational point.
    fn defining_sign_at(&self, point: &Rational) -> Limited<Sign> {
        match self.definition() {
            Definition::Integral { poly, .. } => Ok(poly.sign_at(point)),
            Definition::Relative { base, coefficients } => {
                let var = base.next_var();
                base.sign_at(&Poly::from_coefficients(&coefficients, var), var, point)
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
        let mut bits = EXACT_TEST_BITS / 2;
        loop {
            let ([a, b], [c, d]) = (self.ends(), other.ends());
            if b <= c || d <= a {
                return Ok(a.cmp(&c));
            }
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

    fn equals(self: &Rc<Self>, other: &Rc<Algebraic>) -> Limited<bool> {
        if let (Definition::Integral { poly: p, .. }, Definition::Integral { poly: q, .. }) =
            (self.definition(), other.definition())
        {
            // The intervals overlap, and a common root in the overlap is both numbers.
            let ([a, b], [c, d], common) = (self.ends(), other.ends(), p.gcd(&q)?);
            return Ok(common.sign_at(&a.max(c)) != common.sign_at(&b.min(d)));
        }
        let tower = Tower::of([self, other]);
        tower.is_zero(&(&Poly::var(tower.var_of(self)) - &Poly::var(tower.var_of(other))))
    }

    /// Makes an integral definition irreducible. Returns the value if it is found to be rational.
    pub fn simplify(&self) -> Limited<Option<Rational>> {
        match self.definition() {
            Definition::Integral { poly, is_irreducible: true } => Ok(match poly.coefficients() {
                [constant, leading] => Some(Rational::new(&-constant, leading)),
                _ => None,
            }),
            Definition::Integral { poly, .. } => {
                let [lower, upper] = self.ends();
                let mut factors = poly.factors()?.into_iter().map(|(factor, _)| factor);
                let own = factors.find(|factor| factor.sign_at(&lower) != factor.sign_at(&upper));
                let poly = own.map_or(poly, Rc::new);
                self.definition.replace(Definition::Integral { poly, is_irreducible: true });
                self.simplify()
            }
            Definition::Relative { .. } => {
                self.refine(EXACT_TEST_BITS / 2)?;
                let [lower, upper] = self.ends();
                let guess = lower.simplest_within(&upper);
                let is_hit = guess.bits() <= 24 && self.compare_rational(&guess)?.is_eq();
                Ok(is_hit.then_some(guess))
            }
        }
    }

    /// The defining polynomial in the variables of a tower that holds this number.
    pub fn defining_poly(&self, tower: &Tower, own: Var) -> Poly {
        match self.definition() {
            Definition::Integral { poly, .. } => Poly::from_univariate(&poly, own),
            Definition::Relative { base, coefficients } => {
                let name = |var: Var| if var == base.next_var() { own } else { tower.var_of(base.number(var)) };
                Poly::from_coefficients(&coefficients, base.next_var()).renamed(name)
            }
        }
    }
}

fn enclose([lower, upper]: &[Rational; 2]) -> Interval {
    Interval { lower: lower.enclosure().lower, upper: upper.enclosure().upper }
}

fn apart(a: Interval, b: Interval) -> Option<Ordering> {
    if a.upper < b.lower { Some(Ordering::Less) } else { (a.lower > b.upper).then_some(Ordering::Greater) }
}

impl fmt::Debug for Algebraic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}?", self.enclosure().middle())
    }
}
