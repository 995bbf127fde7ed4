//! FLINT's packed polynomials in several variables, for the operations that are worth a conversion.

use super::Integer;
use super::detached::detached;
use crate::algebra::{Monomial, Poly, Power, Summand, Var};
use crate::budget::{self, Limited, Stop};
use flint3_sys as c;
use std::mem::MaybeUninit;

/// From this estimate of its work on, a product or a quotient is computed in a child process.
const LONG_ARITHMETIC: f64 = 1e8;
/// Likewise for factors, whose estimate is far less certain.
pub(super) const LONG_FACTORING: f64 = 8e6;

/// The polynomials in a fixed set of variables. FLINT's costs grow with the size of that set.
pub struct Ring {
    context: c::fmpz_mpoly_ctx_struct,
    /// Descending, so that FLINT orders terms as [`Poly`] does.
    vars: Vec<Var>,
}

/// A polynomial of a [`Ring`].
pub struct Mpoly<'r> {
    raw: c::fmpz_mpoly_struct,
    ring: &'r Ring,
}

type Binary = unsafe extern "C" fn(
    *mut c::fmpz_mpoly_struct,
    *const c::fmpz_mpoly_struct,
    *const c::fmpz_mpoly_struct,
    *const c::fmpz_mpoly_ctx_struct,
);

impl Ring {
    /// The ring of the variables of these polynomials.
    pub fn of<'p>(polys: impl IntoIterator<Item = &'p Poly>) -> Ring {
        let mut vars: Vec<Var> = polys.into_iter().flat_map(Poly::vars).collect();
        vars.sort_unstable_by(|a, b| b.cmp(a));
        vars.dedup();
        if vars.is_empty() {
            vars.push(Var(0));
        }
        let mut context = MaybeUninit::zeroed();
        // SAFETY: the call initialises the context, with at least one variable.
        let context = unsafe {
            c::fmpz_mpoly_ctx_init(context.as_mut_ptr(), vars.len() as i64, c::ordering_t_ORD_LEX);
            context.assume_init()
        };
        Ring { context, vars }
    }

    /// The zero polynomial.
    pub fn zero(&self) -> Mpoly<'_> {
        let mut raw = MaybeUninit::zeroed();
        // SAFETY: the call initialises the polynomial for this context.
        let raw = unsafe {
            c::fmpz_mpoly_init(raw.as_mut_ptr(), &self.context);
            raw.assume_init()
        };
        Mpoly { raw, ring: self }
    }

    /// Converts a polynomial whose variables are in the ring.
    pub fn import(&self, poly: &Poly) -> Mpoly<'_> {
        budget::spend(50 + poly.terms().len() * (40 + 4 * self.vars.len()));
        let (mut result, mut exponents) = (self.zero(), vec![0u64; self.vars.len()]);
        for term in poly.terms() {
            exponents.fill(0);
            for power in term.monomial.powers() {
                exponents[self.vars.partition_point(|&var| var > power.var)] = power.exponent.into();
            }
            // SAFETY: there is an exponent for each variable. The terms are non-zero, distinct
            // and descending, so the result is canonical without sorting.
            unsafe {
                let coefficient = term.coefficient.raw();
                c::fmpz_mpoly_push_term_fmpz_ui(&mut result.raw, coefficient, exponents.as_ptr(), &self.context);
            }
        }
        result
    }

    /// # Safety
    /// `raw` must be an initialised polynomial of this ring.
    unsafe fn export(&self, raw: &c::fmpz_mpoly_struct) -> Limited<Poly> {
        budget::spend(raw.length as usize * (50 + 4 * self.vars.len()));
        // SAFETY: `raw` belongs to this context, and the degree is asked for only if it fits a word.
        let fits = raw.bits <= 30
            || unsafe {
                c::fmpz_mpoly_total_degree_fits_si(raw, &self.context) != 0
                    && c::fmpz_mpoly_total_degree_si(raw, &self.context) < 1 << 30
            };
        if !fits {
            return Err(Stop::TooLarge);
        }
        let mut exponents = vec![0u64; self.vars.len()];
        let term = |index: i64| {
            // SAFETY: the term exists, and its exponents fit a word each as checked above.
            let coefficient = unsafe {
                c::fmpz_mpoly_get_term_exp_ui(exponents.as_mut_ptr(), raw, index, &self.context);
                (*raw.coeffs.cast::<Integer>().add(index as usize)).clone()
            };
            let powers = self.vars.iter().zip(&exponents).filter(|(_, exponent)| **exponent > 0);
            let powers = powers.map(|(&var, &exponent)| Power { var, exponent: exponent as u32 });
            Summand { monomial: Monomial::from_descending(powers), coefficient }
        };
        Ok(Poly::from_descending((0..raw.length).map(term).collect()))
    }
}

impl Drop for Ring {
    fn drop(&mut self) {
        // SAFETY: every polynomial of the ring borrows it, so none is left.
        unsafe { c::fmpz_mpoly_ctx_clear(&mut self.context) };
        super::caches::free_with_thread();
    }
}

impl<'r> Mpoly<'r> {
    /// Converts back.
    pub fn export(&self) -> Limited<Poly> {
        // SAFETY: `raw` belongs to `ring`.
        unsafe { self.ring.export(&self.raw) }
    }

    /// Whether this is zero.
    pub fn is_zero(&self) -> bool {
        self.raw.length == 0
    }

    fn terms(&self) -> f64 {
        self.raw.length as f64
    }

    fn words(&self) -> f64 {
        // SAFETY: `raw` is initialised.
        (unsafe { c::fmpz_mpoly_max_bits(&self.raw) }.abs() / 64 + 1) as f64
    }

