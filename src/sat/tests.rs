//! The core and the encoder against truth tables.

use super::{BoolVar, Core, Encoder, Lit};
use crate::formula::{Formula, Graph};
use fastrand::Rng;

/// So few that small problems restart and forget.
const FEW_CLAUSES: usize = 2;

/// The search without a theory.
fn solve(core: &mut Core) -> bool {
    core.backtrack(0);
    while !core.is_unsat() {
        if let Some(conflict) = core.propagate() {
            assert_eq!(core.learn(&conflict), None);
        } else if core.wants_restart() {
            core.restart();
        } else if let Some(lit) = core.pick() {
            core.decide(lit);
        } else {
            return true;
        }
    }
    false
}

/// All solutions as rows of a truth table, each ruled out once it is found.
fn all_solutions(core: &mut Core, vars: &[BoolVar]) -> Vec<usize> {
    let mut rows = Vec::new();
    while solve(core) {
        let is_true = |var: BoolVar| core.value(var.lit(true)) == Some(true);
        rows.push(vars.iter().enumerate().map(|(place, &var)| usize::from(is_true(var)) << place).sum());
        let elsewhere = vars.iter().map(|&var| var.lit(!is_true(var))).collect();
        core.backtrack(0);
        core.add_clause(elsewhere);
    }
    rows.sort_unstable();
    rows
}

#[test]
fn random_clauses_have_the_solutions_of_their_truth_table() {
    let mut unsatisfiable = 0;
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let mut core = Core::new(FEW_CLAUSES);
        let vars: Vec<BoolVar> = (0..12).map(|_| core.new_var()).collect();
        let mut rows: Vec<usize> = (0..1 << vars.len()).collect();
        for _ in 0..random.usize(50..130) {
            let length = random.usize(3..=5);
            let clause: Vec<Lit> = (0..length).map(|_| vars[random.usize(..vars.len())].lit(random.bool())).collect();
            rows.retain(|row| clause.iter().any(|lit| (row >> lit.var().index() & 1 == 0) == lit.is_negated()));
            core.add_clause(clause);
        }
        unsatisfiable += usize::from(rows.is_empty());
        assert_eq!(all_solutions(&mut core, &vars), rows, "seed {seed}");
    }
    assert!((20..280).contains(&unsatisfiable), "{unsatisfiable}");
}

#[test]
fn seven_pigeons_do_not_fit_six_holes() {
    let mut core = Core::new(FEW_CLAUSES);
    let pigeons: Vec<Vec<BoolVar>> = (0..7).map(|_| (0..6).map(|_| core.new_var()).collect()).collect();
    for (index, holes) in pigeons.iter().enumerate() {
        assert!(solve(&mut core));
        core.backtrack(0);
        core.add_clause(holes.iter().map(|hole| hole.lit(true)).collect());
        for (own, other) in pigeons[..index].iter().flat_map(|others| holes.iter().zip(others)) {
            core.add_clause(vec![own.lit(false), other.lit(false)]);
        }
    }
    assert!(!solve(&mut core));
}

#[test]
fn an_encoded_formula_has_the_solutions_of_its_truth_table() {
    for seed in 0..500 {
        let mut random = Rng::with_seed(seed);
        let graph = Graph::default();
        let mut core = Core::new(FEW_CLAUSES);
        let vars: Vec<BoolVar> = (0..6).map(|_| core.new_var()).collect();
        // Each formula with its table, one bit a row.
        let column = |place: usize| (0..64).filter(|row| row >> place & 1 == 1).map(|row| 1u64 << row).sum();
        let mut pool: Vec<(Formula, u64)> =
            (0..6).map(|place| (graph.boolean(graph.fresh_var(true)), column(place))).collect();
        for _ in 0..14 {
            let mut parts = Vec::new();
            let mut table = u64::MAX;
            for _ in 0..random.usize(2..=5) {
                let (part, rows) = pool[random.usize(..pool.len())];
                let is_negated = random.bool();
                parts.push(part.negated_if(is_negated));
                table &= if is_negated { !rows } else { rows };
            }
            pool.push((!graph.and(parts), !table));
        }
        let mut encoder = Encoder::default();
        let mut table = u64::MAX;
        for &(formula, rows) in &pool[17..] {
            table &= rows;
            encoder.assert(&graph, &mut core, formula, |_, leaf| {
                vars[graph.as_boolean(leaf).unwrap().index()].lit(!leaf.is_negated())
            });
        }
        let rows: Vec<usize> = (0..64).filter(|row| table >> row & 1 == 1).collect();
        assert_eq!(all_solutions(&mut core, &vars), rows, "seed {seed}");
    }
}

#[test]
fn two_evaluations_of_one_level_lead_to_a_split() {
    let mut core = Core::new(FEW_CLAUSES);
    let [a, b, c] = [(); 3].map(|()| core.new_var().lit(true));
    core.add_clause(vec![a, b, c]);
    core.add_clause(vec![a, b, !c]);
    core.open_level();
    core.evaluate(!a, 1);
    core.evaluate(!b, 1);
    let conflict = core.propagate().unwrap();
    assert_eq!(core.learn(&conflict), Some(b));
    assert_eq!((core.level(), core.value(a), core.value(b)), (0, None, None));
}
