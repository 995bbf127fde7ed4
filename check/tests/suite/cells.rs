//! Each condition of the rule `cells` refuses a tree for a clause that is false somewhere.

use crate::notation::{UNFINISHED, refuses};

/// Expects these words for a tree that is to show that some literals are never all true.
#[track_caller]
fn tree(words: &str, literals: &str, tree: &str) {
    refuses(words, "", &[&format!("(step c0 (-⟨and {literals}⟩) (cells {tree}))")]);
}

/// A tree with one cell for the whole line of x, with this sample.
fn over_any_x(sample: i32, demands: &str, body: &str) -> String {
    format!("«open () () (split v0 (sector none none (/ {sample} 1) «open ({demands}) () {body}»))»")
}

/// A leaf that rests on one atom.
fn leaf(reach: &str, atom: &str) -> String {
    format!("«{reach} ({{{}}}) () (leaf ([{atom}]))»", atom.split(' ').next().unwrap())
}

/// The cells on both sides of the root of x.
fn halves([reach, lower, upper]: [&str; 3]) -> [String; 2] {
    [
        format!("(sector none {{x}} (/ -1 1) {})", leaf(reach, lower)),
        format!("(sector {{x}} none (/ 1 1) {})", leaf(reach, upper)),
    ]
}

fn split_x(cells: &[&str]) -> String {
    format!("«open () () (split v0 {})»", cells.concat())
}

#[test]
fn leaves() {
    let [below, above] = halves(["closed", "x >", "x <"]);
    tree(UNFINISHED, "[x >] [x <]", &split_x(&[&below, &above]));
    tree("does not decide", "[x >] [y <]", &split_x(&[&below, &above]));
    let [below, above] = halves(["closed", "x >=", "x <="]);
    tree("rests on something open", "[x >=] [x <=]", &split_x(&[&below, &above]));
    tree("an atom: a sign is not kept", "[x >]", &over_any_x(-1, "", "(leaf ([x >]))"));
    tree("where the clause is false", "[x >]", &split_x(&[&halves(["open", "x >", "x >"])[1]]));
    tree("no atom", "[x >]", "«open () () (leaf (⟨and [x >] [y >]⟩))»");
}

#[test]
fn factors() {
    let on_zero = |demand: &str| {
        format!(
            "«open () () (split v1 (sector none none (/ 1 1) «open () () (split v0 (section {{x}} (/ 0 1) «open ({demand}) () (leaf ([x*y >] [x*x-x >]))»))»))»"
        )
    };
    let with_factors = |words, demand: &str| {
        refuses(
            words,
            "",
            &[
                "(factors {x} 1 {y} 1) (factors {x} 1 {x-1} 1)",
                &format!("(step c0 (-[x*y >]) (cells {}))", on_zero(demand)),
            ],
        );
    };
    with_factors("a gap at the bottom", "{x}");
    with_factors("an atom: a sign is not kept", "{x-1}");
}

#[test]
fn covers() {
    let [below, above] = halves(["open", "x >=", "x <="]);
    let between = "[x >=] [x <=]";
    tree("the cells leave a gap", between, &split_x(&[&below, &above]));
    tree("a gap at the top", between, &split_x(&[&below]));
    tree("a gap at the bottom", between, &split_x(&[&above]));
    let far = format!("(sector {{x-1}} none (/ 2 1) {})", leaf("closed", "x-1 <"));
    tree("the cells leave a gap", "[x >=] [x-1 <]", &split_x(&[&below, &far]));
    // The two ends are in order at the sample alone.
    let cells = format!(
        "(sector none {{y-x}} (/ 0 1) {}) (sector {{y}} none (/ 1 1) {})",
        leaf("closed", "y-x >"),
        leaf("closed", "y <")
    );
    tree("a resultant", "[y-x >] [y <]", &over_any_x(1, "", &format!("(split v1 {cells})")));
    // A false split is closed only if its cells are, and a true one never.
    let open = format!("«closed ({{x}}) () (split v1 (sector none none (/ 0 1) {}))»", leaf("open", "x >="));
    tree("rests on something open", between, &split_x(&[&format!("(sector none {{x}} (/ -1 1) {open})")]));
    tree(
        "rests on something open",
        "[x >=]",
        &format!("«closed () () (split v0 (sector {{x}} none (/ 1 1) {}))»", leaf("closed", "x >=")),
    );
}

#[test]
fn sectors() {
    let false_leaf = leaf("open", "x >");
    tree("a root lies inside", "[x >]", &split_x(&[&format!("(sector none none (/ -1 1) {false_leaf})")]));
    tree("a root lies inside", "[x >]", &split_x(&[&format!("(sector none {{x-1}} (/ -1 1) {false_leaf})")]));
    tree("the sample of a sector is a root", "[x >]", &split_x(&[&format!("(sector none none (/ 0 1) {false_leaf})")]));
    tree("a bound does not exist", "[x >]", &split_x(&[&format!("(sector {{x}} none (/ -1 1) {false_leaf})")]));
    tree("no simple root", "[x >]", &split_x(&["(sector none {x} (/ -1 1) «open () ({x}) (leaf ([x >]))»)"]));
    tree("split twice", "[x >]", &over_any_x(1, "", &format!("(split v0 (sector none {{x}} (/ -1 1) {false_leaf}))")));
    tree(
        "not handed down",
        "[x >]",
        &over_any_x(-1, "", &format!("(split v1 (sector none none (/ 0 1) {false_leaf}))")),
    );
    let in_y = |ends: &str, demands: &str| {
        over_any_x(1, "", &format!("(split v1 (sector {ends} (/ 1 2) «open ({demands}) () (leaf ())»))"))
    };
    tree("a leading coefficient", "[y >]", &in_y("none {x*y-1}", ""));
    tree("a resultant", "[y >]", &in_y("{y} {y-x}", ""));
    tree("a resultant", "[y >]", &in_y("{y} none", "{y+x}"));
}

