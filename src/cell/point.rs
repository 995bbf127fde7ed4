//! A sample point: a stack of variables with their values, and the signs and roots that hold there.
//!
//! The stack is the variable order. A polynomial's main variable is the one assigned last.

use crate::algebra::{Factors, Interval, PolyId, Real, RealRoot, Sign, Specialised, Store, Var};
use crate::budget::{self, Limited};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

/// The ascending real roots of a polynomial over a point; `None` if it vanishes on the whole line.
pub type Roots = Option<Rc<[RealRoot]>>;

/// A variable's value stays here after it is taken back, so that caches survive its return.
#[derive(Clone)]
struct Slot {
    value: Real,
    enclosure: Interval,
    /// The place on the stack, from 1; 0 if not assigned.
    level: usize,
    changed_at: u64,
}

/// Values for some variables.
pub struct Point<'s> {
    store: &'s Store,
    stack: Vec<Var>,
    /// The time of each assignment on the stack, after a 0 for the empty point.
    assigned_at: Vec<u64>,
    slots: Vec<Slot>,
    /// Counts the assignments. A cached sign or list of roots carries the time at which it was computed.
    clock: u64,
    /// How many of the first coordinates are pinned.
    pinned: usize,
    /// The polynomials whose factors a reason has used, if they are wanted for a proof.
    pub factored: Option<RefCell<BTreeSet<PolyId>>>,
    signs: FxHashMap<PolyId, (u64, Sign)>,
    roots: FxHashMap<(PolyId, Var), (u64, Roots)>,
}

impl<'s> Point<'s> {
    /// The point without coordinates.
    pub fn new(store: &'s Store) -> Point<'s> {
        Point {
            store,
            stack: Vec::new(),
            assigned_at: vec![0],
            slots: Vec::new(),
            clock: 0,
            pinned: 0,
            factored: None,
            signs: FxHashMap::default(),
            roots: FxHashMap::default(),
        }
    }

    /// The store of the polynomials.
    pub fn store(&self) -> &'s Store {
        self.store
    }

