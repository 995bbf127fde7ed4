//! Proofs of `unsat`, in the format of `docs/proofs.md`.
//!
//! Each part of the prover only *claims* clauses, in an order in which each follows from those before it or is a
//! theorem. The ledger finds out which claims the conclusion needs, and only those theorems are then proved.

mod arithmetic;
mod boxes;
mod claim;
mod identities;
mod ledger;
mod lemmas;
mod lowering;
mod quantifiers;
mod search;
mod simplify;
mod text;
mod variables;
mod weaken;

use crate::budget::{self, Limited, Stop};
use crate::formula::{Formula, Graph};
use crate::term::Term;
use claim::{Claim, Rule};
use lemmas::Lemmas;
use lowering::Lowering;
use search::Prover;
use variables::{Congruence, Variables};

/// The text of a proof that the terms are not all true, as the answer to the script's check with this number.
/// It gives up if the rules cannot show that.
pub fn prove(terms: &[Term], check: usize) -> Limited<String> {
    let graph = Graph::default();
    let variables = Variables::new(&graph);
    let mut lowering = Lowering::new(&variables);
    let mut inputs = Vec::new();
    for term in terms {
        match lowering.formula(term) {
            Ok(formula) => inputs.push(formula),
            // The others may be contradictory without it.
            Err(Stop::GaveUp) => budget::log(1, format_args!("an assertion is beyond the language of proofs")),
            Err(stop) => return Err(stop),
        }
    }
    let lemmas = Lemmas::new(&graph);
    let prover = Prover {
        graph: &graph,
        variables: &variables,
        lemmas: &lemmas,
        splits: 0,
        cells: &crate::mcsat::Lemmas::default(),
    };
    let mut tried = None;
    for congruence in [Congruence::Declared, Congruence::All] {
        let mut claims: Vec<Claim> = inputs.iter().map(|&input| Claim::new([input], Rule::Input)).collect();
        claims.extend(variables.axioms(graph.and(inputs.iter().copied()), congruence)?);
        let parts: Vec<Formula> = claims.iter().map(|claim| graph.or(claim.clause.iter().copied())).collect();
        claims.extend(parts.iter().map(|&part| Claim::follows([part])));
        let whole = graph.and(parts);
        if tried.replace(whole) == Some(whole) {
            break;
        }
        if let Some(refutation) = prover.refuter(whole)()? {
            claims.push(Claim::new([!whole], Rule::Proved(refutation)));
            return text::write(&variables, &lemmas.conclude(&[], &claims)?, check);
        }
    }
    Err(Stop::GaveUp)
}
