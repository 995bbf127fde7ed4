//! Numbered roots of polynomials. One that does not exist makes its atom false.

use super::definitions::{Definition, Place};
use super::{Lowering, Scaled};
use crate::algebra::{Poly, Signs, Var};
use crate::budget::{self, Limited, Stop};
use crate::cell::{IndexedRoot, Point};
use crate::formula::{Atom, Formula, Graph, RootConstraint};
use crate::term::{Op, Term};
use rustc_hash::FxHashMap;

/// A root term with its polynomial lowered.
struct Root {
    polynomial: Scaled,
    unknown: Var,
    index: u32,
}

impl Root {
    /// That a variable, which the polynomial does not have, minus the root has one of these signs.
    fn against(&self, graph: &Graph, var: Var, signs: Signs) -> Formula {
        let poly = self.polynomial.poly.renamed(|other| if other == self.unknown { var } else { other });
        let root = IndexedRoot { poly: graph.store().intern(poly), index: self.index };
        graph.compare_root(RootConstraint { var, signs, root })
    }
}

impl Lowering {
    /// A comparison of a symbol with a root as one atom, where that needs no new variable.
    pub(super) fn symbol_against_root(
        &mut self,
        graph: &Graph,
        symbol: &Term,
        signs: Signs,
        root: &Term,
    ) -> Limited<Option<Formula>> {
        if symbol.name().is_none()
            || !matches!(root.op(), Op::Root(_) | Op::DistinctRoot(_))
            || !root.body().is_polynomial()
        {
            return Ok(None);
        }
        let var = self.var(graph, symbol);
        let root = self.parts_of_root(graph, root)?;
        Ok((root.polynomial.poly.degree(var) == 0).then(|| root.against(graph, var, signs)))
    }

    /// A variable for a root.
    pub(super) fn root(&mut self, graph: &Graph, term: &Term) -> Limited<Scaled> {
        let root = self.parts_of_root(graph, term)?;
        let var = graph.fresh_var(false);
        let formula = root.against(graph, var, Signs::EQ);
        let is_number = match graph.as_atom(formula) {
            Some(Atom::Root(constraint)) if graph.free_vars(formula) == [var] && root.polynomial.roots.is_empty() => {
                constraint.root.value(&mut Point::new(graph.store()), var)?.is_some()
            }
            _ => false,
        };
        let place = if is_number { Place::Problem } else { Place::Atom };
        let inputs = root.polynomial.roots;
        self.define(var, Definition { formula, place, doubt: Formula::FALSE, inputs, application: None });
        Ok(Scaled { roots: if is_number { Vec::new() } else { vec![var] }, ..Scaled::var(var) })
    }

    fn parts_of_root(&mut self, graph: &Graph, term: &Term) -> Limited<Root> {
        let (&Op::Root(index) | &Op::DistinctRoot(index), [symbol, body]) = (term.op(), term.args()) else {
            return Err(Stop::impossible("a root has other arguments than a symbol and a polynomial"));
        };
        let unknown = self.var(graph, symbol);
        let mut polynomial = self.over_coefficients(graph, body, &mut FxHashMap::default())?;
        if *term.op() == Op::DistinctRoot(index) {
            let dense =
                polynomial.poly.to_univariate().ok_or_else(|| Stop::impossible("a coefficient is no number"))?;
            polynomial.poly = Poly::constant(1);
            for (factor, _) in dense.squarefree_factors()? {
                polynomial.poly = polynomial.poly.mul(&Poly::from_univariate(&factor, unknown))?;
            }
        }
        Ok(Root { polynomial, unknown, index })
    }

    /// A polynomial in one case. Only its coefficients get variables: one for a part that has the
    /// root's unknown would hide that unknown from the root.
    fn over_coefficients(&mut self, graph: &Graph, term: &Term, done: &mut FxHashMap<u64, Scaled>) -> Limited<Scaled> {
        if let Some(known) = done.get(&term.id()) {
            return Ok(known.clone());
        }
        let value = if term.is_polynomial() || !term.is_ring_operation() {
            self.single(graph, term)?
        } else {
            let values = term.args().iter().map(|arg| budget::deep(|| self.over_coefficients(graph, arg, done)));
            let values = values.collect::<Limited<Vec<Scaled>>>()?;
            self.operate(graph, term.op(), &values.iter().collect::<Vec<_>>())?
        };
        done.insert(term.id(), value.clone());
        Ok(value)
    }
}
