//! Files as a whole.

const SCRIPT: &str = "; café\n(declare-const é Real)\n(assert (> é é))\n(check-sat)\n";
const PROOF: &str =
    "(proof (version 1) (check 1)\n(formula f0 (and))\n(step c0 (-f0) (input))\n(step c1 () (propagate c0))\n)";

#[track_caller]
fn refuses(words: &str, script: &str, answers: &str) {
    let message = lpcad_check::check(script.as_bytes(), answers.as_bytes()).unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn each_check_has_one_answer() {
    let twice = SCRIPT.repeat(2).replacen("(declare-const é Real)", "(push)(declare-const é Real)", 1).replacen(
        "(check-sat)",
        "(check-sat)(pop)",
        1,
    );
    let report =
        lpcad_check::check(twice.as_bytes(), format!("success unsat {PROOF} (error \"x\") unknown").as_bytes())
            .unwrap();
    assert_eq!((report.proofs, report.models, report.unchecked), (1, 0, 1));
    refuses("check 2: there is no answer", &twice, PROOF);
    refuses("check 2: the answer unsat has no proof", &twice, &format!("{PROOF} unsat"));
    refuses("for another check", &twice, &PROOF.repeat(2));
    refuses("more answers than checks", SCRIPT, &format!("{PROOF} sat"));
    refuses("no proof and no model", SCRIPT, "sat");
    refuses("not of version 1", SCRIPT, &PROOF.replace("version 1", "version 2"));
}

#[test]
fn no_model_is_skipped() {
    let script = "(declare-const x Real)(assert (> x 0))(check-sat)";
    refuses("it is false", script, "sat ((define-fun x () Real 1)) ((define-fun x () Real 0))");
    refuses("it is false", script, "unknown ((define-fun x () Real 0))");
    refuses("a definition", script, "sat ((define-fun x () Real 1) (other))");
}

#[test]
fn names_do_not_keep_or_regain_meanings_that_they_have_lost() {
    for script in [
        "(define-fun a () Bool false)(reset-assertions)(assert (! (exists ((n Int)) (> n 0)) :named a))(assert a)",
        "(set-option :global-declarations |true|)(push)(declare-fun max (Real Real) Real)(pop)(assert (< (max 0 1) 0))",
        "(define-sort S () Int)(define-fun f ((p Bool)) Bool (exists ((n S)) p))(reset-assertions)(define-sort S () Real)(assert (f false))",
    ] {
        refuses("no assertion says this", &format!("{script}(check-sat)"), PROOF);
    }
}

#[test]
fn no_start_of_a_proof_is_one() {
    for (end, _) in PROOF.char_indices() {
        assert!(lpcad_check::check(SCRIPT.as_bytes(), &PROOF.as_bytes()[..end]).is_err());
    }
}

#[test]
fn encodings_do_not_matter() {
    let script = SCRIPT.replace('\n', "\r\n");
    let utf16 = |order: fn(u16) -> [u8; 2]| format!("\u{FEFF}{script}").encode_utf16().flat_map(order).collect();
    let latin1 = script.chars().map(|letter| letter as u8).collect();
    let saved: [Vec<u8>; 4] =
        [format!("\u{FEFF}{script}").into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), latin1];
    let proof = PROOF.replace("(formula", "(variable v0 (apply é)) (formula");
    for bytes in saved {
        assert_eq!(lpcad_check::check(&bytes, proof.as_bytes()).map(|report| report.proofs), Ok(1));
    }
}

#[test]
fn deep_and_huge_input_is_refused() {
    let nested = |depth: usize| format!("(assert {}false{})(check-sat)", "(and ".repeat(depth), ")".repeat(depth));
    assert!(lpcad_check::check(nested(99_000).as_bytes(), PROOF.as_bytes()).is_ok());
    refuses("nested past the limit", &nested(100_000), PROOF);
    let chain = |line: fn(usize) -> String| (1..=100_001).map(line).collect::<String>();
    let start = "(proof (version 1) (check 1) (variable v0 (apply é)) (polynomial p0 (1 v0 1))";
    let formulas = chain(|number| format!("(formula f{} (and f0 f{number}))", number + 1));
    refuses("a formula is nested", SCRIPT, &format!("{start}(formula f0 (> p0))(formula f1 (= p0)){formulas})"));
    let trees = chain(|number| format!("(tree t{number} open () () (split v0 (section p0 (/ 0 1) t{})))", number - 1));
    refuses("a tree is nested", SCRIPT, &format!("{start}(tree t0 open () () (leaf ())){trees})"));
    let definitions = chain(|number| format!("(define-fun f{number} ((a Bool)) Bool (f{} a))", number - 1));
    refuses(
        "a term is nested",
        &format!("(define-fun f0 ((a Bool)) Bool a){definitions}(assert (f100001 false))(check-sat)"),
        PROOF,
    );
    let split = |number| {
        format!(
            "(variable v{number} (bound {number}))(tree t{number} open () () (split v{number} (sector none none (/ 0 1) t{})))",
            number - 1
        )
    };
    let splits: String = (1..=1001).map(split).collect();
    refuses(
        "1000 coordinates",
        SCRIPT,
        &format!("{start}(tree t0 open () () (leaf ())){splits}(step c0 () (cells t1001)))"),
    );
    let huge = vec![0; lpcad_check::SIZE_LIMIT + 1];
    assert!(lpcad_check::check(SCRIPT.as_bytes(), &huge).unwrap_err().to_string().contains("256 MiB"));
}