    /// The work of multiplying one term of each.
    fn pair_work(&self, other: &Mpoly<'_>) -> f64 {
        let (a, b) = (self.words(), other.words());
        if a * b == 1.0 { 5.0 } else { 15.0 + 0.7 * a.max(b) * a.min(b).min(100.0) }
    }

    fn apply(&self, operation: Binary, other: &Mpoly<'r>) -> Mpoly<'r> {
        assert!(std::ptr::eq(self.ring, other.ring));
        let mut result = self.ring.zero();
        // SAFETY: all three are initialised polynomials of one ring.
        unsafe { operation(&mut result.raw, &self.raw, &other.raw, &self.ring.context) };
        result
    }

    /// The sum.
    pub fn add(&self, other: &Mpoly<'r>) -> Mpoly<'r> {
        budget::spend(60 + 15 * (self.raw.length + other.raw.length) as usize);
        self.apply(c::fmpz_mpoly_add, other)
    }

    /// The difference.
    pub fn sub(&self, other: &Mpoly<'r>) -> Mpoly<'r> {
        budget::spend(60 + 15 * (self.raw.length + other.raw.length) as usize);
        self.apply(c::fmpz_mpoly_sub, other)
    }

    /// The product.
    pub fn mul(&self, other: &Mpoly<'r>) -> Limited<Mpoly<'r>> {
        let work = 200.0 + self.terms() * other.terms() * self.pair_work(other);
        self.perform(work, || Some(self.apply(c::fmpz_mpoly_mul, other)))?
            .ok_or_else(|| Stop::impossible("a product has no result"))
    }

    fn perform(&self, work: f64, operation: impl FnOnce() -> Option<Mpoly<'r>>) -> Limited<Option<Mpoly<'r>>> {
        budget::afford(work)?;
        if work < LONG_ARITHMETIC {
            return Ok(operation());
        }
        let results = detached(|| operation().iter().map(|result| Ok((result.export()?, 1))).collect())?;
        Ok(results.first().map(|(result, _)| self.ring.import(result)))
    }

    /// The quotient by a non-zero polynomial, if there is no remainder.
    pub fn quotient(&self, divisor: &Mpoly<'r>) -> Limited<Option<Mpoly<'r>>> {
        assert!(std::ptr::eq(self.ring, divisor.ring) && !divisor.is_zero());
        self.perform(200.0 + 0.3 * self.terms() * divisor.terms() * self.pair_work(divisor), || {
            let mut result = self.ring.zero();
            // SAFETY: all three are initialised polynomials of one ring, and the divisor is not zero.
            let divides =
                unsafe { c::fmpz_mpoly_divides(&mut result.raw, &self.raw, &divisor.raw, &self.ring.context) };
            (divides != 0).then_some(result)
        })
    }

    /// The irreducible factors of positive degree, with their multiplicities. Each is primitive
    /// and has a positive first coefficient.
    pub fn factors(&self) -> Limited<Vec<(Poly, u32)>> {
        let vars = self.ring.vars.len() as f64;
        // SAFETY: `raw` is initialised, and its degree fits a word because it came from a `Poly`.
        let degree = unsafe { c::fmpz_mpoly_total_degree_si(&self.raw, &self.ring.context) } as f64;
        let work = vars * (4000.0 + (500.0 * self.terms().powf(1.2) + 3.0 * degree.powi(3)) * self.words().sqrt());
        budget::afford(work)?;
        if work < LONG_FACTORING { self.factorised() } else { detached(|| self.factorised()) }
    }

    fn factorised(&self) -> Limited<Vec<(Poly, u32)>> {
        let (mut list, context) = (MaybeUninit::zeroed(), &self.ring.context);
        // SAFETY: the list is initialised before use, holds `num` factors and is cleared once.
        unsafe {
            c::fmpz_mpoly_factor_init(list.as_mut_ptr(), context);
            let list = list.assume_init_mut();
            let succeeded = c::fmpz_mpoly_factor(list, &self.raw, context) != 0;
            let factor = |index| {
                let multiplicity = (*list.exp.cast::<Integer>().add(index)).small().ok_or(Stop::TooLarge)?;
                Ok((self.ring.export(&*list.poly.add(index))?, multiplicity as u32))
            };
            let factors = if succeeded { (0..list.num as usize).map(factor).collect() } else { Err(Stop::TooLarge) };
            c::fmpz_mpoly_factor_clear(list, context);
            factors
        }
    }

    /// FLINT's own resultant, as an oracle for ours.
    #[cfg(test)]
    pub fn resultant(&self, other: &Mpoly<'r>, var: Var) -> Mpoly<'r> {
        let index = self.ring.vars.iter().position(|&v| v == var).expect("a variable of the ring");
        let mut result = self.ring.zero();
        // SAFETY: all three are initialised polynomials of one ring, which has the variable.
        let succeeded = unsafe {
            c::fmpz_mpoly_resultant(&mut result.raw, &self.raw, &other.raw, index as i64, &self.ring.context)
        };
        assert_ne!(succeeded, 0);
        result
    }
}

impl Clone for Mpoly<'_> {
    fn clone(&self) -> Self {
        let mut result = self.ring.zero();
        // SAFETY: both are initialised polynomials of one ring.
        unsafe { c::fmpz_mpoly_set(&mut result.raw, &self.raw, &self.ring.context) };
        result
    }
}

impl Drop for Mpoly<'_> {
    fn drop(&mut self) {
        // SAFETY: `self` owns the value and is not used again.
        unsafe { c::fmpz_mpoly_clear(&mut self.raw, &self.ring.context) };
    }
}
