//! Limits of the system and of our own: each ends a query with its answer or `unknown`, and the script goes on.

use crate::support::shell;
use lpcad_smt::Session;

/// A quotient of 500 MB, if the division that tests the second atom is written out.
const HUGE_QUOTIENT: &str = "(assert (= (* x x) 2e100)) (assert (<= (^ x 10000) (^ 2e100 5000)))";
/// A polynomial of 168 million terms.
const MANY_TERMS: &str = "(assert (> (^ (+ x y z 1) 1000) 1))";
/// Satisfiable only at a root of a polynomial that is factored in a child process.
const LONG_FACTORING: &str = "(assert (= (+ (^ x 151) (* 3 x x) x) 7))";

/// A script that asks about the assertions, and then something easy.
fn script(assertions: &str) -> String {
    format!(
        "(declare-const x Real) (declare-const y Real) (declare-const z Real)
         (push) {assertions} (check-sat) (pop) (assert (< (* x x) 0)) (check-sat)"
    )
}

/// The first answer of a shell command that ends in a call of the solver. The command must go on to the second
/// query, print nothing else, and leave no file behind.
fn first_answer(command: &str, assertions: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in.smt2"), script(assertions)).unwrap();
    let command = format!("ulimit -c $(ulimit -Hc); {command} in.smt2");
    let output = shell(&command, folder.path()).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{assertions}: {output:?}");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    let text = String::from_utf8(output.stdout).unwrap();
    text.strip_suffix("\nunsat\n").unwrap_or_else(|| panic!("{assertions}: {text}")).into()
}

#[test]
fn an_exact_zero_test_does_not_keep_its_quotient() {
    assert_eq!(first_answer("ulimit -v 400000; lpcad-smt --memory 100", HUGE_QUOTIENT), "sat");
}

#[test]
fn huge_intermediate_results_end_in_unknown() {
    let satisfiable = [
        MANY_TERMS,
        "(assert (> x 1e900000)) (assert (> y (^ x 10000))) (assert (> (* y z) 1))",
        "(assert (= (+ (^ x 10000) 1) (* 1e10000 (^ x 9999))))",
        "(assert (= x 1e10000)) (assert (= y (^ x 10000))) (assert (> (^ y 10000) z))",
        "(assert (> x 1e10000)) (assert (> y (^ x 10000))) (assert (> z (^ y 10000)))",
    ];
    for assertions in satisfiable {
        let answer = first_answer("ulimit -v 150000; lpcad-smt --timeout 0.5", assertions);
        assert!(answer == "unknown" || answer == "sat", "{assertions}: {answer}");
    }
}

#[test]
fn a_memory_limit_above_the_systems_does_not_abort() {
    let answer = first_answer("ulimit -v 100000; lpcad-smt --memory 9000 --timeout 5", MANY_TERMS);
    assert!(answer == "unknown" || answer == "sat");
}

#[test]
fn threads_fit_the_address_space() {
    // No search settles this in the work that one thread does alone first.
    let assertions = "(assert (= (+ (^ x 9) (^ y 8) (^ z 7) (* x y z)) 5)) (assert (= (+ (^ x 7) (^ y 9) (^ z 8) x) 3))
                      (assert (= (+ (^ x 8) (^ y 7) (^ z 9) y) 1))";
    let answer = first_answer("ulimit -v 300000; lpcad-smt --threads 16 --timeout 1", assertions);
    assert!(["unknown", "sat", "unsat"].contains(&answer.as_str()));
}

#[test]
fn a_call_that_gets_no_pipe_is_not_made() {
    assert_eq!(first_answer("lpcad-smt --engine lpcad", LONG_FACTORING), "sat");
    // The script takes the fourth descriptor, and a pipe needs two.
    assert_eq!(first_answer("ulimit -n 5; lpcad-smt --engine lpcad", LONG_FACTORING), "unknown");
}

/// The page faults of this process's children that have ended. Any child has some.
fn faults_of_children() -> u64 {
    let stat = std::fs::read_to_string("/proc/self/stat").unwrap();
    stat.rsplit_once(") ").unwrap().1.split(' ').nth(8).unwrap().parse().unwrap()
}

#[test]
fn forking_can_be_switched_off() {
    // Other tests have children too, so this one runs again in a process of its own.
    const ALONE: &str = "LPCAD_TEST_ALONE";
    if std::env::var_os(ALONE).is_none() {
        let mut alone = std::process::Command::new(std::env::current_exe().unwrap());
        let output = alone.args(["--exact", "limits::forking_can_be_switched_off"]).env(ALONE, "1").output().unwrap();
        assert!(String::from_utf8_lossy(&output.stdout).contains(" 1 passed"), "{output:?}");
        return;
    }
    for may_fork in [false, true] {
        let mut session = Session::new();
        session.solver().options.may_fork = may_fork;
        let before = faults_of_children();
        assert_eq!(session.execute(&script(LONG_FACTORING)), "sat\nunsat\n");
        assert_eq!(faults_of_children() > before, may_fork);
    }
}
