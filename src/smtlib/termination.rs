//! Whether a recursion ends. Then some function satisfies the definition, whatever the other symbols
//! mean, so a script that does not use the function can do without its axiom.

use crate::algebra::Signs;
use crate::solver::{Solver, Verdict};
use crate::term::{BoolTerm, Declaration, Features, Function, Op, Term};
use std::sync::Arc;

/// The most subterms of a body, counted once for each way to reach them.
const VISITS: usize = 10_000;
/// The work for one parameter, in the units of `:rlimit`.
const PROOF_WORK: u64 = 20_000;
/// Calls must stop when the falling parameter is below this. Any number would be sound.
const LEAST_VALUE: i64 = -1_000_000;

/// A recursive call, with what the `ite` around it say.
struct Call<'t> {
    arguments: &'t [Term],
    condition: Term,
}

/// The calls of a function in a body; `None` if the body is too large, or binds variables.
fn calls<'t>(function: &Arc<Declaration>, body: &'t Term) -> Option<Vec<Call<'t>>> {
    let mut calls = Vec::new();
    let mut pending = vec![(body, Term::truth(true))];
    for _ in 0..VISITS {
        let Some((part, condition)) = pending.pop() else { return Some(calls) };
        match (part.op(), part.args()) {
            (op, _) if op.binds() => return None,
            (Op::Ite, [test, then, otherwise]) => {
                pending.push((then, Term::all([condition.clone(), test.clone()])));
                pending.push((otherwise, Term::all([condition.clone(), test.clone().negated()])));
                pending.push((test, condition));
            }
            (op, arguments) => {
                pending.extend(arguments.iter().map(|argument| (argument, condition.clone())));
                if matches!(op, Op::Apply(Function::Declared(called)) if called == function) {
                    calls.push(Call { arguments, condition });
                }
            }
        }
    }
    None
}

/// Whether it can be proved that one parameter falls by at least 1 in each call, and not for ever.
pub fn terminates(function: &Arc<Declaration>, parameters: &[Term], body: &Term) -> bool {
    if body.has(Features::FOREIGN) || !body.sort().fits(function.result) {
        return false;
    }
    let Some(calls) = calls(function, body) else { return false };
    let falls = |place: usize, parameter: &Term| {
        let offends = |call: &Call<'_>| {
            let is_too_low = Term::compare(parameter, Signs::LT, &Term::number(LEAST_VALUE));
            let stalls = Term::compare(&parameter.minus(&call.arguments[place]), Signs::LT, &Term::number(1));
            Term::all([call.condition.clone(), Term::any([is_too_low, stalls])])
        };
        let offence = Term::any(calls.iter().map(offends));
        let mut prover = Solver::new();
        prover.options.work_limit = Some(PROOF_WORK);
        for symbol in offence.free_symbols() {
            prover.declare(symbol);
        }
        prover.assert(BoolTerm(offence)).is_ok() && prover.check() == Verdict::Unsat
    };
    parameters.iter().enumerate().any(|(place, parameter)| parameter.sort().is_numeric() && falls(place, parameter))
}
