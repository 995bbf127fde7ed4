//! The faces of a moving polytope on which a quadratic polynomial can be greatest.
//!
//! Among the greatest points over one free point, take one on a face of least dimension. It meets the conditions of
//! Karush, Kuhn and Tucker, which are linear once it is known which facets are tight. And the polynomial is strictly
//! concave on that face: along a flat direction one would reach a smaller face. So the point is the only stationary
//! one there, and a linear function of the free variables. The search decides facet after facet, and the simplex
//! cuts it off where the conditions fail.
//!
//! The free points under the polytope have an interior, and the greatest value is continuous on them. So faces that
//! lie over a hyperplane only are not needed, if the others are taken with their boundaries.

use super::programme::slack;
use super::shadow::{Conjunction, on_solution};
use crate::algebra::{Poly, PolyId, Sign, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Constraint, Graph};
use crate::linear::Polyhedron;

/// A point of the polytope, as a function of the free variables.
pub struct Piece {
    /// Where it lies in the polytope.
    pub edges: Vec<Constraint>,
    /// A positive multiple of the polynomial there.
    pub value: Poly,
}

/// A linear polynomial that is zero, and the bound variable that it is solved for.
#[derive(Clone)]
struct Solved {
    equation: Poly,
    var: Var,
}

struct Facet {
    constraint: Constraint,
    slack: Poly,
    multiplier: PolyId,
}

/// Whether a facet is tight on the face. That is tried first.
struct Decision {
    facet: usize,
    is_tight: bool,
    /// The depths of the conditions and of the equations before it.
    conditions: usize,
    equations: usize,
}

/// The search for the pieces. A limit may stop it anywhere.
pub struct Peaks<'g> {
    graph: &'g Graph,
    vars: Vec<Var>,
    poly: Poly,
    facets: Vec<Facet>,
    /// The most facets that are not tight on a face where the polynomial is strictly concave.
    most_loose: usize,
    conditions: Polyhedron<'g>,
    /// The tight facets, each without the variables of those before it.
    equations: Vec<Solved>,
    decisions: Vec<Decision>,
    is_done: bool,
    pieces: Vec<Piece>,
}

