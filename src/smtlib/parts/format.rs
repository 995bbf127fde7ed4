//! The stored form of a part, as `docs/parts.md` describes it.
//!
//! A change to what is written here, or to its meaning, needs a new [`VERSION`]. `tests/suite/data/` has samples
//! of each, which must stay readable.

use crate::algebra::{Integer, Poly, Rational, Sign, UniPoly, Var};
use crate::budget;
use crate::caf::{Piece, Stack, Tree};
use crate::cell::{Cut, Demand, IndexedRoot, Invariant};
use crate::lpcad::sharing::{Covered, Ends, PackedCylinder, Parcel, Portable, PortablePoly, Sample};
use crate::portfolio::{Part, SetShare};
use crate::solver::{Finding, Share};
use borsh::{BorshDeserialize, BorshSerialize};
use rustc_hash::FxHashMap;
use std::io::{self, ErrorKind};
use std::sync::Arc;
use xxhash_rust::xxh3::xxh3_128;

/// The first line, without the version.
const TITLE: &str = "lpcad-smt part, format ";
const VERSION: u32 = 1;

/// Why a part cannot be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
pub enum Flaw {
    #[error("missing")]
    Missing,
    #[error("unreadable ({0})")]
    Unreadable(ErrorKind),
    #[error("cut off or damaged")]
    Damaged,
    #[error("in format {0}, which this version cannot read")]
    OtherFormat(u32),
    #[error("from another script or query")]
    OtherScript,
    #[error("stored under the name of another part")]
    OtherPart,
    #[error("split unlike the rest, by other options or another version")]
    OtherSplit,
}

/// The bytes of a part of the query with this digest.
pub fn encode(digest: u128, part: Part, share: &Share) -> io::Result<Vec<u8>> {
    let mut writer = Writer { bytes: format!("{TITLE}{VERSION}\n").into_bytes(), places: FxHashMap::default() };
    writer.put(&(digest, part.number, part.count))?;
    writer.share(share)?;
    writer.put(&xxh3_128(&writer.bytes))?;
    Ok(writer.bytes)
}

/// The share in some bytes, if they are this part of the query with this digest.
pub fn decode(bytes: &[u8], digest: u128, part: Part) -> Result<Share, Flaw> {
    let (content, checksum) = bytes.split_last_chunk().ok_or(Flaw::Damaged)?;
    let line_end = content.iter().position(|&byte| byte == b'\n').ok_or(Flaw::Damaged)?;
    let title = str::from_utf8(&content[..line_end]).ok();
    let version = title.and_then(|title| title.strip_prefix(TITLE)?.parse().ok()).ok_or(Flaw::Damaged)?;
    if version != VERSION {
        return Err(Flaw::OtherFormat(version));
    }
    if xxh3_128(content) != u128::from_le_bytes(*checksum) {
        return Err(Flaw::Damaged);
    }
    let mut reader = Reader { bytes: &content[line_end + 1..], polys: Vec::new() };
    let (own_digest, number, count): (u128, u32, u32) = reader.get().map_err(|_| Flaw::Damaged)?;
    if own_digest != digest {
        return Err(Flaw::OtherScript);
    }
    if Part::new(number, count) != Some(part) {
        return Err(Flaw::OtherPart);
    }
    reader.share().map_err(|_| Flaw::Damaged)
}

struct Writer {
    bytes: Vec<u8>,
    /// The number of each polynomial that has been written.
    places: FxHashMap<*const PortablePoly, u32>,
}

impl Writer {
    fn put(&mut self, value: &impl BorshSerialize) -> io::Result<()> {
        value.serialize(&mut self.bytes)
    }

    fn list<T>(&mut self, items: &[T], write: impl Fn(&mut Writer, &T) -> io::Result<()>) -> io::Result<()> {
        self.put(&u32::try_from(items.len()).map_err(io::Error::other)?)?;
        items.iter().try_for_each(|item| write(self, item))
    }

    fn share(&mut self, share: &Share) -> io::Result<()> {
        self.put(&share.split)?;
        self.list(&share.numbering, Writer::var)?;
        match &share.finding {
            Finding::Cells(SetShare { vars, covered }) => {
                self.put(&0u8)?;
                self.list(vars, Writer::var)?;
                self.list(covered, Writer::covered)
            }
            Finding::Solution(values) => self.put(&(1u8, values)),
            Finding::NoSolution => self.put(&2u8),
            Finding::Incomplete => self.put(&3u8),
        }
    }

    fn var(&mut self, var: &Var) -> io::Result<()> {
        self.put(&var.0)
    }

    fn covered(&mut self, Covered { base, parcel }: &Covered) -> io::Result<()> {
        self.list(base, Writer::sample)?;
        self.list(&parcel.cylinders, Writer::cylinder)?;
        self.put(&parcel.cells)?;
        self.list(&parcel.skipped, Writer::poly)
    }

    fn sample(&mut self, sample: &Sample) -> io::Result<()> {
        match sample {
            Sample::Inside(value) => self.put(&(0u8, value.numerator(), value.denominator())),
            Sample::Section(root) => self.put(&1u8).and_then(|()| self.root(root)),
        }
    }

    fn cylinder(&mut self, cylinder: &PackedCylinder) -> io::Result<()> {
        self.cut(&cylinder.ends.lower)?;
        self.cut(&cylinder.ends.upper)?;
        self.put(&cylinder.is_closed)?;
        self.list(&cylinder.demands, Writer::demand)?;
        self.tree(&cylinder.tree)
    }

    fn demand(&mut self, demand: &Demand<Portable>) -> io::Result<()> {
        self.poly(&demand.poly)?;
        match demand.invariant {
            Invariant::Sign => self.put(&0u8),
            Invariant::SimpleRoot => self.put(&1u8),
        }
    }

