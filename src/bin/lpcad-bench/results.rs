//! The file of results. Each row is appended in one write under a lock, so a kill loses no
//! finished run, and shards can share the file.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

const HEADER: &str = "file,solver,expected,answer,seconds,megabytes\n";

/// How a run ended.
#[derive(Clone, Copy, PartialEq)]
pub enum Answer {
    /// It printed `sat`.
    Sat,
    /// It printed `unsat`.
    Unsat,
    /// It printed a solution set or a formula without quantifiers.
    Formula,
    /// It gave up, or the script states no status.
    Unknown,
    /// It reached the time limit.
    Timeout,
    /// It reached the memory limit.
    Memout,
    /// It ended without an answer, or reported an error before it.
    Error,
}

const NAMES: [(Answer, &str); 7] = [
    (Answer::Sat, "sat"),
    (Answer::Unsat, "unsat"),
    (Answer::Unknown, "unknown"),
    (Answer::Formula, "formula"),
    (Answer::Timeout, "timeout"),
    (Answer::Memout, "memout"),
    (Answer::Error, "error"),
];

impl Answer {
    fn named(text: &str) -> Option<Answer> {
        NAMES.iter().find(|(_, name)| *name == text).map(|(answer, _)| *answer)
    }

    /// The answer for `sat`, `unsat` or `unknown`.
    pub fn verdict(text: &str) -> Option<Answer> {
        Answer::named(text).filter(|answer| matches!(answer, Answer::Sat | Answer::Unsat | Answer::Unknown))
    }

    /// Its name in the file.
    pub fn name(self) -> &'static str {
        NAMES.iter().find(|(answer, _)| *answer == self).map_or("", |(_, name)| name)
    }

    /// Whether one of the two is `sat` and the other `unsat`.
    pub fn contradicts(self, other: Answer) -> bool {
        matches!((self, other), (Answer::Sat, Answer::Unsat) | (Answer::Unsat, Answer::Sat))
    }
}

/// What all spellings of a file's path have in common. A file that is not here is known by its spelling.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

/// What identifies a run.
#[derive(PartialEq, Eq, Hash)]
pub struct Key {
    file: PathBuf,
    solver: String,
}

impl Key {
    /// The key for a script and a solver, by their names in the results.
    pub fn new(file: &str, solver: &str) -> Key {
        Key { file: identity(Path::new(file)), solver: solver.into() }
    }
}

/// One run.
pub struct Row {
    /// The script.
    pub file: String,
    /// The solver's command.
    pub solver: String,
    /// The script's `:status`.
    pub expected: Answer,
    /// How the run ended.
    pub answer: Answer,
    /// Its wall time.
    pub seconds: f64,
    /// Its greatest resident memory.
    pub megabytes: f64,
}

impl Row {
    /// What identifies the run.
    pub fn key(&self) -> Key {
        Key::new(&self.file, &self.solver)
    }

    /// Whether the answer contradicts the script.
    pub fn is_wrong(&self) -> bool {
        self.answer.contradicts(self.expected)
    }

    /// Whether there is an answer that is not wrong.
    pub fn is_solved(&self) -> bool {
        matches!(self.answer, Answer::Sat | Answer::Unsat | Answer::Formula) && !self.is_wrong()
    }

    fn parse(record: &csv::StringRecord) -> Option<Row> {
        let [file, solver, expected, answer, seconds, megabytes] = record.iter().collect::<Vec<_>>()[..] else {
            return None;
        };
        Some(Row {
            file: file.into(),
            solver: solver.into(),
            expected: Answer::named(expected)?,
            answer: Answer::named(answer)?,
            seconds: seconds.parse().ok()?,
            megabytes: megabytes.parse().ok()?,
        })
    }
}

/// The `results.csv` of a folder.
pub struct Table {
    path: PathBuf,
}

