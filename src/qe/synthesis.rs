//! From a cylindrical algebraic formula to a short plain one, by guessing and checking.
//!
//! A formula is fitted to sample points. The cells on which it differs from the set give more
//! samples, until there are none: so the result is proved equivalent, however it was guessed.

use super::fitting::{Candidate, Fitter};
use super::length::atom_count;
use super::probes::{Probe, holds};
use super::samples::Samples;
use super::separation::Reserve;
use crate::algebra::{PolyId, Real, Sign, Signs, Var};
use crate::budget::{self, Limited, Stop};
use crate::caf::{self, Tree};
use crate::cell::Point;
use crate::formula::{Assignment, Formula, Graph};
use crate::lpcad::{Lpcad, Projection};
use rustc_hash::FxHashMap;

/// The most counterexamples that one round adds.
const BATCH: usize = 400;
/// The guesses of each round, of which the shortest is checked.
const GUESSES: usize = 6;
/// The lines in a row on which a guess must be right, before a proof is tried.
const QUIET_LINES: usize = 12;
/// The lines with mistakes that one round adds.
const LINES_PER_ROUND: usize = 4;

/// The relations of the candidates. Weak ones come first, since they tend to be the general truth.
const RELATIONS: [Signs; 6] = [Signs::GE, Signs::LE, Signs::GT, Signs::LT, Signs::EQ, Signs::NE];

struct Sample {
    values: Vec<Real>,
    truth: bool,
    /// The signs of the first polynomials of the pool.
    signs: Vec<Sign>,
}

/// The search for a plain formula for one set. A limit may stop it anywhere.
pub struct Synthesis<'g> {
    graph: &'g Graph,
    vars: Vec<Var>,
    /// The set, as a formula that may have roots.
    set: Formula,
    lpcad: Lpcad<'g>,
    pool: Vec<PolyId>,
    reserve: Reserve<'g>,
    samples: Vec<Sample>,
    random: fastrand::Rng,
}

impl<'g> Synthesis<'g> {
    /// The search for the set that a tree over `vars` describes. The `hints` are polynomials that may help.
    pub fn new(graph: &'g Graph, tree: &Tree, vars: &[Var], hints: &[PolyId]) -> Limited<Synthesis<'g>> {
        let set = tree.to_formula(graph);
        let mut synthesis = Synthesis::without_samples(graph, set, graph.polys(set), vars, hints)?;
        synthesis.add_samples(tree)?;
        Ok(synthesis)
    }

    /// The search for the set of a plain formula, which needs no cells: see [`Synthesis::next_by_search`].
    pub fn of_plain(graph: &'g Graph, set: Formula) -> Limited<Synthesis<'g>> {
        Synthesis::without_samples(graph, set, Vec::new(), graph.free_vars(set), &graph.polys(set))
    }

    fn without_samples(
        graph: &'g Graph,
        set: Formula,
        mut pool: Vec<PolyId>,
        vars: &[Var],
        hints: &[PolyId],
    ) -> Limited<Synthesis<'g>> {
        let store = graph.store();
        for &hint in hints.iter().filter(|&&hint| store.vars(hint).all(|var| vars.contains(&var))) {
            pool.extend(store.factors(hint)?.iter().map(|(factor, _)| factor));
        }
        pool.sort_unstable();
        pool.dedup();
        Ok(Synthesis {
            graph,
            vars: vars.to_vec(),
            set,
            lpcad: Lpcad::new(graph, Projection::Auto),
            reserve: Reserve::new(store, vars, &pool),
            pool,
            samples: Vec::new(),
            random: fastrand::Rng::with_seed(1),
        })
    }

    fn point_at(&self, values: &[Real]) -> Limited<Point<'g>> {
        let mut point = Point::new(self.graph.store());
        self.vars.iter().zip(values).try_for_each(|(&var, value)| point.push(var, value))?;
        Ok(point)
    }

