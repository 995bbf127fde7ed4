//! Satisfiability: the formula is simplified and split, and its parts go to the engines.

use super::race::{Job, Race, Turns, lazily};
use super::searches::Stage;
use super::{Context, Engine, Technique};
use crate::algebra::Var;
use crate::budget::{self, Limited, Stop};
use crate::formula::{Assignment, Formula};
use crate::lpcad::{Lpcad, Projection};
use crate::qe;
use crate::simplify::{Boldness, Reduced, Simplification, independent_parts};
use crate::sorting::Arrange;

/// A solution, or `None` if there is none.
pub(super) type Answer = Option<Assignment>;

/// The work that the recursion gets for a small part, before any engine is set up for it.
const QUICK_WORK: u64 = 300_000;
/// The most variables of such a part.
const QUICK_VARS: usize = 4;
/// Independent parts take turns, since any of them may be the one without a solution.
const PART_TURNS: Turns = Turns { share: 4.0, first_round: 0 };

impl<'c> Context<'c> {
    /// The search for any formula.
    pub(super) fn search(self, formula: Formula) -> Job<'c, Answer> {
        let start = move || {
            let is_quantified = self.graph.is_quantified(formula);
            let formula = if is_quantified { qe::without_outer_existentials(self.graph, formula)? } else { formula };
            Ok(self.written_line_up(formula, self.search_simplified(formula)))
        };
        Box::new(lazily(start, Race::winner))
    }

    /// The search that simplifies a formula first.
    fn search_simplified(self, formula: Formula) -> Job<'c, Answer> {
        let mut simplify = self.simplification(formula, Boldness::Careful);
        let start = move || {
            let reduced = simplify()?;
            let left = self.graph.free_vars(reduced.formula).len();
            budget::log(2, format_args!("simplified from {} variables to {left}", self.graph.free_vars(formula).len()));
            let whole = reduced.formula;
            Ok(self.through(reduced, move |part| {
                if self.graph.is_quantified(part) {
                    self.quantified_line_up(part)
                } else {
                    self.line_up_from(if part == whole { formula } else { part }, part, Stage::First)
                }
            }))
        };
        Box::new(lazily(start, |search| search()))
    }

    pub(super) fn simplified(self, formula: Formula, boldness: Boldness) -> Limited<Reduced> {
        self.simplification(formula, boldness)()
    }

    /// A job that simplifies a formula, and goes on after the end of a slice.
    pub(super) fn simplification(self, formula: Formula, boldness: Boldness) -> Job<'c, Reduced> {
        if !self.settings.uses(Technique::Simplify) {
            return Box::new(move || Ok(Reduced::unchanged(formula)));
        }
        let mut rounds = Simplification::new(self.graph, Reduced::unchanged(formula), boldness);
        Box::new(move || rounds.resume(&|_| true))
    }

    /// The search for a formula by way of its simplified form, whose independent parts `engines` solve.
    pub(super) fn through(
        self,
        reduced: Reduced,
        engines: impl Fn(Formula) -> Race<'c, Answer> + Copy + 'c,
    ) -> Job<'c, Answer> {
        let graph = self.graph;
        let mut parts = if self.settings.uses(Technique::Simplify) {
            independent_parts(graph, reduced.formula, &|_| true)
        } else {
            vec![reduced.formula]
        };
        parts.arrange_by_key(|&part| std::cmp::Reverse(graph.free_vars(part).len()));
        let mut open = Race::default();
        let mut solution = Assignment::default();
        let mut lpcad = self.lpcad(&[]);
        let is_quick = self.settings.engine != Engine::Mcsat && self.settings.uses(Technique::Lpcad);
        Box::new(move || {
            while let Some(&part) = parts.last() {
                let mut is_solved = part.truth();
                if is_quick
                    && graph.free_vars(part).len() <= QUICK_VARS
                    && is_solved.is_none()
                    && self.suits_cells(part)
                {
                    lpcad.clear();
                    lpcad.prefer(&self.order(part, 0));
                    is_solved =
                        budget::attempt(QUICK_WORK, || self.statistics.attribute("lpcad", || lpcad.solve(part)))?;
                    self.statistics.cells.set(lpcad.cells);
                    solution.extend(lpcad.assignment());
                }
                match is_solved {
                    Some(false) => return Ok(None),
                    Some(true) => {}
                    None => open.enter(PART_TURNS, lazily(move || Ok(engines(part)), Race::winner)),
                }
                parts.pop();
            }
            while let Some(answer) = open.next_finisher()? {
                let Some(values) = answer else { return Ok(None) };
                solution.extend(values);
            }
            if open.has_dropouts() {
                return Err(Stop::GaveUp);
            }
            // An end of the slice here would lose nothing but time, and this is the last step.
            budget::uncharged(|| self.extended(&reduced, &solution)).map(Some)
        })
    }

    fn extended(self, reduced: &Reduced, solution: &Assignment) -> Limited<Assignment> {
        let mut lpcad = Lpcad::new(self.graph, Projection::Auto);
        for &var in self.graph.free_vars(reduced.formula) {
            solution.get(&var).map_or(Ok(()), |value| lpcad.fix(var, value))?;
        }
        reduced.extend(self.graph, &mut lpcad)?;
        Ok(lpcad.assignment())
    }

    /// Purely linear problems belong to the simplex, unless the user has chosen an engine.
    fn suits_cells(self, formula: Formula) -> bool {
        self.settings.engine == Engine::Lpcad
            || self.graph.polys(formula).iter().any(|&poly| self.graph.store().total_degree(poly) > 1)
    }

    /// Solves by the recursion alone.
    pub(super) fn by_recursion(self, formula: Formula, order: &[Var]) -> Limited<Answer> {
        let mut lpcad = self.lpcad(order);
        let is_sat = lpcad.solve(formula)?;
        self.statistics.cells.set(lpcad.cells);
        Ok(is_sat.then(|| lpcad.assignment()))
    }
}
