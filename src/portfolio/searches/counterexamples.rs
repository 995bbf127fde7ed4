//! A loop of candidates and counterexamples, for a template that is linear in its unknowns.
//!
//! The simplex proposes unknowns that satisfy the instances so far. If there are none, the template has
//! no solution. Otherwise the portfolio looks for a counterexample to each quantifier, which gives more instances.

use super::{Answer, Search, Started, Task};
use crate::algebra::{Monomial, Rational, Real, Var};
use crate::budget::{Limited, Stop};
use crate::formula::Assignment;
use crate::linear::LinearSearch;
use crate::portfolio::race::Job;
use crate::templates::{Template, specialised};
use rustc_hash::{FxHashMap, FxHashSet};

/// The binary digits to which an irrational counterexample is rounded. An instance at any point is sound.
const ROUNDING_BITS: u32 = 16;

struct Counterexamples<'c> {
    task: Task<'c>,
    template: Template<'c>,
    instances: LinearSearch<'c>,
    points: FxHashSet<Vec<Rational>>,
    trial: Option<Trial<'c>>,
}

/// A candidate that is being tested.
struct Trial<'c> {
    values: FxHashMap<Var, Rational>,
    /// How many quantifiers have been tested.
    tested: usize,
    /// The search for a counterexample to the next.
    search: Option<Job<'c, Answer>>,
    has_failed: bool,
    /// How many points there were before it.
    earlier_points: usize,
}

pub fn start<'c>(task: &Task<'c>) -> Started<'c> {
    let graph = task.context.graph;
    let template = Template::read(graph, task.formula).filter(|template| template.is_linear(graph));
    let template = template.ok_or(Stop::GaveUp)?;
    let instances = LinearSearch::new(graph, template.side);
    Ok(Box::new(Counterexamples { task: task.clone(), template, instances, points: FxHashSet::default(), trial: None }))
}

impl Search for Counterexamples<'_> {
    fn resume(&mut self) -> Limited<Answer> {
        let context = self.task.context;
        let graph = context.graph;
        loop {
            let trial = match &mut self.trial {
                Some(trial) => trial,
                None if !self.instances.solve()? => return Ok(None),
                None => {
                    let value = |&var: &Var| (var, self.instances.value(&Monomial::power(var, 1)).unwrap_or_default());
                    let values = graph.free_vars(self.task.formula).iter().map(value).collect();
                    let earlier_points = self.points.len();
                    self.trial.insert(Trial { values, tested: 0, search: None, has_failed: false, earlier_points })
                }
            };
            while let Some(universal) = self.template.universals.get(trial.tested) {
                let search = match &mut trial.search {
                    Some(search) => search,
                    None => trial.search.insert(context.search(specialised(graph, universal.body, &trial.values)?)),
                };
                let answer = search()?;
                // A search that has answered cannot be asked again.
                trial.search = None;
                if let Some(counterexample) = answer {
                    trial.has_failed = true;
                    let point = rounded(&counterexample, universal.vars)?;
                    if !self.points.contains(&point) {
                        self.instances.assert(self.template.instances(graph, &point)?);
                        self.points.insert(point);
                    }
                }
                trial.tested += 1;
            }
            if !trial.has_failed {
                return Ok(Some(trial.values.drain().map(|(var, value)| (var, value.into())).collect()));
            }
            // Only irrational counterexamples can be left without a new point.
            if self.points.len() == trial.earlier_points {
                return Err(Stop::GaveUp);
            }
            self.trial = None;
        }
    }
}

fn rounded(counterexample: &Assignment, vars: &[Var]) -> Limited<Vec<Rational>> {
    let coordinate = |var: &Var| match counterexample.get(var) {
        None => Ok(Rational::default()),
        Some(value) => match Real::rational(value) {
            Some(value) => Ok(value.clone()),
            None => value.ends(ROUNDING_BITS).map(|[lower, upper]| lower.simplest_within(&upper)),
        },
    };
    vars.iter().map(coordinate).collect()
}
