//! Virtual substitution for a variable of degree 1 or 2 (Weispfenning, 1988 and 1997).
//!
//! If a formula holds for some value, it does so far to the left, or at or just after a root at
//! which one of its constraints becomes true. Each such test point gives a formula without the variable.

use crate::algebra::{Poly, Sign, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Atom, Constraint, Formula, Graph, Node};
use crate::simplify::Solution;

/// A value for the variable, in terms of the others.
enum Place {
    /// Beyond all roots, on the side where the search starts.
    Infinity,
    /// The root of a linear polynomial.
    Linear(Solution),
    /// `(-b + sqrt(b^2 - 4ac)) / 2a` for the quadratic with these ascending coefficients.
    Quadratic([Poly; 3]),
}

struct TestPoint {
    /// That the place exists.
    guard: Formula,
    place: Place,
    /// Whether the point lies an infinitesimal step past the place.
    is_past: bool,
}

/// The test points for one variable.
pub struct Elimination<'g> {
    graph: &'g Graph,
    var: Var,
    formula: Formula,
    /// Positive if the search goes from left to right.
    direction: Sign,
    points: Vec<TestPoint>,
    /// If the points are the roots of an equation: the formula for when that holds for every value.
    degenerate: Formula,
    /// The greatest degree of a polynomial whose roots are test points.
    pub degree: u32,
}

