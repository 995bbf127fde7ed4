//! Intervals on the line over a sample point, whose ends are roots of polynomials.

use super::Point;
use crate::algebra::{PolyId, Real, RealRoot, Var, simplest_between};
use crate::budget::Limited;
use std::cmp::Ordering;

/// The `index`-th real root of a polynomial, from 1 and counted with multiplicity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct IndexedRoot<P = PolyId> {
    /// The polynomial.
    pub poly: P,
    /// The place among the real roots.
    pub index: u32,
}

impl IndexedRoot {
    /// The root in `var` over a point, if it exists there.
    pub fn value(self, point: &mut Point<'_>, var: Var) -> Limited<Option<Real>> {
        let roots = point.roots(self.poly, var)?.unwrap_or_default();
        let mut count = 0;
        for root in roots.iter() {
            count += root.multiplicity;
            if count >= self.index {
                return Ok(Some(root.value.clone()));
            }
        }
        Ok(None)
    }
}

/// A root as a function of the lower variables, with its value at the sample point.
#[derive(Clone, Debug)]
pub struct Bound {
    /// The function.
    pub root: IndexedRoot,
    /// Its value.
    pub value: Real,
}

impl Bound {
    /// The bound at `place` among the distinct `roots` of `poly`.
    pub fn at(poly: PolyId, roots: &[RealRoot], place: usize) -> Bound {
        let index = 1 + roots[..place].iter().map(|root| root.multiplicity).sum::<u32>();
        Bound { root: IndexedRoot { poly, index }, value: roots[place].value.clone() }
    }
}

/// A place between the points of the line.
#[derive(Clone, Debug)]
pub enum Cut<B = Bound> {
    /// Below every point.
    Bottom,
    /// Just below a root.
    Below(B),
    /// Just above a root.
    Above(B),
    /// Above every point.
    Top,
}

impl<B> Cut<B> {
    /// The root next to the cut.
    pub fn bound(&self) -> Option<&B> {
        match self {
            Cut::Below(bound) | Cut::Above(bound) => Some(bound),
            Cut::Bottom | Cut::Top => None,
        }
    }

    /// The same cut with another description of its root.
    pub fn map<C>(&self, describe: impl FnOnce(&B) -> C) -> Cut<C> {
        match self {
            Cut::Bottom => Cut::Bottom,
            Cut::Below(bound) => Cut::Below(describe(bound)),
            Cut::Above(bound) => Cut::Above(describe(bound)),
            Cut::Top => Cut::Top,
        }
    }

    /// Like [`Cut::map`], for a description that a limit can end.
    pub fn try_map<C>(&self, describe: impl FnOnce(&B) -> Limited<C>) -> Limited<Cut<C>> {
        Ok(match self.map(describe) {
            Cut::Bottom => Cut::Bottom,
            Cut::Below(bound) => Cut::Below(bound?),
            Cut::Above(bound) => Cut::Above(bound?),
            Cut::Top => Cut::Top,
        })
    }

    fn rank(&self) -> u8 {
        match self {
            Cut::Bottom => 0,
            Cut::Below(_) => 1,
            Cut::Above(_) => 2,
            Cut::Top => 3,
        }
    }
}

impl<B: PartialEq> PartialEq for Cut<B> {
    fn eq(&self, other: &Cut<B>) -> bool {
        self.rank() == other.rank() && self.bound() == other.bound()
    }
}

impl Cut {
    /// The value of the root next to the cut.
    pub fn value(&self) -> Option<&Real> {
        self.bound().map(|bound| &bound.value)
    }

    /// The order along the line.
    pub fn compare(&self, other: &Cut) -> Limited<Ordering> {
        let by_value = match (self.value(), other.value()) {
            (Some(a), Some(b)) => a.compare(b)?,
            _ => Ordering::Equal,
        };
        Ok(by_value.then(self.rank().cmp(&other.rank())))
    }
}

/// The points between two cuts.
#[derive(Clone, Debug)]
pub struct Span {
    /// Where it starts.
    pub lower: Cut,
    /// Where it ends.
    pub upper: Cut,
}

impl Span {
    /// The whole line.
    pub const LINE: Span = Span { lower: Cut::Bottom, upper: Cut::Top };

    /// One root alone.
    pub fn section(bound: Bound) -> Span {
        Span { lower: Cut::Below(bound.clone()), upper: Cut::Above(bound) }
    }

    /// The root that equals `sample`, or else the open interval between the roots around it.
    pub fn around(sample: &Real, poly: PolyId, roots: &[RealRoot]) -> Limited<Span> {
        let mut span = Span::LINE;
        for (place, root) in roots.iter().enumerate() {
            match root.value.compare(sample)? {
                Ordering::Less => span.lower = Cut::Above(Bound::at(poly, roots, place)),
                Ordering::Equal => return Ok(Span::section(Bound::at(poly, roots, place))),
                Ordering::Greater => return Ok(Span { upper: Cut::Below(Bound::at(poly, roots, place)), ..span }),
            }
        }
        Ok(span)
    }

    /// The span with its ends included.
    pub fn closure(self) -> Span {
        let lower = if let Cut::Above(bound) = self.lower { Cut::Below(bound) } else { self.lower };
        let upper = if let Cut::Below(bound) = self.upper { Cut::Above(bound) } else { self.upper };
        Span { lower, upper }
    }

    /// Whether it holds just one point.
    pub fn is_point(&self) -> Limited<bool> {
        match (&self.lower, &self.upper) {
            (Cut::Below(lower), Cut::Above(upper)) => Ok(lower.value.compare(&upper.value)?.is_eq()),
            _ => Ok(false),
        }
    }

    /// Its only point, or else a simple rational number in its interior.
    pub fn sample(&self) -> Limited<Real> {
        match self.lower.value() {
            Some(only) if self.is_point()? => Ok(only.clone()),
            lower => Ok(simplest_between(lower, self.upper.value())?.into()),
        }
    }
}
