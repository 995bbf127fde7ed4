//! The functions of the theories.

use super::terms::Reader;
use super::value::Value;
use crate::algebra::{Fraction, Poly, Signs};
use crate::fault::{Checked, Fault};
use crate::logic::{Formula, Head, Meaning};
use crate::text::Sexp;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

/// Whether a script may not give a name a meaning of its own.
pub fn is_reserved(name: &str) -> bool {
    const NAMES: [&str; 13] = ["+", "-", "*", "/", "and", "or", "not", "=>", "xor", "distinct", "ite", "true", "false"];
    NAMES.contains(&name) || Signs::named(name).is_some()
}

fn whole(value: i32) -> Value {
    Fraction::from(value).into()
}

fn negated(value: &Value) -> Checked<Value> {
    Value::combine(std::slice::from_ref(value), |only| Ok(only[0].negated()))
}

fn product(factors: &[Value]) -> Checked<Value> {
    Value::combine(factors, |factors| factors[1..].iter().try_fold(factors[0].clone(), |all, next| all.times(next)))
}

fn formulas(args: &[Value]) -> Checked<Vec<Formula>> {
    args.iter().cloned().map(Value::formula).collect()
}

impl Reader<'_, '_> {
    /// A function of the theories, applied.
    pub fn builtin(&mut self, name: &str, args: &[Value]) -> Checked<Value> {
        match (name, args) {
            ("+", [_, ..]) => Value::combine(args, |parts| Ok(Fraction::sum(parts))),
            ("*", [_, ..]) => product(args),
            ("-", [only]) => negated(only),
            ("-", [first, rest @ ..]) => {
                let parts = [Ok(first.clone())].into_iter().chain(rest.iter().map(negated));
                self.builtin("+", &parts.collect::<Checked<Vec<_>>>()?)
            }
            ("/" | "div" | "xor" | "min" | "max", [first, second, rest @ ..]) if !rest.is_empty() => {
                let start = self.builtin(name, &[first.clone(), second.clone()])?;
                rest.iter().try_fold(start, |left, right| self.builtin(name, &[left, right.clone()]))
            }
            ("/", [dividend, divisor]) => self.quotient(dividend, divisor),
            ("^", [base, exponent]) => match exponent.single()?.as_constant() {
                Some(exponent) => self.power(base, &exponent),
                None => Err(Fault::new("an exponent is not a number")),
            },
            ("sqrt", [radicand]) => self.power(radicand, &BigRational::new(1.into(), 2.into())),
            ("ite" | "if", [condition, then, otherwise]) => {
                Value::choose(condition.clone().formula()?, then, otherwise, &mut self.script.graph)
            }
            ("max", [first, second]) => self.where_sign(first, Signs::GE, second, [first, second]),
            ("min", [first, second]) => self.where_sign(first, Signs::LE, second, [first, second]),
            ("abs", [value]) => self.builtin("max", &[value.clone(), negated(value)?]),
            ("to_real" | "min" | "max", [value @ Value::Number(_)]) => Ok(value.clone()),
            ("to_int", [value]) => self.floor(value),
            ("div" | "mod", [dividend, divisor]) => self.whole_division(name, dividend, divisor),
            _ => self.predicate(name, args).map(Value::Truth),
        }
    }

    fn predicate(&mut self, name: &str, args: &[Value]) -> Checked<Formula> {
        let graph = &mut self.script.graph;
        match (name, args) {
            ("true", []) => Ok(Formula::TRUE),
            ("false", []) => Ok(Formula::FALSE),
            ("not", [only]) => Ok(!only.clone().formula()?),
            ("and", _) => graph.and(formulas(args)?),
            ("or", _) => graph.or(formulas(args)?),
            ("=>" | "implies", [premises @ .., conclusion]) if !premises.is_empty() => {
                let negations = formulas(premises)?.into_iter().map(|premise| !premise);
                graph.or(negations.chain([conclusion.clone().formula()?]))
            }
            ("xor", [first @ Value::Truth(_), second]) => self.relate(first, !Signs::EQ, second),
            ("iff" | "equiv", _) => self.predicate("=", args),
            ("is_int", [value]) => {
                let floor = self.floor(value)?;
                self.relate(value, Signs::EQ, &floor)
            }
            ("distinct", [_, ..]) => {
                let mut parts = Vec::new();
                for (place, first) in args.iter().enumerate() {
                    for second in &args[place + 1..] {
                        parts.push(self.relate(first, !Signs::EQ, second)?);
                    }
                }
                self.script.graph.and(parts)
            }
            _ => {
                let unknown = || Fault::new("no such function, for so many arguments").at(Sexp::Word(name));
                let signs = Signs::named(name).filter(|_| args.len() > 1).ok_or_else(unknown)?;
                let parts =
                    args.windows(2).map(|pair| self.relate(&pair[0], signs, &pair[1])).collect::<Checked<Vec<_>>>()?;
                self.script.graph.and(parts)
            }
        }
    }

