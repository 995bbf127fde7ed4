//! The linear part of the conditions of Karush, Kuhn and Tucker, face by face.
//!
//! Floating point tries each face first, at a small part of the cost. A face that it finds feasible is searched further,
//! which does no harm if that is wrong. One that it finds empty is dropped only with a proof, or by the exact simplex.

use super::ascent::Enclosed;
use super::tableau::{Guess, Tableau};
use super::{Face, Status};
use crate::algebra::{Poly, PolyId, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Constraint, Graph};
use crate::linear::Polyhedron;

/// The bounds on the size of the coordinates that are tried, as powers of two. A larger box would swamp the proofs.
const RADIUS_BITS: [u32; 4] = [6, 12, 18, 24];

struct Facet {
    constraint: Constraint,
    multiplier: PolyId,
}

/// The floating-point side.
struct Guide {
    enclosed: Enclosed,
    /// The first is that of the whole polytope, and each further one that of a face on the way to the last.
    tableaux: Vec<Tableau>,
}

/// The conditions for one polynomial.
pub struct Conditions<'g> {
    facets: Vec<Facet>,
    exact: Polyhedron<'g>,
    /// The depth of the exact conditions on the whole polytope.
    base: usize,
    guide: Option<Guide>,
}

impl<'g> Conditions<'g> {
    /// Each constraint says that its slack is not negative.
    pub fn new(
        graph: &'g Graph,
        vars: &[Var],
        constraints: &[Constraint],
        slacks: &[Poly],
        poly: &Poly,
    ) -> Limited<Conditions<'g>> {
        let store = graph.store();
        let mut exact = Polyhedron::new(store);
        constraints.iter().for_each(|&constraint| exact.assume(constraint));
        let mut gradient: Vec<Poly> = vars.iter().map(|&var| poly.derivative(var)).collect();
        let guide = Guide::new(graph, &mut exact, vars, slacks, &gradient)?;
        let mut facets = Vec::new();
        for (&constraint, slack) in constraints.iter().zip(slacks) {
            budget::check()?;
            let unknown = Poly::var(graph.fresh_var(false));
            for (sum, &var) in gradient.iter_mut().zip(vars) {
                *sum = &*sum + &unknown.mul(&slack.derivative(var))?;
            }
            let multiplier = store.intern(unknown);
            exact.assume(Constraint { poly: multiplier, signs: Signs::GE });
            facets.push(Facet { constraint, multiplier });
        }
        // Each variable is bounded, so each of these has a multiplier, and is not constant.
        for sum in gradient {
            exact.assume(Constraint { poly: store.intern(sum), signs: Signs::EQ });
        }
        Ok(Conditions { facets, base: exact.depth(), exact, guide })
    }

    /// `None` if the conditions fail on a face. Otherwise, for each facet, how far a solution is from being
    /// complementary there. The face is that of the facets `decided`, and the one without the last of them was the
    /// latest to be judged at its depth.
    pub fn gaps(&mut self, face: &Face, decided: &[usize]) -> Limited<Option<Vec<f64>>> {
        if let Some(Guide { enclosed, tableaux }) = &mut self.guide {
            tableaux.truncate(decided.len().max(1));
            if let Some(&facet) = decided.last() {
                let mut tableau = tableaux[decided.len() - 1].clone();
                if face[facet] == Status::Loose {
                    tableau.loosen(facet);
                }
                tableaux.push(tableau);
            }
            let tableau = &mut tableaux[decided.len()];
            match tableau.solve(face) {
                Guess::Feasible => return Ok(Some(tableau.gaps(face.len()))),
                Guess::Infeasible(weights) if enclosed.refutes(face, &weights) => return Ok(None),
                _ => {}
            }
        }
        self.exact_gaps(face, decided)
    }

    fn exact_gaps(&mut self, face: &Face, decided: &[usize]) -> Limited<Option<Vec<f64>>> {
        self.exact.retract(self.base);
        for &facet in decided {
            let Facet { constraint, multiplier } = self.facets[facet];
            if face[facet] == Status::Tight {
                self.exact.assume(Constraint { signs: Signs::EQ, ..constraint });
            } else {
                self.exact.assume(Constraint { signs: constraint.signs & Signs::NE, ..constraint });
                self.exact.assume(Constraint { poly: multiplier, signs: Signs::EQ });
            }
        }
        if self.exact.is_empty()? {
            return Ok(None);
        }
        budget::spend(150 * face.len());
        let gap = |facet: &Facet| self.exact.distance(facet.constraint.poly) * self.exact.distance(facet.multiplier);
        Ok(Some(self.facets.iter().map(gap).collect()))
    }
}

