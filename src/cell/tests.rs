//! Default cells against Hong's plain operator, which takes no shortcut and needs no condition.
//!
//! A claim about a cell is tested at a point of every cell of Hong's decomposition that lies in it.
//! That decomposition includes the cell's bounds, so no exception can be missed. The samples around
//! which cells are built are mostly roots of Hong's polynomials, where the shortcuts are at risk.

use super::*;
use crate::algebra::{Poly, PolyId, Real, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::testing::{Generator, holds, holds_for_some, line_samples};
use crate::formula::{Formula, Graph, RootConstraint};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The work for one seed. Hong's decomposition is out of reach for a few.
const SEED_WORK: u64 = 10_000_000;

/// Runs a test that tells whether its seed applied, and demands that enough did.
fn for_seeds(count: u64, least: u64, test: impl Fn(&Graph, u64) -> Limited<bool>) {
    let mut tested = 0;
    for seed in 0..count {
        let graph = Graph::default();
        if budget::slice(SEED_WORK, || test(&graph, seed)).unwrap() == Some(true) {
            tested += 1;
        }
    }
    assert!(tested >= least, "only {tested} of {count} seeds were tested");
}

/// A point of a random cell of Hong's decomposition, in the first `depth` variables.
fn degenerate_point<'g>(
    graph: &'g Graph,
    generator: &mut Generator<'g>,
    polys: &[PolyId],
    depth: usize,
) -> Limited<Point<'g>> {
    let levels = global_projection(graph.store(), polys, &generator.vars, Operator::Hong)?;
    let mut point = Point::new(graph.store());
    for &var in &generator.vars[..depth] {
        let samples = line_samples(&mut point, &levels[&var], var)?;
        // The roots are at the odd places.
        let mut place = generator.random.usize(..samples.len());
        if generator.random.bool() && place + 1 < samples.len() {
            place |= 1;
        }
        point.push(var, &samples[place])?;
    }
    Ok(point)
}

/// The intervals of the cell around the point on which a reason holds, from the first variable on.
/// Only the last includes its ends if the reason is closed, since no bounds need exist over those.
fn spans_around(point: &mut Point<'_>, mut reason: Reason) -> Limited<Vec<Span>> {
    let mut spans = Vec::new();
    while let Some(&var) = point.vars().last() {
        let cell = Cell::around(point, var, reason, None)?;
        spans.insert(0, if spans.is_empty() { cell.extent() } else { cell.span.clone() });
        point.pop();
        reason = Reason::default();
        cell.project(point, &mut reason)?;
    }
    Ok(spans)
}

/// A cell, and for each variable the polynomials at whose roots, and between them, it is inspected.
struct Inspection<'a> {
    seed: u64,
    vars: &'a [Var],
    spans: Vec<Span>,
    levels: FxHashMap<Var, Vec<PolyId>>,
}

impl Inspection<'_> {
    /// Fails unless a claim about `polys` holds on the whole cell that the reason gives around the point.
    fn run(
        seed: u64,
        vars: &[Var],
        mut point: Point<'_>,
        reason: Reason,
        polys: &[PolyId],
        claim: &dyn Fn(&mut Point<'_>) -> bool,
    ) -> Limited<()> {
        let spans = spans_around(&mut point, reason)?;
        let bounds = spans.iter().flat_map(|span| [&span.lower, &span.upper]).filter_map(Cut::bound);
        let polys: Vec<PolyId> = bounds.map(|bound| bound.root.poly).chain(polys.iter().copied()).collect();
        let levels = global_projection(point.store(), &polys, vars, Operator::Hong)?;
        Inspection { seed, vars, spans, levels }.visit(&mut point, claim)
    }

    fn visit(&self, point: &mut Point<'_>, claim: &dyn Fn(&mut Point<'_>) -> bool) -> Limited<()> {
        let seed = self.seed;
        let Some(span) = self.spans.get(point.depth()) else {
            assert!(budget::uncharged(|| claim(point)), "seed {seed}: the claim fails in its cell");
            return Ok(());
        };
        let var = self.vars[point.depth()];
        let mut locate = |bound: &Bound| {
            let Some(value) = bound.root.value(point, var)? else { panic!("seed {seed}: a bound ceases to exist") };
            Ok(Bound { root: bound.root, value })
        };
        let lower = span.lower.try_map(&mut locate)?;
        let upper = span.upper.try_map(&mut locate)?;
        assert!(lower.compare(&upper)?.is_lt(), "seed {seed}: the bounds cross");
        for value in line_samples(point, &self.levels[&var], var)? {
            let own = Span::section(at(point, value.clone()));
            if lower.compare(&own.lower)?.is_le() && own.upper.compare(&upper)?.is_le() {
                point.push(var, &value)?;
                self.visit(point, claim)?;
                point.pop();
            }
        }
        Ok(())
    }
}

