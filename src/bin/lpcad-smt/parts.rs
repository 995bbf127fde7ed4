//! `--part` and `--join`.

use crate::Failure;
use crate::arguments::Request;
use clap::{Arg, ArgMatches, value_parser};
use lpcad_smt::{Part, PartError, Session, SplitQuery};
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::path::PathBuf;

/// What this process does for a query that is split, with the folder of the parts.
pub enum Role {
    Part(Part, PathBuf),
    Join(PathBuf),
}

/// The flags.
pub fn arguments() -> [Arg; 3] {
    let folder = |name: &'static str| Arg::new(name).long(name).value_name("DIR").value_parser(value_parser!(PathBuf));
    [
        Arg::new("part")
            .long("part")
            .value_name("I/N")
            .value_parser(str::parse::<Part>)
            .requires("out")
            .conflicts_with("plot")
            .help("Do the I-th of N parts of the script's last query"),
        folder("out").requires("part").help("The folder in which --part stores its result"),
        folder("join")
            .conflicts_with_all(["part", "out", "plot"])
            .help("Print that query's reply, from its parts in DIR"),
    ]
}

/// The role that the flags give, if any.
pub fn role(matches: &ArgMatches) -> Option<Role> {
    match matches.get_one("part") {
        Some(&part) => Some(Role::Part(part, matches.get_one("out").cloned()?)),
        None => matches.get_one("join").cloned().map(Role::Join),
    }
}

/// Plays a role, and tells whether that failed.
pub fn run(session: &mut Session, role: &Role, request: &Request) -> Result<bool, Failure> {
    let query = match (request.prints_caf, request.prints_elimination) {
        (false, false) => SplitQuery::Last,
        (true, false) => SplitQuery::Caf,
        (false, true) => SplitQuery::Elimination,
        (true, true) => return Err(Failure::Usage("only one of --caf and --qe can be split into parts".into())),
    };
    let mut script = Vec::new();
    match request.script.as_ref().filter(|path| path.as_os_str() != "-") {
        Some(path) => {
            File::open(path).and_then(|mut file| file.read_to_end(&mut script)).map_err(Failure::about(path))?
        }
        None => io::stdin().read_to_end(&mut script).map_err(Failure::about("standard input".as_ref()))?,
    };
    let result = match role {
        Role::Part(part, folder) => session.run_part(&script[..], query, *part, folder),
        Role::Join(folder) => session.join_parts(&script[..], query, folder, io::stdout()),
    };
    if request.prints_statistics {
        let _ = writeln!(io::stderr(), "{}", session.statistics());
    }
    match result {
        Ok(()) => Ok(session.has_failed()),
        Err(PartError::Io(error)) if error.kind() == ErrorKind::BrokenPipe => Err(Failure::ClosedPipe),
        Err(PartError::Io(error)) => Err(Failure::Usage(error.to_string())),
        Err(error) => {
            let _ = writeln!(io::stderr(), "lpcad-smt: {error}");
            Ok(true)
        }
    }
}
