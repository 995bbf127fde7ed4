//! From terms to formulas over polynomials.
//!
//! Whatever is no polynomial gets a variable with a definition: see `definitions`, and then one
//! file for each kind of term.

mod applications;
mod cases;
mod definitions;
mod division;
mod polynomials;
mod problem;
mod radicals;
mod roots;
mod scaled;

pub use applications::Application;
pub use problem::Problem;
pub use scaled::Scaled;

use crate::algebra::{Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Formula, Graph};
use crate::term::{Function, Op, Sort, Term};
use cases::Case;
use definitions::{Definition, Doubt};
use rustc_hash::{FxHashMap, FxHashSet};

/// What is known about the terms that were lowered into one graph.
#[derive(Default)]
pub struct Lowering {
    vars: FxHashMap<u64, Var>,
    symbols: FxHashMap<Var, Term>,
    /// The variables of quantifiers, and those that are bound around each atom that uses them.
    bound: FxHashSet<Var>,
    integers: FxHashSet<Var>,
    formulas: FxHashMap<u64, Formula>,
    values: FxHashMap<u64, Vec<Case>>,
    polynomials: FxHashMap<u64, Scaled>,
    definitions: FxHashMap<Var, Definition>,
    /// The variable for each operation on each list of inputs. An operation goes by its unknown function.
    results: FxHashMap<(Function, Vec<Scaled>), Var>,
    doubt: Option<Doubt>,
}

impl Lowering {
    /// The variable of a symbol.
    pub fn var(&mut self, graph: &Graph, symbol: &Term) -> Var {
        if let Some(&known) = self.vars.get(&symbol.id()) {
            return known;
        }
        let var = self.fresh_var(graph, symbol.sort());
        self.vars.insert(symbol.id(), var);
        self.symbols.insert(var, symbol.clone());
        var
    }

    fn fresh_var(&mut self, graph: &Graph, sort: Sort) -> Var {
        let var = graph.fresh_var(sort == Sort::Bool);
        if sort == Sort::Int {
            self.integers.insert(var);
        }
        var
    }

    /// The symbol that a variable stands for, if any.
    pub fn symbol(&self, var: Var) -> Option<&Term> {
        self.symbols.get(&var)
    }

    /// Roughly how many bytes this holds.
    pub fn weight(&self) -> usize {
        let values = self.values.len() + self.polynomials.len() + self.definitions.len();
        160 * self.vars.len() + 32 * self.formulas.len() + 300 * values
    }

    /// The formula of a Boolean term, without the definitions of its free variables.
    fn formula(&mut self, graph: &Graph, term: &Term) -> Limited<Formula> {
        budget::step(50)?;
        if let Some(&known) = self.formulas.get(&term.id()) {
            return Ok(known);
        }
        let formula = budget::deep(|| self.lower_formula(graph, term))?;
        if term.is_shared() {
            self.formulas.insert(term.id(), formula);
        }
        Ok(formula)
    }

    fn lower_formula(&mut self, graph: &Graph, term: &Term) -> Limited<Formula> {
        let mut lower = |term: &Term| self.formula(graph, term);
        Ok(match (term.op(), term.args()) {
            (Op::Not, [inner]) => !lower(inner)?,
            (Op::And, _) => graph.and(term.operands().into_iter().map(lower).collect::<Limited<Vec<_>>>()?),
            (Op::Or, _) => graph.or(term.operands().into_iter().map(lower).collect::<Limited<Vec<_>>>()?),
            (Op::Iff, [a, b]) => graph.iff(lower(a)?, lower(b)?),
            (Op::Ite, [condition, a, b]) => graph.ite(lower(condition)?, lower(a)?, lower(b)?),
            (Op::Compare(signs), [left, right]) => self.comparison(graph, left, *signs, right)?,
            (Op::Exists, [symbols @ .., body]) => self.quantifier(graph, symbols, body)?,
            (Op::Apply(function), args) => {
                let truth = self.application(graph, function, args)?;
                self.enclosed(graph, graph.compare(truth.poly.clone(), Signs::GT), &[&truth])?
            }
            _ => graph.boolean(self.var(graph, term)),
        })
    }

    fn quantifier(&mut self, graph: &Graph, symbols: &[Term], body: &Term) -> Limited<Formula> {
        let vars: Vec<Var> = symbols.iter().map(|symbol| self.var(graph, symbol)).collect();
        self.bound.extend(&vars);
        let over_reals = graph.exists(&vars, self.formula(graph, body)?);
        if symbols.iter().all(|symbol| matches!(symbol.sort(), Sort::Real | Sort::Bool)) {
            return Ok(over_reals);
        }
        // Other sorts are subsets of the reals. A witness among them is a real one, but not the reverse.
        Ok(graph.and([over_reals, self.unless_in_doubt(graph, Formula::TRUE, Formula::TRUE)]))
    }

    fn comparison(&mut self, graph: &Graph, left: &Term, signs: Signs, right: &Term) -> Limited<Formula> {
        if left.is_polynomial() && right.is_polynomial() {
            let left = self.expanded(graph, left)?;
            let right = self.expanded(graph, right)?;
            return Ok(graph.compare(left.minus(&right), signs));
        }
        for (symbol, signs, root) in [(left, signs, right), (right, -signs, left)] {
            if let Some(direct) = self.symbol_against_root(graph, symbol, signs, root)? {
                return Ok(direct);
            }
        }
        let left = self.cases(graph, left)?;
        let right = self.cases(graph, right)?;
        let mut parts = Vec::new();
        for a in &left {
            for b in &right {
                let atom =
                    self.enclosed(graph, graph.compare(a.value.minus(&b.value), signs), &[&a.value, &b.value])?;
                parts.push(graph.and([a.guard, b.guard, atom]));
            }
        }
        Ok(graph.or(parts))
    }
}
