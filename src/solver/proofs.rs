//! Proofs of `unsat`.

use super::{Error, Solver, Unknown, Verdict};
use crate::proof;
use crate::term::Term;
use rustc_hash::FxHashMap;

impl Solver {
    /// After `unsat`: a proof that `lpcad-check` accepts for a script with these assertions and one check.
    /// The search for it is a query of its own, under the same limits.
    ///
    /// ```
    /// let mut solver = lpcad_smt::Solver::new();
    /// let x = solver.real("x");
    /// solver.assert((&x * &x).lt(0))?;
    /// assert_eq!(solver.check(), lpcad_smt::Verdict::Unsat);
    /// assert!(solver.proof()?.starts_with("(proof (version 1) (check 1)"));
    /// # Ok::<(), lpcad_smt::Error>(())
    /// ```
    pub fn proof(&mut self) -> Result<String, Error> {
        self.proof_for_check(1)
    }

    /// Whether the last check was `unsat`, and the assertions are still the same.
    pub(crate) fn is_refuted(&self) -> bool {
        self.verdict == Some(Verdict::Unsat)
    }

    /// A proof for the check with this number in a script.
    pub(crate) fn proof_for_check(&mut self, number: usize) -> Result<String, Error> {
        let lacks = |reason: &str| Error::Unsuitable(format!("there is no proof: {reason}"));
        if !self.is_refuted() {
            return Err(lacks("the last check must be unsat, with no change to the assertions since"));
        }
        if !self.front.exclusions.is_empty() {
            return Err(lacks("this unsat only says that no further optimal point is left"));
        }
        let terms = [&self.assertions[..], &self.assumptions].concat();
        // A proof knows a constant by its name alone.
        let mut names = FxHashMap::default();
        for symbol in Term::all(terms.iter().cloned()).free_symbols() {
            if names.insert(symbol.name().map(String::from), symbol).is_some() {
                return Err(lacks("two constants have the same name"));
            }
        }
        self.limited(|_| proof::prove(&terms, number)).map_err(|reason| match reason {
            Unknown::Incomplete => lacks("the rules of the format were not enough"),
            reason => lacks(&reason.to_string()),
        })
    }
}
