//! Solution sets and eliminations in parts that need nothing from each other.
//!
//! Each part prepares the formula and surveys it in the same way, and then covers every N-th region. No forms or
//! orders race here, since the parts could not tell each other the winner.

use super::Context;
use super::elimination::ATOM_LIMIT;
use super::sets::{Decomposition, Recursion};
use crate::algebra::Var;
use crate::budget::{self, Limited};
use crate::formula::Formula;
use crate::lpcad::Detail;
use crate::lpcad::sharing::{Courier, Covered};
use crate::qe::{Definitions, Reach, atom_count, is_polyhedral};
use std::fmt;
use std::str::FromStr;
use xxhash_rust::xxh3::xxh3_64;

/// The most parts. Each repeats a survey that grows with their number.
const MOST_PARTS: u32 = 10_000;
/// The work for finding one form of a quantified formula.
const FORM_WORK: u64 = 200_000_000;
/// A form with fewer quantifiers is better for cells, unless it has more than this many times the atoms.
const GROWTH_LIMIT: u64 = 4;

/// One of several parts of a query. It is read from text such as `3/32`, and counts from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    pub(crate) number: u32,
    pub(crate) count: u32,
}

impl Part {
    /// `None` unless the number is from 1 to `count`, and there are at most 10,000 parts.
    pub fn new(number: u32, count: u32) -> Option<Part> {
        if (1..=count).contains(&number) && count <= MOST_PARTS { Some(Part { number, count }) } else { None }
    }
}

impl FromStr for Part {
    type Err = String;

    fn from_str(text: &str) -> Result<Part, String> {
        let part =
            text.split_once('/').and_then(|(number, count)| Part::new(number.parse().ok()?, count.parse().ok()?));
        part.ok_or_else(|| format!("expected I/N, with I from 1 to N, and N at most {MOST_PARTS}"))
    }
}

impl fmt::Display for Part {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.number, self.count)
    }
}

/// What one part has found of a set.
pub struct SetShare {
    /// The variables that have cells, in order.
    pub vars: Vec<Var>,
    /// The regions of this part.
    pub covered: Vec<Covered>,
}

/// A number that tells one split from any other.
pub(super) fn fingerprint(split: &impl fmt::Debug) -> u64 {
    xxh3_64(format!("{split:?}").as_bytes())
}

