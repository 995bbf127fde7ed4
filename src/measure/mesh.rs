//! Cutting an axis into pieces on which an integral over the later axes can hide nothing.
//!
//! The axis is cut at the real singularities. Between two cuts, each panel is short beside its
//! distance from every complex singularity, and each of the two tails has only its own end near it.
//! A spike or a far-away bump needs a singularity close to the real line, so the panels crowd around it.

use super::clearance::{Expansion, log_size, power_of_two};
use super::region::Axis;
use crate::algebra::{Integer, PolyId, Rational, Real, Var};
use crate::budget::{self, Limited, Stop};
use crate::cell::Point;

/// An irrational end is known to this many binary digits of the length that is measured from it.
const ACCURACY: f64 = 52.0;
/// The first precision that is asked of an irrational end.
const FIRST_BITS: u32 = 64;
/// A tail reaches 2^-0.7 of the way to the next singularity, so that two tails can meet.
const TAIL_MARGIN: f64 = 0.7;
/// A panel reaches half the way from its middle to the next singularity. Each further node of a
/// Gauss rule then gains more than a digit.
const PANEL_MARGIN: f64 = 1.0;

/// An interval far from all singularities.
pub struct Panel {
    pub start: Rational,
    pub width: Rational,
}

impl Panel {
    /// The point at a share of the width.
    pub fn at(&self, share: f64) -> Rational {
        &self.start + &(&self.width * &Rational::from_float(share))
    }
}

/// An interval that ends at a singularity or at infinity. Its points have shares, from 0 at that end to 1.
pub enum Tail {
    /// The points `end + reach * share`.
    Finite { end: Real, reach: Rational },
    /// The points `centre + reach / share`.
    Infinite { centre: Rational, reach: Rational },
}

/// A point of a tail.
pub struct Place {
    pub value: Rational,
    /// How far it is from the finite end, or from the centre.
    pub distance: Rational,
}

impl Tail {
    /// The point with a positive share.
    pub fn at(&self, share: &Rational) -> Limited<Place> {
        match self {
            Tail::Finite { end, reach } => {
                let offset = reach * share;
                Ok(Place { value: &approach(end, log_size(&offset))? + &offset, distance: offset.abs() })
            }
            Tail::Infinite { centre, reach } => {
                let offset = reach / share;
                Ok(Place { value: centre + &offset, distance: offset.abs() })
            }
        }
    }
}

/// The interval between two neighbouring cuts.
pub struct Stretch {
    pub tails: [Tail; 2],
    pub panels: Vec<Panel>,
}

/// A real singularity.
struct Cut {
    value: Real,
    /// A rational number that is far nearer to it than any other singularity is.
    near: Rational,
    /// The logarithm of the greatest reach of a tail from here.
    reach: f64,
}

/// The ascending coefficients of an axis' polynomials over a point.
struct Line(Vec<Vec<Integer>>);

/// The mesh of an axis, over a rational point at which no singular polynomial of an earlier axis vanishes.
pub fn mesh(point: &mut Point<'_>, axis: &Axis, polys: &[PolyId]) -> Limited<Vec<Stretch>> {
    let line = Line::over(point, axis.var, polys)?;
    let [lower, upper] = axis.ends(point)?;
    let mut cuts: Vec<Cut> = Vec::new();
    for (owner, &poly) in polys.iter().enumerate() {
        for root in point.roots(poly, axis.var)?.unwrap_or_default().iter() {
            if is_less(Some(&root.value), lower.as_ref())? || is_less(upper.as_ref(), Some(&root.value))? {
                continue;
            }
            let mut place = cuts.len();
            while place > 0 && root.value.compare(&cuts[place - 1].value)?.is_lt() {
                place -= 1;
            }
            if root.multiplicity > 1 || (place > 0 && root.value.compare(&cuts[place - 1].value)?.is_eq()) {
                return Err(Stop::impossible("two singularities meet over a regular point"));
            }
            cuts.insert(place, line.cut(&root.value, owner)?);
        }
    }
    // The finite bounds are among the cuts.
    let mut ends: Vec<Option<&Cut>> = cuts.iter().map(Some).collect();
    if lower.is_none() {
        ends.insert(0, None);
    }
    if upper.is_none() {
        ends.push(None);
    }
    ends.windows(2).map(|pair| line.stretch(pair[0], pair[1])).collect()
}

/// Whether both are there, and in this order.
fn is_less(first: Option<&Real>, second: Option<&Real>) -> Limited<bool> {
    match (first, second) {
        (Some(first), Some(second)) => Ok(first.compare(second)?.is_lt()),
        _ => Ok(false),
    }
}

impl Line {
    fn over(point: &Point<'_>, var: Var, polys: &[PolyId]) -> Limited<Line> {
        let store = point.store();
        let mut dense = Vec::new();
        for &poly in polys {
            let mut coefficients = vec![Integer::ZERO; store.degree(poly, var) as usize + 1];
            store.poly(poly).for_each_specialised(
                store.degrees(poly),
                |other| point.value(other)?.rational(),
                |monomial, term| coefficients[monomial.degree(var) as usize] += &term,
            )?;
            if coefficients.last().is_none_or(Integer::is_zero) {
                return Err(Stop::impossible("a leading coefficient vanishes over a regular point"));
            }
            dense.push(coefficients);
        }
        Ok(Line(dense))
    }

    /// The logarithm of a radius without singularities, but for the root of `owner` at the centre.
    fn clearance(&self, centre: &Rational, owner: Option<usize>) -> Limited<f64> {
        let mut least = f64::INFINITY;
        for (index, poly) in self.0.iter().enumerate() {
            let mut expansion = Expansion::new(poly, centre)?;
            if owner == Some(index) {
                expansion = expansion.deflated();
            }
            least = least.min(expansion.nearest_root());
        }
        Ok(least)
    }

