//! The faces of a moving polytope on which a quadratic polynomial can be greatest.
//!
//! Among the greatest points over one free point, take one on a face of least dimension. It meets the conditions of
//! Karush, Kuhn and Tucker, which are linear once it is known which facets are tight. And the polynomial is strictly
//! concave on that face: along a flat direction one would reach a smaller face. So the point is the only stationary
//! one there, and a linear function of the free variables. The search decides facet after facet, and is cut off
//! where the conditions fail.
//!
//! The free points under the polytope have an interior, and the greatest value is continuous on them. So faces that
//! lie over a hyperplane only are not needed, if the others are taken with their boundaries.

mod ascent;
mod conditions;
mod tableau;

use super::programme::slack;
use super::shadow::{Conjunction, on_solution};
use crate::algebra::{Poly, Sign, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Constraint, Graph};
use conditions::Conditions;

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

/// What is decided about a facet.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Open,
    /// Its slack is zero. This is tried first.
    Tight,
    /// Its slack is positive.
    Loose,
}

/// The status of each facet.
type Face = [Status];

/// The search for the pieces. A limit may stop it anywhere.
pub struct Peaks<'g> {
    graph: &'g Graph,
    vars: Vec<Var>,
    poly: Poly,
    slacks: Vec<Poly>,
    /// The most facets that are not tight on a face where the polynomial is strictly concave.
    most_loose: usize,
    conditions: Conditions<'g>,
    face: Vec<Status>,
    /// The facets that are not open, in the order of their decisions.
    decided: Vec<usize>,
    /// For each decision that has been judged, its facet if that is tight, without the variables of those before it.
    equations: Vec<Option<Solved>>,
    is_done: bool,
    pieces: Vec<Piece>,
}

impl<'g> Peaks<'g> {
    /// The facets are weak linear inequalities that can all be strict at once, and that bound `vars`.
    pub fn new(graph: &'g Graph, vars: &[Var], constraints: &[Constraint], poly: Poly) -> Limited<Peaks<'g>> {
        let slacks: Vec<Poly> = constraints.iter().map(|&constraint| slack(graph, constraint)).collect();
        Ok(Peaks {
            graph,
            vars: vars.to_vec(),
            most_loose: (slacks.len() + concave_dimension(&poly, vars)?).saturating_sub(vars.len()),
            conditions: Conditions::new(graph, vars, constraints, &slacks, &poly)?,
            face: vec![Status::Open; slacks.len()],
            poly,
            slacks,
            decided: Vec::new(),
            equations: Vec::new(),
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
            budget::step(300 + 10 * self.face.len())?;
            let Some(gaps) = self.judge()? else {
                self.backtrack();
                continue;
            };
            // Of equal gaps the first is taken.
            let open = (0..self.face.len()).rev().filter(|&facet| self.face[facet] == Status::Open);
            if let Some(facet) = open.max_by(|&a, &b| gaps[a].total_cmp(&gaps[b])) {
                self.face[facet] = Status::Tight;
                self.decided.push(facet);
            } else {
                let piece = self.piece()?;
                self.pieces.extend(piece);
                self.backtrack();
            }
        }
        budget::log(2, format_args!("a quadratic programme has {} pieces", self.pieces.len()));
        Ok(())
    }

    /// `None` if the face is not needed. Otherwise, how far each facet is from being complementary.
    fn judge(&mut self) -> Limited<Option<Vec<f64>>> {
        if self.face.iter().filter(|&&status| status == Status::Loose).count() > self.most_loose {
            return Ok(None);
        }
        let Some(gaps) = self.conditions.gaps(&self.face, &self.decided)? else { return Ok(None) };
        let Some(&facet) = self.decided.last() else { return Ok(Some(gaps)) };
        self.equations.truncate(self.decided.len() - 1);
        let mut solved = None;
        if self.face[facet] == Status::Tight {
            let equation = on_all(&self.slacks[facet], &self.equations)?;
            match self.vars.iter().find(|&&var| equation.degree(var) > 0) {
                Some(&var) => solved = Some(Solved { equation, var }),
                None if equation.is_zero() => {}
                // The face lies over a hyperplane, or is empty.
                None => return Ok(None),
            }
        }
        self.equations.push(solved);
        Ok(Some(gaps))
    }

    /// Makes the last tight facet loose.
    fn backtrack(&mut self) {
        while let Some(&facet) = self.decided.last() {
            if self.face[facet] == Status::Tight {
                self.face[facet] = Status::Loose;
                return;
            }
            self.face[facet] = Status::Open;
            self.decided.pop();
        }
        self.is_done = true;
    }

    /// The stationary point of the face that is decided, if the polynomial is strictly concave there and the point
    /// can lie in the polytope.
    fn piece(&self) -> Limited<Option<Piece>> {
        let graph = self.graph;
        let mut equations = self.equations.clone();
        let mut value = on_all(&self.poly, &equations)?;
        for &var in self.vars.iter().filter(|&&var| self.equations.iter().flatten().all(|solved| solved.var != var)) {
            if curvature(&value, var) != Sign::Negative {
                return Ok(None);
            }
            let equation = value.derivative(var);
            value = on_solution(&value, &equation, var)?;
            equations.push(Some(Solved { equation, var }));
        }
        let mut region = Conjunction::default();
        for &facet in self.decided.iter().filter(|&&facet| self.face[facet] == Status::Loose) {
            region.add(graph, graph.compare(on_all(&self.slacks[facet], &equations)?, Signs::GE));
        }
        region.tighten(graph.store())?;
        Ok(if region.others.is_empty() { Some(Piece { edges: region.constraints, value }) } else { None })
    }
}

fn on_all(poly: &Poly, equations: &[Option<Solved>]) -> Limited<Poly> {
    equations.iter().flatten().try_fold(poly.clone(), |rest, solved| on_solution(&rest, &solved.equation, solved.var))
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
