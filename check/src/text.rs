//! From bytes to S-expressions, for scripts and proofs alike.

use crate::fault::{Checked, Fault};
use std::fmt;

/// The deepest nesting of lists, terms, formulas or cells. The checker's stack is sized for it.
pub const DEPTH_LIMIT: usize = 100_000;

/// The characters of a word that are shown in a message.
const SHOWN_CHARACTERS: usize = 40;

/// An S-expression.
pub enum Sexp<'t> {
    /// A symbol, a keyword or a number.
    Word(&'t str),
    /// A symbol in bars, without them.
    Quoted(&'t str),
    /// A string literal, whose text never matters.
    Literal,
    /// A list.
    List(Vec<Sexp<'t>>),
}

impl<'t> Sexp<'t> {
    /// The fault of finding this where something else belongs.
    pub fn instead_of(&self, expected: &str) -> Fault {
        Fault::new(format!("expected {expected}, found {self}"))
    }

    /// The word, if this is one.
    pub fn word(&self) -> Option<&'t str> {
        if let Sexp::Word(word) = self { Some(word) } else { None }
    }

    /// The name of a symbol.
    pub fn name(&self) -> Checked<&'t str> {
        match self {
            Sexp::Word(name) if !name.starts_with(|first: char| first.is_ascii_digit()) => Ok(name),
            Sexp::Quoted(name) => Ok(name),
            _ => Err(self.instead_of("a name")),
        }
    }

    /// A whole number.
    pub fn number<N: std::str::FromStr>(&self) -> Checked<N> {
        self.word().and_then(|word| word.parse().ok()).ok_or_else(|| self.instead_of("a whole number in range"))
    }

    /// The items of a list.
    pub fn list(&self) -> Checked<&[Sexp<'t>]> {
        if let Sexp::List(items) = self { Ok(items) } else { Err(self.instead_of("a list")) }
    }

    /// Itself, and all that is inside it.
    pub fn parts(&self) -> impl Iterator<Item = &Sexp<'t>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let part = pending.pop()?;
            if let Sexp::List(items) = part {
                pending.extend(items);
            }
            Some(part)
        })
    }

    /// The word that starts a list, and the other items.
    pub fn call(&self) -> Checked<(&'t str, &[Sexp<'t>])> {
        match self.list()? {
            [Sexp::Word(head), rest @ ..] => Ok((head, rest)),
            _ => Err(self.instead_of("a list that starts with a word")),
        }
    }
}

impl fmt::Display for Sexp<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Sexp::Word(word) | Sexp::Quoted(word) => {
                word.chars().take(SHOWN_CHARACTERS).try_for_each(|letter| write!(out, "{}", letter.escape_debug()))
            }
            Sexp::Literal => out.write_str("a string"),
            Sexp::List(items) => match items.first() {
                Some(head @ Sexp::Word(_)) => write!(out, "({head} ...)"),
                _ => out.write_str("a list"),
            },
        }
    }
}

/// The text of a file in UTF-8, UTF-16 or Latin-1, with `\n` for each line ending.
pub fn decode(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<u16>>())
    };
    let mut text = String::new();
    match bytes {
        [0xFE, 0xFF, ..] | [0, 1..=127, ..] => text = utf16(u16::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=127, 0, ..] => text = utf16(u16::from_le_bytes),
        _ => {
            for chunk in bytes.utf8_chunks() {
                text.push_str(chunk.valid());
                text.extend(chunk.invalid().iter().copied().map(char::from));
            }
        }
    }
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

fn is_blank(letter: char) -> bool {
    letter.is_ascii_whitespace() || matches!(letter, '\u{A0}' | '\u{FEFF}')
}

/// The S-expressions of a text, one by one.
pub struct Parser<'t> {
    text: &'t str,
    rest: &'t str,
}

impl<'t> Parser<'t> {
    /// Starts at the beginning.
    pub fn new(text: &'t str) -> Parser<'t> {
        Parser { text, rest: text }
    }

    fn fault(&self, message: &str) -> Fault {
        let line = 1 + self.text[..self.text.len() - self.rest.len()].matches('\n').count();
        Fault::new(format!("line {line}: {message}"))
    }

    /// The text up to a closing mark, which is skipped.
    fn up_to(&mut self, mark: char) -> Checked<&'t str> {
        let (inside, rest) = self.rest[1..].split_once(mark).ok_or_else(|| self.fault("a quotation is not closed"))?;
        self.rest = rest;
        Ok(inside)
    }

    /// The next S-expression, or `None` at the end.
    pub fn next_item(&mut self) -> Checked<Option<Sexp<'t>>> {
        let mut open: Vec<Vec<Sexp<'t>>> = Vec::new();
        loop {
            self.rest = self.rest.trim_start_matches(is_blank);
            let item = match self.rest.as_bytes().first() {
                None if open.is_empty() => return Ok(None),
                None => return Err(self.fault("the text is cut off inside a list")),
                Some(b';') => {
                    self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest);
                    continue;
                }
                Some(b'(') if open.len() == DEPTH_LIMIT => {
                    return Err(self.fault(&format!("lists are nested past the limit of {DEPTH_LIMIT}")));
                }
                Some(b'(') => {
                    self.rest = &self.rest[1..];
                    open.push(Vec::new());
                    continue;
                }
                Some(b')') => {
                    self.rest = &self.rest[1..];
                    let mut items = open.pop().ok_or_else(|| self.fault("a ')' closes nothing"))?;
                    items.shrink_to_fit();
                    Sexp::List(items)
                }
                Some(b'|') => Sexp::Quoted(self.up_to('|')?),
                Some(b'"') => {
                    // A doubled quote continues the literal.
                    while self.rest.starts_with('"') {
                        self.up_to('"')?;
                    }
                    Sexp::Literal
                }
                Some(_) => {
                    let ends_word = |letter: char| is_blank(letter) || matches!(letter, '(' | ')' | ';' | '"' | '|');
                    let (word, rest) = self.rest.split_at(self.rest.find(ends_word).unwrap_or(self.rest.len()));
                    self.rest = rest;
                    Sexp::Word(word)
                }
            };
            match open.last_mut() {
                Some(items) => items.push(item),
                None => return Ok(Some(item)),
            }
        }
    }
}
