//! Linear equations in integers, solved by Euclid's algorithm.
//!
//! Branching cannot refute `2x = 2y + 1` and its kin, whose real solutions never end. Substitution
//! can, but only a substitution with whole coefficients keeps the other variables free to be any integers.

use crate::algebra::Signs;
use crate::algebra::{Poly, PolyId, Summand, Var};
use crate::budget::Limited;
use crate::formula::{Atom, Formula, Graph};
use rustc_hash::{FxHashMap, FxHashSet};

/// A longer equation would fill the other constraints with its variables.
const TERM_LIMIT: usize = 8;
/// Past this degree, a power of a sum is too long.
const DEGREE_LIMIT: u32 = 6;

/// Takes one step on each of some independent equations among the conjuncts. The variables that it
/// replaces leave `whole`, and their equations join `definitions`.
pub fn substitute(
    graph: &Graph,
    formula: Formula,
    whole: &mut FxHashSet<Var>,
    definitions: &mut Vec<Formula>,
) -> Limited<Formula> {
    let store = graph.store();
    let mut kept = FxHashSet::default();
    for atom in graph.atoms(formula) {
        let is_root = matches!(atom, Atom::Root(_));
        let powers = store.degrees(atom.poly()).iter();
        kept.extend(powers.filter(|power| is_root || power.exponent > DEGREE_LIMIT).map(|power| power.var));
    }
    let mut values = FxHashMap::<Var, Poly>::default();
    for part in graph.conjuncts(formula).into_iter().filter(|&part| graph.is_equation(part)) {
        let Some(equation) = graph.as_atom(part).map(Atom::poly) else { continue };
        let is_usable = store.total_degree(equation) == 1
            && store.poly(equation).terms().len() <= TERM_LIMIT
            && store.vars(equation).all(|var| whole.contains(&var));
        if !is_usable {
            continue;
        }
        let Some((var, value)) = step(graph, equation, &kept, whole) else { continue };
        kept.extend(value.vars());
        whole.remove(&var);
        definitions.push(graph.compare(&Poly::var(var) - &value, Signs::EQ));
        values.insert(var, value);
    }
    if values.is_empty() {
        return Ok(formula);
    }
    graph.rewrite(formula, |atom| {
        let mut poly: Option<Poly> = None;
        for (var, value) in store.vars(atom.poly()).filter_map(|var| Some((var, values.get(&var)?))) {
            poly = Some(poly.as_ref().unwrap_or(store.poly(atom.poly())).substitute(var, value, &Poly::constant(1))?);
        }
        Ok(poly.map(|poly| graph.with_poly(atom, poly, |same| same)))
    })
}

/// The variable with the least coefficient `a`, and what replaces it. If `a` is 1 or -1, that is the
/// solution. Otherwise it is a new integer, less multiples of the others that bring their coefficients below `a`.
fn step(graph: &Graph, equation: PolyId, kept: &FxHashSet<Var>, whole: &mut FxHashSet<Var>) -> Option<(Var, Poly)> {
    let summands = graph.store().poly(equation).terms();
    let unknowns = || summands.iter().filter_map(|summand| Some((summand.monomial.as_var()?, &summand.coefficient)));
    let least = unknowns().map(|(_, coefficient)| coefficient.abs()).min()?;
    let (var, pivot) = unknowns().find(|(var, coefficient)| coefficient.abs() == least && !kept.contains(var))?;
    let multiple = |summand: &Summand| Summand {
        monomial: summand.monomial.clone(),
        coefficient: -&summand.coefficient.div_floor(pivot),
    };
    let others = summands.iter().filter(|summand| summand.monomial.as_var() != Some(var));
    let value = Poly::from_terms(others.map(multiple).collect());
    if least.is_one() {
        return Some((var, value));
    }
    let fresh = graph.fresh_var(false);
    whole.insert(fresh);
    Some((var, &value + &Poly::var(fresh)))
}
