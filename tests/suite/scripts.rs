//! The scripts in `smt2-tests/`, against their `; EXPECT:` lines.

use crate::support::{files, matches, run};

fn check_all(arguments: &[&str], save: impl Fn(&str) -> Vec<u8>) {
    for path in files("smt2-tests", "smt2") {
        let script = std::fs::read_to_string(&path).unwrap();
        let expected: Vec<&str> = script.lines().filter_map(|line| line.strip_prefix("; EXPECT:")).collect();
        let (output, status) = run(arguments, save(&script));
        assert!(!expected.is_empty() && matches(expected, &output), "{} {arguments:?} gives\n{output}", path.display());
        assert_eq!(status, i32::from(output.contains("(error")), "{}", path.display());
    }
}

#[test]
fn scripts_give_what_they_expect() {
    for arguments in [&[][..], &["--self-check"], &["--threads", "2"]] {
        check_all(arguments, |script| script.into());
    }
}

#[test]
fn scripts_give_the_same_however_they_are_saved() {
    let utf16 = |text: String, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    check_all(&[], |script| format!("\u{FEFF}{}", script.trim_end().replace('\n', "\r\n")).into());
    check_all(&[], |script| utf16(format!("\u{FEFF}{}", script.replace('\n', "\r\n")), u16::to_le_bytes));
    check_all(&[], |script| utf16(script.replace('\n', "\r"), u16::to_be_bytes));
    check_all(&[], |script| [b"; caf\xE9", script.as_bytes()].concat());
}
