//! Refuting the constraints of a conjunction by a tree of boxes with rational ends.

use super::claim::{Claim, Rule};
use crate::algebra::{Monomial, Poly, Rational, Sign, Signs, Var};
use crate::budget::{self, Limited, Stop};
use crate::formula::{Constraint, Formula, Graph};
use rustc_hash::FxHashMap;

/// The tree gives up at this depth for each variable, which means that it is closing in on a solution.
const DEPTH_PER_VAR: usize = 14;
/// The ends that are tried for an unbounded variable, the tightest first.
const TRIED_ENDS: [i64; 6] = [0, 1, 2, 4, 16, 1024];
/// An enclosure with longer numbers says nothing.
const BIT_LIMIT: usize = 1 << 16;

/// A closed interval, whose missing ends are infinite.
#[derive(Clone, Default)]
struct Range {
    low: Option<Rational>,
    high: Option<Rational>,
}

impl Range {
    fn point(value: Rational) -> Range {
        Range { low: Some(value.clone()), high: Some(value) }
    }

    fn negated(&self) -> Range {
        Range { low: self.high.as_ref().map(|end| -end), high: self.low.as_ref().map(|end| -end) }
    }

    fn plus(&self, other: &Range) -> Range {
        let sum = |a: &Option<Rational>, b: &Option<Rational>| Some(a.as_ref()? + b.as_ref()?);
        Range { low: sum(&self.low, &other.low), high: sum(&self.high, &other.high) }
    }

    /// The upper end of the product. It is at a corner, where zero times infinity counts as zero.
    fn top_of_product(&self, other: &Range) -> Option<Rational> {
        let mut top: Option<Rational> = None;
        for (first, first_side) in [(&self.low, Sign::Negative), (&self.high, Sign::Positive)] {
            for (second, second_side) in [(&other.low, Sign::Negative), (&other.high, Sign::Positive)] {
                let sign = first.as_ref().map_or(first_side, Rational::sign)
                    * second.as_ref().map_or(second_side, Rational::sign);
                let corner = match (first, second, sign) {
                    (Some(first), Some(second), _) => Some(first * second),
                    (_, _, Sign::Positive) => return None,
                    (_, _, Sign::Zero) => Some(Rational::ZERO),
                    (_, _, Sign::Negative) => None,
                };
                top = top.max(corner);
            }
        }
        top
    }

    fn times(&self, other: &Range) -> Range {
        Range { low: self.negated().top_of_product(other).map(|top| -&top), high: self.top_of_product(other) }
    }

    fn pow(&self, exponent: u32) -> Range {
        let is_long = |end: &Rational| end.bits() * exponent as usize > BIT_LIMIT;
        if self.low.iter().chain(&self.high).any(is_long) {
            return Range::default();
        }
        let [low, high] = [&self.low, &self.high].map(|end| end.as_ref().map(|end| end.pow(exponent)));
        match self.signs() {
            signs if exponent % 2 == 1 || signs.implies(Signs::GE) => Range { low, high },
            signs if signs.implies(Signs::LE) => Range { low: high, high: low },
            _ => Range { low: Some(Rational::ZERO), high: low.zip(high).map(|(low, high)| low.max(high)) },
        }
    }

    fn signs(&self) -> Signs {
        let from_low = match self.low.as_ref().map(Rational::sign) {
            Some(Sign::Positive) => Signs::GT,
            Some(Sign::Zero) => Signs::GE,
            _ => Signs::ANY,
        };
        match self.high.as_ref().map(Rational::sign) {
            Some(Sign::Negative) => from_low & Signs::LT,
            Some(Sign::Zero) => from_low & Signs::LE,
            _ => from_low,
        }
    }
}

/// The range of a variable, with the literals that give its two ends.
#[derive(Clone, Default)]
struct Bounded {
    range: Range,
    reasons: [Option<Formula>; 2],
}

/// A box.
#[derive(Clone, Default)]
pub struct Bounds(FxHashMap<Var, Bounded>);

impl Bounds {
    /// The box that those of the literals give which bound one variable.
    pub fn of(graph: &Graph, literals: impl IntoIterator<Item = Formula>) -> Bounds {
        let mut bounds = Bounds::default();
        literals.into_iter().for_each(|literal| bounds.assume(graph, literal));
        bounds
    }

    fn assume(&mut self, graph: &Graph, literal: Formula) {
        let Some(Constraint { poly, signs }) = graph.as_constraint(literal) else { return };
        let ([power], 1) = (graph.store().degrees(poly), graph.store().total_degree(poly)) else { return };
        let (_, end) = graph.store().poly(poly).shape_and_value();
        let Bounded { range, reasons } = self.0.entry(power.var).or_default();
        if signs.implies(Signs::GE) && range.low.as_ref().is_none_or(|low| *low < end) {
            range.low = Some(end.clone());
            reasons[0] = Some(literal);
        }
        if signs.implies(Signs::LE) && range.high.as_ref().is_none_or(|high| end < *high) {
            range.high = Some(end);
            reasons[1] = Some(literal);
        }
    }

