//! The linear search against Fourier-Motzkin elimination, and the linearisation against cells.

use super::{Infimum, LinearSearch, Linearisation, with_joined_gaps};
use crate::algebra::{Integer, Monomial, Poly, Rational, Sign, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Assignment, Formula, Graph};
use crate::lpcad::{Lpcad, Projection};
use fastrand::Rng;

const RELATIONS: [Signs; 8] = [Signs::LT, Signs::LE, Signs::LE, Signs::EQ, Signs::NE, Signs::GE, Signs::GE, Signs::GT];

/// Clauses of constraints.
type Problem = Vec<Vec<(Poly, Signs)>>;

/// A polynomial is negative, or if it is not strict, at most zero.
#[derive(Clone, PartialEq)]
struct Inequality {
    poly: Poly,
    is_strict: bool,
}

fn random_poly(random: &mut Rng, monomials: &[Monomial]) -> Poly {
    let mut poly = Poly::constant(random.i64(-4..=4));
    for _ in 0..random.usize(1..=3) {
        poly = &poly + &Poly::term(random.i64(-3..=3).into(), monomials[random.usize(..monomials.len())].clone());
    }
    poly
}

fn random_problem(random: &mut Rng, monomials: &[Monomial]) -> Problem {
    let mut problem = Vec::new();
    for _ in 0..random.usize(3..=9) {
        let length = random.usize(1..=2);
        problem.push((0..length).map(|_| (random_poly(random, monomials), RELATIONS[random.usize(..8)])).collect());
    }
    problem
}

fn formula_of(graph: &Graph, problem: &[Vec<(Poly, Signs)>]) -> Formula {
    let clause = |parts: &Vec<(Poly, Signs)>| graph.or(parts.iter().map(|(p, signs)| graph.compare(p.clone(), *signs)));
    graph.and(problem.iter().map(clause))
}

fn value_at(poly: &Poly, assignment: &Assignment) -> Rational {
    let mut sum = Rational::ZERO;
    for term in poly.terms() {
        let mut product = Rational::from(term.coefficient.clone());
        for power in term.monomial.powers() {
            let value = assignment.get(&power.var).map_or(Rational::ZERO, |value| value.rational().unwrap().clone());
            product = &product * &value.pow(power.exponent);
        }
        sum = &sum + &product;
    }
    sum
}

fn satisfies(problem: &[Vec<(Poly, Signs)>], assignment: &Assignment) -> bool {
    problem.iter().all(|clause| clause.iter().any(|(poly, signs)| signs.contains(value_at(poly, assignment).sign())))
}

/// The problem as a disjunction of systems.
fn systems(problem: &[Vec<(Poly, Signs)>]) -> Vec<Vec<Inequality>> {
    let Some((clause, rest)) = problem.split_first() else { return vec![vec![]] };
    let mut cases = Vec::new();
    for (poly, signs) in clause {
        let is_strict = !signs.contains(Sign::Zero);
        let below = Inequality { poly: poly.clone(), is_strict };
        let above = Inequality { poly: -poly, is_strict };
        match *signs {
            Signs::EQ => cases.push(vec![below, above]),
            Signs::NE => cases.extend([vec![below], vec![above]]),
            Signs::LT | Signs::LE => cases.push(vec![below]),
            _ => cases.push(vec![above]),
        }
    }
    systems(rest).iter().flat_map(|system| cases.iter().map(move |case| [&system[..], case].concat())).collect()
}

fn coefficient(poly: &Poly, var: Var) -> Integer {
    poly.coefficients(var).get(1).map_or(Integer::ZERO, Poly::constant_term)
}

/// Fourier-Motzkin elimination.
fn eliminated(system: Vec<Inequality>, var: Var) -> Vec<Inequality> {
    let with_sign = |sign: Sign| system.iter().filter(move |part| coefficient(&part.poly, var).sign() == sign);
    let mut result: Vec<Inequality> = with_sign(Sign::Zero).cloned().collect();
    for upper in with_sign(Sign::Positive) {
        for lower in with_sign(Sign::Negative) {
            let poly =
                &lower.poly.scaled(&coefficient(&upper.poly, var)) - &upper.poly.scaled(&coefficient(&lower.poly, var));
            let joined = Inequality { poly, is_strict: lower.is_strict || upper.is_strict };
            if !result.contains(&joined) {
                result.push(joined);
            }
        }
    }
    result
}

