//! The rules `witness`, `instance` and `general`.

use crate::algebra::{Fraction, Var};
use crate::fault::{Checked, Fault, require};
use crate::logic::{Formula, Graph, Meaning, Node};
use std::rc::Rc;

/// The variables and the body of an existential quantifier.
pub fn parts(graph: &Graph, quantifier: Formula) -> Checked<(Rc<[Var]>, Formula)> {
    match graph.node(quantifier) {
        Node::Exists(vars, body) if !quantifier.is_negated() => Ok((vars.clone(), *body)),
        _ => Err(Fault::new("the formula is no existential quantifier")),
    }
}

/// If the quantifier holds, its body holds at its witnesses.
pub fn witness(graph: &mut Graph, quantifier: Formula) -> Checked<Vec<Formula>> {
    let (vars, body) = parts(graph, quantifier)?;
    let mut values = Vec::new();
    for &var in vars.iter() {
        values.push((var, graph.var(Meaning::Witness(quantifier, var))?.into()));
    }
    Ok(vec![!quantifier, graph.substitute(body, &values)?])
}

/// If the body holds at some values, the quantifier holds. A variable without a value stays as it is.
pub fn instance(graph: &mut Graph, quantifier: Formula, values: &[(Var, Fraction)]) -> Checked<Vec<Formula>> {
    let (vars, body) = parts(graph, quantifier)?;
    require(values.iter().all(|(var, _)| vars.contains(var)), "the quantifier does not bind this variable")?;
    Ok(vec![quantifier, !graph.substitute(body, values)?])
}

/// The clause with the denial of the body in place of that of the quantifier. If that one holds for all
/// values of the bound variables, and no other literal depends on them, the clause itself holds.
pub fn premise(graph: &Graph, clause: &[Formula], quantifier: Formula) -> Checked<Vec<Formula>> {
    let (vars, body) = parts(graph, quantifier)?;
    require(clause.contains(&!quantifier), "the clause does not deny the quantifier")?;
    let depends = |&literal: &Formula| graph.open_vars(literal).iter().any(|var| vars.contains(var));
    require(!clause.iter().any(depends), "a variable of the quantifier is free in the clause")?;
    Ok([clause, &[!body]].concat())
}
