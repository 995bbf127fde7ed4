//! Inequalities by their structure. Each method settles the bulk of a problem, and leaves smaller cases.

use super::{Answer, Search, Stage, Started, Task};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Formula, Graph};
use crate::inequality::{self, Interior, InteriorSearch, Reading, System};
use crate::portfolio::Context;
use crate::portfolio::race::{Job, Race, Turns, lazily};
use crate::simplify::Boldness;

/// In a case, structure has three times the work of all searches by cells together.
const CASE_TURNS: Turns = Turns { share: 12.0, first_round: 0 };
/// The methods for one system have equal turns.
const METHOD_TURNS: Turns = Turns { share: 4.0, first_round: 0 };

struct Structure<'c>(Job<'c, Answer>);

/// Which form of a case is read.
#[derive(Clone, Copy)]
enum Form {
    /// As it is, since solving its equations could hide a symmetry.
    Written,
    /// With its equations solved.
    Simplified,
}

pub fn start<'c>(task: &Task<'c>) -> Started<'c> {
    Ok(Box::new(Structure(by_structure(task.context, task.written)?)))
}

impl Search for Structure<'_> {
    fn resume(&mut self) -> Limited<Answer> {
        (self.0)()
    }
}

fn by_structure<'c>(context: Context<'c>, formula: Formula) -> Limited<Job<'c, Answer>> {
    match inequality::read(context.graph, formula)? {
        Reading::Unsuited => Err(Stop::GaveUp),
        Reading::Cases(cases) => Ok(any_case(context, cases, Form::Written)),
        Reading::System(system) => {
            let mut race = Race::default();
            race.enter(METHOD_TURNS, by_interior(context, system));
            Ok(Box::new(move || race.winner()))
        }
    }
}

fn by_interior<'c>(context: Context<'c>, system: System) -> Job<'c, Answer> {
    let graph: &Graph = context.graph;
    let mut interior = lazily(move || InteriorSearch::new(graph, system.clone()), InteriorSearch::resume);
    let rest = move || -> Limited<Job<'c, Answer>> {
        match interior()? {
            Interior::Empty(faces) => {
                budget::log(3, format_args!("no inner solution; {} faces are left", faces.len()));
                Ok(any_case(context, faces, Form::Simplified))
            }
            Interior::Inhabited(guesses) => {
                let mut search = any_case(context, guesses, Form::Simplified);
                Ok(Box::new(move || search()?.map(Some).ok_or(Stop::GaveUp)))
            }
        }
    };
    Box::new(lazily(rest, |search| search()))
}

/// The search for a solution of any of some formulas, one after the other.
fn any_case<'c>(context: Context<'c>, cases: Vec<Formula>, form: Form) -> Job<'c, Answer> {
    let search = move |case: Formula| lazily(move || one_case(context, case, form), |search| budget::deep(search));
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

fn one_case<'c>(context: Context<'c>, case: Formula, form: Form) -> Limited<Job<'c, Answer>> {
    let reduced = context.simplified(case, Boldness::Careful)?;
    let whole = reduced.formula;
    Ok(context.through(reduced, move |part| {
        let formula = if matches!(form, Form::Written) && part == whole { case } else { part };
        let mut race = context.line_up(part, Stage::Substituted);
        race.enter(CASE_TURNS, lazily(move || by_structure(context, formula), |search| search()));
        race
    }))
}
