//! `get-proof`, and the file that gets a proof for each `unsat`.

use super::lexer::{Items, Sexp};
use super::session::Session;
use crate::solver::{Error, Verdict};
use std::io::{self, Write};

/// The starts of terms that the checker does not read.
const UNREAD_TERMS: [&str; 6] = ["_", "as", "match", "lambda", "par", "rem"];
/// The commands that it does not read.
const UNREAD_COMMANDS: [&str; 4] = ["define-fun-rec", "define-funs-rec", "declare-datatype", "declare-datatypes"];

/// What a session keeps for its proofs.
#[derive(Default)]
pub(super) struct Proofs {
    /// The file for all answers.
    file: Option<Box<dyn Write + Send + Sync>>,
    /// The number of checks so far.
    checks: usize,
    /// Why the checker could not follow the script any more.
    obstacle: Option<String>,
    /// The proof for the last check, once it has been found.
    last: Option<String>,
    /// Whether the file still lacks the answer to the last check.
    is_due: bool,
}

fn has_unread_term(item: Sexp<'_>) -> bool {
    let mut pending = vec![item];
    while let Some(items) = pending.pop().map(Sexp::list) {
        let Some(items) = items else { continue };
        if items.clone().next().is_some_and(|head| UNREAD_TERMS.contains(&head.text())) {
            return true;
        }
        pending.extend(items);
    }
    false
}

impl Session {
    /// Has each check from now on write its answer to a file for `lpcad-check`: a proof in place of `unsat`.
    /// If there is none, the file gets `unsat` alone, and the replies an error that says why.
    pub fn write_proofs_to(&mut self, file: impl Write + Send + Sync + 'static) {
        self.proofs.file = Some(Box::new(file));
    }

    fn wants_proofs(&self) -> bool {
        self.proofs.file.is_some() || self.preferences.produces_proofs
    }

    /// Notes a command that is about to run, if the checker would stumble over it.
    pub(super) fn screen_for_proofs(&mut self, mut items: Items<'_>) {
        if !self.wants_proofs() || self.proofs.obstacle.is_some() {
            return;
        }
        let head = items.next().map_or("", Sexp::text);
        let name = items.clone().next().and_then(Sexp::symbol);
        let has_parameters = items.clone().nth(1).and_then(Sexp::list).is_some_and(|mut list| list.next().is_some());
        let is_taken = name.is_some_and(|name| name == "/" || self.symbols.functions.taken(name).is_some());
        self.proofs.obstacle = match head {
            "declare-fun" | "declare-const" | "define-fun" | "define-const" if is_taken => {
                Some("a name with two meanings".into())
            }
            "define-sort" if has_parameters => Some("a sort with parameters".into()),
            "assert" | "define-fun" | "define-const" | "check-sat" | "check-sat-assuming"
                if items.any(has_unread_term) =>
            {
                Some(format!("a term with one of {}", UNREAD_TERMS.join(" ")))
            }
            _ => UNREAD_COMMANDS.contains(&head).then(|| head.into()),
        };
    }

    /// Notes a command that has failed. Unless it only asked or set something, the checker might read it in another way.
    pub(super) fn note_failure_for_proofs(&mut self, text: &str) {
        let head = text.trim_start_matches(|letter: char| letter == '(' || letter.is_whitespace());
        if !["get-", "set-", "eval"].iter().any(|start| head.starts_with(start)) {
            self.proofs.obstacle.get_or_insert_with(|| "a command that failed".into());
        }
    }

    /// Notes a check that has got its verdict.
    pub(super) fn note_check_for_proofs(&mut self) {
        self.proofs.checks += 1;
        self.proofs.last = None;
        self.proofs.is_due = self.proofs.file.is_some();
    }

    /// The reply to `(get-proof)`.
    pub(super) fn proof(&mut self) -> Result<String, Error> {
        if !self.wants_proofs() {
            return Err(Error::Unsuitable("there is no proof: the option :produce-proofs is not set".into()));
        }
        if let Some(obstacle) = &self.proofs.obstacle {
            return Err(Error::Unsuitable(format!(
                "there is no proof: the checker does not read scripts with {obstacle}"
            )));
        }
        match &self.proofs.last {
            Some(known) if self.solver.is_refuted() => Ok(known.clone()),
            _ => Ok(self.proofs.last.insert(self.solver.proof_for_check(self.proofs.checks)?).clone()),
        }
    }

    /// Writes the answer to a check that has just been replied to. Returns the reason if an `unsat` has no proof.
    pub(super) fn write_due_proof(&mut self) -> io::Result<Option<Error>> {
        if !std::mem::take(&mut self.proofs.is_due) {
            return Ok(None);
        }
        let answer = match self.verdict {
            Some(Verdict::Unsat) => self.proof(),
            Some(Verdict::Sat) => Ok("sat".into()),
            _ => Ok("unknown".into()),
        };
        if let Some(file) = &mut self.proofs.file {
            let written = writeln!(file, "{}", answer.as_deref().unwrap_or("unsat")).and_then(|()| file.flush());
            written.map_err(|error| io::Error::other(format!("a proof cannot be written: {error}")))?;
        }
        Ok(answer.err())
    }
}
