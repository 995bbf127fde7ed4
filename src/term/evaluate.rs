//! The value of a term in a model. This is the check of every `sat`, so it reads the terms as they
//! were written, and computes with `num-rational` wherever the values are rational.

use super::{Op, Sort, Term};
use crate::algebra::{Poly, Rational, Real, RealRoot, Sign, Specialised, Var};
use crate::budget::{self, Limited};
use num_rational::BigRational;
use num_traits::{Pow, Zero};
use rustc_hash::FxHashMap;

/// Values for symbols and for division by zero. What is not listed is 0 or false.
#[derive(Clone, Default)]
pub struct Interpretation {
    /// By the id of the symbol. A Boolean is true if its value is positive.
    pub values: FxHashMap<u64, Real>,
    /// Dividends, with their quotients by zero.
    pub zero_quotients: Vec<(Real, Real)>,
}

#[derive(Clone)]
enum Number {
    Rational(BigRational),
    /// A quotient of polynomials in the evaluator's irrational numbers.
    Fraction(Poly, Poly),
}

impl Number {
    fn fraction(self) -> (Poly, Poly) {
        match self {
            Number::Rational(value) => (Poly::constant(value.numer()), Poly::constant(value.denom())),
            Number::Fraction(above, below) => (above, below),
        }
    }

    fn negated(self) -> Number {
        match self {
            Number::Rational(value) => Number::Rational(-value),
            Number::Fraction(above, below) => Number::Fraction(-&above, below),
        }
    }

    fn reduced(above: Poly, below: Poly) -> Number {
        let common = above.content().gcd(&below.content());
        Number::Fraction(above.divided_by(&common), below.divided_by(&common))
    }

    fn combine(self, op: &Op, other: Number) -> Limited<Number> {
        if let (Number::Rational(a), Number::Rational(b)) = (&self, &other) {
            let words = [a, b].map(|n| (n.numer().bits() + n.denom().bits()) as usize / 64 + 1);
            budget::step(200 * words[0] * words[1])?;
            return Ok(Number::Rational(match op {
                Op::Add if a.is_integer() && b.is_integer() => (a.numer() + b.numer()).into(),
                Op::Mul if a.is_integer() && b.is_integer() => (a.numer() * b.numer()).into(),
                Op::Add => a + b,
                Op::Mul => a * b,
                _ => a / b,
            }));
        }
        let ((a, b), (c, d)) = (self.fraction(), other.fraction());
        Ok(match op {
            Op::Add if b == d => Number::reduced(&a + &c, b),
            Op::Add => Number::reduced(&a.mul(&d)? + &c.mul(&b)?, b.mul(&d)?),
            Op::Mul => Number::reduced(a.mul(&c)?, b.mul(&d)?),
            _ => Number::reduced(a.mul(&d)?, b.mul(&c)?),
        })
    }
}

/// Evaluates terms. `decide` gives the truth of a quantifier in the same model.
pub struct Evaluator<'m, F> {
    model: &'m Interpretation,
    decide: F,
    /// A number that was divided by zero, though the model does not list it.
    pub unlisted_dividend: Option<Real>,
    /// The value of each variable of a fraction; none for the unknown of a root term.
    irrationals: Vec<Option<Real>>,
    truths: FxHashMap<u64, bool>,
    /// `None` for a root that does not exist, and for all that is computed from it.
    numbers: FxHashMap<u64, Option<Number>>,
}

impl<'m, F: FnMut(&Term) -> Limited<bool>> Evaluator<'m, F> {
    /// An evaluator for one model.
    pub fn new(model: &'m Interpretation, decide: F) -> Self {
        let (irrationals, truths, numbers) = Default::default();
        Evaluator { model, decide, unlisted_dividend: None, irrationals, truths, numbers }
    }

    /// The truth of a Boolean term.
    pub fn truth(&mut self, term: &Term) -> Limited<bool> {
        budget::step(30)?;
        if let Some(&known) = self.truths.get(&term.id()) {
            return Ok(known);
        }
        let truth = budget::deep(|| self.compute_truth(term))?;
        if term.is_shared() {
            self.truths.insert(term.id(), truth);
        }
        Ok(truth)
    }

    fn compute_truth(&mut self, term: &Term) -> Limited<bool> {
        Ok(match (term.op(), term.args()) {
            (Op::Not, [inner]) => !self.truth(inner)?,
            (op @ (Op::And | Op::Or), parts) => {
                let decisive = *op == Op::Or;
                for part in parts {
                    if self.truth(part)? == decisive {
                        return Ok(decisive);
                    }
                }
                !decisive
            }
            (Op::Iff, [a, b]) => self.truth(a)? == self.truth(b)?,
            (Op::Ite, [condition, then, otherwise]) => {
                let branch = if self.truth(condition)? { then } else { otherwise };
                self.truth(branch)?
            }
            (Op::Compare(signs), [left, right]) => match (self.number(left)?, self.number(right)?) {
                (Some(Number::Rational(a)), Some(Number::Rational(b))) => signs.contains(a.cmp(&b).into()),
                (Some(a), Some(b)) => signs.contains(self.sign(&a.combine(&Op::Add, b.negated())?)?),
                _ => false,
            },
            (Op::Exists, _) => (self.decide)(term)?,
            _ => self.model.values.get(&term.id()).map_or(Ok(Sign::Zero), Real::sign)? == Sign::Positive,
        })
    }

