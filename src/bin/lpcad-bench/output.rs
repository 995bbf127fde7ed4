//! The answer in a solver's output.

use super::results::Answer;
use std::io::{BufRead, Read};

/// Only this much of a line is looked at, so that a long one takes no memory.
const LINE_BYTES: u64 = 4096;
/// How a solution set and an elimination start.
const FORMULA_STARTS: [&str; 2] = ["(goals", "(:caf"];

/// The first answer. After an error it is not counted: the solver may have refused an assertion, and solved the rest.
///
/// An error does not say which command it is about, so every error counts. `unsupported`, the reply to an unknown
/// option, does not.
pub fn first_answer(reader: &mut impl BufRead) -> Answer {
    let mut line = Vec::new();
    while reader.by_ref().take(LINE_BYTES).read_until(b'\n', &mut line).is_ok_and(|count| count > 0) {
        let text = String::from_utf8_lossy(&line);
        let text = text.trim();
        if text.starts_with("(error") {
            return Answer::Error;
        }
        if FORMULA_STARTS.iter().any(|start| text.starts_with(start)) {
            return Answer::Formula;
        }
        if let Some(verdict) = Answer::verdict(text) {
            return verdict;
        }
        if !line.ends_with(b"\n") && reader.skip_until(b'\n').is_err() {
            break;
        }
        line.clear();
    }
    Answer::Error
}
