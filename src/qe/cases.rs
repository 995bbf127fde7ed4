//! One step on an existential quantifier over a conjunction: cases with fewer variables, lower
//! degrees or more equations.

use super::conics::without_one_conic;
use super::substitution::Elimination;
use super::symmetry::{Position, normal_position};
use crate::algebra::{Monomial, Poly, Power, Signs, Summand, Var};
use crate::budget::{self, Limited};
use crate::formula::{Atom, Formula, Graph};
use crate::sorting::Arrange;

/// How far virtual substitution goes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// It is not used.
    Nothing,
    /// Roots of linear polynomials.
    Linear,
    /// Roots of quadratics too.
    Quadratic,
    /// The same, once the simplex has pruned each case and linear methods have projected it as far as they can.
    Polyhedral,
}

/// Past this many variables in a block, the first one that can be eliminated is.
const CHOICE_LIMIT: usize = 12;
/// The most cases of a linear substitution that still goes before a disjunction of equations.
const NARROW: usize = 3;
/// The least work that trying out another substitution may take.
const TRIAL_WORK: u64 = 100_000;

/// Another substitution may take this many times the work of the first. A slower one seldom gives less.
const TRIAL_RATIO: u64 = 2;

/// Formulas of which one holds for some values of `vars` exactly where `body` does, if there are simpler ones.
pub fn simpler_cases(graph: &Graph, vars: &[Var], body: Formula, reach: Reach) -> Limited<Option<Vec<Formula>>> {
    if reach == Reach::Nothing {
        return Ok(None);
    }
    if let Some(&boolean) = vars.iter().find(|&&var| graph.is_bool(var)) {
        let poly = graph.store().intern(Poly::var(boolean));
        let case =
            |value: Formula| graph.rewrite(body, |atom| Ok(if atom.poly() == poly { Some(value) } else { None }));
        return Ok(Some(vec![case(Formula::FALSE)?, case(Formula::TRUE)?]));
    }
    if let Some(Position { var, values }) = normal_position(graph, vars, body)? {
        return values.iter().map(|&value| with_value(graph, body, var, value)).collect::<Limited<_>>().map(Some);
    }
    if reach >= Reach::Quadratic
        && let Some(simpler) = without_one_conic(graph, vars, body)?
    {
        return Ok(Some(vec![simpler]));
    }
    let mut plans = Vec::new();
    for &var in vars {
        if !plans.is_empty() && vars.len() > CHOICE_LIMIT {
            break;
        }
        if let Some(lowered) = with_lower_degree(graph, body, var)? {
            return Ok(Some(vec![lowered]));
        }
        if let Some(plan) = Elimination::plan(graph, body, var)?
            && (plan.degree == 1 || reach >= Reach::Quadratic)
        {
            plans.push(plan);
        }
    }
    plans.arrange_by_key(|plan| (plan.degree, plan.width()));
    // A case of a disjunction may have an equation, or lack the polynomials of high degree.
    let conjuncts = graph.conjuncts(body);
    let has_equation = |case: Formula| graph.conjuncts(case).into_iter().any(|part| graph.is_equation(part));
    let forks: Vec<Formula> = conjuncts.iter().copied().filter(|&part| graph.disjuncts(part).len() > 1).collect();
    let fork = forks.iter().find(|&&fork| graph.disjuncts(fork).into_iter().all(has_equation));
    if let [first, others @ ..] = &plans[..]
        && (fork.is_none() || (first.degree == 1 && first.width() <= NARROW))
    {
        return smallest_cases(graph, first, others).map(Some);
    }
    let fork = match (fork, &forks[..]) {
        (Some(&fork), _) | (None, &[fork]) => fork,
        _ => return Ok(None),
    };
    let rest = graph.and(conjuncts.into_iter().filter(|&part| part != fork));
    Ok(Some(graph.disjuncts(fork).into_iter().map(|case| graph.and([rest, case])).collect()))
}

/// The cases of the most promising plan, unless another gives smaller polynomials about as quickly.
fn smallest_cases(graph: &Graph, first: &Elimination<'_>, others: &[Elimination<'_>]) -> Limited<Vec<Formula>> {
    let store = graph.store();
    let start = budget::spent();
    let mut best = first.cases()?;
    let work = TRIAL_RATIO * (budget::spent() - start) + TRIAL_WORK;
    let size = |cases: &[Formula]| -> usize {
        let polys = cases.iter().flat_map(|&case| graph.polys(case));
        polys.map(|poly| store.poly(poly).terms().len() * store.total_degree(poly) as usize).sum()
    };
    for other in others {
        // Quadratic roots raise the degrees of the other variables, which the size does not show in full.
        let handicap = (other.degree / first.degree.max(1)).max(1) as usize;
        if let Some(cases) = budget::attempt(work, || other.cases())?
            && handicap * size(&cases) < size(&best)
        {
            best = cases;
        }
    }
    Ok(best)
}

/// A formula without roots, with a number in the place of a variable.
fn with_value(graph: &Graph, formula: Formula, var: Var, value: i64) -> Limited<Formula> {
    graph.rewrite(formula, |atom| {
        let poly = graph.store().poly(atom.poly()).substitute(var, &Poly::constant(value), &Poly::constant(1))?;
        Ok(Some(graph.with_poly(atom, poly, |same| same)))
    })
}

/// If all exponents of a variable share a divisor, the formula about that power in its place.
fn with_lower_degree(graph: &Graph, formula: Formula, var: Var) -> Limited<Option<Formula>> {
    let store = graph.store();
    let mut divisor = 0;
    for atom in graph.atoms(formula).filter(|atom| store.degree(atom.poly(), var) > 0) {
        let exponents = store.poly(atom.poly()).terms().iter().map(|term| term.monomial.degree(var));
        divisor = if matches!(atom, Atom::Root(_)) { 1 } else { exponents.fold(divisor, num_integer::gcd) };
    }
    if divisor < 2 {
        return Ok(None);
    }
    let lower_power =
        |&power: &Power| if power.var == var { Power { var, exponent: power.exponent / divisor } } else { power };
    let lower_term = |term: &Summand| Summand {
        monomial: Monomial::from_descending(term.monomial.powers().iter().map(lower_power)),
        coefficient: term.coefficient.clone(),
    };
    let lowered = graph.rewrite(formula, |atom| {
        let poly = Poly::from_terms(store.poly(atom.poly()).terms().iter().map(lower_term).collect());
        Ok(Some(graph.with_poly(atom, poly, |same| same)))
    })?;
    let signs_of_power = if divisor % 2 == 0 { Signs::GE } else { Signs::ANY };
    Ok(Some(graph.and([lowered, graph.compare(Poly::var(var), signs_of_power)])))
}
