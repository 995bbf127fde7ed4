//! The clients in Rust. The others are run by the examples of docs/clients.md.

use crate::support::SOLVER;
use easy_smt::{ContextBuilder, Response};
use smtlib_lowlevel::ast::{Command, GeneralResponse, SpecificSuccessResponse};
use smtlib_lowlevel::backend::{Backend, z3_binary::Z3Binary};
use smtlib_lowlevel::{Driver, Storage};

fn drive(backend: impl Backend) {
    let storage = Storage::new();
    let mut driver = Driver::new(&storage, backend).unwrap();
    let mut send = |text: &str| driver.exec(Command::parse(&storage, text).unwrap()).unwrap();
    for command in ["(set-logic QF_NRA)", "(declare-const x Real)", "(assert (= (* x x x) 8.0))"] {
        assert_eq!(send(command), GeneralResponse::Success);
    }
    assert_eq!(send("(check-sat)").to_string(), "sat");
    let GeneralResponse::SpecificSuccessResponse(SpecificSuccessResponse::GetModelResponse(model)) =
        send("(get-model)")
    else {
        panic!("no model")
    };
    assert!(model.to_string().contains("Real 2.0"));
    assert_eq!(send("(assert (< x 0.0))"), GeneralResponse::Success);
    assert_eq!(send("(check-sat)").to_string(), "unsat");
}

#[test]
fn smtlib_lowlevel_drives_the_binary_as_it_would_z3() {
    drive(Z3Binary::new(SOLVER).unwrap());
}

#[test]
fn smtlib_lowlevel_drives_a_session_in_process() {
    drive(lpcad_smt::Session::new());
}

#[test]
fn easy_smt_drives_the_binary_as_it_would_z3_or_cvc5() -> std::io::Result<()> {
    for defaults in [ContextBuilder::with_z3_defaults, ContextBuilder::with_cvc5_defaults] {
        let mut smt = defaults(&mut ContextBuilder::new()).solver(SOLVER).build()?;
        smt.set_option(":produce-unsat-cores", smt.true_())?;
        smt.set_logic("ALL")?;
        let x = smt.declare_const("x", smt.real_sort())?;
        let n = smt.declare_const("n", smt.int_sort())?;
        let f = smt.declare_fun("f", vec![smt.int_sort()], smt.real_sort())?;
        let image = smt.list(vec![f, n]);
        smt.assert(smt.named("cube", smt.eq(smt.times(x, smt.times(x, x)), smt.decimal(-8.0))))?;
        smt.assert(smt.and(smt.eq(smt.times(n, n), smt.numeral(9)), smt.gt(n, smt.numeral(0))))?;
        smt.assert(smt.eq(smt.times(image, image), smt.decimal(2.0)))?;
        smt.assert(smt.gt(image, smt.decimal(0.0)))?;

        smt.push()?;
        smt.assert(smt.named("positive", smt.gt(x, smt.decimal(0.0))))?;
        assert_eq!(smt.check()?, Response::Unsat);
        let core = smt.get_unsat_core()?;
        assert_eq!(smt.display(core).to_string(), "(cube positive)");
        smt.pop()?;

        assert_eq!(smt.check_assuming([smt.eq(x, image)])?, Response::Unsat);
        assert_eq!(smt.check()?, Response::Sat);
        let values = smt.get_value(vec![x, n, image])?;
        let texts: Vec<String> = values.iter().map(|&(_, value)| smt.display(value).to_string()).collect();
        assert_eq!(texts, ["(- 2.0)", "3", "(root-obj (+ (^ x 2) (- 2)) 2)"]);
        assert_eq!(smt.get_f64(values[0].1), Some(-2.0));
        let model = smt.get_model()?;
        assert_eq!(smt.get_list(model).map(<[_]>::len), Some(3));

        assert!(smt.assert(smt.atom("undeclared")).is_err());
        assert_eq!(smt.check()?, Response::Sat);
        smt.exit()?;
    }
    Ok(())
}
