//! Multipliers, products and instances against the cells.

use super::*;
use crate::algebra::Real;
use crate::budget;
use crate::formula::Assignment;
use crate::formula::testing::Generator;
use crate::linear::LinearSearch;
use crate::lpcad::{Lpcad, Projection};

const DEPTHS: [Depth; 3] = [Depth::Single, Depth::Pairs, Depth::Full];
/// The work for one question to the cells. The few that need more are left out.
const WORK: u64 = 10_000_000;

/// What the cells say about a formula under some values, if they say it soon.
fn by_cells(graph: &Graph, formula: Formula, values: &[(Var, Real)]) -> Option<Option<Assignment>> {
    let mut lpcad = Lpcad::new(graph, Projection::Auto);
    for (var, value) in values {
        lpcad.fix(*var, value).unwrap();
    }
    let is_sat = budget::attempt(WORK, || lpcad.solve(formula)).unwrap()?;
    Some(is_sat.then(|| lpcad.assignment()))
}

/// A quantifier over the last two of four variables. Some of its hypotheses have no unknowns.
fn entailment(graph: &Graph, generator: &mut Generator<'_>) -> Formula {
    let all = generator.vars.clone();
    let mut parts = vec![generator.constraint(), generator.formula(1)];
    let mut known = Generator::new(graph, generator.random.u64(..), 0, 1);
    known.vars = all[2..].to_vec();
    parts.extend([known.constraint(), known.constraint()]);
    !graph.exists(&all[2..], graph.and(parts))
}

#[test]
fn products_refute_only_what_the_cells_refute() {
    let mut refuted = [0; DEPTHS.len()];
    for seed in 0..500 {
        let graph = Graph::default();
        let mut generator = Generator::new(&graph, seed, 2, 2 + seed as u32 % 2);
        let formula = graph.and([generator.formula(1), generator.constraint(), generator.constraint()]);
        for (depth, count) in DEPTHS.into_iter().zip(&mut refuted) {
            let Ok(relaxed) = consequences(&graph, formula, depth) else { continue };
            if !LinearSearch::new(&graph, relaxed).solve().unwrap() {
                assert!(by_cells(&graph, formula, &[]).flatten().is_none(), "seed {seed}, {depth:?}");
                *count += 1;
            }
        }
    }
    assert!(refuted[0] > 20 && refuted[1] > refuted[0] + 10 && refuted[2] >= refuted[1], "{refuted:?}");
}

#[test]
fn unknowns_that_have_multipliers_satisfy_the_template() {
    let mut confirmed = 0;
    let mut refused = 0;
    for seed in 0..600 {
        let graph = Graph::default();
        let mut generator = Generator::new(&graph, seed, 4, 2);
        let formula = entailment(&graph, &mut generator);
        let Some(template) = Template::read(&graph, formula) else { continue };
        // With values for the unknowns, every kind of condition is linear.
        let values: Vec<(Var, Real)> = (0..2).map(|place| (generator.vars[place], generator.value())).collect();
        let rationals = values.iter().map(|(var, value)| (*var, value.rational().unwrap().clone())).collect();
        let depth = DEPTHS[seed as usize % DEPTHS.len()];
        for weights in [Weights::Conclusions, Weights::Choice] {
            let Ok(condition) = sufficient_condition(&graph, &template, depth, weights) else { continue };
            if LinearSearch::new(&graph, specialised(&graph, condition, &rationals).unwrap()).solve().unwrap() {
                assert!(!matches!(by_cells(&graph, formula, &values), Some(None)), "seed {seed}, {weights:?}");
                confirmed += 1;
            } else {
                refused += 1;
            }
        }
    }
    assert!(confirmed > 100 && refused > 100, "{confirmed} and {refused}");
}

#[test]
fn a_solution_of_a_template_satisfies_its_instances() {
    let mut excluded = 0;
    for seed in 0..400 {
        let graph = Graph::default();
        let mut generator = Generator::new(&graph, seed, 4, 2);
        let formula = entailment(&graph, &mut generator);
        let Some(template) = Template::read(&graph, formula) else { continue };
        let values: Vec<(Var, Real)> = (0..2).map(|place| (generator.vars[place], generator.value())).collect();
        for _ in 0..8 {
            let point = [generator.value(), generator.value()].map(|value| value.rational().unwrap().clone());
            if let Some(None) = by_cells(&graph, template.instances(&graph, &point).unwrap(), &values) {
                assert!(by_cells(&graph, formula, &values).flatten().is_none(), "seed {seed}");
                excluded += 1;
            }
        }
    }
    assert!(excluded > 40, "{excluded}");
}
