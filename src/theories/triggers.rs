//! A second search for a refutation among the instances of axioms: E-matching.
//!
//! `rounds` adds any instance that a model violates, which suits a few definitions. Under many
//! algebraic laws nearly every instance is violated, and the few that matter drown. Here an axiom
//! is used only where one of its applications occurs whole, up to equalities, and nearest to the goal first.

use super::Decider;
use super::axioms::Grounding;
use super::classes::{Class, Classes};
use super::foreign::Foreign;
use super::matching::{Values, may_take};
use crate::budget::{self, Limited};
use crate::sorting::Arrange;
use crate::term::{Interpretation, Op, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most instances of a round. Each round solves anew, at a cost that grows faster than its size.
const ROUND_INSTANCES: usize = 30;
/// Instances can breed more instances for ever.
const ROUNDS: usize = 16;
/// The most work for a round's search. A refutation that needs more is left to `rounds`.
const ROUND_WORK: u64 = 1_000_000_000;
/// The most matches of one trigger with one term, as a class can be large.
const MATCH_LIMIT: usize = 50;
/// The generation of a term of the script without constants, like `(log 2)`. It is an axiom's rather than the goal's.
const BACKGROUND: usize = 2;

/// What a round has come to.
pub enum Round {
    Refuted,
    Unfinished,
    Exhausted,
}

/// Values for the variables of a trigger.
#[derive(Clone)]
struct Match {
    values: Values,
    /// The latest among the terms that it uses.
    generation: usize,
}

/// The state of the search.
pub struct Triggered {
    grounding: Grounding,
    foreign: Foreign,
    /// For each term, the length of the chain of instances that made it.
    generations: FxHashMap<u64, usize>,
    rounds_left: usize,
}

impl Triggered {
    /// A search that starts from a grounding without instances.
    pub fn new(grounding: Grounding) -> Triggered {
        let mut generations = FxHashMap::default();
        for part in grounding.ground_parts() {
            let has_constant = part.name().is_some() || part.args().iter().any(|arg| generations[&arg.id()] == 0);
            generations.insert(part.id(), if has_constant { 0 } else { BACKGROUND });
        }
        Triggered { grounding, foreign: Foreign::default(), generations, rounds_left: ROUNDS }
    }

    /// Solves what there is within some work, and adds the next instances.
    pub fn round(&mut self, decider: &mut Decider<'_>, work: u64) -> Limited<Round> {
        if self.rounds_left == 0 {
            return Ok(Round::Exhausted);
        }
        self.rounds_left -= 1;
        budget::log(1, format_args!("a round of triggers, with {} formulas", self.grounding.terms.len()));
        let ground = self.grounding.ground_parts();
        for part in &ground {
            self.grounding.terms.extend(self.foreign.facts(part));
        }
        let problem = decider.problem(&self.grounding.terms)?;
        let model = match budget::attempt(work.min(ROUND_WORK), || decider.solve(problem.necessary, &problem))? {
            Some(None) => return Ok(Round::Refuted),
            Some(Some(model)) => model,
            None if work < ROUND_WORK => return Ok(Round::Unfinished),
            None => return Ok(Round::Exhausted),
        };
        let mut matches = self.new_matches(&ground, &model)?;
        if matches.is_empty() {
            return Ok(Round::Exhausted);
        }
        matches.arrange_by_key(|(_, found)| found.generation);
        for (place, found) in matches.into_iter().take(ROUND_INSTANCES) {
            let axiom = &mut self.grounding.axioms[place];
            let instance = axiom.instance(&found.values)?;
            axiom.instances.insert(found.values);
            let known = self.grounding.terms.len();
            self.grounding.add(decider, instance)?;
            for part in Term::parts(&self.grounding.terms[known..], |_| true) {
                self.generations.entry(part.id()).or_insert(found.generation + 1);
            }
        }
        Ok(Round::Unfinished)
    }

    /// The matches that are equal to no instance so far, each with the place of its axiom.
    fn new_matches(&self, ground: &[Term], model: &Interpretation) -> Limited<Vec<(usize, Match)>> {
        let classes = Classes::new(ground, model)?;
        let key = |values: &Values| values.iter().map(|value| classes.of(value.as_ref()?)).collect();
        let mut matches = Vec::new();
        for (place, axiom) in self.grounding.axioms.iter().enumerate() {
            let symbols = axiom.quantifier.bound_symbols();
            let matcher = Matcher { symbols, classes: &classes, generations: &self.generations };
            let mut seen: FxHashSet<Vec<Option<Class>>> = axiom.instances.iter().map(key).collect();
            let start = Match { values: vec![None; symbols.len()], generation: 0 };
            for trigger in triggers(&axiom.quantifier)? {
                for &term in classes.distinct() {
                    for found in matcher.with_term(trigger, term, &start)? {
                        if seen.insert(key(&found.values)) {
                            matches.push((place, found));
                        }
                    }
                }
            }
        }
        Ok(matches)
    }
}

/// The smallest applications that have all the variables of a quantifier.
fn triggers(quantifier: &Term) -> Limited<Vec<&Term>> {
    let symbols = quantifier.bound_symbols();
    let mut parts = Term::parts([quantifier.body()], |part| !part.op().binds());
    parts.arrange_by_key(|part| part.id());
    let mut variables = FxHashMap::<&Term, FxHashSet<&Term>>::default();
    let mut around_triggers = FxHashSet::default();
    let mut triggers = Vec::new();
    for part in parts.into_iter().filter(|part| !part.op().binds()) {
        budget::step(100 + 20 * symbols.len())?;
        let mut own: FxHashSet<&Term> = symbols.iter().filter(|&symbol| symbol == part).collect();
        own.extend(part.args().iter().filter_map(|arg| variables.get(arg)).flatten());
        if part.args().iter().any(|arg| around_triggers.contains(arg)) {
            around_triggers.insert(part);
        } else if own.len() == symbols.len() && matches!(part.op(), Op::Apply(_)) {
            around_triggers.insert(part);
            triggers.push(part);
        }
        variables.insert(part, own);
    }
    Ok(triggers)
}

struct Matcher<'m> {
    symbols: &'m [Term],
    classes: &'m Classes<'m>,
    generations: &'m FxHashMap<u64, usize>,
}

