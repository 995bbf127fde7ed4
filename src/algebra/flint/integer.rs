//! Integers of any size. Values below 2^62 are handled here without a call into FLINT.

use crate::algebra::{Interval, Sign};
use crate::budget::{self, Limited, Stop};
use flint3_sys as c;
use num_bigint::{BigInt, BigUint};
use std::cmp::Ordering;
use std::ffi::{CStr, CString};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::num::NonZeroU64;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

/// An integer: FLINT's `fmpz`, which is a small value or a tagged pointer that it owns.
#[repr(transparent)]
#[derive(Default)]
pub struct Integer(c::fmpz);

/// The greatest value that FLINT stores without a pointer.
const SMALL_LIMIT: i64 = (1 << 62) - 1;
/// The most bits of a product or a power. One operation on longer numbers would overrun a time limit.
const BIT_LIMIT: usize = 1 << 24;
/// From this many words on, GMP's products cost about the same for each word of the longer factor.
pub(super) const FAST_PRODUCT_WORDS: usize = 100;
/// Long numbers are hashed by their residue modulo this prime.
const HASH_MODULUS: u64 = (1 << 61) - 1;

type Binary = unsafe extern "C" fn(*mut c::fmpz, *const c::fmpz, *const c::fmpz);

impl Integer {
    /// Zero.
    pub const ZERO: Integer = Integer(0);
    /// One.
    pub const ONE: Integer = Integer(1);

    pub(super) fn raw(&self) -> *const c::fmpz {
        &self.0
    }

    pub(super) fn raw_mut(&mut self) -> *mut c::fmpz {
        &mut self.0
    }

    /// The value, if it is below 2^62 in size.
    #[inline]
    pub fn small(&self) -> Option<i64> {
        (self.0 >> 62 != 1).then_some(self.0)
    }

    /// Reads a non-empty string of decimal digits.
    pub fn from_digits(digits: &str) -> Option<Integer> {
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        if let Ok(value) = digits.parse::<i64>() {
            return Some(value.into());
        }
        let text = CString::new(digits).ok()?;
        let mut result = Integer::ZERO;
        // SAFETY: `text` ends in NUL and `result` is initialised.
        let status = unsafe { c::fmpz_set_str(result.raw_mut(), text.as_ptr(), 10) };
        (status == 0).then_some(result)
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.0 == 0
    }

