//! Cuts a stream into commands, each as soon as its closing parenthesis arrives.

use super::encoding::{self, Decoder};
use super::fault::Fault;
use std::io::{self, Read};

/// The most bytes of one command.
const SIZE_LIMIT: usize = 1 << 28;
/// The most parentheses that may be open.
const NESTING_LIMIT: usize = 1_000_000;
/// Most commands are declarations, and no longer than this.
const USUAL_BYTES: usize = 128;

/// A place in the input, from 1.
#[derive(Clone, Copy)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The character in the line.
    pub column: usize,
}

impl Position {
    /// The place after `text`, which starts here.
    pub fn after(self, text: &[u8]) -> Position {
        let breaks = count(text, |byte| byte == b'\n');
        let last_line = if breaks == 0 { text } else { text.rsplit(|&byte| byte == b'\n').next().unwrap_or(text) };
        let first_column = if breaks == 0 { self.column } else { 1 };
        Position { line: self.line + breaks, column: first_column + count(last_line, |byte| byte & 0xC0 != 0x80) }
    }
}

/// How many bytes pass a test. Sums that fit a byte are compiled to vector instructions.
fn count(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    let in_run = |run: &[u8]| usize::from(run.iter().map(|&byte| u8::from(test(byte))).sum::<u8>());
    bytes.chunks(128).map(in_run).sum()
}

/// The text of one command, or of whatever stands in the place of one.
pub struct Chunk {
    /// The text.
    pub text: String,
    /// Where it starts.
    pub start: Position,
    /// Why it is not worth parsing.
    pub fault: Option<Fault>,
}

/// The commands of a stream.
pub struct Reader<R> {
    decoder: Decoder<R>,
    block: Vec<u8>,
    next: usize,
    position: Position,
    /// After a refusal, the bytes of the refused command are dropped as they come.
    skipping: Option<Nesting>,
}

/// What is open at some byte of a command.
#[derive(Clone, Copy, Default)]
struct Nesting {
    depth: usize,
    /// The byte that ends the current string, quoted symbol or comment.
    closer: Option<u8>,
}

impl Nesting {
    /// Takes bytes up to the first that ends the command or nests deeper than `limit`, and gives its place.
    fn feed(&mut self, bytes: &[u8], limit: usize) -> Option<usize> {
        let mut place = 0;
        while place < bytes.len() {
            if let Some(closer) = self.closer {
                place += bytes[place..].iter().position(|&byte| byte == closer)? + 1;
                self.closer = None;
                continue;
            }
            let byte = bytes[place];
            // A table spares the branch on parentheses, which the processor cannot foresee.
            match DEPTH_CHANGES[usize::from(byte)] {
                OPENER => self.closer = Some(if byte == b';' { b'\n' } else { byte }),
                change => self.depth = self.depth.wrapping_add_signed(change.into()),
            }
            if self.depth == 0 || self.depth > limit {
                return Some(place);
            }
            place += 1;
        }
        None
    }
}

/// Marks the start of a string, a quoted symbol or a comment in [`DEPTH_CHANGES`].
const OPENER: i8 = i8::MAX;
/// What each byte does to the depth.
static DEPTH_CHANGES: [i8; 256] = {
    let mut changes = [0; 256];
    changes[b'(' as usize] = 1;
    changes[b')' as usize] = -1;
    changes[b'"' as usize] = OPENER;
    changes[b'|' as usize] = OPENER;
    changes[b';' as usize] = OPENER;
    changes
};

impl<R: Read> Reader<R> {
    /// A reader at the start of the input.
    pub fn new(input: R) -> Reader<R> {
        let position = Position { line: 1, column: 1 };
        Reader { decoder: Decoder::new(input), block: Vec::new(), next: 0, position, skipping: None }
    }

    /// Consumes bytes up to the first that `stops` accepts, or to the end of the input.
    fn take_until(&mut self, kept: Option<&mut Vec<u8>>, mut stops: impl FnMut(u8) -> bool) -> io::Result<Option<u8>> {
        self.take_to(kept, |bytes| bytes.iter().position(|&byte| stops(byte)))
    }

