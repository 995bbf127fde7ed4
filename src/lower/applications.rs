//! Unknown functions: declared ones, and those that fill the gaps of division and roots.
//!
//! Each application is a variable. That equal arguments give equal values is left to `theories`.

use super::definitions::{Definition, Place};
use super::{Lowering, Scaled};
use crate::algebra::{Poly, Signs, Var};
use crate::budget::Limited;
use crate::formula::{Formula, Graph};
use crate::term::{Function, Sort, Term};

/// A free variable that is the value of a function, under a condition.
#[derive(Clone)]
pub struct Application {
    /// The function.
    pub function: Function,
    /// Its arguments.
    pub arguments: Vec<Scaled>,
    /// The variable.
    pub result: Var,
    /// The condition, such as that a divisor is zero.
    pub applies: Formula,
}

fn is_zero(graph: &Graph, var: Var) -> Formula {
    if graph.is_bool(var) { !graph.boolean(var) } else { graph.compare(Poly::var(var), Signs::EQ) }
}

impl Application {
    /// That two applications of one function agree if their arguments do.
    pub fn congruence(&self, other: &Application, graph: &Graph) -> Formula {
        let pairs = self.arguments.iter().zip(&other.arguments);
        let differences = pairs.map(|(own, other)| graph.compare(own.minus(other), Signs::NE));
        let results_agree = if graph.is_bool(self.result) {
            graph.iff(graph.boolean(self.result), graph.boolean(other.result))
        } else {
            graph.compare(&Poly::var(self.result) - &Poly::var(other.result), Signs::EQ)
        };
        graph.or(differences.chain([!self.applies, !other.applies, results_agree]))
    }

    /// That the function is 0 here.
    pub fn vanishes(&self, graph: &Graph) -> Formula {
        graph.or([!self.applies, is_zero(graph, self.result)])
    }
}

/// An operation that an unknown function completes.
pub(super) struct Partial<'v> {
    pub function: Function,
    /// The operands. The function takes the first `arity` of them.
    pub inputs: &'v [&'v Scaled],
    pub arity: usize,
    /// Where the function gives the value.
    pub gap: Formula,
}

impl Lowering {
    /// The value of a function that is unknown everywhere.
    pub(super) fn application(&mut self, graph: &Graph, function: &Function, args: &[Term]) -> Limited<Scaled> {
        let mut values = Vec::new();
        for arg in args {
            let arg = if arg.sort() == Sort::Bool { arg.clone().indicator() } else { arg.clone() };
            values.push(self.single(graph, &arg)?);
        }
        let inputs: Vec<&Scaled> = values.iter().collect();
        let partial = Partial { function: function.clone(), inputs: &inputs, arity: args.len(), gap: Formula::TRUE };
        Ok(self.partial(graph, partial, |_| Ok(Formula::TRUE))?.needing_roots_of(&inputs))
    }

    /// The value of an operation, which `meaning` defines outside its gap.
    pub(super) fn partial(
        &mut self,
        graph: &Graph,
        Partial { function, inputs, arity, gap }: Partial<'_>,
        meaning: impl FnOnce(&Scaled) -> Limited<Formula>,
    ) -> Limited<Scaled> {
        let values: Vec<Scaled> =
            inputs.iter().map(|value| Scaled::new(value.poly.clone(), value.scale.clone())).collect();
        let key = (function.clone(), values);
        if let Some(&known) = self.results.get(&key) {
            return Ok(Scaled::var(known));
        }
        let vars: Vec<Var> = inputs.iter().flat_map(|value| value.poly.vars()).collect();
        let place = self.place_for(&vars);
        let result = self.fresh_var(graph, function.result());
        let meaning = meaning(&Scaled::var(result))?;
        let formula = match place {
            Place::Problem => graph.or([gap, meaning]),
            Place::Atom => graph.ite(gap, is_zero(graph, result), meaning),
        };
        // A quantifier over the reals cannot keep a value whole.
        let doubt = if function.result() == Sort::Int { Formula::TRUE } else { gap };
        let application = Application { function, arguments: key.1[..arity].to_vec(), result, applies: gap };
        let application = Some(application).filter(|_| gap != Formula::FALSE);
        self.define(result, Definition { formula, place, doubt, inputs: vars, application });
        self.results.insert(key, result);
        Ok(Scaled::var(result))
    }
}
