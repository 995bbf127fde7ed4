//! Dense integer polynomials in one variable: factors, gcds and Taylor shifts.

use super::guard::{Cost, LONG_FACTORING, long_number_penalty};
use super::{Integer, Rational};
use crate::algebra::Sign;
use crate::budget::{self, Limited, Stop};
use flint3_sys as c;
use std::mem::MaybeUninit;

/// Coefficients in ascending order, the last not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct UniPoly(Vec<Integer>);

/// Up to this many operations on words, a Taylor shift is one call of some milliseconds.
const SHORT_SHIFT: usize = 20_000_000;
/// FLINT packs all coefficients at the length of the longest, and holds about this many such copies.
const PACKED_COPIES: f64 = 16.0;

type Factoriser = unsafe extern "C" fn(*mut c::fmpz_poly_factor_struct, *const c::fmpz_poly_struct);

impl UniPoly {
    /// The polynomial with these ascending coefficients.
    pub fn new(mut coefficients: Vec<Integer>) -> UniPoly {
        while coefficients.last().is_some_and(Integer::is_zero) {
            coefficients.pop();
        }
        UniPoly(coefficients)
    }

    /// The primitive linear polynomial with this root.
    pub fn vanishing_at(root: &Rational) -> UniPoly {
        UniPoly(vec![-root.numerator(), root.denominator().clone()])
    }

    /// The ascending coefficients; none for zero.
    pub fn coefficients(&self) -> &[Integer] {
        &self.0
    }

    /// The degree; 0 for zero.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The positive multiple whose coefficients are coprime.
    pub fn primitive(&self) -> UniPoly {
        let mut content = Integer::ZERO;
        for coefficient in self.0.iter().rev() {
            if !content.is_one() {
                content = content.gcd(coefficient);
            }
        }
        UniPoly(self.0.iter().map(|coefficient| coefficient.div_exact(&content)).collect())
    }

    /// The sign of the value at a point.
    pub fn sign_at(&self, point: &Rational) -> Limited<Sign> {
        budget::spend(10 * self.0.len());
        let mut value = Integer::ZERO;
        let mut scale = Integer::ONE;
        for coefficient in self.0.iter().rev() {
            budget::check()?;
            value *= point.numerator();
            value.add_product(coefficient, &scale);
            scale *= point.denominator();
        }
        Ok(value.sign())
    }

    /// A FLINT polynomial that borrows the coefficients, for use as an input only.
    pub(super) fn view(&self) -> c::fmpz_poly_struct {
        let length = self.0.len() as i64;
        c::fmpz_poly_struct { coeffs: self.0.as_ptr().cast_mut().cast(), alloc: length, length }
    }

    /// Takes the coefficients out of a FLINT polynomial, leaving zeros.
    ///
    /// # Safety
    /// `raw` must be an initialised polynomial that owns its coefficients.
    unsafe fn take(raw: &mut c::fmpz_poly_struct) -> UniPoly {
        // SAFETY: the first `length` coefficients are initialised, and `Integer` is an `fmpz`.
        let take = |index| std::mem::take(unsafe { &mut *raw.coeffs.cast::<Integer>().add(index) });
        UniPoly((0..raw.length as usize).map(take).collect())
    }

    /// The polynomial that `fill` writes to an initialised FLINT polynomial.
    fn computed(fill: impl FnOnce(*mut c::fmpz_poly_struct)) -> UniPoly {
        let mut raw = c::fmpz_poly_struct { coeffs: std::ptr::null_mut(), alloc: 0, length: 0 };
        fill(&mut raw);
        // SAFETY: `raw` started as `fmpz_poly_init` leaves it, and is cleared once.
        unsafe {
            let result = UniPoly::take(&mut raw);
            c::fmpz_poly_clear(&mut raw);
            result
        }
    }

    /// The cost of this many passes of quadratic work over the polynomial.
    fn cost(&self, passes: f64) -> Cost {
        let length = self.0.len() as f64;
        let words = longest_words(&self.0) as f64;
        Cost {
            work: 500.0 + passes * length * length * (4.0 + words),
            long_work: LONG_FACTORING / long_number_penalty(words),
            bytes: PACKED_COPIES * length * words * 8.0,
        }
    }

    /// The greatest common divisor.
    pub fn gcd(&self, other: &UniPoly) -> Limited<UniPoly> {
        // Both are packed alike, so the length of one and the degree of the other multiply.
        let own = self.cost(2.0);
        let others = other.cost(2.0);
        let words = longest_words(&self.0).max(longest_words(&other.0)) as f64;
        let cost = Cost {
            work: own.work + others.work,
            long_work: own.long_work.min(others.long_work),
            bytes: PACKED_COPIES * (self.0.len() + other.0.len()) as f64 * words * 8.0,
        };
        // SAFETY: the views are valid inputs while their polynomials live.
        cost.perform(|| Ok(UniPoly::computed(|out| unsafe { c::fmpz_poly_gcd(out, &self.view(), &other.view()) })))
    }

