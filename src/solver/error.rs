//! Why a query has no answer.

use crate::budget::Stop;
use crate::term::{Features, Term};

/// Why the solver gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unknown {
    /// The time limit passed.
    #[error("timeout")]
    Timeout,
    /// The memory limit was reached.
    #[error("memout")]
    Memory,
    /// The limit on work was reached.
    #[error("max. resource limit exceeded")]
    WorkLimit,
    /// The interrupt flag was set.
    #[error("interrupted")]
    Interrupted,
    /// The problem is beyond the solver, as when it turns on another theory, or on a function under a quantifier.
    #[error("incomplete")]
    Incomplete,
    /// One of the solver's checks on itself failed. Please report the input.
    #[error("failed self-check")]
    FailedCheck,
}

impl From<Stop> for Unknown {
    fn from(stop: Stop) -> Unknown {
        match stop {
            Stop::Timeout => Unknown::Timeout,
            Stop::Memory => Unknown::Memory,
            Stop::WorkLimit => Unknown::WorkLimit,
            Stop::Interrupted => Unknown::Interrupted,
            Stop::SliceOver | Stop::TooLarge | Stop::GaveUp | Stop::Duplicate => Unknown::Incomplete,
            Stop::FailedCheck | Stop::Impossible => Unknown::FailedCheck,
        }
    }
}

/// What went wrong with a call. The solver is unchanged, and can be used on.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The query ended without an answer.
    #[error("no answer: {0}")]
    Unknown(#[from] Unknown),
    /// A term is past a limit on degree or digits.
    #[error("{0}")]
    TooLarge(String),
    /// There are fewer open scopes than were to be closed.
    #[error("there is no scope left to pop")]
    NoScope,
    /// The last check was not `sat`, or the assertions have changed since.
    #[error("there is no model: the last check must be sat, with no change to the assertions since")]
    NoModel,
    /// The last check was not `unsat`, or the assertions have changed since.
    #[error("there is no core: the last check must be unsat, with no change to the assertions since")]
    NoCore,
    /// A term has a root that does not exist in the model.
    #[error("the term has a root that does not exist in this model")]
    MissingRoot,
    /// A term has a variable that is neither bound nor declared in an open scope.
    #[error("a term has a variable that is neither bound nor declared")]
    Undeclared,
    /// The query makes no sense for these assertions; the text says why.
    #[error("{0}")]
    Unsuitable(String),
}

impl Error {
    /// Fails for a term that no query takes.
    pub(super) fn check_term(term: &Term) -> Result<(), Error> {
        if term.has(Features::MALFORMED) {
            return Err(Error::Unsuitable("a quantifier can bind only variables and constants".into()));
        }
        term.excess().map_or(Ok(()), |excess| Err(Error::TooLarge(excess)))
    }
}