    fn relate(&mut self, first: &Value, signs: Signs, second: &Value) -> Checked<Formula> {
        match (first, second) {
            (&Value::Truth(first), &Value::Truth(second)) if signs == Signs::EQ || signs == !Signs::EQ => {
                Ok(self.script.graph.ite(first, second, !second)?.being(signs == Signs::EQ))
            }
            _ => first.compare(signs, second, &mut self.script.graph),
        }
    }

    /// The first of two values where `left - right` has one of some signs, and the second elsewhere.
    fn where_sign(
        &mut self,
        left: &Value,
        signs: Signs,
        right: &Value,
        [then, otherwise]: [&Value; 2],
    ) -> Checked<Value> {
        let graph = &mut self.script.graph;
        Value::choose(left.compare(signs, right, graph)?, then, otherwise, graph)
    }

    /// A variable for a function of each case of the arguments, unless `known` has its value.
    fn function(
        &mut self,
        head: Head,
        args: &[Value],
        known: impl Fn(&[&Fraction]) -> Option<Checked<Fraction>>,
    ) -> Checked<Value> {
        Value::combine(args, |args| {
            let meaning = || Meaning::Apply(head, args.iter().copied().cloned().collect());
            known(args).unwrap_or_else(|| self.script.graph.var(meaning()).map(Fraction::from))
        })
    }

    /// What a model says of a function where the theory leaves it open. If it says nothing, that is 0.
    fn open_value(&mut self, name: &str, args: &[Value]) -> Checked<Value> {
        self.modelled(name, args).unwrap_or_else(|| Ok(whole(0)))
    }

    fn quotient(&mut self, dividend: &Value, divisor: &Value) -> Checked<Value> {
        let by_number = |pair: &[&Fraction]| {
            let divisor = pair[1].as_constant().filter(|divisor| !divisor.is_zero())?;
            Some(pair[0].times(&Fraction::from(&divisor.recip())))
        };
        let args = [dividend.clone(), divisor.clone()];
        let quotient = self.function(Head::Quotient, &args, by_number)?;
        let is_zero = divisor.compare(Signs::EQ, &whole(0), &mut self.script.graph)?;
        if self.script.model.is_none() || is_zero == Formula::FALSE {
            return Ok(quotient);
        }
        let open = self.open_value("/0", &args)?;
        Value::choose(is_zero, &open, &quotient, &mut self.script.graph)
    }

    fn power(&mut self, base: &Value, exponent: &BigRational) -> Checked<Value> {
        if exponent.is_negative() {
            let power = self.power(base, &-exponent)?;
            return self.quotient(&whole(1), &power);
        }
        let (Ok(times), Ok(degree)) = (u32::try_from(exponent.numer()), u32::try_from(exponent.denom())) else {
            return Err(Fault::new("an exponent is too large"));
        };
        let base_only = std::slice::from_ref(base);
        let root =
            self.function(Head::Radical(degree), base_only, |only| (degree == 1).then(|| Ok(only[0].clone())))?;
        let power = Value::combine(&[root], |only| only[0].pow(times))?;
        match self.script.model {
            _ if degree % 2 == 1 => Ok(power),
            Some(_) => {
                let open = self.open_value(&format!("^{exponent}"), base_only)?;
                self.where_sign(base, Signs::LT, &whole(0), [&open, &power])
            }
            None if times == 1 => Ok(power),
            None => Err(Fault::new("this power of a negative number is not one of its root")),
        }
    }

    fn floor(&mut self, value: &Value) -> Checked<Value> {
        let of_number =
            |only: &[&Fraction]| Some(Ok(Poly::constant(only[0].as_constant()?.floor().to_integer()).into()));
        self.function(Head::Floor, std::slice::from_ref(value), of_number)
    }

    /// `div` or `mod`, whose remainder is never negative.
    fn whole_division(&mut self, name: &str, dividend: &Value, divisor: &Value) -> Checked<Value> {
        let args = [self.floor(dividend)?, self.floor(divisor)?];
        let [dividend, divisor] = &args;
        if self.script.model.is_none() && divisor.single()?.as_constant().is_none_or(|divisor| divisor.is_zero()) {
            return Err(Fault::new("a whole divisor may be zero"));
        }
        let size = self.builtin("abs", std::slice::from_ref(divisor))?;
        let ratio = self.quotient(dividend, &size)?;
        let times = self.floor(&ratio)?;
        let value = if name == "mod" {
            self.builtin("-", &[dividend.clone(), product(&[size, times])?])?
        } else {
            self.where_sign(divisor, Signs::GT, &whole(0), [&times, &negated(&times)?])?
        };
        let open = self.open_value(&format!("{name}0"), &args)?;
        let open = self.floor(&open)?;
        self.where_sign(divisor, Signs::EQ, &whole(0), [&open, &value])
    }
}
