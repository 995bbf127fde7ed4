//! The hunt for wrong answers: seeded scripts before three kinds of judges. See docs/trust.md.

mod generate;
mod judges;
mod peer;
mod properties;
mod sexp;
mod shrink;

use generate::Generator;
use judges::Court;

fn variable(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| value.parse().expect("a whole number"))
}

/// The seeds of a test: a quick slice, unless the environment asks for a hunt.
fn seeds(quick: u64) -> std::ops::Range<u64> {
    let first = variable("HUNT_FIRST").unwrap_or(0);
    first..first + variable("HUNT_COUNT").unwrap_or(quick)
}

#[test]
fn generated_scripts_satisfy_all_judges() {
    let (mut court, mut failures) = (Court::new(variable("HUNT_COUNT").is_some()), 0);
    for seed in seeds(600) {
        let script = Generator::new(seed).script();
        if let Err(charge) = court.try_script(&script, seed) {
            let small = shrink::shrink(script, |smaller| court.try_script(smaller, seed).is_err());
            println!("; seed {seed}: {}\n{}", court.try_script(&small, seed).err().unwrap_or(charge), small.text());
            failures += 1;
        }
    }
    let tally = &court.tally;
    println!("{tally:?}");
    assert_eq!(failures, 0);
    assert!(tally.sat > 10 * tally.undecided && tally.unsat > 10 * tally.undecided, "too few checks were decided");
}
