//! From claims to steps: unit propagation finds the hints, and what the conclusion does not need is dropped.
//!
//! The goal is denied from the start, so that claims can rest on that without saying so. Each step that
//! propagation derives then gets the goal's literals too.

use super::claim::{Claim, Hint, Rule, Step};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Formula, Graph, Node};
use crate::sorting::Arrange;
use rustc_hash::{FxHashMap, FxHashSet};

/// A formula by its number here: twice that of its node, and one more if it is negated.
type Lit = usize;

struct Clause {
    /// The first two are watched.
    lits: Vec<Lit>,
    hint: Hint,
}

/// What is known about one node.
#[derive(Clone)]
struct Slot {
    formula: Formula,
    truth: Option<bool>,
    /// The clause that gave it its truth, unless that is assumed.
    reason: Option<usize>,
    /// Its place on the trail.
    place: usize,
    /// The step that states its truth, once that is settled and has been needed.
    unit: Option<usize>,
}

struct Ledger<'a> {
    graph: &'a Graph,
    goal: &'a [Formula],
    numbers: FxHashMap<Formula, usize>,
    slots: Vec<Slot>,
    clauses: Vec<Clause>,
    watches: Vec<Vec<usize>>,
    trail: Vec<Lit>,
    propagated: usize,
    /// How much of the trail follows from the claims alone.
    settled: usize,
    /// A clause that they make false.
    conflict: Option<usize>,
    steps: Vec<Step>,
    /// The settled nodes whose unit steps have no hints yet.
    unexplained: Vec<usize>,
}

/// The steps that lead from some of the claims to the goal.
pub fn steps_to(graph: &Graph, goal: &[Formula], claims: &[Claim]) -> Limited<Vec<Step>> {
    let mut ledger = Ledger {
        graph,
        goal,
        numbers: FxHashMap::default(),
        slots: Vec::new(),
        clauses: Vec::new(),
        watches: Vec::new(),
        trail: Vec::new(),
        propagated: 0,
        settled: 0,
        conflict: None,
        steps: Vec::new(),
        unexplained: Vec::new(),
    };
    // The assumptions come before all clauses, so that none of them has a reason.
    let mut unopened = Vec::new();
    for formula in goal.iter().map(|&literal| !literal).chain([Formula::TRUE]) {
        let lit = ledger.number(formula, &mut unopened);
        if ledger.truth(lit) == Some(false) {
            return Ok(vec![Step { claim: Claim::follows(goal), hints: Vec::new() }]);
        }
        ledger.assume(lit);
    }
    ledger.open(unopened);
    for claim in claims {
        if ledger.conflict.is_some() {
            break;
        }
        budget::step(100)?;
        ledger.enter(claim)?;
    }
    let conflict = ledger.conflict.ok_or_else(unfounded)?;
    let hints = ledger.explain(conflict);
    ledger.derived(&[], Rule::Propagate, hints);
    Ok(ledger.trimmed())
}

fn unfounded() -> Stop {
    Stop::impossible("a claim of a proof does not follow")
}

