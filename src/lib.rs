//! An SMT solver for nonlinear real arithmetic, with and without quantifiers.
//!
//! [`Solver`] takes terms that are built in Rust, and [`Session`] takes SMT-LIB text. Both decide
//! satisfiability with exact models, describe the whole solution set as a cylindrical algebraic
//! formula ([`Caf`]), eliminate quantifiers, and find exact optima.
//!
//! ```
//! use lpcad_smt::{Solver, Verdict};
//!
//! let mut solver = Solver::new();
//! let (x, y) = (solver.real("x"), solver.real("y"));
//! solver.assert((x.pow(2) + y.pow(2)).lt(1))?;
//! solver.assert((&x * &y).gt(1))?;
//! assert_eq!(solver.check(), Verdict::Unsat);
//! # Ok::<(), lpcad_smt::Error>(())
//! ```

// Each module uses only those above it.
mod sorting;

mod budget;

mod algebra;

mod cell;

mod formula;

mod caf;

mod lpcad;

mod ideal;

mod simplify;

mod sat;

mod mcsat;

mod linear;

mod numeric;

mod qe;

mod inequality;
mod templates;

mod portfolio;

mod optimise;

mod measure;

mod term;

mod lower;

mod theories;

mod proof;

mod solver;

mod smtlib;

pub use budget::{Bounds, Progress};
pub use caf::PlotOptions;
pub use lpcad::Projection;
pub use measure::{Estimate, Method};
pub use portfolio::{Engine, Part};
pub use smtlib::{PartError, Session, Setting, SplitQuery};
pub use solver::{Branch, Caf, Error, GenericCaf, Limit, Optimum, Options, Priority, Range, Solver, Unknown, Verdict};
pub use term::{AlgebraicNumber, BoolTerm, BoolView, RealTerm, RealView, Relation, Value, Variable};

pub use num_bigint::BigInt;
pub use num_rational::BigRational;

/// Tunes the whole process for short queries. It is for the first line of `lpcad-smt`'s `main`, before there is a second
/// thread, and not part of the API.
#[doc(hidden)]
pub fn prepare_process() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        algebra::cache_in_huge_pages();
        algebra::prepare_heap();
    }
    budget::trust_main_stack();
}

/// The Rust examples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
#[doc = include_str!("../docs/clients.md")]
struct Manual;
