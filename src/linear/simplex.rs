//! The simplex of Dutertre and de Moura (2006), and the primal simplex on the same tableau.
//!
//! The values always satisfy the equations of the sums, and each independent unknown is within its
//! bounds. Taking bounds back keeps both true, so backtracking leaves the values alone.

use super::bounds::{Bound, Bounds, Side};
use super::delta::Delta;
use super::implied::{self, Implied};
use super::tableau::{Column, Entry, Row, Tableau};
use crate::algebra::{Integer, Rational, Sign};
use crate::budget::{self, Limited};
use crate::sat::{CHECKS_INVARIANTS, Lit};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// After this many pivots without an end in sight, and one more for each unknown, Bland's rule takes
/// over. It is slow, but cannot cycle.
const GREEDY_PIVOTS: usize = 200;

/// How the entering unknown of a pivot is chosen.
#[derive(Clone, Copy)]
enum Rule {
    /// So that few rows change, and no further bound is broken if that can be helped.
    Greedy,
    /// The first that can move.
    Bland,
}

#[derive(Clone, Default)]
struct State {
    value: Delta,
    /// Whether the value is out of date. Only that of a basic sum without bounds may be.
    is_stale: bool,
    /// Whether it is among the changed or the violated unknowns.
    is_queued: bool,
}

/// Linear equations, with bounds on the unknowns that can be taken back.
#[derive(Default)]
pub struct Simplex {
    tableau: Tableau,
    bounds: Bounds,
    states: Vec<State>,
    /// Each basic unknown outside its bounds is in one of these two.
    changed: Vec<Column>,
    violated: BinaryHeap<Reverse<Column>>,
    /// The pivots since the last sign of progress. It outlasts a stop, so that short turns cannot cycle.
    streak: usize,
    /// Whether a conflict must name the bounds of level 0 too, as a proof needs.
    pub names_all_bounds: bool,
    /// The pivots so far.
    pub pivots: u64,
}

impl Simplex {
    /// A new unknown: the sum of multiples of distinct plain ones, or a plain one if there are no parts.
    pub fn new_column(&mut self, parts: Vec<Entry>) -> Column {
        self.states.push(State { is_stale: !parts.is_empty(), ..State::default() });
        self.bounds.grow();
        self.tableau.new_column(parts)
    }

    /// The value of a plain unknown.
    pub fn plain_value(&self, column: Column) -> &Delta {
        &self.states[column.index()].value
    }

    /// The value of any unknown.
    #[inline]
    pub fn value(&mut self, column: Column) -> &Delta {
        if self.states[column.index()].is_stale {
            let value = self.sum_of_parts(column);
            let state = &mut self.states[column.index()];
            state.value = value;
            state.is_stale = false;
        }
        &self.states[column.index()].value
    }

    fn sum_of_parts(&self, column: Column) -> Delta {
        budget::spend(15 * self.tableau.parts(column).len());
        let mut sum = Delta::default();
        for part in self.tableau.parts(column) {
            sum.add_multiple(&part.coefficient, self.plain_value(part.column));
        }
        sum
    }

    /// A bound of an unknown.
    pub fn bound(&self, column: Column, side: Side) -> Option<&Delta> {
        self.bounds.get(column, side).map(|bound| &bound.value)
    }

    /// Adds a bound because of a literal. Returns a false clause if the opposite bound contradicts it.
    pub fn restrict(&mut self, column: Column, side: Side, value: &Delta, lit: Lit, level: usize) -> Option<Vec<Lit>> {
        budget::spend(20);
        if self.bound(column, side).is_some_and(|known| !side.excludes(value, known)) {
            return None;
        }
        budget::spend(30);
        let opposite = self.bounds.get(column, side.opposite());
        if let Some(opposite) = opposite.filter(|opposite| side.excludes(value, &opposite.value)) {
            return Some(vec![!lit, !opposite.lit]);
        }
        let is_fixed_for_good = level == 0 && opposite.is_some_and(|opposite| opposite.value == *value);
        let is_violated = side.excludes(value, self.value(column));
        self.bounds.push(column, side, Bound { value: value.clone(), lit, level });
        if is_violated && self.tableau.is_basic(column) {
            enqueue(&mut self.states[column.index()], column, &mut self.changed);
        } else if is_violated {
            self.shift(column, &value.minus(&self.states[column.index()].value));
        }
        if is_fixed_for_good && !self.names_all_bounds {
            self.tableau.freeze(column);
        }
        None
    }

