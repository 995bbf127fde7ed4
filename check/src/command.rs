//! The command line of the checker.

use crate::{Report, SIZE_LIMIT};
use std::ffi::OsString;
use std::io::{Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::mpsc;
use std::time::Duration;

const USAGE: &str = "\
Usage: lpcad-check [--timeout SECONDS] SCRIPT FILE

Checks that FILE proves each unsat answer to the SMT-LIB script, and that each model in it is one.
FILE comes from `lpcad-smt --proof FILE SCRIPT`, or holds the solver's replies.

Prints `valid` and exits with 0, or names the first step that fails and exits with 1.
A wrong call exits with 2. The time limit is 600 seconds unless it is given.";

const DEFAULT_SECONDS: u64 = 600;

/// A closed output is no reason to change the exit status.
fn say(mut stream: impl Write, text: &str, status: u8) -> ExitCode {
    drop(writeln!(stream, "{text}"));
    status.into()
}

/// The bytes of a file, up to one more than the limit.
fn read(path: &OsString) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let outcome = std::fs::File::open(path).and_then(|file| file.take(SIZE_LIMIT as u64 + 1).read_to_end(&mut bytes));
    outcome.map(|_| bytes).map_err(|error| format!("lpcad-check: {}: {error}", Path::new(path).display()))
}

fn run(script: &OsString, answers: &OsString, seconds: u64) -> Result<ExitCode, String> {
    let script = read(script)?;
    let answers = read(answers)?;
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send(crate::check(&script, &answers)));
    Ok(match receiver.recv_timeout(Duration::from_secs(seconds)) {
        Ok(Ok(Report { unchecked, .. })) => {
            if unchecked > 0 {
                say(std::io::stderr(), &format!("answers with neither a proof nor a model: {unchecked}"), 0);
            }
            say(std::io::stdout(), "valid", 0)
        }
        Ok(Err(fault)) => say(std::io::stdout(), &format!("invalid: {fault}"), 1),
        Err(_) => say(std::io::stdout(), &format!("invalid: not checked within {seconds} seconds"), 1),
    })
}

/// The program `lpcad-check`, with the arguments of this process.
pub fn main() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let outcome = match &arguments[..] {
        [flag] if flag == "--help" || flag == "-h" => Ok(say(std::io::stdout(), USAGE, 0)),
        [flag] if flag == "--version" => {
            Ok(say(std::io::stdout(), concat!("lpcad-check ", env!("CARGO_PKG_VERSION")), 0))
        }
        [script, answers] => run(script, answers, DEFAULT_SECONDS),
        [flag, seconds, script, answers] if flag == "--timeout" => match seconds.to_str().map(str::parse) {
            Some(Ok(seconds)) => run(script, answers, seconds),
            _ => Err("lpcad-check: the time limit must be a whole number of seconds".into()),
        },
        _ => Err(USAGE.into()),
    };
    outcome.unwrap_or_else(|message| say(std::io::stderr(), &message, 2))
}
