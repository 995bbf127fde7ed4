//! The caches that outlive a query, and the formula that a query starts from.

use super::Options;
use crate::algebra::{Poly, Var};
use crate::budget::{self, Limited};
use crate::formula::{Formula, Graph};
use crate::mcsat::Lemmas;
use crate::portfolio::{Context, Settings, Statistics};
use crate::term::{Division, Lowering, Term};

/// Caches are dropped when they have grown by this many bytes beyond twice what one query needed.
const SPARE_WEIGHT: usize = 2 << 20;

/// Polynomials with their projections, lowered terms, and learned cells. All of it is true
/// whatever is asserted, so `pop` keeps it.
#[derive(Default)]
pub(super) struct Workspace {
    pub graph: Graph,
    pub lowering: Lowering,
    lemmas: Lemmas,
    last_weight: usize,
    /// The most weight that one query has added.
    need: usize,
}

/// Some terms as one formula, with the definitions that it needs.
pub(super) struct Problem {
    /// Holds for some meaning of division by zero, up to congruence, if the terms do.
    pub necessary: Formula,
    /// Implies the terms for some meaning of division by zero, up to congruence. It differs only
    /// if there is a division under a quantifier.
    pub sufficient: Formula,
    pub divisions: Vec<Division>,
}

impl Workspace {
    /// Starts afresh if most of the caches belong to queries of the past.
    pub fn shed_weight(&mut self) {
        self.lemmas.publish();
        let weight = self.graph.weight() + self.lowering.weight();
        self.need = self.need.max(weight.saturating_sub(self.last_weight));
        self.last_weight = weight;
        if weight > 2 * self.need + SPARE_WEIGHT {
            *self = Workspace::default();
        }
    }

    /// The variables of symbols.
    pub fn vars(&mut self, symbols: &[Term]) -> Vec<Var> {
        symbols.iter().map(|symbol| self.lowering.var(&self.graph, symbol)).collect()
    }

    /// The conjunction of some terms.
    pub fn problem<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Limited<Problem> {
        let (graph, lowering) = (&self.graph, &mut self.lowering);
        // The clone makes the term count as shared, so that the next query finds its formula.
        let parts =
            terms.into_iter().map(|term| lowering.formula(graph, &term.clone())).collect::<Limited<Vec<_>>>()?;
        let core = graph.and(parts);
        let (support, divisions) = lowering.support(graph, core);
        let formula = graph.and([core, support]);
        let Some(doubt) = lowering.doubt().filter(|doubt| graph.mentions(formula, doubt.switch)) else {
            return Ok(Problem { necessary: formula, sufficient: formula, divisions });
        };
        let switch = graph.store().intern(Poly::var(doubt.switch));
        let with = |on: bool| graph.rewrite(formula, |atom| Ok((atom.poly() == switch).then_some(on.into())));
        let sufficient =
            graph.and(divisions.iter().map(|division| division.zero_convention(graph)).chain([with(false)?]));
        Ok(Problem { necessary: graph.weakened(with(true)?, doubt.outcome), sufficient, divisions })
    }

    /// The settings that these options stand for.
    pub fn settings(&mut self, options: &Options, constants: &[Term]) -> Settings {
        let find = |name: &String| constants.iter().rfind(|symbol| symbol.name() == Some(name)).cloned();
        let mut order = self.vars(&options.order.iter().filter_map(find).collect::<Vec<_>>());
        let mut seen = rustc_hash::FxHashSet::default();
        order.retain(|&var| seen.insert(var));
        let &Options { engine, projection, seed, threads, self_check, .. } = options;
        Settings { engine, projection, order, seed, threads, disabled: options.disabled.clone(), self_check, lane: 0 }
    }

    /// What the engines work with.
    pub fn context<'w>(&'w self, settings: &'w Settings, statistics: &'w Statistics) -> Context<'w> {
        Context { graph: &self.graph, settings, statistics, lemmas: &self.lemmas }
    }
}

impl Problem {
    /// That division by zero is a function.
    pub fn congruence(&self, graph: &Graph) -> Limited<Formula> {
        let mut parts = Vec::new();
        for (index, division) in self.divisions.iter().enumerate() {
            budget::check()?;
            parts.extend(self.divisions[..index].iter().map(|earlier| division.congruence(earlier, graph)));
        }
        Ok(graph.and(parts))
    }
}
