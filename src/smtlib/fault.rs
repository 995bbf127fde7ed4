//! What is wrong with a command, and where.

use crate::solver::Error;

/// The reason for an `(error ...)` reply.
#[derive(Clone, Debug)]
pub struct Fault {
    /// The byte of the command where it shows.
    pub offset: usize,
    /// What the user is told.
    pub message: String,
    /// Whether the command is proper SMT-LIB that is beyond this solver, rather than a mistake.
    pub is_refusal: bool,
}

/// The result of reading or running a command.
pub type Outcome<T> = Result<T, Fault>;

impl Fault {
    /// A mistake.
    pub fn new(offset: usize, message: impl Into<String>) -> Fault {
        Fault { offset, message: message.into(), is_refusal: false }
    }

    /// Something past a limit, or that may belong to a theory unknown here.
    pub fn refusal(offset: usize, message: impl Into<String>) -> Fault {
        Fault { is_refusal: true, ..Fault::new(offset, message) }
    }

    /// An unknown name, with the nearest of the known ones.
    pub fn unknown<'k>(offset: usize, kind: &str, name: &str, known: impl IntoIterator<Item = &'k str>) -> Fault {
        let tolerance = (name.len() + 1) / 3;
        let near = known.into_iter().filter(|other| name.len() < 100 && other.len().abs_diff(name.len()) <= tolerance);
        let distances = near.map(|other| (strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase()), other));
        let best = distances.filter(|&(distance, _)| distance <= tolerance && distance < name.len()).min();
        let hint = best.map(|(_, other)| format!("; did you mean '{other}'?")).unwrap_or_default();
        Fault::new(offset, format!("unknown {kind} '{}'{hint}", shortened(name)))
    }
}

/// The start of a text that may be long.
pub fn shortened(text: &str) -> String {
    text.char_indices().nth(60).map_or_else(|| text.to_string(), |(end, _)| format!("{}...", &text[..end]))
}

impl From<Error> for Fault {
    fn from(error: Error) -> Fault {
        Fault { is_refusal: matches!(error, Error::TooLarge(_)), ..Fault::new(0, error.to_string()) }
    }
}

impl<I> nom::error::ParseError<I> for Fault {
    fn from_error_kind(_: I, _: nom::error::ErrorKind) -> Fault {
        Fault::new(0, "the command is malformed")
    }

    fn append(_: I, _: nom::error::ErrorKind, other: Fault) -> Fault {
        other
    }
}
