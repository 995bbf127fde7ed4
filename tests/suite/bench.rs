//! `lpcad-bench`: resuming, shards, limits, and names that stay text.

use crate::support::shell;
use tempfile::TempDir;

/// A folder with scripts that are satisfiable for even numbers.
fn folder(names: &[&str]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (number, name) in names.iter().enumerate() {
        let (status, bound) = [("sat", 1), ("unsat", 0)][number % 2];
        let script = format!(
            "; :status unknown\n(set-info :status {status})(declare-const x Real)(assert (< (* x x) {bound}))(check-sat)"
        );
        std::fs::write(folder.path().join(name), script).unwrap();
    }
    folder
}

/// The exit status of a command, and the rows that it leaves in `out` without their measurements.
fn rows(command: &str, folder: &TempDir) -> (i32, Vec<String>) {
    let status = shell(command, folder.path()).output().unwrap().status.code().unwrap();
    let table = std::fs::read_to_string(folder.path().join("out/results.csv")).unwrap();
    assert!(table.starts_with("file,solver,expected,answer,seconds,megabytes\n"));
    (status, table.lines().skip(1).map(|row| row.rsplitn(3, ',').last().unwrap().into()).collect())
}

#[test]
fn shards_merge_and_only_missing_runs_are_made() {
    let folder = folder(&["a.smt2", "b.smt2", "c.smt2"]);
    let all =
        ["a.smt2,lpcad-smt,sat,sat", "c.smt2,lpcad-smt,sat,sat", "b.smt2,lpcad-smt,unsat,unsat"].map(String::from);
    assert_eq!(rows("lpcad-bench --shard 1/2 --out out .", &folder), (0, all[..2].into()));
    assert_eq!(
        rows("lpcad-bench --shard 2/2 --out other . && lpcad-bench --merge other --out out", &folder),
        (0, all.clone().into())
    );
    // A row that was cut off is run again, and the others stay.
    assert_eq!(rows("truncate -s -14 out/results.csv && lpcad-bench --jobs 2 --out out .", &folder), (0, all.into()));
}

#[test]
fn a_wrong_answer_exits_with_1() {
    let (status, rows) = rows("lpcad-bench --solver \"sh -c 'echo sat'\" --out out .", &folder(&["a.smt2", "b.smt2"]));
    assert_eq!((status, &*rows[1]), (1, "b.smt2,sh -c 'echo sat',unsat,sat"));
}

#[test]
fn limits_reach_the_children_of_a_run() {
    let answer = |options: &str| {
        rows(&format!("lpcad-bench {options} --out out ."), &folder(&["a.smt2"])).1[0]
            .rsplit(',')
            .next()
            .map(String::from)
    };
    assert_eq!(answer("--timeout 0.2 --solver \"sh -c 'sleep 600; echo sat'\"").unwrap(), "timeout");
    assert_eq!(
        answer("--memory 30 --timeout 600 --solver \"sh -c 'head -c 1G /dev/zero | tail; echo sat'\"").unwrap(),
        "memout"
    );
    assert_eq!(answer("--solver false").unwrap(), "error");
}

#[test]
fn names_stay_text() {
    let folder = folder(&["=1+1.smt2", "a,\"b\"; echo.smt2"]);
    let (_, rows) = rows("lpcad-bench --solver 'env A=<b>& lpcad-smt' --out out .", &folder);
    assert!(
        rows[0].starts_with("./=1+1.smt2,")
            && rows[1].starts_with("\"a,\"\"b\"\"; echo.smt2\",")
            && rows[1].ends_with("unsat,unsat")
    );
    assert!(
        std::fs::read_to_string(folder.path().join("out/cactus.svg"))
            .unwrap()
            .contains("A=&lt;b&gt;&amp; lpcad-smt: 2")
    );
}
