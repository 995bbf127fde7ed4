//! Proofs and models of generated scripts go before the checker, and so do changed ones that must not pass.

use crate::dialects;
use crate::generate::{Generator, declarations};
use crate::judges::{session, verdicts};
use crate::seeds;
use crate::sexp::Sexp;
use std::collections::HashMap;

/// Options that each leave another projection in charge, with little time since it is often stuck.
const CONFIGURATIONS: [&[(&str, &str)]; 6] = [
    &[("timeout", "25")],
    &[("timeout", "25"), ("engine", "lpcad"), ("disable", "simplify")],
    &[("timeout", "25"), ("engine", "mcsat"), ("disable", "simplify")],
    &[("timeout", "25"), ("projection", "local")],
    &[("timeout", "25"), ("projection", "hong")],
    &[("timeout", "25"), ("projection", "global")],
];

/// The changed scripts for each proof.
const CHANGES: usize = 12;

/// The script's commands that do not ask anything but checks, with a query after each of those.
fn asking(script: &str, query: &str) -> String {
    let commands = Sexp::parse_all(script).into_iter().filter(|command| !command.head().starts_with("get-"));
    commands
        .map(|command| format!("{command}{}\n", if command.head().starts_with("check-sat") { query } else { "" }))
        .collect()
}

fn replies(script: &str, query: &str) -> String {
    session(&[("produce-proofs", "true")]).execute(&asking(script, query))
}

fn check(script: &str, answers: &str) -> Result<lpcad_check::Report, String> {
    lpcad_check::check(script.as_bytes(), answers.as_bytes()).map_err(|fault| fault.to_string())
}

/// The replies with `unknown` in place of each `unsat` that has no proof.
fn without_unproved(replies: &str) -> String {
    replies.replace("unsat\n(error", "unknown\n(error")
}

#[test]
fn the_checker_accepts_all_proofs_and_models() {
    let [mut refuted, mut proofs, mut models] = [0; 3];
    let mut faults = Vec::new();
    for seed in seeds(400) {
        let is_dialect = seed % 2 == 1;
        let script = if is_dialect {
            dialects::DECLARATIONS.to_owned() + &dialects::Generator::new(seed).script()
        } else {
            Generator::new(seed).script().text()
        };
        let has = |words: &[&str]| words.iter().any(|word| script.contains(word));
        let is_evaluable = !has(&["exists", "forall", "root-of", "(_", "select", "-rec"]);
        let replies = replies(&script, if is_evaluable { "(get-proof)(get-model)" } else { "(get-proof)" });
        if replies.contains("failed self-check") {
            faults.push(format!("; seed {seed}: a failed self-check\n{script}"));
        }
        refuted += verdicts(&replies).iter().filter(|verdict| !is_dialect && **verdict == Some(false)).count();
        if replies.contains("(proof") || replies.contains("(define-fun") {
            let report = check(&script, &without_unproved(&replies)).unwrap_or_else(|fault| {
                faults.push(format!("; seed {seed}: {fault}\n{script}"));
                lpcad_check::Report::default()
            });
            proofs += if is_dialect { 0 } else { report.proofs };
            models += report.models;
        }
    }
    println!("{proofs} of {refuted} plain checks are proved, and {models} models hold");
    faults.sort_by_key(String::len);
    assert!(faults.is_empty(), "{} faults\n{}", faults.len(), faults.join("\n"));
    assert!(2 * proofs > refuted && models > 0);
}

/// Changes one number or one relation, in the lists that `is_open` allows.
fn changed(items: &[Sexp], is_open: impl Fn(&Sexp) -> bool, random: &mut fastrand::Rng) -> Vec<Sexp> {
    const RELATIONS: [&str; 5] = ["<", "<=", "=", ">=", ">"];
    let mut items = items.to_vec();
    let Some(place) = random.choice((0..items.len()).filter(|&place| is_open(&items[place])).collect::<Vec<_>>())
    else {
        return items;
    };
    let is_changeable = |word: &str| RELATIONS.contains(&word) || word.parse::<i32>().is_ok();
    let mut left = random
        .usize(..items[place].to_string().split([' ', '(', ')']).filter(|word| is_changeable(word)).count().max(1));
    items[place] = items[place].map(&mut |part| match &part {
        Sexp::Word(word) if is_changeable(word) => {
            left = left.wrapping_sub(1);
            match word.parse::<i64>() {
                _ if left != usize::MAX => part,
                Ok(number) => Sexp::Word((number + [-2, -1, 1, 2][random.usize(..4)]).to_string()),
                Err(_) => Sexp::Word(RELATIONS[random.usize(..5)].into()),
            }
        }
        _ => part,
    });
    items
}

