//! Equivalent forms of a formula and orders of its variables. No one of them is always the
//! fastest, so a search races against itself on several.

use super::race::{Race, Turns, lazily};
use super::{Context, Engine, Technique};
use crate::algebra::Var;
use crate::budget::{Limited, Stop};
use crate::formula::{Formula, Node};
use crate::qe::{Reach, Reducer, is_polyhedral};
use crate::sorting::Arrange;
use std::cell::RefCell;
use std::rc::Rc;

/// The variable orders that are tried for each form of a formula.
const ORDERS: usize = 6;
/// The first order is the best guess, so the others get less, and later.
const FURTHER_ORDER: Turns = Turns { share: 3.0, first_round: 1 };
/// A polyhedron in more than a few variables is out of reach of the other forms.
const POLYHEDRAL: Turns = Turns { share: 240.0, first_round: 0 };
/// Each thread skips so many attempts at an order, which are those of the thread before it.
const ATTEMPTS_PER_LANE: usize = 8;

/// The variants that the runners of one race have taken.
#[derive(Clone)]
pub struct Taken<T>(Rc<RefCell<Vec<T>>>);

impl<T: Clone + PartialEq> Taken<T> {
    /// None yet.
    pub fn new() -> Taken<T> {
        Taken(Rc::default())
    }

    /// Takes a variant. A runner that is second to ask for it gives up.
    pub fn claim(&self, variant: T) -> Limited<T> {
        if self.0.borrow().contains(&variant) {
            return Err(Stop::Duplicate);
        }
        self.0.borrow_mut().push(variant.clone());
        Ok(variant)
    }
}

impl<'c> Context<'c> {
    /// The search for a simpler equivalent formula.
    pub(super) fn form(self, formula: Formula, reach: Reach) -> impl FnMut() -> Limited<Formula> + 'c {
        let mut reducer = Reducer::new(self.graph, reach);
        move || if self.settings.uses(Technique::Simplify) { reducer.reduce(formula) } else { Ok(formula) }
    }

    /// Whether the settings allow virtual substitution.
    pub(super) fn substitutes(self) -> bool {
        self.settings.uses(Technique::Substitution) && self.settings.engine != Engine::Lpcad
    }

    /// Runs `search` for each distinct equivalent form of the formula, some with fewer quantifiers.
    pub(super) fn over_forms<T: 'c, S>(
        self,
        formula: Formula,
        search: impl Fn(Formula) -> S + Clone + 'c,
    ) -> Race<'c, T>
    where
        S: FnMut() -> Limited<T> + 'c,
    {
        let mut race = Race::default();
        let forms = Taken::new();
        let substitutes = self.substitutes() && self.graph.is_quantified(formula);
        for reach in [Reach::Quadratic, Reach::Nothing, Reach::Linear]
            .into_iter()
            .filter(|&reach| reach == Reach::Nothing || substitutes)
        {
            let forms = forms.clone();
            let search = search.clone();
            let mut find_form = self.form(formula, reach);
            let start = move || Ok(search(forms.claim(find_form()?)?));
            race.enter(Turns::LINE_UP, lazily(start, |search| search()));
        }
        race
    }

    /// The same for a search that describes a whole set, where linear methods may give one more form.
    pub(super) fn over_set_forms<T: 'c, S>(
        self,
        formula: Formula,
        search: impl Fn(Formula) -> S + Clone + 'c,
    ) -> Race<'c, T>
    where
        S: FnMut() -> Limited<T> + 'c,
    {
        let mut race = self.over_forms(formula, search.clone());
        let techniques = [Technique::Simplify, Technique::Substitution, Technique::Linearisation];
        if techniques.into_iter().all(|technique| self.settings.uses(technique))
            && self.settings.engine != Engine::Lpcad
            && self.graph.occurrences(formula).into_iter().any(|part| is_polyhedral(self.graph, part))
        {
            let mut find_form = self.form(formula, Reach::Polyhedral);
            let graph = self.graph;
            // A form that keeps a quantifier is no better than the others, and must not have such a share.
            let start = move || match find_form()? {
                form if graph.is_quantified(form) => Err(Stop::GaveUp),
                form => Ok(search(form)),
            };
            race.enter(POLYHEDRAL, lazily(start, |search| search()));
        }
        race
    }

    /// Runs `search` under several variable orders.
    pub(super) fn over_orders<T: 'c>(
        self,
        formula: Formula,
        normalise: impl Fn(Vec<Var>) -> Vec<Var> + Clone + 'c,
        search: impl Fn(&[Var]) -> Limited<T> + Clone + 'c,
    ) -> Race<'c, T> {
        let mut race = Race::default();
        let orders = Taken::new();
        for attempt in 0..if self.settings.uses(Technique::Orders) { ORDERS } else { 1 } {
            let orders = orders.clone();
            let search = search.clone();
            let normalise = normalise.clone();
            let start = move || orders.claim(normalise(self.lane_order(formula, attempt)));
            let turns = if attempt == 0 { Turns::LINE_UP } else { FURTHER_ORDER };
            race.enter(turns, lazily(start, move |order| search(order)));
        }
        race
    }

    /// The order for an attempt. Each thread has attempts of its own.
    pub(super) fn lane_order(self, formula: Formula, attempt: usize) -> Vec<Var> {
        self.order(formula, attempt + self.settings.lane * ATTEMPTS_PER_LANE)
    }

    /// The order with the free variables first and each block together, which is all that matters about it.
    pub(super) fn by_blocks(self, formula: Formula, mut order: Vec<Var>) -> Vec<Var> {
        let mut blocks = rustc_hash::FxHashMap::default();
        for occurrence in self.graph.occurrences(formula) {
            if let Node::Exists(vars, _) = self.graph.node(occurrence) {
                blocks.extend(vars.iter().map(|&var| (var, occurrence.index())));
            }
        }
        order.arrange_by_key(|var| blocks.get(var).copied());
        order
    }
}
