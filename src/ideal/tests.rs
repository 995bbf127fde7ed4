use super::real_solutions;
use crate::algebra::{Monomial, Poly, Signs, Var, word_primes};
use crate::budget::Stop;
use crate::cell::Point;
use crate::formula::testing::{Generator, holds};
use crate::formula::{Assignment, Formula, Graph};
use crate::lpcad::{Lpcad, Projection};

fn is_satisfiable(graph: &Graph, formula: Formula) -> bool {
    Lpcad::new(graph, Projection::Auto).solve(formula).unwrap()
}

/// A box around a solution, far smaller than the distance between two in these tests.
fn near(graph: &Graph, solution: &Assignment) -> Formula {
    let mut bounds = Vec::new();
    for (&var, value) in solution {
        for (end, signs) in value.ends(30).unwrap().iter().zip([Signs::GE, Signs::LE]) {
            bounds.push(graph.compare(Poly::offset(&Monomial::power(var, 1), end), signs));
        }
    }
    graph.and(bounds)
}

fn assert_are_solutions(graph: &Graph, system: Formula, solutions: &[Assignment]) {
    for (place, solution) in solutions.iter().enumerate() {
        let mut point = Point::new(graph.store());
        for (&var, value) in solution {
            point.push(var, value).unwrap();
        }
        assert!(holds(graph, system, &mut point));
        assert!(solutions[..place].iter().all(|other| !holds(graph, near(graph, other), &mut point)));
    }
}

fn all_zero(graph: &Graph, equations: &[Poly]) -> Formula {
    graph.and(equations.iter().map(|poly| graph.compare(poly.clone(), Signs::EQ)))
}

#[test]
fn the_cells_find_no_other_solution() {
    let mut with_several = 0;
    let mut without_any = 0;
    for seed in 0..600 {
        let graph = Graph::default();
        let var_count = 1 + seed as usize % 3;
        let mut generator = Generator::new(&graph, seed, var_count, 5 - var_count as u32);
        let count = var_count + usize::from(seed % 5 == 0);
        let equations: Vec<Poly> = (0..count).map(|_| generator.poly()).collect();
        let Some(solutions) = real_solutions(&equations, &generator.vars).unwrap() else { continue };
        let system = all_zero(&graph, &equations);
        assert_are_solutions(&graph, system, &solutions);
        let known = graph.or(solutions.iter().map(|solution| near(&graph, solution)));
        assert!(!is_satisfiable(&graph, graph.and([system, !known])), "seed {seed}");
        with_several += usize::from(solutions.len() > 1);
        without_any += usize::from(solutions.is_empty());
    }
    assert!(with_several > 50 && without_any > 50, "{with_several}, {without_any}");
}

fn variables(graph: &Graph, count: usize) -> (Vec<Var>, Vec<Poly>) {
    let vars: Vec<Var> = (0..count).map(|_| graph.fresh_var(false)).collect();
    let polys = vars.iter().map(|&var| Poly::var(var)).collect();
    (vars, polys)
}

fn minus(poly: &Poly, constant: i64) -> Poly {
    poly - &Poly::constant(constant)
}

fn square(poly: &Poly) -> Poly {
    poly.pow(2).unwrap()
}

#[test]
fn a_grid_of_multiple_solutions_is_listed_once() {
    let graph = Graph::default();
    let (vars, x) = variables(&graph, 3);
    let equations: Vec<Poly> = x.iter().map(|own| square(&minus(&square(own), 2)).mul(own).unwrap()).collect();
    let solutions = real_solutions(&equations, &vars).unwrap().unwrap();
    assert_eq!(solutions.len(), 27);
    assert_are_solutions(&graph, all_zero(&graph, &equations), &solutions);
}

#[test]
fn a_curve_is_not_listed_and_no_variables_are_one_point() {
    let (vars, x) = variables(&Graph::default(), 2);
    assert!(real_solutions(&[&square(&x[0]) + &square(&x[1])], &vars).unwrap().is_none());
    assert_eq!(real_solutions(&[Poly::ZERO], &[]).unwrap().unwrap().len(), 1);
    assert_eq!(real_solutions(&[Poly::constant(3)], &[]).unwrap().unwrap().len(), 0);
}

#[test]
fn a_solution_that_the_guiding_prime_loses_is_not_denied() {
    let (vars, x) = variables(&Graph::default(), 2);
    let prime = word_primes(1)[0] as i64;
    let equations = [minus(&(&x[0] + &x[1].scaled(&(prime + 1).into())), prime + 1), &x[0] + &x[1]];
    let count = real_solutions(&equations, &vars).map(|solutions| solutions.map(|all| all.len()));
    assert!(matches!(count, Ok(Some(1)) | Err(Stop::GaveUp)), "{count:?}");
}

/// The conditions for a critical point of `objective` where the constraints vanish. The multipliers come first in `vars`.
fn critical_points(objective: &Poly, constraints: &[Poly], vars: &[Var]) -> Vec<Poly> {
    let mut lagrangian = objective.clone();
    for (constraint, &multiplier) in constraints.iter().zip(vars) {
        lagrangian = &lagrangian + &constraint.mul(&Poly::var(multiplier)).unwrap();
    }
    vars.iter().map(|&var| lagrangian.derivative(var)).collect()
}

#[test]
fn the_least_distance_of_two_ellipses_is_at_a_critical_point() {
    let (vars, x) = variables(&Graph::default(), 7);
    let first = minus(&(&square(&x[2]) + &square(&x[3]).scaled(&4.into())), 4);
    let second = minus(&(&square(&minus(&x[4], 5)).scaled(&9.into()) + &square(&minus(&x[5], 4))), 9);
    let gap = &square(&(&x[2] - &x[4])) + &square(&(&x[3] - &x[5]));
    let mut equations = critical_points(&gap, &[first, second], &vars[..6]);
    equations.push(&gap - &x[6]);
    let solutions = real_solutions(&equations, &vars).unwrap().unwrap();
    let least = solutions.iter().map(|point| point[&vars[6]].approximate().unwrap()).fold(f64::INFINITY, f64::min);
    assert!((7.8659..7.866).contains(&least), "{least}");
}
