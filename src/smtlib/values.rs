//! Values and models as text.

use crate::algebra::{Integer, Rational};
use crate::budget::Limited;
use crate::measure::{Estimate, Method};
use crate::term::{Sort, Value};
use num_bigint::BigInt;
use num_traits::Signed;

/// How values are written.
#[derive(Clone, Copy)]
pub struct Notation {
    /// SMT-COMP's format in place of z3's.
    pub is_smtcomp: bool,
    /// Decimals in place of exact values.
    pub is_decimal: bool,
    /// The digits of a decimal after the point.
    pub precision: u32,
}

impl Default for Notation {
    fn default() -> Notation {
        Notation { is_smtcomp: false, is_decimal: false, precision: 10 }
    }
}

/// Some items in parentheses.
pub fn list(items: impl IntoIterator<Item = String>, separator: &str) -> String {
    format!("({})", items.into_iter().collect::<Vec<_>>().join(separator))
}

fn signed(is_negative: bool, magnitude: String) -> String {
    if is_negative { format!("(- {magnitude})") } else { magnitude }
}

fn integer(value: &BigInt) -> String {
    signed(value.is_negative(), value.abs().to_string())
}

impl Notation {
    /// A value of a sort; a Boolean is true unless it is 0.
    pub fn value(self, value: &Value, sort: Sort) -> String {
        if sort == Sort::Bool {
            return (value.to_f64() != 0.0).to_string();
        }
        if let (Sort::Int, Value::Rational(number)) = (sort, value)
            && number.is_integer()
        {
            return integer(number.numer());
        }
        if self.is_decimal
            && let Ok(decimal) = self.decimal(value)
        {
            return decimal;
        }
        match value {
            Value::Algebraic(number) if self.is_smtcomp => {
                let coefficients: Vec<String> = number.minimal_polynomial().iter().map(integer).collect();
                format!("(root-of-with-ordering (coeffs {}) {})", coefficients.join(" "), number.root_index())
            }
            _ => value.to_string(),
        }
    }

    fn decimal(self, value: &Value) -> Limited<String> {
        let number = value.to_real()?;
        let scale = Rational::from(Integer::from(10).pow(self.precision));
        let mut bits = 64 + 4 * self.precision;
        // An irrational number is not at a step of the last digit, so its ends come to agree.
        let (scaled, digits) = loop {
            let [lower, upper] = number.ends(bits)?.map(|end| &end * &scale);
            if lower.floor() == upper.floor() {
                break (lower.clone(), lower.abs().floor());
            }
            bits = bits.saturating_mul(2);
        };
        let digits = format!("{:0>width$}", digits.to_string(), width = self.precision as usize + 1);
        let (whole, fraction) = digits.split_at(digits.len() - self.precision as usize);
        let text = match fraction.trim_end_matches('0') {
            _ if !scaled.is_integer() || number.rational().is_none() => {
                format!("{whole}.{fraction}?").replace(".?", "?")
            }
            "" => format!("{whole}.0"),
            trimmed => format!("{whole}.{trimmed}"),
        };
        Ok(signed(scaled < Rational::ZERO, text))
    }
}

/// `(V :error E)` in decimals, with no more digits than mean something. E covers the rounding of V.
/// A statistical result says so after E.
pub fn estimate(estimate: Estimate) -> String {
    let Estimate { value, error, method } = estimate;
    if error == 0.0 {
        // A binary fraction has as many decimal places as binary ones.
        let places = (Rational::from_float(value).denominator().bits() - 1).max(1);
        return format!("({} :error 0.0)", signed(value < 0.0, format!("{:.places$}", value.abs())));
    }
    let places = (1.0 - error.log10().floor()).max(1.0) as usize;
    let unit = 10f64.powi(-(places as i32));
    let decimal = signed(value < -unit / 2.0, format!("{:.places$}", value.abs()));
    let remark = match method {
        Method::Statistical => format!(" :statistical true :confidence {}", Estimate::CONFIDENCE),
        Method::Exact | Method::Quadrature => String::new(),
    };
    format!("({decimal} :error {:.places$}{remark})", error + unit)
}
