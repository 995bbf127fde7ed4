//! Points whose coordinates are fractions in the roots of one polynomial: the check that they are solutions, and their values.

use crate::algebra::{Poly, Rational, Real, Specialised, UniPoly, Var};
use crate::budget::{Limited, Stop};
use crate::formula::Assignment;

/// The variable of the polynomials here.
const ROOT: Var = Var(0);
/// A coordinate, in the equation that defines it over a root.
const COORDINATE: Var = Var(1);

/// One complex point for each root of a polynomial.
pub struct Points<'a> {
    vars: &'a [Var],
    minimal: UniPoly,
    /// The derivative of `minimal`.
    denominator: Poly,
    numerators: Vec<Poly>,
}

impl<'a> Points<'a> {
    /// The points at which each variable is its numerator over the derivative of `minimal`.
    pub fn new(vars: &'a [Var], minimal: &UniPoly, numerators: &[UniPoly]) -> Points<'a> {
        Points {
            vars,
            minimal: minimal.primitive(),
            denominator: Poly::from_univariate(minimal, ROOT).derivative(ROOT),
            numerators: numerators.iter().map(|numerator| Poly::from_univariate(numerator, ROOT)).collect(),
        }
    }

    /// Whether a linear form with these weights of the variables is the root at each point, so that no two are equal.
    pub fn are_told_apart_by(&self, form: &Poly) -> Limited<bool> {
        let root = Poly::var(ROOT).mul(&self.denominator)?;
        let mut powers = vec![Poly::constant(1)];
        self.vanishes(&(&self.cleared(form, 1, &mut powers)? - &root))
    }

    /// Whether all points satisfy the equations.
    pub fn satisfy(&self, equations: &[Poly]) -> Limited<bool> {
        let mut powers = vec![Poly::constant(1)];
        for equation in equations {
            if !self.vanishes(&self.cleared(equation, equation.total_degree(), &mut powers)?)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn vanishes(&self, value: &Poly) -> Limited<bool> {
        value.to_univariate().ok_or_else(|| Stop::impossible("a variable has no value"))?.is_multiple_of(&self.minimal)
    }

    /// The value of a polynomial times the denominator to `degree`, which is at least its own, by Horner's scheme.
    /// `powers` are those of the denominator that are known so far.
    fn cleared(&self, poly: &Poly, degree: u32, powers: &mut Vec<Poly>) -> Limited<Poly> {
        if poly.is_zero() {
            return Ok(Poly::ZERO);
        }
        let Some(top) = poly.top_power() else {
            while powers.len() <= degree as usize {
                powers.push(powers[powers.len() - 1].mul(&self.denominator)?);
            }
            return poly.mul(&powers[degree as usize]);
        };
        let place = self.vars.iter().position(|&var| var == top.var);
        let numerator = &self.numerators[place.ok_or_else(|| Stop::impossible("a variable has no value"))?];
        let mut value = Poly::ZERO;
        for (exponent, coefficient) in poly.coefficients(top.var).iter().enumerate().rev() {
            value = &value.mul(numerator)? + &self.cleared(coefficient, degree - exponent as u32, powers)?;
        }
        Ok(value)
    }

    /// The real points. It gives up if a root is multiple, since the denominator vanishes there.
    pub fn real(&self) -> Limited<Vec<Assignment>> {
        let mut points = Vec::new();
        for (factor, multiplicity) in self.minimal.factors()? {
            if multiplicity > 1 {
                return Err(Stop::GaveUp);
            }
            let modulus = Poly::from_univariate(&factor, ROOT);
            let roots = factor.real_roots(true)?;
            if roots.is_empty() {
                continue;
            }
            let mut found = vec![Assignment::default(); roots.len()];
            for (&var, numerator) in self.vars.iter().zip(&self.numerators) {
                let definition = &self.denominator.mul(&Poly::var(COORDINATE))? - numerator;
                let definition = definition.pseudo_divide(&modulus, ROOT)?.remainder.primitive();
                for (point, root) in found.iter_mut().zip(&roots) {
                    point.insert(var, coordinate(&definition, &root.value)?);
                }
            }
            points.append(&mut found);
        }
        Ok(points)
    }
}

/// The value at a root of an equation that is linear in [`COORDINATE`], and reduced by that root's minimal polynomial.
fn coordinate(definition: &Poly, root: &Real) -> Limited<Real> {
    let coefficients = definition.coefficients(COORDINATE);
    let [constant, slope] = &coefficients[..] else { return Err(Stop::impossible("a denominator vanishes")) };
    let Some(first) = constant.terms().first() else { return Ok(0.into()) };
    let ratio = Rational::new(&first.coefficient, &slope.terms()[0].coefficient);
    if constant.scaled(ratio.denominator()) == slope.scaled(ratio.numerator()) {
        return Ok((-&ratio).into());
    }
    let value = |var: Var| (var == ROOT).then_some(root);
    let roots =
        Specialised { poly: definition, degrees: &definition.degrees(), value: &value }.roots(COORDINATE, false)?;
    let only = roots.and_then(|mut roots| roots.pop());
    only.map(|root| root.value).ok_or_else(|| Stop::impossible("a linear equation has no root"))
}
