//! Quotients, which at a zero divisor are an unknown function of the dividend.

use super::applications::Partial;
use super::{Lowering, Scaled};
use crate::algebra::{Poly, Signs};
use crate::budget::Limited;
use crate::formula::Graph;
use crate::term::Function;

fn by_zero<'v>(graph: &Graph, function: Function, inputs: &'v [&'v Scaled; 2]) -> Partial<'v> {
    Partial { function, inputs, arity: 1, gap: graph.compare(inputs[1].poly.clone(), Signs::EQ) }
}

impl Lowering {
    /// `/`.
    pub(super) fn division(&mut self, graph: &Graph, dividend: &Scaled, divisor: &Scaled) -> Limited<Scaled> {
        if divisor.poly.is_constant() && !divisor.poly.is_zero() {
            let constant = divisor.poly.constant_term();
            let poly = Poly::constant(&divisor.scale * &constant.div_exact(&constant.abs()));
            return dividend.times(&Scaled::new(poly, constant.abs()));
        }
        self.partial(graph, by_zero(graph, Function::DivisionByZero, &[dividend, divisor]), |quotient| {
            Ok(graph.compare(divisor.times(quotient)?.minus(dividend), Signs::EQ))
        })
    }

    /// `div`, whose value is whole and leaves a remainder from 0 up to the size of the divisor.
    pub(super) fn whole_division(&mut self, graph: &Graph, dividend: &Scaled, divisor: &Scaled) -> Limited<Scaled> {
        self.partial(graph, by_zero(graph, Function::QuotientByZero, &[dividend, divisor]), |quotient| {
            let multiple = divisor.times(quotient)?;
            let remainder = Scaled::new(dividend.minus(&multiple), &dividend.scale * &multiple.scale);
            let opposite = Scaled::new(-&divisor.poly, divisor.scale.clone());
            let is_small = graph.ite(
                graph.compare(divisor.poly.clone(), Signs::GT),
                graph.compare(remainder.minus(divisor), Signs::LT),
                graph.compare(remainder.minus(&opposite), Signs::LT),
            );
            Ok(graph.and([graph.compare(remainder.poly, Signs::GE), is_small]))
        })
    }
}
