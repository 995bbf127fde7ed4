//! The summary of all results: by family and solver, and then how the first solver compares.

use super::results::{Row, identity};
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

/// The precision of times in the results. A shorter time counts as this one, so that ratios are finite.
const SHORTEST_SECONDS: f64 = 1e-4;

/// The solvers, in the order in which they first appear.
pub fn solvers(rows: &[Row]) -> Vec<&str> {
    let mut solvers = Vec::new();
    for row in rows {
        if !solvers.contains(&row.solver.as_str()) {
            solvers.push(row.solver.as_str());
        }
    }
    solvers
}

fn family(row: &Row) -> &str {
    Path::new(&row.file).parent().and_then(Path::file_name).and_then(|name| name.to_str()).unwrap_or(".")
}

/// The summary.
pub fn text(rows: &[Row], timeout: f64) -> String {
    let solvers = solvers(rows);
    let mut text = table(rows, &solvers, timeout);
    if let [first, peers @ ..] = &solvers[..] {
        for peer in peers {
            text += &comparison(rows, first, peer);
        }
    }
    for row in rows.iter().filter(|row| row.is_wrong()) {
        text += &format!("WRONG: {} says {} on {}\n", row.solver, row.answer.name(), row.file);
    }
    text.replace(|c: char| c.is_control() && c != '\n', "?")
}

/// A line for each family and solver. In PAR-2, a run that is not solved counts twice the time limit.
fn table(rows: &[Row], solvers: &[&str], timeout: f64) -> String {
    let mut families = BTreeMap::<&str, Vec<&Row>>::new();
    for row in rows {
        families.entry(family(row)).or_default().push(row);
    }
    let left = families.keys().map(|name| name.len()).fold("family".len(), usize::max);
    let middle = solvers.iter().map(|name| name.len()).fold("solver".len(), usize::max);
    let mut text = format!("{:left$}  {:middle$}  files  solved  wrong      PAR-2  peak MB\n", "family", "solver");
    for (name, members) in families.into_iter().chain([("total", rows.iter().collect())]) {
        for solver in solvers {
            let own: Vec<&Row> = members.iter().copied().filter(|row| row.solver == *solver).collect();
            let files = own.len();
            let solved = own.iter().filter(|row| row.is_solved()).count();
            let wrong = own.iter().filter(|row| row.is_wrong()).count();
            let score =
                own.iter().fold(0.0, |sum, row| sum + if row.is_solved() { row.seconds } else { 2.0 * timeout });
            let peak = own.iter().fold(0.0, |peak, row| row.megabytes.max(peak));
            text +=
                &format!("{name:left$}  {solver:middle$}  {files:5}  {solved:6}  {wrong:5}  {score:9.2}  {peak:7.0}\n");
        }
    }
    text
}

/// The first solver's time against a peer's, and the scripts on which they disagree.
fn comparison(rows: &[Row], first: &str, peer: &str) -> String {
    let file = |row: &Row| identity(Path::new(&row.file));
    let own: HashMap<PathBuf, &Row> =
        rows.iter().filter(|row| row.solver == first).map(|row| (file(row), row)).collect();
    let mut logs = Vec::new();
    let mut disagreements = String::new();
    for theirs in rows.iter().filter(|row| row.solver == peer) {
        let Some(ours) = own.get(&file(theirs)) else { continue };
        if ours.is_solved() && theirs.is_solved() {
            logs.push((ours.seconds.max(SHORTEST_SECONDS) / theirs.seconds.max(SHORTEST_SECONDS)).ln());
        }
        if ours.answer.contradicts(theirs.answer) {
            disagreements += &format!("disagreement on {}: {peer} says {}\n", ours.file, theirs.answer.name());
        }
    }
    if logs.is_empty() {
        return disagreements;
    }
    let count = logs.len();
    let mean = (logs.iter().sum::<f64>() / count as f64).exp();
    format!(
        "time of {first} against {peer}: {mean:.3} (geometric mean on the {count} that both solve)\n{disagreements}"
    )
}
