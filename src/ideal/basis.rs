//! Gröbner bases by Buchberger's algorithm, with the criteria of Gebauer and Möller.
//!
//! Most of the work of that algorithm goes into pairs that reduce to zero. A run modulo a prime finds out which, and
//! the run over the integers skips them. Its rows then lie in the ideal for certain, and are a basis of it unless the
//! prime was unlucky.

use super::exponents::{Exponents, MAX_DEGREE};
use super::row::{Domain, Row, difference, reduce};
use crate::budget::{self, Limited, Stop};
use crate::sorting::Arrange;

/// The leading monomial that each step of a run has given; `None` where the row reduced to zero.
pub type Trace = Vec<Option<Exponents>>;

/// The result of a run.
pub struct Basis<C> {
    /// Normalised rows, none of which reduces another, by ascending leading monomial.
    pub rows: Vec<Row<C>>,
    /// How they were found.
    pub trace: Trace,
}

/// Two rows whose leading terms are still to be cancelled against each other.
struct Pair {
    older: usize,
    newer: usize,
    lcm: Exponents,
    /// The degree that the pair would have if the generators were homogeneous. Pairs are taken by this first
    /// (Giovini et al., 1991), which keeps the coefficients short where degrees fall.
    sugar: u32,
}

struct Buchberger<D: Domain> {
    domain: D,
    rows: Vec<Row<D::Number>>,
    /// The rows whose leading monomials no other divides, by ascending leading monomial.
    minimal: Vec<usize>,
    pairs: Vec<Pair>,
    /// For each row, by how much its sugar exceeds its degree.
    excess: Vec<u32>,
}

/// The reduced basis of the ideal of some rows. It skips the pairs that gave nothing in `guide`, for as long as
/// both runs agree.
pub fn basis<D: Domain>(
    domain: D,
    mut generators: Vec<Row<D::Number>>,
    mut guide: &[Option<Exponents>],
) -> Limited<Basis<D::Number>> {
    generators.retain(|row| !row.is_empty());
    generators.arrange_by_key(|row| std::cmp::Reverse(row[0].exponents));
    let mut run = Buchberger { domain, rows: Vec::new(), minimal: Vec::new(), pairs: Vec::new(), excess: Vec::new() };
    let mut trace = Trace::new();
    loop {
        let expected = guide.get(trace.len());
        let is_due = |row: &mut Row<D::Number>| {
            run.pairs.last().is_none_or(|pair| (row[0].exponents.degree(), row[0].exponents) <= (pair.sugar, pair.lcm))
        };
        let mut sugar = run.pairs.last().map_or(0, |pair| pair.sugar);
        let mut row = match generators.pop_if(is_due) {
            Some(generator) => {
                sugar = generator[0].exponents.degree();
                generator
            }
            None => match run.pairs.pop() {
                Some(_) if expected == Some(&None) => Row::new(),
                Some(pair) => difference(domain, &run.rows[pair.older], &run.rows[pair.newer])?,
                None => break,
            },
        };
        reduce(domain, &mut row, 0, &run.reducers())?;
        let lead = row.first().map(|term| term.exponents);
        if expected != Some(&lead) {
            guide = &[];
        }
        trace.push(lead);
        if lead.is_some() {
            domain.normalise(&mut row)?;
            run.excess.push(sugar - row[0].exponents.degree());
            run.insert(row)?;
        }
        if lead == Some(Exponents::ONE) {
            break;
        }
    }
    let rows = run.minimal.iter().map(|&index| std::mem::take(&mut run.rows[index])).collect();
    Ok(Basis { rows, trace })
}

impl<D: Domain> Buchberger<D> {
    fn lead(&self, index: usize) -> Exponents {
        self.rows[index][0].exponents
    }

    fn reducers(&self) -> Vec<&Row<D::Number>> {
        self.minimal.iter().map(|&index| &self.rows[index]).collect()
    }

    /// Adds a row that is reduced and normalised.
    fn insert(&mut self, row: Row<D::Number>) -> Limited<()> {
        let lead = row[0].exponents;
        let new = self.rows.len();
        self.rows.push(row);
        self.update_pairs(new)?;
        self.minimal.retain(|&index| !lead.divides(self.rows[index][0].exponents));
        let place = self.minimal.partition_point(|&index| self.lead(index) < lead);
        self.minimal.insert(place, new);
        // Rows that are kept reduced have far shorter coefficients, and each use of them leaves less to reduce.
        for later in place + 1..self.minimal.len() {
            let index = self.minimal[later];
            budget::step(2 * self.rows[index].len())?;
            if let Some(first) = self.rows[index].iter().position(|term| lead.divides(term.exponents)) {
                let mut row = std::mem::take(&mut self.rows[index]);
                reduce(self.domain, &mut row, first, &self.reducers()[..later])?;
                self.domain.normalise(&mut row)?;
                self.rows[index] = row;
            }
        }
        Ok(())
    }

    /// Adds the pairs of a new row, and drops those that others make needless. The least pair ends up last.
    fn update_pairs(&mut self, new: usize) -> Limited<()> {
        let lead = self.lead(new);
        budget::step(30 * (self.pairs.len() + self.minimal.len()))?;
        let mut pairs = std::mem::take(&mut self.pairs);
        // A pair follows from the two that its rows form with the new one, if both of those are smaller.
        pairs.retain(|pair| {
            !lead.divides(pair.lcm) || [pair.older, pair.newer].iter().any(|&own| self.lead(own).lcm(lead) == pair.lcm)
        });
        let pair_with = |&older: &usize| Pair {
            older,
            newer: new,
            sugar: self.lead(older).lcm(lead).degree() + self.excess[older].max(self.excess[new]),
            lcm: self.lead(older).lcm(lead),
        };
        let is_coprime = |pair: &Pair| pair.lcm == self.lead(pair.older).times(lead);
        let mut candidates: Vec<Pair> = self.minimal.iter().map(pair_with).collect();
        if candidates.iter().any(|pair| pair.lcm.degree() > MAX_DEGREE) {
            return Err(Stop::TooLarge);
        }
        // A pair with coprime leads reduces to zero. It comes first among equals, so that it covers them too.
        candidates.arrange_by_key(|pair| (pair.lcm, !is_coprime(pair)));
        let mut covering: Vec<Exponents> = Vec::new();
        for pair in candidates {
            budget::step(2 * covering.len())?;
            if !covering.iter().any(|lcm| lcm.divides(pair.lcm)) {
                covering.push(pair.lcm);
                if !is_coprime(&pair) {
                    pairs.push(pair);
                }
            }
        }
        pairs.arrange_by_key(|pair| std::cmp::Reverse((pair.sugar, pair.lcm)));
        self.pairs = pairs;
        Ok(())
    }
}
