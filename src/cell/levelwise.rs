//! One level of a single cell (Nalbach, Ábrahám, Specht, Brown, Davenport and England, 2024).
//!
//! A sector needs only the resultants that keep other roots outside its two bounds. A section
//! needs only those with its own polynomial, which makes every equation an equational constraint.

use super::reason::{Demand, Invariant};
use super::{Bound, Cut, Point, Reason, Span};
use crate::algebra::{Store, Var};
use crate::budget::{self, Limited};

/// How a polynomial with this level's variable lies to the sample.
#[derive(Clone, Copy)]
enum Role {
    /// It vanishes on the whole line.
    Nullified,
    /// In a sector: on which sides it has roots.
    Flanking { below: bool, above: bool },
    /// On a section, which it may cross or not.
    Meeting,
}

/// The interval around the last coordinate of a point on which a reason holds. Its projection is
/// computed only on demand, because many cells end up inside others.
pub struct Cell {
    /// The interval, without the ends that closedness would add.
    pub span: Span,
    var: Var,
    members: Vec<(Demand, Role)>,
    inherited: Reason,
}

impl Cell {
    /// The cell around the value of `var`, which is the last coordinate. If a `section` through
    /// that value is given, the cell is that section.
    pub fn around(point: &mut Point<'_>, var: Var, mut reason: Reason, section: Option<&Bound>) -> Limited<Cell> {
        budget::spend(101 + 20 * reason.demands.len());
        reason.deduplicate();
        let inherited = Reason { demands: Vec::new(), is_closed: reason.is_closed };
        let mut cell = Cell { span: Span::LINE, var, members: Vec::new(), inherited };
        cell.admit(point, reason)?;
        match section {
            Some(bound) if !cell.members.is_empty() => cell.settle_on(bound.clone()),
            _ => cell.locate(point)?,
        }
        Ok(cell)
    }

    /// Sorts the demands into this level and those below.
    fn admit(&mut self, point: &mut Point<'_>, reason: Reason) -> Limited<()> {
        for demand in reason.demands {
            if point.store().degree(demand.poly, self.var) == 0 {
                self.inherited.demands.push(demand);
            } else if point.nullifies(demand.poly, self.var)? {
                self.members.push((demand, Role::Nullified));
            } else {
                self.members.push((demand, Role::Meeting));
            }
        }
        Ok(())
    }

    /// Finds the nearest roots on both sides, or a root at the sample.
    fn locate(&mut self, point: &mut Point<'_>) -> Limited<()> {
        let (store, var) = (point.store(), self.var);
        let Some(sample) = point.value(var).cloned() else { return Ok(()) };
        // Of equal roots the first is taken, and simple polynomials have simple resultants.
        self.members.sort_by_key(|(demand, _)| store.complexity(demand.poly, var));
        for index in 0..self.members.len() {
            let (Demand { poly, .. }, Role::Meeting) = self.members[index] else { continue };
            let Span { lower, upper } = Span::around(&sample, poly, &point.roots(poly, var)?.unwrap_or_default())?;
            if let Cut::Below(bound) = lower {
                self.settle_on(bound);
                return Ok(());
            }
            self.members[index].1 = Role::Flanking { below: lower.bound().is_some(), above: upper.bound().is_some() };
            if lower.compare(&self.span.lower)?.is_gt() {
                self.span.lower = lower;
            }
            if upper.compare(&self.span.upper)?.is_lt() {
                self.span.upper = upper;
            }
        }
        Ok(())
    }

    fn settle_on(&mut self, section: Bound) {
        let flanking = self.members.iter_mut().filter(|(_, role)| matches!(role, Role::Flanking { .. }));
        flanking.for_each(|(_, role)| *role = Role::Meeting);
        self.span = Span::section(section);
    }

    /// The interval on which the result holds.
    pub fn extent(&self) -> Span {
        if self.inherited.is_closed { self.span.clone().closure() } else { self.span.clone() }
    }

    /// Whether the bounds, and all polynomials whose roots must stay outside them, are linear in the variable.
    pub fn has_linear_bounds(&self, store: &Store) -> bool {
        let flanking = self.members.iter().filter(|(_, role)| matches!(role, Role::Flanking { .. }));
        let bound = self.span.lower.bound().map(|bound| bound.root.poly);
        flanking.map(|(demand, _)| demand.poly).chain(bound).all(|poly| store.degree(poly, self.var) == 1)
    }

    /// Adds what the lower levels must keep for the cell to exist over them, with its reason intact.
    pub fn project(&self, point: &mut Point<'_>, reason: &mut Reason) -> Limited<()> {
        reason.join(&self.inherited);
        let var = self.var;
        let [lower, upper] = [&self.span.lower, &self.span.upper].map(|cut| cut.bound().map(|bound| bound.root.poly));
        if let (Cut::Below(_), Some(section)) = (&self.span.lower, lower) {
            reason.keep_delineable(point, section, var)?;
        }
        for &(Demand { poly, invariant }, role) in &self.members {
            budget::check()?;
            match role {
                Role::Nullified => reason.keep_nullified(point, poly, var)?,
                Role::Flanking { below, above } => {
                    reason.keep_delineable(point, poly, var)?;
                    let mut bounds = [lower.filter(|_| below), upper.filter(|_| above)].into_iter().flatten();
                    bounds.try_for_each(|bound| reason.keep_apart(point, bound, poly, var))?;
                }
                Role::Meeting => {
                    if invariant == Invariant::SimpleRoot {
                        reason.keep_delineable(point, poly, var)?;
                    }
                    lower.map_or(Ok(()), |section| reason.keep_on_sections(point, section, poly, var))?;
                }
            }
        }
        // The sector is connected only while its bounds do not meet.
        lower.zip(upper).map_or(Ok(()), |(lower, upper)| reason.keep_apart(point, lower, upper, var))
    }
}

/// What the lower levels must keep for ascending cells that cover the line to go on covering it.
pub fn project_cover<'c>(point: &mut Point<'_>, cells: impl IntoIterator<Item = &'c Cell>) -> Limited<Reason> {
    let (mut below, mut reached) = (Reason::closed(), None::<&Bound>);
    for cell in cells {
        cell.project(point, &mut below)?;
        if let Some((end, start)) = reached.zip(cell.span.lower.bound()) {
            below.keep_apart(point, end.root.poly, start.root.poly, cell.var)?;
        }
        reached = cell.span.upper.bound();
    }
    below.deduplicate();
    Ok(below)
}
