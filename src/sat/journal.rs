//! The clauses of a search as formulas, in the order in which it came by them, for a proof.

use super::{BoolVar, Lit};
use crate::algebra::Var;
use crate::formula::Formula;

/// Why a clause holds.
#[derive(Clone)]
pub enum Origin {
    /// It follows from the asserted formulas, or says how the theory's atoms are related.
    Given,
    /// Unit propagation derives it from the clauses before it.
    Learned,
    /// It is a theorem about the reals. If cells gave it, this is their variable order.
    Lemma(Vec<Var>),
}

/// A record of a search.
#[derive(Default)]
pub struct Journal {
    /// What each variable of the core stands for.
    meanings: Vec<Formula>,
    /// The clauses.
    pub entries: Vec<(Vec<Formula>, Origin)>,
}

impl Journal {
    /// Notes what a variable stands for.
    pub(super) fn name(&mut self, var: BoolVar, formula: Formula) {
        if self.meanings.len() <= var.index() {
            self.meanings.resize(var.index() + 1, Formula::TRUE);
        }
        self.meanings[var.index()] = formula;
    }

    /// Notes a clause.
    pub fn record(&mut self, lits: &[Lit], origin: Origin) {
        let clause = lits.iter().map(|lit| self.meanings[lit.var().index()].negated_if(lit.is_negated()));
        self.entries.push((clause.collect(), origin));
    }
}
