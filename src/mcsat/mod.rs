//! Conflict-driven model construction (Jovanović and de Moura, 2012).
//!
//! The search assigns real variables as well as Boolean ones. When the constraints on a variable
//! leave it no value, a cell around the current point on which that stays so becomes a clause.
//!
//! Before each decision two things hold. Every watched atom whose variables all have values has its
//! true value on the trail. And every unassigned variable has a witness: a value that satisfies the
//! true literals in which it is the only such variable. Assigning the witness keeps the first true,
//! and propagation restores the second or finds a conflict.

mod atoms;
mod explain;
mod feasible;
mod lemmas;
#[cfg(test)]
mod tests;

pub use lemmas::Lemmas;

use crate::algebra::{Real, Var};
use crate::budget::{self, Limited};
use crate::cell::Point;
use crate::formula::{Assignment, Constraint, Formula, Graph};
use crate::lpcad::verify_lemma;
use crate::sat::{BoolVar, CHECKS_INVARIANTS, Core, Encoder, Journal, Lit, Origin};
use crate::simplify::Facts;
use atoms::{Atoms, RealId};
use feasible::Feasibility;

/// Each learned clause keeps atoms alive that must be evaluated, so fewer are kept than beside the simplex.
const CLAUSE_LIMIT: usize = 4000;
/// A value that is longer than this is not tried again once it is no longer forced.
const KEPT_VALUE_BITS: usize = 40;

/// What is known about one real variable.
struct RealState {
    var: Var,
    /// Its entry among the core's variables, which only carries its activity.
    handle: BoolVar,
    /// The true literals in which it is the only unassigned variable.
    units: Vec<Lit>,
    /// A value that satisfies the first `verified` of them.
    witness: Real,
    verified: usize,
    /// The value that it was last assigned.
    last_value: Real,
}

/// The search for one formula. A limit may stop it anywhere, and it then goes on from a restart.
pub struct Mcsat<'g> {
    graph: &'g Graph,
    core: Core,
    encoder: Encoder,
    atoms: Atoms,
    point: Point<'g>,
    reals: Vec<RealState>,
    /// For each coordinate of the point: its variable, and the level of its decision.
    decisions: Vec<(RealId, usize)>,
    /// The variable of each unit constraint, with the level at which it became one.
    unit_trail: Vec<(RealId, usize)>,
    /// The variables whose witness may violate a unit constraint.
    unverified: Vec<RealId>,
    /// The variables to be assigned before any other.
    urgent: Vec<RealId>,
    is_dynamic: bool,
    facts: Facts<'g>,
    lemmas: &'g Lemmas,
    /// Whether each lemma is tested.
    pub self_check: bool,
    /// The conflicts so far.
    pub conflicts: u64,
}

