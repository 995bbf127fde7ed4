//! FLINT's packed polynomials in several variables, for the operations that are worth a conversion.

use super::detached::detached;
use super::guard::{Cost, LONG_ARITHMETIC, LONG_FACTORING, Place, long_number_penalty};
use super::integer::{FAST_PRODUCT_WORDS, Integer};
use crate::algebra::{Monomial, Poly, Power, Summand, Var};
use crate::budget::{self, Limited, Stop};
use flint3_sys as c;
use std::mem::MaybeUninit;

/// No total degree may reach 2 to this power, so that sums of exponents fit 32 bits.
const DEGREE_BITS: u64 = 30;
/// A quotient in a chain of subresultants has about this share of the terms of its dividend.
const QUOTIENT_SHARE: f64 = 0.3;
/// Factors may have more terms than their product, and lifting keeps several of each.
const FACTORING_COPIES: f64 = 32.0;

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
        let mut result = self.zero();
        let mut exponents = vec![0u64; self.vars.len()];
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
        let fits = raw.bits <= DEGREE_BITS
            || unsafe {
                c::fmpz_mpoly_total_degree_fits_si(raw, &self.context) != 0
                    && c::fmpz_mpoly_total_degree_si(raw, &self.context) < 1 << DEGREE_BITS
            };
        if !fits {
            return Err(Stop::TooLarge);
        }
        budget::reserve(raw.length as usize * size_of::<Summand>())?;
        let mut exponents = vec![0u64; self.vars.len()];
        let mut terms = Vec::with_capacity(raw.length as usize);
        for index in 0..raw.length {
            // SAFETY: the term exists, and its exponents fit a word each as checked above.
            let coefficient = unsafe {
                c::fmpz_mpoly_get_term_exp_ui(exponents.as_mut_ptr(), raw, index, &self.context);
                (*raw.coeffs.cast::<Integer>().add(index as usize)).clone()
            };
            let powers = self.vars.iter().zip(&exponents).filter(|(_, exponent)| **exponent > 0);
            let powers = powers.map(|(&var, &exponent)| Power { var, exponent: exponent as u32 });
            if coefficient.small().is_none() {
                budget::step(coefficient.words())?;
            }
            terms.push(Summand { monomial: Monomial::from_descending(powers), coefficient });
        }
        Ok(Poly::from_descending(terms))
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

    /// The memory of one term with a coefficient of this many words.
    fn term_bytes(&self, words: f64) -> f64 {
        let exponents = (self.raw.bits as f64 * self.ring.vars.len() as f64 / 8.0).max(8.0);
        // A long coefficient has a header of GMP's, and one of the allocator's.
        let coefficient = if words > 1.0 { 40.0 + 8.0 * words } else { 8.0 };
        exponents + coefficient
    }

    /// The cost of multiplying this share of all pairs of terms, none of which may fall together.
    fn pairs_cost(&self, other: &Mpoly<'_>, share: f64) -> Cost {
        let own_words = self.words();
        let other_words = other.words();
        let longer = own_words.max(other_words);
        let shorter = own_words.min(other_words);
        let pair_work = if longer == 1.0 { 5.0 } else { 15.0 + 0.7 * longer * shorter.min(FAST_PRODUCT_WORDS as f64) };
        let pairs = share * self.terms() * other.terms();
        Cost {
            work: 200.0 + pairs * pair_work,
            long_work: LONG_ARITHMETIC,
            bytes: pairs * self.term_bytes(longer + shorter),
        }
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
        self.perform(&self.pairs_cost(other, 1.0), || Some(self.apply(c::fmpz_mpoly_mul, other)))?
            .ok_or_else(|| Stop::impossible("a product has no result"))
    }

    fn perform(&self, cost: &Cost, operation: impl FnOnce() -> Option<Mpoly<'r>>) -> Limited<Option<Mpoly<'r>>> {
        if cost.pay()? == Place::Here {
            return Ok(operation());
        }
        let Some(result) = detached(|| operation().map(|result| result.export()).transpose())? else { return Ok(None) };
        budget::reserve(result.bytes())?;
        Ok(Some(self.ring.import(&result)))
    }

    /// The quotient by a non-zero polynomial, if there is no remainder.
    pub fn quotient(&self, divisor: &Mpoly<'r>) -> Limited<Option<Mpoly<'r>>> {
        assert!(std::ptr::eq(self.ring, divisor.ring) && !divisor.is_zero());
        self.perform(&self.pairs_cost(divisor, QUOTIENT_SHARE), || {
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
        let words = self.words();
        let cost = Cost {
            // Each variable is lifted in turn, after the factoring of one image in a single variable.
            work: vars * (4000.0 + (500.0 * self.terms().powf(1.2) + 3.0 * degree.powi(3)) * words.sqrt()),
            long_work: LONG_FACTORING / long_number_penalty(words),
            bytes: FACTORING_COPIES * self.terms() * self.term_bytes(words),
        };
        cost.perform(|| self.factorised())
    }

    fn factorised(&self) -> Limited<Vec<(Poly, u32)>> {
        let context = &self.ring.context;
        let mut list = MaybeUninit::zeroed();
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
