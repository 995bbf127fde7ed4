//! Formulas. Equal ones are stored once, so that a proof's formula is the script's exactly if they are built alike.

use super::{Meaning, PolyId, Polys};
use crate::algebra::{Fraction, Poly, Signs, Var};
use crate::fault::{Checked, require};
use crate::text::DEPTH_LIMIT;
use num_bigint::Sign;
use std::collections::HashMap;
use std::ops::Not;
use std::rc::Rc;

/// A node, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formula(u32);

impl Formula {
    /// The empty conjunction.
    pub const TRUE: Formula = Formula(0);
    /// Its negation.
    pub const FALSE: Formula = Formula(1);

    /// Whether this is the negation of its node.
    pub fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }

    /// The formula that is true where this one has the value `truth`.
    pub fn being(self, truth: bool) -> Formula {
        Formula(self.0 ^ u32::from(!truth))
    }

    /// The place in a table of formulas and their negations.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Formula {
    type Output = Formula;
    fn not(self) -> Formula {
        self.being(false)
    }
}

/// What a formula is made of.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    /// A polynomial that is not constant has this one sign.
    Atom(PolyId, Signs),
    /// All parts hold.
    And(Rc<[Formula]>),
    /// Some values of these variables satisfy the body, which binds none of them.
    Exists(Rc<[Var]>, Formula),
}

struct Entry {
    node: Node,
    depth: usize,
    /// The variables of the kind [`Meaning::Bound`] or [`Meaning::Pending`] that are free in it, ascending.
    open: Vec<Var>,
    /// The variables that it binds anywhere, ascending.
    binds: Vec<Var>,
}

/// All variables, polynomials and formulas.
pub struct Graph {
    /// The polynomials.
    pub polys: Polys,
    pub(super) meanings: Vec<Rc<Meaning>>,
    pub(super) vars: HashMap<Rc<Meaning>, Var>,
    entries: Vec<Entry>,
    formulas: HashMap<Node, Formula>,
    free: HashMap<Formula, Rc<[Var]>>,
}

impl Default for Graph {
    fn default() -> Graph {
        let truth = Node::And([].into());
        Graph {
            polys: Polys::default(),
            meanings: Vec::new(),
            vars: HashMap::new(),
            entries: vec![Entry { node: truth.clone(), depth: 0, open: Vec::new(), binds: Vec::new() }],
            formulas: HashMap::from([(truth, Formula::TRUE)]),
            free: HashMap::new(),
        }
    }
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}

impl Graph {
    fn entry(&self, formula: Formula) -> &Entry {
        &self.entries[formula.index() / 2]
    }

    /// The node of a formula, without its negation.
    pub fn node(&self, formula: Formula) -> &Node {
        &self.entry(formula).node
    }

    /// The polynomial of an atom or its negation, with the signs that make that true.
    pub fn constraint(&self, formula: Formula) -> Option<(PolyId, Signs)> {
        let &Node::Atom(poly, signs) = self.node(formula) else { return None };
        Some((poly, if formula.is_negated() { !signs } else { signs }))
    }

    /// The variables for quantifiers that are free in a formula.
    pub fn open_vars(&self, formula: Formula) -> &[Var] {
        &self.entry(formula).open
    }

    /// All variables that are free in a formula, ascending.
    pub fn free_vars(&mut self, formula: Formula) -> Rc<[Var]> {
        if let Some(known) = self.free.get(&formula) {
            return known.clone();
        }
        let vars: Rc<[Var]> = match self.node(formula).clone() {
            Node::Atom(poly, _) => self.polys.vars(poly).into(),
            Node::And(parts) => sorted(parts.iter().flat_map(|&part| self.free_vars(part).to_vec())).into(),
            Node::Exists(vars, body) => {
                self.free_vars(body).iter().copied().filter(|var| !vars.contains(var)).collect()
            }
        };
        self.free.insert(formula, vars.clone());
        vars
    }

    /// The variables that a formula binds anywhere.
    pub fn binds(&self, formula: Formula) -> &[Var] {
        &self.entry(formula).binds
    }

    fn intern(&mut self, node: Node) -> Checked<Formula> {
        if let Some(&known) = self.formulas.get(&node) {
            return Ok(known);
        }
        let (own, bound, parts): (&[Var], &[Var], &[Formula]) = match &node {
            Node::Atom(poly, _) => (self.polys.vars(*poly), &[], &[]),
            Node::And(parts) => (&[], &[], parts),
            Node::Exists(vars, body) => (&[], vars, std::slice::from_ref(body)),
        };
        let depth = 1 + parts.iter().map(|&part| self.entry(part).depth).max().unwrap_or(0);
        require(depth <= DEPTH_LIMIT, "a formula is nested past the limit")?;
        let inherited = parts.iter().flat_map(|&part| self.open_vars(part)).filter(|var| !bound.contains(var));
        let open = sorted(own.iter().filter(|&&var| self.is_open(var)).chain(inherited).copied());
        let binds = sorted(parts.iter().flat_map(|&part| self.binds(part)).chain(bound).copied());
        let formula = Formula(2 * self.entries.len() as u32);
        self.formulas.insert(node.clone(), formula);
        self.entries.push(Entry { node, depth, open, binds });
        Ok(formula)
    }