    fn add_samples(&mut self, cells: &Tree) -> Limited<()> {
        let points = caf::samples(self.graph, cells, &self.vars)?;
        let stride = points.len().div_ceil(BATCH).max(1);
        for values in points.into_iter().step_by(stride) {
            self.lpcad.clear();
            self.vars.iter().zip(&values).try_for_each(|(&var, value)| self.lpcad.fix(var, value))?;
            let truth = self.lpcad.solve(self.set)?;
            self.samples.push(Sample { values, truth, signs: Vec::new() });
        }
        Ok(())
    }

    /// Completes the signs, and extends the pool until they tell true samples from false ones.
    fn separate_samples(&mut self) -> Limited<()> {
        loop {
            for index in 0..self.samples.len() {
                let known = self.samples[index].signs.len();
                if known < self.pool.len() {
                    let mut point = self.point_at(&self.samples[index].values)?;
                    let signs =
                        self.pool[known..].iter().map(|&poly| point.sign(poly)).collect::<Limited<Vec<Sign>>>()?;
                    self.samples[index].signs.extend(signs);
                }
            }
            let mut firsts: FxHashMap<&[Sign], &Sample> = FxHashMap::default();
            budget::step(self.samples.len() * (40 + 2 * self.pool.len()))?;
            // Each sample is paired with the first that has its signs.
            let mut pairs = self.samples.iter().map(|sample| [*firsts.entry(&sample.signs).or_insert(sample), sample]);
            let Some([first, second]) = pairs.find(|[first, second]| first.truth != second.truth) else {
                return Ok(());
            };
            let mut first = self.point_at(&first.values)?;
            let mut second = self.point_at(&second.values)?;
            let mut next = 0;
            let separator = loop {
                match self.reserve.polys.get(next).copied() {
                    Some(poly) if first.sign(poly)? != second.sign(poly)? => break poly,
                    Some(_) => next += 1,
                    None if self.reserve.grow()? => {}
                    None => return Err(Stop::GaveUp),
                }
            };
            self.pool.push(separator);
        }
    }

    fn guess(&mut self) -> Limited<Formula> {
        let graph = self.graph;
        let store = graph.store();
        let mut candidates = Vec::new();
        for (index, &poly) in self.pool.iter().enumerate() {
            let is_boolean = store.vars(poly).any(|var| graph.is_bool(var));
            for (rank, signs) in RELATIONS.into_iter().enumerate() {
                if is_boolean && !matches!(signs, Signs::GT | Signs::LE) {
                    continue;
                }
                budget::step(5 * self.samples.len())?;
                let holds = Samples::of(&self.samples, |sample| signs.contains(sample.signs[index]));
                let size = store.poly(poly).terms().len() * store.total_degree(poly) as usize;
                candidates.push(Candidate {
                    formula: graph.constrain(poly, signs),
                    holds,
                    appeal: 1.0 / (size * RELATIONS.len() + rank) as f64,
                });
            }
        }
        let wanted = Samples::of(&self.samples, |sample| sample.truth);
        let unwanted = Samples::of(&self.samples, |sample| !sample.truth);
        let mut fitter = Fitter { graph, candidates: &candidates, random: &mut self.random };
        let guesses = (0..GUESSES).map(|_| fitter.separate(&wanted, &unwanted)).collect::<Limited<Vec<Formula>>>()?;
        Ok(guesses.into_iter().min_by_key(|&guess| atom_count(graph, guess)).unwrap_or(Formula::FALSE))
    }

    /// A plain formula for the set with fewer than `limit` atoms, unless the next guess is longer.
    pub fn next_formula(&mut self, limit: u64) -> Limited<Option<Formula>> {
        loop {
            self.separate_samples()?;
            let guess = self.guess()?;
            if atom_count(self.graph, guess) >= limit {
                return Ok(None);
            }
            self.lpcad.clear();
            let difference = self.lpcad.decompose(!self.graph.iff(guess, self.set), &self.vars)?;
            if difference.truth() == Some(false) {
                return Ok(Some(guess));
            }
            self.add_samples(&difference)?;
        }
    }

