//! What each term knows about all its parts, so that nobody has to walk it to find out.

use super::{Function, Op, Sort, Term};

bitflags::bitflags! {
    /// What occurs in a term.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Features: u8 {
        /// An `ite`, a root, a function, or a division by anything but a number other than zero.
        const NOT_POLYNOMIAL = 1;
        /// A quantifier.
        const QUANTIFIER = 1 << 1;
        /// An unknown that must be whole, or rounding.
        const INTEGER = 1 << 2;
        /// A declared function or sort.
        const FUNCTION = 1 << 3;
        /// A function or a sort of another theory.
        const FOREIGN = 1 << 4;
        /// An exponent that is not a number.
        const POWER = 1 << 5;
        /// A quantifier that was asked to bind something other than a variable.
        const MALFORMED = 1 << 6;
                /// A root of a polynomial, which may not exist.
        const ROOT = 1 << 7;
        /// All that the engines cannot take as it is.
        const THEORIES = Self::INTEGER.bits() | Self::FUNCTION.bits() | Self::FOREIGN.bits() | Self::POWER.bits();
    }
}

impl Features {
    pub(super) fn of(op: &Op, args: &[Term]) -> Features {
        let of_sort = |sort: Sort| match sort {
            Sort::Int => Features::INTEGER,
            Sort::Declared(_) => Features::FUNCTION,
            Sort::Foreign => Features::FOREIGN,
            _ => Features::empty(),
        };
        let own = match op {
            Op::Symbol(_, sort) => of_sort(*sort),
            Op::Div if args[1].as_number().is_some_and(|divisor| !divisor.is_zero()) => Features::empty(),
            Op::Div | Op::Ite | Op::Radical(_) => Features::NOT_POLYNOMIAL,
            Op::Root(_) | Op::DistinctRoot(_) => Features::NOT_POLYNOMIAL | Features::ROOT,
            Op::Quotient => Features::NOT_POLYNOMIAL | Features::INTEGER,
            Op::Apply(function) => {
                let kind = match function {
                    Function::Declared(_) => Features::FUNCTION,
                    Function::Foreign(..) => Features::FOREIGN,
                    Function::Power => Features::POWER,
                    _ => Features::empty(),
                };
                Features::NOT_POLYNOMIAL | kind | of_sort(function.result())
            }
            Op::Exists if args.iter().rev().skip(1).any(|bound| bound.name().is_none()) => Features::MALFORMED,
            Op::Exists => Features::QUANTIFIER,
            _ => Features::empty(),
        };
        args.iter().fold(own, |all, arg| all | arg.features())
    }
}

/// Upper bounds on the polynomials that a term expands to.
#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    pub degree: u32,
    pub bits: u32,
}

impl Size {
    pub fn of(op: &Op, args: &[Term]) -> Size {
        let combine = |join: fn(u32, u32) -> u32| {
            let sizes = args.iter().map(Term::size);
            sizes.fold(Size::default(), |a, b| Size { degree: join(a.degree, b.degree), bits: join(a.bits, b.bits) })
        };
        let Size { degree, bits } = combine(u32::max);
        match op {
            Op::Number(value) => {
                Size { degree: 0, bits: value.bits().saturating_sub(1).try_into().unwrap_or(u32::MAX) }
            }
            Op::Symbol(..) | Op::Apply(_) | Op::Radical(_) | Op::Quotient => Size { degree: degree.max(1), bits },
            Op::Add => Size { degree, bits: bits.saturating_add(1) },
            Op::Mul => combine(u32::saturating_add),
            Op::Div => Size { degree, ..combine(u32::saturating_add) },
            Op::Pow(exponent) => {
                Size { degree: degree.saturating_mul(*exponent), bits: bits.saturating_mul(*exponent) }
            }
            _ => Size { degree, bits },
        }
    }
}