/// A bound of which only the value matters.
fn at(point: &Point<'_>, value: Real) -> Bound {
    Bound { root: IndexedRoot { poly: point.store().intern(Poly::constant(1)), index: 1 }, value }
}

/// Keeps the signs of some polynomials, and returns the formula that they are as at the point.
fn keep_signs(graph: &Graph, point: &mut Point<'_>, polys: &[PolyId], reason: &mut Reason) -> Limited<Formula> {
    let mut signs = Vec::new();
    for &poly in polys {
        reason.keep_sign(point, poly)?;
        signs.push(graph.constrain(poly, point.sign(poly)?.into()));
    }
    Ok(graph.and(signs))
}

#[test]
fn signs_are_invariant_on_a_cell() {
    for_seeds(1500, 1000, |graph, seed| {
        let mut generator = Generator::new(graph, seed, 3, 3 + (seed % 2) as u32);
        let polys: Vec<PolyId> = (0..2 + seed % 3 / 2).map(|_| graph.store().intern(generator.poly())).collect();
        let mut point = degenerate_point(graph, &mut generator, &polys, 3)?;
        let mut reason = Reason::default();
        let same_signs = keep_signs(graph, &mut point, &polys, &mut reason)?;
        Inspection::run(seed, &generator.vars, point, reason, &polys, &|point| holds(graph, same_signs, point))?;
        Ok(true)
    });
}

/// Two polynomials in x, y, z and t that share a root where y = z = 0, and whose other roots cross it there.
fn tangled_pair(vars: [Var; 4], random: &mut fastrand::Rng) -> [Poly; 2] {
    let [x, y, z, t] = vars.map(Poly::var);
    let times = |a: &Poly, b: &Poly| a.mul(b).unwrap();
    let small = |random: &mut fastrand::Rng| Poly::constant(random.i64(-1..=1));
    let line = |random: &mut fastrand::Rng| &(&t + &small(random)) + &times(&x, &small(random));
    let shared = line(random);
    let disturbances = [y.clone(), z.clone(), times(&y, &y), times(&z, &z), times(&y, &z), times(&x, &z)];
    [(), ()].map(|()| {
        let own = if random.u8(..5) == 0 { &x + &small(random) } else { line(random) };
        let mut poly = times(&shared, &own);
        for _ in 0..2 {
            let weight = if random.bool() { small(random) } else { line(random) };
            poly = &poly + &times(&weight, &disturbances[random.usize(..disturbances.len())]);
        }
        poly
    })
}

/// The choice between the two operators matters only where a resultant is singular along a whole
/// curve, which takes four variables. Hong's decomposition is out of reach there, so the cell is
/// inspected over a grid that has every crossing on that curve.
#[test]
fn signs_are_invariant_along_a_singular_curve_of_the_resultant() {
    for_seeds(1000, 800, |graph, seed| {
        let store = graph.store();
        let mut random = fastrand::Rng::with_seed(seed);
        let vars = [(); 4].map(|()| graph.fresh_var(false));
        let [x, y, z, t] = vars;
        let pair = tangled_pair(vars, &mut random).map(|poly| store.intern(poly));
        let axes = [y, z].map(|var| store.intern(Poly::var(var)));
        let mut point = Point::new(store);
        point.push(x, &random.i64(-3..=3).into())?;
        point.push(y, &0.into())?;
        point.push(z, &0.into())?;
        let samples = line_samples(&mut point, &pair, t)?;
        point.push(t, &samples[(random.usize(..samples.len()) | 1) % samples.len()])?;
        // With the axes, the lower sections are not those of the resultant itself.
        let polys = if random.bool() { [pair, axes].concat() } else { pair.to_vec() };
        let mut reason = Reason::default();
        let same_signs = keep_signs(graph, &mut point, &polys, &mut reason)?;
        let spans = spans_around(&mut point, reason)?;
        let half = |count: i64| store.intern(&Poly::var(x).scaled(&2.into()) - &Poly::constant(count));
        let grid = [(x, (-4..=4).map(half).collect()), (y, vec![axes[0]]), (z, vec![axes[1]]), (t, pair.to_vec())];
        let inspection = Inspection { seed, vars: &vars, spans, levels: grid.into_iter().collect() };
        inspection.visit(&mut point, &|point| holds(graph, same_signs, point))?;
        Ok(true)
    });
}

