//! Other forms of a formula against the formula itself, point by point.

use super::testing::{Generator, holds};
use super::{Graph, Snapshot};
use crate::cell::Point;

#[test]
fn normal_forms_and_snapshots_keep_the_truth() {
    let mut truths = [0, 0];
    for seed in 0..200 {
        let graph = Graph::default();
        let mut generator = Generator::new(&graph, seed, 3, 2);
        let formula = generator.formula(3);
        let (other_graph, copy) = Snapshot::of(&graph, formula).restore();
        for _ in 0..10 {
            let mut point = generator.point();
            let truth = holds(&graph, formula, &mut point);
            truths[usize::from(truth)] += 1;
            assert_eq!(holds(&graph, graph.disjunctive_form(formula), &mut point), truth, "seed {seed}");
            assert_eq!(holds(&graph, graph.conjunctive_form(formula), &mut point), truth, "seed {seed}");
            let mut other_point = Point::new(other_graph.store());
            for &var in point.vars() {
                other_point.push(var, point.value(var).unwrap()).unwrap();
            }
            assert_eq!(holds(&other_graph, copy, &mut other_point), truth, "seed {seed}");
        }
    }
    assert!(truths.iter().all(|&count| count > 400), "{truths:?}");
}
