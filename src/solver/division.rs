//! A query as one of several parts, or as the join of them all.
//!
//! Either runs as the whole query would, up to its costly step. There a part does its share and ends the query, and
//! a join puts the shares together and goes on.

use super::Solver;
use crate::algebra::{Signs, UniPoly, Var};
use crate::budget::{self, Limited, Stop};
use crate::formula::Formula;
use crate::lpcad::{Detail, Projection};
use crate::portfolio::{Decomposition, Part, SetShare, Side};
use crate::term::{Sort, Term};

/// The work that each part of a check gives the whole problem first, since a box hides its symmetries.
const WHOLE_WORK: u64 = 300_000_000;

/// What a part has found.
pub(crate) enum Finding {
    /// Some cylinders of a set.
    Cells(SetShare),
    /// A solution: for each constant its minimal polynomial, and its place among the real roots of that.
    Solution(Vec<(UniPoly, u32)>),
    /// That its box has no solution.
    NoSolution,
    /// That its box is beyond the solver.
    Incomplete,
}

/// The result of a part.
pub(crate) struct Share {
    /// The fingerprint of the split, which all parts must have in common.
    pub split: u64,
    /// The variable of each constant.
    pub numbering: Vec<Var>,
    pub finding: Finding,
}

/// The role of a query.
#[derive(Default)]
pub(crate) enum Division {
    /// It is on its own.
    #[default]
    Whole,
    /// It is to do this part.
    Part(Part),
    /// It has done its part.
    Done(Share),
    /// It is to join these: all the parts of one split, or some with a solution.
    Join(Vec<Share>),
    /// The parts that it was to join do not fit it.
    Misfit,
}

