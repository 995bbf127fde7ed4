//! Each method against the recursion over cells, on true, false and tight inequalities.

use super::elementary::{in_elementary, permutations};
use super::*;
use crate::algebra::{Poly, Signs, Var};
use crate::budget;
use crate::formula::{Formula, Graph};
use crate::lpcad::{Lpcad, Projection};

/// The work for one run of a method or of the cells. A problem that needs more is skipped.
const WORK: u64 = 30_000_000;

fn product(factors: &[&Poly]) -> Poly {
    factors.iter().fold(Poly::constant(1), |product, factor| product.mul(factor).unwrap())
}

fn sum(terms: impl IntoIterator<Item = Poly>) -> Poly {
    terms.into_iter().fold(Poly::ZERO, |sum, term| &sum + &term)
}

fn times(factor: i64, poly: &Poly) -> Poly {
    poly.scaled(&factor.into())
}

/// Whether any of some formulas has a solution, if the cells find that out in time.
fn by_cells(graph: &Graph, cases: &[Formula]) -> Option<bool> {
    for &case in cases {
        if budget::attempt(WORK, || Lpcad::new(graph, Projection::Auto).solve(case)).unwrap()? {
            return Some(true);
        }
    }
    Some(false)
}

/// Makes inequalities between means, which are equal where all variables are 1.
struct Means<'g> {
    graph: &'g Graph,
    random: fastrand::Rng,
    vars: Vec<Var>,
    /// The orders of the variables that a mean runs over.
    orders: Vec<Vec<Var>>,
    conjuncts: Vec<Formula>,
}