#[test]
fn a_root_constraint_keeps_its_truth_in_any_variable_order() {
    for_seeds(600, 300, |graph, seed| {
        let mut generator = Generator::new(graph, seed, 3, 4);
        let poly = graph.store().intern(generator.poly());
        let var = generator.vars[generator.random.usize(..3)];
        let root = IndexedRoot { poly, index: generator.random.u32(1..=2) };
        let signs = [Signs::LT, Signs::EQ, Signs::GT][generator.random.usize(..3)];
        let constraint = graph.compare_root(RootConstraint { var, signs, root });
        let Some(atom) = graph.as_atom(constraint) else { return Ok(false) };
        let mut polys = root_projection(graph.store(), poly, var)?;
        polys.push(poly);
        let mut point = degenerate_point(graph, &mut generator, &polys, 3)?;
        let truth = atom.holds(&mut point)?;
        let mut reason = Reason::closed();
        atom.explain(truth, &mut point, &mut reason)?;
        Inspection::run(seed, &generator.vars, point, reason, &polys, &|point| {
            holds(graph, constraint, point) == truth
        })?;
        Ok(true)
    });
}

/// The reason why no value of `var` satisfies all the constraints, if none does.
fn refute(graph: &Graph, point: &mut Point<'_>, var: Var, constraints: &[Formula]) -> Limited<Option<Reason>> {
    let mut cover = Cover::default();
    while let Some(gap) = cover.cheapest_gap() {
        point.push(var, &gap.sample(graph.store(), var)?)?;
        let violated = budget::uncharged(|| constraints.iter().find(|&&constraint| !holds(graph, constraint, point)));
        let Some(&violated) = violated else { return Ok(None) };
        let mut reason = Reason::closed();
        graph.as_atom(violated).unwrap().explain(violated.is_negated(), point, &mut reason)?;
        let cell = Cell::around(point, var, reason, gap.section(graph.store(), var))?;
        point.pop();
        cover.insert(cell.extent(), cell)?;
    }
    project_cover(point, cover.into_minimal()?.iter().map(|(_, cell)| cell)).map(Some)
}

#[test]
fn a_conflict_stays_one_on_its_cell_and_if_closed_on_the_boundary() {
    for_seeds(1500, 400, |graph, seed| {
        let mut generator = Generator::new(graph, seed, 3, 3);
        let constraints: Vec<Formula> = (0..3).map(|_| generator.constraint()).collect();
        let polys: Vec<PolyId> = constraints.iter().flat_map(|&constraint| graph.polys(constraint)).collect();
        let all = graph.and(constraints.iter().copied());
        let last = generator.vars[2];
        let mut point = degenerate_point(graph, &mut generator, &polys, 2)?;
        let Some(reason) = refute(graph, &mut point, last, &constraints)? else { return Ok(false) };
        Inspection::run(seed, &generator.vars, point, reason, &polys, &|point| {
            !holds_for_some(graph, all, point, last)
        })?;
        Ok(true)
    });
}

#[test]
fn a_minimal_cover_is_as_small_as_any_subset_that_covers() {
    /// The cuts of the line, numbered from 0 at the bottom: one below and one above each of four points.
    const TOP: usize = 9;
    let graph = Graph::default();
    let point = Point::new(graph.store());
    let cut = |number: usize| match number {
        0 => Cut::Bottom,
        TOP => Cut::Top,
        _ if number % 2 == 1 => Cut::Below(at(&point, (number as i64 + 1).into())),
        _ => Cut::Above(at(&point, (number as i64).into())),
    };
    let covers = |ranges: &[Range<usize>]| (0..TOP).all(|part| ranges.iter().any(|range| range.contains(&part)));
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut cover = Cover::default();
        let mut ranges = Vec::new();
        while let Some(missed) = (0..TOP).find(|part| !ranges.iter().any(|range: &Range<usize>| range.contains(part))) {
            assert!(cover.gaps()[0].span.lower.compare(&cut(missed)).unwrap().is_eq(), "seed {seed}");
            let range = random.usize(missed.saturating_sub(3)..=missed)..random.usize(missed + 1..=TOP.min(missed + 3));
            cover.insert(Span { lower: cut(range.start), upper: cut(range.end) }, range.clone()).unwrap();
            ranges.push(range);
        }
        assert!(cover.gaps().is_empty(), "seed {seed}");
        let chosen: Vec<_> = cover.into_minimal().unwrap().into_iter().map(|(_, range)| range).collect();
        let subset = |mask: u32| {
            (0..ranges.len())
                .filter(|place| mask >> place & 1 == 1)
                .map(|place| ranges[place].clone())
                .collect::<Vec<_>>()
        };
        let fewest =
            (0..1 << ranges.len()).map(subset).filter(|subset| covers(subset)).map(|subset| subset.len()).min();
        assert!(covers(&chosen) && chosen.is_sorted_by_key(|range| range.start), "seed {seed}");
        assert_eq!(Some(chosen.len()), fewest, "seed {seed}");
    }
}
