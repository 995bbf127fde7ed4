//! Solving equations for variables that they have linearly, and substituting the solutions.

use super::growth::{Boldness, usages};
use super::{Facts, Step};
use crate::algebra::{Poly, PolyId, Signs, Var};
use crate::budget::Limited;
use crate::formula::{Atom, Constraint, Formula, Graph};
use crate::sorting::Arrange;
use rustc_hash::{FxHashMap, FxHashSet};

/// The most variables of one equation that are considered, since judging each reads the whole equation.
const VARS_PER_EQUATION: usize = 40;
/// The greatest cost of a substitution that may always share a pass with others.
const CHEAP: f64 = 20.0;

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
    /// A polynomial that is in `relation` to zero exactly where `poly` is so at the solution.
    pub fn put_into(&self, poly: &Poly, var: Var, relation: Signs) -> Limited<Poly> {
        // This is the value times the denominator to the power of the degree.
        let value = poly.substitute(var, &self.above, &self.below)?;
        match self.signs {
            _ if relation == Signs::EQ || poly.degree(var).is_multiple_of(2) => Ok(value),
            Signs::GT => Ok(value),
            Signs::LT => Ok(-&value),
            _ => value.mul(&self.below),
        }
    }
}

/// An equation, and a variable that it has linearly.
struct Choice {
    equation: PolyId,
    var: Var,
    cost: f64,
    /// The highest exponent of the variable in the formula.
    top: u32,
}

/// The substitutions that are allowed, cheapest first.
fn choices(graph: &Graph, formula: Formula, boldness: Boldness, existential: &dyn Fn(Var) -> bool) -> Vec<Choice> {
    let store = graph.store();
    let mut pairs = Vec::new();
    for part in graph.conjuncts(formula) {
        if let Some(Constraint { poly, signs: Signs::EQ }) = graph.as_constraint(part) {
            let linear = store.degrees(poly).iter().filter(|power| power.exponent == 1 && existential(power.var));
            pairs.extend(linear.take(VARS_PER_EQUATION).map(|power| (poly, power.var)));
        }
    }
    if pairs.is_empty() {
        return Vec::new();
    }
    let usages = usages(graph, formula, &pairs.iter().map(|&(_, var)| var).collect());
    let mut choices = Vec::new();
    for (equation, var) in pairs {
        if let Some(usage) = usages.get(&var)
            && let Some(cost) = usage.cost(store, equation, var, boldness)
        {
            choices.push(Choice { equation, var, cost, top: usage.top() });
        }
    }
    choices.arrange_by(|a, b| a.cost.total_cmp(&b.cost));
    choices
}

/// As many independent solutions of the formula's equations as are safe to substitute in one pass,
/// each with its equation. The facts must follow from the formula.
pub fn solved_equations(
    facts: &mut Facts<'_>,
    formula: Formula,
    boldness: Boldness,
    existential: &dyn Fn(Var) -> bool,
) -> Limited<Vec<(Var, PolyId, Solution)>> {
    let graph = facts.graph();
    let store = graph.store();
    let mut solutions = Vec::new();
    let mut solved = FxHashSet::default();
    let mut parameters = FxHashSet::default();
    for Choice { equation, var, cost, top } in choices(graph, formula, boldness, existential) {
        // The estimates of costly substitutions do not hold when they meet in one polynomial.
        if cost > CHEAP && !solutions.is_empty() && (boldness == Boldness::Bold || top > 1) {
            continue;
        }
        // No solution mentions a solved variable, so they can be put in one after the other.
        if parameters.contains(&var) || store.vars(equation).any(|other| solved.contains(&other)) {
            continue;
        }
        let Ok([constant, below]) = <[Poly; 2]>::try_from(store.poly(equation).coefficients(var)) else { continue };
        let signs = facts.signs_of(&below)?;
        if signs.implies(Signs::NE) {
            parameters.extend(store.vars(equation));
            solved.insert(var);
            solutions.push((var, equation, Solution { above: -&constant, below, signs }));
        }
    }
    Ok(solutions)
}

/// Substitutes the solutions of [`solved_equations`].
pub fn substitute(
    facts: &mut Facts<'_>,
    formula: Formula,
    boldness: Boldness,
    existential: &dyn Fn(Var) -> bool,
    steps: &mut Vec<Step>,
) -> Limited<Formula> {
    let graph = facts.graph();
    let store = graph.store();
    let mut solutions: FxHashMap<Var, Solution> = FxHashMap::default();
    let mut guards = Vec::new();
    for (var, equation, solution) in solved_equations(facts, formula, boldness, existential)? {
        // The constraints that keep the denominator from zero may lose that meaning once it is cleared.
        guards.push(graph.compare(solution.below.clone(), solution.signs));
        steps.push(Step { var, formula: graph.constrain(equation, Signs::EQ) });
        solutions.insert(var, solution);
    }
    if solutions.is_empty() {
        return Ok(formula);
    }
    guards.push(graph.rewrite(formula, |atom| {
        let Atom::Sign(Constraint { poly, signs }) = atom else { return Ok(None) };
        let mut result: Option<Poly> = None;
        for var in store.vars(poly) {
            if let Some(solution) = solutions.get(&var) {
                result = Some(solution.put_into(result.as_ref().unwrap_or(store.poly(poly)), var, signs)?);
            }
        }
        Ok(result.map(|poly| graph.compare(poly, signs)))
    })?);
    Ok(graph.and(guards))
}