    /// Takes back the bounds of levels above `level`.
    pub fn backtrack(&mut self, level: usize) {
        self.bounds.backtrack(level);
    }

    /// Adds some bounds that follow from those which came since the last call.
    pub fn collect_implied(&mut self, found: &mut Vec<Implied>) {
        while let Some((column, side)) = self.bounds.next_new() {
            implied::collect(&self.tableau, &self.bounds, column, side, found);
        }
    }

    /// Changes an independent unknown, and with it those that depend on it.
    fn shift(&mut self, independent: Column, change: &Delta) {
        let Simplex { tableau, bounds, states, changed, .. } = self;
        let mut add = |column: Column, change: &Delta| {
            budget::spend(40 + 10 * tableau.sums(column).len());
            states[column.index()].value.add(change);
            if bounds.has_any(column) {
                enqueue(&mut states[column.index()], column, changed);
            }
            // An independent sum stays as it is: the changes of its parts cancel.
            for sum in tableau.sums(column).iter().filter(|sum| tableau.is_basic(sum.column)) {
                let state = &mut states[sum.column.index()];
                if bounds.has_any(sum.column) {
                    state.value.add_multiple(&sum.coefficient, change);
                    enqueue(state, sum.column, changed);
                } else {
                    state.is_stale = true;
                }
            }
        };
        add(independent, change);
        for dependent in tableau.dependents(independent) {
            add(dependent.column, &change.times(&dependent.coefficient));
        }
    }

    /// The first basic unknown that is outside its bounds. It stays in the queue.
    fn first_violated(&mut self) -> Option<Column> {
        budget::spend(15 * self.changed.len());
        for column in self.changed.drain(..) {
            let state = &mut self.states[column.index()];
            state.is_queued = self.bounds.violated(column, &state.value).is_some();
            if state.is_queued {
                self.violated.push(Reverse(column));
            }
        }
        while let Some(&Reverse(column)) = self.violated.peek() {
            budget::spend(30);
            let state = &mut self.states[column.index()];
            if self.bounds.violated(column, &state.value).is_some() {
                return Some(column);
            }
            state.is_queued = false;
            self.violated.pop();
        }
        None
    }

    /// The bound that keeps an entry from moving its row towards a side, if it is at that bound.
    fn obstacle(&self, entry: &Entry, towards: Side) -> Option<&Bound> {
        let bound = self.bounds.get(entry.column, towards.times(entry.coefficient.sign()))?;
        (bound.value == self.states[entry.column.index()].value).then_some(bound)
    }