impl<'g> Mcsat<'g> {
    /// The search for a formula without quantifiers. Its variables start in this order, and keep
    /// it unless the order `is_dynamic`.
    pub fn new(graph: &'g Graph, formula: Formula, order: &[Var], is_dynamic: bool, lemmas: &'g Lemmas) -> Mcsat<'g> {
        let order: Vec<Var> = order.iter().copied().filter(|&var| !graph.is_bool(var)).collect();
        let mut core = Core::new(CLAUSE_LIMIT);
        let mut reals = Vec::with_capacity(order.len());
        for (rank, &var) in order.iter().enumerate() {
            // The activities follow the order, and one bump outweighs them all.
            let handle = core.new_passive_var(1.0 / (rank + 2) as f64);
            if is_dynamic {
                core.make_decidable(handle);
            }
            reals.push(RealState {
                var,
                handle,
                units: Vec::new(),
                witness: 0.into(),
                verified: 0,
                last_value: 0.into(),
            });
        }
        let mut search = Mcsat {
            graph,
            core,
            encoder: Encoder::default(),
            atoms: Atoms::new(&order),
            point: Point::new(graph.store()),
            reals,
            decisions: Vec::new(),
            unit_trail: Vec::new(),
            unverified: Vec::new(),
            urgent: Vec::new(),
            is_dynamic,
            facts: Facts::new(graph),
            lemmas,
            self_check: false,
            conflicts: 0,
        };
        search.assert(formula);
        search.recall_lemmas();
        search
    }

    /// The same search with a journal, for a proof. It gives up where a lemma would need a root as an atom.
    pub fn recording(graph: &'g Graph, formula: Formula, order: &[Var], is_dynamic: bool, lemmas: &'g Lemmas) -> Self {
        let mut search = Mcsat::new(graph, Formula::TRUE, order, is_dynamic, lemmas);
        search.core.journal = Some(Journal::default());
        search.assert(formula);
        search
    }

    /// The journal, if one is kept.
    pub fn journal(&self) -> Option<&Journal> {
        self.core.journal.as_ref()
    }

    /// Adds the lemmas of earlier queries that are about this formula.
    fn recall_lemmas(&mut self) {
        let Mcsat { graph, core, atoms, point, lemmas, .. } = self;
        for lemma in lemmas.about(|literal| atoms.is_known(literal), |var| atoms.has_real(var), graph) {
            let lits = lemma.iter().map(|&literal| atoms.literal(graph, core, point, literal)).collect();
            core.add_clause(lits);
        }
    }

    /// Adds a formula without quantifiers, whose real variables are all in the starting order.
    /// What was learned stays, and the last values are the first to be tried.
    pub fn assert(&mut self, formula: Formula) {
        self.restart();
        self.facts.assume_conjuncts(formula);
        self.encoder.assert(self.graph, &mut self.core, formula, |core, literal| {
            let lit = self.atoms.literal(self.graph, core, &self.point, literal);
            core.make_decidable(lit.var());
            lit
        });
    }

    /// A solution, if there is one.
    pub fn solve(&mut self) -> Limited<Option<Assignment>> {
        self.restart();
        while !self.core.is_unsat() {
            budget::step(50)?;
            if let Some(conflict) = self.propagate()? {
                self.learn(&conflict);
            } else if self.core.wants_restart() {
                self.restart();
            } else if !self.decide()? {
                let reals = self.reals.iter().filter_map(|real| Some((real.var, self.point.value(real.var)?.clone())));
                return Ok(Some(reals.chain(self.atoms.boolean_values(&self.core)).collect()));
            }
        }
        Ok(None)
    }

    fn restart(&mut self) {
        let has_forgotten = self.core.restart();
        self.follow_core();
        self.point.truncate(0);
        self.urgent.clear();
        self.unverified = (0..self.reals.len()).map(RealId).collect();
        self.reals.iter().for_each(|real| self.core.offer(real.handle));
        if has_forgotten {
            self.atoms.retain(&self.core.variables_in_use());
        }
    }

    /// Takes back what belongs to levels that the core has left.
    fn follow_core(&mut self) {
        let level = self.core.level();
        while let Some((id, _)) = self.decisions.pop_if(|(_, decided_at)| *decided_at > level) {
            self.atoms.unassign(id);
            self.core.offer(self.reals[id.0].handle);
        }
        self.point.truncate(self.decisions.len());
        while let Some((id, _)) = self.unit_trail.pop_if(|(_, added_at)| *added_at > level) {
            let real = &mut self.reals[id.0];
            real.units.pop();
            real.verified = real.verified.min(real.units.len());
        }
    }

    fn add_unit(&mut self, lit: Lit) {
        let Some(id) = self.atoms.only_open_var(lit.var(), &self.point, self.graph) else { return };
        self.reals[id.0].units.push(lit);
        self.unit_trail.push((id, self.core.level()));
        self.unverified.push(id);
    }

    /// Propagates clauses, and checks that every variable still has a value. Returns a false clause if not.
    fn propagate(&mut self) -> Limited<Option<Vec<Lit>>> {
        if let Some(conflict) = self.core.propagate() {
            return Ok(Some(conflict));
        }
        while let Some(lit) = self.core.next_unreported() {
            self.add_unit(lit);
        }
        while let Some(&id) = self.unverified.last() {
            let real = &mut self.reals[id.0];
            if real.witness.is_identical(&real.last_value) {
                let holds = |&&unit: &&Lit| self.atoms.last_truth(unit) == Some(true);
                real.verified += real.units[real.verified..].iter().take_while(holds).count();
            }
            if real.verified < real.units.len()
                && let Some(conflict) = self.find_witness(id)?
            {
                return Ok(Some(conflict));
            }
            self.unverified.pop();
        }
        Ok(None)
    }

    /// Finds a value that satisfies the unit constraints, or else a clause that says why there is none.
    fn find_witness(&mut self, id: RealId) -> Limited<Option<Vec<Lit>>> {
        let real = &self.reals[id.0];
        let literals: Vec<Formula> = real.units.iter().map(|&lit| self.atoms.formula(lit)).collect();
        match feasible::search(self.graph, &mut self.point, real.var, &literals, &real.witness, real.verified)? {
            Feasibility::Witness { value, is_forced } => {
                let real = &mut self.reals[id.0];
                real.witness = value;
                real.verified = real.units.len();
                if is_forced && self.is_dynamic {
                    self.urgent.push(id);
                }
                Ok(None)
            }
            Feasibility::Empty(core) => {
                let cell = explain::explain(self.graph, &mut self.point, real.var, &core)?;
                let lemma: Vec<Formula> = core.iter().chain(&cell).map(|&literal| !literal).collect();
                if self.self_check {
                    verify_lemma(self.graph, &lemma, &[self.point.vars(), &[real.var]].concat())?;
                }
                let order = || [self.point.vars(), &[real.var]].concat();
                match &mut self.core.journal {
                    Some(_) if cell.iter().any(|&literal| self.graph.as_constraint(literal).is_none()) => {
                        return Err(budget::Stop::GaveUp);
                    }
                    Some(journal) => journal.entries.push((lemma.clone(), Origin::Lemma(order()))),
                    None => self.lemmas.record(&lemma, core.len()),
                }
                self.core.bump(real.handle);
                self.false_clause(&lemma, core.len()).map(Some)
            }
        }
    }

    /// The literals of a lemma whose first `core_size` are false on the trail, and the rest at the point.
    fn false_clause(&mut self, lemma: &[Formula], core_size: usize) -> Limited<Vec<Lit>> {
        let mut clause = Vec::with_capacity(lemma.len());
        for (index, &literal) in lemma.iter().enumerate() {
            // The bounds that hold throughout may rule a literal out everywhere.
            let constraint = self.graph.as_constraint(literal).filter(|_| index >= core_size);
            if let Some(Constraint { poly, signs }) = constraint
                && signs.truth_given(self.facts.signs(poly)) == Some(false)
            {
                if let Some(journal) = &mut self.core.journal {
                    journal.entries.push((self.facts.denying(Constraint { poly, signs }), Origin::Lemma(Vec::new())));
                }
                continue;
            }
            let lit = self.atoms.literal(self.graph, &mut self.core, &self.point, literal);
            if self.core.value(lit).is_none() {
                let depth = self.point.level_of(self.graph.free_vars(literal).iter().copied()).unwrap_or(0);
                self.core.evaluate(!lit, self.decisions[..depth].last().map_or(0, |(_, level)| *level));
            }
            if self.core.value(lit) != Some(false) {
                return Err(budget::Stop::impossible("a literal of an explanation is not false"));
            }
            clause.push(lit);
        }
        Ok(clause)
    }

    fn learn(&mut self, conflict: &[Lit]) {
        self.conflicts += 1;
        let split = self.core.learn(conflict);
        self.follow_core();
        self.urgent.clear();
        if self.is_dynamic {
            // A variable is bumped once for each of its atoms, so those that tie the conflict together come first.
            let involved: Vec<RealId> =
                self.core.involved().iter().flat_map(|&var| self.atoms.reals(var)).copied().collect();
            budget::spend(6 * involved.len());
            for id in involved {
                self.core.bump(self.reals[id.0].handle);
            }
        }
        if let Some(lit) = split {
            // The variable whose value was taken back gets its next one at once, under the new constraint.
            if self.is_dynamic {
                self.urgent.extend(self.atoms.only_open_var(lit.var(), &self.point, self.graph));
            }
            self.core.decide(lit);
        }
    }

    /// Makes a decision; false if everything is assigned.
    fn decide(&mut self) -> Limited<bool> {
        while let Some(id) = self.urgent.pop() {
            if self.point.level(self.reals[id.0].var).is_none() {
                return self.assign(id).map(|()| true);
            }
        }
        if !self.is_dynamic && self.decisions.len() < self.reals.len() {
            return self.assign(RealId(self.decisions.len())).map(|()| true);
        }
        while let Some(lit) = self.core.pick() {
            match self.reals.get(lit.var().index()) {
                Some(real) if self.point.level(real.var).is_some() => continue,
                Some(_) => self.assign(RealId(lit.var().index()))?,
                // An atom that no clause has is not evaluated, so a decision could contradict the point.
                None if self.atoms.is_dormant(lit.var()) => continue,
                None => self.core.decide(lit),
            }
            return Ok(true);
        }
        Ok(false)
    }

    /// Gives a variable its witness, and passes on what that does to its atoms.
    fn assign(&mut self, id: RealId) -> Limited<()> {
        let real = &mut self.reals[id.0];
        let is_simple = real.witness.rational().is_some_and(|value| value.bits() <= KEPT_VALUE_BITS);
        if !(is_simple || real.units.iter().any(|&lit| self.graph.is_equation(self.atoms.formula(lit)))) {
            real.witness = 0.into();
            real.verified = 0;
            self.find_witness(id)?;
        }
        let real = &mut self.reals[id.0];
        self.point.push(real.var, &real.witness)?;
        if !real.witness.is_identical(&real.last_value) {
            real.last_value = real.witness.clone();
            self.atoms.forget_truths(id);
        }
        self.core.open_level();
        self.decisions.push((id, self.core.level()));
        for (var, open) in self.atoms.assign(id) {
            match (open, self.core.value(var.lit(true))) {
                (0, None) => {
                    let lit = self.true_literal(var)?;
                    self.atoms.remember(lit);
                    self.core.evaluate(lit, self.core.level());
                }
                // It was a unit constraint, which the witness satisfies.
                (0, Some(truth)) => self.atoms.remember(var.lit(truth)),
                (1, Some(truth)) => self.add_unit(var.lit(truth)),
                _ => {}
            }
            if CHECKS_INVARIANTS && open == 0 {
                let holds = budget::uncharged(|| self.holds(var))?;
                assert_eq!(self.core.value(var.lit(true)), Some(holds));
            }
        }
        Ok(())
    }

    /// The literal of an atom that holds at the point.
    fn true_literal(&mut self, var: BoolVar) -> Limited<Lit> {
        match self.atoms.last_truth(var.lit(true)) {
            Some(truth) => Ok(var.lit(truth)),
            None => Ok(var.lit(self.holds(var)?)),
        }
    }

    fn holds(&mut self, var: BoolVar) -> Limited<bool> {
        self.atoms.atom(var, self.graph).map_or(Ok(false), |atom| atom.holds(&mut self.point))
    }
}
