//! Volumes of the solution set, and integrals over it.

use super::{Error, Solver};
use crate::algebra::{Integer, Poly, Rational};
use crate::measure::{self, Estimate, Integrand};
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
        Error::check_term(integrand)?;
        self.check_set()?;
        let axes = self.real_constants();
        if !integrand.is_polynomial() || !integrand.free_symbols().iter().all(|symbol| axes.contains(symbol)) {
            return Err(Error::Unsuitable("the integrand must be a polynomial in the real constants".into()));
        }
        Ok(self.limited(|solver| {
            let settings = solver.workspace.settings(&solver.options, &solver.constants);
            let vars = solver.workspace.vars(&axes);
            let formula = solver.projected(&solver.assertions.clone(), &vars)?;
            let integrand = match solver.workspace.lowering.polynomial(&solver.workspace.graph, integrand)? {
                Some(scaled) => Integrand { poly: scaled.poly, factor: Rational::new(&Integer::ONE, &scaled.scale) },
                None => Integrand::of(Poly::ZERO),
            };
            let context = solver.workspace.context(&settings, &solver.statistics);
            measure::integrate(context, formula, &vars, &integrand, solver.options.timeout)
        })?)
    }
}
