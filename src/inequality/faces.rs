//! The cases that are left when a system has no inner solution.
//!
//! Most faces need no search. Call a weak inequality *flat* if it is linear in the base. Suppose that
//! the surface is linear or absent, and that one point of it satisfies all flat inequalities strictly.
//! Take a solution that is inner but for flat inequalities, and but for radicals whose radicands are
//! positive by their terms. On the segment towards that point, all of these are strict at once. The
//! defined variables are continuous along it, so close to the solution the other constraints still
//! hold strictly. That is an inner solution.
//!
//! This needs the solution to lie on the surface. So each other factor of the equation is a face that is never skipped.

use super::enclosure::holds;
use super::system::{Definition, System, as_var, is_definite};
use crate::algebra::{Poly, PolyId, Real, Signs, Store, Summand, Var};
use crate::budget::Limited;
use crate::formula::{Constraint, Formula, Graph};
use crate::sorting::Arrange;

/// The flat inequalities of a system, and whether they are known to have room on its surface.
pub struct Flats {
    /// The flat inequalities, and the definitions of the constants.
    system: System,
    has_room: bool,
}

impl Flats {
    /// Sorts out the flat inequalities, which may have radicals of numbers as their coefficients.
    pub fn new(system: &System, store: &Store) -> Flats {
        let mut constants: Vec<Var> = Vec::new();
        for definition in &system.definitions {
            if definition.poly().vars().iter().all(|var| *var == definition.var || constants.contains(var)) {
                constants.push(definition.var);
            }
        }
        let is_flat = |term: &Summand| {
            let mut unknowns = term.monomial.powers().iter().filter(|power| !constants.contains(&power.var));
            let first = unknowns.next();
            first.is_none_or(|power| power.exponent == 1 && system.base.contains(&power.var))
                && unknowns.next().is_none()
        };
        let mut flats = system.clone();
        flats.definitions.retain(|definition| constants.contains(&definition.var));
        flats.inequalities.retain(|own| own.signs != Signs::NE && store.poly(own.poly).terms().iter().all(is_flat));
        Flats { system: flats, has_room: false }
    }

    /// Looks at a point of the surface that is on no border.
    pub fn visit(&mut self, store: &Store, point: &[(Var, Real)]) -> Limited<()> {
        if !self.has_room {
            self.has_room = holds(&self.system, store, point)?;
        }
        Ok(())
    }
}

/// Disjoint cases, each with one more equation, of which one has a solution if the system has, but no inner one.
/// The system's equation is the product of `surface` and `rims`.
pub fn faces(
    graph: &Graph,
    system: &System,
    surface: Option<&Poly>,
    rims: &[PolyId],
    flats: &Flats,
) -> Limited<Vec<Formula>> {
    let store = graph.store();
    let mut weak: Vec<Constraint> = system.inequalities.clone();
    weak.retain(|inequality| Signs::EQ.implies(inequality.signs));
    if flats.has_room && surface.is_none_or(|surface| surface.total_degree() == 1) {
        let mut lasting = Vec::new();
        for radical in system.definitions.iter().filter(|definition| definition.degree > 1) {
            if has_positive_radicand(system, radical)? {
                lasting.push(radical.var);
            }
        }
        let is_lasting = |own: &Constraint| {
            own.signs == Signs::GE && as_var(store.poly(own.poly)).is_some_and(|var| lasting.contains(&var))
        };
        weak.retain(|own| !flats.system.inequalities.contains(own) && !is_lasting(own));
    }
    // Once the base is off its bounds, most other faces are plainly empty.
    weak.arrange_by_key(|inequality| !system.is_in_base(store.poly(inequality.poly)));
    let mut conditions: Vec<Formula> = weak.iter().map(|own| graph.constrain(own.poly, Signs::EQ)).collect();
    conditions.extend(rims.iter().map(|&rim| graph.constrain(rim, Signs::EQ)));
    conditions.extend(system.zero_leads(graph));
    if let Some(surface) = surface {
        let is_level = |var: Var| graph.compare(surface.derivative(var), Signs::EQ);
        conditions.push(graph.and(surface.vars().into_iter().map(is_level)));
    }
    Ok(system.cases(graph, conditions))
}

/// Whether the radicand is positive wherever the signed variables are.
fn has_positive_radicand(system: &System, radical: &Definition) -> Limited<bool> {
    let cleared = Definition::of(&system.cleared(&radical.poly())?, radical.var);
    Ok(cleared.is_some_and(|Definition { lead, rest, .. }| {
        is_definite(&lead, &system.nonnegative)
            && is_definite(&rest, &system.nonnegative)
            && lead.leading_sign() != rest.leading_sign()
    }))
}
