//! The binary as other programs drive it: flags, pipes, signals and limits.

use crate::support::{run, start};
use rustix::process::{Pid, Signal, kill_process};
use std::io::{BufRead, BufReader, Write};
use std::process::Child;
use std::time::Duration;

/// A solution set that no machine computes, and then an easy query.
fn endless_query() -> String {
    let names: Vec<String> = (0..12).map(|index| format!("x{index}")).collect();
    let declare = names.iter().map(|name| format!("(declare-const {name} Real)"));
    let cubes = |shift: usize| {
        (0..12)
            .map(|i| format!("(* {} {} {})", names[i], names[(i + shift) % 12], names[(i + 2 * shift + 1) % 12]))
            .collect::<String>()
    };
    declare.chain((1..4).map(|shift| format!("(assert (> (+ {}) {shift}))", cubes(shift)))).collect::<String>()
        + "(get-info :caf)(get-info :reason-unknown)(check-sat)\n"
}

fn ask(child: &mut Child, command: &str, lines: usize) -> String {
    child.stdin.as_ref().unwrap().write_all(command.as_bytes()).unwrap();
    let replies = BufReader::with_capacity(1, child.stdout.as_mut().unwrap()).lines();
    replies.take(lines).map(|line| line.unwrap() + "\n").collect()
}

#[test]
fn each_command_is_answered_when_its_parenthesis_closes() {
    let mut child = start(&["-in"]);
    assert_eq!(ask(&mut child, "(declare-const x Real)(assert (< (* x x) 0))(check-sat)", 1), "unsat\n");
    assert_eq!(ask(&mut child, "(echo \")\")", 1), "\")\"\n");
    assert!(child.wait().unwrap().success());
}

#[test]
fn flags_of_other_solvers_are_accepted() {
    let z3 = [
        "-smt2",
        "-in",
        "-nw",
        "-st",
        "-v:0",
        "-T:60",
        "-t:60000",
        "smt.random_seed=3",
        "nlsat.randomize=false",
        "smtlib2_compliant=true",
    ];
    assert_eq!(run(&z3, "(push)(check-sat)"), ("success\nsat\n".into(), 0));
    let cvc5 = [
        "--lang",
        "smt2",
        "--lang=smt2",
        "--incremental",
        "--produce-models",
        "--quiet",
        "--tlimit=60000",
        "--tlimit-per",
        "60000",
    ];
    assert_eq!(run(&cvc5, "(check-sat)"), ("sat\n".into(), 0));
    assert!(run(&["-version"], "").0.starts_with("lpcad-smt "));
}

#[test]
fn a_wrong_call_or_an_unreadable_file_exits_with_2() {
    for arguments in [
        &["--engine", "quick"][..],
        &["--timeout", "-1"],
        &["--frobnicate"],
        &["no-such-file.smt2"],
        &["."],
        &["-T:soon"],
    ] {
        assert_eq!(run(arguments, "(check-sat)"), (String::new(), 2), "{arguments:?}");
    }
}

#[test]
fn a_limit_ends_the_query_and_the_script_goes_on() {
    assert_eq!(run(&["--timeout", "0.5"], endless_query()).0, "unknown\n(:reason-unknown \"timeout\")\nsat\n");
    assert_eq!(run(&["--memory", "60"], endless_query()).0, "unknown\n(:reason-unknown memout)\nsat\n");
}

#[test]
fn ctrl_c_ends_the_query_and_the_script_goes_on() {
    let mut child = start(&[]);
    ask(&mut child, &endless_query().replace("(get-info :caf)", "(echo \"\")(get-info :caf)"), 1);
    std::thread::sleep(Duration::from_millis(500));
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    assert_eq!(ask(&mut child, "", 3), "unknown\n(:reason-unknown \"interrupted\")\nsat\n");
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_the_process_quietly() {
    let mut child = start(&[]);
    ask(&mut child, &endless_query(), 0);
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn deep_input_is_solved_and_deeper_input_is_refused() {
    let nested = |depth: usize| {
        format!(
            "(declare-const x Real)(assert {}(> (* x x) 2){})(check-sat)",
            "(let ((x (+ x 1))) ".repeat(depth),
            ")".repeat(depth)
        )
    };
    assert_eq!(run(&[], nested(100_000)).0, "sat\n");
    let refusal = "(error \"line 1 column 23: the nesting is past the limit of 1000000 parentheses\")\nunknown\n";
    assert_eq!(run(&[], nested(1_000_000)).0, refusal);
}

#[test]
fn one_thread_gives_the_same_output_every_time() {
    let script = crate::support::read("smt2-tests/matrix-inverse.smt2").replace("(+ a11 b11) 2", "(+ a11 b11) 7")
        + "(get-model)";
    assert_eq!(run(&["--seed", "5"], &script), run(&["--seed", "5"], &script));
}
