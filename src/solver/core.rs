//! Small unsatisfiable cores, by leaving out ever smaller blocks of formulas.

use super::{Error, Solver, Verdict};
use crate::budget::{self};
use crate::term::{BoolTerm, Term};
use rustc_hash::FxHashSet;

/// Each try at a smaller core may take a few times the work of the check, and at least this.
const LEAST_WORK: u64 = 100_000_000;
/// All tries together may take this many times the work of one.
const TRIES: u64 = 30;

impl Solver {
    /// After `unsat` under these assumptions: the places of some that are unsatisfiable with the
    /// assertions. Unless a limit intervenes, none of them can be left out. Assumptions other than
    /// those of the last check are checked first.
    pub fn unsat_core(&mut self, assumptions: &[BoolTerm]) -> Result<Vec<usize>, Error> {
        let candidates: Vec<Term> = assumptions.iter().map(|term| term.0.clone()).collect();
        let given: FxHashSet<&Term> = candidates.iter().collect();
        if self.verdict == Some(Verdict::Unsat) && !self.assumptions.iter().all(|term| given.contains(term)) {
            candidates.iter().try_for_each(Error::check_term)?;
            let terms = [&self.assertions[..], &candidates].concat();
            if self.limited(|solver| solver.deciding(|decider| decider.model(&terms)))?.is_some() {
                return Err(Error::NoCore);
            }
        }
        self.core_among(&self.assertions.clone(), &candidates)
    }

    /// The places of some `candidates` that are unsatisfiable with `fixed`, given that all are.
    pub(crate) fn core_among(&mut self, fixed: &[Term], candidates: &[Term]) -> Result<Vec<usize>, Error> {
        if self.verdict != Some(Verdict::Unsat) || !self.front.exclusions.is_empty() {
            return Err(Error::NoCore);
        }
        let mut core: Vec<usize> = (0..candidates.len()).collect();
        let work = self.effort.saturating_mul(4).max(LEAST_WORK);
        let mut shrink = |solver: &mut Solver| {
            let mut block = core.len();
            while block > 0 {
                let mut start = 0;
                while start < core.len() {
                    let rest = [&core[..start], &core[core.len().min(start + block)..]].concat();
                    let terms: Vec<Term> =
                        fixed.iter().chain(rest.iter().map(|&index| &candidates[index])).cloned().collect();
                    match budget::attempt(work, || solver.deciding(|decider| decider.model(&terms)))? {
                        Some(None) => core = rest,
                        _ => start += block,
                    }
                }
                block = if block == 1 { 0 } else { block.div_ceil(2) };
            }
            Ok(())
        };
        // Whenever a limit ends the search, what is left is still a core.
        let _ = self.limited(|solver| budget::slice(work.saturating_mul(TRIES), || shrink(solver)));
        Ok(core)
    }
}
