//! Simplifying one term, without regard to the assertions.

use super::{Error, Solver};
use crate::algebra::Var;
use crate::budget::{self, Limited};
use crate::simplify::{Facts, in_context};
use crate::term::{Evaluator, Features, Interpretation, Names, Op, Powers, Sort, Term, Value};

/// What a term comes to.
pub(crate) enum Simplified {
    /// It has this value in every model; a Boolean is 1 or 0.
    Value(Value),
    /// It is equivalent to this.
    Term(Term),
    /// Nothing simpler was found.
    Unchanged,
}

impl Solver {
    pub(crate) fn simplify(&mut self, term: &Term) -> Result<Simplified, Error> {
        Error::check_term(term)?;
        Ok(self.limited(|solver| {
            let symbols = term.free_symbols();
            if symbols.is_empty()
                && let Some(Some(value)) = budget::attempt(u64::MAX, || closed_value(term))?
            {
                return Ok(Simplified::Value(value));
            }
            let Some(simpler) = solver.expanded(term, &symbols)? else { return Ok(Simplified::Unchanged) };
            let is_value = simpler.name().is_none() && simpler.args().is_empty();
            Ok(if is_value {
                closed_value(&simpler)?.map_or(Simplified::Unchanged, Simplified::Value)
            } else {
                Simplified::Term(simpler)
            })
        })?)
    }

    /// The term with its polynomials multiplied out, if it is made of polynomials.
    fn expanded(&mut self, term: &Term, symbols: &[Term]) -> Limited<Option<Term>> {
        if term.has(Features::FOREIGN | Features::FUNCTION | Features::QUANTIFIER) {
            return Ok(None);
        }
        let vars: Vec<Var> = self.workspace.vars(symbols);
        let mut names: Names = vars.iter().copied().zip(symbols.iter().cloned()).collect();
        names.powers = Powers::Products;
        let graph = &self.workspace.graph;
        if term.sort() != Sort::Bool {
            let value = self.workspace.lowering.polynomial(graph, term)?;
            return Ok(value.map(|value| names.polynomial(&value.poly, &value.scale)));
        }
        // Anything else that is no polynomial would come back as a variable without a name.
        if Term::parts([term], |_| true)
            .iter()
            .any(|part| part.sort() != Sort::Bool && !part.is_polynomial() && *part.op() != Op::Ite)
        {
            return Ok(None);
        }
        let problem = self.workspace.lowering.problem(graph, [term])?;
        let formula = in_context(&mut Facts::new(graph), problem.necessary)?;
        let is_named = graph.is_plain(formula) && graph.free_vars(formula).iter().all(|var| vars.contains(var));
        is_named.then(|| names.formula(graph, formula)).transpose()
    }
}

/// The value of a term without symbols, unless it depends on an unknown function.
fn closed_value(term: &Term) -> Limited<Option<Value>> {
    let model = Interpretation::default();
    let mut evaluator = Evaluator::new(&model);
    let value = evaluator.value(term)?.filter(|_| evaluator.misses == 0);
    value.as_ref().map(Value::of).transpose()
}
