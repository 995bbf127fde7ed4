//! What the tests share.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

pub const SOLVER: &str = env!("CARGO_BIN_EXE_lpcad-smt");

/// A path in the repository.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn read(path: &str) -> String {
    std::fs::read_to_string(project(path)).unwrap()
}

/// The files of a folder of the repository that have this extension.
pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths =
        walkdir::WalkDir::new(project(folder)).sort_by_file_name().into_iter().map(|entry| entry.unwrap().into_path());
    let found: Vec<PathBuf> = paths.filter(|path| path.extension().is_some_and(|own| own == extension)).collect();
    assert!(!found.is_empty());
    found
}

/// The solver with pipes at both ends.
pub fn start(arguments: &[&str]) -> Child {
    Command::new(SOLVER)
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

/// The solver's standard output and exit status for an input.
pub fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> (String, i32) {
    let mut child = start(arguments);
    let (mut pipe, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = std::thread::scope(|scope| {
        scope.spawn(move || pipe.write_all(input));
        child.wait_with_output().unwrap()
    });
    (String::from_utf8(output.stdout).unwrap(), output.status.code().expect("an exit without a signal"))
}

/// A shell command that finds the project's programs by their names.
pub fn shell(command: &str, folder: &Path) -> Command {
    let path = format!("{}:{}", Path::new(SOLVER).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut shell = Command::new("bash");
    shell.args(["-c", command]).env("PATH", path).current_dir(folder);
    shell
}

/// Whether the output is as the lines say. White space is free, and `...` stands for the rest of a line.
pub fn matches<'a>(expected: impl IntoIterator<Item = &'a str>, output: &str) -> bool {
    let mut rest = output;
    for line in expected {
        let (start, is_open) = line.split_once("...").map_or((line, false), |(start, _)| (start, true));
        for wanted in start.chars().filter(|c| !c.is_whitespace()) {
            let Some(after) = rest.trim_start().strip_prefix(wanted) else { return false };
            rest = after;
        }
        if is_open {
            rest = rest.split_once('\n').map_or("", |(_, after)| after);
        }
    }
    rest.trim().is_empty()
}

#[test]
fn expectations_can_fail() {
    assert!(matches(["(a b)", "(error ...", "sat"], "(a\n b)\n(error \"x\")\nsat\n"));
    assert!(
        !matches(["sat"], "unsat\n") && !matches(["sat"], "sat\nsat\n") && !matches(["(error ...", "sat"], "(error)\n")
    );
}
