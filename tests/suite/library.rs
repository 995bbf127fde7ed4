//! The library as Rust users meet it.

use lpcad_smt::{
    BigRational, BoolTerm, BoolView, Error, RealTerm, RealView, Relation, Session, Solver, Unknown, Verdict,
};
use std::time::Duration;

#[test]
fn a_core_is_unsatisfiable_whatever_the_last_check_assumed() {
    let mut solver = Solver::new();
    let x = solver.real("x");
    assert_eq!(solver.check_assuming(&[x.gt(1), x.lt(0)]), Verdict::Unsat);
    assert_eq!(solver.unsat_core(&[x.gt(1), x.gt(2)]), Err(Error::NoCore));
    assert_eq!(solver.unsat_core(&[x.gt(0), x.gt(5), x.lt(3)]), Ok(vec![1, 2]));
}

#[test]
fn a_session_keeps_the_time_limit_that_its_solver_was_given() {
    let mut session = Session::new();
    session.solver().options.timeout = Some(Duration::from_secs(7));
    session.execute("(check-sat)");
    assert_eq!(session.solver().options.timeout, Some(Duration::from_secs(7)));
}

#[test]
fn a_quantifier_over_what_is_no_variable_is_refused() {
    let mut solver = Solver::new();
    let x = solver.real("x");
    let formula = x.gt(0).exists(&[&(&x + 1)]);
    assert!(matches!(solver.assert(&formula), Err(Error::Unsuitable(_))));
    assert!(matches!(solver.eliminate(&formula), Err(Error::Unsuitable(_))));
    assert_eq!(solver.check_assuming(&[!formula]), Verdict::Unknown(Unknown::Incomplete));
}

#[test]
fn numbers_sums_and_boolean_quantifiers_read_as_in_mathematics() {
    let mut solver = Solver::new();
    let parts = [solver.real("a"), solver.real("b")];
    let choice = BoolTerm::variable("choice");
    solver.assert(choice.select(&parts[0], &parts[1]).equals(3 * &parts[1] - 1).for_all_bool(&[&choice])).unwrap();
    assert_eq!(solver.check(), Verdict::Sat);
    assert_eq!(solver.value(&parts.iter().sum::<RealTerm>()).unwrap().to_string(), "1.0");
    assert_eq!(solver.value(&-parts[0].sqrt()).unwrap().to_string(), "(root-obj (+ (* 2 (^ x 2)) (- 1)) 1)");
}

#[test]
fn an_elimination_can_be_walked() {
    let mut solver = Solver::new();
    let a = solver.real("a");
    let x = RealTerm::variable("x");
    let plain = solver.eliminate(&(x.pow(2) + 3).equals(&a).exists(&[&x])).unwrap();
    let BoolView::Compare(left, Relation::AtLeast, right) = plain.view() else { panic!("{plain}") };
    assert!(matches!(left.view(), RealView::Symbol(name) if name == "a"));
    assert!(matches!(right.view(), RealView::Number(number) if number == BigRational::from_integer(3.into())));
}

#[test]
fn no_limit_on_work_loses_an_elimination_that_a_smaller_one_finished() {
    let script = "(declare-const a Real)(declare-const b Real)(declare-const c Real)\
        (get-qe (exists ((x Real)) (and (< 0 x 1) (= (+ (* a x x) (* b x) c) 0))))";
    let is_finished = |doublings: u32| {
        let mut session = Session::new();
        session.set_option("rlimit", &(10u64 << doublings).to_string()).unwrap();
        session.execute(script) != "unknown\n"
    };
    let finished: Vec<bool> = (0..14).map(is_finished).collect();
    assert!(finished.is_sorted() && !finished[0] && finished[13], "{finished:?}");
}

#[test]
fn statistics_name_the_winner_and_its_work() {
    let mut session = Session::new();
    session.set_option("disable", "simplify").unwrap();
    session
        .execute("(declare-const x Real)(declare-const y Real)(assert (< 0 x y 1 (+ x y) (- (* 3 x) y)))(check-sat)");
    let statistics = session.statistics();
    assert!(statistics.contains(":winner simplex") && statistics.contains(":work-simplex"), "{statistics}");
}
