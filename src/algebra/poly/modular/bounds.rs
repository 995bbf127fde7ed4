//! Bounds on the degrees and coefficients of a resultant. They are proved, so nothing is verified afterwards.

use crate::algebra::{Integer, Monomial, Poly};

/// A coefficient that is not zero, as a point of a Newton polygon.
#[derive(Clone, Copy)]
struct Corner {
    index: i64,
    degree: i64,
}

/// A bound on the resultant's degree, for any `degree` of monomials that adds up in products. The last coefficient
/// of `first` must not be zero.
///
/// For polynomials a and b of degrees m and n, the resultant is a_m^n times the product of b(r) over the roots r
/// of a. The degree extends to those roots, as a valuation does, and Newton's polygon gives it: an edge of the upper
/// hull that is w wide and falls by f stands for w roots of degree f / w. No value b(r) exceeds its greatest term.
pub fn degree_bound(first: &[Poly], second: &[Poly], degree: impl Fn(&Monomial) -> u32) -> usize {
    let corners = |coefficients: &[Poly]| -> Vec<Corner> {
        let corner = |(index, poly): (i64, &Poly)| {
            let degree = poly.terms().iter().map(|term| degree(&term.monomial)).max()?.into();
            Some(Corner { index, degree })
        };
        (0..).zip(coefficients).filter_map(corner).collect()
    };
    let hull = upper_hull(corners(first));
    let terms = corners(second);
    // In the other cases the resultant is zero, and any bound will do.
    let (Some(lowest), Some(leading), Some(trailing)) = (hull.first(), hull.last(), terms.first()) else { return 0 };
    // The roots at zero each give b_0.
    let mut bound = (second.len() as i64 - 1) * leading.degree + lowest.index * trailing.degree;
    for edge in hull.windows(2) {
        let width = edge[1].index - edge[0].index;
        let fall = edge[0].degree - edge[1].degree;
        bound += terms.iter().map(|term| width * term.degree + term.index * fall).max().unwrap_or(0);
    }
    bound.max(0) as usize
}

/// The corners of the upper convex hull of points by ascending index.
fn upper_hull(points: Vec<Corner>) -> Vec<Corner> {
    let mut hull: Vec<Corner> = Vec::new();
    for next in points {
        while let [.., before, last] = hull[..]
            && (last.degree - before.degree) * (next.index - before.index)
                <= (next.degree - before.degree) * (last.index - before.index)
        {
            hull.pop();
        }
        hull.push(next);
    }
    hull
}

/// The resultant's coefficients are below 2 to this power in size.
///
/// No coefficient exceeds the greatest value where all variables are complex of size 1. There each entry of the matrix
/// is at most the sum of the sizes of its coefficients, and Hadamard's inequality bounds the determinant.
pub fn bit_bound(first: &[Poly], second: &[Poly]) -> usize {
    let squared_row_bits = |coefficients: &[Poly]| {
        let mut squares = Integer::ZERO;
        for poly in coefficients {
            let mut size = Integer::ZERO;
            for term in poly.terms() {
                size += &term.coefficient.abs();
            }
            squares.add_product(&size, &size);
        }
        squares.bits()
    };
    ((second.len() - 1) * squared_row_bits(first) + (first.len() - 1) * squared_row_bits(second)).div_ceil(2)
}
