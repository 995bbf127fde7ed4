//! A formula as alternatives, each of which is a system of inequalities.

use crate::algebra::{Poly, PolyId, Sign, Signs, Var};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Atom, Constraint, Formula, Graph};
use crate::linear::LinearSearch;
use std::collections::BTreeMap;

/// A polynomial is not negative.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Inequality {
    /// The polynomial.
    pub poly: Poly,
    /// Whether it is not zero either.
    pub is_strict: bool,
}

impl Inequality {
    /// A polynomial is positive or zero.
    pub fn weak(poly: Poly) -> Inequality {
        Inequality { poly, is_strict: false }
    }

    /// The inequality as a formula.
    pub fn formula(&self, graph: &Graph) -> Formula {
        graph.compare(self.poly.clone(), if self.is_strict { Signs::GT } else { Signs::GE })
    }
}

/// A conjunction of inequalities in some bound variables. All other variables are unknowns.
#[derive(Default)]
pub struct System {
    /// Those without unknowns.
    pub known: Vec<Inequality>,
    /// Those with both kinds of variable.
    pub open: Vec<Inequality>,
    /// Those without bound variables.
    pub guards: Vec<Inequality>,
}

impl System {
    /// Systems of which one has a solution in `bound` exactly if the formula has. It gives up if they are too many.
    pub fn alternatives(graph: &Graph, formula: Formula, bound: &[Var]) -> Limited<Vec<System>> {
        // An equation becomes two inequalities, so that its negation becomes two alternatives.
        let without_equations = graph.rewrite(formula, |atom| match atom {
            Atom::Sign(Constraint { poly, signs: Signs::EQ }) => {
                Ok(Some(graph.and([graph.constrain(poly, Signs::GE), graph.constrain(poly, Signs::LE)])))
            }
            _ => Ok(None),
        })?;
        let mut systems = Vec::new();
        for cube in graph.disjuncts(graph.disjunctive_form(without_equations)) {
            let mut relations: BTreeMap<PolyId, Signs> = BTreeMap::new();
            for literal in graph.conjuncts(cube) {
                let Constraint { poly, signs } = graph.as_constraint(literal).ok_or(Stop::GaveUp)?;
                relations.entry(poly).and_modify(|earlier| *earlier = *earlier & signs).or_insert(signs);
            }
            if relations.values().all(|&signs| signs != Signs::NONE) {
                let relations = relations
                    .into_iter()
                    .map(|(poly, signs)| Relation { poly: graph.store().poly(poly).clone(), signs });
                systems.push(System::sorted(without_solved(relations.collect(), bound)?, bound));
            }
        }
        Ok(systems)
    }

    fn sorted(relations: Vec<Relation>, bound: &[Var]) -> System {
        let mut system = System::default();
        for Relation { poly, signs } in relations {
            let vars = poly.vars();
            let group = match vars.iter().filter(|var| bound.contains(var)).count() {
                0 => &mut system.guards,
                count if count == vars.len() => &mut system.known,
                _ => &mut system.open,
            };
            let is_strict = !signs.contains(Sign::Zero);
            if !signs.contains(Sign::Positive) {
                group.push(Inequality { poly: -&poly, is_strict });
            }
            if !signs.contains(Sign::Negative) {
                group.push(Inequality { poly, is_strict });
            }
        }
        system.known.sort_unstable();
        system.known.dedup();
        system
    }

    /// Drops the known inequalities that are combinations of the others. Their products would add nothing.
    pub fn drop_implied(&mut self, graph: &Graph) -> Limited<()> {
        for place in (0..self.known.len()).rev() {
            let literals =
                self.known.iter().enumerate().map(|(own, known)| known.formula(graph).negated_if(own == place));
            if !LinearSearch::new(graph, graph.and(literals)).solve()? {
                self.known.remove(place);
            }
        }
        Ok(())
    }

    /// The greatest degree of a term in the bound variables.
    pub fn degree(&self, bound: &[Var]) -> u32 {
        let terms = self.known.iter().chain(&self.open).flat_map(|inequality| inequality.poly.terms());
        terms.map(|term| bound.iter().map(|&var| term.monomial.degree(var)).sum()).max().unwrap_or(0)
    }

    /// The bound variables that occur.
    pub fn vars(&self, bound: &[Var]) -> Vec<Var> {
        let occurs = |var: &Var| self.known.iter().chain(&self.open).any(|inequality| inequality.poly.degree(*var) > 0);
        bound.iter().copied().filter(occurs).collect()
    }
}

struct Relation {
    poly: Poly,
    signs: Signs,
}

impl Relation {
    /// A variable with a constant slope, if this is an equation without unknowns.
    fn solvable_var(&self, bound: &[Var]) -> Option<Var> {
        if self.signs != Signs::EQ || !self.poly.vars().iter().all(|var| bound.contains(var)) {
            return None;
        }
        let terms = self.poly.terms();
        let occurs_once = |var: &Var| terms.iter().filter(|term| term.monomial.degree(*var) > 0).count() == 1;
        terms.iter().filter_map(|term| term.monomial.as_var()).find(occurs_once)
    }
}

/// Solves equations for bound variables. Each that goes saves many products.
fn without_solved(mut relations: Vec<Relation>, bound: &[Var]) -> Limited<Vec<Relation>> {
    loop {
        budget::step(200 * relations.len())?;
        let mut solvable =
            relations.iter().enumerate().filter_map(|(place, relation)| Some((place, relation.solvable_var(bound)?)));
        let Some((place, var)) = solvable.next() else { return Ok(relations) };
        let mut coefficients = relations.remove(place).poly.coefficients(var);
        // A positive denominator can be cleared without a change of sign.
        if coefficients[1].leading_sign() == Sign::Negative {
            coefficients = coefficients.iter().map(|coefficient| -coefficient).collect();
        }
        for relation in &mut relations {
            relation.poly = relation.poly.substitute(var, &-&coefficients[0], &coefficients[1])?.primitive();
        }
    }
}
