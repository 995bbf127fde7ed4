//! The polynomials modulo an ideal and a prime, as a vector space in which the powers of one element are followed.

use super::exponents::{Exponents, MAX_DEGREE};
use super::row::{Domain, Row, Term, image};
use crate::algebra::{Field, Integer, Residue};
use crate::budget::{self, Limited, Stop};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The most standard monomials. Each prime costs the cube of their number.
const MAX_DIMENSION: usize = 2000;

/// A coefficient for each standard monomial, or for each power of an element.
pub type Vector = Vec<Residue>;

/// Whether only finitely many monomials are multiples of no leading one.
pub fn is_finite<C>(rows: &[Row<C>], var_count: usize) -> bool {
    (0..var_count).all(|var| rows.iter().any(|row| row[0].exponents.of(var) == row[0].exponents.degree()))
}

/// The standard monomials, which are multiples of no leading one, from 1 on. They span the quotient.
pub fn staircase<C>(rows: &[Row<C>], var_count: usize) -> Limited<Vec<Exponents>> {
    let mut monomials = vec![Exponents::ONE];
    for var in 0..var_count {
        let mut next = 0;
        while let Some(&monomial) = monomials.get(next) {
            budget::step(10 + 2 * rows.len())?;
            if monomial.degree() == MAX_DEGREE || monomials.len() > MAX_DIMENSION {
                return Err(Stop::TooLarge);
            }
            let product = monomial.times(Exponents::power(var, 1));
            if !rows.iter().any(|row| row[0].exponents.divides(product)) {
                monomials.push(product);
            }
            next += 1;
        }
    }
    Ok(monomials)
}

/// The quotient by a basis, modulo a prime.
pub struct Quotient<'a> {
    /// The residues.
    pub field: Field,
    staircase: &'a [Exponents],
    places: FxHashMap<Exponents, usize>,
    rows: FxHashMap<Exponents, &'a Row<Integer>>,
    /// The vectors of the monomials outside the staircase that were needed so far.
    known: FxHashMap<Exponents, Rc<Vector>>,
}

impl<'a> Quotient<'a> {
    /// `None` if the prime divides a leading coefficient.
    pub fn new(field: Field, rows: &'a [Row<Integer>], staircase: &'a [Exponents]) -> Option<Quotient<'a>> {
        if rows.iter().any(|row| field.integer(&row[0].coefficient) == Residue::ZERO) {
            return None;
        }
        budget::spend(30 * (rows.len() + staircase.len()));
        Some(Quotient {
            field,
            staircase,
            places: staircase.iter().copied().zip(0..).collect(),
            rows: rows.iter().map(|row| (row[0].exponents, row)).collect(),
            known: FxHashMap::default(),
        })
    }

    fn zero(&self) -> Vector {
        vec![Residue::ZERO; self.staircase.len()]
    }

    /// The vector of a variable.
    pub fn var(&mut self, var: usize) -> Limited<Vector> {
        let mut vector = self.zero();
        self.add_monomial(&mut vector, self.field.one(), Exponents::power(var, 1))?;
        Ok(vector)
    }

    fn add_monomial(&mut self, sum: &mut Vector, factor: Residue, monomial: Exponents) -> Limited<()> {
        budget::step(20)?;
        if let Some(&place) = self.places.get(&monomial) {
            sum[place] = self.field.add(sum[place], factor);
            return Ok(());
        }
        let vector = self.outside(monomial)?;
        add_scaled(self.field, sum, factor, &vector)
    }

    /// Adds the product of a vector and a term.
    fn add_product(&mut self, sum: &mut Vector, vector: &Vector, term: &Term<Residue>) -> Limited<()> {
        for (&own, monomial) in vector.iter().zip(self.staircase) {
            if own != Residue::ZERO {
                self.add_monomial(sum, self.field.mul(own, term.coefficient), monomial.times(term.exponents))?;
            }
        }
        Ok(())
    }

    /// The vector of a monomial that is not standard. It needs only those of smaller monomials.
    fn outside(&mut self, monomial: Exponents) -> Limited<Rc<Vector>> {
        if let Some(known) = self.known.get(&monomial) {
            return Ok(known.clone());
        }
        let mut vector = self.zero();
        if let Some(exact) = self.rows.get(&monomial) {
            let mut row = image(exact, self.field);
            self.field.normalise(&mut row)?;
            for term in &row[1..] {
                let factor = self.field.sub(Residue::ZERO, term.coefficient);
                budget::deep(|| self.add_monomial(&mut vector, factor, term.exponents))?;
            }
        } else {
            // It is a proper multiple of a leading monomial, so it is a variable times another that is not standard.
            let mut vars = (0..super::MAX_VARS).rev().map(|var| Exponents::power(var, 1));
            let var = vars.find(|var| var.divides(monomial) && !self.places.contains_key(&monomial.over(*var)));
            let var = var.ok_or_else(|| Stop::impossible("a monomial is neither standard nor reducible"))?;
            let smaller = budget::deep(|| self.outside(monomial.over(var)))?;
            let term = Term { exponents: var, coefficient: self.field.one() };
            budget::deep(|| self.add_product(&mut vector, &smaller, &term))?;
        }
        let vector = Rc::new(vector);
        self.known.insert(monomial, vector.clone());
        Ok(vector)
    }

    /// The powers of a linear form, up to the first that depends on those before it.
    pub fn powers(&mut self, form: &Row<Integer>) -> Limited<Powers> {
        let field = self.field;
        let form = image(form, field);
        let mut powers = Powers { field, pivots: Vec::new(), minimal: Vec::new() };
        let mut power = self.zero();
        power[0] = field.one();
        loop {
            let mut rest = power.clone();
            let mut combination = powers.eliminate(&mut rest)?;
            combination.push(field.one());
            let Some(column) = rest.iter().position(|&entry| entry != Residue::ZERO) else {
                powers.minimal = combination;
                return Ok(powers);
            };
            let scale = field.sub(Residue::ZERO, field.invert(rest[column]));
            powers.pivots.push(Pivot { column, scale, vector: rest, combination });
            let mut next = self.zero();
            for term in &form {
                self.add_product(&mut next, &power, term)?;
            }
            power = next;
        }
    }
}

