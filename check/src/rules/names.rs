//! The lines of a proof that give names to variables, polynomials, formulas and trees.

use super::tree::Tree;
use crate::algebra::{Fraction, Poly, Power, Signs, Var};
use crate::fault::{Checked, Fault, require};
use crate::logic::{Formula, Graph, Head, Meaning, PolyId};
use crate::script::Script;
use crate::text::Sexp;
use num_bigint::BigInt;
use num_traits::Signed;
use std::rc::Rc;

/// The most digits of an integer.
const DIGIT_LIMIT: usize = 1_000_000;

/// Things that are named by one letter and the numbers from 0, in order.
pub struct Table<T, const LETTER: char>(Vec<T>);

impl<T, const LETTER: char> Default for Table<T, LETTER> {
    fn default() -> Self {
        Table(Vec::new())
    }
}

impl<T, const LETTER: char> Table<T, LETTER> {
    fn number(word: &str) -> Option<usize> {
        word.strip_prefix(LETTER)?.parse().ok()
    }

    fn find(&self, word: &str) -> Option<&T> {
        self.0.get(Self::number(word)?)
    }

    pub fn get(&self, name: &Sexp<'_>) -> Checked<&T> {
        let found = name.word().and_then(|word| self.find(word));
        found.ok_or_else(|| name.instead_of(&format!("an earlier name that starts with {LETTER}")))
    }

    pub fn add(&mut self, name: &Sexp<'_>, item: T) -> Checked<()> {
        if name.word().and_then(Self::number) != Some(self.0.len()) {
            return Err(name.instead_of(&format!("the name {LETTER}{}", self.0.len())));
        }
        self.0.push(item);
        Ok(())
    }

    pub fn last(&self) -> Option<&T> {
        self.0.last()
    }
}

/// A polynomial as the proof wrote it, and its stored multiple.
pub struct Written {
    pub poly: Poly,
    pub id: PolyId,
}

/// All names so far.
#[derive(Default)]
pub struct Names {
    pub vars: Table<Var, 'v'>,
    pub polys: Table<Written, 'p'>,
    pub formulas: Table<Formula, 'f'>,
    pub trees: Table<Rc<Tree>, 't'>,
    pub clauses: Table<Vec<Formula>, 'c'>,
}

/// An integer, perhaps with a minus sign in front.
pub fn integer(item: &Sexp<'_>) -> Checked<BigInt> {
    require(item.word().is_none_or(|word| word.len() <= DIGIT_LIMIT), "a number is past the limit of 1000000 digits")?;
    item.number()
}

/// A positive integer.
pub fn denominator(item: &Sexp<'_>) -> Checked<BigInt> {
    let value = integer(item)?;
    require(value.is_positive(), "a denominator is not positive")?;
    Ok(value)
}

impl Names {
    /// `f3`, or its negation `-f3`.
    pub fn literal(&self, item: &Sexp<'_>) -> Checked<Formula> {
        let negated = item.word().and_then(|word| self.formulas.find(word.strip_prefix('-')?));
        negated.map_or_else(|| self.formulas.get(item).copied(), |&formula| Ok(!formula))
    }

