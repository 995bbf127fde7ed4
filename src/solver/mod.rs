//! The library's solver: the assertion stack, limits, queries, and the check of every model.

mod caf_builder;
mod check;
mod core;
mod division;
mod error;
mod generic;
mod measures;
mod objectives;
mod optima;
mod options;
mod pictures;
mod proofs;
mod sets;
mod simplify;
mod solution_set;
mod workspace;

pub(crate) use division::{Division, Finding, Share};
pub use error::{Error, Unknown};
pub use generic::GenericCaf;
pub use optima::{Optimum, Range};
pub use options::{Options, Priority};
pub(crate) use simplify::Simplified;
pub use solution_set::{Branch, Caf, Limit};

use crate::algebra::release_memory;
use crate::budget::{self, Budget, Limited, Observer, Progress};
use crate::portfolio::Statistics;
use crate::term::{BoolTerm, Interpretation, RealTerm, Sort, Term};
use objectives::Objective;
use optima::Front;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;
use workspace::Workspace;

/// The answer to a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The assertions have a solution, which has been checked against them.
    Sat,
    /// They have none.
    Unsat,
    /// The solver gave up.
    Unknown(Unknown),
}

/// How much of each stack lies below some scopes that were opened together.
#[derive(Clone, Copy)]
struct Scope {
    /// The number of open scopes, with these.
    depth: u64,
    constants: usize,
    assertions: usize,
    objectives: usize,
}

/// A stack of assertions, and the queries about them.
///
/// ```
/// use lpcad_smt::{Solver, Value, Verdict};
///
/// let mut solver = Solver::new();
/// let x = solver.real("x");
/// solver.assert((&x * &x).equals(2) & x.gt(0))?;
/// assert_eq!(solver.check(), Verdict::Sat);
/// let Value::Algebraic(root) = solver.value(&x)? else { panic!("the root of 2 is irrational") };
/// assert_eq!(root.minimal_polynomial(), [(-2).into(), 0.into(), 1.into()]);
///
/// solver.push();
/// solver.assert(x.lt(1))?;
/// assert_eq!(solver.check(), Verdict::Unsat);
/// solver.pop()?;
/// # Ok::<(), lpcad_smt::Error>(())
/// ```
#[derive(Default)]
pub struct Solver {
    /// The options of the following queries.
    pub options: Options,
    constants: Vec<Term>,
    assertions: Vec<Term>,
    objectives: Vec<Objective>,
    scopes: Vec<Scope>,
    /// The answer to the last check, until the assertions change.
    verdict: Option<Verdict>,
    /// The last model. It outlives its verdict, because it often satisfies the next query too.
    model: Option<Interpretation>,
    /// Whether the model belongs to the last check.
    has_model: bool,
    /// The assumptions of the last check.
    assumptions: Vec<Term>,
    /// The term that made the last check give up.
    obstacle: Option<Term>,
    /// The names in the option `order` that have been declared in a scope which is closed.
    former_names: Vec<String>,
    /// The work of all queries.
    work: u64,
    optima: Vec<Optimum>,
    /// The model in which the search for each optimum ended.
    optimal_models: Vec<Option<Interpretation>>,
    /// What is known about the objective at which a limit ended the last check.
    unfinished: Option<Range>,
    front: Front,
    /// The work that the last check took.
    effort: u64,
    /// The role of the next query among the parts of a larger one.
    pub(crate) division: Division,
    workspace: Workspace,
    statistics: Statistics,
    interrupt: Arc<AtomicBool>,
    observer: Option<Observer>,
}

impl Solver {
    /// A solver without assertions.
    pub fn new() -> Solver {
        Solver::default()
    }

    /// Declares a real constant. The order of declaration is a CAF's variable order.
    pub fn real(&mut self, name: &str) -> RealTerm {
        RealTerm(self.declare(Term::symbol(name, Sort::Real)))
    }

    /// Declares a Boolean constant.
    pub fn boolean(&mut self, name: &str) -> BoolTerm {
        BoolTerm(self.declare(Term::symbol(name, Sort::Bool)))
    }

    /// Makes a constant whose value is a whole number. With such constants a check may be `unknown`,
    /// and there are no solution sets.
    pub fn integer(&mut self, name: &str) -> RealTerm {
        RealTerm(Term::symbol(name, Sort::Int))
    }

    pub(crate) fn declare(&mut self, symbol: Term) -> Term {
        self.constants.push(symbol.clone());
        symbol
    }

