//! Homogeneous polynomials in the coordinates of a cone, and the steps that lead to a part of the cone.

use crate::algebra::{Integer, Poly, Sign, Signs, Var};
use crate::budget::{self, Limited};

/// The most coordinates, which is what fits one word.
pub const SLOT_LIMIT: usize = 8;
/// The work for one term of a step, apart from the arithmetic.
const TERM_WORK: usize = 70;

/// The exponent of each coordinate.
pub type Exponents = [u8; SLOT_LIMIT];

/// The replacement of a cone's ray `moved` by `towards_weight` times the ray `towards` plus `own_weight` times itself.
#[derive(Clone)]
pub struct Step {
    pub moved: usize,
    pub towards: usize,
    pub own_weight: Integer,
    pub towards_weight: Integer,
}

impl Step {
    /// The step to the sum of two rays.
    pub fn halving(moved: usize, towards: usize) -> Step {
        Step { moved, towards, own_weight: Integer::ONE, towards_weight: Integer::ONE }
    }
}

/// A polynomial of total degree below 256, without zero terms.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Form {
    terms: Vec<(Exponents, Integer)>,
}

impl Form {
    /// A polynomial whose variables are among `slots`, with those of `negated` replaced by their opposites.
    pub fn new(poly: &Poly, slots: &[Var], negated: &[Var]) -> Form {
        budget::spend(TERM_WORK * poly.terms().len());
        let mut terms = Vec::new();
        for term in poly.terms() {
            let mut exponents = Exponents::default();
            for (exponent, &var) in exponents.iter_mut().zip(slots) {
                *exponent = term.monomial.degree(var) as u8;
            }
            let flips: u32 = negated.iter().map(|&var| term.monomial.degree(var)).sum();
            terms.push((exponents, if flips % 2 == 1 { -&term.coefficient } else { term.coefficient.clone() }));
        }
        Form { terms }
    }

    /// The terms, in no order.
    pub fn terms(&self) -> &[(Exponents, Integer)] {
        &self.terms
    }

    /// The signs of the coefficients.
    pub fn signs(&self) -> Signs {
        budget::spend(3 * self.terms.len());
        self.terms.iter().map(|(_, coefficient)| coefficient.sign()).collect()
    }

    /// The multiple with sorted terms of which the last is positive, and the sign of the factor.
    /// The last term outweighs the others somewhere in the cone.
    pub fn oriented(mut self) -> (Form, Sign) {
        budget::spend(TERM_WORK * self.terms.len());
        self.terms.sort_unstable_by_key(|(exponents, _)| u64::from_be_bytes(*exponents));
        let sign = self.terms.last().map_or(Sign::Zero, |(_, coefficient)| coefficient.sign());
        if sign == Sign::Negative {
            self.terms.iter_mut().for_each(|(_, coefficient)| *coefficient = -&*coefficient);
        }
        (self, sign)
    }

    /// The form on the facet without one ray.
    pub fn drop_ray(&mut self, ray: usize) {
        self.terms.retain(|(exponents, _)| exponents[ray] == 0);
    }

    /// The form in the coordinates after a step: a Taylor shift along each line of exponents.
    pub fn after(&self, step: &Step) -> Limited<Form> {
        let Step { moved, towards, own_weight, towards_weight } = step;
        let line_of = |mut exponents: Exponents| {
            exponents[*moved] += std::mem::take(&mut exponents[*towards]);
            u64::from_be_bytes(exponents)
        };
        let mut sorted: Vec<(u64, usize)> = self.terms.iter().map(|term| line_of(term.0)).zip(0..).collect();
        sorted.sort_unstable();
        let mut terms = Vec::with_capacity(sorted.len());
        let mut line: Vec<Integer> = Vec::new();
        for members in sorted.chunk_by(|a, b| a.0 == b.0) {
            let mut exponents = members[0].0.to_be_bytes();
            let degree = exponents[*moved];
            line.resize(usize::from(degree) + 1, Integer::ZERO);
            budget::step(line.len() * (TERM_WORK + 2 * line.len()))?;
            for (own, coefficient) in members.iter().map(|&(_, index)| &self.terms[index]) {
                let place = &mut line[usize::from(own[*towards])];
                *place = coefficient.clone();
                if !own_weight.is_one() {
                    *place *= &own_weight.checked_pow(own[*moved].into())?;
                }
            }
            for start in 0..line.len() {
                for index in (start + 1..line.len()).rev() {
                    let (below, above) = line.split_at_mut(index);
                    below[index - 1].add_product(&above[0], towards_weight);
                }
            }
            for (exponent, coefficient) in (0..=degree).zip(line.drain(..)).filter(|(_, own)| !own.is_zero()) {
                exponents[*towards] = exponent;
                exponents[*moved] = degree - exponent;
                terms.push((exponents, coefficient));
            }
        }
        Ok(Form { terms })
    }
}
