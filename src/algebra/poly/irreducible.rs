//! A quick proof that a polynomial is irreducible, as most are (Musser's degree sets).
//!
//! Put a linear polynomial in `t` for each variable, and reduce modulo a prime. If the image keeps the total degree,
//! so does the image of each factor. The degree of a factor is then a sum of degrees of irreducible factors of the
//! image. A few images seldom leave a sum in common.

use super::Poly;
use crate::budget::{self, Limited};
use std::num::NonZeroU64;

/// Each image has one of these primes. They are small, so that long sums of products fit 32 bits, and larger
/// than those that divide the coefficients of Taylor polynomials.
const PRIMES: [u32; 10] = [67, 71, 73, 79, 83, 89, 97, 101, 103, 107];
/// The greatest total degree. An image takes cubic time, and the degrees are bits of a word.
const DEGREE_LIMIT: u32 = 48;

/// Ascending coefficients below the prime, the last not zero.
type Image = Vec<u32>;

impl Poly {
    /// Whether images show that no product of two polynomials of positive degree is this one.
    pub(super) fn has_irreducible_images(&self) -> Limited<bool> {
        let degree = self.total_degree();
        if degree > DEGREE_LIMIT {
            return Ok(false);
        }
        // Bit `d` says that the smaller of two factors may have degree `d`.
        let mut possible: u64 = (2 << (degree / 2)) - 2;
        for prime in PRIMES.map(Prime::new) {
            if possible == 0 {
                break;
            }
            let image = self.image(prime, degree as usize)?;
            if image.len() == degree as usize + 1 {
                possible &= prime.factor_degrees(image, possible.ilog2() as usize)?;
            }
        }
        Ok(possible == 0)
    }

    /// The polynomial on a line that depends on the prime. The greatest variable is `t` itself.
    fn image(&self, prime: Prime, degree: usize) -> Limited<Image> {
        let top = self.top_power().map(|power| power.var);
        let mut image = vec![0; degree + 1];
        let mut product = Vec::with_capacity(degree + 1);
        for term in self.terms() {
            product.clear();
            product.push(NonZeroU64::new(prime.value.into()).map_or(0, |p| term.coefficient.residue(p) as u32));
            let mut shift = 0;
            for power in term.monomial.powers() {
                if Some(power.var) == top {
                    shift = power.exponent as usize;
                    continue;
                }
                let mut random = fastrand::Rng::with_seed(u64::from(power.var.0) << 8 | u64::from(prime.value));
                let slope = random.u32(1..prime.value);
                let offset = random.u32(..prime.value);
                for _ in 0..power.exponent {
                    let mut lower = 0;
                    for own in &mut product {
                        let next = prime.reduce(*own * offset + lower * slope);
                        lower = std::mem::replace(own, next);
                    }
                    product.push(prime.reduce(lower * slope));
                }
            }
            budget::step(10 * product.len() + product.len().pow(2))?;
            for (sum, &own) in image[shift..].iter_mut().zip(&product) {
                *sum = prime.reduce(*sum + own);
            }
        }
        trim(&mut image);
        Ok(image)
    }
}

fn trim(image: &mut Image) {
    while image.last() == Some(&0) {
        image.pop();
    }
}

fn add_multiple(sums: &mut [u32], factor: u32, image: &[u32]) {
    for (sum, &own) in sums.iter_mut().zip(image) {
        *sum += factor * own;
    }
}

#[derive(Clone, Copy)]
struct Prime {
    value: u32,
    /// 2^32 over the prime, rounded up.
    reciprocal: u64,
}

impl Prime {
    fn new(value: u32) -> Prime {
        Prime { value, reciprocal: u64::from(u32::MAX / value + 1) }
    }

    /// The remainder of a number below 2^32 over the prime, for which the reciprocal gives the exact quotient.
    /// No sum here has more than twice [`DEGREE_LIMIT`] products of residues, which is far less.
    fn reduce(self, number: u32) -> u32 {
        number - ((u64::from(number) * self.reciprocal) >> 32) as u32 * self.value
    }

    /// By Fermat's theorem.
    fn invert(self, residue: u32) -> u32 {
        let exponent = self.value - 2;
        let mut power = residue;
        for bit in (0..exponent.ilog2()).rev() {
            power = self.reduce(power * power * if exponent >> bit & 1 == 1 { residue } else { 1 });
        }
        power
    }

    fn normalise(self, sums: &mut Image) {
        for sum in sums.iter_mut() {
            *sum = self.reduce(*sum);
        }
        trim(sums);
    }

    /// Leaves the remainder in `sums`, which need not be reduced, and hands out the quotient from the top.
    fn divide(self, sums: &mut Image, divisor: &[u32], mut take: impl FnMut(u32)) {
        let Some((&leading, lower)) = divisor.split_last() else { return };
        let inverse = if leading == 1 { 1 } else { self.invert(leading) };
        while sums.len() > lower.len()
            && let Some(top) = sums.pop()
        {
            let coefficient = self.reduce(self.reduce(top) * inverse);
            let start = sums.len() - lower.len();
            add_multiple(&mut sums[start..], self.value - coefficient, lower);
            take(coefficient);
        }
        self.normalise(sums);
    }

