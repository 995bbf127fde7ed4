//! The formula graph. Equal formulas are one node, and negation is a mark on the edge.

use super::{Atom, Constraint, RootConstraint};
use crate::algebra::{Poly, PolyId, Sign, Signs, Store, Var};
use crate::budget;
use elsa::{FrozenMap, FrozenVec};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::cell::{Cell, RefCell};
use std::hash::BuildHasher;
use std::ops::Not;

/// Roughly the bytes of a node with its place in the table, without its parts.
const NODE_BYTES: usize = 80;

/// A node of a [`Graph`], or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formula(u32);

impl Formula {
    /// True.
    pub const TRUE: Formula = Formula(0);
    /// False.
    pub const FALSE: Formula = Formula(1);

    /// The place of the node in a table.
    pub fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// Whether this is the negation of its node.
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// The node without negation.
    pub fn positive(self) -> Formula {
        Formula(self.0 & !1)
    }

    /// The negation if `negate` is set.
    pub fn negated_if(self, negate: bool) -> Formula {
        Formula(self.0 ^ u32::from(negate))
    }

    /// The truth, if this is a constant.
    pub fn truth(self) -> Option<bool> {
        match self {
            Formula::TRUE => Some(true),
            Formula::FALSE => Some(false),
            _ => None,
        }
    }
}

impl From<bool> for Formula {
    fn from(truth: bool) -> Formula {
        Formula::FALSE.negated_if(truth)
    }
}

impl Not for Formula {
    type Output = Formula;
    fn not(self) -> Formula {
        self.negated_if(true)
    }
}

/// What a formula is made of.
#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// A leaf. A plain constraint has exactly one sign; the other relations are negations.
    Atom(Atom),
    /// A conjunction; true is the empty one.
    And(Box<[Formula]>),
    /// Some values of the variables satisfy the formula. No enclosing formula binds them too.
    Exists(Box<[Var]>, Formula),
}

/// Formulas, with their polynomials and variables.
///
/// A Boolean variable is a real one that occurs only in the constraint that it is positive.
pub struct Graph {
    store: Store,
    nodes: FrozenVec<Box<Node>>,
    table: RefCell<HashTable<Formula>>,
    is_bool: RefCell<Vec<bool>>,
    pub(super) free_vars: FrozenMap<Formula, Box<[Var]>, FxBuildHasher>,
    edges: Cell<usize>,
    /// For each formula, whether the running walk has met it. All are false between walks.
    pub(super) marks: Cell<Vec<bool>>,
}

impl Default for Graph {
    fn default() -> Graph {
        let graph = Graph {
            store: Store::default(),
            nodes: FrozenVec::new(),
            table: RefCell::default(),
            is_bool: RefCell::default(),
            free_vars: FrozenMap::default(),
            edges: Cell::new(0),
            marks: Cell::default(),
        };
        // The first node is `Formula::TRUE`.
        graph.intern(Node::And([].into()));
        graph
    }
}

impl Graph {
    /// The polynomials.
    pub fn store(&self) -> &Store {
        &self.store
    }

    /// Roughly how many bytes the graph and its store hold.
    pub fn weight(&self) -> usize {
        self.store.weight() + NODE_BYTES * self.nodes.len() + size_of::<Formula>() * self.edges.get() + self.var_count()
    }

    /// A new variable.
    pub fn fresh_var(&self, is_bool: bool) -> Var {
        let mut sorts = self.is_bool.borrow_mut();
        sorts.push(is_bool);
        Var(sorts.len() as u32 - 1)
    }

    /// How many variables there are.
    pub fn var_count(&self) -> usize {
        self.is_bool.borrow().len()
    }

    /// Whether a variable stands for a Boolean.
    pub fn is_bool(&self, var: Var) -> bool {
        self.is_bool.borrow()[var.index()]
    }

    /// The node of a formula, whose negation mark is left to the caller.
    #[inline]
    pub fn node(&self, formula: Formula) -> &Node {
        &self.nodes[formula.index()]
    }

    fn intern(&self, node: Node) -> Formula {
        budget::spend(80);
        let hash = FxBuildHasher.hash_one(&node);
        let mut table = self.table.borrow_mut();
        if let Some(&known) = table.find(hash, |&known| *self.node(known) == node) {
            return known;
        }
        if let Node::And(parts) = &node {
            self.edges.set(self.edges.get() + parts.len());
        }
        let formula = Formula(2 * self.nodes.len() as u32);
        self.nodes.push(Box::new(node));
        table.insert_unique(hash, formula, |&known| FxBuildHasher.hash_one(self.node(known)));
        formula
    }

