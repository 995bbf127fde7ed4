//! What evaluation has found about each node of the formula graph, and for how long that holds.
//!
//! Nothing is erased when a coordinate is taken back. A finding names the coordinates that it rests
//! on by their epoch, which no other assignment ever gets, so a stale finding is simply not recalled.
//! A decided finding rests on at least as many coordinates as those of the parts that caused it. So
//! while it is current they are too, and an explanation can follow the causes down to the atoms.

use super::Trace;
use crate::algebra::PolyId;
use crate::cell::{Point, Reason};
use crate::formula::Formula;
use std::rc::Rc;

/// Why a node has its truth.
#[derive(Clone)]
pub(super) enum Cause {
    /// All its parts together, or the value of its atom.
    Whole,
    /// This part alone.
    Part(Formula),
    /// This factor of its polynomial vanishes.
    Factor(PolyId),
    /// The recursion for its quantifier found this, and this record of it if a proof is wanted.
    Search(Rc<Reason>, Option<Rc<Trace>>),
}

/// What is known about a node while the first `depth` coordinates stay.
#[derive(Clone)]
pub(super) struct Finding {
    pub truth: Option<bool>,
    pub cause: Cause,
    pub depth: usize,
}

/// All that is remembered about a node.
#[derive(Clone, Default)]
pub(super) struct Entry {
    finding: Option<Finding>,
    /// The epoch of the coordinates that the finding rests on.
    epoch: Option<u64>,
    /// The last explanation that used the finding.
    explained_in: u64,
    /// The parts of a conjunction, cheapest first.
    pub parts: Option<Rc<[Formula]>>,
    /// An estimate of how hard the node makes a projection.
    pub cost: Option<f32>,
}

/// Findings by node.
#[derive(Default)]
pub(super) struct Memory {
    entries: Vec<Entry>,
    explanations: u64,
}

impl Memory {
    /// The entry of a formula's node.
    pub fn entry(&mut self, formula: Formula) -> &mut Entry {
        if self.entries.len() <= formula.index() {
            self.entries.resize(formula.index() + 1, Entry::default());
        }
        &mut self.entries[formula.index()]
    }

    /// The finding about a node, if it still holds at the point.
    #[inline]
    pub fn recall(&self, formula: Formula, point: &Point<'_>) -> Option<&Finding> {
        let entry = self.entries.get(formula.index())?;
        let finding = entry.finding.as_ref()?;
        // A further coordinate cannot change a truth, but it may decide what was open.
        let is_final = finding.truth.is_some() || finding.depth == point.depth();
        if is_final && point.epoch(finding.depth)? == entry.epoch? { Some(finding) } else { None }
    }

    /// Keeps what was just found at the point.
    pub fn record(&mut self, formula: Formula, finding: Finding, point: &Point<'_>) {
        let entry = self.entry(formula);
        entry.epoch = point.epoch(finding.depth);
        entry.finding = Some(finding);
    }

    /// Starts an explanation, in which each finding is cited once.
    pub fn start_explanation(&mut self) {
        self.explanations += 1;
    }

    /// The finding about a node, unless this explanation has cited it already.
    pub fn cite(&mut self, formula: Formula) -> Option<&Finding> {
        let explanation = self.explanations;
        let entry = self.entry(formula);
        if entry.explained_in == explanation {
            return None;
        }
        entry.explained_in = explanation;
        entry.finding.as_ref()
    }

    /// Forgets what was found.
    pub fn clear(&mut self) {
        self.entries.clear();
    }
}
