//! The value of a term in a model. This is the check of every `sat`, so it reads the terms as they
//! were written, and computes with `num-rational` wherever the values are rational and not huge.

use super::{Function, Interpretation, Op, Row, Sort, Term};
use crate::algebra::{Poly, Rational, Real, RealRoot, Sign, Specialised, Var};
use crate::budget::{self, Limited, Stop};
use num_rational::BigRational;
use num_traits::{Pow, Signed, Zero};
use rustc_hash::FxHashMap;

/// The most bits of a power, which is computed in one step that no limit can end.
const POWER_BITS: u64 = 1 << 24;

/// Longer numbers go to FLINT. The time that `num-rational` takes to reduce a fraction is quadratic, and no limit ends it.
const LONG_WORDS: usize = 200;

/// Shorter fractions are not reduced, since a gcd would take far longer than all else that is done with them.
const SHORT_WORDS: usize = 24;

#[derive(Clone)]
enum Number {
    /// Its denominator is positive, but it need not be in lowest terms.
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
            if words[0] + words[1] > LONG_WORDS {
                budget::step(2000 * (words[0] + words[1]))?;
                let [a, b] = [a, b].map(Rational::from);
                let result = match op {
                    Op::Add => &a + &b,
                    Op::Mul => &a * &b,
                    _ => &a / &b,
                };
                return Ok(Number::Rational((&result).into()));
            }
            if words[0] + words[1] <= SHORT_WORDS {
                budget::step(150 + 2 * words[0] * words[1])?;
                return Ok(Number::Rational(unreduced(a, op, b)));
            }
            budget::step(200 * words[0] * words[1])?;
            return Ok(Number::Rational(match op {
                Op::Add if a.is_integer() && b.is_integer() => (a.numer() + b.numer()).into(),
                Op::Mul if a.is_integer() && b.is_integer() => (a.numer() * b.numer()).into(),
                _ => unreduced(a, op, b).reduced(),
            }));
        }
        let (a, b) = self.fraction();
        let (c, d) = other.fraction();
        Ok(match op {
            Op::Add if b == d => Number::reduced(&a + &c, b),
            Op::Add => Number::reduced(&a.mul(&d)? + &c.mul(&b)?, b.mul(&d)?),
            Op::Mul => Number::reduced(a.mul(&c)?, b.mul(&d)?),
            _ => Number::reduced(a.mul(&d)?, b.mul(&c)?),
        })
    }
}

/// The sum, the product, or else the quotient by a number that is not zero.
fn unreduced(a: &BigRational, op: &Op, b: &BigRational) -> BigRational {
    match op {
        Op::Add if a.denom() == b.denom() => BigRational::new_raw(a.numer() + b.numer(), a.denom().clone()),
        Op::Add => BigRational::new_raw(a.numer() * b.denom() + b.numer() * a.denom(), a.denom() * b.denom()),
        Op::Mul => BigRational::new_raw(a.numer() * b.numer(), a.denom() * b.denom()),
        _ if b.numer().is_negative() => BigRational::new_raw(-(a.numer() * b.denom()), -(a.denom() * b.numer())),
        _ => BigRational::new_raw(a.numer() * b.denom(), a.denom() * b.numer()),
    }
}

/// Gives the truth of a quantifier in a model.
type Decide<'m> = &'m mut dyn FnMut(&Term) -> Limited<bool>;

/// Evaluates terms.
pub struct Evaluator<'m> {
    model: &'m Interpretation,
    decide: Option<Decide<'m>>,
    /// For each function that the model has no table for, a point at which it was needed.
    pub unlisted: FxHashMap<Function, Row>,
    /// How often a function was needed at a point for which its table has no row.
    pub misses: usize,
    /// The value of each variable of a fraction; none for the unknown of a root term.
    irrationals: Vec<Option<Real>>,
    truths: FxHashMap<u64, bool>,
    /// `None` for a root that does not exist, and for all that is computed from it.
    numbers: FxHashMap<u64, Option<Number>>,
}

