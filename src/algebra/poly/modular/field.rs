//! Arithmetic modulo a prime below 2^62, by Montgomery's reduction.

use crate::algebra::Integer;
use std::num::NonZeroU64;

/// A residue `r`, stored as `r * 2^64` modulo the prime.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Residue(u64);

impl Residue {
    /// Zero, in any field.
    pub const ZERO: Residue = Residue(0);
}

/// The integers modulo a prime.
#[derive(Clone, Copy)]
pub struct Field {
    prime: u64,
    /// The inverse of the prime modulo 2^64.
    inverse: u64,
    /// 2^128 modulo the prime.
    radix_squared: u64,
}

impl Field {
    /// The field of an odd prime below 2^62.
    pub fn new(prime: u64) -> Field {
        // An odd number is its own inverse modulo 8, and each of Newton's steps doubles the correct bits.
        let mut inverse = prime;
        while prime.wrapping_mul(inverse) != 1 {
            inverse = inverse.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(inverse)));
        }
        let radix = (1u128 << 64) % u128::from(prime);
        Field { prime, inverse, radix_squared: (radix * radix % u128::from(prime)) as u64 }
    }

    /// The prime.
    pub fn prime(self) -> u64 {
        self.prime
    }

    /// Divides a number below `prime * 2^64` by 2^64. A multiple of the prime cancels its low word.
    #[inline]
    fn reduce(self, wide: u128) -> Residue {
        let multiple = u128::from((wide as u64).wrapping_mul(self.inverse)) * u128::from(self.prime);
        self.sub(Residue((wide >> 64) as u64), Residue((multiple >> 64) as u64))
    }

    /// The residue of a word.
    #[inline]
    pub fn word(self, value: u64) -> Residue {
        self.reduce(u128::from(value) * u128::from(self.radix_squared))
    }

    /// The residue of an integer.
    pub fn integer(self, value: &Integer) -> Residue {
        self.word(NonZeroU64::new(self.prime).map_or(0, |prime| value.residue(prime)))
    }

    /// The least number that has this residue and is not negative.
    pub fn value(self, residue: Residue) -> u64 {
        self.reduce(residue.0.into()).0
    }

    /// The sum.
    #[inline]
    pub fn add(self, a: Residue, b: Residue) -> Residue {
        let sum = a.0 + b.0;
        Residue(sum.min(sum.wrapping_sub(self.prime)))
    }

    /// The difference.
    #[inline]
    pub fn sub(self, a: Residue, b: Residue) -> Residue {
        let difference = a.0.wrapping_sub(b.0);
        Residue(difference.min(difference.wrapping_add(self.prime)))
    }

    /// The product.
    #[inline]
    pub fn mul(self, a: Residue, b: Residue) -> Residue {
        self.reduce(u128::from(a.0) * u128::from(b.0))
    }

    /// A power.
    pub fn pow(self, mut base: Residue, mut exponent: u64) -> Residue {
        let mut power = self.word(1);
        while exponent > 0 {
            if exponent % 2 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent /= 2;
        }
        power
    }

    /// The inverse of a residue that is not zero, by Fermat's theorem.
    pub fn invert(self, residue: Residue) -> Residue {
        self.pow(residue, self.prime - 2)
    }

    /// Inverts residues that are not zero, with one inversion for all.
    pub fn invert_all(self, residues: &mut [Residue]) {
        let mut products_before = Vec::with_capacity(residues.len());
        let mut product = self.word(1);
        for &residue in residues.iter() {
            products_before.push(product);
            product = self.mul(product, residue);
        }
        let mut inverse = self.invert(product);
        for (residue, before) in residues.iter_mut().zip(products_before).rev() {
            let own = self.mul(inverse, before);
            inverse = self.mul(inverse, *residue);
            *residue = own;
        }
    }
}

/// Rebuilds integers from their residues, by Garner's form of the Chinese remainder theorem.
pub struct Remainders {
    fields: Vec<Field>,
    /// For each prime, the product of those before it.
    products: Vec<Integer>,
    /// The inverse of that product.
    inverses: Vec<Residue>,
    modulus: Integer,
}

impl Remainders {
    /// For the fields of distinct primes.
    pub fn new(fields: &[Field]) -> Remainders {
        let mut products = Vec::new();
        let mut inverses = Vec::new();
        let mut modulus = Integer::ONE;
        for field in fields {
            inverses.push(field.invert(field.integer(&modulus)));
            products.push(modulus.clone());
            modulus *= &(field.prime() as i64).into();
        }
        Remainders { fields: fields.into(), products, inverses, modulus }
    }

    /// The integer of least size that has a given residue in each field.
    pub fn combine(&self, residues: impl Iterator<Item = Residue>) -> Integer {
        let mut value = Integer::ZERO;
        for (index, residue) in residues.enumerate() {
            let field = self.fields[index];
            let digit = field.mul(field.sub(residue, field.integer(&value)), self.inverses[index]);
            value.add_product(&self.products[index], &(field.value(digit) as i64).into());
        }
        if value.shifted(1) > self.modulus { &value - &self.modulus } else { value }
    }
}