    /// `poly` has one of these signs.
    pub fn compare(&self, poly: Poly, signs: Signs) -> Formula {
        if poly.is_constant() {
            return signs.contains(poly.leading_sign()).into();
        }
        let signs = if poly.leading_sign() == Sign::Negative { -signs } else { signs };
        self.constrain(self.store.intern(poly), signs)
    }

    /// An interned polynomial has one of these signs.
    pub fn constrain(&self, poly: PolyId, signs: Signs) -> Formula {
        match signs {
            _ if self.store.is_constant(poly) => signs.contains(self.store.poly(poly).leading_sign()).into(),
            Signs::NONE => Formula::FALSE,
            Signs::LT | Signs::EQ | Signs::GT => self.intern(Node::Atom(Atom::Sign(Constraint { poly, signs }))),
            _ => !self.constrain(poly, !signs),
        }
    }

    /// A variable against a root.
    pub fn compare_root(&self, constraint: RootConstraint) -> Formula {
        if self.store.degree(constraint.root.poly, constraint.var) < constraint.root.index {
            return Formula::FALSE;
        }
        self.intern(Node::Atom(Atom::Root(constraint)))
    }

    /// A Boolean variable is true.
    pub fn boolean(&self, var: Var) -> Formula {
        self.compare(Poly::var(var), Signs::GT)
    }

    /// The variable, if the formula is a Boolean one or its negation.
    pub fn as_boolean(&self, formula: Formula) -> Option<Var> {
        self.store.vars(self.as_constraint(formula)?.poly).next().filter(|&var| self.is_bool(var))
    }

    /// The constraint, if the formula is a plain one or its negation.
    pub fn as_constraint(&self, formula: Formula) -> Option<Constraint> {
        match *self.node(formula) {
            Node::Atom(Atom::Sign(constraint)) => Some(if formula.is_negated() { !constraint } else { constraint }),
            _ => None,
        }
    }

    /// The atom, if the formula is one or its negation.
    pub fn as_atom(&self, formula: Formula) -> Option<Atom> {
        if let Node::Atom(atom) = self.node(formula) { Some(*atom) } else { None }
    }

    /// Whether the formula says that a polynomial is zero.
    pub fn is_equation(&self, formula: Formula) -> bool {
        self.as_constraint(formula).is_some_and(|constraint| constraint.signs == Signs::EQ)
    }

    /// The conjunction.
    pub fn and(&self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        self.conjunction(parts.into_iter().collect())
    }

    fn conjunction(&self, mut parts: Vec<Formula>) -> Formula {
        parts.retain(|&part| part != Formula::TRUE);
        budget::spend(20 + 15 * parts.len());
        parts.sort_unstable();
        parts.dedup();
        // Sorting has put false first, and each negation next to its node.
        match parts[..] {
            [Formula::FALSE, ..] => Formula::FALSE,
            [only] => only,
            _ if parts.windows(2).any(|pair| pair[0] == !pair[1]) => Formula::FALSE,
            _ => self.intern(Node::And(parts.into())),
        }
    }

    /// The disjunction.
    pub fn or(&self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        !self.and(parts.into_iter().map(Not::not))
    }

    /// `then` where `condition` holds, and `otherwise` elsewhere.
    pub fn ite(&self, condition: Formula, then: Formula, otherwise: Formula) -> Formula {
        if then == otherwise { then } else { self.and([self.or([!condition, then]), self.or([condition, otherwise])]) }
    }

    /// The equivalence.
    pub fn iff(&self, a: Formula, b: Formula) -> Formula {
        self.ite(a, b, !b)
    }

    /// Some values of `vars` satisfy `body`.
    pub fn exists(&self, vars: &[Var], body: Formula) -> Formula {
        if vars.is_empty() || body.truth().is_some() {
            return body;
        }
        match self.node(body) {
            Node::Exists(inner, core) if !body.is_negated() => {
                self.intern(Node::Exists([vars, inner].concat().into(), *core))
            }
            _ => self.intern(Node::Exists(vars.into(), body)),
        }
    }
}
