//! The minimum of a variable over a linear formula, by the simplex inside the Boolean search.

use crate::algebra::{Poly, Var};
use crate::budget::{self, Limited};
use crate::formula::{Formula, Graph};
use crate::linear::{Best, LinearSearch, with_joined_gaps};
use crate::lpcad::{Lpcad, Projection};
use crate::simplify::{Boldness, Reduced};

/// The search for one minimum. A limit may stop it anywhere, and it then goes on.
pub struct LinearMinimum<'g> {
    graph: &'g Graph,
    objective: Var,
    reduced: Reduced,
    /// The search over the simplified formula.
    pub search: LinearSearch<'g>,
}

impl<'g> LinearMinimum<'g> {
    /// Whether a formula is linear, and has no quantifiers or roots.
    pub fn suits(graph: &Graph, formula: Formula) -> bool {
        graph.is_plain(formula) && graph.polys(formula).iter().all(|&poly| graph.store().total_degree(poly) == 1)
    }

    /// The search for the least value of `objective` over a formula that [`LinearMinimum::suits`].
    pub fn new(graph: &'g Graph, formula: Formula, objective: Var) -> Limited<LinearMinimum<'g>> {
        let reduced = Reduced::unchanged(formula).simplified(graph, Boldness::Careful, &|var| var != objective)?;
        let search = LinearSearch::new(graph, with_joined_gaps(graph, reduced.formula));
        Ok(LinearMinimum { graph, objective, reduced, search })
    }

    /// The infimum, with a solution of the original formula; `None` if there is no solution.
    pub fn solve(&mut self) -> Limited<Option<Best>> {
        self.search.minimise(&Poly::var(self.objective))?;
        self.best()
    }

    /// The best so far, with a solution of the original formula. It needs no slice, but the other
    /// limits hold, so after a timeout it must be called under a new budget.
    pub fn best(&self) -> Limited<Option<Best>> {
        let Some(best) = self.search.best() else { return Ok(None) };
        budget::uncharged(|| {
            let mut lpcad = Lpcad::new(self.graph, Projection::Auto);
            for var in self.graph.free_vars(self.reduced.formula).iter().chain([&self.objective]) {
                lpcad.fix(*var, best.assignment.get(var).unwrap_or(&0.into()))?;
            }
            self.reduced.extend(self.graph, &mut lpcad)?;
            Ok(Some(Best { infimum: best.infimum.clone(), assignment: lpcad.assignment() }))
        })
    }
}
