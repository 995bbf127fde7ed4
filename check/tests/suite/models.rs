//! Models, and with them the meaning that the checker gives to scripts.

const ROOT_OF_TWO: &str = "(root-obj (+ (^ x 2) (- 2)) 2)";

fn check(commands: &str, model: &str) -> Result<(), String> {
    let outcome = lpcad_check::check(
        format!("{commands}(check-sat)").as_bytes(),
        format!("sat ({model} (define-fun unused () Real 0))").as_bytes(),
    );
    outcome.map(drop).map_err(|fault| fault.to_string())
}

/// Expects a formula to be true and its negation false, where r is the root of 2, n is -7, and 5/0 is 3.
#[track_caller]
fn holds(commands: &str, formula: &str) {
    let model = format!(
        "(define-fun r () Real {ROOT_OF_TWO}) (define-fun n () Int (- 7))
         (define-fun /0 ((a Real) (b Real)) Real (ite (= a 5) 3 0)) (define-fun ^1/2 ((a Real)) Real (- 4))"
    );
    let with = |formula: &str| {
        check(&format!("(declare-const r Real)(declare-const n Int){commands}(assert {formula})"), &model)
    };
    assert_eq!(with(formula), Ok(()));
    assert!(with(&format!("(not {formula})")).unwrap_err().contains("it is false in the model"));
}

#[test]
fn arithmetic() {
    holds("", "(< 1.41421356237309504880168872420969 r 1.41421356237309504880168872420970)");
    holds("", "(= (* r r) 2 (- 5 2 1) (/ 12 3 2) 0.2e1 (abs -2) (max 1 2 0) (min 2 3) (^ 0.5 (- 1)))");
    holds("", "(= (/ 5 (- (* r r) 2)) 3 (/ 5 0) (+ 3 (/ r 0)))");
    holds("", "(= (sqrt (- r)) (- 4) (* 2 (^ (- 8) (/ 1 3))) (- (^ 8 (/ 2 3))))");
    holds(
        "",
        "(and (= (div n 2) (- 4)) (= (div n (- 2)) 4) (= (mod n 2) (mod n (- 2)) 1 (to_int r)) (not (is_int r)))",
    );
    holds(
        "",
        "(and (=> false true false) (xor true true true) (distinct 1 2 r) (not (distinct 1 2 1)) (= false false))",
    );
}

#[test]
fn nested_roots() {
    holds("", "(= (+ r (sqrt 3)) (sqrt (+ 5 (* 2 (sqrt 6)))))");
    holds("", "(= (sqrt (+ 3 (* 2 r))) (+ 1 r))");
    holds("", "(= (+ (^ (+ 2 (sqrt 5)) (/ 1 3)) (^ (- 2 (sqrt 5)) (/ 1 3))) 1)");
    holds("", "(> (sqrt (+ 2 1e-300)) r)");
    // Multiple roots, roots where bisection cuts, and a cluster.
    holds("", "(= r (root-obj (* (^ (- (* x x) 2) 3) x (- x 1) (- (* 4 x) 3)) 5))");
    holds("", "(< r (root-obj (* (- (* x x) 2) (- (* x x) 2 1e-80)) 4))");
}

#[test]
fn names() {
    holds("", "(let ((r 1) (s r)) (and (= r 1) (> s 1) (let ((r 2)) (= r 2))))");
    holds("(define-fun f ((a Real)) Real (* a r))", "(let ((r 5)) (= (f r) (f 5) (* 5 (sqrt 2))))");
    holds("(define-fun f ((a Real)) Real (sqrt a))(define-fun sqrt ((a Real)) Real 0)", "(= (f 4) (+ 2 (sqrt 4)))");
    holds("(push 2)(define-fun abs ((a Real)) Real 0)(assert false)(pop 1)", "(= (abs 1) 1)");
    holds("(set-option :global-declarations true)(push)(define-fun abs ((a Real)) Real 0)(pop)", "(= (abs 1) 0)");
    holds("(assert (! (> r 1) :named big))(define-const |1| Real 2)", "(and big (distinct 1 |1|))");
}

#[test]
fn an_integer_that_is_gone_need_not_be_whole() {
    let script = "(push)(declare-const x Int)(assert (> x 0))(pop)(declare-const x Real)(assert (= (* 2 x) 1))";
    assert_eq!(check(script, "(define-fun x () Real 0.5)"), Ok(()));
}

#[test]
fn refusals() {
    let refuses = |words: &str, commands: &str, model: &str| {
        assert!(check(commands, model).unwrap_err().contains(words), "{words}")
    };
    refuses("it is false", "(declare-const n Int)(assert (> n 0))", "(define-fun n () Int 0.5)");
    refuses("wrong sort", "(declare-const p Bool)(assert (= p p))", "(define-fun p () Bool 1)");
    refuses("has no value", "(declare-const x Real)(assert (> x 0))", "");
    refuses("two values", "", "(define-fun x () Real 1)(define-fun x () Real 2)");
    refuses("is taken", "", "(declare-fun u () U)(declare-fun u () U)");
    refuses("too few real roots", "(assert (> (root-obj (+ (* x x) 1) 1) 0))", "");
    refuses("in x alone", "(assert (> (root-obj (- x (sqrt 2)) 1) 0))", "");
    refuses("a quantifier cannot", "(assert (forall ((x Real)) (> x 0)))", "");
    refuses("neither reals nor Booleans", "(assert (exists ((n Int)) (< 0 n 1)))", "");
    refuses("another theory", "(declare-const v (_ BitVec 1))(assert (= v v))", "(define-fun v () Real 5)");
    refuses("wrong number of arguments", "(define-fun f ((a Real)) Bool true)(assert (f 1 2))", "");
    refuses(
        "wrong number of arguments",
        "(declare-const x Real)(assert (> (x 1) 0))",
        "(define-fun x ((a Real)) Real a)",
    );
    refuses("bound twice", "(assert (let ((a true) (a false)) a))", "");
    refuses("is taken", "(declare-const x Real)(declare-const x Real)", "");
    refuses("not known to the checker", "(define-fun-rec f () Real (+ f 1))", "");
    refuses("not open", "(pop)", "");
}
