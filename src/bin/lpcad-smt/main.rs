//! The `lpcad-smt` command.

mod arguments;
mod parts;
mod terminal;

use lpcad_smt::{Error, Session};
use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

/// Why the command ends before its work is done.
enum Failure {
    /// A wrong call or an unreadable file.
    Usage(String),
    /// Nobody reads the output any more.
    ClosedPipe,
}

impl Failure {
    fn about(path: &Path) -> impl FnOnce(io::Error) -> Failure {
        move |error| match error.kind() {
            ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::Usage(format!("{}: {error}", path.display())),
        }
    }
}

fn main() {
    lpcad_smt::prepare_process();
    // The session is never dropped: freeing it would only delay the exit.
    let status = match run(Box::leak(Box::default())) {
        Ok(has_failed) => i32::from(has_failed),
        Err(Failure::ClosedPipe) => 0,
        Err(Failure::Usage(message)) => {
            let _ = writeln!(io::stderr(), "lpcad-smt: {message}");
            2
        }
    };
    let _ = io::stdout().flush();
    // Nothing else is buffered, and the runtime's own tidying would be a hundredth of a short run.
    signal_hook::low_level::exit(status)
}

fn is_same_file(first: &Path, second: &Path) -> bool {
    first.canonicalize().is_ok_and(|first| second.canonicalize().is_ok_and(|second| first == second))
}

/// Does all that the arguments ask for, and tells whether any of it got an error.
fn run(session: &mut Session) -> Result<bool, Failure> {
    let request = arguments::parse(session).map_err(Failure::Usage)?;
    let standard_output = Path::new("standard output");
    if let Some(page) = &request.page {
        return arguments::generate(page, &mut io::stdout()).map(|()| false).map_err(Failure::about(standard_output));
    }
    if let Some(path) = &request.proofs {
        if request.script.as_ref().is_some_and(|script| is_same_file(script, path)) {
            return Err(Failure::Usage(format!("{}: the proof would overwrite the script", path.display())));
        }
        session.write_proofs_to(File::create(path).map_err(Failure::about(path))?);
    }
    terminal::attach(session.solver(), !request.is_quiet);
    if let Some(role) = &request.role {
        return parts::run(session, role, &request);
    }
    match request.script.as_ref().filter(|path| path.as_os_str() != "-") {
        Some(path) => {
            File::open(path).and_then(|file| session.run(file, io::stdout())).map_err(Failure::about(path))?
        }
        None => session.run(io::stdin(), io::stdout()).map_err(Failure::about(Path::new("standard input")))?,
    }
    let mut replies = Vec::new();
    if request.prints_caf {
        replies.push(session.readable_caf());
    }
    if request.prints_elimination {
        replies.push(session.readable_elimination());
    }
    if let Some(path) = &request.picture {
        match session.plot() {
            Ok(picture) => std::fs::write(path, picture).map_err(Failure::about(path))?,
            failure => replies.push(failure),
        }
    }
    let mut has_failed = session.has_failed();
    for reply in replies {
        let text = reply.unwrap_or_else(|error| match error {
            Error::Unknown(_) => "unknown".into(),
            error => {
                has_failed = true;
                format!("(error \"{}\")", error.to_string().replace('"', "\"\""))
            }
        });
        writeln!(io::stdout(), "{text}").map_err(Failure::about(standard_output))?;
    }
    if request.prints_statistics {
        let _ = writeln!(io::stderr(), "{}", session.statistics());
    }
    Ok(has_failed)
}
