//! Whether the insides of two convex conics in the plane meet. Substitution would reach degree four here.
//!
//! By Yuan's lemma (1990), `p < 0` and `q < 0` have no common solution exactly if some convex combination of the two is
//! nowhere negative: `p` itself, or `q + t p` for a `t >= 0`. If `p` is convex and `q` strictly so, `q + t p` has a
//! least value, with the sign of the determinant of its matrix. That is a cubic in `t`.

use crate::algebra::{Poly, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Formula, Graph};
use crate::lpcad::{Lpcad, Projection};

/// The work of a proof that the conics are convex. It is mostly about squares of single variables.
const PROOF_WORK: u64 = 500_000;

/// `a u^2 + b u v + c v^2 + d u + e v + f`.
struct Conic([Poly; 6]);

impl Conic {
    /// `None` if the degree in the two variables is above 2.
    fn of(poly: &Poly, [u, v]: [Var; 2]) -> Option<Conic> {
        if poly.terms().iter().any(|term| term.monomial.degree(u) + term.monomial.degree(v) > 2) {
            return None;
        }
        let by_u = poly.coefficients(u);
        let coefficient = |(of_u, of_v): (usize, usize)| {
            by_u.get(of_u).and_then(|part| part.coefficients(v).into_iter().nth(of_v)).unwrap_or_default()
        };
        Some(Conic([(2, 0), (1, 1), (0, 2), (1, 0), (0, 1), (0, 0)].map(coefficient)))
    }

    /// That the principal minors of the quadratic part have these signs.
    fn has_minors(&self, graph: &Graph, signs: Signs) -> Limited<Formula> {
        let [a, b, c, ..] = &self.0;
        let minor = sum_of_products(&[(4, &[a, c]), (-1, &[b, b])])?;
        Ok(graph.and([a.clone(), c.clone(), minor].map(|poly| graph.compare(poly, signs))))
    }

    /// A positive multiple of the determinant of the symmetric matrix.
    fn determinant(&self) -> Limited<Poly> {
        let [a, b, c, d, e, f] = &self.0;
        sum_of_products(&[(4, &[a, c, f]), (1, &[b, d, e]), (-1, &[a, e, e]), (-1, &[c, d, d]), (-1, &[f, b, b])])
    }
}

fn sum_of_products(terms: &[(i64, &[&Poly])]) -> Limited<Poly> {
    let mut sum = Poly::ZERO;
    for &(number, factors) in terms {
        sum = &sum + &factors.iter().try_fold(Poly::constant(number), |product, factor| product.mul(factor))?;
    }
    Ok(sum)
}

/// If `body` is two such inequalities in two `vars`: a formula with those in only one of them, which has a solution
/// exactly where `body` has.
pub fn without_one_conic(graph: &Graph, vars: &[Var], body: Formula) -> Limited<Option<Formula>> {
    let (&[u, v], &[first, second]) = (vars, &graph.conjuncts(body)[..]) else { return Ok(None) };
    let negative = |part: Formula| {
        let constraint = graph.as_constraint(part)?;
        match constraint.signs {
            Signs::LT => Some(graph.store().poly(constraint.poly).clone()),
            Signs::GT => Some(-graph.store().poly(constraint.poly)),
            _ => None,
        }
    };
    for [kept, other] in [[first, second], [second, first]] {
        let (Some(p), Some(q)) = (negative(kept), negative(other)) else { return Ok(None) };
        let (Some(convex), Some(strict)) = (Conic::of(&p, [u, v]), Conic::of(&q, [u, v])) else { return Ok(None) };
        let applies = graph.and([convex.has_minors(graph, Signs::GE)?, strict.has_minors(graph, Signs::GT)?]);
        if budget::attempt(PROOF_WORK, || Lpcad::new(graph, Projection::Auto).solve(!applies))? != Some(false) {
            continue;
        }
        // The conic's own variables are gone from its coefficients, so one of them can stand for `t`.
        let mut pencil = strict;
        for (sum, part) in pencil.0.iter_mut().zip(&convex.0) {
            *sum = &*sum + &part.mul(&Poly::var(u))?;
        }
        let mut cubic = pencil.determinant()?.coefficients(u);
        cubic.resize(4, Poly::ZERO);
        return Ok(Some(graph.and([kept, !reaches_zero(graph, &cubic)?])));
    }
    Ok(None)
}

/// That `a t^3 + b t^2 + c t + d >= 0` for some `t >= 0`, given the ascending coefficients.
///
/// With `a` and `d` negative there is a negative root. So there is a positive one exactly if all three are real and,
/// by Descartes' rule, the signs change. With `a` zero the discriminant is that of the quadratic, times `b^2`.
fn reaches_zero(graph: &Graph, cubic: &[Poly]) -> Limited<Formula> {
    let [d, c, b, a] = [0, 1, 2, 3].map(|exponent| &cubic[exponent]);
    let discriminant = sum_of_products(&[
        (1, &[b, b, c, c]),
        (-4, &[a, c, c, c]),
        (-4, &[b, b, b, d]),
        (-27, &[a, a, d, d]),
        (18, &[a, b, c, d]),
    ])?;
    let is_positive = |poly: &Poly| graph.compare(poly.clone(), Signs::GT);
    let has_root = graph.and([graph.or([is_positive(b), is_positive(c)]), graph.compare(discriminant, Signs::GE)]);
    Ok(graph.or([graph.compare(d.clone(), Signs::GE), is_positive(a), has_root]))
}
