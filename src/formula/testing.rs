//! Seeded formulas and points for unit tests, and a plain evaluator to judge by.
//!
//! The inputs are degenerate on purpose: coefficients and coordinates are tiny, and new polynomials
//! are built from earlier ones. So roots coincide, and leading coefficients vanish.

use super::{Formula, Graph, Node};
use crate::algebra::{Poly, PolyId, Rational, Real, Signs, Var, simplest_between};
use crate::budget::Limited;
use crate::cell::Point;

/// The relations to zero.
const RELATIONS: [Signs; 6] = [Signs::LT, Signs::LE, Signs::EQ, Signs::NE, Signs::GE, Signs::GT];

/// A source of polynomials, formulas and points. One seed always gives the same ones.
pub struct Generator<'g> {
    graph: &'g Graph,
    /// The real variables.
    pub vars: Vec<Var>,
    /// The source of all choices.
    pub random: fastrand::Rng,
    max_degree: u32,
    earlier: Vec<Poly>,
}

impl<'g> Generator<'g> {
    /// A generator over new variables. No polynomial exceeds the total degree `max_degree`.
    pub fn new(graph: &'g Graph, seed: u64, var_count: usize, max_degree: u32) -> Generator<'g> {
        Generator {
            graph,
            vars: (0..var_count).map(|_| graph.fresh_var(false)).collect(),
            random: fastrand::Rng::with_seed(seed),
            max_degree,
            earlier: Vec::new(),
        }
    }

    /// A polynomial that is not constant.
    pub fn poly(&mut self) -> Poly {
        loop {
            let poly = match self.random.u8(..6) {
                0 => self.piece().mul(&self.piece()).unwrap(),
                1 => &self.piece() + &self.piece(),
                2 => &self.piece().mul(&self.piece()).unwrap() + &self.term(),
                3 => self.piece(),
                _ => self.sparse(),
            };
            if !poly.is_constant() && poly.total_degree() <= self.max_degree {
                self.earlier.push(poly.clone());
                return poly;
            }
        }
    }

    /// An earlier polynomial, or a new one.
    fn piece(&mut self) -> Poly {
        if self.earlier.is_empty() || self.random.bool() {
            return self.sparse();
        }
        self.earlier[self.random.usize(..self.earlier.len())].clone()
    }

    fn sparse(&mut self) -> Poly {
        (0..self.random.u8(1..=3)).fold(Poly::ZERO, |sum, _| &sum + &self.term())
    }

    fn term(&mut self) -> Poly {
        let mut term = Poly::constant([1, -1, 1, -1, 2, -2][self.random.usize(..6)]);
        for _ in 0..self.random.u32(..=self.max_degree) {
            term = term.mul(&Poly::var(self.vars[self.random.usize(..self.vars.len())])).unwrap();
        }
        term
    }

    /// A polynomial against zero.
    pub fn constraint(&mut self) -> Formula {
        let poly = self.poly();
        self.graph.compare(poly, RELATIONS[self.random.usize(..RELATIONS.len())])
    }

    /// Conjunctions and disjunctions of constraints, nested at most `depth` deep.
    pub fn formula(&mut self, depth: u32) -> Formula {
        if depth == 0 {
            return self.constraint();
        }
        let mut parts = Vec::new();
        for _ in 0..self.random.u8(2..=3) {
            let part_depth = self.random.u32(..depth);
            parts.push(self.formula(part_depth));
        }
        if self.random.u8(..3) == 0 { self.graph.or(parts) } else { self.graph.and(parts) }
    }

    /// A number between -2 and 2, most often 0, 1 or -1.
    pub fn value(&mut self) -> Real {
        if self.random.u8(..4) == 0 {
            return Rational::dyadic(&self.random.i64(-4..=4).into(), -1).into();
        }
        self.random.i64(-1..=1).into()
    }

    /// A value for each variable.
    pub fn point(&mut self) -> Point<'g> {
        let mut point = Point::new(self.graph.store());
        for var in self.vars.clone() {
            point.push(var, &self.value()).unwrap();
        }
        point
    }
}

/// The truth of a formula without quantifiers, at a point that assigns all its variables.
pub fn holds(graph: &Graph, formula: Formula, point: &mut Point<'_>) -> bool {
    let truth = match graph.node(formula) {
        Node::Atom(atom) => atom.holds(point).unwrap(),
        Node::And(parts) => parts.iter().all(|&part| holds(graph, part, point)),
        Node::Exists(..) => panic!("the plain evaluator met a quantifier"),
    };
    truth != formula.is_negated()
}

/// Each root of the polynomials in `var` over a point, and a number in each interval that those leave, ascending.
pub fn line_samples(point: &mut Point<'_>, polys: &[PolyId], var: Var) -> Limited<Vec<Real>> {
    let mut roots: Vec<Real> = Vec::new();
    for &poly in polys {
        if point.store().degree(poly, var) == 0 {
            continue;
        }
        for root in point.roots(poly, var)?.unwrap_or_default().iter() {
            let mut place = 0;
            while place < roots.len() && roots[place].compare(&root.value)?.is_lt() {
                place += 1;
            }
            if place == roots.len() || roots[place].compare(&root.value)?.is_gt() {
                roots.insert(place, root.value.clone());
            }
        }
    }
    let mut samples = vec![simplest_between(None, roots.first())?.into()];
    for (place, root) in roots.iter().enumerate() {
        samples.push(root.clone());
        samples.push(simplest_between(Some(root), roots.get(place + 1))?.into());
    }
    Ok(samples)
}

/// Whether some value of `var` satisfies a formula without quantifiers. The point assigns the other variables.
pub fn holds_for_some(graph: &Graph, formula: Formula, point: &mut Point<'_>, var: Var) -> bool {
    line_samples(point, &graph.polys(formula), var).unwrap().iter().any(|value| {
        point.push(var, value).unwrap();
        let truth = holds(graph, formula, point);
        point.pop();
        truth
    })
}
