//! Virtual substitution for a variable of degree 1 or 2 (Weispfenning, 1988 and 1997).
//!
//! Walk along the variable's line. With its negations moved into the constraints, a formula can become
//! true only where one of them does. So if it holds anywhere, it holds from the start, or at a root
//! where a weak constraint becomes true, or just past a root where a strict one does. Each such test
//! point gives a formula without the variable.

use super::test_point::{Line, Root, TestPoint};
use crate::algebra::{Sign, Signs, Var};
use crate::budget::Limited;
use crate::formula::{Atom, Constraint, Formula, Graph, Node};
use crate::simplify::Solution;

/// The highest degree whose roots are written as formulas here.
const DEGREE_LIMIT: u32 = 2;

/// A test point, and the condition that it exists.
struct Guarded {
    guard: Formula,
    point: TestPoint,
}

/// The test points for one variable.
pub struct Elimination<'g> {
    line: Line<'g>,
    formula: Formula,
    points: Vec<Guarded>,
    /// If the points are the roots of an equation: the formula for when that holds for every value.
    degenerate: Formula,
    /// The greatest degree of a polynomial whose roots are test points.
    pub degree: u32,
}

/// The constraints on `var`, negated as they occur; `None` if a root or a quantifier has it too.
fn constraints_on(graph: &Graph, formula: Formula, var: Var) -> Option<Vec<Constraint>> {
    let mut constraints = Vec::new();
    for occurrence in graph.occurrences(formula) {
        if let Some(constraint) = graph.as_constraint(occurrence) {
            if graph.store().degree(constraint.poly, var) > 0 {
                constraints.push(constraint);
            }
        } else if !matches!(graph.node(occurrence), Node::And(_)) && graph.mentions(occurrence, var) {
            return None;
        }
    }
    Some(constraints)
}

impl<'g> Elimination<'g> {
    /// The smallest set of test points, if the degrees allow one.
    pub fn plan(graph: &'g Graph, formula: Formula, var: Var) -> Limited<Option<Elimination<'g>>> {
        let store = graph.store();
        let Some(constraints) = constraints_on(graph, formula, var) else { return Ok(None) };
        let start = |direction: Sign| Elimination {
            line: Line { graph, var, direction },
            formula,
            points: Vec::new(),
            degenerate: Formula::FALSE,
            degree: 0,
        };
        // The roots of an equation that must hold are the only test points, whatever the other degrees.
        let conjuncts = graph.conjuncts(formula);
        let is_usable = |c: &&Constraint| {
            c.signs == Signs::EQ
                && store.degree(c.poly, var) <= DEGREE_LIMIT
                && conjuncts.contains(&graph.constrain(c.poly, c.signs))
        };
        if let Some(&equation) = constraints.iter().filter(is_usable).min_by_key(|c| store.complexity(c.poly, var)) {
            let mut plan = start(Sign::Positive);
            plan.add_roots(equation)?;
            let vanishes = store.coefficients(equation.poly, var)?.iter().map(|&c| graph.constrain(c, Signs::EQ));
            let others = conjuncts.iter().copied().filter(|&part| graph.as_constraint(part) != Some(equation));
            plan.degenerate = graph.and(vanishes.chain(others));
            return Ok(Some(plan));
        }
        if constraints.iter().any(|c| store.degree(c.poly, var) > DEGREE_LIMIT) {
            return Ok(None);
        }
        let mut plans = [Sign::Positive, Sign::Negative].map(start);
        for plan in &mut plans {
            plan.points.push(Guarded { guard: Formula::TRUE, point: TestPoint::Infinity });
            constraints.iter().try_for_each(|&constraint| plan.add_roots(constraint))?;
        }
        Ok(plans.into_iter().min_by_key(|plan| plan.points.len()))
    }

    /// How many formulas the variable is replaced by.
    pub fn width(&self) -> usize {
        self.points.len() + usize::from(self.degenerate != Formula::FALSE)
    }

    /// Adds the roots at which a constraint can become true.
    fn add_roots(&mut self, Constraint { poly, signs }: Constraint) -> Limited<()> {
        let Line { graph, var, direction } = self.line;
        let test_point = if signs.contains(Sign::Zero) { TestPoint::At } else { TestPoint::Past };
        let mut coefficients = graph.store().poly(poly).coefficients(var);
        self.degree = self.degree.max(coefficients.len() as u32 - 1);
        // The slope at such a root: an inequality becomes true only where the walk enters its side,
        // but `=` and `!=` do at every root. A double root counts for both slopes.
        let slopes = if -signs == signs { Signs::NE } else { (signs & Signs::NE) * direction.into() };
        let mut is_linear = Formula::TRUE;
        if let [c, b, a] = &coefficients[..] {
            let guard = graph.and([
                graph.compare(a.clone(), Signs::NE),
                graph.compare(graph.store().poly(poly).discriminant(var)?, Signs::GE),
            ]);
            if guard != Formula::FALSE {
                for slope in slopes.iter() {
                    let oriented = [c, b, a].map(|part| if slope == Sign::Positive { part.clone() } else { -part });
                    self.points.push(Guarded { guard, point: test_point(Root::Quadratic(oriented)) });
                }
            }
            is_linear = graph.compare(a.clone(), Signs::EQ);
            coefficients.pop();
        }
        if let [constant, slope] = &coefficients[..] {
            let guard = graph.and([is_linear, graph.compare(slope.clone(), slopes)]);
            let signs = if slope.is_constant() { slope.leading_sign().into() } else { slopes };
            let root = Root::Linear(Solution { above: -constant, below: slope.clone(), signs });
            if guard != Formula::FALSE {
                self.points.push(Guarded { guard, point: test_point(root) });
            }
        }
        Ok(())
    }

    /// Formulas whose disjunction holds for some value of the variable exactly where the original
    /// does. Only the last can still have the variable.
    pub fn cases(&self) -> Limited<Vec<Formula>> {
        let Line { graph, var, .. } = self.line;
        let store = graph.store();
        let mut cases = Vec::new();
        for Guarded { guard, point } in &self.points {
            let substituted = graph.rewrite(self.formula, |atom| match atom {
                Atom::Sign(c) if store.degree(c.poly, var) > 0 => {
                    self.line.has_sign(store.poly(c.poly), c.signs, point).map(Some)
                }
                _ => Ok(None),
            })?;
            cases.push(graph.and([*guard, substituted]));
        }
        cases.push(self.degenerate);
        Ok(cases)
    }
}
