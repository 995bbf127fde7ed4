//! Simplified formulas against their originals, which are evaluated plainly at points.

use super::*;
use crate::algebra::{Poly, Signs};
use crate::cell::{IndexedRoot, Point};
use crate::formula::RootConstraint;
use crate::formula::testing::{Generator, holds, holds_for_some, line_samples};
use crate::lpcad::Projection;

/// Fails unless two formulas agree on the whole line of the last variable, over some random points.
fn assert_same(graph: &Graph, generator: &mut Generator<'_>, first: Formula, second: Formula, seed: u64) {
    let polys = [graph.polys(first), graph.polys(second)].concat();
    for _ in 0..6 {
        let mut point = generator.point();
        let last = point.vars()[point.depth() - 1];
        point.pop();
        for value in line_samples(&mut point, &polys, last).unwrap() {
            point.push(last, &value).unwrap();
            assert_eq!(holds(graph, first, &mut point), holds(graph, second, &mut point), "seed {seed}");
            point.pop();
        }
    }
}

/// A formula with an equation among its conjuncts.
fn with_equation(graph: &Graph, generator: &mut Generator<'_>) -> Formula {
    graph.and([graph.compare(generator.poly(), Signs::EQ), generator.formula(2)])
}

#[test]
fn contexts_and_cancelling_keep_the_truth() {
    let mut lightened_count = 0;
    for seed in 0..500 {
        let graph = Graph::default();
        let mut generator = Generator::new(&graph, seed, 2 + seed as usize % 2, 3);
        let formula = generator.formula(3);
        assert_same(&graph, &mut generator, formula, in_context(&mut Facts::new(&graph), formula).unwrap(), seed);
        let formula = with_equation(&graph, &mut generator);
        let lightened = cancel::lightened(&graph, formula).unwrap();
        assert_same(&graph, &mut generator, formula, lightened, seed);
        if graph.polys(lightened) != graph.polys(formula) {
            lightened_count += 1;
        }
    }
    assert!(lightened_count > 100, "{lightened_count}");
}

#[test]
fn a_root_that_is_written_plainly_stays_the_same_root() {
    let mut rewritten = 0;
    for seed in 0..400 {
        let graph = Graph::default();
        let mut generator = Generator::new(&graph, seed, 1 + seed as usize % 2, 4);
        let var = generator.vars[generator.vars.len() - 1];
        let poly = graph.store().intern(&generator.poly() - &Poly::constant(1));
        for (index, signs) in [(1, Signs::LT), (1, Signs::EQ), (2, Signs::GE), (2, Signs::NE), (3, Signs::GT)] {
            let formula = graph.compare_root(RootConstraint { var, signs, root: IndexedRoot { poly, index } });
            let simplified = in_context(&mut Facts::new(&graph), formula).unwrap();
            assert_same(&graph, &mut generator, formula, simplified, seed);
            if simplified.truth().is_none() && graph.is_plain(simplified) {
                rewritten += 1;
            }
        }
    }
    assert!(rewritten > 300, "{rewritten}");
}

#[test]
fn eliminating_a_variable_keeps_the_projection() {
    let mut eliminated = 0;
    for seed in 0..1000 {
        let graph = Graph::default();
        let mut generator = Generator::new(&graph, seed, 3, 2 + seed as u32 % 2);
        let last = generator.vars[2];
        let formula = if seed % 3 == 0 { generator.formula(2) } else { with_equation(&graph, &mut generator) };
        for boldness in [Boldness::Careful, Boldness::Bold] {
            let reduced = Reduced::unchanged(formula).simplified(&graph, boldness, &|var| var == last).unwrap();
            eliminated += reduced.steps.len();
            for _ in 0..8 {
                let mut point = generator.point();
                point.pop();
                let expected = holds_for_some(&graph, formula, &mut point, last);
                assert_eq!(holds_for_some(&graph, reduced.formula, &mut point, last), expected, "seed {seed}");
            }
        }
    }
    assert!(eliminated > 300, "{eliminated}");
}

#[test]
fn a_solution_of_what_is_left_extends_to_the_original() {
    let mut extended = 0;
    for seed in 0..500 {
        let graph = Graph::default();
        let mut generator = Generator::new(&graph, seed, 3, 2);
        let formula = with_equation(&graph, &mut generator);
        let reduced = Reduced::unchanged(formula).simplified(&graph, Boldness::Bold, &|_| true).unwrap();
        let mut lpcad = Lpcad::new(&graph, Projection::Hong);
        if !lpcad.solve(reduced.formula).unwrap() {
            assert!(!Lpcad::new(&graph, Projection::Hong).solve(formula).unwrap(), "seed {seed}");
            continue;
        }
        reduced.extend(&graph, &mut lpcad).unwrap();
        let values = lpcad.assignment();
        let mut point = Point::new(graph.store());
        for var in &generator.vars {
            point.push(*var, values.get(var).unwrap_or(&0.into())).unwrap();
        }
        assert!(holds(&graph, formula, &mut point), "seed {seed}");
        if !reduced.steps.is_empty() {
            extended += 1;
        }
    }
    assert!(extended > 100, "{extended}");
}

#[test]
fn a_simplification_that_is_stopped_comes_to_the_same_end() {
    let mut stops = 0;
    for seed in 0..200 {
        let graph = Graph::default();
        let mut generator = Generator::new(&graph, seed, 4, 1);
        let formula = graph.and([with_equation(&graph, &mut generator), with_equation(&graph, &mut generator)]);
        let whole = Reduced::unchanged(formula).simplified(&graph, Boldness::Bold, &|_| true).unwrap();
        let mut rounds = Simplification::new(&graph, Reduced::unchanged(formula), Boldness::Bold);
        let mut work = 100;
        let pieced = loop {
            match crate::budget::slice(work, || rounds.resume(&|_| true)).unwrap() {
                Some(reduced) => break reduced,
                None => stops += 1,
            }
            work += work / 4;
        };
        let steps = |reduced: &Reduced| reduced.steps.iter().map(|step| (step.var, step.formula)).collect::<Vec<_>>();
        assert_eq!((pieced.formula, steps(&pieced)), (whole.formula, steps(&whole)), "seed {seed}");
    }
    assert!(stops > 1000, "{stops}");
}

#[test]
fn independent_parts_share_no_variable_and_lose_no_conjunct() {
    let mut split = 0;
    for seed in 0..300 {
        let graph = Graph::default();
        let mut generator = Generator::new(&graph, seed, 12, 1);
        let formula = graph.and((0..4).map(|_| generator.formula(1)));
        let parts = independent_parts(&graph, formula, &|_| true);
        let rejoined = graph.and(parts.iter().flat_map(|&part| graph.conjuncts(part)));
        assert_eq!(rejoined, graph.and(graph.conjuncts(formula)), "seed {seed}");
        for &var in &generator.vars {
            assert!(parts.iter().filter(|&&part| graph.mentions(part, var)).count() <= 1, "seed {seed}");
        }
        if parts.len() > 1 {
            split += 1;
        }
    }
    assert!(split > 100, "{split}");
}
