//! A short way to write proofs.
//!
//! `{x*y-1}` is a polynomial, `[x*y-1 >]` an atom, `⟨and …⟩` any other formula and `«…»` a tree. Each is replaced
//! by its name, and its line goes in front. The constants x, y and z are v0 to v2, and the bound variables s and t are v3 and v4.

const VARIABLES: &str = "xyzst";

/// The terms of a polynomial such as `2*x*x-y+1`, each with its coefficient and letters.
fn terms(poly: &str) -> Vec<(i32, Vec<char>)> {
    let term = |text: &str| {
        let factors = text.trim_start_matches('-').split('*');
        let size: i32 = factors.filter_map(|factor| factor.parse::<i32>().ok()).product();
        (if text.starts_with('-') { -size } else { size }, text.chars().filter(char::is_ascii_alphabetic).collect())
    };
    poly.replace('-', "+-").split('+').filter(|text| !text.is_empty()).map(term).collect()
}

fn polynomial(poly: &str) -> String {
    let term = |(coefficient, letters): (i32, Vec<char>)| {
        let powers =
            letters.chunk_by(|a, b| a == b).map(|run| format!(" v{} {}", VARIABLES.find(run[0]).unwrap(), run.len()));
        format!("({coefficient}{})", powers.collect::<String>())
    };
    terms(poly).into_iter().map(term).collect()
}

/// The SMT-LIB text of an atom such as `x*y-1 >`.
fn atom(text: &str) -> String {
    let (poly, relation) = text.split_once(' ').unwrap();
    let term = |(coefficient, letters): (i32, Vec<char>)| {
        format!("(* {coefficient}{})", letters.iter().map(|letter| format!(" {letter}")).collect::<String>())
    };
    format!("({relation} (+ {}) 0)", terms(poly).into_iter().map(term).collect::<String>())
}

/// Replaces each innermost text between two marks.
fn replace(text: &mut String, [open, close]: [char; 2], mut by: impl FnMut(&str) -> String) {
    while let Some(end) = text.find(close) {
        let start = text[..end].rfind(open).unwrap();
        let replacement = by(&text[start + open.len_utf8()..end]);
        text.replace_range(start..end + close.len_utf8(), &replacement);
    }
}

/// The checker's answer to a proof. Later lines can name more variables, from v5 on.
pub fn check(commands: &str, lines: &[&str]) -> Result<(), String> {
    let mut script = format!("(declare-const x Real)(declare-const y Real)(declare-const z Real){commands}(check-sat)");
    replace(&mut script, ['[', ']'], atom);
    let mut proof = String::from(
        "(proof (version 1) (check 1) (variable v0 (apply x)) (variable v1 (apply y)) (variable v2 (apply z))
         (variable v3 (bound 0)) (variable v4 (bound 1))",
    );
    let kinds = [("polynomial p", ['{', '}']), ("formula f", ['⟨', '⟩']), ("tree t", ['«', '»'])];
    let mut counts = [0; 3];
    for line in lines {
        let mut line = line.to_string();
        replace(&mut line, ['[', ']'], |atom| {
            atom.split_once(' ').map(|(poly, sign)| format!("⟨{sign} {{{poly}}}⟩")).unwrap()
        });
        for ((kind, marks), count) in kinds.into_iter().zip(&mut counts) {
            replace(&mut line, marks, |inside| {
                let body = match marks[0] {
                    '{' => polynomial(inside),
                    '⟨' => format!("({inside})"),
                    _ => inside.into(),
                };
                proof += &format!("({kind}{count} {body})\n");
                *count += 1;
                format!("{}{}", &kind[kind.len() - 1..], *count - 1)
            });
        }
        proof += &line;
    }
    lpcad_check::check(script.as_bytes(), (proof + ")").as_bytes()).map(drop).map_err(|fault| fault.to_string())
}

/// Expects a proof to be refused with these words.
#[track_caller]
pub fn refuses(words: &str, commands: &str, lines: &[&str]) {
    let message = check(commands, lines).expect_err("it is accepted");
    assert!(message.contains(words), "{message}");
}

/// The words for a proof whose steps are all right, but do not end in the empty clause.
pub const UNFINISHED: &str = "the last step is not the empty clause";
