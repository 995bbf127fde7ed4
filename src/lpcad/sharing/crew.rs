//! Threads that take gaps from each other, at any depth.
//!
//! While a thread works in one gap of a line, the others are on offer. Gaps lie between cells that are known, so two
//! threads seldom find the same cell. A thread that must wait for a gap covers other regions meanwhile. That cannot
//! deadlock: a line waits only for work that started after it, whether it lent that work or lies under it on the stack.

use super::board::{News, Ticket};
use super::{Board, Courier, Parcel, Region};
use crate::algebra::Var;
use crate::budget::{self, Limited};
use crate::cell::{Cover, Gap, Span};
use crate::formula::{Formula, Graph};
use crate::lpcad::covering::Cylinder;
use crate::lpcad::{Lpcad, Task};

/// The gaps of a line that are on offer, for each thread. One may finish several while the line's owner does one.
const OFFERS_PER_THREAD: usize = 2;

/// One thread's part in a decomposition.
pub struct Crew<'g> {
    board: &'g Board,
    threads: usize,
    /// The formula, in this thread's graph.
    formula: Formula,
    vars: &'g [Var],
    courier: Courier<'g>,
}

impl<'g> Crew<'g> {
    /// The part of one of so many threads that decompose a formula in `vars`.
    pub fn new(board: &'g Board, threads: usize, graph: &'g Graph, formula: Formula, vars: &'g [Var]) -> Crew<'g> {
        Crew { board, threads, formula, vars, courier: Courier::new(graph.store()) }
    }

    /// Covers the regions that others offer, with the settings of `lpcad`, until the board is closed.
    pub fn help(&self, lpcad: &Lpcad<'_>) -> Limited<()> {
        self.work_until(None, lpcad).map(drop).inspect_err(|&stop| self.board.close(stop))
    }

    fn work_until(&self, awaited: Option<Ticket>, lpcad: &Lpcad<'_>) -> Limited<Parcel> {
        loop {
            match self.board.wait(awaited)? {
                News::Delivery(parcel) => return Ok(parcel),
                News::Job(ticket, region) => {
                    let parcel = budget::deep(|| lpcad.cover(self.formula, self.vars, &region, &self.courier))?;
                    self.board.deliver(ticket, parcel);
                }
            }
        }
    }
}

impl Lpcad<'_> {
    /// Cylinders that cover some gaps on the line of `var`, with their extents. The crew helps, if there is one.
    pub(in crate::lpcad) fn fill(
        &mut self,
        var: Var,
        above: Task<'_>,
        gaps: Vec<Gap>,
    ) -> Limited<Vec<(Span, Cylinder)>> {
        let mut open = Cover::with_gaps(gaps);
        let mut found = Vec::new();
        let mut lent = Vec::new();
        while let Some(gap) = open.cheapest_gap() {
            let offers = self.offer(var, open.gaps(), &gap)?;
            let outcome = self.sample(var, &gap, above)?;
            let (span, cylinder) = self.cylinder(var, &gap, above, outcome)?;
            for (ticket, offered) in offers {
                if self.crew.is_some_and(|crew| !crew.board.withdraw(ticket)) {
                    open.insert(offered, ())?;
                    lent.push(ticket);
                }
            }
            open.insert(span.clone(), ())?;
            found.push((span, cylinder));
        }
        let Some(crew) = self.crew else { return Ok(found) };
        for ticket in lent {
            let parcel = crew.work_until(Some(ticket), self)?;
            found.extend(self.unpack(var, &parcel, &crew.courier)?);
        }
        Ok(found)
    }

    /// Offers some of the gaps other than this thread's own: intervals before points, and those first that it
    /// would reach last.
    fn offer(&self, var: Var, gaps: &[Gap], own: &Gap) -> Limited<Vec<(Ticket, Span)>> {
        let Some(crew) = self.crew else { return Ok(Vec::new()) };
        let is_point = |gap: &&Gap| gap.section(self.graph.store(), var).is_some();
        let intervals = gaps.iter().rev().filter(|gap| !is_point(gap));
        let points = gaps.iter().rev().filter(is_point);
        let sample_of = |&lower: &Var| self.sample_of(lower, &crew.courier);
        let base = self.point.vars().iter().map(sample_of).collect::<Limited<Vec<_>>>()?;
        let mut offers = Vec::new();
        for gap in intervals.chain(points).take(OFFERS_PER_THREAD * crew.threads) {
            if gap.span.lower.compare(&own.span.lower)?.is_ne() {
                let region = Region { base: base.clone(), ends: crew.courier.export_span(&gap.span) };
                offers.push((crew.board.offer(region), gap.span.clone()));
            }
        }
        Ok(offers)
    }
}
