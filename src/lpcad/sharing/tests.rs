//! Whatever regions are done beforehand, the set is that of the formula.

use super::{Courier, Covered, Region, Sample};
use crate::algebra::{Real, Var};
use crate::budget::{self, Limited};
use crate::cell::{Bound, Cut, Span};
use crate::formula::testing::Generator;
use crate::formula::{Formula, Graph, Snapshot};
use crate::lpcad::{Lpcad, Projection};

/// The work for one formula. The few that need more are passed over.
const WORK: u64 = 20_000_000;

/// A root of one of the formula's polynomials over the point, if the one that is picked has any.
fn some_root(lpcad: &mut Lpcad<'_>, formula: Formula, var: Var, random: &mut fastrand::Rng) -> Limited<Option<Bound>> {
    let store = lpcad.graph.store();
    let Some(poly) = random.choice(lpcad.graph.polys(formula)) else { return Ok(None) };
    let Some(&(factor, _)) = random.choice(store.factors(poly)?) else { return Ok(None) };
    if store.degree(factor, var) == 0 || store.vars(factor).any(|own| own != var && lpcad.point.level(own).is_none()) {
        return Ok(None);
    }
    let roots = lpcad.point.roots(factor, var)?.unwrap_or_default();
    Ok(random.choice(0..roots.len()).map(|place| Bound::at(factor, &roots, place)))
}

/// A line or a half of one, at any depth, over sections and small numbers.
fn some_region(graph: &Graph, formula: Formula, generator: &mut Generator<'_>) -> Limited<Region> {
    let courier = Courier::new(graph.store());
    let mut lpcad = Lpcad::new(graph, Projection::Auto);
    let vars = generator.vars.clone();
    let depth = generator.random.usize(..vars.len());
    let mut base = Vec::new();
    for &var in &vars[..depth] {
        let sample = match (some_root(&mut lpcad, formula, var, &mut generator.random)?, generator.value()) {
            (None, Real::Rational(value)) => Sample::Inside(value),
            (None, _) => Sample::Inside(0.into()),
            (Some(bound), _) => Sample::Section(courier.export_root(bound.root)),
        };
        lpcad.enter(var, &sample, &courier)?;
        base.push(sample);
    }
    let span = match some_root(&mut lpcad, formula, vars[depth], &mut generator.random)? {
        Some(bound) if generator.random.bool() => Span { lower: Cut::Below(bound), upper: Cut::Top },
        Some(bound) => Span { lower: Cut::Bottom, upper: Cut::Below(bound) },
        None => Span::LINE,
    };
    Ok(Region { base, ends: courier.export_span(&span) })
}

/// Whether the set that is completed from a few regions, each covered in a graph of its own, differs from the formula.
fn differs(graph: &Graph, formula: Formula, generator: &mut Generator<'_>) -> Limited<bool> {
    let mut done = Vec::new();
    for _ in 0..3 {
        let region = some_region(graph, formula, generator)?;
        let (other, copy) = Snapshot::of(graph, formula).restore();
        let courier = Courier::new(other.store());
        let parcel = Lpcad::new(&other, Projection::Auto).cover(copy, &generator.vars, &region, &courier)?;
        done.push(Covered { base: region.base, parcel });
    }
    let done: Vec<&Covered> = done.iter().collect();
    let tree = Lpcad::new(graph, Projection::Auto).complete(formula, &generator.vars, &done)?;
    let is_right = graph.and([graph.iff(tree.to_formula(graph), formula), tree.is_defined(graph)]);
    let mut judge = Lpcad::new(graph, Projection::Auto);
    judge.prefer(&generator.vars);
    judge.solve(!is_right)
}

#[test]
fn any_regions_complete_to_the_set() {
    let mut judged = 0;
    for seed in 0..400 {
        let graph = Graph::default();
        let mut generator = Generator::new(&graph, seed, 3, 2);
        let formula = generator.formula(2);
        if let Some(differs) = budget::slice(WORK, || differs(&graph, formula, &mut generator)).unwrap() {
            assert!(!differs, "seed {seed}");
            judged += 1;
        }
    }
    assert!(judged > 300, "{judged}");
}
