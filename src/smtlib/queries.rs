//! The replies to commands that ask something.

use super::command::Command;
use super::fault::{Fault, Outcome};
use super::lexer::{Items, Sexp};
use super::session::{Entry, Session};
use super::values::{self, list};
use crate::budget;
use crate::solver::{Error, Simplified, Solver, Unknown, Verdict};
use crate::term::{BoolTerm, Infix, Op, Powers, Quoted, RealTerm, Smtlib, Sort, Term, Value};

/// What an unsatisfiable core is chosen from.
#[derive(Clone, Copy, PartialEq)]
enum Among {
    Assumptions,
    NamesAndAssumptions,
}

impl Session {
    pub(super) fn answer(&mut self, query: Command<'_>) -> Outcome<String> {
        let reply = match query {
            Command::Check(assumptions) => return self.check(assumptions),
            Command::GetValue(items) => return self.values_of(items),
            Command::GetValueAtOptimum(items, index) => {
                self.solver.swap_in_model_of(index as usize)?;
                let values = self.values_of(items);
                self.solver.swap_in_model_of(index as usize)?;
                return values;
            }
            Command::GetInfo(key) => self.info(key),
            Command::GetModel => self.model(),
            Command::GetProof => self.proof(),
            Command::Eval(item) => {
                let term = self.read_for_model([item].into_iter())?.swap_remove(0);
                self.texts_of(&[term]).map(|texts| texts.concat())
            }
            Command::GetAssignment => self.assignment(),
            Command::Labels => self.labels(),
            Command::GetAssertions => {
                Ok(list(self.assertion_entries().filter_map(|(text, _)| text.map(String::from)), "\n "))
            }
            Command::GetUnsatCore => self.core(Among::NamesAndAssumptions),
            Command::GetUnsatAssumptions => self.core(Among::Assumptions),
            Command::GetObjectives => self.objectives(),
            Command::Eliminate => self
                .complete_solver()
                .and_then(|solver| solver.eliminate_assertions(Powers::Products))
                .map(|BoolTerm(goal)| {
                    let parts = if *goal.op() == Op::And { goal.args() } else { std::slice::from_ref(&goal) };
                    let parts: String = parts.iter().map(|part| format!("  {}\n", Smtlib(part))).collect();
                    format!("(goals\n(goal\n{parts}  :precision precise :depth 1)\n)")
                }),
            Command::GetQe(item) => {
                let formula = BoolTerm(self.read(item, Some(Sort::Bool))?);
                self.solver.eliminate(&formula).map(|plain| plain.to_string())
            }
            Command::GetIntegral(item) => {
                let integrand = RealTerm(self.read(item, Some(Sort::Real))?);
                let integral = self.complete_solver().and_then(|solver| solver.integral(&integrand));
                integral.map(values::estimate)
            }
            Command::Simplify(item) => {
                let term = self.read(item, None)?;
                self.solver.simplify(&term).map(|simplified| match simplified {
                    Simplified::Value(value) => self.preferences.notation.value(&value, term.sort()),
                    Simplified::Term(simpler) => Smtlib(&simpler).to_string(),
                    Simplified::Unchanged => item.compact(),
                })
            }
            Command::Echo(text) => Ok(text.text().into()),
            _ => Ok("unsupported".into()),
        };
        match reply {
            Err(Error::Unknown(reason)) => {
                self.verdict = Some(Verdict::Unknown(reason));
                Ok("unknown".into())
            }
            reply => reply.map_err(Fault::from),
        }
    }

    pub(super) fn has_refusal(&self) -> bool {
        self.entries.iter().any(|(_, entry)| matches!(entry, Entry::Refused))
    }

    /// The solver, if it holds every assertion of the script.
    pub(super) fn complete_solver(&mut self) -> Result<&mut Solver, Error> {
        if self.has_refusal() {
            return Err(Error::Unsuitable(
                "an assertion in scope was refused, so the solution set is not known".into(),
            ));
        }
        Ok(&mut self.solver)
    }

    /// The text and the name of each of the solver's assertions, as far as it has them.
    fn assertion_entries(&self) -> impl Iterator<Item = (Option<&str>, Option<&str>)> {
        self.entries.iter().filter_map(|(_, entry)| match entry {
            Entry::Assertion(text, name) => Some((Some(text.as_str()), name.as_deref())),
            Entry::Axiom(..) => Some((None, None)),
            _ => None,
        })
    }

    fn check(&mut self, assumptions: Option<Items<'_>>) -> Outcome<String> {
        self.solver.check_order()?;
        let items: Vec<Sexp<'_>> = assumptions.into_iter().flatten().collect();
        let terms = self.read_all(items.iter().copied(), Some(Sort::Bool))?;
        self.assumptions = items.into_iter().map(Sexp::compact).zip(terms).collect();
        let assumptions: Vec<BoolTerm> = self.assumptions.iter().map(|(_, term)| BoolTerm(term.clone())).collect();
        let mut verdict = self.solver.check_assuming(&assumptions);
        if verdict == Verdict::Sat && self.has_refusal() {
            verdict = Verdict::Unknown(Unknown::Incomplete);
        }
        self.verdict = Some(verdict);
        self.note_check_for_proofs();
        Ok(match verdict {
            Verdict::Sat if self.preferences.dumps_models => format!("sat\n{}", self.answer(Command::GetModel)?),
            Verdict::Sat => "sat".into(),
            Verdict::Unsat => "unsat".into(),
            Verdict::Unknown(_) => "unknown".into(),
        })
    }

