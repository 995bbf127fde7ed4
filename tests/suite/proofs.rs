//! Proofs, from the command line to the checker.

use crate::support::{files, matches, project, read, run, shell};

/// The replies and the exit status for a script under `--proof`, with the file.
fn prove(script: &str) -> ((String, i32), String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    (run(&["--proof", file.path().to_str().unwrap()], script), std::fs::read_to_string(file.path()).unwrap())
}

#[test]
fn each_unsat_of_these_scripts_has_a_valid_proof() {
    let mut all = String::new();
    for path in files("smt2-tests/proofs", "smt2") {
        let script = std::fs::read_to_string(&path).unwrap();
        let ((replies, status), file) = prove(&script);
        assert_eq!(status, 0, "{}: {replies}", path.display());
        let report = lpcad_check::check(script.as_bytes(), file.as_bytes())
            .unwrap_or_else(|fault| panic!("{}: {fault}", path.display()));
        assert_eq!(report.proofs, replies.matches("unsat").count());
        all += &file;
    }
    for rule in "input definition congruence witness instance propagate general identity box cells root".split(' ') {
        assert!(all.contains(&format!(" ({rule}")), "no proof has {rule}");
    }
}

#[test]
fn get_proof_prints_what_the_file_gets() {
    let script = read("examples/amgm.smt2");
    let (replies, _) = run(&[], format!("(set-option :produce-proofs true){script}(get-proof)"));
    assert_eq!(replies, format!("unsat\n{}", prove(&script).1));
}

#[test]
fn an_unsat_without_a_proof_says_so() {
    for (script, reason) in [
        ("(declare-const n Int)(assert (< 0 n 1))", "the rules of the format were not enough"),
        ("(define-fun-rec f () Real 1)(assert false)", "the checker does not read scripts with define-fun-rec"),
        (
            "(declare-fun f (Real) Real)(declare-fun f (Bool) Real)(assert false)",
            "the checker does not read scripts with a name",
        ),
    ] {
        let ((replies, status), file) = prove(&format!("{script}(check-sat)"));
        assert!(matches(["unsat", &format!("(error \"there is no proof: {reason}...")], &replies), "{replies}");
        assert_eq!((status, file.as_str()), (1, "unsat\n"));
    }
}

#[test]
fn a_proof_never_overwrites_its_script() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), "(check-sat)").unwrap();
    let path = file.path().to_str().unwrap();
    assert_eq!(run(&["--proof", path, path], "").1, 2);
    assert_eq!(std::fs::read_to_string(path).unwrap(), "(check-sat)");
}

#[test]
fn stored_proofs_of_version_1_are_valid() {
    for path in files("tests/proofs", "proof") {
        let script = project("smt2-tests/proofs").join(path.file_name().unwrap()).with_extension("smt2");
        lpcad_check::check(&std::fs::read(script).unwrap(), &std::fs::read(&path).unwrap()).unwrap();
    }
}

#[test]
fn the_checker_exits_as_the_manual_says() {
    let check = |arguments: &str| {
        let output = shell(&format!("lpcad-check {arguments}"), &project("")).output().unwrap();
        (String::from_utf8(output.stdout).unwrap(), output.status.code().unwrap())
    };
    let files = "smt2-tests/proofs/linear.smt2 tests/proofs/linear.proof";
    assert_eq!(check(files), ("valid\n".into(), 0));
    assert_eq!(check(&format!("--timeout 1000 {files}")), ("valid\n".into(), 0));
    let refusal = "invalid: check 1: step c0: no assertion says this\n";
    assert_eq!(check("examples/amgm.smt2 tests/proofs/linear.proof"), (refusal.into(), 1));
    for wrong in ["examples/amgm.smt2", "examples/amgm.smt2 missing", &format!("--timeout soon {files}")] {
        assert_eq!(check(wrong), (String::new(), 2));
    }
}
