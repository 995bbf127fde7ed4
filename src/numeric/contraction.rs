//! Shrinking a box around the solutions of a formula. All rounding is outward, so none is ever cut off.

use crate::algebra::{Interval, Sign, Signs, Summand, Var};
use crate::budget::{self, Limited};
use crate::formula::{Constraint, Formula, Graph, Node};

/// How far a guess at a root is moved outward, relative to its size: far more than the error of `powf`.
const RELATIVE_SLACK: f64 = 1e-12;
/// The least that a guess is moved, so that one at zero moves too.
const ABSOLUTE_SLACK: f64 = 1e-30;
/// The least even power that cuts a hole around zero. Its root lies well above [`ABSOLUTE_SLACK`].
const LEAST_HOLE: f64 = 1e-20;
/// A pass makes progress if it moves an end by this share of its size, or of the side's width.
const PROGRESS: f64 = 0.01;
/// The most passes in a row. Some boxes shrink without end.
const PASS_LIMIT: usize = 30;

/// A box: an interval for each variable.
pub type Sides = Vec<Interval>;

/// Shrinks boxes over some variables.
#[derive(Clone, Copy)]
pub struct Contractor<'g> {
    /// The graph of the formulas.
    pub graph: &'g Graph,
    /// The variables of the sides, ascending.
    pub vars: &'g [Var],
}