    fn core(&mut self, among: Among) -> Result<String, Error> {
        let mut fixed = Vec::new();
        let mut candidates = Vec::new();
        for ((_, name), term) in self.assertion_entries().zip(self.solver.assertions()) {
            match name.filter(|_| among == Among::NamesAndAssumptions) {
                Some(name) => candidates.push((Quoted(name).to_string(), term.clone())),
                None => fixed.push(term.clone()),
            }
        }
        let (labels, terms): (Vec<String>, Vec<Term>) = candidates.into_iter().chain(self.assumptions.clone()).unzip();
        Ok(list(self.solver.core_among(&fixed, &terms)?.into_iter().map(|index| labels[index].clone()), " "))
    }

    fn info(&mut self, key: &str) -> Result<String, Error> {
        let value = match key {
            "name" => format!("\"{}\"", env!("CARGO_PKG_NAME")),
            "version" => format!("\"{}\"", env!("CARGO_PKG_VERSION")),
            "authors" => "\"The lpcad-smt developers\"".into(),
            "error-behavior" => "continued-execution".into(),
            "assertion-stack-levels" => self.solver.depth().to_string(),
            "rlimit" => self.solver.work().to_string(),
            "reason-unknown" => match self.verdict {
                Some(Verdict::Unknown(reason @ (Unknown::Memory | Unknown::Incomplete))) => {
                    self.solver.obstacle().map_or(reason.to_string(), |term| format!("({reason} {})", outline(term)))
                }
                Some(Verdict::Unknown(reason)) => format!("\"{reason}\""),
                _ => "\"\"".into(),
            },
            "all-statistics" => return Ok(self.statistics()),
            "caf" => self.complete_solver()?.caf()?.to_string(),
            "generic-caf" => {
                let generic = self.complete_solver()?.generic_caf()?;
                let exceptions: Vec<String> = generic.exceptions.iter().map(ToString::to_string).collect();
                format!("{} :except-zeros-of ({})", generic.caf, exceptions.join(" "))
            }
            "volume" => self.complete_solver()?.volume()?.map_or("oo".into(), values::estimate),
            "samples" => {
                let points = self.complete_solver()?.samples()?;
                let constants = self.solver.constants();
                let pair = |(symbol, value): (&Term, &Value)| {
                    format!("({} {})", Smtlib(symbol), self.preferences.notation.value(value, symbol.sort()))
                };
                list(points.iter().map(|point| list(constants.iter().zip(point).map(pair), " ")), "\n  ")
            }
            _ => return Ok("unsupported".into()),
        };
        Ok(format!("(:{key} {value})"))
    }

    /// The reply to `(get-info :all-statistics)`.
    pub fn statistics(&self) -> String {
        let counts = self.solver.statistics().entries().into_iter().map(|(name, value)| format!(":{name} {value}"));
        let usage = [
            format!(":rlimit-count {}", self.solver.work()),
            format!(":memory {}", budget::resident_megabytes("self")),
            format!(":time {:.3}", self.time_spent.as_secs_f64()),
        ];
        list(counts.chain(usage), "\n ")
    }

    /// The solution set of the assertions for people: an indented tree in infix.
    pub fn readable_caf(&mut self) -> Result<String, Error> {
        self.complete_solver()?.readable_caf()
    }

    /// The assertions without quantifiers, in infix.
    pub fn readable_elimination(&mut self) -> Result<String, Error> {
        Ok(Infix(&self.complete_solver()?.eliminate_assertions(Powers::Exponents)?.0).to_string())
    }

    /// A picture of the solution set of the assertions, in SVG.
    pub fn plot(&mut self) -> Result<String, Error> {
        let find = |name: &String| {
            let symbol = self
                .solver
                .constants()
                .iter()
                .find(|symbol| symbol.name() == Some(name) && symbol.sort() == Sort::Real);
            symbol
                .cloned()
                .map(RealTerm)
                .ok_or_else(|| Error::Unsuitable(format!("there is no real constant '{name}' to plot")))
        };
        let axes = self.preferences.plot_names.iter().map(find).collect::<Result<Vec<_>, _>>()?;
        let options = self.preferences.plot.clone();
        self.complete_solver()?.plot(&axes, &options)
    }
}

/// The longest text of a term in a reason. Shared parts under a binder are written out, so it could be exponential.
const OUTLINE_BYTES: usize = 2000;

/// A term's text, or the name of its function if that is too long.
fn outline(term: &Term) -> String {
    let mut buffer = [0; OUTLINE_BYTES];
    let mut text = std::io::Cursor::new(&mut buffer[..]);
    match (std::io::Write::write_fmt(&mut text, format_args!("{}", Smtlib(term))), term.op()) {
        (Ok(()), _) => Smtlib(term).to_string(),
        (Err(_), Op::Apply(function)) => Quoted(&function.name()).to_string(),
        (Err(_), _) => "term".into(),
    }
}
