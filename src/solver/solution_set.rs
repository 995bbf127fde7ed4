//! A cylindrical algebraic formula as users get it, and its two printed forms.

use crate::budget;
use crate::term::{BoolTerm, Infix, RealTerm, Smtlib, Term};
use rustc_hash::FxHashMap;
use std::fmt;

/// A solution set: intervals for one variable, each with the set over it in the later variables.
///
/// It displays as the term that `(get-info :caf)` prints.
#[derive(Debug)]
pub enum Caf {
    /// All points, or none.
    Constant(bool),
    /// The set depends on a real variable.
    Real {
        /// The variable.
        variable: RealTerm,
        /// The intervals over which the set is not empty, ascending and disjoint.
        branches: Vec<Branch>,
    },
    /// The set depends on a Boolean variable.
    Bool {
        /// The variable.
        variable: BoolTerm,
        /// The set where it is false, and where it is true.
        cases: Box<[Caf; 2]>,
    },
}

/// An interval of a [`Caf`], with the set over it.
#[derive(Debug)]
pub struct Branch {
    pub(super) lower: Limit,
    pub(super) upper: Limit,
    pub(super) rest: Caf,
}

/// An end of an interval: a function of the earlier variables.
#[derive(Debug)]
pub enum Limit {
    /// There is no end.
    Unbounded,
    /// The end is left out.
    Open(RealTerm),
    /// The end belongs to the interval.
    Closed(RealTerm),
}

impl Branch {
    /// The lower end.
    pub fn lower(&self) -> &Limit {
        &self.lower
    }

    /// The upper end.
    pub fn upper(&self) -> &Limit {
        &self.upper
    }

    /// The one value, if the interval is a point.
    pub fn point(&self) -> Option<&RealTerm> {
        match (&self.lower, &self.upper) {
            (Limit::Closed(lower), Limit::Closed(upper)) if lower.0 == upper.0 => Some(lower),
            _ => None,
        }
    }

    /// The set over the interval.
    pub fn rest(&self) -> &Caf {
        &self.rest
    }
}

impl Drop for Branch {
    fn drop(&mut self) {
        budget::deep(|| self.rest = Caf::Constant(false));
    }
}

impl Limit {
    fn relation(&self) -> Option<(&'static str, &Term)> {
        match self {
            Limit::Unbounded => None,
            Limit::Open(bound) => Some(("<", &bound.0)),
            Limit::Closed(bound) => Some(("<=", &bound.0)),
        }
    }
}

/// Writes the condition of each branch, in one of the two notations.
struct Conditions {
    is_infix: bool,
    /// The same bounds come up in many branches.
    texts: FxHashMap<u64, String>,
}

impl Conditions {
    fn text(&mut self, term: &Term) -> String {
        let write = || if self.is_infix { Infix(term).to_string() } else { Smtlib(term).to_string() };
        self.texts.entry(term.id()).or_insert_with(write).clone()
    }

    fn interval(&mut self, variable: &Term, branch: &Branch) -> String {
        let x = self.text(variable);
        let [lower, upper] =
            [&branch.lower, &branch.upper].map(|limit| limit.relation().map(|(r, bound)| (r, self.text(bound))));
        match (lower, upper, self.is_infix) {
            (Some((_, a)), _, true) if branch.point().is_some() => format!("{x} = {a}"),
            (Some((_, a)), _, false) if branch.point().is_some() => format!("(= {x} {a})"),
            (Some((r, a)), Some((s, b)), true) => format!("{a} {r} {x} {s} {b}"),
            (Some((r, a)), Some((s, b)), false) if r == s => format!("({r} {a} {x} {b})"),
            (Some((r, a)), Some((s, b)), false) => format!("(and ({r} {a} {x}) ({s} {x} {b}))"),
            (Some((r, a)), None, true) => format!("{x} {} {a}", r.replace('<', ">")),
            (Some((r, a)), None, false) => format!("({r} {a} {x})"),
            (None, Some((s, b)), true) => format!("{x} {s} {b}"),
            (None, Some((s, b)), false) => format!("({s} {x} {b})"),
            (None, None, _) => "true".into(),
        }
    }

    /// The alternatives of a set, each a condition with the set over it.
    fn of<'c>(&mut self, caf: &'c Caf) -> Vec<(String, &'c Caf)> {
        match caf {
            Caf::Constant(truth) => vec![(truth.to_string(), &Caf::Constant(true))],
            Caf::Real { variable, branches } => {
                branches.iter().map(|b| (self.interval(&variable.0, b), &b.rest)).collect()
            }
            Caf::Bool { variable, cases } => {
                let cases = [variable.0.clone().negated(), variable.0.clone()].into_iter().zip(&**cases);
                cases
                    .filter(|(_, rest)| !matches!(rest, Caf::Constant(false)))
                    .map(|(literal, rest)| (self.text(&literal), rest))
                    .collect()
            }
        }
    }

    /// Follows a branch while it does not fork: its conditions, and the alternatives at the fork.
    fn chain<'c>(&mut self, (first, mut rest): (String, &'c Caf)) -> (Vec<String>, Vec<(String, &'c Caf)>) {
        let mut conditions = vec![first];
        while !matches!(rest, Caf::Constant(true)) {
            match <[_; 1]>::try_from(self.of(rest)) {
                Ok([(condition, next)]) => {
                    conditions.push(condition);
                    rest = next;
                }
                Err(fork) => return (conditions, fork),
            }
        }
        (conditions, Vec::new())
    }

    fn write_smtlib(&mut self, alternatives: Vec<(String, &Caf)>, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_fork = alternatives.len() > 1;
        for (index, alternative) in alternatives.into_iter().enumerate() {
            out.write_str(if index > 0 {
                " "
            } else if is_fork {
                "(or "
            } else {
                ""
            })?;
            match self.chain(alternative) {
                (conditions, fork) if !fork.is_empty() => {
                    write!(out, "(and {} ", conditions.join(" "))?;
                    budget::deep(|| self.write_smtlib(fork, out))?;
                    out.write_str(")")?;
                }
                (conditions, _) if conditions.len() > 1 => write!(out, "(and {})", conditions.join(" "))?,
                (conditions, _) => out.write_str(&conditions.concat())?,
            }
        }
        out.write_str(if is_fork { ")" } else { "" })
    }

    fn write_tree(&mut self, alternatives: Vec<(String, &Caf)>, indent: usize, out: &mut String) {
        let is_fork = alternatives.len() > 1;
        for (index, alternative) in alternatives.into_iter().enumerate() {
            let (conditions, fork) = self.chain(alternative);
            let lead = if index > 0 {
                "or "
            } else if is_fork {
                "   "
            } else {
                ""
            };
            out.push_str(&format!(
                "{:indent$}{lead}{}{}\n",
                "",
                conditions.join(" and "),
                if fork.is_empty() { "" } else { " and" }
            ));
            budget::deep(|| self.write_tree(fork, (indent + 4).min(400), out));
        }
    }
}

impl fmt::Display for Caf {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut conditions = Conditions { is_infix: false, texts: FxHashMap::default() };
        let alternatives = conditions.of(self);
        conditions.write_smtlib(alternatives, out)
    }
}

impl Caf {
    pub(super) fn readable(&self) -> String {
        let mut conditions = Conditions { is_infix: true, texts: FxHashMap::default() };
        let mut text = String::new();
        let alternatives = conditions.of(self);
        conditions.write_tree(alternatives, 0, &mut text);
        text.trim_end().into()
    }
}
