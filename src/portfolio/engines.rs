//! The line-up for a formula without quantifiers.

use super::race::{Race, lazily};
use super::satisfy::Answer;
use super::variants::Taken;
use super::{Context, Engine, Technique};
use crate::budget::{Limited, Stop};
use crate::formula::Formula;
use crate::linear::{LinearSearch, Linearisation};
use crate::mcsat::Mcsat;
use crate::numeric::{self, BoxSearch, LocalSearch};
use crate::qe::{Reach, without_outer_existentials};
use crate::simplify::Boldness;

/// Up to so many variables, a formula counts as small: cells are then the most promising way.
const SMALL: usize = 12;
/// Up to so many variables, they may all be removed by substitution.
const MEDIUM: usize = 20;
/// Past so many variables, only searches that learn have a chance.
const LARGE: usize = 40;

impl<'c> Context<'c> {
    /// All searches that suit the formula.
    pub(super) fn engines(self, formula: Formula) -> Race<'c, Answer> {
        let (graph, mut race) = (self.graph, Race::default());
        let is_plain = graph.is_plain(formula);
        if self.settings.engine == Engine::Auto && is_plain {
            let is_linear = graph.polys(formula).iter().all(|&poly| graph.store().total_degree(poly) == 1);
            if is_linear && self.settings.uses(Technique::Linearisation) {
                race.enter(
                    1.0,
                    0,
                    lazily(move || Ok(LinearSearch::new(graph, formula)), move |search| self.run_linear(search)),
                );
                return race;
            }
        }
        let size = graph.free_vars(formula).iter().filter(|&&var| !graph.is_bool(var)).count();
        self.enter_cell_engines(&mut race, formula);
        if size <= LARGE && self.settings.uses(Technique::Simplify) {
            let start = move || {
                let reduced = self.simplified(formula, Boldness::Bold)?;
                if reduced.formula == formula {
                    return Err(Stop::Duplicate);
                }
                Ok(self.through(reduced, move |part| {
                    let mut race = Race::default();
                    self.enter_cell_engines(&mut race, part);
                    if self.settings.engine == Engine::Auto && graph.is_plain(part) {
                        self.enter_other_engines(&mut race, part, 0.3);
                    }
                    race
                }))
            };
            race.enter(3.0, 0, lazily(start, |search| search()));
        }
        if self.settings.engine == Engine::Auto && is_plain {
            self.enter_other_engines(&mut race, formula, if size <= SMALL { 0.5 } else { 1.0 });
            if size <= MEDIUM {
                self.enter(&mut race, Technique::Substitution, 2.0, 2, self.refutation(formula));
            }
        }
        race
    }

    /// Removes variables by virtual substitution. That leaves no way back to a model, so it can only refute.
    fn refutation(self, formula: Formula) -> impl FnMut() -> Limited<Answer> + 'c {
        let graph = self.graph;
        let mut reduce = self.form(graph.exists(graph.free_vars(formula), formula), Reach::Quadratic);
        let start = move || {
            let (sentence, mut race) = (reduce()?, Race::default());
            match sentence.truth() {
                Some(truth) => race.enter(1.0, 0, move || Ok(truth.then(Default::default))),
                None => self.enter_cell_engines(&mut race, without_outer_existentials(graph, sentence)?),
            }
            Ok(race)
        };
        lazily(start, |race| race.winner()?.map_or(Ok(None), |_| Err(Stop::GaveUp)))
    }

    fn enter(
        self,
        race: &mut Race<'c, Answer>,
        technique: Technique,
        share: f64,
        first_round: i32,
        search: impl FnMut() -> Limited<Answer> + 'c,
    ) {
        if self.settings.uses(technique) {
            race.enter(share * self.settings.emphasis(technique), first_round, search);
        }
    }

    fn enter_cell_engines(self, race: &mut Race<'c, Answer>, formula: Formula) {
        let (graph, engine) = (self.graph, self.settings.engine);
        let size = graph.free_vars(formula).len();
        if engine != Engine::Lpcad {
            let (dynamic_share, static_share) = if size <= SMALL { (1.0, 0.5) } else { (2.0, 0.5) };
            self.enter(race, Technique::Mcsat, dynamic_share, 0, self.mcsat(formula, 0, true));
            self.enter(race, Technique::Mcsat, static_share, 2, self.mcsat(formula, 1, false));
        }
        if engine == Engine::Lpcad || (engine == Engine::Auto && size <= LARGE) {
            let attempts = if !self.settings.uses(Technique::Orders) {
                1
            } else if size <= SMALL {
                8
            } else {
                2
            };
            let orders = Taken::new();
            for attempt in 0..attempts {
                let orders = orders.clone();
                let start = move || orders.claim(self.lane_order(formula, attempt));
                let (own_share, first_round) =
                    if attempt < 2 { (if size <= SMALL { 1.0 } else { 0.3 }, 0) } else { (0.25, 3) };
                self.enter(
                    race,
                    Technique::Lpcad,
                    own_share,
                    first_round,
                    lazily(start, move |order| self.by_recursion(formula, order)),
                );
            }
        }
    }

    fn mcsat(self, formula: Formula, attempt: usize, is_dynamic: bool) -> impl FnMut() -> Limited<Answer> + 'c {
        let start =
            move || Ok(Mcsat::new(self.graph, formula, &self.lane_order(formula, attempt), is_dynamic, self.lemmas));
        lazily(start, move |search| {
            search.self_check = self.settings.self_check;
            let answer = search.solve();
            self.statistics.conflicts.update(|count| count + std::mem::take(&mut search.conflicts));
            answer
        })
    }

    fn enter_other_engines(self, race: &mut Race<'c, Answer>, formula: Formula, share: f64) {
        let (graph, seed) = (self.graph, self.settings.seed + self.settings.lane as u64);
        let size = graph.free_vars(formula).len();
        let or_give_up = |found: Answer| found.map(Some).ok_or(Stop::GaveUp);
        let linearise = move |search: &mut Linearisation<'c>| {
            search.self_check = self.settings.self_check;
            let answer = search.solve();
            self.count(&mut search.search);
            answer
        };
        self.enter(
            race,
            Technique::Linearisation,
            share * if size > LARGE { 1.0 } else { 0.7 },
            0,
            lazily(move || Ok(Linearisation::new(graph, formula)), linearise),
        );
        self.enter(race, Technique::Subtropical, share, 1, move || or_give_up(numeric::subtropical(graph, formula)?));
        if size <= LARGE {
            self.enter(
                race,
                Technique::Intervals,
                share * 0.5,
                1,
                lazily(move || Ok(BoxSearch::new(graph, formula)), BoxSearch::solve),
            );
        }
        self.enter(
            race,
            Technique::LocalSearch,
            share * 0.5,
            1,
            lazily(move || Ok(LocalSearch::new(graph, formula, seed)), |search| search.solve().map(Some)),
        );
    }

    fn run_linear(self, search: &mut LinearSearch<'_>) -> Limited<Answer> {
        let is_sat = search.solve();
        self.count(search);
        Ok(is_sat?.then(|| search.assignment()))
    }

    fn count(self, search: &mut LinearSearch<'_>) {
        self.statistics.conflicts.update(|count| count + std::mem::take(&mut search.conflicts));
        self.statistics.pivots.update(|count| count + search.take_pivots());
    }
}
