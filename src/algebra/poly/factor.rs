//! Factoring over the integers, with shortcuts for the small polynomials that are most common.

use super::{Poly, Summand, Var};
use crate::algebra::flint::Ring;
use crate::budget::Limited;

impl Poly {
    /// The irreducible factors of positive degree, normalised, with their multiplicities.
    pub fn factors(&self) -> Limited<Vec<(Poly, u32)>> {
        let Some((last, others)) = self.terms.split_last() else { return Ok(Vec::new()) };
        let common = others.iter().fold(last.monomial.clone(), |common, term| common.gcd(&term.monomial));
        let mut factors: Vec<_> = common.powers().iter().map(|power| (Poly::var(power.var), power.exponent)).collect();
        let divide =
            |t: &Summand| Summand { monomial: t.monomial.divided_by(&common), coefficient: t.coefficient.clone() };
        let rest = Poly { terms: self.terms.iter().map(divide).collect() }.normalised();
        let Some(top) = rest.top_power() else { return Ok(factors) };
        // FLINT has closed forms up to cubics in one variable.
        let has_closed_form = top.exponent <= 3 && rest.degrees().len() == 1;
        if rest.is_plainly_irreducible() || (!has_closed_form && rest.has_irreducible_images()?) {
            factors.push((rest, 1));
        } else if let Some(dense) = rest.to_univariate() {
            factors.extend(dense.factors()?.iter().map(|(f, count)| (Poly::from_univariate(f, top.var), *count)));
        } else {
            let ring = Ring::of([&rest]);
            factors.extend(ring.import(&rest).factors()?.into_iter().map(|(f, count)| (f.normalised(), count)));
        }
        Ok(factors)
    }

    /// For a primitive polynomial that no variable divides: if it is `a v + b`, every proper
    /// factorisation has a factor that divides both `a` and `b`, and there is none when one of
    /// them is a single term.
    fn is_plainly_irreducible(&self) -> bool {
        let terms_with = |var: Var| self.terms.iter().filter(|term| term.monomial.degree(var) > 0).count();
        let is_split = |count: usize| count == 1 || count + 1 == self.terms.len();
        self.degrees().iter().any(|power| power.exponent == 1 && is_split(terms_with(power.var)))
    }
}
