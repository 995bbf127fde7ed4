//! Finding scripts, and what they say their answer is.

use super::results::{Answer, identity};
use std::collections::HashSet;
use std::io;
use std::path::PathBuf;
use std::str::FromStr;
use walkdir::WalkDir;

/// One of several equal shares of the scripts.
#[derive(Clone, Copy)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;
    fn from_str(text: &str) -> Result<Shard, Self::Err> {
        const USAGE: &str = "expected I/N, such as 1/4";
        let (index, count) = text.split_once('/').ok_or(USAGE)?;
        let index: usize = index.parse().map_err(|_| USAGE)?;
        let count: usize = count.parse().map_err(|_| USAGE)?;
        if count == 0 || index > count {
            return Err(USAGE);
        }
        // Shard 0 is shard N, so both ways of counting cover all scripts.
        Ok(Shard { index: index.checked_sub(1).unwrap_or(count - 1), count })
    }
}

/// A script file.
pub struct Script {
    /// Its path, which starts with nothing that a solver could take for a flag.
    pub path: PathBuf,
}

impl Script {
    /// Its name in the results.
    pub fn name(&self) -> String {
        match self.path.to_str() {
            Some(name) => name.into(),
            None => self.path.as_os_str().as_encoded_bytes().escape_ascii().to_string(),
        }
    }

    /// The `:status` of its first check, whose verdict is the one that is recorded.
    pub fn status(&self) -> io::Result<Answer> {
        let bytes = std::fs::read(&self.path).map_err(|error| io::Error::other(format!("{}: {error}", self.name())))?;
        let mut status = Answer::Unknown;
        for command in commands(&bytes) {
            let words: Vec<&str> = command.split_whitespace().collect();
            match words[..] {
                ["set-info", ":status", value] => status = Answer::verdict(value).unwrap_or(Answer::Unknown),
                ["reset"] => status = Answer::Unknown,
                [name, ..] if name.starts_with("check-sat") => break,
                _ => {}
            }
        }
        Ok(status)
    }
}

/// The commands of a script, without their inner terms, comments, strings and quoted symbols.
fn commands(bytes: &[u8]) -> Vec<String> {
    let mut commands = Vec::new();
    let mut command = String::new();
    let mut depth = 0usize;
    let mut closer = None;
    // Without its zero bytes, ASCII in UTF-16 is ASCII.
    for &byte in bytes.iter().filter(|&&byte| byte != 0) {
        let byte = if byte == b'\r' { b'\n' } else { byte };
        if closer.is_some() {
            closer = closer.filter(|&closer| closer != byte);
            continue;
        }
        match byte {
            b';' => closer = Some(b'\n'),
            b'"' | b'|' => closer = Some(byte),
            b'(' => depth += 1,
            b')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth == 1 {
            command.push(if b";\"|()".contains(&byte) { ' ' } else { byte.into() });
        } else if depth == 0 && !command.is_empty() {
            commands.push(std::mem::take(&mut command));
        }
    }
    commands
}

/// The shard's scripts under the paths, each once, in the order of their names.
pub fn find(paths: &[PathBuf], shard: Shard) -> io::Result<Vec<Script>> {
    let mut found = Vec::new();
    for entry in paths.iter().flat_map(|path| WalkDir::new(path).follow_links(true)) {
        let entry = entry.map_err(io::Error::other)?;
        let has_extension = entry.path().extension().is_some_and(|own| own.eq_ignore_ascii_case("smt2"));
        if entry.file_type().is_file() && (entry.depth() == 0 || has_extension) {
            let path: PathBuf = entry.path().strip_prefix(".").unwrap_or(entry.path()).components().collect();
            // A leading dash would be a flag to the solver, and the others a formula to a spreadsheet.
            let is_risky = path.to_string_lossy().starts_with(['-', '=', '+', '@', '\t', '\r']);
            found.push(if is_risky { PathBuf::from(".").join(path) } else { path });
        }
    }
    if found.is_empty() && !paths.is_empty() {
        return Err(io::Error::other("there is no .smt2 script under these paths"));
    }
    // Sorted first, so that shards agree whatever the order of their paths.
    found.sort();
    let mut seen = HashSet::new();
    found.retain(|path| seen.insert(identity(path)));
    Ok(found.into_iter().skip(shard.index).step_by(shard.count).map(|path| Script { path }).collect())
}
