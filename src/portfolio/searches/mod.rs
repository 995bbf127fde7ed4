//! The searches: their contract, and the table that lines them up for a formula without quantifiers.
//! [`quantified`] and [`written`] have tables of their own.
//!
//! To add a search, write a file here with a type that is a [`Search`], and give it a row in [`TABLE`].

mod bernstein;
mod counterexamples;
mod criterion;
mod equations;
mod grid;
mod intervals;
mod linearisation;
mod local;
mod mcsat;
mod multipliers;
mod products;
mod quantified;
mod recursion;
mod refutation;
mod resimplified;
mod structure;
mod subtropical;
mod written;

use super::race::{Race, Turns};
use super::satisfy::Answer;
use super::variants::Taken;
use super::{Context, Engine, Technique};
use crate::algebra::Var;
use crate::budget::{self, Limited};
use crate::formula::Formula;
use crate::numeric;

/// One way to decide a formula, which takes turns with others.
pub trait Search {
    /// Works until it has an answer or a limit ends its turn. It is then called again, and goes on.
    ///
    /// - A solution must satisfy the formula exactly, and `None` must be proved.
    /// - It reports its work to [`budget`] every few microseconds, and passes on any stop that it gets.
    /// - A stop may come at any such place, and must leave it able to go on or to start afresh.
    /// - With nothing more to try it returns [`budget::Stop::GaveUp`], and is not called again.
    fn resume(&mut self) -> Limited<Answer>;
}

/// A search that is set up, on its first turn.
type Started<'c> = Limited<Box<dyn Search + 'c>>;

/// What a search starts from.
#[derive(Clone)]
struct Task<'c> {
    context: Context<'c>,
    formula: Formula,
    /// The formula before it was simplified. Its solutions solve `formula`, and it has one if that has.
    written: Formula,
    /// The variable orders that the recursion has tried on this formula.
    orders: Taken<Vec<Var>>,
}

/// Where in the portfolio a formula comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    /// It is the query, carefully simplified.
    First,
    /// A bolder simplification made it.
    Resimplified,
    /// Virtual substitution made it, and only cells are tried.
    Substituted,
}

/// What the table knows about a formula.
struct Shape {
    stage: Stage,
    engine: Engine,
    /// The number of real variables.
    reals: usize,
    /// The number of variables, Boolean ones included.
    vars: usize,
    /// The number of its alternatives.
    cases: usize,
    /// Whether it has no quantifiers or roots.
    is_plain: bool,
    /// Whether it is plain and linear, and the simplex may be used.
    is_for_simplex: bool,
    /// Whether it has one variable and the recursion may be used, which then needs no projection.
    is_for_recursion: bool,
}

/// Up to so many variables, a formula counts as small: cells are then the most promising way.
pub const SMALL: usize = 12;
/// Up to so many variables, they may all be removed by substitution.
const MEDIUM: usize = 20;
/// Past so many variables, only searches that learn have a chance.
pub const LARGE: usize = 40;

impl Shape {
    fn allows_mcsat(&self) -> bool {
        !self.is_for_simplex && !self.is_for_recursion && self.engine != Engine::Lpcad
    }

    fn allows_recursion(&self) -> bool {
        !self.is_for_simplex && (self.engine == Engine::Lpcad || (self.engine == Engine::Auto && self.vars <= LARGE))
    }

    /// Whether the searches that use no cells take part.
    fn allows_others(&self) -> bool {
        !self.is_for_simplex && self.engine == Engine::Auto && self.is_plain && self.stage != Stage::Substituted
    }

    fn by_size(&self, small: f64, other: f64) -> f64 {
        if self.vars <= SMALL { small } else { other }
    }

    /// The weight of the searches that use no cells. They have had their chance before a bolder simplification.
    fn others(&self) -> f64 {
        match self.stage {
            Stage::First if self.reals > SMALL => 1.0,
            Stage::First => 0.5,
            _ => 0.3,
        }
    }
}

/// One search of the portfolio.
struct Row {
    /// Its name in the statistics and the log.
    name: &'static str,
    /// What `--disable` must leave on for it to run.
    needs: &'static [Technique],
    applies: fn(&Shape) -> bool,
    /// Its part of each round, against the others'.
    share: fn(&Shape) -> f64,
    /// Most scripts are solved within a round or two, so a search that is costly to set up waits.
    first_round: u32,
    /// How many copies run. Each is told its number, from 0.
    copies: usize,
    start: for<'c> fn(&Task<'c>, usize) -> Started<'c>,
}

