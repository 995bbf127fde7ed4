//! The simplex of Dutertre and de Moura (2006), on sparse rows of integers.

use super::delta::Delta;
use crate::algebra::{Integer, Rational, Sign};
use crate::budget::{self, Limited};
use crate::sat::Lit;
use std::collections::BTreeSet;

/// An unknown of the tableau.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Column(u32);

impl Column {
    fn index(self) -> usize {
        self.0 as usize
    }
}

/// Which way a bound points.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    /// The unknown is at least the bound.
    Lower,
    /// The unknown is at most the bound.
    Upper,
}

impl Side {
    fn flipped_if(self, flip: bool) -> Side {
        if (self == Side::Lower) == flip { Side::Upper } else { Side::Lower }
    }

    /// Whether `value` lies beyond `bound`.
    fn excludes(self, bound: &Delta, value: &Delta) -> bool {
        if self == Side::Lower { value < bound } else { value > bound }
    }
}

#[derive(Default)]
struct Unknown {
    value: Delta,
    bounds: [Option<(Delta, Lit)>; 2],
    /// The row that defines it, if it is basic.
    row: Option<usize>,
    /// The rows that have it, with repeats and rows that no longer do.
    uses: Vec<u32>,
}

/// `scale * basic` is the sum of the entries, which ascend by column. The scale is positive.
struct Row {
    basic: Column,
    scale: Integer,
    entries: Vec<(Column, Integer)>,
}

impl Row {
    fn coefficient(&self, column: Column) -> Option<&Integer> {
        self.entries.binary_search_by_key(&column, |entry| entry.0).ok().map(|place| &self.entries[place].1)
    }
}

/// A change of a bound, which backtracking undoes.
struct Change {
    level: usize,
    column: Column,
    side: Side,
    before: Option<(Delta, Lit)>,
}

/// After so many pivots in one check, Bland's rule takes over and guarantees an end.
const GREEDY_PIVOTS: usize = 200;

/// Linear equations, with bounds on the unknowns that can be taken back.
#[derive(Default)]
pub struct Simplex {
    unknowns: Vec<Unknown>,
    rows: Vec<Row>,
    trail: Vec<Change>,
    /// Includes every basic unknown that is outside its bounds.
    suspects: BTreeSet<Column>,
    /// The pivots so far.
    pub pivots: u64,
}

impl Simplex {
    /// A new unknown without bounds.
    pub fn new_column(&mut self) -> Column {
        self.unknowns.push(Unknown::default());
        Column(self.unknowns.len() as u32 - 1)
    }

    /// A new unknown that equals a sum of multiples of distinct others.
    pub fn new_sum(&mut self, mut entries: Vec<(Column, Integer)>) -> Column {
        let (basic, index) = (self.new_column(), self.rows.len());
        entries.sort_by_key(|entry| entry.0);
        let (mut value, mut defined) = (Delta::default(), Vec::new());
        for (column, coefficient) in &entries {
            let unknown = &mut self.unknowns[column.index()];
            value.add_multiple(&coefficient.clone().into(), &unknown.value);
            unknown.uses.push(index as u32);
            defined.extend(unknown.row);
        }
        self.unknowns[basic.index()] = Unknown { value, row: Some(index), ..Unknown::default() };
        self.rows.push(Row { basic, scale: Integer::ONE, entries });
        defined.into_iter().for_each(|definition| self.substitute(definition, index));
        basic
    }

    /// The value of an unknown.
    pub fn value(&self, column: Column) -> &Delta {
        &self.unknowns[column.index()].value
    }

    /// A bound of an unknown.
    pub fn bound(&self, column: Column, side: Side) -> Option<&Delta> {
        self.unknowns[column.index()].bounds[side as usize].as_ref().map(|(bound, _)| bound)
    }

