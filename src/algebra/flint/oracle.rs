//! FLINT's general algebraic numbers (`qqbar`): slow, and independent of ours, so a judge in tests.

use super::{Integer, UniPoly};
use crate::algebra::{Poly, Sign};
use flint3_sys as c;
use std::mem::MaybeUninit;

/// A real algebraic number.
#[repr(transparent)]
pub struct Qqbar(c::qqbar_struct);

type Binary = unsafe extern "C" fn(*mut c::qqbar_struct, *const c::qqbar_struct, *const c::qqbar_struct);

impl Qqbar {
    fn integer(value: &Integer) -> Qqbar {
        let mut raw = MaybeUninit::zeroed();
        // SAFETY: the number is initialised before it is set.
        unsafe {
            c::qqbar_init(raw.as_mut_ptr());
            c::qqbar_set_fmpz(raw.as_mut_ptr(), value.raw());
            Qqbar(raw.assume_init())
        }
    }

    fn apply(&self, operation: Binary, other: &Qqbar) -> Qqbar {
        let mut result = Qqbar::integer(&Integer::ZERO);
        // SAFETY: all three are initialised.
        unsafe { operation(&mut result.0, &self.0, &other.0) };
        result
    }

    /// The distinct real roots of a non-zero polynomial, ascending.
    pub fn real_roots(poly: &UniPoly) -> Vec<Qqbar> {
        let mut roots: Vec<Qqbar> = (0..poly.degree()).map(|_| Qqbar::integer(&Integer::ZERO)).collect();
        // SAFETY: there is an initialised place for each root, and `Qqbar` is one `qqbar_struct`.
        unsafe { c::qqbar_roots_fmpz_poly(roots.as_mut_ptr().cast(), &poly.view(), 0) };
        // SAFETY: `root` is initialised.
        roots.retain(|root| unsafe { c::qqbar_is_real(&root.0) } != 0);
        roots.sort_by(Qqbar::compare);
        roots.dedup_by(|a, b| a.compare(b).is_eq());
        roots
    }

    /// The order of two numbers.
    pub fn compare(&self, other: &Qqbar) -> std::cmp::Ordering {
        // SAFETY: both are initialised.
        unsafe { c::qqbar_cmp_re(&self.0, &other.0) }.cmp(&0)
    }

    /// The sign of a polynomial where each variable has the value at its index.
    pub fn sign_of(poly: &Poly, values: &[&Qqbar]) -> Sign {
        let mut sum = Qqbar::integer(&Integer::ZERO);
        for term in poly.terms() {
            let mut product = Qqbar::integer(&term.coefficient);
            for power in term.monomial.powers() {
                for _ in 0..power.exponent {
                    product = product.apply(c::qqbar_mul, values[power.var.index()]);
                }
            }
            sum = sum.apply(c::qqbar_add, &product);
        }
        sum.compare(&Qqbar::integer(&Integer::ZERO)).into()
    }
}

impl Drop for Qqbar {
    fn drop(&mut self) {
        // SAFETY: `self` owns the value and is not used again.
        unsafe { c::qqbar_clear(&mut self.0) };
        super::caches::free_with_thread();
    }
}
