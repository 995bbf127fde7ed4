//! Fuzzes the whole solver: the bytes choose a well-formed script, so that every input reaches the engines.
#![no_main]

/// The sorts of the holes in a template are `B` and `R`.
const FORMULAS: [&str; 18] = [
    "p",
    "(< x R)",
    "(= y R)",
    "(<= R R)",
    "(= R R)",
    "(> R R)",
    "(distinct R R)",
    "(and B B)",
    "(and B B B)",
    "(or B B)",
    "(not B)",
    "(= B B)",
    "(ite B B B)",
    "(exists ((x Real)) B)",
    "(forall ((y Real)) B)",
    "(exists ((z Real) (p Bool)) B)",
    "(forall ((x Real) (z Real)) B)",
    "(let ((x R)) B)",
];
const TERMS: [&str; 20] = [
    "x",
    "y",
    "z",
    "0",
    "1",
    "(- 2)",
    "0.1",
    "1e30",
    "1e-200",
    "(+ R R)",
    "(- R R)",
    "(* R R)",
    "(* x R)",
    "(^ R 2)",
    "(^ R 3)",
    "(/ R R)",
    "(ite B R R)",
    "(abs R)",
    "(root-of (+ (* t t t) (* x t) y) t 2)",
    "(root-obj (- (* x x) 2) 2)",
];
const COMMANDS: [&str; 20] = [
    "(assert B)",
    "(assert B)",
    "(assert B)",
    "(push)",
    "(pop)",
    "(check-sat)(get-model)",
    "(check-sat-assuming (B B))(get-unsat-core)",
    "(check-sat)(get-value (R B))",
    "(get-info :caf)",
    "(apply qe)",
    "(get-info :samples)",
    "(get-info :volume)",
    "(push)(maximize R)(check-sat)(get-objectives)(pop)",
    "(set-option :engine mcsat)",
    "(set-option :engine lpcad)",
    "(set-option :projection local)",
    "(set-option :projection global)",
    "(set-option :disable (mcsat lpcad))",
    "(set-option :self-check true)",
    "(set-option :pp.decimal true)",
];

fn expand(templates: &[&str], choices: &mut impl Iterator<Item = u8>, script: &mut String) {
    let template = templates[usize::from(choices.next().unwrap_or(0)) % templates.len()];
    for (place, letter) in template.char_indices() {
        let is_hole = !template[place + 1..].starts_with(char::is_alphabetic);
        match letter {
            'B' if is_hole => expand(&FORMULAS, choices, script),
            'R' if is_hole => expand(&TERMS, choices, script),
            _ => script.push(letter),
        }
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut script =
        "(declare-const x Real)(declare-const y Real)(declare-const z Real)(declare-const p Bool)".to_string();
    let mut choices = input.iter().copied();
    while choices.len() > 0 {
        expand(&COMMANDS, &mut choices, &mut script);
        script += "(get-info :reason-unknown)";
    }
    if std::env::var_os("FUZZ_SHOW").is_some() {
        println!("{script}");
    }
    let mut session = lpcad_smt::Session::new();
    session.set_option("total-timeout", "0.05").unwrap();
    assert!(!session.execute(&script).contains("failed self-check"), "{script}");
    if input.len().is_multiple_of(8) {
        session.set_option("plot-vars", "x,y").unwrap();
        let _ = (session.plot(), session.readable_caf(), session.readable_elimination());
    }
});
