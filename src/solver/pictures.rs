//! Pictures of the solution set.

use super::{Error, Solver};
use crate::algebra::{Rational, Signs, Var};
use crate::budget::Limited;
use crate::caf::{self, PlotOptions, solid};
use crate::lpcad::Detail;
use crate::term::{RealTerm, Term};

impl Solver {
    /// A picture in SVG of the solution set, projected onto one to three constants. With no `axes`,
    /// they are the real constants.
    pub fn plot(&mut self, axes: &[RealTerm], options: &PlotOptions) -> Result<String, Error> {
        self.check_set()?;
        let axes =
            if axes.is_empty() { self.real_constants() } else { axes.iter().map(|axis| axis.0.clone()).collect() };
        let names = axes.iter().map(Term::name).collect::<Option<Vec<&str>>>().ok_or(Error::Undeclared)?;
        let has_repeat = axes.iter().enumerate().any(|(place, axis)| axes[..place].contains(axis));
        match names[..] {
            [_] | [_, _] if !has_repeat => Ok(self.limited(|solver| solver.flat_picture(&axes, &names, options))?),
            [x, y, z] if !has_repeat => Ok(self.limited(|solver| solver.solid_picture(&axes, [x, y, z], options))?),
            _ => {
                let advice = "a plot shows one to three different real constants; name them with --plot-vars";
                Err(Error::Unsuitable(advice.into()))
            }
        }
    }

    fn flat_picture(&mut self, axes: &[Term], names: &[&str], options: &PlotOptions) -> Limited<String> {
        let (set, vars) = self.decompose(axes, Detail::Merged)?;
        let cells = options.shows_cells.then(|| self.decompose(axes, Detail::EveryCell)).transpose()?;
        let axes: Vec<(Var, &str)> = vars.into_iter().zip(names.iter().copied()).collect();
        caf::plot(self.workspace.graph.store(), &set.tree, cells.as_ref().map(|(cells, _)| &cells.tree), &axes, options)
    }

    fn solid_picture(&mut self, axes: &[Term], names: [&str; 3], options: &PlotOptions) -> Limited<String> {
        let (mut set, vars) = self.decompose(axes, Detail::Merged)?;
        let vars = [vars[0], vars[1], vars[2]];
        let view = solid::view(self.workspace.graph.store(), &set.tree, vars, options)?;
        if view.cuts_set {
            let count = self.assertions.len();
            for (axis, range) in axes.iter().zip(view.window) {
                let [from, to] = range.map(|end| Term::number(Rational::from_float(end)));
                self.assertions.extend([Term::compare(&from, Signs::LE, axis), Term::compare(axis, Signs::LE, &to)]);
            }
            let part = self.decompose(axes, Detail::Merged);
            self.assertions.truncate(count);
            set = part?.0;
        }
        solid::draw(self.workspace.graph.store(), &set.tree, vars, names, view.window)
    }
}
