//! The functions of the Core, Reals and Ints theories, and those that tools expect beside them.

use super::fault::{Fault, Outcome};
use crate::algebra::{Rational, Signs};
use crate::term::{Function, Op, Sort, Term};
use std::ops::RangeInclusive;

/// The sorts of a function's arguments.
#[derive(Clone, Copy)]
enum Takes {
    Truths,
    Numbers,
    /// Any one sort.
    Alike,
    /// A condition, and two of any one sort.
    Choice,
}

/// A function.
pub struct Builtin {
    /// Its name.
    pub name: &'static str,
    arity: RangeInclusive<usize>,
    takes: Takes,
    /// Its meaning, or which limit that passes.
    build: fn(Vec<Term>) -> Result<Term, String>,
}

const fn row(
    name: &'static str,
    arity: RangeInclusive<usize>,
    takes: Takes,
    build: fn(Vec<Term>) -> Result<Term, String>,
) -> Builtin {
    Builtin { name, arity, takes, build }
}

const MANY: usize = usize::MAX;
/// The most arguments of `distinct`, which compares every pair.
const DISTINCT_LIMIT: usize = 2000;

/// The functions of every script about reals, whose names it cannot declare.
const STANDARD: &[Builtin] = &[
    row("*", 1..=MANY, Takes::Numbers, |args| Ok(combined(Op::Mul, args))),
    row("+", 1..=MANY, Takes::Numbers, |args| Ok(combined(Op::Add, args))),
    row("-", 1..=MANY, Takes::Numbers, |args| Ok(difference(args))),
    row("/", 2..=MANY, Takes::Numbers, |args| Ok(folded(args, |a, b| Term::new(Op::Div, [a, b])))),
    row("and", 0..=MANY, Takes::Truths, |args| Ok(combined(Op::And, args))),
    row("or", 0..=MANY, Takes::Truths, |args| Ok(combined(Op::Or, args))),
    row("not", 1..=1, Takes::Truths, |args| Ok(Term::new(Op::Not, args))),
    row("=", 2..=MANY, Takes::Alike, |args| Ok(chain(&args, Term::equals))),
    row("<", 2..=MANY, Takes::Numbers, |args| Ok(chain(&args, |a, b| Term::compare(a, Signs::LT, b)))),
    row("<=", 2..=MANY, Takes::Numbers, |args| Ok(chain(&args, |a, b| Term::compare(a, Signs::LE, b)))),
    row(">", 2..=MANY, Takes::Numbers, |args| Ok(chain(&args, |a, b| Term::compare(a, Signs::GT, b)))),
    row(">=", 2..=MANY, Takes::Numbers, |args| Ok(chain(&args, |a, b| Term::compare(a, Signs::GE, b)))),
    row("=>", 2..=MANY, Takes::Truths, |args| Ok(implication(args))),
    row("xor", 2..=MANY, Takes::Truths, |args| Ok(folded(args, |a, b| a.equals(&b).negated()))),
    row("distinct", 1..=MANY, Takes::Alike, distinct),
    row("ite", 3..=3, Takes::Choice, |args| Ok(Term::new(Op::Ite, args))),
    row("true", 0..=0, Takes::Truths, |_| Ok(Term::truth(true))),
    row("false", 0..=0, Takes::Truths, |_| Ok(Term::truth(false))),
];

/// The others. A script's own name wins over these.
const EXTENSIONS: &[Builtin] = &[
    row("^", 2..=2, Takes::Numbers, power),
    row("sqrt", 1..=1, Takes::Numbers, |args| Ok(Term::new(Op::Radical(2), args))),
    row("if", 3..=3, Takes::Choice, |args| Ok(Term::new(Op::Ite, args))),
    row("implies", 2..=MANY, Takes::Truths, |args| Ok(implication(args))),
    row("equiv", 2..=MANY, Takes::Truths, |args| Ok(chain(&args, Term::equals))),
    row("iff", 2..=MANY, Takes::Truths, |args| Ok(chain(&args, Term::equals))),
    row("abs", 1..=1, Takes::Numbers, |args| Ok(extreme(Signs::GE, args[0].clone(), difference(args)))),
    row("max", 1..=MANY, Takes::Numbers, |args| Ok(folded(args, |a, b| extreme(Signs::GE, a, b)))),
    row("min", 1..=MANY, Takes::Numbers, |args| Ok(folded(args, |a, b| extreme(Signs::LE, a, b)))),
    row("to_real", 1..=1, Takes::Numbers, |args| Ok(args[0].clone().coerced(Sort::Real))),
    row("to_int", 1..=1, Takes::Numbers, |args| Ok(args[0].clone().floor())),
    row("is_int", 1..=1, Takes::Numbers, |args| Ok(args[0].equals(&args[0].clone().floor()))),
    row("div", 2..=MANY, Takes::Numbers, |args| Ok(folded(args, |a, b| Term::new(Op::Quotient, [whole(a), whole(b)])))),
    row("mod", 2..=2, Takes::Numbers, |args| Ok(folded(args, |a, b| whole(a).remainder(&whole(b))))),
    row("rem", 2..=2, Takes::Numbers, |args| Ok(folded(args, signed_remainder))),
];

/// Real functions and constants of other theories.
const TRANSCENDENTAL: &str = "sin cos tan sec csc cot asin acos atan atan2 arcsin arccos arctan sinh cosh tanh asinh acosh atanh \
                              exp log pi euler real.pi";
/// Other names of other theories, and the starts of more.
const FOREIGN: &str =
    "select store nil insert head tail concat bv2nat bv2int ubv_to_int sbv_to_int fp RNE RNA RTP RTN RTZ";