impl<'g> Elimination<'g> {
    /// The smallest set of test points, if the degrees allow one.
    pub fn plan(graph: &'g Graph, formula: Formula, var: Var) -> Limited<Option<Elimination<'g>>> {
        let (store, mut constraints) = (graph.store(), Vec::new());
        for occurrence in graph.occurrences(formula) {
            match graph.node(occurrence) {
                Node::Atom(Atom::Sign(_)) => {
                    constraints.extend(graph.as_constraint(occurrence).filter(|c| store.degree(c.poly, var) > 0))
                }
                Node::And(_) => {}
                _ if graph.mentions(occurrence, var) => return Ok(None),
                _ => {}
            }
        }
        let start = |direction: Sign| Elimination {
            graph,
            var,
            formula,
            direction,
            points: Vec::new(),
            degenerate: Formula::FALSE,
            degree: 0,
        };
        let conjuncts = graph.conjuncts(formula);
        let is_usable = |c: &&Constraint| {
            c.signs == Signs::EQ
                && store.degree(c.poly, var) <= 2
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
        if constraints.iter().any(|c| store.degree(c.poly, var) > 2) {
            return Ok(None);
        }
        let mut plans = [Sign::Positive, Sign::Negative].map(start);
        for plan in &mut plans {
            plan.points.push(TestPoint { guard: Formula::TRUE, place: Place::Infinity, is_past: false });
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
        let (graph, is_past) = (self.graph, !signs.contains(Sign::Zero));
        let mut coefficients = graph.store().poly(poly).coefficients(self.var);
        self.degree = self.degree.max(coefficients.len() as u32 - 1);
        // The slope at such a root. A double root counts for both signs.
        let slopes = if -signs == signs { Signs::NE } else { (signs & Signs::NE) * self.direction.into() };
        let mut is_linear = Formula::TRUE;
        if let [c, b, a] = &coefficients[..] {
            let guard = graph.and([
                graph.compare(a.clone(), Signs::NE),
                graph.compare(graph.store().poly(poly).discriminant(self.var)?, Signs::GE),
            ]);
            for slope in slopes.iter().filter(|_| guard != Formula::FALSE) {
                let oriented = [c, b, a].map(|part| if slope == Sign::Positive { part.clone() } else { -part });
                self.points.push(TestPoint { guard, place: Place::Quadratic(oriented), is_past });
            }
            is_linear = graph.compare(a.clone(), Signs::EQ);
            coefficients.pop();
        }
        if let [constant, slope] = &coefficients[..] {
            let guard = graph.and([is_linear, graph.compare(slope.clone(), slopes)]);
            let signs = if slope.is_constant() { slope.leading_sign().into() } else { slopes };
            let place = Place::Linear(Solution { above: -constant, below: slope.clone(), signs });
            self.points.extend((guard != Formula::FALSE).then_some(TestPoint { guard, place, is_past }));
        }
        Ok(())
    }

    /// Formulas whose disjunction holds for some value of the variable exactly where the original
    /// does. Only the last can still have the variable.
    pub fn cases(&self) -> Limited<Vec<Formula>> {
        let (graph, store) = (self.graph, self.graph.store());
        let case = |point: &TestPoint| {
            let substituted = graph.rewrite(self.formula, |atom| match atom {
                Atom::Sign(c) if store.degree(c.poly, self.var) > 0 => {
                    self.at(store.poly(c.poly), c.signs, point).map(Some)
                }
                _ => Ok(None),
            })?;
            Ok(graph.and([point.guard, substituted]))
        };
        self.points.iter().map(case).chain([Ok(self.degenerate)]).collect()
    }

    /// That `poly` has the one sign in `sign` at a test point.
    fn at(&self, poly: &Poly, sign: Signs, point: &TestPoint) -> Limited<Formula> {
        budget::check()?;
        let graph = self.graph;
        if !point.is_past && !matches!(point.place, Place::Infinity) {
            return self.exactly_at(poly, sign, &point.place);
        }
        let coefficients = poly.coefficients(self.var);
        if sign == Signs::EQ {
            return Ok(graph.and(coefficients.into_iter().map(|c| graph.compare(c, Signs::EQ))));
        }
        // The first of these that does not vanish gives the sign: the coefficients from the top at
        // infinity, and the derivatives just past a root.
        let (mut deciders, mut derivative) = (Vec::new(), poly.clone());
        for (order, coefficient) in (0..).zip(coefficients) {
            if let Place::Infinity = point.place {
                let sign = sign * (-self.direction).pow(order).into();
                deciders.insert(0, [graph.compare(coefficient.clone(), sign), graph.compare(coefficient, Signs::EQ)]);
            } else {
                let sign = sign * self.direction.pow(order).into();
                deciders.push([
                    self.exactly_at(&derivative, sign, &point.place)?,
                    self.exactly_at(&derivative, Signs::EQ, &point.place)?,
                ]);
                derivative = derivative.derivative(self.var);
            }
        }
        Ok(deciders
            .into_iter()
            .rev()
            .fold(Formula::FALSE, |later, [has_sign, vanishes]| graph.or([has_sign, graph.and([vanishes, later])])))
    }

    fn exactly_at(&self, poly: &Poly, sign: Signs, place: &Place) -> Limited<Formula> {
        let graph = self.graph;
        let [c, b, a] = match place {
            Place::Quadratic(coefficients) if poly.degree(self.var) > 0 => coefficients,
            Place::Linear(solution) => {
                return Ok(graph.compare(solution.put_into(poly, self.var, sign != Signs::EQ)?, sign));
            }
            _ => return Ok(graph.compare(poly.clone(), sign)),
        };
        // Reduce modulo the quadratic. Each step multiplies the value by `a`.
        let mut rest = if sign == Signs::GT { -poly } else { poly.clone() }.coefficients(self.var);
        let mut is_odd = true;
        while rest.len() > 2
            && let Some(top) = rest.pop()
        {
            rest = rest.iter().map(|part| part.mul(a)).collect::<Limited<_>>()?;
            let length = rest.len();
            rest[length - 1] = &rest[length - 1] - &top.mul(b)?;
            rest[length - 2] = &rest[length - 2] - &top.mul(c)?;
            is_odd = !is_odd;
        }
        // The value is now a multiple of `whole + root * sqrt(D)`, by a positive number times `a` if `is_odd`.
        let (whole, root) = (&rest[0].mul(a)?.scaled(&2.into()) - &rest[1].mul(b)?, &rest[1]);
        // `whole^2 - root^2 D` is `4a` times this.
        let reduced = &(&rest[0].mul(&rest[0])?.mul(a)? - &rest[0].mul(root)?.mul(b)?) + &root.mul(root)?.mul(c)?;
        let norm = |signs: Signs| Ok(graph.compare(reduced.mul(a)?, signs));
        let has =
            |part: &Poly, signs: Signs| Ok(graph.compare(if is_odd { part.mul(a)? } else { part.clone() }, signs));
        if sign == Signs::EQ {
            return Ok(
                graph.and([graph.compare(whole.mul(root)?, Signs::LE), graph.compare(reduced.clone(), Signs::EQ)])
            );
        }
        let (is_below, is_outweighed) = (has(&whole, Signs::LT)?, norm(Signs::LT)?);
        Ok(graph.or([
            graph.and([is_below, norm(Signs::GT)?]),
            graph.and([has(root, Signs::LE)?, graph.or([is_below, is_outweighed])]),
        ]))
    }
}