    /// The quotient by a non-zero polynomial, if there is no remainder.
    pub fn quotient(&self, divisor: &UniPoly) -> Limited<Option<UniPoly>> {
        let mut quotient = Vec::new();
        if !self.divide(divisor, |coefficient| quotient.push(coefficient))? {
            return Ok(None);
        }
        quotient.reverse();
        Ok(Some(UniPoly(quotient)))
    }

    /// Whether a non-zero polynomial divides this one. The quotient, which may be far larger than both, is not kept.
    pub fn is_multiple_of(&self, divisor: &UniPoly) -> Limited<bool> {
        self.divide(divisor, drop)
    }

    /// Long division, which hands out the quotient from the top, and tells whether it is exact. FLINT's own
    /// cannot be interrupted, and its memory is not bounded by that of its input.
    fn divide(&self, divisor: &UniPoly, mut take: impl FnMut(Integer)) -> Limited<bool> {
        let Some((leading, lower)) = divisor.0.split_last() else { return Err(Stop::impossible("a divisor is zero")) };
        // By Mignotte, no coefficient of a factor exceeds 2^degree times the Euclidean norm.
        let most_bits = 64 * longest_words(&self.0) + 2 * self.0.len();
        budget::reserve(self.0.iter().map(Integer::bytes).sum())?;
        let negated: Vec<Integer> = lower.iter().map(|coefficient| -coefficient).collect();
        let mut rest = self.0.clone();
        while rest.len() > lower.len()
            && let Some(top) = rest.pop()
        {
            budget::step(20 + 3 * lower.len())?;
            let Some(coefficient) = exact_quotient(top, leading) else { return Ok(false) };
            if coefficient.bits() > most_bits {
                return Ok(false);
            }
            let start = rest.len() - lower.len();
            for (target, factor) in rest[start..].iter_mut().zip(&negated) {
                budget::check()?;
                target.add_product(&coefficient, factor);
            }
            take(coefficient);
        }
        Ok(rest.iter().all(Integer::is_zero))
    }

    fn factorised(&self, factoriser: Factoriser) -> Vec<(UniPoly, u32)> {
        super::caches::free_with_thread();
        if self.degree() == 0 {
            return Vec::new();
        }
        let mut list = MaybeUninit::uninit();
        // SAFETY: the list is initialised before use, holds `num` factors and is cleared once.
        unsafe {
            c::fmpz_poly_factor_init(list.as_mut_ptr());
            let list = list.assume_init_mut();
            factoriser(list, &self.view());
            let factor = |index| (UniPoly::take(&mut *list.p.add(index)), *list.exp.add(index) as u32);
            let factors = (0..list.num as usize).map(factor).collect();
            c::fmpz_poly_factor_clear(list);
            factors
        }
    }

    /// The irreducible factors of positive degree, with their multiplicities. Each is primitive
    /// and has a positive leading coefficient.
    pub fn factors(&self) -> Limited<Vec<(UniPoly, u32)>> {
        // FLINT has closed forms up to degree 3.
        let passes = if self.degree() <= 3 { 20.0 } else { 150.0 };
        self.cost(passes).perform(|| Ok(self.factorised(c::fmpz_poly_factor)))
    }

    /// Coprime squarefree factors of positive degree, with their multiplicities.
    pub fn squarefree_factors(&self) -> Limited<Vec<(UniPoly, u32)>> {
        self.cost(4.0).perform(|| Ok(self.factorised(c::fmpz_poly_factor_squarefree)))
    }
}

fn exact_quotient(dividend: Integer, divisor: &Integer) -> Option<Integer> {
    if divisor.is_one() {
        return Some(dividend);
    }
    let quotient = dividend.div_floor(divisor);
    (&quotient * divisor == dividend).then_some(quotient)
}

fn longest_words(coefficients: &[Integer]) -> usize {
    coefficients.iter().map(Integer::words).max().unwrap_or(1)
}

/// Replaces the ascending coefficients of `p(x)` by those of `p(x + offset)`.
pub fn taylor_shift(coefficients: &mut [Integer], offset: &Integer) -> Limited<()> {
    if offset.is_zero() {
        return Ok(());
    }
    let length = coefficients.len();
    let words = longest_words(coefficients);
    // Each coefficient grows by up to a bit for each degree.
    if offset.is_one() && (length * length).saturating_mul(words + length / 64) < SHORT_SHIFT {
        budget::step(200 + length * length * (3 + words / 2))?;
        budget::reserve(length * words * 8)?;
        // SAFETY: `Integer` is an `fmpz`, and the slice has `length` of them, which are changed in place.
        unsafe { c::_fmpz_poly_taylor_shift(coefficients.as_mut_ptr().cast(), offset.raw(), length as i64) };
        return Ok(());
    }
    // Horner's scheme can be interrupted.
    for start in 0..length {
        for index in (start + 1..length).rev() {
            budget::step(2)?;
            let (below, above) = coefficients.split_at_mut(index);
            below[index - 1].add_product(&above[0], offset);
        }
    }
    Ok(())
}
