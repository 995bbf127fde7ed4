//! A conjunction, read as inequalities over free variables and the quotients and radicals that they define.

use super::elementary::are_interchangeable;
use crate::algebra::{Integer, Monomial, Poly, Sign, Signs, Var};
use crate::budget::Limited;
use crate::formula::{Constraint, Formula, Graph};
use crate::sorting::Arrange;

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
    /// The conjunction, which may have further conjuncts.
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

impl System {
    /// `None` if the equations are not triangular. The formula implies the constraints.
    pub(super) fn new(graph: &Graph, formula: Formula, constraints: Vec<Constraint>) -> Option<System> {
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
        equations.arrange_by_key(|equation| (equation.terms().len(), std::cmp::Reverse(equation.top_power())));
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

    /// For each definition, that its lead is zero.
    pub(super) fn zero_leads(&self, graph: &Graph) -> Vec<Formula> {
        self.definitions.iter().map(|definition| graph.compare(definition.lead.clone(), Signs::EQ)).collect()
    }

    /// For each condition, the system where that is the first to hold.
    pub(super) fn cases(&self, graph: &Graph, conditions: Vec<Formula>) -> Vec<Formula> {
        let mut rest = self.formula;
        let mut cases = Vec::new();
        for condition in conditions.into_iter().filter(|&condition| condition != Formula::FALSE) {
            cases.push(graph.and([rest, condition]));
            rest = graph.and([rest, !condition]);
        }
        cases
    }

    /// Cases that cover the solutions at which the lead of a definition is zero.
    pub fn undefined_cases(&self, graph: &Graph) -> Vec<Formula> {
        self.cases(graph, self.zero_leads(graph))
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
