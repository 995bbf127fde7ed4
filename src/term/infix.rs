//! Terms in the notation of mathematics, for people.

use super::print::{Shared, relation, shared_parts};
use super::{Op, Quoted, Smtlib, Term};
use crate::algebra::{Sign, Signs};
use crate::budget;
use rustc_hash::FxHashMap;
use std::fmt::{self, Display, Formatter};

/// Displays a term in infix. Where shared parts would make the text explode, lines that start with `where` name them.
pub struct Infix<'a>(pub &'a Term);

/// Displays a term in infix, each part as often as it occurs.
struct Tree<'a>(&'a Term);

impl Display for Infix<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let shared = shared_parts(self.0);
        if shared.is_empty() {
            return Tree(self.0).fmt(out);
        }
        let names: FxHashMap<u64, Term> =
            shared.iter().map(|part| (part.term.id(), Term::symbol(&part.name, part.term.sort()))).collect();
        Tree(&with_names(self.0, &names)).fmt(out)?;
        for Shared { name, term } in shared.iter().rev() {
            write!(out, "\nwhere {name} := {}", Tree(&with_names(term, &names)))?;
        }
        Ok(())
    }
}

/// The term with names in the place of its proper parts that have one.
fn with_names(term: &Term, names: &FxHashMap<u64, Term>) -> Term {
    let named = |arg: &Term| names.get(&arg.id()).cloned().unwrap_or_else(|| budget::deep(|| with_names(arg, names)));
    term.with_args(term.args().iter().map(named).collect())
}

/// How tightly a term holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Connective,
    Relation,
    Sum,
    Product,
    Power,
    Atom,
}

/// The term without its minus sign, if it starts with one.
fn magnitude(term: &Term) -> Option<Term> {
    match (term.op(), term.args()) {
        (Op::Number(value), _) if value.sign() == Sign::Negative => Some(Term::number(-value)),
        (Op::Neg, [inner]) => Some(inner.clone()),
        (op @ (Op::Mul | Op::Div), [first, rest @ ..]) => {
            Some(Term::new(op.clone(), [&[magnitude(first)?], rest].concat()))
        }
        _ => None,
    }
}

/// The radicand, if the term is the second root of `t^2 - radicand`.
fn radicand(term: &Term) -> Option<Term> {
    let (Op::Root(2), [symbol, poly]) = (term.op(), term.args()) else { return None };
    let (Op::Add, [square, rest]) = (poly.op(), poly.args()) else { return None };
    let is_square = *square.op() == Op::Pow(2) && square.args()[0] == *symbol;
    let is_free = !rest.free_symbols().contains(symbol);
    magnitude(rest).filter(|_| is_square && is_free)
}

fn binding(term: &Term) -> Binding {
    match (term.op(), term.args()) {
        (Op::And | Op::Or | Op::Add | Op::Mul, [only]) => binding(only),
        (Op::And | Op::Or, [_, ..]) => Binding::Connective,
        (Op::Compare(_) | Op::Not, _) => Binding::Relation,
        (Op::Add, _) => Binding::Sum,
        _ if magnitude(term).is_some() => Binding::Sum,
        (Op::Mul | Op::Div, _) => Binding::Product,
        (Op::Number(value), _) if !value.is_integer() => Binding::Product,
        (Op::Pow(_), _) => Binding::Power,
        _ => Binding::Atom,
    }
}

fn write(term: &Term, context: Binding, out: &mut Formatter<'_>) -> fmt::Result {
    budget::deep(|| if binding(term) < context { write!(out, "({})", Tree(term)) } else { Tree(term).fmt(out) })
}

fn join(parts: &[Term], separator: &str, context: Binding, out: &mut Formatter<'_>) -> fmt::Result {
    parts.iter().enumerate().try_for_each(|(index, part)| {
        out.write_str(if index == 0 { "" } else { separator })?;
        write(part, context, out)
    })
}

impl Display for Tree<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if let Some(magnitude) = magnitude(self.0) {
            out.write_str("-")?;
            return write(&magnitude, Binding::Product, out);
        }
        if let Some(radicand) = radicand(self.0) {
            return write!(out, "sqrt({})", Tree(&radicand));
        }
        match (self.0.op(), self.0.args()) {
            (Op::Number(value), _) => value.fmt(out),
            (Op::Symbol(name, _), _) if name.contains(['+', '-', '*', '/', '^', '<', '=', '>']) => {
                write!(out, "|{name}|")
            }
            (Op::Symbol(name, _), _) => Quoted(name).fmt(out),
            (Op::And | Op::Or | Op::Add | Op::Mul, [only]) => Tree(only).fmt(out),
            (Op::And, parts @ [_, ..]) => join(parts, " and ", Binding::Relation, out),
            (Op::Or, parts @ [_, ..]) => join(parts, " or ", Binding::Relation, out),
            (Op::Not, [inner]) => out.write_str("not ").and_then(|()| write(inner, Binding::Atom, out)),
            (Op::Compare(Signs::NE), sides) => join(sides, " != ", Binding::Sum, out),
            (Op::Compare(signs), sides) => join(sides, &format!(" {} ", relation(*signs)), Binding::Sum, out),
            (Op::Add, [first, rest @ ..]) => {
                write(first, Binding::Sum, out)?;
                rest.iter().try_for_each(|part| match magnitude(part) {
                    Some(magnitude) => out.write_str(" - ").and_then(|()| write(&magnitude, Binding::Product, out)),
                    None => out.write_str(" + ").and_then(|()| write(part, Binding::Sum, out)),
                })
            }
            (Op::Mul, factors) => join(factors, "*", Binding::Product, out),
            (Op::Div, [above, below]) => {
                write(above, Binding::Product, out)?;
                out.write_str("/").and_then(|()| write(below, Binding::Power, out))
            }
            (Op::Pow(exponent), [base]) => write(base, Binding::Atom, out).and_then(|()| write!(out, "^{exponent}")),
            (Op::Root(index), [symbol, poly]) => write!(out, "root({}, {}, {index})", Tree(poly), Tree(symbol)),
            _ => Smtlib(self.0).fmt(out),
        }
    }
}
