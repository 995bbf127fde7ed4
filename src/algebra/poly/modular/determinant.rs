//! Sylvester's determinant for two polynomials over a prime field.

use super::field::{Field, Residue};

/// A residue as a quotient, so that many can share one inversion.
pub struct Fraction {
    /// Any residue.
    pub numerator: Residue,
    /// Not zero.
    pub denominator: Residue,
}

/// The determinant for two non-empty lists of ascending coefficients, which are used up.
///
/// The lengths fix the degrees m and n even if a leading coefficient is zero. So this commutes with putting in values
/// and with reduction, and no point or prime is unlucky. With R(a, b) for the determinant, the steps are:
///
/// - R(a, b) = (-1)^(mn) R(b, a);
/// - if b_n = 0, then R(a, b) = a_m R(a, b without b_n);
/// - if m >= n, then c = b_n a - a_m x^(m-n) b has degree m - 1, and R(a, b) = (-1)^n R(c, b) / b_n^(n-1);
/// - if n = 0, then R(a, b) = b_0^m.
pub fn sylvester<'a>(field: Field, mut a: &'a mut [Residue], mut b: &'a mut [Residue]) -> Fraction {
    let mut numerator = field.word(1);
    let mut denominator = numerator;
    let mut sign_changes = 0;
    loop {
        let m = a.len() - 1;
        let n = b.len() - 1;
        if n == 0 {
            numerator = field.mul(numerator, field.pow(b[0], m as u64));
            break;
        }
        if m < n {
            std::mem::swap(&mut a, &mut b);
            sign_changes += m * n;
        } else if b[n] == Residue::ZERO {
            numerator = field.mul(numerator, a[m]);
            b = &mut b[..n];
        } else {
            let top = a[m];
            a = &mut a[..m];
            for coefficient in a.iter_mut() {
                *coefficient = field.mul(*coefficient, b[n]);
            }
            for (coefficient, &other) in a[m - n..].iter_mut().zip(b.iter()) {
                *coefficient = field.sub(*coefficient, field.mul(top, other));
            }
            denominator = field.mul(denominator, field.pow(b[n], n as u64 - 1));
            sign_changes += n;
        }
    }
    if sign_changes % 2 == 1 {
        numerator = field.sub(Residue::ZERO, numerator);
    }
    Fraction { numerator, denominator }
}
