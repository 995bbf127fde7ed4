//! The sign of a polynomial at a test point of virtual substitution, as a formula without the variable.

use crate::algebra::{Poly, Sign, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Formula, Graph};
use crate::simplify::Solution;

/// A root in terms of the other variables.
pub enum Root {
    /// That of a linear polynomial.
    Linear(Solution),
    /// `(-b + sqrt(b^2 - 4ac)) / 2a` for the quadratic with these ascending coefficients. It is the root
    /// at which the quadratic does not fall. The other root is this one of the negated quadratic.
    Quadratic([Poly; 3]),
}

/// A value for the variable.
pub enum TestPoint {
    /// Beyond all roots, on the side where the search starts.
    Infinity,
    /// A root.
    At(Root),
    /// An infinitesimal step past a root.
    Past(Root),
}

/// The line of one variable, on which test points lie.
#[derive(Clone, Copy)]
pub struct Line<'g> {
    /// The graph of the formulas.
    pub graph: &'g Graph,
    /// The variable.
    pub var: Var,
    /// Positive if the search goes from left to right.
    pub direction: Sign,
}

/// A quantity that gives a polynomial its sign, unless it vanishes and leaves that to the next one.
struct Decider {
    has_sign: Formula,
    vanishes: Formula,
}

impl Line<'_> {
    /// That `poly` has the one sign in `sign` at a test point, given that the point exists.
    pub fn has_sign(self, poly: &Poly, sign: Signs, point: &TestPoint) -> Limited<Formula> {
        budget::check()?;
        let graph = self.graph;
        let deciders = match point {
            TestPoint::At(root) => return self.at_root(poly, sign, root),
            // The other test points are roots of the zero polynomial alone.
            _ if sign == Signs::EQ => {
                return Ok(graph.and(poly.coefficients(self.var).into_iter().map(|c| graph.compare(c, Signs::EQ))));
            }
            TestPoint::Infinity => self.deciders_at_infinity(poly, sign),
            TestPoint::Past(root) => self.deciders_past(poly, sign, root)?,
        };
        let mut formula = Formula::FALSE;
        for Decider { has_sign, vanishes } in deciders.into_iter().rev() {
            formula = graph.or([has_sign, graph.and([vanishes, formula])]);
        }
        Ok(formula)
    }

    /// Far out, the highest term that is there outweighs the others.
    fn deciders_at_infinity(self, poly: &Poly, sign: Signs) -> Vec<Decider> {
        let mut deciders = Vec::new();
        for (exponent, coefficient) in (0..).zip(poly.coefficients(self.var)) {
            let sign = sign * (-self.direction).pow(exponent).into();
            deciders.push(Decider {
                has_sign: self.graph.compare(coefficient.clone(), sign),
                vanishes: self.graph.compare(coefficient, Signs::EQ),
            });
        }
        deciders.reverse();
        deciders
    }

    /// Just past a root, the lowest term of the Taylor series there outweighs the others.
    fn deciders_past(self, poly: &Poly, sign: Signs, root: &Root) -> Limited<Vec<Decider>> {
        let mut deciders = Vec::new();
        let mut derivative = poly.clone();
        for order in 0..=poly.degree(self.var) {
            let sign = sign * self.direction.pow(order).into();
            deciders.push(Decider {
                has_sign: self.at_root(&derivative, sign, root)?,
                vanishes: self.at_root(&derivative, Signs::EQ, root)?,
            });
            derivative = derivative.derivative(self.var);
        }
        Ok(deciders)
    }

    fn at_root(self, poly: &Poly, sign: Signs, root: &Root) -> Limited<Formula> {
        match root {
            Root::Linear(solution) => Ok(self.graph.compare(solution.put_into(poly, self.var, sign)?, sign)),
            Root::Quadratic(_) if poly.degree(self.var) == 0 => Ok(self.graph.compare(poly.clone(), sign)),
            Root::Quadratic(quadratic) => self.at_quadratic_root(poly, sign, quadratic),
        }
    }

    /// With `D = b^2 - 4ac`, the value is brought into the form `u + v sqrt(D)`, whose norm is `N = u^2 - v^2 D`.
    ///
    /// It is zero exactly if the two terms have the same size and do not have the same sign: `N = 0` and `uv <= 0`.
    /// It is negative exactly if `u` is negative and the greater (`u < 0` and `N > 0`), or else `v <= 0`
    /// and either `u` is negative too or the root's term is the greater (`u < 0` or `N < 0`).
    fn at_quadratic_root(self, poly: &Poly, sign: Signs, [c, b, a]: &[Poly; 3]) -> Limited<Formula> {
        let graph = self.graph;
        // A polynomial is positive where its negation is negative.
        let oriented = if sign == Signs::GT { -poly } else { poly.clone() };
        let mut rest = oriented.coefficients(self.var);
        // Reduce modulo the quadratic. Each step multiplies the value by `a`, and so does the last
        // one, which clears the root's denominator.
        let mut is_odd_power_of_a = true;
        while rest.len() > 2
            && let Some(top) = rest.pop()
        {
            rest = rest.iter().map(|part| part.mul(a)).collect::<Limited<_>>()?;
            let length = rest.len();
            rest[length - 1] = &rest[length - 1] - &top.mul(b)?;
            rest[length - 2] = &rest[length - 2] - &top.mul(c)?;
            is_odd_power_of_a = !is_odd_power_of_a;
        }
        // What is left is `constant + v x`, and `2a` times that is `u + v sqrt(D)`.
        let constant = &rest[0];
        let v = &rest[1];
        let u = &constant.mul(a)?.scaled(&2.into()) - &v.mul(b)?;
        // `N` is `4a` times this.
        let reduced_norm = &(&constant.mul(constant)?.mul(a)? - &constant.mul(v)?.mul(b)?) + &v.mul(v)?.mul(c)?;
        if sign == Signs::EQ {
            return Ok(graph.and([graph.compare(u.mul(v)?, Signs::LE), graph.compare(reduced_norm, Signs::EQ)]));
        }
        let norm_has = |signs: Signs| Ok(graph.compare(reduced_norm.mul(a)?, signs));
        // One more factor `a` makes its power even, so that its sign does not matter.
        let part_has = |part: &Poly, signs: Signs| {
            Ok(graph.compare(if is_odd_power_of_a { part.mul(a)? } else { part.clone() }, signs))
        };
        let u_is_negative = part_has(&u, Signs::LT)?;
        let u_is_smaller = norm_has(Signs::LT)?;
        Ok(graph.or([
            graph.and([u_is_negative, norm_has(Signs::GT)?]),
            graph.and([part_has(v, Signs::LE)?, graph.or([u_is_negative, u_is_smaller])]),
        ]))
    }
}