    /// An entry that can move its row towards a side.
    fn entering<'r>(&self, row: &'r Row, towards: Side, rule: Rule) -> Option<&'r Entry> {
        budget::spend(12 * row.entries.len());
        let mut movable = row.entries.iter().filter(|entry| self.obstacle(entry, towards).is_none());
        match rule {
            Rule::Greedy => movable
                .min_by_key(|entry| (self.bounds.has_any(entry.column), self.tableau.dependent_count(entry.column))),
            Rule::Bland => movable.next(),
        }
    }

    fn rule(&self) -> Rule {
        if self.streak < GREEDY_PIVOTS + self.states.len() { Rule::Greedy } else { Rule::Bland }
    }

    /// Brings every unknown within its bounds, or returns a false clause.
    pub fn check(&mut self) -> Limited<Option<Vec<Lit>>> {
        while let Some(column) = self.first_violated() {
            budget::step(100)?;
            let value = &self.states[column.index()].value;
            let Some((side, bound)) = self.bounds.violated(column, value) else { continue };
            let row = self.tableau.row(column);
            let Some(entering) = self.entering(&row, side.opposite(), self.rule()) else {
                // Each entry is at the bound where it helps most, and the row still falls short.
                // The frozen unknowns that the row leaves out need no literal: they hold at level 0.
                let obstacles = row.entries.iter().filter_map(|entry| self.obstacle(entry, side.opposite()));
                let conflict = obstacles.chain([bound]).map(|bound| !bound.lit).collect();
                self.streak = 0;
                return Ok(Some(conflict));
            };
            let change = bound.value.minus(value).times(&Rational::new(&row.scale, &entering.coefficient));
            let entering = entering.column;
            self.shift(entering, &change);
            self.tableau.pivot(column, row, entering);
            self.streak += 1;
            self.pivots += 1;
        }
        self.streak = 0;
        Ok(None)
    }

    /// After a check without conflict: moves an unknown as far towards a side as all bounds allow,
    /// and returns its value there; `None` if there is no end. All bounds hold after each step.
    pub fn optimise(&mut self, objective: Column, towards: Side) -> Limited<Option<Delta>> {
        loop {
            budget::step(100)?;
            let row = self.tableau.row(objective);
            let Some(entering) = self.entering(&row, towards, self.rule()) else {
                return Ok(Some(self.value(objective).clone()));
            };
            let direction = towards.times(entering.coefficient.sign());
            let Some((blocker, change)) = self.longest_step(entering.column, direction) else { return Ok(None) };
            // Only steps of length zero can form a cycle.
            self.streak = if change == Delta::default() { self.streak + 1 } else { 0 };
            self.shift(entering.column, &change);
            if blocker != entering.column {
                self.tableau.pivot(blocker, self.tableau.row(blocker), entering.column);
                self.pivots += 1;
            }
        }
    }

    /// The unknown that reaches a bound first when an independent one moves towards a side, and
    /// the change of that independent one. Ties go to the first column, as Bland's rule asks.
    fn longest_step(&self, independent: Column, towards: Side) -> Option<(Column, Delta)> {
        let mut rates: BTreeMap<Column, Rational> = BTreeMap::new();
        let itself = Entry { column: independent, coefficient: Rational::ONE };
        for Entry { column, coefficient: rate } in self.tableau.dependents(independent).chain([itself]) {
            budget::spend(60 + 40 * self.tableau.sums(column).len());
            for sum in self.tableau.sums(column) {
                if self.tableau.is_basic(sum.column) && self.bounds.has_any(sum.column) {
                    rates.entry(sum.column).or_default().add_product(&sum.coefficient, &rate);
                }
            }
            rates.insert(column, rate);
        }
        let mut shortest: Option<(Column, Delta)> = None;
        for (column, rate) in rates.into_iter().filter(|(_, rate)| !rate.is_zero()) {
            let Some(bound) = self.bound(column, towards.times(rate.sign())) else { continue };
            let change = bound.minus(&self.states[column.index()].value).times(&(&Rational::ONE / &rate));
            if shortest.as_ref().is_none_or(|(_, known)| towards.excludes(&change, known)) {
                shortest = Some((column, change));
            }
        }
        shortest
    }

    /// A value for δ, `start` halved as often as needed, under which all bounds still hold.
    pub fn small_enough(&self, start: Rational) -> Rational {
        if CHECKS_INVARIANTS {
            self.assert_solved();
        }
        budget::spend(12 * self.states.len());
        let mut small = start;
        for (column, State { value, .. }) in self.tableau.columns().zip(&self.states) {
            for side in Side::BOTH {
                let Some(bound) = self.bound(column, side).filter(|bound| bound.delta != value.delta) else { continue };
                let room = if side == Side::Lower { value.minus(bound) } else { bound.minus(value) };
                while room.real.sign() == Sign::Positive && room.at(&small).sign() == Sign::Negative {
                    // All but perhaps the last of the halvings that are needed, at once.
                    let excess = (&(&room.delta * &small).abs() / &room.real).floor();
                    let halvings = (excess.bits() as i64 - 1).max(1);
                    small = &small * &Rational::dyadic(&Integer::ONE, -halvings);
                }
            }
        }
        small
    }

    fn assert_solved(&self) {
        for (column, state) in self.tableau.columns().zip(&self.states) {
            if state.is_stale {
                assert!(self.tableau.is_basic(column) && !self.bounds.has_any(column));
            } else if !self.tableau.parts(column).is_empty() {
                assert_eq!(state.value, budget::uncharged(|| self.sum_of_parts(column)));
            }
            assert!(self.bounds.violated(column, &state.value).is_none());
        }
    }
}

#[inline]
fn enqueue(state: &mut State, column: Column, changed: &mut Vec<Column>) {
    if !state.is_queued {
        state.is_queued = true;
        changed.push(column);
    }
}
