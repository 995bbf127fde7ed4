//! Lemmas that later searches can start from. They are theorems, so they hold in every scope.

use crate::algebra::Var;
use crate::formula::{Formula, Graph};
use std::cell::RefCell;
use std::collections::VecDeque;

/// How many lemmas are kept.
const CAPACITY: usize = 256;

struct Lemma {
    literals: Box<[Formula]>,
    /// The first so many literals are the negated constraints that were in conflict.
    core_size: usize,
}

/// The latest lemmas, by the query that learned them.
#[derive(Default)]
pub struct Lemmas {
    earlier: RefCell<VecDeque<Lemma>>,
    current: RefCell<VecDeque<Lemma>>,
}

impl Lemmas {
    pub(super) fn record(&self, literals: &[Formula], core_size: usize) {
        let mut current = self.current.borrow_mut();
        current.truncate(CAPACITY - 1);
        current.push_front(Lemma { literals: literals.into(), core_size });
    }

    /// Offers the lemmas so far to later searches. Within a query they are not shared, because one
    /// variable order's cells are a burden to another.
    pub fn publish(&self) {
        let mut earlier = self.earlier.borrow_mut();
        let mut current = self.current.take();
        current.append(&mut earlier);
        current.truncate(CAPACITY);
        *earlier = current;
    }

    /// The lemmas about known constraints and variables.
    pub(super) fn about(
        &self,
        is_known: impl Fn(Formula) -> bool,
        has_var: impl Fn(Var) -> bool,
        graph: &Graph,
    ) -> Vec<Box<[Formula]>> {
        let applies = |lemma: &&Lemma| {
            lemma.literals[..lemma.core_size].iter().all(|&literal| is_known(literal))
                && lemma.literals.iter().flat_map(|&literal| graph.free_vars(literal)).all(|&var| has_var(var))
        };
        self.earlier.borrow().iter().filter(applies).map(|lemma| lemma.literals.clone()).collect()
    }
}
