//! A formula as a function in floating point that is zero at its solutions and grows away from them.

use crate::algebra::{PolyId, Sign, Signs, Store, Var};
use crate::budget;
use crate::formula::{Constraint, Formula, Graph, Node};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A partial derivative at a point.
pub struct Slope {
    /// The place of the variable.
    pub place: usize,
    /// The derivative.
    pub value: f64,
}

struct Product {
    coefficient: f64,
    /// The places of its variables, each as often as its exponent says.
    factors: Box<[u32]>,
}

enum Gate {
    Constraint(Constraint, Box<[Product]>),
    All(Box<[usize]>),
    Any(Box<[usize]>),
}

/// The gates of a formula, parts first, with their values at the last point.
pub struct Penalty {
    gates: Vec<Gate>,
    /// For a constraint its signed violation, and for the others their penalty.
    values: Vec<f64>,
    /// How often each gate counts in the whole penalty.
    weights: Vec<f64>,
    /// Twice the work of one pass over the gates.
    work: usize,
    /// How far inside an inequality a point should be.
    pub margin: f64,
    /// Whether weak inequalities get the margin too.
    pub is_cautious: bool,
}

impl Penalty {
    /// The penalty of a formula without quantifiers or roots, as a function of these variables.
    pub fn new(graph: &Graph, formula: Formula, vars: &[Var]) -> Penalty {
        let mut occurrences = graph.occurrences(formula);
        occurrences.sort_unstable();
        let places: FxHashMap<Formula, usize> =
            occurrences.iter().enumerate().map(|(place, &part)| (part, place)).collect();
        let mut work = 0;
        let gate = |&occurrence: &Formula| match (graph.as_constraint(occurrence), graph.node(occurrence)) {
            (Some(constraint), _) => {
                let products = products(graph.store(), constraint.poly, vars);
                work += products.iter().map(|product| 6 + 3 * product.factors.len()).sum::<usize>();
                Gate::Constraint(constraint, products)
            }
            (_, Node::And(parts)) => {
                work += 3 * parts.len();
                let parts = parts.iter().map(|part| places[&part.negated_if(occurrence.is_negated())]).collect();
                if occurrence.is_negated() { Gate::Any(parts) } else { Gate::All(parts) }
            }
            _ => Gate::All([].into()),
        };
        let gates: Vec<Gate> = occurrences.iter().map(gate).collect();
        budget::spend(20 * work);
        Penalty {
            values: vec![0.0; gates.len()],
            weights: vec![0.0; gates.len()],
            work: work + 8 * gates.len(),
            gates,
            margin: 0.0,
            is_cautious: true,
        }
    }

    fn violation(&self, value: f64, signs: Signs) -> f64 {
        let margin = if self.is_cautious || !signs.contains(Sign::Zero) { self.margin } else { 0.0 };
        match signs {
            Signs::EQ => value,
            Signs::GT | Signs::GE => (value - margin).min(0.0),
            Signs::NE if value >= 0.0 => (value - margin).min(0.0),
            _ => (value + margin).max(0.0),
        }
    }

    fn cost(&self, gate: usize) -> f64 {
        if matches!(self.gates[gate], Gate::Constraint(..)) { self.values[gate].powi(2) } else { self.values[gate] }
    }

    fn cheapest(&self, parts: &[usize]) -> Option<usize> {
        parts.iter().copied().min_by(|&a, &b| self.cost(a).total_cmp(&self.cost(b)))
    }

    /// The penalty at a point.
    pub fn at(&mut self, point: &[f64]) -> f64 {
        budget::spend(30 + self.work / 2);
        for gate in 0..self.gates.len() {
            self.values[gate] = match &self.gates[gate] {
                Gate::Constraint(constraint, products) => {
                    let value = |p: &Product| {
                        p.factors.iter().fold(p.coefficient, |value, &place| value * point[place as usize])
                    };
                    self.violation(products.iter().map(value).sum(), constraint.signs)
                }
                Gate::All(parts) => parts.iter().map(|&part| self.cost(part)).sum(),
                Gate::Any(parts) => self.cheapest(parts).map_or(1.0, |part| self.cost(part)),
            };
        }
        self.cost(self.gates.len() - 1)
    }

    /// Finds how often each gate counts at the last point.
    fn weigh(&mut self) {
        self.weights.fill(0.0);
        self.weights[self.gates.len() - 1] = 1.0;
        for gate in (0..self.gates.len()).rev() {
            let weight = self.weights[gate];
            match &self.gates[gate] {
                Gate::All(parts) if weight > 0.0 => {
                    for &part in parts {
                        self.weights[part] += weight;
                    }
                }
                Gate::Any(parts) if weight > 0.0 => {
                    if let Some(part) = self.cheapest(parts) {
                        self.weights[part] += weight;
                    }
                }
                _ => {}
            }
        }
    }

    /// The gradient at the last point.
    pub fn gradient(&mut self, point: &[f64]) -> Vec<f64> {
        budget::spend(30 + self.work / 2);
        self.weigh();
        let mut gradient = vec![0.0; point.len()];
        for (gate, (&weight, &violation)) in self.gates.iter().zip(self.weights.iter().zip(&self.values)) {
            if let Gate::Constraint(_, products) = gate
                && weight * violation != 0.0
            {
                differentiate(products, point, |place, slope| gradient[place] += 2.0 * weight * violation * slope);
            }
        }
        gradient
    }

    /// The equations that count at the last point, each with its slope in each of its variables.
    pub fn equations(&mut self, point: &[f64]) -> Vec<Vec<Slope>> {
        self.weigh();
        let mut equations = Vec::new();
        for (gate, &weight) in self.gates.iter().zip(&self.weights) {
            if weight > 0.0
                && let Gate::Constraint(Constraint { signs: Signs::EQ, .. }, products) = gate
            {
                let mut slopes = BTreeMap::new();
                differentiate(products, point, |place, slope| *slopes.entry(place).or_insert(0.0) += slope);
                equations.push(slopes.into_iter().map(|(place, value)| Slope { place, value }).collect());
            }
        }
        equations
    }
}

/// The terms of a polynomial, scaled so that the largest coefficient beside a variable has the size 1.
fn products(store: &Store, poly: PolyId, vars: &[Var]) -> Box<[Product]> {
    let mut products = Vec::new();
    let mut scale: f64 = 0.0;
    for (term, enclosure) in store.poly(poly).terms().iter().zip(store.enclosures(poly)) {
        let coefficient = enclosure.middle();
        if !term.monomial.is_one() {
            scale = scale.max(coefficient.abs());
        }
        let mut factors = Vec::new();
        for power in term.monomial.powers() {
            let place = vars.partition_point(|&var| var < power.var) as u32;
            factors.extend(std::iter::repeat_n(place, power.exponent as usize));
        }
        products.push(Product { coefficient, factors: factors.into() });
    }
    for product in &mut products {
        product.coefficient /= scale;
    }
    products.into()
}

/// Reports the slope of each product in each of its factors. That is the product of the factors
/// before it and of those after it, so nothing is divided by a coordinate that may be zero.
fn differentiate(products: &[Product], point: &[f64], mut add: impl FnMut(usize, f64)) {
    let mut before = Vec::new();
    for Product { coefficient, factors } in products {
        let mut product = *coefficient;
        for &place in factors {
            before.push(product);
            product *= point[place as usize];
        }
        let mut after = 1.0;
        for (&place, before) in factors.iter().zip(before.drain(..)).rev() {
            add(place as usize, before * after);
            after *= point[place as usize];
        }
    }
}