    pub fn literals(&self, items: &[Sexp<'_>]) -> Checked<Vec<Formula>> {
        items.iter().map(|item| self.literal(item)).collect()
    }

    /// `(POLYNOMIAL DENOMINATOR)`.
    pub fn fraction(&self, item: &Sexp<'_>) -> Checked<Fraction> {
        match item.list()? {
            [poly, below] => Ok(Fraction::new(self.polys.get(poly)?.poly.clone(), &denominator(below)?)),
            _ => Err(item.instead_of("a polynomial and a denominator")),
        }
    }

    /// Polynomials, each followed by a positive exponent.
    pub fn powers(&self, items: &[Sexp<'_>]) -> Checked<Vec<(&Written, u32)>> {
        let power = |pair: &[Sexp<'_>]| match pair {
            [poly, exponent] => Ok((self.polys.get(poly)?, exponent.number::<std::num::NonZeroU32>()?.get())),
            _ => Err(Fault::new("an exponent is missing")),
        };
        items.chunks(2).map(power).collect()
    }

    /// Reads a line that is not a step.
    pub fn define(&mut self, script: &mut Script<'_>, line: &Sexp<'_>) -> Checked<()> {
        match line.call()? {
            ("variable", [name, meaning]) => self.vars.add(name, self.variable(script, meaning)?),
            ("polynomial", [name, terms @ ..]) => {
                let poly = Poly::sum(terms.iter().map(|term| self.term(term)).collect::<Checked<Vec<_>>>()?);
                self.polys.add(name, Written { id: script.graph.polys.intern(poly.clone()), poly })
            }
            ("formula", [name, formula]) => self.formulas.add(name, self.formula(&mut script.graph, formula)?),
            ("factors", items) => {
                let powers = self.powers(items)?;
                let product = product(BigInt::from(1), &powers)?;
                script.graph.polys.split(product, powers.iter().map(|(factor, _)| factor.id).collect());
                Ok(())
            }
            ("tree", [name, rest @ ..]) => self.trees.add(name, Rc::new(Tree::read(self, rest)?)),
            _ => Err(line.instead_of("a line of a proof")),
        }
    }

    fn variable(&self, script: &mut Script<'_>, item: &Sexp<'_>) -> Checked<Var> {
        let fractions = |items: &[Sexp<'_>]| items.iter().map(|item| self.fraction(item)).collect::<Checked<Vec<_>>>();
        let meaning = match item.call()? {
            ("bound", [number]) => Meaning::Bound(number.number::<u32>()? as usize),
            ("apply", [name, args @ ..]) => Meaning::Apply(script.declared(name.name()?)?, fractions(args)?),
            ("quotient", args @ [_, _]) => Meaning::Apply(Head::Quotient, fractions(args)?),
            ("radical", [degree, radicand]) => {
                let degree = degree.number::<std::num::NonZeroU32>()?.get();
                Meaning::Apply(Head::Radical(degree), vec![self.fraction(radicand)?])
            }
            ("choice", [condition, first, second]) => {
                Meaning::Choice(self.literal(condition)?, self.fraction(first)?, self.fraction(second)?)
            }
            ("witness", [quantifier, var]) => Meaning::Witness(self.literal(quantifier)?, *self.vars.get(var)?),
            _ => return Err(item.instead_of("the meaning of a variable")),
        };
        script.graph.var(meaning)
    }

    fn term(&self, item: &Sexp<'_>) -> Checked<Poly> {
        let [coefficient, powers @ ..] = item.list()? else { return Err(item.instead_of("a term")) };
        let power = |pair: &[Sexp<'_>]| match pair {
            [var, exponent] => Ok(Power { var: *self.vars.get(var)?, exponent: exponent.number()? }),
            _ => Err(Fault::new("an exponent is missing")),
        };
        Poly::term(integer(coefficient)?, powers.chunks(2).map(power).collect::<Checked<_>>()?)
    }

    fn formula(&self, graph: &mut Graph, item: &Sexp<'_>) -> Checked<Formula> {
        match item.call()? {
            ("and", parts) => graph.and(self.literals(parts)?),
            ("exists", [vars, body]) => {
                let vars = vars.list()?.iter().map(|var| self.vars.get(var).copied()).collect::<Checked<Vec<_>>>()?;
                graph.exists(&vars, self.literal(body)?)
            }
            (relation, [poly]) => {
                let signs = Signs::named(relation).ok_or_else(|| item.instead_of("a formula"))?;
                graph.compare(self.polys.get(poly)?.poly.clone(), signs)
            }
            _ => Err(item.instead_of("a formula")),
        }
    }
}

/// A coefficient times some powers.
pub fn product(coefficient: BigInt, powers: &[(&Written, u32)]) -> Checked<Poly> {
    powers.iter().try_fold(Poly::constant(coefficient), |product, (factor, exponent)| {
        product.checked_mul(&factor.poly.checked_pow(*exponent)?)
    })
}