impl Ledger<'_> {
    fn truth(&self, lit: Lit) -> Option<bool> {
        self.slots[lit / 2].truth.map(|truth| truth == lit.is_multiple_of(2))
    }

    fn formula(&self, lit: Lit) -> Formula {
        self.slots[lit / 2].formula.negated_if(lit % 2 == 1)
    }

    fn assign(&mut self, lit: Lit, reason: Option<usize>) {
        let slot = &mut self.slots[lit / 2];
        slot.truth = Some(lit.is_multiple_of(2));
        slot.reason = reason;
        slot.place = self.trail.len();
        self.trail.push(lit);
    }

    fn assume(&mut self, lit: Lit) {
        if self.truth(lit).is_none() {
            self.assign(lit, None);
        }
    }

    /// The literal of a formula. A new node joins those whose meaning is still to be added.
    fn number(&mut self, formula: Formula, unopened: &mut Vec<Formula>) -> Lit {
        let node = formula.positive();
        let number = *self.numbers.entry(node).or_insert_with(|| {
            self.slots.push(Slot { formula: node, truth: None, reason: None, place: 0, unit: None });
            self.watches.extend([Vec::new(), Vec::new()]);
            unopened.push(node);
            self.slots.len() - 1
        });
        2 * number + usize::from(formula.is_negated())
    }

    /// Adds the clauses that tie new conjunctions to their parts.
    fn open(&mut self, mut unopened: Vec<Formula>) {
        while let Some(node) = unopened.pop() {
            let Node::And(parts) = self.graph.node(node) else { continue };
            let whole = self.number(node, &mut unopened);
            let mut all = vec![whole];
            for &part in parts {
                let part = self.number(part, &mut unopened);
                self.add(vec![whole ^ 1, part], Hint::And(node));
                all.push(part ^ 1);
            }
            self.add(all, Hint::And(node));
        }
        self.settle();
    }

    fn lits(&mut self, clause: &[Formula]) -> Vec<Lit> {
        let mut unopened = Vec::new();
        let mut lits: Vec<Lit> = clause.iter().map(|&formula| self.number(formula, &mut unopened)).collect();
        self.open(unopened);
        lits.sort_unstable();
        lits.dedup();
        lits
    }

    fn add(&mut self, mut lits: Vec<Lit>, hint: Hint) {
        budget::spend(40 + 10 * lits.len());
        if self.conflict.is_some() || lits.iter().any(|&lit| self.truth(lit) == Some(true)) {
            return;
        }
        lits.arrange_by_key(|&lit| self.truth(lit).is_some());
        let id = self.clauses.len();
        match lits.iter().take_while(|&&lit| self.truth(lit).is_none()).count() {
            0 => self.conflict = Some(id),
            1 => self.assign(lits[0], Some(id)),
            _ => lits[..2].iter().for_each(|&lit| self.watches[lit].push(id)),
        }
        self.clauses.push(Clause { lits, hint });
    }

    fn settle(&mut self) {
        self.conflict = self.conflict.or_else(|| self.propagate());
        self.settled = self.trail.len();
    }

    /// Assigns the literals that clauses force. Returns a false clause, if one comes up.
    fn propagate(&mut self) -> Option<usize> {
        while let Some(falsified) = self.trail.get(self.propagated).map(|lit| lit ^ 1) {
            self.propagated += 1;
            let mut watching = std::mem::take(&mut self.watches[falsified]);
            budget::spend(10 + 12 * watching.len());
            let mut conflict = None;
            watching.retain(|&id| conflict.is_some() || self.keeps_watch(id, falsified, &mut conflict));
            self.watches[falsified] = watching;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    fn keeps_watch(&mut self, id: usize, falsified: Lit, conflict: &mut Option<usize>) -> bool {
        if self.clauses[id].lits[0] == falsified {
            self.clauses[id].lits.swap(0, 1);
        }
        let lits = &self.clauses[id].lits;
        let other = lits[0];
        match (self.truth(other), (2..lits.len()).find(|&place| self.truth(lits[place]) != Some(false))) {
            (Some(true), _) => {}
            (_, Some(place)) => {
                self.watches[lits[place]].push(id);
                self.clauses[id].lits.swap(1, place);
                return false;
            }
            (None, None) => self.assign(other, Some(id)),
            (Some(false), None) => *conflict = Some(id),
        }
        true
    }

    /// The hints for a clause whose literals are not true, if it follows by propagation.
    fn derive(&mut self, lits: &[Lit]) -> Option<Vec<Hint>> {
        lits.iter().for_each(|&lit| self.assume(lit ^ 1));
        let hints = self.propagate().map(|conflict| self.explain(conflict));
        for lit in self.trail.drain(self.settled..) {
            self.slots[lit / 2].truth = None;
        }
        self.propagated = self.settled;
        hints
    }

    /// The hints that make a clause false, and then that clause.
    fn explain(&mut self, conflict: usize) -> Vec<Hint> {
        let mut seen = FxHashSet::default();
        let mut causes = Vec::new();
        let mut pending = vec![conflict];
        while let Some(id) = pending.pop() {
            budget::spend(20 * self.clauses[id].lits.len());
            for node in self.clauses[id].lits.iter().map(|lit| lit / 2).filter(|&node| seen.insert(node)) {
                let Some(reason) = self.slots[node].reason else { continue };
                causes.push(node);
                if self.slots[node].place >= self.settled {
                    pending.push(reason);
                }
            }
        }
        causes.arrange_by_key(|&node| self.slots[node].place);
        let mut hints: Vec<Hint> = causes.into_iter().filter_map(|node| self.hint_for(node)).collect();
        hints.push(self.clauses[conflict].hint);
        hints
    }

    /// What gives a node its truth, unless that is assumed. A settled one gets a step, so that it is derived only once.
    fn hint_for(&mut self, node: usize) -> Option<Hint> {
        let Slot { reason, place, unit, .. } = self.slots[node];
        let reason = &self.clauses[reason?];
        if place >= self.settled || reason.lits.len() == 1 {
            return Some(reason.hint);
        }
        let step = unit.unwrap_or_else(|| {
            self.unexplained.push(node);
            self.derived(&[self.formula(self.trail[place])], Rule::Propagate, Vec::new())
        });
        self.slots[node].unit = Some(step);
        Some(Hint::Step(step))
    }

    fn derived(&mut self, clause: &[Formula], rule: Rule, hints: Vec<Hint>) -> usize {
        self.steps.push(Step { claim: Claim::new([clause, self.goal].concat(), rule), hints });
        self.steps.len() - 1
    }

    fn enter(&mut self, claim: &Claim) -> Limited<()> {
        let lits = self.lits(&claim.clause);
        let premise = match claim.rule {
            Rule::General(_, body) => self.lits(&[&claim.clause[..], &[!body]].concat()),
            _ => lits.clone(),
        };
        let is_known = |ledger: &Self, lits: &[Lit]| {
            lits.iter().any(|&lit| ledger.truth(lit) == Some(true))
                || lits.windows(2).any(|pair| pair[0] ^ 1 == pair[1])
        };
        if self.conflict.is_some() || is_known(self, &lits) {
            return Ok(());
        }
        let hints = match claim.rule {
            // The body is false already, or the clause has it.
            Rule::General(_, body) if is_known(self, &premise) => {
                let node = self.numbers[&body.positive()];
                Some(self.slots[node].truth.and_then(|_| self.hint_for(node)).into_iter().collect())
            }
            Rule::Propagate | Rule::General(..) => Some(self.derive(&premise).ok_or_else(unfounded)?),
            Rule::Either => self.derive(&premise),
            _ => None,
        };
        let step = match (hints, &claim.rule) {
            (Some(hints), Rule::Either) => self.derived(&claim.clause, Rule::Propagate, hints),
            (Some(hints), rule) => self.derived(&claim.clause, rule.clone(), hints),
            (None, _) => {
                self.steps.push(Step { claim: claim.clone(), hints: Vec::new() });
                self.steps.len() - 1
            }
        };
        self.add(lits, Hint::Step(step));
        self.settle();
        Ok(())
    }

    /// The steps that the last one needs, each after those that it uses.
    fn trimmed(mut self) -> Vec<Step> {
        let last = self.steps.len() - 1;
        while let Some(node) = self.unexplained.pop() {
            let Slot { reason: Some(reason), unit: Some(step), .. } = self.slots[node] else { continue };
            let others: Vec<usize> =
                self.clauses[reason].lits.iter().map(|lit| lit / 2).filter(|&own| own != node).collect();
            let mut hints: Vec<Hint> = others.into_iter().filter_map(|other| self.hint_for(other)).collect();
            hints.push(self.clauses[reason].hint);
            self.steps[step].hints = hints;
        }
        let mut unplaced: Vec<Option<Step>> = self.steps.into_iter().map(Some).collect();
        let mut places = vec![0; unplaced.len()];
        let mut ordered = Vec::new();
        // Each step with the number of its hints that have been seen to.
        let mut pending = vec![(last, 0)];
        while let Some((id, seen)) = pending.pop() {
            match unplaced[id].as_ref().and_then(|step| step.hints.get(seen)) {
                Some(&Hint::Step(earlier)) => pending.extend([(id, seen + 1), (earlier, 0)]),
                Some(Hint::And(_)) => pending.push((id, seen + 1)),
                None => {
                    let Some(mut step) = unplaced[id].take() else { continue };
                    for hint in &mut step.hints {
                        if let Hint::Step(earlier) = hint {
                            *earlier = places[*earlier];
                        }
                    }
                    places[id] = ordered.len();
                    ordered.push(step);
                }
            }
        }
        ordered
    }
}
