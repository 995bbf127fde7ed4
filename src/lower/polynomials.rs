//! Terms that are polynomials. Most are, and they need neither cases nor definitions.

use super::{Lowering, Scaled};
use crate::algebra::{Integer, Monomial, Poly, Power};
use crate::budget::{self, Limited};
use crate::formula::Graph;
use crate::term::{Op, Term};
use smallvec::SmallVec;

impl Lowering {
    /// A term as a polynomial over an integer, if it is one.
    pub fn polynomial(&mut self, graph: &Graph, term: &Term) -> Limited<Option<Scaled>> {
        term.is_polynomial().then(|| self.expanded(graph, term)).transpose()
    }

    /// The value of a term that [`Term::is_polynomial`].
    pub(super) fn expanded(&mut self, graph: &Graph, term: &Term) -> Limited<Scaled> {
        budget::step(50)?;
        match term.op() {
            Op::Symbol(..) => return Ok(Scaled::var(self.var(graph, term))),
            Op::Number(n) => return Ok(Scaled::new(Poly::constant(n.numerator().clone()), n.denominator().clone())),
            _ => {}
        }
        if let Some(known) = self.polynomials.get(&term.id()) {
            return Ok(known.clone());
        }
        let value = budget::deep(|| self.expand(graph, term))?;
        if term.is_shared() {
            self.polynomials.insert(term.id(), value.clone());
        }
        Ok(value)
    }

    fn expand(&mut self, graph: &Graph, term: &Term) -> Limited<Scaled> {
        match (term.op(), term.args()) {
            (Op::Mul, _) => self.product(graph, &term.operands()),
            (Op::Add, _) => {
                let operands = term.operands();
                let mut parts = Vec::with_capacity(operands.len());
                for operand in operands {
                    parts.push(self.expanded(graph, operand)?);
                }
                Ok(Scaled::sum(parts))
            }
            (Op::Neg, [inner]) => {
                let value = self.expanded(graph, inner)?;
                Ok(Scaled::new(value.poly.into_scaled(&(-1).into()), value.scale))
            }
            (op, args) => {
                let values = args.iter().map(|arg| self.expanded(graph, arg)).collect::<Limited<Vec<_>>>()?;
                self.operate(graph, op, &values.iter().collect::<Vec<_>>())
            }
        }
    }

    /// The symbols and numbers among the factors make one term, without a polynomial for each.
    fn product(&mut self, graph: &Graph, factors: &[&Term]) -> Limited<Scaled> {
        let mut powers: SmallVec<[Power; 16]> = SmallVec::new();
        let mut coefficient = Integer::ONE;
        let mut scale = Integer::ONE;
        let mut others: Option<Scaled> = None;
        for factor in factors {
            budget::step(15)?;
            match factor.op() {
                Op::Symbol(..) => powers.push(Power { var: self.var(graph, factor), exponent: 1 }),
                Op::Number(number) => {
                    Integer::admit(coefficient.bits() + number.numerator().bits())?;
                    coefficient *= number.numerator();
                    scale *= number.denominator();
                }
                _ => {
                    let value = self.expanded(graph, factor)?;
                    others = Some(match others {
                        Some(earlier) => earlier.times(&value)?,
                        None => value,
                    });
                }
            }
        }
        let single = Scaled::new(Poly::term(coefficient, Monomial::product(powers)), scale);
        match others {
            Some(others) => others.times(&single),
            None => Ok(single),
        }
    }
}
