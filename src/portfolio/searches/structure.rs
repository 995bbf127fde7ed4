//! Inequalities by their structure. Each method settles the bulk of a problem, and leaves smaller cases.

use super::{Answer, Search, Stage, Started, Task};
use crate::budget::{self, Limited, Stop};
use crate::formula::Formula;
use crate::inequality::{self, Differences, Interior, InteriorSearch, Reading, System};
use crate::portfolio::Context;
use crate::portfolio::race::{Job, Race, Turns, lazily};
use crate::simplify::Boldness;

/// In a case, structure has about three times the work of all searches by cells together.
const CASE_TURNS: Turns = Turns { share: 10.0, first_round: 0 };
/// The methods for one system have equal turns.
const METHOD_TURNS: Turns = Turns { share: 4.0, first_round: 0 };
/// The most cases within cases. A case has one more equation, but that need not make it smaller.
const DEPTH_LIMIT: usize = 10;

/// The query, and how many cases enclose a formula.
#[derive(Clone, Copy)]
struct Scope<'c> {
    context: Context<'c>,
    depth: usize,
}

/// One way to decide a system. It returns the search for what it leaves.
type Method<'c> = Job<'c, Job<'c, Answer>>;

struct Structure<'c> {
    context: Context<'c>,
    search: Job<'c, Answer>,
}

pub fn start<'c>(task: &Task<'c>) -> Started<'c> {
    Ok(Box::new(Structure {
        context: task.context,
        search: by_structure(Scope { context: task.context, depth: 0 }, task.written)?,
    }))
}

impl Search for Structure<'_> {
    fn resume(&mut self) -> Limited<Answer> {
        let answer = (self.search)()?;
        // The search that settled the last case is not the winner.
        self.context.statistics.attribute("structure", || Ok(answer))
    }
}

fn by_structure<'c>(scope: Scope<'c>, formula: Formula) -> Limited<Job<'c, Answer>> {
    if scope.depth > DEPTH_LIMIT {
        return Err(Stop::GaveUp);
    }
    match inequality::read(scope.context.graph, formula)? {
        Reading::Unsuited => Err(Stop::GaveUp),
        Reading::Cases(cases) => Ok(any_case(scope, cases)),
        Reading::System(system) => {
            let mut race = Race::default();
            for method in [by_few_values, by_differences, by_interior] {
                race.enter(METHOD_TURNS, lazily(method(scope, system.clone()), |rest| rest()));
            }
            Ok(Box::new(move || race.winner()))
        }
    }
}

fn by_few_values(scope: Scope<'_>, system: System) -> Method<'_> {
    let undefined = system.undefined_cases(scope.context.graph);
    let start = move || Ok(any_case(scope, inequality::few_values(scope.context.graph, &system)?));
    Box::new(lazily(start, move |relaxed| match relaxed()? {
        // The cases have lost some constraints, so their solutions may not be the system's.
        Some(_) => Err(Stop::GaveUp),
        None => {
            budget::log(3, format_args!("no solution has few values"));
            Ok(any_case(scope, undefined.clone()))
        }
    }))
}

fn by_differences(scope: Scope<'_>, system: System) -> Method<'_> {
    let undefined = system.undefined_cases(scope.context.graph);
    let start = move || Differences::new(&system, scope.context.graph.store());
    Box::new(lazily(start, move |proof| {
        proof.resume()?;
        budget::log(3, format_args!("successive differences leave no negative coefficient"));
        Ok(any_case(scope, undefined.clone()))
    }))
}

fn by_interior(scope: Scope<'_>, system: System) -> Method<'_> {
    let start = move || InteriorSearch::new(scope.context.graph, system.clone());
    Box::new(lazily(start, move |search| match search.resume()? {
        Interior::Empty(faces) => {
            budget::log(3, format_args!("no inner solution; {} faces are left", faces.len()));
            Ok(any_case(scope, faces))
        }
        Interior::Inhabited(guesses) => {
            let mut search = any_case(scope, guesses);
            Ok(Box::new(move || search()?.map(Some).ok_or(Stop::GaveUp)) as Job<'_, Answer>)
        }
    }))
}

/// The search for a solution of any of some formulas, one after the other.
fn any_case(scope: Scope<'_>, cases: Vec<Formula>) -> Job<'_, Answer> {
    let search = move |case: Formula| lazily(move || one_case(scope, case), |search| search());
    let mut searches: Vec<_> = cases.into_iter().rev().map(search).collect();
    Box::new(move || {
        while let Some(search) = searches.last_mut() {
            if let Some(solution) = search()? {
                return Ok(Some(solution));
            }
            searches.pop();
        }
        Ok(None)
    })
}

/// A case is read both with its equations solved and as it is, since solving them can hide a symmetry.
fn one_case(scope: Scope<'_>, case: Formula) -> Limited<Job<'_, Answer>> {
    let scope = Scope { depth: scope.depth + 1, ..scope };
    let reduced = scope.context.simplified(case, Boldness::Careful)?;
    let whole = reduced.formula;
    let has_lost_vars = scope.context.graph.free_vars(whole).len() < scope.context.graph.free_vars(case).len();
    Ok(scope.context.through(reduced, move |part| {
        let mut race = scope.context.line_up(part, Stage::Substituted);
        let mut enter = |form| race.enter(CASE_TURNS, lazily(move || by_structure(scope, form), |search| search()));
        if part == whole {
            enter(case);
        }
        if part != whole || has_lost_vars {
            enter(part);
        }
        race
    }))
}
