//! Model construction against the recursion with Hong's operator.

use super::{Lemmas, Mcsat};
use crate::algebra::{Monomial, Poly, Signs, Var};
use crate::budget;
use crate::formula::{Assignment, Formula, Graph};
use crate::lpcad::{Lpcad, Projection};
use fastrand::Rng;

/// The work that either side gets for one question. The few that need more are skipped.
const WORK: u64 = 20_000_000;

fn random_clause(random: &mut Rng, graph: &Graph, vars: &[Var], switch: Var) -> Formula {
    let mut literals = Vec::new();
    for _ in 0..random.usize(1..=2) {
        let mut poly = Poly::constant(random.i64(-3..=3));
        for _ in 0..random.usize(1..=3) {
            let mut monomial = Monomial::default();
            for _ in 0..[1, 1, 2, 2, 3][random.usize(..5)] {
                monomial = monomial.times(&Monomial::power(vars[random.usize(..vars.len())], 1));
            }
            poly = &poly + &Poly::term(random.i64(-2..=2).into(), monomial);
        }
        literals.push(graph.compare(poly, [Signs::LT, Signs::LE, Signs::EQ, Signs::GE, Signs::GT][random.usize(..5)]));
    }
    if random.u8(..4) == 0 {
        literals.push(graph.boolean(switch).negated_if(random.bool()));
    }
    graph.or(literals)
}

fn holds(graph: &Graph, formula: Formula, solution: &Assignment) -> bool {
    let mut judge = Lpcad::new(graph, Projection::Hong);
    for &var in graph.free_vars(formula) {
        judge.fix(var, solution.get(&var).unwrap_or(&0.into())).unwrap();
    }
    judge.solve(formula).unwrap()
}

#[test]
fn a_growing_formula_is_decided_as_by_the_recursion() {
    let mut compared = [0; 2];
    for seed in 0..200 {
        let mut random = Rng::with_seed(seed);
        let graph = Graph::default();
        let vars: Vec<Var> = (0..random.usize(2..=3)).map(|_| graph.fresh_var(false)).collect();
        let switch = graph.fresh_var(true);
        let lemmas = Lemmas::default();
        let mut formula = Formula::TRUE;
        let mut search = Mcsat::new(&graph, formula, &vars, seed % 2 == 0, &lemmas);
        search.self_check = true;
        for _ in 0..5 {
            let clauses = graph.and([(); 2].map(|()| random_clause(&mut random, &graph, &vars, switch)));
            formula = graph.and([formula, clauses]);
            search.assert(clauses);
            // A search must go on after a stop anywhere.
            budget::slice(random.u64(..20_000), || search.solve()).unwrap();
            match budget::attempt(WORK, || search.solve()).unwrap() {
                Some(Some(solution)) => {
                    assert!(holds(&graph, formula, &solution), "seed {seed}");
                    compared[1] += 1;
                }
                Some(None) => {
                    let expected = budget::attempt(WORK, || Lpcad::new(&graph, Projection::Hong).solve(formula));
                    assert_ne!(expected, Ok(Some(true)), "seed {seed}");
                    compared[0] += usize::from(expected == Ok(Some(false)));
                    break;
                }
                None => break,
            }
        }
    }
    assert!(compared[0] > 80 && compared[1] > 400, "{compared:?}");
}
