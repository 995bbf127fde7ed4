//! Primes that fit a word.

use flint3_sys as c;
use std::cell::RefCell;

/// Each prime has more bits than this, and at most one more.
pub const PRIME_BITS: usize = 61;

/// The primes follow this number. It has no pattern, since coefficients near a power of two are common, and
/// must not have small residues.
const START: u64 = (1 << PRIME_BITS) + 0x013c_6ef3_72fe_94f8;

thread_local! {
    static PRIMES: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) };
}

/// The first of a fixed list of primes above 2^[`PRIME_BITS`].
pub fn word_primes(count: usize) -> Vec<u64> {
    PRIMES.with_borrow_mut(|primes| {
        while primes.len() < count {
            let last = primes.last().copied().unwrap_or(START);
            // SAFETY: there is a greater prime that fits a word. The flag asks for a proved one.
            primes.push(unsafe { c::n_nextprime(last, 1) });
        }
        primes[..count].to_vec()
    })
}
