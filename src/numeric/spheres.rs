//! Too many points on a sphere: the linear programming bound of Delsarte, Goethals and Seidel (1977).
//!
//! For any unit vectors, each Gegenbauer polynomial of their dimension has a non-negative sum over the
//! cosines of all ordered pairs. Let `f` be 1 plus a non-negative combination of them. Its sum over the
//! pairs of `n` points is then at least `n^2`. If `f` is not positive at any cosine that two distinct points
//! may have, that sum is at most `n f(1)`. So `f(1) < n` refutes, and the simplex looks for such an `f`.

use super::complete;
use crate::algebra::{Integer, Monomial, Poly, Rational, Sign, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Constraint, Formula, Graph};
use crate::linear::LinearSearch;
use rustc_hash::FxHashMap;

/// The degrees of `f` that are tried. Higher ones gain very little in low dimensions.
const DEGREES: [i64; 3] = [3, 6, 10];
/// The most cosines at which one `f` is pushed down.
const SAMPLE_LIMIT: usize = 200;
/// At those cosines, `f` is at most `-1 / (MARGIN_DIVISOR * n)`, so that few of them suffice.
/// That weakens the bound by about the inverse of this number.
const MARGIN_DIVISOR: i64 = 8;

/// Variables whose squares have a fixed positive sum.
struct Vector {
    coordinates: Vec<Var>,
    squared_length: Rational,
}

/// Points on one sphere, no two of which have a cosine above `cosine`.
struct Code {
    dimension: i64,
    size: i64,
    cosine: Rational,
}

