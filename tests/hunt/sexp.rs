//! S-expressions, which the judges transform and the shrinker cuts down.

use std::fmt;

#[derive(Clone, PartialEq)]
pub enum Sexp {
    Word(String),
    List(Vec<Sexp>),
}

impl Sexp {
    /// The expressions in a text without strings, comments or quoted symbols.
    pub fn parse_all(text: &str) -> Vec<Sexp> {
        let mut open = vec![Vec::new()];
        for token in text.replace('(', " ( ").replace(')', " ) ").split_whitespace() {
            let item = match token {
                "(" => {
                    open.push(Vec::new());
                    continue;
                }
                ")" => Sexp::List(open.pop().unwrap()),
                word => Sexp::Word(word.into()),
            };
            open.last_mut().unwrap().push(item);
        }
        open.pop().unwrap()
    }

    pub fn parse(text: &str) -> Sexp {
        Sexp::parse_all(text).remove(0)
    }

    pub fn items(&self) -> &[Sexp] {
        if let Sexp::List(items) = self { items } else { &[] }
    }

    /// The word itself, or the first word of the list.
    pub fn head(&self) -> &str {
        match self {
            Sexp::Word(word) => word,
            Sexp::List(items) => items.first().filter(|first| matches!(first, Sexp::Word(_))).map_or("", Sexp::head),
        }
    }

    /// Applies `change` to every part, inner parts first.
    pub fn map(&self, change: &mut impl FnMut(Sexp) -> Sexp) -> Sexp {
        let inner = match self {
            Sexp::List(items) => Sexp::List(items.iter().map(|item| item.map(change)).collect()),
            word => word.clone(),
        };
        change(inner)
    }

    /// The expression with texts in the place of some words.
    pub fn replace(&self, lookup: impl Fn(&str) -> Option<String>) -> Sexp {
        self.map(&mut |part| {
            if let Sexp::Word(word) = &part { lookup(word).map_or(part, |text| Sexp::parse(&text)) } else { part }
        })
    }
}

impl fmt::Display for Sexp {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Sexp::Word(word) => out.write_str(word),
            Sexp::List(items) => write!(out, "({})", items.iter().map(Sexp::to_string).collect::<Vec<_>>().join(" ")),
        }
    }
}
