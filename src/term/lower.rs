//! From terms to formulas over polynomials.
//!
//! A quotient, a root, or an `ite` with many cases gets a variable with a definition. Where that
//! depends on a bound variable, it is bound itself, around each atom that uses it.

use super::scaled::Scaled;
use super::{Division, Op, Sort, Term};
use crate::algebra::{Poly, Real, Signs, Var};
use crate::budget::{self, Limited, Stop};
use crate::cell::{IndexedRoot, Point};
use crate::formula::{Assignment, Atom, Formula, Graph, Node, RootConstraint};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most cases that a real term is split into.
const CASE_LIMIT: usize = 8;

/// The values of a real term, under conditions of which exactly one holds.
type Cases = Vec<(Formula, Scaled)>;

#[derive(Clone)]
struct Definition {
    formula: Formula,
    is_bound: bool,
    division: Option<Division>,
}

/// Two Boolean variables in the atoms that may divide by zero under a quantifier. While `switch`
/// is false, such a quotient is 0. While it is true, the atom is `outcome` instead.
#[derive(Clone, Copy)]
pub struct Doubt {
    /// Chooses the meaning.
    pub switch: Var,
    /// Stands for any truth value, a different one at each use.
    pub outcome: Var,
}

/// What is known about the terms that were lowered into one graph.
#[derive(Default)]
pub struct Lowering {
    vars: FxHashMap<u64, Var>,
    symbols: FxHashMap<Var, u64>,
    bound: FxHashSet<Var>,
    formulas: FxHashMap<u64, Formula>,
    values: FxHashMap<u64, Cases>,
    definitions: FxHashMap<Var, Definition>,
    quotients: FxHashMap<(Scaled, Scaled), Var>,
    doubt: Option<Doubt>,
}

impl Lowering {
    /// The variable of a symbol.
    pub fn var(&mut self, graph: &Graph, symbol: &Term) -> Var {
        *self.vars.entry(symbol.id()).or_insert_with(|| {
            let var = graph.fresh_var(symbol.sort() == Sort::Bool);
            self.symbols.insert(var, symbol.id());
            var
        })
    }

    /// The values of the variables that stand for symbols, by the id of the symbol.
    pub fn symbol_values(&self, assignment: &Assignment) -> FxHashMap<u64, Real> {
        assignment.iter().filter_map(|(var, value)| Some((*self.symbols.get(var)?, value.clone()))).collect()
    }

    /// Roughly how many bytes this holds.
    pub fn weight(&self) -> usize {
        32 * (self.vars.len() + self.formulas.len()) + 300 * self.values.len()
    }

    /// The variables for division by zero under a quantifier, if there is any.
    pub fn doubt(&self) -> Option<Doubt> {
        self.doubt
    }

    /// The definitions of the free variables that `formula` needs, and the divisions among them.
    pub fn support(&self, graph: &Graph, formula: Formula) -> (Formula, Vec<Division>) {
        if self.definitions.is_empty() {
            return (Formula::TRUE, Vec::new());
        }
        let needed = self.needed(graph, graph.free_vars(formula).to_vec(), false);
        let divisions = needed.iter().filter_map(|(_, definition)| definition.division.clone()).collect();
        (graph.and(needed.iter().map(|(_, definition)| definition.formula)), divisions)
    }

