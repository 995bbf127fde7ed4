//! Scripts for the techniques that a small random script never reaches, since cells answer first.
//! Each family runs with those rivals switched off, and knows its answers by construction.

use crate::judges::{session, verdicts};
use crate::seeds;
use fastrand::Rng;

/// The general searches that would answer before the technique at hand.
const RIVALS: &str = "mcsat,lpcad,linearisation,intervals,substitution,structure,equations";
/// The work for one script. Without the rivals, a satisfiable one often stays undecided.
const WORK: &str = "60000";

/// A script without its declarations, which are those of `v0` to `v99`.
struct Case {
    assertions: Vec<String>,
    is_sat: bool,
}

/// Fails on a wrong verdict, or if fewer than half of the cases with the answer `expected` get it.
fn try_family(family: fn(&mut Rng) -> Case, disabled: &str, expected: bool) {
    let declarations: String = (0..100).map(|index| format!("(declare-const v{index} Real)")).collect();
    let mut posed = 0;
    let mut decided = 0;
    for seed in seeds(10) {
        let Case { assertions, is_sat } = family(&mut Rng::with_seed(seed));
        let script = format!("{declarations}(assert (and {}))(check-sat)", assertions.join("\n"));
        let options = [("disable", disabled), ("rlimit", WORK), ("timeout", "0")];
        let replies = session(&options).execute(&format!("{script}(get-info :reason-unknown)"));
        assert!(!replies.contains("failed self-check"), "seed {seed}:\n{script}");
        let verdict = verdicts(&replies)[0];
        assert_ne!(verdict, Some(!is_sat), "seed {seed}:\n{script}");
        posed += usize::from(is_sat == expected);
        decided += usize::from(verdict == Some(expected));
    }
    assert!(decided > 0 && 2 * decided >= posed, "{decided} of {posed}");
}

/// A countdown through several locations, each with a quadratic ranking function of its own.
/// It has a ranking unless its steps add up to nothing.
fn countdown(random: &mut Rng) -> Case {
    let mut steps: Vec<i32> = (0..random.u8(4..=5)).map(|_| random.i32(0..=2)).collect();
    let is_sat = random.bool();
    let sum: i32 = steps.iter().sum();
    steps.push(i32::from(is_sat) - sum);
    let rank = |location: usize, x: &str| {
        let [a, b, c, d] = [0, 1, 2, 3].map(|index| 4 * (location % steps.len()) + index);
        format!("(+ v{a} (* v{b} {x}) (* v{c} y) (* v{d} {x} y))")
    };
    let mut assertions = Vec::new();
    for (location, step) in steps.iter().enumerate() {
        let here = rank(location, "x");
        let next = rank(location + 1, &format!("(- x {step})"));
        assertions.push(format!(
            "(forall ((x Real) (y Real)) (=> (and (>= x 0) (<= 1 y 5)) (and (>= {here} 0) (>= {here} (+ {next} 1)))))"
        ));
    }
    Case { assertions, is_sat }
}

fn squared_distance(a: usize, b: usize, dimension: usize) -> String {
    let offsets = (0..dimension).map(|axis| format!("(- v{} v{})", a * dimension + axis, b * dimension + axis));
    format!("(+ {})", offsets.map(|offset| format!("(* {offset} {offset})")).collect::<String>())
}

fn kept_apart(count: usize, dimension: usize, least: u32) -> Vec<String> {
    let pairs = (0..count).flat_map(|a| (0..a).map(move |b| (a, b)));
    pairs.map(|(a, b)| format!("(>= {} {least})", squared_distance(a, b, dimension))).collect()
}

/// Four points in a square of side 10 can be 10 apart, and no further.
fn square(random: &mut Rng) -> Case {
    let is_sat = random.bool();
    let mut assertions = kept_apart(4, 2, if is_sat { random.u32(90..=100) } else { random.u32(115..150) });
    let corner = random.u8(..20);
    assertions.extend((0..8).map(|index| format!("(<= {corner} v{index} {})", corner + 10)));
    Case { assertions, is_sat }
}

/// At most twice as many vectors as dimensions have no acute angle between them.
fn sphere(random: &mut Rng) -> Case {
    let dimension = random.usize(2..=4);
    let is_sat = random.bool();
    let count = 2 * dimension + usize::from(!is_sat);
    let length = random.u32(1..10);
    let mut assertions = kept_apart(count, dimension, 2 * length);
    for point in 0..count {
        let squares: String = (0..dimension).map(|axis| format!("(* v{0} v{0})", point * dimension + axis)).collect();
        assertions.push(format!("(= (+ {squares}) {length})"));
    }
    Case { assertions, is_sat }
}

/// A string of `n` segments under a load. It sags by `i (n - i) w^2 / 2` at the `i`-th joint, and `w` is up to 2.
fn sagging(random: &mut Rng) -> Case {
    let half = random.u32(8..=12);
    let is_sat = random.bool();
    let mut assertions = vec![format!("(= v0 v{} 0) (<= 1 v99 2)", 2 * half)];
    for joint in 1..2 * half {
        assertions.push(format!("(= (/ (- (* 2 v{joint}) v{} v{}) (* v99 v99)) 1)", joint - 1, joint + 1));
    }
    assertions.push(format!("(>= v{half} {})", if is_sat { 2 } else { 3 } * half * half));
    Case { assertions, is_sat }
}

/// On the unit cube, the sum of `x (1 - y)` around a ring of `n` variables is at most `n / 2`, if `n` is even.
fn ring(random: &mut Rng) -> Case {
    let half = random.usize(2..=3);
    let is_sat = random.bool();
    let mut assertions: Vec<String> = (0..2 * half).map(|index| format!("(<= 0 v{index} 1)")).collect();
    let terms: String =
        (0..2 * half).map(|index| format!("(* v{index} (- 1 v{}))", (index + 1) % (2 * half))).collect();
    assertions.push(format!("({} (+ {terms}) {half})", if is_sat { ">=" } else { ">" }));
    Case { assertions, is_sat }
}

#[test]
fn multipliers_find_rankings() {
    try_family(countdown, "counterexamples,substitution", true);
}

#[test]
fn counterexamples_refute_rankings() {
    try_family(countdown, "multipliers,substitution", false);
}

#[test]
fn products_refute_tight_bounds() {
    try_family(ring, &format!("{RIVALS},bernstein"), false);
}

#[test]
fn bernstein_forms_refute_packings() {
    try_family(square, &format!("{RIVALS},multipliers"), false);
}

#[test]
fn the_bound_on_spheres_refutes_codes() {
    try_family(sphere, &format!("{RIVALS},multipliers,bernstein,simplify,local-search,grid"), false);
}

#[test]
fn dominance_refutes_a_sag() {
    try_family(sagging, &format!("{RIVALS},simplify"), false);
}
