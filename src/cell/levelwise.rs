//! One level of a single cell (Nalbach, Ábrahám, Specht, Brown, Davenport and England, 2024).
//!
//! A sector needs only the resultants that keep other roots outside its two bounds. A section
//! needs only those with its own polynomial, which makes every equation an equational constraint.
//! The lemmas that are named here are proved in `docs/soundness.md`.

use super::reason::{Demand, Invariant};
use super::{Bound, Cut, Point, Reason, Span};
use crate::algebra::{Store, Var};
use crate::budget::{self, Limited};
use crate::sorting::Arrange;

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

    /// The cell on a span that [`Cell::project`] has already turned into this reason.
    pub fn projected(var: Var, span: Span, inherited: Reason) -> Cell {
        Cell { span, var, members: Vec::new(), inherited }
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
        let store = point.store();
        let var = self.var;
        let Some(sample) = point.value(var).cloned() else { return Ok(()) };
        // Of equal roots the first is taken, and simple polynomials have simple resultants.
        self.members.arrange_by_key(|(demand, _)| store.complexity(demand.poly, var));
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
        for (_, role) in &mut self.members {
            if let Role::Flanking { .. } = role {
                *role = Role::Meeting;
            }
        }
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

    /// Adds what the lower levels must keep for the cell to exist over them, with its reason intact (Lemma 8).
    pub fn project(&self, point: &mut Point<'_>, reason: &mut Reason) -> Limited<()> {
        reason.join(&self.inherited);
        let var = self.var;
        let lower = self.span.lower.bound().map(|bound| bound.root.poly);
        let upper = self.span.upper.bound().map(|bound| bound.root.poly);
        // The polynomial of a section need not be a member, since a gap may have given it.
        if let Cut::Below(section) = &self.span.lower {
            reason.keep_delineable(point, section.root.poly, var)?;
        }
        for &(Demand { poly, invariant }, role) in &self.members {
            budget::check()?;
            match role {
                Role::Nullified => reason.keep_nullified(point, poly, var)?,
                Role::Flanking { below, above } => {
                    reason.keep_delineable(point, poly, var)?;
                    if below && let Some(lower) = lower {
                        reason.keep_apart(point, lower, poly, var)?;
                    }
                    if above && let Some(upper) = upper {
                        reason.keep_apart(point, upper, poly, var)?;
                    }
                }
                Role::Meeting => {
                    // A constant multiplicity keeps the root simple.
                    if invariant == Invariant::SimpleRoot {
                        reason.keep_delineable(point, poly, var)?;
                    }
                    if let Some(section) = lower {
                        reason.keep_on_sections(point, section, poly, var)?;
                    }
                }
            }
        }
        // The sector is connected only while its bounds do not meet.
        if let (Some(lower), Some(upper)) = (lower, upper) {
            reason.keep_apart(point, lower, upper, var)?;
        }
        Ok(())
    }
}

/// What the lower levels must keep for ascending cells that cover the line to go on covering it (Lemma 11).
pub fn project_cover<'c>(point: &mut Point<'_>, cells: impl IntoIterator<Item = &'c Cell>) -> Limited<Reason> {
    let mut below = Reason::closed();
    let mut reached: Option<&Bound> = None;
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
