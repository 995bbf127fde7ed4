//! A shorter form of a plain formula, if that takes little more work. One is fitted to the formula itself, and one to cells.

use super::elimination::Plain;
use super::race::{Race, Turns};
use super::threads::{Report, SOLO_WORK};
use super::{Context, Settings};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Assignment, Formula, Snapshot};
use crate::qe::{Synthesis, atom_count, normal_positions};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;

/// The work that shortening gets for each atom of the formula at hand, and at most. A fitting that needs more seldom
/// finishes at all.
pub(super) const WORK_PER_ATOM: u64 = 15_000_000;
const SHORTENING_WORK: u64 = 800_000_000;
/// A formula that came without quantifiers is expected back at once, so shortening it gets no more than this.
const PLAIN_INPUT_WORK: u64 = 20_000_000;
/// Fitting to the formula itself comes before the cells, and gets this part of the work.
const ORACLE_DIVISOR: u64 = 3;
/// Past this many atoms, that fitting has too many candidates to finish.
const ORACLE_ATOMS: u64 = 1000;
/// The most normal positions in which one guess is tested side by side. A turn in space has three.
const POSITIONS: usize = 3;

/// The shortest form so far, and the searches by cells for a shorter one.
struct Shortening<'c> {
    best: Plain,
    race: Race<'c, Plain>,
}

impl<'c> Context<'c> {
    /// A plain form of `original` that is no longer than `long`. The `race` has the ways that have not finished.
    pub(super) fn shortened(self, original: Formula, long: Formula, race: Race<'c, Plain>) -> Limited<Formula> {
        let graph = self.graph;
        let most = if graph.is_plain(original) { PLAIN_INPUT_WORK } else { SHORTENING_WORK };
        let allowance = |formula: Formula| atom_count(graph, formula).saturating_mul(WORK_PER_ATOM).min(most);
        let mut state = Shortening { best: Plain { formula: long, is_fitted: false }, race };
        let start = budget::spent();
        let mut work_on_oracle = 0;
        let mut work_on_cells = 0;
        if atom_count(graph, long) <= ORACLE_ATOMS {
            let work = allowance(long) / ORACLE_DIVISOR;
            if work > SOLO_WORK && self.thread_count() > 1 {
                work_on_oracle = self.refit_beside_cells(original, work, &mut state)?;
                work_on_cells = budget::spent() - start;
            } else {
                optional(work, || self.refit(original, &mut state.best.formula))?;
                work_on_oracle = budget::spent() - start;
            }
            let atoms = atom_count(graph, state.best.formula);
            budget::log(2, format_args!("after fitting to it, {atoms} atoms are left"));
        }
        let mut fitting = self.fittings(original, state.best.formula);
        state.race.enter(Turns::LINE_UP, move || fitting.winner());
        let work = allowance(state.best.formula).min(most.saturating_sub(work_on_oracle));
        self.fit_to_cells(work.saturating_sub(work_on_cells), &mut state)?;
        Ok(state.best.formula)
    }

    fn keep_shorter(self, best: &mut Formula, other: Formula) {
        if atom_count(self.graph, other) < atom_count(self.graph, *best) {
            *best = other;
        }
    }

    /// Lets the race go on, until one of its ways has fitted a formula to cells.
    fn fit_to_cells(self, work: u64, Shortening { best, race }: &mut Shortening<'c>) -> Limited<()> {
        optional(work, || {
            while !best.is_fitted
                && let Some(found) = race.next_finisher()?
            {
                self.keep_shorter(&mut best.formula, found.formula);
                best.is_fitted = found.is_fitted;
            }
            Ok(())
        })
    }

    /// Runs [`Context::refit`] on another thread, and the race for as long on this one. Gives the work of the other.
    fn refit_beside_cells(self, original: Formula, work: u64, state: &mut Shortening<'c>) -> Limited<u64> {
        let long = &Snapshot::of(self.graph, state.best.formula);
        let is_refitted = Arc::new(AtomicBool::new(false));
        let flag = is_refitted.clone();
        let (sender, receiver) = mpsc::channel();
        let refit = move |context: Context<'_>, original: Formula| {
            let settings = &Settings { threads: 1, lane: 0, ..context.settings.clone() };
            let report = Report::of(Context { settings, ..context }, |context| {
                let mut best = long.copy_into(context.graph);
                optional(work, || context.refit(original, &mut best))?;
                Ok(Snapshot::of(context.graph, best))
            });
            let _ = sender.send(report);
            flag.store(true, Ordering::Relaxed);
        };
        self.with_threads(1..2, original, refit, || {
            budget::until(is_refitted, || self.fit_to_cells(work, state))?;
            // Nothing comes if the thread could not start.
            let Ok(Report { result, spent, statistics }) = receiver.recv() else { return Ok(0) };
            self.statistics.absorb(statistics);
            self.keep_shorter(&mut state.best.formula, result?.copy_into(self.graph));
            Ok(spent)
        })
    }

    /// Replaces a plain form of the original by shorter ones that are fitted to it, as long as the guesses get shorter.
    fn refit(self, original: Formula, best: &mut Formula) -> Limited<()> {
        let long = *best;
        let mut synthesis = Synthesis::of_plain(self.graph, long)?;
        let refute = |guess: Formula| match self.solve_beside(guess, !long, !original)? {
            None => self.solve_beside(!guess, long, original),
            mistake => Ok(mistake),
        };
        while let Some(shorter) = synthesis.next_by_search(atom_count(self.graph, *best), &refute)? {
            *best = shorter;
        }
        Ok(())
    }

    /// A solution of a guess and a plain formula. Substitution hides symmetries, so they are read from its original.
    fn solve_beside(self, guess: Formula, plain: Formula, original: Formula) -> Limited<Option<Assignment>> {
        let graph = self.graph;
        let doubt = graph.and([guess, original]);
        let positions = normal_positions(graph, graph.free_vars(doubt), doubt)?;
        if positions.is_empty() {
            return self.search(graph.and([guess, plain]))();
        }
        // The long formula may be far simpler in one position than in another.
        let mut race = Race::default();
        for position in positions.iter().rev().take(POSITIONS) {
            race.enter(Turns::LINE_UP, self.search(graph.and([guess, plain, position.condition(graph)])));
        }
        race.winner()
    }
}

/// Runs a task that only improves a result, so that no limit loses that result.
pub(super) fn optional(work: u64, task: impl FnOnce() -> Limited<()>) -> Limited<()> {
    match budget::attempt(work, task) {
        Ok(_) | Err(Stop::Timeout | Stop::Memory | Stop::WorkLimit | Stop::Interrupted) => Ok(()),
        Err(stop) => Err(stop),
    }
}
