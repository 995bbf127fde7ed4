//! Shrinking quantifiers from the inside out: miniscoping, solving equations, and virtual substitution.

use super::substitution::Elimination;
use crate::algebra::{Monomial, Poly, Power, Signs, Term, Var};
use crate::budget::{self, Limited};
use crate::formula::{Atom, Formula, Graph, Node};
use crate::simplify::{Boldness, Facts, Reduced, in_context, independent_parts};
use rustc_hash::FxHashMap;

/// How far virtual substitution goes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// It is not used.
    Nothing,
    /// Roots of linear polynomials.
    Linear,
    /// Roots of quadratics too.
    Quadratic,
}

/// Past this many variables in a block, the first one that can be eliminated is.
const CHOICE_LIMIT: usize = 12;

struct Reducer<'g> {
    graph: &'g Graph,
    reach: Reach,
    done: FxHashMap<Formula, Formula>,
}

/// An equivalent formula with fewer and narrower quantifiers.
pub fn reduce_quantifiers(graph: &Graph, formula: Formula, reach: Reach) -> Limited<Formula> {
    let simplified = |formula: Formula| in_context(&mut Facts::new(graph), formula);
    simplified(Reducer { graph, reach, done: FxHashMap::default() }.visit(simplified(formula)?)?)
}

impl Reducer<'_> {
    fn visit(&mut self, formula: Formula) -> Limited<Formula> {
        budget::step(40)?;
        let (graph, node) = (self.graph, formula.positive());
        if let Some(known) = self.done.get(&node) {
            return Ok(known.negated_if(formula.is_negated()));
        }
        let result = budget::deep(|| match graph.node(node) {
            Node::Atom(_) => Ok(node),
            Node::And(parts) => Ok(graph.and(parts.iter().map(|&part| self.visit(part)).collect::<Limited<Vec<_>>>()?)),
            Node::Exists(vars, body) => {
                // Inner existentials join this block, so that any of its variables may go first.
                let (opened, mut vars) = (super::without_outer_existentials(graph, *body)?, vars.to_vec());
                vars.extend(graph.free_vars(opened).iter().filter(|&&var| !graph.mentions(*body, var)));
                vars.sort_unstable();
                let body = self.visit(opened)?;
                self.block(&vars, body)
            }
        })?;
        self.done.insert(node, result);
        Ok(result.negated_if(formula.is_negated()))
    }

    /// A formula for some values of the ascending `vars` satisfying `body`.
    fn block(&mut self, vars: &[Var], body: Formula) -> Limited<Formula> {
        let graph = self.graph;
        let is_bound = |var: Var| vars.binary_search(&var).is_ok();
        let bound_in = |formula: Formula| {
            graph.free_vars(formula).iter().copied().filter(|&var| is_bound(var)).collect::<Vec<Var>>()
        };
        let boldness = if self.reach == Reach::Nothing { Boldness::Careful } else { Boldness::Bold };
        let body = Reduced::unchanged(body).simplified(graph, boldness, &is_bound)?.formula;
        let (mut results, mut facts) = (Vec::new(), Facts::new(graph));
        let (free, parts): (Vec<Formula>, Vec<Formula>) =
            independent_parts(graph, body, is_bound).into_iter().partition(|&part| bound_in(part).is_empty());
        facts.assume_conjuncts(graph.and(free.iter().copied()));
        for part in parts {
            let (own, mut cases) = (bound_in(part), graph.disjuncts(part));
            if cases.len() == 1 {
                let Some(split) = self.split(&own, part)? else {
                    results.push(graph.exists(&own, part));
                    continue;
                };
                cases = split;
            }
            let mut alternatives = Vec::new();
            for case in cases {
                if alternatives.last() != Some(&Formula::TRUE) {
                    let case = in_context(&mut facts, case)?;
                    alternatives.push(budget::deep(|| self.block(&own, case))?);
                }
            }
            results.push(graph.or(alternatives));
        }
        Ok(graph.and(free.into_iter().chain(results)))
    }

    /// Simpler cases for a conjunction whose parts all hang together, if there are any.
    fn split(&self, vars: &[Var], body: Formula) -> Limited<Option<Vec<Formula>>> {
        let graph = self.graph;
        if self.reach == Reach::Nothing {
            return Ok(None);
        }
        if let Some(&boolean) = vars.iter().find(|&&var| graph.is_bool(var)) {
            let poly = graph.store().intern(Poly::var(boolean));
            let case = |truth: bool| graph.rewrite(body, |atom| Ok((atom.poly() == poly).then_some(truth.into())));
            return Ok(Some(vec![case(false)?, case(true)?]));
        }
        let mut plans = Vec::new();
        for &var in vars {
            if plans.is_empty() || vars.len() <= CHOICE_LIMIT {
                if let Some(lowered) = with_lower_degree(graph, body, var)? {
                    return Ok(Some(vec![lowered]));
                }
                plans.extend(
                    Elimination::plan(graph, body, var)?
                        .filter(|plan| plan.degree == 1 || self.reach == Reach::Quadratic),
                );
            }
        }
        if let Some(plan) = plans.iter().min_by_key(|plan| (plan.degree, plan.width())) {
            return plan.cases().map(Some);
        }
        // A case of a disjunction may have an equation, or lack the polynomials of high degree.
        let conjuncts = graph.conjuncts(body);
        let is_equation = |&part: &Formula| graph.is_equation(part);
        let forks: Vec<Formula> = conjuncts.iter().copied().filter(|&part| graph.disjuncts(part).len() > 1).collect();
        let fork = forks
            .iter()
            .find(|&&fork| graph.disjuncts(fork).iter().all(|&case| graph.conjuncts(case).iter().any(is_equation)));
        let Some(&fork) = fork.or(forks.first().filter(|_| forks.len() == 1)) else { return Ok(None) };
        let rest = graph.and(conjuncts.into_iter().filter(|&part| part != fork));
        Ok(Some(graph.disjuncts(fork).into_iter().map(|case| graph.and([rest, case])).collect()))
    }
}

/// If all exponents of a variable share a divisor, the formula about that power in its place.
fn with_lower_degree(graph: &Graph, formula: Formula, var: Var) -> Limited<Option<Formula>> {
    let (store, mut divisor) = (graph.store(), 0);
    for atom in graph.atoms(formula).filter(|atom| store.degree(atom.poly(), var) > 0) {
        let exponents = store.poly(atom.poly()).terms().iter().map(|term| term.monomial.degree(var));
        divisor = if matches!(atom, Atom::Root(_)) { 1 } else { exponents.fold(divisor, num_integer::gcd) };
    }
    if divisor < 2 {
        return Ok(None);
    }
    let lower = |term: &Term| {
        let powers = term
            .monomial
            .powers()
            .iter()
            .map(|&p| if p.var == var { Power { var, exponent: p.exponent / divisor } } else { p });
        Term { monomial: Monomial::from_descending(powers), coefficient: term.coefficient.clone() }
    };
    let lowered = graph.rewrite(formula, |atom| {
        Ok(Some(graph.with_poly(
            atom,
            Poly::from_terms(store.poly(atom.poly()).terms().iter().map(lower).collect()),
            |same| same,
        )))
    })?;
    Ok(Some(graph.and([lowered, graph.compare(Poly::var(var), if divisor % 2 == 0 { Signs::GE } else { Signs::ANY })])))
}
