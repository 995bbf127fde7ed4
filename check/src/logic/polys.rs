//! Polynomials up to a constant factor, each stored once, and what is derived from them.

use crate::algebra::{Poly, Var, resultant, subresultants};
use num_bigint::Sign;
use std::collections::HashMap;
use std::rc::Rc;

/// A polynomial with coprime coefficients, of which the leading one is positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PolyId(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Derivation {
    Coefficients,
    Derivative,
    Reductum,
    Discriminant,
    Resultant(PolyId),
    Principal(PolyId),
}

struct Entry {
    poly: Rc<Poly>,
    vars: Vec<Var>,
    factors: Rc<[PolyId]>,
}

/// The polynomials so far.
#[derive(Default)]
pub struct Polys {
    entries: Vec<Entry>,
    ids: HashMap<Rc<Poly>, PolyId>,
    derived: HashMap<(PolyId, Var, Derivation), Rc<[PolyId]>>,
}

impl Polys {
    /// The multiple of `poly` that is stored. It has the opposite signs if `poly` leads with a negative term.
    pub fn intern(&mut self, poly: Poly) -> PolyId {
        let poly = if poly.leading_sign() == Sign::Minus { -poly.primitive() } else { poly.primitive() };
        let next = PolyId(self.entries.len() as u32);
        *self.ids.entry(Rc::new(poly)).or_insert_with_key(|poly| {
            self.entries.push(Entry { poly: poly.clone(), vars: poly.vars(), factors: [next].into() });
            next
        })
    }

    /// The polynomial.
    pub fn get(&self, id: PolyId) -> &Poly {
        &self.entries[id.0 as usize].poly
    }

    /// Its variables, ascending.
    pub fn vars(&self, id: PolyId) -> &[Var] {
        &self.entries[id.0 as usize].vars
    }

    /// Polynomials of which it is a product of positive powers. Unless it has been split, that is itself.
    pub fn factors(&self, id: PolyId) -> Rc<[PolyId]> {
        self.entries[id.0 as usize].factors.clone()
    }

    /// Notes that `product` is a product of positive powers of these factors.
    pub fn split(&mut self, product: Poly, factors: Vec<PolyId>) {
        let id = self.intern(product);
        self.entries[id.0 as usize].factors = factors.into();
    }

    fn derive(
        &mut self,
        id: PolyId,
        var: Var,
        kind: Derivation,
        compute: impl Fn(&Polys) -> Vec<Poly>,
    ) -> Rc<[PolyId]> {
        if let Some(known) = self.derived.get(&(id, var, kind)) {
            return known.clone();
        }
        let ids: Rc<[PolyId]> = compute(self).into_iter().map(|poly| self.intern(poly)).collect();
        self.derived.insert((id, var, kind), ids.clone());
        ids
    }

    /// The coefficients of `var`, ascending.
    pub fn coefficients(&mut self, id: PolyId, var: Var) -> Rc<[PolyId]> {
        self.derive(id, var, Derivation::Coefficients, |polys| polys.get(id).coefficients(var))
    }

    /// The degree in `var`.
    pub fn degree(&mut self, id: PolyId, var: Var) -> usize {
        self.coefficients(id, var).len() - 1
    }

    /// The leading coefficient in `var`.
    pub fn leading(&mut self, id: PolyId, var: Var) -> PolyId {
        self.coefficients(id, var)[self.degree(id, var)]
    }

    /// The derivative in `var`.
    pub fn derivative(&mut self, id: PolyId, var: Var) -> PolyId {
        self.derive(id, var, Derivation::Derivative, |polys| vec![polys.get(id).derivative(var)])[0]
    }

    /// The polynomial without its leading term in `var`.
    pub fn reductum(&mut self, id: PolyId, var: Var) -> PolyId {
        let degree = self.degree(id, var);
        let compute = |polys: &Polys| vec![Poly::from_coefficients(&polys.get(id).coefficients(var)[..degree], var)];
        self.derive(id, var, Derivation::Reductum, compute)[0]
    }

    /// The discriminant of a polynomial whose degree in `var` is at least 2.
    pub fn discriminant(&mut self, id: PolyId, var: Var) -> PolyId {
        let leading = self.leading(id, var);
        let compute = |polys: &Polys| {
            let multiple = resultant(polys.get(id), &polys.get(id).derivative(var), var);
            vec![multiple.exact_quotient(polys.get(leading)).expect("the leading coefficient divides this resultant")]
        };
        self.derive(id, var, Derivation::Discriminant, compute)[0]
    }

    /// The resultant of two polynomials of positive degree in `var`.
    pub fn resultant(&mut self, first: PolyId, second: PolyId, var: Var) -> PolyId {
        let compute = |polys: &Polys| vec![resultant(polys.get(first), polys.get(second), var)];
        self.derive(first.min(second), var, Derivation::Resultant(first.max(second)), compute)[0]
    }

    /// Their principal subresultant coefficients from index 1 up to below both degrees, but for zero polynomials.
    pub fn principal_coefficients(&mut self, first: PolyId, second: PolyId, var: Var) -> Rc<[PolyId]> {
        self.derive(first.min(second), var, Derivation::Principal(first.max(second)), |polys| {
            let chain = subresultants(polys.get(first), polys.get(second), var);
            chain.into_iter().filter(|own| own.len() > 1).filter_map(|mut own| own.pop()).collect()
        })
    }
}
