//! Cutting a failing script down while it still fails.

use crate::generate::Script;
use crate::sexp::Sexp;

/// Every expression that has one item less, or one of its items in the place of a part.
fn smaller(whole: &Sexp) -> Vec<Sexp> {
    let (items, mut variants) = (whole.items(), Vec::new());
    for (place, item) in items.iter().enumerate() {
        let with = |part: &[Sexp]| Sexp::List([&items[..place], part, &items[place + 1..]].concat());
        variants.push(with(&[]));
        variants.extend(item.items().iter().skip(1).cloned().chain(smaller(item)).map(|part| with(&[part])));
    }
    variants
}

/// A small script that still `fails`. One with a known verdict stays whole, since a part of it has none.
pub fn shrink(mut script: Script, mut fails: impl FnMut(&Script) -> bool) -> Script {
    let mut tries = 0..2000;
    loop {
        let mut variants = smaller(&Sexp::List(script.commands.clone()));
        variants.sort_by_cached_key(|variant| variant.to_string().len());
        let scripts = variants.into_iter().map(|variant| Script { commands: variant.items().to_vec(), known: None });
        match scripts.zip(&mut tries).map(|(variant, _)| variant).find(&mut fails) {
            Some(variant) => script = variant,
            None => return script,
        }
    }
}

#[test]
fn shrinking_keeps_only_what_makes_the_failure() {
    let script =
        Script { commands: Sexp::parse_all("(push 1)(assert (and (< x 0) (> (/ y z) 1)))(check-sat)"), known: None };
    let small = shrink(script, |script| script.text().contains("(/ y z)"));
    assert_eq!(Sexp::List(small.commands).to_string(), "((/ y z))");
}
