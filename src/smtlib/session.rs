//! Runs commands one by one, and holds the state that they change.

use super::command::Command;
use super::fault::{Fault, Outcome};
use super::labels::Mark;
use super::lexer::{Sexp, Tokens};
use super::proofs::Proofs;
use super::reader::{Chunk, Reader};
use super::settings::{Channel, Preferences};
use super::symbols::Symbols;
use super::table::Lifetime;
use super::terms::{Assertion, TermReader};
use crate::solver::{Solver, Verdict};
use crate::term::{BoolTerm, Declaration, Features, Function, Op, Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::io::{self, Read, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// How `get-objectives` names an objective, and writes its value.
pub(super) struct Heading {
    /// The term as it was written, or the name of a group of soft constraints.
    pub text: String,
    pub sort: Sort,
    pub is_group: bool,
}

/// What a script has put in a scope, beside what the solver holds.
pub(super) enum Entry {
    /// An assertion's text and name.
    Assertion(String, Option<String>),
    /// The assertion that a recursive definition makes.
    Axiom(Term, Lifetime),
    /// An objective.
    Objective(Heading),
    /// A Boolean term with a name.
    Named(String, Term),
    /// A formula that `(labels)` may report.
    Mark(Mark),
    /// An assertion that was refused though it is no mistake, so that `sat` cannot be trusted.
    Refused,
}

/// A recursive definition that is known to end. Its axiom is asserted only where the function is used.
pub(super) struct Dormant {
    pub function: Arc<Declaration>,
    pub axiom: Term,
}

/// An interpreter of SMT-LIB scripts.
///
/// ```
/// let mut session = lpcad_smt::Session::new();
/// session.execute("(declare-const x Real) (assert (= (* 3 x) 1))");
/// assert_eq!(session.execute("(check-sat) (get-value (x))"), "sat\n((x (/ 1.0 3.0)))\n");
/// ```
#[derive(Default)]
pub struct Session {
    pub(super) solver: Solver,
    pub(super) symbols: Symbols,
    /// Each with the depth of its scope.
    pub(super) entries: Vec<(u64, Entry)>,
    /// The text and the term of each assumption of the last check.
    pub(super) assumptions: Vec<(String, Term)>,
    pub(super) verdict: Option<Verdict>,
    pub(super) preferences: Preferences,
    /// The constants that were declared before a `reset-assertions`.
    pub(super) carried_over: FxHashSet<Term>,
    pub(super) dormant: Vec<Dormant>,
    pub(super) time_spent: Duration,
    /// The values that a script has set, as written. `reset` takes them back.
    pub(super) script_options: FxHashMap<&'static str, String>,
    /// The values that were set from outside.
    pub(super) base_options: FxHashMap<&'static str, String>,
    pub(super) proofs: Proofs,
    has_failed: bool,
    has_exited: bool,
}

impl Session {
    /// A session at the start of a script.
    pub fn new() -> Session {
        Session::default()
    }

    /// The solver, with the assertions that are in scope. Assertions belong in the script, not here.
    pub fn solver(&mut self) -> &mut Solver {
        &mut self.solver
    }

    /// Whether any command has got an `(error ...)`.
    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// Runs some commands, and returns their replies.
    pub fn execute(&mut self, script: &str) -> String {
        let mut replies = Vec::new();
        if let Err(error) = self.run(script.as_bytes(), &mut replies) {
            return error_reply(&error.to_string());
        }
        String::from_utf8_lossy(&replies).into_owned()
    }

    /// Runs commands until `exit` or the end of the input, and answers each as soon as it is complete.
    pub fn run(&mut self, input: impl Read, mut output: impl Write) -> io::Result<()> {
        let mut reader = Reader::new(input);
        self.has_exited = false;
        while !self.has_exited
            && let Some(chunk) = reader.next_chunk()?
        {
            if let Some(reply) = self.reply_to(&chunk) {
                self.send(reply, &mut output)?;
            }
            if let Some(error) = self.write_due_proof()? {
                self.has_failed = true;
                self.send(error_reply(&error.to_string()), &mut output)?;
            }
        }
        Ok(())
    }

    /// Runs one command, and counts its time.
    pub(super) fn reply_to(&mut self, chunk: &Chunk) -> Option<String> {
        let start = Instant::now();
        let reply = self.respond(chunk);
        self.time_spent += start.elapsed();
        reply
    }

    /// Writes a reply to the channel that the script has chosen.
    pub(super) fn send(&mut self, reply: String, output: &mut impl Write) -> io::Result<()> {
        let channel: &mut dyn Write = match &mut self.preferences.channel {
            Channel::Regular => output,
            Channel::Diagnostic => &mut io::stderr(),
            Channel::File(file) => file,
        };
        let written = channel.write_all((reply + "\n").as_bytes()).and_then(|()| channel.flush());
        written.map_err(|error| io::Error::new(error.kind(), format!("a reply cannot be written: {error}")))
    }

    fn respond(&mut self, chunk: &Chunk) -> Option<String> {
        let printed_success = self.preferences.prints_success;
        let tokens = chunk.fault.clone().map_or_else(|| Tokens::new(&chunk.text), Err);
        let outcome = tokens.and_then(|tokens| {
            self.screen_for_proofs(tokens.items());
            self.command(Command::parse(tokens.items())?)
        });
        match outcome {
            Ok(None) if self.preferences.prints_success => Some("success".into()),
            // A client that waits for each reply must get one for `reset`, though that ends the mode.
            Ok(None) if printed_success && chunk.text.contains("reset") => Some("success".into()),
            Ok(reply) => reply,
            Err(fault) => {
                self.has_failed = true;
                self.note_failure_for_proofs(&chunk.text);
                if fault.is_refusal && chunk.fault.is_some() {
                    self.record(Entry::Refused);
                }
                let place = chunk.start.after(&chunk.text.as_bytes()[..fault.offset]);
                Some(error_reply(&format!("line {} column {}: {}", place.line, place.column, fault.message)))
            }
        }
    }

    fn command(&mut self, command: Command<'_>) -> Outcome<Option<String>> {
        match command {
            Command::Ignored => {}
            Command::SetOption(name, value) => return self.set_from_script(name, value),
            Command::GetOption(name) => return Ok(Some(self.option_value(name))),
            Command::Declare(name, parameters, sort) => self.declare(name, parameters, sort)?,
            Command::Define(definition) => self.define(definition)?,
            Command::DefineRecursive(definitions) => self.define_recursive(definitions)?,
            Command::DefineSort(name, parameters, body) => {
                let sort =
                    self.symbols.sorts.read_over(body, &parameters.filter_map(Sexp::symbol).collect::<Vec<_>>())?;
                self.symbols.sorts.define(self.lifetime(), name, sort)?;
            }
            Command::DeclareSort(name, arity) => self.symbols.sorts.declare(self.lifetime(), name, arity)?,
            Command::DeclareDatatypes(items) => self.declare_datatypes(items),
            Command::Assert(item) => self.assert(item)?,
            Command::Optimise(direction, item, attributes) => self.add_objective(direction, item, attributes)?,
            Command::AssertSoft(item, attributes) => self.assert_soft(item, attributes)?,
            Command::Push(count) => self.solver.push_many(count.into()),
            Command::Pop(count) => self.pop(count.into())?,
            Command::ResetAssertions => self.reset_assertions()?,
            Command::Reset => self.reset(),
            Command::Exit => self.has_exited = true,
            query => return self.answer(query).map(Some),
        }
        Ok(None)
    }

    pub(super) fn record(&mut self, entry: Entry) {
        self.entries.push((self.solver.depth(), entry));
    }

    /// Reads a term, and declares the names that it gives to its parts.
    pub(super) fn read(&mut self, item: Sexp<'_>, sort: Option<Sort>) -> Outcome<Term> {
        Ok(self.read_all([item].into_iter(), sort)?.swap_remove(0))
    }

    /// Reads several terms. If one is faulty, none declares a name.
    pub(super) fn read_all<'t>(
        &mut self,
        items: impl Iterator<Item = Sexp<'t>>,
        sort: Option<Sort>,
    ) -> Outcome<Vec<Term>> {
        let terms = self.read_only(items, sort)?;
        terms.iter().try_for_each(|term| self.wake_axioms(term))?;
        Ok(terms)
    }

    /// Reads terms whose values in the model are wanted, so that the assertions must stay as they are.
    pub(super) fn read_for_model<'t>(&mut self, items: impl Iterator<Item = Sexp<'t>>) -> Outcome<Vec<Term>> {
        let terms = self.read_only(items, None)?;
        for part in Term::parts(&terms, |part| part.has(Features::FUNCTION)) {
            if let Op::Apply(Function::Declared(function)) = part.op()
                && self.dormant_axiom(function).is_some()
            {
                return Err(Fault::new(0, format!("the model lacks the recursive function '{}'", function.name)));
            }
        }
        Ok(terms)
    }

    fn read_only<'t>(&mut self, items: impl Iterator<Item = Sexp<'t>>, sort: Option<Sort>) -> Outcome<Vec<Term>> {
        let terms = self.with_reader(|reader| {
            let read = |item| if let Some(sort) = sort { reader.sorted(item, sort) } else { reader.term(item) };
            items.map(read).collect::<Outcome<Vec<Term>>>()
        })?;
        for term in &terms {
            self.revive_constants(term);
        }
        Ok(terms)
    }

    /// Reads something, and keeps the names and marks in it unless it is faulty.
    fn with_reader<'t, T>(&mut self, read: impl FnOnce(&mut TermReader<'_, 't>) -> Outcome<T>) -> Outcome<T> {
        let mut reader = TermReader::new(&self.symbols);
        let result = read(&mut reader)?;
        let TermReader { labels, marks, .. } = reader;
        marks.into_iter().for_each(|mark| self.record(Entry::Mark(mark)));
        self.add_labels(labels)?;
        Ok(result)
    }

    /// Passes on what came of reading an assertion, and remembers if that was refused.
    pub(super) fn noting_refusal<T>(&mut self, outcome: Outcome<T>) -> Outcome<T> {
        if outcome.as_ref().is_err_and(|fault| fault.is_refusal) {
            self.record(Entry::Refused);
        }
        outcome
    }

    fn assert(&mut self, item: Sexp<'_>) -> Outcome<()> {
        let assertion = self.with_reader(|reader| reader.assertion(item)).and_then(|assertion| {
            self.revive_constants(&assertion.term);
            self.wake_axioms(&assertion.term)?;
            Ok(assertion)
        });
        let Assertion { name, term } = self.noting_refusal(assertion)?;
        self.solver.assert(BoolTerm(term))?;
        self.record(Entry::Assertion(item.text().into(), name.map(String::from)));
        Ok(())
    }
}

/// An error on one line, as a string literal.
fn error_reply(message: &str) -> String {
    format!("(error \"{}\")", message.replace(char::is_control, " ").replace('"', "\"\""))
}
