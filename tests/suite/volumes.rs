//! Volumes and integrals: each is within its error, and only those that diverge are said to.

use crate::sets::session;
use lpcad_smt::Method;
use std::f64::consts::PI;

/// The numbers in a reply.
fn numbers(reply: &str) -> Vec<f64> {
    reply.replace("(- ", "-").split(['(', ')', ' ']).filter_map(|word| word.parse().ok()).collect()
}

#[test]
fn volumes_and_integrals_match_their_closed_forms() {
    let ball = "(<= (+ (* x x) (* y y) (* z z)) 1)";
    for (vars, formula, query, exact) in [
        ("x y z", ball, "(get-info :volume)", 4.0 * PI / 3.0),
        ("x y z", ball, "(get-integral (+ (* x x) (/ z 3)))", 4.0 * PI / 15.0),
        (
            "x y",
            "(and (< (+ (* x x) (* y y)) 1) (< (+ (^ (- x 1) 2) (* y y)) 1))",
            "(get-info :volume)",
            2.0 * PI / 3.0 - 0.75f64.sqrt(),
        ),
        ("x y", "(and (> x 0) (> y 0) (<= (+ (^ x 3) (^ y 3)) (* 3 x y)))", "(get-info :volume)", 1.5),
        ("x y", "(and (> x 1) (> y 0) (< (* x x y) 1))", "(get-info :volume)", 1.0),
        ("x y", "(and (< 0 x) (< (* x x) 2) (< (* y y (- 2 (* x x))) 1))", "(get-info :volume)", PI),
        ("x y", "(and (< (- 1) x 2) (> y 0) (< (* y y) (* x x)))", "(get-info :volume)", 2.5),
        ("x y", "(= (* x y) 1)", "(get-info :volume)", 0.0),
        ("x y", "(and (< 0 x 1) (> y 0) (< (* (^ y 10) (^ x 9)) 1))", "(get-info :volume)", 10.0),
        ("x y", "(and (> x 1) (> y 0) (< (* (^ y 10) (^ x 11)) 1))", "(get-info :volume)", 10.0),
        ("x y z", "(and (> x 1) (< (* x x (+ (* y y) (* z z))) 1))", "(get-info :volume)", PI),
        ("x y z", "(and (> z 0) (< (* z (^ (+ 1 (* x x) (* y y)) 2)) 1))", "(get-info :volume)", PI),
        ("x y z", "(and (< (+ (* x x) (* y y)) 1) (< (+ (* x x) (* z z)) 1))", "(get-info :volume)", 16.0 / 3.0),
        ("x y", "(< (+ (* x x) (* y y)) 1)", "(get-integral (- (* x x) (* y y)))", 0.0),
        ("x y", "(and (> x 1) (< 0 (* x x y) 1))", "(get-integral (* x y))", 0.25),
        ("x", "(< 0 x 3)", "(get-integral (- x))", -4.5),
    ] {
        let reply = session(vars, formula).execute(query);
        let numbers = numbers(&reply);
        assert!((numbers[0] - exact).abs() <= numbers[1] && numbers[1] < 1e-8, "{formula}: {reply}");
    }
}

#[test]
fn what_has_no_finite_volume_says_so() {
    for formula in ["(< 0 x 1)", "(> y (* x x))", "(and (> x 1) (< 0 (* x y) 1))", "(and (< 0 x 1) (< 0 (* x y) 1))"] {
        assert_eq!(session("x y", formula).execute("(get-info :volume)"), "(:volume oo)\n", "{formula}");
    }
    assert!(
        session("x y", "(and (> x 1) (< 0 (* x x y) 1))").execute("(get-integral x)").contains("does not converge")
    );
    assert_eq!(session("x", "(< 0 x 1e400)").execute("(get-info :volume)"), "unknown\n");
}

