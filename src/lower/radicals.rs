//! Square roots and higher ones. An even root of a negative number is an unknown function of it.

use super::applications::Partial;
use super::{Lowering, Scaled};
use crate::algebra::{Integer, Signs};
use crate::budget::Limited;
use crate::formula::{Formula, Graph};
use crate::term::Function;

impl Lowering {
    pub(super) fn radical(&mut self, graph: &Graph, radicand: &Scaled, degree: u32) -> Limited<Scaled> {
        let is_even = degree.is_multiple_of(2);
        let gap = if is_even { graph.compare(radicand.poly.clone(), Signs::LT) } else { Formula::FALSE };
        let partial = Partial { function: Function::root_of_negative(degree), inputs: &[radicand], arity: 1, gap };
        self.partial(graph, partial, |root| {
            let power = Scaled::new(root.poly.pow(degree)?, Integer::ONE);
            let signs = if is_even { Signs::GE } else { Signs::ANY };
            Ok(graph.and([graph.compare(power.minus(radicand), Signs::EQ), graph.compare(root.poly.clone(), signs)]))
        })
    }
}