    /// Adds a bound because of a literal. Returns a false clause if the opposite bound contradicts it.
    pub fn restrict(&mut self, column: Column, side: Side, bound: &Delta, lit: Lit, level: usize) -> Option<Vec<Lit>> {
        budget::spend(60);
        let unknown = &mut self.unknowns[column.index()];
        if unknown.bounds[side as usize].as_ref().is_some_and(|(known, _)| !side.excludes(bound, known)) {
            return None;
        }
        if let Some((_, other)) =
            unknown.bounds[1 - side as usize].as_ref().filter(|(opposite, _)| side.excludes(bound, opposite))
        {
            return Some(vec![!lit, !*other]);
        }
        self.trail.push(Change {
            level,
            column,
            side,
            before: unknown.bounds[side as usize].replace((bound.clone(), lit)),
        });
        if side.excludes(bound, &unknown.value) {
            if unknown.row.is_some() {
                self.suspects.insert(column);
            } else {
                let change = bound.minus(&unknown.value);
                self.shift(column, &change);
            }
        }
        None
    }

    /// Takes back the bounds of levels above `level`.
    pub fn backtrack(&mut self, level: usize) {
        while let Some(Change { column, side, before, .. }) = self.trail.pop_if(|change| change.level > level) {
            self.unknowns[column.index()].bounds[side as usize] = before;
        }
    }

    /// Changes an unknown that is not basic, and with it those that depend on it.
    fn shift(&mut self, column: Column, change: &Delta) {
        let mut uses = std::mem::take(&mut self.unknowns[column.index()].uses);
        budget::spend(60 * uses.len());
        uses.sort_unstable();
        uses.dedup();
        uses.retain(|&index| {
            let row = &self.rows[index as usize];
            let Some(coefficient) = row.coefficient(column) else { return false };
            let dependent = &mut self.unknowns[row.basic.index()];
            dependent.value.add_multiple(&Rational::new(coefficient, &row.scale), change);
            if dependent.bounds.iter().any(Option::is_some) {
                self.suspects.insert(row.basic);
            }
            true
        });
        let unknown = &mut self.unknowns[column.index()];
        unknown.uses = uses;
        unknown.value.add_multiple(&Rational::ONE, change);
    }

    /// Replaces the basic unknown of row `source` in row `target` by its definition.
    fn substitute(&mut self, source: usize, target: usize) {
        let mut old = std::mem::take(&mut self.rows[target].entries);
        let definition = &self.rows[source];
        let Ok(place) = old.binary_search_by_key(&definition.basic, |entry| entry.0) else {
            self.rows[target].entries = old;
            return;
        };
        budget::spend(100 + 18 * (old.len() + definition.entries.len()));
        let weight = old.remove(place).1;
        let common = weight.gcd(&definition.scale);
        let (keep, add) = (definition.scale.div_exact(&common), weight.div_exact(&common));
        let mut entries = Vec::with_capacity(old.len() + definition.entries.len());
        if !keep.is_one() {
            old.iter_mut().for_each(|entry| entry.1 *= &keep);
        }
        let mut old = old.into_iter().peekable();
        for (column, coefficient) in &definition.entries {
            entries.extend(std::iter::from_fn(|| old.next_if(|entry| entry.0 < *column)));
            let mut entry = old.next_if(|entry| entry.0 == *column).unwrap_or_else(|| {
                self.unknowns[column.index()].uses.push(target as u32);
                (*column, Integer::ZERO)
            });
            entry.1.add_product(&add, coefficient);
            entries.extend((!entry.1.is_zero()).then_some(entry));
        }
        entries.extend(old);
        let row = &mut self.rows[target];
        row.scale *= &keep;
        let mut content = row.scale.clone();
        for (_, coefficient) in &entries {
            if content.is_one() {
                break;
            }
            content = content.gcd(coefficient);
        }
        if !content.is_one() {
            row.scale = row.scale.div_exact(&content);
            entries.iter_mut().for_each(|entry| entry.1 = entry.1.div_exact(&content));
        }
        row.entries = entries;
    }

