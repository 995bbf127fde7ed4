//! Checks the proofs and models that `lpcad-smt` prints, against the text of the script.
//!
//! It shares no code with the solver, computes only with integers and fractions, and does no search.
//! Each module uses only those before it: `fault`, `text`, `algebra`, `logic`, `script`, `rules`, `model`, `command`.
//!
//! ```
//! let script = b"(declare-const x Real) (assert (= (* x x) 2)) (check-sat)";
//! let model = b"sat ((define-fun x () Real (root-obj (+ (^ x 2) (- 2)) 1)))";
//! assert_eq!(lpcad_check::check(script, model).unwrap().models, 1);
//! assert!(lpcad_check::check(script, b"sat ((define-fun x () Real 1.414))").is_err());
//! ```

#![forbid(unsafe_code, clippy::float_arithmetic)]

mod algebra;
mod command;
mod fault;
mod logic;
mod model;
mod rules;
mod script;
mod text;

pub use command::main;
pub use fault::Fault;

use fault::{Checked, require};
use script::Script;
use text::{Parser, Sexp};

/// The most bytes of a script, and of a file of answers.
pub const SIZE_LIMIT: usize = 256 << 20;

/// The stack for the deepest input. Only the part that is used takes memory.
const STACK_BYTES: usize = 1 << 30;

/// What was checked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Report {
    /// The checks of the script that are proved unsatisfiable.
    pub proofs: usize,
    /// Those whose model satisfies them.
    pub models: usize,
    /// Those that were answered with `sat` or `unknown`, and no model.
    pub unchecked: usize,
}

/// What a file says about one check of the script.
enum Answer<'t> {
    /// `sat` or `unknown`, with the models that follow.
    Models(Vec<&'t [Sexp<'t>]>),
    Unsat,
    /// The number of the check, and the lines.
    Proof(usize, &'t [Sexp<'t>]),
}

/// Checks the answers to a script: a file from `--proof`, or the solver's replies.
///
/// Each check of the script needs an answer, each `unsat` a proof, and one answer at least a proof or a model.
pub fn check(script: &[u8], answers: &[u8]) -> Result<Report, Fault> {
    require(script.len().max(answers.len()) <= SIZE_LIMIT, "a file is past the limit of 256 MiB")?;
    std::thread::scope(|scope| {
        let task = || check_texts(&text::decode(script), &text::decode(answers));
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, task);
        let thread = thread.map_err(|error| Fault::new(format!("there is no room for the stack: {error}")))?;
        thread.join().unwrap_or_else(|_| Err(Fault::new("the checker failed")))
    })
}

/// The S-expressions of a text, up to `(exit)`.
fn items(text: &str) -> Checked<Vec<Sexp<'_>>> {
    let mut parser = Parser::new(text);
    let mut items = Vec::new();
    while let Some(item) = parser.next_item()?.filter(|item| !matches!(item.call(), Ok(("exit", [])))) {
        items.push(item);
    }
    Ok(items)
}

fn is_definition(item: &Sexp<'_>) -> bool {
    matches!(item.call(), Ok(("define-fun" | "declare-fun", _)))
}

/// The answers among the replies. A proof or a model belongs to the verdict before it, if there is one.
fn answers<'t>(replies: &'t [Sexp<'t>]) -> Checked<Vec<Answer<'t>>> {
    let mut answers = Vec::new();
    for reply in replies {
        match (reply.word(), reply.list().unwrap_or_default()) {
            (Some("sat" | "unknown"), _) => answers.push(Answer::Models(Vec::new())),
            (Some("unsat"), _) => answers.push(Answer::Unsat),
            (_, [Sexp::Word("proof"), version, check, lines @ ..]) => {
                require(matches!(version.call()?, ("version", [Sexp::Word("1")])), "a proof is not of version 1")?;
                let ("check", [number]) = check.call()? else { return Err(check.instead_of("the number of a check")) };
                answers.pop_if(|last| matches!(last, Answer::Unsat));
                answers.push(Answer::Proof(number.number()?, lines));
            }
            (_, [Sexp::Word("model"), items @ ..] | items) if items.iter().any(is_definition) => {
                match answers.last_mut() {
                    Some(Answer::Models(models)) => models.push(items),
                    _ => answers.push(Answer::Models(vec![items])),
                }
            }
            _ => {}
        }
    }
    Ok(answers)
}

fn check_texts(script: &str, replies: &str) -> Checked<Report> {
    let replies = items(replies).map_err(|fault| fault.at("the answers"))?;
    let mut answers = answers(&replies)?.into_iter();
    let commands = items(script).map_err(|fault| fault.at("the script"))?;
    let mut script = Script::default();
    let mut report = Report::default();
    let mut number = 0;
    for (place, command) in commands.iter().enumerate() {
        let inputs =
            script.run(command).map_err(|fault| fault.at(format_args!("command {} of the script", place + 1)))?;
        let Some(inputs) = inputs else { continue };
        number += 1;
        let outcome = match answers.next() {
            None => Err(Fault::new("there is no answer, so the file may be cut off")),
            Some(Answer::Unsat) => Err(Fault::new("the answer unsat has no proof")),
            Some(Answer::Proof(own, _)) if own != number => Err(Fault::new("the proof is for another check")),
            Some(Answer::Proof(_, lines)) => rules::check(&mut script, inputs, lines).map(|()| &mut report.proofs),
            Some(Answer::Models(models)) if models.is_empty() => Ok(&mut report.unchecked),
            Some(Answer::Models(models)) => models
                .iter()
                .try_for_each(|model| model::check(&commands[..=place], model))
                .map(|()| &mut report.models),
        };
        *outcome.map_err(|fault| fault.at(format_args!("check {number}")))? += 1;
    }
    require(answers.next().is_none(), "there are more answers than checks")?;
    require(report.proofs + report.models > 0, "there is no proof and no model")?;
    Ok(report)
}
