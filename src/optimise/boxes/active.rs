//! Which constraints can hold with equality at a local minimum inside a small box.
//!
//! Take a local minimum at which the gradients of the equations are independent. Then no direction
//! along them lowers the cost and moves into every active inequality, or the implicit function
//! theorem would give a curve of better solutions. So one such direction that serves for all
//! gradients over the box shows that the box has no local minimum. Where there is none, an
//! inequality is taken in turn as inactive and as an equation, until none is left.

use super::lp::{Lp, Row};
use crate::algebra::{Interval, Poly, PolyId, Signs, Store, Var};
use crate::budget::{self, Limited};
use crate::formula::Constraint;
use crate::sorting::Arrange;

/// The most cases for one box. A smaller box has fewer inequalities that may be active.
const CASE_LIMIT: usize = 600;

/// Equations that a local minimum may satisfy, with what else is known about it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ActiveSet {
    /// Ascending.
    pub equations: Vec<PolyId>,
    pub kind: Kind,
}

/// What else is known about a local minimum.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    /// The equations are as many as the variables, with independent gradients.
    Vertex,
    /// No other constraint is active, and the gradients are independent, so Lagrange's multipliers exist.
    Stationary,
    /// Nothing: the gradients may be dependent.
    Singular,
}

/// An enclosure of a gradient, less multiples of those of the equations.
type Gradient = Vec<Interval>;

/// An inequality that may be active. Its gradient points out of the region.
#[derive(Clone)]
struct Undecided {
    poly: PolyId,
    gradient: Gradient,
    /// The polynomial, less multiples of the equations.
    rest: Poly,
}

#[derive(Clone)]
struct Case {
    equations: Vec<PolyId>,
    cost: Gradient,
    undecided: Vec<Undecided>,
    /// The variables that the equations leave free.
    free: Vec<usize>,
}

/// What became of a case when it got one more equation.
enum Forced {
    Regular,
    Singular,
    Impossible,
}

/// A box with its variables.
pub struct Neighbourhood<'a> {
    pub store: &'a Store,
    pub vars: &'a [Var],
    pub sides: &'a [Interval],
}

impl Neighbourhood<'_> {
    fn undecided(&self, Constraint { poly, signs }: Constraint) -> Undecided {
        let place = |var: Var| self.vars.partition_point(|&other| other < var);
        let own = self.store.poly(poly);
        let mut gradient = vec![Interval::ZERO; self.vars.len()];
        for var in self.store.vars(poly) {
            budget::spend(100 * own.terms().len());
            let derivative = own.derivative(var);
            let coefficients = derivative.terms().iter().map(|summand| summand.coefficient.enclosure());
            let slope =
                derivative.enclose(coefficients, |power| self.sides[place(power.var)].tight_pow(power.exponent));
            gradient[place(var)] = if signs == Signs::GE { -slope } else { slope };
        }
        Undecided { poly, gradient, rest: own.clone() }
    }

    /// Sets of which each local minimum of `cost` in the box has one; `None` if they are too many.
    /// The constraints are the equations, and the weak inequalities that may be active in the box.
    pub fn active_sets(&self, constraints: &[Constraint], cost: usize) -> Limited<Option<Vec<ActiveSet>>> {
        let mut case = Case {
            equations: Vec::new(),
            cost: (0..self.vars.len()).map(|place| Interval::exactly(f64::from(place == cost))).collect(),
            undecided: Vec::new(),
            free: (0..self.vars.len()).collect(),
        };
        // The last is taken first. Linear constraints come early, since their gradients are exact.
        let mut sorted = constraints.to_vec();
        sorted.arrange_by_key(|own| (own.signs == Signs::EQ, std::cmp::Reverse(self.store.total_degree(own.poly))));
        case.undecided = sorted.iter().map(|&constraint| self.undecided(constraint)).collect();
        let equations: Vec<PolyId> = sorted.iter().filter(|own| own.signs == Signs::EQ).map(|own| own.poly).collect();
        for _ in &equations {
            match case.force_last(self.sides) {
                Forced::Regular => {}
                Forced::Singular => return Ok(Some(vec![ActiveSet::new(equations, Kind::Singular)])),
                Forced::Impossible => return Ok(Some(Vec::new())),
            }
        }
        let mut sets = Vec::new();
        let mut pending = vec![case];
        for _ in 0..CASE_LIMIT {
            let Some(mut case) = pending.pop() else { return Ok(Some(sets)) };
            // An inequality that is constant where the equations hold restricts no direction.
            case.undecided.retain(|inequality| !inequality.rest.is_constant());
            if case.free.is_empty() {
                sets.push(ActiveSet::new(case.equations, Kind::Vertex));
            } else if case.has_descent()? {
                continue;
            } else if case.undecided.is_empty() {
                sets.push(ActiveSet::new(case.equations, Kind::Stationary));
            } else {
                let mut inactive = case.clone();
                inactive.undecided.pop();
                pending.push(inactive);
                match case.force_last(self.sides) {
                    Forced::Regular => pending.push(case),
                    Forced::Singular => sets.push(ActiveSet::new(case.equations, Kind::Singular)),
                    Forced::Impossible => {}
                }
            }
        }
        Ok(None)
    }
}

