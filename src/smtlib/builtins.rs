//! The functions of the Core and Reals theories, and those that tools expect beside them.

use super::fault::{Fault, Outcome};
use crate::algebra::{Integer, Rational, Sign, Signs};
use crate::term::{Op, Sort, Term};
use std::num::{IntErrorKind, ParseIntError};
use std::ops::RangeInclusive;

/// A function: its name, how many arguments it takes, their sort unless it varies, and its meaning.
pub struct Builtin(pub &'static str, RangeInclusive<usize>, Option<Sort>, fn(Vec<Term>) -> Result<Term, String>);

const MANY: usize = usize::MAX;
const BOOL: Option<Sort> = Some(Sort::Bool);
const REAL: Option<Sort> = Some(Sort::Real);
/// The functions before this place are standard, so a script cannot declare their names.
const STANDARD: usize = 18;
/// The most arguments of `distinct`, which compares every pair.
const DISTINCT_LIMIT: usize = 2000;

/// All functions.
pub const BUILTINS: &[Builtin] = &[
    Builtin("*", 1..=MANY, REAL, |args| Ok(combined(Op::Mul, args))),
    Builtin("+", 1..=MANY, REAL, |args| Ok(combined(Op::Add, args))),
    Builtin("-", 1..=MANY, REAL, |args| Ok(difference(args))),
    Builtin("/", 2..=MANY, REAL, |args| Ok(folded(args, |a, b| Term::new(Op::Div, [a, b])))),
    Builtin("and", 0..=MANY, BOOL, |args| Ok(combined(Op::And, args))),
    Builtin("or", 0..=MANY, BOOL, |args| Ok(combined(Op::Or, args))),
    Builtin("not", 1..=1, BOOL, |args| Ok(Term::new(Op::Not, args))),
    Builtin("=", 2..=MANY, None, |args| Ok(chain(&args, equal))),
    Builtin("<", 2..=MANY, REAL, |args| Ok(chain(&args, |a, b| Term::compare(a, Signs::LT, b)))),
    Builtin("<=", 2..=MANY, REAL, |args| Ok(chain(&args, |a, b| Term::compare(a, Signs::LE, b)))),
    Builtin(">", 2..=MANY, REAL, |args| Ok(chain(&args, |a, b| Term::compare(a, Signs::GT, b)))),
    Builtin(">=", 2..=MANY, REAL, |args| Ok(chain(&args, |a, b| Term::compare(a, Signs::GE, b)))),
    Builtin("=>", 2..=MANY, BOOL, |args| Ok(implication(args))),
    Builtin("xor", 2..=MANY, BOOL, |args| Ok(folded(args, |a, b| equal(&a, &b).negated()))),
    Builtin("distinct", 1..=MANY, None, distinct),
    Builtin("ite", 3..=3, None, |args| Ok(Term::new(Op::Ite, args))),
    Builtin("true", 0..=0, None, |_| Ok(Term::truth(true))),
    Builtin("false", 0..=0, None, |_| Ok(Term::truth(false))),
    Builtin("^", 2..=2, REAL, |args| power(&args[0], &args[1])),
    Builtin("if", 3..=3, None, |args| Ok(Term::new(Op::Ite, args))),
    Builtin("implies", 2..=MANY, BOOL, |args| Ok(implication(args))),
    Builtin("equiv", 2..=MANY, BOOL, |args| Ok(chain(&args, equal))),
    Builtin("iff", 2..=MANY, BOOL, |args| Ok(chain(&args, equal))),
    Builtin("to_real", 1..=1, REAL, |args| Ok(combined(Op::Add, args))),
    Builtin("abs", 1..=1, REAL, |args| Ok(extreme(Signs::GE, args[0].clone(), difference(args)))),
    Builtin("max", 1..=MANY, REAL, |args| Ok(folded(args, |a, b| extreme(Signs::GE, a, b)))),
    Builtin("min", 1..=MANY, REAL, |args| Ok(folded(args, |a, b| extreme(Signs::LE, a, b)))),
];

/// Constants and common functions of other theories.
const FOREIGN: &str = "div mod rem to_int is_int sin cos tan asin acos atan sinh cosh tanh exp log sqrt pi euler real.pi \
    select store nil RNE RNA RTP RTN RTZ";

/// Whether a script may not declare this name.
pub fn is_reserved(name: &str) -> bool {
    BUILTINS[..STANDARD].iter().any(|builtin| builtin.0 == name)
}

/// The function of this name.
pub fn find(name: &str) -> Option<&'static Builtin> {
    BUILTINS.iter().find(|builtin| builtin.0 == name)
}

