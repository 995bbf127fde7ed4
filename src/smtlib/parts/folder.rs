//! The folder of parts. Each is one file, which appears whole or not at all, so no locks are needed.

use super::PartError;
use super::format::{self, Flaw};
use crate::portfolio::Part;
use crate::solver::{Finding, Share};
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// The parts of one count, by number.
type Parts = BTreeMap<u32, Result<Share, Flaw>>;

fn name_of(part: Part) -> String {
    format!("part-{}-of-{}", part.number, part.count)
}

fn part_named(name: &str) -> Option<Part> {
    let (number, count) = name.strip_prefix("part-")?.split_once("-of-")?;
    Part::new(number.parse().ok()?, count.parse().ok()?).filter(|&part| name_of(part) == name)
}

fn about(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}

/// A new file under a name that no join reads. Two machines may run the same part, under the same process number.
fn create_draft(folder: &Path, part: Part) -> io::Result<(File, PathBuf)> {
    let time = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
    let path = folder.join(format!(".{}.{}.{time}", name_of(part), std::process::id()));
    Ok((File::create_new(&path)?, path))
}

/// Makes the folder, and fails now if the result could not be stored later.
pub fn prepare(folder: &Path, part: Part) -> io::Result<()> {
    let try_out = || {
        fs::create_dir_all(folder)?;
        fs::remove_file(create_draft(folder, part)?.1)
    };
    try_out().map_err(about(folder))
}

/// Stores a part, in the place of any earlier one.
pub fn store(folder: &Path, part: Part, bytes: &[u8]) -> io::Result<()> {
    let path = folder.join(name_of(part));
    let (mut file, draft) = create_draft(folder, part).map_err(about(folder))?;
    let stored = file.write_all(bytes).and_then(|()| file.sync_all()).and_then(|()| fs::rename(&draft, &path));
    if stored.is_err() {
        let _ = fs::remove_file(&draft);
    }
    stored.map_err(about(&path))
}

/// What a join needs for the query with this digest: all parts of one split, or one with a solution.
pub fn collect(folder: &Path, digest: u128) -> Result<Vec<Share>, PartError> {
    let lacking = |problem: String| PartError::Lacking(format!("{}: {problem}", folder.display()));
    let mut counts: BTreeMap<u32, Parts> = BTreeMap::new();
    for entry in fs::read_dir(folder).map_err(|error| lacking(format!("all parts are missing: {error}")))? {
        let entry = entry.map_err(about(folder))?;
        let Some(part) = entry.file_name().to_str().and_then(part_named) else { continue };
        let share = match fs::read(entry.path()) {
            Ok(bytes) => format::decode(&bytes, digest, part),
            Err(error) => Err(Flaw::Unreadable(error.kind())),
        };
        counts.entry(part.count).or_default().insert(part.number, share);
    }
    counts.values_mut().for_each(mark_other_splits);
    // The folder may have been used with several counts. The one that is furthest along is meant.
    let progress = |(count, parts): &(u32, Parts)| {
        let usable = parts.values().flatten().count();
        (parts.values().flatten().any(has_solution) || usable == *count as usize, usable)
    };
    let (count, parts) =
        counts.into_iter().max_by_key(progress).ok_or_else(|| lacking("all parts are missing".into()))?;
    let mut flawed: BTreeMap<Flaw, Vec<u32>> = BTreeMap::new();
    for number in 1..=count {
        match parts.get(&number) {
            None => flawed.entry(Flaw::Missing).or_default().push(number),
            Some(Err(flaw)) => flawed.entry(*flaw).or_default().push(number),
            Some(Ok(_)) => {}
        }
    }
    let shares: Vec<Share> = parts.into_values().flatten().collect();
    if flawed.is_empty() || shares.iter().any(has_solution) {
        return Ok(shares);
    }
    let lines: String = flawed.iter().map(|(flaw, numbers)| format!("\n  {flaw}: {}", ranges(numbers))).collect();
    Err(lacking(format!("of {count} parts, these must be run again{lines}")))
}

fn has_solution(share: &Share) -> bool {
    matches!(share.finding, Finding::Solution(_))
}

/// Rejects the parts whose split is not that of most. A solution is good under any split.
fn mark_other_splits(parts: &mut Parts) {
    let mut votes: BTreeMap<u64, usize> = BTreeMap::new();
    for share in parts.values().flatten() {
        *votes.entry(share.split).or_default() += 1;
    }
    let Some((common, _)) = votes.into_iter().max_by_key(|&(_, count)| count) else { return };
    for part in parts.values_mut() {
        if part.as_ref().is_ok_and(|share| share.split != common && !has_solution(share)) {
            *part = Err(Flaw::OtherSplit);
        }
    }
}

/// Ascending numbers as Slurm's `--array` takes them, such as `3,7-9`.
fn ranges(numbers: &[u32]) -> String {
    let range = |run: &[u32]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    numbers.chunk_by(|number, next| number + 1 == *next).map(range).collect::<Vec<_>>().join(",")
}