impl Contractor<'_> {
    /// Shrinks a box around the solutions of a formula; false if there are none.
    pub fn contract(self, formula: Formula, sides: &mut Sides) -> Limited<bool> {
        budget::step(30)?;
        budget::deep(|| match (self.graph.as_constraint(formula), self.graph.node(formula)) {
            (Some(constraint), _) => Ok(self.contract_constraint(constraint, sides)),
            (_, Node::And(parts)) if formula.is_negated() => self.contract_to_some_failing(parts, sides),
            (_, Node::And(parts)) => {
                for &part in parts {
                    if !self.contract(part, sides)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            _ => Ok(true),
        })
    }

    /// Contracts until that gains little; false if there is no solution.
    pub fn tighten(self, formula: Formula, sides: &mut Sides) -> Limited<bool> {
        for _ in 0..PASS_LIMIT {
            let before = sides.clone();
            budget::spend(3 * sides.len());
            if !self.contract(formula, sides)? {
                return Ok(false);
            }
            if !before.iter().zip(sides.iter()).any(|(&old, &new)| has_shrunk(old, new)) {
                break;
            }
        }
        Ok(true)
    }

    /// A disjunction leaves the hull of what its parts leave.
    fn contract_to_some_failing(self, parts: &[Formula], sides: &mut Sides) -> Limited<bool> {
        let mut hull: Option<Sides> = None;
        for &part in parts {
            let mut own = sides.clone();
            budget::spend(40 + 4 * own.len());
            if self.contract(!part, &mut own)? {
                hull = Some(joined(own, hull.as_ref()));
            }
        }
        let Some(hull) = hull else { return Ok(false) };
        *sides = hull;
        Ok(true)
    }

    /// The place of a variable's side.
    pub fn place(self, var: Var) -> usize {
        self.vars.partition_point(|&other| other < var)
    }

    /// Encloses a term over a box, without the power of `except`.
    fn enclose(self, term: &Summand, coefficient: Interval, except: Option<Var>, sides: &Sides) -> Interval {
        budget::spend(10 + 25 * term.monomial.powers().len());
        term.monomial.enclose(coefficient, |power| {
            if Some(power.var) == except {
                Interval::exactly(1.0)
            } else {
                sides[self.place(power.var)].tight_pow(power.exponent)
            }
        })
    }

    /// Each term must lie in what the relation allows for the sum, less all other terms. Each power
    /// in it must then lie in that range, divided by the rest of the term.
    fn contract_constraint(self, Constraint { poly, signs }: Constraint, sides: &mut Sides) -> bool {
        let store = self.graph.store();
        let terms = || store.poly(poly).terms().iter().zip(store.enclosures(poly));
        let values: Vec<Interval> =
            terms().map(|(term, &coefficient)| self.enclose(term, coefficient, None, sides)).collect();
        let mut sum_from = vec![Interval::ZERO; values.len() + 1];
        for index in (0..values.len()).rev() {
            sum_from[index] = sum_from[index + 1] + values[index];
        }
        if let Some(sign) = sum_from[0].sign() {
            return signs.contains(sign);
        }
        // What is allowed for the sum of the terms that are still to come.
        let mut allowed = Interval {
            lower: if signs.contains(Sign::Negative) { f64::NEG_INFINITY } else { 0.0 },
            upper: if signs.contains(Sign::Positive) { f64::INFINITY } else { 0.0 },
        };
        for (index, (term, &coefficient)) in terms().enumerate() {
            let own = allowed - sum_from[index + 1];
            allowed = allowed - values[index];
            let is_narrower = own.lower > values[index].lower || own.upper < values[index].upper;
            if !is_narrower {
                continue;
            }
            for power in term.monomial.powers() {
                let others = self.enclose(term, coefficient, Some(power.var), sides);
                let side = &mut sides[self.place(power.var)];
                if others.sign().is_some_and(|sign| sign != Sign::Zero) {
                    let inverse = Interval::outward(1.0 / others.upper, 1.0 / others.lower);
                    *side = roots_within(own * inverse, power.exponent, *side);
                }
                if side.lower > side.upper {
                    return false;
                }
            }
        }
        true
    }
}

/// Whether a formula compares one variable with a number, and is no disequation.
pub fn is_bound(graph: &Graph, formula: Formula) -> bool {
    graph.as_constraint(formula).is_some_and(|Constraint { poly, signs }| {
        signs != Signs::NE && matches!(graph.store().degrees(poly), [power] if power.exponent == 1)
    })
}

/// The least box around a box and, if there is one, another.
pub fn joined(mut sides: Sides, other: Option<&Sides>) -> Sides {
    for (side, other) in sides.iter_mut().zip(other.into_iter().flatten()) {
        *side = Interval { lower: side.lower.min(other.lower), upper: side.upper.max(other.upper) };
    }
    sides
}

fn has_shrunk(old: Interval, new: Interval) -> bool {
    let width = new.upper - new.lower;
    let has_moved = |from: f64, to: f64| from != to && (to - from).abs() > PROGRESS * to.abs().min(width);
    has_moved(old.lower, new.lower) || has_moved(old.upper, new.upper)
}

/// A number that is no less than the real root of `power`. A guess counts only if its power proves it.
fn root_above(power: f64, exponent: u32) -> f64 {
    let root = power.signum() * power.abs().powf(1.0 / f64::from(exponent));
    let guess = root + (root.abs() * RELATIVE_SLACK + ABSOLUTE_SLACK);
    if guess.is_finite() && Interval::exactly(guess).pow(exponent).lower >= power { guess } else { f64::INFINITY }
}

/// A number that is no greater than the real root of `power`.
fn root_below(power: f64, exponent: u32) -> f64 {
    let root = power.signum() * power.abs().powf(1.0 / f64::from(exponent));
    let guess = root - (root.abs() * RELATIVE_SLACK + ABSOLUTE_SLACK);
    if guess.is_finite() && Interval::exactly(guess).pow(exponent).upper <= power { guess } else { f64::NEG_INFINITY }
}

/// Encloses the numbers in `side` whose power lies in `power`. If there are none, the ends may cross.
fn roots_within(power: Interval, exponent: u32, side: Interval) -> Interval {
    let mut hull = if exponent == 1 {
        power
    } else if exponent % 2 == 1 {
        Interval { lower: root_below(power.lower, exponent), upper: root_above(power.upper, exponent) }
    } else if power.upper < 0.0 {
        Interval { lower: 1.0, upper: -1.0 }
    } else {
        let greatest = root_above(power.upper, exponent);
        Interval { lower: -greatest, upper: greatest }
    };
    // An even power that is bounded away from zero has two intervals of roots, and the side may miss one.
    if exponent.is_multiple_of(2) && power.lower > LEAST_HOLE {
        let least = root_below(power.lower, exponent);
        if side.lower > -least {
            hull.lower = hull.lower.max(least);
        }
        if side.upper < least {
            hull.upper = hull.upper.min(-least);
        }
    }
    Interval { lower: side.lower.max(hull.lower), upper: side.upper.min(hull.upper) }
}