impl Guide {
    /// `None` if the polytope does not bound the free variables that matter, or floating point cannot hold it.
    fn new(
        graph: &Graph,
        polytope: &mut Polyhedron<'_>,
        vars: &[Var],
        slacks: &[Poly],
        gradient: &[Poly],
    ) -> Limited<Option<Guide>> {
        let mut coordinates = vars.to_vec();
        for var in slacks.iter().chain(gradient).flat_map(Poly::vars) {
            if !coordinates.contains(&var) {
                coordinates.push(var);
            }
        }
        let mut bits = &RADIUS_BITS[..];
        for &var in &coordinates {
            for (sign, signs) in [(1, Signs::LE), (-1, Signs::GE)] {
                loop {
                    let [first, larger @ ..] = bits else { return Ok(None) };
                    let poly = graph.store().intern(&Poly::var(var) - &Poly::constant(sign * (1_i64 << first)));
                    if polytope.implies(Constraint { poly, signs })? {
                        break;
                    }
                    bits = larger;
                }
            }
        }
        let enclosed = Enclosed::new(slacks, gradient, &coordinates, f64::from(1 << bits[0]));
        Ok(enclosed.and_then(|enclosed| Some(Guide { tableaux: vec![enclosed.tableau()?], enclosed })))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Small coefficients make many faces degenerate.
    fn linear(vars: &[Var], constant: i64, random: &mut fastrand::Rng) -> Poly {
        let term = |&var: &Var| Poly::var(var).scaled(&random.i64(-2..=2).into());
        vars.iter().map(term).fold(Poly::constant(constant), |sum, term| &sum + &term)
    }

    #[test]
    fn intervals_refute_most_empty_faces_and_no_other() {
        let mut empty = 0;
        let mut refuted = 0;
        for seed in 0..60 {
            let graph = Graph::default();
            let random = &mut fastrand::Rng::with_seed(seed);
            let vars: Vec<Var> = (0..5).map(|_| graph.fresh_var(false)).collect();
            let mut slacks: Vec<Poly> = vars.iter().map(|&var| &Poly::var(var) + &Poly::constant(1)).collect();
            slacks.push(vars.iter().fold(Poly::constant(3), |sum, &var| &sum - &Poly::var(var)));
            slacks.extend((0..3).map(|_| linear(&vars, 2, random)).filter(|slack| !slack.is_constant()));
            let constraint = |slack: &Poly| graph.as_constraint(graph.compare(slack.clone(), Signs::GE)).unwrap();
            let constraints: Vec<Constraint> = slacks.iter().map(constraint).collect();
            let mut product = || linear(&vars, 1, random).mul(&linear(&vars, 0, random)).unwrap();
            let poly = &product() + &product();
            let mut conditions = Conditions::new(&graph, &vars[1..], &constraints, &slacks, &poly).unwrap();
            let Guide { enclosed, tableaux } = conditions.guide.take().unwrap();
            // Each proof is also tried on the faces after its own, for which it may be wrong in any way.
            let mut proofs = Vec::new();
            for _ in 0..30 {
                let statuses = [Status::Open, Status::Open, Status::Tight, Status::Loose];
                let face: Vec<Status> = slacks.iter().map(|_| statuses[random.usize(..4)]).collect();
                let decided: Vec<usize> = (0..face.len()).filter(|&facet| face[facet] != Status::Open).collect();
                if let Guess::Infeasible(weights) = tableaux[0].clone().solve(&face) {
                    proofs.push(weights);
                }
                let is_empty = conditions.exact_gaps(&face, &decided).unwrap().is_none();
                let is_refuted = proofs.iter().any(|weights| enclosed.refutes(&face, weights));
                assert!(is_empty || !is_refuted, "seed {seed}");
                empty += usize::from(is_empty);
                refuted += usize::from(is_refuted);
            }
        }
        assert!(empty > 300 && 10 * refuted > 8 * empty, "{refuted} of {empty}");
    }
}
