//! The caches that outlive a query.

use super::Options;
use crate::algebra::Var;
use crate::formula::Graph;
use crate::lower::Lowering;
use crate::mcsat::Lemmas;
use crate::portfolio::{Context, Settings, Statistics};
use crate::term::Term;
use crate::theories::Decider;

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

    /// What decides terms.
    pub fn decider<'w>(&'w mut self, settings: &'w Settings, statistics: &'w Statistics) -> Decider<'w> {
        Decider::new(Context { graph: &self.graph, settings, statistics, lemmas: &self.lemmas }, &mut self.lowering)
    }
}
