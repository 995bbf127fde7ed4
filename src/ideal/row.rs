//! Polynomials in a graded order, over the integers or modulo a prime, and their reduction by others.

use super::exponents::{Exponents, MAX_DEGREE};
use crate::algebra::{Field, Integer, Poly, Residue, Var};
use crate::budget::{self, Limited, Stop};
use rustc_hash::FxHashMap;
use std::collections::BinaryHeap;

/// A monomial with a coefficient that is not zero.
#[derive(Clone)]
pub struct Term<C> {
    /// The monomial.
    pub exponents: Exponents,
    /// Its coefficient.
    pub coefficient: C,
}

/// A polynomial: terms by descending monomial.
pub type Row<C> = Vec<Term<C>>;

/// Where coefficients lie.
pub trait Domain: Copy {
    /// A coefficient.
    type Number: Clone;

    /// The number 0.
    fn zero(self) -> Self::Number;
    /// The number 1.
    fn one(self) -> Self::Number;
    /// Whether a number is 0.
    fn is_zero(self, number: &Self::Number) -> bool;
    /// Multiplies `target` by a factor.
    fn scale(self, target: &mut Self::Number, factor: &Self::Number);
    /// Adds `a * b` to `target`.
    fn add_product(self, target: &mut Self::Number, a: &Self::Number, b: &Self::Number);
    /// How to cancel `own` with the leading coefficient of a normalised row.
    fn cancellation(self, own: &Self::Number, leading: &Self::Number) -> Limited<Cancellation<Self::Number>>;
    /// Divides a row by a number, so that it is monic or primitive.
    fn normalise(self, row: &mut Row<Self::Number>) -> Limited<()>;
}

/// The factors that make `scale * own + multiple * leading` zero.
pub struct Cancellation<C> {
    /// `None` stands for 1.
    scale: Option<C>,
    multiple: C,
}

/// The integers.
#[derive(Clone, Copy)]
pub struct Integers;

impl Domain for Integers {
    type Number = Integer;

    fn zero(self) -> Integer {
        Integer::ZERO
    }

    fn one(self) -> Integer {
        Integer::ONE
    }

    fn is_zero(self, number: &Integer) -> bool {
        number.is_zero()
    }

    fn scale(self, target: &mut Integer, factor: &Integer) {
        *target *= factor;
    }

    fn add_product(self, target: &mut Integer, a: &Integer, b: &Integer) {
        target.add_product(a, b);
    }

    fn cancellation(self, own: &Integer, leading: &Integer) -> Limited<Cancellation<Integer>> {
        Integer::admit(own.bits() + leading.bits())?;
        let common = own.gcd(leading);
        if leading.abs() == common {
            return Ok(Cancellation { scale: None, multiple: -&own.div_exact(leading) });
        }
        Ok(Cancellation { scale: Some(leading.div_exact(&common)), multiple: -&own.div_exact(&common) })
    }

    fn normalise(self, row: &mut Row<Integer>) -> Limited<()> {
        let mut content = Integer::ZERO;
        for term in row.iter() {
            budget::check()?;
            content = content.gcd(&term.coefficient);
            if content.is_one() {
                return Ok(());
            }
        }
        for term in row {
            budget::check()?;
            term.coefficient = term.coefficient.div_exact(&content);
        }
        Ok(())
    }
}

impl Domain for Field {
    type Number = Residue;

    fn zero(self) -> Residue {
        Residue::ZERO
    }

    fn one(self) -> Residue {
        self.word(1)
    }

    fn is_zero(self, number: &Residue) -> bool {
        *number == Residue::ZERO
    }

    fn scale(self, target: &mut Residue, factor: &Residue) {
        *target = self.mul(*target, *factor);
    }

    fn add_product(self, target: &mut Residue, a: &Residue, b: &Residue) {
        *target = self.add(*target, self.mul(*a, *b));
    }

    fn cancellation(self, own: &Residue, _one: &Residue) -> Limited<Cancellation<Residue>> {
        Ok(Cancellation { scale: None, multiple: self.sub(Residue::ZERO, *own) })
    }

    fn normalise(self, row: &mut Row<Residue>) -> Limited<()> {
        let Some(leading) = row.first() else { return Ok(()) };
        let inverse = self.invert(leading.coefficient);
        for term in row.iter_mut() {
            self.scale(&mut term.coefficient, &inverse);
        }
        budget::step(400 + 3 * row.len())
    }
}

