//! What is read from solution sets: short formulas and pictures.

use lpcad_smt::{Error, PlotOptions, Session};

pub fn session(vars: &str, formula: &str) -> Session {
    let (mut session, declare) = (Session::new(), |name: &str| format!("(declare-const {name} Real)"));
    assert_eq!(session.execute(&format!("{}(assert {formula})", vars.split(' ').map(declare).collect::<String>())), "");
    session
}

#[test]
fn eliminated_formulas_are_short() {
    let atoms = |vars: &str, formula: &str| {
        session(vars, formula).execute("(apply qe)").split('(').filter(|rest| rest.starts_with(['<', '>', '='])).count()
    };
    assert_eq!(atoms("b c", "(forall ((x Real)) (> (+ (* x x) (* b x) c) 0))"), 1);
    assert!((1..=6).contains(&atoms("p q r", "(forall ((x Real)) (>= (+ (^ x 4) (* p x x) (* q x) r) 0))")));
    assert_eq!(atoms("a", "(> a (root-obj (+ (^ x 2) (- 2)) 2))"), 2);
}

#[test]
fn pictures_keep_thin_parts_and_tell_open_from_closed() {
    let picture = |formula: &str| session("x y", formula).plot().unwrap();
    let (open, closed) = (picture("(< (+ (* x x) (* y y)) 1)"), picture("(<= (+ (* x x) (* y y)) 1)"));
    assert!(open.contains("<polygon") && open.contains("dasharray") && !closed.contains("dasharray"));
    let curve_and_point = picture("(= (* y y) (* x x (- x 1)))");
    assert_eq!([curve_and_point.matches("<circle").count(), curve_and_point.matches("<polyline").count()], [1, 2]);
    assert!(picture("false").contains("The set is empty."));
}

#[test]
fn names_stay_text_in_pictures() {
    let picture = session("|<b>&| y", "(< y |<b>&|)").plot().unwrap();
    assert!(picture.contains(">&lt;b&gt;&amp;<") && !picture.contains("<b>"));
}

#[test]
fn a_solid_shows_its_thin_parts_and_no_inner_walls() {
    let picture = |formula: &str| session("x y z", formula).plot().unwrap();
    let count = |formula: &str, shape: &str| picture(formula).matches(&format!("<{shape} color")).count();
    assert_eq!(count("(= x y z 1)", "circle"), 1);
    assert!(count("(and (= y (* x x)) (= z (* x x x)))", "polyline") > 20);
    assert!(count("(= (+ (* x x) (* y y) (* z z)) 1)", "polygon") > 500);
    assert!(picture("false").contains("No part of the set is in view."));

    // Two cubes that touch hide one side, and a gap between them shows it.
    let cubes =
        |start: &str| format!("(and (< 0 y 1) (or (and (< 0 x 1) (< 0 z 1)) (and (<= {start} x 2) (< 0 z 1.001))))");
    let [joined, apart] = ["1", "1.001"].map(|start| count(&cubes(start), "polygon"));
    assert!(joined + 200 < apart, "{joined} and {apart} facets");
}

#[test]
fn a_picture_has_at_most_three_axes() {
    let mut session = session("w x y z", "(< (+ (* x x) (* y y) (* z z)) 1)");
    assert!(matches!(session.solver().plot(&[], &PlotOptions::default()), Err(Error::Unsuitable(_))));
    session.set_option("plot-vars", "z,x").unwrap();
    assert!(session.plot().unwrap().contains("<polygon"));
}

#[test]
fn a_point_joins_its_neighbour_only_where_that_keeps_the_set() {
    let readable = |vars: &str, formula: &str| session(vars, formula).readable_caf().unwrap();
    assert_eq!(readable("x y", "(<= 0 y x)"), "x >= 0 and 0 <= y <= x");
    assert!(readable("x y z", "(and (>= x 0) (or (> y 0) (= y x)) (<= y x) (<= 0 z (- x y)))").contains("y = "));
    assert!(readable("x y", "(and (>= x 0) (or (> y 0) (< (* x y) (- 1))))").contains("x = 0 and y > 0"));
}

#[test]
fn infix_names_the_parts_that_would_make_it_explode() {
    let names: Vec<String> = (0..22).map(|index| format!("x{index}")).collect();
    let signs: String = names.iter().map(|name| format!("(> {name} 0)")).collect();
    let text = session(&names.join(" "), &format!("(xor {signs})")).readable_elimination().unwrap();
    assert!(text.len() < 10_000 && text.contains("\nwhere $t0 := "), "{text}");
    assert_eq!(session("x y", "(> x y)").readable_elimination().unwrap().lines().count(), 1);
}