    /// Whether this is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        self.0 == 1
    }

    /// The sign.
    #[inline]
    pub fn sign(&self) -> Sign {
        // SAFETY: `self` is initialised.
        let value = self.small().unwrap_or_else(|| unsafe { c::fmpz_sgn(self.raw()) }.into());
        value.cmp(&0).into()
    }

    /// The absolute value.
    pub fn abs(&self) -> Integer {
        if self.sign() == Sign::Negative { -self } else { self.clone() }
    }

    /// The number of binary digits of the absolute value.
    #[inline]
    pub fn bits(&self) -> usize {
        match self.small() {
            Some(value) => 64 - value.unsigned_abs().leading_zeros() as usize,
            // SAFETY: `self` is initialised.
            None => unsafe { c::fmpz_bits(self.raw()) as usize },
        }
    }

    pub(super) fn words(&self) -> usize {
        self.bits() / 64 + 1
    }

    /// Roughly the memory that the number takes.
    pub fn bytes(&self) -> usize {
        8 * self.words()
    }

    /// Fails if a number of this many bits is too long to compute with. Whatever can multiply lengths asks first.
    pub fn admit(bits: usize) -> Limited<()> {
        if bits > BIT_LIMIT { Err(Stop::TooLarge) } else { Ok(()) }
    }

    /// Records the work of `passes` multiplications of numbers of these sizes.
    fn spend(&self, other: &Integer, passes: usize) {
        let longer = self.words().max(other.words());
        let shorter = self.words().min(other.words());
        budget::spend(passes * (25 + longer * shorter.min(FAST_PRODUCT_WORDS)));
    }

    fn apply(&self, operation: Binary, other: &Integer) -> Integer {
        let mut result = Integer::ZERO;
        // SAFETY: all three are initialised; callers that divide have checked the divisor.
        unsafe { operation(result.raw_mut(), self.raw(), other.raw()) };
        result
    }

    fn apply_in_place(&mut self, operation: Binary, other: &Integer) {
        let target = self.raw_mut();
        // SAFETY: both are initialised, and `fmpz` functions allow an input to be the output.
        unsafe { operation(target, target, other.raw()) };
    }

    /// Adds `a * b`.
    #[inline]
    pub fn add_product(&mut self, a: &Integer, b: &Integer) {
        if let (Some(sum), Some(a), Some(b)) = (self.small(), a.small(), b.small())
            && let Some(result) = a.checked_mul(b).and_then(|product| product.checked_add(sum))
        {
            *self = result.into();
            return;
        }
        a.spend(b, 1);
        // SAFETY: all three are initialised.
        unsafe { c::fmpz_addmul(self.raw_mut(), a.raw(), b.raw()) };
    }

    /// The greatest common divisor, which is not negative.
    #[inline]
    pub fn gcd(&self, other: &Integer) -> Integer {
        if let (Some(a), Some(b)) = (self.small(), other.small()) {
            return Integer(num_integer::gcd(a, b));
        }
        self.spend(other, 8);
        self.apply(c::fmpz_gcd, other)
    }

    /// The least common multiple of two positive integers.
    pub fn lcm(&self, other: &Integer) -> Integer {
        self * &other.div_exact(&self.gcd(other))
    }

    /// The quotient by a non-zero divisor of `self`.
    #[inline]
    pub fn div_exact(&self, divisor: &Integer) -> Integer {
        assert!(!divisor.is_zero());
        if let (Some(a), Some(b)) = (self.small(), divisor.small()) {
            return Integer(if b == 1 { a } else { a / b });
        }
        self.spend(divisor, 1);
        self.apply(c::fmpz_divexact, divisor)
    }

    /// The quotient by a non-zero integer, rounded down.
    pub fn div_floor(&self, divisor: &Integer) -> Integer {
        assert!(!divisor.is_zero());
        self.spend(divisor, 2);
        self.apply(c::fmpz_fdiv_q, divisor)
    }

    /// The remainder by a word, which is not negative.
    pub fn residue(&self, modulus: NonZeroU64) -> u64 {
        budget::spend(10 + self.words());
        // SAFETY: `self` is initialised and the modulus is not zero.
        unsafe { c::fmpz_fdiv_ui(self.raw(), modulus.get()) }
    }

    /// A power, unless it is too long.
    pub fn checked_pow(&self, exponent: u32) -> Limited<Integer> {
        budget::check()?;
        Integer::admit(self.bits().saturating_sub(1).saturating_mul(exponent as usize))?;
        Ok(self.pow(exponent))
    }

    /// A power whose length the caller has bounded.
    pub fn pow(&self, exponent: u32) -> Integer {
        if let Some(power) = self.small().and_then(|base| base.checked_pow(exponent)) {
            return power.into();
        }
        let mut result = Integer::ZERO;
        // SAFETY: both are initialised.
        unsafe { c::fmpz_pow_ui(result.raw_mut(), self.raw(), exponent.into()) };
        result.spend(&result, 1);
        result
    }

    /// The product with 2^`bits`.
    pub fn shifted(&self, bits: u64) -> Integer {
        if self.is_zero() {
            return Integer::ZERO;
        }
        if let Some(value) = self.small().filter(|_| self.bits() as u64 + bits < 62) {
            return Integer(value << bits);
        }
        budget::spend(25 + self.words() + bits as usize / 64);
        let mut result = Integer::ZERO;
        // SAFETY: both are initialised.
        unsafe { c::fmpz_mul_2exp(result.raw_mut(), self.raw(), bits) };
        result
    }

    /// The square root, if this is a square.
    pub fn exact_sqrt(&self) -> Option<Integer> {
        let mut root = Integer::ZERO;
        // SAFETY: both are initialised, and the root is taken only of a square, which is not negative.
        unsafe {
            if c::fmpz_is_square(self.raw()) == 0 {
                return None;
            }
            c::fmpz_sqrt(root.raw_mut(), self.raw());
        }
        Some(root)
    }

    /// An enclosure of a mantissa, and the power of two that it is to be multiplied by.
    pub(super) fn split(&self) -> (Interval, i64) {
        let mut exponent = 0;
        // SAFETY: `self` is initialised and `exponent` is writable.
        let mantissa = unsafe { c::fmpz_get_d_2exp(&mut exponent, self.raw()) };
        // The mantissa is below 1 in size, and wrong by less than its last place.
        (Interval::outward(mantissa - f64::EPSILON, mantissa + f64::EPSILON), exponent)
    }

    /// A floating-point enclosure.
    #[inline]
    pub fn enclosure(&self) -> Interval {
        match self.small() {
            Some(value) if value.unsigned_abs() <= 1 << 53 => Interval::exactly(value as f64),
            Some(value) => Interval::outward(value as f64, value as f64),
            None => {
                let (mantissa, exponent) = self.split();
                mantissa * power_of_two(exponent)
            }
        }
    }
}

/// Encloses 2^`exponent`.
pub(super) fn power_of_two(exponent: i64) -> Interval {
    let exact = |exponent: i64| f64::from_bits(((exponent + 1023) as u64) << 52);
    match exponent {
        ..-1000 => Interval { lower: 0.0, upper: exact(-1000) },
        1001.. => Interval { lower: exact(1000), upper: f64::INFINITY },
        _ => Interval::exactly(exact(exponent)),
    }
}

