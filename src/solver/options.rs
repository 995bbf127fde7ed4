//! The options of a solver.

use crate::lpcad::Projection;
use crate::portfolio::{Engine, Technique};
use std::time::Duration;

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
    /// The most memory that the process may have resident during a query.
    pub megabytes: Option<u64>,
    /// How many threads a query may use. Verdicts and solution sets do not depend on it.
    pub threads: usize,
    /// Varies the random choices.
    pub seed: u64,
    /// Whether each learned cell and lemma is tested as it is made. This is slow.
    pub self_check: bool,
    pub(crate) disabled: Vec<Technique>,
}

impl Default for Options {
    fn default() -> Options {
        let (engine, projection, order, timeout, megabytes, seed, self_check, disabled) = Default::default();
        Options { engine, projection, order, timeout, megabytes, threads: 1, seed, self_check, disabled }
    }
}
