//! Queries about the whole solution set.

use super::caf_builder::CafBuilder;
use super::{Caf, Error, Solver};
use crate::algebra::Var;
use crate::budget::{Limited, Stop};
use crate::caf;
use crate::formula::Formula;
use crate::lpcad::Detail;
use crate::portfolio::Decomposition;
use crate::sorting::Arrange;
use crate::term::{BoolTerm, Features, Names, Op, Powers, Sort, Term, Value};
use crate::theories::Fixed;
use rustc_hash::FxHashSet;

/// Who reads a solution set. People get square roots, and points joined to intervals.
#[derive(PartialEq)]
enum Audience {
    Programs,
    People,
}

/// Fails for a term with functions or other theories. An integer may yet turn out to be a fixed exponent.
fn check_real(term: &Term) -> Result<(), Error> {
    let Some(cause) = term.cause_of(Features::FUNCTION | Features::FOREIGN) else { return Ok(()) };
    let name =
        if let Op::Apply(function) = cause.op() { function.name() } else { cause.name().unwrap_or_default().into() };
    Err(Error::Unsuitable(format!("'{name}' is outside nonlinear real arithmetic, so the solution set is not known")))
}

impl Solver {
    /// The terms with values in the place of exponents that they fix. The equations for integers are
    /// kept apart, since an integer is no part of a set.
    fn with_integers_fixed(&mut self, terms: &[Term]) -> Limited<Fixed> {
        let Fixed { mut terms, equations } = self.deciding(|decider| decider.fix_exponents(terms))?;
        let is_of_integer = |equation: &Term| equation.args()[0].name().is_some() && equation.has(Features::INTEGER);
        let (equations, others): (Vec<Term>, Vec<Term>) = equations.into_iter().partition(is_of_integer);
        terms.extend(others);
        Ok(Fixed { terms, equations })
    }

    /// The conjunction of some terms, with every free variable but those `kept` bound existentially.
    pub(super) fn projected(&mut self, terms: &[Term], kept: &[Var]) -> Limited<Formula> {
        let terms = self.with_integers_fixed(terms)?.terms;
        self.projected_as_they_are(&terms, kept)
    }

    fn projected_as_they_are(&mut self, terms: &[Term], kept: &[Var]) -> Limited<Formula> {
        let problem = self.deciding(|decider| {
            if terms.iter().any(|term| term.has(Features::THEORIES)) {
                return Err(Stop::GaveUp);
            }
            decider.problem(terms)
        })?;
        let graph = &self.workspace.graph;
        let kept = kept.iter().collect::<FxHashSet<_>>();
        let congruence = problem.congruence(graph)?;
        let close = |formula: Formula| {
            let formula = graph.and([formula, congruence]);
            let others: Vec<Var> = graph.free_vars(formula).iter().copied().filter(|var| !kept.contains(var)).collect();
            graph.with_fresh_vars(formula, &others).map(|(body, bound)| graph.exists(&bound, body))
        };
        let sufficient = close(problem.sufficient)?;
        if problem.has_doubt {
            // The set is known only if no meaning of the unknown functions makes it larger.
            let difference = graph.and([close(problem.necessary)?, !sufficient]);
            self.deciding(|decider| decider.context.solve(difference))?.map_or(Ok(()), |_| Err(Stop::GaveUp))?;
        }
        Ok(sufficient)
    }

    /// Fails unless the assertions can have a solution set.
    pub(super) fn check_set(&self) -> Result<(), Error> {
        self.check_order()?;
        self.assertions.iter().try_for_each(check_real)
    }

    /// The constants: first those that the options name, then the others as they were declared.
    pub(super) fn ordered_constants(&self) -> Vec<Term> {
        let place = |symbol: &Term| self.options.order.iter().position(|name| Some(name.as_str()) == symbol.name());
        let mut constants = self.constants.clone();
        constants.arrange_by_key(|symbol| place(symbol).unwrap_or(usize::MAX));
        constants
    }

    pub(super) fn names(&mut self) -> Names {
        self.workspace.vars(&self.constants).into_iter().zip(self.constants.iter().cloned()).collect()
    }

    /// The assertions' solution set projected onto `axes`, with their variables.
    pub(super) fn decompose(&mut self, axes: &[Term], detail: Detail) -> Limited<(Decomposition, Vec<Var>)> {
        let vars = self.workspace.vars(axes);
        let formula = self.projected(&self.assertions.clone(), &vars)?;
        Ok((self.decompose_divided(formula, &vars, detail)?, vars))
    }

