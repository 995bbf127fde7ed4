//! Real clients. pySMT and Why3 are run by the examples of docs/clients.md.

use crate::support::SOLVER;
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
