//! The file of results. Each row is appended in one write under a lock, so a kill loses no
//! finished run, and shards can share the file.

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
    /// It ended without an answer.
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
    pub fn key(&self) -> (String, String) {
        (self.file.clone(), self.solver.clone())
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
        let (expected, answer) = (Answer::named(expected)?, Answer::named(answer)?);
        Some(Row {
            file: file.into(),
            solver: solver.into(),
            expected,
            answer,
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
        if text.is_empty() {
            file.write_all(HEADER.as_bytes())?;
        } else if !text.ends_with(b"\n") {
            // The last line is whole if an editor saved it, and cut off if the disk was full.
            let start = text.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
            if table.parse(&text).is_ok() {
                file.write_all(b"\n")?;
            } else if start > 0 && table.parse(&text[..start]).is_ok() {
                file.set_len(start as u64)?;
            }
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

    fn parse(&self, text: &[u8]) -> io::Result<Vec<Row>> {
        let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(text);
        if !reader.headers().is_ok_and(|names| names.iter().eq(HEADER.trim_end().split(','))) {
            return Err(self.fault(format!("expected UTF-8 text that starts with {}", HEADER.trim_end())));
        }
        let row = |(index, record): (usize, csv::Result<csv::StringRecord>)| {
            record
                .ok()
                .as_ref()
                .and_then(Row::parse)
                .ok_or_else(|| self.fault(format!("row {} is not a result", index + 1)))
        };
        reader.records().enumerate().map(row).collect()
    }

    /// The rows, with the first of any that repeat a run.
    pub fn rows(&self) -> io::Result<Vec<Row>> {
        let (mut file, mut text, mut seen) = (File::open(&self.path)?, Vec::new(), std::collections::HashSet::new());
        let _ = file.lock_shared();
        file.read_to_end(&mut text)?;
        Ok(self.parse(&text)?.into_iter().filter(|row| seen.insert(row.key())).collect())
    }

    /// Adds a row.
    pub fn append(&self, row: &Row) -> io::Result<()> {
        let mut line = csv::Writer::from_writer(Vec::new());
        let (seconds, megabytes) = (format!("{:.4}", row.seconds), format!("{:.1}", row.megabytes));
        line.write_record([&*row.file, &row.solver, row.expected.name(), row.answer.name(), &seconds, &megabytes])?;
        self.locked()?.write_all(&line.into_inner().map_err(|error| error.into_error())?)
    }
}
