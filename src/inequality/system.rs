//! A conjunction, read as inequalities over free variables and the quotients and radicals that they define.

use super::elementary::are_interchangeable;
use crate::algebra::{Integer, Monomial, Poly, Sign, Signs, Var};
use crate::budget::Limited;
use crate::formula::{Constraint, Formula, Graph};
use crate::simplify::{Facts, in_context};

/// The most disjunctions that are split. Each quotient or root that may be undefined brings one.
const DISJUNCTION_LIMIT: usize = 6;
/// The most conjuncts. Longer problems are not of the kind that structure decides.
const CONJUNCT_LIMIT: usize = 80;
/// The highest total degree of a constraint, since dense forms are used.
const DEGREE_LIMIT: u32 = 64;
/// One simplification may expose another, as when a sign shows that a divisor is not zero.
const SIMPLIFICATIONS: usize = 3;

/// The equation `lead * var^degree + rest = 0`. If the degree is even, `var` is not negative.
#[derive(Clone)]
pub(super) struct Definition {
    pub var: Var,
    pub degree: u32,
    pub lead: Poly,
    pub rest: Poly,
}

impl Definition {
    /// The equation as a definition of `var`, if it has only one power of that.
    pub fn of(equation: &Poly, var: Var) -> Option<Definition> {
        let mut coefficients = equation.coefficients(var);
        let lead = coefficients.pop()?;
        let (rest, middle) = coefficients.split_first()?;
        let degree = coefficients.len() as u32;
        middle.iter().all(Poly::is_zero).then(|| Definition { var, degree, lead, rest: rest.clone() })
    }

    /// The left side of the equation.
    pub fn poly(&self) -> Poly {
        &self.lead.times_term(&Integer::ONE, &Monomial::power(self.var, self.degree)) + &self.rest
    }
}

/// A conjunction in triangular form.
#[derive(Clone)]
pub struct System {
    /// The conjunction.
    pub(super) formula: Formula,
    /// The variables without a definition, ascending.
    pub(super) base: Vec<Var>,
    /// Each mentions only the base and the variables of those before it.
    pub(super) definitions: Vec<Definition>,
    /// The one equation that is not a definition.
    pub(super) surface: Option<Poly>,
    /// All conjuncts but the equations.
    pub(super) inequalities: Vec<Constraint>,
    /// The variables that an inequality of their own keeps from being negative.
    pub(super) nonnegative: Vec<Var>,
}

/// What a formula turns out to be.
pub enum Reading {
    /// One conjunction.
    System(System),
    /// The disjunction of these.
    Cases(Vec<Formula>),
    /// Nothing that this module is for.
    Unsuited,
}

/// Reads a formula without quantifiers.
pub fn read(graph: &Graph, mut formula: Formula) -> Limited<Reading> {
    if graph.conjuncts(formula).len() > CONJUNCT_LIMIT || !graph.is_plain(formula) {
        return Ok(Reading::Unsuited);
    }
    for _ in 0..SIMPLIFICATIONS {
        formula = in_context(&mut Facts::new(graph), formula)?;
    }
    if formula == Formula::FALSE {
        return Ok(Reading::Cases(Vec::new()));
    }
    let is_too_high = |&poly| graph.store().total_degree(poly) > DEGREE_LIMIT;
    if graph.free_vars(formula).iter().any(|&var| graph.is_bool(var)) || graph.polys(formula).iter().any(is_too_high) {
        return Ok(Reading::Unsuited);
    }
    let (atoms, mut disjunctions): (Vec<Formula>, Vec<Formula>) =
        graph.conjuncts(formula).into_iter().partition(|&part| graph.as_constraint(part).is_some());
    if disjunctions.len() > DISJUNCTION_LIMIT {
        return Ok(Reading::Unsuited);
    }
    if let Some(split) = disjunctions.pop() {
        let rest = graph.and(atoms.into_iter().chain(disjunctions));
        let cases = graph.disjuncts(split).into_iter().map(|case| graph.and([rest, case]));
        return Ok(Reading::Cases(cases.collect()));
    }
    let constraints = atoms.iter().filter_map(|&atom| graph.as_constraint(atom)).collect();
    Ok(System::new(graph, formula, constraints).map_or(Reading::Unsuited, Reading::System))
}