impl Solver {
    /// Why a check cannot be split now, if so.
    pub(crate) fn obstacle_to_split_checks(&self) -> Option<&'static str> {
        if self.objectives.is_empty() { None } else { Some("a check with objectives cannot be split into parts") }
    }

    /// Why a solution set or an elimination cannot be split now, if so.
    pub(crate) fn obstacle_to_split_sets(&self) -> Option<&'static str> {
        let is_covering = self.options.projection == Projection::Auto;
        if is_covering { None } else { Some("a set can be split into parts only with --projection auto") }
    }

    fn end_part<T>(&mut self, finding: Finding, split: u64) -> Limited<T> {
        self.division = Division::Done(Share { split, numbering: self.workspace.vars(&self.constants), finding });
        Err(Stop::GaveUp)
    }

    fn unless_misfit<T>(&mut self, joined: Option<T>) -> Limited<T> {
        if joined.is_none() {
            self.division = Division::Misfit;
        }
        joined.ok_or(Stop::GaveUp)
    }

    /// The cylinders of the shares, if they all have some and mean by each variable what this solver does.
    fn cells_of<'s>(&mut self, shares: &'s [Share]) -> Limited<Vec<&'s SetShare>> {
        let numbering = self.workspace.vars(&self.constants);
        let cells = |share: &'s Share| match &share.finding {
            Finding::Cells(cells) if share.numbering == numbering => Some(cells),
            _ => None,
        };
        self.unless_misfit(shares.iter().map(cells).collect())
    }

    /// The solution set of a formula in `vars`, in the role of this query.
    pub(super) fn decompose_divided(
        &mut self,
        formula: Formula,
        vars: &[Var],
        detail: Detail,
    ) -> Limited<Decomposition> {
        let settings = self.workspace.settings(&self.options, &self.constants);
        match std::mem::take(&mut self.division) {
            Division::Part(part) => {
                let context = self.workspace.context(&settings, &self.statistics);
                let (cells, split) = context.part_of_set(formula, vars, detail, part)?;
                self.end_part(Finding::Cells(cells), split)
            }
            Division::Join(shares) => {
                let cells = self.cells_of(&shares)?;
                let set =
                    self.workspace.context(&settings, &self.statistics).join_set(formula, vars, detail, &cells)?;
                self.unless_misfit(set)
            }
            _ => self.workspace.context(&settings, &self.statistics).decompose(formula, vars, detail),
        }
    }

    /// A plain form of a formula, in the role of this query.
    pub(super) fn eliminate_divided(&mut self, formula: Formula) -> Limited<Formula> {
        let settings = self.workspace.settings(&self.options, &self.constants);
        match std::mem::take(&mut self.division) {
            Division::Part(part) => {
                let context = self.workspace.context(&settings, &self.statistics);
                let (cells, split) = context.part_of_elimination(formula, part)?;
                self.end_part(Finding::Cells(cells), split)
            }
            Division::Join(shares) => {
                let cells = self.cells_of(&shares)?;
                let plain = self.workspace.context(&settings, &self.statistics).join_elimination(formula, &cells)?;
                self.unless_misfit(plain)
            }
            _ => self.workspace.context(&settings, &self.statistics).eliminate(formula),
        }
    }

    /// [`Solver::find_model`] in the role of this query.
    pub(super) fn find_divided_model(&mut self, terms: &[Term]) -> Limited<bool> {
        match std::mem::take(&mut self.division) {
            Division::Part(part) => self.check_part(terms, part),
            Division::Join(shares) => self.join_checks(terms, &shares),
            _ => self.find_model(terms),
        }
    }

    fn check_part(&mut self, terms: &[Term], part: Part) -> Limited<bool> {
        let vars = self.workspace.vars(&self.constants);
        let (cube, split) = self.deciding(|decider| {
            let formula = decider.problem(terms)?.sufficient;
            Ok(decider.context.cube(formula, &vars, part))
        })?;
        let Some(cube) = cube else { return self.end_part(Finding::NoSolution, split) };
        let mut boxed = terms.to_vec();
        for (constant, var) in self.constants.iter().zip(vars) {
            boxed.extend(cube.iter().filter(|side| side.var == var).map(|side| condition(constant, side)));
        }
        let is_sat = match budget::attempt(WHOLE_WORK, || self.find_model(terms))? {
            Some(is_sat) => Ok(is_sat),
            None => self.find_model(&boxed),
        };
        let finding = match (is_sat, &self.model) {
            (Ok(true), Some(model)) => {
                let form = |constant| model.value(constant).minimal_form().map(|(poly, place)| (poly, place as u32));
                Finding::Solution(self.constants.iter().map(form).collect::<Limited<_>>()?)
            }
            (Ok(false), _) => Finding::NoSolution,
            (Err(stop), _) if !stop.is_local() => return Err(stop),
            _ => Finding::Incomplete,
        };
        self.end_part(finding, split)
    }

    /// A stored solution is not trusted: it only tells the search where to look.
    fn join_checks(&mut self, terms: &[Term], shares: &[Share]) -> Limited<bool> {
        for share in shares {
            let Finding::Solution(values) = &share.finding else { continue };
            let mut pinned = terms.to_vec();
            for (constant, (poly, place)) in self.constants.iter().zip(values) {
                let Some(root) = poly.clone().real_roots(true)?.into_iter().nth(*place as usize) else { continue };
                pinned.push(constant.equals(&Term::constant(&root.value, constant.sort())?));
            }
            let is_sat = self.find_model(&pinned)?;
            return self.unless_misfit(is_sat.then_some(true));
        }
        let is_refuted = shares.iter().all(|share| matches!(share.finding, Finding::NoSolution));
        if is_refuted { Ok(false) } else { Err(Stop::GaveUp) }
    }
}

/// That a constant lies on one side of a cut.
fn condition(constant: &Term, side: &Side) -> Term {
    match constant.sort() {
        Sort::Bool if side.signs == Signs::GT => constant.clone(),
        Sort::Bool => constant.clone().negated(),
        _ => Term::compare(constant, side.signs, &Term::number(side.value.clone())),
    }
}