impl Table {
    /// The table of a folder, which is made if it is not there.
    pub fn create(folder: &Path) -> io::Result<Table> {
        let table = Table { path: folder.join("results.csv") };
        std::fs::create_dir_all(folder).map_err(|error| table.fault(error))?;
        let mut file = table.locked()?;
        let mut text = Vec::new();
        file.read_to_end(&mut text)?;
        let whole = table.whole_part(&text)?;
        if whole.len() < text.len() {
            file.set_len(whole.len() as u64)?;
        }
        if whole.is_empty() {
            file.write_all(HEADER.as_bytes())?;
        } else if !whole.ends_with(b"\n") {
            file.write_all(b"\n")?;
        }
        Ok(table)
    }

    /// The table of a folder that has one.
    pub fn existing(folder: &Path) -> io::Result<Table> {
        let table = Table { path: folder.join("results.csv") };
        table.path.metadata().map_err(|error| table.fault(error))?;
        Ok(table)
    }

    fn fault(&self, error: impl std::fmt::Display) -> io::Error {
        io::Error::other(format!("{}: {error}", self.path.display()))
    }

    fn locked(&self) -> io::Result<File> {
        let file =
            File::options().read(true).append(true).create(true).open(&self.path).map_err(|error| self.fault(error))?;
        // Some network file systems have no locks. Shards then need a folder each.
        let _ = file.lock();
        Ok(file)
    }

    /// The text without a last line that is cut off, as by a full disk. One that an editor saved without its
    /// newline is whole.
    fn whole_part<'t>(&self, text: &'t [u8]) -> io::Result<&'t [u8]> {
        if HEADER.as_bytes().starts_with(text) && text.len() < HEADER.len() {
            return Ok(&[]);
        }
        let Err(error) = self.parse(text) else { return Ok(text) };
        match text.iter().rposition(|&byte| byte == b'\n') {
            Some(end) if self.parse(&text[..=end]).is_ok() => Ok(&text[..=end]),
            _ => Err(error),
        }
    }

    fn parse(&self, text: &[u8]) -> io::Result<Vec<Row>> {
        if text.is_empty() {
            return Ok(Vec::new());
        }
        let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(text);
        if !reader.headers().is_ok_and(|names| names.iter().eq(HEADER.trim_end().split(','))) {
            return Err(self.fault(format!("expected UTF-8 text that starts with {}", HEADER.trim_end())));
        }
        let mut rows = Vec::new();
        for record in reader.records() {
            let row = record.ok().as_ref().and_then(Row::parse);
            rows.push(row.ok_or_else(|| self.fault(format!("row {} is not a result", rows.len() + 1)))?);
        }
        Ok(rows)
    }

    /// The rows, with the first of any that repeat a run.
    pub fn rows(&self) -> io::Result<Vec<Row>> {
        let mut file = File::open(&self.path).map_err(|error| self.fault(error))?;
        let _ = file.lock_shared();
        let mut text = Vec::new();
        file.read_to_end(&mut text)?;
        let mut rows = self.parse(self.whole_part(&text)?)?;
        let mut seen = HashSet::new();
        rows.retain(|row| seen.insert(row.key()));
        Ok(rows)
    }

    /// The keys of the runs that are done.
    pub fn keys(&self) -> io::Result<HashSet<Key>> {
        Ok(self.rows()?.iter().map(Row::key).collect())
    }

    /// Adds the rows of another table that this one lacks.
    pub fn merge(&self, other: &Table) -> io::Result<()> {
        let known = self.keys()?;
        for row in other.rows()? {
            if !known.contains(&row.key()) {
                self.append(&row)?;
            }
        }
        Ok(())
    }

    /// Adds a row.
    pub fn append(&self, row: &Row) -> io::Result<()> {
        let mut line = csv::Writer::from_writer(Vec::new());
        let seconds = format!("{:.4}", row.seconds);
        let megabytes = format!("{:.1}", row.megabytes);
        line.write_record([&*row.file, &row.solver, row.expected.name(), row.answer.name(), &seconds, &megabytes])?;
        self.locked()?.write_all(&line.into_inner().map_err(|error| error.into_error())?)
    }
}