impl System {
    fn new(graph: &Graph, formula: Formula, constraints: Vec<Constraint>) -> Option<System> {
        let store = graph.store();
        let (equations, inequalities): (Vec<Constraint>, Vec<Constraint>) =
            constraints.into_iter().partition(|constraint| constraint.signs == Signs::EQ);
        let nonnegative: Vec<Var> = inequalities
            .iter()
            .filter(|constraint| constraint.signs.implies(Signs::GE))
            .filter_map(|constraint| as_var(store.poly(constraint.poly)))
            .collect();
        let mut equations: Vec<&Poly> = equations.iter().map(|equation| store.poly(equation.poly)).collect();
        // To solve an equation such as a + b + c = 3 for one variable would hide the symmetry.
        let keeps_symmetry = |equation: &Poly, var: Var| {
            equation.vars().into_iter().filter(|&other| are_interchangeable(equation, var, other)).count() < 3
        };
        let mut definitions = peel(&mut equations, &nonnegative, keeps_symmetry);
        equations.sort_by_key(|equation| (equation.terms().len(), std::cmp::Reverse(equation.top_power())));
        let surface = equations.pop().cloned();
        definitions.extend(peel(&mut equations, &nonnegative, |_, _| true));
        if !equations.is_empty() {
            return None;
        }
        definitions.reverse();
        let mut base = graph.free_vars(formula).to_vec();
        base.retain(|&var| definitions.iter().all(|definition| definition.var != var));
        base.sort_unstable();
        Some(System { formula, base, definitions, surface, inequalities, nonnegative })
    }

    /// The polynomial without the variables that are quotients, times powers of their divisors.
    pub(super) fn cleared(&self, poly: &Poly) -> Limited<Poly> {
        let mut cleared = poly.clone();
        for quotient in self.definitions.iter().rev().filter(|definition| definition.degree == 1) {
            cleared = cleared.substitute(quotient.var, &-&quotient.rest, &quotient.lead)?;
        }
        Ok(cleared)
    }

    /// Whether a polynomial has only variables of the base.
    pub(super) fn is_in_base(&self, poly: &Poly) -> bool {
        poly.vars().iter().all(|var| self.base.contains(var))
    }
}

/// Takes out equations that define a variable which no other one mentions, for as long as there are any.
/// Later variables go first, since a term's variable is made after those of its operands.
fn peel(equations: &mut Vec<&Poly>, nonnegative: &[Var], is_wanted: impl Fn(&Poly, Var) -> bool) -> Vec<Definition> {
    let mut definitions = Vec::new();
    loop {
        let mut uses: Vec<(Var, usize)> = Vec::new();
        for (index, equation) in equations.iter().enumerate() {
            uses.extend(equation.vars().into_iter().map(|var| (var, index)));
        }
        uses.sort_unstable();
        let found = uses.chunk_by(|a, b| a.0 == b.0).rev().find_map(|uses| {
            let &[(var, index)] = uses else { return None };
            let definition = Definition::of(equations[index], var)?;
            let is_unique = definition.degree % 2 == 1 || nonnegative.contains(&var);
            (is_unique && is_wanted(equations[index], var)).then_some((index, definition))
        });
        let Some((index, definition)) = found else { return definitions };
        equations.remove(index);
        definitions.push(definition);
    }
}

/// The variable, if the polynomial is a multiple of one.
pub(super) fn as_var(poly: &Poly) -> Option<Var> {
    if let [term] = poly.terms() { term.monomial.as_var() } else { None }
}

/// Whether the terms show that a polynomial has no zero where the variables `positive` are positive.
pub(super) fn is_definite(poly: &Poly, positive: &[Var]) -> bool {
    let sign = poly.leading_sign();
    let mut has_strict_term = false;
    for term in poly.terms() {
        let mut unsigned = term.monomial.powers().iter().filter(|power| !positive.contains(&power.var)).peekable();
        has_strict_term |= unsigned.peek().is_none();
        if term.coefficient.sign() != sign || unsigned.any(|power| power.exponent % 2 == 1) {
            return false;
        }
    }
    sign != Sign::Zero && has_strict_term
}
