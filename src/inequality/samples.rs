//! A rational point in each connected part of the set where some polynomials do not vanish.
//!
//! Only open cells are needed for that (McCallum, 1993; Strzeboński, 2000). Over a connected open set
//! on which no leading coefficient, discriminant or resultant vanishes, the real roots are continuous
//! and never meet. So no other coefficient is projected, and no point is algebraic.

use super::system::is_definite;
use crate::algebra::{Poly, PolyId, Rational, Real, Sign, Store, Var, simplest_between};
use crate::budget::{Limited, Stop};
use std::cmp::Ordering;

/// Values of some variables.
pub type Sample = Vec<(Var, Rational)>;

/// The value of a variable, if the sample has one.
pub fn value_of(sample: &[(Var, Rational)], var: Var) -> Option<&Rational> {
    sample.iter().find(|(own, _)| *own == var).map(|(_, value)| value)
}

/// A variable, and the polynomials that have no later one.
struct Level {
    var: Var,
    polys: Vec<PolyId>,
}

/// A walk through the open cells, which a stop does not set back.
pub struct Samples {
    /// The variables that range over positive values only.
    positive: Vec<Var>,
    /// The variables that are not projected yet, and the polynomials in them.
    vars: Vec<Var>,
    polys: Vec<PolyId>,
    /// In the order of projection.
    levels: Vec<Level>,
    /// Points of which no extension has been visited. Each has the given values, then those of the last levels.
    pending: Vec<Sample>,
    given: usize,
    /// The roots over the last pending point so far, ascending, and how many polynomials they are of.
    roots: Vec<Real>,
    isolated: usize,
}

impl Samples {
    /// The cells of non-zero polynomials in `vars`. Each sample also has the values `given`.
    pub fn new(polys: Vec<PolyId>, vars: Vec<Var>, positive: Vec<Var>, given: Sample) -> Samples {
        Samples {
            positive,
            vars,
            polys,
            levels: Vec::new(),
            given: given.len(),
            pending: vec![given],
            roots: Vec::new(),
            isolated: 0,
        }
    }

    /// The next sample, until [`Samples::advance`] is called.
    pub fn current(&mut self, store: &Store) -> Limited<Option<&Sample>> {
        while !self.vars.is_empty() {
            self.project(store)?;
        }
        while self.pending.last().is_some_and(|point| point.len() < self.given + self.levels.len()) {
            self.lift(store)?;
        }
        Ok(self.pending.last())
    }

    /// Leaves the current sample.
    pub fn advance(&mut self) {
        self.pending.pop();
    }

    fn project(&mut self, store: &Store) -> Limited<()> {
        let mut polys = Vec::new();
        for &poly in &self.polys {
            // In the last variable, only the roots matter, and factoring would cost more than finding them.
            if self.vars.len() == 1 {
                polys.push(poly);
            } else {
                polys.extend(store.factors(poly)?.iter().map(|&(factor, _)| factor));
            }
        }
        polys.sort_unstable();
        polys.dedup();
        polys.retain(|&poly| !is_definite(store.poly(poly), &self.positive));
        // The positive roots in a variable and in a power of it correspond.
        let stride = |var: Var| if self.positive.contains(&var) { stride(store, &polys, var) } else { 1 };
        let cost = |&var: &Var| {
            let stride = stride(var);
            let degrees = polys.iter().map(move |&poly| store.degree(poly, var) / stride);
            (degrees.clone().max(), degrees.sum::<u32>())
        };
        let var = self.vars.iter().copied().min_by_key(cost).ok_or(Stop::GaveUp)?;
        let (own, mut lower): (Vec<PolyId>, Vec<PolyId>) = polys.iter().partition(|&&poly| store.degree(poly, var) > 0);
        if self.vars.len() > 1 {
            let stride = stride(var) as usize;
            let deflate = |&poly: &PolyId| {
                let coefficients: Vec<Poly> = store.poly(poly).coefficients(var).into_iter().step_by(stride).collect();
                store.intern(Poly::from_coefficients(&coefficients, var))
            };
            let own: Vec<PolyId> = own.iter().map(deflate).collect();
            for (index, &poly) in own.iter().enumerate() {
                lower.push(store.leading_coefficient(poly, var)?);
                if self.positive.contains(&var) {
                    // The resultant with the variable itself, whose root ends the range.
                    lower.push(store.coefficients(poly, var)?[0]);
                }
                if store.degree(poly, var) > 1 {
                    lower.push(store.discriminant(poly, var)?);
                }
                for &other in &own[..index] {
                    lower.push(store.resultant(poly, other, var)?);
                }
            }
        }
        self.polys = lower;
        self.vars.retain(|&other| other != var);
        self.levels.push(Level { var, polys: own });
        Ok(())
    }

    /// Replaces the last pending point by one in each interval above it.
    fn lift(&mut self, store: &Store) -> Limited<()> {
        let Some(point) = self.pending.last() else { return Ok(()) };
        let level = &self.levels[self.given + self.levels.len() - point.len() - 1];
        let is_positive = self.positive.contains(&level.var);
        for &poly in &level.polys[self.isolated..] {
            let line = store.poly(poly).specialise(store.degrees(poly), |var| value_of(point, var))?;
            for root in roots(&line)? {
                if !is_positive || root.sign()? == Sign::Positive {
                    insert(&mut self.roots, root)?;
                }
            }
            self.isolated += 1;
        }
        let zero = Real::from(0);
        let mut lower = is_positive.then_some(&zero);
        let mut above = Vec::new();
        for upper in self.roots.iter().map(Some).chain([None]) {
            above.push([&point[..], &[(level.var, simplest_between(lower, upper)?)]].concat());
            lower = upper;
        }
        self.pending.pop();
        self.pending.append(&mut above);
        self.roots.clear();
        self.isolated = 0;
        Ok(())
    }
}

/// The greatest common divisor of the exponents of a variable, or 1 if it does not occur.
pub fn stride(store: &Store, polys: &[PolyId], var: Var) -> u32 {
    let terms = polys.iter().flat_map(|&poly| store.poly(poly).terms());
    terms.fold(0, |stride, term| num_integer::gcd(stride, term.monomial.degree(var))).max(1)
}

/// The distinct real roots of a polynomial in one variable, which is not zero.
pub fn roots(line: &Poly) -> Limited<Vec<Real>> {
    match line.to_univariate() {
        Some(dense) if !line.is_zero() => Ok(dense.real_roots(false)?.into_iter().map(|root| root.value).collect()),
        _ => Err(Stop::impossible("a polynomial vanishes over an open cell")),
    }
}

/// Adds a number to an ascending list that may have it already.
fn insert(sorted: &mut Vec<Real>, value: Real) -> Limited<()> {
    let mut range = 0..sorted.len();
    while !range.is_empty() {
        let middle = range.start.midpoint(range.end);
        match value.compare(&sorted[middle])? {
            Ordering::Less => range.end = middle,
            Ordering::Equal => return Ok(()),
            Ordering::Greater => range.start = middle + 1,
        }
    }
    sorted.insert(range.start, value);
    Ok(())
}
