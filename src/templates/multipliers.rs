//! Multipliers: a system has no solution if a combination of its inequalities is the zero polynomial,
//! where no weight is negative and some strict inequality has a positive one. At a solution, that
//! combination would be positive. Comparing coefficients gives constraints without the bound variables.

use super::Template;
use super::products::{Depth, products};
use super::system::{Inequality, System};
use crate::algebra::{Monomial, Poly, Power, Signs, Summand, Var};
use crate::budget::{self, Limited};
use crate::formula::{Formula, Graph};
use crate::linear::LinearSearch;
use std::collections::BTreeMap;

/// The weights that inequalities with unknowns may get. Unknown weights would raise the degree of the condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weights {
    /// 1 for the strict ones, which are the negated conclusions, and 0 for the hypotheses.
    Conclusions,
    /// 0 or 1 for each: an invariant is either used as it stands or not at all.
    Choice,
}

/// A formula without quantifiers, each of whose solutions gives one of the template.
pub fn sufficient_condition(
    graph: &Graph,
    template: &Template<'_>,
    depth: Depth,
    weights: Weights,
) -> Limited<Formula> {
    let mut parts = vec![template.side];
    for universal in &template.universals {
        for mut system in System::alternatives(graph, universal.body, universal.vars)? {
            let guard = graph.and(system.guards.iter().map(|guard| guard.formula(graph)));
            let known = graph.and(system.known.iter().map(|inequality| inequality.formula(graph)));
            if guard == Formula::FALSE || !LinearSearch::new(graph, known).solve()? {
                continue;
            }
            if depth != Depth::Single {
                system.drop_implied(graph)?;
            }
            let mut combination = Combination::new(graph, universal.vars);
            for product in products(&system, universal.vars, depth)? {
                combination.add_freely(&product)?;
            }
            for inequality in &system.open {
                match weights {
                    // The whole combination may be scaled, so a lone weight may as well be 1.
                    _ if system.open.len() == 1 => combination.add_once(inequality)?,
                    Weights::Conclusions if inequality.is_strict => combination.add_once(inequality)?,
                    Weights::Conclusions => {}
                    Weights::Choice => combination.add_at_most_once(inequality)?,
                }
            }
            parts.push(graph.or([!guard, combination.contradiction()?]));
        }
    }
    Ok(graph.and(parts))
}

/// The coefficient of each monomial in the bound variables, as terms in the unknowns and weights.
type Coefficients = BTreeMap<Monomial, Vec<Summand>>;

/// A sum of multiples of inequalities.
struct Combination<'g> {
    graph: &'g Graph,
    bound: &'g [Var],
    sum: Coefficients,
    /// The weights of the strict inequalities.
    strict_weights: Vec<Summand>,
    /// The constraints on the new variables.
    conditions: Vec<Formula>,
}

impl<'g> Combination<'g> {
    fn new(graph: &'g Graph, bound: &'g [Var]) -> Combination<'g> {
        Combination { graph, bound, sum: Coefficients::new(), strict_weights: Vec::new(), conditions: Vec::new() }
    }

    fn fresh(&self) -> Poly {
        Poly::var(self.graph.fresh_var(false))
    }

    fn add(&mut self, inequality: &Inequality, weight: Poly) -> Limited<()> {
        collect(&inequality.poly.mul(&weight)?, self.bound, &mut self.sum)?;
        if inequality.is_strict {
            self.strict_weights.extend(weight.into_terms());
        }
        Ok(())
    }

    fn add_once(&mut self, inequality: &Inequality) -> Limited<()> {
        self.add(inequality, Poly::constant(1))
    }

    fn add_freely(&mut self, inequality: &Inequality) -> Limited<()> {
        let weight = self.fresh();
        self.conditions.push(self.graph.compare(weight.clone(), Signs::GE));
        self.add(inequality, weight)
    }

    /// Each coefficient of the multiple is a new variable. All of those are zero, or all equal the inequality's.
    fn add_at_most_once(&mut self, inequality: &Inequality) -> Limited<()> {
        let graph = self.graph;
        let mut coefficients = Coefficients::new();
        collect(&inequality.poly, self.bound, &mut coefficients)?;
        let mut unused = Vec::new();
        let mut used = Vec::new();
        for (monomial, terms) in coefficients {
            let share = self.fresh();
            unused.push(graph.compare(share.clone(), Signs::EQ));
            used.push(graph.compare(&share - &Poly::from_terms(terms), Signs::EQ));
            self.sum.entry(monomial).or_default().extend(share.into_terms());
        }
        if inequality.is_strict {
            let weight = self.fresh();
            unused.push(graph.compare(weight.clone(), Signs::LE));
            self.strict_weights.extend(weight.into_terms());
        }
        let is_used = graph.boolean(graph.fresh_var(true));
        self.conditions.push(graph.ite(is_used, graph.and(used), graph.and(unused)));
        Ok(())
    }

    /// The condition for the sum to say `0 > 0`.
    fn contradiction(mut self) -> Limited<Formula> {
        let graph = self.graph;
        for terms in self.sum.into_values() {
            budget::step(100 * terms.len())?;
            self.conditions.push(graph.compare(Poly::from_terms(terms), Signs::EQ));
        }
        let strict_weight = Poly::from_terms(self.strict_weights);
        // No weight is negative, so one that is 1 is enough.
        if strict_weight.constant_term().is_zero() {
            self.conditions.push(graph.compare(strict_weight, Signs::GT));
        }
        Ok(graph.and(self.conditions))
    }
}

/// Adds a polynomial to some coefficients.
fn collect(poly: &Poly, bound: &[Var], coefficients: &mut Coefficients) -> Limited<()> {
    for term in poly.terms() {
        budget::step(150)?;
        let (inner, outer): (Vec<Power>, Vec<Power>) =
            term.monomial.powers().iter().partition(|power| bound.contains(&power.var));
        let rest = Summand { monomial: Monomial::from_descending(outer), coefficient: term.coefficient.clone() };
        coefficients.entry(Monomial::from_descending(inner)).or_default().push(rest);
    }
    Ok(())
}