    fn needed(&self, graph: &Graph, mut pending: Vec<Var>, is_bound: bool) -> Vec<(Var, Definition)> {
        let (mut needed, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(var) = pending.pop() {
            if let Some(definition) = self.definitions.get(&var).filter(|d| d.is_bound == is_bound && seen.insert(var))
            {
                pending.extend(graph.free_vars(definition.formula));
                pending.extend(definition.division.iter().flat_map(|division| division.dividend.poly.vars()));
                needed.push((var, definition.clone()));
            }
        }
        needed
    }

    /// The formula of a Boolean term.
    pub fn formula(&mut self, graph: &Graph, term: &Term) -> Limited<Formula> {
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
            (Op::Exists, [symbols @ .., body]) => {
                let vars: Vec<Var> = symbols.iter().map(|symbol| self.var(graph, symbol)).collect();
                self.bound.extend(&vars);
                graph.exists(&vars, self.formula(graph, body)?)
            }
            _ => graph.boolean(self.var(graph, term)),
        })
    }

    fn comparison(&mut self, graph: &Graph, left: &Term, signs: Signs, right: &Term) -> Limited<Formula> {
        for (symbol, signs, root) in [(left, signs, right), (right, -signs, left)] {
            if let (Op::Symbol(..), Op::Root(_)) = (symbol.op(), root.op()) {
                let var = self.var(graph, symbol);
                if let Some(direct) = self.against_root(graph, var, signs, root)? {
                    return Ok(direct);
                }
            }
        }
        let (left, right) = (self.cases(graph, left)?, self.cases(graph, right)?);
        let mut parts = Vec::new();
        for ((first, a), (second, b)) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
            let mut atom = graph.compare(a.minus(b), signs);
            if !self.bound.is_empty() {
                atom = self.with_bound_definitions(graph, atom, [a.vars(), b.vars()].concat())?;
            }
            parts.push(graph.and([*first, *second, atom]));
        }
        Ok(graph.or(parts))
    }

    /// `var` against a root term, unless that term has `var` as a parameter.
    fn against_root(&mut self, graph: &Graph, var: Var, signs: Signs, root: &Term) -> Limited<Option<Formula>> {
        let (&Op::Root(index), [symbol, poly]) = (root.op(), root.args()) else { return Ok(None) };
        let own = self.var(graph, symbol);
        let poly = self.cases(graph, poly)?.pop().ok_or(Stop::TooLarge)?.1.poly;
        if poly.degree(var) > 0 {
            return Ok(None);
        }
        let poly = graph.store().intern(poly.renamed(|other| if other == own { var } else { other }));
        Ok(Some(graph.compare_root(RootConstraint { var, signs, root: IndexedRoot { poly, index } })))
    }

    fn with_bound_definitions(&mut self, graph: &Graph, mut atom: Formula, vars: Vec<Var>) -> Limited<Formula> {
        let (vars, definitions): (Vec<Var>, Vec<Definition>) = self.needed(graph, vars, true).into_iter().unzip();
        if vars.is_empty() {
            return Ok(atom);
        }
        let is_undefined = graph.or(definitions.iter().filter_map(|d| Some(d.division.as_ref()?.is_undefined)));
        if is_undefined != Formula::FALSE {
            let fresh = || Doubt { switch: graph.fresh_var(true), outcome: graph.fresh_var(true) };
            let doubt = *self.doubt.get_or_insert_with(fresh);
            atom =
                graph.ite(graph.and([is_undefined, graph.boolean(doubt.switch)]), graph.boolean(doubt.outcome), atom);
        }
        let (body, vars) =
            graph.with_fresh_vars(graph.and(definitions.iter().map(|d| d.formula).chain([atom])), &vars)?;
        Ok(graph.exists(&vars, body))
    }

    fn cases(&mut self, graph: &Graph, term: &Term) -> Limited<Cases> {
        budget::step(80)?;
        let plain = |value: Scaled| Ok(vec![(Formula::TRUE, value)]);
        match term.op() {
            Op::Symbol(..) => return plain(Scaled::var(self.var(graph, term))),
            Op::Number(n) => {
                return plain(Scaled::new(Poly::constant(n.numerator().clone()), n.denominator().clone()));
            }
            _ => {}
        }
        if let Some(known) = self.values.get(&term.id()) {
            return Ok(known.clone());
        }
        let cases = budget::deep(|| self.lower_value(graph, term))?;
        if term.is_shared() {
            self.values.insert(term.id(), cases.clone());
        }
        Ok(cases)
    }

    fn lower_value(&mut self, graph: &Graph, term: &Term) -> Limited<Cases> {
        match (term.op(), term.args()) {
            (Op::Ite, [condition, then, otherwise]) => {
                let (condition, mut cases) = (self.formula(graph, condition)?, Vec::new());
                for (condition, branch) in [(condition, then), (!condition, otherwise)] {
                    let guarded =
                        self.cases(graph, branch)?.into_iter().map(|(guard, v)| (graph.and([condition, guard]), v));
                    cases.extend(guarded.filter(|(guard, _)| *guard != Formula::FALSE));
                }
                if cases.len() > CASE_LIMIT { self.named(graph, &cases) } else { Ok(cases) }
            }
            (Op::Root(_), _) => {
                let var = graph.fresh_var(false);
                let formula = self.against_root(graph, var, Signs::EQ, term)?.unwrap_or(Formula::FALSE);
                // A root that does not exist makes its atom false, so unless it is a number it is bound at the atom.
                let is_bound = match graph.node(formula) {
                    Node::Atom(Atom::Root(RootConstraint { root, .. })) if graph.free_vars(formula) == [var] => {
                        root.value(&mut Point::new(graph.store()), var)?.is_none()
                    }
                    _ => true,
                };
                self.bound.extend(is_bound.then_some(var));
                self.definitions.insert(var, Definition { formula, is_bound, division: None });
                Ok(vec![(
                    Formula::TRUE,
                    Scaled { roots: is_bound.then_some(var).into_iter().collect(), ..Scaled::var(var) },
                )])
            }
            (op, args) => {
                let operands = if matches!(op, Op::Add | Op::Mul) { term.operands() } else { args.iter().collect() };
                let mut operands =
                    operands.into_iter().map(|arg| self.cases(graph, arg)).collect::<Limited<Vec<_>>>()?;
                if operands.iter().fold(1usize, |count, cases| count.saturating_mul(cases.len())) > CASE_LIMIT {
                    for cases in operands.iter_mut().filter(|cases| cases.len() > 1) {
                        *cases = self.named(graph, cases)?;
                    }
                }
                let combination = |mut number: usize| {
                    let (mut guard, mut values) = (Formula::TRUE, Vec::with_capacity(operands.len()));
                    for cases in &operands {
                        let (condition, value) = &cases[number % cases.len()];
                        number /= cases.len();
                        guard = if *condition == Formula::TRUE { guard } else { graph.and([guard, *condition]) };
                        values.push(value);
                    }
                    let mut roots: Vec<Var> = values.iter().flat_map(|value| &value.roots).copied().collect();
                    roots.sort_unstable();
                    roots.dedup();
                    (guard != Formula::FALSE).then(|| Ok((guard, Scaled { roots, ..self.apply(graph, op, &values)? })))
                };
                (0..operands.iter().map(Vec::len).product()).filter_map(combination).collect()
            }
        }
    }

    fn apply(&mut self, graph: &Graph, op: &Op, values: &[&Scaled]) -> Limited<Scaled> {
        match (op, values) {
            (Op::Neg, [value]) => Ok(Scaled::new(-&value.poly, value.scale.clone())),
            (Op::Pow(exponent), [base]) => {
                Ok(Scaled::new(base.poly.pow(*exponent)?, base.scale.checked_pow(*exponent)?))
            }
            (Op::Div, [dividend, divisor]) => self.quotient(graph, dividend, divisor),
            (Op::Mul, [first, second, rest @ ..]) => {
                rest.iter().try_fold(first.times(second)?, |all, next| all.times(next))
            }
            _ => Ok(Scaled::sum(values)),
        }
    }

    fn quotient(&mut self, graph: &Graph, dividend: &Scaled, divisor: &Scaled) -> Limited<Scaled> {
        if divisor.poly.is_constant() && !divisor.poly.is_zero() {
            let constant = divisor.poly.constant_term();
            let poly = Poly::constant(&divisor.scale * &constant.div_exact(&constant.abs()));
            return dividend.times(&Scaled::new(poly, constant.abs()));
        }
        let key = (dividend.clone(), divisor.clone());
        if let Some(&known) = self.quotients.get(&key) {
            return Ok(Scaled::var(known));
        }
        let quotient = graph.fresh_var(false);
        let is_bound =
            [dividend, divisor].iter().any(|part| part.poly.vars().iter().any(|var| self.bound.contains(var)));
        let is_undefined = graph.compare(divisor.poly.clone(), Signs::EQ);
        let exact = graph.compare(divisor.times(&Scaled::var(quotient))?.minus(dividend), Signs::EQ);
        let mut formula = graph.or([is_undefined, exact]);
        if is_bound {
            self.bound.insert(quotient);
            formula = graph.ite(is_undefined, graph.compare(Poly::var(quotient), Signs::EQ), exact);
        }
        let division = Some(Division { quotient, dividend: dividend.clone(), is_undefined });
        self.definitions.insert(quotient, Definition { formula, is_bound, division });
        self.quotients.insert(key, quotient);
        Ok(Scaled::var(quotient))
    }

    /// One case in place of many: a new variable.
    fn named(&mut self, graph: &Graph, cases: &Cases) -> Limited<Cases> {
        let (var, mut parts) = (graph.fresh_var(false), Vec::new());
        for (guard, case) in cases {
            let equation = graph.compare(Scaled::var(var).minus(case), Signs::EQ);
            // A root must exist only in its own case.
            let equation = if case.roots.is_empty() {
                equation
            } else {
                self.with_bound_definitions(graph, equation, case.vars())?
            };
            parts.push(graph.or([!*guard, equation]));
        }
        let (formula, may_be_missing) = (graph.and(parts), cases.iter().any(|(_, case)| !case.roots.is_empty()));
        let is_bound = may_be_missing
            || (!self.bound.is_empty() && graph.free_vars(formula).iter().any(|var| self.bound.contains(var)));
        self.bound.extend(is_bound.then_some(var));
        self.definitions.insert(var, Definition { formula, is_bound, division: None });
        Ok(vec![(
            Formula::TRUE,
            Scaled { roots: may_be_missing.then_some(var).into_iter().collect(), ..Scaled::var(var) },
        )])
    }

    /// A real term as a polynomial over an integer, if it is one.
    pub fn polynomial(&mut self, graph: &Graph, term: &Term) -> Limited<Option<Scaled>> {
        Ok(if term.is_polynomial() { self.cases(graph, term)?.pop().map(|(_, value)| value) } else { None })
    }
}
