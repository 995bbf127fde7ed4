//! Properties of solution sets and of eliminated formulas, on degenerate inputs.

use crate::generate::{Generator, declarations};
use crate::judges::session;
use crate::seeds;
use crate::sexp::Sexp;

/// The work for each query. It is no time limit, so a slow machine decides the same cases.
const GENEROUS: (&str, &str) = ("rlimit", "3000000");
/// The share of its cases, in percent, that each property must decide.
const LEAST_DECIDED: usize = 90;

/// A formula in at most three variables, without division.
fn formula(seed: u64, has_quantifiers: bool) -> (Generator, String) {
    let mut generator = (0..)
        .map(|extra: u64| Generator::new(seed + (extra << 32)))
        .find(|generator| generator.vars.len() <= 3)
        .unwrap();
    generator.is_rich = false;
    let formula = generator.formula(2, has_quantifiers);
    (generator, formula)
}

/// The one reply to a query about a formula, unless it is `unknown`.
fn ask(formula: &str, query: &str, options: &[(&str, &str)]) -> Option<Sexp> {
    let script = format!("{}(assert {formula}){query}", declarations(""));
    let replies = session(&[options, &[GENEROUS]].concat()).execute(&format!("{script}(get-info :reason-unknown)"));
    assert!(!replies.contains("error") && !replies.contains("failed"), "{options:?} {script}: {replies}");
    Some(Sexp::parse(&replies)).filter(|reply| reply.head() != "unknown")
}

fn caf(formula: &str, projection: &str) -> Option<String> {
    Some(ask(formula, "(get-info :caf)", &[("projection", projection)])?.items()[1].to_string())
}

/// Whether two formulas could be shown to be equivalent. Fails if they are not.
fn are_equivalent(a: &str, b: &str, options: &[(&str, &str)]) -> bool {
    let verdict = ask(&format!("(distinct {a} {b})"), "(check-sat)", options);
    assert!(verdict.as_ref().is_none_or(|verdict| verdict.head() == "unsat"), "{a}\ndiffers from\n{b}");
    verdict.is_some()
}

/// Runs a property that tells whether it could be tested within the limit, which it nearly always must.
fn holds_mostly(quick: u64, property: impl FnMut(&u64) -> bool) {
    let tested = seeds(quick).filter(property).count();
    let all = seeds(quick).count();
    println!("{tested} of {all} cases were decided");
    assert!(100 * tested >= LEAST_DECIDED * all, "too few cases were decided");
}

/// The solution sets of one projection are their inputs, as another projection judges.
fn describes_the_input(projection: &str, judge: &str) {
    holds_mostly(120, |&seed| {
        let (_, input) = formula(seed, seed % 3 == 0);
        caf(&input, projection).is_some_and(|set| are_equivalent(&input, &set, &[("projection", judge)]))
    });
}

#[test]
fn the_default_projection_describes_the_input() {
    describes_the_input("auto", "hong");
}

#[test]
fn the_local_projection_describes_the_input() {
    describes_the_input("local", "auto");
}

#[test]
fn hongs_projection_describes_the_input() {
    describes_the_input("hong", "auto");
}

#[test]
fn the_global_projection_describes_the_input() {
    describes_the_input("global", "auto");
}

#[test]
fn a_generic_set_lacks_only_zeros_of_its_exceptions() {
    holds_mostly(200, |&seed| {
        let (_, input) = formula(seed, seed % 3 == 0);
        let Some(reply) = ask(&input, "(get-info :generic-caf)", &[]) else { return false };
        let [_, set, _, exceptions] = reply.items() else { panic!("{reply}") };
        let zeros: String = exceptions.items().iter().map(|poly| format!("(= {poly} 0)")).collect();
        are_equivalent(&input, &format!("(or {set} (and {input} (or false {zeros})))"), &[])
    });
}

/// No projection takes part in the comparison: both formulas are evaluated at points.
#[test]
fn a_caf_agrees_with_its_input_on_and_off_its_boundaries() {
    const ROUNDS: usize = 24;
    holds_mostly(200, |&seed| {
        let (mut generator, input) = formula(seed, false);
        let Some(set) = caf(&input, "auto") else { return false };
        let mut atoms = Vec::new();
        Sexp::parse(&input).map(&mut |part| {
            if let [_, side, zero] = part.items()
                && zero.to_string() == "0"
                && "<=>=".contains(part.head())
            {
                atoms.push(side.clone());
            }
            part
        });
        let mut judge = session(&[GENEROUS]);
        let mut agreements = 0;
        judge.execute(&format!("{}(define-fun same () Bool (= {input} {set}))", declarations("")));
        for round in 0..ROUNDS {
            let mut conditions: Vec<String> =
                generator.vars.clone().iter().map(|var| format!("(= {var} (* {} 0.75))", generator.number())).collect();
            // One or two coordinates are given up for zeros of the input's polynomials.
            for (turn, atom) in atoms.iter().cycle().skip(round).take(round % 3).enumerate() {
                let place = (round / 3 + turn) % conditions.len();
                conditions[place] = format!("(= {atom} 0)");
            }
            let replies = judge.execute(&format!(
                "(push)(assert (and {}))(check-sat)(get-value (same x y z))(pop)",
                conditions.join(" ")
            ));
            assert!(!replies.contains("(same false)"), "{input}\ndiffers from\n{set}\nat {replies}");
            if replies.contains("(same true)") {
                agreements += 1;
            }
        }
        // Every third round fixes all coordinates, and so always has a point.
        agreements >= ROUNDS / 3
    });
}

#[test]
fn elimination_gives_an_equivalent_plain_formula() {
    holds_mostly(100, |&seed| {
        let (_, input) = formula(seed, true);
        let options = [("disable", if seed % 2 == 0 { "" } else { "substitution" })];
        let Some(plain) = ask("true", &format!("(get-qe {input})"), &options).map(|plain| plain.to_string()) else {
            return false;
        };
        assert!(["exists", "forall", "root", "^"].iter().all(|word| !plain.contains(word)), "{plain}");
        are_equivalent(&input, &plain, &[("projection", "local")])
    });
}

/// The paper's projection takes the formula as it is written, so it judges all that is done before cells.
#[test]
fn symmetries_and_cancelled_terms_keep_the_solution_set() {
    holds_mostly(300, |&seed| {
        let input = Generator::new(seed).symmetric();
        ask("true", &format!("(get-qe {input})"), &[])
            .is_some_and(|plain| are_equivalent(&input, &plain.to_string(), &[("projection", "local")]))
    });
}

#[test]
fn samples_satisfy_the_input() {
    holds_mostly(100, |&seed| {
        let (_, input) = formula(seed, false);
        let Some(reply) = ask(&input, "(get-info :samples)", &[]) else { return false };
        for point in reply.items()[1].items() {
            let values: String =
                point.items().iter().map(|pair| format!("(= {} {})", pair.items()[0], pair.items()[1])).collect();
            let Some(verdict) = ask(&format!("(and {values} {input})"), "(check-sat)", &[]) else { return false };
            assert_eq!(verdict.head(), "sat", "{input} at {point}");
        }
        true
    });
}
