//! Choosing the searches for a query by its structure, and interleaving them under growing budgets.

mod cubes;
mod elimination;
mod extremes;
mod parallel_satisfy;
mod parallel_sets;
mod parts;
mod race;
mod refined;
mod satisfy;
mod searches;
mod sets;
mod settings;
mod shortening;
mod statistics;
mod threads;
mod variants;

pub use cubes::Side;
pub use parts::{Part, SetShare};
pub use race::{Job, Race, Turns, lazily};
pub use searches::{LARGE, SMALL};
pub use sets::Decomposition;
pub use settings::{Engine, Settings, Technique};
pub use statistics::Statistics;
pub use variants::Taken;

use crate::algebra::Var;
use crate::formula::{Formula, Graph, Heuristic};
use crate::lpcad::{Lpcad, Projection};
use crate::mcsat::{Lemmas, Mcsat};
use crate::sorting::Arrange;

/// What all searches of one query share.
#[derive(Clone, Copy)]
pub struct Context<'c> {
    /// The formulas.
    pub graph: &'c Graph,
    /// The user's choices.
    pub settings: &'c Settings,
    /// The counters.
    pub statistics: &'c Statistics,
    /// The lemmas of earlier queries.
    pub lemmas: &'c Lemmas,
}

impl<'c> Context<'c> {
    /// Whether the problem and its variable order are to stay as they were written.
    fn is_literal(self) -> bool {
        self.settings.projection != Projection::Auto
    }

    /// The variables of a formula in the order for the `attempt`-th try, the user's first.
    fn order(self, formula: Formula, attempt: usize) -> Vec<Var> {
        let heuristic =
            if self.is_literal() { Heuristic::Written } else { Heuristic::nth(attempt, self.settings.seed) };
        let mut order = self.graph.order(formula, heuristic);
        order.arrange_by_key(|var| self.settings.order.iter().position(|first| first == var).unwrap_or(usize::MAX));
        order
    }

    fn dynamic_mcsat(self, formula: Formula) -> Mcsat<'c> {
        Mcsat::new(self.graph, formula, &self.lane_order(formula, 0), true, self.lemmas)
    }

    fn lpcad(self, order: &[Var]) -> Lpcad<'c> {
        let mut lpcad = Lpcad::new(self.graph, self.settings.projection);
        lpcad.prefer(order);
        lpcad.self_check = self.settings.self_check;
        lpcad
    }
}
