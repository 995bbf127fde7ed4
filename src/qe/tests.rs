//! Each way to remove a quantifier against a search for values, over points where the input degenerates.

use super::conics::without_one_conic;
use super::programme::Programme;
use super::shadow::shadow;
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
        for reach in [Reach::Nothing, Reach::Linear, Reach::Quadratic, Reach::Polyhedral] {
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
        let placed = graph.and([body, position.condition(&graph)]);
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

/// A linear polynomial with tiny coefficients, so that many facets meet in one vertex.
fn linear(random: &mut fastrand::Rng, vars: &[Var]) -> Poly {
    let constant = Poly::constant(random.i64(-1..=2));
    vars.iter().fold(constant, |sum, &var| &sum + &Poly::var(var).scaled(&random.i64(-1..=1).into()))
}

#[test]
fn a_shadow_by_linear_methods_is_the_projection() {
    let mut proper = 0;
    for seed in 0..300 {
        let graph = Graph::default();
        let mut generator = Generator::new(&graph, seed, 5, 1);
        let vars = generator.vars.clone();
        let mut parts = Vec::new();
        for _ in 0..7 {
            let signs = [Signs::GE, Signs::GE, Signs::GE, Signs::GT, Signs::GT, Signs::EQ][generator.random.usize(..6)];
            parts.push(graph.compare(linear(&mut generator.random, &vars), signs));
        }
        let body = graph.and(parts);
        let projected = shadow(&graph, &vars[2..], body).unwrap();
        assert!(vars[2..].iter().all(|&var| !graph.mentions(projected, var)), "seed {seed}");
        proper += usize::from(projected.truth().is_none());
        for _ in 0..3 {
            along_boundaries(&graph, &mut generator, projected, |point| {
                assert_eq!(holds(&graph, projected, point), is_solvable(&graph, body, point), "seed {seed}");
            });
        }
    }
    assert!(proper > 150, "{proper}");
}

#[test]
fn a_quadratic_programme_has_the_values_that_the_cells_find() {
    let mut proper = 0;
    for seed in 0..400 {
        let graph = Graph::default();
        let mut generator = Generator::new(&graph, seed, 4 + usize::from(seed % 8 == 0), 2);
        let vars = generator.vars.clone();
        let random = &mut generator.random;
        // In every other case the polytope moves with both free variables.
        let moving = if seed % 2 == 0 { vars.clone() } else { [&vars[..1], &vars[2..]].concat() };
        let mut parts = Vec::new();
        for &var in &vars[2..] {
            parts.push(graph.compare(&Poly::var(var) + &Poly::constant(1), Signs::GE));
            parts.push(graph.compare(&Poly::var(var) - &Poly::constant(random.i64(0..=2)), Signs::LE));
        }
        for _ in 0..random.u8(1..=3) {
            let signs = if random.u8(..8) == 0 { Signs::EQ } else { Signs::GE };
            parts.push(graph.compare(linear(random, &moving), signs));
        }
        let mut objective = Poly::var(vars[1]);
        for _ in 0..2 {
            objective = &objective + &linear(random, &moving).mul(&linear(random, &moving)).unwrap();
        }
        let signs = [Signs::EQ, Signs::LE, Signs::GT, Signs::EQ, Signs::NE][seed as usize % 5];
        parts.push(graph.compare(objective, signs));
        let body = graph.and(parts);
        let Some(mut programme) = Programme::new(&graph, &vars[2..], body).unwrap() else { continue };
        // Short turns stop the search at all sorts of places.
        let turns = (1..).map(|turn| crate::budget::slice(20_000 * turn, || programme.solve()).unwrap());
        let projected = turns.flatten().next().unwrap();
        assert!(vars[2..].iter().all(|&var| !graph.mentions(projected, var)), "seed {seed}");
        proper += usize::from(atom_count(&graph, projected) > 2);
        for _ in 0..2 {
            along_boundaries(&graph, &mut generator, projected, |point| {
                let mut cells = Lpcad::new(&graph, Projection::Auto);
                for &var in point.vars() {
                    cells.fix(var, point.value(var).unwrap()).unwrap();
                }
                assert_eq!(holds(&graph, projected, point), cells.solve(body).unwrap(), "seed {seed}");
            });
        }
    }
    assert!(proper > 150, "{proper}");
}

fn are_equivalent(graph: &Graph, first: Formula, second: Formula) -> bool {
    !Lpcad::new(graph, Projection::Auto).solve(!graph.iff(first, second)).unwrap()
}

#[test]
fn grafting_definitions_gives_the_whole_set() {
    let mut grafted = 0;
    for seed in 0..150 {
        let graph = Graph::default();
        let mut generator = Generator::new(&graph, seed, 3, 2);
        let vars = generator.vars.clone();
        let defined = seed as usize % 3;
        let value = linear(&mut generator.random, &vars[..defined]).pow(1 + seed as u32 % 2).unwrap();
        let equation = graph.compare(&value - &Poly::var(vars[defined]).scaled(&2.into()), Signs::EQ);
        let formula = graph.and([equation, generator.formula(1)]);
        let definitions = Definitions::of(&graph, &vars, formula).unwrap();
        let used: Vec<Var> = graph.free_vars(definitions.rest).to_vec();
        let tree = Lpcad::new(&graph, Projection::Auto).decompose(definitions.rest, &used).unwrap();
        let whole = definitions.graft(&tree).unwrap();
        grafted += usize::from(whole != tree);
        assert!(are_equivalent(&graph, whole.to_formula(&graph), formula), "seed {seed}");
    }
    assert!(grafted > 60, "{grafted}");
}

#[test]
fn a_formula_that_is_fitted_to_another_is_equivalent() {
    let mut shortened = 0;
    for seed in 0..150 {
        let graph = Graph::default();
        let long = Generator::new(&graph, seed, 2, 2).formula(3);
        let refute = |guess: Formula| {
            let mut cells = Lpcad::new(&graph, Projection::Auto);
            Ok(cells.solve(!graph.iff(guess, long))?.then(|| cells.assignment()))
        };
        let mut synthesis = Synthesis::of_plain(&graph, long).unwrap();
        let Some(short) = synthesis.next_by_search(atom_count(&graph, long), &refute).unwrap() else { continue };
        shortened += 1;
        assert!(are_equivalent(&graph, short, long), "seed {seed}");
    }
    assert!(shortened > 60, "{shortened}");
}

#[test]
fn two_convex_conics_meet_where_the_cells_find_a_common_point() {
    let mut meetings = 0;
    let mut misses = 0;
    for seed in 0..300 {
        let graph = Graph::default();
        let mut generator = Generator::new(&graph, seed, 4, 2);
        let vars = generator.vars.clone();
        // With one square or none, the first is a parabola, a strip or a half-plane.
        let parts = [seed % 3, 2].map(|squares| {
            let mut poly = linear(&mut generator.random, &vars);
            for _ in 0..squares {
                poly = &poly + &linear(&mut generator.random, &vars[1..]).pow(2).unwrap();
            }
            graph.compare(poly, Signs::LT)
        });
        let body = graph.and(parts);
        let Some(simpler) = without_one_conic(&graph, &vars[2..], body).unwrap() else { continue };
        along_boundaries(&graph, &mut generator, simpler, |point| {
            let expected = is_solvable(&graph, body, point);
            assert_eq!(is_solvable(&graph, simpler, point), expected, "seed {seed}");
            *if expected { &mut meetings } else { &mut misses } += 1;
        });
    }
    assert!(meetings > 100 && misses > 100, "{meetings}, {misses}");
}
