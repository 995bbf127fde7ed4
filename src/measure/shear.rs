//! Straightening a set by shears and shifts, which keep volumes.
//!
//! A set that is long and slanted has features on many scales along each axis, and each scale costs
//! panels. In its own coordinates it has few, and may fall into independent parts. Those coordinates
//! are sought greedily, by the number of terms that the polynomials have in them.

use super::Integrand;
use super::parts::Part;
use crate::algebra::{Integer, Monomial, Poly, PolyId, Rational, Var};
use crate::budget::{self, Limited};
use crate::formula::{Atom, Graph};
use rustc_hash::FxHashMap;

/// The work for the search, about a tenth of a second. What it has gained by then is kept.
const SEARCH_WORK: u64 = 100_000_000;

/// Puts `var + amount * along` for `var`, where `along` is 1 or another axis.
#[derive(PartialEq)]
struct Shear {
    var: Var,
    along: Monomial,
    amount: Rational,
}

impl Shear {
    /// The image, times the amount's denominator to the degree in the variable. So it keeps signs.
    fn apply(&self, poly: &Poly) -> Limited<Poly> {
        let denominator = self.amount.denominator();
        let offset = Poly::term(self.amount.numerator().clone(), self.along.clone());
        let numerator = &Poly::var(self.var).scaled(denominator) + &offset;
        poly.substitute(self.var, &numerator, &Poly::constant(denominator.clone()))
    }
}

/// The polynomials of an integral in some coordinates.
struct Frame {
    /// Positive multiples of those of the atoms.
    polys: Vec<Poly>,
    integrand: Integrand,
}

impl Frame {
    fn all_polys(&self) -> impl Iterator<Item = &Poly> {
        self.polys.iter().chain([&self.integrand.poly])
    }

    fn terms(&self) -> usize {
        self.all_polys().map(|poly| poly.terms().len()).sum()
    }

    fn sheared(&self, shear: &Shear) -> Limited<Frame> {
        let mut polys = Vec::new();
        for poly in &self.polys {
            budget::step(50 * poly.terms().len())?;
            polys.push(if poly.degree(shear.var) == 0 { poly.clone() } else { shear.apply(poly)?.primitive() });
        }
        let excess = shear.amount.denominator().pow(self.integrand.poly.degree(shear.var));
        let integrand =
            Integrand { poly: shear.apply(&self.integrand.poly)?, factor: &self.integrand.factor / &excess.into() };
        Ok(Frame { polys, integrand })
    }

    /// The shears that cancel a term next to a leading one, as completing a square does.
    fn candidates(&self, axes: &[Var]) -> Limited<Vec<Shear>> {
        let mut shears = Vec::new();
        for poly in self.all_polys() {
            for power in poly.degrees().into_iter().filter(|power| axes.contains(&power.var)) {
                let with_degree =
                    |degree: u32| poly.terms().iter().filter(move |t| t.monomial.degree(power.var) == degree);
                let Some(leading) = with_degree(power.exponent).next() else { continue };
                let cofactor = leading.monomial.without(power.var);
                let slope = &leading.coefficient * &Integer::from(i64::from(power.exponent));
                for term in with_degree(power.exponent - 1) {
                    budget::step(100 + 5 * shears.len())?;
                    let rest = term.monomial.without(power.var);
                    if rest.gcd(&cofactor) != cofactor {
                        continue;
                    }
                    let along = rest.divided_by(&cofactor);
                    let is_affine = along.is_one() || along.as_var().is_some_and(|var| axes.contains(&var));
                    let shear = Shear { var: power.var, along, amount: Rational::new(&-&term.coefficient, &slope) };
                    if is_affine && !shears.contains(&shear) {
                        shears.push(shear);
                    }
                }
            }
        }
        Ok(shears)
    }

    /// Takes the best shear for as long as one saves a term.
    fn improve(&mut self, axes: &[Var]) -> Limited<()> {
        loop {
            let mut best: Option<Frame> = None;
            for shear in self.candidates(axes)? {
                let frame = self.sheared(&shear)?;
                if frame.terms() < best.as_ref().unwrap_or(self).terms() {
                    best = Some(frame);
                }
            }
            let Some(best) = best else { return Ok(()) };
            *self = best;
        }
    }
}

/// The same integral in coordinates that make it shorter, if some are found.
pub fn straightened(graph: &Graph, whole: Part) -> Limited<Part> {
    // A numbered root belongs to its variable, and would not survive a shear.
    if graph.atoms(whole.formula).any(|atom| matches!(atom, Atom::Root(_))) {
        return Ok(whole);
    }
    let ids = graph.polys(whole.formula);
    let polys = ids.iter().map(|&id| graph.store().poly(id).clone()).collect();
    let mut frame = Frame { polys, integrand: whole.integrand };
    budget::attempt(SEARCH_WORK, || frame.improve(&whole.vars))?;
    let images: FxHashMap<PolyId, Poly> = ids.into_iter().zip(frame.polys).collect();
    let formula = graph.rewrite(whole.formula, |atom| {
        Ok(images.get(&atom.poly()).map(|image| graph.with_poly(atom, image.clone(), |var| var)))
    })?;
    Ok(Part { formula, vars: whole.vars, integrand: frame.integrand })
}
