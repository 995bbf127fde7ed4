//! Powers whose exponent is not a number as written, but has one value or few.

use super::Decider;
use crate::algebra::Signs;
use crate::budget::Limited;
use crate::term::{Evaluator, Features, Function, Interpretation, Op, Sort, Term};

/// A power, read with the exponent that it has in some model.
pub struct Reading {
    /// That the exponent has that value.
    condition: Term,
    /// The exponent's value.
    exponent: Term,
    /// What the power then is.
    value: Term,
}

/// Terms in which each exponent that they fix is a number.
pub struct Fixed {
    /// The terms, with the numbers in the place of the exponents.
    pub terms: Vec<Term>,
    /// That the exponents have those values. With these, the terms are equivalent to the old ones.
    pub equations: Vec<Term>,
}

impl Reading {
    /// The reading of a term without bound variables, if it is such a power and the exponent is a modest fraction.
    pub fn of(term: &Term, model: &Interpretation) -> Limited<Option<Reading>> {
        let (Op::Apply(Function::Power), [base, exponent]) = (term.op(), term.args()) else { return Ok(None) };
        let value = match Evaluator::new(model).value(exponent) {
            Ok(Some(value)) => Term::constant(&value, Sort::Real)?,
            Err(stop) if !stop.is_local() => return Err(stop),
            _ => return Ok(None),
        };
        let power = value.as_number().and_then(|number| base.power(number)).filter(|power| power.excess().is_none());
        Ok(power.map(|power| Reading {
            condition: Term::compare(exponent, Signs::EQ, &value),
            exponent: value,
            value: power,
        }))
    }

    /// That the power has this value if its exponent has.
    pub fn lemma(&self, power: &Term) -> Term {
        Term::any([self.condition.clone().negated(), power.equals(&self.value)])
    }
}

impl Decider<'_> {
    /// Finds the exponents that have the same value in every solution of the terms.
    pub fn fix_exponents(&mut self, terms: &[Term]) -> Limited<Fixed> {
        let mut fixed = Fixed { terms: terms.to_vec(), equations: Vec::new() };
        while fixed.terms.iter().any(|term| term.has(Features::POWER)) && self.fix_one(&mut fixed)? {}
        Ok(fixed)
    }

    fn fix_one(&mut self, fixed: &mut Fixed) -> Limited<bool> {
        let terms = [&fixed.terms[..], &fixed.equations].concat();
        let problem = self.problem(&terms)?;
        let Some(model) = self.solve(problem.necessary, &problem)? else {
            fixed.terms = vec![Term::truth(false)];
            return Ok(false);
        };
        let parts = Term::parts(&fixed.terms, |part| part.has(Features::POWER));
        let bound: Vec<&Term> = parts.iter().flat_map(|part| part.bound_symbols()).collect();
        for power in parts.into_iter().filter(|part| *part.op() == Op::Apply(Function::Power)) {
            let written = &power.args()[1..];
            if written[0].as_number().is_some()
                || written[0].free_symbols().iter().any(|symbol| bound.contains(&symbol))
            {
                continue;
            }
            let Some(Reading { condition, exponent, .. }) = Reading::of(power, &model)? else { continue };
            let otherwise = self.problem(&[&terms[..], &[condition.clone().negated()]].concat())?;
            if self.solve(otherwise.necessary, &otherwise)?.is_none() {
                let replace = |term: &Term| term.substitute(written, std::slice::from_ref(&exponent));
                fixed.terms = fixed.terms.iter().map(replace).collect::<Limited<_>>()?;
                fixed.equations.push(condition);
                return Ok(true);
            }
        }
        Ok(false)
    }
}