impl<'g> Means<'g> {
    fn cyclic(graph: &'g Graph, seed: u64, count: usize) -> Means<'g> {
        let vars: Vec<Var> = (0..count).map(|_| graph.fresh_var(false)).collect();
        let orders = (0..count).map(|start| [&vars[start..], &vars[..start]].concat()).collect();
        Means { graph, random: fastrand::Rng::with_seed(seed), vars, orders, conjuncts: Vec::new() }
    }

    fn symmetric(graph: &'g Graph, seed: u64, count: usize) -> Means<'g> {
        let means = Means::cyclic(graph, seed, count);
        Means { orders: permutations(&means.vars), ..means }
    }

    /// The sum of a monomial over all orders.
    fn mean(&mut self, degree: u32) -> Poly {
        let places: Vec<usize> = (0..degree).map(|_| self.random.usize(..self.vars.len())).collect();
        let monomial = |order: &Vec<Var>| {
            places.iter().fold(Poly::constant(1), |monomial, &place| product(&[&monomial, &Poly::var(order[place])]))
        };
        sum(self.orders.iter().map(monomial))
    }

    fn assert(&mut self, poly: Poly, signs: Signs) {
        self.conjuncts.push(self.graph.compare(poly, signs));
    }

    /// Bounds on each variable, and perhaps a condition on all, up to a degree.
    fn hypotheses(&mut self, degree: u32) {
        let kind = self.random.u8(..9);
        for (place, var) in self.vars.clone().into_iter().enumerate() {
            let own = Poly::var(var);
            let next = Poly::var(self.vars[(place + 1) % self.vars.len()]);
            match kind {
                0 => {}
                1 => self.assert(own, Signs::GT),
                2 => self.assert(&times(2, &own) - &next, Signs::GE),
                3 => {
                    self.assert(&times(2, &own) - &Poly::constant(1), Signs::GE);
                    self.assert(&own - &Poly::constant(3), Signs::LE);
                }
                // The variables are all equal, so there is no inner solution.
                4 => self.assert(&own - &next, Signs::GE),
                _ => self.assert(own, Signs::GE),
            }
        }
        if let Some(signs) =
            self.random.choice([None, None, Some(Signs::EQ), Some(Signs::EQ), Some(Signs::GE)]).unwrap()
        {
            let degree = self.random.u32(1..=degree);
            let condition = &self.mean(degree) - &self.mean(0);
            self.assert(condition, signs);
        }
    }

    /// A new variable whose power is a quotient of means.
    fn defined(&mut self, exponent: u32) -> Poly {
        let var = Poly::var(self.graph.fresh_var(false));
        let degrees = [self.random.u32(..=1), self.random.u32(1..=2)];
        let [lead, value] = degrees.map(|degree| self.mean(degree));
        self.assert(&product(&[&lead, &var.pow(exponent).unwrap()]) - &value, Signs::EQ);
        if exponent == 2 {
            self.assert(var.clone(), Signs::GE);
        }
        var
    }

    /// The hypotheses, and that one mean is below about `factor` times another.
    fn denial(mut self, factor: &Poly, degree: u32) -> Formula {
        let high = self.random.u32(1..=degree);
        let low = if self.random.u8(..4) == 0 { high - 1 } else { high };
        let left = times(8, &self.mean(high));
        let right = times(self.random.choice([8, 8, 8, 7, 9, 1]).unwrap(), &self.mean(low));
        let signs = if self.random.u8(..8) == 0 { Signs::LE } else { Signs::LT };
        self.assert(&left - &product(&[&right, factor]), signs);
        self.graph.and(self.conjuncts)
    }

    /// A problem without radicals.
    fn rational(mut self, condition_degree: u32) -> Formula {
        self.hypotheses(condition_degree);
        let factor = if self.random.u8(..4) == 0 { self.defined(1) } else { Poly::constant(1) };
        self.denial(&factor, 3)
    }
}

fn system(graph: &Graph, formula: Formula) -> Option<System> {
    if let Reading::System(system) = read(graph, formula).unwrap() { Some(system) } else { None }
}

#[test]
fn open_cells_and_their_faces_agree_with_all_cells() {
    let mut empty = 0;
    let mut on_a_face = 0;
    let mut inhabited = 0;
    for seed in 0..400 {
        let graph = Graph::default();
        let count = 2 + seed as usize % 2;
        let mut means = if seed % 4 < 2 { Means::cyclic } else { Means::symmetric }(&graph, seed, count);
        means.hypotheses(3);
        let factor = means.defined(1 + seed as u32 % 3);
        let formula = means.denial(&factor, 2);
        let Some(system) = system(&graph, formula) else { continue };
        match budget::attempt(WORK, || InteriorSearch::new(&graph, system)?.resume()).unwrap() {
            Some(Interior::Inhabited(guesses)) => {
                assert_ne!(by_cells(&graph, &guesses), Some(false), "seed {seed}");
                inhabited += 1;
            }
            Some(Interior::Empty(faces)) => {
                let Some(truth) = by_cells(&graph, &[formula]) else { continue };
                assert_ne!(by_cells(&graph, &faces), Some(!truth), "seed {seed}");
                *if truth { &mut on_a_face } else { &mut empty } += 1;
            }
            None => {}
        }
    }
    assert!(empty > 30 && on_a_face > 10 && inhabited > 100, "{empty} {on_a_face} {inhabited}");
}

/// Holds a method that can only refute against the cells. It gives the cases that it leaves.
fn check_refutations(
    problem: impl Fn(&Graph, u64) -> Formula,
    method: impl Fn(&Graph, &System) -> budget::Limited<Vec<Formula>>,
) {
    let mut refuted = 0;
    let mut spared = 0;
    for seed in 0..250 {
        let graph = Graph::default();
        let formula = problem(&graph, seed);
        let Some(system) = system(&graph, formula) else { continue };
        let cases = budget::attempt(WORK, || method(&graph, &system)).unwrap();
        let rest = cases.and_then(|cases| by_cells(&graph, &[cases, system.undefined_cases(&graph)].concat()));
        match by_cells(&graph, &[formula]) {
            Some(true) => {
                assert_ne!(rest, Some(false), "seed {seed}");
                spared += 1;
            }
            Some(false) if rest == Some(false) => refuted += 1,
            _ => {}
        }
    }
    assert!(refuted > 8 && spared > 50, "{refuted} {spared}");
}

#[test]
fn differences_refute_only_what_cells_do() {
    check_refutations(
        |graph, seed| Means::cyclic(graph, seed, 4).rational(1),
        |graph, system| Differences::new(system, graph.store())?.resume().map(|()| Vec::new()),
    );
}

#[test]
fn few_values_refute_only_what_cells_do() {
    check_refutations(|graph, seed| Means::symmetric(graph, seed, 4).rational(2), few_values);
}

#[test]
fn elementary_polynomials_multiply_out_to_the_original() {
    for seed in 0..40 {
        let graph = Graph::default();
        let mut means = Means::symmetric(&graph, seed, 2 + seed as usize % 3);
        let parameter = Poly::var(graph.fresh_var(false));
        let poly = &product(&[&means.mean(7), &parameter]) - &times(3, &means.mean(5));
        let block = means.vars;
        let unknown = graph.fresh_var(false);
        let shifted: Vec<Poly> = block.iter().map(|&var| &Poly::var(unknown) + &Poly::var(var)).collect();
        let elementary = product(&Vec::from_iter(&shifted)).coefficients(unknown);
        let names: Vec<Var> = block.iter().map(|_| graph.fresh_var(false)).collect();
        let name = |var| block.iter().position(|&own| own == var).map_or(var, |place| names[place]);
        let mut back = in_elementary(&poly, &block).unwrap().renamed(name);
        for (&name, value) in names.iter().rev().zip(&elementary) {
            back = back.substitute(name, value, &Poly::constant(1)).unwrap();
        }
        assert_eq!(back, poly, "seed {seed}");
    }
}
