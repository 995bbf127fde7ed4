//! A script's last query in parts, which separate processes do and one joins.

mod folder;
mod format;

use super::command::Command;
use super::lexer::Tokens;
use super::reader::{Chunk, Reader};
use super::session::Session;
use crate::portfolio::Part;
use crate::solver::{Division, Error, Verdict};
use std::io::{self, Read, Write};
use std::path::Path;
use xxhash_rust::xxh3::Xxh3;

/// The query that is split.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SplitQuery {
    /// The script's last check, solution set or elimination.
    Last,
    /// [`Session::readable_caf`], after the script.
    Caf,
    /// [`Session::readable_elimination`], after the script.
    Elimination,
}

/// Why a part or a join has no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PartError {
    /// The script, the folder or the output cannot be used.
    #[error("{0}")]
    Io(#[from] io::Error),
    /// The script has an error, or no query that can be split.
    #[error("{0}")]
    Script(String),
    /// The part ended before it was done, as at a limit. Nothing was stored.
    #[error("{0}")]
    Unfinished(String),
    /// Parts that the join needs are missing or cannot be used. The text names them.
    #[error("{0}")]
    Lacking(String),
}

/// What a command is to a split.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// It may change the state, so it must be run.
    Statement,
    Check,
    /// A solution set or an elimination.
    Set,
    /// A volume or an integral.
    Measure,
    /// Any other command that only asks.
    Question,
    Exit,
}

impl Kind {
    fn of(chunk: &Chunk) -> Kind {
        let Ok(tokens) = Tokens::new(&chunk.text) else { return Kind::Statement };
        match Command::parse(tokens.items()) {
            _ if chunk.fault.is_some() => Kind::Statement,
            Ok(Command::Check(_)) => Kind::Check,
            Ok(Command::GetInfo("caf" | "generic-caf" | "samples") | Command::Eliminate | Command::GetQe(_)) => {
                Kind::Set
            }
            Ok(Command::GetInfo("volume") | Command::GetIntegral(_)) => Kind::Measure,
            Ok(Command::Exit) => Kind::Exit,
            Ok(Command::Eval(_) | Command::Labels | Command::Simplify(_) | Command::Echo(_)) => Kind::Question,
            Ok(_) if tokens.items().next().is_some_and(|head| head.text().starts_with("get-")) => Kind::Question,
            _ => Kind::Statement,
        }
    }
}

/// A script that has been run up to the query that is split.
struct Paused {
    query: SplitQuery,
    /// With [`SplitQuery::Last`], that query and the commands after it.
    rest: Vec<Chunk>,
    /// Tells this query from any other.
    digest: u128,
}

impl Session {
    /// Does one part of a query, and stores the result in a folder. The script's other queries are skipped.
    pub fn run_part(
        &mut self,
        script: impl Read,
        query: SplitQuery,
        part: Part,
        folder: &Path,
    ) -> Result<(), PartError> {
        let paused = self.run_up_to(script, query)?;
        folder::prepare(folder, part)?;
        self.solver.division = Division::Part(part);
        let reply = self.ask(&paused);
        let Division::Done(share) = std::mem::take(&mut self.solver.division) else {
            reply?;
            let reason =
                if let Some(Verdict::Unknown(reason)) = self.verdict { format!(": {reason}") } else { "".into() };
            return Err(PartError::Unfinished(format!("part {part} is not done{reason}")));
        };
        Ok(folder::store(folder, part, &format::encode(paused.digest, part, &share)?)?)
    }

    /// Writes the reply to a query from its parts in a folder, and then those to the commands after it.
    pub fn join_parts(
        &mut self,
        script: impl Read,
        query: SplitQuery,
        folder: &Path,
        mut output: impl Write,
    ) -> Result<(), PartError> {
        let paused = self.run_up_to(script, query)?;
        self.solver.division = Division::Join(folder::collect(folder, paused.digest)?);
        let reply = self.ask(&paused);
        if let Division::Misfit = std::mem::take(&mut self.solver.division) {
            let advice = "were made with other options or another version; give --join the options of --part";
            return Err(PartError::Lacking(format!("{}: the parts {advice}", folder.display())));
        }
        self.send(reply?, &mut output)?;
        for chunk in paused.rest.iter().skip(1) {
            if let Some(reply) = self.reply_to(chunk) {
                self.send(reply, &mut output)?;
            }
        }
        Ok(())
    }

    /// Runs the statements before the query.
    fn run_up_to(&mut self, script: impl Read, query: SplitQuery) -> Result<Paused, PartError> {
        let mut reader = Reader::new(script);
        let mut chunks = Vec::new();
        let mut kinds = Vec::new();
        while let Some(chunk) = reader.next_chunk()? {
            match Kind::of(&chunk) {
                Kind::Exit => break,
                kind => kinds.push(kind),
            }
            chunks.push(chunk);
        }
        let last = kinds.iter().rposition(|kind| matches!(kind, Kind::Check | Kind::Set | Kind::Measure));
        let (place, kind) = match (query, last) {
            (SplitQuery::Last, Some(place)) => (place, Some(kinds[place])),
            (SplitQuery::Last, None) => (chunks.len(), None),
            _ => (chunks.len(), Some(Kind::Set)),
        };
        let mut digest = Xxh3::new();
        digest.update(&[query as u8]);
        // Line ends differ between copies of one script.
        for line in chunks.iter().take(place + 1).flat_map(|chunk| chunk.text.lines()) {
            digest.update(line.as_bytes());
            digest.update(b"\n");
        }
        let rest = chunks.split_off(place);
        for (chunk, _) in chunks.iter().zip(kinds).filter(|(_, kind)| *kind == Kind::Statement) {
            self.faultless_reply_to(chunk)?;
        }
        let obstacle = match kind {
            None => Some("the script has no check, solution set or elimination to split into parts"),
            Some(Kind::Measure) => Some("a volume or an integral cannot be split into parts"),
            Some(Kind::Check) => self.solver.obstacle_to_split_checks(),
            Some(_) => self.solver.obstacle_to_split_sets(),
        };
        match obstacle {
            Some(obstacle) => Err(PartError::Script(obstacle.into())),
            None => Ok(Paused { query, rest, digest: digest.digest128() }),
        }
    }

    /// A cluster's time is not spent on a script with an error.
    fn faultless_reply_to(&mut self, chunk: &Chunk) -> Result<String, PartError> {
        let reply = self.reply_to(chunk).unwrap_or_default();
        if reply.starts_with("(error ") { Err(PartError::Script(reply)) } else { Ok(reply) }
    }

    /// The reply to the query.
    fn ask(&mut self, paused: &Paused) -> Result<String, PartError> {
        let reply = match paused.query {
            SplitQuery::Last => return self.faultless_reply_to(&paused.rest[0]),
            SplitQuery::Caf => self.readable_caf(),
            SplitQuery::Elimination => self.readable_elimination(),
        };
        match reply {
            Ok(text) => Ok(text),
            Err(Error::Unknown(reason)) => {
                self.verdict = Some(Verdict::Unknown(reason));
                Ok("unknown".into())
            }
            Err(error) => Err(PartError::Script(error.to_string())),
        }
    }
}
