//! Satisfiability in parts: one box of the space for each.
//!
//! The parts are halved again and again, and with them the range of one variable after another. The two halves of each
//! cut are complements, so the boxes fill the space whatever the ranges are.

use super::parts::fingerprint;
use super::{Context, Part};
use crate::algebra::{Rational, Sign, Signs, Var};
use crate::formula::Formula;
use rustc_hash::FxHashMap;

/// The real variables that are cut. Cells depend most on the first ones, and each bound is a polynomial more.
const REAL_AXES: usize = 3;

/// One side of a box.
#[derive(Clone, Debug)]
pub struct Side {
    /// The variable. A Boolean is true if it is positive.
    pub var: Var,
    /// The signs that it has, minus the value.
    pub signs: Signs,
    /// Where it is cut.
    pub value: Rational,
}

/// A variable, and the range where its solutions are.
#[derive(Clone)]
struct Axis {
    var: Var,
    lower: Option<Rational>,
    upper: Option<Rational>,
}

impl Axis {
    /// The middle of the range. Towards an infinite end, the steps double.
    fn middle(&self) -> Rational {
        match (&self.lower, &self.upper) {
            (Some(lower), Some(upper)) => &(lower + upper) / &2.into(),
            (Some(lower), None) => lower + &lower.abs().max(Rational::ONE),
            (None, Some(upper)) => upper - &upper.abs().max(Rational::ONE),
            (None, None) => Rational::ZERO,
        }
    }
}

impl Context<'_> {
    /// The box of a part, in some of the `candidates`, and the fingerprint of all boxes. `None` if there are
    /// too few variables to give this part one.
    pub fn cube(self, formula: Formula, candidates: &[Var], part: Part) -> (Option<Vec<Side>>, u64) {
        let mut axes = Vec::new();
        let mut reals = 0;
        let mut ranges = self.axes(formula, candidates);
        for axis in self.order(formula, 0).into_iter().filter_map(|var| ranges.remove(&var)) {
            if axis.lower.is_none() || axis.lower != axis.upper {
                reals += usize::from(!self.graph.is_bool(axis.var));
                axes.push(axis);
            }
            if reals == REAL_AXES || axes.len() > part.count as usize {
                break;
            }
        }
        let mut cubes = Vec::new();
        self.halve(axes, Vec::new(), part.count, &mut cubes);
        let fingerprint = fingerprint(&cubes);
        (cubes.swap_remove(part.number as usize - 1), fingerprint)
    }

    /// The range that the bounds among the conjuncts leave each of some variables.
    fn axes(self, formula: Formula, vars: &[Var]) -> FxHashMap<Var, Axis> {
        let store = self.graph.store();
        let mut axes: FxHashMap<Var, Axis> =
            vars.iter().map(|&var| (var, Axis { var, lower: None, upper: None })).collect();
        for constraint in self.graph.conjuncts(formula).into_iter().filter_map(|part| self.graph.as_constraint(part)) {
            let ([power], 1) = (store.degrees(constraint.poly), store.total_degree(constraint.poly)) else { continue };
            let Some(axis) = axes.get_mut(&power.var) else { continue };
            let (_, root) = store.poly(constraint.poly).shape_and_value();
            if !constraint.signs.contains(Sign::Negative) && axis.lower.as_ref().is_none_or(|lower| *lower < root) {
                axis.lower = Some(root.clone());
            }
            if !constraint.signs.contains(Sign::Positive) && axis.upper.as_ref().is_none_or(|upper| root < *upper) {
                axis.upper = Some(root);
            }
        }
        axes
    }

    /// Adds `count` boxes that fill the one with these sides. The first axis is cut, and then goes last.
    fn halve(self, mut axes: Vec<Axis>, sides: Vec<Side>, count: u32, cubes: &mut Vec<Option<Vec<Side>>>) {
        if count == 1 || axes.is_empty() {
            cubes.push(Some(sides));
            cubes.extend((1..count).map(|_| None));
            return;
        }
        let axis = axes.remove(0);
        let is_bool = self.graph.is_bool(axis.var);
        let value = if is_bool { Rational::ZERO } else { axis.middle() };
        let below = (Signs::LE, Axis { upper: Some(value.clone()), ..axis.clone() }, count / 2);
        let above = (Signs::GT, Axis { lower: Some(value.clone()), ..axis }, count - count / 2);
        for (signs, half, count) in [below, above] {
            let side = Side { var: half.var, signs, value: value.clone() };
            let mut axes = axes.clone();
            if !is_bool {
                axes.push(half);
            }
            self.halve(axes, [&sides[..], &[side]].concat(), count, cubes);
        }
    }
}