fn rank(infimum: &Infimum) -> Option<(Rational, bool)> {
    match infimum {
        Infimum::Unbounded => None,
        Infimum::Attained(value) => Some((value.clone(), false)),
        Infimum::Approached(value) => Some((value.clone(), true)),
    }
}

/// The infimum, read from the lower bounds that elimination leaves on a `level` above the objective.
fn plain_infimum(problem: &[Vec<(Poly, Signs)>], vars: &[Var], objective: &Poly, level: Var) -> Option<Infimum> {
    let mut infima = Vec::new();
    for mut system in systems(problem) {
        system.push(Inequality { poly: objective - &Poly::var(level), is_strict: false });
        let system = vars.iter().copied().fold(system, eliminated);
        let holds = |part: &Inequality| match part.poly.leading_sign() {
            Sign::Zero => !part.is_strict,
            sign => sign == Sign::Negative,
        };
        if system.iter().all(holds) {
            let bounds = system.iter().filter(|part| !part.poly.is_constant()).map(|part| {
                let value = Rational::new(&-&part.poly.constant_term(), &coefficient(&part.poly, level));
                if part.is_strict { Infimum::Approached(value) } else { Infimum::Attained(value) }
            });
            infima.push(bounds.max_by_key(rank).unwrap_or(Infimum::Unbounded));
        }
    }
    infima.into_iter().min_by_key(rank)
}

fn variables(graph: &Graph, count: usize) -> (Vec<Var>, Vec<Monomial>) {
    let vars: Vec<Var> = (0..count).map(|_| graph.fresh_var(false)).collect();
    let monomials = vars.iter().map(|&var| Monomial::power(var, 1)).collect();
    (vars, monomials)
}

/// Runs a task in slices so short that it is stopped all over the place.
fn haltingly<T>(random: &mut Rng, mut task: impl FnMut() -> Limited<T>) -> T {
    loop {
        if let Some(result) = budget::slice(random.u64(200..2000), &mut task).unwrap() {
            return result;
        }
    }
}

#[test]
fn a_growing_problem_is_decided_as_by_elimination() {
    let mut refuted = 0;
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let graph = Graph::default();
        let (vars, monomials) = variables(&graph, 3);
        let problem = random_problem(&mut random, &monomials);
        let mut search = LinearSearch::new(&graph, formula_of(&graph, &problem[..2]));
        for count in 3..=problem.len() {
            search.assert(formula_of(&graph, &problem[count - 1..count]));
            search.wish(&[formula_of(&graph, &[vec![(random_poly(&mut random, &monomials), Signs::EQ)]])]);
            let is_sat = haltingly(&mut random, || search.solve());
            let expected = plain_infimum(&problem[..count], &vars, &Poly::ZERO, graph.fresh_var(false)).is_some();
            assert_eq!(is_sat, expected, "seed {seed}");
            assert!(!is_sat || satisfies(&problem[..count], &search.assignment()), "seed {seed}");
            refuted += usize::from(!is_sat);
        }
    }
    assert!(refuted > 50, "{refuted}");
}

#[test]
fn minima_are_those_that_elimination_gives() {
    let mut kinds = [0; 3];
    for seed in 0..500 {
        let mut random = Rng::with_seed(seed);
        let graph = Graph::default();
        let (vars, monomials) = variables(&graph, 3);
        let problem = random_problem(&mut random, &monomials);
        let objective = random_poly(&mut random, &monomials);
        let mut search = LinearSearch::new(&graph, formula_of(&graph, &problem));
        let best = haltingly(&mut random, || {
            let so_far = search.best().map(|best| &best.assignment);
            assert!(so_far.is_none_or(|values| budget::uncharged(|| satisfies(&problem, values))), "seed {seed}");
            Ok(search.minimise(&objective)?.cloned())
        });
        let expected = plain_infimum(&problem, &vars, &objective, graph.fresh_var(false));
        assert_eq!(best.as_ref().map(|best| &best.infimum), expected.as_ref(), "seed {seed}");
        let Some(best) = best else { continue };
        assert!(satisfies(&problem, &best.assignment), "seed {seed}");
        match best.infimum {
            Infimum::Unbounded => kinds[0] += 1,
            Infimum::Approached(_) => kinds[1] += 1,
            Infimum::Attained(value) => {
                assert_eq!(value_at(&objective, &best.assignment), value, "seed {seed}");
                kinds[2] += 1;
            }
        }
    }
    assert!(kinds.iter().all(|&count| count > 15), "{kinds:?}");
}

