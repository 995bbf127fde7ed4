//! Fixing a variable without loss of generality, where shifting, scaling or turning the bound
//! variables leaves a formula as it is (Iwane and Anai, 2017).
//!
//! Such a motion is the flow of a linear vector field D. Take a conjunction in which D maps each
//! polynomial p to a linear combination of p and the conjunction's equations. Along the flow, the
//! equations obey a linear differential equation, so they stay zero; then p' = cp, so p keeps its sign.

use crate::algebra::{Integer, Monomial, Poly, PolyId, Signs, Var};
use crate::budget::{self, Limited};
use crate::formula::{Atom, Formula, Graph, Node};
use crate::sorting::Arrange;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// The most variables that may move, since there is a turn for each pair.
const VAR_LIMIT: usize = 30;

/// The velocity of each variable that moves.
type Field = BTreeMap<Var, Poly>;

/// A variable, and values of which it can always be given one.
pub struct Position {
    /// The variable.
    pub var: Var,
    /// The values.
    pub values: &'static [i64],
}

impl Position {
    /// That the variable has one of the values.
    pub fn condition(&self, graph: &Graph) -> Formula {
        let is_at = |&value: &i64| graph.compare(&Poly::var(self.var) - &Poly::constant(value), Signs::EQ);
        graph.or(self.values.iter().map(is_at))
    }
}

/// The polynomials of a conjunction's own constraints, and those of its equations.
struct Conjunction {
    polys: Vec<PolyId>,
    equations: Vec<PolyId>,
}

/// A position for one of `vars` such that, if any values of them satisfy `body`, some in that position do.
pub fn normal_position(graph: &Graph, vars: &[Var], body: Formula) -> Limited<Option<Position>> {
    Ok(normal_positions(graph, vars, body)?.pop())
}

/// Several such positions, of which any one will do. The variable that is used most comes last.
pub fn normal_positions(graph: &Graph, vars: &[Var], body: Formula) -> Limited<Vec<Position>> {
    let blocks = moving_blocks(graph, vars, body);
    let moving = blocks.concat();
    if vars.len() < 2 || moving.len() > VAR_LIMIT {
        return Ok(Vec::new());
    }
    let Some(conjunctions) = conjunctions(graph, body)? else { return Ok(Vec::new()) };
    let polys = graph.polys(body);
    let by_use = |mut candidates: Vec<Var>, values| -> Vec<Position> {
        candidates.retain(|var| vars.contains(var));
        candidates.arrange_by_key(|&var| polys.iter().map(|&poly| graph.store().degree(poly, var)).sum::<u32>());
        candidates.dedup();
        candidates.into_iter().map(|var| Position { var, values }).collect()
    };
    let moved = |fields: Vec<Field>| fields.into_iter().flat_map(Field::into_keys).collect();

    // A shift moves a variable through every value.
    let shifts = moving.iter().map(|&var| [(var, Poly::constant(1))].into()).collect();
    let positions = by_use(moved(symmetries(graph, &conjunctions, shifts)?), &[0]);
    if !positions.is_empty() {
        return Ok(positions);
    }
    // Under a skew-symmetric field, each velocity is a sum of sine waves, so at some time it is zero.
    let pairs = blocks.iter().flat_map(|block| block.iter().flat_map(move |&x| block.iter().map(move |&y| (x, y))));
    let turns = pairs.filter(|(x, y)| x < y).map(|(x, y)| [(x, -&Poly::var(y)), (y, Poly::var(x))].into()).collect();
    let velocities = symmetries(graph, &conjunctions, turns)?.into_iter().flat_map(Field::into_values);
    let lone_vars = velocities.map(|velocity| velocity.vars()).filter(|vars| vars.len() == 1).flatten().collect();
    let positions = by_use(lone_vars, &[0]);
    if !positions.is_empty() {
        return Ok(positions);
    }
    // A scaling moves a variable through every value of its sign.
    let scalings = moving.iter().map(|&var| [(var, Poly::var(var))].into()).collect();
    Ok(by_use(moved(symmetries(graph, &conjunctions, scalings)?), &[1, -1, 0]))
}

