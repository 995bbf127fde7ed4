//! The closed and bounded region in which a minimum is sought.

use crate::algebra::{Interval, Monomial, Poly, Rational, Sign, Signs, Var};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Formula, Graph, Node};
use crate::linear::{Infimum, LinearSearch};
use crate::numeric::Contractor;
use crate::optimise::Candidate;
use crate::portfolio::Context;
use crate::sorting::Arrange;
use rustc_hash::FxHashMap;

/// The work for proving one bound that is not plain to see.
const PROOF_WORK: u64 = 30_000_000;
/// The bounds that are tried, as multiples of the size of a known solution.
const REACHES: [f64; 3] = [4.0, 100.0, 10_000.0];
/// Past this, products of the sides could overflow.
const LARGEST_END: f64 = 1e15;

/// The formula with every strict inequality made weak. It follows from the original, and its set is closed.
pub fn closure(graph: &Graph, formula: Formula) -> Formula {
    let mut occurrences = graph.occurrences(formula);
    occurrences.sort_unstable();
    let mut done = FxHashMap::<Formula, Formula>::default();
    for occurrence in occurrences {
        let is_negated = occurrence.is_negated();
        let closed = match (graph.as_constraint(occurrence), graph.node(occurrence)) {
            (Some(constraint), _) => graph.constrain(constraint.poly, constraint.signs | Signs::EQ),
            (_, Node::And(parts)) => graph
                .and(parts.iter().map(|part| done[&part.negated_if(is_negated)].negated_if(is_negated)))
                .negated_if(is_negated),
            _ => Formula::TRUE,
        };
        done.insert(occurrence, closed);
    }
    done[&formula]
}

/// The search for a box around the solutions that are no worse than a known one. A limit may stop it anywhere.
pub struct Fence<'c> {
    context: Context<'c>,
    formula: Formula,
    vars: &'c [Var],
    sides: Vec<Interval>,
}

fn beyond(graph: &Graph, var: Var, side: Sign, end: f64) -> Formula {
    graph.compare(Poly::offset(&Monomial::power(var, 1), &Rational::from_float(end)), side.into())
}

impl<'c> Fence<'c> {
    pub fn new(context: Context<'c>, formula: Formula) -> Fence<'c> {
        let vars = context.graph.free_vars(formula);
        Fence { context, formula, vars, sides: vec![Interval::ALL; vars.len()] }
    }

    /// The box. It gives up if the region is not found to be bounded.
    pub fn sides(&mut self, cost: Var, known: &Candidate) -> Limited<Vec<Interval>> {
        let graph = self.context.graph;
        let ceiling = known.value.enclosure().upper;
        if ceiling.abs() > LARGEST_END {
            return Err(Stop::GaveUp);
        }
        let region = graph.and([self.formula, !beyond(graph, cost, Sign::Positive, ceiling.ceil())]);
        self.contract(region)?;
        let is_linear =
            |part: &Formula| graph.as_constraint(*part).is_some_and(|own| graph.store().total_degree(own.poly) == 1);
        let polyhedron = graph.and(graph.conjuncts(self.formula).into_iter().filter(is_linear));
        for (place, side) in self.open_ends() {
            if self.end(place, side).is_infinite() && graph.mentions(polyhedron, self.vars[place]) {
                let outward = Poly::var(self.vars[place]).scaled(&if side == Sign::Positive { -1 } else { 1 }.into());
                let least = LinearSearch::new(graph, polyhedron).minimise(&outward)?.map(|best| best.infimum.clone());
                if let Some(Infimum::Attained(least)) = least {
                    let least = least.enclosure().lower;
                    *self.end(place, side) = if side == Sign::Positive { -least } else { least };
                    self.contract(region)?;
                }
            }
        }
        // The cost goes last, since its bound mostly follows from the others.
        let mut open = self.open_ends();
        open.arrange_by_key(|&(place, _)| self.vars[place] == cost);
        for (place, side) in open {
            let var = self.vars[place];
            let size =
                1.0 + known.assignment.get(&var).map_or(0.0, |value| value.enclosure().middle().abs().min(LARGEST_END));
            for reach in REACHES {
                let end = (size * reach).ceil() * if side == Sign::Positive { 1.0 } else { -1.0 };
                let outside = graph.and([region, beyond(graph, var, side, end)]);
                if self.end(place, side).is_infinite()
                    && matches!(budget::attempt(PROOF_WORK, || self.context.solve(outside))?, Some(None))
                {
                    *self.end(place, side) = end;
                    self.contract(region)?;
                }
            }
            if self.end(place, side).is_infinite() {
                return Err(Stop::GaveUp);
            }
        }
        let is_modest = |side: &Interval| side.lower.abs().max(side.upper.abs()) <= LARGEST_END;
        if self.sides.iter().all(is_modest) { Ok(self.sides.clone()) } else { Err(Stop::GaveUp) }
    }

    fn end(&mut self, place: usize, side: Sign) -> &mut f64 {
        if side == Sign::Positive { &mut self.sides[place].upper } else { &mut self.sides[place].lower }
    }

    fn open_ends(&mut self) -> Vec<(usize, Sign)> {
        let ends = (0..self.vars.len()).flat_map(|place| [(place, Sign::Negative), (place, Sign::Positive)]);
        ends.filter(|&(place, side)| self.end(place, side).is_infinite()).collect()
    }

    fn contract(&mut self, region: Formula) -> Limited<()> {
        let contractor = Contractor { graph: self.context.graph, vars: self.vars };
        for _ in 0..4 {
            if !contractor.contract(region, &mut self.sides)? {
                return Err(Stop::impossible("a region with a solution is empty"));
            }
        }
        Ok(())
    }
}
