//! Numbers as SMT-LIB writes them, or as people do: `-3`, `.5`, `5.`, `1e-3`.

use crate::algebra::{Integer, Rational};
use crate::term::{Sort, Term};
use std::num::{IntErrorKind, ParseIntError};

/// Why a word is not read as a number.
pub enum NoNumber {
    /// It is something else.
    Malformed,
    /// It is past the limit on digits.
    TooLong,
}

/// Reads a number.
pub fn read(text: &str) -> Result<Term, NoNumber> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let is_huge = |error: &ParseIntError| matches!(error.kind(), IntErrorKind::PosOverflow | IntErrorKind::NegOverflow);
    let exponent: i64 = match exponent.parse::<i32>() {
        Ok(exponent) => exponent.into(),
        Err(error) if is_huge(&error) => i32::MAX.into(),
        Err(_) => return Err(NoNumber::Malformed),
    };
    if !mantissa.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') || mantissa.is_empty() {
        return Err(NoNumber::Malformed);
    }
    if mantissa.len() as u64 + exponent.unsigned_abs() > Term::DIGIT_LIMIT.into() {
        return Err(NoNumber::TooLong);
    }
    let digits = if fraction.is_empty() {
        Integer::from_digits(whole)
    } else {
        Integer::from_digits(&[whole, fraction].concat())
    };
    let digits = digits.ok_or(NoNumber::Malformed)?;
    let digits = if text.starts_with('-') { -&digits } else { digits };
    if whole == unsigned {
        return Ok(Term::number_of(Sort::Numeral, digits.into()));
    }
    let shift = exponent - fraction.len() as i64;
    let scale = Integer::from(10).pow(shift.unsigned_abs() as u32);
    Ok(Term::number(if shift < 0 { Rational::new(&digits, &scale) } else { (&digits * &scale).into() }))
}