#[test]
fn the_linearisation_agrees_with_cells() {
    let mut decided = [0; 2];
    for seed in 0..200 {
        let mut random = Rng::with_seed(seed);
        let graph = Graph::default();
        let (_, mut monomials) = variables(&graph, 2);
        for _ in 0..3 {
            monomials.push(monomials[random.usize(..2)].times(&monomials[random.usize(..3).min(monomials.len() - 1)]));
        }
        let problem = random_problem(&mut random, &monomials);
        let formula = formula_of(&graph, &problem);
        let mut search = Linearisation::new(&graph, formula);
        search.self_check = true;
        let Some(answer) = budget::attempt(3_000_000, || search.solve()).unwrap() else { continue };
        assert_eq!(answer.is_some(), Lpcad::new(&graph, Projection::Hong).solve(formula).unwrap(), "seed {seed}");
        decided[usize::from(answer.is_some())] += 1;
        assert!(answer.is_none_or(|assignment| satisfies(&problem, &assignment)), "seed {seed}");
    }
    assert!(decided[0] > 20 && decided[1] > 80, "{decided:?}");
}

#[test]
fn what_a_caller_adds_becomes_part_of_the_formula() {
    let graph = Graph::default();
    let (vars, monomials) = variables(&graph, 2);
    let square = Poly::term(Integer::ONE, monomials[1].times(&monomials[1]));
    let problem = [vec![(&Poly::var(vars[0]) - &Poly::constant(4), Signs::EQ)]];
    let hidden = [vec![(&square - &Poly::var(vars[0]), Signs::GT)]];
    let mut pending = vec![formula_of(&graph, &hidden)];
    let mut search = Linearisation::new(&graph, formula_of(&graph, &problem));
    let solution = search.solve_with(&mut |_| Ok(std::mem::take(&mut pending))).unwrap().unwrap();
    assert!(satisfies(&problem, &solution) && satisfies(&hidden, &solution));
}

#[test]
fn joining_gaps_keeps_the_solutions() {
    let mut joined = 0;
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let graph = Graph::default();
        let x = graph.fresh_var(false);
        let mut problem = Vec::new();
        for _ in 0..4 {
            let start = random.i64(0..8);
            let below = (&Poly::var(x) - &Poly::constant(start), [Signs::LT, Signs::LE][random.usize(..2)]);
            let end = start + random.i64(-1..3);
            let above = (&Poly::var(x) - &Poly::constant(end), [Signs::GT, Signs::GE][random.usize(..2)]);
            problem.push(vec![below, above]);
        }
        let formula = formula_of(&graph, &problem);
        let result = with_joined_gaps(&graph, formula);
        joined += usize::from(result != formula);
        let mut judge = Lpcad::new(&graph, Projection::Hong);
        assert!(!judge.solve(!graph.iff(formula, result)).unwrap(), "seed {seed}");
    }
    assert!(joined > 100, "{joined}");
}

#[test]
fn a_chain_of_equations_passes_a_value_on_without_a_conflict() {
    let graph = Graph::default();
    let (vars, _) = variables(&graph, 8);
    let is = |var: Var, value: i64| (&Poly::var(var) - &Poly::constant(value), Signs::EQ);
    let mut problem = vec![vec![is(vars[0], 2)]];
    for pair in vars.windows(2) {
        problem.push(vec![(&Poly::var(pair[0]) - &Poly::var(pair[1]), Signs::EQ)]);
        problem.push((0..4).map(|value| is(pair[1], value)).collect());
    }
    let mut search = LinearSearch::new(&graph, formula_of(&graph, &problem));
    search.wish(&[formula_of(&graph, &[vec![is(vars[7], 3)]])]);
    assert!(search.solve().unwrap() && satisfies(&problem, &search.assignment()));
    assert_eq!(search.conflicts, 0);
}
