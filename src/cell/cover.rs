//! A growing set of intervals on one line, and the gaps that they leave.

use super::{Bound, Cut, Span};
use crate::algebra::{Real, Store, Var, simplest_between};
use crate::budget::{self, Limited};

/// A part of the line that is not covered.
#[derive(Clone)]
pub struct Gap {
    /// Its extent.
    pub span: Span,
    is_point: bool,
}

impl Gap {
    /// The gap with this extent, which is not empty.
    pub fn new(span: Span) -> Limited<Gap> {
        Ok(Gap { is_point: span.is_point()?, span })
    }

    /// If the gap is one point, the simpler of the two roots that describe it.
    pub fn section(&self, store: &Store, var: Var) -> Option<&Bound> {
        if !self.is_point {
            return None;
        }
        let ends = [&self.span.lower, &self.span.upper].into_iter().filter_map(Cut::bound);
        ends.min_by_key(|bound| store.complexity(bound.root.poly, var))
    }

    /// A point in the gap.
    pub fn sample(&self, store: &Store, var: Var) -> Limited<Real> {
        match self.section(store, var) {
            Some(bound) => Ok(bound.value.clone()),
            None => self.span.sample(),
        }
    }

    /// Like [`Gap::sample`], but not 0 if that can be avoided. Many polynomials vanish there by
    /// accident, and each such zero makes the cells smaller.
    pub fn generic_sample(&self, store: &Store, var: Var) -> Limited<Real> {
        match self.sample(store, var)? {
            Real::Rational(zero) if zero.is_zero() && !self.is_point => {
                Ok(simplest_between(Some(&zero.into()), self.span.upper.value())?.into())
            }
            sample => Ok(sample),
        }
    }

    fn cost(&self) -> Cost {
        if !self.is_point {
            Cost::Interval
        } else if self.span.lower.value().and_then(Real::rational).is_some() {
            Cost::RationalPoint
        } else {
            Cost::IrrationalPoint
        }
    }
}

/// The kinds of gap, from the cheapest to sample. The cell around a cheap sample may cover a costly gap.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Cost {
    Interval,
    RationalPoint,
    IrrationalPoint,
}

/// Intervals that may overlap, each with what is known about it.
#[derive(Clone)]
pub struct Cover<T> {
    items: Vec<(Span, T)>,
    gaps: Vec<Gap>,
}

impl<T> Default for Cover<T> {
    fn default() -> Cover<T> {
        Cover { items: Vec::new(), gaps: vec![Gap { span: Span::LINE, is_point: false }] }
    }
}

impl<T> Cover<T> {
    /// A cover that needs intervals for these ascending gaps only.
    pub fn with_gaps(gaps: Vec<Gap>) -> Cover<T> {
        Cover { items: Vec::new(), gaps }
    }

    /// The gaps, ascending.
    pub fn gaps(&self) -> &[Gap] {
        &self.gaps
    }

    /// The gap that is cheapest to sample.
    pub fn cheapest_gap(&self) -> Option<Gap> {
        self.gaps.iter().min_by_key(|gap| gap.cost()).cloned()
    }

    /// Adds an interval.
    pub fn insert(&mut self, span: Span, item: T) -> Limited<()> {
        budget::spend(150);
        // The span meets the gaps from `first` up to `end`. Only the two outermost can stick out of it.
        let first = partition_point(&self.gaps, |gap| Ok(gap.span.upper.compare(&span.lower)?.is_le()))?;
        let mut end = first;
        while end < self.gaps.len() && self.gaps[end].span.lower.compare(&span.upper)?.is_lt() {
            end += 1;
        }
        if first < end {
            let before = Span { lower: self.gaps[first].span.lower.clone(), upper: span.lower.clone() };
            let after = Span { lower: span.upper.clone(), upper: self.gaps[end - 1].span.upper.clone() };
            let mut left = [None, None];
            for (place, rest) in left.iter_mut().zip([before, after]) {
                if rest.lower.compare(&rest.upper)?.is_lt() {
                    *place = Some(Gap::new(rest)?);
                }
            }
            self.gaps.splice(first..end, left.into_iter().flatten());
        }
        self.items.push((span, item));
        Ok(())
    }

    /// For a cover without gaps, as few of its intervals as cover the line, ascending.
    pub fn into_minimal(self) -> Limited<Vec<(Span, T)>> {
        let mut sorted: Vec<(Span, T)> = Vec::with_capacity(self.items.len());
        for item in self.items {
            let place = partition_point(&sorted, |other| Ok(other.0.lower.compare(&item.0.lower)?.is_le()))?;
            sorted.insert(place, item);
        }
        // The chosen intervals cover all that those so far do, and each starts beyond the end of the
        // one two places before it, so none can be spared. A new interval starts no sooner than the
        // last. So it can make the last one redundant, but never the one before.
        let mut chosen: Vec<(Span, T)> = Vec::with_capacity(sorted.len());
        for item in sorted {
            if let Some((last, _)) = chosen.last() {
                if item.0.upper.compare(&last.upper)?.is_le() {
                    continue;
                }
                let reached = match &chosen[..] {
                    [.., (before_last, _), _] => &before_last.upper,
                    _ => &Cut::Bottom,
                };
                if item.0.lower.compare(reached)?.is_le() {
                    chosen.pop();
                }
            }
            chosen.push(item);
        }
        Ok(chosen)
    }
}

/// [`slice::partition_point`] for a test that a limit can end.
fn partition_point<T>(items: &[T], mut is_before: impl FnMut(&T) -> Limited<bool>) -> Limited<usize> {
    let mut low = 0;
    let mut high = items.len();
    while low < high {
        let middle = (low + high) / 2;
        if is_before(&items[middle])? {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    Ok(low)
}
