//! Which meaning of a name some arguments select.
//!
//! All sorts of other theories are one here, and a function of theirs may return any sort. Where
//! the choice hangs on that, the use is refused.

use crate::smtlib::builtins;
use crate::smtlib::symbols::Meaning;
use crate::term::{Sort, Term};

/// What an application means.
pub enum Choice<'m> {
    /// One of the script's meanings. If the arguments do not suit it, they suit none.
    Own(&'m Meaning),
    /// None of them, so perhaps a built-in function.
    NotOwn,
    /// It cannot be told.
    Unclear,
}

/// Why a name with such a choice is refused.
pub fn unclear_overload(name: &str) -> String {
    format!("'{name}' is overloaded on sorts that are not told apart")
}

/// How well arguments suit parameters, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// A sort that is known, where one of another theory belongs. It is another function that is meant.
    Unrelated,
    Wrong,
    /// A real for an integer, which only a definition takes, since it just expands.
    Loose,
    Coerced,
    Exact,
}

fn fit(meaning: &Meaning, arg: Sort, parameter: Sort) -> Fit {
    match (arg, parameter) {
        _ if arg == parameter => Fit::Exact,
        (Sort::Numeral, Sort::Int) => Fit::Exact,
        (_, Sort::Foreign) => Fit::Unrelated,
        _ if arg.fits(parameter) => Fit::Coerced,
        _ if matches!(meaning, Meaning::Defined { .. }) && arg.is_numeric() && parameter.is_numeric() => Fit::Loose,
        _ => Fit::Wrong,
    }
}

/// Whether an argument may be passed.
pub fn is_passable(meaning: &Meaning, arg: Sort, parameter: Sort) -> bool {
    fit(meaning, arg, parameter) >= Fit::Loose
}

/// The fit of the worst argument; `None` unless the meaning has as many parameters, of known sorts.
fn worst_fit(meaning: &Meaning, args: &[Term]) -> Option<Fit> {
    let parameters = meaning.parameters().filter(|parameters| parameters.len() == args.len())?;
    Some(args.iter().zip(parameters).map(|(arg, sort)| fit(meaning, arg.sort(), sort)).min().unwrap_or(Fit::Exact))
}

/// The meaning that the arguments suit best, and of those the latest.
pub fn choose<'m>(name: &str, meanings: &'m [Meaning], args: &[Term]) -> Choice<'m> {
    match meanings {
        [] => return Choice::NotOwn,
        [only @ Meaning::Constant(_)] if args.is_empty() => return Choice::Own(only),
        _ => {}
    }
    if let Some(refused) = meanings.iter().find(|meaning| matches!(meaning, Meaning::Refused(_))) {
        return Choice::Own(refused);
    }
    let datatype = meanings.iter().rfind(|meaning| meaning.parameters().is_none());
    let fits = || meanings.iter().filter_map(|meaning| Some((meaning, worst_fit(meaning, args)?)));
    let best = fits().filter(|&(_, fit)| fit > Fit::Unrelated).max_by_key(|&(_, fit)| fit);
    let Some((best, fit)) = best.filter(|&(_, fit)| fit > Fit::Wrong) else {
        return datatype.or(best.map(|(meaning, _)| meaning)).map_or(Choice::NotOwn, Choice::Own);
    };
    let is_clear = if args.iter().any(|arg| arg.sort() == Sort::Foreign) {
        // The script's function on numbers hides ours, but one on another theory's values does not.
        let takes_foreign = best.parameters().is_some_and(|sorts| sorts.contains(&Sort::Foreign));
        let has_rival = match builtins::foreign(name) {
            Some(function) => takes_foreign || function.result() == Sort::Foreign,
            None => takes_foreign && builtins::find(name).is_some(),
        };
        datatype.is_none() && !has_rival && fits().filter(|&(_, fit)| fit > Fit::Wrong).count() == 1
    } else {
        datatype.is_none() || fit == Fit::Exact
    };
    if is_clear { Choice::Own(best) } else { Choice::Unclear }
}
