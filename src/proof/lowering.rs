//! From terms to formulas, in just the way that `docs/proofs.md` prescribes, since the checker must get the same ones.

use super::quantifiers::substitute;
use super::variables::{Head, Meaning, Variables};
use crate::algebra::{Poly, Sign, Var};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Formula, Graph};
use crate::lower::Scaled;
use crate::term::{Function, Op, Sort, Term};
use rustc_hash::FxHashMap;

/// The most cases of a term. Only an `ite` with a bound variable makes more than one.
const CASE_LIMIT: usize = 256;

/// The value of a term where all the guards hold.
#[derive(Clone)]
struct Case {
    guards: Vec<Formula>,
    value: Scaled,
}

/// The terms so far. It gives up on those that the format has no place for.
pub struct Lowering<'g> {
    graph: &'g Graph,
    variables: &'g Variables<'g>,
    formulas: FxHashMap<u64, Formula>,
    values: FxHashMap<u64, Vec<Case>>,
    bound: FxHashMap<u64, Var>,
}

/// In lowest terms, so that equal arguments give one variable.
fn reduced(value: Scaled) -> Scaled {
    if value.scale.is_one() {
        return value;
    }
    let common = value.poly.content().gcd(&value.scale);
    Scaled::new(value.poly.divided_by(&common), value.scale.div_exact(&common))
}

fn only(value: Scaled) -> Vec<Case> {
    vec![Case { guards: Vec::new(), value }]
}

fn whole(value: i64) -> Vec<Case> {
    only(Scaled::new(Poly::constant(value), 1.into()))
}

fn single(cases: &[Case]) -> Limited<Scaled> {
    if let [only] = cases { Ok(reduced(only.value.clone())) } else { Err(Stop::GaveUp) }
}

/// An operation on each combination of the operands' cases.
fn combine(operands: &[Vec<Case>], operate: impl Fn(&[&Scaled]) -> Limited<Scaled>) -> Limited<Vec<Case>> {
    let mut combinations: Vec<Vec<&Case>> = vec![Vec::new()];
    for cases in operands {
        if let [only] = &cases[..] {
            combinations.iter_mut().for_each(|chosen| chosen.push(only));
        } else if combinations.len() * cases.len() <= CASE_LIMIT {
            combinations = cases
                .iter()
                .flat_map(|case| combinations.iter().map(move |chosen| [chosen, &[case][..]].concat()))
                .collect();
        } else {
            return Err(Stop::GaveUp);
        }
    }
    let case = |chosen: Vec<&Case>| {
        let mut guards: Vec<Formula> = chosen.iter().flat_map(|case| &case.guards).copied().collect();
        guards.sort_unstable();
        guards.dedup();
        Ok(Case { guards, value: reduced(operate(&chosen.iter().map(|case| &case.value).collect::<Vec<_>>())?) })
    };
    combinations.into_iter().map(case).collect()
}