    fn product(self, a: &[u32], b: &[u32], modulus: &[u32]) -> Image {
        let mut sums = vec![0; a.len() + b.len()];
        for (shift, &factor) in a.iter().enumerate() {
            add_multiple(&mut sums[shift..], factor, b);
        }
        self.divide(&mut sums, modulus, drop);
        sums
    }

    fn gcd(self, mut a: Image, mut b: Image) -> Image {
        while !b.is_empty() {
            self.divide(&mut a, &b, drop);
            std::mem::swap(&mut a, &mut b);
        }
        a
    }

    /// `t` to the power of the prime.
    fn frobenius(self, modulus: &[u32]) -> Image {
        let mut power = vec![0, 1];
        for bit in (0..self.value.ilog2()).rev() {
            power = self.product(&power, &power, modulus);
            if self.value >> bit & 1 == 1 {
                power.insert(0, 0);
                self.divide(&mut power, modulus, drop);
            }
        }
        power
    }

    /// Bit `d`, up to `limit`, says whether the image has a factor of degree `d`.
    ///
    /// The irreducible polynomials that divide `t^(p^d) - t` are those whose degree divides `d`. So once those
    /// of lower degree are divided out, a gcd with it finds those of degree `d`.
    fn factor_degrees(self, mut modulus: Image, limit: usize) -> Limited<u64> {
        let degree = modulus.len() - 1;
        let product_work = 60 + 10 * degree + degree * degree / 2;
        budget::step(8 * product_work)?;
        let inverse = self.invert(modulus[degree]);
        for coefficient in &mut modulus {
            *coefficient = self.reduce(*coefficient * inverse);
        }
        let first = self.frobenius(&modulus);
        // The `p`-th power is linear, and takes `t^i` to row `i`.
        let mut rows = vec![vec![1]];
        let mut power = first.clone();
        let mut rest = modulus.clone();
        let mut sums = 1u64;
        for size in 1..=limit {
            if rest.len() <= 2 * size {
                // What is left has no room for two factors.
                return Ok(sums | sums << (rest.len() - 1));
            }
            if size > 1 {
                let mut next = vec![0; degree];
                for (index, &coefficient) in power.iter().enumerate() {
                    if index == rows.len() {
                        budget::spend(product_work);
                        rows.push(self.product(&rows[index - 1], &first, &modulus));
                    }
                    add_multiple(&mut next, coefficient, &rows[index]);
                }
                self.normalise(&mut next);
                power = next;
            }
            budget::step(3 * product_work)?;
            let mut common = power.clone();
            common.resize(common.len().max(2), 0);
            common[1] += self.value - 1;
            self.normalise(&mut common);
            // A repeated factor is found once in each pass.
            loop {
                common = self.gcd(rest.clone(), common);
                if common.len() == 1 {
                    break;
                }
                for _ in 0..(common.len() - 1) / size {
                    sums |= sums << size;
                }
                let mut quotient = Vec::with_capacity(rest.len());
                self.divide(&mut rest, &common, |coefficient| quotient.push(coefficient));
                quotient.reverse();
                rest = quotient;
            }
        }
        Ok(sums)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::flint::Ring;
    use crate::algebra::{Monomial, Power, Summand, Var};

    fn random_poly(random: &mut fastrand::Rng, vars: u32) -> Poly {
        let degree = random.u32(1..=24 / vars);
        let mut terms = Vec::new();
        for _ in 0..random.usize(2..8) {
            let powers = (0..random.u32(..=degree)).map(|_| Power { var: Var(random.u32(..vars)), exponent: 1 });
            let monomial = Monomial::product(powers);
            // Some coefficients vanish in an image.
            let factor = if random.u8(..4) == 0 { PRIMES[random.usize(..3)] } else { 1 };
            terms.push(Summand { monomial, coefficient: (random.i64(-3..=3) * i64::from(factor)).into() });
        }
        Poly::from_terms(terms)
    }

    #[test]
    fn no_product_passes_and_most_irreducible_polynomials_do() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut irreducible = 0;
        let mut shown = 0;
        for round in 0..3000 {
            let a = random_poly(&mut random, 1 + round % 4);
            let b = random_poly(&mut random, 1 + round % 4);
            if a.is_constant() || b.is_constant() {
                continue;
            }
            for other in [&a, &b] {
                assert_eq!(a.mul(other).unwrap().has_irreducible_images(), Ok(false), "{a:?} times {other:?}");
            }
            let is_irreducible = matches!(Ring::of([&a]).import(&a).factors().unwrap()[..], [(_, 1)]);
            let is_shown = a.has_irreducible_images().unwrap();
            assert!(is_irreducible || !is_shown, "{a:?}");
            irreducible += usize::from(is_irreducible);
            shown += usize::from(is_shown);
        }
        assert!(irreducible > 1000 && 10 * shown > 9 * irreducible, "{shown} of {irreducible}");
    }

    #[test]
    fn the_reciprocal_is_exact_for_the_longest_sums() {
        for prime in PRIMES.map(Prime::new) {
            let longest = (2 * DEGREE_LIMIT + 2).max(prime.value) * prime.value * prime.value;
            assert!((0..=longest).all(|number| prime.reduce(number) == number % prime.value));
        }
    }
}
