//! Variables and products of their powers.

use smallvec::SmallVec;
use std::cmp::Ordering;

/// A variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

impl Var {
    /// The place of the variable in a table.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A variable with a positive exponent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Power {
    /// The base.
    pub var: Var,
    /// At least 1.
    pub exponent: u32,
}

/// A product of powers, by descending variable, so that the derived order is the lexicographic one.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial(SmallVec<[Power; 4]>);

impl Clone for Monomial {
    fn clone(&self) -> Monomial {
        Monomial(SmallVec::from_slice(&self.0))
    }
}

impl Monomial {
    /// A power of one variable.
    pub fn power(var: Var, exponent: u32) -> Monomial {
        if exponent == 0 { Monomial::default() } else { Monomial::from_descending([Power { var, exponent }]) }
    }

    /// The product of powers whose variables strictly descend.
    pub fn from_descending(powers: impl IntoIterator<Item = Power>) -> Monomial {
        Monomial(powers.into_iter().collect())
    }

    /// The product of any powers.
    pub fn product(powers: impl IntoIterator<Item = Power>) -> Monomial {
        let mut powers: SmallVec<[Power; 4]> = powers.into_iter().collect();
        powers.sort_unstable_by(|a, b| b.cmp(a));
        powers.dedup_by(|later, kept| {
            let same = later.var == kept.var;
            if same {
                kept.exponent += later.exponent;
            }
            same
        });
        Monomial(powers)
    }

    /// The powers, by descending variable.
    #[inline]
    pub fn powers(&self) -> &[Power] {
        &self.0
    }

    /// Whether this is the empty product.
    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    /// The variable, if the monomial is just that.
    pub fn as_var(&self) -> Option<Var> {
        match self.powers() {
            [Power { var, exponent: 1 }] => Some(*var),
            _ => None,
        }
    }

    /// The exponent of a variable.
    #[inline]
    pub fn degree(&self, var: Var) -> u32 {
        self.0.iter().find(|power| power.var == var).map_or(0, |power| power.exponent)
    }

    /// The sum of the exponents.
    pub fn total_degree(&self) -> u32 {
        self.0.iter().map(|power| power.exponent).sum()
    }

    /// The monomial with `var` left out.
    pub fn without(&self, var: Var) -> Monomial {
        Monomial(self.0.iter().copied().filter(|power| power.var != var).collect())
    }

    /// The product.
    pub fn times(&self, other: &Monomial) -> Monomial {
        let mut a = self.powers();
        let mut b = other.powers();
        if b.is_empty() {
            return self.clone();
        }
        let mut merged = SmallVec::new();
        while let (Some(x), Some(y)) = (a.first(), b.first()) {
            let order = x.var.cmp(&y.var);
            merged.push(match order {
                Ordering::Greater => *x,
                Ordering::Less => *y,
                Ordering::Equal => Power { var: x.var, exponent: x.exponent + y.exponent },
            });
            a = &a[usize::from(order.is_ge())..];
            b = &b[usize::from(order.is_le())..];
        }
        for &power in if a.is_empty() { b } else { a } {
            merged.push(power);
        }
        Monomial(merged)
    }

    fn with_exponents(&self, exponent: impl Fn(Power) -> u32) -> Monomial {
        let powers = self.0.iter().map(|&power| Power { var: power.var, exponent: exponent(power) });
        Monomial(powers.filter(|power| power.exponent > 0).collect())
    }

    /// The greatest common divisor.
    pub fn gcd(&self, other: &Monomial) -> Monomial {
        self.with_exponents(|power| power.exponent.min(other.degree(power.var)))
    }

    /// The quotient by a divisor.
    pub fn divided_by(&self, divisor: &Monomial) -> Monomial {
        self.with_exponents(|power| power.exponent - divisor.degree(power.var))
    }
}