impl ActiveSet {
    fn new(mut equations: Vec<PolyId>, kind: Kind) -> ActiveSet {
        equations.sort_unstable();
        ActiveSet { equations, kind }
    }
}

impl Case {
    /// Makes the last undecided constraint an equation: one step of Gaussian elimination on intervals.
    fn force_last(&mut self, sides: &[Interval]) -> Forced {
        let Some(Undecided { poly, gradient, rest }) = self.undecided.pop() else { return Forced::Regular };
        let Some(top) = rest.terms().first() else { return Forced::Regular };
        if rest.is_constant() {
            return Forced::Impossible;
        }
        self.equations.push(poly);
        // A pivot should be well known, and its variable should have room to make up for the others.
        let worth = |&column: &usize| {
            let Interval { lower, upper } = gradient[column];
            let least = lower.max(-upper).max(0.0);
            least
                * (least / upper.max(-lower).max(f64::MIN_POSITIVE)).powi(4)
                * (sides[column].upper - sides[column].lower + 1e-9)
        };
        let Some(pivot) =
            self.free.iter().copied().filter(|column| worth(column) > 0.0).max_by(|a, b| worth(a).total_cmp(&worth(b)))
        else {
            return Forced::Singular;
        };
        self.free.retain(|&column| column != pivot);
        for other in self.undecided.iter_mut().map(|other| &mut other.gradient).chain([&mut self.cost]) {
            budget::spend(15 * self.free.len());
            if other[pivot] != Interval::ZERO {
                let factor = other[pivot] / gradient[pivot];
                self.free.iter().for_each(|&column| other[column] = other[column] - factor * gradient[column]);
            }
        }
        for other in &mut self.undecided {
            if let Some(own) = other.rest.terms().iter().find(|summand| summand.monomial == top.monomial) {
                other.rest = (&other.rest.scaled(&top.coefficient) - &rest.scaled(&own.coefficient)).primitive();
            }
        }
        Forced::Regular
    }

    /// Whether some direction along the equations surely lowers the cost and every undecided inequality.
    fn has_descent(&self) -> Limited<bool> {
        let gradients = || self.undecided.iter().map(|inequality| &inequality.gradient).chain([&self.cost]);
        if gradients().any(|gradient| self.free.iter().any(|&column| !gradient[column].is_finite())) {
            return Ok(false);
        }
        // Each component is a part that goes up, less one that goes down, so that the worst slope is linear.
        let margin = 2 * self.free.len();
        let mut rows = Vec::new();
        for gradient in gradients() {
            let slopes = self.free.iter().flat_map(|&column| [gradient[column].upper, -gradient[column].lower]);
            let size = slopes.clone().fold(0.0, |most: f64, slope| most.max(slope.abs()));
            let entries = slopes.chain([size]).map(Interval::exactly).enumerate().collect();
            rows.push(Row { entries, range: Interval { upper: 0.0, ..Interval::ALL } });
        }
        let Some(mut lp) = Lp::new(vec![Interval { lower: 0.0, upper: 1.0 }; margin + 1], rows) else {
            return Ok(false);
        };
        lp.minimise(&[(margin, Interval::exactly(-1.0))])?;
        let parts = lp.point();
        let direction: Vec<Interval> = parts.chunks_exact(2).map(|pair| Interval::exactly(pair[0] - pair[1])).collect();
        let slope = |gradient: &Gradient| {
            self.free.iter().zip(&direction).fold(Interval::ZERO, |sum, (&column, &step)| sum + gradient[column] * step)
        };
        Ok(direction.iter().all(|step| step.is_finite()) && gradients().all(|gradient| slope(gradient).upper < 0.0))
    }
}
