//! The loop for terms with functions, integers or other theories: solve what the engines can take,
//! and add true formulas that the solution violates, for a bounded number of rounds.

use super::Decider;
use super::axioms::{Axiom, Grounding};
use super::exponents::Reading;
use super::foreign::Foreign;
use super::matching::{Applications, Values};
use super::triggers::{Round, Triggered};
use crate::algebra::Real;
use crate::budget::{self, Limited, Stop};
use crate::sorting::Arrange;
use crate::term::{Evaluator, Features, Interpretation, Sort, Term};

/// Instances can breed more instances for ever.
const ROUNDS: usize = 50;
/// The most instances of one round among those that bring new applications, which breed the fastest.
const BREEDING_LIMIT: usize = 40;
/// So many rounds may add such instances.
const BREEDING_ROUNDS: usize = 8;
/// The work for the first search while there are instances to add. It doubles whenever it runs out.
const FIRST_WORK: u64 = 100_000_000;
/// The work for finding a counterexample to one axiom.
const COUNTEREXAMPLE_WORK: u64 = 300_000_000;
/// Most scripts are decided in so many rounds, and then pay nothing for the search by triggers.
const HEAD_START: usize = 2;

/// An instance that has not been added.
struct Instance {
    axiom: usize,
    values: Values,
    formula: Term,
}

struct Rounds {
    grounding: Grounding,
    foreign: Foreign,
    /// The parts of the grounding at the start of this round.
    ground: Vec<Term>,
    breeding_rounds_left: usize,
}

/// The search by triggers, which takes turns with the rounds.
struct Rival {
    /// `None` once it has nothing more to try.
    search: Option<Triggered>,
    /// The work that had been spent when both began.
    start: u64,
    own_work: u64,
}

enum Turn {
    /// Until it has had half of the work.
    Even,
    /// To its end.
    Last,
}

impl Rival {
    fn new(grounding: &Grounding) -> Rival {
        let search = (!grounding.axioms.is_empty()).then(|| Triggered::new(grounding.clone()));
        Rival { search, start: budget::spent(), own_work: 0 }
    }

    fn refutes(&mut self, decider: &mut Decider<'_>, turn: Turn) -> Limited<bool> {
        while let Some(search) = &mut self.search {
            let before = budget::spent();
            let work_of_rounds = before.saturating_sub(self.start + self.own_work);
            let allowed = match turn {
                Turn::Even if self.own_work >= work_of_rounds => break,
                Turn::Even => work_of_rounds.max(FIRST_WORK),
                Turn::Last => u64::MAX,
            };
            match budget::attempt(u64::MAX, || search.round(decider, allowed))? {
                Some(Round::Refuted) => return Ok(true),
                Some(Round::Unfinished) => self.own_work += budget::spent().saturating_sub(before),
                Some(Round::Exhausted) | None => self.search = None,
            }
        }
        Ok(false)
    }
}

impl Decider<'_> {
    /// A checked model of any terms, if there is one.
    pub(super) fn by_rounds(&mut self, terms: &[Term]) -> Limited<Option<Interpretation>> {
        let mut rounds = Rounds {
            grounding: Grounding::default(),
            foreign: Foreign::default(),
            ground: Vec::new(),
            breeding_rounds_left: BREEDING_ROUNDS,
        };
        let fixed = self.fix_exponents(terms)?;
        for term in fixed.terms.into_iter().chain(fixed.equations) {
            rounds.grounding.add(self, term)?;
        }
        if terms.iter().any(|term| term.has(Features::INTEGER)) {
            for part in rounds.grounding.ground_parts() {
                rounds.grounding.terms.extend(super::residues::table(&part)?);
            }
        }
        let cause = |features: Features| terms.iter().find_map(|term| term.cause_of(features)).cloned();
        let foreign = cause(Features::FOREIGN);
        let mut work = FIRST_WORK;
        let mut rival = Rival::new(&rounds.grounding);
        for round in 0..ROUNDS {
            if round >= HEAD_START && rival.refutes(self, Turn::Even)? {
                return Ok(None);
            }
            budget::log(1, format_args!("round {round}, with {} formulas", rounds.grounding.terms.len()));
            let mut instances = rounds.survey()?;
            let problem = self.problem(&rounds.grounding.terms)?;
            let allowed = if instances.is_empty() { u64::MAX } else { work };
            let lemmas = match budget::attempt(allowed, || self.solve(problem.necessary, &problem))? {
                Some(None) => return Ok(None),
                None => {
                    work = work.saturating_mul(2);
                    instances.truncate(BREEDING_LIMIT);
                    rounds.take(instances)
                }
                Some(Some(model)) => {
                    let lemmas = rounds.lemmas(self, &model, instances)?;
                    if (lemmas.is_empty() || terms.iter().any(|term| term.has(Features::POWER)))
                        && foreign.is_none()
                        && let Some(model) = self.accepted(&model, terms)?
                    {
                        return Ok(Some(model));
                    }
                    self.candidate = Some(rounds.grounding.with_quantifiers(model));
                    lemmas
                }
            };
            if lemmas.is_empty() {
                break;
            }
            lemmas.into_iter().try_for_each(|lemma| rounds.grounding.add(self, lemma))?;
        }
        if rival.refutes(self, Turn::Last)? {
            return Ok(None);
        }
        let axiom =
            rounds.grounding.axioms.iter().map(|axiom| &axiom.quantifier).find(|term| term.has(Features::THEORIES));
        self.obstacle = foreign
            .or_else(|| cause(Features::POWER))
            .or_else(|| axiom.map(|axiom| axiom.cause_of(Features::FUNCTION).unwrap_or(axiom).clone()))
            .or_else(|| cause(Features::INTEGER));
        Err(Stop::GaveUp)
    }

    /// The model, if it can be shown to be one. Without quantifiers and powers it must be.
    fn accepted(&mut self, model: &Interpretation, terms: &[Term]) -> Limited<Option<Interpretation>> {
        let is_certain = !terms.iter().any(|term| term.has(Features::QUANTIFIER | Features::POWER));
        let is_total = || Term::parts(terms, |_| true).iter().all(|part| !part.op().binds());
        let mut model = model.clone();
        if terms.iter().any(|term| term.has(Features::QUANTIFIER)) {
            model.complete(terms);
        }
        match budget::attempt(u64::MAX, || self.checked(model, terms))? {
            Some(None) if is_certain && is_total() => Err(Stop::FailedCheck),
            outcome => Ok(outcome.flatten()),
        }
    }
}

