//! The tokens of one command, seen as nested lists without building a tree.

use super::fault::{Fault, Outcome, shortened};
use logos::Logos;

/// The kind of a token.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\r\f\u{A0}]+")]
#[logos(skip r";[^\n]*")]
pub enum Kind {
    /// `(`, which stands for its whole list.
    #[token("(")]
    List,
    /// `)`.
    #[token(")")]
    Close,
    /// A string literal.
    #[token("\"", |lexer| close_quote(lexer, '"'))]
    String,
    /// A symbol in bars.
    #[token("|", |lexer| close_quote(lexer, '|'))]
    Quoted,
    /// A symbol, a keyword or a number.
    #[regex(r#"[^ \t\n\r\f\u{A0}();"|]+"#)]
    Word,
}

fn close_quote(lexer: &mut logos::Lexer<'_, Kind>, quote: char) -> bool {
    while let Some(end) = lexer.remainder().find(quote) {
        lexer.bump(end + 1);
        if quote != '"' || !lexer.remainder().starts_with('"') {
            return true;
        }
        lexer.bump(1);
    }
    false
}

struct Token {
    kind: Kind,
    start: u32,
    /// For a list, the end of its `)`.
    end: u32,
    /// The place of the next token of the enclosing list.
    next: u32,
}

/// A command's text with its tokens.
pub struct Tokens<'t> {
    text: &'t str,
    tokens: Vec<Token>,
}

impl<'t> Tokens<'t> {
    /// Splits the text of one list, whose parentheses match.
    pub fn new(text: &'t str) -> Outcome<Tokens<'t>> {
        let mut tokens = Vec::<Token>::with_capacity(text.len() / 4);
        let mut open = Vec::new();
        for (kind, span) in Kind::lexer(text).spanned() {
            let start = span.start as u32;
            let end = span.end as u32;
            let count = tokens.len() as u32;
            match kind.map_err(|()| Fault::new(span.start, "this is no token"))? {
                Kind::Close => {
                    let list: usize = open.pop().ok_or_else(|| Fault::new(span.start, "this ')' closes nothing"))?;
                    (tokens[list].end, tokens[list].next) = (end, count);
                }
                kind => {
                    if kind == Kind::List {
                        open.push(tokens.len());
                    }
                    tokens.push(Token { kind, start, end, next: count + 1 });
                }
            }
        }
        Ok(Tokens { text, tokens })
    }

    /// The items of the command.
    pub fn items(&self) -> Items<'_> {
        Items { all: self, next: 1, end: self.tokens.len() as u32, closer: self.text.len().saturating_sub(1) as u32 }
    }
}

/// A word, a string or a list.
#[derive(Clone, Copy)]
pub struct Sexp<'t> {
    all: &'t Tokens<'t>,
    index: u32,
}

impl<'t> Sexp<'t> {
    fn token(self) -> &'t Token {
        &self.all.tokens[self.index as usize]
    }

    /// What it is.
    pub fn kind(self) -> Kind {
        self.token().kind
    }

    /// Its first byte in the command.
    pub fn offset(self) -> usize {
        self.token().start as usize
    }

    /// Its text as written.
    pub fn text(self) -> &'t str {
        &self.all.text[self.offset()..self.token().end as usize]
    }

    /// Its text on one line, without comments.
    pub fn compact(self) -> String {
        let mut text = String::new();
        for (kind, span) in Kind::lexer(self.text()).spanned() {
            if kind != Ok(Kind::Close) && !text.is_empty() && !text.ends_with('(') {
                text.push(' ');
            }
            text.push_str(&self.text()[span]);
        }
        text
    }

    /// Its name, if it is a symbol.
    pub fn symbol(self) -> Option<&'t str> {
        let text = self.text();
        match self.kind() {
            Kind::Quoted => Some(&text[1..text.len() - 1]),
            Kind::Word if !text.starts_with(|c: char| c.is_ascii_digit() || c == ':' || c == '#') => Some(text),
            _ => None,
        }
    }

    /// Its name without the colon, if it is a keyword.
    pub fn keyword(self) -> Option<&'t str> {
        self.text().strip_prefix(':')
    }

    /// The content of a string, the name of a symbol, or else the text.
    pub fn unquoted(self) -> String {
        let text = self.text();
        if self.kind() == Kind::String {
            text[1..text.len() - 1].replace("\"\"", "\"")
        } else {
            self.symbol().unwrap_or(text).into()
        }
    }

    /// Its items, if it is a list.
    pub fn list(self) -> Option<Items<'t>> {
        let Token { kind, end, next, .. } = *self.token();
        (kind == Kind::List).then(|| Items { all: self.all, next: self.index + 1, end: next, closer: end - 1 })
    }

    /// The fault of finding this in the place of something else.
    pub fn instead_of(self, expected: &str) -> Fault {
        Fault::new(self.offset(), format!("expected {expected}, found '{}'", shortened(self.text())))
    }
}

/// The remaining items of a list.
#[derive(Clone)]
pub struct Items<'t> {
    all: &'t Tokens<'t>,
    next: u32,
    end: u32,
    closer: u32,
}

impl Items<'_> {
    /// The fault of the list ending where it should go on.
    pub fn lacks(&self, expected: &str) -> Fault {
        Fault::new(self.closer as usize, format!("expected {expected}, found ')'"))
    }
}

impl<'t> Iterator for Items<'t> {
    type Item = Sexp<'t>;
    fn next(&mut self) -> Option<Sexp<'t>> {
        let item = (self.next < self.end).then_some(Sexp { all: self.all, index: self.next })?;
        self.next = item.token().next;
        Some(item)
    }
}