/// The real variables that may move, grouped by the quantifiers that bind them. Only variables of
/// one group may be mixed, so that each quantifier still ranges over all values.
fn moving_blocks(graph: &Graph, vars: &[Var], body: Formula) -> Vec<Vec<Var>> {
    let mut binders: BTreeMap<Var, Vec<Formula>> = vars.iter().map(|&var| (var, Vec::new())).collect();
    for occurrence in graph.occurrences(body) {
        if let Node::Exists(bound, _) = graph.node(occurrence) {
            for &var in bound.iter().filter(|&&var| !graph.mentions(body, var)) {
                binders.entry(var).or_default().push(occurrence);
            }
        }
    }
    let mut blocks = BTreeMap::<Vec<Formula>, Vec<Var>>::new();
    for (var, binders) in binders.into_iter().filter(|&(var, _)| !graph.is_bool(var)) {
        blocks.entry(binders).or_default().push(var);
    }
    blocks.into_values().collect()
}

/// All conjunctions of the formula, the outermost first; `None` if it has a root.
fn conjunctions(graph: &Graph, body: Formula) -> Limited<Option<Vec<Conjunction>>> {
    let mut found = Vec::new();
    let mut pending = vec![body];
    let mut seen = FxHashSet::default();
    while let Some(formula) = pending.pop() {
        let mut conjunction = Conjunction { polys: Vec::new(), equations: Vec::new() };
        for part in graph.conjuncts(formula) {
            budget::step(30)?;
            let inner = match graph.node(part) {
                Node::Atom(Atom::Root(_)) => return Ok(None),
                Node::Atom(atom) => {
                    conjunction.polys.push(atom.poly());
                    if graph.is_equation(part) {
                        conjunction.equations.push(atom.poly());
                    }
                    continue;
                }
                Node::And(_) => part.positive(),
                Node::Exists(_, inner) => *inner,
            };
            if seen.insert(inner) {
                pending.push(inner);
            }
        }
        found.push(conjunction);
    }
    Ok(Some(found))
}

/// A basis of the combinations of `fields` that keep the truth of each conjunction.
fn symmetries(graph: &Graph, conjunctions: &[Conjunction], mut fields: Vec<Field>) -> Limited<Vec<Field>> {
    let store = graph.store();
    for (poly, equations) in conjunctions.iter().flat_map(|c| c.polys.iter().map(move |&poly| (poly, &c.equations))) {
        let (moving, resting): (Vec<Field>, Vec<Field>) =
            fields.into_iter().partition(|field| store.vars(poly).any(|var| field.contains_key(&var)));
        fields = resting;
        budget::step(20 * fields.len())?;
        if moving.is_empty() {
            continue;
        }
        let mut echelon = Echelon::default();
        // The outermost equations hold wherever an inner conjunction matters.
        for &harmless in conjunctions[0].equations.iter().chain(equations).chain([&poly]) {
            echelon.add(store.poly(harmless).clone(), Field::new())?;
        }
        for field in moving {
            let mut image = Poly::ZERO;
            for (&var, velocity) in field.iter().filter(|&(&var, _)| store.degree(poly, var) > 0) {
                image = &image + &store.poly(poly).derivative(var).mul(velocity)?;
            }
            if let Some(symmetry) = echelon.add(image, field)? {
                fields.push(symmetry);
            }
        }
    }
    Ok(fields)
}

/// Gaussian elimination on the images of fields, by their leading monomials.
#[derive(Default)]
struct Echelon(FxHashMap<Monomial, (Poly, Field)>);

impl Echelon {
    /// The combination of this field with earlier ones whose image is zero, if there is one.
    fn add(&mut self, mut image: Poly, mut field: Field) -> Limited<Option<Field>> {
        while let Some(top) = image.terms().first().cloned() {
            budget::step(200 + 100 * field.len())?;
            let Some((other_image, other_field)) = self.0.get(&top.monomial) else {
                self.0.insert(top.monomial, (image, field));
                return Ok(None);
            };
            let keep = &other_image.terms()[0].coefficient;
            image = &image.scaled(keep) - &other_image.scaled(&top.coefficient);
            for velocity in field.values_mut() {
                *velocity = velocity.scaled(keep);
            }
            for (&var, other) in other_field {
                let velocity = field.entry(var).or_default();
                *velocity = &*velocity - &other.scaled(&top.coefficient);
            }
            field.retain(|_, velocity| !velocity.is_zero());
            let common = field.values().chain([&image]).fold(Integer::ZERO, |common, poly| common.gcd(&poly.content()));
            for poly in field.values_mut().chain([&mut image]).filter(|poly| !poly.is_zero()) {
                *poly = std::mem::take(poly).divided_by(&common);
            }
        }
        Ok(Some(field))
    }
}
