//! Properties of solution sets and of eliminated formulas, on degenerate inputs.

use crate::generate::{Generator, declarations};
use crate::judges::session;
use crate::seeds;
use crate::sexp::Sexp;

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
    let replies = session(options).execute(&format!("{script}(get-info :reason-unknown)"));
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

/// Runs a property that tells whether it could be tested in time, which it mostly must.
fn holds_mostly(quick: u64, property: impl FnMut(&u64) -> bool) {
    let (tested, all) = (seeds(quick).filter(property).count(), seeds(quick).count());
    assert!(2 * tested > all, "only {tested} of {all} cases were decided");
}

#[test]
fn the_four_projections_describe_the_input() {
    holds_mostly(120, |&seed| {
        let (_, input) = formula(seed, seed % 3 == 0);
        let judges = [("auto", "hong"), ("local", "auto"), ("hong", "auto"), ("global", "auto")];
        let tested = judges.map(|(projection, judge)| {
            caf(&input, projection).is_some_and(|set| are_equivalent(&input, &set, &[("projection", judge)]))
        });
        tested[0]
    });
}

/// No projection takes part in the comparison: both formulas are evaluated at points.
#[test]
fn a_caf_agrees_with_its_input_on_and_off_its_boundaries() {
    holds_mostly(200, |&seed| {
        let (mut generator, input) = formula(seed, false);
        let Some(set) = caf(&input, "auto") else { return false };
        let mut atoms = Vec::new();
        Sexp::parse(&input).map(&mut |part| {
            atoms.extend(
                matches!(part.items(), [_, _, zero] if zero.to_string() == "0" && "<=>=".contains(part.head()))
                    .then(|| part.items()[1].clone()),
            );
            part
        });
        let mut judge = session(&[]);
        judge.execute(&format!("{}(define-fun same () Bool (= {input} {set}))", declarations("")));
        for round in 0..24 {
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
        }
        true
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
            assert!(
                ask(&format!("(and {values} {input})"), "(check-sat)", &[])
                    .is_none_or(|verdict| verdict.head() == "sat"),
                "{input} at {point}"
            );
        }
        true
    });
}
