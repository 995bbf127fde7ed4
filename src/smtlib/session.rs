//! Runs commands one by one, and holds the state that they change.

use super::command::{Command, Name};
use super::fault::{Fault, Outcome, shortened};
use super::lexer::{Items, Sexp, Tokens};
use super::reader::{Chunk, Reader};
use super::settings::{ALIASES, INERT, SETTINGS, Setting};
use super::symbols::{Meaning, Symbols, Written};
use super::terms::TermReader;
use super::values::Notation;
use crate::caf::PlotOptions;
use crate::solver::{Error, Solver, Verdict};
use crate::term::{BoolTerm, RealTerm, Sort, Term};
use rustc_hash::FxHashMap;
use std::fs::File;
use std::io::{self, Read, Write};
use std::time::{Duration, Instant};

/// Where replies go.
#[derive(Default)]
pub(super) enum Channel {
    #[default]
    Regular,
    Diagnostic,
    File(File),
}

impl Channel {
    pub fn open(name: &str) -> Option<Channel> {
        match name {
            "stdout" => Some(Channel::Regular),
            "stderr" => Some(Channel::Diagnostic),
            path => File::options().create(true).append(true).open(path).ok().map(Channel::File),
        }
    }
}

/// What a script has put in a scope, beside what the solver holds.
pub(super) enum Entry {
    /// An assertion's text and name.
    Assertion(String, Option<String>),
    /// An objective's text.
    Objective(String),
    /// A Boolean term with a name.
    Named(String, Term),
    /// An assertion that was refused though it is no mistake, so that `sat` cannot be trusted.
    Foreign,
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
    pub(super) notation: Notation,
    pub(super) timeout: Option<Duration>,
    pub(super) deadline: Option<Instant>,
    pub(super) dumps_models: bool,
    pub(super) prints_success: bool,
    pub(super) keeps_declarations: bool,
    pub(super) channel: Channel,
    pub(super) plot: PlotOptions,
    pub(super) plot_names: Vec<String>,
    pub(super) time_spent: Duration,
    /// The values that a script has set, as written. `reset` takes them back.
    script_options: FxHashMap<&'static str, String>,
    /// The values that were set from outside.
    base_options: FxHashMap<&'static str, String>,
    has_failed: bool,
    has_exited: bool,
}

impl Session {
    /// A session at the start of a script.
    pub fn new() -> Session {
        Session::default()
    }