    fn tree(&mut self, tree: &Tree<Portable>) -> io::Result<()> {
        match tree {
            Tree::Leaf(truth) => self.put(&u8::from(*truth)),
            Tree::Stack(stack) => {
                self.put(&(2u8, stack.var.0))?;
                budget::deep(|| self.list(&stack.pieces, Writer::piece))
            }
        }
    }

    fn piece(&mut self, piece: &Piece<Portable>) -> io::Result<()> {
        self.cut(&piece.lower)?;
        self.cut(&piece.upper)?;
        self.tree(&piece.tree)
    }

    fn cut(&mut self, cut: &Cut<IndexedRoot<Portable>>) -> io::Result<()> {
        let tag: u8 = match cut {
            Cut::Bottom => 0,
            Cut::Below(_) => 1,
            Cut::Above(_) => 2,
            Cut::Top => 3,
        };
        self.put(&tag)?;
        cut.bound().map_or(Ok(()), |root| self.root(root))
    }

    fn root(&mut self, root: &IndexedRoot<Portable>) -> io::Result<()> {
        self.poly(&root.poly)?;
        self.put(&root.index)
    }

    /// The number of a polynomial, and the first time the polynomial too.
    fn poly(&mut self, portable: &Portable) -> io::Result<()> {
        let next = self.places.len() as u32;
        let place = *self.places.entry(Arc::as_ptr(portable)).or_insert(next);
        self.put(&place)?;
        if place == next { self.put(&(&portable.poly, portable.is_irreducible)) } else { Ok(()) }
    }
}

/// Reads what [`Writer`] wrote, method by method.
struct Reader<'b> {
    bytes: &'b [u8],
    polys: Vec<Portable>,
}

fn malformed<T>() -> io::Result<T> {
    Err(ErrorKind::InvalidData.into())
}

impl Reader<'_> {
    fn get<T: BorshDeserialize>(&mut self) -> io::Result<T> {
        T::deserialize(&mut self.bytes)
    }

    fn list<T>(&mut self, read: impl Fn(&mut Self) -> io::Result<T>) -> io::Result<Vec<T>> {
        (0..self.get::<u32>()?).map(|_| read(self)).collect()
    }

    fn share(&mut self) -> io::Result<Share> {
        let split = self.get()?;
        let numbering = self.list(Reader::var)?;
        let finding = match self.get::<u8>()? {
            0 => Finding::Cells(SetShare { vars: self.list(Reader::var)?, covered: self.list(Reader::covered)? }),
            1 => Finding::Solution(self.get::<Vec<(UniPoly, u32)>>()?),
            2 => Finding::NoSolution,
            3 => Finding::Incomplete,
            _ => return malformed(),
        };
        Ok(Share { split, numbering, finding })
    }

    fn var(&mut self) -> io::Result<Var> {
        self.get().map(Var)
    }

    fn covered(&mut self) -> io::Result<Covered> {
        let base = self.list(Reader::sample)?;
        let cylinders = self.list(Reader::cylinder)?;
        Ok(Covered { base, parcel: Parcel { cylinders, cells: self.get()?, skipped: self.list(Reader::poly)? } })
    }

    fn sample(&mut self) -> io::Result<Sample> {
        match self.get::<u8>()? {
            0 => match self.get::<(Integer, Integer)>()? {
                (numerator, denominator) if denominator.sign() == Sign::Positive => {
                    Ok(Sample::Inside(Rational::new(&numerator, &denominator)))
                }
                _ => malformed(),
            },
            1 => self.root().map(Sample::Section),
            _ => malformed(),
        }
    }

    fn cylinder(&mut self) -> io::Result<PackedCylinder> {
        let ends = Ends { lower: self.cut()?, upper: self.cut()? };
        Ok(PackedCylinder { ends, is_closed: self.get()?, demands: self.list(Reader::demand)?, tree: self.tree()? })
    }

    fn demand(&mut self) -> io::Result<Demand<Portable>> {
        let poly = self.poly()?;
        match self.get::<u8>()? {
            0 => Ok(Demand { poly, invariant: Invariant::Sign }),
            1 => Ok(Demand { poly, invariant: Invariant::SimpleRoot }),
            _ => malformed(),
        }
    }

    fn tree(&mut self) -> io::Result<Tree<Portable>> {
        match self.get::<u8>()? {
            0 => Ok(Tree::Leaf(false)),
            1 => Ok(Tree::Leaf(true)),
            2 => Ok(Tree::Stack(Arc::new(Stack {
                var: self.var()?,
                pieces: budget::deep(|| self.list(Reader::piece))?,
            }))),
            _ => malformed(),
        }
    }

    fn piece(&mut self) -> io::Result<Piece<Portable>> {
        Ok(Piece { lower: self.cut()?, upper: self.cut()?, tree: self.tree()? })
    }

    fn cut(&mut self) -> io::Result<Cut<IndexedRoot<Portable>>> {
        match self.get::<u8>()? {
            0 => Ok(Cut::Bottom),
            1 => self.root().map(Cut::Below),
            2 => self.root().map(Cut::Above),
            3 => Ok(Cut::Top),
            _ => malformed(),
        }
    }

    fn root(&mut self) -> io::Result<IndexedRoot<Portable>> {
        Ok(IndexedRoot { poly: self.poly()?, index: self.get()? })
    }

    fn poly(&mut self) -> io::Result<Portable> {
        let place = self.get::<u32>()? as usize;
        if place == self.polys.len() {
            let (poly, is_irreducible): (Poly, bool) = self.get()?;
            self.polys.push(Arc::new(PortablePoly { poly, is_irreducible }));
        }
        self.polys.get(place).cloned().map_or_else(malformed, Ok)
    }
}
