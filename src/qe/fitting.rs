//! A short formula that tells true sample points from false ones by the signs of some polynomials.
//!
//! Sign combinations that no sample has are free, which is what makes the formula short (Brown, 1999).

use super::length::atom_count;
use super::samples::Samples;
use crate::budget::{self, Limited, Stop};
use crate::formula::{Formula, Graph};

/// The most that chance adds to the score of a factor, as a share of it. Several guesses then differ.
const NOISE_LIMIT: f64 = 0.4;
/// The score of a factor that separates the samples alone, which no noise can lift another to.
const PERFECT_SCORE: f64 = 9.0;
/// A factor is taken if its score exceeds this share of the noise, so that some guesses pass over weak ones.
const LEAST_SCORE_PER_NOISE: f64 = 0.25;
/// The weight of a candidate's appeal in a score. It is so small that it only breaks ties.
const APPEAL_WEIGHT: f64 = 1e-4;
/// The conjunctions that are grown from random samples, for each one that is kept.
const CUBE_TRIES: usize = 4;
/// Samples per constraint are compared in units of one over this, in whole numbers.
const WORTH_RESOLUTION: usize = 1000;

/// A constraint, with the samples at which it holds.
pub struct Candidate {
    /// The constraint. Its negation is a candidate too.
    pub formula: Formula,
    /// The samples.
    pub holds: Samples,
    /// Breaks ties in favour of simple polynomials; between 0 and 1.
    pub appeal: f64,
}

/// A conjunction of candidates, by their places in the list.
type Cube = Vec<usize>;

/// One of the two sets of samples.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Wanted,
    Unwanted,
}

/// A constraint that holds on all of one side, so that it can be factored out.
struct Factor<'a> {
    candidate: &'a Candidate,
    side: Side,
    /// The share of the other side that it rules out.
    gain: f64,
}

/// Finds formulas over a list of candidates.
pub struct Fitter<'a> {
    /// The graph of the formulas.
    pub graph: &'a Graph,
    /// The constraints to choose from.
    pub candidates: &'a [Candidate],
    /// Varies the choices.
    pub random: &'a mut fastrand::Rng,
}

impl<'a> Fitter<'a> {
    /// A formula that holds on `wanted` and fails on `unwanted`, which the candidates tell apart.
    pub fn separate(&mut self, wanted: &Samples, unwanted: &Samples) -> Limited<Formula> {
        budget::check()?;
        if wanted.count() == 0 || unwanted.count() == 0 {
            return Ok((wanted.count() > 0).into());
        }
        if let Some(Factor { candidate, side, .. }) = self.best_factor(wanted, unwanted) {
            let rest = budget::deep(|| match side {
                Side::Wanted => self.separate(wanted, &unwanted.and(&candidate.holds)),
                Side::Unwanted => self.separate(unwanted, &wanted.and(&candidate.holds)),
            })?;
            return Ok(self.graph.and([candidate.formula, rest]).negated_if(side == Side::Unwanted));
        }
        let direct_cubes = self.cubes(wanted, unwanted)?;
        let dual_cubes = self.cubes(unwanted, wanted)?;
        let direct = self.factored(direct_cubes);
        let dual = !self.factored(dual_cubes);
        Ok(if atom_count(self.graph, direct) <= atom_count(self.graph, dual) { direct } else { dual })
    }