impl Context<'_> {
    /// A part of [`Context::decompose`], and the fingerprint of the split.
    pub fn part_of_set(self, formula: Formula, vars: &[Var], detail: Detail, part: Part) -> Limited<(SetShare, u64)> {
        self.share(self.set_recursion(formula, vars, detail)?.0, part)
    }

    /// The result of [`Context::decompose`] from all its parts; `None` if they have other variables.
    pub fn join_set(
        self,
        formula: Formula,
        vars: &[Var],
        detail: Detail,
        shares: &[&SetShare],
    ) -> Limited<Option<Decomposition>> {
        let (recursion, definitions) = self.set_recursion(formula, vars, detail)?;
        if shares.iter().any(|share| share.vars != recursion.vars) {
            return Ok(None);
        }
        let set = self.complete(&recursion, shares)?;
        match definitions {
            Some(definitions) => set.with(&definitions).map(Some),
            None => Ok(Some(set)),
        }
    }

    /// A part of [`Context::eliminate`], and the fingerprint of the split. It is empty if no cells are needed.
    pub fn part_of_elimination(self, formula: Formula, part: Part) -> Limited<(SetShare, u64)> {
        if !self.needs_cells(formula)? {
            return Ok((SetShare { vars: Vec::new(), covered: Vec::new() }, 0));
        }
        let form = self.form_for_cells(formula)?;
        let order = self.order(form, 0);
        self.share(Recursion { formula: form, vars: self.used(form, &order), order, detail: Detail::Merged }, part)
    }

    /// The result of [`Context::eliminate`] from all its parts; `None` if they have other variables.
    pub fn join_elimination(self, formula: Formula, shares: &[&SetShare]) -> Limited<Option<Formula>> {
        let Some(SetShare { vars, .. }) = shares.iter().find(|share| !share.covered.is_empty()) else {
            return self.eliminate(formula).map(Some);
        };
        let form = self.form_for_cells(formula)?;
        let mut ascending = vars.clone();
        ascending.sort_unstable();
        if ascending != self.graph.free_vars(form) || shares.iter().any(|share| share.vars != *vars) {
            return Ok(None);
        }
        let order = self.order(form, 0);
        let tree = self
            .complete(&Recursion { formula: form, vars: vars.clone(), order, detail: Detail::Merged }, shares)?
            .tree;
        budget::log(1, format_args!("fitting a formula to the cells"));
        self.fitted_to(formula, vars.clone(), move |_| Ok(tree.clone()))().map(Some)
    }

    /// Whether an elimination is one for cells, rather than for substitution, the simplex or `check-sat`'s searches.
    fn needs_cells(self, formula: Formula) -> Limited<bool> {
        let graph = self.graph;
        if graph.free_vars(formula).is_empty() || graph.is_plain(formula) {
            return Ok(false);
        }
        if self.substitutes() && is_polyhedral(graph, formula) {
            return Ok(false);
        }
        let reach = if self.substitutes() { Reach::Quadratic } else { Reach::Nothing };
        let form = budget::attempt(FORM_WORK, self.form(formula, reach))?;
        Ok(form.is_none_or(|form| !graph.is_plain(form) || atom_count(graph, form) > ATOM_LIMIT))
    }

    fn form_for_cells(self, formula: Formula) -> Limited<Formula> {
        let graph = self.graph;
        let narrowed = budget::attempt(FORM_WORK, self.form(formula, Reach::Nothing))?.unwrap_or(formula);
        if !self.substitutes() || !graph.is_quantified(narrowed) {
            return Ok(narrowed);
        }
        let is_small = |&form: &Formula| atom_count(graph, form) <= GROWTH_LIMIT * atom_count(graph, formula);
        Ok(budget::attempt(FORM_WORK, self.form(formula, Reach::Linear))?.filter(is_small).unwrap_or(narrowed))
    }

    fn set_recursion<'v>(
        self,
        formula: Formula,
        vars: &'v [Var],
        detail: Detail,
    ) -> Limited<(Recursion, Option<Definitions<'v>>)> {
        let definitions =
            if self.may_have_definitions(formula, detail) { self.definitions(formula, vars)? } else { None };
        let form = self.form_for_cells(definitions.as_ref().map_or(formula, |definitions| definitions.rest))?;
        Ok((Recursion { formula: form, vars: self.used(form, vars), order: self.order(form, 0), detail }, definitions))
    }

    fn share(self, recursion: Recursion, part: Part) -> Limited<(SetShare, u64)> {
        let Recursion { formula, ref vars, .. } = recursion;
        let regions = recursion.start(self).survey(formula, vars, part.count as usize)?;
        budget::log(1, format_args!("the survey gives {} regions", regions.len()));
        let courier = Courier::new(self.graph.store());
        let covered = self.with_crew(&recursion, |lpcad| {
            let mut covered = Vec::new();
            for region in regions.iter().skip(part.number as usize - 1).step_by(part.count as usize) {
                let parcel = lpcad.cover(formula, vars, region, &courier)?;
                budget::log(2, format_args!("{} cylinders at depth {}", parcel.cylinders.len(), region.base.len()));
                covered.push(Covered { base: region.base.clone(), parcel });
            }
            Ok(covered)
        })?;
        Ok((SetShare { vars: vars.clone(), covered }, fingerprint(&regions)))
    }

    fn complete(self, recursion: &Recursion, shares: &[&SetShare]) -> Limited<Decomposition> {
        let done: Vec<&Covered> = shares.iter().flat_map(|share| &share.covered).collect();
        self.with_crew(recursion, |lpcad| {
            let tree = lpcad.complete(recursion.formula, &recursion.vars, &done)?;
            Ok(self.decomposition(tree, lpcad))
        })
    }
}
