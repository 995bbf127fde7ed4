//! A short formula that tells true sample points from false ones by the signs of some polynomials.
//!
//! Sign combinations that no sample has are free, which is what makes the formula short (Brown, 1999).

use crate::algebra::Signs;
use crate::budget::{self, Limited};
use crate::formula::{Formula, Graph};

/// A set of sample points.
#[derive(Clone, Default, PartialEq)]
pub struct Samples(Vec<u64>);

impl FromIterator<bool> for Samples {
    fn from_iter<I: IntoIterator<Item = bool>>(members: I) -> Samples {
        let members: Vec<bool> = members.into_iter().collect();
        Samples(
            members
                .chunks(64)
                .map(|chunk| chunk.iter().rev().fold(0, |word, &is_member| word << 1 | u64::from(is_member)))
                .collect(),
        )
    }
}

impl Samples {
    fn combined(&self, other: &Samples, join: impl Fn(u64, u64) -> u64) -> Samples {
        budget::spend(30 + self.0.len());
        Samples(self.0.iter().zip(&other.0).map(|(&a, &b)| join(a, b)).collect())
    }

    fn and(&self, other: &Samples) -> Samples {
        self.combined(other, |a, b| a & b)
    }

    fn without(&self, other: &Samples) -> Samples {
        self.combined(other, |a, b| a & !b)
    }

    fn common(&self, other: &Samples) -> u32 {
        budget::spend(4 + self.0.len());
        self.0.iter().zip(&other.0).map(|(a, b)| (a & b).count_ones()).sum()
    }

    fn count(&self) -> u32 {
        self.common(self)
    }

    /// The set of just the member with this rank.
    fn only(&self, rank: u32) -> Samples {
        let bits = self.0.iter().flat_map(|word| (0..64).map(move |bit| word >> bit & 1 == 1));
        budget::spend(64 * self.0.len());
        bits.scan(0, |seen, is_member| Some(is_member && std::mem::replace(seen, *seen + 1) == rank)).collect()
    }
}

/// A constraint, with the samples at which it holds.
pub struct Candidate {
    /// The constraint. Its negation is a candidate too.
    pub formula: Formula,
    /// The samples.
    pub holds: Samples,
    /// Breaks ties in favour of simple polynomials; between 0 and 1.
    pub appeal: f64,
}

/// The relations of the candidates. Weak ones come first, since they tend to be the general truth.
pub const RELATIONS: [Signs; 6] = [Signs::GE, Signs::LE, Signs::GT, Signs::LT, Signs::EQ, Signs::NE];

/// Finds formulas over a list of candidates.
pub struct Fitter<'a> {
    /// The graph of the formulas.
    pub graph: &'a Graph,
    /// The constraints to choose from.
    pub candidates: &'a [Candidate],
    /// Varies the choices.
    pub random: &'a mut fastrand::Rng,
}