/// The script that asserts just the inputs of a proof, so that a change to the proof gets past the rule `input`.
fn script_of(proof: &[Sexp]) -> String {
    let mut texts: HashMap<String, String> = HashMap::new();
    let mut script = declarations("");
    for line in &proof[3..] {
        let name = |item: &Sexp| match item.head().strip_prefix('-') {
            Some(positive) => format!("(not {})", texts[positive]),
            None => texts[item.head()].clone(),
        };
        let value = |item: &Sexp| format!("(/ {} {})", name(&item.items()[0]), item.items()[1]);
        let all = |items: &[Sexp], text: &dyn Fn(&Sexp) -> String| {
            items.iter().map(|item| format!(" {}", text(item))).collect::<String>()
        };
        let term = |term: &Sexp| {
            let powers = term.items()[1..].chunks(2).map(|power| format!("(^ {} {})", name(&power[0]), power[1]));
            format!("(* {} {})", term.items()[0], powers.collect::<String>())
        };
        let (own, rest) = (&line.items()[1], &line.items()[2..]);
        let inner = rest.first().map_or(&[][..], Sexp::items);
        let text = match (line.head(), rest.first().map_or("", Sexp::head)) {
            ("polynomial", _) => format!("(+ 0{})", all(rest, &term)),
            ("variable", "apply") if inner[1].head() == "p" => "(ite p 1 0)".into(),
            ("variable", "apply") => inner[1].to_string(),
            ("variable", "quotient") => format!("(/{})", all(&inner[1..], &value)),
            ("variable", "choice") => format!("(ite {}{})", name(&inner[1]), all(&inner[2..], &value)),
            ("variable", _) => own.to_string(),
            ("formula", "and") => format!("(and{})", all(&inner[1..], &name)),
            ("formula", "exists") => {
                format!("(exists ({}) {})", all(inner[1].items(), &|var| format!("({var} Real)")), name(&inner[2]))
            }
            ("formula", relation) => format!("({relation} {} 0)", name(&inner[1])),
            ("step", _) if rest[1].head() == "input" => {
                script += &format!("(assert {})", name(&inner[0]));
                continue;
            }
            _ => continue,
        };
        texts.insert(own.to_string(), text);
    }
    script + "(check-sat)"
}

#[test]
fn no_proof_passes_for_a_changed_script_that_has_a_model() {
    let [mut pairs, mut past_the_inputs] = [0; 2];
    for seed in seeds(200) {
        let script = Generator::new(seed).script().text();
        let answer = replies(&script, "(get-proof)");
        let (Some(proof), [_]) =
            (answer.strip_prefix("unsat\n").filter(|rest| rest.starts_with("(proof")), &verdicts(&answer)[..])
        else {
            continue;
        };
        let mut random = fastrand::Rng::with_seed(seed);
        for change in 0..CHANGES {
            let (other_script, other_proof) = if change % 2 == 0 {
                let commands = changed(&Sexp::parse_all(&script), |command| command.head() == "assert", &mut random);
                (commands.iter().map(Sexp::to_string).collect(), proof.to_string())
            } else {
                let lines = changed(
                    Sexp::parse(proof).items(),
                    |line| matches!(line.head(), "polynomial" | "formula"),
                    &mut random,
                );
                (script_of(&lines), Sexp::List(lines).to_string())
            };
            if verdicts(&replies(&other_script, "")) == [Some(true)] {
                let fault = check(&other_script, &other_proof)
                    .expect_err(&format!("seed {seed}\n{other_script}\n{other_proof}"));
                pairs += 1;
                past_the_inputs += usize::from(!fault.contains("no assertion says this"));
            }
        }
    }
    println!("{pairs} pairs are refused, {past_the_inputs} of them after their inputs had passed");
    assert!(past_the_inputs > 10);
}

/// A model that the checker accepts shows an `unsat` to be wrong even where `scripts/mutate` has broken the engines.
#[test]
fn whatever_the_engine_no_script_with_a_model_has_a_valid_proof() {
    let [mut valid, mut refused, mut wrong] = [0; 3];
    for seed in seeds(60) {
        let script = Generator::new(seed).script().text();
        // A broken engine may panic.
        let answer = |options: &[(&str, &str)], query: &str| {
            std::panic::catch_unwind(|| session(options).execute(&asking(&script, query))).unwrap_or_default()
        };
        if script.matches("(check-sat").count() > 1 {
            continue;
        }
        let answers = CONFIGURATIONS.map(|options| answer(options, "(get-model)"));
        let Some(place) = answers.iter().position(|replies| verdicts(replies) == [Some(false)]) else { continue };
        let options = [CONFIGURATIONS[place], &[("produce-proofs", "true"), ("timeout", "150")]].concat();
        let replies = answer(&options, "(get-proof)");
        let is_valid = check(&script, &replies).is_ok();
        if answers.iter().any(|replies| check(&script, replies).is_ok_and(|report| report.models > 0)) {
            assert!(!is_valid, "seed {seed}\n{script}");
            wrong += 1;
        }
        valid += usize::from(is_valid);
        refused += usize::from(!is_valid && replies.contains("(proof"));
    }
    println!("{wrong} wrong unsat, none with a valid proof; of all proofs, {valid} are valid and {refused} refused");
    assert!(valid > 0);
}
