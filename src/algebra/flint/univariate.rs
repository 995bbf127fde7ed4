//! Dense integer polynomials in one variable: factors, gcds and Taylor shifts.

use super::detached::detached;
use super::multivariate::LONG_FACTORING;
use super::{Integer, Rational};
use crate::algebra::{Poly, Sign, Var};
use crate::budget::{self, Limited};
use flint3_sys as c;
use std::mem::MaybeUninit;

/// Coefficients in ascending order, the last not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct UniPoly(Vec<Integer>);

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
    pub fn sign_at(&self, point: &Rational) -> Sign {
        budget::spend(10 * self.0.len());
        let (mut value, mut scale) = (Integer::ZERO, Integer::ONE);
        for coefficient in self.0.iter().rev() {
            value *= point.numerator();
            value.add_product(coefficient, &scale);
            scale *= point.denominator();
        }
        value.sign()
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

    /// The work of one pass of quadratic cost over the polynomial.
    fn quadratic_work(&self) -> f64 {
        let words = self.0.iter().map(Integer::words).max().unwrap_or(1);
        (self.0.len() as f64).powi(2) * (4.0 + words as f64)
    }

    /// The greatest common divisor.
    pub fn gcd(&self, other: &UniPoly) -> Limited<UniPoly> {
        // SAFETY: the views are valid inputs while their polynomials live.
        let gcd = || vec![(UniPoly::computed(|out| unsafe { c::fmpz_poly_gcd(out, &self.view(), &other.view()) }), 1)];
        let work = 500.0 + 2.0 * (self.quadratic_work() + other.quadratic_work());
        Ok(perform(work, gcd)?.pop().unwrap_or_default().0)
    }

    /// The quotient by a non-zero polynomial, if there is no remainder.
    pub fn quotient(&self, divisor: &UniPoly) -> Option<UniPoly> {
        assert!(!divisor.0.is_empty());
        budget::spend(self.quadratic_work() as usize);
        let mut divides = false;
        let quotient = UniPoly::computed(|out| {
            // SAFETY: the views are valid inputs, and the divisor is not zero.
            divides = unsafe { c::fmpz_poly_divides(out, &self.view(), &divisor.view()) } != 0;
        });
        divides.then_some(quotient)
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
        let weight = if self.degree() <= 3 { 20.0 } else { 150.0 };
        perform(weight * self.quadratic_work(), || self.factorised(c::fmpz_poly_factor))
    }

    /// Coprime squarefree factors of positive degree, with their multiplicities.
    pub fn squarefree_factors(&self) -> Limited<Vec<(UniPoly, u32)>> {
        perform(1000.0 + 4.0 * self.quadratic_work(), || self.factorised(c::fmpz_poly_factor_squarefree))
    }
}

/// Pays for a call, and makes it in a child process if it may be long.
fn perform(work: f64, call: impl FnOnce() -> Vec<(UniPoly, u32)>) -> Limited<Vec<(UniPoly, u32)>> {
    budget::afford(work)?;
    if work < LONG_FACTORING {
        return Ok(call());
    }
    let results =
        detached(|| Ok(call().iter().map(|(poly, count)| (Poly::from_univariate(poly, Var(0)), *count)).collect()))?;
    Ok(results.into_iter().map(|(poly, count)| (poly.to_univariate().unwrap_or_default(), count)).collect())
}

/// Replaces the ascending coefficients of `p(x)` by those of `p(x + 1)`.
pub fn shift_by_one(coefficients: &mut [Integer]) -> Limited<()> {
    let (length, words) = (coefficients.len(), coefficients.iter().map(Integer::words).max().unwrap_or(1));
    if length * length * words < 20_000_000 {
        budget::step(200 + length * length * (3 + words / 2))?;
        // SAFETY: `Integer` is an `fmpz`, and the slice has `length` of them, which are changed in place.
        unsafe { c::_fmpz_poly_taylor_shift(coefficients.as_mut_ptr().cast(), Integer::ONE.raw(), length as i64) };
        return Ok(());
    }
    // Horner's scheme by hand can be interrupted.
    for start in 0..length {
        budget::check()?;
        for index in (start + 1..length).rev() {
            let (below, above) = coefficients.split_at_mut(index);
            below[index - 1] += &above[0];
        }
    }
    Ok(())
}
