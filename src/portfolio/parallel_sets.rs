//! Solution sets on several threads. The calling thread leads, and keeps its caches; the others take gaps from it.

use super::Context;
use super::sets::Recursion;
use crate::budget::{self, Limited, Stop};
use crate::formula::Formula;
use crate::lpcad::Lpcad;
use crate::lpcad::sharing::{Board, Crew};

/// Closes a board when a thread leaves, even by a panic, so that no other waits for it.
struct Exit<'b>(&'b Board);

impl Drop for Exit<'_> {
    fn drop(&mut self) {
        self.0.close(Stop::Interrupted);
    }
}

impl Context<'_> {
    /// Runs a task on a recursion whose gaps the other threads help to fill.
    pub(super) fn with_crew<T>(
        self,
        recursion: &Recursion,
        task: impl FnOnce(&mut Lpcad<'_>) -> Limited<T>,
    ) -> Limited<T> {
        let threads = self.thread_count();
        if threads <= 1 {
            return task(&mut recursion.start(self));
        }
        let board = Board::default();
        // The turn ends when any thread has used it up, since the leader does no work while it waits for a helper.
        let allowance = budget::left();
        let help = |context: Context<'_>, formula: Formula| {
            let _exit = Exit(&board);
            let crew = Crew::new(&board, threads, context.graph, formula, &recursion.vars);
            let mut lpcad = recursion.start(context);
            lpcad.crew = Some(&crew);
            // The board passes its stop on to the leader.
            let _ = budget::slice(allowance, || crew.help(&lpcad));
        };
        self.statistics.threads.update(|count| count + 1);
        self.with_threads(1..threads, recursion.formula, help, || {
            let _exit = Exit(&board);
            let crew = Crew::new(&board, threads, self.graph, recursion.formula, &recursion.vars);
            let mut lpcad = recursion.start(self);
            lpcad.crew = Some(&crew);
            task(&mut lpcad).inspect_err(|&stop| {
                if stop == Stop::SliceOver {
                    budget::spend(budget::left() as usize);
                }
            })
        })
    }
}
