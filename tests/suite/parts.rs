//! One query in parts, and on threads at any depth.

use crate::support::{project, read, run, shell, start};
use std::io::Write;
use std::path::Path;
use tempfile::TempDir;

const XYZ: &str = "(declare-const x Real)(declare-const y Real)(declare-const z Real)";
/// Its set takes some tens of milliseconds, which is more than the survey for three parts.
const BODY: &str =
    "(and (< (+ (* x x) (* y y) (* z z)) 9) (> (+ (* x y z) (* x x) (- y)) 1) (< (+ (* x z) (* 2 y y)) 3))";
/// First variables with one or two cells: each as its declaration and its assertion.
const FIRST_VARIABLES: [[&str; 2]; 4] = [
    ["(declare-const w Real)", "(< 0 w 1)"],
    ["(declare-const w Real)", "(and (= (* w w) 2) (> w 0))"],
    ["(declare-const p Bool)", "p"],
    ["(declare-const p Bool)", "(or p (> x 0))"],
];

fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}

/// A folder with all the parts of a script.
fn split(script: &str, count: u32, options: &[&str]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for number in 1..=count {
        do_part(script, &format!("{number}/{count}"), folder.path(), options);
    }
    folder
}

fn do_part(script: &str, part: &str, folder: &Path, options: &[&str]) {
    assert_eq!(run(&[&["--part", part, "--out", text(folder)], options].concat(), script), ("".into(), 0));
}

fn join(script: &str, folder: &Path, options: &[&str]) -> String {
    let (reply, status) = run(&[&["--join", text(folder)], options].concat(), script);
    assert_eq!(status, 0, "{reply}");
    reply
}

/// The standard error of a call that prints nothing else, and exits with 1.
fn complaint(arguments: &[&str], script: &str) -> String {
    let mut child = start(arguments);
    child.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(1), &b""[..]));
    String::from_utf8(output.stderr).unwrap()
}

fn assert_same_set(declarations: &str, formula: &str, reply: &str) {
    let caf = reply.lines().next().unwrap().strip_prefix("(:caf ").unwrap().strip_suffix(')').unwrap();
    let difference = format!("{declarations}(assert (distinct {formula} {caf}))(check-sat)");
    // In the order of the set, its roots are cheap to compare with.
    let order: Vec<&str> = declarations.split(' ').skip(1).step_by(2).collect();
    assert_eq!(run(&["--engine", "lpcad", "--order", &order.join(",")], difference).0, "unsat\n", "{formula}");
}

/// The work in a reply that ends with that of `(get-info :rlimit)`.
fn work(reply: &str) -> u64 {
    reply.rsplit_once("(:rlimit ").unwrap().1.trim_end().trim_end_matches(')').parse().unwrap()
}

#[test]
fn parts_do_the_work_of_a_set_at_any_depth() {
    for [declaration, assertion] in [["", "true"]].into_iter().chain(FIRST_VARIABLES) {
        let declarations = format!("{declaration}{XYZ}");
        let formula = format!("(and {assertion} {BODY})");
        let script = format!("{declarations}(assert {formula})(get-info :caf)(get-info :rlimit)");
        let reply = join(&script, split(&script, 3, &[]).path(), &[]);
        assert_same_set(&declarations, &formula, &reply);
        assert!(3 * work(&reply) < work(&run(&[], &script).0), "{assertion}: the join did most of the work");
    }
}

#[test]
fn threads_do_the_work_of_a_set_at_any_depth() {
    for [declaration, assertion] in FIRST_VARIABLES {
        let declarations = format!("{declaration}{XYZ}");
        let formula = format!("(and {assertion} {BODY})");
        let script = format!("{declarations}(assert {formula})(get-info :caf)(get-info :all-statistics)");
        let reply = run(&["--threads", "4"], script).0;
        assert!(!reply.contains(":threads 0"), "the set was found before the threads started");
        assert_same_set(&declarations, &formula, &reply);
    }
}

