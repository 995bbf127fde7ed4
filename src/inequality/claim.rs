//! A system without radicals, as a claim that one product of polynomials is never positive.

use super::system::System;
use crate::algebra::{Poly, Sign, Signs, Store};
use crate::budget::{Limited, Stop};

/// Conditions on the base that each solution meets, if no lead of a definition is zero there.
pub struct Claim {
    /// Distinct irreducible polynomials, whose product has the sign `sign`.
    pub factors: Vec<Poly>,
    pub sign: Sign,
    /// None of these is negative.
    pub hypotheses: Vec<Poly>,
    /// This is zero.
    pub surface: Option<Poly>,
}

impl Claim {
    /// Takes the largest strict inequality as the one to refute. Inequalities with quotients are left out of the hypotheses.
    pub fn new(system: &System, store: &Store) -> Limited<Claim> {
        if system.definitions.iter().any(|definition| definition.degree > 1) {
            return Err(Stop::GaveUp);
        }
        let strict = system.inequalities.iter().filter(|own| matches!(own.signs, Signs::LT | Signs::GT));
        let size = |poly: &Poly| (!system.is_in_base(poly), poly.total_degree(), poly.terms().len());
        let goal = strict.max_by_key(|own| size(store.poly(own.poly))).ok_or(Stop::GaveUp)?;
        let mut sign = if goal.signs == Signs::GT { Sign::Positive } else { Sign::Negative };
        // The product of these has the goal's sign, since a quotient has the sign of a product.
        let mut parts = vec![store.poly(goal.poly).clone()];
        for quotient in system.definitions.iter().rev() {
            let mut degree = 0;
            for part in &mut parts {
                degree += part.degree(quotient.var);
                *part = part.substitute(quotient.var, &-&quotient.rest, &quotient.lead)?;
            }
            if degree % 2 == 1 {
                parts.push(quotient.lead.clone());
            }
        }
        // No part is zero at a solution, so a factor that occurs twice is positive there.
        let mut odd = Vec::new();
        for part in parts {
            sign = sign * part.leading_sign();
            if sign == Sign::Zero {
                return Err(Stop::GaveUp);
            }
            for &(factor, _) in store.factors(store.intern(part))?.iter().filter(|(_, count)| count % 2 == 1) {
                if odd.contains(&factor) {
                    odd.retain(|&other| other != factor);
                } else {
                    odd.push(factor);
                }
            }
        }
        let mut hypotheses = Vec::new();
        for own in system.inequalities.iter().filter(|&own| own != goal && own.signs != Signs::NE) {
            let poly = store.poly(own.poly);
            if system.is_in_base(poly) {
                hypotheses.push(if own.signs.implies(Signs::GE) { poly.clone() } else { -poly });
            }
        }
        let surface = system.surface.as_ref().map(|surface| system.cleared(surface)).transpose()?;
        Ok(Claim { factors: odd.into_iter().map(|id| store.poly(id).clone()).collect(), sign, hypotheses, surface })
    }
}