impl Fitter<'_> {
    /// A formula that holds on `wanted` and fails on `unwanted`, which the candidates tell apart.
    pub fn separate(&mut self, wanted: &Samples, unwanted: &Samples) -> Limited<Formula> {
        budget::check()?;
        if wanted.count() == 0 || unwanted.count() == 0 {
            return Ok((wanted.count() > 0).into());
        }
        // A constraint that holds on all of one side can be factored out.
        let mut factors = Vec::new();
        for (is_dual, kept, other) in [(false, wanted, unwanted), (true, unwanted, wanted)] {
            let (needed, total) = (kept.count(), other.count());
            let necessary = self.candidates.iter().filter(|c| c.holds.common(kept) == needed);
            let gains = necessary.map(|c| (f64::from(total - c.holds.common(other)) / f64::from(total), is_dual, c));
            factors.extend(gains.filter(|(gain, ..)| *gain > 0.0));
        }
        let noise = self.random.f64() * 0.4;
        let scored = factors.into_iter().map(|(gain, is_dual, c)| {
            (if gain == 1.0 { 9.0 } else { gain * (1.0 + noise * self.random.f64()) } + 1e-4 * c.appeal, is_dual, c)
        });
        if let Some((_, is_dual, factor)) =
            scored.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|(score, ..)| *score > noise / 4.0)
        {
            let [kept, other] = if is_dual { [unwanted, wanted] } else { [wanted, unwanted] };
            let rest = budget::deep(|| self.separate(kept, &other.and(&factor.holds)))?;
            return Ok(self.graph.and([factor.formula, rest]).negated_if(is_dual));
        }
        let forms = [self.cubes(wanted, unwanted)?, self.cubes(unwanted, wanted)?];
        let [direct, dual] = forms.each_ref().map(|cubes| self.factored(cubes.clone()));
        Ok([direct, !dual].into_iter().min_by_key(|&formula| super::atom_count(self.graph, formula)).unwrap_or(direct))
    }

    fn extent(&self, cube: &[usize], within: &Samples) -> Samples {
        cube.iter().fold(within.clone(), |extent, &index| extent.and(&self.candidates[index].holds))
    }

    /// Conjunctions that fail on `unwanted` and together hold on `wanted`.
    fn cubes(&mut self, wanted: &Samples, unwanted: &Samples) -> Limited<Vec<Vec<usize>>> {
        let (mut cubes, mut open) = (Vec::new(), wanted.clone());
        while open.count() > 0 {
            let tries = (0..4).map(|_| self.cube(&open, unwanted)).collect::<Limited<Vec<_>>>()?;
            let worth =
                |cube: &Vec<usize>| u64::from(self.extent(cube, &open).count()) * 1000 / (cube.len() as u64 + 1);
            let best = tries.into_iter().max_by_key(worth).unwrap_or_default();
            open = open.without(&self.extent(&best, wanted));
            cubes.push(best);
        }
        for index in (0..cubes.len()).rev() {
            let others = cubes.iter().enumerate().filter(|(other, _)| *other != index);
            if others.fold(wanted.clone(), |open, (_, cube)| open.without(&self.extent(cube, wanted))).count() == 0 {
                cubes.remove(index);
            }
        }
        Ok(cubes)
    }

    /// Grows a conjunction around one open sample by Quinlan's information gain, then prunes it.
    fn cube(&mut self, open: &Samples, unwanted: &Samples) -> Limited<Vec<usize>> {
        let seed = open.only(self.random.u32(..open.count()));
        let usable: Vec<usize> =
            (0..self.candidates.len()).filter(|&index| self.candidates[index].holds.common(&seed) > 0).collect();
        let (mut cube, mut good, mut bad) = (Vec::new(), open.clone(), unwanted.clone());
        while bad.count() > 0 {
            budget::check()?;
            let purity = |good: u32, bad: u32| (f64::from(good) / f64::from(good + bad)).ln();
            let (total_bad, before) = (bad.count(), purity(good.count(), bad.count()));
            let gain = |&index: &usize| {
                let candidate = &self.candidates[index];
                let (kept, let_in) = (candidate.holds.common(&good), candidate.holds.common(&bad));
                (let_in < total_bad)
                    .then(|| (f64::from(kept) * (purity(kept, let_in) - before) + 1e-4 * candidate.appeal, index))
            };
            let (_, best) = usable
                .iter()
                .filter_map(gain)
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .ok_or_else(|| budget::Stop::impossible("the candidates do not separate the samples"))?;
            (good, bad) = (good.and(&self.candidates[best].holds), bad.and(&self.candidates[best].holds));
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
    fn factored(&self, cubes: Vec<Vec<usize>>) -> Formula {
        let uses = |index: &usize| cubes.iter().filter(|cube| cube.contains(index)).count();
        budget::spend(cubes.iter().map(Vec::len).sum::<usize>().pow(2));
        let Some(common) =
            cubes.iter().flatten().copied().max_by_key(uses).filter(|_| cubes.iter().all(|cube| !cube.is_empty()))
        else {
            return (!cubes.is_empty()).into();
        };
        let (mut with, without): (Vec<_>, Vec<_>) = cubes.into_iter().partition(|cube| cube.contains(&common));
        with.iter_mut().for_each(|cube| cube.retain(|&index| index != common));
        budget::deep(|| {
            self.graph
                .or([self.graph.and([self.candidates[common].formula, self.factored(with)]), self.factored(without)])
        })
    }
}
