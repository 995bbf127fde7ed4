//! Checking a model: the script is read with the model's values in it, and each assertion is evaluated exactly.

use crate::algebra::{Fraction, Poly, Real, Var, real_roots};
use crate::fault::{Checked, Fault, require};
use crate::logic::{Formula, Graph, Head, Meaning, Node, Point};
use crate::script::Script;
use crate::text::{DEPTH_LIMIT, Sexp};
use num_bigint::Sign;
use num_rational::BigRational;
use std::collections::HashMap;

/// Checks a model against the last of these commands, which is a check.
pub fn check<'t>(commands: &'t [Sexp<'t>], model: &'t [Sexp<'t>]) -> Checked<()> {
    let mut script = Script::in_model(model)?;
    let mut inputs = None;
    for command in commands {
        inputs = script.run(command)?;
    }
    let mut evaluator = Evaluator { graph: &script.graph, point: Point::default(), truths: HashMap::new(), depth: 0 };
    for (input, place) in inputs.unwrap_or_default().into_iter().zip(1..) {
        let holds = input.and_then(|formula| require(evaluator.truth(formula)?, "it is false in the model"));
        holds.map_err(|fault| fault.at(format_args!("condition {place}")))?;
    }
    Ok(())
}

/// Gives the variables for quotients, roots and choices their values as they are needed.
struct Evaluator<'g> {
    graph: &'g Graph,
    point: Point,
    truths: HashMap<Formula, bool>,
    depth: usize,
}

impl Evaluator<'_> {
    fn truth(&mut self, formula: Formula) -> Checked<bool> {
        if let Some(&known) = self.truths.get(&formula) {
            return Ok(known);
        }
        let truth = match self.graph.node(formula) {
            Node::Atom(poly, signs) => signs.contains(self.sign(self.graph.polys.get(*poly))?),
            Node::And(parts) => parts.iter().try_fold(true, |all, &part| Ok(all && self.truth(part)?))?,
            Node::Exists(..) => return Err(Fault::new("a quantifier cannot be evaluated")),
        } != formula.is_negated();
        self.truths.insert(formula, truth);
        Ok(truth)
    }

    /// The polynomial over the point's tower, after all its variables but `unknown` have got values.
    fn special(&mut self, poly: &Poly, unknown: Option<Var>) -> Checked<Poly> {
        for var in poly.vars() {
            if Some(var) != unknown && self.point.place(var).is_none() {
                require(self.depth < DEPTH_LIMIT, "a term is nested past the limit")?;
                self.depth += 1;
                let value = self.value(var)?;
                self.depth -= 1;
                self.point.push(var, value);
            }
        }
        Ok(self.point.specialise(poly))
    }

    fn sign(&mut self, poly: &Poly) -> Checked<Sign> {
        let special = self.special(poly, None)?;
        Ok(self.point.tower().sign(&special))
    }

    fn roots(&mut self, poly: &Poly, var: Var) -> Checked<Vec<Real>> {
        let special = self.special(poly, Some(var))?;
        Ok(real_roots(self.point.tower(), &special, var).unwrap_or_default())
    }

    /// The greatest solution of an equation. Where there is none the reader has made sure that the value is not used.
    fn solve(&mut self, left: &Fraction, right: &Fraction, var: Var) -> Checked<Real> {
        Ok(self.roots(&left.minus(right), var)?.pop().unwrap_or(Real::Rational(BigRational::default())))
    }

    fn value(&mut self, var: Var) -> Checked<Real> {
        let unknown = Fraction::from(var);
        match &*self.graph.meaning(var) {
            Meaning::Choice(condition, first, second) => {
                let chosen = if self.truth(*condition)? { first } else { second };
                self.solve(&unknown, chosen, var)
            }
            Meaning::Apply(Head::Quotient, args) => self.solve(&unknown.times(&args[1])?, &args[0], var),
            Meaning::Apply(Head::Radical(degree), args) => self.solve(&unknown.pow(*degree)?, &args[0], var),
            Meaning::Apply(Head::Floor, args) => {
                let value = self.solve(&unknown, &args[0], var)?;
                Ok(Real::Rational(value.floor(self.point.tower()).into()))
            }
            Meaning::Algebraic(coefficients, place) => {
                let roots = self.roots(&Poly::from_coefficients(coefficients, var), var)?;
                roots.get(*place).cloned().ok_or_else(|| Fault::new("a root-obj has too few real roots"))
            }
            _ => Err(Fault::new("a variable has no value")),
        }
    }
}
