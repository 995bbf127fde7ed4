//! Checking a proof. `docs/proofs.md` states each rule with its theorem.
//!
//! Each step derives a clause that holds in every model of the script, whatever values the open variables have.
//! So the empty clause shows that there is no model.

mod boxes;
mod cells;
mod identity;
mod names;
mod projection;
mod propagation;
mod quantifiers;
mod tree;

use crate::algebra::{Signs, Var};
use crate::fault::{Checked, Fault, require};
use crate::logic::{Formula, Graph, Meaning, PolyId};
use crate::script::Script;
use crate::text::Sexp;
use names::Names;
use std::collections::{HashMap, HashSet};

/// The state of the check of one proof.
struct Checker<'a, 't> {
    script: &'a mut Script<'t>,
    inputs: HashSet<Formula>,
    /// Why an assertion is not among the inputs.
    unread: Option<Fault>,
    names: Names,
}

/// Checks that these lines derive the empty clause from the inputs.
pub fn check(script: &mut Script<'_>, inputs: Vec<Checked<Formula>>, lines: &[Sexp<'_>]) -> Checked<()> {
    let unread = inputs.iter().find_map(|input| input.clone().err());
    let mut checker =
        Checker { script, inputs: inputs.into_iter().flatten().collect(), unread, names: Names::default() };
    for line in lines {
        checker.line(line).map_err(|fault| match line.list() {
            Ok([kind, name, ..]) => fault.at(format_args!("{kind} {name}")),
            _ => fault,
        })?;
    }
    require(checker.names.clauses.last().is_some_and(Vec::is_empty), "the last step is not the empty clause")
}

/// What follows about signs if all literals of a clause are false.
struct Denial(HashMap<PolyId, Signs>);

impl Denial {
    fn new(graph: &Graph, clause: &[Formula]) -> Denial {
        let mut known = HashMap::new();
        for (poly, signs) in clause.iter().filter_map(|&literal| graph.constraint(!literal)) {
            let entry = known.entry(poly).or_insert(Signs::ANY);
            *entry = *entry & signs;
        }
        Denial(known)
    }

    fn signs(&self, poly: PolyId) -> Signs {
        self.0.get(&poly).copied().unwrap_or(Signs::ANY)
    }
}

impl Checker<'_, '_> {
    fn line(&mut self, line: &Sexp<'_>) -> Checked<()> {
        match line.call()? {
            ("step", [name, clause, rule]) => {
                let clause = self.names.literals(clause.list()?)?;
                self.step(&clause, rule)?;
                self.names.clauses.add(name, clause)
            }
            _ => self.names.define(self.script, line),
        }
    }

    fn input(&self, clause: &[Formula]) -> Checked<()> {
        let is_asserted = clause.iter().any(|literal| self.inputs.contains(literal));
        match &self.unread {
            Some(unread) if !is_asserted => Err(unread.clone().at("no assertion says this, but one cannot be read")),
            _ => require(is_asserted, "no assertion says this"),
        }
    }

    fn step(&mut self, clause: &[Formula], rule: &Sexp<'_>) -> Checked<()> {
        let names = &self.names;
        let graph = &mut self.script.graph;
        let needed = match rule.call()? {
            ("input", []) => return self.input(clause),
            ("propagate", hints) => return propagation::check(graph, names, clause, hints),
            ("identity", terms) => return identity::check(names, &Denial::new(graph, clause), terms),
            ("box", [poly]) => {
                return boxes::check(&graph.polys, &Denial::new(graph, clause), names.polys.get(poly)?.id);
            }
            ("cells", [tree]) => return cells::check(graph, clause, names.trees.get(tree)?),
            ("general", [quantifier, hints @ ..]) => {
                let premise = quantifiers::premise(graph, clause, names.literal(quantifier)?)?;
                return propagation::check(graph, names, &premise, hints);
            }
            ("definition", [var]) => vec![graph.definition(*names.vars.get(var)?)?],
            ("congruence", [first, second]) => congruence(graph, *names.vars.get(first)?, *names.vars.get(second)?)?,
            ("witness", [quantifier]) => quantifiers::witness(graph, names.literal(quantifier)?)?,
            ("instance", [quantifier, values @ ..]) => {
                let value = |pair: &Sexp<'_>| match pair.list()? {
                    [var, value] => Ok((*names.vars.get(var)?, names.fraction(value)?)),
                    _ => Err(pair.instead_of("a variable and its value")),
                };
                let values = values.iter().map(value).collect::<Checked<Vec<_>>>()?;
                quantifiers::instance(graph, names.literal(quantifier)?, &values)?
            }
            _ => return Err(rule.instead_of("a rule")),
        };
        require(
            needed.iter().all(|literal| clause.contains(literal)),
            "the clause lacks a literal of the rule's conclusion",
        )
    }
}

/// A function has equal values at equal arguments.
fn congruence(graph: &mut Graph, first: Var, second: Var) -> Checked<Vec<Formula>> {
    let (Meaning::Apply(head, args), Meaning::Apply(other_head, other_args)) =
        (&*graph.meaning(first), &*graph.meaning(second))
    else {
        return Err(Fault::new("a variable is not the value of a function"));
    };
    require(head == other_head && args.len() == other_args.len(), "the functions differ")?;
    let mut clause = vec![graph.equal(&first.into(), &second.into())?];
    for (arg, other) in args.iter().zip(other_args) {
        clause.push(!graph.equal(arg, other)?);
    }
    Ok(clause)
}
