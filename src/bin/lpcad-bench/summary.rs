//! The summary of all results: by family and solver, and then how the first solver compares.

use super::results::Row;
use std::collections::{BTreeMap, HashMap};
use std::path::Path;

/// The solvers, in the order in which they first appear.
pub fn solvers(rows: &[Row]) -> Vec<&str> {
    let mut solvers = Vec::new();
    rows.iter().for_each(|row| solvers.extend((!solvers.contains(&&*row.solver)).then_some(&*row.solver)));
    solvers
}

fn family(row: &Row) -> &str {
    Path::new(&row.file).parent().and_then(Path::file_name).and_then(|name| name.to_str()).unwrap_or(".")
}

/// The summary. In PAR-2, a run that is not solved counts twice the time limit.
pub fn text(rows: &[Row], timeout: f64) -> String {
    let (solvers, mut families) = (solvers(rows), BTreeMap::<&str, Vec<&Row>>::new());
    rows.iter().for_each(|row| families.entry(family(row)).or_default().push(row));
    let [left, middle] = [families.keys().map(|name| name.len()).max(), solvers.iter().map(|name| name.len()).max()]
        .map(|w| w.unwrap_or(0).max(6));
    let mut text = format!("{:left$}  {:middle$}  files  solved  wrong      PAR-2  peak MB\n", "family", "solver");
    for (name, members) in families.into_iter().chain([("total", rows.iter().collect())]) {
        for solver in &solvers {
            let own = || members.iter().filter(|row| row.solver == *solver);
            let [files, solved, wrong] = [
                own().count(),
                own().filter(|row| row.is_solved()).count(),
                own().filter(|row| row.is_wrong()).count(),
            ];
            let score = own().fold(0.0, |sum, row| sum + if row.is_solved() { row.seconds } else { 2.0 * timeout });
            let peak = own().fold(0.0, |peak, row| row.megabytes.max(peak));
            text +=
                &format!("{name:left$}  {solver:middle$}  {files:5}  {solved:6}  {wrong:5}  {score:9.2}  {peak:7.0}\n");
        }
    }
    let first: HashMap<&str, &Row> =
        rows.iter().filter(|row| row.solver == solvers[0]).map(|row| (&*row.file, row)).collect();
    for peer in solvers.iter().skip(1) {
        let pairs =
            || rows.iter().filter(|row| row.solver == *peer).filter_map(|row| Some((*first.get(&*row.file)?, row)));
        let both = pairs().filter(|(ours, theirs)| ours.is_solved() && theirs.is_solved());
        let logs: Vec<f64> =
            both.map(|(ours, theirs)| (ours.seconds.max(1e-4) / theirs.seconds.max(1e-4)).ln()).collect();
        if !logs.is_empty() {
            let mean = (logs.iter().sum::<f64>() / logs.len() as f64).exp();
            text += &format!(
                "time of {} against {peer}: {mean:.3} (geometric mean on the {} that both solve)\n",
                solvers[0],
                logs.len()
            );
        }
        for (ours, theirs) in pairs().filter(|(ours, theirs)| ours.answer.contradicts(theirs.answer)) {
            text += &format!("disagreement on {}: {} says {}\n", ours.file, theirs.solver, theirs.answer.name());
        }
    }
    for row in rows.iter().filter(|row| row.is_wrong()) {
        text += &format!("WRONG: {} says {} on {}\n", row.solver, row.answer.name(), row.file);
    }
    text.replace(|c: char| c.is_control() && c != '\n', "?")
}
