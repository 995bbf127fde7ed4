//! One quadratic constraint over a polytope that moves with the free variables: a parametric quadratic programme.
//!
//! Over each free point the polytope is compact and connected, so the polynomial takes all values between its least and
//! its greatest. Only those two matter, and `peaks` finds the points where they can be.

use super::peaks::{Peaks, Piece};
use super::shadow::{Conjunction, on_solution};
use crate::algebra::{Poly, Sign, Signs, Var};
use crate::budget::Limited;
use crate::formula::{Constraint, Formula, Graph};
use crate::linear::Polyhedron;

/// The elimination of a block of that shape. A limit may stop it anywhere.
pub struct Programme<'g> {
    graph: &'g Graph,
    /// The conjuncts without bound variables.
    given: Conjunction,
    /// The inequalities of the polytope, none of which is tight everywhere.
    facets: Vec<Constraint>,
    signs: Signs,
    /// The searches for the greatest value of the polynomial, of its negative, or of both.
    sides: Vec<Peaks<'g>>,
}

/// The only constraint on `vars` that is not linear, if the body has the shape of a programme.
pub fn objective(graph: &Graph, vars: &[Var], body: Formula) -> Option<Constraint> {
    let store = graph.store();
    let Conjunction { constraints, others } = Conjunction::of(graph, body);
    if others.iter().any(|&other| vars.iter().any(|&var| graph.mentions(other, var))) {
        return None;
    }
    let is_bound = |constraint: &Constraint| store.vars(constraint.poly).any(|var| vars.contains(&var));
    let mut curved = constraints.into_iter().filter(|&own| is_bound(&own) && !is_facet(graph, own));
    let only = curved.next()?;
    (curved.next().is_none() && store.total_degree(only.poly) == 2).then_some(only)
}

fn is_facet(graph: &Graph, constraint: Constraint) -> bool {
    graph.store().total_degree(constraint.poly) == 1 && constraint.signs.contains(Sign::Zero)
}

/// The polynomial that a weak inequality keeps from being negative.
pub fn slack(graph: &Graph, constraint: Constraint) -> Poly {
    let poly = graph.store().poly(constraint.poly);
    if constraint.signs == Signs::LE { -poly } else { poly.clone() }
}

impl<'g> Programme<'g> {
    /// `None` if the block has another shape, or its polyhedron is empty or not bounded.
    pub fn new(graph: &'g Graph, vars: &[Var], body: Formula) -> Limited<Option<Programme<'g>>> {
        let store = graph.store();
        let Some(objective) = objective(graph, vars, body) else { return Ok(None) };
        let mut given = Conjunction::of(graph, body);
        let mut polytope = Conjunction::default();
        (polytope.constraints, given.constraints) =
            given.constraints.iter().filter(|&&own| own != objective).partition(|&&own| is_facet(graph, own));
        polytope.tighten(store)?;
        let mut poly = store.poly(objective.poly).clone();
        let mut vars = vars.to_vec();
        while let Some(&equation) = polytope.constraints.iter().find(|own| own.signs == Signs::EQ) {
            let Some(var) = store.vars(equation.poly).max_by_key(|var| vars.contains(var)) else { break };
            if !vars.contains(&var) {
                given.constraints.push(equation);
            }
            vars.retain(|&other| other != var);
            poly = on_solution(&poly, store.poly(equation.poly), var)?;
            polytope.substitute(graph, equation, var)?;
        }
        let facets = polytope.constraints;
        if !polytope.others.is_empty() || !is_bounded(graph, &vars, &facets)? {
            return Ok(None);
        }
        let mut sides = Vec::new();
        for (sign, oriented) in [(Sign::Negative, -&poly), (Sign::Positive, poly)] {
            if objective.signs == Signs::EQ || objective.signs.contains(sign) {
                sides.push(Peaks::new(graph, &vars, &facets, oriented)?);
            }
        }
        Ok(Some(Programme { graph, given, facets, signs: objective.signs, sides }))
    }

    /// The equivalent formula without the quantifier.
    pub fn solve(&mut self) -> Limited<Formula> {
        let graph = self.graph;
        for side in &mut self.sides {
            side.search()?;
        }
        let mut polytope = Polyhedron::new(graph.store());
        for &facet in &self.facets {
            polytope.assume(facet);
        }
        // An edge that holds on the whole polytope is stated once, rather than in each piece.
        let mut common = self.given.clone();
        let reached = if self.signs.contains(Sign::Zero) { Signs::GE } else { Signs::GT };
        let mut sides = Vec::new();
        for side in &self.sides {
            let mut pieces = Vec::new();
            for Piece { edges, value } in side.pieces() {
                let mut own = Conjunction::of(graph, graph.compare(value.clone(), reached));
                for &edge in edges {
                    if common.constraints.contains(&edge) {
                        continue;
                    }
                    if polytope.implies(edge)? { &mut common } else { &mut own }.constraints.push(edge);
                }
                pieces.push(own.formula(graph));
            }
            sides.push(graph.or(pieces));
        }
        common.tighten(graph.store())?;
        let condition = if self.signs == Signs::NE { graph.or(sides) } else { graph.and(sides) };
        Ok(graph.and([common.formula(graph), condition]))
    }
}

/// Whether no direction in `vars` stays inside all facets.
fn is_bounded(graph: &Graph, vars: &[Var], facets: &[Constraint]) -> Limited<bool> {
    let store = graph.store();
    let mut directions = Polyhedron::new(store);
    for facet in facets {
        let mut terms = store.poly(facet.poly).terms().to_vec();
        terms.retain(|term| term.monomial.as_var().is_some_and(|var| vars.contains(&var)));
        if let Some(constraint) = graph.as_constraint(graph.compare(Poly::from_descending(terms), facet.signs)) {
            directions.assume(constraint);
        }
    }
    for &var in vars {
        if !directions.implies(Constraint { poly: store.intern(Poly::var(var)), signs: Signs::EQ })? {
            return Ok(false);
        }
    }
    Ok(true)
}