#[test]
fn a_second_thread_shortens_an_elimination() {
    let script = "(declare-const a Real)(declare-const b Real)(declare-const r Real)
        (assert (exists ((x Real) (y Real)) (and (<= (+ (* x x) (* y y)) r) (>= (+ (* a x) (* b y)) 1))))
        (apply qe)(get-info :all-statistics)";
    let reply = run(&["--threads", "2"], script).0;
    assert!(!reply.contains(":threads 0"), "{reply}");
    assert!(reply.contains("(goal\n  (>= (+ (* a a r) (* b b r)) 1)\n"), "{reply}");
}

#[test]
fn a_part_is_the_same_on_every_run() {
    let script = format!("{XYZ}(assert {BODY})(get-info :caf)");
    let bytes = |folder: TempDir| std::fs::read(folder.path().join("part-2-of-2")).unwrap();
    assert_eq!(bytes(split(&script, 2, &[])), bytes(split(&script.replace(")(", ")\r\n("), 2, &[])));
}

#[test]
fn parts_with_threads_keep_the_exceptions_of_a_generic_set() {
    // The plane is a thin part of the set, which only the exceptions have.
    let script = format!("{XYZ}(assert (or (= (+ x y) 1) {BODY}))(get-info :generic-caf)");
    let reply = join(&script, split(&script, 2, &["--threads", "2"]).path(), &[]);
    let (caf, polys) = reply.strip_prefix("(:generic-caf ").unwrap().split_once(" :except-zeros-of (").unwrap();
    assert!(polys.contains("(+ x y (- 1))"), "{polys}");
    let points = "(push)(assert (= x 2.013))(assert (= y 0.1))(assert (= z 0.1))(check-sat)(pop)
                  (assert (= x 7))(assert (= y (- 6)))(check-sat)";
    assert_eq!(run(&[], format!("{XYZ}(assert {caf}){points}")).0, "sat\nunsat\n");
}

#[test]
fn eliminations_are_joined_with_cells_and_without() {
    let declarations = "(declare-const p Real)(declare-const q Real)(declare-const r Real)";
    let quartic = "(forall ((x Real)) (>= (+ (^ x 4) (* p x x) (* q x) r) 0))";
    for formula in [quartic, "(exists ((x Real)) (< p x q))"] {
        let script = format!("{declarations}(get-qe {formula})");
        let plain = join(&script, split(&script, 2, &[]).path(), &[]);
        assert!(!plain.contains("forall") && !plain.contains("exists"));
        assert_eq!(run(&[], format!("{declarations}(assert (distinct {formula} {plain}))(check-sat)")).0, "unsat\n");
    }
    let script = format!("{declarations}(assert (exists ((x Real)) (< 0 x p)))");
    assert_eq!(join(&script, split(&script, 2, &["--qe"]).path(), &["--qe"]), "p > 0\n");
    assert_eq!(join(&script, split(&script, 2, &["--caf"]).path(), &["--caf"]), "p > 0\n");
}

#[test]
fn only_the_last_query_is_answered_and_a_solution_needs_one_part() {
    let script = "(declare-const x Real)(declare-const p Bool)(assert (= (* x x) 2))(check-sat)(get-model)(echo \"no\")
                  (check-sat-assuming ((< x 0) p))(get-value (x p))(exit)(check-sat)";
    let folder = tempfile::tempdir().unwrap();
    do_part(script, "2/4", folder.path(), &[]);
    let reply = join(script, folder.path(), &[]).split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(reply, "sat ((x (root-obj (+ (^ x 2) (- 2)) 1)) (p true))");
}

#[test]
fn unsat_needs_every_part() {
    let script = "(declare-const p Bool)(declare-const q Bool)(assert (and (xor p q) (= p q)))(check-sat)";
    let folder = split(script, 7, &[]);
    assert_eq!(join(script, folder.path(), &[]), "unsat\n");
    std::fs::remove_file(folder.path().join("part-7-of-7")).unwrap();
    assert!(complaint(&["--join", text(folder.path())], script).ends_with("missing: 7\n"));
    let script = "(declare-const x Real)(assert (> (sin x) 0))(check-sat)";
    assert_eq!(join(script, split(script, 2, &[]).path(), &[]), "unknown\n");
}

