//! Solving equations for variables that they have linearly, and substituting the solutions.

use super::{Facts, Step};
use crate::algebra::{Poly, PolyId, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Atom, Constraint, Formula, Graph};
use rustc_hash::{FxHashMap, FxHashSet};

/// How much a substitution may cost.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Boldness {
    /// No degree rises, and the formula hardly grows.
    Careful,
    /// Degrees may rise and polynomials grow somewhat, since a variable costs cells far more.
    Bold,
}

/// A variable equals a quotient, whose denominator has a sign in `signs` and is not zero.
pub struct Solution {
    /// The numerator.
    pub above: Poly,
    /// The denominator.
    pub below: Poly,
    /// The signs of the denominator.
    pub signs: Signs,
}

impl Solution {
    /// A polynomial that has the sign of `poly` at the solution; if not `keeps_sign`, only its zeros.
    pub fn put_into(&self, poly: &Poly, var: Var, keeps_sign: bool) -> Limited<Poly> {
        let value = poly.substitute(var, &self.above, &self.below)?;
        match self.signs {
            _ if !keeps_sign || poly.degree(var).is_multiple_of(2) => Ok(value),
            Signs::GT => Ok(value),
            Signs::LT => Ok(-&value),
            _ => value.mul(&self.below),
        }
    }
}

/// How a variable is used in the whole formula.
#[derive(Default)]
struct Usage {
    /// How many terms have it, by exponent from 1.
    terms: Vec<usize>,
    /// The greatest total degree of those terms.
    degree: u32,
    polys: usize,
    /// The terms of the polynomials that have it.
    bulk: usize,
    is_in_root: bool,
}

fn usages(graph: &Graph, formula: Formula, candidates: &FxHashSet<Var>) -> FxHashMap<Var, Usage> {
    let (mut usages, mut seen) = (FxHashMap::<Var, Usage>::default(), FxHashSet::default());
    for atom in graph.atoms(formula) {
        let (is_new, terms) = (seen.insert(atom.poly()), graph.store().poly(atom.poly()).terms());
        for var in graph.store().vars(atom.poly()).filter(|var| candidates.contains(var)) {
            let usage = usages.entry(var).or_default();
            usage.is_in_root |= matches!(atom, Atom::Root(_));
            usage.polys += usize::from(is_new);
            usage.bulk += if is_new { terms.len() } else { 0 };
        }
        for term in terms.iter().filter(|_| is_new) {
            budget::spend(20);
            for power in term.monomial.powers() {
                let Some(usage) = usages.get_mut(&power.var) else { continue };
                usage.terms.resize(usage.terms.len().max(power.exponent as usize), 0);
                usage.terms[power.exponent as usize - 1] += 1;
                usage.degree = usage.degree.max(term.monomial.total_degree());
            }
        }
    }
    usages
}

/// An estimate of the terms that solving for a variable adds; `None` if that is too many.
fn growth(graph: &Graph, equation: PolyId, var: Var, usage: &Usage, boldness: Boldness) -> Option<f64> {
    let (store, terms) = (graph.store(), graph.store().poly(equation).terms());
    let with_var = || terms.iter().filter(|term| term.monomial.degree(var) > 0);
    let (below, is_constant) = (with_var().count() as f64, with_var().all(|term| term.monomial.as_var().is_some()));
    let (above, top) = (terms.len() as f64 - below, usage.terms.len() as i32);
    // A power of a sum has this many terms.
    let power = |count: f64, exponent: i32| {
        (1..=exponent).fold(1.0, |terms, k| terms * (count + f64::from(k) - 1.0) / f64::from(k))
    };
    let own = (1..)
        .zip(&usage.terms)
        .map(|(k, &count)| count as f64 * (power(above, k) * power(below, top - k) - 1.0))
        .sum::<f64>();
    let others = (usage.bulk - terms.len()) as f64 * (power(below, top) - 1.0);
    let growth = own + others - below * (above - 1.0) - terms.len() as f64;
    let keeps_degree = above == 0.0 || (is_constant && (store.total_degree(equation) == 1 || usage.degree == 1));
    let is_allowed = match boldness {
        _ if usage.polys == 1 => true,
        _ if terms.len() <= 2 && store.degrees(equation).len() == 1 => true,
        Boldness::Careful => keeps_degree && growth <= if above <= 2.0 { 2.0 * usage.bulk as f64 } else { 8.0 },
        Boldness::Bold => growth <= 300.0 && (keeps_degree || store.total_degree(equation) * top as u32 <= 12),
    };
    is_allowed.then_some(
        growth + if keeps_degree { 0.0 } else { 1000.0 + 10.0 * f64::from(store.total_degree(equation) * top as u32) },
    )
}