    fn build_caf(&mut self, audience: Audience) -> Result<Caf, Error> {
        self.check_set()?;
        Ok(self.limited(|solver| {
            let (set, vars) = solver.decompose(&solver.ordered_constants(), Detail::Merged)?;
            CafBuilder::new(solver.names(), &solver.workspace.graph, (audience == Audience::People).then_some(&vars))
                .build(&set.tree)
        })?)
    }

    /// The solution set of the assertions as a cylindrical algebraic formula.
    ///
    /// ```
    /// use lpcad_smt::{Caf, Limit, Solver};
    ///
    /// let mut solver = Solver::new();
    /// let x = solver.real("x");
    /// solver.assert(x.pow(2).ge(4))?;
    /// let caf = solver.caf()?;
    /// assert_eq!(caf.to_string(), "(or (<= x (- 2)) (<= 2 x))");
    /// let Caf::Real { branches, .. } = &caf else { panic!("the set depends on x") };
    /// assert!(matches!(branches[1].lower(), Limit::Closed(bound) if bound.to_string() == "2"));
    /// # Ok::<(), lpcad_smt::Error>(())
    /// ```
    pub fn caf(&mut self) -> Result<Caf, Error> {
        self.build_caf(Audience::Programs)
    }

    pub(crate) fn readable_caf(&mut self) -> Result<String, Error> {
        Ok(self.build_caf(Audience::People)?.readable())
    }

    /// A short formula without quantifiers or roots that is equivalent to `formula`. Where a
    /// divisor is zero, it holds if `formula` does for some meaning of division by zero.
    ///
    /// ```
    /// use lpcad_smt::{RealTerm, Solver};
    ///
    /// let mut solver = Solver::new();
    /// let b = solver.real("b");
    /// let c = solver.real("c");
    /// let x = RealTerm::variable("x");
    /// let is_positive = (x.pow(2) + &b * &x + &c).gt(0).for_all(&[&x]);
    /// assert_eq!(solver.eliminate(&is_positive)?.to_string(), "(< (+ (* b b) (* (- 4) c)) 0)");
    /// # Ok::<(), lpcad_smt::Error>(())
    /// ```
    pub fn eliminate(&mut self, formula: &BoolTerm) -> Result<BoolTerm, Error> {
        self.eliminate_into(formula, Powers::Products)
    }

    fn eliminate_into(&mut self, formula: &BoolTerm, powers: Powers) -> Result<BoolTerm, Error> {
        Error::check_term(&formula.0)?;
        self.check_order()?;
        check_real(&formula.0)?;
        let declared: FxHashSet<&Term> = self.constants.iter().collect();
        if !formula.0.free_symbols().iter().all(|symbol| declared.contains(symbol) || symbol.sort() == Sort::Int) {
            return Err(Error::Undeclared);
        }
        Ok(BoolTerm(self.limited(|solver| {
            let vars = solver.workspace.vars(&solver.ordered_constants());
            let Fixed { terms, equations } = solver.with_integers_fixed(std::slice::from_ref(&formula.0))?;
            let quantified = solver.projected_as_they_are(&terms, &vars)?;
            let plain = solver.eliminate_divided(quantified)?;
            let mut names = solver.names();
            names.powers = powers;
            let plain = names.formula(&solver.workspace.graph, plain)?;
            Ok(if equations.is_empty() { plain } else { Term::all(equations.into_iter().chain([plain])) })
        })?))
    }

    pub(crate) fn eliminate_assertions(&mut self, powers: Powers) -> Result<BoolTerm, Error> {
        self.eliminate_into(&BoolTerm(Term::new(Op::And, self.assertions.clone())), powers)
    }

    /// One point in each cell of the solution set: a value for each constant, in the order of
    /// declaration. A Boolean is 1 or 0.
    pub fn samples(&mut self) -> Result<Vec<Vec<Value>>, Error> {
        self.check_set()?;
        Ok(self.limited(|solver| {
            let (set, _) = solver.decompose(&solver.ordered_constants(), Detail::Merged)?;
            let vars = solver.workspace.vars(&solver.constants);
            let points = caf::samples(&solver.workspace.graph, &set.tree, &vars)?;
            points.iter().map(|point| point.iter().map(Value::of).collect()).collect()
        })?)
    }

    pub(super) fn real_constants(&self) -> Vec<Term> {
        self.ordered_constants().into_iter().filter(|symbol| symbol.sort() == Sort::Real).collect()
    }
}
