//! A model: values for symbols, and tables for functions.

use super::{Features, Function, Names, Op, Sort, Term};
use crate::algebra::{Integer, Poly, Rational, Real, Sign, Signs, Var};
use crate::budget::{self, Limited, Stop};
use rustc_hash::FxHashMap;

/// A function's value at one point. A truth value is 1 or 0.
#[derive(Clone)]
pub struct Row {
    /// The point.
    pub arguments: Vec<Real>,
    /// The value.
    pub value: Real,
}

/// A function that is constant but at finitely many points.
#[derive(Clone)]
pub struct Table {
    rows: Vec<Row>,
    /// The places of the rows whose arguments are all known to be rational.
    rational: FxHashMap<Vec<Rational>, usize>,
    /// The places of the others.
    irrational: Vec<usize>,
    /// The value elsewhere.
    pub otherwise: Real,
}

impl Default for Table {
    fn default() -> Table {
        Table { rows: Vec::new(), rational: FxHashMap::default(), irrational: Vec::new(), otherwise: 0.into() }
    }
}

fn rationals(point: &[Real]) -> Option<Vec<Rational>> {
    point.iter().map(|number| number.rational().cloned()).collect()
}

impl Table {
    /// The rows, as they were added.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// Adds a row for a new point.
    pub fn push(&mut self, row: Row) {
        match rationals(&row.arguments) {
            Some(key) => drop(self.rational.insert(key, self.rows.len())),
            None => self.irrational.push(self.rows.len()),
        }
        self.rows.push(row);
    }

    /// The place of the row for a point.
    pub fn find(&self, point: &[Real]) -> Limited<Option<usize>> {
        budget::step(100)?;
        let candidates: Vec<usize> = match rationals(point) {
            Some(key) => self.rational.get(&key).into_iter().chain(&self.irrational).copied().collect(),
            None => (0..self.rows.len()).collect(),
        };
        // A function of another theory may be used with several numbers of arguments.
        'rows: for place in candidates.into_iter().filter(|&place| self.rows[place].arguments.len() == point.len()) {
            for (listed, asked) in self.rows[place].arguments.iter().zip(point) {
                if listed.compare(asked)?.is_ne() {
                    continue 'rows;
                }
            }
            return Ok(Some(place));
        }
        Ok(None)
    }

    fn is_zero(&self) -> bool {
        let mut values = self.rows.iter().map(|row| &row.value).chain([&self.otherwise]);
        values.all(|value| value.rational().is_some_and(Rational::is_zero))
    }

    /// The function at some terms, as nested `ite`.
    fn at(&self, args: &[Term], result: Sort) -> Limited<Term> {
        let mut lookup = Term::constant(&self.otherwise, result)?;
        for row in self.rows.iter().filter(|row| !row.value.is_identical(&self.otherwise)) {
            let is_listed = |(arg, listed): (&Term, &Real)| Ok(arg.equals(&Term::constant(listed, arg.sort())?));
            let is_here = args.iter().zip(&row.arguments).map(is_listed).collect::<Limited<Vec<Term>>>()?;
            lookup = Term::all(is_here).select(Term::constant(&row.value, result)?, lookup);
        }
        // Where an argument has a root that does not exist, the application has no value either.
        for arg in args.iter().filter(|arg| arg.sort() != Sort::Bool && arg.has(Features::ROOT)) {
            lookup = match result {
                Sort::Bool => Term::all([lookup, arg.equals(arg)]),
                _ => Term::new(Op::Add, [lookup, Term::new(Op::Mul, [Term::number(0), arg.clone()])]),
            };
        }
        Ok(lookup)
    }
}

/// What is not listed here is 0 or false.
#[derive(Clone, Default)]
pub struct Interpretation {
    /// By the id of the symbol. A Boolean is true if its value is positive.
    pub values: FxHashMap<u64, Real>,
    /// The functions.
    pub tables: FxHashMap<Function, Table>,
    /// How many elements each declared sort has, if more than one. They are 0, 1, 2 and so on.
    pub universes: FxHashMap<Sort, usize>,
}

impl Interpretation {
    /// The value of a symbol.
    pub fn value(&self, symbol: &Term) -> Real {
        self.values.get(&symbol.id()).cloned().unwrap_or_else(|| 0.into())
    }

