//! The hunt for wrong answers: seeded scripts before three kinds of judges. See docs/trust.md.

mod desugar;
mod dialects;
mod families;
mod generate;
mod judges;
mod optima;
mod peer;
mod proofs;
mod properties;
mod sexp;
mod shrink;

use generate::{Generator, Script};
use judges::{Court, MALFORMED};
use sexp::Sexp;

fn variable(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| value.parse().expect("a whole number"))
}

/// The seeds of a test: a quick slice, unless the environment asks for a hunt.
fn seeds(quick: u64) -> std::ops::Range<u64> {
    let first = variable("HUNT_FIRST").unwrap_or(0);
    first..first + variable("HUNT_COUNT").unwrap_or(quick)
}

/// Tries the script of each seed, and prints those that fail, shrunk.
fn hunt(
    quick: u64,
    script: fn(u64) -> Script,
    trial: fn(&mut Court, &Script, u64) -> Result<(), String>,
) -> judges::Tally {
    let mut court = Court::new(variable("HUNT_COUNT").is_some());
    let mut failures = 0;
    for seed in seeds(quick) {
        let script = script(seed);
        let Err(charge) = trial(&mut court, &script, seed) else { continue };
        let small = shrink::shrink(script, |smaller| {
            trial(&mut court, smaller, seed).is_err_and(|charge| !charge.starts_with(MALFORMED))
        });
        let commands: String = small.commands.iter().map(|command| format!("{command}\n")).collect();
        println!("; seed {seed}: {}\n{commands}", trial(&mut court, &small, seed).err().unwrap_or(charge));
        failures += 1;
    }
    println!("{:?}", court.tally);
    assert_eq!(failures, 0);
    court.tally
}

#[test]
fn generated_scripts_satisfy_all_judges() {
    let tally = hunt(600, |seed| Generator::new(seed).script(), Court::try_script);
    assert!(tally.sat.min(tally.unsat) > 10 * tally.undecided, "too few checks were decided");
}

#[test]
fn generated_dialects_agree_with_their_plain_forms() {
    let script = |seed| Script { commands: Sexp::parse_all(&dialects::Generator::new(seed).script()), known: None };
    let tally = hunt(1000, script, Court::try_dialect);
    assert!(tally.sat.min(tally.unsat) > 3 * tally.undecided, "too few checks were decided");
}
