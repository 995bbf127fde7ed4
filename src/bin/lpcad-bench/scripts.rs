//! Finding scripts, and what they say their answer is.

use super::results::Answer;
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
        let numbers = text.split_once('/').and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
        let (index, count): (usize, usize) =
            numbers.filter(|&(index, count)| index <= count && count > 0).ok_or("expected I/N, such as 1/4")?;
        Ok(Shard { index: (index + count - 1) % count, count })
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
        self.path
            .to_str()
            .map_or_else(|| self.path.as_os_str().as_encoded_bytes().escape_ascii().to_string(), String::from)
    }

    /// The first `:status` that it states outside comments, strings and quoted symbols.
    pub fn status(&self) -> io::Result<Answer> {
        let bytes = std::fs::read(&self.path).map_err(|error| io::Error::other(format!("{}: {error}", self.name())))?;
        let mut closer = None;
        // Without its zero bytes, ASCII in UTF-16 is ASCII.
        let code = bytes.into_iter().filter(|&byte| byte != 0).filter(|&byte| {
            let is_code = closer.is_none();
            closer = match (closer, if byte == b'\r' { b'\n' } else { byte }) {
                (None, b';') => Some(b'\n'),
                (None, b'"' | b'|') => Some(byte),
                (closer, byte) => closer.filter(|&closer| closer != byte),
            };
            is_code
        });
        let code: String = code.map(char::from).collect();
        let mut words = code.split(|c: char| c.is_whitespace() || "();".contains(c)).filter(|word| !word.is_empty());
        Ok(words.find(|word| *word == ":status").and(words.next()).and_then(Answer::verdict).unwrap_or(Answer::Unknown))
    }
}

/// The shard's scripts under the paths, in the order of their names.
pub fn find(paths: &[PathBuf], shard: Shard) -> io::Result<Vec<Script>> {
    let mut found = Vec::new();
    for entry in paths.iter().flat_map(|path| WalkDir::new(path).follow_links(true)) {
        let entry = entry.map_err(io::Error::other)?;
        if entry.file_type().is_file()
            && (entry.depth() == 0 || entry.path().extension().is_some_and(|e| e.eq_ignore_ascii_case("smt2")))
        {
            let path: PathBuf = entry.path().strip_prefix(".").unwrap_or(entry.path()).components().collect();
            // A leading dash would be a flag to the solver, and the others a formula to a spreadsheet.
            let is_risky = path.to_string_lossy().starts_with(['-', '=', '+', '@', '\t', '\r']);
            found.push(if is_risky { PathBuf::from(".").join(path) } else { path });
        }
    }
    if found.is_empty() && !paths.is_empty() {
        return Err(io::Error::other("there is no .smt2 script under these paths"));
    }
    found.sort();
    found.dedup();
    Ok(found.into_iter().skip(shard.index).step_by(shard.count).map(|path| Script { path }).collect())
}