#[test]
fn sections() {
    let in_y = |poly: &str, demands: &str| {
        over_any_x(1, "", &format!("(split v1 (section {{{poly}}} (/ 0 1) «open {demands} (leaf ())»))"))
    };
    tree("does not decide", "[y >]", &in_y("y", "() ({y})"));
    tree("not on its section", "[y >]", &in_y("y-1", "() ()"));
    tree("vanishes on the whole line", "[y >]", &in_y("x*y-y", "() ()"));
    tree("a leading coefficient", "[y >]", &in_y("x*y", "() ()"));
    tree("a resultant", "[y >]", &in_y("y", "({y-x}) ()"));
    tree("no simple root", "[y >]", &in_y("y", "() ({y*y})"));
    tree("no simple root", "[y >]", &in_y("y", "() ({y-1})"));
    tree("a discriminant", "[y >]", &in_y("y", "() ({y*y+x*y})"));
    tree("root does not exist", "[x >]", &split_x(&["(section {x} (root {x*x+1} 0) «open () () (leaf ())»)"]));
}

/// A tree in which one atom is false on the whole line of y, over the sample alone.
#[track_caller]
fn projection(words: &str, sample: i32, atom: &str) {
    let body = format!("(split v1 (sector none none (/ 0 1) {}))", leaf("open", atom));
    tree(words, &format!("[{atom}]"), &over_any_x(sample, "", &body));
}

#[test]
fn projections() {
    projection(UNFINISHED, 0, "y*y+1 <=");
    projection("a coefficient", 0, "x*y >");
    projection("a leading coefficient", 0, "x*y-1 =");
    projection("a discriminant", -1, "y*y-x <=");
    projection("a resultant or discriminant", -1, "y*y*y*y-x <=");
    // The discriminant of a square is the zero polynomial, which has no order.
    projection("a subresultant", -1, "y*y*y*y-2*x*y*y+x*x <=");
}

#[test]
fn a_divisor_keeps_its_degree() {
    let section = format!("(split v1 (section {{y*y-1}} (/ -1 1) {}))", leaf("open", "x*y-x >"));
    tree("a leading coefficient", "[y*y-1 =] [x*y-x >]", &over_any_x(1, "", &section));
}

#[test]
fn a_sign_does_not_keep_an_order() {
    // The discriminant is zero along y = 0, where a double root becomes a triple one at x = 0.
    let cubic = "(split v2 (sector none {z*z*z+x*z*z+y} (/ -2 1) «open () () (leaf ())»))";
    let with = |demands: &str| {
        let section = format!("(split v1 (section {{y}} (/ 0 1) «open {demands} {cubic}»))");
        let line = format!("(step c0 (-[z >]) (cells {}))", over_any_x(1, "", &section));
        crate::notation::check("", &["(factors {y} 1 {4*x*x*x+27*y} 1)", &line]).unwrap_err()
    };
    assert!(with("({y}) ()").contains("a subresultant"));
    assert!(with("() ({y})").contains("a subresultant"));
    let section = format!("(split v1 (section {{y}} (/ 0 1) «open ({{4*x*x*x*y+27*y*y}}) () {cubic}»))");
    tree("a subresultant", "[z >]", &over_any_x(1, "", &section));
}

#[test]
fn quantifiers() {
    let quantifier = "⟨exists (v3) ⟨and [s >] [x >]⟩⟩";
    let with = |reach: &str, demands: &str, inner: &str| {
        split_x(&[&format!("(sector none {{x}} (/ -1 1) «{reach} ({demands}) () (leaf () ({quantifier} {inner}))»)")])
    };
    tree("a gap at the top", quantifier, &with("open", "{x}", &leaf("open", "x >")));
    tree("a demand of a quantifier is not kept", quantifier, &with("open", "", &leaf("open", "x >")));
    tree("rests on something open", quantifier, &with("closed", "{x}", &leaf("open", "x >")));
    tree("comes too early", quantifier, &with("open", "{x}", &leaf("open", "s >")));
    tree("does not bind the variable", quantifier, &with("open", "{x}", "«open () () (split v1)»"));
    tree(
        "a free variable has no value",
        quantifier,
        &format!("«open () () (leaf () ({quantifier} «open () () (leaf ())»))»"),
    );
    // A value for the bound variable says nothing about the quantifier.
    let at_one_value = |above: &str| format!("«open () () (split v3 (section {{s}} (/ 0 1) {above}))»");
    tree("does not decide", quantifier, &at_one_value(&leaf("open", "s >")));
    let search = format!("«open () () (leaf () ({quantifier} «open () () (leaf ([s >]))»))»");
    tree(
        "a bound variable has a value",
        quantifier,
        &at_one_value(&split_x(&[&format!("(section {{x}} (/ 0 1) {search})")])),
    );
}
