//! Each rule but `cells` accepts a right step, and each of its conditions refuses a wrong one.

use crate::notation::{UNFINISHED, check, refuses};

#[track_caller]
fn step(words: &str, line: &str) {
    refuses(words, "", &[line]);
}

#[test]
fn a_whole_proof() {
    let lines = [
        "(step c0 (⟨and [x >] [x*x*x+x <]⟩) (input))",
        "(step c1 (-[x >] -[x*x*x+x <]) (identity (1 {x*x*x+x} 1) (-1 {x} 3) (-1 {x} 1)))",
        "(step c2 () (propagate c0 f2 c1))",
    ];
    assert_eq!(check("(assert (and [x >] [x*x*x+x <]))", &lines), Ok(()));
    refuses("step c0: no assertion says this", "(assert (and [x >=] [x*x*x+x <=]))", &lines);
    refuses("no assertion says this", "(push)(assert (and [x >] [x*x*x+x <]))(pop)", &lines);
    refuses("no assertion says this", "(assert (and [x >] [x*x*x+x <]))(reset-assertions)", &lines);
    refuses("one cannot be read", "(assert (and [x >] [x*x*x+x <] (> (sin x) 0)))", &lines);
    refuses(UNFINISHED, "(assert (and [x >] [x*x*x+x <]))", &lines[..2]);
}

#[test]
fn names() {
    step("expected the name c0", "(step c1 ([x >] -[x >]) (propagate))");
    step("an earlier name", "(step c0 () (propagate c0))");
    step("a rule", "(step c0 () (trust))");
    step("declares no such name", "(variable v5 (apply w))");
    step("a variable twice", "(polynomial p0 (1 v0 1 v0 1))");
    step("an exponent is not between", "(polynomial p0 (1 v0 0))");
    step("a denominator is not positive", "(variable v5 (radical 2 ({x} 0)))");
    step("past the limit of 1000000 digits", &format!("(polynomial p0 ({}))", "1".repeat(1_000_001)));
    step("past the limits on size", "(factors {2} 4000000000)");
}

#[test]
fn meanings_do_not_depend_on_bound_variables() {
    for meaning in
        ["quotient ({1} 1) ({s} 1)", "choice [s >] ({1} 1) ({0} 1)", "choice [x >] ({s} 1) ({0} 1)", "witness [s >] v3"]
    {
        step("depends on a bound variable", &format!("(variable v5 ({meaning}))"));
    }
}

#[test]
fn propagate() {
    step(UNFINISHED, "(step c0 ([x >] -⟨and [x >] [y >]⟩) (propagate f3))");
    step("no contradiction", "(step c0 ([z >] -⟨and [x >] [y >]⟩) (propagate f3))");
    step("two literals", "(step c0 (-[x >]) (propagate ⟨and [x >] [y >]⟩))");
    step("no conjunction", "(step c0 ([x >]) (propagate [y >]))");
    refuses("two literals", "", &["(step c0 ([x >] -[x >]) (propagate))", "(step c1 () (propagate c0))"]);
}

#[test]
fn identity() {
    step(UNFINISHED, "(step c0 ([x*x+1 >]) (identity (1 {x*x+1} 1) (-1 {x} 2) (-1)))");
    step(UNFINISHED, "(step c0 ([x >] [x <=]) (identity (1 {-x} 1) (1 {x} 1)))");
    step("allow the sum to be zero", "(step c0 ([x*x >]) (identity (1 {x*x} 1) (-1 {x} 2)))");
    step("allow the sum to be zero", "(step c0 ([x*x*x >=]) (identity (1 {x*x*x} 1) (-1 {x} 3)))");
    step("allow the sum to be zero", "(step c0 (-[x >]) (identity (1 {x} 1) (1 {-x} 1)))");
    step("not the zero polynomial", "(step c0 ([x*x-1 >]) (identity (1 {x*x-1} 1) (-1 {x} 2) (-1)))");
}

#[test]
fn enclosure() {
    step(UNFINISHED, "(step c0 ([x+1 <] [x-2 >] [x*x-4 <=]) (box {x*x-4}))");
    step("allows the denied sign", "(step c0 ([x+1 <] [x-2 >] [x*x-4 <]) (box {x*x-4}))");
    step("allows the denied sign", "(step c0 ([x+1 <] [x-2 >] [x*x >]) (box {x*x}))");
    step("allows the denied sign", "(step c0 ([x <] [y-1 <] [x*y >]) (box {x*y}))");
    step("allows the denied sign", "(step c0 ([x =] [x-1 =]) (box {x}))");
    let power = "(polynomial p1 (1 v0 99999)) (formula f1 (> p1)) (step c0 ([x-100000 <] f1) (box p1))";
    step("a power of a bound", power);
}

#[test]
fn definition_and_congruence() {
    let quotient =
        "(variable v5 (quotient ({1} 1) ({x} 1))) (variable v6 (radical 3 ({x} 1))) (variable v7 (radical 3 ({y} 1)))";
    let atoms = "(polynomial p4 (1 v0 1 v5 1) (-1)) (polynomial p5 (1 v6 1) (-1 v7 1))
                 (formula f0 (= p4)) (formula f1 (= p1)) (formula f2 (and -f0 -f1)) (formula f3 (= p5))
                 (polynomial p6 (1 v0 1) (-1 v1 1)) (formula f4 (= p6))";
    let with = |words, line| refuses(words, "", &[quotient, atoms, line]);
    with(UNFINISHED, "(step c0 (-f2) (definition v5))");
    with("lacks a literal", "(step c0 (f0) (definition v5))");
    with("has no definition", "(step c0 (f0) (definition v0))");
    with(UNFINISHED, "(step c0 (f3 -f4) (congruence v6 v7))");
    with("lacks a literal", "(step c0 (f3) (congruence v6 v7))");
    with("the functions differ", "(step c0 (f4) (congruence v0 v1))");
}

#[test]
fn quantifiers() {
    step("a fixed meaning", "⟨exists (v0) [x >]⟩");
    step("bound twice", "⟨exists (v3) -⟨exists (v3) [s >]⟩⟩");
    step(UNFINISHED, "(step c0 (⟨exists (v3) [s-x >]⟩ -[y-x >]) (instance f1 (v3 ({y} 1))))");
    step("no existential quantifier", "(step c0 (-⟨exists (v3) [s-x >]⟩ -[y-x >]) (instance -f1 (v3 ({y} 1))))");
    step("does not bind", "(step c0 (⟨exists (v3) [t >]⟩ -[1 >]) (instance f1 (v4 ({1} 1))))");
    step("would capture", "(step c0 (⟨exists (v4) -⟨exists (v3) [s-t >]⟩⟩) (instance f2 (v4 ({s} 1))))");
    step(UNFINISHED, "(step c0 ([x >] -⟨exists (v3) ⟨and [x >] [s >]⟩⟩) (general f4 f3))");
    step("is free in the clause", "(step c0 ([s >] -⟨exists (v3) [s >]⟩) (general f2))");
    step("does not deny", "(step c0 ([x >]) (general ⟨exists (v3) [x >]⟩))");
    let witness =
        "(variable v5 (witness ⟨exists (v3) [s-x >]⟩ v3)) (polynomial p1 (1 v5 1) (-1 v0 1)) (formula f2 (> p1))";
    refuses(UNFINISHED, "", &[witness, "(step c0 (-f1 f2) (witness f1))"]);
    refuses("lacks a literal", "", &[witness, "(step c0 (f2) (witness f1))"]);
}
