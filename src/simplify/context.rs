//! Simplifying each part of a formula under the constraints beside it (Dolzmann and Sturm, 1997).

use super::{Facts, atoms};
use crate::algebra::{PolyId, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Constraint, Formula, Graph, Node};
use crate::sorting::Arrange;
use rustc_hash::FxHashMap;

/// Shared parts are visited once for each context. That is given up after this many visits for
/// each node, and the rest is simplified under the outermost conjunction's constraints alone.
const VISITS_PER_NODE: usize = 4;

/// Further visits for any formula, so that a small one is always simplified in full.
const FREE_VISITS: usize = 2000;
/// This many parts of a conjunction count as one visit, since most are constraints that are never visited.
const CONJUNCTS_PER_VISIT: usize = 8;

struct Simplifier<'f, 'g> {
    facts: &'f mut Facts<'g>,
    /// `None` if there are no contexts below the outermost.
    visits_left: Option<usize>,
    done: FxHashMap<Formula, Formula>,
}

/// A formula that is equivalent to this one where the facts hold.
pub fn in_context(facts: &mut Facts<'_>, formula: Formula) -> Limited<Formula> {
    let graph = facts.graph();
    let visits = VISITS_PER_NODE * graph.occurrences(formula).len() + FREE_VISITS;
    let count = facts.count();
    let mut simplifier = Simplifier { facts, visits_left: Some(visits), done: FxHashMap::default() };
    let nested = simplifier.conjunction(formula)?;
    if simplifier.visits_left != Some(0) {
        return Ok(nested);
    }
    simplifier.facts.retract(count);
    simplifier.visits_left = None;
    simplifier.conjunction(formula)
}

/// Sorts constraints. Bounds on variables come first, since they say most about the rest.
pub fn put_simplest_first(graph: &Graph, constraints: &mut [Formula]) {
    let size = |poly: PolyId| graph.store().degrees(poly).len() + graph.store().total_degree(poly) as usize;
    constraints.arrange_by_key(|&own| graph.as_constraint(own).map(|own| (size(own.poly), own.signs != Signs::EQ)));
}

impl Simplifier<'_, '_> {
    fn visit(&mut self, formula: Formula) -> Limited<Formula> {
        budget::step(40)?;
        let graph = self.facts.graph();
        let node = formula.positive();
        match &mut self.visits_left {
            Some(0) => return Ok(formula),
            Some(left) => *left -= 1,
            None if self.done.contains_key(&node) => return Ok(self.done[&node].negated_if(formula.is_negated())),
            None => {}
        }
        let result = budget::deep(|| match graph.node(node) {
            Node::Atom(atom) => atoms::simplify(self.facts, *atom),
            Node::And(_) if self.visits_left.is_some() => self.conjunction(node),
            Node::And(parts) => Ok(graph.and(parts.iter().map(|&part| self.visit(part)).collect::<Limited<Vec<_>>>()?)),
            Node::Exists(vars, body) => {
                let body = self.visit(*body)?;
                let used: Vec<Var> = vars.iter().copied().filter(|&var| graph.mentions(body, var)).collect();
                Ok(graph.exists(&used, body))
            }
        })?;
        if self.visits_left.is_none() {
            self.done.insert(node, result);
        }
        Ok(result.negated_if(formula.is_negated()))
    }

    /// Each constraint is simplified under the earlier ones, and the other parts under all of them.
    fn conjunction(&mut self, formula: Formula) -> Limited<Formula> {
        let graph = self.facts.graph();
        let outer = self.facts.count();
        let conjuncts = graph.conjuncts(formula);
        if let Some(left) = &mut self.visits_left {
            *left = left.saturating_sub(conjuncts.len() / CONJUNCTS_PER_VISIT);
        }
        let (mut leaves, mut others): (Vec<Formula>, Vec<Formula>) =
            conjuncts.into_iter().partition(|&part| graph.as_constraint(part).is_some());
        put_simplest_first(graph, &mut leaves);
        let mut constraints = Vec::new();
        let mut finished = Vec::new();
        let leaf_count = leaves.len();
        leaves.append(&mut others);
        for (index, part) in leaves.into_iter().enumerate() {
            let simplified = match graph.node(part) {
                Node::Atom(atom) if index < leaf_count => {
                    atoms::simplify(self.facts, *atom)?.negated_if(part.is_negated())
                }
                _ => self.visit(part)?,
            };
            for piece in graph.conjuncts(simplified) {
                match graph.as_constraint(piece) {
                    Some(constraint) => {
                        self.facts.assume(constraint);
                        constraints.push(constraint);
                    }
                    None => finished.push(piece),
                }
            }
            if simplified == Formula::FALSE {
                break;
            }
        }
        self.facts.retract(outer);
        finished.extend(self.without_redundancy(constraints));
        Ok(graph.and(finished))
    }

    /// Joins the constraints on one polynomial, and drops those that later ones imply.
    fn without_redundancy(&mut self, constraints: Vec<Constraint>) -> Vec<Formula> {
        let graph = self.facts.graph();
        let outer = self.facts.count();
        let mut joined: FxHashMap<PolyId, Signs> = FxHashMap::default();
        for constraint in &constraints {
            let signs = joined.entry(constraint.poly).or_insert(Signs::ANY);
            *signs = *signs & constraint.signs;
        }
        let mut kept = Vec::new();
        for Constraint { poly, .. } in constraints.into_iter().rev() {
            let Some(signs) = joined.remove(&poly) else { continue };
            let known = self.facts.signs(poly);
            if !known.implies(signs) {
                // An equation is worth having even if the context gives half of it.
                let signs = if matches!(signs & known, Signs::EQ | Signs::NONE) { signs & known } else { signs };
                self.facts.assume(Constraint { poly, signs });
                kept.push(graph.constrain(poly, signs));
            }
        }
        self.facts.retract(outer);
        kept
    }
}
