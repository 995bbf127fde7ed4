//! What steers a search.

use crate::algebra::Var;
use crate::lpcad::Projection;

/// Which search answers `check-sat`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Whatever is fastest: a portfolio of all techniques.
    #[default]
    Auto,
    /// The recursion over cells alone. It uses coverings, unless the projection is one of the paper's.
    Lpcad,
    /// The conflict-driven search alone. Quantifiers are eliminated before it.
    Mcsat,
}

/// A part of the portfolio that can be switched off, to measure what it is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Technique {
    /// Simplification before the search.
    Simplify,
    /// Branch and prune with intervals.
    Intervals,
    /// The simplex with lemmas on products.
    Linearisation,
    /// Subtropical directions.
    Subtropical,
    /// Numerical local search.
    LocalSearch,
    /// Local search on a grid of small numbers.
    Grid,
    /// Conflict-driven model construction.
    Mcsat,
    /// The recursion over cells.
    Lpcad,
    /// Further variable orders after the first.
    Orders,
    /// Virtual substitution, and fixing variables by symmetry.
    Substitution,
    /// Methods for inequalities with quotients, radicals, symmetry or homogeneity.
    Structure,
    /// Solving equations that have finitely many solutions.
    Equations,
    /// Branch and bound for optima.
    BranchAndBound,
    /// Asking for ever better solutions, for optima.
    Improving,
    /// Multipliers for entailments, and products of inequalities.
    Multipliers,
    /// The loop of candidates and counterexamples for templates.
    Counterexamples,
    /// Subdivision of a bounded box with Bernstein forms.
    Bernstein,
    /// The bound on the number of points on a sphere.
    Spheres,
    /// Bounds on the solutions of diagonally dominant linear systems.
    Dominance,
}

/// The choices for one query.
#[derive(Clone, Default)]
pub struct Settings {
    /// The search.
    pub engine: Engine,
    /// How cells are found.
    pub projection: Projection,
    /// The variables that the user wants first, in order.
    pub order: Vec<Var>,
    /// Varies the random choices.
    pub seed: u64,
    /// How many threads may run.
    pub threads: usize,
    /// What the portfolio leaves out.
    pub disabled: Vec<Technique>,
    /// Whether each lemma is tested as it is made.
    pub self_check: bool,
    /// Which of several threads this is, from 0. Each favours other techniques and orders.
    pub lane: usize,
}

impl Settings {
    /// How much of its usual share a technique gets in this thread.
    pub(super) fn emphasis(&self, technique: Technique) -> f64 {
        let uses_cells = matches!(technique, Technique::Mcsat | Technique::Lpcad);
        if self.threads <= 1 || uses_cells == self.lane.is_multiple_of(2) { 1.0 } else { 0.1 }
    }

    /// Whether a technique is in use.
    pub fn uses(&self, technique: Technique) -> bool {
        !self.disabled.contains(&technique)
    }
}
