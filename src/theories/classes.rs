//! Which ground terms are equal: those that a model's true equations join, closed under congruence.
//!
//! Terms whose values only happen to agree stay apart. The classes guide matching, and decide nothing.

use crate::algebra::Signs;
use crate::budget::{self, Limited};
use crate::term::{Evaluator, Features, Interpretation, Op, Term};
use rustc_hash::FxHashMap;

/// A class, by the place of its oldest term.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Class(usize);

/// The classes of some terms.
pub struct Classes<'t> {
    places: FxHashMap<&'t Term, usize>,
    /// A forest with a tree for each class.
    parents: Vec<usize>,
    /// The compound terms, by age, without any that is congruent to an older one.
    distinct: Vec<&'t Term>,
    members: FxHashMap<Class, Vec<&'t Term>>,
}

impl<'t> Classes<'t> {
    /// The classes of terms that come by age, and have all their parts among them.
    pub fn new(ground: &'t [Term], model: &Interpretation) -> Limited<Classes<'t>> {
        let mut classes = Classes {
            places: ground.iter().zip(0..).collect(),
            parents: (0..ground.len()).collect(),
            distinct: Vec::new(),
            members: FxHashMap::default(),
        };
        let mut evaluator = Evaluator::new(model);
        for term in ground.iter().filter(|term| !term.has(Features::QUANTIFIER)) {
            if let (Op::Compare(Signs::EQ), [left, right]) = (term.op(), term.args())
                && budget::attempt(u64::MAX, || evaluator.truth(term))? == Some(true)
            {
                classes.join(left, right);
            }
        }
        while classes.join_congruent(ground)? {}
        for term in classes.distinct.clone() {
            if let Some(class) = classes.of(term) {
                classes.members.entry(class).or_default().push(term);
            }
        }
        Ok(classes)
    }

    /// The class of a term, if it is one of these.
    pub fn of(&self, term: &Term) -> Option<Class> {
        let mut place = *self.places.get(term)?;
        while self.parents[place] != place {
            budget::spend(2);
            place = self.parents[place];
        }
        Some(Class(place))
    }

    /// The compound terms, of which no two are congruent.
    pub fn distinct(&self) -> &[&'t Term] {
        &self.distinct
    }

    /// Those of them that are equal to a term.
    pub fn equal_to(&self, term: &Term) -> &[&'t Term] {
        self.of(term).and_then(|class| self.members.get(&class)).map_or(&[], Vec::as_slice)
    }

    /// Tells whether the terms were apart.
    fn join(&mut self, left: &Term, right: &Term) -> bool {
        let (Some(Class(left)), Some(Class(right))) = (self.of(left), self.of(right)) else { return false };
        self.parents[left.max(right)] = left.min(right);
        left != right
    }

    /// One pass over the terms. Tells whether it joined any.
    fn join_congruent(&mut self, ground: &'t [Term]) -> Limited<bool> {
        let mut oldest = FxHashMap::<(&Op, Vec<Option<Class>>), &Term>::default();
        let mut has_joined = false;
        self.distinct.clear();
        for term in ground.iter().filter(|term| term.name().is_none()) {
            budget::step(200)?;
            let arguments = term.args().iter().map(|arg| self.of(arg)).collect();
            let first = *oldest.entry((term.op(), arguments)).or_insert(term);
            if first == term {
                self.distinct.push(term);
            } else {
                has_joined |= self.join(first, term);
            }
        }
        Ok(has_joined)
    }
}
