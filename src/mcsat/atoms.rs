//! The atoms of a search, each with the number of its variables that have no value yet.

use crate::algebra::{Real, Var};
use crate::budget;
use crate::cell::Point;
use crate::formula::{Atom, Formula, Graph};
use crate::sat::{BoolVar, Core, Lit};
use rustc_hash::FxHashMap;

/// A real variable, by its place in the starting order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct RealId(pub usize);

struct Entry {
    formula: Formula,
    reals: Box<[RealId]>,
    open: u32,
    /// Whether assignments reach it. That ends when no clause has it.
    is_watched: bool,
    /// Its truth at the values that its variables had last, if that is known. After a backjump most
    /// variables get the same values again, and their atoms need no arithmetic.
    truth: Option<bool>,
}

/// The link between atoms and the variables of the Boolean core.
pub struct Atoms {
    ids: FxHashMap<Var, RealId>,
    vars: FxHashMap<Formula, BoolVar>,
    entries: Vec<Option<Entry>>,
    /// The watched atoms of each real variable.
    occurrences: Vec<Vec<BoolVar>>,
    booleans: Vec<(Var, BoolVar)>,
}

impl Atoms {
    /// No atoms yet, over these real variables.
    pub fn new(order: &[Var]) -> Atoms {
        let ids = order.iter().enumerate().map(|(index, &var)| (var, RealId(index))).collect();
        Atoms {
            ids,
            vars: FxHashMap::default(),
            entries: Vec::new(),
            occurrences: vec![Vec::new(); order.len()],
            booleans: Vec::new(),
        }
    }

    /// Whether the atom of a literal has a variable in the core.
    pub fn is_known(&self, literal: Formula) -> bool {
        self.vars.contains_key(&literal.positive())
    }

    /// Whether this is one of the real variables.
    pub fn has_real(&self, var: Var) -> bool {
        self.ids.contains_key(&var)
    }

    /// The core's literal for an atom or its negation. A new atom is not decided on.
    pub fn literal(&mut self, graph: &Graph, core: &mut Core, point: &Point<'_>, literal: Formula) -> Lit {
        budget::spend(60);
        let formula = literal.positive();
        let var = *self.vars.entry(formula).or_insert_with(|| {
            let var = core.new_passive_var(0.0);
            core.name(var, || formula);
            self.entries.resize_with(var.index() + 1, || None);
            match graph.as_boolean(formula) {
                Some(boolean) => self.booleans.push((boolean, var)),
                None => {
                    let reals = graph.free_vars(formula).iter().filter_map(|var| self.ids.get(var).copied()).collect();
                    self.entries[var.index()] = Some(Entry { formula, reals, open: 0, is_watched: false, truth: None });
                }
            }
            var
        });
        if let Some(entry) = &mut self.entries[var.index()]
            && !entry.is_watched
        {
            entry.is_watched = true;
            entry.truth = None;
            entry.open = graph.free_vars(formula).iter().filter(|&&real| point.level(real).is_none()).count() as u32;
            entry.reals.iter().for_each(|id| self.occurrences[id.0].push(var));
        }
        var.lit(!literal.is_negated())
    }

    fn entry(&self, var: BoolVar) -> Option<&Entry> {
        self.entries.get(var.index())?.as_ref()
    }

    /// Whether the variable stands for an atom that is not watched.
    pub fn is_dormant(&self, var: BoolVar) -> bool {
        self.entry(var).is_some_and(|entry| !entry.is_watched)
    }

    /// The formula of a literal that stands for an atom.
    pub fn formula(&self, lit: Lit) -> Formula {
        self.entry(lit.var()).map_or(Formula::TRUE, |entry| entry.formula.negated_if(lit.is_negated()))
    }

    /// The atom that a variable stands for.
    pub fn atom(&self, var: BoolVar, graph: &Graph) -> Option<Atom> {
        graph.as_atom(self.entry(var)?.formula)
    }

    /// The real variables of an atom; none for other variables of the core.
    pub fn reals(&self, var: BoolVar) -> &[RealId] {
        self.entry(var).map_or(&[], |entry| &entry.reals)
    }

    /// The unassigned variable of an atom that has just one.
    pub fn only_open_var(&self, var: BoolVar, point: &Point<'_>, graph: &Graph) -> Option<RealId> {
        let entry = self.entry(var).filter(|entry| entry.open == 1)?;
        let vars = graph.store().vars(self.atom(var, graph)?.poly());
        vars.zip(&entry.reals).find(|(real, _)| point.level(*real).is_none()).map(|(_, id)| *id)
    }

    /// The truth of a literal at the values that its variables had last, if that is known.
    pub fn last_truth(&self, lit: Lit) -> Option<bool> {
        Some(self.entry(lit.var())?.truth? != lit.is_negated())
    }

    /// Records that a literal holds at the point, which assigns all its variables.
    pub fn remember(&mut self, lit: Lit) {
        if let Some(entry) = &mut self.entries[lit.var().index()] {
            entry.truth = Some(!lit.is_negated());
        }
    }

    /// Forgets the truth of the atoms of a variable, whose value changes.
    pub fn forget_truths(&mut self, id: RealId) {
        budget::spend(4 * self.occurrences[id.0].len());
        for var in &self.occurrences[id.0] {
            if let Some(entry) = &mut self.entries[var.index()] {
                entry.truth = None;
            }
        }
    }

    /// Notes an assignment. Returns the atoms that are left with at most one open variable, and how many.
    pub fn assign(&mut self, id: RealId) -> Vec<(BoolVar, u32)> {
        budget::spend(12 * self.occurrences[id.0].len());
        let update = |&var: &BoolVar| {
            let entry = self.entries[var.index()].as_mut()?;
            entry.open -= 1;
            (entry.open <= 1).then_some((var, entry.open))
        };
        self.occurrences[id.0].iter().filter_map(update).collect()
    }

    /// Notes that an assignment is taken back.
    pub fn unassign(&mut self, id: RealId) {
        for var in &self.occurrences[id.0] {
            if let Some(entry) = &mut self.entries[var.index()] {
                entry.open += 1;
            }
        }
    }

    /// Stops watching the atoms that are not in use.
    pub fn retain(&mut self, in_use: &[bool]) {
        self.occurrences.iter_mut().for_each(|vars| vars.retain(|var| in_use[var.index()]));
        for (entry, &is_used) in self.entries.iter_mut().zip(in_use) {
            if let Some(entry) = entry {
                entry.is_watched &= is_used;
            }
        }
    }

    /// The values of the formula's Boolean variables.
    pub fn boolean_values<'a>(&'a self, core: &'a Core) -> impl Iterator<Item = (Var, Real)> + 'a {
        self.booleans.iter().map(|&(var, own)| (var, i64::from(core.value(own.lit(true)) == Some(true)).into()))
    }
}