    /// Likewise, where `find` is shown the bytes block by block.
    fn take_to(
        &mut self,
        mut kept: Option<&mut Vec<u8>>,
        mut find: impl FnMut(&[u8]) -> Option<usize>,
    ) -> io::Result<Option<u8>> {
        loop {
            let rest = &self.block[self.next..];
            let end = find(rest);
            let taken = &rest[..end.unwrap_or(rest.len())];
            kept.iter_mut().for_each(|kept| kept.extend_from_slice(taken));
            self.position = self.position.after(taken);
            self.next += taken.len();
            if end.is_some() {
                return Ok(Some(self.block[self.next]));
            }
            let Some(block) = self.decoder.read()? else { return Ok(None) };
            (self.block, self.next) = (block, 0);
        }
    }

    fn take_one(&mut self, kept: &mut Vec<u8>) {
        kept.push(self.block[self.next]);
        self.position = self.position.after(&self.block[self.next..=self.next]);
        self.next += 1;
    }

    /// The next command; `None` at the end of the input.
    pub fn next_chunk(&mut self) -> io::Result<Option<Chunk>> {
        if let Some(mut nesting) = self.skipping.take()
            && self.take_to(None, |bytes| nesting.feed(bytes, usize::MAX))?.is_some()
        {
            self.take_one(&mut Vec::new());
        }
        loop {
            match self.take_until(None, |byte| !byte.is_ascii_whitespace())? {
                None => return Ok(None),
                Some(b';') => self.take_until(None, |byte| byte == b'\n').map(drop)?,
                Some(b'(') => return self.command().map(Some),
                Some(_) => {
                    let start = self.position;
                    let mut bytes = Vec::new();
                    let mut length = 0;
                    self.take_until(Some(&mut bytes), |byte| {
                        length += 1;
                        b"(;\n".contains(&byte) || length > 1 << 20
                    })?;
                    let text = encoding::text(bytes);
                    // A byte-order mark, or the end-of-file mark of DOS.
                    let stray = text.trim_matches(|c: char| c.is_whitespace() || "\u{FEFF}\u{1A}".contains(c));
                    if !stray.is_empty() {
                        let message =
                            format!("expected '(' to start a command, found '{}'", super::fault::shortened(stray));
                        return Ok(Some(Chunk { text, start, fault: Some(Fault::new(0, message)) }));
                    }
                    self.position.column -= usize::from(text.starts_with('\u{FEFF}'));
                }
            }
        }
    }

    fn command(&mut self) -> io::Result<Chunk> {
        let start = self.position;
        let mut bytes = Vec::with_capacity(USUAL_BYTES);
        let mut nesting = Nesting::default();
        let mut room = SIZE_LIMIT;
        let last = self.take_to(Some(&mut bytes), |block| {
            let fitting = &block[..block.len().min(room + 1)];
            let end = nesting.feed(fitting, NESTING_LIMIT);
            if end.is_none() && fitting.len() > room {
                return Some(room);
            }
            room = room.saturating_sub(fitting.len());
            end
        })?;
        if last.is_some() {
            self.take_one(&mut bytes);
        }
        let fault = match (last, nesting.closer) {
            (None, Some(b'"')) => Some(Fault::new(0, "the input ends inside a string of the command that starts here")),
            (None, Some(b'|')) => {
                Some(Fault::new(0, "the input ends inside a |symbol| of the command that starts here"))
            }
            (None, _) => {
                Some(Fault::new(0, format!("the input ends before this '(' is closed: {} ')' missing", nesting.depth)))
            }
            _ if nesting.depth == 0 => None,
            _ if bytes.len() > SIZE_LIMIT => {
                Some(Fault::refusal(0, format!("the command is past the limit of {SIZE_LIMIT} bytes")))
            }
            _ => Some(Fault::refusal(0, format!("the nesting is past the limit of {NESTING_LIMIT} parentheses"))),
        };
        self.skipping = Some(nesting).filter(|nesting| last.is_some() && nesting.depth > 0);
        Ok(Chunk { text: encoding::text(bytes), start, fault })
    }
}
