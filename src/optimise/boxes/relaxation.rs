//! The linear relaxation over a box: a column for each product, held in McCormick's envelope.

use super::lp::{Bound, Lp, Row};
use crate::algebra::{Interval, Monomial, PolyId, Power, Sign, Store, Var};
use crate::formula::Constraint;
use rustc_hash::FxHashMap;

/// Where a square gets tangents, as parts of its side.
const TANGENTS: [f64; 3] = [0.0, 0.5, 1.0];
const ONE: Interval = Interval::exactly(1.0);

/// A column that is the product of two earlier ones.
struct Product {
    factors: [usize; 2],
    monomial: Monomial,
}

/// The columns for some polynomials: first the variables, then the products.
pub struct Relaxation<'g> {
    store: &'g Store,
    vars: &'g [Var],
    products: Vec<Product>,
    columns: FxHashMap<Monomial, usize>,
}

impl<'g> Relaxation<'g> {
    /// The relaxation of polynomials in these ascending variables.
    pub fn new(store: &'g Store, vars: &'g [Var], polys: &[PolyId]) -> Relaxation<'g> {
        let columns = vars.iter().enumerate().map(|(column, &var)| (Monomial::power(var, 1), column)).collect();
        let mut relaxation = Relaxation { store, vars, products: Vec::new(), columns };
        for summand in
            polys.iter().flat_map(|&poly| store.poly(poly).terms()).filter(|summand| !summand.monomial.is_one())
        {
            relaxation.column(&summand.monomial);
        }
        relaxation
    }

    fn column(&mut self, monomial: &Monomial) -> usize {
        if let Some(&known) = self.columns.get(monomial) {
            return known;
        }
        let first = match *monomial.powers() {
            [Power { var, exponent }] => Monomial::power(var, exponent / 2),
            _ => Monomial::from_descending(monomial.powers()[..1].iter().copied()),
        };
        let factors = [self.column(&first), self.column(&monomial.divided_by(&first))];
        self.products.push(Product { factors, monomial: monomial.clone() });
        self.columns.insert(monomial.clone(), self.columns.len());
        self.columns.len() - 1
    }

    /// How many columns there are.
    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// The column of a variable.
    pub fn place(&self, var: Var) -> usize {
        self.vars.partition_point(|&other| other < var)
    }

    /// The products.
    pub fn monomials(&self) -> impl Iterator<Item = &Monomial> {
        self.products.iter().map(|product| &product.monomial)
    }

    /// A constraint over the columns, with its constant moved into the range.
    pub fn row(&self, Constraint { poly, signs }: Constraint) -> Row {
        let end = |sign: Sign, infinity: f64| if signs.contains(sign) { infinity } else { 0.0 };
        let mut range =
            Interval { lower: end(Sign::Negative, f64::NEG_INFINITY), upper: end(Sign::Positive, f64::INFINITY) };
        let mut entries = Vec::new();
        for (summand, &coefficient) in self.store.poly(poly).terms().iter().zip(self.store.enclosures(poly)) {
            match self.columns.get(&summand.monomial) {
                Some(&column) => entries.push((column, coefficient)),
                None => range = range - coefficient,
            }
        }
        Row { entries, range }
    }

    /// The sides of all columns, from those of the variables.
    pub fn sides(&self, sides: &[Interval]) -> Vec<Interval> {
        let enclose =
            |monomial: &Monomial| monomial.enclose(ONE, |power| sides[self.place(power.var)].tight_pow(power.exponent));
        sides.iter().copied().chain(self.monomials().map(enclose)).collect()
    }

    /// The programme for some constraints, which are its first rows; `None` if they plainly fail in the box.
    pub fn programme(&self, constraints: &[Constraint], sides: &[Interval]) -> Option<Lp> {
        let sides = self.sides(sides);
        let mut rows: Vec<Row> = constraints.iter().map(|&constraint| self.row(constraint)).collect();
        for (column, &Product { factors: [left, right], .. }) in (self.vars.len()..).zip(&self.products) {
            // The product of `left - a` and `right - b` has a known sign.
            let mut add = |a: f64, b: f64, sign: Sign| {
                let [a, b] = [a, b].map(Interval::exactly);
                let range = match sign {
                    Sign::Negative => Interval { upper: (-(a * b)).upper, ..Interval::ALL },
                    _ => Interval { lower: (-(a * b)).lower, ..Interval::ALL },
                };
                rows.push(Row { entries: vec![(column, ONE), (left, -b), (right, -a)], range });
            };
            let [a, b] = [sides[left], sides[right]];
            add(a.lower, b.upper, Sign::Negative);
            if left == right {
                for point in TANGENTS.map(|part| a.lower + part * (a.upper - a.lower)) {
                    add(point, point, Sign::Positive);
                }
            } else {
                add(a.upper, b.lower, Sign::Negative);
                add(a.lower, b.lower, Sign::Positive);
                add(a.upper, b.upper, Sign::Positive);
            }
        }
        Lp::new(sides, rows)
    }

    /// For each variable, how much the bound would rise if the products with it were exact at the point.
    pub fn blame(&self, constraints: &[Constraint], bound: &Bound, point: &[f64]) -> Vec<f64> {
        let mut weights = vec![0.0; self.width()];
        for (&constraint, multiplier) in constraints.iter().zip(&bound.multipliers) {
            for (column, factor) in self.row(constraint).entries {
                weights[column] += (multiplier * factor.middle()).abs();
            }
        }
        let mut blame = vec![0.0; self.vars.len()];
        for (column, monomial) in (self.vars.len()..).zip(self.monomials()) {
            let exact: f64 = monomial
                .powers()
                .iter()
                .map(|power| point[self.place(power.var)].powi(power.exponent as i32))
                .product();
            for power in monomial.powers() {
                blame[self.place(power.var)] += weights[column] * (exact - point[column]).abs();
            }
        }
        blame
    }
}
