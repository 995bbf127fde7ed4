//! Subdivision, dominance and the bound on spheres, against the cells and against planted solutions.

use super::{Hull, Subdivision, crowds_a_sphere, is_refuted_by_dominance};
use crate::algebra::{Poly, Signs, Var};
use crate::budget;
use crate::formula::testing::Generator;
use crate::formula::{Formula, Graph};
use crate::lpcad::{Lpcad, Projection};

/// The work for one search. The few that need more are left out.
const WORK: u64 = 10_000_000;

fn by_cells(graph: &Graph, formula: Formula) -> Option<bool> {
    let mut lpcad = Lpcad::new(graph, Projection::Auto);
    lpcad.prefer(graph.free_vars(formula));
    budget::attempt(WORK, || lpcad.solve(formula)).unwrap()
}

fn between(graph: &Graph, var: Var, lower: i64, upper: i64) -> Formula {
    let above = |end: i64| &Poly::var(var) - &Poly::constant(end);
    graph.and([graph.compare(above(lower), Signs::GE), graph.compare(above(upper), Signs::LE)])
}

fn times(poly: &Poly, factor: i64) -> Poly {
    poly.mul(&Poly::constant(factor)).unwrap()
}

#[test]
fn subdivision_agrees_with_the_cells() {
    let mut decided = [0, 0];
    for seed in 0..1500 {
        let graph = Graph::default();
        let mut generator = Generator::new(&graph, seed, 2 + seed as usize % 2, 4);
        let mut parts = vec![generator.formula(1), generator.constraint()];
        for var in generator.vars.clone() {
            let lower = generator.random.i64(-3..=2);
            parts.push(between(&graph, var, lower, lower + generator.random.i64(0..=3)));
        }
        let formula = graph.and(parts);
        let Some(hull) = Hull::of(&graph, formula).unwrap() else {
            assert_ne!(by_cells(&graph, formula), Some(true), "seed {seed}");
            continue;
        };
        let mut search = Subdivision::new(&graph, formula, &hull, formula).unwrap();
        let Some(answer) = budget::attempt(WORK / 10, || search.solve()).unwrap() else { continue };
        assert_ne!(by_cells(&graph, formula), Some(answer.is_none()), "seed {seed}");
        decided[usize::from(answer.is_some())] += 1;
    }
    assert!(decided[0] > 20 && decided[1] > 200, "{decided:?}");
}

/// A ring of equations `d v_i = a p v_(i-1) + b v_(i+1) + c`, where `d = a p + b + 1` and the parameter
/// `p` is from 1 to 3. The constants are chosen so that a given point is a solution.
fn ring(graph: &Graph, random: &mut fastrand::Rng, parameter: Var, unknowns: &[Poly], values: &[i64]) -> Formula {
    let planted = random.i64(1..=3);
    let mut parts = vec![between(graph, parameter, 1, 3)];
    for own in 0..unknowns.len() {
        let before = (own + unknowns.len() - 1) % unknowns.len();
        let after = (own + 1) % unknowns.len();
        let [a, b] = [random.i64(1..=2), random.i64(1..=2)];
        let sign = if random.u8(..4) == 0 { -1 } else { 1 };
        let varying = times(&(&unknowns[own] - &unknowns[before]), a).mul(&Poly::var(parameter)).unwrap();
        let steady = &times(&unknowns[own], b + 1) - &times(&unknowns[after], sign * b);
        let value = a * planted * (values[own] - values[before]) + (b + 1) * values[own] - sign * b * values[after];
        parts.push(graph.compare(&(&varying + &steady) - &Poly::constant(value), Signs::EQ));
    }
    graph.and(parts)
}

#[test]
fn dominance_keeps_planted_solutions_and_agrees_with_the_cells() {
    let mut refuted = 0;
    let mut confirmed = 0;
    for seed in 0..150 {
        let graph = Graph::default();
        let mut random = fastrand::Rng::with_seed(seed);
        let parameter = graph.fresh_var(false);
        let unknowns: Vec<Poly> = (0..random.u8(4..=5)).map(|_| Poly::var(graph.fresh_var(false))).collect();
        // With equal values, the bounds are nearly attained.
        let spread = random.i64(0..=3);
        let values: Vec<i64> = unknowns.iter().map(|_| 10 + random.i64(-spread..=spread)).collect();
        let system = ring(&graph, &mut random, parameter, &unknowns, &values);
        let sum = unknowns.iter().fold(Poly::ZERO, |sum, unknown| &sum + unknown);
        let reaching = |factor: i64| {
            let excess = &sum - &Poly::constant(factor * values.iter().sum::<i64>());
            graph.and([system, graph.compare(excess, Signs::GE)])
        };
        assert!(!is_refuted_by_dominance(&graph, reaching(1)).unwrap(), "seed {seed}");
        if is_refuted_by_dominance(&graph, reaching(3)).unwrap() {
            let truth = by_cells(&graph, reaching(3));
            assert_ne!(truth, Some(true), "seed {seed}");
            refuted += 1;
            confirmed += usize::from(truth.is_some());
        }
    }
    assert!(confirmed > 20, "{confirmed} of {refuted}");
}

/// Points with the squared length `length` whose squared distances are at least `distance`.
fn points(graph: &Graph, count: usize, dimension: usize, length: i64, distance: i64) -> Formula {
    let squares = |coordinates: &[Poly]| coordinates.iter().fold(Poly::ZERO, |sum, x| &sum + &x.pow(2).unwrap());
    let mut earlier: Vec<Vec<Poly>> = Vec::new();
    let mut parts = Vec::new();
    for _ in 0..count {
        let point: Vec<Poly> = (0..dimension).map(|_| Poly::var(graph.fresh_var(false))).collect();
        parts.push(graph.compare(&squares(&point) - &Poly::constant(length), Signs::EQ));
        for other in &earlier {
            let offset: Vec<Poly> = point.iter().zip(other).map(|(a, b)| a - b).collect();
            parts.push(graph.compare(&squares(&offset) - &Poly::constant(distance), Signs::GE));
        }
        earlier.push(point);
    }
    graph.and(parts)
}

#[test]
fn the_bound_on_spheres_admits_the_best_codes_and_refutes_larger_ones() {
    // The hexagon, tetrahedron, octahedron, icosahedron, 16-cell and 24-cell, and the roots of D5.
    let codes = [(2, 1, 1, 6, 7), (3, 3, 8, 4, 5), (3, 1, 2, 6, 7), (3, 1, 1, 12, 14), (4, 2, 4, 8, 9)];
    for (dimension, length, distance, fitting, too_many) in
        codes.into_iter().chain([(4, 1, 1, 24, 27), (5, 2, 2, 40, 49)])
    {
        let graph = Graph::default();
        let is_refuted = |count| crowds_a_sphere(&graph, points(&graph, count, dimension, length, distance)).unwrap();
        assert!(!is_refuted(fitting) && is_refuted(too_many), "{fitting} points in {dimension} dimensions");
    }
}

#[test]
fn the_bound_on_spheres_agrees_with_the_cells_on_a_circle() {
    for distance in 1..=16 {
        let graph = Graph::default();
        let formula = points(&graph, 3, 2, 4, distance);
        // Turning the circle puts the first point on an axis.
        let turned = graph.and([formula, between(&graph, Var(0), 0, 0)]);
        let fits = Lpcad::new(&graph, Projection::Auto).solve(turned).unwrap();
        assert_eq!(crowds_a_sphere(&graph, formula).unwrap(), !fits, "{distance}");
    }
}