/// Whether the conjuncts of a formula put more points on a sphere than the bound allows.
pub fn crowds_a_sphere(graph: &Graph, formula: Formula) -> Limited<bool> {
    let constraints: Vec<Constraint> =
        graph.conjuncts(formula).into_iter().filter_map(|part| graph.as_constraint(part)).collect();
    let Some(code) = code(graph, &constraints)? else { return Ok(false) };
    for degree in DEGREES {
        if code.is_refuted(graph, degree)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn coefficient(poly: &Poly, monomial: &Monomial) -> Integer {
    let term = poly.terms().iter().find(|term| term.monomial == *monomial);
    term.map(|term| term.coefficient.clone()).unwrap_or_default()
}

impl Vector {
    /// The vector whose length a constraint fixes.
    fn of(graph: &Graph, Constraint { poly, signs }: Constraint) -> Option<Vector> {
        let poly = graph.store().poly(poly);
        let (constant, squares) = poly.terms().split_last().filter(|_| signs == Signs::EQ)?;
        let weight = &squares.first()?.coefficient;
        let mut coordinates = Vec::new();
        for term in squares {
            match term.monomial.powers() {
                [power] if power.exponent == 2 && term.coefficient == *weight => coordinates.push(power.var),
                _ => return None,
            }
        }
        let squared_length = Rational::new(&-&constant.coefficient, weight);
        let is_sphere = constant.monomial.is_one() && squared_length.sign() == Sign::Positive && coordinates.len() > 1;
        is_sphere.then_some(Vector { coordinates, squared_length })
    }

    /// The terms of the scalar product.
    fn products(&self, other: &Vector) -> Vec<Monomial> {
        let pairs = self.coordinates.iter().zip(&other.coordinates);
        pairs.map(|(&a, &b)| Monomial::power(a, 1).times(&Monomial::power(b, 1))).collect()
    }

    /// The greatest cosine with a vector of the same sphere, if the constraint is a bound on that.
    fn greatest_cosine(&self, other: &Vector, poly: &Poly, signs: Signs) -> Option<Rational> {
        let mut rest = poly.clone();
        let [own, across, others] = [self.products(self), self.products(other), other.products(other)].map(|terms| {
            let weight = coefficient(poly, &terms[0]);
            for monomial in terms {
                rest = &rest - &Poly::term(Integer::from(1), monomial).scaled(&weight);
            }
            weight
        });
        // The polynomial is now `(across * cosine + own + others) * squared_length + rest`.
        if !rest.is_constant() || across.is_zero() || signs.contains(across.sign()) {
            return None;
        }
        let offset = &Rational::from(&own + &others) + &(&Rational::from(rest.constant_term()) / &self.squared_length);
        Some(&-&offset / &Rational::from(across))
    }
}

/// A greedy choice of vectors on the sphere of the first, every two of which are kept apart.
fn code(graph: &Graph, constraints: &[Constraint]) -> Limited<Option<Code>> {
    budget::step(40 * constraints.len())?;
    let mut vectors: Vec<Vector> = constraints.iter().filter_map(|&constraint| Vector::of(graph, constraint)).collect();
    let Some(first) = vectors.first() else { return Ok(None) };
    let dimension = first.coordinates.len();
    let squared_length = first.squared_length.clone();
    vectors.retain(|vector| vector.coordinates.len() == dimension && vector.squared_length == squared_length);
    let owners: FxHashMap<Var, usize> = vectors.iter().map(|vector| vector.coordinates[0]).zip(0..).collect();
    let mut cosines = FxHashMap::default();
    for &Constraint { poly, signs } in constraints {
        let mut pair: Vec<usize> = graph.store().vars(poly).filter_map(|var| owners.get(&var).copied()).collect();
        pair.sort_unstable();
        let poly = graph.store().poly(poly);
        budget::step(50 * dimension * poly.terms().len())?;
        if let [a, b] = pair[..]
            && let Some(cosine) = vectors[a].greatest_cosine(&vectors[b], poly, signs)
            && cosine < Rational::ONE
        {
            cosines.insert((a, b), cosine);
        }
    }
    let mut members: Vec<usize> = Vec::new();
    let mut cosine = Rational::from(-1);
    for candidate in 0..vectors.len() {
        budget::step(20 * members.len())?;
        let own: Option<Vec<&Rational>> = members.iter().map(|&member| cosines.get(&(member, candidate))).collect();
        if let Some(own) = own {
            cosine = own.into_iter().cloned().fold(cosine, Rational::max);
            members.push(candidate);
        }
    }
    Ok((members.len() > 2).then_some(Code { dimension: dimension as i64, size: members.len() as i64, cosine }))
}

impl Code {
    /// Positive multiples of the Gegenbauer polynomials of the degrees from 1 to `degree`.
    fn gegenbauer(&self, var: Var, degree: i64) -> Vec<Poly> {
        let mut polys = vec![Poly::constant(1), Poly::var(var)];
        // The usual recurrence is `(k + d - 2) G_(k+1) = (2k + d - 2) t G_k - k G_(k-1)`.
        // Here nothing is divided, so the last term makes up for the divisor of the step before.
        for k in 1..degree {
            let divisor_before = if k == 1 { 1 } else { k + self.dimension - 3 };
            let raised = polys[k as usize].times_term(&(2 * k + self.dimension - 2).into(), &Monomial::power(var, 1));
            polys.push(&raised - &polys[k as usize - 1].scaled(&(k * divisor_before).into()));
        }
        polys.split_off(1)
    }

    fn is_refuted(&self, graph: &Graph, degree: i64) -> Limited<bool> {
        let cosine = graph.fresh_var(false);
        let mut search = LinearSearch::new(graph, Formula::TRUE);
        let mut weights = Vec::new();
        let mut f = Poly::constant(1);
        for poly in self.gegenbauer(cosine, degree) {
            let weight = graph.fresh_var(false);
            search.assert(graph.compare(Poly::var(weight), Signs::GE));
            f = &f + &poly.mul(&Poly::var(weight))?;
            weights.push(weight);
        }
        let at =
            |poly: &Poly, value: &Rational| poly.specialise(&poly.degrees(), |var| (var == cosine).then_some(value));
        search.assert(graph.compare(at(&(&f - &Poly::constant(self.size)), &Rational::ONE)?, Signs::LT));
        let with_margin = &f.scaled(&(MARGIN_DIVISOR * self.size).into()) + &Poly::constant(1);
        let against = |value: &Rational, signs| graph.compare(Poly::offset(&Monomial::power(cosine, 1), value), signs);
        let range = [against(&Rational::from(-1), Signs::GE), against(&self.cosine, Signs::LE)];
        let is_positive_somewhere = graph.and(range.into_iter().chain([graph.compare(f, Signs::GT)]));
        for _ in 0..SAMPLE_LIMIT {
            if !search.solve()? {
                break;
            }
            let values = weights.iter().map(|&var| (var, search.value(&Monomial::power(var, 1)).unwrap_or_default()));
            let Some(found) = complete(graph, is_positive_somewhere, values, &[])? else { return Ok(true) };
            let sample = found.get(&cosine).and_then(|value| value.rational()).cloned().unwrap_or_default();
            search.assert(graph.compare(at(&with_margin, &sample)?, Signs::LE));
        }
        Ok(false)
    }
}