#[test]
fn a_join_names_the_parts_that_it_cannot_use_and_running_them_mends_it() {
    let script = format!("{XYZ}(assert (< (* x y) z))(get-info :caf)");
    let folder = split(&script, 9, &[]);
    let path = |number: u32| folder.path().join(format!("part-{number}-of-9"));
    let bytes = std::fs::read(path(4)).unwrap();
    let whole = join(&script, folder.path(), &[]);
    std::fs::remove_file(path(1)).unwrap();
    do_part(&script.replace('<', ">"), "2/9", folder.path(), &[]);
    std::fs::write(path(3), "").unwrap();
    std::fs::write(path(4), &bytes[..bytes.len() - 1]).unwrap();
    std::fs::write(path(5), &bytes).unwrap();
    std::fs::write(path(6), [b"lpcad-smt part, format 77\n", &bytes[..]].concat()).unwrap();
    let message = complaint(&["--join", text(folder.path())], &script);
    let expected = [
        "  missing: 1",
        "  cut off or damaged: 3-4",
        "  in format 77, which this version cannot read: 6",
        "  from another script or query: 2",
        "  stored under the name of another part: 5",
    ];
    assert_eq!(message.lines().skip(1).collect::<Vec<_>>(), expected);
    for number in 1..=6 {
        do_part(&script, &format!("{number}/9"), folder.path(), &[]);
    }
    assert_eq!(join(&script, folder.path(), &[]), whole);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 9);
}

#[test]
fn parts_under_another_order_are_refused() {
    let script = format!("{XYZ}(assert {BODY})(get-info :caf)");
    let folder = split(&script, 3, &[]);
    assert!(complaint(&["--join", text(folder.path()), "--order", "y"], &script).contains("other options"));
    do_part(&script, "2/3", folder.path(), &["--order", "y"]);
    assert!(complaint(&["--join", text(folder.path())], &script).ends_with("another version: 2\n"));
}

#[test]
fn a_part_that_cannot_be_done_says_why_and_stores_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let cases = [
        (format!("(assert {BODY})(set-option :rlimit 100)(get-info :caf)"), "part 1/2 is not done: max. resource"),
        ("(assert (> v 0))(check-sat)".into(), "'v'"),
        ("(assert (> x 0))".into(), "has no check"),
        ("(get-info :volume)".into(), "a volume"),
        ("(minimize x)(check-sat)".into(), "objectives"),
    ];
    for (script, reason) in cases {
        let message = complaint(&["--part", "1/2", "--out", text(folder.path())], &format!("{XYZ}{script}"));
        assert!(message.contains(reason), "{message}");
    }
    assert!(complaint(&["--join", text(folder.path())], "(check-sat)").contains("all parts are missing"));
    for arguments in [&["--part", "0/2", "--out", "."][..], &["--part", "3/2", "--out", "."], &["--part", "1/2"]] {
        assert_eq!(run(arguments, "").1, 2);
    }
}

/// These parts were stored by the version that introduced the format. Never store them anew.
#[test]
fn format_1_stays_readable() {
    let reply = |name: &str| {
        let folder = format!("tests/suite/data/parts-1/{name}");
        join(&read(&format!("{folder}/script.smt2")), &project(&folder), &[])
    };
    let set = reply("set");
    assert_same_set(&format!("(declare-const w Real){XYZ}"), &format!("(and (< 0 w 1) {BODY})"), &set);
    assert_eq!(reply("sat"), "sat\n");
    assert_eq!(reply("unsat"), "unsat\n");
}

#[test]
fn each_task_of_the_job_array_does_its_part() {
    let folder = tempfile::tempdir().unwrap();
    let script = project("examples/ball.smt2");
    for task in ["1", "2"] {
        let call = format!("bash '{}' 2 out '{}' --caf", text(&project("cluster/slurm/parts.sbatch")), text(&script));
        assert!(shell(&call, folder.path()).env("SLURM_ARRAY_TASK_ID", task).status().unwrap().success());
    }
    let reply = join(&read("examples/ball.smt2"), &folder.path().join("out"), &["--caf"]);
    assert!(reply.starts_with("-1 <= x <= 1"), "{reply}");
}
