//! Immutable terms that share their subterms.

use crate::algebra::{Rational, Signs};
use crate::budget::{self, Limited};
use rustc_hash::{FxHashMap, FxHashSet};
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// The sort of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// Truth values.
    Bool,
    /// Real numbers.
    Real,
}

/// What a term does with its arguments.
#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    /// A number.
    Number(Rational),
    /// A constant or a bound variable. Two symbols differ even if their names are equal.
    Symbol(Box<str>, Sort),
    /// Negation.
    Not,
    /// Conjunction; true is the empty one.
    And,
    /// Disjunction; false is the empty one.
    Or,
    /// Equivalence of two formulas.
    Iff,
    /// Condition, then, else; of either sort.
    Ite,
    /// The first argument minus the second has one of these signs.
    Compare(Signs),
    /// Sum.
    Add,
    /// Unary minus.
    Neg,
    /// Product.
    Mul,
    /// Quotient of two terms.
    Div,
    /// Power.
    Pow(u32),
    /// The symbols that it binds, and then the body. No other term binds those symbols.
    Exists,
    /// The symbol that it binds, and a polynomial: this real root, from 1, with multiplicity.
    Root(u32),
}

struct Node {
    /// Greater than that of every subterm.
    id: u64,
    op: Op,
    args: Box<[Term]>,
    sort: Sort,
    size: Size,
    is_polynomial: bool,
}

/// Upper bounds on the polynomials that a term expands to.
#[derive(Clone, Copy, Default)]
struct Size {
    degree: u32,
    bits: u32,
}

/// A term of either sort. Terms are equal only if one is a clone of the other.
#[derive(Clone)]
pub struct Term(Arc<Node>);

static NEXT_ID: AtomicU64 = AtomicU64::new(0);

/// Constants are folded up to this size; beyond it, the work belongs under a time limit.
const FOLDED_BITS: u32 = 1 << 14;

impl Term {
    /// The greatest degree of a term.
    pub const DEGREE_LIMIT: u32 = 10_000;
    /// The most decimal digits of a number that a term holds or expands to.
    pub const DIGIT_LIMIT: u32 = 1_000_000;

    /// A term whose arguments have the sorts that `op` needs.
    pub fn new(op: Op, args: impl Into<Box<[Term]>>) -> Term {
        let args = args.into();
        let size = Size::of(&op, &args);
        if let Some(value) = fold(&op, &args, size) {
            return Term::number(value);
        }
        let sort = match op {
            Op::Symbol(_, sort) => sort,
            Op::Ite => args[1].sort(),
            Op::Not | Op::And | Op::Or | Op::Iff | Op::Compare(_) | Op::Exists => Sort::Bool,
            Op::Number(_) | Op::Add | Op::Neg | Op::Mul | Op::Div | Op::Pow(_) | Op::Root(_) => Sort::Real,
        };
        let is_polynomial = args.iter().all(Term::is_polynomial)
            && match op {
                Op::Ite | Op::Root(_) => false,
                Op::Div => args[1].as_number().is_some_and(|divisor| !divisor.is_zero()),
                _ => true,
            };
        Term(Arc::new(Node { id: NEXT_ID.fetch_add(1, Ordering::Relaxed), op, args, sort, size, is_polynomial }))
    }

    /// A number.
    pub fn number(value: impl Into<Rational>) -> Term {
        Term::new(Op::Number(value.into()), [])
    }

    /// True or false.
    pub fn truth(truth: bool) -> Term {
        Term::new(if truth { Op::And } else { Op::Or }, [])
    }

    /// A new symbol.
    pub fn symbol(name: &str, sort: Sort) -> Term {
        Term::new(Op::Symbol(name.into(), sort), [])
    }

    /// The negation of a formula.
    pub fn negated(self) -> Term {
        Term::new(Op::Not, [self])
    }

    /// `left - right` has one of these signs.
    pub fn compare(left: &Term, signs: Signs, right: &Term) -> Term {
        Term::new(Op::Compare(signs), [left.clone(), right.clone()])
    }

    /// A quantifier or a root over symbols that may occur elsewhere too.
    pub fn binding(op: Op, symbols: &[Term], body: &Term) -> Limited<Term> {
        let mut args: Vec<Term> = symbols.iter().map(Term::twin).collect();
        args.push(body.substitute(symbols, &args)?);
        Ok(Term::new(op, args))
    }

    fn twin(&self) -> Term {
        Term::new(self.op().clone(), self.args())
    }

    /// What the term does.
    pub fn op(&self) -> &Op {
        &self.0.op
    }

    /// The arguments.
    pub fn args(&self) -> &[Term] {
        &self.0.args
    }

    /// The sort.
    pub fn sort(&self) -> Sort {
        self.0.sort
    }

    /// A number that no other term has. Older terms have smaller ones.
    pub fn id(&self) -> u64 {
        self.0.id
    }

