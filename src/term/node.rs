//! Immutable terms that share their subterms.

use super::measure::{Features, Size};
use super::{Function, Sort};
use crate::algebra::{Rational, Signs};
use smallvec::SmallVec;
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// What a term does with its arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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
    /// Condition, then, else; of any sort.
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
    /// The real root of this degree, which is at least 2. Of two roots it is the one that is not negative.
    Radical(u32),
    /// SMT-LIB's `div`: the whole number of times that the second argument goes into the first,
    /// leaving a remainder that is not negative.
    Quotient,
    /// A function, applied.
    Apply(Function),
    /// The symbols that it binds, and then the body. No other term binds those symbols.
    Exists,
    /// The symbol that it binds, and a polynomial in it: this real root, from 1, with multiplicity.
    Root(u32),
    /// Likewise, but each root counts once, and the coefficients are numbers.
    DistinctRoot(u32),
}

impl Op {
    /// Whether all arguments but the last are symbols that it binds.
    pub fn binds(&self) -> bool {
        matches!(self, Op::Exists | Op::Root(_) | Op::DistinctRoot(_))
    }

    fn sort(&self, args: &[Term]) -> Sort {
        let joined = |terms: &[Term]| terms.iter().map(Term::sort).reduce(Sort::joined).unwrap_or(Sort::Real);
        match self {
            Op::Symbol(_, sort) => *sort,
            Op::Apply(function) => function.result(),
            Op::Not | Op::And | Op::Or | Op::Iff | Op::Compare(_) | Op::Exists => Sort::Bool,
            Op::Ite => joined(&args[1..]),
            Op::Add | Op::Neg | Op::Mul | Op::Pow(_) => joined(args),
            Op::Quotient => Sort::Int,
            Op::Number(_) | Op::Div | Op::Radical(_) | Op::Root(_) | Op::DistinctRoot(_) => Sort::Real,
        }
    }
}

struct Node {
    /// Greater than that of every subterm.
    id: u64,
    op: Op,
    args: Box<[Term]>,
    sort: Sort,
    size: Size,
    features: Features,
}

/// A term of any sort. Terms are equal only if one is a clone of the other.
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
        if let (Op::Apply(Function::Power), [base, exponent]) = (&op, &*args)
            && let Some(power) = exponent.as_number().and_then(|exponent| base.power(exponent))
        {
            return power;
        }
        let size = Size::of(&op, &args);
        let sort = op.sort(&args);
        match fold(&op, &args, size) {
            Some(value) => Term::number_of(sort, value),
            None => Term::build(op, args, sort, size),
        }
    }

    fn build(op: Op, args: Box<[Term]>, sort: Sort, size: Size) -> Term {
        let features = Features::of(&op, &args);
        Term(Arc::new(Node { id: NEXT_ID.fetch_add(1, Ordering::Relaxed), op, args, sort, size, features }))
    }

    /// A real number.
    pub fn number(value: impl Into<Rational>) -> Term {
        Term::number_of(Sort::Real, value.into())
    }

    /// A number of a numeric sort.
    pub fn number_of(sort: Sort, value: Rational) -> Term {
        let op = Op::Number(value);
        let size = Size::of(&op, &[]);
        Term::build(op, Box::default(), sort, size)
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

    /// What occurs in the term.
    pub fn features(&self) -> Features {
        self.0.features
    }

    /// Whether the term has any of these features.
    pub fn has(&self, features: Features) -> bool {
        self.0.features.intersects(features)
    }

    /// An upper bound on the degree.
    pub fn degree(&self) -> u32 {
        self.0.size.degree
    }

    pub(super) fn size(&self) -> Size {
        self.0.size
    }

    /// Whether the term is a polynomial in its symbols.
    pub fn is_polynomial(&self) -> bool {
        !self.has(Features::NOT_POLYNOMIAL)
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
    pub fn operands(&self) -> SmallVec<[&Term; 8]> {
        let mut operands = SmallVec::new();
        let mut outer: SmallVec<[_; 8]> = SmallVec::new();
        let mut args = self.args().iter();
        loop {
            match args.next() {
                Some(arg) if !arg.is_shared() && arg.op() == self.op() => {
                    outer.push(std::mem::replace(&mut args, arg.args().iter()));
                }
                Some(arg) => operands.push(arg),
                None => match outer.pop() {
                    Some(rest) => args = rest,
                    None => return operands,
                },
            }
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
        Op::Quotient => {
            let (dividend, divisor) = numbers.next().zip(numbers.next()).filter(|(_, divisor)| !divisor.is_zero())?;
            let times = Rational::from((dividend / &divisor.abs()).floor());
            Some(if *divisor < Rational::ZERO { -&times } else { times })
        }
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