    fn cut(&self, root: &Real, owner: usize) -> Limited<Cut> {
        let mut bits = FIRST_BITS;
        loop {
            let [near, beyond] = root.ends(bits)?;
            let clearance = self.clearance(&near, Some(owner))?;
            if log_size(&(&beyond - &near)) + ACCURACY <= clearance {
                return Ok(Cut { value: root.clone(), near, reach: clearance - TAIL_MARGIN });
            }
            bits = doubled(bits)?;
        }
    }

    /// A distance from `centre` at which the tails to infinity can start; zero if any will do.
    fn horizon(&self, centre: &Rational) -> Limited<Rational> {
        let mut farthest = f64::NEG_INFINITY;
        for poly in &self.0 {
            farthest = farthest.max(Expansion::new(poly, centre)?.farthest_root());
        }
        Ok(if farthest.is_finite() { power_of_two(farthest + TAIL_MARGIN) } else { Rational::ZERO })
    }

    /// The mean of the roots of one polynomial, which is no farther from the singularities than they are apart.
    fn centre(&self) -> Rational {
        match self.0.first().map(Vec::as_slice) {
            Some(poly @ [.., second, leading]) => {
                Rational::new(&-second, &(leading * &Integer::from(poly.len() as i64 - 1)))
            }
            _ => Rational::ZERO,
        }
    }

    /// The tails from a cut to infinity, in the direction of 1 or -1.
    fn half_line(&self, cut: &Cut, direction: &Rational) -> Limited<[Tail; 2]> {
        let inner = if cut.reach.is_finite() { power_of_two(cut.reach) } else { Rational::ONE };
        let outer = self.horizon(&cut.near)?.max(inner.clone());
        Ok([
            Tail::Finite { end: cut.value.clone(), reach: &inner * direction },
            Tail::Infinite { centre: cut.near.clone(), reach: &outer * direction },
        ])
    }

    fn stretch(&self, lower: Option<&Cut>, upper: Option<&Cut>) -> Limited<Stretch> {
        let tails = match (lower, upper) {
            (Some(lower), Some(upper)) => {
                let half = &(&upper.near - &lower.near) / &Rational::from(2);
                let reach = |cut: &Cut| power_of_two(cut.reach).min(half.clone());
                [
                    Tail::Finite { end: lower.value.clone(), reach: reach(lower) },
                    Tail::Finite { end: upper.value.clone(), reach: -&reach(upper) },
                ]
            }
            (Some(lower), None) => self.half_line(lower, &Rational::ONE)?,
            (None, Some(upper)) => {
                let [finite, infinite] = self.half_line(upper, &Rational::from(-1))?;
                [infinite, finite]
            }
            (None, None) => {
                let centre = self.centre();
                let horizon = self.horizon(&centre)?;
                let reach = if horizon.is_zero() { Rational::ONE } else { horizon };
                [Tail::Infinite { centre: centre.clone(), reach: -&reach }, Tail::Infinite { centre, reach }]
            }
        };
        let junction = |tail: &Tail, cut: Option<&Cut>| match tail {
            Tail::Finite { reach, .. } => cut.map_or(Rational::ZERO, |cut| &cut.near + reach),
            Tail::Infinite { centre, reach } => centre + reach,
        };
        let start = junction(&tails[0], lower);
        let width = &junction(&tails[1], upper) - &start;
        Ok(Stretch { tails, panels: self.panels(Panel { start, width })? })
    }

    fn panels(&self, whole: Panel) -> Limited<Vec<Panel>> {
        let mut panels = Vec::new();
        let mut pending = if whole.width.is_zero() { Vec::new() } else { vec![whole] };
        while let Some(panel) = pending.pop() {
            budget::check()?;
            let half = &panel.width / &Rational::from(2);
            let middle = &panel.start + &half;
            if log_size(&half) + PANEL_MARGIN <= self.clearance(&middle, None)? {
                panels.push(panel);
            } else {
                pending.push(Panel { start: middle, width: half.clone() });
                pending.push(Panel { start: panel.start, width: half });
            }
        }
        Ok(panels)
    }
}

fn doubled(bits: u32) -> Limited<u32> {
    budget::check()?;
    bits.checked_mul(2).ok_or(Stop::TooLarge)
}

/// A rational number that stands for `end` where a length with this logarithm is measured from it.
fn approach(end: &Real, length: f64) -> Limited<Rational> {
    let mut bits = FIRST_BITS;
    loop {
        let [near, beyond] = end.ends(bits)?;
        if log_size(&(&beyond - &near)) + ACCURACY <= length {
            return Ok(near);
        }
        bits = doubled(bits)?;
    }
}

/// An axis with finite bounds over a point, as an interval that misses next to nothing; `None` if it is empty there.
pub fn whole_axis(point: &mut Point<'_>, axis: &Axis) -> Limited<Option<Panel>> {
    let [Some(lower), Some(upper)] = axis.ends(point)? else {
        return Err(Stop::impossible("the innermost axis of a convergent integral is infinite"));
    };
    if lower.compare(&upper)?.is_ge() {
        return Ok(None);
    }
    let mut bits = FIRST_BITS;
    loop {
        let [before, start] = lower.ends(bits)?;
        let [end, after] = upper.ends(bits)?;
        let width = &end - &start;
        if start < end && log_size(&(&(&after - &before) - &width)) + ACCURACY <= log_size(&width) {
            return Ok(Some(Panel { start, width }));
        }
        bits = doubled(bits)?;
    }
}