/// A vector that is zero before its column, and in the columns of earlier pivots.
struct Pivot {
    column: usize,
    /// Minus the inverse of its entry there.
    scale: Residue,
    vector: Vector,
    /// The same as a polynomial in the element.
    combination: Vector,
}

/// The span of the powers of an element. Polynomials in that element have ascending coefficients.
pub struct Powers {
    field: Field,
    pivots: Vec<Pivot>,
    /// Its monic minimal polynomial.
    pub minimal: Vector,
}

impl Powers {
    /// The degree of the minimal polynomial.
    pub fn degree(&self) -> usize {
        self.pivots.len()
    }

    /// Clears the columns of the pivots, and returns the polynomial that it has added.
    fn eliminate(&self, vector: &mut Vector) -> Limited<Vector> {
        let mut added = vec![Residue::ZERO; self.degree()];
        for pivot in &self.pivots {
            let factor = self.field.mul(vector[pivot.column], pivot.scale);
            add_scaled(self.field, &mut vector[pivot.column..], factor, &pivot.vector[pivot.column..])?;
            add_scaled(self.field, &mut added, factor, &pivot.combination)?;
        }
        Ok(added)
    }

    /// A vector as a polynomial in the element, if it is one.
    pub fn express(&self, mut vector: Vector) -> Limited<Option<Vector>> {
        let added = self.eliminate(&mut vector)?;
        if vector.iter().any(|&entry| entry != Residue::ZERO) {
            return Ok(None);
        }
        Ok(Some(added.into_iter().map(|entry| self.field.sub(Residue::ZERO, entry)).collect()))
    }

    fn derivative(&self) -> Vector {
        let terms = self.minimal.iter().zip(0..).skip(1);
        terms.map(|(&coefficient, exponent)| self.field.mul(coefficient, self.field.word(exponent))).collect()
    }

    /// The product of a polynomial and the derivative of the minimal one, modulo the minimal one.
    pub fn times_derivative(&self, poly: &Vector) -> Limited<Vector> {
        let derivative = self.derivative();
        let mut product = vec![Residue::ZERO; 2 * self.degree()];
        for (shift, &coefficient) in poly.iter().enumerate() {
            add_scaled(self.field, &mut product[shift..], coefficient, &derivative)?;
        }
        remainder(self.field, product, &self.minimal)
    }

    /// Whether the minimal polynomial has no multiple root.
    pub fn is_squarefree(&self) -> Limited<bool> {
        let mut high = self.minimal.clone();
        let mut low = self.derivative();
        while !low.is_empty() {
            let mut rest = remainder(self.field, high, &low)?;
            while rest.last() == Some(&Residue::ZERO) {
                rest.pop();
            }
            high = std::mem::replace(&mut low, rest);
        }
        Ok(high.len() == 1)
    }
}

/// The remainder by a polynomial whose last coefficient is not zero. Its own last ones may be.
fn remainder(field: Field, mut poly: Vector, divisor: &Vector) -> Limited<Vector> {
    let degree = divisor.len() - 1;
    let scale = field.sub(Residue::ZERO, field.invert(divisor[degree]));
    while poly.len() > degree
        && let Some(top) = poly.pop()
    {
        let start = poly.len() - degree;
        add_scaled(field, &mut poly[start..], field.mul(top, scale), divisor)?;
    }
    Ok(poly)
}

/// Adds a multiple of a vector, as far as both reach.
fn add_scaled(field: Field, sum: &mut [Residue], factor: Residue, vector: &[Residue]) -> Limited<()> {
    if factor == Residue::ZERO {
        return budget::step(3);
    }
    for (target, &entry) in sum.iter_mut().zip(vector) {
        *target = field.add(*target, field.mul(factor, entry));
    }
    budget::step(10 + 2 * vector.len())
}