/// Whether there is a function of this name.
pub fn is_builtin(name: &str) -> bool {
    find(name).is_some()
}

/// Whether the name belongs to another theory.
pub fn is_foreign(name: &str) -> bool {
    FOREIGN.split_whitespace().any(|known| known == name)
        || ["roundNearest", "roundToward", "set.", "bag.", "bv", "fp.", "str.", "re.", "seq."]
            .iter()
            .any(|prefix| name.starts_with(prefix))
}

/// Fails unless each argument has the sort that `expected` gives for its place.
pub fn check_sorts(offset: usize, name: &str, args: &[Term], expected: impl Fn(usize) -> Sort) -> Outcome<()> {
    match args.iter().enumerate().find(|(place, arg)| arg.sort() != expected(*place)) {
        Some((place, arg)) => Err(Fault::new(
            offset,
            format!("argument {} of '{name}' is {}, not {}", place + 1, arg.sort(), expected(place)),
        )),
        None => Ok(()),
    }
}

impl Builtin {
    /// The term for a use of the function at `offset`.
    pub fn apply(&self, offset: usize, args: Vec<Term>) -> Outcome<Term> {
        let Builtin(name, arity, sort, build) = self;
        if !arity.contains(&args.len()) {
            let least = if *arity.end() == MANY { "at least " } else { "" };
            return Err(Fault::new(
                offset,
                format!("'{name}' takes {least}{} arguments, not {}", arity.start(), args.len()),
            ));
        }
        check_sorts(offset, name, &args, |place| match (*name, sort) {
            (_, Some(sort)) => *sort,
            ("ite" | "if", _) if place == 0 => Sort::Bool,
            ("ite" | "if", _) => args[1].sort(),
            _ => args[0].sort(),
        })?;
        build(args).map_err(|message| Fault::foreign(offset, message))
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

fn equal(a: &Term, b: &Term) -> Term {
    if a.sort() == Sort::Bool { Term::new(Op::Iff, [a.clone(), b.clone()]) } else { Term::compare(a, Signs::EQ, b) }
}

fn distinct(args: Vec<Term>) -> Result<Term, String> {
    if args.len() > DISTINCT_LIMIT {
        return Err(format!("'distinct' is past the limit of {DISTINCT_LIMIT} arguments"));
    }
    let differ = |a: &Term, b: &Term| {
        if a.sort() == Sort::Bool { equal(a, b).negated() } else { Term::compare(a, Signs::NE, b) }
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

fn power(base: &Term, exponent: &Term) -> Result<Term, String> {
    let whole = exponent.as_number().filter(|number| number.is_integer()).map(Rational::numerator);
    let whole = whole.ok_or("'^' is polynomial only if its exponent is a whole number")?;
    let size = whole.abs().small().and_then(|size| u32::try_from(size).ok());
    let size = size.ok_or_else(|| format!("the degree is past the limit of {}", Term::DEGREE_LIMIT))?;
    let power = Term::new(Op::Pow(size), [base.clone()]);
    Ok(if whole.sign() == Sign::Negative { Term::new(Op::Div, [Term::number(1), power]) } else { power })
}

/// Reads a number as SMT-LIB writes it, or as people do: `-3`, `.5`, `5.`, `1e-3`. The inner
/// result is `None` if it is past the limit on digits.
pub fn number(text: &str) -> Option<Option<Rational>> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let is_huge = |error: ParseIntError| matches!(error.kind(), IntErrorKind::PosOverflow | IntErrorKind::NegOverflow);
    let exponent: i64 =
        exponent.parse::<i32>().or_else(|error| if is_huge(error) { Ok(i32::MAX) } else { Err(()) }).ok()?.into();
    if !mantissa.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') || mantissa.is_empty() {
        return None;
    }
    if mantissa.len() as u64 + exponent.unsigned_abs() > Term::DIGIT_LIMIT.into() {
        return Some(None);
    }
    let digits = if fraction.is_empty() {
        Integer::from_digits(whole)?
    } else {
        Integer::from_digits(&[whole, fraction].concat())?
    };
    let digits = if text.starts_with('-') { -&digits } else { digits };
    let shift = exponent - fraction.len() as i64;
    let scale = Integer::from(10).pow(shift.unsigned_abs() as u32);
    Some(Some(if shift < 0 { Rational::new(&digits, &scale) } else { (&digits * &scale).into() }))
}