/// Substitutes as many independent solutions of the formula's equations as is safe in one pass.
/// The facts must follow from the formula.
pub fn substitute(
    facts: &mut Facts<'_>,
    formula: Formula,
    boldness: Boldness,
    existential: &impl Fn(Var) -> bool,
    steps: &mut Vec<Step>,
) -> Limited<Formula> {
    let (graph, store) = (facts.graph(), facts.graph().store());
    let constraints = graph.conjuncts(formula).into_iter().filter_map(|part| graph.as_constraint(part));
    let linear_vars = |poly: PolyId| {
        store.degrees(poly).iter().filter(|p| p.exponent == 1 && existential(p.var)).map(move |p| (poly, p.var))
    };
    let pairs: Vec<(PolyId, Var)> =
        constraints.filter(|c| c.signs == Signs::EQ).flat_map(|c| linear_vars(c.poly).take(40)).collect();
    if pairs.is_empty() {
        return Ok(formula);
    }
    let usages = usages(graph, formula, &pairs.iter().map(|(_, var)| *var).collect());
    let judge = |(poly, var): (PolyId, Var)| {
        Some((growth(graph, poly, var, usages.get(&var).filter(|usage| !usage.is_in_root)?, boldness)?, poly, var))
    };
    let mut choices: Vec<(f64, PolyId, Var)> = pairs.into_iter().filter_map(judge).collect();
    choices.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut solutions, mut parameters, mut guards) =
        (FxHashMap::<Var, Solution>::default(), FxHashSet::default(), Vec::new());
    for (cost, equation, var) in choices {
        // The estimates of costly substitutions do not hold when they meet in one polynomial.
        if cost > 20.0 && !solutions.is_empty() && (boldness == Boldness::Bold || usages[&var].terms.len() > 1) {
            continue;
        }
        if parameters.contains(&var) || store.vars(equation).any(|other| solutions.contains_key(&other)) {
            continue;
        }
        let Ok([constant, below]) = <[Poly; 2]>::try_from(store.poly(equation).coefficients(var)) else { continue };
        let signs = facts.signs_of(&below)?;
        if signs.implies(Signs::NE) {
            parameters.extend(store.vars(equation));
            guards.push(graph.compare(below.clone(), signs));
            steps.push(Step { var, formula: graph.constrain(equation, Signs::EQ) });
            solutions.insert(var, Solution { above: -&constant, below, signs });
        }
    }
    if solutions.is_empty() {
        return Ok(formula);
    }
    guards.push(graph.rewrite(formula, |atom| {
        let Atom::Sign(Constraint { poly, signs }) = atom else { return Ok(None) };
        let mut result: Option<Poly> = None;
        for (var, solution) in store.vars(poly).filter_map(|var| Some((var, solutions.get(&var)?))) {
            result = Some(solution.put_into(result.as_ref().unwrap_or(store.poly(poly)), var, signs != Signs::EQ)?);
        }
        Ok(result.map(|poly| graph.compare(poly, signs)))
    })?);
    Ok(graph.and(guards))
}
