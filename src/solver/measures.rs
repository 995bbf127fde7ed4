//! Volumes of the solution set, and integrals over it.

use super::{Error, Solver};
use crate::algebra::{Integer, Poly};
use crate::caf::{self, Estimate};
use crate::lpcad::Detail;
use crate::term::{RealTerm, Term};

impl Solver {
    /// The volume of the solution set in the space of all real constants; `None` if it is infinite.
    /// Boolean constants take whatever values make the assertions true.
    pub fn volume(&mut self) -> Result<Option<Estimate>, Error> {
        self.integrate(&Term::number(1))
    }

    /// The integral of a polynomial over the set that [`Solver::volume`] measures.
    pub fn integral(&mut self, integrand: &RealTerm) -> Result<Estimate, Error> {
        self.integrate(&integrand.0)?
            .ok_or_else(|| Error::Unsuitable("the integral does not converge absolutely".into()))
    }

    fn integrate(&mut self, integrand: &Term) -> Result<Option<Estimate>, Error> {
        Error::check_size(integrand)?;
        let axes = self.real_constants();
        if !integrand.is_polynomial() || !integrand.free_symbols().iter().all(|symbol| axes.contains(symbol)) {
            return Err(Error::Unsuitable("the integrand must be a polynomial in the real constants".into()));
        }
        Ok(self.limited(|solver| {
            let (tree, vars) = solver.decompose(&axes, Detail::OpenCells)?;
            let scaled = solver.workspace.lowering.polynomial(&solver.workspace.graph, integrand)?;
            let (poly, scale) = scaled.map_or((Poly::ZERO, Integer::ONE), |scaled| (scaled.poly, scaled.scale));
            caf::integrate(solver.workspace.graph.store(), &tree, &vars, &poly, &scale)
        })?)
    }
}