    pub(crate) fn constants(&self) -> &[Term] {
        &self.constants
    }

    pub(crate) fn assertions(&self) -> &[Term] {
        &self.assertions
    }

    /// Adds an assertion to the current scope.
    pub fn assert(&mut self, formula: impl Into<BoolTerm>) -> Result<(), Error> {
        let BoolTerm(term) = formula.into();
        Error::check_term(&term)?;
        self.assertions.push(term);
        self.verdict = None;
        Ok(())
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.push_many(1);
    }

    pub(crate) fn push_many(&mut self, count: u64) {
        if count > 0 {
            self.scopes.push(Scope {
                depth: self.depth() + count,
                constants: self.constants.len(),
                assertions: self.assertions.len(),
                objectives: self.objectives.len(),
            });
        }
    }

    /// Closes the last scope, and drops the constants, assertions and objectives made in it.
    pub fn pop(&mut self) -> Result<(), Error> {
        self.pop_many(1).map(drop)
    }

    pub(crate) fn depth(&self) -> u64 {
        self.scopes.last().map_or(0, |scope| scope.depth)
    }

    /// Closes some scopes, and returns their constants.
    pub(crate) fn pop_many(&mut self, count: u64) -> Result<Vec<Term>, Error> {
        let target = self.depth().checked_sub(count).ok_or(Error::NoScope)?;
        let Some(lowest) = std::iter::from_fn(|| self.scopes.pop_if(|scope| scope.depth > target)).last() else {
            return Ok(Vec::new());
        };
        let dropped = self.constants.split_off(lowest.constants);
        let named = self.options.order.iter().filter(|name| dropped.iter().any(|symbol| symbol.name() == Some(name)));
        self.former_names.extend(named.cloned());
        self.assertions.truncate(lowest.assertions);
        self.objectives.truncate(lowest.objectives);
        self.push_many(target - self.depth());
        self.verdict = None;
        Ok(dropped)
    }

    /// Drops all scopes, constants, assertions and objectives. The options stay.
    pub fn reset(&mut self) {
        let Solver { options, interrupt, observer, work, .. } = std::mem::take(self);
        *self = Solver { options, interrupt, observer, work, ..Solver::default() };
    }

    /// A flag that any thread may set to end the running query. Each query starts by clearing it.
    pub fn interrupt_flag(&self) -> Arc<AtomicBool> {
        self.interrupt.clone()
    }

    /// Has `observer` told when each query starts and ends, and a few times a second in between.
    pub fn observe(&mut self, observer: impl Fn(Progress) + Send + Sync + 'static) {
        self.observer = Some(Arc::new(observer));
    }

    pub(crate) fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// The work of all queries so far, in the units of [`Options::work_limit`].
    pub(crate) fn work(&self) -> u64 {
        self.work.div_ceil(budget::WORK_PER_UNIT)
    }

    /// Fails if the option `order` has a name that was never declared.
    pub(crate) fn check_order(&self) -> Result<(), Error> {
        let is_known = |name: &String| {
            self.former_names.contains(name) || self.constants.iter().any(|symbol| symbol.name() == Some(name))
        };
        match self.options.order.iter().find(|name| !is_known(name)) {
            Some(name) => {
                Err(Error::Unsuitable(format!("the variable order has '{name}', which is no real or Boolean constant")))
            }
            None => Ok(()),
        }
    }

    /// Runs a query under the limits of the options.
    pub(crate) fn limited<T>(&mut self, query: impl FnOnce(&mut Solver) -> Limited<T>) -> Result<T, Unknown> {
        self.interrupt.store(false, Ordering::Relaxed);
        self.workspace.shed_weight();
        let own_deadline = self.options.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let start = budget::spent();
        let budget = Budget {
            deadline: own_deadline.into_iter().chain(self.options.deadline).min(),
            megabytes: self.options.megabytes.or_else(budget::safe_megabytes),
            work: self.options.work_limit.map(|units| units.saturating_mul(budget::WORK_PER_UNIT)),
            verbosity: self.options.verbosity,
            interrupts: vec![self.interrupt.clone()],
            observer: self.observer.clone(),
            forking: if self.options.may_fork { budget::Forking::Allowed } else { budget::Forking::Forbidden },
        };
        let result = budget.enforce(|| query(self)).map_err(Unknown::from);
        self.work += budget::spent() - start;
        if matches!(result, Err(Unknown::Memory)) {
            self.workspace = Workspace::default();
            release_memory();
        }
        result
    }
}
