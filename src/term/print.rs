//! Terms in SMT-LIB's syntax.

use super::{Function, Op, Term};
use crate::algebra::{Rational, Sign, Signs};
use crate::budget;
use rustc_hash::FxHashMap;
use std::fmt::{self, Display, Formatter};

/// A symbol, in bars if it needs them.
pub struct Quoted<'a>(pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        const RESERVED: [&str; 8] = ["_", "!", "as", "let", "exists", "forall", "match", "par"];
        let is_simple = self.0.chars().all(|c| c.is_ascii_alphanumeric() || "~!@$%^&*_-+=<>.?/".contains(c))
            && !self.0.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit())
            && !self.0.is_empty()
            && !RESERVED.contains(&self.0);
        if is_simple { out.write_str(self.0) } else { write!(out, "|{}|", self.0) }
    }
}

/// Displays a term. Where shared parts would make the text explode, `let` names them.
pub struct Smtlib<'a>(pub &'a Term);

/// Written as a tree, a term may be this many times its size as a graph.
const GROWTH_LIMIT: usize = 50;

/// How often each term is used, and its size as a tree.
#[derive(Default)]
struct Census<'a> {
    counts: FxHashMap<u64, (usize, usize)>,
    parts_first: Vec<&'a Term>,
    has_binder: bool,
}

impl<'a> Census<'a> {
    fn visit(&mut self, term: &'a Term) -> usize {
        if let Some((uses, size)) = self.counts.get_mut(&term.id()) {
            *uses += 1;
            return *size;
        }
        self.has_binder |= term.op().binds();
        let size = term.args().iter().fold(1usize, |size, arg| size.saturating_add(budget::deep(|| self.visit(arg))));
        self.counts.insert(term.id(), (1, size));
        self.parts_first.push(term);
        size
    }
}

/// A part that is written once, and then called by its name.
pub(super) struct Shared<'a> {
    pub name: String,
    pub term: &'a Term,
}

/// The parts that get names, each after its own parts; none unless the text would explode without.
pub(super) fn shared_parts(term: &Term) -> Vec<Shared<'_>> {
    let mut census = Census::default();
    if census.visit(term) <= GROWTH_LIMIT * census.counts.len() || census.has_binder {
        return Vec::new();
    }
    // No symbol starts with more dollars than its name is long.
    let dollars = |term: &&Term| term.name().map_or(0, |name| name.len() - name.trim_start_matches('$').len());
    let prefix = "$".repeat(census.parts_first.iter().map(dollars).max().unwrap_or(0) + 1);
    let repeated = census.parts_first.iter().filter(|part| census.counts[&part.id()].0 > 1 && !part.args().is_empty());
    repeated.enumerate().map(|(index, &term)| Shared { name: format!("{prefix}t{index}"), term }).collect()
}

impl Display for Smtlib<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let mut printer = Printer::default();
        for Shared { name, term } in shared_parts(self.0) {
            write!(out, "(let (({name} ")?;
            printer.term(term, out)?;
            out.write_str(")) ")?;
            printer.names.insert(term.id(), name);
        }
        printer.term(self.0, out)?;
        out.write_str(&")".repeat(printer.names.len()))
    }
}

#[derive(Default)]
struct Printer {
    names: FxHashMap<u64, String>,
}

/// The name of a relation in SMT-LIB.
pub(super) fn relation(signs: Signs) -> &'static str {
    match signs {
        Signs::LT => "<",
        Signs::LE => "<=",
        Signs::GT => ">",
        Signs::GE => ">=",
        Signs::NE => "distinct",
        _ => "=",
    }
}

impl Printer {
    fn term(&self, term: &Term, out: &mut Formatter<'_>) -> fmt::Result {
        if let Some(name) = self.names.get(&term.id()) {
            return out.write_str(name);
        }
        budget::deep(|| match (term.op(), term.args()) {
            (Op::Number(value), _) => number(value, out),
            (Op::Symbol(name, _), _) => Quoted(name).fmt(out),
            (Op::And, []) => out.write_str("true"),
            (Op::Or, []) => out.write_str("false"),
            (Op::And | Op::Or | Op::Add | Op::Mul, [only]) => self.term(only, out),
            (Op::Compare(Signs::NE), [a, b]) => self.term(&Term::compare(a, Signs::EQ, b).negated(), out),
            (Op::Pow(exponent), args) => self.list("^", args, &format!(" {exponent}"), out),
            (Op::Root(index), [symbol, poly]) => self.list("root-of", [poly, symbol], &format!(" {index}"), out),
            (Op::DistinctRoot(index), [_, poly]) => self.list("root-obj", [poly], &format!(" {index}"), out),
            (Op::Radical(degree), args) => self.list("^", args, &format!(" (/ 1 {degree})"), out),
            (Op::Quotient, [real, one]) if one.as_number() == Some(&Rational::ONE) => {
                self.list("to_int", [real], "", out)
            }
            (Op::Apply(Function::Foreign(name, _)), []) => out.write_str(name),
            (Op::Apply(Function::Foreign(name, _)), args) => self.list(name, args, "", out),
            (Op::Apply(Function::RemainderByZero), args) => self.list("mod", args, " 0", out),
            (Op::Apply(Function::PowerOfNegative(exponent)), args) => {
                self.list("^", args, &format!(" {}", Smtlib(&Term::number(exponent.clone()))), out)
            }
            (Op::Apply(function), args) => self.list(&Quoted(&function.name()).to_string(), args, "", out),
            (Op::Exists, [symbols @ .., body]) => {
                let symbols: Vec<String> = symbols.iter().map(|s| format!("({} {})", Smtlib(s), s.sort())).collect();
                self.list(&format!("exists ({})", symbols.join(" ")), [body], "", out)
            }
            (op, args) => {
                let head = match op {
                    Op::Not => "not",
                    Op::And => "and",
                    Op::Or => "or",
                    Op::Ite => "ite",
                    Op::Compare(signs) => relation(*signs),
                    Op::Add => "+",
                    Op::Neg => "-",
                    Op::Mul => "*",
                    Op::Div => "/",
                    Op::Quotient => "div",
                    _ => "=",
                };
                self.list(head, args, "", out)
            }
        })
    }

    fn list<'t>(
        &self,
        head: &str,
        args: impl IntoIterator<Item = &'t Term>,
        tail: &str,
        out: &mut Formatter<'_>,
    ) -> fmt::Result {
        write!(out, "({head}")?;
        for arg in args {
            out.write_str(" ")?;
            self.term(arg, out)?;
        }
        write!(out, "{tail})")
    }
}

fn number(value: &Rational, out: &mut Formatter<'_>) -> fmt::Result {
    match value.sign() {
        Sign::Negative => write!(out, "(- {})", Smtlib(&Term::number(-value))),
        _ if value.is_integer() => value.fmt(out),
        _ => write!(out, "(/ {} {})", value.numerator(), value.denominator()),
    }
}