/// A polynomial as a row, in which each variable is its place in `vars`.
pub fn import(poly: &Poly, vars: &[Var]) -> Limited<Row<Integer>> {
    if poly.total_degree() > MAX_DEGREE {
        return Err(Stop::TooLarge);
    }
    let mut row = Vec::new();
    for term in poly.terms() {
        budget::step(100)?;
        let mut exponents = Exponents::ONE;
        for power in term.monomial.powers() {
            let place = vars.iter().position(|&var| var == power.var);
            let place = place.ok_or_else(|| Stop::impossible("an equation has a variable that is not listed"))?;
            exponents = exponents.times(Exponents::power(place, power.exponent));
        }
        row.push(Term { exponents, coefficient: term.coefficient.clone() });
    }
    row.sort_unstable_by_key(|term| std::cmp::Reverse(term.exponents));
    Ok(row)
}

/// The image of a row modulo a prime.
pub fn image(row: &Row<Integer>, field: Field) -> Row<Residue> {
    let residue =
        |term: &Term<Integer>| Term { exponents: term.exponents, coefficient: field.integer(&term.coefficient) };
    row.iter().map(residue).filter(|term| term.coefficient != Residue::ZERO).collect()
}

/// Adds `multiple * shift * other` to `row`. The multiple is not zero.
pub fn add_multiple<D: Domain>(
    domain: D,
    row: &mut Row<D::Number>,
    multiple: &D::Number,
    shift: Exponents,
    other: &[Term<D::Number>],
) -> Limited<()> {
    budget::step(60 + 6 * row.len() + 8 * other.len())?;
    let mut own = std::mem::take(row).into_iter().peekable();
    for term in other {
        budget::check()?;
        let exponents = term.exponents.times(shift);
        while let Some(greater) = own.next_if(|next| next.exponents > exponents) {
            row.push(greater);
        }
        if let Some(mut like) = own.next_if(|next| next.exponents == exponents) {
            domain.add_product(&mut like.coefficient, multiple, &term.coefficient);
            if !domain.is_zero(&like.coefficient) {
                row.push(like);
            }
        } else {
            let mut coefficient = term.coefficient.clone();
            domain.scale(&mut coefficient, multiple);
            row.push(Term { exponents, coefficient });
        }
    }
    row.extend(own);
    Ok(())
}

/// The S-polynomial of two normalised rows: the multiples of both in which the leading terms cancel.
pub fn difference<D: Domain>(domain: D, first: &Row<D::Number>, second: &Row<D::Number>) -> Limited<Row<D::Number>> {
    let lcm = first[0].exponents.lcm(second[0].exponents);
    let Cancellation { scale, multiple } = domain.cancellation(&first[0].coefficient, &second[0].coefficient)?;
    let mut row = Row::new();
    add_multiple(domain, &mut row, &scale.unwrap_or(domain.one()), lcm.over(first[0].exponents), &first[1..])?;
    add_multiple(domain, &mut row, &multiple, lcm.over(second[0].exponents), &second[1..])?;
    Ok(row)
}

/// Removes each term from `start` on that the leading monomial of a reducer divides. Returns the number by which
/// `row` had to be multiplied.
pub fn reduce<D: Domain>(
    domain: D,
    row: &mut Row<D::Number>,
    start: usize,
    reducers: &[&Row<D::Number>],
) -> Limited<D::Number> {
    let leads: Vec<Exponents> = reducers.iter().map(|reducer| reducer[0].exponents).collect();
    let mut total = domain.one();
    // The row grows far longer than a reducer, so its open terms are kept where each can be reached directly.
    let mut open: FxHashMap<Exponents, D::Number> =
        row.drain(start..).map(|term| (term.exponents, term.coefficient)).collect();
    let mut queue: BinaryHeap<Exponents> = open.keys().copied().collect();
    while let Some(exponents) = queue.pop() {
        budget::step(100 + leads.len())?;
        let Some(coefficient) = open.remove(&exponents).filter(|own| !domain.is_zero(own)) else { continue };
        let Some(index) = leads.iter().position(|lead| lead.divides(exponents)) else {
            row.push(Term { exponents, coefficient });
            continue;
        };
        let reducer = reducers[index];
        let Cancellation { scale, multiple } = domain.cancellation(&coefficient, &reducer[0].coefficient)?;
        if let Some(scale) = scale {
            domain.scale(&mut total, &scale);
            for own in row.iter_mut().map(|term| &mut term.coefficient).chain(open.values_mut()) {
                budget::step(3)?;
                domain.scale(own, &scale);
            }
        }
        let shift = exponents.over(leads[index]);
        for term in &reducer[1..] {
            budget::step(10)?;
            let product = term.exponents.times(shift);
            let sum = open.entry(product).or_insert_with(|| {
                queue.push(product);
                domain.zero()
            });
            domain.add_product(sum, &multiple, &term.coefficient);
        }
    }
    Ok(total)
}