/// The portfolio, in the order of the turns. The shares are tuned on the families of docs/benchmarks.md.
const TABLE: &[Row] = &[
    Row {
        name: "simplex",
        needs: &[Technique::Linearisation],
        applies: |shape| shape.is_for_simplex,
        share: |_| 1.0,
        first_round: 0,
        copies: 1,
        start: |task, _| linearisation::start_linear(task),
    },
    Row {
        name: "mcsat",
        needs: &[Technique::Mcsat],
        applies: Shape::allows_mcsat,
        share: |shape| shape.by_size(1.0, 2.0),
        first_round: 0,
        copies: 1,
        start: |task, _| mcsat::start_dynamic(task),
    },
    Row {
        name: "intervals",
        needs: &[Technique::Intervals],
        applies: |shape| shape.allows_others() && shape.vars <= LARGE,
        share: |shape| shape.others() / 2.0,
        first_round: 0,
        copies: 1,
        start: |task, _| intervals::start(task),
    },
    Row {
        name: "mcsat-static",
        needs: &[Technique::Mcsat],
        applies: Shape::allows_mcsat,
        share: |_| 0.5,
        first_round: 2,
        copies: 1,
        start: |task, _| mcsat::start_static(task),
    },
    Row {
        name: "lpcad",
        needs: &[Technique::Lpcad],
        applies: Shape::allows_recursion,
        share: |shape| if shape.is_for_recursion { 8.0 } else { shape.by_size(1.0, 0.3) },
        first_round: 0,
        copies: 1,
        start: |task, _| recursion::start(task, 0),
    },
    Row {
        name: "lpcad-orders",
        needs: &[Technique::Lpcad, Technique::Orders],
        applies: Shape::allows_recursion,
        share: |shape| shape.by_size(1.0, 0.3),
        first_round: 0,
        copies: 1,
        start: |task, _| recursion::start(task, 1),
    },
    Row {
        name: "lpcad-orders",
        needs: &[Technique::Lpcad, Technique::Orders],
        applies: |shape| shape.engine == Engine::Lpcad && shape.vars <= SMALL,
        share: |_| 0.25,
        first_round: 3,
        copies: 6,
        start: |task, copy| recursion::start(task, 2 + copy),
    },
    Row {
        name: "resimplified",
        needs: &[Technique::Simplify],
        applies: |shape| shape.stage == Stage::First && !shape.is_for_simplex && shape.reals <= LARGE,
        share: |_| 3.0,
        first_round: 1,
        copies: 1,
        start: |task, _| resimplified::start(task),
    },
    Row {
        name: "linearisation",
        needs: &[Technique::Linearisation],
        applies: Shape::allows_others,
        share: |shape| shape.others() * if shape.vars > LARGE { 1.0 } else { 0.7 },
        first_round: 0,
        copies: 1,
        start: |task, _| linearisation::start(task),
    },
    Row {
        name: "equations",
        needs: &[Technique::Equations],
        applies: |shape| shape.allows_others() && shape.stage == Stage::First,
        share: |_| 2.0,
        first_round: 2,
        copies: 1,
        start: |task, _| equations::start(task),
    },
    Row {
        name: "grid",
        needs: &[Technique::Grid],
        applies: |shape| shape.allows_others() && shape.reals > SMALL,
        share: Shape::others,
        first_round: 1,
        copies: 1,
        start: |task, _| grid::start(task),
    },
    Row {
        name: "subtropical",
        needs: &[Technique::Subtropical],
        applies: Shape::allows_others,
        share: Shape::others,
        first_round: 1,
        copies: 1,
        start: |task, _| subtropical::start(task),
    },
    Row {
        name: "products",
        needs: &[Technique::Multipliers],
        applies: |shape| shape.allows_others() && shape.stage == Stage::First && shape.vars <= MEDIUM,
        share: Shape::others,
        first_round: 2,
        copies: 1,
        start: |task, _| products::start(task),
    },
    Row {
        name: "bernstein",
        needs: &[Technique::Bernstein],
        applies: |shape| shape.allows_others() && shape.stage == Stage::First && shape.vars <= MEDIUM,
        share: |_| 1.0,
        first_round: 3,
        copies: 1,
        start: |task, _| bernstein::start(task),
    },
    Row {
        name: "spheres",
        needs: &[Technique::Spheres],
        applies: |shape| shape.allows_others() && shape.stage == Stage::First,
        share: |_| 2.0,
        first_round: 5,
        copies: 1,
        start: |task, _| criterion::start(task, numeric::crowds_a_sphere),
    },
    Row {
        name: "local-search",
        needs: &[Technique::LocalSearch],
        applies: Shape::allows_others,
        share: |shape| shape.others() / 2.0,
        first_round: 1,
        copies: 1,
        start: |task, _| local::start(task),
    },
    Row {
        name: "substitution",
        needs: &[Technique::Substitution],
        applies: |shape| shape.allows_others() && shape.stage == Stage::First && shape.reals <= MEDIUM,
        share: |_| 2.0,
        first_round: 2,
        copies: 1,
        start: |task, _| refutation::start(task),
    },
    Row {
        name: "structure",
        needs: &[Technique::Structure],
        applies: |shape| shape.allows_others() && shape.stage == Stage::First && (2..=LARGE).contains(&shape.reals),
        share: |_| 8.0,
        first_round: 3,
        copies: 1,
        start: |task, _| structure::start(task),
    },
];

