//! Optima of seeded programmes, each confirmed by plain checks: nothing is better, and it is attained or approached.

use crate::judges::{Court, verdicts};
use crate::seeds;
use crate::sexp::Sexp;
use lpcad_smt::Session;

/// The work of each query. It is the same on every machine, so the same cases are decided.
const WORK: &str = "300000";

/// Options that each leave one search in charge, and the default.
const SEARCHES: [&str; 4] = ["lpcad,improving", "lpcad,improving", "branch-and-bound,improving", ""];

const CONSTRAINTS: [&str; 10] = [
    "(<= (+ (* J x) (* K y) z) 2)",
    "(<= (+ x (* J y)) K)",
    "(<= (+ (* x x) (* y y)) 4)",
    "(>= (+ (* (- x J) (- x J)) (* y y)) 1)",
    "(= (* x y) (+ z J))",
    "(<= (* y y) (* x x x))",
    "(= (* x (- y J)) 0)",
    "(or (>= x (+ y 1)) (<= (* x z) J))",
    "(< (+ x y) K)",
    "(and (< (- 2) x 2) (< (- 1) y 2) (< 0 z 1))",
];
const OBJECTIVES: [&str; 7] = [
    "(+ (* J x) (* K y) z)",
    "(+ (* x y) (* J z))",
    "(+ (* J x x) (* K y y) x)",
    "(+ (* (- x y) (- x y)) (* J z))",
    "(+ (* x x x) (* J x y))",
    "(+ (abs x) (* K y))",
    "(/ (+ x J) (+ 4 y))",
];

/// The constraints and the objective of a programme. Some have an integer, and some lack a bound.
fn programme(seed: u64) -> (String, String) {
    let mut random = fastrand::Rng::with_seed(seed);
    let sort = if random.u8(..6) == 0 { "Int" } else { "Real" };
    let mut text = format!("(declare-const x {sort})(declare-const y Real)(declare-const z Real)");
    text += if random.u8(..8) == 0 {
        "(assert (<= (- 3) y 3))"
    } else {
        "(assert (and (<= (- 2) x 3) (<= (- 3) y 3) (<= 0 z 2)))"
    };
    let count = random.u8(1..4);
    let mut fill = |patterns: &[&str]| {
        let pattern = patterns[random.usize(..patterns.len())];
        let [j, k] = [(); 2].map(|()| ["0", "1", "(- 1)", "2", "(- 3)", "0.5"][random.usize(..6)]);
        pattern.replace('J', j).replace('K', k)
    };
    for _ in 0..count {
        text += &format!("(assert {})", fill(&CONSTRAINTS));
    }
    let direction = fill(&["minimize", "maximize"]);
    (text, format!("({direction} {})", fill(&OBJECTIVES)))
}

fn run(script: &str, disabled: &str) -> String {
    let mut session = Session::new();
    session.set_option("rlimit", WORK).unwrap();
    session.set_option("disable", disabled).unwrap();
    let replies = session.execute(&format!("{script}(get-info :reason-unknown)"));
    assert!(!replies.contains("failed"), "{script}");
    replies
}

#[test]
fn each_optimum_is_confirmed_by_plain_checks() {
    let court = Court::new(false);
    let mut confirmed = [0; SEARCHES.len()];
    for seed in seeds(240) {
        let (constraints, objective) = programme(seed);
        let place = seed as usize % SEARCHES.len();
        let replies = run(&format!("{constraints}{objective}(check-sat)(get-objectives)"), SEARCHES[place]);
        if verdicts(&replies) == [Some(true)] {
            let reply = &Sexp::parse_all(&replies)[1];
            court
                .try_optimum(reply, &constraints, &Sexp::parse(&objective))
                .unwrap_or_else(|charge| panic!("{constraints}{objective}: {charge}"));
            confirmed[place] += 1;
        }
    }
    let each = seeds(240).count() / SEARCHES.len();
    assert!(confirmed.iter().all(|&count| 5 * count > 3 * each), "only {confirmed:?} of {each} were found");
}

/// The end of the interval that a limit leaves, at place 1 for the lower and 2 for the upper, if there is one.
fn end_after(script: &str, limit: usize, place: usize) -> Option<String> {
    let replies = run(&format!("{script}(set-option :rlimit {limit})(check-sat)(get-objectives)"), "");
    let replies = Sexp::parse_all(&replies.replace('"', ""));
    let range = replies[1].items().get(1)?.items().last()?;
    (range.head() == "interval").then(|| range.items()[place].to_string()).filter(|end| !end.contains("oo"))
}

#[test]
fn no_bound_passes_an_infimum_that_is_only_approached() {
    let script = "(declare-const x Real)(declare-const y Real)(declare-const z Real)
        (assert (and (< (- 3) x 2) (< (- 1) y 2) (< 0 z 1)))
        (minimize (+ (* (- (* 2 y) x) (- y (* 2 x)) z) (* 3 z y) (- (* y y)) 1))";
    let floors: Vec<String> = (1..30).filter_map(|step| end_after(script, 300 * step, 1)).collect();
    assert!(!floors.is_empty());
    for floor in floors {
        assert_eq!(verdicts(&run(&format!("(assert (<= {floor} (- 4.125)))(check-sat)"), "")), [Some(true)], "{floor}");
    }
}

#[test]
fn more_work_never_leaves_a_worse_solution() {
    let script = "(declare-const x Real)(declare-const y Real)(declare-const z Real)
        (assert (and (<= (- 2) x 2) (<= (- 2) y 1) (<= (- 3) z 3)))
        (assert (or (<= (- (* 2 z y y) y (* y z x)) 2)
                    (and (<= (+ (- (* x z)) (* y z (- x 1)) (* (- 3) x) 2) 0) (>= (+ (* 2 z z y) x) (* 2 x y (+ x y))))))
        (minimize (+ (* x y x) 1))";
    let ends: Vec<Option<String>> = (1..80).map(|step| end_after(script, 80 * step, 2)).collect();
    let reached: Vec<String> = ends.into_iter().flatten().collect();
    assert!(reached.len() > 1);
    let claim = format!("(assert (>= {}))(check-sat)", reached.join(" "));
    assert_eq!(verdicts(&run(&claim, "")), [Some(true)], "{reached:?}");
}

#[test]
fn the_bounds_after_a_limit_hold_the_optimum() {
    let mut intervals = 0;
    for seed in seeds(120) {
        let (constraints, objective) = programme(seed);
        let script =
            format!("{constraints}{objective}(set-option :rlimit {})(check-sat)(get-objectives)", 200 << (seed % 6));
        let replies = Sexp::parse_all(&run(&script, "").replace('"', ""));
        let Some([_, lower, upper]) = replies[1].items().get(1).and_then(|row| row.items().last()).map(Sexp::items)
        else {
            continue;
        };
        if replies[0].head() != "unknown" {
            continue;
        }
        let objective = Sexp::parse(&objective);
        let term = &objective.items()[1];
        let (proved, reached, beyond) =
            if objective.head() == "minimize" { (lower, upper, "<") } else { (upper, lower, ">") };
        for (end, relation, is_sat) in [(proved, beyond, false), (reached, "=", true)] {
            if !end.to_string().contains("oo)") && end.head() != "oo" {
                let claim = format!("{constraints}(assert ({relation} {term} {end}))(check-sat)");
                assert_ne!(verdicts(&run(&claim, "")), [Some(!is_sat)], "{script}");
                intervals += usize::from(!is_sat);
            }
        }
    }
    assert!(intervals > 0, "no limit left a proved bound");
}
