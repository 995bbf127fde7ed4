//! Input as people save it: UTF-16 of either byte order becomes UTF-8, and every line ending `\n`.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

/// The most bytes of one call of `read`.
const BLOCK_BYTES: usize = 1 << 14;

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Bytes,
    Utf16 { is_big_endian: bool },
}

/// Reads whatever input is there, without waiting for more.
pub struct Decoder<R> {
    input: BufReader<R>,
    encoding: Option<Encoding>,
    undecoded: Vec<u8>,
    follows_return: bool,
}

impl<R: Read> Decoder<R> {
    /// A decoder that tells the encoding from the first two bytes.
    pub fn new(input: R) -> Decoder<R> {
        Decoder {
            input: BufReader::with_capacity(BLOCK_BYTES, input),
            encoding: None,
            undecoded: Vec::new(),
            follows_return: false,
        }
    }

    /// The next bytes, perhaps none; `None` at the end of the input.
    pub fn read(&mut self) -> io::Result<Option<Vec<u8>>> {
        let count = match self.input.fill_buf() {
            Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(Some(Vec::new())),
            result => result?.len(),
        };
        if count == 0 && (self.encoding.is_some() || self.undecoded.is_empty()) {
            return Ok(None);
        }
        self.undecoded.extend_from_slice(self.input.buffer());
        self.input.consume(count);
        self.encoding = self.encoding.or(match self.undecoded[..] {
            [0xFE, 0xFF, ..] | [0, 1..=127, ..] => Some(Encoding::Utf16 { is_big_endian: true }),
            [0xFF, 0xFE, ..] | [1..=127, 0, ..] => Some(Encoding::Utf16 { is_big_endian: false }),
            [_] if count > 0 => None,
            _ => Some(Encoding::Bytes),
        });
        let mut bytes = match self.encoding {
            None => Vec::new(),
            Some(Encoding::Bytes) => std::mem::take(&mut self.undecoded),
            Some(Encoding::Utf16 { is_big_endian }) => self.take_utf16(is_big_endian).into_bytes(),
        };
        if self.follows_return || bytes.contains(&b'\r') {
            bytes.retain_mut(|byte| {
                let is_repeat = std::mem::replace(&mut self.follows_return, *byte == b'\r') && *byte == b'\n';
                *byte = if *byte == b'\r' { b'\n' } else { *byte };
                !is_repeat
            });
        }
        Ok(Some(bytes))
    }

    fn take_utf16(&mut self, is_big_endian: bool) -> String {
        let decode = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
        let mut units: Vec<u16> = self.undecoded.as_chunks().0.iter().map(|&pair| decode(pair)).collect();
        units.pop_if(|last| (0xD800..0xDC00).contains(last));
        self.undecoded.drain(..2 * units.len());
        String::from_utf16_lossy(&units)
    }
}

/// The text of bytes in UTF-8, where any other byte is read as Latin-1.
pub fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|error| {
        let chunks = error.as_bytes().utf8_chunks();
        chunks
            .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(|&byte| char::from(byte))))
            .collect()
    })
}