#[test]
fn a_small_divergent_part_does_not_hide_behind_a_large_convergent_one() {
    for (vars, formula) in [
        ("x y", "(and (> x 1) (> y 0) (< (* y (^ x 4)) (+ 1 (* 1e-60 (^ x 3)))))"),
        ("x y", "(and (< 0 x 1) (> y 0) (< (* x y) (+ x 1e-60)))"),
        ("x y", "(and (> x 1) (> y 0) (< (* (^ y 20) (^ x 20)) 2))"),
        ("x y z", "(and (> z 0) (< (* z (+ 1 (* x x) (* y y))) 1))"),
        ("x y z", "(and (> x 1) (< (* x (+ (* y y) (* z z))) 1e-40))"),
        // Over each x the area is finite, and a ridge along y = x keeps it above 1e-30.
        ("x y z", "(and (> z 0) (< z (+ (/ 1 (^ (+ 1 (* x x) (* y y)) 2)) (/ 1e-30 (+ 1 (^ (- y x) 2))))))"),
    ] {
        let mut session = session(vars, formula);
        session.set_option("disable", "simplify").unwrap();
        assert_eq!(session.execute("(get-info :volume)"), "(:volume oo)\n", "{formula}");
    }
    // The inner integral is zero, but not that of the absolute value.
    let reply = session("x y", "(and (> x 1) (< (* x y y) 1))").execute("(get-integral y)");
    assert!(reply.contains("does not converge"), "{reply}");
}

#[test]
fn polynomial_bounds_give_exact_results() {
    let mut simplex =
        session("a b c d e f", "(and (> a 0) (> b 0) (> c 0) (> d 0) (> e 0) (> f 0) (< (+ a b c d e f) 1))");
    let volume = simplex.solver().volume().unwrap().unwrap();
    assert_eq!((volume.value, volume.method), (1.0 / 720.0, Method::Exact));
    assert!(volume.error > 0.0);
    let mut cusp = session("x y", "(and (< 0 x 0.5) (< 0 y (^ x 3)))");
    assert_eq!(cusp.execute("(get-info :volume)"), "(:volume (0.015625 :error 0.0))\n");
    assert_eq!(cusp.execute("(get-integral (* (- 7) y))"), "((- 0.00390625) :error 0.0)\n");
}

#[test]
fn independent_parts_multiply() {
    let discs = "(and (< (+ (* a a) (* d d)) 1) (< (+ (* b b) (* e e)) 1) (< (+ (* c c) (* f f)) 1))";
    let mut discs = session("a b c d e f", discs);
    for (query, exact) in [("(get-info :volume)", PI.powi(3)), ("(get-integral (* 3 a a (- 2 b)))", 1.5 * PI.powi(3))] {
        let reply = discs.execute(query);
        let numbers = numbers(&reply);
        assert!((numbers[0] - exact).abs() <= numbers[1] && numbers[1] < 1e-7, "{reply}");
    }
    // A part without interior outweighs one that is infinite.
    assert_eq!(session("x y z", "(and (> x 0) (= y z))").execute("(get-info :volume)"), "(:volume (0.0 :error 0.0))\n");
}

#[test]
fn an_integrand_moves_with_its_set() {
    let mut ellipse = session("x y", "(< (+ (^ (- (* 3 x) 6000) 2) (^ (+ (* 7 y) (* 1000 x)) 2)) 1)");
    let reply = ellipse.execute("(get-integral (* 21 y))");
    let numbers = numbers(&reply);
    assert!((numbers[0] + 2e6 / 7.0 * PI).abs() <= numbers[1] && numbers[1] < 1e-3, "{reply}");
}

#[test]
fn a_sampled_volume_says_that_it_is_statistical() {
    let mut ball = session("a b c d e f", "(< (+ (^ (- a 1000) 2) (* b b) (* c c) (* d d) (* e e) (* f f)) 1)");
    let reply = ball.execute("(get-info :volume)");
    assert!(reply.ends_with(" :statistical true :confidence 0.999999))\n"), "{reply}");
    let numbers = numbers(&reply);
    assert!((numbers[0] - PI.powi(3) / 6.0).abs() <= numbers[1] && numbers[1] < 0.1, "{reply}");
}

