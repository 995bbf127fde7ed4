//! Subtropical search (Fontaine, Ogawa, Sturm and Vu, 2017): along a curve `x = a^n`, a polynomial
//! ends up with the sign of the term whose exponents have the greatest product with `n`.

use super::complete;
use crate::algebra::{Integer, Monomial, Poly, PolyId, Power, Rational, Sign, Signs, Summand, Var};
use crate::budget::{self, Limited};
use crate::cell::Point;
use crate::formula::{Assignment, Constraint, Formula, Graph};
use crate::linear::LinearSearch;
use crate::simplify::Facts;

/// The most terms of each constraint that may be the dominant one.
const CANDIDATE_LIMIT: usize = 60;

struct Hunt<'g> {
    graph: &'g Graph,
    vars: &'g [Var],
    /// The sign that each variable keeps.
    signs: Vec<Sign>,
}

/// A solution of a conjunction of inequalities and at most one equation, if this search finds one.
pub fn subtropical(graph: &Graph, formula: Formula) -> Limited<Option<Assignment>> {
    let constraints: Option<Vec<Constraint>> =
        graph.conjuncts(formula).into_iter().map(|part| graph.as_constraint(part)).collect();
    let (equations, mut inequalities): (Vec<_>, Vec<_>) =
        constraints.into_iter().flatten().partition(|c| c.signs == Signs::EQ);
    inequalities.retain(|constraint| constraint.signs != Signs::NE);
    let (vars, mut facts) = (graph.free_vars(formula), Facts::new(graph));
    facts.assume_conjuncts(formula);
    let signs = vars
        .iter()
        .map(|&var| if facts.var_signs(var).contains(Sign::Positive) { Sign::Positive } else { Sign::Negative });
    let hunt = Hunt { graph, vars, signs: signs.collect() };
    let with = |extra: Option<Constraint>| hunt.find(&inequalities.iter().copied().chain(extra).collect::<Vec<_>>());
    match equations[..] {
        [] => with(None)?.map_or(Ok(None), |point| complete(graph, formula, vars.iter().copied().zip(point), &[])),
        [Constraint { poly, .. }] => {
            let Some(below) = with(Some(Constraint { poly, signs: Signs::LT }))? else { return Ok(None) };
            let Some(above) = with(Some(Constraint { poly, signs: Signs::GT }))? else { return Ok(None) };
            hunt.cross(formula, poly, below, &above)
        }
        _ => Ok(None),
    }
}

impl Hunt<'_> {
    fn place(&self, var: Var) -> usize {
        self.vars.partition_point(|&other| other < var)
    }

    fn term_sign(&self, term: &Summand) -> Sign {
        term.monomial
            .powers()
            .iter()
            .fold(term.coefficient.sign(), |sign, p| sign * self.signs[self.place(p.var)].pow(p.exponent))
    }

    /// The growth of a monomial as a linear form in the direction, whose unknowns reuse the variables.
    fn growth(monomial: &Monomial) -> Poly {
        let term =
            |p: &Power| Summand { monomial: Monomial::power(p.var, 1), coefficient: i64::from(p.exponent).into() };
        Poly::from_descending(monomial.powers().iter().map(term).collect())
    }

    /// A point that satisfies the inequalities strictly. Only those harmful terms that turn out to
    /// dominate are added to the linear problem, since there may be thousands.
    fn find(&self, inequalities: &[Constraint]) -> Limited<Option<Vec<Rational>>> {
        let (graph, mut search) = (self.graph, LinearSearch::new(self.graph, Formula::TRUE));
        let split = |c: &Constraint| {
            graph
                .store()
                .poly(c.poly)
                .terms()
                .iter()
                .partition::<Vec<&Summand>, _>(|t| c.signs.contains(self.term_sign(t)))
        };
        let mut problems = Vec::new();
        for (helpful, harmful) in inequalities.iter().map(split).filter(|(_, harmful)| !harmful.is_empty()) {
            let (level, stride) = (Poly::var(graph.fresh_var(false)), helpful.len().div_ceil(CANDIDATE_LIMIT).max(1));
            let reaches = |term: &&Summand| graph.compare(&Hunt::growth(&term.monomial) - &level, Signs::GE);
            search.assert(
                graph.or(helpful.iter().step_by(if harmful.len() < helpful.len() { stride } else { 1 }).map(reaches)),
            );
            problems.push((&level - &Poly::constant(1), helpful, harmful));
        }
        while search.solve()? {
            let direction: Vec<Rational> =
                self.vars.iter().map(|&var| search.value(&Monomial::power(var, 1)).unwrap_or_default()).collect();
            let speeds: Vec<f64> = direction.iter().map(Rational::approximate).collect();
            let speed = |term: &Summand| {
                term.monomial.powers().iter().map(|p| f64::from(p.exponent) * speeds[self.place(p.var)]).sum::<f64>()
            };
            let mut cuts = Vec::new();
            for (ceiling, helpful, harmful) in &problems {
                budget::step(40 * (helpful.len() + harmful.len()))?;
                let best = helpful.iter().map(|term| speed(term)).fold(f64::MIN, f64::max);
                let worst = harmful.iter().map(|term| (speed(term), term)).max_by(|a, b| a.0.total_cmp(&b.0));
                cuts.extend(
                    worst
                        .filter(|(speed, _)| *speed > best - 0.5)
                        .map(|(_, term)| graph.compare(&Hunt::growth(&term.monomial) - ceiling, Signs::LE)),
                );
            }
            if cuts.is_empty() {
                return self.follow(&speeds, inequalities);
            }
            search.assert(graph.and(cuts));
        }
        Ok(None)
    }

    /// Goes out along the curve until the inequalities hold.
    fn follow(&self, speeds: &[f64], inequalities: &[Constraint]) -> Limited<Option<Vec<Rational>>> {
        for distance in (0..10).map(|doublings| f64::from(1 << doublings)) {
            let unit = |sign: Sign| Integer::from(if sign == Sign::Negative { -1 } else { 1 });
            let coordinate = |(speed, &sign): (&f64, &Sign)| {
                Rational::dyadic(&unit(sign), (speed * distance).clamp(-1e4, 1e4).round() as i64)
            };
            let values: Vec<Rational> = speeds.iter().zip(&self.signs).map(coordinate).collect();
            let mut point = self.point(&values)?;
            if inequalities
                .iter()
                .try_fold(true, |all, c| Ok(all && (c.signs & Signs::NE).contains(point.sign(c.poly)?)))?
            {
                return Ok(Some(values));
            }
        }
        Ok(None)
    }

    fn point(&self, values: &[Rational]) -> Limited<Point<'_>> {
        let mut point = Point::new(self.graph.store());
        self.vars.iter().zip(values).try_for_each(|(&var, value)| point.push(var, &value.clone().into()))?;
        Ok(point)
    }

    /// Walks from a negative point to a positive one, one coordinate at a time, and solves for the
    /// coordinate at which the sign changes.
    fn cross(
        &self,
        formula: Formula,
        poly: PolyId,
        mut values: Vec<Rational>,
        positive: &[Rational],
    ) -> Limited<Option<Assignment>> {
        for place in 0..values.len() {
            values[place] = positive[place].clone();
            if self.point(&values)?.sign(poly)? != Sign::Negative {
                let others = self.vars.iter().copied().zip(values).filter(|(var, _)| *var != self.vars[place]);
                return complete(self.graph, formula, others, &[]);
            }
        }
        Ok(None)
    }
}