    /// That a polynomial has one of some signs, which are neither none nor all.
    pub fn compare(&mut self, poly: Poly, signs: Signs) -> Checked<Formula> {
        if let Some(value) = poly.as_constant() {
            return Ok(Formula::TRUE.being(signs.contains(value.sign())));
        }
        let signs = if poly.leading_sign() == Sign::Minus { -signs } else { signs };
        let poly = self.polys.intern(poly);
        let is_single = matches!(signs, Signs::LT | Signs::EQ | Signs::GT);
        Ok(self.intern(Node::Atom(poly, if is_single { signs } else { !signs }))?.being(is_single))
    }

    /// The conjunction.
    pub fn and(&mut self, parts: impl IntoIterator<Item = Formula>) -> Checked<Formula> {
        let parts = sorted(parts.into_iter().filter(|&part| part != Formula::TRUE));
        if parts.contains(&Formula::FALSE) || parts.windows(2).any(|pair| pair[0] == !pair[1]) {
            return Ok(Formula::FALSE);
        }
        if let [only] = parts[..] { Ok(only) } else { self.intern(Node::And(parts.into())) }
    }

    /// The disjunction.
    pub fn or(&mut self, parts: impl IntoIterator<Item = Formula>) -> Checked<Formula> {
        Ok(!self.and(parts.into_iter().map(Not::not))?)
    }

    /// `then` where the condition holds, and `otherwise` elsewhere.
    pub fn ite(&mut self, condition: Formula, then: Formula, otherwise: Formula) -> Checked<Formula> {
        if then == otherwise {
            return Ok(then);
        }
        let parts = [self.or([!condition, then])?, self.or([condition, otherwise])?];
        self.and(parts)
    }

    /// That some values of the variables satisfy the body.
    pub fn exists(&mut self, vars: &[Var], body: Formula) -> Checked<Formula> {
        require(vars.iter().all(|&var| self.is_open(var)), "a quantifier binds a variable with a fixed meaning")?;
        require(vars.iter().all(|var| !self.binds(body).contains(var)), "a variable is bound twice")?;
        match self.node(body).clone() {
            _ if vars.is_empty() || body == Formula::TRUE || body == Formula::FALSE => Ok(body),
            Node::Exists(inner, core) if !body.is_negated() => self.exists(&[vars, &inner].concat(), core),
            _ => self.intern(Node::Exists(sorted(vars.iter().copied()).into(), body)),
        }
    }

    /// The formula with values in the places of open variables that it does not bind, one after the other.
    pub fn substitute(&mut self, formula: Formula, values: &[(Var, Fraction)]) -> Checked<Formula> {
        let is_captured =
            |value: &Fraction| value.numerator().vars().iter().any(|var| self.binds(formula).contains(var));
        require(!values.iter().any(|(_, value)| is_captured(value)), "a quantifier would capture a variable")?;
        self.rebuild(formula, values, &mut HashMap::new())
    }

    fn rebuild(
        &mut self,
        formula: Formula,
        values: &[(Var, Fraction)],
        done: &mut HashMap<Formula, Formula>,
    ) -> Checked<Formula> {
        if values.iter().all(|(var, _)| !self.open_vars(formula).contains(var)) {
            return Ok(formula);
        }
        if let Some(&known) = done.get(&formula) {
            return Ok(known);
        }
        let rebuilt = match self.node(formula).clone() {
            Node::Atom(poly, signs) => {
                let mut poly = self.polys.get(poly).clone();
                for (var, value) in values {
                    poly = value.put_into(&poly, *var)?;
                }
                self.compare(poly, signs)?
            }
            Node::And(parts) => {
                let parts = parts.iter().map(|&part| self.rebuild(part, values, done)).collect::<Checked<Vec<_>>>()?;
                self.and(parts)?
            }
            Node::Exists(vars, body) => {
                let body = self.rebuild(body, values, done)?;
                self.exists(&vars, body)?
            }
        };
        let rebuilt = rebuilt.being(!formula.is_negated());
        done.insert(formula, rebuilt);
        Ok(rebuilt)
    }
}