impl<'c> Context<'c> {
    fn shape(self, formula: Formula, stage: Stage) -> Shape {
        let graph = self.graph;
        let vars = graph.free_vars(formula);
        let is_plain = graph.is_plain(formula);
        let may_use_simplex = stage == Stage::First
            && self.settings.engine == Engine::Auto
            && self.settings.uses(Technique::Linearisation);
        Shape {
            stage,
            engine: self.settings.engine,
            reals: vars.iter().filter(|&&var| !graph.is_bool(var)).count(),
            vars: vars.len(),
            cases: graph.disjuncts(formula).len(),
            is_plain,
            is_for_recursion: vars.len() == 1
                && self.settings.engine == Engine::Auto
                && self.settings.uses(Technique::Lpcad),
            is_for_simplex: may_use_simplex
                && is_plain
                && graph.polys(formula).iter().all(|&poly| graph.store().total_degree(poly) == 1),
        }
    }

    /// The race of all searches that suit a formula without quantifiers.
    pub(super) fn line_up(self, formula: Formula, stage: Stage) -> Race<'c, Answer> {
        self.line_up_from(formula, formula, stage)
    }

    /// The same, for a formula that is all that simplification has left of `written`.
    pub(super) fn line_up_from(self, written: Formula, formula: Formula, stage: Stage) -> Race<'c, Answer> {
        let mut race = Race::default();
        Task { written, ..Task::new(self, formula) }.enter_rows(&mut race, TABLE, stage);
        race
    }
}

impl<'c> Task<'c> {
    fn new(context: Context<'c>, formula: Formula) -> Task<'c> {
        Task { context, formula, written: formula, orders: Taken::new() }
    }

    /// Enters the searches of a table that suit the formula.
    fn enter_rows(&self, race: &mut Race<'c, Answer>, table: &'static [Row], stage: Stage) {
        let shape = self.context.shape(self.formula, stage);
        let settings = self.context.settings;
        for row in table {
            if !(row.applies)(&shape) || !row.needs.iter().all(|&technique| settings.uses(technique)) {
                continue;
            }
            let emphasis = row.needs.first().map_or(1.0, |&technique| settings.emphasis(technique));
            let share = (row.share)(&shape) * emphasis;
            for copy in 0..row.copies {
                race.enter(Turns { share, first_round: row.first_round }, row.runner(self.clone(), copy));
            }
        }
    }
}

impl Row {
    /// The search as a runner, which is set up on its first turn since many never get one.
    fn runner<'c>(&'static self, task: Task<'c>, copy: usize) -> impl FnMut() -> Limited<Answer> + 'c {
        let mut started: Option<Box<dyn Search + 'c>> = None;
        move || {
            task.context.statistics.attribute(self.name, || match &mut started {
                Some(search) => search.resume(),
                None => {
                    budget::log(2, format_args!("{} starts", self.name));
                    started.insert((self.start)(&task, copy)?).resume()
                }
            })
        }
    }
}
