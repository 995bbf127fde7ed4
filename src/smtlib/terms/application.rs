//! Finding what a name means, and applying it.

use super::TermReader;
use super::overloads::{Choice, choose, is_passable, unclear_overload};
use super::polymorphism::{CONSTRUCTORS, constructed, instance};
use crate::algebra::Sign;
use crate::smtlib::builtins::{self, Builtin, wrong_sort};
use crate::smtlib::command::Name;
use crate::smtlib::fault::{Fault, Outcome, shortened};
use crate::smtlib::lexer::{Kind, Sexp};
use crate::smtlib::numbers::{self, NoNumber};
use crate::smtlib::symbols::Meaning;
use crate::term::{Function, Op, Sort, Term};

impl<'t> TermReader<'_, 't> {
    /// Whether the script has a function of this name for so many arguments.
    pub(super) fn takes(&self, name: &str, count: usize) -> bool {
        self.symbols.get(name).iter().any(|meaning| meaning.parameters().is_none_or(|sorts| sorts.len() == count))
    }

    /// Whether a name is the script's own for a value of another theory, and not for anything else.
    pub(super) fn is_own_foreign(&self, name: &str) -> bool {
        let results: Vec<Sort> = self.symbols.get(name).iter().filter_map(Meaning::result).collect();
        match self.local(name) {
            Some(term) => term.sort() == Sort::Foreign,
            None => !results.is_empty() && results.iter().all(|&sort| sort == Sort::Foreign),
        }
    }

    /// What a name is bound to within this command.
    pub(super) fn local(&self, name: &str) -> Option<&Term> {
        let bound = self.locals.get(name);
        bound.or_else(|| self.label_places.get(name).map(|&place| &self.labels[place].term))
    }

    pub(super) fn check_function(&self, head: Sexp<'t>) -> Outcome<()> {
        let is_known = |name: &str| {
            builtins::find(name).is_some() || !self.symbols.get(name).is_empty() || builtins::foreign(name).is_some()
        };
        if head.symbol().is_some_and(is_known) {
            return Ok(());
        }
        // Other theories have more functions than any list here, so the name may be no mistake.
        Err(Fault { is_refusal: head.symbol().is_some(), ..self.unknown(head, "function") })
    }

    /// A word or a string. Nearly all are bound names, declared constants or numbers.
    pub(super) fn leaf(&mut self, item: Sexp<'t>) -> Outcome<Term> {
        if let Some(name) = item.symbol() {
            if let Some(local) = self.local(name) {
                return Ok(local.clone());
            }
            if let [Meaning::Constant(symbol)] = self.symbols.get(name) {
                return Ok(symbol.clone());
            }
        }
        self.application(item, Vec::new())
    }

    pub(super) fn application(&mut self, head: Sexp<'t>, args: Vec<Term>) -> Outcome<Term> {
        let offset = head.offset();
        if let Some(text) = head.symbol() {
            if let Some(local) = self.local(text).filter(|_| args.is_empty()) {
                return Ok(local.clone());
            }
            if self.local(text).is_some_and(|local| local.sort() == Sort::Foreign) {
                return Err(Fault::refusal(offset, format!("'{text}' is a variable here, and takes no arguments")));
            }
            let meanings = self.symbols.get(text);

            // A script may define division by zero, and division by a number is as it was.
            let is_plain_division =
                text == "/" && args.iter().skip(1).all(|arg| arg.as_number().is_some_and(|n| !n.is_zero()));
            match choose(text, meanings, &args) {
                Choice::Own(meaning) if !is_plain_division => return self.apply(Name { text, offset }, meaning, args),
                Choice::Unclear => return Err(Fault::refusal(offset, unclear_overload(text))),
                _ => {}
            }
            if let (Some(meaning), "/", [first, others @ ..]) =
                (meanings.last().filter(|_| !is_plain_division), text, &args[..])
            {
                let divide = |quotient, divisor: &Term| {
                    self.apply(Name { text, offset }, meaning, vec![quotient, divisor.clone()])
                };
                return others.iter().try_fold(first.clone(), divide);
            }
            if let Some(builtin) = builtins::find(text) {
                return self.built_in(Name { text, offset }, builtin, args);
            }
            // No constant of bit vectors has a plain name, so this one is a mistake.
            let is_misspelt = args.is_empty() && text.starts_with("bv");
            if let Some(function) = builtins::foreign(text).filter(|_| !is_misspelt) {
                return Ok(match function.result() {
                    Sort::Foreign if CONSTRUCTORS.contains(&text) => constructed(text, args),
                    Sort::Foreign if args.iter().all(|arg| arg.sort() != Sort::Foreign) => instance(text, args),
                    _ => Term::new(Op::Apply(function), args),
                });
            }
            if let Some(sorts) = meanings.last().and_then(Meaning::parameters) {
                return Err(Fault::refusal(
                    offset,
                    if sorts.len() == args.len() {
                        format!("'{text}' takes arguments of other sorts")
                    } else {
                        format!("'{text}' takes {} arguments, not {}", sorts.len(), args.len())
                    },
                ));
            }
        }
        if head.kind() == Kind::String || head.text().starts_with("#b") || head.text().starts_with("#x") {
            return Ok(super::indexed::foreign(head, args));
        }
        match numbers::read(head.text()) {
            Ok(number) if args.is_empty() => Ok(number),
            Err(NoNumber::TooLong) => {
                Err(Fault::refusal(offset, format!("a number is past the limit of {} digits", Term::DIGIT_LIMIT)))
            }
            _ => Err(self.unknown(head, "constant")),
        }
    }

    /// Applies a built-in function. Some are made of a division, which a model may have defined anew.
    fn built_in(&mut self, name: Name<'_>, builtin: &Builtin, args: Vec<Term>) -> Outcome<Term> {
        let part = match name.text {
            "^" => "/",
            "rem" => "mod",
            "div" => "div",
            _ => return builtin.apply(name.offset, args),
        };
        let is_definition = |meaning: &&Meaning| matches!(meaning, Meaning::Defined { .. });
        let Some(own) = self.symbols.get(part).iter().rfind(is_definition) else {
            return builtin.apply(name.offset, args);
        };
        match (name.text, args.get(1).and_then(Term::as_number)) {
            ("^", Some(exponent)) if exponent.sign() != Sign::Negative => builtin.apply(name.offset, args),
            ("^", Some(exponent)) if args.len() == 2 => {
                let power = builtin.apply(name.offset, vec![args[0].clone(), Term::number(exponent.abs())])?;
                self.apply(name, own, vec![Term::number(1), power])
            }
            _ => Err(Fault::refusal(
                name.offset,
                format!("this '{}' cannot follow the script's own '{part}'", name.text),
            )),
        }
    }

    fn apply(&mut self, name: Name<'_>, meaning: &Meaning, mut args: Vec<Term>) -> Outcome<Term> {
        for (place, (arg, sort)) in args.iter_mut().zip(meaning.parameters().unwrap_or_default()).enumerate() {
            if !is_passable(meaning, arg.sort(), sort) {
                return Err(wrong_sort(name.offset, name.text, place, arg.sort(), sort));
            }
            *arg = arg.clone().coerced(sort);
        }
        match meaning {
            Meaning::Constant(symbol) => Ok(symbol.clone()),
            Meaning::Function(declaration) => Ok(Term::new(Op::Apply(Function::Declared(declaration.clone())), args)),
            Meaning::Defined { body, .. } if args.is_empty() => Ok(body.clone()),
            Meaning::Defined { parameters, body } => self.expand(name.offset, parameters, body, args),
            Meaning::GenericDatatype | Meaning::GenericConstructor if args.is_empty() => {
                Ok(Term::symbol(name.text, Sort::Foreign))
            }
            Meaning::GenericDatatype => Ok(instance(name.text, args)),
            Meaning::GenericConstructor => Ok(constructed(name.text, args)),
            Meaning::Datatype => Ok(Term::new(Op::Apply(Function::Foreign(name.text.into(), Sort::Foreign)), args)),
            Meaning::Refused(reason) => Err(Fault::refusal(name.offset, &**reason)),
        }
    }

    fn expand(&mut self, offset: usize, parameters: &[Term], body: &Term, mut args: Vec<Term>) -> Outcome<Term> {
        args.push(parameters[0].clone());
        if let Some(known) = self.expansions.get(&args) {
            return Ok(known.clone());
        }
        let expansion = self.metered(offset, || body.substitute(parameters, &args))?;
        self.expansions.insert(args, expansion.clone());
        Ok(expansion)
    }

    fn unknown(&self, item: Sexp<'t>, kind: &str) -> Fault {
        let text = item.text();
        match item.symbol() {
            Some(name) if name.strip_prefix('-').is_some_and(|rest| !self.symbols.get(rest).is_empty()) => {
                Fault::new(item.offset(), format!("unknown {kind} '{name}'; write (- {})", &name[1..]))
            }
            Some(name) => {
                let own = self.symbols.functions.iter().map(|(name, _)| name).chain(self.locals.keys().copied());
                let known = own.chain(builtins::all().map(|builtin| builtin.name)).chain(["exists", "forall", "let"]);
                Fault::unknown(item.offset(), kind, name, known.filter(|known| *known != name))
            }
            None if item.kind() == Kind::Word && text.contains(['/', ',']) => Fault::new(
                item.offset(),
                format!("'{}' is no number; write fractions as (/ 3 2) or 1.5", shortened(text)),
            ),
            None => item.instead_of(&format!("a {kind}")),
        }
    }
}