    /// Gives a table to each function that completes an operator in the terms. The check of a
    /// quantifier reads such a function as 0, and the printed model must say so.
    pub fn complete(&mut self, terms: &[Term]) {
        let completion = |part: &Term| match part.op() {
            Op::Apply(function @ (Function::RemainderByZero | Function::PowerOfNegative(_))) => Some(function.clone()),
            _ => part.completion(),
        };
        for function in Term::parts(terms, |_| true).into_iter().filter_map(completion) {
            self.tables.entry(function).or_default();
        }
    }

    /// How many elements a declared sort has.
    pub fn universe(&self, sort: Sort) -> usize {
        self.universes.get(&sort).copied().unwrap_or(1)
    }

    /// A term about numbers alone that has the value of `term` in this model.
    ///
    /// Unless it has integers, it may still divide by zero or take an even root of a negative
    /// number, which must then be read as 0.
    pub fn applied_to(&self, term: &Term) -> Limited<Term> {
        let symbols = term.free_symbols();
        let constant = |symbol: &Term| Term::constant(&self.value(symbol), symbol.sort());
        let closed = term.substitute(&symbols, &symbols.iter().map(constant).collect::<Limited<Vec<Term>>>()?)?;
        let has_integers = closed.has(Features::INTEGER);
        if closed.is_polynomial() && !closed.has(Features::THEORIES) {
            return Ok(closed);
        }
        let zero = Table::default();
        let table = |function: &Function| self.tables.get(function).unwrap_or(&zero);
        closed.rewrite(|part, args| {
            match part.op() {
                Op::Apply(Function::Power | Function::Foreign(..)) => return Err(Stop::GaveUp),
                Op::Apply(function) => return table(function).at(&args, function.result()),
                Op::Exists => return self.over_universes(&part.with_args(args)),
                _ => {}
            }
            let Some(function) = part.completion() else { return Ok(part.with_args(args)) };
            let is_undefined = match &args[..] {
                [_, divisor] => divisor.has_sign(Signs::EQ),
                _ => args[0].has_sign(Signs::LT),
            };
            if table(&function).is_zero() && !has_integers {
                return Ok(part.with_args(args));
            }
            Ok(is_undefined.select(table(&function).at(&args[..1], function.result())?, part.with_args(args)))
        })
    }

    /// A quantifier whose variables of declared sorts have become reals that range over the elements.
    fn over_universes(&self, quantifier: &Term) -> Limited<Term> {
        let mut symbols = Vec::new();
        let mut parts = Vec::new();
        for symbol in quantifier.bound_symbols() {
            match symbol.sort() {
                Sort::Foreign => return Err(Stop::GaveUp),
                sort @ Sort::Declared(_) => {
                    let real = Term::symbol("element", Sort::Real);
                    let elements = 0..self.universe(sort) as i64;
                    parts.push(Term::any(elements.map(|element| real.equals(&Term::number(element)))));
                    symbols.push(real);
                }
                _ => symbols.push(symbol.clone()),
            }
        }
        if parts.is_empty() {
            return Ok(quantifier.clone());
        }
        parts.push(quantifier.body().substitute(quantifier.bound_symbols(), &symbols)?);
        symbols.push(Term::all(parts));
        Ok(Term::new(Op::Exists, symbols))
    }
}

impl Term {
    /// The unknown function that gives this term its value where its operator has none.
    pub fn completion(&self) -> Option<Function> {
        let may_be_zero = |divisor: &Term| divisor.as_number().is_none_or(Rational::is_zero);
        match (self.op(), self.args()) {
            (Op::Div, [_, divisor]) if may_be_zero(divisor) => Some(Function::DivisionByZero),
            (Op::Quotient, [_, divisor]) if may_be_zero(divisor) => Some(Function::QuotientByZero),
            (Op::Radical(degree), _) if degree.is_multiple_of(2) => Some(Function::root_of_negative(*degree)),
            _ => None,
        }
    }

    /// The term for a value of a sort.
    pub fn constant(value: &Real, sort: Sort) -> Limited<Term> {
        if sort == Sort::Bool {
            return Ok(Term::truth(value.sign()? == Sign::Positive));
        }
        let (minimal, index) = value.minimal_form()?;
        if let [constant, leading] = minimal.coefficients() {
            return Ok(Term::number(Rational::new(&-constant, leading)));
        }
        let symbol = Term::symbol("x", Sort::Real);
        let names = Names::from_iter([(Var(0), symbol.clone())]);
        let poly = names.polynomial(&Poly::from_univariate(&minimal, Var(0)), &Integer::ONE);
        Ok(Term::new(Op::Root(index as u32 + 1), [symbol, poly]))
    }
}
