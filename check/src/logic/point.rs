//! Values for some variables, in order, with the signs and roots that have been computed there.

use super::{PolyId, Polys};
use crate::algebra::{Poly, Real, Tower, Var, real_roots};
use crate::fault::{Checked, Fault};
use num_bigint::Sign;
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

/// The distinct real roots of a polynomial, ascending; `None` if it vanishes on the whole line.
pub type Roots = Option<Rc<[Real]>>;

/// What belongs to the first so many coordinates of a point.
#[derive(Default)]
struct Level {
    /// The last of them, unless there is none.
    coordinate: Option<(Var, Real)>,
    /// Those that are not rational.
    tower: Tower,
    signs: RefCell<HashMap<PolyId, Sign>>,
    roots: RefCell<HashMap<(PolyId, Var), Roots>>,
}

/// A point. Points that start alike share what is known about that start.
#[derive(Clone)]
pub struct Point {
    levels: Vec<Rc<Level>>,
    places: HashMap<Var, usize>,
}

impl Default for Point {
    fn default() -> Point {
        Point { levels: vec![Rc::default()], places: HashMap::new() }
    }
}

impl Point {
    /// The number of coordinates.
    pub fn depth(&self) -> usize {
        self.levels.len() - 1
    }

    /// The coordinates that are not rational.
    pub fn tower(&self) -> &Tower {
        &self.levels[self.depth()].tower
    }

    /// The place of a variable in the order, from 1, if it has a value.
    pub fn place(&self, var: Var) -> Option<usize> {
        self.places.get(&var).copied()
    }

    /// The last place among some variables, if all have values.
    pub fn last_place(&self, vars: impl IntoIterator<Item = Var>) -> Option<usize> {
        vars.into_iter().try_fold(0, |last, var| Some(last.max(self.place(var)?)))
    }

    /// Adds a value over this point for a variable that has none.
    pub fn push(&mut self, var: Var, value: Real) {
        let mut tower = self.tower().clone();
        if let Real::Root(root) = &value {
            tower.push(root.clone());
        }
        self.places.insert(var, self.levels.len());
        self.levels.push(Rc::new(Level { coordinate: Some((var, value)), tower, ..Level::default() }));
    }

    /// The point of the first `depth` coordinates.
    pub fn start(&self, depth: usize) -> Point {
        let mut places = self.places.clone();
        places.retain(|_, place| *place <= depth);
        Point { levels: self.levels[..=depth].to_vec(), places }
    }

    /// A positive multiple of a polynomial, with the rational coordinates put in.
    pub fn specialise(&self, poly: &Poly) -> Poly {
        let mut special = poly.clone();
        for place in poly.vars().into_iter().filter_map(|var| self.place(var)) {
            if let Some((var, Real::Rational(value))) = &self.levels[place].coordinate {
                special = special.at(*var, value.numer(), value.denom());
            }
        }
        special
    }

    fn level_of(&self, vars: impl IntoIterator<Item = Var>) -> Checked<usize> {
        self.last_place(vars).ok_or_else(|| Fault::new("a polynomial has a variable without a value"))
    }

    /// The sign of a polynomial.
    pub fn sign(&self, polys: &Polys, poly: PolyId) -> Checked<Sign> {
        let level = &self.levels[self.level_of(polys.vars(poly).iter().copied())?];
        if let Some(&known) = level.signs.borrow().get(&poly) {
            return Ok(known);
        }
        // A factor that vanishes is much easier to test than the product.
        let mut is_zero = false;
        for &factor in polys.factors(poly).iter().filter(|&&factor| factor != poly) {
            is_zero = is_zero || self.sign(polys, factor)? == Sign::NoSign;
        }
        let sign = if is_zero { Sign::NoSign } else { level.tower.sign(&self.specialise(polys.get(poly))) };
        level.signs.borrow_mut().insert(poly, sign);
        Ok(sign)
    }

    /// Whether a polynomial is zero.
    pub fn vanishes(&self, polys: &Polys, poly: PolyId) -> Checked<bool> {
        Ok(self.sign(polys, poly)? == Sign::NoSign)
    }

    /// The roots in a variable that has no value.
    pub fn roots(&self, polys: &Polys, poly: PolyId, var: Var) -> Checked<Roots> {
        let level = &self.levels[self.level_of(polys.vars(poly).iter().copied().filter(|&other| other != var))?];
        let isolate = || real_roots(&level.tower, &self.specialise(polys.get(poly)), var).map(Rc::from);
        Ok(level.roots.borrow_mut().entry((poly, var)).or_insert_with(isolate).clone())
    }
}
