//! The paper's examples: its cell counts, and solution sets that read back as their input.

use crate::support::{read, run};

/// The CAF and the number of cells.
fn decompose(example: &str, arguments: &[&str]) -> (String, u64) {
    let (output, _) = run(arguments, read(&format!("examples/paper/{example}.smt2")) + "(get-info :all-statistics)");
    let (caf, statistics) = output.split_once(")\n(:cells ").unwrap();
    (caf.strip_prefix("(:caf ").unwrap().into(), statistics.lines().next().unwrap().parse().unwrap())
}

#[test]
fn the_papers_projections_give_the_papers_counts() {
    for (example, projection, cells) in [
        ("ellipse-and-lissajous", "local", 13),
        ("ellipse-and-lissajous", "global", 357),
        ("quartic", "local", 523),
        ("quartic", "hong", 1375),
        ("two-quadratics", "local", 3971),
    ] {
        assert_eq!(decompose(example, &["--projection", projection]).1, cells, "{example} under {projection}");
    }
}

#[test]
fn the_default_needs_fewer_cells_and_describes_the_input() {
    let limits = [
        ("unit-ball", 25),
        ("ellipse-and-lissajous", 13),
        ("quartic", 523),
        ("two-quadratics", 3971),
        ("ellipse-in-square", 1000),
        ("three-squares", 71411),
    ];
    for (example, limit) in limits {
        let (caf, cells) = decompose(example, &[]);
        assert!(cells <= limit, "{example} has {cells} cells");
        let script = read(&format!("examples/paper/{example}.smt2")).replace("(get-info :caf)", "");
        let (declarations, assertions) = script.split_at(script.find("(assert").unwrap());
        let difference = format!(
            "{declarations}(assert (distinct {caf} (and {})))(check-sat)",
            assertions.replace("(assert", "(and")
        );
        assert_eq!(run(&["--projection", "hong"], difference).0, "unsat\n", "{example}");
    }
}

#[test]
fn threads_give_the_same_set() {
    let declarations = "(declare-const x Real)(declare-const y Real)(declare-const z Real)";
    let formula = "(and (< (+ (* x x) (* y y) (* z z)) 9) (> (+ (* x y z) (* x x) (- y)) 1) (< (+ (* z z y) (* x z) (* 2 y y)) 3))";
    let (output, _) = run(&["--threads", "3"], format!("{declarations}(assert {formula})(get-info :caf)"));
    let difference =
        format!("{declarations}(assert (distinct {formula} {})(check-sat)", output.strip_prefix("(:caf ").unwrap());
    assert_eq!(run(&["--threads", "3", "--order", "x,y,z"], difference).0, "unsat\n");
}