    /// The factor that rules out most, give or take some noise, unless that is too little.
    fn best_factor(&mut self, wanted: &Samples, unwanted: &Samples) -> Option<Factor<'a>> {
        let mut factors = Vec::new();
        for (side, kept, other) in [(Side::Wanted, wanted, unwanted), (Side::Unwanted, unwanted, wanted)] {
            let needed = kept.count();
            let total = other.count();
            for candidate in self.candidates.iter().filter(|candidate| candidate.holds.common(kept) == needed) {
                let ruled_out = total - candidate.holds.common(other);
                if ruled_out > 0 {
                    factors.push(Factor { candidate, side, gain: ruled_out as f64 / total as f64 });
                }
            }
        }
        let noise = self.random.f64() * NOISE_LIMIT;
        let mut score = |&Factor { candidate, gain, .. }: &Factor<'_>| {
            let merit = if gain == 1.0 { PERFECT_SCORE } else { gain * (1.0 + noise * self.random.f64()) };
            merit + APPEAL_WEIGHT * candidate.appeal
        };
        let (score, best) =
            factors.into_iter().map(|factor| (score(&factor), factor)).max_by(|a, b| a.0.total_cmp(&b.0))?;
        if score > noise * LEAST_SCORE_PER_NOISE { Some(best) } else { None }
    }

    /// The samples of `within` at which a conjunction holds.
    fn extent(&self, cube: &[usize], within: &Samples) -> Samples {
        cube.iter().fold(within.clone(), |extent, &index| extent.and(&self.candidates[index].holds))
    }

    /// Conjunctions that fail on `unwanted` and together hold on `wanted`.
    fn cubes(&mut self, wanted: &Samples, unwanted: &Samples) -> Limited<Vec<Cube>> {
        let mut cubes = Vec::new();
        let mut open = wanted.clone();
        while open.count() > 0 {
            let tries = (0..CUBE_TRIES).map(|_| self.cube(&open, unwanted)).collect::<Limited<Vec<_>>>()?;
            let worth = |cube: &Cube| self.extent(cube, &open).count() * WORTH_RESOLUTION / (cube.len() + 1);
            let best = tries.into_iter().max_by_key(worth).unwrap_or_default();
            open = open.without(&self.extent(&best, wanted));
            cubes.push(best);
        }
        // Later conjunctions may have made an earlier one needless.
        for index in (0..cubes.len()).rev() {
            let others = cubes[..index].iter().chain(&cubes[index + 1..]);
            let missed = others.fold(wanted.clone(), |open, cube| open.without(&self.extent(cube, wanted)));
            if missed.count() == 0 {
                cubes.remove(index);
            }
        }
        Ok(cubes)
    }

    /// Grows a conjunction around one open sample by Quinlan's information gain, then prunes it.
    ///
    /// Only constraints that hold at that sample are used. One of them fails at any unwanted sample,
    /// so the growth cannot get stuck.
    fn cube(&mut self, open: &Samples, unwanted: &Samples) -> Limited<Cube> {
        let seed = open.only(self.random.u32(..open.count() as u32) as usize);
        let usable: Vec<usize> =
            (0..self.candidates.len()).filter(|&index| self.candidates[index].holds.common(&seed) > 0).collect();
        let purity = |good: usize, bad: usize| (good as f64 / (good + bad) as f64).ln();
        let mut cube = Vec::new();
        let mut good = open.clone();
        let mut bad = unwanted.clone();
        while bad.count() > 0 {
            budget::check()?;
            let total_bad = bad.count();
            let before = purity(good.count(), bad.count());
            let with_gain = |&index: &usize| {
                let candidate = &self.candidates[index];
                let kept = candidate.holds.common(&good);
                let let_in = candidate.holds.common(&bad);
                if let_in == total_bad {
                    return None;
                }
                Some((kept as f64 * (purity(kept, let_in) - before) + APPEAL_WEIGHT * candidate.appeal, index))
            };
            let Some((_, best)) = usable.iter().filter_map(with_gain).max_by(|a, b| a.0.total_cmp(&b.0)) else {
                return Err(Stop::impossible("the candidates do not separate the samples"));
            };
            good = good.and(&self.candidates[best].holds);
            bad = bad.and(&self.candidates[best].holds);
            cube.push(best);
        }
        for place in (0..cube.len()).rev() {
            let removed = cube.remove(place);
            if self.extent(&cube, unwanted).count() > 0 {
                cube.insert(place, removed);
            }
        }
        Ok(cube)
    }

    /// The disjunction of conjunctions, with the most common constraint factored out again and again.
    fn factored(&self, cubes: Vec<Cube>) -> Formula {
        budget::spend(cubes.iter().map(Vec::len).sum::<usize>().pow(2));
        if cubes.iter().any(Vec::is_empty) {
            return Formula::TRUE;
        }
        let uses = |index: &usize| cubes.iter().filter(|cube| cube.contains(index)).count();
        let Some(common) = cubes.iter().flatten().copied().max_by_key(uses) else { return Formula::FALSE };
        let (mut with, without): (Vec<_>, Vec<_>) = cubes.into_iter().partition(|cube| cube.contains(&common));
        for cube in &mut with {
            cube.retain(|&index| index != common);
        }
        budget::deep(|| {
            let sharing = self.graph.and([self.candidates[common].formula, self.factored(with)]);
            self.graph.or([sharing, self.factored(without)])
        })
    }
}