    /// The factors of a polynomial, for a reason to rest on.
    pub fn factors(&self, poly: PolyId) -> Limited<&'s Factors> {
        let factors = self.store.factors(poly)?;
        if let Some(factored) = &self.factored
            && *factors != [(poly, 1)]
            && !factors.is_empty()
        {
            factored.borrow_mut().insert(poly);
        }
        Ok(factors)
    }

    /// The assigned variables, in order.
    pub fn vars(&self) -> &[Var] {
        &self.stack
    }

    /// The number of assigned variables.
    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    /// A number that tells the first `depth` assignments from all others that were ever made.
    pub fn epoch(&self, depth: usize) -> Option<u64> {
        self.assigned_at.get(depth).copied()
    }

    /// Adds a coordinate for a variable that has none.
    pub fn push(&mut self, var: Var, value: &Real) -> Limited<()> {
        budget::step(40)?;
        let value = value.simplified()?;
        if self.slots.len() <= var.index() {
            let unset = Slot { value: 0.into(), enclosure: Interval::ZERO, level: 0, changed_at: 0 };
            self.slots.resize(var.index() + 1, unset);
        }
        self.clock += 1;
        self.stack.push(var);
        self.assigned_at.push(self.clock);
        let slot = &mut self.slots[var.index()];
        debug_assert_eq!(slot.level, 0);
        if !slot.value.is_identical(&value) {
            *slot = Slot { enclosure: value.enclosure(), value, level: 0, changed_at: self.clock };
        }
        slot.level = self.stack.len();
        Ok(())
    }

    /// Takes back all but the first `depth` coordinates.
    pub fn truncate(&mut self, depth: usize) {
        while self.stack.len() > depth
            && let Some(var) = self.stack.pop()
        {
            self.slots[var.index()].level = 0;
            self.assigned_at.pop();
        }
        self.pinned = self.pinned.min(depth);
    }

    /// Takes back the last coordinate.
    pub fn pop(&mut self) {
        self.truncate(self.depth().saturating_sub(1));
    }

    /// Declares that the cell of the coordinates so far is this one point. Every polynomial in
    /// them alone is then invariant, and need not be projected (the paper's Remark 2).
    pub fn pin(&mut self) {
        self.pinned = self.depth();
    }

    /// How many coordinates are pinned.
    pub fn pinned(&self) -> usize {
        self.pinned
    }

    /// Whether all coordinates are pinned.
    pub fn is_pinned(&self) -> bool {
        self.pinned == self.depth()
    }

    /// Whether `poly` has a variable other than `except` that is not pinned.
    pub fn varies(&self, poly: PolyId, except: Option<Var>) -> bool {
        self.store.vars(poly).any(|var| Some(var) != except && self.level(var).is_none_or(|level| level > self.pinned))
    }

    /// The place of a variable in the order, from 1.
    #[inline]
    pub fn level(&self, var: Var) -> Option<usize> {
        self.slots.get(var.index()).map(|slot| slot.level).filter(|&level| level > 0)
    }

    /// The level of the last of these variables, if all are assigned; 0 for none.
    #[inline]
    pub fn level_of(&self, vars: impl IntoIterator<Item = Var>) -> Option<usize> {
        vars.into_iter().try_fold(0, |highest, var| Some(highest.max(self.level(var)?)))
    }

    /// The level of a polynomial's main variable, if all its variables are assigned.
    #[inline]
    pub fn poly_level(&self, poly: PolyId) -> Option<usize> {
        self.level_of(self.store.vars(poly))
    }

    /// The value of a variable.
    #[inline]
    pub fn value(&self, var: Var) -> Option<&Real> {
        self.slots.get(var.index()).filter(|slot| slot.level > 0).map(|slot| &slot.value)
    }

    /// Whether no variable of `poly` but `except` has changed its value since `time`.
    fn is_current(&self, time: u64, poly: PolyId, except: Option<Var>) -> bool {
        self.store.vars(poly).all(|var| Some(var) == except || self.slots[var.index()].changed_at <= time)
    }

    /// The sign of a polynomial whose variables are all assigned.
    pub fn sign(&mut self, poly: PolyId) -> Limited<Sign> {
        if let Some(&(time, sign)) = self.signs.get(&poly)
            && self.is_current(time, poly, None)
        {
            budget::spend(15);
            return Ok(sign);
        }
        let sign = match self.enclosure(poly).sign() {
            Some(sign) => sign,
            None => self.exact_sign(poly)?,
        };
        self.signs.insert(poly, (self.clock, sign));
        Ok(sign)
    }

    /// Whether a polynomial whose variables are all assigned is zero.
    pub fn vanishes(&mut self, poly: PolyId) -> Limited<bool> {
        Ok(self.sign(poly)? == Sign::Zero)
    }

    /// Whether every coefficient of `var` is zero. The other variables must be assigned.
    pub fn nullifies(&mut self, poly: PolyId, var: Var) -> Limited<bool> {
        for &coefficient in self.store.coefficients(poly, var)?.iter().rev() {
            if !self.vanishes(coefficient)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn enclosure(&self, poly: PolyId) -> Interval {
        budget::spend(40 + 25 * self.store.poly(poly).terms().len());
        self.store.enclose(poly, |power| self.slots[power.var.index()].enclosure.pow(power.exponent))
    }

    fn exact_sign(&mut self, poly: PolyId) -> Limited<Sign> {
        let store = self.store;
        let irrational = store.vars(poly).filter(|var| self.slots[var.index()].value.rational().is_none());
        if let Some(last) = irrational.max_by_key(|&var| self.level(var)) {
            // Most zeros are known from origin: the coordinate is a root of this polynomial or a factor.
            if let Some((time, Some(roots))) = self.roots.get(&(poly, last))
                && self.is_current(*time, poly, Some(last))
            {
                for root in roots.iter() {
                    if root.value.compare(&self.slots[last.index()].value)?.is_eq() {
                        return Ok(Sign::Zero);
                    }
                }
            }
            if let Some(factors) = store.known_factors(poly).filter(|&factors| factors != [(poly, 1)]) {
                return self.sign_of_product(factors);
            }
        }
        Specialised { poly: store.poly(poly), degrees: store.degrees(poly), value: &|var| self.value(var) }.sign()
    }

    fn sign_of_product(&mut self, factors: &Factors) -> Limited<Sign> {
        let mut sign = Sign::Positive;
        for &(factor, count) in factors {
            sign = sign * self.sign(factor)?.pow(count);
            if sign == Sign::Zero {
                break;
            }
        }
        Ok(sign)
    }

    /// The roots in `var`, whose own value is ignored. The other variables must be assigned.
    pub fn roots(&mut self, poly: PolyId, var: Var) -> Limited<Roots> {
        if let Some((time, roots)) = self.roots.get(&(poly, var))
            && self.is_current(*time, poly, Some(var))
        {
            budget::spend(25);
            return Ok(roots.clone());
        }
        let value = |other: Var| if other == var { None } else { self.value(other) };
        let specialised = Specialised { poly: self.store.poly(poly), degrees: self.store.degrees(poly), value: &value };
        let roots: Roots = specialised.roots(var, self.store.is_known_irreducible(poly))?.map(Rc::from);
        self.roots.insert((poly, var), (self.clock, roots.clone()));
        Ok(roots)
    }
}
