//! Cylindrical algebraic decomposition with local projections (Strzeboński, 2014).
//!
//! One recursion assigns a variable at each level, and splits that variable's line into cells. The
//! three ways of splitting are in `paper`, `covering` and `classical`. `sharing/` cuts the work of a
//! covering into regions, for other threads and other machines.

mod classical;
mod covering;
mod evaluate;
mod memory;
mod nogoods;
mod paper;
mod self_check;
pub mod sharing;
mod trace;

pub use self_check::verify_lemma;
pub use trace::{Course, Sample, Shape, Trace, TracedCell};

use crate::algebra::{Poly, PolyId, Real, Var};
use crate::budget::{self, Limited, Stop};
use crate::caf::Tree;
use crate::cell::{Bound, Cover, Cut, IndexedRoot, Operator, Point, Reason, Span};
use crate::formula::{Assignment, Formula, Graph};
use crate::sorting::Arrange;
use evaluate::NormalForms;
use memory::Memory;
use nogoods::Nogoods;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

/// How cells are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Projection {
    /// The best that there is: levelwise cells that may overlap.
    #[default]
    Auto,
    /// The paper's LocalProjection, unchanged.
    Local,
    /// Local projection with Hong's operator at every level.
    Hong,
    /// Classical CAD, with one projection set for all cells.
    Global,
}

/// Which cells a decomposition returns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// The true cells, with equal neighbours joined.
    Merged,
    /// Enough to have the set up to measure zero.
    OpenCells,
    /// All cells as they were found, true and false.
    EveryCell,
}

/// What is asked about a formula.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    /// All solutions.
    Set,
    /// Whether there is a solution, and on which cell that stays so.
    Truth,
    /// One solution, which is left in the point.
    Model,
}

/// What the cell around a sample may be.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Room {
    /// The sample alone.
    Point,
    /// Perhaps more.
    Interval,
}

impl Room {
    fn of(span: &Span) -> Limited<Room> {
        Ok(if span.is_point()? { Room::Point } else { Room::Interval })
    }
}

/// A formula, and the variables that are still to be assigned for it.
#[derive(Clone, Copy)]
struct Task<'v> {
    formula: Formula,
    vars: &'v [Var],
    goal: Goal,
}

/// The answer to a task over the current point: the paper's pair (F, V).
struct Outcome {
    tree: Tree,
    reason: Reason,
    /// How it came about, while a proof is recorded.
    course: Option<Course>,
}

impl Outcome {
    fn new(tree: Tree, reason: Reason) -> Outcome {
        Outcome { tree, reason, course: None }
    }

    fn take_trace(&mut self) -> Option<Rc<Trace>> {
        let course = self.course.take()?;
        self.reason.deduplicate();
        Some(Rc::new(Trace { reason: self.reason.clone(), course }))
    }

    fn settles(&self, task: Task<'_>) -> bool {
        task.goal != Goal::Set && self.tree.truth() == Some(true)
    }
}

/// The cells on which a formula is false, and the polynomials whose factors they rest on.
pub struct Refutation {
    /// The cells.
    pub trace: Rc<Trace>,
    /// The polynomials.
    pub factored: BTreeSet<PolyId>,
}

/// The state of the recursion.
pub struct Lpcad<'g> {
    graph: &'g Graph,
    /// The sample point. Coordinates that are there at the start of a call are parameters.
    point: Point<'g>,
    /// The leaves so far, true and false.
    pub cells: u64,
    /// What [`Lpcad::decompose`] returns.
    pub detail: Detail,
    /// With [`Detail::OpenCells`], a polynomial for each section that was left out. It vanishes there.
    pub skipped: BTreeSet<PolyId>,
    /// Whether each cell is tested.
    pub self_check: bool,
    projection: Projection,
    ranks: FxHashMap<Var, usize>,
    memory: Memory,
    normal_forms: FxHashMap<Formula, NormalForms>,
    /// The recursions that quantifiers have started.
    searches: u64,
    global: Option<classical::Global>,
    /// While a whole set is sought by coverings: what has been refuted.
    nogoods: Option<Nogoods>,
    /// The cells so far that may have a bound which is not linear.
    curved_cells: u64,
    /// The threads with which gaps are shared.
    pub crew: Option<&'g sharing::Crew<'g>>,
    /// With a crew: for each variable that was last sampled on a section, its root.
    sections: FxHashMap<Var, Option<IndexedRoot>>,
    /// Once the meter of work is past this, each line gets just one cell. That is wrong, and only serves a survey.
    hurries_after: u64,
}

