//! The least value of a variable over the solutions of a formula.
//!
//! A linear formula belongs to the simplex. For any other, three searches race: branch and bound,
//! asking for ever better solutions, and cells, which are slow but always end.

mod boxes;
mod improving;
mod linear;
mod standing;

pub use standing::{Candidate, Direction, Standing};

use crate::algebra::{Poly, Real, Signs, Var};
use crate::budget::{Limited, Stop};
use crate::cell::{Cut, IndexedRoot};
use crate::formula::{Assignment, Formula, RootConstraint};
use crate::portfolio::{Context, Engine, Race, Technique, Turns, lazily};
use boxes::BoxMinimum;
use improving::Improving;

/// Cells do the smallest problems before anything else is set up, and then fall behind.
const CELL_TURNS: Turns = Turns { share: 3.0, first_round: 0 };
const BOX_TURNS: Turns = Turns { share: 8.0, first_round: 0 };
const IMPROVING_TURNS: Turns = Turns { share: 2.0, first_round: 1 };

/// The greatest lower bound of the cost.
#[derive(Clone)]
pub enum Infimum {
    /// There is none.
    Unbounded,
    /// A solution has this cost.
    Attained(Real),
    /// Solutions come as close to this cost as one likes.
    Approached(Real),
}

/// The result of a minimisation.
pub struct Minimum {
    /// The bound.
    pub infimum: Infimum,
    /// A solution, which attains the bound if that is attained. Cells give none.
    pub assignment: Option<Assignment>,
}

/// A minimisation over a satisfiable formula.
#[derive(Clone, Copy)]
pub struct Goal<'c> {
    /// The engines.
    pub context: Context<'c>,
    /// The formula.
    pub formula: Formula,
    /// The variable that is minimised.
    pub cost: Var,
    /// It starts with a solution, and gets all better ones.
    pub standing: &'c Standing,
}

impl Goal<'_> {
    /// The minimum.
    pub fn minimise(self) -> Limited<Minimum> {
        let Context { settings, statistics, .. } = self.context;
        let is_auto = settings.engine == Engine::Auto;
        if is_auto && let Some(minimum) = linear::minimise(self)? {
            return Ok(minimum);
        }
        let mut race = Race::default();
        let cells = move || self.context.lower_end(self.formula, self.cost);
        if settings.uses(Technique::Lpcad) {
            race.enter(CELL_TURNS, lazily(cells, move |job| statistics.attribute("lpcad", || Minimum::at(job()?))));
        }
        if is_auto && settings.uses(Technique::BranchAndBound) {
            let solve = move |search: &mut BoxMinimum<'_>| statistics.attribute("branch-and-bound", || search.solve());
            race.enter(BOX_TURNS, lazily(move || BoxMinimum::new(self), solve));
        }
        if settings.uses(Technique::Improving) {
            let mut search = Improving::new(self);
            race.enter(IMPROVING_TURNS, move || search.solve());
        }
        race.winner()
    }

    fn candidate(self, assignment: Assignment) -> Candidate {
        Candidate { value: assignment.get(&self.cost).cloned().unwrap_or_else(|| 0.into()), assignment }
    }

    /// That the cost is below a number.
    fn below(self, value: &Real) -> Limited<Formula> {
        let graph = self.context.graph;
        let (minimal, index) = value.minimal_form()?;
        let poly = graph.store().intern(Poly::from_univariate(&minimal, self.cost));
        if minimal.degree() == 1 {
            return Ok(graph.constrain(poly, Signs::LT));
        }
        let root = IndexedRoot { poly, index: index as u32 + 1 };
        Ok(graph.compare_root(RootConstraint { var: self.cost, signs: Signs::LT, root }))
    }
}

impl Minimum {
    /// The minimum of a set of costs that starts at this cut.
    fn at(start: Option<Cut<Real>>) -> Limited<Minimum> {
        let infimum = match start {
            Some(Cut::Bottom) => Infimum::Unbounded,
            Some(Cut::Below(value)) => Infimum::Attained(value),
            Some(Cut::Above(value)) => Infimum::Approached(value),
            Some(Cut::Top) | None => return Err(Stop::impossible("a satisfiable objective has no value")),
        };
        Ok(Minimum { infimum, assignment: None })
    }
}
