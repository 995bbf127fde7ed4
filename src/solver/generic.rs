//! The solution set without its thin parts (Strzeboński, 2000).
//!
//! Every sample of a free variable is rational, since no section is lifted.

use super::caf_builder::CafBuilder;
use super::{Caf, Error, Solver};
use crate::algebra::Integer;
use crate::lpcad::Detail;
use crate::term::RealTerm;

/// A solution set up to a part of measure zero.
#[derive(Debug)]
#[non_exhaustive]
pub struct GenericCaf {
    /// Solutions only.
    pub caf: Caf,
    /// Polynomials, of which one is zero at each solution that `caf` lacks.
    pub exceptions: Vec<RealTerm>,
}

impl Solver {
    /// The solution set of the assertions, except on some surfaces. It costs far less than [`Solver::caf`],
    /// but has nothing of a set that an equation confines.
    ///
    /// ```
    /// let mut solver = lpcad_smt::Solver::new();
    /// let x = solver.real("x");
    /// solver.assert((x.pow(2) * (&x - 1)).ge(0))?;
    /// let generic = solver.generic_caf()?;
    /// assert_eq!(generic.caf.to_string(), "(<= 1 x)");
    /// assert_eq!(generic.exceptions[0].to_string(), "x");
    /// # Ok::<(), lpcad_smt::Error>(())
    /// ```
    pub fn generic_caf(&mut self) -> Result<GenericCaf, Error> {
        self.check_set()?;
        Ok(self.limited(|solver| {
            let (set, _) = solver.decompose(&solver.ordered_constants(), Detail::OpenCells)?;
            let names = solver.names();
            let graph = &solver.workspace.graph;
            let term = |&poly| RealTerm(names.polynomial(graph.store().poly(poly), &Integer::ONE));
            let exceptions = set.skipped.iter().map(term).collect();
            Ok(GenericCaf { caf: CafBuilder::new(names, graph, None).build(&set.tree)?, exceptions })
        })?)
    }
}