impl Rounds {
    /// States the facts about new terms, and returns the instances that match.
    fn survey(&mut self) -> Limited<Vec<Instance>> {
        let has_work = |term: &Term| term.has(Features::FOREIGN | Features::POWER);
        if self.grounding.axioms.is_empty() && !self.grounding.terms.iter().any(has_work) {
            return Ok(Vec::new());
        }
        self.ground = self.grounding.ground_parts();
        for part in &self.ground {
            self.grounding.terms.extend(self.foreign.facts(part));
        }
        let applications = Applications::among(&self.ground);
        let mut instances = Vec::new();
        for (place, axiom) in self.grounding.axioms.iter().enumerate() {
            for values in applications.matches(&axiom.quantifier)? {
                if !axiom.instances.contains(&values) {
                    instances.push(Instance { axiom: place, formula: axiom.instance(&values)?, values });
                }
            }
        }
        // Old terms are nearer to the user's goal than those that instances have made.
        instances.arrange_by_key(|instance| instance.values.iter().flatten().map(Term::id).max());
        Ok(instances)
    }

    fn take(&mut self, instances: Vec<Instance>) -> Vec<Term> {
        let mut formulas = Vec::new();
        for instance in instances {
            self.grounding.axioms[instance.axiom].instances.insert(instance.values);
            formulas.push(instance.formula);
        }
        formulas
    }

    /// True formulas that a solution violates, of the tamest kind that there is.
    fn lemmas(
        &mut self,
        decider: &mut Decider<'_>,
        model: &Interpretation,
        instances: Vec<Instance>,
    ) -> Limited<Vec<Term>> {
        let mut tame = Vec::new();
        let mut breeding = Vec::new();
        for instance in instances {
            let mut evaluator = Evaluator::new(model);
            match budget::attempt(u64::MAX, || evaluator.truth(&instance.formula))? {
                Some(true) => {}
                Some(false) if evaluator.misses == 0 => tame.push(instance),
                _ => breeding.push(instance),
            }
        }
        let mut lemmas = self.take(tame);
        for part in &self.ground {
            lemmas.extend(Reading::of(part, model)?.map(|reading| reading.lemma(part)));
        }
        if !lemmas.is_empty() || self.breeding_rounds_left == 0 {
            return Ok(lemmas);
        }
        breeding.truncate(BREEDING_LIMIT);
        lemmas = self.take(breeding);
        if lemmas.is_empty() {
            for axiom in &self.grounding.axioms {
                lemmas.extend(self.counterexample(decider, model, axiom)?);
            }
        }
        self.breeding_rounds_left -= 1;
        Ok(lemmas)
    }

    /// An instance of an axiom that the model violates, with its functions extended to all arguments.
    fn counterexample(
        &self,
        decider: &mut Decider<'_>,
        model: &Interpretation,
        axiom: &Axiom,
    ) -> Limited<Option<Term>> {
        if model.value(&axiom.proxy).compare(&0.into())?.is_gt() {
            return Ok(None);
        }
        let witness = budget::attempt(COUNTEREXAMPLE_WORK, || decider.witness(model, &axiom.quantifier))?;
        let Some(Some(witness)) = witness else { return Ok(None) };
        let mut values = Vec::new();
        for (symbol, value) in axiom.quantifier.bound_symbols().iter().zip(&witness) {
            values.push(Some(self.term_for(model, value, symbol)?));
        }
        axiom.instance(&values).map(Some)
    }

    /// A term of the symbol's sort that has this value. An element has no numeral, so it needs a term that occurs.
    fn term_for(&self, model: &Interpretation, value: &Real, symbol: &Term) -> Limited<Term> {
        let sort = symbol.sort();
        if !matches!(sort, Sort::Declared(_)) {
            let constant = Term::constant(value, sort)?;
            return Ok(constant.as_number().map_or(constant.clone(), |number| Term::number_of(sort, number.clone())));
        }
        let mut evaluator = Evaluator::new(model);
        for part in self.ground.iter().filter(|part| part.sort() == sort) {
            if let Some(Some(own)) = budget::attempt(u64::MAX, || evaluator.value(part))?
                && own.compare(value)?.is_eq()
            {
                return Ok(part.clone());
            }
        }
        // No sort is empty.
        Ok(symbol.twin())
    }
}