    /// All options.
    pub fn settings() -> &'static [Setting] {
        SETTINGS
    }

    /// Sets an option as `set-option` does, but so that `reset` keeps it.
    pub fn set_option(&mut self, name: &str, value: &str) -> Result<(), Error> {
        let setting = find_setting(name).ok_or_else(|| Error::Unsuitable(format!("there is no option '{name}'")))?;
        self.apply_setting(setting, value).map_err(Error::Unsuitable)?;
        self.base_options.insert(setting.name, value.to_string());
        Ok(())
    }

    /// The solver, with the assertions that are in scope. Assertions belong in the script, not here.
    pub fn solver(&mut self) -> &mut Solver {
        let left = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        self.solver.options.timeout = self.timeout.into_iter().chain(left).min();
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
            let start = Instant::now();
            let reply = self.respond(&chunk);
            self.time_spent += start.elapsed();
            let Some(reply) = reply else { continue };
            let channel: &mut dyn Write = match &mut self.channel {
                Channel::Regular => &mut output,
                Channel::Diagnostic => &mut io::stderr(),
                Channel::File(file) => file,
            };
            let written = channel.write_all((reply + "\n").as_bytes()).and_then(|()| channel.flush());
            written.map_err(|error| io::Error::new(error.kind(), format!("a reply cannot be written: {error}")))?;
        }
        Ok(())
    }

    fn respond(&mut self, chunk: &Chunk) -> Option<String> {
        let printed_success = self.prints_success;
        let tokens = chunk.fault.clone().map_or_else(|| Tokens::new(&chunk.text), Err);
        match tokens.and_then(|tokens| self.command(Command::parse(tokens.items())?)) {
            Ok(None) if self.prints_success => Some("success".into()),
            // A client that waits for each reply must get one for `reset`, though that ends the mode.
            Ok(None) if printed_success && chunk.text.contains("reset") => Some("success".into()),
            Ok(reply) => reply,
            Err(fault) => {
                self.has_failed = true;
                if fault.is_foreign && chunk.fault.is_some() {
                    self.record(Entry::Foreign);
                }
                let place = chunk.start.after(&chunk.text.as_bytes()[..fault.offset]);
                Some(error_reply(&format!("line {} column {}: {}", place.line, place.column, fault.message)))
            }
        }
    }

    fn command(&mut self, command: Command<'_>) -> Outcome<Option<String>> {
        let depth = self.solver.depth();
        let scope = (!self.keeps_declarations).then_some(depth);
        match command {
            Command::Ignored => {}
            Command::SetOption(name, value) => return self.set_from_script(name, value),
            Command::GetOption(name) => return Ok(Some(self.option_value(name))),
            Command::Declare(name, has_parameters, sort) => self.declare(scope, name, has_parameters, sort)?,
            Command::Define(name, parameters, sort, body) => self.define(scope, name, parameters, sort, body)?,
            Command::DefineSort(name, parameters, body) => {
                let sort = self.symbols.sort(body, &parameters.filter_map(Sexp::symbol).collect::<Vec<_>>())?;
                self.symbols.add_sort(scope, name.text, sort);
            }
            Command::DeclareForeign(kind, items) => self.symbols.add_foreign(scope, kind, items),
            Command::Assert(item) => self.assert(item)?,
            Command::Optimise(is_maximum, item) => {
                let objective = RealTerm(self.read(item, Some(Sort::Real))?);
                if is_maximum {
                    self.solver.maximize(objective)?
                } else {
                    self.solver.minimize(objective)?
                }
                self.record(Entry::Objective(item.compact()));
            }
            Command::Push(count) => self.solver.push_many(count.into()),
            Command::Pop(count) => {
                self.retract(depth.saturating_sub(count.into()) + 1, |solver| solver.pop_many(count.into()))?
            }
            Command::ResetAssertions => self.retract(0, |solver| {
                let dropped = solver.constants().to_vec();
                solver.reset();
                Ok(dropped)
            })?,
            Command::Reset => self.reset(),
            Command::Exit => self.has_exited = true,
            query => return self.answer(query).map(Some),
        }
        Ok(None)
    }

    fn record(&mut self, entry: Entry) {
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
        let mut reader = TermReader::new(&self.symbols);
        let read = |item| if let Some(sort) = sort { reader.sorted(item, sort) } else { reader.term(item) };
        let terms = items.map(read).collect::<Outcome<Vec<Term>>>()?;
        self.declare_names(reader.named);
        Ok(terms)
    }

    fn declare_names(&mut self, named: Vec<(&str, Term)>) {
        for (name, term) in named {
            self.symbols.add(
                (!self.keeps_declarations).then(|| self.solver.depth()),
                name,
                Meaning::Function([].into(), term.clone()),
            );
            if term.sort() == Sort::Bool {
                self.record(Entry::Named(name.into(), term));
            }
        }
    }

    fn assert(&mut self, item: Sexp<'_>) -> Outcome<()> {
        let term = self.read(item, Some(Sort::Bool)).inspect_err(|fault| {
            if fault.is_foreign {
                self.record(Entry::Foreign);
            }
        })?;
        let name = match self.entries.last() {
            Some((_, Entry::Named(name, named))) if *named == term && item.list().is_some() => Some(name.clone()),
            _ => None,
        };
        self.solver.assert(BoolTerm(term))?;
        self.record(Entry::Assertion(item.text().into(), name));
        Ok(())
    }

    fn declare(&mut self, scope: Option<u64>, name: Name<'_>, has_parameters: bool, sort: Sexp<'_>) -> Outcome<()> {
        let written = self.symbols.sort(sort, &[])?;
        self.symbols.check_free(name)?;
        let meaning = match written.own(false) {
            _ if has_parameters => Meaning::Foreign(format!("'{}' is an uninterpreted function", name.text).into()),
            _ if written == Written::Int => Meaning::Integer,
            Err(sort) => Meaning::Foreign(format!("'{}' has sort {sort}", name.text).into()),
            Ok(sort) => Meaning::Function([].into(), self.solver.declare(Term::symbol(name.text, sort))),
        };
        self.symbols.add(scope, name.text, meaning);
        Ok(())
    }

    fn define<'t>(
        &mut self,
        scope: Option<u64>,
        name: Name<'t>,
        parameters: Option<Items<'t>>,
        sort: Sexp<'t>,
        body: Sexp<'t>,
    ) -> Outcome<()> {
        self.symbols.check_free(name)?;
        let written = self.symbols.sort(sort, &[])?;
        let mut reader = TermReader::new(&self.symbols);
        let meaning = match (written.own(true), reader.abstraction(parameters, body, true)) {
            (Err(sort), _) => Meaning::Foreign(format!("'{}' has sort {sort}", name.text).into()),
            (_, Err(fault)) if fault.is_foreign => {
                let cause = fault.message.trim_end_matches(", which is outside nonlinear real arithmetic");
                Meaning::Foreign(format!("'{}' has a definition ({cause})", name.text).into())
            }
            (_, Err(fault)) => return Err(fault),
            (Ok(sort), Ok((_, term))) if term.sort() != sort => {
                return Err(Fault::new(body.offset(), format!("this term is {}, not {sort}", term.sort())));
            }
            (_, Ok((parameters, term))) => Meaning::Function(parameters.into(), term),
        };
        self.declare_names(reader.named);
        self.symbols.add(scope, name.text, meaning);
        Ok(())
    }

    /// Drops all that was added at `depth` or deeper, after `pop` has done so in the solver.
    fn retract(&mut self, depth: u64, pop: impl FnOnce(&mut Solver) -> Result<Vec<Term>, Error>) -> Outcome<()> {
        let dropped = pop(&mut self.solver)?;
        self.symbols.forget_from(depth);
        while self.entries.pop_if(|(added_at, _)| *added_at >= depth).is_some() {}
        // The names that are still there are global.
        for symbol in
            dropped.into_iter().filter(|symbol| symbol.name().is_some_and(|name| self.symbols.get(name).is_some()))
        {
            self.solver.declare(symbol);
        }
        Ok(())
    }

    fn reset(&mut self) {
        self.solver.reset();
        (self.symbols, self.entries, self.verdict) = Default::default();
        for setting in std::mem::take(&mut self.script_options).into_keys().filter_map(find_setting) {
            let value = self
                .base_options
                .get(setting.name)
                .map_or(setting.default.trim_matches('"'), String::as_str)
                .to_string();
            (setting.apply)(self, &value);
        }
    }

    fn apply_setting(&mut self, setting: &Setting, value: &str) -> Result<(), String> {
        let expected = if setting.value.is_empty() { "true|false" } else { setting.value };
        (setting.apply)(self, value).ok_or_else(|| {
            format!("'{}' is no value for {} ({expected}: {})", shortened(value), setting.name, setting.help)
        })
    }

    fn set_from_script(&mut self, name: &str, value: Sexp<'_>) -> Outcome<Option<String>> {
        // To z3, :model only asks that models be available.
        if let Some(setting) = find_setting(name).filter(|_| name != "model") {
            self.apply_setting(setting, &value.unquoted()).map_err(|message| Fault::new(value.offset(), message))?;
            self.script_options.insert(setting.name, value.compact());
        } else if let Some((inert, _)) = INERT.iter().find(|(inert, _)| *inert == name) {
            self.script_options.insert(inert, value.compact());
        } else if !name.contains(['.', '_']) && name != "model" && value.text() != "false" {
            // Names with a dot or an underscore tune the modules of z3, and mean nothing here.
            return Ok(Some("unsupported".into()));
        }
        Ok(None)
    }

    fn option_value(&self, name: &str) -> String {
        let known = find_setting(name).map(|setting| (setting.name, setting.default));
        let known = known.or(INERT.into_iter().chain([("produce-proofs", "false")]).find(|(inert, _)| *inert == name));
        let Some((name, default)) = known else { return "unsupported".into() };
        let value = self.script_options.get(name).or(self.base_options.get(name)).map_or(default, String::as_str);
        if value.is_empty() { "\"\"".into() } else { value.into() }
    }
}

fn find_setting(name: &str) -> Option<&'static Setting> {
    let name = ALIASES.iter().find(|(alias, _)| *alias == name).map_or(name, |(_, own)| own);
    SETTINGS.iter().find(|setting| setting.name == name)
}

/// An error on one line, as a string literal.
fn error_reply(message: &str) -> String {
    format!("(error \"{}\")", message.replace(char::is_control, " ").replace('"', "\"\""))
}
