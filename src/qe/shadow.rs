//! Projecting a conjunction by linear methods: Gauss for equations and Fourier and Motzkin for inequalities, with the
//! simplex to remove what is redundant. Unlike virtual substitution, they make no cases.

use crate::algebra::{Poly, Sign, Signs, Store, Var};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Constraint, Formula, Graph};
use crate::linear::Polyhedron;
use crate::sorting::Arrange;

/// The parts of a conjunction.
#[derive(Clone, Default)]
pub struct Conjunction {
    /// Those that are constraints on real variables.
    pub constraints: Vec<Constraint>,
    /// The others. It has just false if it is found to have no solution.
    pub others: Vec<Formula>,
}

/// The sign of the coefficient of a variable, if the polynomial is a number times it plus something without it.
pub fn slope(poly: &Poly, var: Var) -> Option<Sign> {
    budget::spend(10 * poly.terms().len());
    let mut terms = poly.terms().iter().filter(|term| term.monomial.degree(var) > 0);
    match (terms.next(), terms.next()) {
        (None, _) => Some(Sign::Zero),
        (Some(only), None) if only.monomial.as_var().is_some() => Some(only.coefficient.sign()),
        _ => None,
    }
}

/// A positive multiple of `poly` where `equation` is zero, without a variable in which the equation has a [`slope`].
pub fn on_solution(poly: &Poly, equation: &Poly, var: Var) -> Limited<Poly> {
    if poly.degree(var) == 0 {
        return Ok(poly.clone());
    }
    let parts = equation.coefficients(var);
    let value = if parts[1].leading_sign() == Sign::Positive {
        poly.substitute(var, &-&parts[0], &parts[1])?
    } else {
        poly.substitute(var, &parts[0], &-&parts[1])?
    };
    Ok(value.primitive())
}

/// The constraints that have a variable, where each has a [`slope`] in it.
#[derive(Default)]
struct Bounds {
    lower: Vec<Constraint>,
    upper: Vec<Constraint>,
}

impl Conjunction {
    /// The parts of a formula.
    pub fn of(graph: &Graph, formula: Formula) -> Conjunction {
        let mut conjunction = Conjunction::default();
        conjunction.add(graph, formula);
        conjunction
    }

    /// Adds the parts of a formula.
    pub fn add(&mut self, graph: &Graph, formula: Formula) {
        for part in graph.conjuncts(formula) {
            match graph.as_constraint(part) {
                Some(constraint) if graph.as_boolean(part).is_none() => self.constraints.push(constraint),
                _ => self.others.push(part),
            }
        }
    }

    /// The conjunction as a formula.
    pub fn formula(&self, graph: &Graph) -> Formula {
        let constraints = self.constraints.iter().map(|own| graph.constrain(own.poly, own.signs));
        graph.and(constraints.chain(self.others.iter().copied()))
    }

    /// Makes equations of the inequalities that are tight everywhere, and drops the constraints that others imply.
    pub fn tighten(&mut self, store: &Store) -> Limited<()> {
        let mut polyhedron = Polyhedron::new(store);
        for &constraint in &self.constraints {
            polyhedron.assume(constraint);
        }
        if self.others.contains(&Formula::FALSE) || polyhedron.is_empty()? {
            *self = Conjunction { constraints: Vec::new(), others: vec![Formula::FALSE] };
            return Ok(());
        }
        let is_weak = |constraint: &Constraint| matches!(constraint.signs, Signs::LE | Signs::GE);
        let strict = |constraint: &Constraint| Constraint { signs: constraint.signs & Signs::NE, ..*constraint };
        if polyhedron.excludes(self.constraints.iter().filter(|own| is_weak(own)).map(strict))? {
            for constraint in &mut self.constraints {
                if is_weak(constraint) && polyhedron.excludes([strict(constraint)])? {
                    constraint.signs = Signs::EQ;
                }
            }
        }
        // Of two that say the same, an equation stays, or else the simpler one.
        self.constraints.arrange_by_key(|own| {
            let size = (store.total_degree(own.poly), store.poly(own.poly).terms().len());
            (own.signs == Signs::EQ, std::cmp::Reverse(size), own.poly, own.signs)
        });
        self.constraints.dedup();
        polyhedron.retract(0);
        self.constraints = polyhedron.irredundant(&self.constraints)?;
        Ok(())
    }

