//! What version 0.1.0 printed can still be read. Beside each script in `tests/released/` are that
//! version's reply to `(get-info :caf)`, and its replies to `(check-sat) (get-model)` in both formats.

use crate::support::{files, run};
use std::path::PathBuf;

/// A script, which has one command a line.
struct Sample {
    path: PathBuf,
    declarations: String,
    /// The conjunction of its assertions.
    formula: String,
}

impl Sample {
    fn read(path: PathBuf) -> Sample {
        let script = std::fs::read_to_string(&path).unwrap();
        let declarations = script.lines().filter(|line| line.starts_with("(declare")).collect();
        let assertions: Vec<&str> =
            script.lines().filter_map(|line| line.strip_prefix("(assert ")?.strip_suffix(')')).collect();
        Sample { path, declarations, formula: format!("(and {})", assertions.join(" ")) }
    }

    fn reply(&self, extension: &str) -> String {
        std::fs::read_to_string(self.path.with_extension(extension)).unwrap()
    }

    /// Checks that the whole script is read without an error, and has this one verdict.
    fn expect(&self, verdict: &str, script: &str) {
        assert_eq!(run(&[], format!("{script}(check-sat)")), (format!("{verdict}\n"), 0), "{}", self.path.display());
    }
}

fn samples() -> impl Iterator<Item = Sample> {
    files("tests/released", "smt2").into_iter().map(Sample::read)
}

fn between<'t>(text: &'t str, start: &str, end: &str) -> &'t str {
    text.trim_end().strip_prefix(start).and_then(|rest| rest.strip_suffix(end)).unwrap()
}

#[test]
fn released_cafs_are_equivalent_to_their_scripts() {
    for sample in samples() {
        let Sample { declarations, formula, .. } = &sample;
        let reply = sample.reply("caf");
        let caf = between(&reply, "(:caf", ")");
        sample.expect("unsat", &format!("{declarations}(assert {formula})(assert (not {caf}))"));
        if sample.reply("z3").contains("/0") {
            // The set has the solutions for some meaning of division by zero, not for each.
            let (today, _) = run(&[], format!("{declarations}(assert {formula})(get-info :caf)"));
            let today = between(&today, "(:caf", ")");
            sample.expect("unsat", &format!("{declarations}(assert {caf})(assert (not {today}))"));
        } else {
            sample.expect("unsat", &format!("{declarations}(assert {caf})(assert (not {formula}))"));
        }
    }
}

#[test]
fn released_models_satisfy_their_scripts() {
    for sample in samples() {
        for format in ["z3", "smtcomp"] {
            let mut definitions = between(&sample.reply(format), "sat\n(", ")").to_string();
            if definitions.contains("/0") {
                definitions += "(define-fun / ((a Real) (b Real)) Real (ite (= b 0) (/0 a b) (/ a b)))";
            }
            sample.expect("sat", &format!("{definitions}(assert {})", sample.formula));
            sample.expect("unsat", &format!("{definitions}(assert (not {}))", sample.formula));
        }
    }
}
