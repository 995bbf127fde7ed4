//! Branch and prune with intervals. All rounding is outward, so no solution is ever cut off.

use super::{complete, simple_near};
use crate::algebra::{Interval, Sign, Signs, Summand, Var};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Assignment, Constraint, Formula, Graph, Node};

/// A side this narrow, relative to its ends, is not split. The search then gives up.
const LEAST_WIDTH: f64 = 1e-7;
/// The most splits on the way to one box.
const DEPTH_LIMIT: usize = 200;

type Sides = Vec<Interval>;

/// The search for one formula. A limit may stop it anywhere.
pub struct BoxSearch<'g> {
    graph: &'g Graph,
    formula: Formula,
    vars: &'g [Var],
    /// The boxes that may still hold a solution, each with its number of splits.
    open: Vec<(Sides, usize)>,
}

impl<'g> BoxSearch<'g> {
    /// The search for a formula without quantifiers.
    pub fn new(graph: &'g Graph, formula: Formula) -> BoxSearch<'g> {
        let vars = graph.free_vars(formula);
        BoxSearch { graph, formula, vars, open: vec![(vec![Interval::ALL; vars.len()], 0)] }
    }

    /// A solution, if there is one.
    pub fn solve(&mut self) -> Limited<Option<Assignment>> {
        while let Some((mut sides, depth)) = self.open.last().cloned() {
            if !self.contract(self.formula, &mut sides)? || !self.contract(self.formula, &mut sides)? {
                self.open.pop();
                continue;
            }
            let width = |side: &Interval| {
                (side.upper - side.lower) / (1.0 + side.lower.abs().min(side.upper.abs()).min(f64::MAX))
            };
            let widest = (0..sides.len()).max_by(|&a, &b| width(&sides[a]).total_cmp(&width(&sides[b])));
            let widest = widest.filter(|&place| width(&sides[place]) > LEAST_WIDTH && depth < DEPTH_LIMIT);
            if widest.is_none() || depth % 8 == 7 {
                let centre = sides.iter().map(|side| simple_near(cut(*side), (side.upper - side.lower).min(4.0) / 4.0));
                if let Some(solution) = complete(self.graph, self.formula, self.vars.iter().copied().zip(centre), &[])?
                {
                    return Ok(Some(solution));
                }
            }
            let place = widest.ok_or(Stop::GaveUp)?;
            let (mut below, middle) = (sides.clone(), cut(sides[place]));
            (below[place].upper, sides[place].lower) = (middle, middle);
            self.open.pop();
            let [far, near] = if middle > 0.0 { [sides, below] } else { [below, sides] };
            self.open.extend([(far, depth + 1), (near, depth + 1)]);
        }
        Ok(None)
    }

    /// Shrinks a box around the solutions of a formula; false if there are none.
    fn contract(&self, formula: Formula, sides: &mut Sides) -> Limited<bool> {
        budget::step(30)?;
        budget::deep(|| match (self.graph.as_constraint(formula), self.graph.node(formula)) {
            (Some(constraint), _) => Ok(self.contract_constraint(constraint, sides)),
            (_, Node::And(parts)) if !formula.is_negated() => {
                parts.iter().try_fold(true, |is_open, &part| Ok(is_open && self.contract(part, sides)?))
            }
            (_, Node::And(parts)) => {
                let mut hull: Option<Sides> = None;
                for &part in parts {
                    let mut own = sides.clone();
                    budget::spend(40 + 4 * own.len());
                    if self.contract(!part, &mut own)? {
                        for (side, other) in own.iter_mut().zip(hull.iter().flatten()) {
                            *side = Interval { lower: side.lower.min(other.lower), upper: side.upper.max(other.upper) };
                        }
                        hull = Some(own);
                    }
                }
                Ok(hull.map(|hull| *sides = hull).is_some())
            }
            _ => Ok(true),
        })
    }

    fn contract_constraint(&self, Constraint { poly, signs }: Constraint, sides: &mut Sides) -> bool {
        let (store, place) = (self.graph.store(), |var: Var| self.vars.partition_point(|&other| other < var));
        let terms = || store.poly(poly).terms().iter().zip(store.enclosures(poly));
        let product = |sides: &Sides, term: &Summand, start: Interval, except: Option<Var>| {
            budget::spend(10 + 25 * term.monomial.powers().len());
            term.monomial.enclose(start, |power| {
                if Some(power.var) == except {
                    Interval::exactly(1.0)
                } else {
                    sides[place(power.var)].tight_pow(power.exponent)
                }
            })
        };
        let values: Vec<Interval> =
            terms().map(|(term, &coefficient)| product(sides, term, coefficient, None)).collect();
        let mut after = vec![Interval::ZERO; values.len() + 1];
        (0..values.len()).rev().for_each(|index| after[index] = after[index + 1] + values[index]);
        if let Some(sign) = after[0].sign() {
            return signs.contains(sign);
        }
        let end = |side: Signs, infinity: f64| if side.implies(signs) { infinity } else { 0.0 };
        let mut allowed = Interval { lower: end(Signs::LT, f64::NEG_INFINITY), upper: end(Signs::GT, f64::INFINITY) };
        for (index, (term, &coefficient)) in terms().enumerate() {
            let own = allowed - after[index + 1];
            for power in term
                .monomial
                .powers()
                .iter()
                .filter(|_| own.lower > values[index].lower || own.upper < values[index].upper)
            {
                let others = product(sides, term, coefficient, Some(power.var));
                let side = &mut sides[place(power.var)];
                if others.sign().is_some_and(|sign| sign != Sign::Zero) {
                    let inverse = Interval::outward(1.0 / others.upper, 1.0 / others.lower);
                    *side = roots_within(own * inverse, power.exponent, *side);
                }
                if side.lower > side.upper {
                    return false;
                }
            }
            allowed = allowed - values[index];
        }
        true
    }
}

/// Encloses the numbers in `side` whose power lies in `power`. If there are none, the ends may cross.
fn roots_within(power: Interval, exponent: u32, side: Interval) -> Interval {
    // A guess at a root is moved outward, and counts only if its power proves it to be outside.
    let root = |end: f64, outward: f64| {
        let guess = end.signum() * end.abs().powf(1.0 / f64::from(exponent));
        let guess = guess + outward * (guess.abs() * 1e-12 + 1e-30);
        let proof = Interval::exactly(guess).pow(exponent);
        let is_proved = guess.is_finite() && if outward > 0.0 { proof.lower >= end } else { proof.upper <= end };
        if is_proved { guess } else { outward * f64::INFINITY }
    };
    let mut hull = match exponent {
        1 => power,
        _ if exponent % 2 == 1 => Interval { lower: root(power.lower, -1.0), upper: root(power.upper, 1.0) },
        _ if power.upper < 0.0 => Interval { lower: 1.0, upper: -1.0 },
        _ => Interval { lower: -root(power.upper, 1.0), upper: root(power.upper, 1.0) },
    };
    if exponent.is_multiple_of(2) && power.lower > 1e-20 {
        let least = root(power.lower, -1.0);
        hull.lower = if side.lower > -least { hull.lower.max(least) } else { hull.lower };
        hull.upper = if side.upper < least { hull.upper.min(-least) } else { hull.upper };
    }
    Interval { lower: side.lower.max(hull.lower), upper: side.upper.min(hull.upper) }
}

/// Where to split a side.
fn cut(side: Interval) -> f64 {
    match (side.lower, side.upper) {
        _ if side.is_finite() => side.middle(),
        (lower, upper) if lower < -0.5 && upper > 0.5 => 0.0,
        (lower, _) if lower.is_finite() => (4.0 * lower.abs() + 1.0).min(f64::MAX),
        (_, upper) => (-4.0 * upper.abs() - 1.0).max(f64::MIN),
    }
}
