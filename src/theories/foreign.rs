//! Terms of other theories are unknown values. These are the plain facts about a few of them.

use crate::algebra::{Rational, Signs};
use crate::term::{Function, Op, Sort, Term};
use rustc_hash::FxHashSet;

/// The most earlier uses of a monotone function that a new one is compared with.
const COMPARISONS: usize = 8;

/// The applications whose facts have been stated.
#[derive(Default)]
pub struct Foreign {
    seen: FxHashSet<u64>,
    exponentials: Vec<Term>,
}

fn fraction(numerator: i64, denominator: i64) -> Term {
    Term::number(Rational::new(&numerator.into(), &denominator.into()))
}

fn square(term: &Term) -> Term {
    Term::new(Op::Pow(2), [term.clone()])
}

impl Foreign {
    /// The facts about a term without bound variables, unless they have been stated.
    pub fn facts(&mut self, term: &Term) -> Vec<Term> {
        // A selector of a datatype may have such a name too, but its sort is not known to be real.
        let Op::Apply(Function::Foreign(name, sort @ Sort::Real)) = term.op() else { return Vec::new() };
        if !self.seen.insert(term.id()) {
            return Vec::new();
        }
        let one = Term::number(1);
        let is = |signs: Signs, other: &Term| Term::compare(term, signs, other);
        match (&**name, term.args()) {
            ("sin" | "cos", [angle]) => {
                let [sine, cosine] = ["sin", "cos"]
                    .map(|name| Term::new(Op::Apply(Function::Foreign(name.into(), *sort)), [angle.clone()]));
                self.seen.extend([sine.id(), cosine.id()]);
                let half_square = Term::new(Op::Mul, [fraction(1, 2), square(angle)]);
                vec![
                    Term::new(Op::Add, [square(&sine), square(&cosine)]).equals(&one),
                    is(Signs::LE, &one),
                    is(Signs::GE, &Term::number(-1)),
                    Term::compare(&square(&sine), Signs::LE, &square(angle)),
                    Term::compare(&cosine, Signs::GE, &one.minus(&half_square)),
                ]
            }
            ("exp", [exponent]) => {
                let mut facts =
                    vec![term.has_sign(Signs::GT), is(Signs::GE, &Term::new(Op::Add, [one.clone(), exponent.clone()]))];
                let at_zero = (Term::number(0), one);
                let earlier = self
                    .exponentials
                    .iter()
                    .rev()
                    .take(COMPARISONS)
                    .map(|other| (other.args()[0].clone(), other.clone()));
                for (point, value) in earlier.chain([at_zero]) {
                    for signs in [Signs::LT, Signs::GT] {
                        facts.push(Term::compare(exponent, signs, &point).equals(&is(signs, &value)));
                    }
                }
                self.exponentials.push(term.clone());
                facts
            }
            ("pi" | "real.pi", []) => {
                vec![is(Signs::GT, &fraction(103_993, 33_102)), is(Signs::LT, &fraction(104_348, 33_215))]
            }
            _ => Vec::new(),
        }
    }
}
