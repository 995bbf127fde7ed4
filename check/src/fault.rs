//! Why something is refused.

use std::fmt;

/// The reason for a refusal, for people to read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fault(String);

/// A result, unless it is refused.
pub type Checked<T> = Result<T, Fault>;

impl Fault {
    pub(crate) fn new(message: impl Into<String>) -> Fault {
        Fault(message.into())
    }

    /// The same fault, with the place where it came up.
    pub(crate) fn at(self, place: impl fmt::Display) -> Fault {
        Fault(format!("{place}: {}", self.0))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Fault {}

/// Refuses unless a side condition holds.
pub fn require(condition: bool, otherwise: &str) -> Checked<()> {
    if condition { Ok(()) } else { Err(Fault::new(otherwise)) }
}
