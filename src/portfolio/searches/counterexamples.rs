//! A loop of candidates and counterexamples, for a template that is linear in its unknowns.
//!
//! The simplex proposes unknowns that satisfy the instances so far. If there are none, the template has
//! no solution. Otherwise the portfolio looks for a counterexample to each quantifier, which gives more instances.

use super::{Answer, Search, Started, Task};
use crate::algebra::{Rational, Real, Var};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Assignment, Formula, Graph};
use crate::linear::LinearSearch;
use crate::portfolio::race::Job;
use crate::templates::{Template, specialised};
use rustc_hash::{FxHashMap, FxHashSet};

/// The binary digits to which an irrational counterexample is rounded. An instance at any point is sound.
const ROUNDING_BITS: u32 = 16;
/// The first so many candidates each bring a point near the origin too. A short cycle of states
/// that refutes a ranking mostly lies there, and counterexamples would only creep towards it.
const SMALL_POINTS: usize = 27;

struct Counterexamples<'c> {
    task: Task<'c>,
    template: Template<'c>,
    instances: Instances<'c>,
    trial: Option<Trial<'c>>,
    /// How many of the small points have been used.
    small_points: usize,
}

/// What the quantifiers say about some points.
struct Instances<'c> {
    search: LinearSearch<'c>,
    points: FxHashSet<Vec<Rational>>,
}

impl Instances<'_> {
    fn add(&mut self, graph: &Graph, template: &Template<'_>, point: Vec<Rational>) -> Limited<()> {
        if !self.points.contains(&point) {
            self.search.assert(template.instances(graph, &point)?);
            self.points.insert(point);
        }
        Ok(())
    }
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
    let instances = Instances { search: LinearSearch::new(graph, template.side), points: FxHashSet::default() };
    Ok(Box::new(Counterexamples { task: task.clone(), template, instances, trial: None, small_points: 0 }))
}

impl Search for Counterexamples<'_> {
    fn resume(&mut self) -> Limited<Answer> {
        let context = self.task.context;
        let graph = context.graph;
        loop {
            let trial = match &mut self.trial {
                Some(trial) => trial,
                None if !self.instances.search.solve()? => return Ok(None),
                None => {
                    let candidate = self.instances.search.assignment();
                    let value =
                        |&var: &Var| (var, candidate.get(&var).and_then(Real::rational).cloned().unwrap_or_default());
                    let values = graph.free_vars(self.task.formula).iter().map(value).collect();
                    if specialised(graph, self.template.side, &values)? != Formula::TRUE {
                        return Err(Stop::impossible("a candidate violates the constraints that it came from"));
                    }
                    let earlier_points = self.instances.points.len();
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
                    self.instances.add(graph, &self.template, rounded(&counterexample, universal.vars)?)?;
                }
                trial.tested += 1;
            }
            if !trial.has_failed {
                return Ok(Some(trial.values.drain().map(|(var, value)| (var, value.into())).collect()));
            }
            // Only irrational counterexamples can be left without a new point.
            if self.instances.points.len() == trial.earlier_points {
                return Err(Stop::GaveUp);
            }
            if self.small_points < SMALL_POINTS {
                for universal in &self.template.universals {
                    self.instances.add(graph, &self.template, small_point(self.small_points, universal.vars.len()))?;
                }
                self.small_points += 1;
            }
            budget::log(3, format_args!("counterexamples has {} points", self.instances.points.len()));
            self.trial = None;
        }
    }
}

/// The points whose coordinates are 0, 1 and -1, by the ternary digits of a number.
fn small_point(mut number: usize, dimension: usize) -> Vec<Rational> {
    let mut point = Vec::new();
    for _ in 0..dimension {
        point.push(Rational::from([0, 1, -1][number % 3]));
        number /= 3;
    }
    point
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