impl<'m> Evaluator<'m> {
    /// An evaluator for one model, which gives up at a quantifier.
    pub fn new(model: &'m Interpretation) -> Self {
        Evaluator {
            model,
            decide: None,
            unlisted: FxHashMap::default(),
            misses: 0,
            irrationals: Vec::new(),
            truths: FxHashMap::default(),
            numbers: FxHashMap::default(),
        }
    }

    /// An evaluator for one model, in which `decide` gives the truth of a quantifier.
    pub fn with_quantifiers(model: &'m Interpretation, decide: Decide<'m>) -> Self {
        Evaluator { decide: Some(decide), ..Evaluator::new(model) }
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
                (Some(Number::Rational(a)), Some(Number::Rational(b))) => {
                    // The library's own comparison recurses over the continued fractions.
                    signs.contains((a.numer() * b.denom()).cmp(&(b.numer() * a.denom())).into())
                }
                (Some(a), Some(b)) => signs.contains(self.sign(&a.combine(&Op::Add, b.negated())?)?),
                _ => false,
            },
            (Op::Exists, _) => self.decide.as_mut().ok_or(Stop::GaveUp)?(term)?,
            _ => match self.number(term)? {
                Some(number) => self.sign(&number)? == Sign::Positive,
                None => false,
            },
        })
    }

    /// The value of a term, with 1 for true; `None` if it has a root that does not exist.
    pub fn value(&mut self, term: &Term) -> Limited<Option<Real>> {
        if term.sort() == Sort::Bool {
            return Ok(Some(i64::from(self.truth(term)?).into()));
        }
        match (self.number(term)?, self.model.values.get(&term.id())) {
            (Some(_), Some(known)) => Ok(Some(known.clone())),
            (Some(number), None) => self.exact(number).map(Some),
            (None, _) => Ok(None),
        }
    }

    fn exact(&mut self, number: Number) -> Limited<Real> {
        self.radical(number, 1)
    }

    /// The greatest real root of a number that has one.
    fn radical(&mut self, number: Number, degree: u32) -> Limited<Real> {
        if let (Number::Rational(value), 1) = (&number, degree) {
            return Ok(Rational::from(value).into());
        }
        let (above, below) = number.fraction();
        let unknown = self.variable(None);
        let root = self.roots(&(&below.mul(&Poly::var(unknown).pow(degree)?)? - &above), unknown)?.pop();
        Ok(root.ok_or_else(|| Stop::impossible("a radical has no value"))?.value)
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

    /// Like [`Evaluator::import`], for a value from the model, which must be of its sort.
    fn admit(&mut self, value: &Real, sort: Sort) -> Limited<Number> {
        if sort == Sort::Int && !value.is_integer()? {
            return Err(Stop::FailedCheck);
        }
        Ok(self.import(value))
    }

    fn roots(&self, poly: &Poly, unknown: Var) -> Limited<Vec<RealRoot>> {
        let value = |var: Var| self.irrationals[var.index()].as_ref();
        Ok(Specialised { poly, degrees: &poly.degrees(), value: &value }.roots(unknown, false)?.unwrap_or_default())
    }

    fn sign(&self, number: &Number) -> Limited<Sign> {
        let value = |var: Var| self.irrationals[var.index()].as_ref();
        let sign = |poly: &Poly| Specialised { poly, degrees: &poly.degrees(), value: &value }.sign();
        match number {
            Number::Rational(value) => Ok(value.numer().sign().cmp(&num_bigint::Sign::NoSign).into()),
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
            (Op::Symbol(_, sort), _) => self.admit(&self.model.value(term), *sort).map(Some),
            (Op::Ite, [condition, then, otherwise]) => {
                let branch = if self.truth(condition)? { then } else { otherwise };
                self.number(branch)
            }
            (op @ (&Op::Root(index) | &Op::DistinctRoot(index)), [symbol, poly]) => {
                let unknown = self.variable(None);
                self.numbers.insert(symbol.id(), Some(Number::Fraction(Poly::var(unknown), Poly::constant(1))));
                let Some(poly) = self.number(poly)? else { return Ok(None) };
                let roots = self.roots(&poly.fraction().0, unknown)?;
                let count = |root: &RealRoot| if *op == Op::Root(index) { root.multiplicity as usize } else { 1 };
                let mut repeated = roots.iter().flat_map(|root| std::iter::repeat_n(&root.value, count(root)));
                Ok(repeated.nth(index as usize - 1).map(|root| self.import(root)))
            }
            (Op::Apply(Function::Power), [base, exponent]) => {
                let Some(exponent) = self.value(exponent)? else { return Ok(None) };
                let exponent = Term::constant(&exponent, Sort::Real)?;
                let power = exponent.as_number().and_then(|exponent| base.power(exponent));
                self.number(&power.filter(|power| power.excess().is_none()).ok_or(Stop::GaveUp)?)
            }
            (Op::Apply(function), args) => {
                let point = args.iter().map(|arg| self.value(arg)).collect::<Limited<Option<Vec<Real>>>>()?;
                point.map(|point| self.look_up(function, point)).transpose()
            }
            (op, args) => {
                let numbers = args.iter().map(|arg| self.number(arg)).collect::<Limited<Option<Vec<Number>>>>()?;
                let mut numbers = numbers.into_iter().flatten();
                let Some(first) = numbers.next() else { return Ok(None) };
                let first = self.apply_unary(op, first)?;
                numbers.try_fold(first, |result, next| self.apply_binary(op, result, next)).map(Some)
            }
        }
    }

    /// Applies an operator that takes one argument. Any other leaves the number as it is.
    fn apply_unary(&mut self, op: &Op, number: Number) -> Limited<Number> {
        match (op, number) {
            (Op::Neg, number) => Ok(number.negated()),
            (&Op::Pow(exponent), Number::Rational(base)) => {
                let base = BigRational::from(&Rational::from(&base));
                let bits = (base.numer().bits() + base.denom().bits()).saturating_mul(exponent.into());
                if bits > POWER_BITS {
                    return Err(Stop::TooLarge);
                }
                Ok(Number::Rational(Pow::pow(base, exponent)))
            }
            (&Op::Pow(exponent), Number::Fraction(a, b)) => Ok(Number::Fraction(a.pow(exponent)?, b.pow(exponent)?)),
            (&Op::Radical(degree), number) if degree.is_multiple_of(2) && self.sign(&number)? == Sign::Negative => {
                let point = vec![self.exact(number)?];
                self.look_up(&Function::root_of_negative(degree), point)
            }
            (&Op::Radical(degree), number) => {
                let root = self.radical(number, degree)?.simplified()?;
                Ok(self.import(&root))
            }
            (_, number) => Ok(number),
        }
    }

    fn apply_binary(&mut self, op: &Op, left: Number, right: Number) -> Limited<Number> {
        if !matches!(op, Op::Div | Op::Quotient) {
            return left.combine(op, right);
        }
        match (op, self.sign(&right)?) {
            (_, Sign::Zero) => {
                let function = if *op == Op::Div { Function::DivisionByZero } else { Function::QuotientByZero };
                let point = vec![self.exact(left)?];
                self.look_up(&function, point)
            }
            (Op::Div, _) => left.combine(op, right),
            (_, Sign::Negative) => Ok(self.apply_binary(op, left, right.negated())?.negated()),
            (_, Sign::Positive) => {
                let floor = self.exact(left.combine(&Op::Div, right)?)?.floor()?;
                Ok(Number::Rational((&Rational::from(floor)).into()))
            }
        }
    }

    fn look_up(&mut self, function: &Function, point: Vec<Real>) -> Limited<Number> {
        let Some(table) = self.model.tables.get(function) else {
            self.misses += 1;
            self.unlisted.insert(function.clone(), Row { arguments: point, value: 0.into() });
            return Ok(Number::Rational(BigRational::zero()));
        };
        let place = table.find(&point)?;
        self.misses += usize::from(place.is_none());
        let value = place.map_or(&table.otherwise, |place| &table.rows()[place].value);
        self.admit(value, function.result())
    }
}