    /// Whether something else holds this term too, so that results about it are worth keeping.
    pub fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }

    /// Whether the term has no `ite`, no root, and no division but by a number other than zero.
    pub fn is_polynomial(&self) -> bool {
        self.0.is_polynomial
    }

    /// The value, if the term is a number.
    pub fn as_number(&self) -> Option<&Rational> {
        if let Op::Number(value) = self.op() { Some(value) } else { None }
    }

    /// The name, if the term is a symbol.
    pub fn name(&self) -> Option<&str> {
        if let Op::Symbol(name, _) = self.op() { Some(name) } else { None }
    }

    /// Which limit on its size the term passes, if any.
    pub fn excess(&self) -> Option<String> {
        if self.0.size.degree > Term::DEGREE_LIMIT {
            return Some(format!("the degree is past the limit of {}", Term::DEGREE_LIMIT));
        }
        let digits = f64::from(self.0.size.bits) * std::f64::consts::LOG10_2;
        (digits > f64::from(Term::DIGIT_LIMIT + 1))
            .then(|| format!("a number is past the limit of {} digits", Term::DIGIT_LIMIT))
    }

    /// The arguments of nested uses of this term's operator, as far as they are not shared.
    pub fn operands(&self) -> Vec<&Term> {
        let (mut operands, mut pending) = (Vec::new(), vec![self]);
        while let Some(term) = pending.pop() {
            if std::ptr::eq(term, self) || (term.op() == self.op() && !term.is_shared()) {
                pending.extend(term.args().iter().rev());
            } else {
                operands.push(term);
            }
        }
        operands
    }

    /// The symbols that occur in the term and are not bound there.
    pub fn free_symbols(&self) -> Vec<Term> {
        let (mut symbols, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![self]);
        while let Some(term) = pending.pop() {
            match (term.op(), term.args()) {
                _ if !seen.insert(term.id()) => {}
                (Op::Symbol(..), _) => symbols.push(term.clone()),
                (Op::Exists | Op::Root(_), [bound @ .., body]) => {
                    seen.extend(bound.iter().map(Term::id));
                    pending.push(body);
                }
                (_, args) => pending.extend(args),
            }
        }
        symbols
    }

    /// The term with `values` in the place of `symbols`.
    pub fn substitute(&self, symbols: &[Term], values: &[Term]) -> Limited<Term> {
        let mut done = symbols.iter().map(Term::id).zip(values.iter().cloned()).collect();
        self.substitute_from(symbols.iter().map(Term::id).min().unwrap_or(u64::MAX), &mut done)
    }

    fn substitute_from(&self, oldest: u64, done: &mut FxHashMap<u64, Term>) -> Limited<Term> {
        budget::step(100)?;
        if let Some(known) = done.get(&self.id()) {
            return Ok(known.clone());
        }
        if self.id() < oldest || self.args().is_empty() {
            return Ok(self.clone());
        }
        let mut oldest = oldest;
        if let (Op::Exists | Op::Root(_), [bound @ .., _]) = (self.op(), self.args()) {
            done.extend(bound.iter().map(|symbol| (symbol.id(), symbol.twin())));
            oldest = bound.iter().map(Term::id).fold(oldest, u64::min);
        }
        let args = self.args().iter().map(|arg| budget::deep(|| arg.substitute_from(oldest, done)));
        let args = args.collect::<Limited<Vec<Term>>>()?;
        let result = if args == self.args() { self.clone() } else { Term::new(self.op().clone(), args) };
        done.insert(self.id(), result.clone());
        Ok(result)
    }
}

impl Size {
    fn of(op: &Op, args: &[Term]) -> Size {
        let combine = |join: fn(u32, u32) -> u32| {
            args.iter()
                .map(|arg| arg.0.size)
                .fold(Size::default(), |a, b| Size { degree: join(a.degree, b.degree), bits: join(a.bits, b.bits) })
        };
        let Size { degree, bits } = combine(u32::max);
        match op {
            Op::Number(value) => {
                Size { degree: 0, bits: value.bits().saturating_sub(1).try_into().unwrap_or(u32::MAX) }
            }
            Op::Symbol(..) => Size { degree: 1, bits: 0 },
            Op::Add => Size { degree, bits: bits.saturating_add(1) },
            Op::Mul => combine(u32::saturating_add),
            Op::Div => Size { degree, ..combine(u32::saturating_add) },
            Op::Pow(exponent) => {
                Size { degree: degree.saturating_mul(*exponent), bits: bits.saturating_mul(*exponent) }
            }
            _ => Size { degree, bits },
        }
    }
}

fn fold(op: &Op, args: &[Term], size: Size) -> Option<Rational> {
    if size.bits > FOLDED_BITS || args.iter().any(|arg| arg.as_number().is_none()) {
        return None;
    }
    let mut numbers = args.iter().filter_map(Term::as_number);
    match op {
        Op::Add => Some(numbers.fold(Rational::ZERO, |sum, number| &sum + number)),
        Op::Mul => Some(numbers.fold(Rational::ONE, |product, number| &product * number)),
        Op::Neg => numbers.next().map(std::ops::Neg::neg),
        Op::Pow(exponent) => Some(numbers.next()?.pow(*exponent)),
        Op::Div => numbers.next().zip(numbers.next()).filter(|(_, divisor)| !divisor.is_zero()).map(|(a, b)| a / b),
        _ => None,
    }
}

/// Frees deep terms without recursion.
impl Drop for Node {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.args).into_vec();
        while let Some(Term(shared)) = pending.pop() {
            if let Some(mut node) = Arc::into_inner(shared) {
                pending.extend(std::mem::take(&mut node.args));
            }
        }
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.id() == other.id()
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.id());
    }
}