impl<'g> Lpcad<'g> {
    /// A recursion at the empty point.
    pub fn new(graph: &'g Graph, projection: Projection) -> Lpcad<'g> {
        Lpcad {
            graph,
            point: Point::new(graph.store()),
            cells: 0,
            detail: Detail::Merged,
            skipped: BTreeSet::new(),
            self_check: false,
            projection,
            ranks: FxHashMap::default(),
            memory: Memory::default(),
            normal_forms: FxHashMap::default(),
            searches: 0,
            global: None,
            nogoods: None,
            curved_cells: 0,
            crew: None,
            sections: FxHashMap::default(),
            hurries_after: u64::MAX,
        }
    }

    /// Gives a variable a value that the following calls keep, unless it has one already.
    pub fn fix(&mut self, var: Var, value: &Real) -> Limited<()> {
        if self.point.level(var).is_some() { Ok(()) } else { self.point.push(var, value) }
    }

    /// Takes back all values: those that were fixed, and those of the last solution.
    pub fn clear(&mut self) {
        self.point.truncate(0);
    }

    /// Sets the order within each block of variables. Others follow as they were declared.
    pub fn prefer(&mut self, order: &[Var]) {
        self.ranks = order.iter().enumerate().map(|(rank, &var)| (var, rank)).collect();
    }

    fn ranked(&self, vars: &[Var]) -> Vec<Var> {
        let mut open: Vec<Var> = vars.iter().copied().filter(|&var| self.point.level(var).is_none()).collect();
        open.arrange_by_key(|var| self.ranks.get(var).copied().unwrap_or(usize::MAX));
        open
    }

    /// Extends the point to a solution, if there is one. Variables that do not matter may stay unassigned.
    pub fn solve(&mut self, formula: Formula) -> Limited<bool> {
        let vars = self.ranked(self.graph.free_vars(formula));
        Ok(self.run(Task { formula, vars: &vars, goal: Goal::Model })?.truth() == Some(true))
    }

    /// The cells that show a formula to have no solution, under a variable order; `None` if it has one.
    pub fn refute(graph: &'g Graph, formula: Formula, order: &[Var]) -> Limited<Option<Refutation>> {
        let mut lpcad = Lpcad::new(graph, Projection::Auto);
        lpcad.prefer(order);
        lpcad.point.factored = Some(RefCell::default());
        let vars = lpcad.ranked(graph.free_vars(formula));
        let mut outcome = lpcad.descend(Task { formula, vars: &vars, goal: Goal::Model })?;
        let trace = outcome.take_trace().filter(|_| outcome.tree.truth() == Some(false));
        Ok(trace.zip(lpcad.point.factored).map(|(trace, factored)| Refutation { trace, factored: factored.take() }))
    }

    fn is_recording(&self) -> bool {
        self.point.factored.is_some()
    }

    /// The coordinates of the point.
    pub fn assignment(&self) -> Assignment {
        self.point.vars().iter().filter_map(|&var| Some((var, self.point.value(var)?.clone()))).collect()
    }

    /// The solution set over the point, in `vars`: the formula's other free variables, in order.
    pub fn decompose(&mut self, formula: Formula, vars: &[Var]) -> Limited<Tree> {
        self.run(Task { formula, vars, goal: Goal::Set })
    }

    fn run(&mut self, task: Task<'_>) -> Limited<Tree> {
        let depth = self.point.depth();
        self.point.pin();
        self.start_nogoods(task.goal);
        let outcome = match self.projection {
            Projection::Global => self.run_classical(task),
            _ => self.descend(task),
        };
        if outcome.is_err() {
            self.point.truncate(depth);
        }
        Ok(outcome?.tree)
    }

    /// Steps 3c to 3e: evaluates the formula, and goes one level up if that does not decide it.
    fn descend(&mut self, task: Task<'_>) -> Limited<Outcome> {
        if let Some(truth) = self.evaluate_leaf(task)? {
            let is_wanted = !(truth && task.goal == Goal::Model) && self.projection != Projection::Global;
            return if is_wanted {
                self.explain(task.formula, truth)
            } else {
                Ok(Outcome::new(Tree::Leaf(truth), Reason::closed()))
            };
        }
        if self.nogoods.is_some() { self.split_unless_refuted(task) } else { self.split(task) }
    }

    /// Splits the line of the task's first variable.
    fn split(&mut self, task: Task<'_>) -> Limited<Outcome> {
        let (&var, vars) =
            task.vars.split_first().ok_or_else(|| Stop::impossible("a formula is undecided at a full point"))?;
        let above = Task { vars, ..task };
        budget::deep(|| match self.projection {
            // A proof has no rule for Booleans, which are reals to it.
            _ if self.graph.is_bool(var) && !self.is_recording() => {
                self.split_boolean(var, above, |lpcad| lpcad.descend(above))
            }
            Projection::Auto => self.split_by_covering(var, above, Cover::default()),
            Projection::Local => self.split_as_in_paper(var, above, Operator::McCallum),
            Projection::Hong => self.split_as_in_paper(var, above, Operator::Hong),
            Projection::Global => self.split_classically(var, above),
        })
    }

    fn keeps_cells(&self, task: Task<'_>) -> bool {
        self.detail == Detail::EveryCell && task.goal == Goal::Set
    }

    /// Assigns a sample. One that fills its cell is pinned, if all before it are.
    fn assign(&mut self, var: Var, sample: &Real, room: Room) -> Limited<()> {
        let stays_pinned = room == Room::Point && self.point.is_pinned();
        self.point.push(var, sample)?;
        if stays_pinned {
            self.point.pin();
        }
        Ok(())
    }

    /// A Boolean has two cells, and no polynomial joins it to another variable. `solve` does the task over each.
    fn split_boolean(
        &mut self,
        var: Var,
        above: Task<'_>,
        solve: impl Fn(&mut Self) -> Limited<Outcome>,
    ) -> Limited<Outcome> {
        let poly = self.graph.store().intern(Poly::var(var));
        let zero = Cut::Above(Bound { root: IndexedRoot { poly, index: 1 }, value: 0.into() });
        let halves = [(0, Span { upper: zero.clone(), ..Span::LINE }), (1, Span { lower: zero, ..Span::LINE })];
        let mut parts = Vec::new();
        let mut reason = Reason::closed();
        for (value, span) in halves {
            self.point.push(var, &value.into())?;
            let mut outcome = solve(self)?;
            // If the reason does not mention the variable, the outcome holds for its other value too.
            let matters = outcome.reason.forget(poly) || self.projection == Projection::Global;
            if outcome.settles(above) && above.goal == Goal::Model {
                return Ok(outcome);
            }
            self.point.pop();
            if outcome.settles(above) || !matters {
                return Ok(outcome);
            }
            reason.join(&outcome.reason);
            parts.push((span, outcome.tree));
        }
        let tree = Tree::stack(var, parts, self.keeps_cells(above))?;
        reason.is_closed &= tree.truth().is_some();
        Ok(Outcome::new(tree, reason))
    }
}
