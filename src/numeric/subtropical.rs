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

/// A harmful term counts as dominant if it comes this close to the best helpful one. The linear
/// problem asks for a distance of 1, so half of that is safe from rounding.
const LEAST_LEAD: f64 = 0.5;
/// How often the distance along the curve is doubled. Beyond that the numbers are too long to use.
const DOUBLINGS: u32 = 10;
/// The greatest binary exponent of a coordinate, for the same reason.
const EXPONENT_LIMIT: f64 = 1e4;

/// An inequality that some of its terms work against.
struct Contest<'g> {
    /// The growth that no harmful term may exceed. It is 1 less than some helpful term reaches.
    ceiling: Poly,
    helpful: Vec<&'g Summand>,
    harmful: Vec<&'g Summand>,
}

/// The search within one orthant.
struct Orthant<'g> {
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
    let vars = graph.free_vars(formula);
    let mut facts = Facts::new(graph);
    facts.assume_conjuncts(formula);
    let signs = vars
        .iter()
        .map(|&var| if facts.var_signs(var).contains(Sign::Positive) { Sign::Positive } else { Sign::Negative });
    let orthant = Orthant { graph, vars, signs: signs.collect() };
    let with = |extra: Constraint| orthant.find(&[&inequalities[..], &[extra]].concat());
    match equations[..] {
        [] => {
            let Some(point) = orthant.find(&inequalities)? else { return Ok(None) };
            complete(graph, formula, vars.iter().copied().zip(point), &[])
        }
        [Constraint { poly, .. }] => {
            let Some(below) = with(Constraint { poly, signs: Signs::LT })? else { return Ok(None) };
            let Some(above) = with(Constraint { poly, signs: Signs::GT })? else { return Ok(None) };
            orthant.cross(formula, poly, below, &above)
        }
        _ => Ok(None),
    }
}

impl Orthant<'_> {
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
        let graph = self.graph;
        let mut search = LinearSearch::new(graph, Formula::TRUE);
        let mut contests = Vec::new();
        for inequality in inequalities {
            let terms = graph.store().poly(inequality.poly).terms().iter();
            let (helpful, harmful): (Vec<_>, Vec<_>) =
                terms.partition(|term| inequality.signs.contains(self.term_sign(term)));
            if harmful.is_empty() {
                continue;
            }
            let level = Poly::var(graph.fresh_var(false));
            // Where helpful terms are the majority, a spread of them is likely to hold a dominant one.
            let stride = if harmful.len() < helpful.len() { helpful.len().div_ceil(CANDIDATE_LIMIT) } else { 1 };
            let reaches = |term: &&Summand| graph.compare(&Orthant::growth(&term.monomial) - &level, Signs::GE);
            search.assert(graph.or(helpful.iter().step_by(stride).map(reaches)));
            contests.push(Contest { ceiling: &level - &Poly::constant(1), helpful, harmful });
        }
        while search.solve()? {
            let direction: Vec<Rational> =
                self.vars.iter().map(|&var| search.value(&Monomial::power(var, 1)).unwrap_or_default()).collect();
            let speeds: Vec<f64> = direction.iter().map(Rational::approximate).collect();
            let speed = |term: &Summand| {
                term.monomial.powers().iter().map(|p| f64::from(p.exponent) * speeds[self.place(p.var)]).sum::<f64>()
            };
            let mut cuts = Vec::new();
            for Contest { ceiling, helpful, harmful } in &contests {
                budget::step(40 * (helpful.len() + harmful.len()))?;
                let best = helpful.iter().map(|term| speed(term)).fold(f64::MIN, f64::max);
                let worst = harmful.iter().map(|term| (speed(term), term)).max_by(|a, b| a.0.total_cmp(&b.0));
                if let Some((speed, term)) = worst
                    && speed > best - LEAST_LEAD
                {
                    cuts.push(graph.compare(&Orthant::growth(&term.monomial) - ceiling, Signs::LE));
                }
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
        for distance in (0..DOUBLINGS).map(|doublings| f64::from(1 << doublings)) {
            let unit = |sign: Sign| Integer::from(if sign == Sign::Negative { -1 } else { 1 });
            let coordinate = |(speed, &sign): (&f64, &Sign)| {
                Rational::dyadic(&unit(sign), (speed * distance).clamp(-EXPONENT_LIMIT, EXPONENT_LIMIT).round() as i64)
            };
            let values: Vec<Rational> = speeds.iter().zip(&self.signs).map(coordinate).collect();
            if self.satisfies_strictly(&values, inequalities)? {
                return Ok(Some(values));
            }
        }
        Ok(None)
    }

    fn satisfies_strictly(&self, values: &[Rational], inequalities: &[Constraint]) -> Limited<bool> {
        let mut point = self.point(values)?;
        for inequality in inequalities {
            if !(inequality.signs & Signs::NE).contains(point.sign(inequality.poly)?) {
                return Ok(false);
            }
        }
        Ok(true)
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
