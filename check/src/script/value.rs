//! The meaning of a term: a formula, or a polynomial in each of some cases.

use crate::algebra::{Fraction, Signs};
use crate::fault::{Checked, Fault, require};
use crate::logic::{Formula, Graph, Meaning};
use std::rc::Rc;

/// The most cases of one term.
const CASE_LIMIT: usize = 4096;

/// The value of a term where all the guards hold.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Case {
    guards: Vec<Formula>,
    value: Fraction,
}

/// The meaning of a term.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Value {
    Truth(Formula),
    /// At each point just one case holds. Only an `ite` with a bound variable makes more than one.
    Number(Rc<[Case]>),
}

impl From<Fraction> for Value {
    fn from(value: Fraction) -> Value {
        Value::Number([Case { guards: Vec::new(), value }].into())
    }
}

impl Value {
    pub fn formula(self) -> Checked<Formula> {
        if let Value::Truth(formula) = self { Ok(formula) } else { Err(Fault::new("a number stands for a formula")) }
    }

    fn cases(&self) -> Checked<&[Case]> {
        if let Value::Number(cases) = self { Ok(cases) } else { Err(Fault::new("a formula stands for a number")) }
    }

    /// The polynomial of a number that has only one case.
    pub fn single(&self) -> Checked<&Fraction> {
        match self.cases()? {
            [only] => Ok(&only.value),
            _ => Err(Fault::new("an argument depends on a bound variable")),
        }
    }

    /// Whether no open variable occurs.
    pub fn is_ground(&self, graph: &Graph) -> bool {
        match self {
            Value::Truth(formula) => graph.open_vars(*formula).is_empty(),
            Value::Number(_) => self.single().is_ok_and(|value| graph.is_ground(value)),
        }
    }

    /// An operation on each combination of the operands' cases.
    pub fn combine(operands: &[Value], mut operate: impl FnMut(&[&Fraction]) -> Checked<Fraction>) -> Checked<Value> {
        let operands = operands.iter().map(Value::cases).collect::<Checked<Vec<_>>>()?;
        let count = operands.iter().fold(1usize, |count, cases| count.saturating_mul(cases.len()));
        require(count <= CASE_LIMIT, "a term has too many cases")?;
        let mut combined = Vec::new();
        for mut number in 0..count {
            let mut guards = Vec::new();
            let mut values = Vec::new();
            for cases in &operands {
                let case = &cases[number % cases.len()];
                number /= cases.len();
                guards.extend(&case.guards);
                values.push(&case.value);
            }
            guards.sort_unstable();
            guards.dedup();
            combined.push(Case { guards, value: operate(&values)? });
        }
        Ok(Value::Number(combined.into()))
    }

    /// That this number minus the other has one of some signs.
    pub fn compare(&self, signs: Signs, other: &Value, graph: &mut Graph) -> Checked<Formula> {
        let difference = Value::combine(&[self.clone(), other.clone()], |pair| Ok(pair[0].minus(pair[1]).into()))?;
        let mut alternatives = Vec::new();
        for Case { guards, value } in difference.cases()? {
            let atom = graph.compare(value.numerator().clone(), signs)?;
            alternatives.push(graph.and(guards.iter().copied().chain([atom]))?);
        }
        graph.or(alternatives)
    }

    /// `then` where the condition holds, and `otherwise` elsewhere.
    pub fn choose(condition: Formula, then: &Value, otherwise: &Value, graph: &mut Graph) -> Checked<Value> {
        if let (Value::Truth(then), Value::Truth(otherwise)) = (then, otherwise) {
            return graph.ite(condition, *then, *otherwise).map(Value::Truth);
        }
        let branches = [(condition, then.cases()?), (!condition, otherwise.cases()?)];
        if let Some((_, cases)) = branches.iter().find(|(guard, _)| *guard == Formula::TRUE) {
            return Ok(Value::Number((*cases).into()));
        }
        if graph.open_vars(condition).is_empty() && then.is_ground(graph) && otherwise.is_ground(graph) {
            let var = graph.var(Meaning::Choice(condition, then.single()?.clone(), otherwise.single()?.clone()))?;
            return Ok(Fraction::from(var).into());
        }
        let mut all = Vec::new();
        for (guard, cases) in branches {
            all.extend(
                cases
                    .iter()
                    .map(|case| Case { guards: [&case.guards[..], &[guard]].concat(), value: case.value.clone() }),
            );
        }
        require(all.len() <= CASE_LIMIT, "a term has too many cases")?;
        Ok(Value::Number(all.into()))
    }
}
