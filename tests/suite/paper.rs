//! The paper's examples: its cell counts, and solution sets that read back as their input.

use crate::support::{read, run};

/// A solution set, and what it took to find it.
struct Decomposition {
    caf: String,
    cells: u64,
    threads: u64,
}

/// Runs a script whose only reply is a CAF.
fn decompose_script(script: &str, arguments: &[&str]) -> Decomposition {
    let (output, _) = run(arguments, format!("{script}(get-info :all-statistics)"));
    let (caf, statistics) = output.split_at(output.find(")\n(:cells ").unwrap());
    let counter =
        |name: &str| statistics.split_once(name).unwrap().1.split_whitespace().next().unwrap().parse().unwrap();
    Decomposition {
        caf: caf.strip_prefix("(:caf ").unwrap().into(),
        cells: counter(":cells"),
        threads: counter(":threads"),
    }
}

fn decompose(example: &str, arguments: &[&str]) -> Decomposition {
    decompose_script(&read(&format!("examples/paper/{example}.smt2")), arguments)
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
        assert_eq!(decompose(example, &["--projection", projection]).cells, cells, "{example} under {projection}");
    }
}

#[test]
fn the_default_needs_fewer_cells_and_describes_the_input() {
    // About a tenth above the counts in docs/paper.md. One thread always takes the same course.
    let limits = [
        ("unit-ball", 25),
        ("ellipse-and-lissajous", 13),
        ("quartic", 360),
        ("two-quadratics", 1120),
        ("ellipse-in-square", 125),
        ("three-squares", 155),
    ];
    for (example, limit) in limits {
        let Decomposition { caf, cells, .. } = decompose(example, &[]);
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
    let script = format!("{declarations}(assert {formula})(get-info :caf)");
    let Decomposition { caf, threads, .. } = decompose_script(&script, &["--threads", "3"]);
    assert_eq!(threads, 3, "the set was found before the threads started");
    let difference = format!("{declarations}(assert (distinct {formula} {caf}))(check-sat)");
    assert_eq!(run(&["--threads", "3", "--order", "x,y,z"], difference).0, "unsat\n");
}