impl From<i64> for Integer {
    #[inline]
    fn from(value: i64) -> Integer {
        if (-SMALL_LIMIT..=SMALL_LIMIT).contains(&value) {
            return Integer(value);
        }
        let mut result = Integer::ZERO;
        // SAFETY: `result` is initialised.
        unsafe { c::fmpz_set_si(result.raw_mut(), value) };
        result
    }
}

impl From<&BigInt> for Integer {
    fn from(value: &BigInt) -> Integer {
        let (sign, words) = value.to_u64_digits();
        let mut result = Integer::ZERO;
        if !words.is_empty() {
            // SAFETY: `words` holds the stated number of words, which is at least one.
            unsafe { c::fmpz_set_ui_array(result.raw_mut(), words.as_ptr(), words.len() as i64) };
        }
        if sign == num_bigint::Sign::Minus { -&result } else { result }
    }
}

impl From<&Integer> for BigInt {
    fn from(value: &Integer) -> BigInt {
        if let Some(small) = value.small() {
            return small.into();
        }
        let size = value.abs();
        let mut words = vec![0u64; value.words()];
        // SAFETY: `size` is not negative and fits the words provided.
        unsafe { c::fmpz_get_ui_array(words.as_mut_ptr(), words.len() as i64, size.raw()) };
        let halves = words.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]);
        let size = BigInt::from(BigUint::new(halves.collect()));
        if value.sign() == Sign::Negative { -size } else { size }
    }
}

impl Drop for Integer {
    #[inline]
    fn drop(&mut self) {
        if self.small().is_none() {
            // SAFETY: `self` owns the value and is not used again. Any thread may free it.
            unsafe { c::fmpz_clear(self.raw_mut()) };
            super::caches::free_with_thread();
        }
    }
}

impl Clone for Integer {
    #[inline]
    fn clone(&self) -> Integer {
        if let Some(value) = self.small() {
            return Integer(value);
        }
        let mut result = Integer::ZERO;
        // SAFETY: both are initialised.
        unsafe { c::fmpz_set(result.raw_mut(), self.raw()) };
        result
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Integer) -> Ordering {
        match (self.small(), other.small()) {
            (Some(a), Some(b)) => a.cmp(&b),
            // SAFETY: both are initialised.
            _ => unsafe { c::fmpz_cmp(self.raw(), other.raw()) }.cmp(&0),
        }
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Integer) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Integer {
    #[inline]
    fn eq(&self, other: &Integer) -> bool {
        self.cmp(other) == Ordering::Equal
    }
}

impl Eq for Integer {}

impl Hash for Integer {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // SAFETY: `self` is initialised and the modulus is not zero.
        let residue = || unsafe { c::fmpz_fdiv_ui(self.raw(), HASH_MODULUS) } as i64;
        state.write_i64(self.small().unwrap_or_else(residue));
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(value) = self.small() {
            return value.fmt(out);
        }
        // A digit takes more than three bits; the rest is for the sign and the NUL.
        let mut buffer = vec![0u8; self.bits() / 3 + 4];
        // SAFETY: `buffer` is long enough, as said above.
        unsafe { c::fmpz_get_str(buffer.as_mut_ptr().cast(), 10, self.raw()) };
        let text = CStr::from_bytes_until_nul(&buffer).map_err(|_| fmt::Error)?;
        out.write_str(&text.to_string_lossy())
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl Neg for &Integer {
    type Output = Integer;
    #[inline]
    fn neg(self) -> Integer {
        &Integer::ZERO - self
    }
}

macro_rules! arithmetic {
    ($Op:ident $op:ident $OpAssign:ident $op_assign:ident $checked:ident $flint:ident) => {
        impl $Op for &Integer {
            type Output = Integer;
            #[inline]
            fn $op(self, other: &Integer) -> Integer {
                if let Some(result) = self.small().zip(other.small()).and_then(|(a, b)| a.$checked(b)) {
                    return result.into();
                }
                self.spend(other, 1);
                self.apply(c::$flint, other)
            }
        }

        impl $OpAssign<&Integer> for Integer {
            #[inline]
            fn $op_assign(&mut self, other: &Integer) {
                match self.small().zip(other.small()).and_then(|(a, b)| a.$checked(b)) {
                    Some(result) => *self = result.into(),
                    None => {
                        self.spend(other, 1);
                        self.apply_in_place(c::$flint, other);
                    }
                }
            }
        }
    };
}

arithmetic!(Add add AddAssign add_assign checked_add fmpz_add);
arithmetic!(Sub sub SubAssign sub_assign checked_sub fmpz_sub);
arithmetic!(Mul mul MulAssign mul_assign checked_mul fmpz_mul);