impl<'g> Lowering<'g> {
    pub fn new(variables: &'g Variables<'g>) -> Lowering<'g> {
        Lowering {
            graph: variables.graph,
            variables,
            formulas: FxHashMap::default(),
            values: FxHashMap::default(),
            bound: FxHashMap::default(),
        }
    }

    /// The formula of a Boolean term.
    pub fn formula(&mut self, term: &Term) -> Limited<Formula> {
        budget::step(50)?;
        if let Some(&known) = self.formulas.get(&term.id()) {
            return Ok(known);
        }
        let formula = budget::deep(|| self.lower_formula(term))?;
        self.formulas.insert(term.id(), formula);
        Ok(formula)
    }

    fn lower_formula(&mut self, term: &Term) -> Limited<Formula> {
        let graph = self.graph;
        let mut lower = |term: &Term| self.formula(term);
        Ok(match (term.op(), term.args()) {
            (Op::Not, [inner]) => !lower(inner)?,
            (Op::And, parts) => graph.and(parts.iter().map(lower).collect::<Limited<Vec<_>>>()?),
            (Op::Or, parts) => graph.or(parts.iter().map(lower).collect::<Limited<Vec<_>>>()?),
            (Op::Iff, [first, second]) => graph.iff(lower(first)?, lower(second)?),
            (Op::Ite, [condition, then, otherwise]) => graph.ite(lower(condition)?, lower(then)?, lower(otherwise)?),
            (Op::Compare(signs), [left, right]) => {
                let difference = combine(&[self.cases(left)?, self.cases(right)?], |pair| {
                    Ok(Scaled::new(pair[0].minus(pair[1]), 1.into()))
                })?;
                let alternative =
                    |case: Case| graph.and(case.guards.into_iter().chain([graph.compare(case.value.poly, *signs)]));
                graph.or(difference.into_iter().map(alternative))
            }
            (Op::Exists, [symbols @ .., body]) => self.quantifier(symbols, body)?,
            _ => graph.boolean(self.unknown(term)?),
        })
    }

    fn quantifier(&mut self, symbols: &[Term], body: &Term) -> Limited<Formula> {
        let mut pending = Vec::new();
        for symbol in symbols {
            if !matches!(symbol.sort(), Sort::Real | Sort::Bool) {
                return Err(Stop::GaveUp);
            }
            let var = self.variables.var(Meaning::Pending(symbol.id()))?;
            self.bound.insert(symbol.id(), var);
            pending.push(var);
        }
        let body = self.formula(body)?;
        let after = |var: Var| if let Meaning::Bound(number) = *self.variables.meaning(var) { number + 1 } else { 0 };
        let first = self.graph.bound_vars(body).into_iter().map(after).max().unwrap_or(0);
        let vars = (first..first + pending.len())
            .map(|number| self.variables.var(Meaning::Bound(number)))
            .collect::<Limited<Vec<Var>>>()?;
        let renaming: Vec<(Var, Scaled)> = pending.into_iter().zip(vars.iter().copied().map(Scaled::var)).collect();
        Ok(self.graph.exists(&vars, substitute(self.graph, body, &renaming)?))
    }

    /// The variable of a symbol, or of a declared function's value.
    fn unknown(&mut self, term: &Term) -> Limited<Var> {
        let name = match term.op() {
            _ if self.bound.contains_key(&term.id()) => return Ok(self.bound[&term.id()]),
            Op::Symbol(name, Sort::Bool) => return self.variables.var(Meaning::Boolean((**name).into())),
            Op::Symbol(name, sort) if *sort != Sort::Foreign => name,
            Op::Apply(Function::Declared(own))
                if own.result != Sort::Foreign && !own.parameters.contains(&Sort::Foreign) =>
            {
                &own.name
            }
            _ => return Err(Stop::GaveUp),
        };
        let mut args = Vec::new();
        for arg in term.args() {
            let cases = if arg.sort() == Sort::Bool { self.choice(arg, whole(1), whole(0))? } else { self.cases(arg)? };
            args.push(single(&cases)?);
        }
        self.variables.var(Meaning::Apply(Head::Declared((**name).into()), args))
    }

    fn cases(&mut self, term: &Term) -> Limited<Vec<Case>> {
        budget::step(80)?;
        if let Some(known) = self.values.get(&term.id()) {
            return Ok(known.clone());
        }
        let cases = budget::deep(|| self.split(term))?;
        if term.is_shared() {
            self.values.insert(term.id(), cases.clone());
        }
        Ok(cases)
    }

    fn split(&mut self, term: &Term) -> Limited<Vec<Case>> {
        let operands = match (term.op(), term.args()) {
            (Op::Number(number), _) => {
                return Ok(only(Scaled::new(Poly::constant(number.numerator().clone()), number.denominator().clone())));
            }
            (Op::Ite, [condition, then, otherwise]) => {
                let then = self.cases(then)?;
                let otherwise = self.cases(otherwise)?;
                return self.choice(condition, then, otherwise);
            }
            (Op::Add | Op::Mul, _) => term.operands(),
            (Op::Neg | Op::Div | Op::Pow(_) | Op::Radical(_), args) => args.iter().collect(),
            _ => return Ok(only(Scaled::var(self.unknown(term)?))),
        };
        let operands = operands.into_iter().map(|operand| self.cases(operand)).collect::<Limited<Vec<_>>>()?;
        combine(&operands, |values| self.operate(term.op(), values))
    }

    fn operate(&self, op: &Op, values: &[&Scaled]) -> Limited<Scaled> {
        let apply = |head: Head| {
            self.variables.var(Meaning::Apply(head, values.iter().copied().cloned().collect())).map(Scaled::var)
        };
        match (op, values) {
            (Op::Neg, [value]) => Ok(Scaled::new(-&value.poly, value.scale.clone())),
            (Op::Pow(exponent), [base]) => {
                Ok(Scaled::new(base.poly.pow(*exponent)?, base.scale.checked_pow(*exponent)?))
            }
            (Op::Div, [dividend, divisor]) if divisor.poly.is_constant() && !divisor.poly.is_zero() => {
                let above =
                    if divisor.poly.leading_sign() == Sign::Negative { -&divisor.scale } else { divisor.scale.clone() };
                dividend.times(&Scaled::new(Poly::constant(above), divisor.poly.constant_term().abs()))
            }
            (Op::Div, _) => apply(Head::Quotient),
            (Op::Radical(degree), _) => apply(Head::Radical(*degree)),
            (Op::Mul, [first, rest @ ..]) => rest.iter().try_fold((*first).clone(), |all, next| all.times(next)),
            _ => Ok(Scaled::sum(values.iter().copied().cloned().collect())),
        }
    }

    fn choice(&mut self, condition: &Term, then: Vec<Case>, otherwise: Vec<Case>) -> Limited<Vec<Case>> {
        let condition = self.formula(condition)?;
        let is_ground = |case: &Case| self.variables.are_ground(&case.value.poly.vars());
        match (condition.truth(), &then[..], &otherwise[..]) {
            (Some(truth), ..) => Ok(if truth { then } else { otherwise }),
            (_, [first], [second])
                if is_ground(first)
                    && is_ground(second)
                    && self.variables.are_ground(self.graph.free_vars(condition)) =>
            {
                let var = self.variables.var(Meaning::Choice(condition, first.value.clone(), second.value.clone()))?;
                Ok(only(Scaled::var(var)))
            }
            _ if then.len() + otherwise.len() > CASE_LIMIT => Err(Stop::GaveUp),
            _ => {
                let mut all = Vec::new();
                for (guard, mut cases) in [(condition, then), (!condition, otherwise)] {
                    cases.iter_mut().for_each(|case| case.guards.push(guard));
                    all.append(&mut cases);
                }
                Ok(all)
            }
        }
    }
}
