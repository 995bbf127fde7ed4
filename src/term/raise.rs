//! From polynomials and formulas back to terms.

use super::{Op, Term};
use crate::algebra::{self, Integer, Poly, Rational, Sign, Signs, Var};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Formula, Graph, Node};
use crate::sorting::Arrange;
use rustc_hash::FxHashMap;

/// The symbol of each variable.
#[derive(Clone, Default)]
pub struct Names {
    symbols: FxHashMap<Var, Term>,
    /// How powers are written.
    pub powers: Powers,
}

/// How powers are written.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Powers {
    /// With an exponent.
    #[default]
    Exponents,
    /// As products, as plain QF_NRA requires.
    Products,
}

impl FromIterator<(Var, Term)> for Names {
    fn from_iter<I: IntoIterator<Item = (Var, Term)>>(pairs: I) -> Names {
        Names { symbols: pairs.into_iter().collect(), powers: Powers::default() }
    }
}

impl Names {
    /// The symbol of a variable that has one.
    pub fn symbol(&self, var: Var) -> &Term {
        &self.symbols[&var]
    }

    fn product(&self, term: &algebra::Summand, divisor: &Integer) -> Term {
        let coefficient = Rational::new(&term.coefficient, divisor);
        let mut factors = Vec::new();
        for power in term.monomial.powers().iter().rev() {
            let symbol = self.symbol(power.var).clone();
            match power.exponent {
                exponent if exponent == 1 || self.powers == Powers::Products => {
                    factors.extend(std::iter::repeat_n(symbol, exponent as usize))
                }
                exponent => factors.push(Term::new(Op::Pow(exponent), [symbol])),
            }
        }
        let is_negative = coefficient.sign() == Sign::Negative;
        if coefficient.abs() == Rational::ONE && !factors.is_empty() {
            let product = if factors.len() == 1 { factors.swap_remove(0) } else { Term::new(Op::Mul, factors) };
            return if is_negative { Term::new(Op::Neg, [product]) } else { product };
        }
        factors.insert(0, Term::number(coefficient));
        Term::new(Op::Mul, factors)
    }

    /// A polynomial divided by a non-zero integer: high degrees first, but a positive term in front.
    pub fn polynomial(&self, poly: &Poly, divisor: &Integer) -> Term {
        let mut terms: Vec<&algebra::Summand> = poly.terms().iter().rev().collect();
        terms.arrange_by_key(|term| std::cmp::Reverse(term.monomial.total_degree()));
        let positive = terms.iter().position(|term| term.coefficient.sign() == divisor.sign());
        if let Some(front) = positive.and_then(|positive| terms.get_mut(..=positive)) {
            front.rotate_right(1);
        }
        let mut parts: Vec<Term> = terms.into_iter().map(|term| self.product(term, divisor)).collect();
        if parts.len() == 1 { parts.swap_remove(0) } else { Term::new(Op::Add, parts) }
    }

    /// The `index`-th root in `var`; for a linear polynomial, a quotient.
    pub fn root(&self, poly: &Poly, var: Var, index: u32) -> Limited<Term> {
        let whole = |poly: &Poly| self.polynomial(poly, &Integer::ONE);
        match &poly.coefficients(var)[..] {
            [constant, leading] if leading.is_constant() => Ok(self.polynomial(&-constant, &leading.constant_term())),
            [constant, leading] if leading.leading_sign() == Sign::Negative => {
                Ok(Term::new(Op::Div, [whole(constant), whole(&-leading)]))
            }
            [constant, leading] => Ok(Term::new(Op::Div, [whole(&-constant), whole(leading)])),
            _ => Term::binding(Op::Root(index), std::slice::from_ref(self.symbol(var)), &whole(poly)),
        }
    }

    fn constraint(&self, poly: &Poly, signs: Signs) -> Term {
        // People write `x^2 < 2` and `b^2 - 4*c < 0`: the constant on the right, a plus in front.
        let constant = poly.constant_term();
        let rest = poly - &Poly::constant(constant.clone());
        let front = rest.terms().iter().max_by_key(|term| term.monomial.total_degree());
        let is_flipped = front.is_some_and(|term| term.coefficient.sign() == Sign::Negative);
        let unit = Integer::from(if is_flipped { -1 } else { 1 });
        let right = Term::number(&-&constant * &unit);
        Term::compare(&self.polynomial(&rest, &unit), if is_flipped { -signs } else { signs }, &right)
    }

    /// A formula without quantifiers or roots.
    pub fn formula(&self, graph: &Graph, formula: Formula) -> Limited<Term> {
        self.formula_with(graph, formula, &mut FxHashMap::default())
    }

    fn formula_with(&self, graph: &Graph, formula: Formula, done: &mut FxHashMap<Formula, Term>) -> Limited<Term> {
        budget::step(200)?;
        if let Some(known) = done.get(&formula) {
            return Ok(known.clone());
        }
        let term = match (graph.as_boolean(formula), graph.as_constraint(formula), graph.node(formula)) {
            (Some(var), ..) if formula.is_negated() => self.symbol(var).clone().negated(),
            (Some(var), ..) => self.symbol(var).clone(),
            (_, Some(constraint), _) => self.constraint(graph.store().poly(constraint.poly), constraint.signs),
            (.., Node::And(_)) => {
                let (op, parts) = if formula.is_negated() {
                    (Op::Or, graph.disjuncts(formula))
                } else {
                    (Op::And, graph.conjuncts(formula))
                };
                let parts = parts.into_iter().map(|part| budget::deep(|| self.formula_with(graph, part, done)));
                Term::new(op, parts.collect::<Limited<Vec<_>>>()?)
            }
            _ => return Err(Stop::impossible("a plain formula has a root or a quantifier")),
        };
        done.insert(formula, term.clone());
        Ok(term)
    }
}