const FOREIGN_PREFIXES: [&str; 9] = ["roundNearest", "roundToward", "set.", "bag.", "bv", "fp.", "str.", "re.", "seq."];

/// Whether a script may not declare this name.
pub fn is_reserved(name: &str) -> bool {
    STANDARD.iter().any(|builtin| builtin.name == name)
}

/// All functions.
pub fn all() -> impl Iterator<Item = &'static Builtin> {
    STANDARD.iter().chain(EXTENSIONS)
}

/// The function of this name.
pub fn find(name: &str) -> Option<&'static Builtin> {
    all().find(|builtin| builtin.name == name)
}

/// The function of another theory that has this name.
pub fn foreign(name: &str) -> Option<Function> {
    let is_among = |names: &str| names.split_whitespace().any(|known| known == name);
    if is_among(TRANSCENDENTAL) {
        return Some(Function::Foreign(name.into(), Sort::Real));
    }
    let is_foreign = is_among(FOREIGN) || FOREIGN_PREFIXES.iter().any(|prefix| name.starts_with(prefix));
    is_foreign.then(|| Function::Foreign(name.into(), Sort::Foreign))
}

/// The fault of an argument of the wrong sort.
pub fn wrong_sort(offset: usize, name: &str, place: usize, found: Sort, expected: Sort) -> Fault {
    Fault::new(offset, format!("argument {} of '{name}' is {found}, not {expected}", place + 1))
}

impl Builtin {
    /// The term for a use of the function at `offset`.
    pub fn apply(&self, offset: usize, mut args: Vec<Term>) -> Outcome<Term> {
        let Builtin { name, arity, takes, build } = self;
        if !arity.contains(&args.len()) {
            let least = if *arity.end() == MANY { "at least " } else { "" };
            return Err(Fault::new(
                offset,
                format!("'{name}' takes {least}{} arguments, not {}", arity.start(), args.len()),
            ));
        }
        let common = |terms: &[Term]| match terms.iter().map(Term::sort).find(|&sort| sort != Sort::Foreign) {
            Some(sort) if !sort.is_numeric() => sort,
            _ => Sort::Real,
        };
        let (first, others) = match takes {
            Takes::Truths => (Sort::Bool, Sort::Bool),
            Takes::Numbers => (Sort::Real, Sort::Real),
            Takes::Alike => (common(&args), common(&args)),
            Takes::Choice => (Sort::Bool, common(&args[1..])),
        };
        for (place, arg) in args.iter_mut().enumerate() {
            let expected = if place == 0 { first } else { others };
            if !arg.sort().fits(expected) {
                return Err(wrong_sort(offset, name, place, arg.sort(), expected));
            }
            if arg.sort() == Sort::Foreign {
                *arg = arg.clone().coerced(expected);
            }
        }
        build(args).map_err(|message| Fault::refusal(offset, message))
    }
}

fn combined(op: Op, mut args: Vec<Term>) -> Term {
    if args.len() == 1 { args.swap_remove(0) } else { Term::new(op, args) }
}

fn folded(args: Vec<Term>, join: fn(Term, Term) -> Term) -> Term {
    args.into_iter().reduce(join).unwrap_or_else(|| Term::number(0))
}

fn chain(args: &[Term], relate: fn(&Term, &Term) -> Term) -> Term {
    combined(Op::And, args.windows(2).map(|pair| relate(&pair[0], &pair[1])).collect())
}

fn distinct(args: Vec<Term>) -> Result<Term, String> {
    if args.len() > DISTINCT_LIMIT {
        return Err(format!("'distinct' is past the limit of {DISTINCT_LIMIT} arguments"));
    }
    let differ = |a: &Term, b: &Term| {
        if a.sort() == Sort::Bool { a.equals(b).negated() } else { Term::compare(a, Signs::NE, b) }
    };
    let pairs = args.iter().enumerate().flat_map(|(place, a)| args[place + 1..].iter().map(move |b| differ(a, b)));
    Ok(combined(Op::And, pairs.collect()))
}

fn difference(mut args: Vec<Term>) -> Term {
    let kept = usize::from(args.len() > 1);
    args[kept..].iter_mut().for_each(|arg| *arg = Term::new(Op::Neg, [arg.clone()]));
    combined(Op::Add, args)
}

fn implication(mut args: Vec<Term>) -> Term {
    args.iter_mut().rev().skip(1).for_each(|premise| *premise = premise.clone().negated());
    Term::new(Op::Or, args)
}

fn extreme(signs: Signs, a: Term, b: Term) -> Term {
    Term::new(Op::Ite, [Term::compare(&a, signs, &b), a, b])
}

fn power(mut args: Vec<Term>) -> Result<Term, String> {
    if args[1].sort() == Sort::Real {
        args[0] = args[0].clone().coerced(Sort::Real);
    }
    if args[1].as_number().is_some_and(|exponent| args[0].power(exponent).is_none()) {
        return Err(format!("the degree is past the limit of {}", Term::DEGREE_LIMIT));
    }
    Ok(Term::new(Op::Apply(Function::Power), args))
}

/// A real where an integer belongs is rounded down, as z3 does.
fn whole(term: Term) -> Term {
    let is_whole = term.sort() != Sort::Real || term.as_number().is_some_and(Rational::is_integer);
    if is_whole { term } else { term.floor() }
}

/// z3's `rem`, which has the sign of the divisor.
fn signed_remainder(dividend: Term, divisor: Term) -> Term {
    let divisor = whole(divisor);
    let remainder = whole(dividend).remainder(&divisor);
    divisor.has_sign(Signs::GE).select(remainder.clone(), Term::new(Op::Neg, [remainder]))
}