    /// Like [`Synthesis::next_formula`] for a plain set, which serves as an oracle. Mistakes are looked for along
    /// lines first, and then by `refute`, which must find a point where a guess is wrong or prove that there is none.
    pub fn next_by_search(
        &mut self,
        limit: u64,
        refute: &impl Fn(Formula) -> Limited<Option<Assignment>>,
    ) -> Limited<Option<Formula>> {
        let graph = self.graph;
        loop {
            self.separate_samples()?;
            let guess = self.guess()?;
            budget::log(3, format_args!("{} samples suggest {} atoms", self.samples.len(), atom_count(graph, guess)));
            if atom_count(graph, guess) >= limit {
                return Ok(None);
            }
            if self.add_mistakes(guess)? {
                continue;
            }
            let Some(mistake) = refute(guess)? else { return Ok(Some(guess)) };
            let value = |var: &Var| mistake.get(var).cloned().unwrap_or_else(|| 0.into());
            self.add_sample(self.vars.iter().map(value).collect())?;
            let last = self.samples.len() - 1;
            for axis in 0..self.vars.len() {
                self.add_line(guess, last, axis)?;
            }
        }
    }

    fn add_sample(&mut self, values: Vec<Real>) -> Limited<()> {
        let truth = holds(self.graph, self.set, &mut self.point_at(&values)?)?;
        self.samples.push(Sample { values, truth, signs: Vec::new() });
        Ok(())
    }

    /// Tries a guess on lines through random samples, and tells whether it was wrong on any.
    fn add_mistakes(&mut self, guess: Formula) -> Limited<bool> {
        let mut wrong = 0;
        let mut quiet = 0;
        let has_lines = !self.samples.is_empty() && !self.vars.is_empty();
        while has_lines && wrong < LINES_PER_ROUND && quiet < QUIET_LINES {
            let sample = self.random.usize(..self.samples.len());
            let axis = self.random.usize(..self.vars.len());
            if self.add_line(guess, sample, axis)? {
                wrong += 1;
            } else {
                quiet += 1;
            }
        }
        Ok(wrong > 0)
    }

    /// Adds the places where the line through a sample crosses the boundary of the set, and the guess is wrong.
    fn add_line(&mut self, guess: Formula, sample: usize, axis: usize) -> Limited<bool> {
        budget::step(200)?;
        let mut values = self.samples[sample].values.clone();
        let mut point = Point::new(self.graph.store());
        for (place, value) in values.iter().enumerate().filter(|&(place, _)| place != axis) {
            // Roots over an algebraic point cost far more than they tell.
            if value.rational().is_none() {
                return Ok(false);
            }
            point.push(self.vars[place], value)?;
        }
        let mut probe = Probe::new(self.graph, &mut point, self.vars[axis], &self.pool)?;
        let agrees = self.graph.iff(guess, self.set);
        let count = self.samples.len();
        for crossing in probe.crossings(self.set, &mut self.random)? {
            let mut is_right = true;
            for value in &crossing {
                is_right = is_right && probe.holds_at(agrees, value)?;
            }
            for value in crossing.into_iter().filter(|_| !is_right) {
                values[axis] = value;
                self.add_sample(values.clone())?;
            }
        }
        Ok(self.samples.len() > count)
    }

    /// Offers the guesses more polynomials, which may allow a shorter formula.
    pub fn widen_pool(&mut self, count: usize) -> Limited<()> {
        let goal = self.pool.len() + count;
        while self.reserve.polys.len() < goal && self.reserve.grow()? {}
        let fresh: Vec<PolyId> =
            self.reserve.polys.iter().copied().filter(|poly| !self.pool.contains(poly)).take(count).collect();
        self.pool.extend(fresh);
        Ok(())
    }
}
