//! The options of other solvers that are safe to ignore. Any other is `unsupported`.

use super::fault::shortened;

/// What becomes of an option that is not ours.
#[derive(PartialEq)]
pub enum Handling {
    Ignored,
    Unsupported,
}

/// An option whose request is always met, or is about output that is never written.
pub struct Inert {
    pub name: &'static str,
    /// The value at the start. A value must be of the same kind.
    pub default: &'static str,
}

const fn inert(name: &'static str, default: &'static str) -> Inert {
    Inert { name, default }
}

const INERT: &[Inert] = &[
    inert("produce-models", "true"),
    inert("produce-assignments", "true"),
    inert("produce-assertions", "true"),
    inert("produce-unsat-cores", "true"),
    inert("produce-unsat-assumptions", "true"),
    inert("interactive-mode", "true"),
    inert("incremental", "true"),
    inert("model", "true"),
    inert("model_validate", "true"),
    inert("model_compress", "true"),
    inert("unsat_core", "true"),
    inert("auto_config", "true"),
    inert("type_check", "true"),
    inert("well_sorted_check", "true"),
    inert("smtlib2_compliant", "true"),
    inert("warning", "true"),
    inert("diagnostic-output-channel", "\"stderr\""),
];

/// z3's modules whose options tune its own searches, or its own layout of terms.
const TUNING_MODULES: &str = "algebraic combined_solver fp model model_evaluator nlsat nnf opt parallel pi pp rewriter sat sls smt solver tactic";

/// Options in those modules that bound a search or change what an answer means, by the end of their name.
const MEANINGFUL: &str = "timeout rlimit max_memory max_conflicts max_steps restart.max ignore_int dump_models";

/// z3 takes either case, and a dash for an underscore.
pub fn same_name(a: &str, b: &str) -> bool {
    let normal = |byte: u8| if byte == b'-' { b'_' } else { byte.to_ascii_lowercase() };
    a.bytes().map(normal).eq(b.bytes().map(normal))
}

/// The inert option of this name.
pub fn find(name: &str) -> Option<&'static Inert> {
    INERT.iter().find(|option| same_name(option.name, name))
}

/// What becomes of an option with this value, or why the value is none for it.
pub fn handling(name: &str, value: &str) -> Result<Handling, String> {
    let is_switch = |text: &str| matches!(text, "true" | "false");
    if let Some(option) = INERT.iter().find(|option| same_name(option.name, name)) {
        if is_switch(option.default) && !is_switch(value) {
            return Err(format!("'{}' is no value for {name} (true|false)", shortened(value)));
        }
        return Ok(Handling::Ignored);
    }
    let name = name.to_ascii_lowercase().replace('-', "_");
    let is_tuning = name.split_once('.').is_some_and(|(module, rest)| {
        TUNING_MODULES.split(' ').any(|known| known == module)
            && !MEANINGFUL.split_whitespace().any(|end| rest.ends_with(end))
    });
    if is_tuning && value.starts_with('(') {
        return Err(format!("'{}' is no value for {name}", shortened(value)));
    }
    // Switching off what is not there asks for nothing.
    Ok(if is_tuning || value == "false" { Handling::Ignored } else { Handling::Unsupported })
}