    /// Moves the basic unknown of a row to `target` by changing `entering`, which becomes basic.
    fn pivot(&mut self, index: usize, entering: Column, target: &Delta) {
        self.pivots += 1;
        let row = &self.rows[index];
        let (leaving, mut change) = (row.basic, Delta::default());
        let coefficient = row.coefficient(entering).cloned().unwrap_or(Integer::ONE);
        change.add_multiple(&Rational::new(&row.scale, &coefficient), &target.minus(self.value(leaving)));
        self.shift(entering, &change);
        let row = &mut self.rows[index];
        row.entries.retain(|entry| entry.0 != entering);
        row.entries.insert(row.entries.partition_point(|entry| entry.0 < leaving), (leaving, -&row.scale));
        if coefficient.sign() == Sign::Positive {
            row.entries.iter_mut().for_each(|entry| entry.1 = -&entry.1);
        }
        (row.basic, row.scale) = (entering, coefficient.abs());
        self.unknowns[leaving.index()].row = None;
        self.unknowns[leaving.index()].uses = vec![index as u32];
        self.unknowns[entering.index()].row = Some(index);
        self.suspects.insert(entering);
        for user in
            std::mem::take(&mut self.unknowns[entering.index()].uses).into_iter().filter(|&user| user as usize != index)
        {
            self.substitute(index, user as usize);
        }
    }

    /// Brings every unknown within its bounds, or returns a false clause.
    pub fn check(&mut self) -> Limited<Option<Vec<Lit>>> {
        let start = self.pivots;
        while let Some(&column) = self.suspects.first() {
            budget::step(40)?;
            let unknown = &self.unknowns[column.index()];
            let violated = [Side::Lower, Side::Upper].into_iter().find_map(|side| {
                unknown.bounds[side as usize]
                    .as_ref()
                    .filter(|(bound, _)| side.excludes(bound, &unknown.value))
                    .map(|bound| (side, bound))
            });
            let (Some(index), Some((side, (target, lit)))) = (unknown.row, violated) else {
                self.suspects.pop_first();
                continue;
            };
            // The bound that stops each entry from helping, if it is at that bound.
            let obstacle = |(other, coefficient): &(Column, Integer)| {
                let other = &self.unknowns[other.index()];
                let bound = other.bounds[side.flipped_if(coefficient.sign() == Sign::Positive) as usize].as_ref();
                bound.filter(|(bound, _)| *bound == other.value).map(|(_, lit)| !*lit)
            };
            let entries = &self.rows[index].entries;
            budget::spend(15 * entries.len());
            let mut free = entries.iter().filter(|entry| obstacle(entry).is_none()).map(|entry| entry.0);
            let cost = |other: &Column| {
                let other = &self.unknowns[other.index()];
                (other.bounds.iter().any(Option::is_some), other.uses.len())
            };
            let is_greedy = self.pivots - start < (GREEDY_PIVOTS + self.rows.len()) as u64;
            let Some(entering) = (if is_greedy { free.min_by_key(cost) } else { free.next() }) else {
                return Ok(Some(entries.iter().filter_map(obstacle).chain([!*lit]).collect()));
            };
            self.pivot(index, entering, &target.clone());
        }
        Ok(None)
    }

    /// A value for δ under which all bounds still hold.
    pub fn small_enough(&self) -> Rational {
        budget::spend(20 * self.unknowns.len());
        let (mut small, half) = (Rational::ONE, Rational::dyadic(&Integer::ONE, -1));
        for unknown in &self.unknowns {
            for (side, bound) in [Side::Lower, Side::Upper].into_iter().zip(&unknown.bounds) {
                let Some((bound, _)) = bound.as_ref().filter(|(bound, _)| bound.delta != unknown.value.delta) else {
                    continue;
                };
                let room = if side == Side::Lower { unknown.value.minus(bound) } else { bound.minus(&unknown.value) };
                while room.real.sign() == Sign::Positive && room.at(&small).sign() == Sign::Negative {
                    small = &small * &half;
                }
            }
        }
        small
    }
}