    fn range(&self, var: Var) -> Range {
        self.0.get(&var).map(|bounded| bounded.range.clone()).unwrap_or_default()
    }

    /// The signs that a polynomial can have in the box, judging term by term. It says nothing of an empty box.
    pub fn signs(&self, poly: &Poly) -> Signs {
        let mut sum = Range::point(Rational::ZERO);
        for term in poly.terms() {
            budget::spend(200 + 500 * term.monomial.powers().len());
            let mut product = Range::point(term.coefficient.clone().into());
            for power in term.monomial.powers() {
                let range = self.range(power.var);
                if range.low.as_ref().zip(range.high.as_ref()).is_some_and(|(low, high)| low > high) {
                    return Signs::ANY;
                }
                product = product.times(&range.pow(power.exponent));
            }
            sum = sum.plus(&product);
            if sum.low.is_none() && sum.high.is_none() {
                break;
            }
        }
        sum.signs()
    }
}

struct Tree<'g> {
    graph: &'g Graph,
    constraints: Vec<Constraint>,
    vars: Vec<Var>,
    /// The denials of the cuts that lead to the present box.
    path: Vec<Formula>,
    claims: Vec<Claim>,
}

/// Claims that refute a formula, given that it holds.
pub fn refute(graph: &Graph, formula: Formula) -> Limited<Vec<Claim>> {
    let conjuncts = graph.conjuncts(formula);
    let constraints: Vec<Constraint> = conjuncts.iter().filter_map(|&part| graph.as_constraint(part)).collect();
    let vars = graph.free_vars(graph.and(constraints.iter().map(|own| graph.constrain(own.poly, own.signs)))).to_vec();
    let mut tree = Tree { graph, constraints, vars, path: Vec::new(), claims: Vec::new() };
    tree.descend(&Bounds::of(graph, conjuncts))?;
    Ok(tree.claims)
}

impl Tree<'_> {
    fn violated(&self, bounds: &Bounds) -> Option<Constraint> {
        let store = self.graph.store();
        self.constraints.iter().copied().find(|own| bounds.signs(store.poly(own.poly)) & own.signs == Signs::NONE)
    }

    fn within(&self, bounds: &Bounds, cut: Formula) -> Bounds {
        let mut smaller = bounds.clone();
        smaller.assume(self.graph, cut);
        smaller
    }

    fn cut(&self, var: Var, signs: Signs, value: &Rational) -> Formula {
        self.graph.compare(Poly::offset(&Monomial::power(var, 1), value), signs)
    }

    /// A cut that takes an infinite part off the box at once, or else one through its longest side.
    fn next_cut(&self, bounds: &Bounds) -> Limited<Formula> {
        let mut longest: Option<(Rational, Formula)> = None;
        for &var in &self.vars {
            let Range { low, high } = bounds.range(var);
            for (end, signs, unit) in [(&low, Signs::LT, -1), (&high, Signs::GT, 1)] {
                for tried in TRIED_ENDS.into_iter().filter(|_| end.is_none()) {
                    budget::check()?;
                    let cut = self.cut(var, signs, &(unit * tried).into());
                    if self.violated(&self.within(bounds, cut)).is_some() {
                        return Ok(cut);
                    }
                }
            }
            if let (Some(low), Some(high)) = (&low, &high) {
                let cut = self.cut(var, Signs::GT, &(&(low + high) / &2.into()));
                longest = longest.max(Some((high - low, cut)).filter(|_| low < high));
            }
        }
        longest.map(|(_, cut)| cut).ok_or(Stop::GaveUp)
    }

    fn descend(&mut self, bounds: &Bounds) -> Limited<()> {
        budget::step(200)?;
        if let Some(Constraint { poly, signs }) = self.violated(bounds) {
            let ends = self
                .graph
                .store()
                .vars(poly)
                .filter_map(|var| bounds.0.get(&var))
                .flat_map(|own| own.reasons)
                .flatten();
            let clause: Vec<Formula> =
                ends.chain([self.graph.constrain(poly, signs)]).map(|literal| !literal).collect();
            self.claims.push(Claim::new(clause, Rule::Box(poly)));
            return Ok(());
        }
        if self.path.len() > DEPTH_PER_VAR * self.vars.len() {
            return Err(Stop::GaveUp);
        }
        let cut = self.next_cut(bounds)?;
        for side in [cut, !cut] {
            self.path.push(!side);
            budget::deep(|| self.descend(&self.within(bounds, side)))?;
            self.path.pop();
        }
        self.claims.push(Claim::follows(self.path.clone()));
        Ok(())
    }
}