impl<'g> Peaks<'g> {
    /// The facets are weak linear inequalities that can all be strict at once, and that bound `vars`.
    pub fn new(graph: &'g Graph, vars: &[Var], constraints: &[Constraint], poly: Poly) -> Limited<Peaks<'g>> {
        let store = graph.store();
        let mut conditions = Polyhedron::new(store);
        let mut facets = Vec::new();
        let mut gradient: Vec<Poly> = vars.iter().map(|&var| poly.derivative(var)).collect();
        for &constraint in constraints {
            budget::check()?;
            let slack = slack(graph, constraint);
            let unknown = Poly::var(graph.fresh_var(false));
            for (sum, &var) in gradient.iter_mut().zip(vars) {
                *sum = &*sum + &unknown.mul(&slack.derivative(var))?;
            }
            let multiplier = store.intern(unknown);
            conditions.assume(constraint);
            conditions.assume(Constraint { poly: multiplier, signs: Signs::GE });
            facets.push(Facet { constraint, slack, multiplier });
        }
        // Each variable is bounded, so each of these has a multiplier, and is not constant.
        for sum in gradient {
            conditions.assume(Constraint { poly: store.intern(sum), signs: Signs::EQ });
        }
        Ok(Peaks {
            graph,
            vars: vars.to_vec(),
            most_loose: (facets.len() + concave_dimension(&poly, vars)?).saturating_sub(vars.len()),
            poly,
            facets,
            conditions,
            equations: Vec::new(),
            decisions: Vec::new(),
            is_done: false,
            pieces: Vec::new(),
        })
    }

    /// After the search: over each free point, one of these is a greatest point.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// Visits the faces that are left.
    pub fn search(&mut self) -> Limited<()> {
        while !self.is_done {
            budget::step(100 + 20 * self.facets.len())?;
            let loose = self.decisions.iter().filter(|decision| !decision.is_tight).count();
            if loose > self.most_loose || self.conditions.is_empty()? {
                self.backtrack();
            } else if let Some(facet) = self.next_facet() {
                self.make_tight(facet)?;
            } else {
                let piece = self.piece()?;
                self.pieces.extend(piece);
                self.backtrack();
            }
        }
        Ok(())
    }

    /// The open facet at which the present solution of the conditions is furthest from being complementary.
    fn next_facet(&mut self) -> Option<usize> {
        let mut is_open = vec![true; self.facets.len()];
        for decision in &self.decisions {
            is_open[decision.facet] = false;
        }
        let mut best: Option<(f64, usize)> = None;
        for (index, facet) in self.facets.iter().enumerate().filter(|&(index, _)| is_open[index]) {
            budget::spend(150);
            let gap = self.conditions.distance(facet.constraint.poly) * self.conditions.distance(facet.multiplier);
            if best.is_none_or(|(widest, _)| gap > widest) {
                best = Some((gap, index));
            }
        }
        best.map(|(_, index)| index)
    }

    fn make_tight(&mut self, facet: usize) -> Limited<()> {
        let equation = on_all(&self.facets[facet].slack, &self.equations)?;
        let conditions = self.conditions.depth();
        self.decisions.push(Decision { facet, is_tight: true, conditions, equations: self.equations.len() });
        self.conditions.assume(Constraint { poly: self.facets[facet].constraint.poly, signs: Signs::EQ });
        match self.vars.iter().find(|&&var| equation.degree(var) > 0) {
            Some(&var) => self.equations.push(Solved { equation, var }),
            None if equation.is_zero() => {}
            // The face lies over a hyperplane, or is empty.
            None => self.backtrack(),
        }
        Ok(())
    }

    /// Makes the last tight facet loose.
    fn backtrack(&mut self) {
        while let Some(decision) = self.decisions.pop() {
            if decision.is_tight {
                let Facet { constraint, multiplier, .. } = self.facets[decision.facet];
                self.equations.truncate(decision.equations);
                self.conditions.retract(decision.conditions);
                self.conditions.assume(Constraint { signs: constraint.signs & Signs::NE, ..constraint });
                self.conditions.assume(Constraint { poly: multiplier, signs: Signs::EQ });
                self.decisions.push(Decision { is_tight: false, ..decision });
                return;
            }
        }
        self.is_done = true;
    }

    /// The stationary point of the face that is decided, if the polynomial is strictly concave there.
    fn piece(&self) -> Limited<Option<Piece>> {
        let graph = self.graph;
        let mut equations = self.equations.clone();
        let mut value = on_all(&self.poly, &equations)?;
        for &var in self.vars.iter().filter(|&&var| self.equations.iter().all(|solved| solved.var != var)) {
            if curvature(&value, var) != Sign::Negative {
                return Ok(None);
            }
            let equation = value.derivative(var);
            value = on_solution(&value, &equation, var)?;
            equations.push(Solved { equation, var });
        }
        let mut region = Conjunction::default();
        for decision in self.decisions.iter().filter(|decision| !decision.is_tight) {
            region.add(graph, graph.compare(on_all(&self.facets[decision.facet].slack, &equations)?, Signs::GE));
        }
        region.tighten(graph.store())?;
        Ok(Some(Piece { edges: region.constraints, value }))
    }
}

fn on_all(poly: &Poly, equations: &[Solved]) -> Limited<Poly> {
    equations.iter().try_fold(poly.clone(), |rest, solved| on_solution(&rest, &solved.equation, solved.var))
}

/// The sign of the coefficient of a variable's square in a quadratic polynomial.
fn curvature(poly: &Poly, var: Var) -> Sign {
    let square = poly.terms().iter().find(|term| term.monomial.degree(var) == 2);
    square.map_or(Sign::Zero, |term| term.coefficient.sign())
}

/// The greatest dimension of a space in `vars` on which a quadratic polynomial is strictly concave. By Sylvester's
/// law of inertia, it is the number of negative squares that completing them gives.
fn concave_dimension(poly: &Poly, vars: &[Var]) -> Limited<usize> {
    let mut rest = poly.clone();
    let mut count = 0;
    loop {
        budget::step(5 * vars.len() * rest.terms().len())?;
        if let Some(&var) = vars.iter().find(|&&var| curvature(&rest, var) != Sign::Zero) {
            count += usize::from(curvature(&rest, var) == Sign::Negative);
            rest = on_solution(&rest, &rest.derivative(var), var)?;
            continue;
        }
        let product = rest.terms().iter().find_map(|term| match term.monomial.powers() {
            [first, second] if vars.contains(&first.var) && vars.contains(&second.var) => Some([first.var, second.var]),
            _ => None,
        });
        let Some([first, second]) = product else { return Ok(count) };
        // A shear turns the product into one with a square.
        rest = rest.substitute(first, &(&Poly::var(first) + &Poly::var(second)), &Poly::constant(1))?;
    }
}
