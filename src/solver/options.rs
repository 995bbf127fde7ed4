//! The options of a solver.

use crate::lpcad::Projection;
use crate::portfolio::{Engine, Technique};
use std::time::{Duration, Instant};

/// How several objectives are combined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Priority {
    /// Each breaks the ties of those before it.
    #[default]
    Lexicographic,
    /// Each is optimised on its own.
    Box,
    /// Each check gives another solution that none beats in one objective without losing in another,
    /// and `unsat` when none is left.
    Pareto,
}

/// How a solver works, and for how long.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Which search answers a check.
    pub engine: Engine,
    /// How cells are found.
    pub projection: Projection,
    /// Names of the constants that come first in the variable order.
    pub order: Vec<String>,
    /// Wall time for each query.
    pub timeout: Option<Duration>,
    /// The most work of each query, in units of roughly a microsecond. Unlike time, it is the same on every run.
    pub work_limit: Option<u64>,
    /// The most memory that the process may have resident during a query.
    pub megabytes: Option<u64>,
    /// How many threads a query may use. Verdicts and solution sets do not depend on it.
    pub threads: usize,
    /// Varies the random choices.
    pub seed: u64,
    /// Whether each learned cell and lemma is tested as it is made. This is slow.
    pub self_check: bool,
    /// How much is logged on standard error: 1 for phases, 2 for searches too, 3 for each of their turns.
    pub verbosity: u32,
    /// Whether a long call into FLINT may run in a forked child, where the limits can end it. Without that, the
    /// limits wait for the call, and the process aborts if memory runs out during it.
    pub may_fork: bool,
    /// When all queries end, whatever their own time limit.
    pub(crate) deadline: Option<Instant>,
    /// How several objectives are combined.
    pub priority: Priority,
    pub(crate) disabled: Vec<Technique>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            engine: Engine::default(),
            projection: Projection::default(),
            order: Vec::new(),
            timeout: None,
            deadline: None,
            work_limit: None,
            megabytes: None,
            threads: 1,
            may_fork: true,
            seed: 0,
            self_check: false,
            verbosity: 0,
            priority: Priority::default(),
            disabled: Vec::new(),
        }
    }
}
