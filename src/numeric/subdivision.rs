//! Halving a bounded box until Bernstein forms show that the formula fails on every piece.

use super::bernstein::Form;
use super::contraction::{Contractor, Sides, is_bound};
use super::{complete, simple_near};
use crate::algebra::{Interval, PolyId, Signs, Var};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Assignment, Atom, Formula, Graph};

/// The most splits on the way to one piece. A search that gets there has met a solution or a tangency.
const DEPTH_LIMIT: usize = 120;
/// The most coefficients of all forms together.
const SIZE_LIMIT: usize = 100_000;
/// The share of a side by which a tested point may leave the centre, in order to be simple.
const CENTRE_LEEWAY: f64 = 0.25;

/// A box that holds all solutions of a formula.
pub struct Hull {
    /// The variables with finite sides, ascending.
    pub bounded: Vec<Var>,
    /// The other variables.
    pub unbounded: Vec<Var>,
    sides: Sides,
}

impl Hull {
    /// The box that contraction finds; `None` if it finds that there is no solution.
    pub fn of(graph: &Graph, formula: Formula) -> Limited<Option<Hull>> {
        let vars = graph.free_vars(formula);
        let mut sides = vec![Interval::ALL; vars.len()];
        if !(Contractor { graph, vars }).tighten(formula, &mut sides)? {
            return Ok(None);
        }
        let mut hull = Hull { bounded: Vec::new(), unbounded: Vec::new(), sides: Sides::new() };
        for (&var, side) in vars.iter().zip(sides) {
            if side.is_finite() {
                hull.bounded.push(var);
                hull.sides.push(side);
            } else {
                hull.unbounded.push(var);
            }
        }
        Ok(Some(hull))
    }
}

/// A part of the box.
struct Piece {
    /// Roughly its sides. They only guide the choice of a point, since the forms are halved exactly.
    sides: Sides,
    /// What is still in doubt on it.
    formula: Formula,
    forms: Vec<(PolyId, Form)>,
    depth: usize,
}

/// The search for one formula. A limit may stop it anywhere.
pub struct Subdivision<'g> {
    graph: &'g Graph,
    formula: Formula,
    vars: Vec<Var>,
    open: Vec<Piece>,
}

impl<'g> Subdivision<'g> {
    /// The search for a formula within its hull. `shadow` follows from the formula, has only the
    /// bounded variables, and has no quantifiers or roots.
    pub fn new(graph: &'g Graph, formula: Formula, hull: &Hull, shadow: Formula) -> Limited<Subdivision<'g>> {
        // The hull is rounded outward, so the bounds would stay in doubt along all its faces.
        let inner = graph.and(graph.conjuncts(shadow).into_iter().filter(|&part| !is_bound(graph, part)));
        let mut forms = Vec::new();
        let mut size = 0;
        for poly in graph.polys(inner) {
            let form = Form::new(graph.store(), poly, &hull.sides, &hull.bounded)?;
            size += form.size();
            if size > SIZE_LIMIT {
                return Err(Stop::GaveUp);
            }
            forms.push((poly, form));
        }
        let whole = Piece { sides: hull.sides.clone(), formula: inner, forms, depth: 0 };
        Ok(Subdivision { graph, formula, vars: hull.bounded.clone(), open: vec![whole] })
    }

    /// A solution, if there is one.
    pub fn solve(&mut self) -> Limited<Option<Assignment>> {
        // A piece leaves the stack only after the last place that may stop, so that a stop loses nothing.
        while let Some(piece) = self.open.last_mut() {
            budget::step(200)?;
            piece.settle(self.graph)?;
            if piece.formula == Formula::FALSE {
                self.open.pop();
                continue;
            }
            if piece.formula == Formula::TRUE || piece.depth == DEPTH_LIMIT {
                let near_centre = |side: &Interval| {
                    simple_near(side.middle(), CENTRE_LEEWAY * side.upper - CENTRE_LEEWAY * side.lower)
                };
                let centre = self.vars.iter().copied().zip(piece.sides.iter().map(near_centre));
                return complete(self.graph, self.formula, centre, &[])?.map(Some).ok_or(Stop::GaveUp);
            }
            let halves = piece.halves();
            self.open.pop();
            self.open.extend(halves);
        }
        Ok(None)
    }
}

impl Piece {
    /// Takes the constraints that have one truth value on the whole piece out of its formula.
    fn settle(&mut self, graph: &Graph) -> Limited<()> {
        if self.forms.iter().all(|(_, form)| form.sign().is_none()) {
            return Ok(());
        }
        self.formula = graph.rewrite(self.formula, |atom| {
            let Atom::Sign(constraint) = atom else { return Ok(None) };
            let sign = self.forms.iter().find(|(poly, _)| *poly == constraint.poly).and_then(|(_, form)| form.sign());
            Ok(sign.map(|sign| Signs::from(sign).implies(constraint.signs).into()))
        })?;
        let in_doubt = graph.polys(self.formula);
        self.forms.retain(|(poly, _)| in_doubt.binary_search(poly).is_ok());
        Ok(())
    }

    /// The two halves along the side on which the polynomials vary most.
    fn halves(&self) -> [Piece; 2] {
        let mut scores = vec![0.0; self.sides.len()];
        for (_, form) in &self.forms {
            form.score(&mut scores);
        }
        let place = (0..scores.len()).max_by(|&a, &b| scores[a].total_cmp(&scores[b])).unwrap_or(0);
        let [mut below, mut above] = [(); 2].map(|()| Piece {
            sides: self.sides.clone(),
            formula: self.formula,
            forms: Vec::with_capacity(self.forms.len()),
            depth: self.depth + 1,
        });
        below.sides[place].upper = self.sides[place].middle();
        above.sides[place].lower = self.sides[place].middle();
        for (poly, form) in &self.forms {
            let [lower, upper] = form.halves(place);
            below.forms.push((*poly, lower));
            above.forms.push((*poly, upper));
        }
        [above, below]
    }
}
