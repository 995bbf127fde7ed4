//! The grammar of commands. Terms and sorts are left as lists, for `terms` to read.

use super::fault::{Fault, Outcome};
use super::lexer::{Items, Kind, Sexp};
use crate::optimise::Direction;
use nom::combinator::opt;
use nom::{IResult, Parser};

/// A symbol with its place.
#[derive(Clone, Copy)]
pub struct Name<'t> {
    /// Without bars.
    pub text: &'t str,
    /// Its first byte in the command.
    pub offset: usize,
}

/// A function with its body.
#[derive(Clone)]
pub struct Definition<'t> {
    /// The name.
    pub name: Name<'t>,
    /// The sorted variables, if it has a list of them.
    pub parameters: Option<Items<'t>>,
    /// The sort of the body.
    pub sort: Sexp<'t>,
    /// The body.
    pub body: Sexp<'t>,
}

/// A command.
#[derive(Clone)]
pub enum Command<'t> {
    /// `set-logic` and `set-info`. Neither changes any answer.
    Ignored,
    /// `set-option`.
    SetOption(&'t str, Sexp<'t>),
    /// `get-option`.
    GetOption(&'t str),
    /// `get-info`.
    GetInfo(&'t str),
    /// `declare-const` and `declare-fun`: name, sorts of the parameters, and sort.
    Declare(Name<'t>, Option<Items<'t>>, Sexp<'t>),
    /// `define-fun` and `define-const`.
    Define(Definition<'t>),
    /// `define-fun-rec` and `define-funs-rec`.
    DefineRecursive(Vec<Definition<'t>>),
    /// `define-sort`: name, parameters and body.
    DefineSort(Name<'t>, Items<'t>, Sexp<'t>),
    /// `declare-sort`, with the number of parameters.
    DeclareSort(Name<'t>, u32),
    /// `declare-datatype` and `declare-datatypes`.
    DeclareDatatypes(Items<'t>),
    /// `assert`.
    Assert(Sexp<'t>),
    /// `minimize` and `maximize`, with their attributes.
    Optimise(Direction, Sexp<'t>, Items<'t>),
    /// `assert-soft`, with its attributes.
    AssertSoft(Sexp<'t>, Items<'t>),
    /// `push`.
    Push(u32),
    /// `pop`.
    Pop(u32),
    /// `reset`.
    Reset,
    /// `reset-assertions`.
    ResetAssertions,
    /// `check-sat` in its three forms, with the assumptions.
    Check(Option<Items<'t>>),
    /// `get-model`.
    GetModel,
    /// `get-value`.
    GetValue(Items<'t>),
    /// `get-value` with z3's `:model_index`, which counts the objectives from 0.
    GetValueAtOptimum(Items<'t>, u32),
    /// z3's `eval`.
    Eval(Sexp<'t>),
    /// `get-assignment`.
    GetAssignment,
    /// z3's `labels`.
    Labels,
    /// `get-assertions`.
    GetAssertions,
    /// `get-unsat-core`.
    GetUnsatCore,
    /// `get-unsat-assumptions`.
    GetUnsatAssumptions,
    /// `get-objectives`.
    GetObjectives,
    /// `(apply qe)`.
    Eliminate,
    /// `get-qe`.
    GetQe(Sexp<'t>),
    /// `get-integral`.
    GetIntegral(Sexp<'t>),
    /// z3's `simplify`.
    Simplify(Sexp<'t>),
    /// `echo`.
    Echo(Sexp<'t>),
    /// `get-proof`.
    GetProof,
    /// `exit`.
    Exit,
}

type Parsed<'t, T> = IResult<Items<'t>, T, Fault>;

/// The next item, if `read` accepts it.
fn item<'t, T>(mut input: Items<'t>, expected: &str, read: impl FnOnce(Sexp<'t>) -> Option<T>) -> Parsed<'t, T> {
    let next = input.next().ok_or_else(|| nom::Err::Error(input.lacks(expected)))?;
    Ok((input, read(next).ok_or_else(|| nom::Err::Error(next.instead_of(expected)))?))
}

/// A symbol.
pub fn name(input: Items<'_>) -> Parsed<'_, Name<'_>> {
    item(input, "a name", |next| Some(Name { text: next.symbol()?, offset: next.offset() }))
}

/// A term, which is not read yet.
pub fn term(input: Items<'_>) -> Parsed<'_, Sexp<'_>> {
    item(input, "a term", Some)
}

/// A list.
pub fn list(input: Items<'_>) -> Parsed<'_, Items<'_>> {
    item(input, "a list in parentheses", Sexp::list)
}

/// A sort, which is not read yet.
pub fn sort(input: Items<'_>) -> Parsed<'_, Sexp<'_>> {
    item(input, "a sort", Some)
}

/// A whole number.
pub fn count(input: Items<'_>) -> Parsed<'_, u32> {
    item(input, "a whole number below 2^32", |next| next.text().parse().ok())
}

fn keyword(input: Items<'_>) -> Parsed<'_, &str> {
    item(input, "a keyword that starts with ':'", Sexp::keyword)
}

/// Whatever is left.
pub fn rest(mut input: Items<'_>) -> Parsed<'_, Items<'_>> {
    let rest = input.clone();
    input.by_ref().for_each(drop);
    Ok((input, rest))
}

/// Parses a whole list.
pub fn whole<'t, T>(input: Items<'t>, mut parser: impl Parser<Items<'t>, Output = T, Error = Fault>) -> Outcome<T> {
    match parser.parse(input) {
        Ok((mut rest, parsed)) => rest.next().map_or(Ok(parsed), |extra| Err(extra.instead_of("')'"))),
        Err(nom::Err::Error(fault) | nom::Err::Failure(fault)) => Err(fault),
        Err(nom::Err::Incomplete(_)) => Err(Fault::new(0, "the command is incomplete")),
    }
}

/// Parses the list that an item must be.
pub fn inside<'t, T>(item: Sexp<'t>, parser: impl Parser<Items<'t>, Output = T, Error = Fault>) -> Outcome<T> {
    whole(item.list().ok_or_else(|| item.instead_of("a list in parentheses"))?, parser)
}

type Grammar = for<'t> fn(Items<'t>) -> Outcome<Command<'t>>;

fn bare<'t>(input: Items<'t>, command: Command<'t>) -> Outcome<Command<'t>> {
    whole(input, nom::combinator::success(command))
}

fn definition(input: Items<'_>) -> Outcome<Definition<'_>> {
    let (name, parameters, sort, body) = whole(input, (name, list, sort, term))?;
    Ok(Definition { name, parameters: Some(parameters), sort, body })
}

fn definitions(input: Items<'_>) -> Outcome<Vec<Definition<'_>>> {
    let (signatures, mut bodies) = whole(input, (list, list))?;
    let mut definitions = Vec::new();
    for signature in signatures {
        let (name, parameters, sort) = inside(signature, (name, list, sort))?;
        let body = bodies.next().ok_or_else(|| bodies.lacks("a term"))?;
        definitions.push(Definition { name, parameters: Some(parameters), sort, body });
    }
    whole(bodies, nom::combinator::success(definitions))
}

const COMMANDS: &[(&str, Grammar)] = &[
    ("assert", |input| whole(input, term.map(Command::Assert))),
    ("declare-fun", |input| {
        whole(input, (name, list, sort)).map(|(name, list, sort)| Command::Declare(name, Some(list), sort))
    }),
    ("declare-const", |input| whole(input, (name, sort)).map(|(name, sort)| Command::Declare(name, None, sort))),
    ("define-fun", |input| definition(input).map(Command::Define)),
    ("define-const", |input| {
        whole(input, (name, sort, term))
            .map(|(name, sort, body)| Command::Define(Definition { name, parameters: None, sort, body }))
    }),
    ("define-sort", |input| {
        whole(input, (name, list, sort)).map(|(name, list, body)| Command::DefineSort(name, list, body))
    }),
    ("declare-sort", |input| {
        whole(input, (name, opt(count))).map(|(name, arity)| Command::DeclareSort(name, arity.unwrap_or(0)))
    }),
    ("declare-datatype", |input| whole(input.clone(), (name, list)).map(|_| Command::DeclareDatatypes(input))),
    ("declare-datatypes", |input| whole(input.clone(), (list, list)).map(|_| Command::DeclareDatatypes(input))),
    ("define-fun-rec", |input| Ok(Command::DefineRecursive(vec![definition(input)?]))),
    ("define-funs-rec", |input| definitions(input).map(Command::DefineRecursive)),
    ("set-logic", |input| whole(input, name.map(|_| Command::Ignored))),
    ("set-info", |input| {
        // Further words are text that lacks its bars, but a list is a command behind a missing parenthesis.
        let (_, _, mut extra) = whole(input, (keyword, opt(term), rest))?;
        extra.find(|item| item.list().is_some()).map_or(Ok(Command::Ignored), |list| Err(list.instead_of("')'")))
    }),
    ("set-option", |input| whole(input, (keyword, term)).map(|(key, value)| Command::SetOption(key, value))),
    ("get-option", |input| whole(input, keyword.map(Command::GetOption))),
    ("get-info", |input| whole(input, keyword.map(Command::GetInfo))),
    ("push", |input| whole(input, opt(count)).map(|count| Command::Push(count.unwrap_or(1)))),
    ("pop", |input| whole(input, opt(count)).map(|count| Command::Pop(count.unwrap_or(1)))),
    ("reset", |input| bare(input, Command::Reset)),
    ("reset-assertions", |input| bare(input, Command::ResetAssertions)),
    ("check-sat", |input| Ok(Command::Check(Some(input)))),
    ("check-sat-assuming", |input| whole(input, list.map(Some).map(Command::Check))),
    ("check-sat-using", |input| whole(input, (term, rest).map(|_| Command::Check(None)))),
    ("get-model", |input| bare(input, Command::GetModel)),
    ("get-value", |input| {
        let index_key = |input| item(input, "')'", |next| next.keyword().filter(|&key| key == "model_index"));
        Ok(match whole(input, (list, opt((index_key, count))))? {
            (terms, None) => Command::GetValue(terms),
            (terms, Some((_, index))) => Command::GetValueAtOptimum(terms, index),
        })
    }),
    ("eval", |input| whole(input, (term, rest)).map(|(term, _)| Command::Eval(term))),
    ("get-assignment", |input| bare(input, Command::GetAssignment)),
    ("labels", |input| bare(input, Command::Labels)),
    ("get-assertions", |input| bare(input, Command::GetAssertions)),
    ("get-unsat-core", |input| bare(input, Command::GetUnsatCore)),
    ("get-unsat-assumptions", |input| bare(input, Command::GetUnsatAssumptions)),
    ("get-proof", |input| bare(input, Command::GetProof)),
    ("minimize", |input| {
        whole(input, (term, rest)).map(|(term, rest)| Command::Optimise(Direction::Minimise, term, rest))
    }),
    ("maximize", |input| {
        whole(input, (term, rest)).map(|(term, rest)| Command::Optimise(Direction::Maximise, term, rest))
    }),
    ("assert-soft", |input| whole(input, (term, rest)).map(|(term, rest)| Command::AssertSoft(term, rest))),
    ("get-objectives", |input| bare(input, Command::GetObjectives)),
    // Eliminating the quantifiers keeps the goal equivalent, so it answers for any tactic.
    ("apply", |input| whole(input, (term, rest).map(|_| Command::Eliminate))),
    ("simplify", |input| whole(input, (term, rest)).map(|(term, _)| Command::Simplify(term))),
    ("get-qe", |input| whole(input, term.map(Command::GetQe))),
    ("get-integral", |input| whole(input, term.map(Command::GetIntegral))),
    ("echo", |input| {
        whole(input, |input| {
            item(input, "a string", |next| (next.kind() == Kind::String).then_some(Command::Echo(next)))
        })
    }),
    ("exit", |input| bare(input, Command::Exit)),
];

impl<'t> Command<'t> {
    /// Parses the items of a command.
    pub fn parse(mut items: Items<'t>) -> Outcome<Command<'t>> {
        let head = items.next().ok_or_else(|| items.lacks("a command"))?;
        let known = COMMANDS.iter().find(|(name, _)| *name == head.text());
        let names = COMMANDS.iter().map(|(name, _)| *name);
        known.ok_or_else(|| Fault::unknown(head.offset(), "command", head.text(), names))?.1(items)
    }
}
