//! Replacing parts of a formula by weaker ones, with the claims that make the whole follow.

use super::claim::{Claim, Rule};
use crate::algebra::Var;
use crate::budget::{self, Limited};
use crate::formula::{Formula, Graph, Node};
use rustc_hash::FxHashMap;

/// A walk that claims for each part that it implies its replacement.
pub struct Weakener<'a, F> {
    graph: &'a Graph,
    claims: &'a mut Vec<Claim>,
    /// It sees each atom and quantifier as it occurs, perhaps negated. If it gives a replacement, it has claimed the
    /// implication. The replacement of a quantifier is walked in turn.
    replace: F,
    done: FxHashMap<Formula, Formula>,
}

impl<'a, F: FnMut(Formula, &mut Vec<Claim>) -> Limited<Option<Formula>>> Weakener<'a, F> {
    pub fn new(graph: &'a Graph, claims: &'a mut Vec<Claim>, replace: F) -> Self {
        Weakener { graph, claims, replace, done: FxHashMap::default() }
    }

    /// A formula that this one implies.
    pub fn apply(&mut self, formula: Formula) -> Limited<Formula> {
        budget::step(40)?;
        if let Some(&known) = self.done.get(&formula) {
            return Ok(known);
        }
        let weaker = budget::deep(|| self.replacement(formula))?;
        if weaker != formula && weaker != Formula::TRUE && self.graph.as_atom(formula).is_none() {
            self.claims.push(Claim::follows([!formula, weaker]));
        }
        self.done.insert(formula, weaker);
        Ok(weaker)
    }

    fn replacement(&mut self, formula: Formula) -> Limited<Formula> {
        let graph = self.graph;
        let is_negated = formula.is_negated();
        match graph.node(formula) {
            Node::Atom(_) => Ok((self.replace)(formula, self.claims)?.unwrap_or(formula)),
            Node::And(parts) => {
                let mut replaced = Vec::with_capacity(parts.len());
                for part in parts {
                    replaced.push(self.apply(part.negated_if(is_negated))?.negated_if(is_negated));
                    if replaced.last() == Some(&Formula::FALSE) {
                        break;
                    }
                }
                Ok(graph.and(replaced).negated_if(is_negated))
            }
            Node::Exists(vars, body) => {
                if let Some(other) = (self.replace)(formula, self.claims)? {
                    return self.apply(other);
                }
                let other = self.apply(body.negated_if(is_negated))?.negated_if(is_negated);
                let [from, to] = if is_negated { [other, *body] } else { [*body, other] };
                if from != to {
                    let conclusion = introduce(graph, vars, to, self.claims);
                    generalise(graph, vars, from, conclusion, self.claims);
                }
                Ok(graph.exists(vars, other).negated_if(is_negated))
            }
        }
    }
}

/// The body of a quantifier that is not negated.
fn body_of(graph: &Graph, formula: Formula) -> Option<Formula> {
    match graph.node(formula) {
        Node::Exists(_, body) if !formula.is_negated() => Some(*body),
        _ => None,
    }
}

/// Claims that a body implies the quantifier over it, which is returned.
pub fn introduce(graph: &Graph, vars: &[Var], body: Formula, claims: &mut Vec<Claim>) -> Formula {
    let whole = graph.exists(vars, body);
    if let Some(core) = body_of(graph, whole).filter(|_| whole != body) {
        claims.push(Claim::new([!core, whole], Rule::Instance(whole, Vec::new())));
        // The graph has joined two quantifiers.
        if core != body {
            claims.push(Claim::new([!body, whole], Rule::General(body, core)));
        }
    }
    whole
}

/// Claims that the quantifier over a body implies a conclusion without its variables, given that the body does.
pub fn generalise(graph: &Graph, vars: &[Var], body: Formula, conclusion: Formula, claims: &mut Vec<Claim>) {
    let whole = graph.exists(vars, body);
    if let Some(core) = body_of(graph, whole).filter(|_| whole != body) {
        if core != body {
            claims.push(Claim::new([!core, body], Rule::Instance(body, Vec::new())));
        }
        claims.push(Claim::new([!whole, conclusion], Rule::General(whole, core)));
    }
}