    /// The simplest equation that has a [`slope`] in a variable, which is not zero.
    fn definition(&self, store: &Store, var: Var) -> Option<Constraint> {
        let defines = |own: &Constraint| {
            own.signs == Signs::EQ && slope(store.poly(own.poly), var).is_some_and(|sign| sign != Sign::Zero)
        };
        self.constraints.iter().copied().filter(defines).min_by_key(|own| store.complexity(own.poly, var))
    }

    /// Puts the solution of an equation with a [`slope`] into all constraints, which makes that one true.
    pub fn substitute(&mut self, graph: &Graph, definition: Constraint, var: Var) -> Limited<()> {
        let store = graph.store();
        for constraint in std::mem::take(&mut self.constraints) {
            if store.degree(constraint.poly, var) == 0 {
                self.constraints.push(constraint);
            } else {
                let value = on_solution(store.poly(constraint.poly), store.poly(definition.poly), var)?;
                self.add(graph, graph.compare(value, constraint.signs));
            }
        }
        Ok(())
    }

    /// `None` unless the constraints on a variable are all inequalities with a [`slope`] in it.
    fn bounds(&self, store: &Store, var: Var) -> Option<Bounds> {
        let mut bounds = Bounds::default();
        for &constraint in self.constraints.iter().filter(|own| store.degree(own.poly, var) > 0) {
            match (constraint.signs & Signs::NE) * slope(store.poly(constraint.poly), var)?.into() {
                Signs::GT => bounds.lower.push(constraint),
                Signs::LT => bounds.upper.push(constraint),
                _ => return None,
            }
        }
        Some(bounds)
    }

    /// The number of constraints that eliminating a variable adds; `None` if that takes more than linear methods.
    fn growth(&self, graph: &Graph, var: Var) -> Option<isize> {
        let store = graph.store();
        if self.others.iter().any(|&other| graph.mentions(other, var)) {
            return None;
        }
        if self.definition(store, var).is_some_and(|definition| store.total_degree(definition.poly) == 1) {
            return Some(isize::MIN);
        }
        let Bounds { lower, upper } = self.bounds(store, var)?;
        Some((lower.len() * upper.len()) as isize - (lower.len() + upper.len()) as isize)
    }

    /// Replaces the constraints by those under which a variable has a value. They must allow linear methods for it,
    /// as linear constraints other than `!=` do.
    fn eliminate(&mut self, graph: &Graph, var: Var) -> Limited<()> {
        let store = graph.store();
        if let Some(definition) = self.definition(store, var) {
            return self.substitute(graph, definition, var);
        }
        let bounds = self.bounds(store, var).ok_or_else(|| Stop::impossible("a variable is not linear"))?;
        self.constraints.retain(|own| store.degree(own.poly, var) == 0);
        for lower in &bounds.lower {
            for &upper in &bounds.upper {
                let (poly, signs) = lower.eliminated_with(upper, var, store, |slope| Ok(slope.leading_sign()))?;
                self.add(graph, graph.compare(poly, signs));
            }
        }
        self.tighten(store)
    }
}

/// A formula that holds for some values of `vars` exactly where `body` does, without those of them that linear
/// methods can remove.
pub fn shadow(graph: &Graph, vars: &[Var], body: Formula) -> Limited<Formula> {
    let mut conjunction = Conjunction::of(graph, body);
    conjunction.tighten(graph.store())?;
    let mut open = vars.to_vec();
    loop {
        budget::step(10 * open.len() * conjunction.constraints.len())?;
        let costs = open.iter().enumerate().filter_map(|(place, &var)| Some((conjunction.growth(graph, var)?, place)));
        let Some((_, place)) = costs.min() else { return Ok(conjunction.formula(graph)) };
        conjunction.eliminate(graph, open.remove(place))?;
    }
}
