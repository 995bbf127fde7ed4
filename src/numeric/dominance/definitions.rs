//! Unfolding quotients and aliases, which brings out the equations that a linear system was written as.
//!
//! Only monomials that the box keeps from zero are divided by, so each result follows from the formula.

use super::Region;
use crate::algebra::{Monomial, Poly, Signs, Summand, Var};
use crate::budget::{self, Limited};
use crate::formula::{Constraint, Formula, Graph};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// The most terms of a definition. Along a chain of equations they would grow without end.
const TERM_LIMIT: usize = 12;
/// The highest degree of a definition, for the same reason.
const DEGREE_LIMIT: u32 = 12;

/// A polynomial that is zero at each solution.
#[derive(Default)]
pub struct Equation {
    /// The polynomial.
    pub poly: Poly,
    /// The conjuncts that went into this equation and no other.
    pub sources: Vec<Formula>,
}

/// The kinds of definition, in the order in which they are unfolded.
enum Kind {
    /// A variable is a number, or a quotient of monomials.
    Monomial,
    /// One of these unbounded variables is used in just one other equation.
    UsedOnce(FxHashSet<Var>),
}

struct Unfolding<'r> {
    region: &'r Region<'r>,
    parameters: &'r [Var],
    equations: Vec<Equation>,
    /// The places of the equations that have each variable.
    uses: FxHashMap<Var, BTreeSet<usize>>,
}

/// The equations of a formula once definitions are unfolded. The ascending `parameters` stay, unless they are numbers.
pub fn unfolded(graph: &Graph, formula: Formula, region: &Region<'_>, parameters: &[Var]) -> Limited<Vec<Equation>> {
    let mut unfolding = Unfolding { region, parameters, equations: Vec::new(), uses: FxHashMap::default() };
    for part in graph.conjuncts(formula) {
        if let Some(Constraint { poly, signs: Signs::EQ }) = graph.as_constraint(part) {
            unfolding.equations.push(Equation { poly: Poly::ZERO, sources: vec![part] });
            unfolding.replace(unfolding.equations.len() - 1, graph.store().poly(poly).clone());
        }
    }
    while unfolding.unfold_all(&Kind::Monomial)? {}
    // The uses are counted once. Otherwise each end of a chain of equations would go in turn, and leave no system.
    let is_used_once = |var: &Var| !region.side(*var).is_finite() && unfolding.uses[var].len() == 2;
    let used_once = Kind::UsedOnce(unfolding.uses.keys().copied().filter(is_used_once).collect());
    while unfolding.unfold_all(&used_once)? {}
    Ok(unfolding.equations)
}

impl Unfolding<'_> {
    /// Puts a polynomial in a place, without the common factors of its terms that are not zero. Returns the old one.
    fn replace(&mut self, place: usize, poly: Poly) -> Poly {
        budget::spend(300 * poly.terms().len());
        let common = poly.terms().iter().map(|term| term.monomial.clone()).reduce(|a, b| a.gcd(&b)).unwrap_or_default();
        let divisor = Monomial::from_descending(
            common.powers().iter().copied().filter(|power| self.region.is_nonzero(power.var)),
        );
        let divided = |term: Summand| Summand { monomial: term.monomial.divided_by(&divisor), ..term };
        let poly = Poly::from_terms(poly.into_terms().into_iter().map(divided).collect());
        for var in self.equations[place].poly.vars() {
            self.uses.entry(var).or_default().remove(&place);
        }
        for var in poly.vars() {
            self.uses.entry(var).or_default().insert(place);
        }
        std::mem::replace(&mut self.equations[place].poly, poly)
    }

    /// A variable that an equation defines: it is in one term only, linearly, beside factors that are not zero.
    fn defined_var(&self, poly: &Poly, kind: &Kind) -> Option<Var> {
        if poly.terms().len() > TERM_LIMIT || poly.total_degree() > DEGREE_LIMIT {
            return None;
        }
        let vars = poly.vars();
        let is_solvable = |var: Var| {
            let mut with_var = poly.terms().iter().filter(|term| term.monomial.degree(var) > 0);
            let (Some(term), None) = (with_var.next(), with_var.next()) else { return false };
            let mut powers = term.monomial.powers().iter();
            powers.all(|power| if power.var == var { power.exponent == 1 } else { self.region.is_nonzero(power.var) })
        };
        let is_of_kind = |var: Var| match kind {
            Kind::Monomial => {
                poly.terms().len() <= 2 && (vars.len() == 1 || self.parameters.binary_search(&var).is_err())
            }
            Kind::UsedOnce(vars) => vars.contains(&var) && self.uses[&var].len() == 2,
        };
        // Quotients have the latest variables.
        vars.iter().copied().rfind(|&var| is_of_kind(var) && is_solvable(var))
    }

    /// Goes through the equations once; false if none was a definition.
    fn unfold_all(&mut self, kind: &Kind) -> Limited<bool> {
        let mut has_changed = false;
        for place in 0..self.equations.len() {
            budget::step(300)?;
            let Some(var) = self.defined_var(&self.equations[place].poly, kind) else { continue };
            let coefficients = self.replace(place, Poly::ZERO).coefficients(var);
            let sources = std::mem::take(&mut self.equations[place].sources);
            for user in self.uses[&var].clone() {
                let poly = self.equations[user].poly.substitute(var, &-&coefficients[0], &coefficients[1])?;
                self.replace(user, poly);
                if let Kind::UsedOnce(_) = kind {
                    self.equations[user].sources.extend(&sources);
                }
            }
            has_changed = true;
        }
        Ok(has_changed)
    }
}
