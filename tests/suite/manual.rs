//! The manual says what the product does. Its Rust examples are doc tests.

use crate::support::{files, matches, project, read, shell};
use lpcad_smt::Session;

/// Runs each `$` command in the `console` blocks of a page, and compares the lines below it.
fn check_page(path: &std::path::Path) {
    let folder = tempfile::tempdir().unwrap();
    for name in ["examples", "clients", "cluster", "smt2-tests"] {
        std::os::unix::fs::symlink(project(name), folder.path().join(name)).unwrap();
    }
    let page = std::fs::read_to_string(path).unwrap();
    for block in page.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap()) {
        for example in block.split("\n$ ").skip(1) {
            let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
            let output = shell(command, folder.path()).output().unwrap();
            let [text, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
            assert!(
                output.status.success() && matches(expected.lines(), &text),
                "{}: {command} gives\n{text}{errors}",
                path.display()
            );
        }
    }
}

#[test]
fn every_example_gives_what_the_manual_shows() {
    files("docs", "md")
        .iter()
        .filter(|path| !path.ends_with("clients.md"))
        .chain([&project("README.md")])
        .for_each(|path| check_page(path));
}

#[test]
#[ignore = "needs pySMT and Why3, which scripts/test installs"]
fn pysmt_and_why3_work_as_the_manual_shows() {
    check_page(&project("docs/clients.md"));
}

#[test]
fn the_manual_has_every_option_as_the_table_has_it() {
    let manual = read("docs/reference.md");
    for setting in Session::settings() {
        let name = format!(
            "{}{} {}",
            if setting.is_flag { "--" } else { ":" },
            setting.name,
            setting.value.replace('|', "\\|")
        );
        let row = format!("| `{}` | {} | {} |", name.trim_end(), setting.default, setting.help);
        assert!(manual.contains(&row), "docs/reference.md lacks\n{row}");
    }
}