/// Sets in `u`, `v` and perhaps `w`, with their dimensions and volumes.
const SHAPES: [(usize, &str, f64); 16] = [
    (2, "(< (+ (* u u) (* v v)) 1)", PI),
    (2, "(and (> u 0) (> v 0) (< (+ u v) 1))", 0.5),
    (2, "(< (* u u) v 1)", 4.0 / 3.0),
    (2, "(and (> u 0) (> v 0) (< (+ (^ u 3) (^ v 3)) (* 3 u v)))", 1.5),
    (2, "(< (^ (+ (* u u) (* v v)) 2) (- (* u u) (* v v)))", 1.0),
    (2, "(and (> v 0) (< (* v (+ 1 (* u u))) 1))", PI),
    (2, "(and (> u 1) (> v 0) (< (* u u v) 1))", 1.0),
    (2, "(and (< 0 u 1) (> v 0) (< (* u u v v v) 1))", 3.0),
    (2, "(< 1 (+ (* u u) (* v v)) 1.000001)", PI * 1e-6),
    (2, "(and (> u 1) (< 0 (* u v) 1))", f64::INFINITY),
    (2, "(and (> v 0) (< (* (- v 1e-20) (+ 1 (* u u))) 1))", f64::INFINITY),
    (3, "(< (+ (* u u) (* v v) (* w w)) 1)", 4.0 * PI / 3.0),
    (3, "(and (> u 0) (> v 0) (> w 0) (< (+ u v w) 1))", 1.0 / 6.0),
    (3, "(< (+ (* u u) (* v v)) w 1)", PI / 2.0),
    (3, "(and (> u 1) (< (* u u (+ (* v v) (* w w))) 1))", PI),
    (3, "(and (> u 1) (< (* u (+ (* v v) (* w w))) 1))", f64::INFINITY),
];

/// A number of one digit, between 10 to the `least` and 1e6.
fn magnitude(random: &mut fastrand::Rng, least: i32) -> String {
    format!("{}e{}", random.u32(1..=9), random.i32(least..6))
}

fn signed(random: &mut fastrand::Rng) -> String {
    match random.u32(0..5) {
        0 => "0".into(),
        1 | 2 => magnitude(random, -2),
        _ => format!("(- {})", magnitude(random, -2)),
    }
}

/// A shape under a random affine map.
struct Moved {
    vars: String,
    formula: String,
    volume: f64,
}

fn moved_shape(seed: u64) -> Moved {
    let mut random = fastrand::Rng::with_seed(seed);
    let (dimension, shape, mut volume) = SHAPES[seed as usize % SHAPES.len()];
    let mut vars = ["x", "y", "z"][..dimension].to_vec();
    // The map is triangular, so its determinant is the product of the scales.
    let mut bindings = String::new();
    for (index, name) in ["u", "v", "w"][..dimension].iter().enumerate() {
        let scale = magnitude(&mut random, -6);
        volume /= scale.parse::<f64>().unwrap();
        let shear: String = vars[..index].iter().map(|var| format!("(* {} {var})", signed(&mut random))).collect();
        bindings += &format!("({name} (+ (* {scale} {}) {shear} {}))", vars[index], signed(&mut random));
    }
    // In another order of the axes, the map is no longer triangular.
    random.shuffle(&mut vars);
    Moved { vars: vars.join(" "), formula: format!("(let ({bindings}) {shape})"), volume }
}

/// Whether the reply about a set is precise. It must not be wrong.
fn is_precise(reply: &str, set: &Moved) -> bool {
    let case = format!("in {}, {} has the volume {}, not {reply}", set.vars, set.formula, set.volume);
    if reply == "unknown\n" {
        return false;
    }
    if set.volume.is_infinite() {
        assert_eq!(reply, "(:volume oo)\n", "{case}");
        return true;
    }
    let [value, error, ..] = numbers(reply)[..] else { panic!("{case}") };
    // The expected volume is rounded too.
    assert!((value - set.volume).abs() <= error + 4.0 * f64::EPSILON * set.volume, "{case}");
    error < 1e-8 * set.volume
}

/// `LPCAD_VOLUME_SEEDS` sets the number of sets.
#[test]
fn moved_sheared_and_scaled_sets_keep_their_volume() {
    let seeds = std::env::var("LPCAD_VOLUME_SEEDS").map_or(4 * SHAPES.len() as u64, |count| count.parse().unwrap());
    let mut replies = 0;
    let mut vague = 0;
    for set in (0..seeds).map(moved_shape) {
        // Simplification undoes most maps, so plane sets are also measured as they stand.
        let choices: &[&str] = if set.vars.contains('z') { &[""] } else { &["", "simplify"] };
        for disabled in choices {
            let mut session = session(&set.vars, &set.formula);
            session.set_option("disable", disabled).unwrap();
            replies += 1;
            if !is_precise(&session.execute("(get-info :volume)"), &set) {
                vague += 1;
            }
        }
    }
    println!("{vague} of {replies} replies are unknown or vague");
    assert!(vague <= replies / 50);
}