    /// The value of a real term; `None` if it has a root that does not exist.
    pub fn value(&mut self, term: &Term) -> Limited<Option<Real>> {
        debug_assert_eq!(term.sort(), Sort::Real);
        match self.model.values.get(&term.id()) {
            Some(known) => Ok(Some(known.clone())),
            None => self.number(term)?.map_or(Ok(None), |number| self.exact(number)),
        }
    }

    fn exact(&mut self, number: Number) -> Limited<Option<Real>> {
        if let Number::Rational(value) = &number {
            return Ok(Some(Rational::from(value).into()));
        }
        let ((above, below), unknown) = (number.fraction(), self.variable(None));
        Ok(self.roots(&(&below.mul(&Poly::var(unknown))? - &above), unknown)?.pop().map(|root| root.value))
    }

    fn variable(&mut self, value: Option<Real>) -> Var {
        self.irrationals.push(value);
        Var(self.irrationals.len() as u32 - 1)
    }

    fn import(&mut self, value: &Real) -> Number {
        match value.rational() {
            Some(rational) => Number::Rational(rational.into()),
            None => Number::Fraction(Poly::var(self.variable(Some(value.clone()))), Poly::constant(1)),
        }
    }

    fn roots(&self, poly: &Poly, unknown: Var) -> Limited<Vec<RealRoot>> {
        let value = |var: Var| self.irrationals[var.index()].as_ref();
        Ok(Specialised { poly, degrees: &poly.degrees(), value }.roots(unknown, false)?.unwrap_or_default())
    }

    fn sign(&self, number: &Number) -> Limited<Sign> {
        let value = |var: Var| self.irrationals[var.index()].as_ref();
        let sign = |poly: &Poly| Specialised { poly, degrees: &poly.degrees(), value }.sign();
        match number {
            Number::Rational(value) => Ok(value.cmp(&BigRational::zero()).into()),
            Number::Fraction(above, below) => Ok(sign(above)? * sign(below)?),
        }
    }

    fn number(&mut self, term: &Term) -> Limited<Option<Number>> {
        if let Some(known) = self.numbers.get(&term.id()) {
            return Ok(known.clone());
        }
        let number = budget::deep(|| self.compute_number(term))?;
        if term.is_shared() {
            self.numbers.insert(term.id(), number.clone());
        }
        Ok(number)
    }

    fn compute_number(&mut self, term: &Term) -> Limited<Option<Number>> {
        match (term.op(), term.args()) {
            (Op::Number(value), _) => Ok(Some(Number::Rational(value.into()))),
            (Op::Symbol(..), _) => Ok(Some(self.import(self.model.values.get(&term.id()).unwrap_or(&0.into())))),
            (Op::Ite, [condition, then, otherwise]) => {
                let branch = if self.truth(condition)? { then } else { otherwise };
                self.number(branch)
            }
            (&Op::Root(index), [symbol, poly]) => {
                let unknown = self.variable(None);
                self.numbers.insert(symbol.id(), Some(Number::Fraction(Poly::var(unknown), Poly::constant(1))));
                let Some(poly) = self.number(poly)? else { return Ok(None) };
                let roots = self.roots(&poly.fraction().0, unknown)?;
                let mut repeated =
                    roots.iter().flat_map(|root| std::iter::repeat_n(&root.value, root.multiplicity as usize));
                Ok(repeated.nth(index as usize - 1).map(|root| self.import(root)))
            }
            (op, args) => {
                let numbers = args.iter().map(|arg| self.number(arg)).collect::<Limited<Option<Vec<Number>>>>()?;
                let mut numbers = numbers.into_iter().flatten();
                numbers.next().map(|first| self.apply(op, first, numbers)).transpose()
            }
        }
    }

    fn apply(&mut self, op: &Op, first: Number, mut rest: impl Iterator<Item = Number>) -> Limited<Number> {
        match (op, first) {
            (Op::Neg, first) => Ok(first.negated()),
            (&Op::Pow(exponent), Number::Rational(base)) => Ok(Number::Rational(Pow::pow(base, exponent))),
            (&Op::Pow(exponent), Number::Fraction(a, b)) => Ok(Number::Fraction(a.pow(exponent)?, b.pow(exponent)?)),
            (_, first) => rest.try_fold(first, |result, next| match op {
                Op::Div if self.sign(&next)? == Sign::Zero => self.quotient_by_zero(result),
                _ => result.combine(op, next),
            }),
        }
    }

    fn quotient_by_zero(&mut self, dividend: Number) -> Limited<Number> {
        if let Some(dividend) = self.exact(dividend)? {
            for (listed, quotient) in &self.model.zero_quotients {
                if listed.compare(&dividend)?.is_eq() {
                    return Ok(self.import(quotient));
                }
            }
            self.unlisted_dividend = Some(dividend);
        }
        Ok(Number::Rational(BigRational::zero()))
    }
}
