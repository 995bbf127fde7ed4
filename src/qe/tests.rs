//! Each way to remove a quantifier against a search for values, over points where the input degenerates.

use super::substitution::Elimination;
use super::symmetry::normal_position;
use super::*;
use crate::algebra::{Poly, Signs, Var};
use crate::cell::Point;
use crate::formula::testing::{Generator, holds, holds_for_some, line_samples};
use crate::formula::{Formula, Graph};
use crate::lpcad::{Lpcad, Projection};

/// Whether a formula has a solution over a point, by the paper's recursion with Hong's operator.
fn is_solvable(graph: &Graph, formula: Formula, point: &Point<'_>) -> bool {
    let mut lpcad = Lpcad::new(graph, Projection::Hong);
    for &var in point.vars() {
        lpcad.fix(var, point.value(var).unwrap()).unwrap();
    }
    lpcad.solve(formula).unwrap()
}

/// Calls `test` at a random value of the first variable, with each value of the second at which a
/// polynomial of `formula` in those two vanishes, and with values between those.
fn along_boundaries<'g>(
    graph: &'g Graph,
    generator: &mut Generator<'g>,
    formula: Formula,
    mut test: impl FnMut(&mut Point<'g>),
) {
    let mut point = generator.point();
    point.truncate(1);
    let second = generator.vars[1];
    let mut polys = graph.polys(formula);
    polys.retain(|&poly| graph.store().vars(poly).all(|var| var <= second));
    for value in line_samples(&mut point, &polys, second).unwrap() {
        point.push(second, &value).unwrap();
        test(&mut point);
        point.pop();
    }
}

#[test]
fn virtual_substitution_finds_a_value_exactly_where_there_is_one() {
    let mut quadratic = 0;
    for seed in 0..800 {
        let graph = Graph::default();
        let mut generator = Generator::new(&graph, seed, 3, 3);
        let var = generator.vars[2];
        let formula = generator.formula(1 + seed as u32 % 2);
        let Some(plan) = Elimination::plan(&graph, formula, var).unwrap() else { continue };
        if plan.degree == 2 {
            quadratic += 1;
        }
        let cases = plan.cases().unwrap();
        assert!(cases[..cases.len() - 1].iter().all(|&case| !graph.mentions(case, var)), "seed {seed}");
        let result = graph.or(cases);
        for _ in 0..3 {
            along_boundaries(&graph, &mut generator, result, |point| {
                let expected = holds_for_some(&graph, formula, point, var);
                assert_eq!(holds_for_some(&graph, result, point, var), expected, "seed {seed}");
            });
        }
    }
    assert!(quadratic > 150, "{quadratic}");
}

#[test]
fn reducing_nested_quantifiers_keeps_the_truth() {
    let mut removed = 0;
    for seed in 0..300 {
        let graph = Graph::default();
        let mut generator = Generator::new(&graph, seed, 4, 2);
        let body = generator.formula(2);
        let inner = graph.exists(&generator.vars[3..], body).negated_if(seed % 2 == 0);
        let formula = graph.exists(&generator.vars[2..3], inner);
        for reach in [Reach::Nothing, Reach::Linear, Reach::Quadratic] {
            let reduced = Reducer::new(&graph, reach).reduce(formula).unwrap();
            assert!(graph.free_vars(reduced).iter().all(|&var| graph.mentions(formula, var)), "seed {seed}");
            if reduced.truth().is_none() && !graph.is_quantified(reduced) {
                removed += 1;
            }
            along_boundaries(&graph, &mut generator, reduced, |point| {
                assert_eq!(is_solvable(&graph, reduced, point), is_solvable(&graph, formula, point), "seed {seed}");
            });
        }
    }
    assert!(removed > 200, "{removed}");
}

/// A polynomial in two variables that a shift or a turn leaves as it is, or that a scaling only multiplies.
fn invariant(seed: u64, x: Var, y: Var) -> Poly {
    let x = Poly::var(x);
    let y = Poly::var(y);
    match seed % 3 {
        0 => &x - &y,
        1 => &x.mul(&x).unwrap() + &y.mul(&y).unwrap(),
        _ => x.mul(&y).unwrap(),
    }
}

#[test]
fn a_normal_position_loses_no_solution() {
    let mut positions = 0;
    for seed in 0..300 {
        let graph = Graph::default();
        let mut generator = Generator::new(&graph, seed, 3, 2);
        let bound = [graph.fresh_var(false), graph.fresh_var(false)];
        let replaced = generator.vars[2];
        let symmetric = graph.rewrite(generator.formula(2), |atom| {
            let poly = graph.store().poly(atom.poly());
            let poly = poly.substitute(replaced, &invariant(seed, bound[0], bound[1]), &Poly::constant(1))?;
            Ok(Some(graph.with_poly(atom, poly, |same| same)))
        });
        // A bound on one variable breaks most symmetries, which must be noticed.
        let breaker = graph.compare(&Poly::var(bound[0]) - &Poly::constant(2), Signs::GT);
        let body = graph.and([symmetric.unwrap(), if seed % 4 == 0 { breaker } else { Formula::TRUE }]);
        let Some(position) = normal_position(&graph, &bound, body).unwrap() else { continue };
        positions += 1;
        let is_at = |&value: &i64| graph.compare(&Poly::var(position.var) - &Poly::constant(value), Signs::EQ);
        let placed = graph.and([body, graph.or(position.values.iter().map(is_at))]);
        along_boundaries(&graph, &mut generator, body, |point| {
            assert_eq!(is_solvable(&graph, placed, point), is_solvable(&graph, body, point), "seed {seed}");
        });
    }
    assert!(positions > 150, "{positions}");
}

#[test]
fn a_fitted_formula_is_plain_and_describes_the_projection() {
    let mut fitted = 0;
    for seed in 0..200 {
        let graph = Graph::default();
        let mut generator = Generator::new(&graph, seed, 3, 2);
        let vars = generator.vars.clone();
        let body = generator.formula(2);
        let tree = Lpcad::new(&graph, Projection::Auto).decompose(graph.exists(&vars[2..], body), &vars[..2]).unwrap();
        let plain = Synthesis::new(&graph, &tree, &vars[..2], &[]).unwrap().next_formula(u64::MAX).unwrap().unwrap();
        assert!(graph.is_plain(plain), "seed {seed}");
        if atom_count(&graph, plain) > 1 {
            fitted += 1;
        }
        for _ in 0..4 {
            along_boundaries(&graph, &mut generator, plain, |point| {
                assert_eq!(holds(&graph, plain, point), holds_for_some(&graph, body, point, vars[2]), "seed {seed}");
            });
        }
    }
    assert!(fitted > 40, "{fitted}");
}
