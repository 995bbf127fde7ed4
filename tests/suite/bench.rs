//! `lpcad-bench`: resuming, shards, limits, and names that stay text.

use crate::support::{project, shell};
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

/// Writes a shell script that stands in for a solver, to be called as `sh solver`.
fn mock_solver(folder: &TempDir, commands: &str) {
    std::fs::write(folder.path().join("solver"), commands).unwrap();
}

/// A run of the mock in the background, up to the moment when the mock has made the file `started`.
const UNTIL_STARTED: &str =
    "lpcad-bench --solver 'sh solver' --timeout 600 --out out . & until [ -e started ]; do sleep 0.01; done";

#[test]
fn a_hangup_ends_the_runs_unless_it_is_ignored() {
    let after_hangup = |prefix: &str| {
        let folder = folder(&["a.smt2"]);
        mock_solver(&folder, "touch started; until [ -e sent ]; do sleep 0.01; done; echo sat");
        rows(&format!("{prefix} {UNTIL_STARTED}; kill -HUP $!; sleep 0.1; touch sent; wait $!"), &folder)
    };
    assert_eq!(after_hangup("nohup"), (0, vec!["a.smt2,sh solver,sat,sat".into()]));
    assert_eq!(after_hangup("env --default-signal=HUP"), (130, Vec::new()));
}

#[test]
fn a_suspended_run_is_made_again() {
    let folder = folder(&["a.smt2"]);
    mock_solver(&folder, "if [ -e started ]; then echo sat; else touch started; sleep 5; echo unknown; fi");
    let (_, rows) = rows(&format!("{UNTIL_STARTED}; kill -STOP $!; kill -CONT $!; wait $!"), &folder);
    assert_eq!(rows, ["a.smt2,sh solver,sat,sat"]);
}

#[test]
fn a_later_status_is_not_that_of_the_first_query() {
    let folder = folder(&[]);
    let later = "(check-sat) (assert false) (set-info :status unsat) (check-sat)";
    std::fs::write(folder.path().join("a.smt2"), later).unwrap();
    let quoted = "(set-info :source |(check-sat)|) (set-info :status sat) (set-info :status;\n unsat) (assert false)";
    std::fs::write(folder.path().join("b.smt2"), format!("{quoted} (check-sat)")).unwrap();
    let expected = ["a.smt2,lpcad-smt,unknown,sat", "b.smt2,lpcad-smt,unsat,unsat"].map(String::from);
    assert_eq!(rows("lpcad-bench --out out .", &folder), (0, expected.into()));
}

#[test]
fn a_file_counts_once_under_all_its_spellings() {
    let command =
        "mkdir d; ln -s a.smt2 link.smt2; lpcad-bench --out out . d/../a.smt2 && lpcad-bench --out out $PWD/a.smt2";
    assert_eq!(rows(command, &folder(&["a.smt2"])), (0, vec!["a.smt2,lpcad-smt,sat,sat".into()]));
}

#[test]
fn a_child_in_a_session_of_its_own_ends_with_the_run() {
    let folder = folder(&["a.smt2"]);
    let escape = "setsid -f sh -c 'echo $$ >id; exec sleep 60'; until [ -s id ]; do sleep 0.01; done; echo sat";
    mock_solver(&folder, escape);
    assert_eq!(rows("lpcad-bench --solver 'sh solver' --out out .", &folder).1, ["a.smt2,sh solver,sat,sat"]);
    let id = std::fs::read_to_string(folder.path().join("id")).unwrap();
    // A process that has ended has no command line, even before it is reaped.
    assert!(std::fs::read(format!("/proc/{}/cmdline", id.trim())).unwrap_or_default().is_empty());
}

#[test]
fn a_shard_with_a_cut_off_row_merges() {
    let command =
        "lpcad-bench --out shard . && truncate -s -14 shard/results.csv && lpcad-bench --merge shard --out out";
    assert_eq!(rows(command, &folder(&["a.smt2", "b.smt2"])), (0, vec!["a.smt2,lpcad-smt,sat,sat".into()]));
}

#[test]
fn a_verdict_counts_before_an_error_and_not_after_one() {
    let folder = folder(&["a.smt2", "b.smt2"]);
    mock_solver(&folder, "[ $1 = a.smt2 ] && echo unsupported && echo sat; echo '(error \"no\")'; echo sat");
    let expected = ["a.smt2,sh solver,sat,sat", "b.smt2,sh solver,unsat,error"].map(String::from);
    assert_eq!(rows("lpcad-bench --solver 'sh solver' --out out .", &folder), (0, expected.into()));
}

#[test]
fn results_of_version_1_resume_and_merge() {
    let sample = project("tests/suite/data/results-1");
    let stored = std::fs::read_to_string(sample.join("results.csv")).unwrap();
    let resume = format!("cp -r '{}' out && lpcad-bench --out out .", sample.display());
    let merge = format!("lpcad-bench --merge '{}' --out out .", sample.display());
    for command in [resume, merge] {
        let folder = folder(&["a.smt2", "b.smt2"]);
        let (status, rows) = rows(&command, &folder);
        assert_eq!((status, &rows[7..]), (0, &["b.smt2,lpcad-smt,unsat,unsat".to_string()][..]));
        assert!(std::fs::read_to_string(folder.path().join("out/results.csv")).unwrap().starts_with(&stored));
    }
}

#[test]
fn a_task_of_a_slurm_array_keeps_its_shard_when_it_is_repeated_alone() {
    let folder = folder(&["a.smt2", "b.smt2", "c.smt2"]);
    let run_task = |id: u32, array: std::ops::RangeInclusive<u32>| {
        let call = format!("bash '{}' out .", project("cluster/slurm/shards.sbatch").display());
        let mut task = shell(&call, folder.path());
        let count = array.end() - array.start() + 1;
        for (name, value) in [("ID", id), ("MIN", *array.start()), ("MAX", *array.end()), ("COUNT", count)] {
            task.env(format!("SLURM_ARRAY_TASK_{name}"), value.to_string());
        }
        task.output().unwrap().status.code()
    };
    assert_eq!(run_task(3, 3..=3), Some(2));
    assert_eq!(run_task(1, 1..=3), Some(0));
    assert_eq!(run_task(3, 3..=3), Some(0));
    assert_eq!(run_task(4, 4..=4), Some(2));
    assert_eq!(rows("lpcad-bench --merge out/shard-3 --out out", &folder).1, ["c.smt2,lpcad-smt,sat,sat"]);
}

#[test]
fn the_benchexec_module_reports_a_failed_exit_as_an_error() {
    let call = format!("python3 -B '{}'", project("tests/suite/data/benchexec_mock.py").display());
    let output = shell(&call, &project("cluster/benchexec")).env("PYTHONPATH", ".").output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "true\nfalse\nERROR\nERROR\nERROR\n", "{output:?}");
}

/// The release archive has `cluster/`, and not the tests.
#[test]
fn the_benchexec_tasks_lie_beside_their_definition() {
    let definition = crate::support::read("cluster/benchexec/lpcad-smt.xml");
    let pattern = definition.split_once("<include>").unwrap().1.split_once("</include>").unwrap().0;
    let command = format!("cp -r '{}'/* . && lpcad-bench --out out {pattern}", project("cluster/benchexec").display());
    let (status, rows) = rows(&command, &folder(&[]));
    assert!(status == 0 && rows[0].ends_with(",sat,sat") && rows[1].ends_with(",unsat,unsat"));
}
