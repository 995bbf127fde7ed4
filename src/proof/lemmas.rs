//! Proving the theorems that a conclusion needs.

use super::arithmetic::Case;
use super::claim::{Claim, Rule, Steps};
use super::ledger;
use crate::algebra::Var;
use crate::budget::{self, Limited, Stop};
use crate::formula::{Formula, Graph, Heuristic};
use crate::lpcad::Lpcad;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;

/// The theorems that have been proved. They outlast the end of a turn.
pub struct Lemmas<'g> {
    graph: &'g Graph,
    proved: RefCell<FxHashMap<Vec<Formula>, Rule>>,
}

impl<'g> Lemmas<'g> {
    /// None yet.
    pub fn new(graph: &'g Graph) -> Lemmas<'g> {
        Lemmas { graph, proved: RefCell::default() }
    }

    /// A whole proof of a clause, from claims that may rest on its denial.
    pub fn conclude(&self, goal: &[Formula], claims: &[Claim]) -> Limited<Steps> {
        let mut steps = ledger::steps_to(self.graph, goal, claims)?;
        for step in &mut steps {
            let Claim { clause, rule } = &mut step.claim;
            match rule {
                Rule::Theorem(order) => *rule = self.theorem(clause, order)?,
                Rule::Either => *rule = self.theorem(clause, &[])?,
                _ => {}
            }
        }
        Ok(steps.into())
    }

    fn theorem(&self, clause: &[Formula], order: &[Var]) -> Limited<Rule> {
        if let Some(known) = self.proved.borrow().get(clause) {
            return Ok(known.clone());
        }
        let rule = match &self.claims_for(clause, order)?[..] {
            [only @ Claim { rule: Rule::Identity(_) | Rule::Cells(_), .. }] => only.rule.clone(),
            claims => Rule::Proved(budget::deep(|| self.conclude(clause, claims))?),
        };
        self.proved.borrow_mut().insert(clause.to_vec(), rule.clone());
        Ok(rule)
    }

    fn claims_for(&self, clause: &[Formula], order: &[Var]) -> Limited<Vec<Claim>> {
        let graph = self.graph;
        let denial = graph.and(clause.iter().map(|&literal| !literal));
        let is_flat = |literal: &Formula| graph.as_constraint(*literal).is_some() || *literal == Formula::FALSE;
        if !clause.iter().all(is_flat) {
            return Ok(self.by_cases(graph.conjuncts(denial)));
        }
        let mut case = Case::new(graph, clause);
        if case.refute(order.last().copied())? {
            return Ok(case.claims);
        }
        budget::log(3, format_args!("a lemma in {} variables needs cells", graph.free_vars(denial).len()));
        let order = if order.is_empty() { &graph.order(denial, Heuristic::nth(0, 0)) } else { order };
        let refutation = Lpcad::refute(graph, denial, order)?.ok_or_else(|| Stop::impossible("a lemma is false"))?;
        Ok(vec![Claim::new(clause, Rule::Cells(Rc::new(refutation)))])
    }

    /// Smaller theorems that refute some conjuncts: one for each alternative of the first that is no constraint.
    fn by_cases(&self, mut conjuncts: Vec<Formula>) -> Vec<Claim> {
        let denied = |conjuncts: &[Formula]| conjuncts.iter().map(|&part| !part).collect::<Vec<Formula>>();
        let Some(place) = conjuncts.iter().position(|&part| self.graph.as_constraint(part).is_none()) else {
            return vec![Claim::theorem(denied(&conjuncts))];
        };
        let alternatives = self.graph.disjuncts(conjuncts.remove(place));
        alternatives.into_iter().map(|one| Claim::theorem(denied(&[&conjuncts[..], &[one]].concat()))).collect()
    }
}
