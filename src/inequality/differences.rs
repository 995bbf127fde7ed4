//! Successive differences: cutting cones until a polynomial has no negative coefficient on any part.
//!
//! In the coordinates of a cone's rays, such a polynomial is plainly not negative. Unlike an
//! enclosure this can prove a tight inequality, since the points where it is tight become rays.
//! The certificate is the tree of cuts.

use super::claim::Claim;
use super::cones::{Chamber, Conic};
use super::form::{Exponents, Form, SLOT_LIMIT, Step};
use super::system::System;
use crate::algebra::{Sign, Store};
use crate::budget::{self, Limited, Stop};
use rustc_hash::FxHashSet;

/// Open cells decide systems with a smaller base quickly, and always.
const FEWEST_VARS: usize = 4;
/// The most cuts above a part. A zero that is no ray by then, such as an irrational one, never will be.
const DEPTH_LIMIT: u8 = 90;
/// The most terms that are kept, to know a form again in another chamber.
const MEMORY_LIMIT: usize = 2_000_000;
/// The most terms of a form.
const TERM_LIMIT: usize = 100_000;

/// A form that is to be shown not negative.
struct Part {
    form: Form,
    depth: u8,
    /// For two slots, the lower one first, the depth of the last cut between them.
    last_cuts: [[u8; SLOT_LIMIT]; SLOT_LIMIT],
}

/// A proof in the making. It goes on after a stop.
pub struct Differences {
    conic: Conic,
    /// The sign that the product of the factors must not have.
    sign: Sign,
    chambers: Vec<Chamber>,
    parts: Vec<Part>,
    seen: FxHashSet<Form>,
    seen_terms: usize,
}

impl Differences {
    /// Gives up unless the system is free of radicals, and its hypotheses are linear.
    pub fn new(system: &System, store: &Store) -> Limited<Differences> {
        if !(FEWEST_VARS..=SLOT_LIMIT).contains(&system.base.len()) {
            return Err(Stop::GaveUp);
        }
        let claim = Claim::new(system, store)?;
        let conic = Conic::new(&claim, &system.base)?;
        let chambers = conic.chambers();
        Ok(Differences {
            conic,
            sign: claim.sign,
            chambers,
            parts: Vec::new(),
            seen: FxHashSet::default(),
            seen_terms: 0,
        })
    }

    /// Ends once the system is shown to have no solution at which no lead is zero.
    pub fn resume(&mut self) -> Limited<()> {
        loop {
            while let Some(part) = self.parts.last() {
                let halves = part.halves(self.conic.second_group)?;
                self.parts.pop();
                self.parts.extend(halves);
            }
            let Some(chamber) = self.chambers.last() else { return Ok(()) };
            let forms = self.forms(chamber)?;
            self.chambers.pop();
            for form in forms {
                // By symmetry, many chambers have the same forms.
                if !self.seen.contains(&form) {
                    self.seen_terms += form.terms().len();
                    if self.seen_terms < MEMORY_LIMIT {
                        self.seen.insert(form.clone());
                    }
                    self.parts.push(Part { form, depth: 0, last_cuts: Default::default() });
                }
            }
        }
    }

    /// Forms such that the claim holds in a chamber if none of them is ever negative.
    fn forms(&self, chamber: &Chamber) -> Limited<Vec<Form>> {
        let mut forms = Vec::new();
        let mut terms = 0;
        for cone in self.conic.cones(chamber)? {
            let mut product = Sign::Positive;
            let mut own = Vec::new();
            for factor in &self.conic.factors {
                let (form, sign) = cone.restricted(chamber.form(factor))?.oriented();
                product = product * sign;
                if form.signs().contains(Sign::Negative) {
                    terms += form.terms().len();
                    own.push(form);
                }
            }
            if product == self.sign || terms > MEMORY_LIMIT {
                return Err(Stop::GaveUp);
            }
            if product != Sign::Zero {
                forms.append(&mut own);
            }
        }
        Ok(forms)
    }
}

impl Part {
    /// Empty if no coefficient is negative. Otherwise the cut is between two rays of the worst term,
    /// and those that have waited longest, so that all parts around a zero get narrow.
    fn halves(&self, second_group: usize) -> Limited<Vec<Part>> {
        budget::step(10 * self.form.terms().len())?;
        let negative = self.form.terms().iter().filter(|(_, coefficient)| coefficient.sign() == Sign::Negative);
        let weighed = negative.map(|(own, coefficient)| (own, coefficient.enclosure().lower * factorials(own)));
        let Some((worst, _)) = weighed.min_by(|a, b| a.1.total_cmp(&b.1)) else { return Ok(Vec::new()) };
        let pairs = (0..SLOT_LIMIT).flat_map(|high| (0..high).map(move |low| (low, high)));
        let cuts = pairs
            .filter(|&(low, high)| worst[low] > 0 && worst[high] > 0 && (low < second_group) == (high < second_group));
        // With no such pair, the form is negative on a ray.
        let (low, high) = cuts.min_by_key(|&(low, high)| self.last_cuts[low][high]).ok_or(Stop::GaveUp)?;
        if self.depth == DEPTH_LIMIT || self.form.terms().len() > TERM_LIMIT {
            return Err(Stop::GaveUp);
        }
        let depth = self.depth + 1;
        let mut last_cuts = self.last_cuts;
        last_cuts[low][high] = depth;
        let half = |step: Step| Ok(Part { form: self.form.after(&step)?, depth, last_cuts });
        [Step::halving(low, high), Step::halving(high, low)].into_iter().map(half).collect()
    }
}

/// The factor that takes a coefficient to the Bernstein basis, in which it is close to a value of the form.
fn factorials(exponents: &Exponents) -> f64 {
    budget::spend(30);
    exponents.iter().flat_map(|&exponent| 2..=exponent).map(f64::from).product()
}