impl Matcher<'_> {
    /// The ways to extend a match so that the pattern has the operator of this very term, and equal arguments.
    fn with_term(&self, pattern: &Term, term: &Term, start: &Match) -> Limited<Vec<Match>> {
        budget::step(20)?;
        if pattern.op() != term.op() || pattern.args().len() != term.args().len() || pattern.op().binds() {
            return Ok(Vec::new());
        }
        let generation = self.generations.get(&term.id()).map_or(BACKGROUND, |&own| own).max(start.generation);
        let mut matches = vec![Match { values: start.values.clone(), generation }];
        for (own, other) in pattern.args().iter().zip(term.args()) {
            let mut longer = Vec::new();
            for found in matches {
                longer.extend(budget::deep(|| self.with_class(pattern, own, other, found))?);
            }
            longer.truncate(MATCH_LIMIT);
            matches = longer;
        }
        Ok(matches)
    }

    /// The ways to extend a match so that an argument of `parent` is equal to a term.
    fn with_class(&self, parent: &Term, pattern: &Term, term: &Term, mut start: Match) -> Limited<Vec<Match>> {
        let mut known = pattern;
        if let Some(place) = self.symbols.iter().position(|symbol| symbol == pattern) {
            if !may_take(parent, pattern, term) {
                return Ok(Vec::new());
            }
            known = start.values[place].get_or_insert_with(|| term.clone());
        }
        if let Some(class) = self.classes.of(known) {
            return Ok(if self.classes.of(term) == Some(class) { vec![start] } else { Vec::new() });
        }
        let mut matches = Vec::new();
        for equal in self.classes.equal_to(term) {
            matches.extend(self.with_term(pattern, equal, &start)?);
        }
        Ok(matches)
    }
}
